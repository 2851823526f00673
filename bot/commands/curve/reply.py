"""The reply that shows a curve."""

from collections.abc import Sequence

import numpy as np

from bot.commands.curve.chart import curve_chart
from bot.commands.curve.working import curve_working, primer
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.conventions import conventions_of
from bot.replies.figures import bp, exact_pct, factor, in_pct, pct, records
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.sheets.curve import CurveSheets
from bot.replies.tables import cut_note, key_rows, table_of
from engine import QuoteType, Tenor
from engine.curves import as_price, is_future
from engine.markets import LAST_YEAR, has_periods
from engine.notes import warning
from engine.quotes import Query, QueryBatch, QuotedCurve, suspects


def _as_quoted(tenor: Tenor, rate: float) -> float:
    return as_price(rate) if is_future(tenor) else in_pct(rate)


def _spelt(curve: QuotedCurve, tenor: Tenor, quote: float) -> str:
    return factor(quote) if curve.type is QuoteType.DF else f"{as_price(quote):.3f}" if is_future(tenor) else pct(quote)


def curve_rows(curve: QuotedCurve) -> tuple[Record, ...]:
    rows = curve.rows
    quotes = rows.quotes.tolist()
    spots = quotes if curve.type is QuoteType.SPOT else rows.spots.tolist()
    return records(
        tenor=[tenor.spell() for tenor in rows.tenors],
        years=rows.years.tolist(),
        quote=quotes if curve.type is QuoteType.DF else list(map(_as_quoted, rows.tenors, quotes)),
        spot_pct=list(map(in_pct, spots)),
        discount_factor=rows.factors.tolist(),
        forward_pct=list(map(in_pct, rows.forwards.tolist())),
        **({"date": list(map(str, rows.dates))} if rows.dates else {}),
    )


def curve_export(curve: QuotedCurve, rows: Sequence[Record]) -> tuple[Record, ...]:
    """Each row repeats the conventions, so that /import reads the file back as the same curve."""
    conventions = conventions_of(curve)
    return tuple({"maturity_date" if k == "date" else k: v for k, v in row.items()} | conventions for row in rows)


def tenor_labels(curve: QuotedCurve, shown: list[int]) -> list[str]:
    rows, beyond = curve.rows, curve.is_extrapolated(curve.rows.years)
    return [words.starred(rows.tenors[i], beyond[i]) for i in shown]


def _table(curve: QuotedCurve, shown: list[int]) -> Table:
    rows = curve.rows
    spots, forwards = ([pct(rates[i]) for i in shown] for rates in (rows.spots, rows.forwards))
    tenors, factors = tenor_labels(curve, shown), [factor(rows.factors[i]) for i in shown]
    if curve.type is QuoteType.PAR:
        par = [_spelt(curve, rows.tenors[i], rows.quotes[i]) for i in shown]
        if has_periods(rows.tenors):
            return table_of({"Point": tenors, "Quote": par, "Discount": factors})
        return table_of({"Tenor": tenors, "Par": par, "Spot": spots, "Discount": factors})
    return table_of({"Tenor": tenors, "Spot": spots, "Discount": factors, "Forward": forwards})


def _level_and_slope(curve: QuotedCurve) -> str:
    """At two and ten years, or else at the ends."""
    ends = curve.rows.tenors[0], curve.rows.tenors[-1]
    is_covered = ends[0].years <= 2 and ends[1].years >= 10
    tenors = list(dict.fromkeys((Tenor(24.0), Tenor(120.0)) if is_covered else ends))
    repriced = QueryBatch(curve, list(map(Query.of, tenors))).rates()
    rates = [round(rate, 12) for rate in repriced.tolist()]  # a repriced quote must round as the quote does
    levels = [f"{tenor} {pct(rate).rstrip('%')}" for tenor, rate in zip(tenors, rates, strict=True)]
    if len(tenors) == 1:
        return levels[0]
    in_years = all(tenor.years % 1 == 0 for tenor in tenors)
    slope = "".join(f"{tenor.years:g}s" for tenor in tenors) if in_years else "slope"
    return " · ".join([*levels, f"{slope} {bp(rates[1] - rates[0])}"])


