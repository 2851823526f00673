"""Single numbers: rates, factors, basis points and amounts."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_AMOUNT, MAX_RATE
from engine.notes import warning
from engine.reading.lexicon.headings import CURRENCIES
from engine.reading.lexicon.index import meanings_of
from engine.reading.lexicon.speech import SIGNS
from engine.reading.lexicon.units import AMOUNT_UNITS, COUNT_WORDS, RATE_UNITS
from engine.reading.values.text import any_of, plain

RATE_UNIT, AMOUNT_UNIT = any_of(RATE_UNITS), any_of(AMOUNT_UNITS)
SIGN_WORD = any_of(", ".join(SIGNS.values()).split(", "))
_ONE = any_of(COUNT_WORDS)
# `twenty-five`, `one hundred`, `two and a half` or `half a`.
COUNT_IN_WORDS = (
    rf"(?:(?:{_ONE}|a(?= hundred))(?:[ -](?:{_ONE}|hundred(?: and(?! a))?)){{0,3}}(?: and a half)?|half an?)"
)
_SPOKEN = re.compile(
    rf"(?:(?P<sign>{SIGN_WORD}) )?(?:(?P<count>{COUNT_IN_WORDS}|a(?= (?:{AMOUNT_UNIT})\b))(?![^\W_]))?(?P<rest>.*)",
    re.IGNORECASE,
)
NUMBER = r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?"
CURRENCY = rf"(?:US|[ACR])?\$|[€£¥]|(?<![A-Za-z])(?:{'|'.join(CURRENCIES)})(?![A-Za-z])"
_WITH_UNIT = re.compile(rf"({NUMBER}) ?({RATE_UNIT})?", re.IGNORECASE)
is_plain_number = re.compile(r"-?[0-9]{1,5}(?:\.[0-9]{1,20})?").fullmatch
_is_plain_amount = re.compile(r"-?[0-9]{1,17}(?:\.[0-9]{1,20})?").fullmatch
_has_lone_point = re.compile(r"\W*[1-9][0-9]{0,2}\.[0-9]{3}\W*").fullmatch
_AMOUNT = re.compile(
    rf" ?([+-]?)(?:{CURRENCY})? ?([+-]?)(\.?[0-9](?:[0-9.,' ]*[0-9])?)\.?(e[+-]?[0-9]{{1,3}})?"
    rf" ?(?:({AMOUNT_UNIT}|m|(?<![.,][0-9]{{2}})(?<![.,][0-9]{{3}})(?<=[0-9])b)\.?)? ?(?:{CURRENCY})? ?",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_WITH_FRACTION = re.compile(r"([0-9]{1,2})[ -]+([1-3]?[13579])/(2|4|8|16|32) ?%?").fullmatch
_SPACED = re.compile(r"[^0-9]{0,5}[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]{1,2})?[^0-9]{0,5}")
_POINTS_GROUP = re.compile(
    r"[0-9]\.[0-9]{3}(?:\.[0-9]{3}(?![0-9])|,[0-9]{1,2}(?![0-9.])| ?€)"  # 1.250.000, 1.250,50 or 1.250 €
    r"|€ ?[0-9]+\.[0-9]{3}\b(?! ?[a-z])"
    r"|[0-9],[0-9]{1,2} ?(?i:mio|mln)\b"
)
_PER_YEAR = re.compile(r"(?<=[0-9%]) ?(?:p\.? ?a\.?|per (?:annum|year)|a year)$", re.IGNORECASE)
_POWERS = {"": "0", "m": "6", "b": "9", **AMOUNT_UNITS}
_RATE_POWERS = {"%": -2, "bp": -4}
_LOOKS_LIKE_DECIMALS = 0.002


def _count(words: str) -> float:
    """Return the number that words such as `twenty-five` or `two and a half` spell. `a` alone is 1."""
    total = 0.0
    for word in words.lower().replace("-", " ").split():
        if word == "hundred":
            total = (total or 1) * 100
        elif word == "half":
            total += 0.5
        else:
            total += COUNT_WORDS.get(word, 0)
    return total or 1


def in_figures(text: str) -> str:
    """Write a spoken value in figures: `minus 48` as `-48`, `five years` as `5 years`, `half a yard` as `0.5 yard`."""
    if not text[:1].isalpha() or not (spoken := _SPOKEN.fullmatch(text)):
        return text
    sign = {"minus": "-", "plus": "+"}[meanings_of(spoken["sign"])["sign"]] if spoken["sign"] else ""
    count = f"{_count(spoken['count']):g}" if spoken["count"] else ""
    return sign + count + spoken["rest"]


def is_number(text: str) -> bool:
    """Tell whether the text is one number, with or without a rate's unit."""
    return _WITH_UNIT.fullmatch(in_figures(text)) is not None


