"""Gives each series its role, from its heading and its figures, and finds those that could be the values."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from engine.curves.compounding import Compounding
from engine.errors import quoted_list
from engine.reading import plausibility as looks
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.headings import SIZES
from engine.reading.lexicon.worded import wording
from engine.reading.sources.files import matching
from engine.reading.tables.amounts import counts_periods, likely_amounts, wants_all
from engine.reading.tables.series import Series
from engine.reading.values.cells import is_dated, size_of, term_of

# Lower is better. A series of a higher rank is passed over unless it is asked for. Other roles hold no values.
_RANKS = {"mid": 0, "side": 1, "current": 2, "value": 3, "price": 4, "past": 5, "product": 6}
_PRIMARY = _RANKS["value"]
_QUOTE_WORDS = ("mid", "bid", "ask", "current", "past", "rate", "link", "amount", "total")
_WIDEST_UNNAMED_MARKET = 0.1
_ROUNDING = 6e-5
_SAMPLED, _COMPARED = 2_000, 12
MID = "Mid"


def _is_other_time(series: Series, amounts: bool) -> bool:
    """A second column of times. A product called `Term` has the heading of one, and not its figures."""
    own, texts = wording(series.own_heading), series.texts[:_SAMPLED]
    if amounts and (own.names_times or "counter" in own.roles) and counts_periods(texts):
        return True
    if not (own.names_times or own.roles - {"link"} in ({"counter"}, {"date"})):
        return False
    if amounts and own.roles == {"tenor"} and not own.all("unit") and (sizes := looks.sizes(texts, True)):
        steps = np.diff(sizes)
        if min(sizes) < 0 or max(sizes) > 100 or ((steps > 0).any() and (steps < 0).any()):
            return False
    return own.is_known or _repeats_times(series) or looks.are_calendar_years([text for text in texts if text])


def is_size(series: Series) -> bool:
    """Whether only a word such as `size` kept it from being amounts."""
    others = {phrase.text.lower() for phrase in wording(series.heading).phrases if phrase.means("role", "other")}
    return bool(others) and others <= SIZES


def _role_of_amounts(series: Series) -> str:
    said = wording(series.heading)
    if min(map(abs, looks.sizes(series.texts[:_SAMPLED], True)), default=0) > 100:
        return "value"
    is_rate = "rate" in said.roles and said.word_for("role", "rate").lower() not in ("value", "values", "wert", "fixed")
    return "other" if said.all("type") - {"swap"} or is_rate or "percent" in said.all("scale") else "value"


def _role_of_rates(series: Series) -> str:
    said, term = wording(series.heading), term_of(series.own_heading)
    if said.all("product") or (series.publisher and series.publisher.product):
        return "product"
    if "past" in said.roles or (term and not term.rest) or (is_dated(series.own_heading) and not series.date):
        return "past"
    if "price" in said.roles and not said.all("type") and "current" not in said.roles:
        return "price"
    return (
        "mid"
        if "mid" in said.roles
        else "side"
        if said.roles & {"bid", "ask"}
        else "current"
        if "current" in said.roles
        else "value"
    )


def role_of(series: Series, amounts: bool) -> str:
    roles = wording(series.heading).roles
    is_aside = roles & {"other", "start"} or ("change" in roles and "amount" not in roles)
    if amounts and "amount" in roles and is_size(series):
        is_aside = False
    if is_aside or series.line >= series.table.side_start or _is_other_time(series, amounts):
        return "other"
    return _role_of_amounts(series) if amounts else _role_of_rates(series)


def _without_changes(found: list[Series]) -> list[Series]:
    """Signs and bp show a change under any heading, and small figures only under none."""
    levels = found[:_COMPARED]
    return [
        series
        for series in found
        if wording(series.heading).names_values
        or not any(
            looks.are_changes(series.texts, other.texts, by_size=not series.heading)
            for other in (levels if not series.heading or looks.has_marks_of_change(series.texts) else ())
        )
    ] or found


def _stem(series: Series) -> str:
    """What is left of a name without the words that any quote has: `EUR` of `EUR bid yield (%)`."""
    words = (
        p for p in wording(series.name).phrases if not (p.means("role", *_QUOTE_WORDS, "price") or p.means("scale"))
    )
    return " ".join(phrase.text for phrase in words)


def _mean_of(first: Series, second: Series, name: str) -> Series:
    return replace(first, name=name, sides=[first.texts, second.texts], passed_over=list(first.passed_over))


def _gaps(first: Series, second: Series) -> list[float]:
    pairs = zip(map(size_of, first.texts), map(size_of, second.texts), strict=False)
    return [b - a for a, b in pairs if a is not None and b is not None]


def _are_sides(first: Series, second: Series) -> bool:
    gaps = _gaps(first, second)
    is_close = bool(gaps) and max(map(abs, gaps)) <= _WIDEST_UNNAMED_MARKET + 1e-9
    return first.keys == second.keys and is_close and (min(gaps) > 0 or max(gaps) < 0)


def _by_figures(unnamed: list[Series], read_options: ReadOptions) -> list[Series]:
    """Of several series that nothing heads, those that could be the values."""
    numbers = {id(series): looks.sizes(series.texts, read_options.amounts) for series in unnamed}
    factors = [series for series in unnamed if looks.are_factors(numbers[id(series)])]
    if read_options.type == "df" and factors:
        return factors
    kept = [s for s in unnamed if numbers[id(s)] and not looks.are_factors(numbers[id(s)])] or unnamed
    if read_options.amounts:
        return [series for series in kept if not any("%" in text for text in series.texts)] or kept
    kept = [
        s for s in kept if "bp" in "".join(s.texts) or max(numbers[id(s)], default=0) < looks.HIGHEST_LIKELY_RATE
    ] or kept
    kept = [
        s
        for s in kept
        if not any(looks.are_changes(s.texts, other.texts) for other in kept[:_COMPARED] if other is not s)
    ] or kept
    kept = [series for series in kept if not _repeats_times(series)] or kept
    if len(kept) == 2 and _are_sides(*kept):
        return [_mean_of(kept[0], kept[1], MID), *kept]
    for mid in kept if len(kept) == 3 else ():
        first, second = (series for series in kept if series is not mid)
        offsets = zip(_gaps(first, mid), _gaps(mid, second), strict=False)
        if _are_sides(first, second) and all(abs(a - b) <= 0.0011 and a * b > 0 for a, b in offsets):
            return [mid]
    return kept


def _repeats_times(series: Series) -> bool:
    """Whether its figures are the tenors again, in years."""
    pairs = [(term_of(key), size_of(text)) for key, text in zip(series.keys, series.texts, strict=True)]
    return all(term and size is not None and abs(term.tenor.years - size) < 0.03 + size / 60 for term, size in pairs)


def _best_of(family: list[Series], roles: dict[int, str]) -> list[Series]:
    best = min(_RANKS[roles[id(series)]] for series in family)
    kept = [series for series in family if _RANKS[roles[id(series)]] == best]
    if best == _RANKS["side"]:
        bids, asks = ([s for s in kept if side in wording(s.heading).roles] for side in ("bid", "ask"))
        if len(bids) == len(asks) == 1 and bids[0] is not asks[0] and bids[0].times == asks[0].times:
            return [_mean_of(bids[0], asks[0], f"{_stem(bids[0])} {MID}".strip())]
    return kept


def _spot_of_one_curve(kept: list[Series]) -> list[Series]:
    """Spot rates with the factors and forwards that follow from them are one curve, and no choice."""
    by_type = {wording(series.heading).quote_type: series for series in kept}
    if len(by_type) < len(kept) or not {"spot", "df"} <= set(by_type) <= {"spot", "df", "forward"}:
        return kept
    spot = by_type["spot"]
    comp = Compounding(wording(spot.heading).one("comp") or "annual")
    for key, rate, factor in zip(spot.keys, map(size_of, spot.texts), map(size_of, by_type["df"].texts), strict=False):
        years = term.tenor.years if (term := term_of(key)) else size_of(key)
        if years is None or rate is None or factor is None:
            return kept
        implied = math.exp(-float(np.clip(comp.to_continuous(rate / 100, years) * years, -50, 50)))
        if not abs(implied - factor) < _ROUNDING * (1 + years):
            return kept
    return [spot]


def _quotes(found: list[Series], roles: dict[int, str], read_options: ReadOptions) -> list[Series]:
    families: dict[str, list[Series]] = defaultdict(list)
    for series in found:
        families[_stem(series).lower()].append(series)
    kept = [series for family in families.values() for series in _best_of(family, roles)]
    ranks = [max(_RANKS[roles.get(id(series), "mid")], _PRIMARY) for series in kept]
    kept = [series for series, rank in zip(kept, ranks, strict=True) if rank == min(ranks)]
    wanted = "par" if read_options.market else read_options.type
    types = [wording(series.heading).quote_type for series in kept]
    if wanted and len(kept) > 1:
        stated = [s for s, kind in zip(kept, types, strict=True) if kind == wanted or (kind, wanted) == ("swap", "par")]
        kept = stated or [series for series, kind in zip(kept, types, strict=True) if not kind] or kept
    kept = _spot_of_one_curve(kept)
    defaults = [series for series in kept if series.publisher and series.publisher.is_default]
    return defaults if defaults and not read_options.column else kept


def candidates(found: list[Series], read_options: ReadOptions) -> list[Series]:
    roles = {id(series): role_of(series, read_options.amounts) for series in found}
    usable = [series for series in found if roles[id(series)] != "other"]
    usable = usable or [series for series in found if read_options.amounts and is_size(series)]
    if not usable:
        noun = "amounts" if read_options.amounts else "rates"
        raise NoTableError(f"There are no {noun}, only {quoted_list(series.name for series in found)}.")
    if wants_all(read_options):
        taken = {name for wanted in read_options.taken for name in matching((series.name for series in usable), wanted)}
        usable = [series for series in usable if series.name not in taken] or usable
    elif len(usable) > 1 and not any(series.heading for series in usable):
        return _by_figures(usable, read_options)
    if read_options.amounts:
        return likely_amounts(usable, list(map(_stem, usable)), read_options)
    levels = [series for series in usable if any(map(size_of, series.texts))] or usable
    return _quotes(_without_changes(levels), roles, read_options)
