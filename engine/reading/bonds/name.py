"""A bond's name: an issuer, a coupon and a maturity, as in `T 4 1/4 11/15/34` or `4¼% Treasury Gilt 7 Dec 2027`."""

import re
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from engine.curves.months import add_tenor
from engine.errors import Choice, InputError, quoted
from engine.markets.bond_markets import BOND_MARKETS, NOT_FIXED, BondMarket, market_of
from engine.markets.bonds import Bond
from engine.markets.conventions import DateOrder
from engine.reading.bonds.maturity import is_usual_day, order_shown, read_maturity, usual_days
from engine.reading.notation.dates import DATE, MATURITY_REACH, MONTH, is_date, period_end
from engine.reading.notation.numbers import read_rate
from engine.reading.notation.prices import read_fraction
from engine.reading.notation.tenors import read_tenor
from engine.reading.notation.text import plain
from engine.reading.vocabulary import issuers
from engine.reading.vocabulary.desk import PLAIN_WORDS

COUPON = r"(?:(?:[0-9]{1,2}[ -]{1,3})?[0-9]{1,2}/[0-9]{1,2}|[0-9]{1,3}(?:[.,][0-9]{1,6})?|\.[0-9]{1,6})"
# 11/34, Nov34 or 2034.
PART_DATE = rf"(?:[0-9]{{1,2}}/|(?:{MONTH})[ -]?)?'?(?:20)?[0-9]{{2}}s?(?![-'.,/0-9a-z])"
_NICKNAMES = {name: ticker for ticker, names in issuers.NICKNAMES.items() for name in names.split(", ")}
_NAMES = _NICKNAMES | {name: ticker for ticker, names in issuers.ISSUER_NAMES.items() for name in names.split(", ")}
_ALSO_WORDS = ("S", "SP", "CAN")
_TICKERS = [f"(?-i:{name})" if name in _ALSO_WORDS else name for name in (*BOND_MARKETS, *_NICKNAMES) if name]
# For finding bonds in running text.
TICKER = "|".join(sorted(_TICKERS, key=len, reverse=True))
_ANY_NAME = re.compile(rf"(?<!\S)(?:{'|'.join(sorted(_NAMES, key=len, reverse=True))})(?!\S)", re.IGNORECASE)
_WORDS = r"(?:[^\W\d](?:[^\W\d]|[.&/'-]){0,24},? |& ){0,8}?"
_WHOLE_DATE = rf"(?:{DATE})(?![a-z])|20[0-9]{{6}}(?![0-9])"
_TERM = r"[0-9]{1,3}[ -]?(?:years?|yrs?|y)\b"
_COUPON = rf"(?:(?P<coupon>{COUPON})(?: ?%s?|s|pc| percent)?|zero(?:[ -]c(?:ou)?po?n)?|zc)(?:,? |(?<=%))"
_ISSUER = rf"(?P<issuer>{_WORDS}(?:[a-z]{{1,8}}(?=[0-9]))??)"
_MATURING = r"\(?(?:matur(?:ing|es|ity)|mat\.?|due|redeem(?:s|ing))(?: on| date)?:? "
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_ISSUER}{_COUPON}(?P<between>{_WORDS})(?P<maturity>{_WHOLE_DATE})",
        rf"{_ISSUER}{_COUPON}(?P<between>{_WORDS})20[0-9]{{2}},? {_MATURING}(?P<maturity>{_WHOLE_DATE})\)?",
        rf"{_ISSUER}(?P<maturity>{_WHOLE_DATE}|{_TERM}),? (?P<between>{_WORDS})(?P<coupon>{COUPON}) ?%",
        rf"{_ISSUER}{_COUPON}(?P<between>{_WORDS})(?P<maturity>{_TERM}|{PART_DATE})",
        rf"{_ISSUER}(?P<maturity>{_TERM}) (?P<between>{_WORDS}zero(?:[ -]coupon)?)",
        rf"(?P<issuer>{_WORDS}(?:strips?|sp?) {_WORDS})(?P<maturity>{_WHOLE_DATE}|{PART_DATE})",
    )
]
_WORDS_AFTER = re.compile(r"(?:,? (?:govt|corp|bonds?|notes?|treasury|gilt|bund|ust|strips?)\b)*", re.IGNORECASE)
_IDENTIFIERS = {
    "an ISIN": r"[a-z]{2}[0-9a-z]{9}[0-9]",
    "a CUSIP": r"[0-9]{3}(?=[0-9]*[a-z])[0-9a-z]{5}[0-9]|912[0-9]{6}",
    "a benchmark's name": r"(?:ct|gt|ob|wi|cb)[a-z]{0,3} ?[0-9]{1,2}y?|(?:on[- ]the[- ]run|otr|current) .*",
}
_SHAPE = "Give a ticker, coupon and maturity: `T 4 1/4 11/15/34`."


