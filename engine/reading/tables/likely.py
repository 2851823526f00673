"""Narrows a table's series to those that could be the values, by their roles or else by their figures."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.curves.compounding import Compounding
from engine.errors import quoted_list
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.plausibility import HIGHEST_LIKELY_RATE, are_changes, are_factors, has_marks_of_change, sizes
from engine.reading.sources.files import matching
from engine.reading.tables.amounts import likely_amounts, wants_all
from engine.reading.tables.roles import is_size, repeats_times, role_of
from engine.reading.tables.series import Series
from engine.reading.values.cells import number_in, term_of

MID = "Mid"
# Lower is better. A series of a higher rank is passed over unless it is asked for.
_RANKS = {"mid": 0, "side": 1, "current": 2, "value": 3, "price": 4, "past": 5, "product": 6}
_QUOTE_WORDS = ("mid", "bid", "ask", "current", "past", "rate", "link", "amount", "total", "price")
_WIDEST_UNNAMED_MARKET, _MID_ROUNDING = 0.1, 0.0011  # in percent
_FACTOR_ROUNDING = 6e-5
_MOST_COMPARED = 12
_Roles = dict[int, str]  # by the `id` of each series


def _prefer(all_series: list[Series], test: Callable[[Series], bool]) -> list[Series]:
    """Return the series that pass the test, or all of them if none does."""
    return list(filter(test, all_series)) or all_series


def _stem(series: Series) -> str:
    """Return a series' name without the words that any quote has: `EUR` of `EUR bid yield (%)`."""
    phrases = wording(series.name).phrases
    return " ".join(
        phrase.text for phrase in phrases if not (phrase.means("role", *_QUOTE_WORDS) or phrase.means("scale"))
    )


def _mean_of(first: Series, second: Series, name: str) -> Series:
    return replace(first, name=name, sides=[first.texts, second.texts], passed_over=list(first.passed_over))


def _gaps(first: Series, second: Series) -> list[float]:
    """Return the second series less the first, wherever both have a figure."""
    pairs = zip(map(number_in, first.texts), map(number_in, second.texts), strict=False)
    return [end - start for start, end in pairs if start is not None and end is not None]


def _are_sides(first: Series, second: Series) -> bool:
    """Return whether two series could be a bid and an ask: close together, with one always above the other."""
    gaps = _gaps(first, second)
    is_close = bool(gaps) and max(map(abs, gaps)) <= _WIDEST_UNNAMED_MARKET + 1e-9
    return first.keys == second.keys and is_close and (min(gaps) > 0 or max(gaps) < 0)


def _mid_of_three(three: list[Series]) -> Series | None:
    """Return the series that lies halfway between the other two, if those could be a bid and an ask."""
    for mid in three:
        first, second = (series for series in three if series is not mid)
        halves = zip(_gaps(first, mid), _gaps(mid, second), strict=False)
        is_halfway = all(abs(lower - upper) <= _MID_ROUNDING and lower * upper > 0 for lower, upper in halves)
        if is_halfway and _are_sides(first, second):
            return mid
    return None


def _without_unheaded_changes(unheaded: list[Series]) -> list[Series]:
    """Drop the series whose figures look like moves in another's."""
    compared = unheaded[:_MOST_COMPARED]

    def holds_levels(series: Series) -> bool:
        return not any(are_changes(series.texts, other.texts) for other in compared if other is not series)

    return _prefer(unheaded, holds_levels)


def _by_figures(unheaded: list[Series], read_options: ReadOptions) -> list[Series]:
    """Return those of several series with no headings that could be the values."""
    figures = {id(series): sizes(series.texts, read_options.amounts) for series in unheaded}

    def has_size_of_rates(series: Series) -> bool:
        return "bp" in "".join(series.texts) or max(figures[id(series)], default=0) < HIGHEST_LIKELY_RATE

    factors = [series for series in unheaded if are_factors(figures[id(series)])]
    if read_options.type == "df" and factors:
        return factors
    kept = _prefer(unheaded, lambda series: bool(figures[id(series)]) and not are_factors(figures[id(series)]))
    if read_options.amounts:
        return _prefer(kept, lambda series: not any("%" in text for text in series.texts))
    kept = _without_unheaded_changes(_prefer(kept, has_size_of_rates))
    kept = _prefer(kept, lambda series: not repeats_times(series))
    if len(kept) == 2 and _are_sides(*kept):
        return [_mean_of(kept[0], kept[1], MID), *kept]
    mid = _mid_of_three(kept) if len(kept) == 3 else None
    return [mid] if mid else kept


def _without_changes(all_series: list[Series]) -> list[Series]:
    """Drop the series of changes. Signs and bp show a change under a heading too, and small figures only under none."""
    compared = all_series[:_MOST_COMPARED]

    def holds_levels(series: Series) -> bool:
        if wording(series.heading).names_values or (series.heading and not has_marks_of_change(series.texts)):
            return True
        return not any(are_changes(series.texts, other.texts, by_size=not series.heading) for other in compared)

    return _prefer(all_series, holds_levels)


