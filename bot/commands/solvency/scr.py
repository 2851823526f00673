"""/solvency scr: the capital for interest-rate risk, from assets and liabilities under both shocks."""

from collections.abc import Iterator

import numpy as np

from bot.commands.solvency.notes import shock_notes
from bot.replies import words
from bot.replies.answer import Flows, Record, Reply, Table
from bot.replies.book import Figure, Sheet
from bot.replies.chart import Chart, Colour, Panel
from bot.replies.figures import in_pct, money, pct, plural, records, short_money, whole_money
from bot.replies.flows import when
from bot.replies.formulas import term
from bot.replies.later import Later
from bot.replies.series import by_period, series
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.flows import fits_a_workbook, flow_columns
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve
from bot.requests.flows import FILE_OPTIONS, FREQUENCY, find_columns, find_flows
from bot.requests.options import CHART, CURVE, CURVE_TYPE, PRIVATE
from bot.requests.request import Request
from bot.requests.valuation_date import DATE, curve_notes, flow_read_options, with_spoken_date
from engine import Curve, present_value
from engine.arrays import floats
from engine.errors import Choice
from engine.notes import warning
from engine.quotes import REGIMES, QuotedCurve, Shocked, shocked
from engine.reading import ReadOptions
from engine.reading.flows import split_sum
from engine.reading.phrases import find_balance
from engine.valuation import Balance, RateCapital

Sides = dict[str, Flows]
_SIDES = ("liabilities", "assets")
_COLOURS: dict[str, Colour] = {"liabilities": "orange", "assets": "blue"}


def _balance(sides: Sides, curve: Curve) -> Balance:
    worth = {side: present_value(curve, flows.years, flows.amounts).present_value for side, flows in sides.items()}
    return Balance(worth.get("assets", 0.0), worth["liabilities"])


def _rows(sides: Sides, curve: Curve, shocks: Shocked) -> Iterator[Record]:
    for side, flows in sides.items():
        columns = {}
        for suffix, own in (("", curve), ("_up", shocks.up), ("_down", shocks.down)):
            columns[f"{suffix[1:] or 'spot'}_pct"] = list(map(in_pct, own.spot(flows.years).tolist()))
            columns[f"present_value{suffix}"] = (own.discount(flows.years) * flows.amounts).tolist()
        yield from records(side=[side] * len(flows.years), years=flows.years, amount=flows.amounts, **columns)


def _working(sides: Sides, quoted: QuotedCurve, shocks: Shocked, capital: RateCapital) -> Iterator[str]:
    for side, flows in sides.items():
        rates = (own.spot(flows.years) for own in (quoted.curve, shocks.up, shocks.down))
        for time, amount, *each in zip(flows.years, flows.amounts, *rates, strict=True):
            values = (f"{money(amount / (1 + rate) ** time)} at {pct(rate, 4)}" for rate in each)
            yield (
                f"{side.capitalize()}, {when(flows, time, quoted.origin)}: {money(amount)} is "
                + "{}, up {}, down {}".format(*values)
            )
    for (way, loss), moved in zip(capital.losses.items(), (capital.up, capital.down), strict=True):
        nets = (f"({money(own.assets)} − {term(money(own.liabilities))})" for own in (capital.base, moved))
        yield f"Loss {way} = {' − '.join(nets)} = {money(loss)}"
    yield f"SCR = the larger loss, and at least zero = {money(capital.scr)}"


def _book(sides: Sides, quoted: QuotedCurve, shocks: Shocked, capital: RateCapital) -> list[Sheet]:
    curve = CurveSheets(quoted, np.concatenate([flows.years for flows in sides.values()]))
    figures = [Figure("SCR", capital.scr, "money", "MAX(Loss_up,Loss_down,0)")]
    for way, loss in capital.losses.items():
        figures.append(Figure(f"Loss {way}", loss, "money", f"Net_values-Net_{way}", f"Loss_{way}"))
    for key, balance in (("values", capital.base), ("up", capital.up), ("down", capital.down)):
        when = "" if key == "values" else f", rates {key}"
        sums = {side: f"SUM({side.capitalize()}_{key})" for side in sides}
        figures += [Figure(side.capitalize() + when, getattr(balance, side), "money", sums[side]) for side in sides]
        figures.append(
            Figure(f"Net{when}", balance.net, "money", f"{sums.get('assets', '')}-{sums['liabilities']}", f"Net_{key}")
        )
    own = [
        Sheet(
            side.capitalize(),
            "Rates are annual.",
            (),
            flow_columns(flows, quoted, curve, side.capitalize(), shocks),
        )
        for side, flows in sides.items()
    ]
    return [Sheet("SCR", f"Interest-rate risk under the {shocks.regime} shocks.", figures), *own, *curve.sheets()]


def _chart(sides: Sides, curve: Curve, shocks: Shocked, title: str) -> Chart:
    grid = np.linspace(0, max(1.0, *(flows.years[-1] for flows in sides.values())), 121)[1:]
    rates = (
        series("thin", "pink", grid, shocks.up.spot(grid) * 100, "Up"),
        series("thin", "green", grid, shocks.down.spot(grid) * 100, "Down"),
        series("line", "grey", grid, curve.spot(grid) * 100, "Spot"),
    )
    bars = []
    for side, flows in sides.items():
        times, amounts = by_period(floats(flows.years), floats(flows.amounts) * (1 if side == "assets" else -1))
        bars.append(series("bars", _COLOURS[side], times, amounts, side.capitalize(), short_money(sum(flows.amounts))))
    alt = f"{title}. Assets are drawn upwards and liabilities downwards, over the curve with its two shocks."
    return Chart(
        title,
        "Cash flows in and out · below: the curve and its shocks",
        alt,
        (Panel(tuple(bars), "amount"), Panel(rates, "%")),
    )


