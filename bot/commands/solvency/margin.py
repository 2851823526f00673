"""/solvency margin: the cost-of-capital risk margin."""

import numpy as np

from bot.commands.solvency.curve_reply import NOT_A_FILING
from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.chart import Chart, Panel
from bot.replies.figures import exact_pct, factor, money, plural, records, short_money
from bot.replies.formulas import total
from bot.replies.series import series
from bot.replies.tables import cut_note, key_rows, table_of
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve
from bot.requests.options import CHART, CURVE, PRIVATE
from bot.requests.request import Request
from engine import InputError, risk_margin
from engine.arrays import floats
from engine.reading.cashflows import read_cashflows
from engine.valuation.parameters import RISK_MARGIN


def run(request: Request) -> Reply:
    found, regime = find_curve(request), request.options.get("regime", "eu")
    curve, rule = found.quoted, RISK_MARGIN[regime]
    if curve.spec.va:
        raise InputError(
            f"This curve carries a volatility adjustment of {curve.spec.va * 1e4:g} bp, and the risk margin is "
            "discounted on the basic curve. Give the curve without it."
        )
    capital = request.required("scr", lambda text: read_cashflows(text, curve.origin, first=0.0))
    request.offer("scr", capital.choices)
    years = np.arange(len(capital.amounts), dtype=np.float64)
    times = floats([tenor.years for tenor in capital.tenors])
    # Balance-sheet dates a year apart count from the first of them.
    is_by_date = bool(capital.days) and times[0] < 0.1 and np.abs(times - times[0] - years).max() < 0.1
    if times.tolist() != years.tolist() and not is_by_date:
        raise InputError(
            "Give the capital for every whole year from year 0 on, once each: `100 80 60` or `0y=100 1y=80`."
        )
    margin, shown = risk_margin(curve.curve, capital.amounts, regime), key_rows(years)
    cost, result, beyond = rule.value, money(margin.total), curve.is_extrapolated(years + 1)
    weights = f", weights max({cost.decay:g}^t, {cost.floor:g})" if cost.decay < 1 else ""
    notes = [
        *capital.notes,
        *found.notes,
        *cut_note(shown, len(years), "years"),
        *[words.EXTRAPOLATED] * bool(beyond.any()),
    ]
    notes += [words.provisional(rule.provisional)] * bool(rule.provisional)
    rows = records(
        years=years.tolist(),
        scr=capital.amounts,
        weight=margin.weights.tolist(),
        discount_factor=margin.factors.tolist(),
        cost=margin.costs.tolist(),
    )
    columns = {
        "Year": [words.starred(i, beyond[i]) for i in shown],
        "SCR": [money(capital.amounts[i]) for i in shown],
    }
    each = enumerate(zip(margin.weights, capital.amounts, margin.factors, margin.costs, strict=True))
    steps = [
        f"Year {t}: {exact_pct(cost.rate)} × {k:.6g} × {money(scr)} × {factor(df)} = {money(c)}"
        for t, (k, scr, df, c) in each
    ]
    panels = (
        Panel((series("bars", "blue", years, capital.amounts, "SCR"),), "amount"),
        Panel((series("bars", "orange", years, margin.costs, "Cost", short_money(margin.total)),), "amount"),
    )
    return Reply(
        title=f"Risk margin, {regime}",
        headline=f"Risk margin {result}",
        reading=f"Read as capital for {plural(len(years), 'year')} from year 0. "
        f"Cost of capital {exact_pct(cost.rate)}{weights}, paid at each year's end. {words.curve_line(found)}",
        tables=(table_of(columns | {"Cost": [money(margin.costs[i]) for i in shown]}),),
        notes=(*notes, NOT_A_FILING),
        values={"risk_margin": margin.total, "regime": regime},
        rows=rows,
        working=(
            "Each year's cost = cost of capital × weight × SCR × the discount factor at the year's end",
            *steps,
            f"Risk margin = {total(list(map(money, margin.costs)))} = {result}",
        ),
        export=rows,
        chart=Chart(
            f"Risk margin {result}",
            f"Capital by year · below: its discounted cost at {exact_pct(cost.rate)}",
            f"Projected capital over {plural(len(years), 'year')}, and its discounted cost, which adds up to {result}.",
            panels,
        ),
    )


COMMANDS = (
    Command(
        "solvency margin",
        "The cost-of-capital risk margin for projected capital",
        (
            Option("scr", "Projected capital from year 0 on: 100 80 60 40", required=True),
            CURVE,
            choice("regime", "Whose rules (default: eu)", RISK_MARGIN),
            PRIVATE,
            CHART,
        ),
        ("/solvency margin 100 80 60 curve:2.0 2.2 2.4", "/solvency margin 100 80 60 regime:eu-2027"),
        run,
    ),
)
