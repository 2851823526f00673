"""/bill: a US Treasury bill's price and its three rates."""

from bot.feeds.publishers import AUCTIONS
from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import fixed, in_pct, money, pct, plural
from bot.replies.formulas import term
from bot.requests.command import Command, Option
from bot.requests.options import PRIVATE, SETTLE
from bot.requests.request import Request
from bot.requests.treasuries import Treasuries
from engine import InputError, price_bill
from engine.errors import quoted
from engine.markets import BOND_MARKETS, BillValue
from engine.notes import warning
from engine.questions import scaled_price_error
from engine.reading.phrases import lift_terms, read_bill, read_face
from engine.reading.values import RECORD_REACH, read_other_date, read_price, read_rate, small_rates_note, spell_number

_TREASURY = BOND_MARKETS["T"]
_HIGHEST_LIKELY_RATE, _HIGHEST_PRICE = 0.4, 200
_SWAPPED = warning("that discount rate is very high. Check that `price` and `discount` are not mixed up.")
_READERS = {"discount": read_rate, "price": read_price, "yield": read_rate}


def _working(bill: BillValue, given: str) -> tuple[str, ...]:
    price, discount, term_years = fixed(bill.price, 6), pct(bill.discount_rate, 6), f"{bill.days}/{bill.year_days}"
    gain = f"(100 − {price}) / {price}"
    investment, growth = f"{gain} × {bill.year_days}/{bill.days}", f"1 + i × {term_years}"
    if bill.is_long:
        growth = f"(1 + i/2) × (1 + i × ({term_years} − 1/2))"
        investment = f"the i for which {price} × {growth} is 100"
    from_yield = [f"Price = 100 / ({growth}) = {price}, at the investment rate i"] if given == "yield" else []
    return (
        *from_yield,
        f"Discount rate = (1 − {price}/100) × 360/{bill.days} = {discount}"
        if given != "discount"
        else f"Price = 100 × (1 − {term(discount)} × {bill.days}/360) = {price}, to six decimals",
        f"Investment rate = {investment} = {pct(bill.investment_rate, 6)}",
        f"Money-market yield = {gain} × 360/{bill.days} = {pct(bill.money_market_yield, 6)}",
        f"Macaulay duration = {term_years}; modified duration = −(dP/di) / P = {fixed(bill.modified_duration, 6)}",
        f"DV01 = −(dP/di) × 0.0001 = {fixed(bill.dv01, 6)}; for 1 bp of discount, {fixed(bill.discount_dv01, 6)}",
    )


def run(request: Request) -> Reply:
    request = request.lifting("maturity", lift_terms, ("settle", "face"))
    given = request.optional("settle", lambda text: read_other_date(text, request.today, _TREASURY, None, RECORD_REACH))
    settle = given or _TREASURY.calendar.advance(request.today, _TREASURY.settlement_lag)
    treasuries = Treasuries(request, AUCTIONS[::-1])
    named = request.required("maturity", lambda text: read_bill(text, request.today, settle, treasuries))
    levels = {name: request.required(name, read) for name, read in _READERS.items() if name in request.options}
    if levels and named.levels:
        raise InputError(f"{quoted(request.options['maturity'])} has a level, and so has `{next(iter(levels))}`.")
    request.account("maturity", named.leftovers)
    levels, maturity = levels | named.levels, named.maturity
    request.plain.update({name: spell_number(level, 0 if name == "price" else 2) for name, level in levels.items()})
    request.plain.update(maturity=str(maturity), settle=str(settle))
    if levels.get("price", 0) > _HIGHEST_PRICE:
        raise scaled_price_error(levels["price"], {"maturity": str(maturity)})
    discount, price, investment = map(levels.get, _READERS)
    bill = price_bill(maturity, settle, discount_rate=discount, price=price, investment_rate=investment)
    notes = [*named.notes, *treasuries.notes, *small_rates_note([discount or investment or 0.0])]
    if bill.discount_rate > _HIGHEST_LIKELY_RATE:
        notes.append(_SWAPPED)
    rates = {"Discount rate": bill.discount_rate, "Investment rate": bill.investment_rate}
    rates["Money-market yield"] = bill.money_market_yield
    values: Record = {"price": bill.price, "days": bill.days, "settle": str(settle), "maturity": str(maturity)}
    figures = [("Price", fixed(bill.price, 6)), *((name, pct(rate, 4)) for name, rate in rates.items())]
    if size := request.optional("face", read_face):
        face = size.amount(bill.dv01)
        figures += [("Face", money(face))] if size.is_risk else []
        values["settlement_amount"] = face * bill.price / 100
        figures.append(("To settle", money(face * bill.price / 100)))
    values |= {"dv01": bill.dv01, "discount_dv01": bill.discount_dv01} | ({"cusip": named.cusip} if named.cusip else {})
    values |= {"macaulay_duration": bill.duration, "modified_duration": bill.modified_duration}
    figures += [("Macaulay duration", fixed(bill.duration, 4)), ("Modified duration", fixed(bill.modified_duration, 4))]
    values |= zip(("discount_pct", "investment_pct", "money_market_pct"), map(in_pct, rates.values()), strict=True)
    return Reply(
        title=f"Treasury bill due {maturity}",
        headline=f"Price {fixed(bill.price, 6)}; investment rate {pct(bill.investment_rate)}",
        reading=f"Settles {settle} ({'as given' if given else 'T+1'}), with {plural(bill.days, 'day')} to run. "
        "Discount rate and money-market yield are ACT/360. "
        f"The investment rate, which DV01 moves, is on a {bill.year_days}-day year, "
        f"{'compounded once at six months' if bill.is_long else 'simple'}.",
        tables=(Table((), (*figures, ("DV01 per 100", fixed(bill.dv01, 6)))),),
        notes=tuple(notes),
        values=values,
        working=_working(bill, next(iter(levels))),
        export=(values,),
    )


COMMANDS = (
    Command(
        "bill",
        "A US Treasury bill's price, discount rate, investment rate and money-market yield",
        (
            Option("maturity", "A date, B 0 08/26/27, a CUSIP, or a term from settlement such as 13w", required=True),
            Option("discount", "The discount rate, in percent"),
            Option("price", "The price per 100"),
            Option("yield", "The investment rate, in percent"),
            SETTLE,
            Option("face", "The face amount, for the settlement cash: 10mm"),
            PRIVATE,
        ),
        ("/bill 13w discount:4.1", "/bill 2026-11-12 price:98.02 settle:2026-05-14"),
        run,
        reads_back=True,
    ),
)
