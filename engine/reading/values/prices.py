"""Prices as dealers write them: 99.5, $99.50, 99 1/2, 99-16+."""

import re

from engine.errors import InputError, quoted
from engine.reading.values.numbers import CURRENCY, read_number, read_rate
from engine.reading.values.text import plain

TICKS = r"[0-9]{2}(?:[0-9+]| [1357]/[248](?![0-9/]))?"
_THIRTY_SECONDS = re.compile(rf"([0-9]{{1,3}})[-':]({TICKS})")


def read_fraction(text: str) -> float | None:
    """Read `4 1/4` or `1/2`. Return None if the text has another shape."""
    if not (match := re.fullmatch(r"(?:([0-9]{1,3})[ -]+)?([0-9]{1,2})/([0-9]{1,2})", text)):
        return None
    if int(match[3]) not in (2, 4, 8, 16, 32) or int(match[2]) >= int(match[3]):
        raise InputError(f"{quoted(text)} is not a fraction such as `4 1/4`.")
    return int(match[1] or 0) + int(match[2]) / int(match[3])


def read_ticks(ticks: str, text: str) -> float:
    """Read the 32nds after a price's dash, as a fraction of a point. `text` is the whole price, for a refusal."""
    whole, rest = int(ticks[:2]), ticks[2:].strip()
    if whole > 31 or rest in ("8", "9"):
        raise InputError(
            f"The price {quoted(text)} does not exist: 32nds run to 31, and a third digit, in eighths, to 7."
        )
    if rest == "+":
        return (whole + 0.5) / 32
    return (whole + (read_fraction(rest) or int(rest or 0) / 8)) / 32


def without_currency(text: str) -> str:
    """Return a price without its currency, and without the comma of `1,012.50`."""
    return re.sub(r"(?<=[0-9]),(?=[0-9]{3}[.,])", "", re.sub(CURRENCY, "", text)).strip()


def read_price(text: str) -> float:
    """Read a price that is a decimal, has a fraction, or is in the cash market's 32nds."""
    cleaned = " ".join(without_currency(plain(text)).split())
    if cleaned.lower() == "par":
        return 100.0
    if match := _THIRTY_SECONDS.fullmatch(cleaned):
        return int(match[1]) + read_ticks(match[2], text)
    if (fraction := read_fraction(cleaned)) is not None:
        return fraction
    if not re.fullmatch(r"[+-]?[0-9.,]+%?", cleaned):
        raise InputError(f"{quoted(text)} is not a price (write 99.5, 99-16, 99-16+ or 99-162).")
    return read_number(cleaned.rstrip("%"))


def in_thirty_seconds(price: float) -> str:
    """Write a price such as `99-16+`, to the nearest eighth of a 32nd."""
    points, eighths = divmod(round(abs(price) * 256), 256)
    ticks, rest = divmod(eighths, 8)
    sign = "-" if price < 0 else ""
    ending = {0: "", 4: "+"}.get(rest, str(rest))
    return f"{sign}{points}-{ticks:02}{ending}"


def read_coupon(text: str) -> float:
    """Read a coupon such as `4.25`, `4 1/4%` or `4.25s`, as a decimal rate."""
    bare = " ".join(text.removesuffix("s").rstrip("% ").split())
    fraction = read_fraction(bare)
    return read_rate(bare) if fraction is None else fraction / 100


def is_in_32nds(text: str) -> bool:
    """Tell whether the text starts with a price in 32nds."""
    return _THIRTY_SECONDS.match(text) is not None