def _convention_notes(curve: QuotedCurve) -> tuple[str, ...]:
    notes, market, published = [], curve.market, curve.spec.published
    if market:
        notes.append(f"Spot rates are {curve.spot_comp}, ACT/365F.")
        if market.discounted_on and not curve.discounted_on:
            notes.append(warning("this curve discounts itself. For €STR discounting, give /curve a `discount`."))
        elif market.discounted_on:
            notes.append("The factors give Euribor's forwards. Payments are discounted on the €STR curve.")
        if market.calendar and curve.date_at(curve.end).year > LAST_YEAR:
            notes.append(f"No holidays are known after {LAST_YEAR}: later dates avoid weekends only.")
    if curve.type is QuoteType.DF and not market:
        notes.append(f"Spot and forward rates are {curve.comp}.")
    if published and published.llp and published.ufr is not None and not curve.solvency:
        alpha = f", alpha {published.alpha:g}" if published.alpha else ""
        notes.append(f"Past {published.llp:g}Y the rates lead to a UFR of {exact_pct(published.ufr)}{alpha}.")
    notes += (*words.rounding_note(curve), *words.futures_note(curve.spec.tenors))
    if curve.extrapolated_after < curve.end:
        notes.append(words.EXTRAPOLATED)
    return tuple(notes)


def _suspect_notes(curve: QuotedCurve, tenors: list[Tenor]) -> list[str]:
    quotes = dict(zip(curve.rows.tenors, curve.rows.quotes.tolist(), strict=True))
    listed = " and ".join(f"{tenor} {_spelt(curve, tenor, quotes[tenor])}" for tenor in tenors)
    return (
        [warning(f"{listed} {'stand' if tenors[1:] else 'stands'} far from the quotes on either side. Is it a typo?")]
        if tenors
        else []
    )


def _with_moves(reply: Reply, found: FoundCurve) -> Reply:
    curve, is_factor = found.quoted, found.quoted.type is QuoteType.DF
    cells = [
        (
            str(tenor),
            *(_spelt(curve, tenor, quote).rstrip("%") for quote in (before, after)),
            "" if is_factor else bp(after - before),
        )
        for tenor, before, after, _ in found.moved
    ]
    told = [f"{name} {before} → {after}{move and f' ({move} bp)'}" for name, before, after, move in cells]
    added = [str(point.tenor) for point in found.moved if point.is_added]
    return reply.changed(
        title=f"{str(found.shared.label or 'Curve').split()[0].replace('curve', 'Curve')}, re-marked",
        headline="; ".join(told) if len(told) < 3 else f"{len(told)} points re-marked",
        tables=(*([Table(("Point", "Was", "Now", "bp"), tuple(cells))] if len(told) > 2 else []), *reply.tables),
    ).noting(*([f"Added: {', '.join(added)}. What it was before is the curve's own value there."] if added else []))


def curve_reply(found: FoundCurve) -> Reply:
    curve, spec = found.quoted, found.quoted.spec
    average, shown = float(np.mean(curve.rows.factors)), key_rows(curve.rows.years)
    rows = Later(lambda: curve_rows(curve))
    is_market_like = curve.type is QuoteType.PAR or spec.date is not None
    doubted = [] if found.source == "official" and not found.moved else suspects(curve)
    name = (words.short_name(found) if found.shared.label else None) or (
        curve.market.title if curve.market else "Discount curve"
    )
    title = name if found.source == "official" else f"{name}, {spec.date or words.span(curve)}"
    reading = f"Read as {words.conventions(curve)}." if found.source == "inline" else words.curve_line(found)
    values: Record = {"average_discount_factor": average, "type": str(curve.type), "comp": str(curve.comp)}
    values |= {"interp": "svensson" if spec.svensson else str(spec.interp), "spot_comp": str(curve.spot_comp)}
    values |= ({"market": spec.market} if spec.market else {}) | ({"date": str(spec.date)} if spec.date else {})
    values["suspect"] = [tenor.spell() for tenor in doubted]
    reply = Reply(
        title=title,
        headline=_level_and_slope(curve) if is_market_like else f"Average discount factor {factor(average, 4)}",
        reading=f"{reading} From a file: {spec.source}." if spec.source else reading,
        tables=(_table(curve, shown),),
        notes=(
            *found.notes,
            *_suspect_notes(curve, doubted),
            *cut_note(shown, len(curve.rows.tenors)),
            *_convention_notes(curve),
        ),
        values=values,
        rows=rows,
        working=Later(lambda: (*primer(curve), *curve_working(curve))),
        export=Later(lambda: curve_export(curve, rows)),
        book=Later(lambda: CurveSheets(curve).sheets()),
        chart=curve_chart(curve, f"{name}, {words.span(curve)}"),
        curve=found.shared,
    )
    return _with_moves(reply, found) if found.moved else reply
