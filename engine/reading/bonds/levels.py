"""A bond's level: a price, a yield or a spread."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count

from engine.errors import Choice, InputError, quoted
from engine.quotes.quoted import QuotedCurve
from engine.reading.notation.levels import Level, Unit, read_level
from engine.reading.notation.prices import read_price, without_currency
from engine.reading.vocabulary import issuers
from engine.reading.vocabulary.desk import PLAIN_WORDS
from engine.reading.vocabulary.issuers import GOVERNMENT_BENCHMARKS, SWAP_BENCHMARKS

UNIT_WORDS: dict[str, Unit] = {word: unit for unit, words in issuers.LEVEL_WORDS.items() for word in words.split()}
_LINKS = PLAIN_WORDS | frozenset(issuers.LEVEL_FILLERS.split())
_BENCHMARK_BOND = re.compile(
    r" (?:vs?\.?|over|to)(?: the)?(?: ust| ct| t)? ?([0-9]{1,2} ?(?:y|yr|year|s)|ust|tsys?|treasuries)\b", re.I
)
_HIGHEST_SCALED_PRICE, _WIDEST_SIDES = 190, 3
_SPREAD = re.compile(r"(?P<over>[a-z]{0,6}) ?(?P<sign>[+-]) ?(?P<level>[0-9.].*)", re.IGNORECASE)


@dataclass(frozen=True)
class Quote:
    level: Level
    benchmark: str = ""  # of a spread, as it was written
    is_guessed: bool = False  # only its size said whether it is a price or a yield
    is_dirty: bool = False
    notes: tuple[str, ...] = ()


def require_benchmark(word: str) -> None:
    if word and word.lower() not in GOVERNMENT_BENCHMARKS | SWAP_BENCHMARKS:
        raise InputError(f"A spread over {quoted(word)} is not one over the curve's par yield, as `T+85` is.")


def benchmark_note(benchmarks: Iterable[str], curve: QuotedCurve) -> tuple[str, ...]:
    """A spread is added to the curve at hand, which may not be the one that it was quoted over."""
    others = SWAP_BENCHMARKS if curve.spec.market == "ust" else GOVERNMENT_BENCHMARKS
    if curve.market and (word := next((word for word in benchmarks if word.lower() in others), None)):
        return (f"Warning: {quoted(word + '+')} was taken over {curve.market.title}, which it does not usually mean.",)
    return ()


def scaled_price_error(price: float, options: Mapping[str, str | None]) -> InputError:
    """For a price that is far too high to be per 100. `options` are those that the choice keeps."""
    scale = next(scale for scale in (10**power for power in count(1)) if price / scale < _HIGHEST_SCALED_PRICE)
    likely = f"{price / scale:.12g}"
    return InputError(
        f"Prices are per 100 of face value, and `{price:.12g}` looks like one per {100 * scale:,}.",
        choices=[Choice(f"A price of {likely}", None, {**options, "price": likely})],
    )


def _figure(text: str) -> tuple[str, Unit | None]:
    """Without its words, and with the unit that they name."""
    bare = re.sub(r"(?<=[0-9])p\b", "", without_currency(text))
    words = re.sub(r"[@=]|:(?![0-9])|(?<=[a-z]):|,(?![0-9])", " ", bare, flags=re.IGNORECASE).split()
    unit = next((UNIT_WORDS[word.lower()] for word in words if word.lower() in UNIT_WORDS), None)
    figure = " ".join(word for word in words if word.lower() not in _LINKS and word.lower() not in UNIT_WORDS)
    return figure, unit or ("price" if re.search(r"[$€£¥]", text) else None)


def has_level(text: str) -> bool:
    return bool(_figure(text)[0])


def _are_two_sides(figure: str) -> bool:
    """`93.62 93.68`, as against a price and its yield."""
    pair = re.fullmatch(r"([0-9]{1,3})[-.,][0-9+]+%? ([0-9]{1,3})[-.,][0-9+]+%?", figure)
    return bool(pair and abs(int(pair[1]) - int(pair[2])) <= _WIDEST_SIDES)


def read_quote(text: str, unit: Unit | None = None) -> Quote:
    """One way or two: `101-08+`, `@ 4.41%`, `$99.40/99.46`, `yield 4.41`, `T+85`. A yield after a price is left."""
    if over := _BENCHMARK_BOND.search(text):
        note = f"Warning: the spread is over the curve at the bond's maturity, which may differ from {quoted(over[1])}."
        return replace(read_quote(text.replace(over[0], ""), "bp"), notes=(note,))
    figure, said = _figure(text)
    if _are_two_sides(figure):
        figure = figure.replace(" ", "/")
    if both := re.fullmatch(r"([0-9]{2,3}[-.,][-0-9+./]+) \(?(-?[0-9]{1,2}[.,][0-9]+ ?%?)\)?", figure):
        return replace(read_quote(both[1], "price"), notes=(f"The price was used, and not {quoted(both[2])}.",))
    unit = unit or said
    spread = _SPREAD.fullmatch(figure)
    if spread and unit in (None, "bp") and (spread["over"] or spread["sign"] == "+"):
        require_benchmark(spread["over"])
        return Quote(read_level(spread["sign"].strip("+") + spread["level"], "bp"), spread["over"])
    if unit == "bp" or (unit is None and re.search("bps?$", figure, re.IGNORECASE)):
        return Quote(read_level(figure, "bp"))
    if figure.lower() == "par" or (unit != "pct" and re.fullmatch(r"[0-9]{2,3}:[0-9]{2}[0-9+]?", figure)):
        return Quote(Level(price := read_price(figure), price, "price"))
    if unit is None and re.fullmatch(r"[5-9][0-9](?:[.,][0-9]+)? ?%|1[0-9]{2}(?:[.,][0-9]+)? ?%", figure):
        unit = "price"  # Europe's exchanges quote prices in percent
    return Quote(
        read_level(figure, unit), is_guessed=unit is None and "%" not in figure, is_dirty="dirty" in text.lower()
    )
