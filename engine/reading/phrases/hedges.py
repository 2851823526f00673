"""Words that ask for a hedge: `how much 10y to hedge`, `hedged with 10s`."""

from collections.abc import Sequence

from engine.reading.phrases.clauses import Clause
from engine.reading.phrases.shock_tokens import MATURITIES, spoken_tokens, tenor_in
from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import Token

_MEANS = ("with", "using", "in", "via")
_FILLERS = ("harmless", "shock:link", "shock:hedging")


def _is_filler(token: Token) -> bool:
    return token.kind == "word" and token.has(*_FILLERS) and not token.has("side")


def _run_of_fillers(tokens: Sequence[Token], place: int, step: int) -> range:
    """Return the places of the fillers that come one after another from a token, forwards or backwards."""
    end = place + step
    while 0 <= end < len(tokens) and _is_filler(tokens[end]):
        end += step
    return range(place + step, end, step)


def _hedging_tenor(tokens: Sequence[Token], verb: int) -> int | None:
    """Return the place of the hedge's tenor: after `with`, or else first in the text, or else beside the verb."""
    tenors = [place for place, token in enumerate(tokens) if token.kind == "tenor" and tenor_in(token.text)]
    for place in tenors:
        if place > verb and any(tokens[at].text.lower() in _MEANS for at in _run_of_fillers(tokens, place, -1)):
            return place
    before = _run_of_fillers(tokens, verb, -1).stop
    if before in tenors and _run_of_fillers(tokens, before, -1).stop < 0:
        return before
    if verb + 1 in tenors:
        return verb + 1
    has_earlier_maturity = any(token.has(*MATURITIES) for token in tokens[: max(before, 0)])
    return before if before in tenors and has_earlier_maturity else None


def hedge_clauses(words: ScannedText, *, has_own_tenor: bool = True) -> list[Clause]:
    """Return the `hedge` that the words ask for. With `has_own_tenor`, one tenor must be left for the trade."""
    tokens = spoken_tokens(words)
    verb = next((place for place, token in enumerate(tokens) if token.has("shock:hedge")), None)
    tenor = None if verb is None else _hedging_tenor(tokens, verb)
    if verb is None or tenor is None or (has_own_tenor and sum(token.has(*MATURITIES) for token in tokens) < 2):
        return []
    places = {verb, tenor}
    for place in (verb, tenor):
        places |= {*_run_of_fillers(tokens, place, -1), *_run_of_fillers(tokens, place, 1)}
    return [Clause("hedge", tokens[tenor].text, [tokens[place] for place in sorted(places)])]