def _scaled(text: str, what: str, bare_power: int) -> float:
    """Read a number times its unit's power of ten, or `bare_power` if it has no unit.

    The scaling is in decimal, so that 4.5, 4.5% and 450bp give the very same double.
    """
    if is_plain_number(text):
        return float(f"{text}e{bare_power}") + 0.0
    if not (match := _WITH_UNIT.fullmatch(in_figures(plain(text)))):
        raise InputError(f"{quoted(text)} is not {what}.")
    unit = RATE_UNITS.get((match[2] or "").lower())
    power = _RATE_POWERS[unit] if unit else bare_power
    groups_thousands = unit == "bp" and re.fullmatch("[+-]?[1-9][0-9]?,[0-9]{3}", match[1])
    value = float(Decimal(match[1].replace(",", "" if groups_thousands else ".")).scaleb(power)) + 0.0
    if abs(value) > MAX_AMOUNT:
        raise InputError(f"{quoted(text)} is too large to be {what}.")
    return value


def _within_limit(rate: float, text: str) -> float:
    if abs(rate) > MAX_RATE:
        raise InputError(f"The rate {quoted(text)} is past the limit of {MAX_RATE:,.0%}.")
    return rate


def read_number(text: str) -> float:
    """Read a number as it stands, unless it has a `%` or `bp`."""
    return _scaled(text, "a number", 0)


def read_rate(text: str, *, decimal: bool = False) -> float:
    """Read a rate, in percent unless it says otherwise. `decimal` is for sources known to write 0.045 for 4.5%."""
    if fraction := _WITH_FRACTION(plain(text)):
        return (int(fraction[1]) + int(fraction[2]) / int(fraction[3])) / 100
    if not text[-1:].isdigit() and (yearly := _PER_YEAR.search(text)):
        text = text[: yearly.start()]
    return _within_limit(_scaled(text, "a rate (write 4.5, 4.5% or 450bp)", 0 if decimal else -2), text)


def read_basis_points(text: str) -> float:
    """Read a number of basis points as a decimal rate."""
    return _within_limit(_scaled(text, "a number of basis points (write 10 or 10bp)", -4), text)


def looks_like_decimals(rates: Iterable[float]) -> bool:
    """Tell whether rates that were read as percent are all so small that they may have been decimals."""
    return 0 < max(map(abs, rates)) < _LOOKS_LIKE_DECIMALS


def small_rates_note(rates: Sequence[float]) -> tuple[str, ...]:
    """Return a warning if the rates may have been written as decimals."""
    if looks_like_decimals(rates):
        percent = f"{max(rates, key=abs) * 100:.6g}"
        return (warning(f"rates are percent, so `{percent}` was read as {percent}%. For 4.5%, write `4.5`."),)
    return ()


def lone_point_note(texts: Iterable[str]) -> tuple[str, ...]:
    """Return a warning if the point of an amount such as `1.250` may group thousands."""
    doubt = next(filter(_has_lone_point, texts), None)
    if not doubt:
        return ()
    return (warning(f"in {quoted(doubt)} the point was read as a decimal point, and not as thousands."),)


