"""Words that say how a point is quoted: `par`, `df`, `semiannual`, `act/360`."""

from dataclasses import replace
from typing import Any

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.errors import InputError, quoted
from engine.quotes.queries import Measure, Query
from engine.reading.text.tokens import Token

TERM = ("frequency", "comp", "daycount", "measure")


def term_fields(token: Token) -> dict[str, Any]:
    """Return the fields of a Query that a word sets."""
    meanings = token.meanings
    fields: dict[str, Any] = {}
    if measure := meanings.get("measure"):
        fields["measure"] = Measure(measure)
    if comp := meanings.get("frequency") or meanings.get("comp"):
        fields["comp"] = Compounding(comp)
    if daycount := meanings.get("daycount"):
        fields["daycount"] = DayCount(daycount)
    return fields


def _has_clashing_terms(query: Query) -> bool:
    """Tell whether a point's measure, compounding and day count cannot go together."""
    if query.is_future and query.measure is not Measure.PAR:
        return True
    has_convention = bool(query.comp or query.daycount)
    if query.measure is Measure.DF:
        return has_convention or len(query.spans) > 1
    if query.measure is Measure.FRA:
        return has_convention
    if query.measure is Measure.SPOT:
        return bool(query.daycount)
    has_coupons = query.comp is None or query.comp.per_year is not None
    needs_coupons = query.measure is Measure.PAR or bool(query.daycount)
    return needs_coupons and not has_coupons


def with_term(query: Query, token: Token) -> Query:
    """Return the point with what a word says of it, and refuse a word that contradicts the others."""
    fields = term_fields(token)
    new = {name: value for name, value in fields.items() if getattr(query, name) is None}
    changed = replace(query, label=" ".join((query.label, *new.values())), **new)
    if any(getattr(changed, name) != value for name, value in fields.items()) or _has_clashing_terms(changed):
        raise InputError(f"{quoted(token.text)} does not go with {quoted(query.label)}.")
    return changed
