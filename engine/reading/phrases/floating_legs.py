"""Words that name a swap's floating leg: `vs 6s`, `3M Euribor`, `E6M`, `USD-SOFR-COMPOUND`.

The term indices and their tenors come from the markets' rows.
"""

from collections.abc import Iterable, Sequence

from engine.markets.conventions import CURVE_MARKETS
from engine.reading.lexicon.index import Meanings, meanings_of, text_phrases
from engine.reading.phrases.day_reader import is_years_in_s, years_of
from engine.reading.text.rules import Rule
from engine.reading.text.tokens import Token, with_next

_TERM_INDICES = {key: row.index for key, row in CURVE_MARKETS.items() if row.index and row.index.months}
_MARKET_BY_TENOR = {(index.family, index.months): key for key, index in _TERM_INDICES.items()}
_FAMILY_BY_CURRENCY = {index.currency: index.family for index in _TERM_INDICES.values()}
_FAMILIES = tuple(dict.fromkeys(index.family for index in _TERM_INDICES.values()))
_USUAL_FAMILY = _FAMILY_BY_CURRENCY["EUR"]  # `vs 6s` alone is the euro market's shorthand
# `E3M`, `3mE` and the ticker `EUR003M`.
_MARKET_BY_CODE = {
    form.format(initial=index.family[0], months=index.months, currency=index.currency.lower()): key
    for key, index in reversed(_TERM_INDICES.items())
    for form in ("{initial}{months}m", "{months}m{initial}", "{currency}{months:03}m")
}
_INDEX = "|".join(f"index:{family}" for family in _FAMILIES)
_CURRENCY = "|".join(f"currency:{currency}" for currency in _FAMILY_BY_CURRENCY)
_NAMING = ("market", "index", "currency")


def _months(leg: Token) -> int:
    """Return the months of an index's tenor. In `6s` the count is of months, where elsewhere it is of years."""
    return round(years_of(leg) * (1 if is_years_in_s(leg) else 12))


def _family_named(tokens: Iterable[Token]) -> str | None:
    """Return the term index that words name, by its own name or by its currency. Another index rules one out."""
    family = None
    for token in tokens:
        if market := token.meanings.get("market"):
            return _TERM_INDICES[market].family if market in _TERM_INDICES else None
        if index := token.meanings.get("index"):
            return index if index in _FAMILIES else None
        family = family or _FAMILY_BY_CURRENCY.get(token.meanings.get("currency", ""))
    return family


def _leg_on(family: str | None, months: int) -> Meanings:
    """Return the meanings of a floating leg. With no family it names no market of its own, and may take the line's."""
    name = _MARKET_BY_TENOR.get((family or _USUAL_FAMILY, months), f"{family or _USUAL_FAMILY}{months}m")
    if not family:
        return {"word": True, "floating_leg": name, "leg_months": months}
    return {"word": True, **(meanings_of(name) or {"index": name}), "floating_leg": name}


def _floating_leg(*parts: Token | None) -> Meanings | None:
    """Return the meanings of `vs 6s` or `3M Euribor`. `EUR 6m` is no floating leg, though `EUR 6s` is."""
    tokens = [part for part in parts if part]
    leg = next(token for token in tokens if token.has("leg"))
    if not (is_years_in_s(leg) or any(token.has("joint:vs", "index") for token in tokens)):
        return None
    return _leg_on(_family_named(tokens), _months(leg))


FLOATING_RULES = (
    Rule(f"joint:vs leg ~dash ~{_INDEX}", _floating_leg),
    Rule(f"joint:vs leg {_INDEX}?", _floating_leg),
    Rule(f"<tenor|point leg ~dash? {_INDEX}", _floating_leg),
    Rule(f"<tenor|point {_INDEX} leg", _floating_leg),
    Rule(f"leg ~dash? {_INDEX} type:swap|role:rate? &,tenor|point", _floating_leg),
    Rule(f"{_INDEX}|{_CURRENCY} leg &tenor|point", _floating_leg),
)


def _index_tenor(*parts: Token | list[Token] | None) -> Meanings | None:
    """Return the meanings of the tenor beside an index: `1m Term SOFR`, `SOFR 1D`."""
    tenor = next(part for part in parts if isinstance(part, Token) and part.has("tenor"))
    if tenor.has("leg"):
        return {"word": True, "floating": True, "leg_months": _months(tenor)}
    return {"word": True, "floating": True} if years_of(tenor) == 1 / 365 else None


