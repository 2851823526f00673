"""The one rule for what is left over after reading, in every command."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.errors import Choice, InputError, quoted_list
from engine.reading.text.ledger import ASIDE, FREE, SHOWN, USED, Ledger
from engine.reading.text.tokens import Token, with_next

# A word with one of these meanings could change the answer.
_MATTERS = (
    "sign", "move", "negation", "feature", "frequency", "period", "comp", "daycount", "measure", "shape", "timing",
    "growth", "product", "nature", "market", "index", "currency", "type", "scale", "multiple", "side", "favour",
    "party:theirs", "party:named", "not_swap", "not_fixed", "role:past", "role:change", "back", "imm", "month_name",
    "cue:correction", "cue:forward", "cue:imm", "cue:shift", "label:risk", "label:start", "joint:times", "premium",
    "future", "curve_trade",
)  # fmt: skip
_NEVER_MATTER = ("aside", "time", "missing")
_LONGEST_LABEL = 4


class Leftovers(NamedTuple):
    """The words that a reading did not use, and the question to ask if any of them matters."""

    unread: tuple[str, ...] = ()  # shown under the headline
    aside: tuple[str, ...] = ()  # listed in the working
    doubt: str = ""  # the question, if something that matters is left
    choices: tuple[Choice, ...] = ()

    @property
    def notes(self) -> list[str]:
        """The note that lists the unread words, if there are any."""
        return [f"Not used: {quoted_list(self.unread, 12)}"] if self.unread else []

    def require_settled(self) -> None:
        """Ask about the words that matter, if there are any."""
        if self.doubt:
            raise InputError(self.doubt, choices=self.choices)


def is_harmless(token: Token) -> bool:
    """Return whether a token can be passed over in silence, as a greeting or a comma can."""
    return token.has("harmless", *_NEVER_MATTER) or (token.kind == "mark" and not token.has("sign"))


def matters(token: Token) -> bool:
    """Return whether a token could change the answer."""
    return not is_harmless(token) and (token.kind != "word" or token.has(*_MATTERS))


def _sentences(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    starts = [at for at, token in enumerate(tokens) if at and token.starts_sentence]
    yield from (tokens[start:end] for start, end in zip([0, *starts], [*starts, None], strict=True))


def _is_talk(ledger: Ledger, sentence: Sequence[Token]) -> bool:
    """Return whether a sentence is long and gave no figure, and so may be about anything."""
    gave_figure = any(token.kind != "word" and ledger.state(token) == USED for token in sentence)
    return not gave_figure and len(sentence) > _LONGEST_LABEL and any(token.has("harmless") for token in sentence)


def left_over(ledger: Ledger) -> tuple[list[Token], list[Token], list[Token]]:
    """Return the unused tokens in three lists: those that matter, those to show, and the harmless or set aside."""
    doubted, unread, aside = list[Token](), list[Token](), list[Token]()
    if ledger.is_all_used:
        return doubted, unread, aside
    for sentence in _sentences(ledger.tokens):
        is_talk, is_greeted = _is_talk(ledger, sentence), False
        for token in sentence:
            state, is_named = ledger.state(token), is_greeted and token.is_unknown and token.text.istitle()
            if state == ASIDE or (state in (FREE, SHOWN) and (is_harmless(token) or is_named)):
                aside += [token] if token.kind != "mark" else []
            elif state != USED:
                (doubted if state == FREE and matters(token) and not is_talk else unread).append(token)
            is_greeted = token.has("harmless:greeting") or is_named
    return doubted, unread, aside


def judge(ledger: Ledger, unknown: str = "") -> Leftovers:
    """Return what is left over of a reading. `unknown` is what to say of an unknown word, where one is refused."""
    doubted, unread, aside = left_over(ledger)
    shown = tuple(dict.fromkeys(token.text for token in unread)), (*ledger.retracted, *(token.text for token in aside))
    refused = doubted + unread if unknown else doubted
    if not refused:
        return Leftovers(*shown)
    words = quoted_list(dict.fromkeys(token.text for token in doubted or unread))
    doubt = f"I can't apply {words} here. Leave it out?" if doubted else f"{words} {unknown}"
    denied = [
        after for token, after in with_next(ledger.tokens) if token in refused and token.has("negation") and after
    ]
    refused += [word for word in denied if word.kind == "word" and not word.follows_pause]
    leave_out = Choice(f"Leave out {ledger.said(refused)}"[:80], ledger.without(refused))
    return Leftovers((*dict.fromkeys(token.text for token in doubted), *shown[0]), shown[1], doubt, (leave_out,))
