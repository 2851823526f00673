"""What became of the words of a run that are no part of a mark."""

from collections.abc import Collection, Iterator, Sequence

from engine.reading.phrases.runs.grammar import MarkPhrase
from engine.reading.phrases.scope import SCOPING
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import left_over
from engine.reading.text.tokens import Token

# These head a run's figures or tell of the day, and the marks were sorted by them.
_DESCRIBING = (
    *SCOPING, "role", "side", "party", "name", "type", "measure", "scale", "shape:spread", "shape:fly", "cue:all",
    "cue:now", "cue:cover", "level_unit", "bond_word:kind", "bond_word:bill", "bond_word:order", "benchmark", "joint",
    "label:mark", "label:notional", "label:as_of", "move", "back", "cue:flat", "missing", "heads_meetings",
)  # fmt: skip
_REACH = 2


def settle_words(
    ledger: Ledger, tokens: Sequence[Token], noise: Sequence[Token], labels: Collection[str | None]
) -> None:
    ledger.set_aside(*(token for token in ledger.free() if token.kind == "mark"))
    ledger.set_aside(*(token for token in noise if token.has("harmless") and ledger.free([token])))
    named = {word for label in labels if label for word in label.split()}
    ledger.set_aside(*(token for token in noise if token.kind != "word" and ledger.free([token])))
    words = [
        token for token in tokens if token.kind in ("word", "term") and not token.has("negation", "feature:market")
    ]
    ledger.take(
        *(
            word
            for word in words
            if word.text.split()[0] in named or (word.has(*_DESCRIBING) and not word.has("harmless"))
        )
    )


def doubted_marks(
    ledger: Ledger, tokens: Sequence[Token], phrases: Sequence[MarkPhrase]
) -> Iterator[tuple[MarkPhrase, Token]]:
    """Each word that matters, with the mark in whose clause it stands."""
    places = {token.start: at for at, token in enumerate(tokens)}
    for word in left_over(ledger)[0]:
        if (at := places.get(word.start)) is None:
            continue
        first = last = at
        while first and at - first < _REACH and not tokens[first].follows_pause:
            first -= 1
        while last + 1 < len(tokens) and last - at < _REACH and not tokens[last + 1].follows_pause:
            last += 1
        near = (p for p in phrases if p.subject and p.begin < tokens[last].end and tokens[first].start < p.end)
        own = [phrase for phrase in phrases if phrase.begin <= word.start < phrase.end]
        yield from ((phrase, word) for phrase in own or near)