def _in_millions(amount: float) -> str:
    """Whole amounts would not fit a phone, three to a row."""
    return f"{amount / 1e6:,.2f}m" if abs(amount) < 1e9 else f"{amount / 1e9:,.3f}bn"


def _table(capital: RateCapital, has_assets: bool) -> Table:
    balances = {"Base": capital.base, "Up": capital.up, "Down": capital.down}
    size = max(map(abs, capital.base))
    spell = money if size < 1e4 else _in_millions if size >= 1e7 and has_assets else whole_money
    losses = ["", *map(spell, capital.losses.values())]
    rows = [
        (name, spell(own.assets), spell(own.liabilities), loss)
        for (name, own), loss in zip(balances.items(), losses, strict=True)
    ]
    if has_assets:
        return Table(("Rates", "Assets", "Liab.", "Loss"), tuple(rows))
    return Table(("Rates", "Liabilities", "Loss"), tuple((name, *rest) for name, _, *rest in rows))


def _find_sides(request: Request, read_options: ReadOptions) -> Sides:
    """One pasted text may hold both, as two lists or under their headings."""
    if {"assets", "file"} & request.options.keys() or not (found := find_balance(request.options["liabilities"])):
        return find_flows(request, dict.fromkeys(_SIDES, read_options))
    if found.lists:
        return find_flows(request.moved(found.lists), dict.fromkeys(_SIDES, read_options))
    return find_columns(request, "liabilities", found.headings, read_options)


def _with_signs_turned(request: Request, sides: Sides) -> list[Choice]:
    """A ledger writes what is paid out as negative."""
    flows, text = sides["liabilities"], request.options["liabilities"]
    turned = sides | {"liabilities": flows.model_copy(update={"amounts": [-amount for amount in flows.amounts]})}
    label = "Negative liabilities are paid out"
    if "file" in request.options:
        is_one_column = len(split_sum(text)) == 1 and text[0].isalpha()
        return [Choice(label, None, {"liabilities": f"-{text}"}, turned)] if is_one_column else []
    spelt = {
        side: " ".join(f"{year:.10g}y={amount:.15g}" for year, amount in zip(own.years, own.amounts, strict=True))
        for side, own in turned.items()
    }
    return [Choice(label, None, {**spelt, "frequency": None})]


def run(request: Request) -> Reply:
    request = with_spoken_date(request, "liabilities")
    found = find_curve(request, kind=request.options.get("type"))
    quoted = found.quoted.discounting
    curve, shocks = quoted.curve, shocked(quoted, request.options.get("regime"))
    sides = _find_sides(request, flow_read_options(request, found))
    capital = RateCapital(*(_balance(sides, own) for own in (curve, shocks.up, shocks.down)))
    binds = "neither shock loses" if capital.binding == "none" else f"the {capital.binding} shock binds"
    notes = [note for flows in sides.values() for note in flows.notes]
    if capital.base.liabilities < 0:
        notes.append(warning("the liabilities are worth less than nothing. What is paid out should be positive."))
        request.offered.extend(_with_signs_turned(request, sides))
    if "assets" in sides and quoted.spec.va:
        notes.append("The assets are discounted with the volatility adjustment too.")
    if any(quoted.is_extrapolated(floats(flows.years)).any() for flows in sides.values()):
        notes.append(words.SOME_EXTRAPOLATED)
    values: Record = {"scr": capital.scr, "binding": capital.binding, "regime": shocks.regime, **capital.base._asdict()}
    counts = " and ".join(
        f"{plural(len(flows.years), 'flow')} of {side} to {when(flows, flows.years[-1], quoted.origin)}"
        for side, flows in sides.items()
    )
    rows, is_small = Later(lambda: _rows(sides, curve, shocks)), fits_a_workbook(*sides.values())
    return Reply(
        title=f"Interest-rate SCR, {shocks.regime}",
        headline=f"SCR {money(capital.scr)}; {binds}",
        reading=f"Read as {counts}{'' if 'assets' in sides else ', with no assets'}. {words.curve_line(found)}",
        tables=(_table(capital, "assets" in sides),),
        notes=tuple(
            dict.fromkeys(
                (*notes, *curve_notes(request, found, sides.values()), *shock_notes(quoted, shocks, request.today))
            )
        ),
        values=values | {f"loss_{way}": loss for way, loss in capital.losses.items()},
        rows=rows,
        working=Later(lambda: _working(sides, quoted, shocks, capital)),
        export=rows,
        book=Later(lambda: _book(sides, quoted, shocks, capital)) if is_small else (),
        chart=_chart(sides, curve, shocks, f"SCR {short_money(capital.scr)}; {binds}"),
    )


COMMANDS = (
    Command(
        "solvency scr",
        "The capital for interest-rate risk: assets against liabilities, under both shocks",
        (
            Option(
                "liabilities",
                "What is paid out: 100 100 1100, pairs, or a column of the file",
                required=True,
                usual_column="liab",
            ),
            Option("assets", "What is received: 5y=700 20y=900, or a column of the file", usual_column="asset"),
            CURVE,
            choice("regime", "Which shocks (default: those of the curve's method or date, or else eu)", REGIMES),
            FREQUENCY,
            CURVE_TYPE,
            *FILE_OPTIONS,
            PRIVATE,
            CHART,
            DATE,
        ),
        ("/solvency scr 100 100 100 1100 assets:2y=1300 curve:2.0 2.2 2.4 2.6",),
        run,
    ),
)
