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
    """Return the number nearest `first` that ends in `ending`, where endings repeat every `cycle`."""
    below = first // cycle * cycle + ending
    return min((below + cycle, below, below - cycle), key=lambda candidate: abs(candidate - first))


def _last_places(digits: str, first_places: int, unit: Unit) -> list[int]:
    """Return the decimal places at which a shortened second side's whole digits could end."""
    whole, point, _ = digits.partition(".")
    places = []
    # It may replace the first side's last digits, as in 3.52/54 and 3.52/53.5.
    fewest_digits = 2 if point else 1
    if fewest_digits <= len(whole) <= first_places and not (point and unit == "bp"):
        places.append(first_places)
    # It may be all the decimals, as in 3.5/525.
    if not point and (first_places or len(whole) > 1) and unit != "bp":
        places.append(len(whole))
    # It may keep its own point, as in 99.5/.6 and 134.5/5.5.
    if unit == "bp" or not whole or (unit == "price" and point):
        places.append(0)
    return places


def _completions(first: Decimal, second: str, unit: Unit) -> list[Decimal]:
    """Return every number that a shortened second side could stand for."""
    size, digits = abs(first), second.lstrip("+-")
    whole_digits = len(digits.partition(".")[0])
    endings = [
        _nearest_ending(size, Decimal(digits).scaleb(-place), Decimal(10) ** (whole_digits - place))
        for place in _last_places(digits, -int(size.as_tuple().exponent), unit)
    ]
    if first.is_signed() and endings and size in endings and size < WIDEST_SIDES[unit] / 10:
        return [size]  # -0.01/01 straddles zero
    return [-ending if first.is_signed() else ending for ending in endings] + [Decimal(digits).copy_sign(first)]


def _second_side(first: Decimal, second: str, unit: Unit, text: str) -> Decimal:
    """Return the second side in full: as it is written, or completed to lie nearest the first."""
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
    """Read a price in 32nds, perhaps with a second side such as `/17+`."""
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
    """Read `3.52` or `3.52/3.54`, which most marks are. This only saves time."""
    if not (match := _PLAIN.fullmatch(text)):
        return None
    power = UNIT_POWER[unit]
    first = float(f"{match[1]}e{power}") + 0.0
    second = float(f"{match[3]}e{power}") + 0.0 if match[3] else first
    if abs(second - first) > _PLAINLY_SIDES:
        return None
    low, high = (first, second) if first <= second else (second, first)
    return Level(low, high, unit, 10.0 ** (power - len(match[2])))


def _match_sides(text: str) -> re.Match[str]:
    """Match a level's sides and their units, once its words, letters, fractions and commas are made plain."""
    decimal = _SIDE_LETTER.sub("", without_currency(in_figures(text)))
    if " " in text:
        decimal = _FRACTION.sub(lambda fraction: str(read_price(fraction[0])).removeprefix("0"), decimal)
    if not (sides := _TWO_WAY.fullmatch(decimal.replace(",", "."))):
        raise InputError(f"{quoted(text)} is not a level.")
    return sides


def _stated_unit(sides: re.Match[str], expected: Unit | None, text: str) -> Unit | None:
    """Return the unit that is written after either side, if any."""
    units: set[Unit] = {"bp" if "b" in unit.lower() else "pct" for unit in (sides[2], sides[4]) if unit}
    if len(units) > 1 or ("bp" in units and expected in ("df", "price")):
        raise InputError(f"The units in {quoted(text)} do not go with the mark.")
    return units.pop() if units else None


def _refuse_change(sides: re.Match[str], stated: Unit | None, expected: Unit | None, text: str) -> None:
    """Refuse `3.52-2bp` and `3.52 - 2`, whose end may be the change on the day."""
    is_rate_and_bp = stated == "bp" and expected == "pct" and "." in sides[1]
    if sides[3] and (is_rate_and_bp or text[-4:-1] == " - "):
        raise InputError(f"The end of {quoted(text)} could be a second side or a change. Give the mark alone.")


def _bond_unit(first: Decimal, stated: Unit | None, text: str) -> Unit:
    """Return whether a bond's level is a yield or a price."""
    if stated == "bp" or text.startswith("+"):
        raise InputError(f"{quoted(text)} looks like a spread to a benchmark. Give the bond's price or yield.")
    return "pct" if stated or first < _HIGHEST_BARE_YIELD else "price"


def _require_possible(low: float, high: float, unit: Unit, text: str) -> None:
    """Refuse a price or a factor that is not above zero, and a rate past the limit."""
    if unit in ("df", "price") and not low > 0:
        raise InputError(f"{quoted(text)} must be above zero.")
    if unit in ("pct", "bp") and max(-low, high) > MAX_RATE:
        raise InputError(f"{quoted(text)} is past the limit of {MAX_RATE:,.0%}.")


def read_level(text: str, expected: Unit | None) -> Level:
    """Read a level with one side or two, where `expected` is the unit of a bare number.

    For a bond that may be None: a small number is then a yield, and a large one a price.
    """
    if expected in ("pct", "bp") and (plain := _plain_level(text, expected)):
        return plain
    if expected in (None, "price") and (ticks := _TWO_WAY_32NDS.fullmatch(text)):
        return _read_32nds(ticks)
    sides = _match_sides(text)
    first = Decimal(sides[1])
    stated = _stated_unit(sides, expected, text)
    _refuse_change(sides, stated, expected, text)
    unit = expected or _bond_unit(first, stated, text)
    written_in = stated if stated and unit != "price" else unit
    second = _second_side(first, sides[3], written_in, text) if sides[3] else first
    power = UNIT_POWER[written_in]
    low, high = sorted(float(side.scaleb(power)) + 0.0 for side in (first, second))
    _require_possible(low, high, unit, text)
    is_exact = unit == "df" and "." not in sides[1]
    return Level(low, high, unit, 0.0 if is_exact else 10.0 ** (int(first.as_tuple().exponent) + power))


def with_last_digits(text: str) -> str | None:
    """Return `3.423/3.443` for `3.423/43`, where that is as likely a quote as the nearest, 3.43, which is read."""
    if not (match := re.fullmatch(r"([0-9]\.[0-9]{3})/([0-9]{2})", text)):
        return None
    first = Decimal(match[1])
    replaced = _completions(first, match[2], "pct")[0]
    nearest = _second_side(first, match[2], "pct", text)
    return f"{first}/{replaced}" if replaced != nearest and abs(replaced - first) <= _LIKELY_WIDTH else None


def leading_number(text: str) -> float:
    """Return the whole part of a level's first side, without its sign."""
    return float(match[0]) if (match := re.search(r"(?<![.,0-9])[0-9]{1,9}", text)) else 0.0


def looks_like_rate(text: str) -> bool:
    """Tell whether a level starts with a number that has two or more decimals and is not in bp."""
    return re.match(r"[0-9]+[.,][0-9]{2,}(?![0-9 ]*b)", text) is not None


def lacks_big_figure(text: str) -> bool:
    """Tell whether a level could be a rate's last digits alone, as `52/54` could."""
    return _TAIL.fullmatch(text) is not None


def with_big_figure(text: str, fair: float) -> str | None:
    """Complete `52/54` to `3.52/54`, where just one whole number of percent puts it near the fair rate."""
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
    sign = "-" if fair < 0 else ""
    first = near.pop()
    second = match["second"] or ""
    if "." in second[2:]:  # 87.25/86.75 lacks it on both sides
        second = f"/{sign}{_nearest_ending(first, Decimal(second[1:]).scaleb(-2) % 1, Decimal(1))}"
    return f"{sign}{first}{second}"