class NamedBond(NamedTuple):
    bond: Bond
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()  # each with the whole text, changed


def tidy(text: str) -> str:
    return " ".join(plain(text).replace("|", " ").split())


def _words(text: str) -> list[str]:
    return re.sub(r"[.,]", "", re.sub(r"(?i)zero(?:[ -]coupon)?", "", text)).split()


def _is_filler(word: str) -> bool:
    return word.lower() in issuers.NAME_FILLERS


def _ticker(text: str) -> str:
    """A market's, or else the issuer's own name."""
    words = _words(text)
    if len(words) > 1:
        words = [word for word in words if word not in PLAIN_WORDS and word != "Can"]
    named = {_NAMES[name.lower()] for name in _ANY_NAME.findall(" ".join(words))}
    rest = {word.upper() for word in _ANY_NAME.sub("", " ".join(words)).split() if not _is_filler(word)}
    if linked := rest & NOT_FIXED.keys():
        return min(linked)
    is_surely_us = re.search(r"\bstrips\b|\b(?:us|united states) treas", " ".join(words), re.IGNORECASE)
    if rest - BOND_MARKETS.keys() and not is_surely_us:
        return " ".join(word for word in words if not _is_filler(word)).upper()
    return next((ticker for ticker in issuers.NARROWEST_FIRST if ticker in named | rest), "")


def refuse_other_kinds(text: str) -> None:
    for kind, signs in issuers.NOT_FIXED_WORDS.items():
        if sign := re.search(rf"(?<![\w-])(?:{signs})(?![^\W\d])", text, re.IGNORECASE):
            raise InputError(f"{quoted(sign[0])} makes it {kind}. Only bonds with fixed payments are priced.")
    if re.match(rf"(?:(?:us |treasury )*(?:{issuers.BILL_WORDS}))(?![^\W\d]|[-+&.])", text, re.IGNORECASE):
        raise InputError(f"{quoted(text)} is a bill. Use /bill.", "/bill B 0 08/26/27 discount:4.1")


