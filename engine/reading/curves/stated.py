"""The words around a series, nearest first, and the conventions that are read from them."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.curves.legs import FloatingLeg, floating_legs
from engine.reading.doubt import Alternative, ReadOptions
from engine.reading.lexicon.index import text_phrases
from engine.reading.lexicon.publishers import Nature
from engine.reading.lexicon.terms import PERIOD_OF
from engine.reading.lexicon.worded import Wording, wording
from engine.reading.tables.records import meanings_in
from engine.reading.tables.series import Series
from engine.reading.tables.times import ungrouped_days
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
# The categories and the roles of the words by which a table is read.
_USED_CATEGORIES = ("type", "comp", "unit", "period", "scale", "market", "index", "nature", "currency")
_USED_ROLES = ("rate", "amount", "tenor", "maturity", "date", "mid", "bid", "ask", "current", "label")
_LARGEST_FACTOR = 1.5
_DAYS_OF_A_DEPOSIT = 400  # at most
Finding = tuple[str, str] | tuple[None, None]  # a meaning and the word that has it, or neither


@dataclass
class Conventions:
    """What a curve's quotes are, with the notes and the other readings that were gathered on the way."""

    type: QuoteType = QuoteType.SPOT
    comp: Compounding = Compounding.ANNUAL
    market: str | None = None
    nature: Nature | None = None
    scale: str | None = None  # of numbers with no unit
    date: datetime.date | None = None
    is_stated: bool = False  # whether anything gave the type
    leg: FloatingLeg | None = None  # that the words name
    notes: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    others: list[Alternative] = field(default_factory=list)
    overruling: list[dict[str, Any]] = field(default_factory=list)  # each a change of options that lets the words win

    @property
    def date_order(self) -> DateOrder | None:
        """Return the order in which the market writes slashed dates."""
        return CURVE_MARKETS[self.market].date_order if self.market else None

    def overrule(self, doubt: str, option: str) -> None:
        """Warn that an option won over the words, and note that their reading is to be offered."""
        self.notes.append(warning(doubt))
        if {option: None} not in self.overruling:
            self.overruling.append({option: None})


def shared_words(labels: Sequence[str]) -> str:
    """Return the words that every row's label has."""
    words_by_label = [[phrase.text for phrase in wording(label).phrases] for label in dict.fromkeys(labels)]
    return " ".join(word for word in words_by_label[0] if all(word in words for words in words_by_label))


def _unused_stretches(text: str) -> Iterator[str]:
    """Yield what is left of a title or a label without its dates and the words that were read."""
    text = DAY_IN_TEXT.sub("|", DATE_IN_TEXT.sub("|", YESTERDAY.sub("|", text)))
    for phrase in reversed(wording(text).phrases):
        if phrase.means("role", *_USED_ROLES) or any(map(phrase.means, _USED_CATEGORIES)):
            text = f"{text[: phrase.start]}|{text[phrase.start + len(phrase.text) :]}"
    for stretch in text.split("|"):
        stretch = " ".join(re.sub(r"[()\[\]]", " ", stretch).split()).strip(" ,.:;-/")
        if not all(phrase.means("role", "link") for phrase in wording(stretch).phrases):
            yield stretch


def unused_words(series: Series, titles: Sequence[str], leg: FloatingLeg | None = None) -> list[str]:
    """Return the stretches of a table's titles and labels that say nothing of its figures, or of its floating leg."""
    texts = list(dict.fromkeys([*titles, *series.labels]))
    if leg:
        texts = [text.replace(leg.text, "|") for text in texts]
    return list(dict.fromkeys(stretch for text in texts for stretch in _unused_stretches(text)))


def _tells_frequency(text: Wording) -> bool:
    """Tell whether a note says how often the fixed leg pays. `Monthly` alone may be how often it is published."""
    meanings = meanings_in(text.text)
    return "cue:paying" in meanings and "floating" not in meanings and len(text.phrases) < _LONGEST_TITLE


def _swap_headings(series: Series) -> Iterator[str]:
    """Yield the headings over the rows' dates or names that call the rows swaps."""
    table = series.table
    for line in () if table.view.across else (*table.date_lines, *table.name_lines):
        heading = wording(table.heading(line))
        if heading.quote_type in ("swap", "par") and not heading.all("product"):
            yield heading.text


def _word_by_meaning(texts: Sequence[Wording], category: str) -> dict[str, str]:
    """Return each value that the texts give a category, with the word that gives it."""
    return {meaning: text.word_for(category, meaning) for text in texts for meaning in sorted(text.all(category))}


def _only_one(*tiers: dict[str, str]) -> Finding:
    """Return the meaning and the word of the first tier that has just one."""
    return next((tier.popitem() for tier in tiers if len(tier) == 1), (None, None))


