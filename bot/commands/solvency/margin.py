"""/solvency margin: the cost-of-capital risk margin."""

import numpy as np

from bot.commands.solvency.capital import Capital, capital_of, without_percents
from bot.commands.solvency.costs import COC, REGIME, Costed, costed_as_asked, curve_times, margin_sheet, margin_working
from bot.commands.solvency.notes import NOT_A_FILING
from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.book import Sheet
from bot.replies.chart import Chart, Panel
from bot.replies.figures import exact_pct, in_pct, money, plural, records, short_money
from bot.replies.later import Later
from bot.replies.series import series
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.flows import fits_a_workbook, flow_columns
from bot.replies.tables import cut_note, key_rows, table_of
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve
from bot.requests.flows import DRIVER, FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.request import Request
from bot.requests.valuation_date import DATE, curve_notes, flow_read_options, with_spoken_date
from engine import InputError
from engine.quotes import QuotedCurve


def _book(capital: Capital, own: Costed, quoted: QuotedCurve) -> list[Sheet]:
    curve, run = CurveSheets(quoted, curve_times(capital)), capital.run_off
    flows = [Sheet("Cash flows", "", (), flow_columns(run.flows, quoted, curve, "Flow", None))] if run else []
    return [margin_sheet(capital, [own], curve, ("Flow_years", "Flow_values")), *flows, *curve.sheets()]


def _chart(capital: Capital, own: Costed) -> Chart:
    years, margin = np.arange(len(capital.amounts)), own.margin
    return Chart(
        f"Risk margin {money(margin.total)}",
        f"Capital by year · below: its discounted cost at {exact_pct(own.rules.rate)}",
        f"Projected capital over {plural(len(years), 'year')}, and its discounted cost, which adds up to "
        f"{money(margin.total)}.",
        (
            Panel((series("bars", "blue", years, capital.amounts, "SCR"),), "amount"),
            Panel((series("bars", "orange", years, margin.costs, "Cost", short_money(margin.total)),), "amount"),
        ),
    )


def run(request: Request) -> Reply:
    request = without_percents(with_spoken_date(request, "scr"))
    found = find_curve(request, kind=request.options.get("type"))
    if (curve := found.quoted.discounting).spec.va:
        raise InputError(
            f"This curve carries a volatility adjustment of {curve.spec.va * 1e4:g} bp, and the risk margin is "
            "discounted on the basic curve. Give the curve without it."
        )
    flows = find_flows(request, dict.fromkeys(("scr", DRIVER), flow_read_options(request, found, first=0.0)))
    capital = capital_of(request, flows["scr"], flows.get(DRIVER), curve)
    own, notes = costed_as_asked(request, capital, curve)
    margin, years = own.margin, np.arange(len(capital.amounts), dtype=np.float64)
    shown, beyond = key_rows(years), curve.is_extrapolated(years + 1)
    notes[:0] = [
        *(note for each in flows.values() for note in each.notes),
        *curve_notes(request, found, flows.values()),
    ]
    notes += [*cut_note(shown, len(years), "years"), *[words.EXTRAPOLATED] * bool(beyond.any()), NOT_A_FILING]
    figures = {
        "scr": capital.amounts,
        "weight": margin.weights,
        "discount_factor": margin.factors,
        "cost": margin.costs,
    }
    rows = records(years=years.tolist(), **{name: column.tolist() for name, column in figures.items()})
    columns = {"Year": [words.starred(year, beyond[year]) for year in shown]}
    columns |= {name: [money(figures[name.lower()][year]) for year in shown] for name in ("SCR", "Cost")}
    return Reply(
        title=f"Risk margin, {own.regime}",
        headline=f"Risk margin {money(margin.total)}",
        reading=f"Read as capital for {plural(len(years), 'year')} from year 0{capital.source}. {own.terms} "
        f"{words.curve_line(found)}",
        tables=(table_of(columns),),
        notes=tuple(notes),
        values={"risk_margin": margin.total, "regime": own.regime, "coc_pct": in_pct(own.rules.rate)},
        rows=rows,
        working=Later(lambda: margin_working(capital, own)),
        export=rows,
        book=Later(lambda: _book(capital, own, curve)) if not capital.run_off or fits_a_workbook(flows[DRIVER]) else (),
        chart=_chart(capital, own),
    )


COMMANDS = (
    Command(
        "solvency margin",
        "The cost-of-capital risk margin for projected capital",
        (
            Option(
                "scr",
                "Capital from year 0 on: 100 80 60 40. With a driver, the opening capital",
                True,
                usual_column="scr",
            ),
            CURVE,
            REGIME,
            Option(DRIVER, "What the capital runs off with: 1000 800 500 from year 0, a column, or BEL of the file"),
            COC,
            FREQUENCY,
            CURVE_TYPE,
            *FILE_OPTIONS,
            PRIVATE,
            CHART,
            DATE,
        ),
        ("/solvency margin 100 80 60 curve:2.0 2.2 2.4", "/solvency margin 90 driver:1000 800 500 regime:eu-2027"),
        run,
        other_names=("solvency risk margin", "solvency risk-margin", "solvency rm"),
    ),
)
