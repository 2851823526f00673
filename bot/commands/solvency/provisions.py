"""/solvency provisions: finds the cash flows, the capital, and the basic curve for the margin."""

from contextlib import suppress
from dataclasses import replace

from bot.commands.solvency.capital import capital_of, without_percents
from bot.commands.solvency.costs import COC, REGIME, costed, costed_as_asked
from bot.commands.solvency.provisions_reply import Provisions, provisions_reply
from bot.replies.answer import Flows, Reply
from bot.replies.found import FoundCurve
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.flows import DRIVER, FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.look_up import saved_curve
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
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
from engine import InputError, present_value
from engine.errors import quoted
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import QuotedCurve, without_adjustment
from engine.reading.flows import run_off_of
from engine.reading.phrases import lift_valuation, share_of_estimate, split_lead
from engine.reading.tables import ALL


def _basic_curve(request: Request, found: FoundCurve) -> tuple[QuotedCurve, list[str]]:
    """EIOPA publishes it beside the adjusted one."""
    curve = found.quoted.discounting
    if not curve.spec.va:
        return curve, []
    note = f"The best estimate has the volatility adjustment of {curve.spec.va * 1e4:g} bp. The margin has none."
    if found.source == "official" and " " not in (found.shared.label or ""):
        with suppress(InputError):
            return saved_curve(request, Reference(found.name.removesuffix("-va"), on=found.day)).quoted, [note]
    how = "" if curve.solvency else " Its basic curve was worked out from this one, which is approximate."
    return without_adjustment(curve), [note + how]


def _find_flows(request: Request, found: FoundCurve) -> dict[str, Flows]:
    """With no `driver` among them, the capital is given by year or runs off with the cash flows."""
    text, driver = request.options["cashflows"], request.options.get(DRIVER, "BEL")
    rest = split_lead(text, "cue:parts")
    options = {**request.options, "cashflows": text if rest is None else rest or ALL}
    request = replace(request, options=options | ({DRIVER: driver} if "file" in options else {}))
    yearly, first = flow_read_options(request, found, first=0.0), FIRST_PERIOD[request.options.get("timing", "end")]
    wanted = {"cashflows": replace(yearly, first=first, by_part=True), "scr": yearly, DRIVER: yearly}
    if (share := share_of_estimate(request.options["scr"])) is not None:
        del wanted["scr"]
    read = find_flows(request, wanted, if_headed=[DRIVER] if run_off_of(driver) == "" else [])
    if share is None:
        return read
    flows = read["cashflows"]
    estimate = present_value(found.quoted.discounting.curve, flows.years, flows.amounts).present_value
    return read | {"scr": Flows(years=[0.0], amounts=[share * estimate])}


def run(request: Request) -> Reply:
    request = without_percents(with_spoken_date(request, "cashflows"))
    if "file" not in request.options:
        request = with_named_curve(request, "cashflows").lifting("cashflows", lift_valuation, ["timing"])
    found = find_curve(request, kind=request.options.get("type"))
    (basic, notes), read = _basic_curve(request, found), _find_flows(request, found)
    flows, scr = read["cashflows"], read["scr"]
    driver, name = read.get(DRIVER) or flows.model_copy(update={"is_run_off": True}), request.options.get(DRIVER, "BEL")
    is_by_year = len(scr.amounts) > 1 and run_off_of(name) == ""
    capital = capital_of(request, scr, None if is_by_year else driver, basic)
    is_left_out = request.options["cashflows"].lower() in ("", ALL) and name.lower() not in map(str.lower, flows.parts)
    if is_left_out and not (driver.is_run_off or is_by_year) and name[0].isalpha():
        notes.append(warning(f"the column {quoted(name)} drives the capital, and is not among the cash flows."))
    own, margin_notes = costed_as_asked(request, capital, basic)
    regimes = [own, costed(capital, basic, "eu-2027")] if own.regime == "eu" else [own]
    provisions = Provisions(flows, found, basic, capital, regimes, is_own_run_off=DRIVER not in read)
    notes += [*margin_notes, *curve_notes(request, found, read.values())]
    notes += (note for each in read.values() for note in each.notes)
    return provisions_reply(provisions, timing_of(request, flows), list(dict.fromkeys(notes)))


COMMANDS = (
    Command(
        "solvency provisions",
        "Technical provisions: the best estimate and the risk margin, by product",
        (
            Option(
                "cashflows", "What is paid out: 100 90 80. With a file: a column, A + B, or all", True, usual_column=ALL
            ),
            Option(
                "scr",
                "The opening capital for the risks that cannot be hedged: 450k, or 8% of BEL",
                True,
                is_spoken=True,
            ),
            CURVE,
            REGIME,
            Option(DRIVER, "What the capital runs off with (default: BEL, the best estimate that remains)"),
            FREQUENCY,
            *FILE_OPTIONS,
            TIMING,
            DATE,
            COC,
            CURVE_TYPE,
            PRIVATE,
            CHART,
        ),
        ("/solvency provisions 900 800 650 400 scr:200 curve:2.0 2.2 2.4 2.6",),
        run,
        other_names=("solvency technical provisions", "solvency tp"),
    ),
)
