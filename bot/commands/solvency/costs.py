"""The cost of holding the capital under one regime: its words, its working, and its sheet in a workbook."""

from collections.abc import Iterator, Sequence

from bot.replies import words
from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.figures import exact_pct, factor, money, significant
from bot.replies.formulas import total
from bot.replies.sheets.curve import CurveSheets
from engine.answers import Capital, RegimeMargin
from engine.errors import Choice, quoted
from engine.notes import warning
from engine.questions import FileColumn, MarginQuestion, ProvisionsQuestion
from engine.valuation import REVIEW, RISK_MARGIN


def capital_source(capital: Capital) -> str:
    """Return what the capital runs off with, to end a sentence. Capital that is given by year has nothing."""
    if capital.driver is None:
        return ""
    return f", in step with the {'best estimate that remains' if capital.run_off else 'driver'}"


def cost_terms(costed: RegimeMargin) -> str:
    """Return the sentence that gives a regime's cost of capital and its weights."""
    rules = costed.rules
    weights = f", weights max({rules.decay:g}^t, {rules.floor:g})" if rules.decay < 1 else ""
    return f"Cost of capital {exact_pct(rules.rate)}{weights}, paid at each year's end."


def margin_remarks(
    question: MarginQuestion | ProvisionsQuestion, capital: Capital, costed: RegimeMargin
) -> tuple[list[str], list[Choice]]:
    """Return the notes on how the capital was taken and whose rules apply, with the other readings of those."""
    notes: list[str] = []
    choices = []
    if capital.is_thinned and isinstance(question.driver, FileColumn):
        column = question.driver.name
        notes.append(
            warning(
                f"only the figures of {quoted(column)} at whole years were used. That suits a balance, not a cash flow."
            )
        )
        choices.append(Choice(f"Run off with the value that remains of {column}", None, {"driver": f"BEL of {column}"}))
    elif capital.is_thinned:
        notes.append("Only the figures at whole years were used.")
    if costed.regime != "eu" and not question.regime:
        notes.append(f"The curve is made by the rules from {REVIEW:%d %B %Y}, so the margin follows those too.")
        choices.append(Choice("The margin by the earlier rules", None, {"regime": "eu"}))
    if provisional := RISK_MARGIN[costed.regime].provisional:
        notes.append(words.provisional(provisional))
    return notes, choices


def margin_working(capital: Capital, costed: RegimeMargin) -> Iterator[str]:
    """Yield the steps from the capital to the risk margin."""
    margin, rate = costed.margin, exact_pct(costed.rules.rate)
    if capital.run_off and capital.driver is not None:
        yield "Each year's driver = the value of the later cash flows / the discount factor at that year"
        yield f"Drivers = {', '.join(map(money, capital.driver))}"
    if capital.driver is not None:
        yield f"Each year's SCR = {money(capital.amounts[0])} × that year's driver / {money(capital.driver[0])}"
    yield "Each year's cost = cost of capital × weight × SCR × the discount factor at the year's end"
    by_year = zip(margin.weights, capital.amounts, margin.factors, margin.costs, strict=True)
    for year, (weight, scr, df, cost) in enumerate(by_year):
        yield f"Year {year}: {rate} × {significant(weight)} × {money(scr)} × {factor(df)} = {money(cost)}"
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


def margin_sheet(
    capital: Capital, regimes: Sequence[RegimeMargin], curve: CurveSheets, flows: tuple[str, str]
) -> Sheet:
    """Return the sheet of the margins, `Margin` and `Margin_2027`. `flows` names a run-off's years and values."""
    figures = []
    if capital.driver is not None:
        figures.append(Figure("Opening capital", capital.amounts[0], "money", name="Opening", role="input"))
    columns = [
        SheetColumn("Year", list(range(len(capital.amounts))), "number", role="solved"),
        *_capital_columns(capital, curve, flows),
        SheetColumn("Discount factor", regimes[0].margin.factors.tolist(), "factor", curve.factor("({Year}+1)")),
    ]
    for costed, tag in zip(regimes, ("", "_2027"), strict=False):
        rules, margin, suffix = costed.rules, costed.margin, tag.replace("_", ", ")
        figures += [
            Figure(f"Risk margin{suffix}", margin.total, "money", f"SUM(Costs{tag})", f"Margin{tag}"),
            Figure(f"Cost of capital{suffix}", rules.rate, "rate", name=f"Cost_of_capital{tag}", role="input"),
            Figure(f"Weight's yearly decay{suffix}", rules.decay, "number", name=f"Decay{tag}", role="input"),
            Figure(f"Lowest weight{suffix}", rules.floor, "number", name=f"Lowest_weight{tag}", role="input"),
        ]
        cost = f"Cost_of_capital{tag}*{{Weight{suffix}}}*{{SCR}}*{{Discount factor}}"
        columns += [
            SheetColumn(
                f"Weight{suffix}", margin.weights.tolist(), "years", f"MAX(Decay{tag}^{{Year}},Lowest_weight{tag})"
            ),
            SheetColumn(f"Cost{suffix}", margin.costs.tolist(), "money", cost, f"Costs{tag}"),
        ]
    remark = "Each year's cost is paid at its end."
    if capital.run_off:
        remark += " The driver is the best estimate that remains."
    return Sheet("Risk margin", remark, figures, columns)


def curve_times(capital: Capital) -> list[float]:
    """Return the times at which the margin's sheets ask for a discount factor."""
    run = capital.run_off
    return [*range(1, len(capital.amounts) + 1), *((*run.dates.tolist(), *run.flows.years) if run else ())]
