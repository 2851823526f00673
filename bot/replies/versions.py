"""A new version of a saved curve, with its change by tenor."""

from collections.abc import Mapping
from dataclasses import replace

from bot.replies.answer import Brief, Reply, Table
from bot.replies.figures import bp
from engine import QuoteType
from engine.errors import quoted
from engine.quotes import QuotedCurve


def _rates(curve: QuotedCurve) -> dict[str, float]:
    """Return a curve's quoted rates by tenor. Discount factors give their spot rates."""
    rows = curve.rows
    rates = rows.spots if curve.type is QuoteType.DF else rows.quotes
    return dict(zip(map(str, rows.tenors), rates.tolist(), strict=True))


def changes_by_tenor(earlier: QuotedCurve, later: QuotedCurve) -> dict[str, float]:
    """Return the change at each tenor that both curves quote, or nothing if their quotes are of different kinds."""
    if (earlier.type, earlier.comp, earlier.spec.market) != (later.type, later.comp, later.spec.market):
        return {}
    before = _rates(earlier)
    return {tenor: rate - before[tenor] for tenor, rate in _rates(later).items() if tenor in before}


def with_version_changes(reply: Reply, changes: Mapping[str, float], earlier_label: str) -> Reply:
    """Return a curve's reply with the changes. A chat's table has them beside the rates, in place of a column."""
    table = next(table for table in reply.tables if "Was" not in table.headings)
    tenors = [row[0].removesuffix("*") for row in table.rows]
    cells = [bp(changes[tenor]) if tenor in changes else "" for tenor in tenors]
    if not any(cells):
        return reply
    kept = [place for place, heading in enumerate(table.headings) if heading == "Discount"]
    lines = zip((table.headings, *table.rows), ("bp", *cells), strict=True)
    headings, *rows = ((*line[:2], cell, *(line[place] for place in kept)) for line, cell in lines)
    brief = reply.brief or Brief(reply.reading, shows_chart=True)
    small_print = f"{brief.small_print} bp is the rate's change from {quoted(earlier_label, 90)}."
    alone = Table(
        (headings[0], f"bp from @{earlier_label.rpartition('@')[2]}"), tuple((row[0], row[2]) for row in rows)
    )
    return reply.changed(
        tables=(*reply.tables, alone),
        brief=replace(brief, small_print=small_print, tables=(Table(headings, tuple(rows)),)),
    )
