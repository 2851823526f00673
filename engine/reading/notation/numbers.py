"""Single numbers: rates, factors, basis points and amounts."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_AMOUNT, MAX_RATE
from engine.reading.notation.text import plain
from engine.reading.vocabulary.words import CURRENCIES

RATE_UNIT = r"%|bps?|pct|percent"
AMOUNT_UNIT = r"k|mm|mn|mio|mln|millions?|thousand|bn|billions?"
NUMBER = r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
CURRENCY = rf"(?:US|[ACR])?\$|[€£¥]|(?<![A-Za-z])(?:{'|'.join(CURRENCIES)})(?![A-Za-z])"
_WITH_UNIT = re.compile(rf"({NUMBER}) ?({RATE_UNIT})?", re.IGNORECASE)
is_plain_number = re.compile(r"-?[0-9]{1,5}(?:\.[0-9]{1,20})?").fullmatch
_is_plain_amount = re.compile(r"-?[0-9]{1,17}(?:\.[0-9]{1,20})?").fullmatch
_has_lone_point = re.compile(r"\W*[1-9][0-9]{0,2}\.[0-9]{3}\W*").fullmatch
_AMOUNT = re.compile(
    rf"([+-]?)(?:{CURRENCY})? ?([+-]?)(\.?[0-9](?:[0-9.,' ]*[0-9])?)\.?(e[+-]?[0-9]{{1,3}})?"
    rf" ?(?:({AMOUNT_UNIT}|m)\.?)? ?(?:{CURRENCY})?",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_PER_YEAR = re.compile(r"(?<=[0-9%]) ?(?:p\.? ?a\.?|per (?:annum|year)|a year)$", re.IGNORECASE)
_POWERS = {"k": 3, "t": 3, "m": 6, "b": 9}
_LOOKS_LIKE_DECIMALS = 0.002


def is_number(text: str) -> bool:
    """Whether the text is one number, with or without a rate's unit."""
    return _WITH_UNIT.fullmatch(text) is not None


def _scaled(text: str, what: str, bare_power: int) -> float:
    """Scaled in decimal, so that 4.5, 4.5% and 450bp give the very same double."""
    if is_plain_number(text):
        return float(f"{text}e{bare_power}") + 0.0
    if not (match := _WITH_UNIT.fullmatch(plain(text))):
        raise InputError(f"{quoted(text)} is not {what}.")
    unit = (match[2] or "").lower()
    power = -4 if unit.startswith("bp") else -2 if unit else bare_power
    groups_thousands = unit.startswith("bp") and re.fullmatch("[+-]?[1-9][0-9]?,[0-9]{3}", match[1])
    value = float(Decimal(match[1].replace(",", "" if groups_thousands else ".")).scaleb(power)) + 0.0
    if abs(value) > MAX_AMOUNT:
        raise InputError(f"{quoted(text)} is too large to be {what}.")
    return value


def _within_limit(rate: float, text: str) -> float:
    if abs(rate) > MAX_RATE:
        raise InputError(f"The rate {quoted(text)} is past the limit of {MAX_RATE:,.0%}.")
    return rate


def read_number(text: str) -> float:
    return _scaled(text, "a number", 0)


def read_rate(text: str, *, decimal: bool = False) -> float:
    """Percent unless it says otherwise; `decimal` is for sources known to write 0.045 for 4.5%."""
    text = text if text[-1:].isdigit() else _PER_YEAR.sub("", text)
    return _within_limit(_scaled(text, "a rate (write 4.5, 4.5% or 450bp)", 0 if decimal else -2), text)


def read_basis_points(text: str) -> float:
    return _within_limit(_scaled(text, "a number of basis points (write 10 or 10bp)", -4), text)


def looks_like_decimals(rates: Iterable[float]) -> bool:
    return 0 < max(map(abs, rates)) < _LOOKS_LIKE_DECIMALS


def small_rates_note(rates: Sequence[float]) -> tuple[str, ...]:
    if looks_like_decimals(rates):
        percent = f"{max(rates, key=abs) * 100:.6g}"
        return (f"Warning: rates are percent, so `{percent}` was read as {percent}%. For 4.5%, write `4.5`.",)
    return ()


def lone_point_note(texts: Iterable[str]) -> tuple[str, ...]:
    doubt = next(filter(_has_lone_point, texts), None)
    return (
        (f"Warning: in {quoted(doubt)} the point was read as a decimal point, and not as thousands.",) if doubt else ()
    )


def _amount_digits(digits: str) -> str | None:
    if digits == "000":  # the heading `EUR 000` gives a scale
        return None
    if re.fullmatch(r"[0-9]*\.?[0-9]+", digits):
        return digits
    if re.fullmatch(r"[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}(?:\.[0-9]+)?", digits):  # lakhs and crores
        return digits.replace(",", "")
    if grouped := _GROUPED.fullmatch(digits):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    return digits.replace(",", ".") if re.fullmatch(r"[0-9]+,[0-9]+", digits) else None


def _match_amount(text: str) -> re.Match[str] | None:
    match = _AMOUNT.fullmatch(text[1:-1].strip() if text[:1] + text[-1:] == "()" else text)
    signs = len(match[1] + match[2]) + text.startswith("(") if match else 0
    return match if match and signs < 2 and _amount_digits(match[3]) else None


def is_amount(text: str) -> bool:
    return _match_amount(text) is not None


def read_amount(text: str) -> float:
    """A lone comma before exactly three digits groups thousands; a lone point is always the decimal point."""
    if _is_plain_amount(text):
        return float(text) + 0.0
    cleaned = plain(text)
    if not (match := _match_amount(cleaned)):
        raise InputError(f"{quoted(text)} is not an amount (write 1,000,000, 250k, 10mm, 1.5bn or (500)).")
    unit = (match[5] or "").lower()
    if unit == "m" and not (match[5] == "m" and re.search(CURRENCY, cleaned)):  # `€5m` is always millions
        raise InputError(
            f"{quoted(text)} could be millions or, as bond desks write it, thousands. "
            f"Write `{match[3]}mm` or `{match[3]}k`.",
            choices=[
                Choice(f"{match[3]} {word}", re.sub("(?<=[0-9]) ?[mM]", suffix, cleaned))
                for word, suffix in (("million", "mm"), ("thousand", "k"))
            ],
        )
    value = float(Decimal(f"{_amount_digits(match[3])}{match[4] or ''}").scaleb(_POWERS.get(unit[:1], 0)))
    if value > MAX_AMOUNT:
        raise InputError(f"The amount {quoted(text)} is past the limit of {MAX_AMOUNT:.0e}.")
    return -value + 0.0 if "-" in match[1] + match[2] or cleaned.startswith("(") else value