class Words:
    """The words around a series, nearest first: its own heading, its rows' shared labels, and the titles."""

    def __init__(self, series: Series, titles: Sequence[str], figures: list[float]) -> None:
        table = series.table
        self.is_pasted = table.view.grid.is_pasted
        self.is_history = series.date is not None and table.has_several_dates
        # Deposits may stand before the swaps.
        sections = () if series.group else table.sections
        has_swaps = any("swap" in wording(label).all("type") for label in {*series.labels, *sections})
        self._shared = shared_words(series.labels)
        self.heading = wording(series.heading)
        self.labels = wording(f"{self._shared} swap" if has_swaps else self._shared)
        self.titles = [wording(title) for title in (table.axis.heading, *titles, *_swap_headings(series))]
        self._near_titles = [title for title in self.titles if len(title.phrases) <= _LONGEST_TITLE or self.is_pasted]
        self.near = [self.heading, self.labels, *self._near_titles]
        self._tiers = [self.heading], [self.labels], self._near_titles
        self.side_notes = list(map(wording, table.side_notes))
        self.are_deposits = all((term := term_of(key)) and term.tenor.years <= 1 for key in series.keys)
        self._bare_tenors = series.keys if table.axis.kind == "bare" else []
        self.are_treasury_headings = {"3 Mo", "2 Yr", "10 Yr"} <= set(series.keys)
        self._may_be_factors = max(figures, default=0) <= _LARGEST_FACTOR and "rate" not in self.heading.roles

    def find(self, category: str) -> Finding:
        """Return the nearest value of a category, and the word that gives it. Titles that disagree say nothing."""
        for tier in self._tiers:
            if len(word_by_meaning := _word_by_meaning(tier, category)) == 1:
                return word_by_meaning.popitem()
        return None, None

    def are_days_past_a_year(self, read_options: ReadOptions) -> bool:
        """Tell whether the tenors are bare counts of days that go past a year, as no market quotes its swaps."""
        if read_options.tenors:
            are_days = read_options.tenors == "days"
        else:
            are_days = (self.titles[0].time_unit or looks.likely_units(looks.sizes(self._bare_tenors))) == "d"
        days = looks.sizes(list(map(ungrouped_days, self._bare_tenors))) if are_days else []
        return max(days, default=0) > _DAYS_OF_A_DEPOSIT

    def word_by_meaning(self, category: str) -> dict[str, str]:
        """Return every value that the near words give a category, with the word that gives it."""
        return _word_by_meaning(self.near, category)

    def all(self, category: str) -> set[str]:
        """Return every value that the near words give a category."""
        return set(self.word_by_meaning(category))

    def stated_currencies(self) -> set[str]:
        """Return the nearest currencies, other than those that only come with a market's name, as in `vs 6s`."""
        for tier in self._tiers:
            phrases = [phrase for text in tier for phrase in text.phrases if not phrase.means("market")]
            if currencies := {phrase.meanings["currency"] for phrase in phrases if phrase.means("currency")}:
                return currencies
        return set()

    @cached_property
    def leg(self) -> FloatingLeg | None:
        """Return the nearest floating leg that is named by its tenor. Titles that disagree name none."""
        for tier in self._tiers:
            legs = [leg for text in tier for leg in floating_legs(text.text)]
            if len({leg.months for leg in legs}) == 1:
                return legs[0]
        return None

    def stands_over_figures(self, word: str) -> bool:
        """Tell whether a word is in the heading, in a title or in every row, and not merely beside the table."""
        above = " ".join(text.text for text in (self.heading, *self.titles))
        return word.lower() in above.lower() or word in self._shared

    def _frequency_of_swaps(self) -> Finding:
        """Return the frequency in a heading such as `Swap rate (quarterly)`, which is that of the fixed leg."""
        for text in (self.heading, self.labels, self.titles[0]):
            may_be_floating_leg = "floating" in meanings_in(text.text) or text.all("index") or text.all("market")
            may_be_publication = self.is_history or "summary" in text.roles
            if text.quote_type in ("swap", "par") and not (may_be_floating_leg or may_be_publication):
                phrases = (phrase for phrase in text_phrases(text.text) if phrase.means("frequency"))
                return _only_one({phrase.meanings["frequency"]: phrase.text for phrase in phrases})
        return None, None

    def compounding(self) -> Finding:
        """Return the compounding. A sentence may give it too, and so may a note of how often the fixed leg pays."""
        nearest = self.find("comp")
        if nearest[0]:
            return nearest
        if (of_swaps := self._frequency_of_swaps())[0]:
            return of_swaps
        of_fixed_leg = {
            _COMPOUNDINGS[period]: text.text
            for text in (*self.side_notes, *self.titles)
            if (period := str(text.one("period"))) in _COMPOUNDINGS and _tells_frequency(text)
        }
        in_sentences = {comp: title.word_for("comp") for title in self.titles for comp in title.all("comp")}
        in_side_notes = {
            comp: note.text
            for note in self.side_notes
            for comp in note.all("comp")
            if "floating" not in meanings_in(note.text)
        }
        return _only_one(of_fixed_leg, in_sentences, in_side_notes)

    def quote_type(self) -> Finding:
        """Return the type of quote. `Swap` alone gives way to a title that says more."""
        titles = wording(" | ".join(title.text for title in self._near_titles))
        texts = [
            text
            for text in (self.heading, self.labels, titles)
            if text.quote_type != "df" or self._may_be_factors or text is self.heading
        ]
        texts += [note for note in self.side_notes if "label" in note.roles]
        stated = [(text.quote_type, text) for text in texts if text.quote_type]
        if not stated:
            return None, None
        quote_type, text = next((pair for pair in stated if pair[0] != "swap"), stated[0])
        return quote_type, text.word_for("type", quote_type) or text.word_for("type")

    def scale(self) -> Finding:
        """Return the unit of bare numbers. A title's `bp` may be a change's or a shock's, unless `in bp` or `(bp)`."""
        for text in self.near:
            if not (scale := text.one("scale")):
                continue
            word = text.word_for("scale")
            is_unit = re.search(rf"(?:\bin |\(|^){re.escape(word)}", text.text) and "change" not in text.roles
            if is_unit or text in (self.heading, self.labels):
                return scale, word
        return None, None
