"""What stands beside a bond's name: its level, its size, and when it settles or may be called."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import count

from engine.errors import Choice, InputError, quoted
from engine.markets.bond_markets import BondMarket
from engine.markets.bonds import Redemption
from engine.markets.conventions import DateOrder
from engine.quotes.quoted import QuotedCurve
from engine.reading.bonds.maturity import read_other_date
from engine.reading.notation.dates import DATE, MATURITY_REACH
from engine.reading.notation.levels import Level, Unit, read_level
from engine.reading.notation.numbers import AMOUNT_UNIT, CURRENCY
from engine.reading.notation.prices import read_price, without_currency
from engine.reading.vocabulary.issuers import GOVERNMENT_BENCHMARKS, SWAP_BENCHMARKS

_SIZE = (
    rf"(?:(?:{CURRENCY}) ?)?(?:[0-9]{{1,6}}(?:\.[0-9]{{1,3}})? ?(?:{AMOUNT_UNIT}|m)\b"
    r"|[1-9][0-9]{0,2}(?:,[0-9]{3}){2,4}|[1-9][0-9]{0,2},000|[1-9][0-9]{0,8}0000)(?![.,]?[0-9])"
)
_LEADING_SIZE = re.compile(rf"(?:(?:buy|sell|bought|sold) )?(?P<face>{_SIZE})(?: face| of| nominal)* ", re.IGNORECASE)
_PRICE = r"[0-9]{2,3}(?:[.,][0-9]{1,6})?(?![-/0-9])|par\b"
_CALL = re.compile(rf"({DATE})(?:(?: ?(?:at|@|=) ?| )\$?({_PRICE})%?)?[,;]? ?(?:and )?", re.IGNORECASE)
# Each is named for the option that it fills.
_ASIDES = {
    "settle": rf"(?:for )?(?:settle(?:ment|s|d)?|settling|s/d|value)(?: date| on)?:? (?P<settle>{DATE}|today)",
    "call": rf"call(?:able|ed)?(?: on| from)?:? (?P<call>{DATE}(?: ?(?:at|@) ?(?:{_PRICE})(?=.*[0-9]))?)",
    "face": rf"(?:(?:in|for|x|face|size) )?(?<![\w.,/-])(?P<face>{_SIZE})(?: face| nominal)?",
    "lag": r"\bt\+(?P<lag>[0-3])(?![0-9./]| ?bp)",
}
UNIT_WORDS: dict[str, Unit] = {
    **dict.fromkeys(("yield", "yld", "ytm", "yielding", "investment", "bey"), "pct"),
    **dict.fromkeys(("price", "px", "priced", "clean", "dirty"), "price"),
    **dict.fromkeys(("spread", "over"), "bp"),
}
_LINKS = frozenset({"at", "to", "of", "is", "a", "with", "trading", "bid", "offer", "offered", "ask", "mid", "rate"})
_HIGHEST_SCALED_PRICE = 190
_SPREAD = re.compile(r"(?P<over>[a-z]{0,6}) ?(?P<sign>[+-]) ?(?P<level>[0-9.].*)", re.IGNORECASE)


@dataclass(frozen=True)
class Quote:
    level: Level
    benchmark: str = ""  # of a spread, as it was written
    is_guessed: bool = False  # only its size said whether it is a price or a yield
    is_dirty: bool = False


@dataclass
class Beside:
    options: dict[str, str] = field(default_factory=dict)
    level: str = ""


def take_size(text: str) -> tuple[str | None, str]:
    """A size before the name, and the rest."""
    match = _LEADING_SIZE.match(text)
    return (match["face"], text[match.end() :]) if match else (None, text)


def sort_beside(text: str) -> Beside:
    beside = Beside()
    for name, pattern in _ASIDES.items():
        if match := re.search(pattern, text, re.IGNORECASE):
            beside.options[name], text = match[name], f"{text[: match.start()]} {text[match.end() :]}"
    beside.level = " ".join(text.split()).strip(" ,;?")
    return beside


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


def read_quote(text: str, unit: Unit | None = None) -> Quote:
    """One way or two: `101-08+`, `@ 4.41%`, `$99.40/99.46`, `yield 4.41`, `T+85`."""
    bare = without_currency(text)
    words = re.sub(r"[@=]|:(?![0-9])|(?<=[a-z]):", " ", bare, flags=re.IGNORECASE).split()
    unit = unit or next((UNIT_WORDS[w.lower()] for w in words if w.lower() in UNIT_WORDS), None)
    unit = unit or ("price" if re.search(CURRENCY, text) else None)
    figure = " ".join(word for word in words if word.lower() not in _LINKS and word.lower() not in UNIT_WORDS)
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


def read_calls(text: str, today: date, market: BondMarket, order: DateOrder | None) -> list[Redemption]:
    """`2029-06-15`, or `2029-06-15 at 102, 2030-06-15 at 101`."""
    if _CALL.sub("", text).strip() or not text:
        raise InputError(f"{quoted(text)} is not a call. Write `2029-06-15`, or `2029-06-15 at 102`.")
    calls = _CALL.findall(text)
    return sorted(
        Redemption(read_other_date(day, today, market, order, MATURITY_REACH), read_price(price or "par"))
        for day, price in calls
    )