def _amount_digits(digits: str) -> str | None:
    """Return an amount's digits without their grouping and with a decimal point, or None if they are no amount."""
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
    """Match an amount that has at most one sign, where brackets count as a sign."""
    is_bracketed = text[:1] + text[-1:] == "()"
    if not (match := _AMOUNT.fullmatch(text, 1, len(text) - 1) if is_bracketed else _AMOUNT.fullmatch(text)):
        return None
    signs = len(match[1] + match[2]) + is_bracketed
    return match if signs < 2 and _amount_digits(match[3]) else None


def _thousands_or_millions(text: str, match: re.Match[str]) -> InputError:
    """Return the question about an amount in `m`, with a choice for each meaning."""
    before_unit, after_unit = match.string[: match.end(3)], match.string[match.end(5) :]
    return InputError(
        f"{quoted(text)} could be millions or, as bond desks write it, thousands. "
        f"Write `{match[3]}mm` or `{match[3]}k`.",
        choices=[
            Choice(f"{match[3]} {word}", before_unit + unit + after_unit)
            for word, unit in (("million", "mm"), ("thousand", "k"))
        ],
    )


def is_amount(text: str) -> bool:
    """Tell whether the text is one amount, with or without a currency and a multiple."""
    return _match_amount(in_figures(text)) is not None


def read_amount(text: str, m_is_million: bool = False) -> float:
    """Read an amount. A lone comma before exactly three digits groups thousands, and a lone point never does."""
    if _is_plain_amount(text):
        return float(text) + 0.0
    cleaned = in_figures(plain(text))
    if not (match := _match_amount(cleaned)):
        raise InputError(f"{quoted(text)} is not an amount (write 1,000,000, 250k, 10mm, 1.5bn or (500)).")
    unit = (match[5] or "").lower()
    if unit == "m" and not m_is_million:
        is_money = match[5] == "m" and re.search(CURRENCY, cleaned)  # `€5m` is always millions
        if not is_money:
            raise _thousands_or_millions(text, match)
    value = float(Decimal(f"{_amount_digits(match[3])}{match[4] or ''}").scaleb(int(_POWERS[unit])))
    if value > MAX_AMOUNT:
        raise InputError(f"The amount {quoted(text)} is past the limit of {MAX_AMOUNT:.0e}.")
    return -value + 0.0 if "-" in match[1] + match[2] or cleaned.startswith("(") else value


def read_size(text: str) -> float:
    """Read a trade's size. Swap desks write m for a million, and some statements put the minus sign last."""
    return -read_amount(text[:-1], True) if text.endswith("-") else read_amount(text, True)


def spell_number(value: float, power: int = 0) -> str:
    """Write a value times a power of ten, in plain notation that reads back as the same value."""
    return f"{Decimal(f'{value:.15g}').scaleb(power).normalize():f}"


def read_margin(text: str) -> float:
    """Read a margin in bp, unless it has a unit or the look of a percentage: `175`, `1.75`, `1.75%`."""
    is_percent = re.fullmatch(r"[+-]?[0-4][.,][0-9]{2,}", in_figures(text))
    return read_rate(text) if is_percent else read_basis_points(text)


def read_lag(text: str) -> int:
    """Read a number of business days, such as `2`, `2bd` or `t+2`."""
    if not (days := re.fullmatch(r"(?:t\+)?([0-9]{1,2}) ?(?:b?d|(?:business )?days?)?", in_figures(text.lower()))):
        raise InputError(f"{quoted(text)} is not a whole number of business days.")
    return int(days[1])


def join_groups(parts: Sequence[str]) -> str | None:
    """Join the parts of `2 000 000` into one number, if they can be one."""
    text = " ".join(parts)
    return text if len(parts) == 1 or _SPACED.fullmatch(text) else None


def shows_grouping_points(text: str) -> bool:
    """Tell whether any amount in the text can only have points that group thousands."""
    return _POINTS_GROUP.search(text) is not None


def has_grouping_points(text: str) -> bool:
    """Tell whether the points of this one amount could group thousands."""
    return re.fullmatch(r"[-+(]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]+)?\)?", text) is not None
