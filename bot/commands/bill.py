"""/bill: a US Treasury bill's price and its three rates."""

from datetime import date

from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import fixed, in_pct, pct, plural
from bot.replies.formulas import term
from bot.requests.command import Command, Option
from bot.requests.options import PRIVATE, SETTLE
from bot.requests.request import Request
from engine import price_bill
from engine.curves.months import add_tenor
from engine.markets.bills import BillValue
from engine.markets.conventions import BOND_MARKETS
from engine.reading.notation.bonds import read_price
from engine.reading.notation.dates import read_date
from engine.reading.notation.numbers import read_rate, small_rates_note
from engine.reading.notation.tenors import match_tenor

_TREASURY = BOND_MARKETS["T"]
_HIGHEST_LIKELY_RATE = 0.4
_SWAPPED = ("Warning: that discount rate is very high. Check that `price` and `discount` are not mixed up.",)


def _read_maturity(text: str, settle: date, today: date) -> date:
    tenor = match_tenor(text)
    if tenor and tenor.years < 2 and not (tenor.months % 1 or tenor.days % 1):
        return add_tenor(settle, tenor)
    return read_date(text, today, _TREASURY.date_order)


def _working(bill: BillValue, from_price: bool) -> tuple[str, ...]:
    price, discount, term_years = fixed(bill.price, 6), pct(bill.discount_rate, 6), f"{bill.days}/{bill.year_days}"
    gain = f"(100 − {price}) / {price}"
    investment = f"{gain} × {bill.year_days}/{bill.days}"
    if bill.is_long:
        investment = f"the i for which {price} × (1 + i/2) × (1 + i × ({term_years} − 1/2)) is 100"
    return (
        f"Discount rate = (1 − {price}/100) × 360/{bill.days} = {discount}"
        if from_price
        else f"Price = 100 × (1 − {term(discount)} × {bill.days}/360) = {price}, to six decimals",
        f"Investment rate = {investment} = {pct(bill.investment_rate, 6)}",
        f"Money-market yield = {gain} × 360/{bill.days} = {pct(bill.money_market_yield, 6)}",
    )


def run(request: Request) -> Reply:
    given = request.day("settle", _TREASURY.date_order)
    settle = given or _TREASURY.calendar.advance(request.today, _TREASURY.settlement_lag)
    maturity = request.required("maturity", lambda text: _read_maturity(text, settle, request.today))
    discount, price = request.optional("discount", read_rate), request.optional("price", read_price)
    bill = price_bill(maturity, settle, discount_rate=discount, price=price)
    rates = {"Discount rate": bill.discount_rate, "Investment rate": bill.investment_rate}
    rates["Money-market yield"] = bill.money_market_yield
    values: Record = {"price": bill.price, "days": bill.days, "settle": str(settle), "maturity": str(maturity)}
    values |= zip(("discount_pct", "investment_pct", "money_market_pct"), map(in_pct, rates.values()), strict=True)
    return Reply(
        title=f"Treasury bill due {maturity}",
        headline=f"Price {fixed(bill.price, 6)}; investment rate {pct(bill.investment_rate)}",
        reading=f"Settles {settle} ({'as given' if given else 'T+1'}), with {plural(bill.days, 'day')} to run. "
        "Discount rate and money-market yield are ACT/360. "
        f"The investment rate is on a {bill.year_days}-day year, "
        f"{'compounded once at six months' if bill.is_long else 'simple'}.",
        tables=(Table((), (("Price", fixed(bill.price, 6)), *((name, pct(rate, 4)) for name, rate in rates.items()))),),
        notes=small_rates_note([discount or 0.0]) + _SWAPPED * (bill.discount_rate > _HIGHEST_LIKELY_RATE),
        values=values,
        working=_working(bill, price is not None),
        export=(values,),
    )


COMMANDS = (
    Command(
        "bill",
        "A Treasury bill's price, discount rate, investment rate and money-market yield",
        (
            Option("maturity", "A date, or a term from settlement such as 13w", required=True),
            Option("discount", "The discount rate, in percent"),
            Option("price", "The price per 100"),
            SETTLE,
            PRIVATE,
        ),
        ("/bill 13w discount:4.1", "/bill 2026-11-12 price:98.02 settle:2026-05-14"),
        run,
    ),
)
