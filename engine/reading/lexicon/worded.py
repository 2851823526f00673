"""What the words of a table's heading, title or label say, taken together."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from engine.reading.lexicon.index import Phrase, heading_phrases

_VALUE_ROLES = frozenset({"rate", "amount", "mid", "bid", "ask", "price"})


def _phrases(text: str) -> Iterator[Phrase]:
    """In `3M Euribor` and `Up 100bp`, the unit is that number's and not the column's."""
    for phrase in heading_phrases(text):
        if phrase.text != "%" and text[max(phrase.start - 2, 0) : phrase.start].strip(" -_")[-1:].isdigit():
            meanings = {
                name: value for name, value in phrase.meanings.items() if not name.startswith(("unit", "scale"))
            }
            phrase = phrase._replace(meanings=meanings)
        yield phrase


class Wording:
    def __init__(self, text: str) -> None:
        self.text, self.phrases = text, tuple(_phrases(text))
        self._meanings: dict[str, set[str]] = defaultdict(set)
        for name, meaning in (item for phrase in self.phrases for item in phrase.meanings.items()):
            self._meanings[name.partition(":")[0]].add(meaning)
        self.roles = self.all("role")

    def all(self, category: str) -> frozenset[str]:
        return frozenset(self._meanings.get(category, ()))

    def one(self, category: str) -> str | None:
        """What the text says of the category, unless it says several things."""
        found = self.all(category)
        return next(iter(found)) if len(found) == 1 else None

    def word_for(self, category: str, *meanings: str) -> str:
        return next((phrase.text for phrase in self.phrases if phrase.means(category, *meanings)), "")

    @property
    def is_known(self) -> bool:
        return bool(self.phrases) and all(phrase.meanings for phrase in self.phrases)

    @property
    def quote_type(self) -> str | None:
        """`Zero-coupon` also heads forwards and factors, and `swap` any rate that comes from swaps."""
        found = set(self.all("type"))
        if "zero" in found:
            found = found - {"zero"} if found & {"forward", "df"} else found - {"zero"} | {"spot"}
        if len(found) > 1:
            found.discard("swap")
        return found.pop() if len(found) == 1 else None

    @property
    def names_values(self) -> bool:
        return bool(self.roles & _VALUE_ROLES or self.all("type") or self.all("market") or self.all("index"))

    @property
    def names_times(self) -> bool:
        return bool(self.roles & {"tenor", "maturity"} or self.all("unit")) and not self.names_values

    @property
    def time_unit(self) -> str | None:
        """A letter alone may be anything, so it counts only as in `Term (M)`."""
        is_letter = len(self.word_for("unit")) == 1 and self.word_for("unit").isascii()
        if is_letter and len(self.phrases) > 1 and not self.roles & {"tenor", "maturity"}:
            return None
        return self.one("unit")


@lru_cache(maxsize=1024)
def wording(text: str) -> Wording:
    return Wording(text)
