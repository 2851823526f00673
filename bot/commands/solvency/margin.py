"""/solvency margin: the cost-of-capital risk margin."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bot.commands.solvency.notes import NOT_A_FILING
from bot.replies import words
from bot.replies.answer import Flows, Reply
from bot.replies.book import Column, Figure, Sheet
from bot.replies.chart import Chart, Panel
from bot.replies.figures import exact_pct, factor, in_pct, money, plural, records, short_money
from bot.replies.formulas import total
from bot.replies.later import Later
from bot.replies.series import series
from bot.replies.sheets.curve import CurveSheets
from bot.replies.tables import cut_note, key_rows, table_of
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve
from bot.requests.flows import FILE_OPTIONS, FREQUENCY, find_flows
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.request import Request
from engine import InputError, risk_margin
from engine.arrays import Floats, floats
from engine.quotes.quoted import QuotedCurve
from engine.reading.doubt import Wishes
from engine.reading.values.numbers import read_rate, small_rates_note
from engine.valuation.margin import RiskMargin, run_off
from engine.valuation.parameters import RISK_MARGIN, CostOfCapital


class _Capital(NamedTuple):
    amounts: Floats
    driver: Floats | None
    notes: list[str]


def _yearly(flows: Flows, noun: str) -> Floats:
    """Balance-sheet dates count from the first of them. Of a finer projection, the whole years are taken."""
    times, reach = floats(flows.years), 0.02 if flows.is_dated else 1e-9
    if flows.is_dated and times[0] < 0.1:
        times = times - times[0]
    years = np.arange(np.floor(times[-1] + reach) + 1)
    nearest = np.abs(times - years[:, None]).argmin(axis=1)
    is_regular = len(times) == len(years) or (len(times) > len(years) and np.ptp(np.diff(times)) < reach)
    if not is_regular or np.abs(times[nearest] - years).max() > reach:
        raise InputError(
            f"Give the {noun} for every whole year from year 0 on, once each: `100 80 60` or `0y=100 1y=80`."
        )
    return floats(np.take(flows.amounts, nearest))


def _capital(request: Request, curve: QuotedCurve) -> _Capital:
    if "driver" in request.options and "file" not in request.options:  # only its proportions matter
        request = replace(request, options={**request.options, "driver": request.options["driver"].replace("%", "")})
    found = find_flows(request, ["scr", "driver"], Wishes(curve.origin, usual_order=curve.date_order, first=0.0))
    notes, scr, driver = [note for flows in found.values() for note in flows.notes], found["scr"], found.get("driver")
    if driver and len(scr.amounts) > 1:
        raise InputError(
            "With `driver`, `scr` is the opening capital alone.", "/solvency margin 90 driver:1000 800 500"
        )
    yearly = _yearly(driver, "driver") if driver else _yearly(scr, "capital")
    if len(yearly) < len((driver or scr).years):
        notes.append("Only the figures at whole years were used.")
    return _Capital(run_off(scr.amounts[0], yearly), yearly, notes) if driver else _Capital(yearly, None, notes)


def _working(capital: _Capital, margin: RiskMargin, cost: CostOfCapital) -> Iterator[str]:
    if capital.driver is not None:
        yield f"Each year's SCR = {money(capital.amounts[0])} × that year's driver / {money(capital.driver[0])}"
    yield "Each year's cost = cost of capital × weight × SCR × the discount factor at the year's end"
    for year, (weight, scr, df, own) in enumerate(
        zip(margin.weights, capital.amounts, margin.factors, margin.costs, strict=True)
    ):
        yield f"Year {year}: {exact_pct(cost.rate)} × {weight:.6g} × {money(scr)} × {factor(df)} = {money(own)}"
    yield f"Risk margin = {total(list(map(money, margin.costs)))} = {money(margin.total)}"


def _book(capital: _Capital, margin: RiskMargin, cost: CostOfCapital, quoted: QuotedCurve) -> list[Sheet]:
    years, amounts = list(range(len(capital.amounts))), capital.amounts.tolist()
    curve = CurveSheets(quoted, floats(years) + 1)
    figures = [
        Figure("Risk margin", margin.total, "money", "SUM(Costs)"),
        Figure("Cost of capital", cost.rate, "rate", name="Cost_of_capital", role="input"),
        Figure("Yearly decay of the weight", cost.decay, "number", name="Decay", role="input"),
        Figure("Lowest weight", cost.floor, "number", name="Lowest_weight", role="input"),
    ]
    own = [Column("SCR", amounts, "money", role="input")]
    if capital.driver is not None:
        figures.append(Figure("Opening capital", amounts[0], "money", name="Opening", role="input"))
        driver = Column("Driver", capital.driver.tolist(), "money", name="Drivers", role="input")
        own = [driver, Column("SCR", amounts, "money", "Opening*{Driver}/INDEX(Drivers,1)")]
    columns = [
        Column("Year", years, "number"),
        *own,
        Column("Weight", margin.weights.tolist(), "years", "MAX(Decay^{Year},Lowest_weight)"),
        Column("Discount factor", margin.factors.tolist(), "factor", curve.factor("({Year}+1)")),
        Column("Cost", margin.costs.tolist(), "money", "Cost_of_capital*{Weight}*{SCR}*{Discount factor}", "Costs"),
    ]
    return [Sheet("Risk margin", "Each year's cost is paid at its end.", figures, columns), *curve.sheets()]


def _chart(capital: Floats, margin: RiskMargin, cost: CostOfCapital) -> Chart:
    years, result = np.arange(len(capital)), money(margin.total)
    return Chart(
        f"Risk margin {result}",
        f"Capital by year · below: its discounted cost at {exact_pct(cost.rate)}",
        f"Projected capital over {plural(len(years), 'year')}, and its discounted cost, which adds up to {result}.",
        (
            Panel((series("bars", "blue", years, capital, "SCR"),), "amount"),
            Panel((series("bars", "orange", years, margin.costs, "Cost", short_money(margin.total)),), "amount"),
        ),
    )


def run(request: Request) -> Reply:
    found, regime = find_curve(request, kind=request.options.get("type")), request.options.get("regime", "eu")
    curve, rule, given = found.quoted.discounting, RISK_MARGIN[regime], request.optional("coc", read_rate)
    if curve.spec.va:
        raise InputError(
            f"This curve carries a volatility adjustment of {curve.spec.va * 1e4:g} bp, and the risk margin is "
            "discounted on the basic curve. Give the curve without it."
        )
    capital, cost = _capital(request, curve), rule.value if given is None else replace(rule.value, rate=given)
    margin = risk_margin(curve.curve, capital.amounts, regime, cost_of_capital=given)
    years = np.arange(len(capital.amounts), dtype=np.float64)
    shown, beyond = key_rows(years), curve.is_extrapolated(years + 1)
    notes = [*capital.notes, *found.notes, *small_rates_note([cost.rate]), *cut_note(shown, len(years), "years")]
    if beyond.any():
        notes.append(words.EXTRAPOLATED)
    if rule.provisional:
        notes.append(words.provisional(rule.provisional))
    figures = {
        "scr": capital.amounts,
        "weight": margin.weights,
        "discount_factor": margin.factors,
        "cost": margin.costs,
    }
    rows = records(years=years.tolist(), **{name: column.tolist() for name, column in figures.items()})
    columns = {"Year": [words.starred(year, beyond[year]) for year in shown]}
    columns |= {name: [money(figures[name.lower()][year]) for year in shown] for name in ("SCR", "Cost")}
    weights = f", weights max({cost.decay:g}^t, {cost.floor:g})" if cost.decay < 1 else ""
    source = "" if capital.driver is None else ", in step with the driver"
    return Reply(
        title=f"Risk margin, {regime}",
        headline=f"Risk margin {money(margin.total)}",
        reading=f"Read as capital for {plural(len(years), 'year')} from year 0{source}. "
        f"Cost of capital {exact_pct(cost.rate)}{weights}, paid at each year's end. {words.curve_line(found)}",
        tables=(table_of(columns),),
        notes=(*notes, NOT_A_FILING),
        values={"risk_margin": margin.total, "regime": regime, "coc_pct": in_pct(cost.rate)},
        rows=rows,
        working=Later(lambda: _working(capital, margin, cost)),
        export=rows,
        book=Later(lambda: _book(capital, margin, cost, curve)),
        chart=_chart(capital.amounts, margin, cost),
    )


COMMANDS = (
    Command(
        "solvency margin",
        "The cost-of-capital risk margin for projected capital",
        (
            Option("scr", "Capital from year 0 on: 100 80 60 40. With a driver, the opening capital", required=True),
            CURVE,
            choice("regime", "Whose rules (default: eu)", RISK_MARGIN),
            Option("driver", "What the capital runs off with, from year 0 on: 1000 800 500, or a column of the file"),
            Option("coc", "The cost of capital, in percent (default: the regime's)"),
            FREQUENCY,
            CURVE_TYPE,
            *FILE_OPTIONS,
            PRIVATE,
            CHART,
        ),
        ("/solvency margin 100 80 60 curve:2.0 2.2 2.4", "/solvency margin 90 driver:1000 800 500 regime:eu-2027"),
        run,
    ),
)
