"""The bonds of a run. One date that reads one way settles the order of the others."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets.bonds import Bond
from engine.quotes.quoted import QuotedCurve
from engine.reading.bonds.levels import UNIT_WORDS, benchmark_note, require_benchmark
from engine.reading.bonds.maturity import common_order
from engine.reading.bonds.name import BondName, match_name, refuse_other_kinds, tidy
from engine.reading.notation.levels import Unit
from engine.reading.runs.grammar import Phrase
from engine.reading.runs.tokens import Token
from engine.reading.vocabulary.desk import PLAIN_WORDS
from engine.reading.wording import wording

_MOST_CHOICES = 10


def _name(token: Token) -> BondName:
    """In a run, only a word in capitals that means nothing else is a company's ticker."""
    name, word = match_name(tidy(token.text)), token.text.split()[0]
    is_word = not word.isupper() or word.lower() in PLAIN_WORDS or wording(word).roles
    if word[0].isalpha() and (name.market.is_corporate or not name.ticker) and is_word:
        raise InputError(
            f"{quoted(word)} is not a ticker. Write the bond as `T 4 1/4 11/15/34`, or `JPM 5.35 2034-06-01`."
        )
    return name


class RunBonds:
    def __init__(self, text: str, phrases: Sequence[Phrase], today: date) -> None:
        self._text, self._today, orders = text, today, []
        for phrase in phrases:
            if phrase.subject and phrase.subject.kind == "bond":
                with suppress(InputError):
                    orders.append(_name(phrase.subject).order_shown(today))
        self._order = common_order(orders)
        self._notes, self._corporates, self._benchmarks = list[str](), list[str](), list[str]()
        self.choices: list[Choice] = []

    def _offer(self, token: Token, choices: Sequence[Choice]) -> None:
        for choice in choices[: _MOST_CHOICES - len(self.choices)]:
            whole = f"{self._text[: token.start]}{choice.text}{self._text[token.end :]}"
            self.choices.append(replace(choice, text=whole))

    def _is_spread(self, phrase: Phrase) -> bool:
        """`T+85`, `+85` or `85bp`. `+0.25` is a change."""
        if not phrase.levels:
            return False
        level, word = phrase.levels[0], phrase.words[-1] if phrase.words else None
        link = self._text[word.end : level.start + 1] if word else ""
        is_joined = word and (re.fullmatch(r"[+-]", link) or re.fullmatch(r" ?\+ .", link))
        if word and (is_joined or (word.text.isupper() and link == " +" and len(word.text) < 4)):
            require_benchmark(word.text)
            self._benchmarks.append(word.text)
            return True
        return len(phrase.levels) == 1 and bool(re.fullmatch(r"\+[1-9][0-9]+(?:\.[0-9]+)?(?:/.*)?|.*bps?", level.text))

    def read(self, phrase: Phrase, token: Token, column: str) -> tuple[Bond, Unit | None]:
        """With the unit of its level, where that is said."""
        words = [*(word.text.lower() for word in phrase.words), *column.lower().split()]
        refuse_other_kinds(" ".join(("bond", *words)))
        try:
            named = _name(token).read(self._today, self._order)
        except InputError as error:
            self._offer(token, error.choices)
            raise
        self._offer(token, named.choices)
        self._notes += named.notes
        if named.bond.market.is_corporate:
            self._corporates.append(named.bond.ticker)
        said = next((UNIT_WORDS[word] for word in words if word in UNIT_WORDS), None)
        return named.bond, "bp" if self._is_spread(phrase) else said

    def notes(self, curve: QuotedCurve | None) -> list[str]:
        notes = [*dict.fromkeys(self._notes), *(benchmark_note(self._benchmarks, curve) if curve else ())]
        if tickers := quoted_list(dict.fromkeys(self._corporates)):
            notes.append(
                f"Warning: taken for corporates, semiannual and 30/360: {tickers}. "
                "Their distance from the curve includes their credit spread."
            )
        return notes
