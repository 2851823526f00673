"""/pv: the present value of cash flows, and its risk."""

import numpy as np

from bot.commands.solvency.curve_reply import method_notes
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.chart import Chart, Panel
from bot.replies.figures import factor, fixed, money, plural, records, short_money, years
from bot.replies.formulas import term, total
from bot.replies.later import Later
from bot.replies.series import series, tenor_axis
from bot.replies.tables import cut_note, key_rows, table_of
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve
from bot.requests.options import CHART, CURVE, PRIVATE
from bot.requests.request import Request
from engine import InputError, Tenor, present_value
from engine.arrays import Floats, floats, sum_by
from engine.reading.cashflows import CashFlows, read_cashflows
from engine.reading.vocabulary.units import UNIT_NAMES
from engine.valuation.present_value import Valuation

_FIRST_YEAR = {"end": 1.0, "mid": 0.5, "start": 0.0}
_KEY_YEARS = floats([0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 75, 100, 150, 200])


def _key_years(times: Floats) -> Floats:
    """The standard tenors that bracket the flows."""
    first = max(int(np.searchsorted(_KEY_YEARS, times[0], side="right")) - 1, 0)
    return _KEY_YEARS[first : int(np.searchsorted(_KEY_YEARS, times[-1])) + 1]


def _chart(flows: CashFlows, result: Valuation, keys: Floats, risks: Floats) -> Chart:
    times, slot = np.unique(result.years, return_inverse=True)
    amounts, values = (sum_by(slot, floats(column), len(times)) for column in (flows.amounts, result.values))
    upper = (
        series("bars", "grey", times, amounts, "Flows", short_money(sum(flows.amounts))),
        series("bars", "blue", times, values, "Value", short_money(result.present_value)),
    )
    return Chart(
        f"Present value {money(result.present_value)}",
        "Cash flows and their present values · below: key-rate DV01s",
        f"{plural(len(flows.amounts), 'cash flow')} worth {money(result.present_value)} today, and their DV01 of "
        f"{money(result.dv01)} by key tenor.",
        (
            Panel(upper, "amount", 1.5),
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


def _working(flows: CashFlows, result: Valuation) -> tuple[str, ...]:
    value, weighted = money(result.present_value), money(result.dv01 * 1e4)
    each = zip(result.years, flows.amounts, result.factors, result.values, strict=True)
    steps = [f"Year {years(t)}: {money(amount)} × {factor(df, 8)} = {money(worth)}" for t, amount, df, worth in each]
    steps.append(f"Present value = {total(list(map(money, result.values)))} = {value}")
    if result.duration is not None and result.convexity is not None:
        squared = money(result.convexity * result.present_value)
        steps.append(
            f"Duration = Σ t × value / present value = {weighted} / {term(value)} = {fixed(result.duration, 4)}"
        )
        steps.append(
            f"Convexity = Σ t² × value / present value = {squared} / {term(value)} = {fixed(result.convexity, 4)}"
        )
    steps.append("Risk is against continuously compounded spot rates. DV01 is the gain when they fall by 1 bp.")
    return (*steps, f"DV01 = Σ t × value × 0.0001 = {weighted} × 0.0001 = {money(result.dv01)}")


def run(request: Request) -> Reply:
    found, timing = find_curve(request), request.options.get("timing", "end")
    curve = found.quoted.discounting
    first = _FIRST_YEAR[timing]
    flows = request.required("cashflows", lambda text: read_cashflows(text, curve.origin, first, curve.date_order))
    request.offer("cashflows", flows.choices)
    if not flows.list_unit and timing != "end":
        raise InputError("`timing` is for a bare list. These cash flows have their own times, so leave it out.")
    times = floats([tenor.years for tenor in flows.tenors])
    result, keys = present_value(curve.curve, times, flows.amounts), _key_years(times)
    risks, shown = result.key_rate_dv01s(keys), key_rows(times)
    values: Record = {name: getattr(result, name) for name in ("present_value", "duration", "convexity", "dv01")}
    key_names = [str(Tenor.from_years(key)) for key in keys.tolist()]
    values["key_rate_dv01"] = dict(zip(key_names, risks.tolist(), strict=True))
    figures: list[tuple[str, str]] = []
    notes = [*flows.notes, *found.notes, *cut_note(shown, len(times), "flows")]
    beyond = curve.is_extrapolated(times)
    if beyond.any():
        notes.append(words.EXTRAPOLATED)
    if curve.solvency and curve.spec.solvency:
        for name, shocked in (("up", curve.solvency.up), ("down", curve.solvency.down)):
            values[f"present_value_{name}"] = worth = present_value(shocked, times, flows.amounts).present_value
            figures.append((f"Rates {name}", money(worth)))
        notes += method_notes(curve.spec.solvency, request.today)
    for name, figure in (("Duration", result.duration), ("Convexity", result.convexity)):
        figures.append((name, "undefined" if figure is None else fixed(figure, 2)))
    if result.duration is None:
        notes.append("The present value is zero, so duration and convexity are undefined.")
    when = "at the times given"
    if flows.list_unit:
        period = UNIT_NAMES[flows.list_unit].removesuffix("s")
        when = f"one a {period}, at the {timing.replace('mid', 'middle')} of each"
    rows = records(
        years=times.tolist(),
        amount=flows.amounts,
        discount_factor=result.factors.tolist(),
        present_value=result.values.tolist(),
    )
    columns = {"Years": [words.starred(f"{times[i]:.4g}", beyond[i]) for i in shown]}
    columns |= {"Amount": [money(flows.amounts[i]) for i in shown], "Value": [money(result.values[i]) for i in shown]}
    return Reply(
        title="Best estimate" if curve.solvency or curve.spec.published else "Cash flows",
        headline=f"Present value {money(result.present_value)}",
        reading=f"Read as {plural(len(times), 'cash flow')}, {when}. {words.curve_line(found)}",
        tables=(
            Table((), (*figures, ("DV01", money(result.dv01)))),
            table_of(columns),
            *_key_rate_table(key_names, risks),
        ),
        notes=tuple(notes),
        values=values,
        rows=rows,
        working=Later(lambda: _working(flows, result)),
        export=rows,
        chart=_chart(flows, result, keys, risks),
    )


COMMANDS = (
    Command(
        "pv",
        "Present value (BEL), duration, convexity and key-rate DV01s of cash flows",
        (
            Option("cashflows", "100 100 1100 for years 1, 2, 3, or pairs: 6m=250k 2y=10mm", required=True),
            CURVE,
            choice("timing", "When in each year a bare list is paid (default: end)", _FIRST_YEAR),
            PRIVATE,
            CHART,
        ),
        ("/pv 100 100 1100 curve:2.0 2.2 2.4", "/pv 6m=250k 2y=10mm"),
        run,
        shapes=("/pv 6m=250k 2y=10mm curve:3", "/pv Year Amount 1 50,000 2 1,050,000 curve:3"),
    ),
)
