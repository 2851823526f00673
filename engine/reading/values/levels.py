"""One-way and two-way levels, whose second side may drop its leading digits: 3.52/54, 3.99/01, 99-16/17+."""

import re
from decimal import Decimal

from engine.errors import InputError, quoted
from engine.limits import MAX_RATE
from engine.questions.levels import UNIT_POWER, WIDEST_SIDES, Level, Unit
from engine.reading.values.numbers import RATE_UNIT, in_figures
from engine.reading.values.prices import TICKS, read_price, read_ticks, without_currency

UNIT = rf" ?(?:%|(?:{RATE_UNIT})(?![^\W_]))"
BETWEEN = r"(?: {0,2}/ {0,2}| {1,2}- {1,2}|-| to |x(?=[0-9]+[.,]))"
IN_32NDS = rf"[0-9]{{1,3}}[-']{TICKS}"
WITH_FRACTION = r"[0-9]{1,3} [0-9]{1,2}/(?:16|32|2|4|8)"
_SIDE = r"[+-]?(?:[0-9]{1,9}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})"
_TWO_WAY = re.compile(rf"({_SIDE})({UNIT})?(?:{BETWEEN}({_SIDE})({UNIT})?)?", re.IGNORECASE)
_FRACTION = re.compile(rf"(?<![0-9.]){WITH_FRACTION}(?![0-9])|(?<=/ )[1357]/[248]$")
_SIDE_LETTER = re.compile(r"(?<=[0-9])[baop](?![a-z])", re.IGNORECASE)
_TWO_WAY_32NDS = re.compile(rf"({IN_32NDS})(?:{BETWEEN}(.+))?")
_HIGHEST_BARE_YIELD = 20
_TAIL = re.compile(r"(?P<first>\.[0-9]{2,3}|[0-9]{2,3}(?:\.[0-9]{1,2})?)(?P<second>[/-][0-9.]{1,6})?")
_PLAIN = re.compile(r"(-?[0-9]{1,3}\.([0-9]{1,9}))(?:/(-?[0-9]{1,3}\.[0-9]{1,9}))?")
_PLAINLY_SIDES = 9e-4
_NEAR_FAIR, _LIKELY_WIDTH = Decimal("0.15"), Decimal("0.04")


def _nearest_ending(first: Decimal, ending: Decimal, cycle: Decimal) -> Decimal:
    """The number nearest `first` that ends in `ending`, where endings repeat every `cycle`."""
    below = first // cycle * cycle + ending
    return min((below + cycle, below, below - cycle), key=lambda candidate: abs(candidate - first))


def _completions(first: Decimal, second: str, unit: Unit) -> list[Decimal]:
    """What a shortened second side could stand for."""
    size, digits = abs(first), second.lstrip("+-")
    whole, point, _ = digits.partition(".")
    places = -int(size.as_tuple().exponent)
    last_places = [places] if bool(point) < len(whole) <= places and not (point and unit == "bp") else []
    if not point and (places or len(whole) > 1) and unit != "bp":
        last_places.append(len(whole))
    if unit == "bp" or not whole or (unit == "price" and point):
        last_places.append(0)
    endings = [_nearest_ending(size, Decimal(digits).scaleb(-p), Decimal(10) ** (len(whole) - p)) for p in last_places]
    if first.is_signed() and endings and size in endings and size < WIDEST_SIDES[unit] / 10:
        return [size]  # -0.01/01 straddles zero
    return [-ending if first.is_signed() else ending for ending in endings] + [Decimal(digits).copy_sign(first)]


def _second_side(first: Decimal, second: str, unit: Unit, text: str) -> Decimal:
    written, widest = Decimal(second), WIDEST_SIDES[unit]
    is_whole = "." in second.lstrip("+-")[1:] or (unit == "bp" and not re.match("0[0-9]", second))
    # Spreads trade in quarters, so the 25 of 34.75/25 is no whole number.
    in_quarters = unit == "bp" and second in ("25", "50", "75") and first.as_tuple().exponent == -2
    if is_whole and not in_quarters and abs(written - first) <= widest / 10:
        return written
    best = min((written, *_completions(first, second, unit)), key=lambda candidate: abs(candidate - first))
    if abs(best - first) > (widest if best == written else widest / 4):
        raise InputError(f"The two sides of {quoted(text)} are too far apart to be a bid and an offer.")
    return best


def _read_32nds(match: re.Match[str]) -> Level:
    first = second = read_price(match[1])
    if match[2] == "+":
        second = int(first * 32) / 32 + 1 / 64
    elif match[2] and re.fullmatch(IN_32NDS, match[2]):
        second = read_price(match[2])
    elif match[2]:
        second = float(_nearest_ending(Decimal(first), Decimal(read_ticks(match[2], match[0])), Decimal(1)))
    if abs(second - first) > WIDEST_SIDES["price"] or not min(first, second) > 0:
        raise InputError(f"{quoted(match[0])} is not a bid and an offer above zero.")
    return Level(min(first, second), max(first, second), "price", 1 / 64, in_32nds=True)


