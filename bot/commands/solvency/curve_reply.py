"""The reply that shows a Solvency II curve with its shocks."""

from collections.abc import Iterator
from datetime import date

from bot.commands.curve.reply import curve_export, curve_rows, tenor_labels
from bot.commands.curve.working import curve_working
from bot.commands.solvency.notes import method_notes
from bot.replies import words
from bot.replies.answer import Record, Reply
from bot.replies.book import Sheet
from bot.replies.chart import Axis, Chart, Panel
from bot.replies.figures import exact_pct, factor, fixed, in_pct, pct
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import dots, rate_line, series, time_grid
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.shocks import shock_columns
from bot.replies.tables import cut_note, key_rows, table_of
from engine import SolvencyTerms
from engine.arrays import floats
from engine.quotes import QuotedCurve, shocked
from engine.valuation import HORIZON_YEARS, SmithWilsonCurve, SmoothedCurve, SolvencyCurves


def _method_steps(curves: SolvencyCurves, terms: SolvencyTerms) -> list[str]:
    curve, alpha, llp = curves.curve, f"{curves.alpha:g}", f"{curves.llp:g}"
    decades = curves.years[9::10]
    steps = [f"Each input rate less the credit risk adjustment of {terms.cra * 1e4:g} bp"] if terms.cra else []
    if isinstance(curve, SmithWilsonCurve):
        omega = fixed(curve.omega, 8)
        if terms.va:
            steps.append(f"Spot rates to {llp}Y plus the VA of {terms.va * 1e4:g} bp, fitted again")
        steps.append(f"ω = ln(1 + {term(exact_pct(terms.ufr))}) = {omega}")
        gap = fixed(curve.forward_gap(curves.convergence or 0) * 1e4, 4)
        rule = "as given" if terms.alpha else "the smallest from 0.05 that leaves a gap within 1 bp"
        steps.append(f"α = {alpha}, {rule}: forward at {curves.convergence:g}Y − ω = {gap} bp")
        for year, correction in zip(decades, curve.correction(decades), strict=True):
            steps.append(
                f"P({year:g}Y) = exp(−ω t) × (1 + H Q b) = exp(−{omega} × {year:g}) × {fixed(correction, 8)} = "
                f"{factor(float(curve.discount(year)))}"
            )
    elif isinstance(curve, SmoothedCurve):
        pairs = zip(curves.weights, curve.liquid_forwards, strict=True)
        blend = " + ".join(f"{share * 100:g}% × {term(pct(forward, 6))}" for (_, share), forward in pairs)
        omega, llfr = term(pct(curve.omega, 6)), term(pct(curve.llfr, 6))
        if terms.va:
            steps.append(f"Forwards to {llp}Y plus ln(1 + {terms.va * 1e4:g} bp), the VA")
        steps += [f"ω = ln(1 + {term(exact_pct(terms.ufr))}) = {omega}", f"LLFR = {blend} = {llfr}"]
        for year in decades[decades > curves.llp]:
            reach, forward = f"{alpha} × {year - curves.llp:g}", float(curve.forward(curves.llp, year, "continuous"))
            formula = f"{omega} + ({llfr} − {omega}) × (1 − exp(−{reach})) / ({reach})"
            steps.append(f"f({llp}Y, {year:g}Y) = {formula} = {pct(forward, 6)}")
    return steps


def _chart(quoted: QuotedCurve, curves: SolvencyCurves, terms: SolvencyTerms, subtitle: str) -> Chart:
    axis = Axis(power=0.5)
    grid = time_grid(HORIZON_YEARS, axis, [1.0, curves.llp])
    grid = grid[grid >= 1]
    liquid = floats([tenor.years for tenor in quoted.spec.tenors if 1 <= tenor.years <= curves.llp])
    spots = curves.curve.spot(grid)
    lines = (
        series("dashed", "orange", [0, HORIZON_YEARS], [terms.ufr * 100] * 2, "UFR", pct(terms.ufr, 2)),
        rate_line("thin", "pink", grid, curves.up.spot(grid), "Up"),
        rate_line("thin", "green", grid, curves.down.spot(grid), "Down"),
        rate_line("line", "blue", grid, spots, "Spot"),
        *dots("blue", liquid, curves.curve.spot(liquid) * 100),
    )
    return Chart(
        "Solvency II risk-free curve",
        subtitle,
        f"Spot rates to {HORIZON_YEARS} years, liquid to {curves.llp:g} and extrapolated to {pct(spots[-1])}, "
        f"with the UFR of {exact_pct(terms.ufr)} and the up and down shocks.",
        (Panel(lines, "%"),),
        axis,
        extrapolated_from=quoted.extrapolated_after,
    )


def _book(quoted: QuotedCurve) -> list[Sheet]:
    return CurveSheets(quoted).sheets(shock_columns(quoted.curve, shocked(quoted), quoted.rows.years, "Quote"))


def solvency_reply(found: FoundCurve, curves: SolvencyCurves, terms: SolvencyTerms, inputs: str, today: date) -> Reply:
    quoted, rows = found.quoted, found.quoted.rows
    up, down, shown = curves.up.spot(rows.years), curves.down.spot(rows.years), key_rows(rows.years)
    method, values = words.METHODS[terms.method], Record(alpha=curves.alpha, method=str(terms.method), llp=curves.llp)
    values |= {"ufr_pct": in_pct(terms.ufr), "convergence": curves.convergence}
    if curves.llfr is None:
        headline = f"Alpha {curves.alpha:.6f}"
        setting = (
            f"LLP {curves.llp:g}Y, convergence at {curves.convergence:g}Y, alpha {'given' if terms.alpha else 'solved'}"
        )
    else:
        headline, values["llfr_pct"] = f"Last liquid forward rate {pct(curves.llfr, 4)}", in_pct(curves.llfr)
        weights = ", ".join(f"{share * 100:g}% at {years:g}Y" for years, share in curves.weights)
        setting = f"smoothing from {curves.llp:g}Y, alpha {curves.alpha:g}, weights {weights}"
    tenors = {"Years": tenor_labels(quoted, shown)}
    spot, ups, downs, forwards = ([pct(rates[i]) for i in shown] for rates in (rows.spots, up, down, rows.forwards))

    def shocked_rows() -> Iterator[Record]:
        for row, rise, fall in zip(curve_rows(quoted), up.tolist(), down.tolist(), strict=True):
            yield row | {"up_pct": in_pct(rise), "down_pct": in_pct(fall)}

    records = Later(shocked_rows)
    return Reply(
        title=f"Solvency II curve, {method}",
        headline=headline,
        reading=f"{inputs} UFR {exact_pct(terms.ufr)}, {setting}, "
        f"CRA {terms.cra * 1e4:g} bp, VA {terms.va * 1e4:g} bp. Results are annually compounded.",
        tables=(
            table_of(tenors | {"Spot": spot, "Up": ups, "Down": downs}),
            table_of(tenors | {"Discount": [factor(rows.factors[i]) for i in shown], "Forward": forwards}),
        ),
        notes=(
            *found.notes,
            *cut_note(shown, len(rows.years)),
            words.EXTRAPOLATED,
            *words.rounding_note(quoted),
            *method_notes(terms, today),
        ),
        values=values,
        rows=records,
        working=Later(lambda: (*_method_steps(curves, terms), *curve_working(quoted)[:-1])),
        export=Later(lambda: curve_export(quoted, records)),
        book=Later(lambda: _book(quoted)),
        chart=_chart(
            quoted, curves, terms, f"{words.sentence_case(method)} · alpha {curves.alpha:g} · annual spot rates"
        ),
        curve=found.shared,
    )
