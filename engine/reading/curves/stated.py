"""The words around a series, nearest first, and the conventions that are read from them."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.reading.doubt import Alternative
from engine.reading.lexicon.publishers import Nature
from engine.reading.lexicon.terms import PERIOD_OF
from engine.reading.lexicon.worded import Wording, wording
from engine.reading.tables.records import said_by
from engine.reading.tables.series import Series
from engine.reading.values.cells import term_of
from engine.reading.values.dates import DATE, MONTH

# A longer line is a sentence, whose words may be about anything.
_LONGEST_TITLE = 12
DATE_IN_TEXT = re.compile(rf"(?<![0-9a-z]){DATE}|\b20[0-9]{{6}}\b", re.IGNORECASE)
DAY_IN_TEXT = re.compile(
    rf"\b(?:[0-3]?[0-9](?:st|nd|rd|th)?[ -]?(?:{MONTH})|(?:{MONTH}) [0-3]?[0-9](?:st|nd|rd|th)?)\b", re.I
)
YESTERDAY = re.compile(
    r"\bas (?:of|at) (?:cob |eod |close )?yesterday(?!')|^(?:cob |eod |close )?yesterday$"
    r"|(?<!vs )(?<!on )(?<!from )(?<!since )\byesterday's (?:close|curve)",
    re.IGNORECASE,
)
_COMPOUNDINGS = {period: frequency for frequency, period in PERIOD_OF.items()}
_USED = ("type", "comp", "unit", "period", "scale", "market", "index", "nature", "currency")


@dataclass
class Conventions:
    type: QuoteType = QuoteType.SPOT
    comp: Compounding = Compounding.ANNUAL
    market: str | None = None
    nature: Nature | None = None
    scale: str | None = None  # of numbers with no unit
    date: datetime.date | None = None
    is_stated: bool = False  # whether anything gave the type
    notes: list[str] = field(default_factory=list)
    others: list[Alternative] = field(default_factory=list)

    @property
    def date_order(self) -> DateOrder | None:
        return CURVE_MARKETS[self.market].date_order if self.market else None


def shared_words(labels: Sequence[str]) -> str:
    """Those that every row has."""
    each = [[phrase.text for phrase in wording(label).phrases] for label in dict.fromkeys(labels)]
    return " ".join(word for word in each[0] if all(word in words for words in each))


def unused_words(series: Series, titles: Sequence[str]) -> list[str]:
    """Stretches of a table's titles and labels that say nothing of its figures."""
    found = []
    for text in dict.fromkeys([*titles, *series.labels]):
        text = DAY_IN_TEXT.sub("|", DATE_IN_TEXT.sub("|", YESTERDAY.sub("|", text)))
        for phrase in reversed(wording(text).phrases):
            is_used = phrase.means(
                "role", "rate", "amount", "tenor", "maturity", "date", "mid", "bid", "ask", "current", "label"
            )
            if is_used or any(map(phrase.means, _USED)):
                text = f"{text[: phrase.start]}|{text[phrase.start + len(phrase.text) :]}"
        stretches = (
            " ".join(re.sub(r"[()\[\]]", " ", stretch).split()).strip(" ,.:;-/") for stretch in text.split("|")
        )
        found += [part for part in stretches if not all(p.means("role", "link") for p in wording(part).phrases)]
    return list(dict.fromkeys(found))


def _tells_frequency(said: Wording) -> bool:
    """`Fixed leg: annual` does. `Monthly` alone may be how often the figures are published."""
    meanings = said_by(said.text)
    return "cue:paying" in meanings and "floating" not in meanings and len(said.phrases) < _LONGEST_TITLE


class Words:
    """A series' own heading, then its rows' shared labels, then the titles."""

    def __init__(self, series: Series, titles: Sequence[str], figures: list[float]) -> None:
        # Deposits may stand before the swaps.
        sections = () if series.group else series.table.sections
        has_swaps = any("swap" in wording(label).all("type") for label in {*series.labels, *sections})
        self.shared = shared_words(series.labels)
        self.own = [wording(series.heading), wording(f"{self.shared}{' swap' if has_swaps else ''}")]
        self.titles = [wording(title) for title in (series.table.axis.heading, *titles)]
        self.notes = list(map(wording, series.table.side_notes))
        self.near = self.own + [
            said for said in self.titles if len(said.phrases) <= _LONGEST_TITLE or series.table.view.grid.is_pasted
        ]
        self.are_deposits = all((term := term_of(key)) and term.tenor.years <= 1 for key in series.keys)
        self.are_treasury_headings = {"3 Mo", "2 Yr", "10 Yr"} <= set(series.keys)
        self._may_be_factors = max(figures, default=0) <= 1.5 and "rate" not in self.own[0].roles

    def find(self, category: str) -> tuple[str, str] | tuple[None, None]:
        """The nearest thing said, and the words that say it. Titles that disagree say nothing."""
        for tier in (self.own[:1], self.own[1:], self.near[2:]):
            found = {meaning: said.word_for(category, meaning) for said in tier for meaning in said.all(category)}
            if len(found) == 1:
                return found.popitem()
        return None, None

    def compounding(self) -> tuple[str, str] | tuple[None, None]:
        """A sentence may give it too, and so may a note of how often the fixed leg pays."""
        found = self.find("comp")
        far = {comp: said.word_for("comp") for said in self.titles for comp in said.all("comp")}
        paying = [said for said in (*self.notes, *self.titles) if _tells_frequency(said)]
        legs = {
            _COMPOUNDINGS[str(said.one("period"))]: said.text for said in paying if said.one("period") in _COMPOUNDINGS
        }
        beside = {
            comp: said.text for said in self.notes for comp in said.all("comp") if "floating" not in said_by(said.text)
        }
        return (
            found
            if found[0]
            else next((tier.popitem() for tier in (legs, far, beside) if len(tier) == 1), (None, None))
        )

    def quote_type(self) -> tuple[str, str] | tuple[None, None]:
        tiers = [self.own[0], self.own[1], wording(" | ".join(said.text for said in self.near[2:]))]
        found = [(said.quote_type, said) for said in tiers if said.quote_type]
        found = [(kind, said) for kind, said in found if kind != "df" or self._may_be_factors or said is tiers[0]]
        found += [(said.quote_type, said) for said in self.notes if said.quote_type and "label" in said.roles]
        # `Swap` alone gives way to a title that says more.
        kind, said = next((pair for pair in found if pair[0] != "swap"), found[0] if found else (None, None))
        if not (kind and said):
            return None, None
        return kind, said.word_for("type", kind) or said.word_for("type")
