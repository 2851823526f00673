"""The day that cash flows are valued on: `date`, words in the text, a file's title, or else the curve's own."""

from collections.abc import Iterable

from bot.replies.answer import Flows
from bot.replies.found import FoundCurve
from bot.requests.command import Option, choice
from bot.requests.request import Request
from engine.errors import Choice, InputError
from engine.notes import warning
from engine.reading import ReadOptions
from engine.reading.phrases import lift_valuation_date

FIRST_PERIOD = {"end": 1.0, "mid": 0.5, "start": 0.0}
DATE = Option("date", "The valuation date, which dated flows count from (default: the curve's)")
TIMING = choice("timing", "When in each period a bare list is paid (default: end)", FIRST_PERIOD)


def with_spoken_date(request: Request, option: str) -> Request:
    return request.lifting(option, lift_valuation_date, ["date"])


def flow_read_options(request: Request, found: FoundCurve, first: float = 1.0) -> ReadOptions:
    order = found.quoted.date_order
    if day := request.day("date", order):
        request.plain["date"] = str(day)
    return ReadOptions(found.quoted.origin, usual_order=order, first=first, valued_on=day)


def timing_of(request: Request, flows: Flows) -> str:
    timing = request.options.get("timing", "end")
    if not (flows.unit or flows.has_streams) and timing != "end":
        raise InputError("`timing` is for a bare list. These cash flows have their own times, so leave it out.")
    return timing


def curve_notes(request: Request, found: FoundCurve, flows: Iterable[Flows]) -> tuple[str, ...]:
    """The curve's own, and whether it is of the valuation date."""
    if not (day := next((own.origin for own in flows if own.origin), None)):
        return found.notes
    if found.quoted.spec.date in (None, day):
        return (f"The valuation date is {day}.", *(found.lasting_notes if found.quoted.spec.date else found.notes))
    if found.name and day <= request.today:
        request.offered.append(Choice(f"On {found.name} as of {day}", None, {"curve": f"{found.name}@{day}"}))
    return (warning(f"the valuation date is {day}, but the curve is of {found.day}."), *found.notes)
