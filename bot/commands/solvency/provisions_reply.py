"""Technical provisions in words, tables, a chart, and one workbook for the auditor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bot.commands.solvency.capital import Capital
from bot.commands.solvency.costs import Costed, curve_times, margin_sheet, margin_working
from bot.commands.solvency.notes import NOT_A_FILING
from bot.replies import words
from bot.replies.answer import Flows, Record, Reply, Table
from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.chart import Chart, Panel, Style
from bot.replies.figures import in_pct, money, plural, records, short_money, whole_money
from bot.replies.flows import building_up, parts_of, when
from bot.replies.formulas import total
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import series
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.flows import by_part, fits_a_workbook, flow_columns
from bot.replies.tables import table_of
from engine import present_value
from engine.arrays import Floats, floats
from engine.errors import quoted
from engine.quotes import QuotedCurve
from engine.valuation import Valuation

_MARGIN_LINES: tuple[tuple[Style, str], ...] = (("line", "Margin"), ("dashed", "In 2027"))


@dataclass(frozen=True)
class Provisions:
    """The first of `regimes` applies. A second is that of 2027, beside it."""

    flows: Flows
    found: FoundCurve
    basic: QuotedCurve
    capital: Capital
    regimes: list[Costed]
    is_own_run_off: bool

    @property
    def curve(self) -> QuotedCurve:
        return self.found.quoted.discounting

    @cached_property
    def valuation(self) -> Valuation:
        return present_value(self.curve.curve, floats(self.flows.years), self.flows.amounts)

    @cached_property
    def values(self) -> dict[str, Floats]:
        return {name: amounts * self.valuation.factors for name, amounts in parts_of(self.flows).items()}

    @cached_property
    def by_column(self) -> dict[str, float]:
        return {name: float(own.sum()) for name, own in self.values.items()}

    @property
    def bel(self) -> float:
        return self.valuation.present_value

    @property
    def margin(self) -> float:
        return self.regimes[0].margin.total

    @cached_property
    def margins(self) -> list[float] | None:
        """Each year's cost is shared as the best estimate that then remains is."""
        if not (self.is_own_run_off and (run := self.capital.run_off) and (driver := self.capital.driver) is not None):
            return None
        return list(map(float, run.remaining @ (self.regimes[0].margin.costs / np.where(driver, driver, np.inf))))


def _rows(provisions: Provisions) -> tuple[Record, ...]:
    names, values, margins = list(provisions.by_column), list(provisions.by_column.values()), provisions.margins
    sums = [value + margin for value, margin in zip(values, margins or (), strict=False)]
    none = [None] * len(names)
    return records(product=names, bel=values, risk_margin=margins or none, technical_provisions=sums or none)


def _tables(provisions: Provisions) -> Iterator[Table]:
    bel, regimes = provisions.bel, provisions.regimes
    spell = whole_money if abs(bel) + provisions.margin >= 1e4 else money
    margins = {name: own.margin.total for name, own in zip(("Today", "2027"), regimes, strict=False)}
    columns = {name: list(map(spell, (bel, margin, bel + margin))) for name, margin in margins.items()}
    table = table_of({"": ["BEL", "Margin", "Total"], **columns})
    yield table if regimes[1:] else replace(table, headings=())
    if len(provisions.by_column) > 1:
        own = {"Product": list(provisions.by_column), "BEL": list(map(spell, provisions.by_column.values()))}
        yield table_of(own | ({"Margin": list(map(spell, provisions.margins))} if provisions.margins else {}))


def _working(provisions: Provisions) -> Iterator[str]:
    for name, value in provisions.by_column.items():
        yield f"{quoted(name)} = Σ each amount × its discount factor = {money(value)}"
    yield f"Best estimate = {total(list(map(money, provisions.by_column.values())))} = {money(provisions.bel)}"
    yield from margin_working(provisions.capital, provisions.regimes[0])
    for own in provisions.regimes[1:]:
        yield f"From 2027, on the same capital and curve: {money(own.margin.total)}. {own.terms}"
    sums = total([money(provisions.bel), money(provisions.margin)])
    yield f"Technical provisions = {sums} = {money(provisions.bel + provisions.margin)}"


