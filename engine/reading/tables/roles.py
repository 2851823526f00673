"""Gives each series its role, from its heading and its figures, and picks the one that is meant."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from engine.curves.compounding import Compounding
from engine.errors import quoted, quoted_list
from engine.reading import plausibility as looks
from engine.reading.doubt import Fork, NoTableError, Way, Wishes
from engine.reading.lexicon.wording import wording
from engine.reading.sources.files import matching
from engine.reading.tables.amounts import ALL, counts_periods, likely_amounts, wants_all
from engine.reading.tables.series import Series
from engine.reading.values.cells import is_dated, is_missing, size_of, term_of

# Lower is better. A series of a higher rank is passed over unless it is asked for. Other roles hold no values.
_RANKS = {"mid": 0, "side": 1, "current": 2, "value": 3, "price": 4, "past": 5, "product": 6}
_PRIMARY = _RANKS["value"]
_QUOTE_WORDS = ("mid", "bid", "ask", "current", "past", "rate", "link", "amount", "total")
_WIDEST_UNNAMED_MARKET = 0.1
_ROUNDING = 6e-5
_SAMPLED = 2_000
MID = "Mid"


def _role(series: Series, amounts: bool) -> str:
    said, term = wording(series.heading), term_of(series.own_heading)
    roles = said.roles
    own = wording(series.own_heading)
    is_time = own.names_times or own.roles - {"link"} in ({"counter"}, {"date"})
    is_aside = roles & {"other", "start"} or ("change" in roles and "amount" not in roles)
    if is_aside or (is_time and (own.is_known or _repeats_times(series))):
        return "other"
    if is_time and looks.are_calendar_years([text for text in series.texts if text]):
        return "other"
    if amounts and (own.names_times or "counter" in own.roles) and counts_periods(series.texts[:_SAMPLED]):
        return "other"
    if amounts and min(map(abs, looks.sizes(series.texts[:_SAMPLED], amounts)), default=0) > 100:
        return "value"
    if amounts:
        is_rate = "rate" in roles and said.word_for("role", "rate").lower() not in ("value", "values", "wert", "fixed")
        return "other" if said.all("type") - {"swap"} or is_rate or "percent" in said.all("scale") else "value"
    if said.all("product") or (series.publisher and series.publisher.product):
        return "product"
    if "past" in roles or (term and not term.rest) or (is_dated(series.own_heading) and not series.date):
        return "past"
    if "price" in roles and not said.all("type") and "current" not in roles:
        return "price"
    if "mid" in roles:
        return "mid"
    return "side" if roles & {"bid", "ask"} else "current" if "current" in roles else "value"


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


def _by_figures(unnamed: list[Series], wishes: Wishes) -> list[Series]:
    """Of several series that nothing heads, those that could be the values."""
    numbers = {id(series): looks.sizes(series.texts, wishes.amounts) for series in unnamed}
    factors = [series for series in unnamed if looks.are_factors(numbers[id(series)])]
    if wishes.type == "df" and factors:
        return factors
    kept = [s for s in unnamed if not any(s is factor for factor in factors) and numbers[id(s)]] or unnamed
    if wishes.amounts:
        return [series for series in kept if not any("%" in text for text in series.texts)] or kept
    kept = [
        s for s in kept if "bp" in "".join(s.texts) or max(numbers[id(s)], default=0) < looks.HIGHEST_LIKELY_RATE
    ] or kept
    kept = [
        s for s in kept if not any(looks.are_changes(s.texts, other.texts) for other in kept if other is not s)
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


def _quotes(found: list[Series], roles: dict[int, str], wishes: Wishes) -> list[Series]:
    families: dict[str, list[Series]] = defaultdict(list)
    for series in found:
        families[_stem(series).lower()].append(series)
    kept = [series for family in families.values() for series in _best_of(family, roles)]
    ranks = [max(_RANKS[roles.get(id(series), "mid")], _PRIMARY) for series in kept]
    kept = [series for series, rank in zip(kept, ranks, strict=True) if rank == min(ranks)]
    wanted = "par" if wishes.market else wishes.type
    types = [wording(series.heading).quote_type for series in kept]
    if wanted and len(kept) > 1:
        stated = [s for s, kind in zip(kept, types, strict=True) if kind == wanted or (kind, wanted) == ("swap", "par")]
        kept = stated or [series for series, kind in zip(kept, types, strict=True) if not kind] or kept
    kept = _spot_of_one_curve(kept)
    defaults = [series for series in kept if series.publisher and series.publisher.is_default]
    return defaults if defaults and not wishes.column else kept


def _named(found: list[Series]) -> list[Series]:
    """Each with a name of its own."""
    counts = Counter(series.name.lower() for series in found)
    for series in found:
        if counts[series.name.lower()] > 1 or not series.name:
            place = series.table.view.line_name(series.line)
            series.name = f"{series.name} ({place})" if series.name else place if " " in place else f"Column {place}"
    return found


def _first_label(series: Series, rivals: int) -> str:
    """The heading of a lone list may have been taken for a title."""
    is_lone_list = rivals == 1 and series.table.axis.kind == "list" and not series.heading
    return " ".join([*series.labels[:1], *(series.table.titles if is_lone_list else ())])


def _asked_for(found: list[Series], wanted: str) -> list[Series]:
    exact = [series for series in found if series.name.lower() == wanted.lower()]
    numbered = [s for s in found if wanted.upper() in (s.table.view.line_name(s.line).upper(), str(s.line + 1))]
    names = matching((series.name for series in found), wanted)
    labelled = (s for s in found if matching([f"{s.heading} {_first_label(s, len(found))}"], wanted))
    return exact or numbered or [series for series in found if series.name in names] or list(labelled)


def _joined(found: list[Series]) -> list[Series]:
    """A long table that goes on in a second block to its right."""
    keys = [key for series in found for key in series.keys]
    is_one = len({id(s.table) for s in found}) == len(found) > 1 and len({s.heading for s in found}) == 1
    if not is_one or len(set(keys)) < len(keys):
        return found
    first, texts = found[0], [text for series in found for text in series.texts]
    places = [place for series in found for place in series.places]
    return [
        replace(first, keys=keys, sides=[texts], places=[p if p in first.table.keys else places[0] for p in places])
    ]


def _question(kept: list[Series], noun: str) -> Fork:
    names = [series.name for series in kept]
    own = [name for name in names if name != ALL]
    question = f"There are {len(own)} series of {noun}: {quoted_list(own, 12)}. Which one?"
    return Fork(
        question,
        [Way("Their sum" if name == ALL else name, {"column": name}) for name in names],
        insists=any(s.is_odd_one for s in kept),
    )


def _candidates(found: list[Series], wishes: Wishes, noun: str) -> list[Series]:
    roles = {id(series): _role(series, wishes.amounts) for series in found}
    usable = [series for series in found if roles[id(series)] != "other"]
    if not usable:
        raise NoTableError(f"There are no {noun}, only {quoted_list(series.name for series in found)}.")
    unnamed = [series for series in usable if not series.heading]
    if len(unnamed) == len(usable) > 1 and not wants_all(wishes):
        return _by_figures(unnamed, wishes)
    if wishes.amounts:
        return likely_amounts(usable, list(map(_stem, usable)), wants_all(wishes))
    levels = [series for series in usable if any(looks.sizes(series.texts))] or usable
    # Signs and bp show a change under any heading, and small figures only under none.
    usable = [
        series
        for series in levels
        if not any(looks.are_changes(series.texts, other.texts, by_size=not series.heading) for other in levels)
        or wording(series.heading).names_values
    ] or levels
    return _quotes(usable, roles, wishes)


def _shown(series: Series) -> str:
    """A paste's columns have no letters that its writer would know."""
    if series.heading or not series.table.view.grid.is_pasted:
        return series.name
    return " ".join(filter(None, series.texts[:4]))


