"""Which of a table's series are its cash flows, and which add up."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np

from engine.arrays import Floats, floats
from engine.errors import quoted_list
from engine.notes import warning
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.lexicon.headings import HOLDINGS, OUTGO, STOCKS
from engine.reading.lexicon.worded import wording
from engine.reading.tables.records import said_by
from engine.reading.tables.series import Series
from engine.reading.values.cells import size_of

ALL = "all"
_COMPARED_ROWS, _MOST_COMPARED, _MOST_SIGNED = 24, 40, 6


def counts_periods(texts: list[str]) -> bool:
    return (
        len(texts) > 2
        and all(map(str.isdecimal, texts))
        and int(texts[0]) < 2
        and all(int(b) - int(a) < 2 for a, b in pairwise(texts))
    )


def _sum_of(parts: list[Series], signs: Sequence[int] = ()) -> Series:
    terms = list(zip(signs or [1] * len(parts), (series.name for series in parts), strict=True))
    heading = " ".join(f"{'+' if sign > 0 else '-'} {name}" for sign, name in terms).removeprefix("+ ")
    return replace(parts[0], name=ALL, heading=heading, sides=[series.texts for series in parts], terms=terms)


def _says_total(series: Series) -> bool:
    return "total" in wording(series.heading).roles


def _figures(series: Series) -> Floats:
    return floats([size_of(text, True) or 0.0 for text in series.texts[:_COMPARED_ROWS]])


def _are_equal(first: Floats, second: Floats, parts: int) -> bool:
    """To the rounding of the parts, where that is small beside them."""
    slack = parts * (0.0051 if (first % 1).any() else 0.5 if np.abs(first).max() > 200 * parts else 1e-9)
    return bool(first.any() and np.abs(first - second).max() <= slack)


def _is_balance(own: Floats, others: Sequence[Floats]) -> bool:
    """It falls or rises by another column, before or after that row's payment."""
    steps = np.abs(np.diff(own))
    return (
        len(own) > 3
        and np.ptp(steps) > 0
        and any(_are_equal(steps, np.abs(cut), 2) for other in others for cut in (other[1:], other[:-1]))
    )


def _neighbours(at: int, count: int) -> Iterator[Sequence[int]]:
    """The sets of columns that one could be the total of."""
    others = [other for other in range(count) if other != at]
    if count <= 2 * _MOST_SIGNED:
        yield from (some for size in range(2, count) for some in combinations(others, size))
    else:
        yield from (
            others[first:last] for first in range(count) for last in range(first + 2, count) if at in (first, last)
        )


def _are_in_proportion(columns: Sequence[Floats]) -> bool:
    sizes = np.linalg.svd(floats(columns), compute_uv=False)
    return bool(sizes[1:].sum() < 1e-3 * sizes[0])


def _is_total(at: int, columns: Sequence[Floats], says_total: bool) -> bool:
    """Of products that all run off alike, one may be the sum of a few others by chance."""
    own = columns[at]
    for parts in ([columns[part] for part in some] for some in _neighbours(at, len(columns))):
        if not _are_equal(own, np.sum(parts, axis=0), len(parts)):
            continue
        may_be_chance = len(parts) < len(columns) - 1 and _are_in_proportion([own, *parts])
        if says_total or (len(own) > 1 and sum(part.any() for part in parts) > 1 and not may_be_chance):
            return True
    return False


def _net_of(parts: Sequence[Floats], total: Floats) -> Sequence[int]:
    """The signs with which the parts make the total, if any do."""
    ways = product((1, -1), repeat=len(parts)) if 1 < len(parts) <= _MOST_SIGNED else ()
    return next((signs for signs in ways if _are_equal(total, floats(signs) @ floats(parts), len(parts))), ())


def _in_parts(whole: Series, found: list[Series]) -> Series:
    """A total as the columns that it is made of."""
    others = [series for series in found if series is not whole and series.keys == whole.keys]
    if whole.terms or len(others) < 2:
        return whole
    parts = _parts(others)
    columns, total = list(map(_figures, parts)), _figures(whole)
    signs = [1] * len(parts) if _are_equal(total, np.sum(columns, axis=0), len(parts)) else _net_of(columns, total)
    return _sum_of(parts, signs) if signs and len(parts) > 1 else whole


