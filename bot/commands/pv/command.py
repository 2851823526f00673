"""/pv: finds the flows and the curves."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations

from bot.commands.pv.reply import pv_reply
from bot.commands.pv.valued import Valued
from bot.replies.answer import Flows, Reply
from bot.replies.found import FoundCurve
from bot.requests.against import find_against
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.flows import FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.look_up import new_curve, shifted
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.remarks import with_remarks
from bot.requests.request import Request
from bot.requests.valuation_date import (
    DATE,
    FIRST_PERIOD,
    TIMING,
    curve_notes,
    flow_read_options,
    timing_of,
    with_spoken_date,
)
from engine import Compounding, InputError
from engine.errors import Choice
from engine.quotes import flat_spec
from engine.reading import ReadOptions
from engine.reading.phrases import lift_valuation, match_reference, match_remarks, read_rate_and_margin, split_lead
from engine.reading.tables import ALL, OtherKindError
from engine.reading.values import small_rates_note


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
        comp = request.options.get("comp")
        found = find_curve(request, kind=request.options.get("type"), comp=comp)
        if comp not in (None, found.quoted.spec.comp):
            raise InputError(f"`comp` is for `rate`, or a typed curve. This one is {found.quoted.spec.comp}.")
        return found
    if "curve" in request.options:
        choices = [
            Choice(f"Use the {kept}", None, {**request.options, other: None})
            for kept, other in permutations(("rate", "curve"))
        ]
        raise InputError("There is both a `rate` and a `curve` to discount at.", choices=choices)
    rate, comp = request.required("rate", read_rate_and_margin), request.options.get("comp", "annual")
    return new_curve(request, flat_spec(rate, Compounding(comp)), small_rates_note([rate]))


def _keeping_each(choices: Iterable[Choice]) -> list[Choice]:
    def kept(text: str | None) -> str | None:
        return text if not text or split_lead(text, "cue:parts") is not None else f"each {text}"

    return [
        replace(own, options={name: kept(text) if name == "cashflows" else text for name, text in own.options.items()})
        for own in choices
    ]


def _flows_by_part(request: Request, read_options: ReadOptions) -> Flows:
    column = None if "file" in request.options else ALL
    try:
        flows = find_flows(request, {"cashflows": replace(read_options, by_part=True, column=column)})["cashflows"]
    except OtherKindError:
        raise
    except InputError as error:
        raise error.reworded(choices=_keeping_each(error.choices)) from None
    request.offered[:] = _keeping_each(request.offered)
    return flows


def run(request: Request) -> Reply:
    request = with_spoken_date(request, "cashflows")
    if "file" not in request.options:
        request = with_named_curve(request, "cashflows").lifting(
            "cashflows", lift_valuation, ("timing", "rate", "comp")
        )
    found, rest = find_discounting(request), split_lead(request.options["cashflows"], "cue:parts")
    read_options = flow_read_options(request, found, FIRST_PERIOD[request.options.get("timing", "end")])
    if rest is None:
        flows = find_flows(request, {"cashflows": read_options})["cashflows"]
    else:
        flows = _flows_by_part(replace(request, options={**request.options, "cashflows": rest or ALL}), read_options)
    found = replace(found, notes=curve_notes(request, found, [flows]))
    valued = Valued(flows, found, _against(request, found), by_part=rest is not None)
    return pv_reply(valued, timing_of(request, flows), request.today)


_PV = Command(
    "pv",
    "Present value (BEL), duration, convexity and key-rate DV01s of cash flows",
    (
        Option(
            "cashflows",
            "100 100 1100, or pairs: 6m=250k 2y=10mm. With a file: a column, A + B, all, or each",
            True,
            usual_column="all",
        ),
        CURVE,
        Option("rate", "A flat rate to discount at, in percent, in place of a curve"),
        choice("comp", "Of that rate, or of a typed curve (default: annual)", Compounding),
        TIMING,
        FREQUENCY,
        Option("against", "A second curve to value them on: eiopa@-1m, +50bp", suggests="names"),
        CURVE_TYPE,
        *FILE_OPTIONS,
        PRIVATE,
        CHART,
        DATE,
    ),
    ("/pv 100 100 1100 curve:2.0 2.2 2.4", "/pv 6m=250k 2y=10mm against:+50bp"),
    run,
    reads_back=True,
    shapes=("/pv 6m=250k 2y=10mm curve:3", "/pv Year Amount 1 50,000 2 1,050,000 curve:3"),
)
COMMANDS = (
    _PV,
    replace(
        _PV,
        name="solvency bel",
        help="The best estimate of cash flows, which is /pv by another name",
        examples=("/solvency bel 100 100 1100 curve:2.0 2.2 2.4",),
        other_names=("solvency best estimate",),
    ),
)
