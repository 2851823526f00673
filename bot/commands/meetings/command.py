"""Declares /meetings, and finds its curve."""

from bot.commands.meetings.parse import parse_meetings
from bot.commands.meetings.reply import meetings_reply
from bot.replies.found import FoundCurve
from bot.replies.words import quote_basis
from bot.requests.command import Command, Option, Steps
from bot.requests.curves import find_curve
from bot.requests.options import CHART, CURVE, PRIVATE
from bot.requests.request import Request
from bot.requests.writing import as_percent
from engine import InputError
from engine.answers import PricedPath, price_meetings
from engine.markets import BANKS, CURVE_MARKETS, bank_of
from engine.portfolio import Market
from engine.questions import MeetingsQuestion

_CURVE = "/curve 1m=3.71 3m=3.66 6m=3.58 1y=3.47 2y=3.39 market:sofr"


def _resolve(question: MeetingsQuestion, request: Request) -> FoundCurve:
    found = find_curve(request, question.curve)
    if not bank_of(found.quoted.spec.market):
        wanted = ", ".join(CURVE_MARKETS[bank.market].title for bank in BANKS.values())
        basis = quote_basis(found.quoted)
        raise InputError(f"Meetings are priced by overnight swaps ({wanted}), and the curve is {basis}.", _CURVE)
    return found


def _compute(question: MeetingsQuestion, found: FoundCurve) -> PricedPath:
    return price_meetings(question, Market.of(found.quoted))


COMMANDS = (
    Command(
        "meetings",
        "What a curve prices for its central bank's next decisions",
        (CURVE, Option("rate", "Today's overnight rate (default: the curve's)", write=as_percent), PRIVATE, CHART),
        (_CURVE, "/meetings"),
        Steps(parse_meetings, _resolve, _compute, meetings_reply),
    ),
)
