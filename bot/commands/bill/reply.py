"""The reply that shows a Treasury bill."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from bot.replies.answer import Brief, Record, Reply, Table
from bot.replies.figures import fixed, in_pct, money, pct, plural
from bot.replies.formulas import term
from engine.answers import BillResult
from engine.markets import BillValue
from engine.notes import warning
from engine.questions import BillQuestion

_HIGHEST_LIKELY_RATE = 0.4
_SWAPPED = warning("that discount rate is very high. Check that `price` and `discount` are not mixed up.")


def _working(question: BillQuestion, bill: BillValue) -> Iterator[str]:
    price, discount = fixed(bill.price, 6), pct(bill.discount_rate, 6)
    term_years = f"{bill.days}/{bill.year_days}"
    gain = f"(100 − {price}) / {price}"
    if bill.is_long:
        growth = f"(1 + i/2) × (1 + i × ({term_years} − 1/2))"
        investment = f"the i for which {price} × {growth} is 100"
    else:
        growth = f"1 + i × {term_years}"
        investment = f"{gain} × {bill.year_days}/{bill.days}"
    if question.investment_rate is not None:
        yield f"Price = 100 / ({growth}) = {price}, at the investment rate i"
    if question.discount is None:
        yield f"Discount rate = (1 − {price}/100) × 360/{bill.days} = {discount}"
    else:
        yield f"Price = 100 × (1 − {term(discount)} × {bill.days}/360) = {price}, to six decimals"
    yield f"Investment rate = {investment} = {pct(bill.investment_rate, 6)}"
    yield f"Money-market yield = {gain} × 360/{bill.days} = {pct(bill.money_market_yield, 6)}"
    yield f"Macaulay duration = {term_years}; modified duration = −(dP/di) / P = {fixed(bill.modified_duration, 6)}"
    yield f"DV01 = −(dP/di) × 0.0001 = {fixed(bill.dv01, 6)}; for 1 bp of discount, {fixed(bill.discount_dv01, 6)}"


def _figures(question: BillQuestion, result: BillResult) -> Iterator[tuple[str, str]]:
    bill = result.value
    yield "Price", fixed(bill.price, 6)
    yield "Discount rate", pct(bill.discount_rate, 4)
    yield "Investment rate", pct(bill.investment_rate, 4)
    yield "Money-market yield", pct(bill.money_market_yield, 4)
    if result.settlement:
        if question.face and question.face.is_risk:
            yield "Face", money(result.settlement.face)
        yield "To settle", money(result.settlement.total)
    yield "Macaulay duration", fixed(bill.duration, 4)
    yield "Modified duration", fixed(bill.modified_duration, 4)
    yield "DV01 per 100", fixed(bill.dv01, 6)


def _values(question: BillQuestion, result: BillResult) -> Record:
    bill = result.value
    values = Record(price=bill.price, days=bill.days, settle=str(result.settle), maturity=str(question.maturity))
    if result.settlement:
        values["settlement_amount"] = result.settlement.total
    values |= {"dv01": bill.dv01, "discount_dv01": bill.discount_dv01}
    if question.cusip:
        values["cusip"] = question.cusip
    return values | {
        "macaulay_duration": bill.duration,
        "modified_duration": bill.modified_duration,
        "discount_pct": in_pct(bill.discount_rate),
        "investment_pct": in_pct(bill.investment_rate),
        "money_market_pct": in_pct(bill.money_market_yield),
    }


def bill_reply(question: BillQuestion, _today: date, result: BillResult) -> Reply:
    """Return the bill's price, its three rates and its risk."""
    bill, values = result.value, _values(question, result)
    rule = "as given" if question.settle else "T+1"
    compounding = "compounded once at six months" if bill.is_long else "simple"
    figures, price = dict(_figures(question, result)), fixed(bill.price, 6)
    key_figures = (f"{name} {figures[name]}" for name in ("Discount rate", "Face", "To settle") if name in figures)
    return Reply(
        title=f"Treasury bill due {question.maturity}",
        headline=f"Price {fixed(bill.price, 6)}; investment rate {pct(bill.investment_rate)}",
        brief=Brief(f"Settles {result.settle}, {plural(bill.days, 'day')} to run.", (" · ".join(key_figures),)),
        leads={
            "yield": f"Investment rate {pct(bill.investment_rate)} at a price of {price}",
            "dv01": f"DV01 {fixed(bill.dv01, 6)} per 100, at a price of {price}",
            "duration": f"Modified duration {fixed(bill.modified_duration, 4)}, at a price of {price}",
        },
        reading=f"Settles {result.settle} ({rule}), with {plural(bill.days, 'day')} to run. "
        "Discount rate and money-market yield are ACT/360. "
        f"The investment rate, which DV01 moves, is on a {bill.year_days}-day year, {compounding}.",
        tables=(Table((), tuple(figures.items())),),
        notes=(_SWAPPED,) if bill.discount_rate > _HIGHEST_LIKELY_RATE else (),
        values=values,
        working=tuple(_working(question, bill)),
        export=(values,),
        stands_for=replace(question, settle=result.settle),
    )
