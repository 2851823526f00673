"""Which of a table's series are its cash flows, and which add up."""

import re
from dataclasses import replace
from itertools import pairwise

from engine.errors import InputError, quoted_list
from engine.reading.doubt import Wishes
from engine.reading.lexicon.wording import wording
from engine.reading.tables.series import Series

ALL = "all"


def counts_periods(texts: list[str]) -> bool:
    return (
        len(texts) > 2
        and all(map(str.isdecimal, texts))
        and int(texts[0]) < 2
        and all(int(b) - int(a) < 2 for a, b in pairwise(texts))
    )


def _totals(found: list[Series]) -> list[Series]:
    return [series for series in found if "total" in wording(series.heading).roles]


def _sum_of(parts: list[Series]) -> Series:
    heading = " + ".join(series.name for series in parts)
    return replace(parts[0], name=ALL, heading=heading, sides=[series.texts for series in parts])


def likely_amounts(found: list[Series], stems: list[str], is_all_wanted: bool) -> list[Series]:
    """A total, or a column that is called nothing but cash flow, stands for the others. Else their sum may."""
    if len(totals := _totals(found)) == 1:
        return totals
    are_parts = len(found) > 1 and not totals and all(series.keys == found[0].keys for series in found)
    if is_all_wanted and are_parts:
        return [_sum_of(found)]
    for role in ("total", "amount"):
        plain = [
            s
            for s, stem in zip(found, stems, strict=True)
            if role in wording(s.heading).roles and not re.search(r"[^\W\d]{4}", stem)
        ]
        if plain:
            return plain
    return [_sum_of(found), *found] if are_parts and all(series.heading for series in found) else found


def wants_all(wishes: Wishes) -> bool:
    return wishes.amounts and (wishes.column or "").lower() == ALL


def require_one_direction(series: Series) -> None:
    """Amounts carry their own signs, and a word beside them must not be needed for that."""
    words = {
        phrase.text.lower()
        for label in series.labels
        for phrase in wording(label).phrases
        if phrase.means("role", "bid", "ask", "sign")
    }
    if len(words - {"in"}) > 1 or words == {"in", "out"}:
        raise InputError(f"The rows say {quoted_list(sorted(words))}. Give what is paid out a minus sign instead.")
