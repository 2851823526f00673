"""The bonds of a run. One date that reads one way settles the order of the others."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets.bonds import Bond
from engine.markets.treasuries import BENCHMARK_YEARS
from engine.notes import warning
from engine.questions.levels import Unit
from engine.quotes.queries import Query
from engine.quotes.quoted import QuotedCurve
from engine.reading.phrases.bond_name import BondName, refuse_other_kinds
from engine.reading.phrases.levels import benchmark_note, require_benchmark
from engine.reading.phrases.runs.phrase import MarkPhrase
from engine.reading.phrases.treasuries import ListedName
from engine.reading.text.tokens import Token
from engine.reading.values.dates import common_order
from engine.reading.values.levels import leading_number
from engine.reading.values.points import read_point

_MOST_CHOICES = 10
_HIGHEST_YIELD = 20


def _name(token: Token) -> BondName:
    """Return a bond's name. In a run, only a word in capitals that means nothing else is a company's ticker."""
    name: BondName = token.meanings["bond"]
    refuse_other_kinds(name.words)
    for word in name.words:
        if (name.market.is_corporate or not name.ticker) and (not word.text.isupper() or word.has("harmless", "role")):
            shapes = "`T 4 1/4 11/15/34`, or `JPM 5.35 2034-06-01`"
            raise InputError(f"{quoted(word.text)} is not a ticker. Write the bond as {shapes}.")
    return name


def bill_maturity(token: Token) -> Token | None:
    """Return the maturity of a bill that is written as a bond, such as `B 0 08/26/27`."""
    name = token.meanings["bond"]
    return name.maturity if any(word.has("bond_word:bill") for word in name.words) and not name.coupon else None


def _is_yield(phrase: MarkPhrase) -> bool:
    """Return whether a bond's level is written as a yield, and not as a price or a spread."""
    if not phrase.levels or any(word.has("level_unit:price", "level_unit:bp") for word in phrase.words):
        return False
    level = phrase.levels[0]
    return not level.has("ticks", "signed", "rate_unit:bp", "over") and leading_number(level.text) < _HIGHEST_YIELD


class RunBonds:
    """Reads a run's bonds, and collects the notes and choices that they give rise to."""

    def __init__(self, phrases: Sequence[MarkPhrase], today: date) -> None:
        self._today = today
        orders = []
        for phrase in phrases:
            if phrase.subject and phrase.subject.kind == "bond":
                with suppress(InputError):
                    orders.append(_name(phrase.subject).order_shown(today))
        self._order = common_order(orders)
        self._notes: list[str] = []
        self._corporates: list[str] = []
        self._benchmarks: list[str] = []
        self.choices: list[Choice] = []

    def _offer(self, choices: Sequence[Choice]) -> None:
        """Add choices, up to the most that a run shows."""
        self.choices += choices[: _MOST_CHOICES - len(self.choices)]

    def _is_spread(self, phrase: MarkPhrase) -> bool:
        """Return whether the level is a spread: `T+85`, `+85` or `85bp`. `+0.25` is a change."""
        if not phrase.levels:
            return False
        level = phrase.levels[0]
        word = phrase.words[-1] if phrase.words else None
        is_short = word and word.text.isupper() and len(word.text) < 4 and level.gap == " "
        if word and level.has("signed") and (word.end == level.start or (is_short and level.has("signed:plus"))):
            require_benchmark(word.text)
            self._benchmarks.append(word.text)
            return True
        is_wide = level.has("signed:plus") and leading_number(level.text) >= 10
        return len(phrase.levels) == 1 and (level.has("over") or is_wide or level.has("rate_unit:bp"))

    def read(self, phrase: MarkPhrase, token: Token, column: Sequence[Token]) -> tuple[Bond, Unit | None]:
        """Return the bond, with the unit of its level where the run gives that."""
        words = [*phrase.words, *column]
        refuse_other_kinds([*words, *phrase.levels[:1]])
        try:
            named = _name(token).read(self._today, self._order)
        except InputError as error:
            self._offer(error.choices)
            raise
        self._offer(named.choices)
        self._notes += named.notes
        if named.bond.market.is_corporate:
            self._corporates.append(named.bond.ticker)
        units = (
            word.meanings["level_unit"]
            for word in words
            if word.has("level_unit") and not word.has("level_unit:discount")
        )
        return named.bond, "bp" if self._is_spread(phrase) else next(units, None)

    def unlisted_benchmark(self, phrase: MarkPhrase, token: Token) -> Query | None:
        """Return the curve's point for a benchmark such as `CT10`, if it has a yield and cannot be looked up."""
        name = token.meanings["bond"]
        years = name.token.meanings["treasury"] if isinstance(name, ListedName) else None
        if years not in BENCHMARK_YEARS or not _is_yield(phrase):
            return None
        with suppress(InputError):
            name.read(self._today)
            return None
        self._notes.append(
            f"{quoted(token.text)} was read as the curve's {years}-year point, since its bond could not be looked up "
            "in the Treasury's list of auctions."
        )
        return read_point(f"{years}y")

    def notes(self, curve: QuotedCurve | None) -> list[str]:
        """Return the notes on all the bonds that were read."""
        notes = [*dict.fromkeys(self._notes), *(benchmark_note(self._benchmarks, curve) if curve else ())]
        if tickers := quoted_list(dict.fromkeys(self._corporates)):
            notes.append(
                warning(
                    f"taken for corporates, semiannual and 30/360: {tickers}. "
                    "Their distance from the curve includes their credit spread."
                )
            )
        return notes
