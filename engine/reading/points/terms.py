"""Words that say which rate of a point is meant: `7y par`, `3y df`, `7y semi`, `5y quarterly act/365`."""

import re
from dataclasses import replace
from typing import Any

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.errors import InputError, quoted
from engine.quotes.queries import Measure, Query
from engine.reading.vocabulary.desk import DAY_COUNT_WORDS, FIXED_LEGS, FREQUENCY_WORDS, MEASURE_WORDS

_FIELDS: dict[str, dict[str, Any]] = {
    **{word + end: {"measure": Measure(name)} for word, name in MEASURE_WORDS.items() for end in ("", "s")},
    **{word: {"comp": Compounding(name)} for name, words in FREQUENCY_WORDS.items() for word in words.split(", ")},
    **{
        word + end: {"daycount": DayCount(name)}
        for name, words in DAY_COUNT_WORDS.items()
        for word in words.split(", ")
        for end in ("", " basis")
    },
    **{word: {"comp": Compounding(comp), "daycount": DayCount(basis)} for word, (comp, basis) in FIXED_LEGS.items()},
}
TERM = (
    rf"(?:{'|'.join(map(re.escape, sorted(_FIELDS, key=len, reverse=True)))})(?![^\W_]|\.[0-9])(?![ -]start| to [0-9])"
)


def term_fields(word: str) -> dict[str, Any]:
    """The fields of a Query that a match of TERM sets."""
    return _FIELDS[word.lower()]


def with_term(query: Query, word: str) -> Query:
    fields = term_fields(word)
    new = {name: value for name, value in fields.items() if getattr(query, name) is None}
    changed = replace(query, label=" ".join((query.label, *new.values())), **new)
    has_coupons = changed.comp is None or changed.comp.per_year is not None
    clashes = (
        any(getattr(changed, name) != value for name, value in fields.items()),
        changed.measure is Measure.DF and (len(query.spans) > 1 or changed.comp or changed.daycount),
        changed.measure is Measure.FRA and (changed.comp or changed.daycount),
        changed.measure is Measure.SPOT and changed.daycount,
        not has_coupons and (changed.measure is Measure.PAR or changed.daycount),
    )
    if any(clashes):
        raise InputError(f"{quoted(word)} does not go with {quoted(query.label)}.")
    return changed
