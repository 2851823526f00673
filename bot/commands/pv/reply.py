"""The reply that shows a present value."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from bot.commands.pv.book import pv_book
from bot.commands.pv.valued import Valued
from bot.commands.solvency.notes import shock_notes
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.chart import Chart, Panel
from bot.replies.figures import factor, fixed, money, plural, records, short_money, whole_money
from bot.replies.flows import building_up
from bot.replies.formulas import term, total
from bot.replies.later import Later
from bot.replies.series import by_period, series, tenor_axis
from bot.replies.sheets.flows import MOST_FLOWS, fits_a_workbook
from bot.replies.tables import cut_note, key_rows, table_of
from engine import Tenor
from engine.arrays import Floats, floats
from engine.errors import quoted
from engine.reading.lexicon import UNIT_NAMES

_KEY_YEARS = floats([0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 75, 100, 150, 200])


def _key_years(times: Floats) -> Floats:
    """The standard tenors that bracket the flows."""
    first = max(int(np.searchsorted(_KEY_YEARS, times[0], side="right")) - 1, 0)
    return _KEY_YEARS[first : int(np.searchsorted(_KEY_YEARS, times[-1])) + 1]


def _chart(valued: Valued, keys: Floats, risks: Floats) -> Chart:
    result = valued.result
    (times, amounts), (_, values) = (by_period(valued.years, column) for column in (valued.amounts, result.values))
    bars = (
        series("bars", "grey", times, amounts, "Flows", short_money(valued.total)),
        series("bars", "blue", times, values, "Value", short_money(result.present_value)),
    )
    upper, shows = Panel(bars, "amount", 1.5), "Cash flows and their present values"
    if len(valued.parts) > 1:
        upper, shows = building_up(valued.years, valued.parts), "Each one's value, added up over time"
    return Chart(
        f"Present value {money(result.present_value)}",
        f"{shows} · below: key-rate DV01s",
        f"{plural(len(valued.years), 'cash flow')} worth {money(result.present_value)} today, and their DV01 of "
        f"{money(result.dv01)} by key tenor.",
        (
            upper,
            Panel((series("bars", "orange", keys, risks, "DV01", short_money(result.dv01)),), "amount"),
        ),
        tenor_axis(np.append(times, keys)),
    )


def _key_rate_table(names: list[str], risks: Floats) -> tuple[Table, ...]:
    """One key rate would only repeat the DV01."""
    rows = tuple(
        (name, money(risk)) for name, risk in zip(names, risks, strict=True) if abs(risk) > abs(risks).max() / 1e9
    )
    return (Table(("Key rate", "DV01"), rows),) if len(rows) > 1 else ()


def _working(valued: Valued) -> Iterator[str]:
    result = valued.result
    value, weighted = money(result.present_value), money(result.dv01 * 1e4)
    for time, amount, df, worth in zip(result.years, valued.amounts, result.factors, result.values, strict=True):
        yield f"{valued.when(time)}: {money(amount)} × {factor(df, 8)} = {money(worth)}"
    yield f"Present value = {total(list(map(money, result.values)))} = {value}"
    for name, own in valued.by_column.items():
        yield f"{quoted(name)} = Σ its amounts × the same factors = {money(own)}"
    if result.duration is not None and result.convexity is not None:
        squared = money(result.convexity * result.present_value)
        yield f"Duration = Σ t × value / present value = {weighted} / {term(value)} = {fixed(result.duration, 4)}"
        yield f"Convexity = Σ t² × value / present value = {squared} / {term(value)} = {fixed(result.convexity, 4)}"
    yield "Risk is against continuously compounded spot rates. DV01 is the gain when they fall by 1 bp."
    yield f"DV01 = Σ t × value × 0.0001 = {weighted} × 0.0001 = {money(result.dv01)}"
    if valued.on_other is not None:
        yield f"Change = {money(valued.on_other)} − {term(value)} = {money(valued.on_other - result.present_value)}"


def _figures(valued: Valued) -> Table:
    result = valued.result
    amounts = {"Undiscounted": valued.total, "Discounting": result.present_value - valued.total}
    amounts |= {f"Rates {way}": value for way, value in valued.under_shocks.items()}
    figures = [(label, money(amount)) for label, amount in amounts.items()]
    for label, figure in (("Duration", result.duration), ("Convexity", result.convexity)):
        figures.append((label, "undefined" if figure is None else fixed(figure, 2)))
    return Table((), (*figures, ("DV01", money(result.dv01))))


def _flows_table(valued: Valued, shown: list[int]) -> Table:
    beyond = valued.curve.is_extrapolated(valued.years)
    spell = whole_money if valued.flows.is_dated and np.abs(valued.amounts).max() >= 1e5 else money
    return table_of(
        {
            "When": [words.starred(valued.when(valued.years[row]), beyond[row]) for row in shown],
            "Amount": [spell(valued.amounts[row]) for row in shown],
            "Value": [spell(valued.result.values[row]) for row in shown],
        }
    )


def _notes(valued: Valued, shown: list[int], today: date) -> Iterator[str]:
    yield from (*valued.flows.notes, *valued.found.notes, *cut_note(shown, len(valued.years), "flows"))
    if valued.curve.is_extrapolated(valued.years).any():
        yield words.SOME_EXTRAPOLATED if valued.by_column else words.EXTRAPOLATED
    if valued.shocked:
        yield from shock_notes(valued.curve, valued.shocked, today)
    if valued.result.duration is None:
        yield "The present value is zero, so duration and convexity are undefined."
    if not fits_a_workbook(valued.flows):
        yield f"There is no workbook past {MOST_FLOWS:,} flows."
    if other := valued.against:
        yield from other.notes
        if other.quoted.is_extrapolated(valued.years).any():
            yield "Some flows lie past the second curve's last market quote, where it is extrapolated."
        if other.quoted.origin != valued.curve.origin:
            yield "Each flow is as many years away on both curves, so the change holds no passage of time."


def _reading(valued: Valued, timing: str) -> str:
    when = "at the times given"
    if unit := valued.flows.unit:
        when = f"one a {UNIT_NAMES[unit].removesuffix('s')}, at the {timing.replace('mid', 'middle')} of each"
    elif len(valued.years) > 2:
        when = f"from {valued.when(valued.years[0])} to {valued.when(valued.years[-1])}".replace("Now", "now")
    other = f" {words.curve_line(valued.against, 'Against')}" if valued.against else ""
    return f"Read as {plural(len(valued.years), 'cash flow')}, {when}. {words.curve_line(valued.found)}{other}"


def _compared(other: float, value: float) -> str:
    if money(other) == money(value):
        return "the same"
    share = f" ({abs(other / value - 1):.2%})" if value and 0 < other / value < 10 else ""
    return f"{money(abs(other - value))} {'higher' if other > value else 'lower'}{share}, at {money(other)}"


def pv_reply(valued: Valued, timing: str, today: date) -> Reply:
    result, keys, shown = valued.result, _key_years(valued.years), key_rows(valued.years)
    risks, key_names = result.key_rate_dv01s(keys), [str(Tenor.from_years(key)) for key in keys.tolist()]
    values: Record = {name: getattr(result, name) for name in ("present_value", "duration", "convexity", "dv01")}
    values |= {"key_rate_dv01": dict(zip(key_names, risks.tolist(), strict=True)), "undiscounted": valued.total}
    values |= {"discounting": result.present_value - valued.total}
    values |= {f"present_value_{way}": value for way, value in valued.under_shocks.items()}
    headline = f"Present value {money(result.present_value)}"
    if valued.against and valued.on_other is not None:
        change = valued.on_other - result.present_value
        values |= {"present_value_against": valued.on_other, "change": change}
        other = quoted(valued.against.shared.label) if valued.against.shared.label else "the second curve"
        headline += f"; on {other} it is {_compared(valued.on_other, result.present_value)}"
    tables = (_figures(valued), _flows_table(valued, shown), *_key_rate_table(key_names, risks))
    if valued.by_column:
        values["by_column"], shown = valued.by_column, list(range(len(valued.years)))
        by_part = table_of({"Of": list(valued.by_column), "Value": list(map(money, valued.by_column.values()))})
        tables = (by_part, _figures(valued))
    columns = {"amount": valued.amounts, "discount_factor": result.factors, "present_value": result.values}
    rows = Later(lambda: records(years=valued.flows.years, **{name: each.tolist() for name, each in columns.items()}))
    subject = "Best estimate" if valued.curve.solvency or valued.curve.spec.published else "Cash flows"
    return Reply(
        title=subject + words.TIMINGS[timing],
        headline=headline,
        reading=_reading(valued, timing),
        tables=tables,
        notes=tuple(dict.fromkeys(_notes(valued, shown, today))),
        values=values,
        rows=rows,
        working=Later(lambda: _working(valued)),
        export=records(column=list(valued.by_column), present_value=list(valued.by_column.values())) or rows,
        book=Later(lambda: pv_book(valued)) if fits_a_workbook(valued.flows) else (),
        chart=_chart(valued, keys, risks),
    )