def _counted_months(count: Token, *_: Token | None) -> Meanings:
    """Return the meanings of the `3-Monats` in `3-Monats-Euribor`."""
    return {"word": True, "floating": True, "leg_months": int(count.text)}


def _index_named_in(name: str) -> Meanings:
    """Return the market, index and currency among the parts of a name, or nothing if it has no index."""
    parts = [part.meanings for part in text_phrases(name)]
    named = {key: value for part in parts for key, value in part.items() if key.startswith(_NAMING)}
    return named if "market" in named or "index" in named else {}


def _index_ticker(tenor: Token) -> Meanings | None:
    """Return the meanings of an index whose name holds its tenor, as `EUR-EURIBOR-6M` does."""
    term = tenor.meanings.get("term")
    if not term or not term.rest or term.tenor.months not in (1, 3, 6):
        return None
    index = _index_named_in(term.rest)
    return {"word": True, **index, "floating": True, "leg_months": round(term.tenor.months)} if index else None


MONTH_COUNT_RULE = Rule("whole ~dash? index_word:months", _counted_months)
# For a trade that has its own tenor or dates, so that a tenor beside the index must be the index's.
INDEX_TENOR_RULES = (
    Rule("joint:vs? tenor ~dash? &market|index", _index_tenor),
    Rule("<market|index index_word* ~dash? tenor !tenor", _index_tenor),
    Rule("tenor", _index_ticker),
    Rule("<tenor|point leg", lambda leg: _floating_leg(leg) if _months(leg) > 1 else None),
)


def _as_index_name(token: Token) -> Token:
    """Return a word as the index that it names by a code, or by one of its parts."""
    if market := _MARKET_BY_CODE.get(token.text.lower()):
        return token._replace(kind="word", meanings={"word": True, **meanings_of(market), "floating_leg": market})
    if not token.is_unknown or "-" not in token.text:
        return token
    index = _index_named_in(token.text)
    return token._replace(meanings={"word": True, **index, "partly_known": True}) if index else token


def with_index_names(tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens with an index found in `E6M`, and in a name with an unknown part such as `GBP-SONIA-WMBA`."""
    return list(map(_as_index_name, tokens))


def with_legs_named(tokens: list[Token], market: str | None = None) -> list[Token]:
    """Return the tokens with each bare tenor of an index put on the line's term index, or else on the curve's."""
    if not any(token.has("leg_months") for token in tokens):
        return tokens
    family = _family_named(tokens)
    if not any(token.has(*_NAMING) for token in tokens) and market in _TERM_INDICES:
        family = _TERM_INDICES[market].family
    return [
        token._replace(meanings={**token.meanings, **_leg_on(family, token.meanings["leg_months"])})
        if family and token.has("leg_months")
        else token
        for token in tokens
    ]


def _narrowed_index(first: Token, second: Token) -> Token | None:
    """Return a term index with the tenor that stands beside it, if two neighbours are such a pair."""
    index, tenor = (first, second) if second.has("leg") else (second, first)
    family = index.meanings.get("index")
    if family not in _FAMILIES or not tenor.has("leg") or is_years_in_s(tenor) or second.follows_pause:
        return None
    meanings = {**index.meanings, **_leg_on(family, _months(tenor))}
    return index._replace(text=f"{first.text} {second.text}", meanings=meanings)


def with_index_tenors(tokens: list[Token]) -> list[Token]:
    """Return the tokens with an index narrowed by the point beside it: `3m euribor` is a point on the 3M index."""
    # `euribor 3m df` is a factor, which any Euribor curve has.
    if not any(token.has("index") for token in tokens) or any(token.has("measure:df") for token in tokens):
        return tokens
    narrowed: dict[int, Token] = {}
    words = [token for token in tokens if token.gap or not token.has("dash")]
    for first, (second, after) in zip(words, with_next(words[1:]), strict=False):
        heads_a_list = second.has("leg") and after and after.has("tenor")  # `euribor 3m, 6m, 1y`
        if not heads_a_list and (index := _narrowed_index(first, second)):
            narrowed.setdefault(index.start, index)
    return [narrowed.get(token.start, token) for token in tokens]
