"""What stands around a bond's name, apart from its level: a size, a settlement date, a call, its terms."""

import re
from dataclasses import dataclass, field
from datetime import date

from engine.errors import InputError, quoted
from engine.markets.bond_markets import BondMarket
from engine.markets.bonds import Redemption
from engine.markets.conventions import DateOrder
from engine.reading.bonds.maturity import read_other_date
from engine.reading.notation.dates import DATE, MATURITY_REACH, MONTH
from engine.reading.notation.numbers import AMOUNT_UNIT, CURRENCY
from engine.reading.notation.prices import read_price
from engine.reading.vocabulary.desk import DAY_COUNT_WORDS, FREQUENCY_WORDS
from engine.reading.vocabulary.issuers import SIZE_WORDS
from engine.reading.wording import wording

_MONEY = rf"(?:(?:{CURRENCY}) ?)?"
_MILLIONS = "|".join(rf"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}}){{2,4}}" for mark in ",. ")
_SIZE = (
    rf"{_MONEY}(?:[0-9]{{1,6}}(?:\.[0-9]{{1,3}})? ?(?:{AMOUNT_UNIT}|m)\b|{_MILLIONS}"
    r"|[1-9][0-9]{0,2},000|[1-9][0-9]{0,8}0000)(?![.,]?[0-9])"
)
_LABELLED_SIZE = rf"{_MONEY}[1-9][0-9]{{0,2}}(?:[,. ]?[0-9]{{3}}){{1,4}}(?![.,]?[0-9])"
_LEADING_SIZE = re.compile(rf"(?:(?:buy|sell|bought|sold) )?(?P<face>{_SIZE})(?: {SIZE_WORDS}| of)* ", re.IGNORECASE)
_PRICE = r"[0-9]{2,3}(?:[.,][0-9]{1,6})?(?![-/0-9.,]?[0-9])|par\b"
_CALL = re.compile(rf"({DATE})(?:(?: ?(?:at|@|=) ?| )\$?({_PRICE})%?)?[,;]? ?(?:and )?", re.IGNORECASE)
_YEARLESS = rf"[0-9]{{1,2}}/[0-9]{{1,2}}|[0-9]{{1,2}}[ -]?(?:{MONTH})|(?:{MONTH}) [0-9]{{1,2}}"
_TERMS = {
    word: name
    for table in (FREQUENCY_WORDS, DAY_COUNT_WORDS)
    for name, words in table.items()
    for word in words.split(", ")
}
# Each is named for the option that it fills.
_ASIDES = (
    r"(?:for )?\b(?:settle(?:ment|s|d)?|settling|s/d|value|valuta)(?: date| on)?:? "
    rf"(?P<settle>{DATE}|today|{_YEARLESS})",
    rf"\b(?:(?:par )?call(?:able|ed)?|nc)(?: on| from)?:? (?P<call>{DATE}(?: ?(?:at|@) ?(?:{_PRICE}))?)",
    r"(?P<passed_over>\b(?:cusip|isin|sedol|wkn):? \S+|#[0-9]+|\b(?:series|no\.) ?[0-9]+)",
    r"(?P<passed_over>\b[0-9]{3}[0-9a-z]{5}[0-9]\b(?<!0000))",
    rf"\b(?:{SIZE_WORDS}|par):? (?P<face>{_SIZE}|{_LABELLED_SIZE})",
    rf"(?<![\w.,/-])(?P<face>{_LABELLED_SIZE}) {SIZE_WORDS}\b",
    rf"(?:\b(?:in|for|x) )?(?<![\w.,/-])(?P<face>{_SIZE})(?: {SIZE_WORDS}\b)?",
    r"\bt\+(?P<lag>[0-3])(?![0-9./]| ?bp)",
    r"(?<!\S)(?P<frequency>annual|semi[- ]?annual|semi|half-yearly|s/a|quarterly)(?:ly)?(?: coupons?| pay)?(?![^\s,;])",
    r"(?<!\S)(?P<daycount>30e?/360|act(?:ual)?/(?:act(?:ual)?|36[05]))(?!\S)",
)


@dataclass
class Asides:
    options: dict[str, str] = field(default_factory=dict)
    level: str = ""
    passed_over: list[str] = field(default_factory=list)


def take_size(text: str) -> tuple[str | None, str]:
    """A size before the name, and the rest."""
    match = _LEADING_SIZE.match(text)
    return (match["face"], text[match.end() :]) if match else (None, text)


def sort_asides(text: str, today: date) -> Asides:
    asides = Asides()
    for pattern in _ASIDES:
        while match := re.search(pattern, text, re.IGNORECASE):
            ((name, value),) = match.groupdict().items()
            if name in asides.options:
                raise InputError(f"The line has both {quoted(asides.options[name])} and {quoted(value)} for `{name}`.")
            if name == "passed_over":
                asides.passed_over.append(value)
            else:
                asides.options[name] = _TERMS.get(value.lower(), value) if name in ("frequency", "daycount") else value
            text = f"{text[: match.start()]} {text[match.end() :]}"
    if re.fullmatch(_YEARLESS, settle := asides.options.get("settle", ""), re.IGNORECASE):
        is_new_year = today.month == 12 and re.search(r"jan|^0?1/|/0?1$", settle, re.IGNORECASE)
        asides.options["settle"] = f"{settle}{'/' if '/' in settle else ' '}{today.year + bool(is_new_year)}"
    asides.level = " ".join(text.split()).strip(" ,;?")
    return asides


def currency_in(text: str) -> str | None:
    """By its code, or a sign other than the dollar's, which many currencies share."""
    return wording(" ".join(re.findall(r"[€£¥]|\b[A-Z]{3}\b", " ".join(re.findall(CURRENCY, text))))).one("currency")


def read_calls(text: str, today: date, market: BondMarket, order: DateOrder | None) -> list[Redemption]:
    """`2029-06-15`, or `2029-06-15 at 102, 2030-06-15 at 101`."""
    if _CALL.sub("", text).strip() or not text:
        raise InputError(f"{quoted(text)} is not a call. Write `2029-06-15`, or `2029-06-15 at 102`.")
    return sorted(
        Redemption(read_other_date(day, today, market, order, MATURITY_REACH), read_price(price or "par"))
        for day, price in _CALL.findall(text)
    )
