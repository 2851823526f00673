"""The reply that shows a curve."""

from collections.abc import Sequence

import numpy as np

from bot.commands.curve.chart import curve_chart
from bot.commands.curve.working import curve_working
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import exact_pct, factor, in_bp, in_pct, pct, records
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.tables import cut_note, key_rows, table_of
from engine import QuoteType
from engine.markets.calendars import LAST_YEAR
from engine.markets.timeline import MarketTimeline
from engine.quotes.quoted import QuotedCurve


def curve_rows(curve: QuotedCurve) -> tuple[Record, ...]:
    rows = curve.rows
    quotes = rows.quotes.tolist()
    spots = quotes if curve.type is QuoteType.SPOT else rows.spots.tolist()
    return records(
        tenor=[tenor.spell() for tenor in rows.tenors],
        years=rows.years.tolist(),
        quote=quotes if curve.type is QuoteType.DF else list(map(in_pct, quotes)),
        spot_pct=list(map(in_pct, spots)),
        discount_factor=rows.factors.tolist(),
        forward_pct=list(map(in_pct, rows.forwards.tolist())),
        **({"date": list(map(str, rows.dates))} if rows.dates else {}),
    )


def curve_export(curve: QuotedCurve, rows: Sequence[Record]) -> tuple[Record, ...]:
    """Each row repeats the conventions, so that /import reads the file back as the same curve."""
    spec = curve.spec
    conventions: Record = {"type": str(curve.type), "comp": str(curve.comp), "interp": str(spec.interp)}
    extras: Record = {"market": spec.market, "curve_date": str(spec.date or ""), "va_bp": in_bp(spec.va)}
    extras["nature"] = spec.nature
    conventions |= {name: value for name, value in extras.items() if value}
    return tuple({"maturity_date" if k == "date" else k: v for k, v in row.items()} | conventions for row in rows)


def tenor_labels(curve: QuotedCurve, shown: list[int]) -> list[str]:
    rows, beyond = curve.rows, curve.is_extrapolated(curve.rows.years)
    return [words.starred(rows.tenors[i], beyond[i]) for i in shown]


def _tables(curve: QuotedCurve, shown: list[int]) -> tuple[Table, ...]:
    rows = curve.rows
    tenors, factors = {"Tenor": tenor_labels(curve, shown)}, {"Discount": [factor(rows.factors[i]) for i in shown]}
    spots, forwards = {"Spot": [pct(rows.spots[i]) for i in shown]}, {"Forward": [pct(rows.forwards[i]) for i in shown]}
    if curve.type is not QuoteType.PAR:
        return (table_of(tenors | spots | factors | forwards),)
    dates = {"Maturity": [str(rows.dates[i]) for i in shown]} if rows.dates else {}
    par = {"Par": [pct(rows.quotes[i]) for i in shown]}
    return table_of(tenors | par | spots | forwards), table_of(tenors | dates | factors)


def _convention_notes(curve: QuotedCurve) -> tuple[str, ...]:
    notes, market, published = [], curve.market, curve.spec.published
    if market and isinstance(curve.timeline, MarketTimeline):
        schedule = "; single payments to six months"
        if market.calendar:
            schedule = (
                f", from {curve.timeline.spot_date} (T+{market.start_lag}), payment lag {market.payment_lag}, "
                f"{market.calendar.name} calendar, modified following"
            )
        coupons = f"{market.coupons.capitalize()} {market.daycount.full_name} coupons{schedule}"
        notes.append(f"{coupons}. Spot and forward rates are {market.spot_comp}, ACT/365F.")
        if market.calendar and curve.date_at(curve.end).year > LAST_YEAR:
            notes.append(f"No holidays are known after {LAST_YEAR}: later dates avoid weekends only.")
    if curve.type is QuoteType.DF:
        notes.append(f"Spot and forward rates are {curve.comp}.")
    if published and published.llp and published.ufr is not None:
        alpha = f", alpha {published.alpha:g}" if published.alpha else ""
        notes.append(
            f"The publisher extrapolated past {published.llp:g}Y, to a UFR of {exact_pct(published.ufr)}{alpha}."
        )
    return (*notes, *(words.EXTRAPOLATED,) * (curve.extrapolated_after < curve.end))


def curve_reply(found: FoundCurve) -> Reply:
    curve, spec = found.quoted, found.quoted.spec
    average, shown = float(np.mean(curve.rows.factors)), key_rows(curve.rows.years)
    rows = Later(lambda: curve_rows(curve))
    title = f"Discount curve, {words.span(curve)}"
    reading = f"Read as {words.conventions(curve)}." if found.source == "inline" else words.curve_line(found)
    values: Record = {"average_discount_factor": average, "type": str(curve.type), "comp": str(curve.comp)}
    values |= {"interp": str(spec.interp), "spot_comp": str(curve.spot_comp)}
    values |= ({"market": spec.market} if spec.market else {}) | ({"date": str(spec.date)} if spec.date else {})
    return Reply(
        title=title,
        headline=f"Average discount factor {factor(average, 4)}",
        reading=f"{reading} From a file: {spec.source}." if spec.source else reading,
        tables=_tables(curve, shown),
        notes=(*found.notes, *cut_note(shown, len(curve.rows.tenors)), *_convention_notes(curve)),
        values=values,
        rows=rows,
        working=Later(lambda: curve_working(curve)),
        export=Later(lambda: curve_export(curve, rows)),
        chart=curve_chart(curve, f"{found.shared.label}, {words.span(curve)}" if found.shared.label else title),
        curve=found.shared,
    )
