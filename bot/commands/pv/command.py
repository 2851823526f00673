"""/pv: finds the flows and the curves."""

from itertools import permutations

from bot.commands.pv.reply import pv_reply
from bot.commands.pv.valued import Valued
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.against import find_against
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.flows import FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.look_up import new_curve, shifted
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.remarks import with_remarks
from bot.requests.request import Request
from engine import Compounding, InputError
from engine.errors import Choice
from engine.quotes.spec import flat_spec
from engine.reading.doubt import Wishes
from engine.reading.phrases.options import lift_valuation, read_rate_and_margin
from engine.reading.phrases.quotes import match_remarks
from engine.reading.phrases.references import match_reference
from engine.reading.values.numbers import small_rates_note

_FIRST_PERIOD = {"end": 1.0, "mid": 0.5, "start": 0.0}


def _against(request: Request, found: FoundCurve) -> FoundCurve | None:
    """A bare shift or move is of the first curve, and a day is an earlier one of it."""
    if "against" not in request.options:
        return None
    reference = request.required("against", lambda text: match_reference(text, request.today))
    if reference and not reference.name:
        return shifted(found, reference.shift)
    if (moves := match_remarks(request.options["against"], request.today)) and not (
        moves.head or moves.may_be_negative_rates
    ):
        return with_remarks(request, found, moves)
    kind = request.options.get("type")
    return find_curve(request, "against", kind) if kind else find_against(request, found)


def find_discounting(request: Request) -> FoundCurve:
    if "rate" not in request.options:
        if "comp" in request.options:
            raise InputError("`comp` is for `rate`. A typed curve may say its own: `curve:semiannual 3 3.2 3.4`.")
        return find_curve(request, kind=request.options.get("type"))
    if "curve" in request.options:
        choices = [
            Choice(f"Use the {kept}", None, {**request.options, other: None})
            for kept, other in permutations(("rate", "curve"))
        ]
        raise InputError("There is both a `rate` and a `curve` to discount at.", choices=choices)
    rate, comp = request.required("rate", read_rate_and_margin), Compounding(request.options.get("comp", "annual"))
    return new_curve(request, flat_spec(rate, comp), small_rates_note([rate]))


def run(request: Request) -> Reply:
    if "file" not in request.options:
        request = with_named_curve(request, "cashflows").lifting("cashflows", lift_valuation, ("timing", "rate"))
    found, timing = find_discounting(request), request.options.get("timing", "end")
    wishes = Wishes(found.quoted.origin, usual_order=found.quoted.date_order, first=_FIRST_PERIOD[timing])
    flows = find_flows(request, ["cashflows"], wishes)["cashflows"]
    if not (flows.unit or flows.has_streams) and timing != "end":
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
            Option("rate", "A flat rate to discount at, in percent, in place of a curve"),
            choice("comp", "Of that rate (default: annual)", Compounding),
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
        reads_back=True,
        shapes=("/pv 6m=250k 2y=10mm curve:3", "/pv Year Amount 1 50,000 2 1,050,000 curve:3"),
    ),
)
