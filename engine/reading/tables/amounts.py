"""Finds which of a table's series are its cash flows, and which add up."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.arrays import Floats, floats
from engine.errors import quoted_list
from engine.notes import warning
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.lexicon.headings import HOLDINGS, OUTGO, STOCKS
from engine.reading.lexicon.worded import wording
from engine.reading.tables.records import said_by
from engine.reading.tables.series import Series
from engine.reading.tables.sums import are_equal, are_in_proportion, is_balance, is_total, signs_that_make
from engine.reading.values.cells import size_of

ALL = "all"
_COMPARED_ROWS, _MOST_COMPARED_COLUMNS = 24, 40


def wants_all(read_options: ReadOptions) -> bool:
    """Return whether the sum of all the columns of amounts is asked for."""
    return read_options.amounts and (read_options.column or "").lower() == ALL


def counts_periods(texts: list[str]) -> bool:
    """Return whether the cells are whole numbers that start at 0 or 1, and never rise by more than one."""
    if len(texts) < 3 or not all(map(str.isdecimal, texts)):
        return False
    return int(texts[0]) < 2 and all(int(later) - int(earlier) < 2 for earlier, later in pairwise(texts))


def _sum_of(parts: list[Series], signs: Sequence[int] = ()) -> Series:
    """Return the parts as one series that is named `all`, with a heading such as `Claims - Premiums`."""
    terms = list(zip(signs or [1] * len(parts), (series.name for series in parts), strict=True))
    heading = " ".join(f"{'+' if sign > 0 else '-'} {name}" for sign, name in terms).removeprefix("+ ")
    return replace(parts[0], name=ALL, heading=heading, sides=[series.texts for series in parts], terms=terms)


def _is_headed_as_total(series: Series) -> bool:
    return "total" in wording(series.heading).roles


def _first_figures(series: Series) -> Floats:
    return floats([size_of(text, True) or 0.0 for text in series.texts[:_COMPARED_ROWS]])


def _parts(all_series: list[Series]) -> list[Series]:
    """Return the series without the balances and the totals of others. A net figure of them all stands alone."""
    if len(all_series) > _MOST_COMPARED_COLUMNS:
        return all_series
    columns = list(map(_first_figures, all_series))
    is_headed = list(map(_is_headed_as_total, all_series))
    kept = [at for at, column in enumerate(columns) if not is_balance(column, columns[:at] + columns[at + 1 :])]
    # Of `a = b + c` with a negative c, b is a total too. Headings say which is meant, or else the largest is.
    for at in sorted(kept, key=lambda at: (not is_headed[at], -np.abs(columns[at]).sum().round(6))):
        if is_headed[at] and signs_that_make(columns[at], [columns[other] for other in kept if other != at]):
            return [all_series[at]]
        if is_total(kept.index(at), [columns[other] for other in kept], is_headed[at]):
            kept.remove(at)
    return [all_series[at] for at in kept]


def _split_into_parts(total: Series, all_series: list[Series]) -> Series:
    """Return a total as the sum of the columns that it is made of, or as it is if they do not make it."""
    others = [series for series in all_series if series is not total and series.keys == total.keys]
    if total.terms or len(others) < 2:
        return total
    parts = _parts(others)
    if len(parts) < 2:
        return total
    columns = list(map(_first_figures, parts))
    figures = _first_figures(total)
    if are_equal(figures, np.sum(columns, axis=0), len(parts)):
        return _sum_of(parts)
    signs = signs_that_make(figures, columns)
    return _sum_of(parts, signs) if signs else total


def _has_word(series: Series, words: frozenset[str]) -> bool:
    return any(phrase.text.lower() in words for phrase in wording(series.heading).phrases)


def _payments_among(parts: list[Series]) -> list[Series]:
    """Return the parts without those that are headed as reserves or assets, unless there is nothing else."""
    has_outgo = any(_has_word(series, OUTGO) for series in parts)

    def is_payment(series: Series) -> bool:
        is_holding = has_outgo and _has_word(series, HOLDINGS) and not _has_word(series, OUTGO)
        return not (is_holding or _has_word(series, STOCKS) or "balance:assets" in said_by(series.heading))

    return list(filter(is_payment, parts)) or parts


def _require_addable(parts: list[Series], all_series: list[Series]) -> None:
    """Ask which columns add up, if the parts have a total that is not theirs, or mix payments with reserves."""
    payments = _payments_among(parts)
    has_total = any(map(_is_headed_as_total, parts))
    if not has_total and len(payments) == len(parts):
        return
    names = [series.name for series in all_series]
    sums = [_sum_of(payments).heading] if not has_total and len(payments) > 1 else []
    raise Ambiguity(
        f"It is unclear which of {quoted_list(names)} add up. Name those, as in `A + B`.",
        [Alternative(name, {"column": name}) for name in (*sums, *names)],
        insists=True,
    )


def _sum_of_all(all_series: list[Series]) -> Series:
    """Return the sum that counts each payment once, with a warning if a column may have been left out by chance."""
    parts = _parts(all_series)
    if len(parts) > 1:
        _require_addable(parts, all_series)
    total = _sum_of(parts) if len(parts) > 1 else parts[0]
    used = set(map(id, parts))
    dropped = [series.name for series in all_series if id(series) not in used and not _is_headed_as_total(series)]
    if not dropped or any(map(_is_headed_as_total, parts)):
        return total
    if not are_in_proportion(list(map(_first_figures, all_series))):
        return total
    note = warning(f"{quoted_list(dropped)} is the sum of the rest, so it was left out.")
    return replace(total, warnings=[*total.warnings, note])


def _share_times(all_series: list[Series]) -> bool:
    """Return whether there are several series, all with the same times."""
    return len(all_series) > 1 and all(series.keys == all_series[0].keys for series in all_series)


def _with_their_sum(all_series: list[Series]) -> list[Series]:
    """Return the series after their sum if they add up, or just the one that stands for them all."""
    if not (_share_times(all_series) and all(series.heading for series in all_series)):
        return all_series
    try:
        total = _sum_of_all(all_series)
    except Ambiguity:
        return all_series
    return [total, *all_series] if total.name == ALL else [total]


def likely_amounts(all_series: list[Series], stems: list[str], read_options: ReadOptions) -> list[Series]:
    """Return the series that could be the cash flows. `stems` has each one's name without its general words.

    A plain total, or a column that is called nothing but cash flow, stands for the others. Otherwise their sum may.
    """
    general = [series for series, stem in zip(all_series, stems, strict=True) if not re.search(r"[^\W\d]{4}", stem)]
    totals = list(filter(_is_headed_as_total, general))
    if len(totals) == 1:
        total = totals[0]
    elif wants_all(read_options) and _share_times(all_series):
        total = _sum_of_all(all_series)
    else:
        headed_as_amounts = [series for series in general if "amount" in wording(series.heading).roles]
        return totals or headed_as_amounts or _with_their_sum(all_series)
    wants_parts = read_options.by_part and wants_all(read_options)
    return [_split_into_parts(total, all_series) if wants_parts else total]
