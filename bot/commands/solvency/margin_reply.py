"""The reply that shows the cost-of-capital risk margin."""

from collections.abc import Mapping

import numpy as np

from bot.commands.solvency.costs import (
    capital_source,
    cost_terms,
    curve_times,
    margin_remarks,
    margin_sheet,
    margin_working,
)
from bot.commands.solvency.notes import NOT_A_FILING
from bot.replies import words
from bot.replies.answer import Brief, Reply
from bot.replies.book import Sheet
from bot.replies.brief import curve_print
from bot.replies.chart import Chart, Panel
from bot.replies.figures import exact_pct, in_pct, money, plural, records, short_money
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import series
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.flows import fits_a_workbook, flow_columns
from bot.replies.tables import cut_note, key_rows, table_of
from engine.answers import Capital, MarginResult, RegimeMargin
from engine.questions import Flows, MarginQuestion
from engine.quotes import QuotedCurve


def _book(capital: Capital, costed: RegimeMargin, quoted: QuotedCurve) -> list[Sheet]:
    curve, run = CurveSheets(quoted, curve_times(capital)), capital.run_off
    flows = [Sheet("Cash flows", "", (), flow_columns(run.flows, quoted, curve, "Flow", None))] if run else []
    return [margin_sheet(capital, [costed], curve, ("Flow_years", "Flow_values")), *flows, *curve.sheets()]


def _chart(capital: Capital, costed: RegimeMargin) -> Chart:
    years, margin = np.arange(len(capital.amounts)), costed.margin
    return Chart(
        f"Risk margin {money(margin.total)}",
        f"Capital by year · below: its discounted cost at {exact_pct(costed.rules.rate)}",
        f"Projected capital over {plural(len(years), 'year')}, and its discounted cost, which adds up to "
        f"{money(margin.total)}.",
        (
            Panel((series("bars", "blue", years, capital.amounts, "SCR"),), "amount"),
            Panel((series("bars", "orange", years, margin.costs, "Cost", short_money(margin.total)),), "amount"),
        ),
    )


def margin_reply(
    question: MarginQuestion, flows: Mapping[str, Flows], found: FoundCurve, result: MarginResult
) -> Reply:
    """Return the risk margin, with each year's capital and its cost."""
    capital, costed, margin = result.capital, result.costed, result.costed.margin
    years = np.arange(len(capital.amounts), dtype=np.float64)
    shown, is_extrapolated = key_rows(years), result.basic.is_extrapolated(years + 1)
    remarks, choices = margin_remarks(question, capital, costed)
    notes = [*(note for each in flows.values() for note in each.notes), *found.notes, *remarks]
    notes += cut_note(shown, len(years), "years")
    if is_extrapolated.any():
        notes.append(words.EXTRAPOLATED)
    rows = records(
        years=years.tolist(),
        scr=capital.amounts.tolist(),
        weight=margin.weights.tolist(),
        discount_factor=margin.factors.tolist(),
        cost=margin.costs.tolist(),
    )
    columns = {
        "Year": [words.starred(year, is_extrapolated[year]) for year in shown],
        "SCR": [money(capital.amounts[year]) for year in shown],
        "Cost": [money(margin.costs[year]) for year in shown],
    }
    has_book = not capital.run_off or fits_a_workbook(capital.run_off.flows)
    small_print = (
        f"Capital of {money(capital.amounts[0])} at the start{capital_source(capital)}, for "
        f"{plural(len(years), 'year')}, costing {exact_pct(costed.rules.rate)}. {curve_print(found)}"
    )
    return Reply(
        title=f"Risk margin, {costed.regime}",
        headline=f"Risk margin {money(margin.total)}",
        reading=f"Read as capital for {plural(len(years), 'year')} from year 0{capital_source(capital)}. "
        f"{cost_terms(costed)} {words.curve_line(found)}",
        brief=Brief(small_print),
        tables=(table_of(columns),),
        notes=(*notes, NOT_A_FILING),
        values={"risk_margin": margin.total, "regime": costed.regime, "coc_pct": in_pct(costed.rules.rate)},
        rows=rows,
        working=Later(lambda: margin_working(capital, costed)),
        export=rows,
        book=Later(lambda: _book(capital, costed, result.basic)) if has_book else (),
        chart=_chart(capital, costed),
        other_readings=tuple(choices),
    )
