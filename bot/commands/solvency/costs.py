"""The cost of holding the capital under one regime: its figures, its working, and its columns in a workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bot.commands.solvency.capital import Capital
from bot.replies import words
from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.figures import exact_pct, factor, money
from bot.replies.formulas import total
from bot.replies.sheets.curve import CurveSheets
from bot.requests.command import Option, choice
from bot.requests.request import Request
from engine import risk_margin
from engine.errors import Choice
from engine.quotes import QuotedCurve, own_regime
from engine.reading.values import read_rate, small_rates_note
from engine.valuation import REVIEW, RISK_MARGIN, CostOfCapital, RiskMargin

REGIME = choice("regime", "Whose rules (default: eu, or eu-2027 on a curve of that method)", RISK_MARGIN)
COC = Option("coc", "The cost of capital, in percent (default: the regime's)")


@dataclass(frozen=True)
class Costed:
    regime: str
    rules: CostOfCapital
    margin: RiskMargin

    @property
    def terms(self) -> str:
        rules = self.rules
        weights = f", weights max({rules.decay:g}^t, {rules.floor:g})" if rules.decay < 1 else ""
        return f"Cost of capital {exact_pct(rules.rate)}{weights}, paid at each year's end."


def costed(capital: Capital, basic: QuotedCurve, regime: str, rate: float | None = None) -> Costed:
    rules = RISK_MARGIN[regime].value
    margin = risk_margin(basic.curve, capital.amounts, regime, cost_of_capital=rate)
    return Costed(regime, rules if rate is None else replace(rules, rate=rate), margin)


def costed_as_asked(request: Request, capital: Capital, basic: QuotedCurve) -> tuple[Costed, list[str]]:
    regime = request.options.get("regime", own_regime(basic))
    own = costed(capital, basic, regime, request.optional("coc", read_rate))
    notes = [*capital.notes, *small_rates_note([own.rules.rate])]
    if regime != "eu" and "regime" not in request.options:
        notes.append(f"The curve is made by the rules from {REVIEW:%d %B %Y}, so the margin follows those too.")
        request.offered.append(Choice("The margin by the earlier rules", None, {"regime": "eu"}))
    if provisional := RISK_MARGIN[regime].provisional:
        notes.append(words.provisional(provisional))
    return own, notes


def margin_working(capital: Capital, own: Costed) -> Iterator[str]:
    margin, rate = own.margin, exact_pct(own.rules.rate)
    if capital.run_off and capital.driver is not None:
        yield "Each year's driver = the value of the later cash flows / the discount factor at that year"
        yield f"Drivers = {', '.join(map(money, capital.driver))}"
    if capital.driver is not None:
        yield f"Each year's SCR = {money(capital.amounts[0])} × that year's driver / {money(capital.driver[0])}"
    yield "Each year's cost = cost of capital × weight × SCR × the discount factor at the year's end"
    each = zip(margin.weights, capital.amounts, margin.factors, margin.costs, strict=True)
    for year, (weight, scr, df, cost) in enumerate(each):
        yield f"Year {year}: {rate} × {weight:.6g} × {money(scr)} × {factor(df)} = {money(cost)}"
    yield f"Risk margin = {total(list(map(money, margin.costs)))} = {money(margin.total)}"


def _capital_columns(capital: Capital, curve: CurveSheets, flows: tuple[str, str]) -> list[SheetColumn]:
    amounts = capital.amounts.tolist()
    if capital.driver is None:
        return [SheetColumn("SCR", amounts, "money", role="input")]
    scr = SheetColumn("SCR", amounts, "money", "Opening*{Driver}/INDEX(Drivers,1)")
    if not (run := capital.run_off):
        return [SheetColumn("Driver", capital.driver.tolist(), "money", name="Drivers", role="input"), scr]
    remaining = f"SUMPRODUCT(({flows[0]}>{{Flows after}})*{flows[1]})/({curve.factor('{In years}')})"
    return [
        SheetColumn("In years", run.dates.tolist(), "years", role="solved"),
        SheetColumn("Flows after", run.paid_by.tolist(), "years", role="solved"),
        SheetColumn("Driver", capital.driver.tolist(), "money", remaining, "Drivers"),
        scr,
    ]


def margin_sheet(capital: Capital, regimes: Sequence[Costed], curve: CurveSheets, flows: tuple[str, str]) -> Sheet:
    """`flows` names the cells of a run-off's years and values. The margins are `Margin` and `Margin_2027`."""
    figures = [Figure("Opening capital", capital.amounts[0], "money", name="Opening", role="input")]
    figures *= capital.driver is not None
    columns = [
        SheetColumn("Year", list(range(len(capital.amounts))), "number", role="solved"),
        *_capital_columns(capital, curve, flows),
        SheetColumn("Discount factor", regimes[0].margin.factors.tolist(), "factor", curve.factor("({Year}+1)")),
    ]
    for own, tag in zip(regimes, ("", "_2027"), strict=False):
        rules, margin, of = own.rules, own.margin, tag.replace("_", ", ")
        figures += [
            Figure(f"Risk margin{of}", margin.total, "money", f"SUM(Costs{tag})", f"Margin{tag}"),
            Figure(f"Cost of capital{of}", rules.rate, "rate", name=f"Cost_of_capital{tag}", role="input"),
            Figure(f"Weight's yearly decay{of}", rules.decay, "number", name=f"Decay{tag}", role="input"),
            Figure(f"Lowest weight{of}", rules.floor, "number", name=f"Lowest_weight{tag}", role="input"),
        ]
        cost = f"Cost_of_capital{tag}*{{Weight{of}}}*{{SCR}}*{{Discount factor}}"
        columns += [
            SheetColumn(
                f"Weight{of}", margin.weights.tolist(), "years", f"MAX(Decay{tag}^{{Year}},Lowest_weight{tag})"
            ),
            SheetColumn(f"Cost{of}", margin.costs.tolist(), "money", cost, f"Costs{tag}"),
        ]
    remark = "Each year's cost is paid at its end." + " The driver is the best estimate that remains." * bool(
        capital.run_off
    )
    return Sheet("Risk margin", remark, figures, columns)


def curve_times(capital: Capital) -> list[float]:
    """Those at which the margin's sheets ask for a factor."""
    run = capital.run_off
    return [*range(1, len(capital.amounts) + 1), *((*run.dates.tolist(), *run.flows.years) if run else ())]
