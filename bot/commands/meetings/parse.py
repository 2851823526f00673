"""Reads which curve or which central bank /meetings is about."""

from bot.parsing.curve_in_use import curve_in_use
from bot.requests.fields import Line
from engine.markets import BANKS, bank_of
from engine.questions import CurveChoice, MeetingsQuestion, scope_of_market
from engine.reading.lexicon import meanings_of
from engine.reading.values import read_rate


def parse_meetings(line: Line) -> MeetingsQuestion:
    """Return the question. `/meetings ecb` names a bank, and so its overnight swaps, and not the ECB's own curve."""
    text = line.text("curve")
    meanings = meanings_of(text)
    bank = meanings.get("bank") or bank_of(meanings.get("market"))
    curve: CurveChoice | None
    if bank and not line.context.is_saved(text, default=True):
        curve = CurveChoice(market=scope_of_market(BANKS[bank].market, text[:]), needs_market=True)
    else:
        curve = curve_in_use(line)
    return MeetingsQuestion(curve=curve, rate=line.field("rate", read_rate))
