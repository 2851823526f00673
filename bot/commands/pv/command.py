"""/pv: finds the flows and the curves."""

from bot.commands.pv.reply import pv_reply
from bot.commands.pv.valued import Valued
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve, shifted
from bot.requests.flows import FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.request import Request
from engine import InputError
from engine.reading.doubt import Wishes
from engine.reading.notation.references import match_reference

_FIRST_PERIOD = {"end": 1.0, "mid": 0.5, "start": 0.0}


def _against(request: Request, found: FoundCurve) -> FoundCurve | None:
    """A bare shift is of the first curve."""
    if "against" not in request.options:
        return None
    reference = request.required("against", lambda text: match_reference(text, request.today))
    if reference and not reference.name:
        return shifted(found, reference.shift)
    return find_curve(request, "against", request.options.get("type"))


def run(request: Request) -> Reply:
    found, timing = find_curve(request, kind=request.options.get("type")), request.options.get("timing", "end")
    wishes = Wishes(found.quoted.origin, usual_order=found.quoted.date_order, first=_FIRST_PERIOD[timing])
    flows = find_flows(request, ["cashflows"], wishes)["cashflows"]
    if not flows.unit and timing != "end":
        raise InputError("`timing` is for a bare list. These cash flows have their own times, so leave it out.")
    return pv_reply(Valued(flows, found, _against(request, found)), timing, request.today)


COMMANDS = (
    Command(
        "pv",
        "Present value (BEL), duration, convexity and key-rate DV01s of cash flows",
        (
            Option(
                "cashflows",
                "100 100 1100, or pairs: 6m=250k 2y=10mm. With a file: a column, A + B, or all",
                True,
                usual_column="all",
            ),
            CURVE,
            choice("timing", "When in each period a bare list is paid (default: end)", _FIRST_PERIOD),
            FREQUENCY,
            Option("against", "A second curve to value them on: eiopa@-1m, +50bp", suggests="names"),
            CURVE_TYPE,
            *FILE_OPTIONS,
            PRIVATE,
            CHART,
        ),
        ("/pv 100 100 1100 curve:2.0 2.2 2.4", "/pv 6m=250k 2y=10mm against:+50bp"),
        run,
        shapes=("/pv 6m=250k 2y=10mm curve:3", "/pv Year Amount 1 50,000 2 1,050,000 curve:3"),
    ),
)
