"""Reads a Treasury bill and its level from /bill's words and options."""

from bot.feeds.publishers import AUCTIONS
from bot.requests.fields import Line
from engine import InputError
from engine.answers import bill_settlement
from engine.errors import quoted
from engine.markets import BOND_MARKETS
from engine.questions import BillQuestion
from engine.reading.phrases import bond_term_clauses, read_bill, read_face
from engine.reading.values import RECORD_REACH, read_other_date, read_price, read_rate, small_rates_note

_LEVEL_READERS = {"discount": read_rate, "price": read_price, "yield": read_rate}


def parse_bill(line: Line) -> BillQuestion:
    """Return the question of a line such as `13w 4.1% 10mm`."""
    line.take(bond_term_clauses(line.words))
    settle = line.field("settle", lambda text: read_other_date(text, line.today, BOND_MARKETS["T"], None, RECORD_REACH))
    treasuries = line.context.treasuries(AUCTIONS[::-1])
    bill = line.subject(lambda words: read_bill(words, line.today, settle or bill_settlement(line.today), treasuries))
    in_options = {name: line.read(name, read) for name, read in _LEVEL_READERS.items() if line.is_given(name)}
    if in_options and bill.levels:
        raise InputError(f"{quoted(line.words)} has a level, and so has `{next(iter(in_options))}`.")
    line.account("maturity", bill.leftovers)
    levels = in_options | bill.levels
    line.notes += [
        *bill.notes,
        *treasuries.notes,
        *small_rates_note([levels.get("discount") or levels.get("yield", 0)]),
    ]
    return BillQuestion(
        maturity=bill.maturity,
        cusip=bill.cusip,
        discount=levels.get("discount"),
        price=levels.get("price"),
        investment_rate=levels.get("yield"),
        settle=settle,
        face=line.field("face", read_face),
    )