@dataclass(frozen=True)
class BondName:
    """Its maturity stays text until the dates around it have been seen."""

    text: str
    ticker: str
    coupon: float
    maturity_at: slice
    end: int
    is_either_treasury: bool

    @property
    def maturity(self) -> str:
        return self.text[self.maturity_at]

    @property
    def market(self) -> BondMarket:
        return market_of(self.ticker)

    def order_shown(self, today: date) -> DateOrder | None:
        return order_shown(self.maturity, today, self.market)

    def _choice(self, day: date) -> Choice:
        text = f"{self.text[: self.maturity_at.start]}{day}{self.text[self.maturity_at.stop :]}"
        return Choice(f"{self.ticker} {self.coupon * 100:g}% {day.day} {day:%B %Y}".strip(), text)

    def _without_a_day(self, today: date) -> InputError:
        spelt = re.sub(r"^([0-9]{1,2})/'?([0-9]{2})$", r"\1/20\2", self.maturity.rstrip("s"))
        if re.fullmatch("'?(?:20)?[0-9]{2}", spelt) and self.market.offered_dates:
            choices = [self._choice(date(2000 + int(spelt[-2:]), *day)) for day in self.market.offered_dates]
            return InputError(f"{quoted(spelt)} is only a year. On which day does the bond mature?", choices=choices)
        if not (month := period_end(spelt, today.year + MATURITY_REACH)):
            return InputError(
                f"{quoted(self.maturity)} gives no day or month, and there is no bond list here. {_SHAPE}"
            )
        choices = list(map(self._choice, usual_days(month.year, month.month, self.market)))
        return InputError(f"{quoted(self.maturity)} gives no day. On which does the bond mature?", choices=choices)

    def _ask_whose_treasury(self, today: date) -> None:
        gilts = BOND_MARKETS["UKT"]
        us, uk = (read_maturity(self.maturity, today, market, None).day for market in (self.market, gilts))
        if is_usual_day(uk, gilts) and not is_usual_day(us, self.market):
            names = [f"{ticker} {self.coupon * 100:g} {day}" for ticker, day in (("UKT", uk), ("T", us))]
            choices = [Choice(name, name + self.text[self.end :]) for name in names]
            raise InputError("Is that a UK gilt, or a US Treasury?", choices=choices)

    def read(self, today: date, order: DateOrder | None = None, settle: date | None = None) -> NamedBond:
        """`order` is what the dates around it show. A maturity such as `10y` counts from settlement."""
        terms = Bond(self.coupon, today, self.ticker)  # refuses the ticker before the date, whose reading rests on it
        if re.fullmatch(_TERM, self.maturity, re.IGNORECASE):
            day = add_tenor(settle or terms.settlement(today), read_tenor(self.maturity))
            note = f"Warning: {quoted(self.maturity)} was counted from settlement. For a real bond, give its maturity."
            return NamedBond(Bond(self.coupon, day, self.ticker), (note,))
        if not is_date(self.maturity):
            raise self._without_a_day(today)
        if self.ticker == "T" and re.search(r"\bcorp\b", self.text, re.IGNORECASE):
            rest = re.sub(r"(?i)^t(?![a-z])| corp\b", "", self.text)
            choices = [Choice("AT&T", f"AT&T {rest}"), Choice("US Treasury", f"T {rest}")]
            raise InputError("With `Corp`, `T` is AT&T. Is that meant, or the Treasury?", choices=choices)
        if self.is_either_treasury:
            self._ask_whose_treasury(today)
        try:
            day, other = read_maturity(self.maturity, today, self.market, order)
        except InputError as error:
            choices = [self._choice(date.fromisoformat(choice.text or "")) for choice in error.choices]
            raise InputError(str(error), choices=choices) from None
        bond = Bond(self.coupon, day, self.ticker)
        if not other:
            return NamedBond(bond)
        note = f"Warning: {quoted(self.maturity)} was read as {day.day} {day:%B}. It could be {other.day} {other:%B}."
        return NamedBond(bond, (note,), (self._choice(other),))


def refuse_identifier(text: str) -> None:
    for what, pattern in _IDENTIFIERS.items():
        if found := re.search(rf"(?<!\S)(?=\S*[0-9]|on|otr|cur)(?:{pattern})(?!\S)", text, re.IGNORECASE):
            raise InputError(f"{quoted(found[0])} is {what}, and there is no bond list here. Give its terms instead.")


def match_name(text: str) -> BondName:
    """The name that tidy text starts with."""
    refuse_other_kinds(text)
    match = next(filter(None, (form.match(text) for form in _FORMS)), None)
    if not match and (coded := re.match(rf"(?:{_IDENTIFIERS['an ISIN']}|{_IDENTIFIERS['a CUSIP']}) ", text, re.I)):
        match = next(filter(None, (form.match(text, coded.end()) for form in _FORMS)), None)
    if not match or match["issuer"].lower() in ("ct", "gt"):
        refuse_identifier(text)
        raise InputError(f"{quoted(text)} is not a bond. {_SHAPE}")
    parts, after = match.groupdict(""), _WORDS_AFTER.match(text, match.end())
    words = f"{parts['issuer']} {parts.get('between', '')} {after[0] if after else ''}"
    fraction = read_fraction(coupon := parts.get("coupon") or "0")
    said = {word.lower() for word in _words(words)} - issuers.NAME_FILLERS
    return BondName(
        text,
        _ticker(words),
        read_rate(coupon) if fraction is None else fraction / 100,
        slice(*match.span("maturity")),
        after.end() if after else match.end(),
        bool(said) and said <= issuers.EITHER_TREASURY,
    )
