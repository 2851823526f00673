"""Numbers as replies show them.

No text hangs on a float's last bit. A value within rounding noise of a tie is rounded away from zero, as a spreadsheet
does, so 3.7349999999999999 and 3.7350000000000003 are both 3.74. A value within noise of zero is spelt as zero.
"""

from collections.abc import Sequence
from decimal import Decimal
from math import copysign

from bot.replies.answer import Record, Value

# Noise is a millionth of the last digit shown, or more in a value so large that its own last bits are worth more.
_NOISE_IN_LAST_DIGIT = 1e-6
_MOST_NOISE_IN_LAST_DIGIT = 1e-2
_RELATIVE_NOISE = 1e-14
# What is left when equal amounts, rates or times cancel.
MONEY_NOISE = 5e-7
_RATE_NOISE = 5e-15
_YEARS_NOISE = 5e-13
MONEY_SUFFIXES = ((1e12, "tn"), (1e9, "bn"), (1e6, "mm"), (1e3, "k"))


def past_tie(value: float, places: int) -> float:
    """Return the value moved away from zero by its noise, so that it rounds to `places` the same way every time."""
    last_digit = 10.0**-places
    noise = _NOISE_IN_LAST_DIGIT * last_digit + _RELATIVE_NOISE * abs(value)
    return value + copysign(min(noise, _MOST_NOISE_IN_LAST_DIGIT * last_digit), value)


def _past_significant_tie(value: float, digits: int) -> float:
    """Return the value moved away from zero by its noise, for rounding to so many significant digits."""
    return value * (1 + _NOISE_IN_LAST_DIGIT * 10.0**-digits + _RELATIVE_NOISE)


def significant(value: float, digits: int = 6) -> str:
    """Spell a number to at most so many significant digits: `0.0833333`."""
    return f"{_past_significant_tie(value, digits):z.{digits}g}"


def _scientific(value: float, places: int, sign: str = "") -> str:
    """Spell a number with an exponent: `1.25e+16`."""
    return f"{_past_significant_tie(value, places + 1):{sign}.{places}e}"


def fixed(value: float, places: int) -> str:
    """Spell a number with so many decimals, and commas between thousands: `1,234.50`."""
    if abs(value) < 1e15:
        return f"{past_tie(value, places):z,.{places}f}"
    return _scientific(value, 4)


def pct(rate: float, places: int = 3) -> str:
    """Spell a decimal rate in percent: `3.735%`."""
    if abs(rate) < 1e3:
        return f"{past_tie(rate * 100, places):z.{places}f}%"
    return f"{_scientific(rate * 100, 2)}%"


def exact_pct(rate: float) -> str:
    """Spell a decimal rate in percent, with the digits that it was given: `3.7%`."""
    return "0%" if abs(rate) < _RATE_NOISE else f"{significant(rate * 100, 10)}%"


def bp(spread: float, places: int = 1) -> str:
    """Spell a decimal spread in basis points, with its sign and no unit: `+12.5`."""
    if abs(spread) < 1e3:
        return f"{past_tie(spread * 1e4, places):+z.{places}f}"
    return _scientific(spread * 1e4, 1, "+")


def factor(value: float, places: int = 6) -> str:
    """Spell a discount factor, with an exponent if decimals would show too few of its digits."""
    smallest = 10.0 ** (-1 - places // 2)
    if smallest <= _past_significant_tie(value, places) < 1e4:
        return f"{past_tie(value, places):.{places}f}"
    return _scientific(value, 3)


def money(amount: float) -> str:
    """Spell an amount to two decimals, or with more digits if it is under 1: `1,234.50`, `0.0123`."""
    size = past_tie(abs(amount), 4)
    if size >= 1 or size < MONEY_NOISE:
        return fixed(amount, 2)
    return significant(amount, 4) if size < 1e-3 else fixed(amount, 4)


def whole_money(amount: float) -> str:
    """Spell an amount in whole units: `1,235`."""
    return fixed(amount, 0)


def signed_money(amount: float) -> str:
    """Spell a change in whole units, with its sign: `+1,235`."""
    return f"{past_tie(amount, 0):+z,.0f}"


def short_money(amount: float) -> str:
    """Spell an amount to three significant digits, with a suffix for its size: `12.5mm`."""
    if abs(amount) < MONEY_NOISE:
        return "0"
    rounded = float(significant(amount, 3))
    if abs(rounded) >= 1e15:
        return _scientific(amount, 1)
    for size, suffix in MONEY_SUFFIXES:
        if abs(rounded) >= size:
            return f"{rounded / size:.3g}{suffix}"
    return f"{rounded:.3g}"


def years(time: float) -> str:
    """Spell a time in years, without a unit: `2.5`."""
    return "0" if abs(time) < _YEARS_NOISE else significant(time)


def plural(count: int, noun: str) -> str:
    """Spell a count with its noun: `1 day`, `1,200 days`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_pct(rate: float) -> float:
    """Return a decimal rate in percent. It is scaled in decimal, so that the 2.2 a user typed comes back as 2.2."""
    return float(Decimal(repr(float(rate))).scaleb(2)) + 0.0


def in_bp(spread: float) -> float:
    """Return a decimal spread in basis points, scaled in decimal like `in_pct`."""
    return float(Decimal(repr(float(spread))).scaleb(4)) + 0.0


def in_unit(value: float, unit: str) -> float:
    """Return a decimal in the unit `pct` or `bp`. Factors and prices stay as they are."""
    return {"pct": in_pct, "bp": in_bp}.get(unit, float)(value)


def records(**columns: Sequence[Value]) -> tuple[Record, ...]:
    """Turn named columns of one length into rows."""
    return tuple(dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
