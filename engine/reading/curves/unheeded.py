"""Warns of each convention that a table's words state and its reading does not follow, and offers it."""

from collections.abc import Iterator
from itertools import pairwise

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.errors import quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.reading.curves.stated import Conventions, Words
from engine.reading.doubt import Alternative, ReadOptions
from engine.reading.lexicon.headings import PUBLICATIONS
from engine.reading.lexicon.index import text_phrases
from engine.reading.lexicon.worded import Wording
from engine.reading.tables.blocks import DEPOSITS, instrument_in
from engine.reading.tables.records import meanings_in
from engine.reading.tables.series import Series

_MOST_LABELS = 20
_SCALES = {"bp": "basis points", "decimal": "decimals"}


def _is_spoken_of(word: str, conventions: Conventions) -> bool:
    return any(quoted(word).lower() in note.lower() for note in conventions.notes)


def _offer(word: str, read_as: str, conventions: Conventions, other: Alternative | None = None) -> None:
    """Warn that a word was not followed, unless a note speaks of it already, and offer the reading that would."""
    if _is_spoken_of(word, conventions):
        return
    conventions.notes.append(warning(f"the table says {quoted(word)}, but the rates were read as {read_as}."))
    if other and all(other.read_options != offered.read_options for offered in conventions.others):
        conventions.others.append(other)


def _frequencies(text: str, is_history: bool) -> dict[str, str]:
    """Return each frequency in a text with its word, unless it is a floating leg's or that of the publication."""
    meanings = meanings_in(text)
    is_of_floating_leg = "floating" in meanings and "fixed" not in text.lower()
    is_of_publication = is_history or not PUBLICATIONS.isdisjoint(text.lower().split())
    if is_of_floating_leg or (is_of_publication and meanings.isdisjoint(("cue:paying", "comp"))):
        return {}
    return {
        phrase.meanings[category]: phrase.text
        for phrase in text_phrases(text)
        for category in ("frequency", "comp")
        if phrase.means(category)
    }


def _offer_frequencies(series: Series, words: Words, conventions: Conventions) -> None:
    """Offer each frequency as the compounding. Once words have given that, only a row's own can still differ."""
    texts = list(dict.fromkeys(series.labels))[:_MOST_LABELS]
    if not words.compounding()[0]:
        texts += [text.text for text in (words.heading, *words.titles, *words.side_notes)]
    for text in texts:
        word_by_frequency = _frequencies(text, words.is_history and text != series.heading)
        if conventions.comp in word_by_frequency:
            continue
        for frequency, word in word_by_frequency.items():
            other = Alternative(f"{frequency.capitalize()} compounding", {"comp": frequency})
            _offer(word, conventions.comp, conventions, other)


def _before_rates(text: Wording, category: str) -> Iterator[tuple[str, str]]:
    """Yield the meaning and the word of each phrase like `real` in `real yields`. Elsewhere it may be anything."""
    for phrase, following in pairwise(text.phrases):
        if phrase.means(category) and following.means("role", "rate"):
            yield phrase.meanings[category], phrase.text


def _offer_types(title: Wording, conventions: Conventions) -> None:
    """Offer the market or the type of quote in a sentence, or in one of several titles that disagree."""
    market = title.one("market")
    if market and CURVE_MARKETS[market].index and "swap" in title.all("type"):
        other = Alternative(f"As {CURVE_MARKETS[market].title}", {"market": market})
        _offer(title.word_for("market"), "spot rates", conventions, other)
    elif word := title.word_for("type", "par", "swap"):
        _offer(word, "spot rates", conventions, Alternative("As par rates", {"type": "par"}))
    elif word := dict(_before_rates(title, "type")).get("forward", ""):
        _offer(word, "spot rates", conventions, Alternative("As forward rates", {"type": "forward"}))


def _offer_from_sentence(sentence: Wording, read_options: ReadOptions, conventions: Conventions) -> None:
    """Warn of the nature or the unit that a sentence gives. It is too long to be trusted as a title is."""
    if not conventions.nature:
        for _, word in _before_rates(sentence, "nature"):
            _offer(word, "nominal", conventions)
    scale, word = sentence.one("scale"), sentence.word_for("scale")
    is_unit = f"in {word}" in sentence.text or word.startswith(("in ", "as "))
    if scale in _SCALES and is_unit and not (conventions.scale or read_options.unit or "change" in sentence.roles):
        _offer(word, "percent", conventions, Alternative(f"As {_SCALES[scale]}", {"unit": scale}))


def _warn_of_day_count(words: Words, conventions: Conventions) -> None:
    """Warn of a day count that would change the factors. Only a market's curve has one of its own."""
    market = CURVE_MARKETS.get(conventions.market or "")
    for text in (words.heading, words.labels, *words.titles):
        word_by_count = {
            phrase.meanings["daycount"]: phrase.text for phrase in text_phrases(text.text) if phrase.means("daycount")
        }
        if (
            market
            and word_by_count
            and market.daycount not in word_by_count
            and "floating" not in meanings_in(text.text)
        ):
            _offer(next(iter(word_by_count.values())), f"{market.title}, on {market.daycount.upper()}", conventions)
        elif not market and "act/360" in word_by_count:
            _offer(word_by_count["act/360"], "rates for a whole year, and not for 360 days", conventions)


def _offer_simple_interest(words: Words, conventions: Conventions) -> None:
    """Offer simple interest for rates of up to a year that are called deposits."""
    if not words.are_deposits or conventions.is_stated or words.compounding()[0]:
        return
    for phrase in (phrase for text in words.near for phrase in text.phrases):
        if instrument_in(phrase.text) == DEPOSITS:
            _offer(
                phrase.text, conventions.comp, conventions, Alternative("Simple interest", {"comp": Compounding.SIMPLE})
            )
            return


def offer_unheeded(series: Series, words: Words, read_options: ReadOptions, conventions: Conventions) -> None:
    """Add a warning and a choice for each stated convention that was not applied, and that no option settles."""
    if conventions.type is QuoteType.DF:
        return
    if not (read_options.comp or read_options.market or series.table.axis.kind == "list"):
        _offer_frequencies(series, words, conventions)
        _offer_simple_interest(words, conventions)
    _warn_of_day_count(words, conventions)
    for title in words.titles:
        if not (conventions.is_stated or title.all("product")):
            _offer_types(title, conventions)
        if title not in words.near:
            _offer_from_sentence(title, read_options, conventions)
