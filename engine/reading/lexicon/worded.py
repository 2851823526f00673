"""What the words of a table's heading, title or label say, taken together."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from engine.reading.lexicon.index import Phrase, heading_phrases

_VALUE_ROLES = frozenset({"rate", "amount", "mid", "bid", "ask", "price"})


def _phrases(text: str) -> Iterator[Phrase]:
    """Yield a heading's phrases. In `3M Euribor` and `Up 100bp`, the unit is that number's and not the column's."""
    for phrase in heading_phrases(text):
        follows_number = text[max(phrase.start - 2, 0) : phrase.start].strip(" -_")[-1:].isdigit()
        if follows_number and phrase.text != "%":
            meanings = {
                name: value for name, value in phrase.meanings.items() if not name.startswith(("unit", "scale"))
            }
            phrase = phrase._replace(meanings=meanings)
        yield phrase


class Wording:
    """The phrases of one heading, title or label, and their meanings by category."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.phrases = tuple(_phrases(text))
        self._meanings: dict[str, set[str]] = defaultdict(set)
        for name, meaning in (item for phrase in self.phrases for item in phrase.meanings.items()):
            self._meanings[name.partition(":")[0]].add(meaning)
        self.roles = self.all("role")

    def all(self, category: str) -> frozenset[str]:
        """Return every value that the text gives a category."""
        return frozenset(self._meanings.get(category, ()))

    def one(self, category: str) -> str | None:
        """Return the value that the text gives a category, unless it gives several."""
        values = self.all(category)
        return next(iter(values)) if len(values) == 1 else None

    def word_for(self, category: str, *meanings: str) -> str:
        """Return the first phrase with one of these values of the category, or with any if none is given."""
        return next((phrase.text for phrase in self.phrases if phrase.means(category, *meanings)), "")

    @property
    def is_known(self) -> bool:
        """Tell whether the lexicon has every word."""
        return bool(self.phrases) and all(phrase.meanings for phrase in self.phrases)

    @property
    def quote_type(self) -> str | None:
        """Return the type of quote. `Zero-coupon` also heads forwards and factors, and `swap` any rate from swaps."""
        types = set(self.all("type"))
        if "zero" in types:
            types.remove("zero")
            if not types & {"forward", "df"}:
                types.add("spot")
        if len(types) > 1:
            types.discard("swap")
        return types.pop() if len(types) == 1 else None

    @property
    def names_values(self) -> bool:
        """Tell whether the text heads rates, amounts or prices."""
        return bool(self.roles & _VALUE_ROLES or self.all("type") or self.all("market") or self.all("index"))

    @property
    def names_times(self) -> bool:
        """Tell whether the text heads tenors or maturities."""
        return bool(self.roles & {"tenor", "maturity"} or self.all("unit")) and not self.names_values

    @property
    def time_unit(self) -> str | None:
        """Return the unit of the times. A letter alone may be anything, so it counts only as in `Term (M)`."""
        is_letter = len(self.word_for("unit")) == 1 and self.word_for("unit").isascii()
        if is_letter and len(self.phrases) > 1 and not self.roles & {"tenor", "maturity"}:
            return None
        return self.one("unit")


@lru_cache(maxsize=1024)
def wording(text: str) -> Wording:
    """Return what a heading, a title or a label says. The same few are asked about again and again."""
    return Wording(text)