def choose(found: list[Series], wishes: Wishes) -> Series:
    noun = "amounts" if wishes.amounts else "rates"
    distinct = {(s.name, *s.texts, *s.keys) if s.table.view.across else id(s): s for s in found}
    found = _named(_joined(list(distinct.values())))
    kept = _candidates(found, wishes, noun)
    if wishes.column and not wants_all(wishes):
        usual, asked = kept, _asked_for([series for series in kept if series.name != ALL], wishes.column)
        is_exact = any(series.name.lower() == wishes.column.lower() for series in found)
        asked = asked if asked and (not is_exact or asked[0].name.lower() == wishes.column.lower()) else []
        asked = asked or [s for s in _asked_for(found, wishes.column) if _role(s, wishes.amounts) != "other"]
        if is_exact and wishes.amounts:  # such as a reserve, which may drive a run-off
            asked = asked or _asked_for(found, wishes.column)
        if not asked:
            fault = f"holds no {noun}" if _asked_for(found, wishes.column) else "is not in the table"
            names = quoted_list((series.name for series in usual), 12)
            message = f"{quoted(wishes.column)} {fault}. Its {noun} are in {names}."
            raise Fork(message, _question(usual, noun).ways, insists=True)
        kept = asked if len(asked) == 1 else _candidates(asked, wishes, noun)
        kept = [replace(series, name=series.heading) if series.name == ALL else series for series in kept]
    if len(kept) > 1:
        raise _question(kept, noun)
    (chosen,) = kept
    if all(is_missing(text) for text in chosen.texts):
        raise NoTableError(f"There are tenors, but no {noun} for them.")
    product = chosen.publisher.product if chosen.publisher else wording(chosen.heading).one("product")
    if product and not (wishes.amounts and not chosen.table.view.grid.is_pasted):
        others = [
            series.name for series in _candidates(found, replace(wishes, column=None), noun) if series is not chosen
        ]
        hint = f" Use {quoted_list(others)}." if others else ""
        if not (wishes.column and product == "spreads"):
            raise NoTableError(f"{quoted(chosen.name)} holds {product}, which do not fix a curve.{hint}")
    used = [series for series in found if any(series.texts is side for side in chosen.sides)]
    chosen.passed_over += [_shown(series) for series in found if not any(series is own for own in used)]
    chosen.passed_over = [name for name in chosen.passed_over if name not in (chosen.name, chosen.heading)]
    return chosen