def _parts(found: list[Series]) -> list[Series]:
    """Without balances, and without totals of the others. A net figure of them all stands alone."""
    if len(found) > _MOST_COMPARED:
        return found
    columns = list(map(_figures, found))
    kept = [at for at, own in enumerate(columns) if not _is_balance(own, columns[:at] + columns[at + 1 :])]
    # Of `a = b + c` with a negative c, b is a total too. Headings say which is meant, or else the order does.
    for at in sorted(kept, key=lambda at: (not _says_total(found[at]), -np.abs(columns[at]).sum())):
        rest = [columns[other] for other in kept if other != at]
        if _says_total(found[at]) and _net_of(rest, columns[at]):
            return [found[at]]
        if _is_total(kept.index(at), [columns[other] for other in kept], _says_total(found[at])):
            kept.remove(at)
    return [found[at] for at in kept]


def _has_word(series: Series, words: frozenset[str]) -> bool:
    return any(phrase.text.lower() in words for phrase in wording(series.heading).phrases)


def _of_one_kind(parts: list[Series]) -> list[Series]:
    """Without the reserves and the assets, by their headings, unless there is nothing else."""
    holdings = HOLDINGS if any(_has_word(series, OUTGO) for series in parts) else frozenset()

    def is_other(series: Series) -> bool:
        is_held = _has_word(series, holdings) and not _has_word(series, OUTGO)
        return is_held or _has_word(series, STOCKS) or "balance:assets" in said_by(series.heading)

    return [series for series in parts if not is_other(series)] or parts


def _all_of(found: list[Series]) -> Series:
    parts = _parts(found)
    alike = _of_one_kind(parts)
    if len(parts) > 1 and ((has_total := any(map(_says_total, parts))) or len(alike) < len(parts)):
        sums = [] if has_total or len(alike) < 2 else [_sum_of(alike).heading]
        ways = [Alternative(name, {"column": name}) for name in (*sums, *(series.name for series in found))]
        question = (
            f"It is unclear which of {quoted_list(series.name for series in found)} add up. Name those, as in `A + B`."
        )
        raise Ambiguity(question, ways, insists=True)
    whole = _sum_of(parts) if len(parts) > 1 else parts[0]
    unnamed = [series for series in found if not (_says_total(series) or any(series is part for part in parts))]
    if unnamed and not any(map(_says_total, parts)) and _are_in_proportion(list(map(_figures, found))):
        names = quoted_list(series.name for series in unnamed)
        return replace(
            whole, warnings=[*whole.warnings, warning(f"{names} is the sum of the rest, so it was left out.")]
        )
    return whole


def likely_amounts(found: list[Series], stems: list[str], read_options: ReadOptions) -> list[Series]:
    """A plain total, or a column that is called nothing but cash flow, stands for the others. Else their sum may."""
    plain = [series for series, stem in zip(found, stems, strict=True) if not re.search(r"[^\W\d]{4}", stem)]
    wants_parts = read_options.by_part and wants_all(read_options)
    if len(totals := list(filter(_says_total, plain))) == 1:
        return [_in_parts(totals[0], found)] if wants_parts else totals
    are_parts = len(found) > 1 and all(series.keys == found[0].keys for series in found)
    if wants_all(read_options) and are_parts:
        return [_in_parts(_all_of(found), found) if wants_parts else _all_of(found)]
    if named := totals or [series for series in plain if "amount" in wording(series.heading).roles]:
        return named
    if not (are_parts and all(series.heading for series in found)):
        return found
    try:
        whole = _all_of(found)
    except Ambiguity:
        return found
    return [whole, *found] if whole.name == ALL else [whole]


def wants_all(read_options: ReadOptions) -> bool:
    return read_options.amounts and (read_options.column or "").lower() == ALL
