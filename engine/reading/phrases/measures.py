"""Words that ask for more than a point's level: its change, its spread to another curve, or its carry and roll."""

from collections.abc import Sequence
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.questions.references import Reference
from engine.quotes.carry import USUAL_HORIZON
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.phrases.options import lifted, option
from engine.reading.phrases.points import years_of
from engine.reading.phrases.references import SHIFT_RULES
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, joined
from engine.reading.values.references import match_plain_reference, read_day_back
from engine.reading.values.tenors import match_tenor

PREVIOUS = "previous"
_LONGEST_HORIZON_AFTER, _LONGEST_HORIZON_BEFORE = 2, 1
_SINCE, _DAY = "joint:vs|joint:from", "back|date|day|month|month_name"


def _carry_words(tokens: Sequence[Token], at: int) -> tuple[int, int, Token | None]:
    """Where the phrase starts and ends, and its horizon. A tenor beside it is that only if a point is left."""
    end = at + 1
    while end < len(tokens) and tokens[end].has("cue:carry", "cue:horizon"):
        end += 1
    link = int(end < len(tokens) and tokens[end].has("joint:over", "joint:for", "joint:of", "joint:in"))
    before, after = tokens[max(at - 1, 0) : at], tokens[end + link : end + link + 1]
    points = [
        token
        for token in tokens
        if token.has("tenor", "point", "date", "month_name", "future", "month", "cusip", "isin", "benchmark_bond")
    ]
    is_named = any(token.has("cue:horizon") for token in tokens[at:end])
    if after and not after[0].follows_pause and points[:1] != after and after[0].kind == "tenor":
        is_first = before == points[:1] and 0 < years_of(before[0]) < years_of(after[0]) and not is_named
        if not is_first and (is_named or years_of(after[0]) <= _LONGEST_HORIZON_AFTER):
            last = end + link + 1
            return at, last + sum(token.has("cue:horizon") for token in tokens[last : last + 1]), after[0]
    if before and len(points) > 1 and 0 < years_of(before[0]) <= (100 if is_named else _LONGEST_HORIZON_BEFORE):
        is_in_a_list = before[0].follows_pause and end == len(tokens) and years_of(tokens[at - 2]) < years_of(before[0])
        if not (is_in_a_list or tokens[at].follows_pause):
            return at - 1, end, before[0]
    return at, end, None


def lift_horizon(text: str) -> tuple[str, dict[str, str]]:
    """`5y carry 3m`, `3m carry and roll on 5y`, or `carry` alone, whose horizon is then the usual one."""
    ledger = Ledger(text)
    places = [at for at, token in enumerate(ledger.tokens) if token.has("cue:carry", "cue:horizon")]
    phrases = [_carry_words(ledger.tokens, at) for at in places if at - 1 not in places]
    said = next((horizon.text for *_, horizon in phrases if horizon), "")
    found = (joined(ledger.text, ledger.tokens[a:b], option("horizon", h.text if h else said)) for a, b, h in phrases)
    return lifted(ledger, list(found))


def _since(*parts: Token | None) -> Meanings | None:
    *_, day = filter(None, parts)
    if day.has("back:0d"):
        return None
    return option("against", f"-{day.text}" if day.kind == "tenor" else day.text)


_BACK_RULES = (
    Rule(
        "garbled|size",
        lambda token: {"word": True, "back": True} if token.text[0] == "-" and match_tenor(token.text[1:]) else None,
    ),
    Rule("tenor cue:ago", {"word": True, "back": True}),
)
_CHANGE_RULES = (
    Rule(f"cue:change {_SINCE} {_DAY}", _since),
    Rule("cue:change joint:over|joint:on|joint:in? harmless:link? back", _since),
    Rule("joint:vs|joint:from back", _since),
    Rule("back cue:change", lambda day, _: _since(day)),
    Rule("cue:change joint:over tenor", _since),
    Rule("back:wtd|back:mtd|back:qtd|back:ytd", _since),
    Rule("joint:vs date", _since),
    Rule("cue:change back:0d?", lambda *_: option("against", "")),
)


def lift_change(text: str) -> tuple[str, dict[str, str]]:
    """`chg`, `vs yesterday`, `change since 30 Sep` or `mtd`. A change with no day has an empty `against`."""
    ledger = Ledger(text)
    return lifted(ledger, compose(ledger.text, ledger.tokens, _BACK_RULES, _CHANGE_RULES))


def split_swap_spread(text: str) -> str | None:
    """The text without the words `swap spread`, if it has them."""
    ledger = Ledger(text)
    words = [token for token in ledger.tokens if token.has("cue:swap_spread")]
    return ledger.without(words) if words else None


def split_shift(text: str) -> tuple[str, str] | None:
    """`7y if rates go up 50bp` as `7y` and `+50bp`."""
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, SHIFT_RULES)
    points = [token for token in tokens[:-1] if token.kind != "word"]
    if not (points and tokens[-1].kind == "shift"):
        return None
    return ledger.text[: points[-1].end], f"{tokens[-1].meanings['shift'] * 1e4:+.10g}bp"


def earlier_day(text: str, today: date) -> date | None:
    """The day that `against` names, counted back from a curve's own. None if the text is no day."""
    said = meanings_of(text)
    if text.lower() == PREVIOUS or "cue:change" in said:
        return read_day_back("1d", today)
    tokens = compose((ledger := Ledger(text)).text, ledger.tokens, _BACK_RULES)
    is_day = len(tokens) == 1 and tokens[0].has("date", "day", "month", "month_name", "year", "back", "tenor")
    is_end = len(tokens) > 1 and tokens[0].has("cue:end") and tokens[-1].has("month", "month_name", "calendar_year")
    return read_day_back(text, today) if is_day or is_end else None


def horizon_in(text: str) -> Tenor:
    if not text:
        return USUAL_HORIZON
    tokens = Ledger(text).tokens
    if len(tokens) != 1 or not years_of(tokens[0]):
        raise InputError("Give a length of time, such as `3m` or `1y`.")
    return Tenor.of(tokens[0].meanings["term"].tenor)


def split_day_back(text: str, today: date) -> tuple[Reference, str, bool] | None:
    """A curve, perhaps the channel's, and a time back from its date: `usd vs yesterday`, `usd -1w`, `mtd`.

    With whether it says `vs`, which puts the curve first.
    """
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens[:9], _BACK_RULES)
    if not tokens or not tokens[-1].has("back", "cue:change") or tokens[-1].has("back:0d") or "@" in tokens[-1].gap:
        return None
    rest = ledger.without(
        [tokens[-1], *(t for t in tokens[-3:] if t.has("joint:vs", "joint:from", "cue:change", "back:0d"))]
    )
    if tokens[-1].end < len(ledger.text.rstrip("?. ")) or (rest and tokens[-1].gap != " "):
        return None
    reference = match_plain_reference(rest, today) if rest else Reference("")
    return (reference, tokens[-1].text, any(token.has("joint:vs") for token in tokens)) if reference else None
