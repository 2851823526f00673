"""Tenors that start no row of a paste: `vs 6M Euribor`, `1W ago`, `the Q3 close`, or a ticker's tenor again."""

from collections.abc import Sequence

from engine.reading.lexicon.worded import Wording, wording
from engine.reading.text.tokens import Token
from engine.reading.values.cells import term_of

_LOOK_AHEAD = 7
_LOOK_BACK = 4


def _last_tenor(kept: Sequence[Token]) -> int | None:
    """Return the place of a tenor that only a few words have followed so far."""
    places = reversed(range(max(len(kept) - _LOOK_BACK, 0), len(kept)))
    last = next((at for at in places if kept[at].kind != "word"), None)
    return last if last is not None and kept[last].kind == "tenor" else None


def _repeats(tenor: Token, earlier: Token) -> bool:
    """Return whether two tenors are a ticker and its description, which name one point twice."""
    term, earlier_term = term_of(tenor.text), term_of(earlier.text)
    if not (term and earlier_term and term.tenor == earlier_term.tenor):
        return False
    return bool(term.publisher or earlier_term.publisher or term.rest)


def _is_floating_leg(tenor: Token, before: Token | None, after: Wording, *, is_idle: bool, follows_tenor: bool) -> bool:
    """Return whether a short tenor is an index's, as in `6M Euribor`. An idle tenor has no figure after it."""
    term = term_of(tenor.text)
    if not term or term.tenor.years > 1:
        return False
    if after.all("index"):
        return is_idle or follows_tenor
    return is_idle and before is not None and bool(wording(before.text).all("index"))


def _is_false_key(
    tenor: Token, before: Token | None, ahead: Sequence[Token], *, follows_tenor: bool, is_only_quarter: bool
) -> bool:
    """Return whether the words around a tenor show that it starts no row."""
    if before and before.text.lower() in ("v", "vs", "versus", "against"):
        return True
    next_figure = next((token for token in ahead if token.kind != "word"), None)
    has_words = not ahead or ahead[0].kind == "word"
    after = wording(" ".join(token.text for token in ahead[:2] if token.kind == "word") if has_words else "")
    is_heading = after.roles & {"past", "change"} and not (next_figure and next_figure.is_value)
    is_past = after.phrases and after.phrases[0].text.lower() == "ago"
    if is_heading or is_past or (is_only_quarter and has_words):
        return True
    is_idle = next_figure is None or next_figure.kind == "tenor"
    return _is_floating_leg(tenor, before, after, is_idle=is_idle, follows_tenor=follows_tenor)


def without_false_keys(tokens: list[Token]) -> list[Token]:
    """Return the tokens with each tenor that starts no row turned into a word, or dropped if it repeats one."""
    kept: list[Token] = []
    quarters = [token.text for token in tokens if token.kind == "tenor" and token.text[0] in "QHqh"]
    for at, token in enumerate(tokens):
        if token.kind != "tenor":
            kept.append(token)
            continue
        earlier = _last_tenor(kept)
        if earlier is not None and _repeats(token, kept[earlier]):
            if (term := term_of(token.text)) and term.publisher:
                kept[earlier] = kept[earlier]._replace(text=token.text)
            continue
        is_false = _is_false_key(
            token,
            kept[-1] if kept else None,
            tokens[at + 1 : at + 1 + _LOOK_AHEAD],
            follows_tenor=earlier is not None and term_of(kept[earlier].text) is not None,
            is_only_quarter=quarters == [token.text],
        )
        kept.append(token._replace(kind="word") if is_false else token)
    return kept