def _plain_level(text: str, unit: Unit) -> Level | None:
    """`3.52` or `3.52/3.54`, which most marks are. It only saves time."""
    if not (match := _PLAIN.fullmatch(text)):
        return None
    power = UNIT_POWER[unit]
    first = float(f"{match[1]}e{power}") + 0.0
    second = float(f"{match[3]}e{power}") + 0.0 if match[3] else first
    if abs(second - first) > _PLAINLY_SIDES:
        return None
    low, high = (first, second) if first <= second else (second, first)
    return Level(low, high, unit, 10.0 ** (power - len(match[2])))


def read_level(text: str, expected: Unit | None) -> Level:
    """`expected` is the unit of a bare number. For a bond it may be None: a small number is then a yield."""
    if expected in ("pct", "bp") and (plain := _plain_level(text, expected)):
        return plain
    if expected in (None, "price") and (ticks := _TWO_WAY_32NDS.fullmatch(text)):
        return _read_32nds(ticks)
    decimal = _SIDE_LETTER.sub("", without_currency(in_figures(text)))
    if " " in text:
        decimal = _FRACTION.sub(lambda found: str(read_price(found[0])).removeprefix("0"), decimal)
    if not (match := _TWO_WAY.fullmatch(decimal.replace(",", "."))):
        raise InputError(f"{quoted(text)} is not a level.")
    first = Decimal(match[1])
    said: set[Unit] = {"bp" if "b" in unit.lower() else "pct" for unit in (match[2], match[4]) if unit}
    if len(said) > 1 or (said and expected in ("df", "price") and said != {"pct"}):
        raise InputError(f"The units in {quoted(text)} do not go with the mark.")
    has_change = match[3] and ((said == {"bp"} and expected == "pct" and "." in match[1]) or text[-4:-1] == " - ")
    if has_change:
        raise InputError(f"The end of {quoted(text)} could be a second side or a change. Give the mark alone.")
    if expected is None and ("bp" in said or text.startswith("+")):
        raise InputError(f"{quoted(text)} looks like a spread to a benchmark. Give the bond's price or yield.")
    expected = expected or ("pct" if said or first < _HIGHEST_BARE_YIELD else "price")
    written = said.pop() if said and expected != "price" else expected
    second = _second_side(first, match[3], written, text) if match[3] else first
    low, high = sorted(float(side.scaleb(UNIT_POWER[written])) + 0.0 for side in (first, second))
    if expected in ("df", "price") and not low > 0:
        raise InputError(f"{quoted(text)} must be above zero.")
    if expected in ("pct", "bp") and max(-low, high) > MAX_RATE:
        raise InputError(f"{quoted(text)} is past the limit of {MAX_RATE:,.0%}.")
    is_exact = expected == "df" and "." not in match[1]
    return Level(
        low, high, expected, 0.0 if is_exact else 10.0 ** (int(first.as_tuple().exponent) + UNIT_POWER[written])
    )


def with_last_digits(text: str) -> str | None:
    """`3.423/43` is read as 3.43, the nearest. This gives `3.423/3.443`, where that is as likely a quote."""
    if not (found := re.fullmatch(r"([0-9]\.[0-9]{3})/([0-9]{2})", text)):
        return None
    first = Decimal(found[1])
    replaced, nearest = _completions(first, found[2], "pct")[0], _second_side(first, found[2], "pct", text)
    return f"{first}/{replaced}" if replaced != nearest and abs(replaced - first) <= _LIKELY_WIDTH else None


def leading_number(text: str) -> float:
    """The whole part of a level's first side, without its sign."""
    return float(found[0]) if (found := re.search(r"(?<![.,0-9])[0-9]{1,9}", text)) else 0.0


def looks_like_rate(text: str) -> bool:
    return re.match(r"[0-9]+[.,][0-9]{2,}(?![0-9 ]*b)", text) is not None


def lacks_big_figure(text: str) -> bool:
    return _TAIL.fullmatch(text) is not None


def with_big_figure(text: str, fair: float) -> str | None:
    """`52/54` as `3.52/54`, where just one whole number of percent puts it near the fair rate."""
    if not (match := _TAIL.fullmatch(text)):
        return None
    digits, size = match["first"].replace(".", ""), abs(Decimal(fair).scaleb(2))
    readings = [_nearest_ending(size, Decimal(f"0.{digits}"), Decimal(1))]
    if match["first"][0] != ".":
        readings.append(Decimal(match["first"]).scaleb(-2))  # 355 is 3.55
    near = {reading for reading in readings if reading >= 0 and abs(reading - size) <= _NEAR_FAIR}
    is_whole_already = abs(Decimal(match["first"]) - size) < 1
    if len(near) != 1 or is_whole_already or (fair < 0 and size < _NEAR_FAIR):
        return None
    sign, first, second = "-" if fair < 0 else "", near.pop(), match["second"] or ""
    if "." in second[2:]:  # 87.25/86.75 lacks it on both sides
        second = f"/{sign}{_nearest_ending(first, Decimal(second[1:]).scaleb(-2) % 1, Decimal(1))}"
    return f"{sign}{first}{second}"