def _best_of_family(family: list[Series], roles: _Roles) -> list[Series]:
    """Return the best-ranked of the series that quote one thing. A bid and an ask become their mean."""
    best = min(_RANKS[roles[id(series)]] for series in family)
    kept = [series for series in family if _RANKS[roles[id(series)]] == best]
    if best == _RANKS["side"]:
        bids = [series for series in kept if "bid" in wording(series.heading).roles]
        asks = [series for series in kept if "ask" in wording(series.heading).roles]
        if len(bids) == len(asks) == 1 and bids[0] is not asks[0] and bids[0].times == asks[0].times:
            return [_mean_of(bids[0], asks[0], f"{_stem(bids[0])} {MID}".strip())]
    return kept


def _best_ranked(all_series: list[Series], roles: _Roles) -> list[Series]:
    """Return the best series of each family. Between families, a mid, a side and a plain value rank alike."""
    families: dict[str, list[Series]] = defaultdict(list)
    for series in all_series:
        families[_stem(series).lower()].append(series)
    kept = [series for family in families.values() for series in _best_of_family(family, roles)]
    # The mean of a bid and an ask is a new series, which has no role yet.
    ranks = [max(_RANKS[roles.get(id(series), "mid")], _RANKS["value"]) for series in kept]
    best = min(ranks)
    return [series for series, rank in zip(kept, ranks, strict=True) if rank == best]


def _of_quote_type(all_series: list[Series], wanted: str) -> list[Series]:
    """Return the series that are headed as that type of quote, or else those that name no type, or else all."""
    fitting_types = (wanted, "swap") if wanted == "par" else (wanted,)
    fitting = [series for series in all_series if wording(series.heading).quote_type in fitting_types]
    return fitting or _prefer(all_series, lambda series: not wording(series.heading).quote_type)


def _factors_follow_from(spot: Series, factors: Series) -> bool:
    """Return whether each discount factor is the one that its spot rate gives, to the rounding of both."""
    compounding = Compounding(wording(spot.heading).one("comp") or "annual")
    for key, rate, factor in zip(spot.keys, map(number_in, spot.texts), map(number_in, factors.texts), strict=False):
        term = term_of(key)
        years = term.tenor.years if term else number_in(key)
        if years is None or rate is None or factor is None:
            return False
        exponent = float(np.clip(compounding.to_continuous(rate / 100, years) * years, -50, 50))
        is_close = abs(math.exp(-exponent) - factor) < _FACTOR_ROUNDING * (1 + years)
        if not is_close:
            return False
    return True


def _spot_of_one_curve(all_series: list[Series]) -> list[Series]:
    """Return the spot rates alone if the other series are their factors and forwards, since all are one curve."""
    by_type = {wording(series.heading).quote_type: series for series in all_series}
    is_one_of_each = len(by_type) == len(all_series) and {"spot", "df"} <= set(by_type) <= {"spot", "df", "forward"}
    if is_one_of_each and _factors_follow_from(by_type["spot"], by_type["df"]):
        return [by_type["spot"]]
    return all_series


def _likely_rates(usable: list[Series], roles: _Roles, read_options: ReadOptions) -> list[Series]:
    """Return the series that could be the curve, by their roles, their type of quote and their publisher's default."""
    nonzero = _prefer(usable, lambda series: any(map(number_in, series.texts)))
    kept = _best_ranked(_without_changes(nonzero), roles)
    if quote_type := "par" if read_options.market else read_options.type:
        kept = _of_quote_type(kept, quote_type)
    kept = _spot_of_one_curve(kept)
    if read_options.column:
        return kept
    return _prefer(kept, lambda series: bool(series.publisher and series.publisher.is_default))


def _usable(all_series: list[Series], roles: _Roles, amounts: bool) -> list[Series]:
    """Return the series whose role is some kind of value. Sizes serve as amounts if there is nothing else."""
    usable = [series for series in all_series if roles[id(series)] != "other"]
    if amounts and not usable:
        usable = list(filter(is_size, all_series))
    if not usable:
        noun = "amounts" if amounts else "rates"
        raise NoTableError(f"There are no {noun}, only {quoted_list(series.name for series in all_series)}.")
    return usable


def candidates(all_series: list[Series], read_options: ReadOptions) -> list[Series]:
    """Return the series that could be the values. These may include the mean of two, or the sum of several."""
    roles = {id(series): role_of(series, read_options.amounts) for series in all_series}
    usable = _usable(all_series, roles, read_options.amounts)
    if wants_all(read_options):
        names = [series.name for series in usable]
        taken = {name for wanted in read_options.taken for name in matching(names, wanted)}
        usable = _prefer(usable, lambda series: series.name not in taken)
    elif len(usable) > 1 and not any(series.heading for series in usable):
        return _by_figures(usable, read_options)
    if read_options.amounts:
        return likely_amounts(usable, list(map(_stem, usable)), read_options)
    return _likely_rates(usable, roles, read_options)
