"""The trade that a mark was dealt in: `paid 100mm 10y at 3.885`, `bought 5mm T 4 1/4 11/15/34 at 99-16`."""

from collections.abc import Sequence
from itertools import takewhile

from engine.questions.marks import Dealt
from engine.reading.phrases.runs.phrase import MarkPhrase
from engine.reading.phrases.runs.tokens import between
from engine.reading.phrases.sides import read_side
from engine.reading.phrases.sizes import RISK_RULES, size_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import compose
from engine.reading.text.tokens import Token


def _clause(ledger: Ledger, phrase: MarkPhrase, start: int, end: int) -> list[Token]:
    """Return the phrase with the words around it, as far as a pause or the marks on either side."""
    before = between(ledger.tokens, start, phrase.begin)
    inside = between(ledger.tokens, phrase.begin, phrase.end)
    cut = max((at for at, token in enumerate([*before, *inside[:1]]) if token.follows_pause), default=0)
    after = takewhile(lambda token: not token.follows_pause, between(ledger.tokens, phrase.end, end))
    return [*before[cut:], *inside, *takewhile(lambda token: not token.has("side", "order"), after)]


def dealt_in(ledger: Ledger, phrases: Sequence[MarkPhrase], at: int) -> Dealt | None:
    """Return the side and size in which a phrase was dealt, if its clause has one verb and one size."""
    phrase = phrases[at]
    start = phrases[at - 1].end if at else 0
    end = phrases[at + 1].begin if at + 1 < len(phrases) else len(ledger.text)
    clause = _clause(ledger, phrase, start, end)
    marked = [token for token in (phrase.subject, *phrase.levels) if token]
    others = [token for token in clause if not any(part.start <= token.start < part.end for part in marked)]
    sizes = [token for token in compose(ledger.text, others, RISK_RULES[:2]) if token.has("size", "risk")]
    verbs = [token for token in others if token.has("side", "order")]
    if len(sizes) != 1 or len(verbs) != 1:
        return None
    is_bond = bool(phrase.subject and (phrase.subject.kind == "bond" or phrase.subject.has("dated")))
    side = None
    if verbs[0].has("side"):
        side = read_side(ledger, clause)
    elif is_bond:
        side = verbs[0].meanings["order"]
    if not side:
        return None
    ledger.take(*sizes, *verbs)
    figure = sizes[0].meanings.get("figure_of_risk", sizes[0])
    return Dealt(side in ("pay", "buy"), abs(size_in(figure)), sizes[0].has("risk"))