def _summary(provisions: Provisions) -> Sheet:
    bel, flows = provisions.bel, provisions.flows
    figures = [
        Figure("Valuation date", flows.origin or provisions.curve.origin, "date", role="solved"),
        Figure("Best estimate", bel, "money", "SUM(Flow_values)", "Best_estimate"),
    ]
    for own, tag in zip(provisions.regimes, ("", "_2027"), strict=False):
        figures += [
            Figure(f"Risk margin, {own.regime}", own.margin.total, "money", f"Margin{tag}"),
            Figure(
                f"Technical provisions, {own.regime}", bel + own.margin.total, "money", f"Best_estimate+Margin{tag}"
            ),
        ]
    columns = by_part(provisions.by_column, "Best estimate", "Flow_factors") if flows.parts else []
    return Sheet("Provisions", "About names the curve, its source, the file and the program.", figures, columns)


def _book(provisions: Provisions) -> list[Sheet]:
    flows, basic, run = provisions.flows, provisions.basic, provisions.capital.run_off
    times, is_adjusted = [*flows.years, *curve_times(provisions.capital)], basic is not provisions.curve
    own = CurveSheets(provisions.curve, times)
    plain = CurveSheets(basic, times, "No_VA_") if is_adjusted else own
    columns, more, driving = flow_columns(flows, provisions.curve, own, "Flow", None), list[Sheet](), "Flow_values"
    if run and not provisions.is_own_run_off:
        more = [Sheet("Driving flows", "", (), flow_columns(run.flows, basic, plain, "Driving", None))]
    elif run and is_adjusted:
        values, driving = (basic.curve.discount(flows.years) * flows.amounts).tolist(), "Flow_basic"
        columns.append(SheetColumn("Value, no VA", values, "money", f"{{Amount}}*{plain.factor('{Years}')}", driving))
    names = ("Driving_years", "Driving_values") if more else ("Flow_years", driving)
    return [
        _summary(provisions),
        Sheet("Cash flows", "What is paid out is positive.", (), columns),
        margin_sheet(provisions.capital, provisions.regimes, plain, names),
        *more,
        *own.sheets(),
        *(plain.sheets() if is_adjusted else ()),
    ]


def _chart(provisions: Provisions, headline: str) -> Chart:
    values = provisions.values if provisions.flows.parts else {"BEL": provisions.valuation.values}
    years, costs = np.arange(len(provisions.capital.amounts) + 1), []
    for own, (style, name) in zip(provisions.regimes, _MARGIN_LINES, strict=False):
        so_far = np.append(0, np.cumsum(own.margin.costs))
        costs.append(series(style, "grey", years, so_far, name, short_money(own.margin.total)))
    return Chart(
        f"Technical provisions {whole_money(provisions.bel + provisions.margin)}",
        "Added up over time: the best estimate · below: the risk margin",
        f"{headline}.",
        (building_up(provisions.valuation.years, values), Panel(tuple(costs), "amount")),
    )


def provisions_reply(provisions: Provisions, timing: str, notes: list[str]) -> Reply:
    bel, margin, flows, capital = provisions.bel, provisions.margin, provisions.flows, provisions.capital
    own, rows = provisions.regimes[0], _rows(provisions)
    values = Record(bel=bel, by_column=provisions.by_column, risk_margin=margin, technical_provisions=bel + margin)
    headline = f"Technical provisions {money(bel + margin)}: best estimate {money(bel)}, risk margin {money(margin)}"
    if provisions.regimes[1:]:
        values["risk_margin_2027"] = provisions.regimes[1].margin.total
        notes.append("The column for 2027 has that year's cost of capital and weights, on this same curve.")
    if provisions.margins and len(rows) > 1:
        notes.append("Each year's cost of capital is shared among the products as the best estimate then is.")
    if provisions.curve.is_extrapolated(provisions.valuation.years).any():
        notes.append(words.SOME_EXTRAPOLATED)
    last = when(flows, flows.years[-1], provisions.curve.origin)
    return Reply(
        title=f"Technical provisions, {own.regime}{words.TIMINGS[timing]}",
        headline=headline,
        reading=f"Read as {plural(len(flows.years), 'cash flow')} to {last}, and capital of "
        f"{money(capital.amounts[0])} at the start{capital.source}. {own.terms} {words.curve_line(provisions.found)}",
        tables=tuple(_tables(provisions)),
        notes=(*notes, NOT_A_FILING),
        values=values | {"regime": own.regime, "coc_pct": in_pct(own.rules.rate)},
        rows=rows,
        working=Later(lambda: _working(provisions)),
        export=(*rows, Record(product="Total", bel=bel, risk_margin=margin, technical_provisions=bel + margin)),
        book=Later(lambda: _book(provisions)) if fits_a_workbook(flows) else (),
        chart=_chart(provisions, headline),
    )
