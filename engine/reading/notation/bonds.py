"""Bonds and their prices as dealers write them: T 4 1/4 11/15/34 at 99-16+."""

import re
from datetime import date

from engine.errors import InputError, quoted
from engine.markets.bonds import Bond
from engine.markets.conventions import BOND_MARKETS
from engine.reading.notation.dates import DATE, MATURITY_REACH, read_date
from engine.reading.notation.numbers import read_number, read_rate
from engine.reading.notation.text import plain

_ALIASES = {"UST": "T", "GILT": "UKT", "BUND": "DBR", "BOBL": "OBL", "OAT": "FRTR"}
TICKER = "|".join(sorted([*filter(None, BOND_MARKETS), *_ALIASES], key=len, reverse=True))
COUPON = r"(?:(?:[0-9]{1,2}[ -]{1,3})?[0-9]{1,2}/[0-9]{1,2}|[0-9]{1,3}(?:[.,][0-9]{1,6})?|\.[0-9]{1,6})"
_BOND = re.compile(rf"(?:([a-z]{{1,8}}) ?)?({COUPON}) ?%?(?: |(?<=%))(?:(?:due|of) )?({DATE})", re.IGNORECASE)
TICKS = r"[0-9]{2}(?:[0-9+]| [1357]/[248](?![0-9/]))?"
_THIRTY_SECONDS = re.compile(rf"([0-9]{{1,3}})[-']({TICKS})")


def _read_fraction(text: str) -> float | None:
    if not (match := re.fullmatch(r"(?:([0-9]{1,3})[ -]+)?([0-9]{1,2})/([0-9]{1,2})", text)):
        return None
    if int(match[3]) not in (2, 4, 8, 16, 32) or int(match[2]) >= int(match[3]):
        raise InputError(f"{quoted(text)} is not a fraction such as `4 1/4`.")
    return int(match[1] or 0) + int(match[2]) / int(match[3])


def read_bond(text: str, today: date) -> Bond:
    """`today` places a two-digit year."""
    cleaned = re.sub(r" (?:Govt|Corp)$", "", " ".join(plain(text).replace("|", " ").split()), flags=re.IGNORECASE)
    if not (match := _BOND.fullmatch(cleaned)):
        if bond := _BOND.match(cleaned):
            raise InputError(f"{quoted(cleaned[bond.end() :])} follows the bond. A level goes in `price` or `yield`.")
        raise InputError(f"{quoted(text)} is not a bond. Give a ticker, coupon and maturity: `T 4 1/4 11/15/34`.")
    ticker = (match[1] or "").upper()
    ticker = _ALIASES.get(ticker, ticker)
    fraction = _read_fraction(match[2])
    order = BOND_MARKETS[ticker].date_order if ticker in BOND_MARKETS else "day-first"
    coupon = read_rate(match[2]) if fraction is None else fraction / 100
    # The ticker is checked before the date, whose reading depends on it.
    Bond(coupon, today, ticker)
    return Bond(coupon, read_date(match[3], today, order, MATURITY_REACH), ticker)


def read_ticks(ticks: str, text: str) -> float:
    """The part after the dash, as a fraction of a point. `text` is the whole price, for a refusal."""
    whole, rest = int(ticks[:2]), ticks[2:].strip()
    if whole > 31 or rest in ("8", "9"):
        raise InputError(
            f"The price {quoted(text)} does not exist: 32nds run to 31, and a third digit, in eighths, to 7."
        )
    return (whole + (0.5 if rest == "+" else _read_fraction(rest) or int(rest or 0) / 8)) / 32


def read_price(text: str) -> float:
    """A decimal, or cash-market 32nds."""
    cleaned = " ".join(plain(text).split())
    if match := _THIRTY_SECONDS.fullmatch(cleaned):
        return int(match[1]) + read_ticks(match[2], text)
    if (fraction := _read_fraction(cleaned)) is not None:
        return fraction
    if not re.fullmatch(r"[+-]?[0-9.,]+%?", cleaned):
        raise InputError(f"{quoted(text)} is not a price (write 99.5, 99-16, 99-16+ or 99-162).")
    return read_number(cleaned.rstrip("%"))


def in_thirty_seconds(price: float) -> str:
    """To the nearest eighth of a 32nd."""
    points, eighths = divmod(round(abs(price) * 256), 256)
    ticks, rest = divmod(eighths, 8)
    return f"{'-' * (price < 0)}{points}-{ticks:02}{ {0: '', 4: '+'}.get(rest, rest) }"
