"""Dates. One that reads two ways is refused unless the order is known."""

import re
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import get_args

from engine.curves.months import add_months
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import DateOrder
from engine.reading.lexicon.units import ERAS, MONTH_NAMES, NOT_MONTHS
from engine.reading.values.text import plain

_MONTHS = {
    spelling: number
    for number, names in enumerate(MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling not in NOT_MONTHS
}
MONTH = "|".join(sorted(_MONTHS, key=len, reverse=True))
_DAY, _YEAR = r"[0-9]{1,2}(?:st|nd|rd|th)?", r"(?:[0-9]{4}|'?[0-9]{2})"
YEARLESS = rf"[0-3]?[0-9](?:st|nd|rd|th)?[ -]?(?:{MONTH})|(?:{MONTH}) [0-3]?[0-9](?:st|nd|rd|th)?"
_FORMS = {
    "ymd": rf"[0-9]{{4}}(?:-[0-9]{{1,2}}-|/[0-9]{{1,2}}/|\.[0-9]{{1,2}}\.|[-/ ](?:{MONTH})[-/ ])[0-9]{{1,2}}",
    "dmy": rf"{_DAY}\.?[-/ ]?(?:{MONTH})\.?,?[-/ ]?{_YEAR}|[0-9]{{1,2}}\.[0-9]{{1,2}}\.{_YEAR}",
    "mdy": rf"(?:{MONTH})\.?[-/ ]?{_DAY}(?:, ?|[-/ ]){_YEAR}",
    "either": rf"[0-9]{{1,2}}(?:/[0-9]{{1,2}}/|-[0-9]{{1,2}}-){_YEAR}",
}
# For finding dates inside longer text.
# The lookahead only saves time, by ruling out most numbers at a glance.
_START = r"(?=[0-9]{1,2}(?:[-/.][0-9]{1,2}[-/.]|[-/. ]{0,2}[a-z][^\W0-9])|[0-9]{4}|[^\W0-9]{3})"
_ISO = "[0-9]{4}-[0-9]{2}-[0-9]{2}(?![0-9])"
DATE = rf"{_START}(?:{_ISO}|(?:{'|'.join(_FORMS.values())})(?![0-9]|[.,][0-9]{{1,6}}(?![0-9a-z./-])))"
_WHOLE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?:"
    + "|".join(f"(?P<{name}>{form})" for name, form in _FORMS.items())
    + r"|(?P<compact>(?:19|2[01])[0-9]{6}))(?:,?[ T][0-9]{1,2}:[0-9]{2}[0-9:.]* ?(?:[ap]m|z|utc|[+-][0-9:]+)?)?",
    re.IGNORECASE,
)
_FIELD = re.compile(rf"[0-9]+|{MONTH}", re.IGNORECASE)
# R4.5.31 or 2022年5月31日.
_EASTERN = re.compile(rf"({'|'.join(ERAS)})?([0-9]{{1,4}})[.年] ?([0-9]{{1,2}})[.月] ?([0-9]{{1,2}})日?", re.IGNORECASE)
# 2027-03, 2027M03, 03/2027, Mar-27, 2027 Mar, Q1 2027 or 2027H1.
_FULL_YEAR, _PART = r"(?P<year>(?:19|2[01])[0-9]{2})", r"(?P<part>q[1-4]|[1-4]q|h[12])"
_PERIODS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_FULL_YEAR}(?:[-/年]|[- ]?m)(?P<part>0?[1-9]|1[0-2])月?",
        rf"(?P<part>0?[1-9]|1[0-2])[-/]{_FULL_YEAR}",
        rf"(?P<part>{MONTH})\.?[-/ ]?'?(?P<year>(?:19|2[01])?[0-9]{{2}})",
        rf"{_FULL_YEAR}[-/ ](?P<part>{MONTH})",
        rf"{_FULL_YEAR}[-/ ]?{_PART}",
        rf"{_PART}(?:[-/ ]?(?=[0-9]{{4}})|[-/']| '|(?<=q))(?P<year>(?:19|2[01])?[0-9]{{2}})",
    )
]
_MONTHS_IN_PART = {"q": 3, "h": 6}
_SERIAL_ORIGIN = date(1899, 12, 30)
FIRST_YEAR, LAST_YEAR = 1900, 2300
# How far past today a two-digit year may lie: a maturity far, a date of record hardly at all.
MATURITY_REACH, RECORD_REACH = 74, 10


def is_date(text: str) -> bool:
    """Whether clean text has the shape of a date, possible or not."""
    return _WHOLE.fullmatch(text) is not None


def _build(year: str, month: str, day: str, latest_year: int) -> date | None:
    """Return the date with these fields, if it exists. A two-digit year is the last such up to `latest_year`."""
    full_year = int(year) if len(year) > 2 else latest_year - (latest_year - int(year)) % 100
    try:
        return date(full_year, _MONTHS.get(month.lower()) or int(month), int(day))
    except ValueError:
        return None


def _eastern_date(text: str, latest_year: int) -> date | None:
    """Read a date such as `2022年5月31日`, or `R4.5.31` in a Japanese era."""
    if not (match := _EASTERN.fullmatch(text)):
        return None
    era, year, month, day = match.groups("")
    if not era and len(year) != 4:
        return None
    return _build(str(ERAS.get(era.lower(), 0) + int(year)), month, day, latest_year)


def date_readings(text: str, latest_year: int) -> tuple[date | None, date | None]:
    """Read clean text as a date, day first and month first. The two agree unless the date is slashed or dashed."""
    if not (match := _WHOLE.fullmatch(text)):
        day = _eastern_date(text, latest_year)
        return day, day
    if compact := match["compact"]:
        day = _build(compact[:4], compact[4:6], compact[6:], latest_year)
        return day, day
    form = match.lastgroup or ""
    first, second, third = _FIELD.findall(match[form])
    if form == "either":
        return _build(third, second, first, latest_year), _build(third, first, second, latest_year)
    fields = {"ymd": (first, second, third), "dmy": (third, second, first), "mdy": (third, first, second)}[form]
    day = _build(*fields, latest_year)
    return day, day


def is_real_date(text: str) -> bool:
    """Tell whether clean text is a date that exists, in either order."""
    return any(date_readings(text, LAST_YEAR - 200))


def is_serial(text: str) -> bool:
    """Tell whether the text is a spreadsheet's day number, from 1954 to 2119."""
    return bool(re.fullmatch(r"[2-7][0-9]{4}(?:\.0+)?", text))


def is_month_code(text: str) -> bool:
    """Tell whether the text is a year and a month, such as `202703`."""
    return bool(re.fullmatch(r"(?:19|2[01])[0-9]{2}(?:0[1-9]|1[0-2])", text))


def period_end(text: str, latest_year: int = 2099) -> date | None:
    """Return the last day of the month, quarter or half-year that clean text names."""
    if not (match := next(filter(None, (form.fullmatch(text) for form in _PERIODS)), None)):
        return None
    part = match["part"].lower()
    if part not in _MONTHS:
        months_in_part = _MONTHS_IN_PART.get(part.strip("0123456789"), 1)
        part = str(int(part.strip("qh")) * months_in_part)
    first = _build(match["year"], part, "1", latest_year)
    return add_months(first, 0, to_month_end=True) if first else None


def cell_dates(text: str, latest_year: int) -> tuple[date | None, date | None]:
    """Read a cell that stands among dates, day first and month first. A period counts by its last day."""
    if is_serial(text):
        day: date | None = _SERIAL_ORIGIN + timedelta(int(float(text)))
    elif is_month_code(text) or re.fullmatch("(?:19|2[012])[0-9]{2}", text):
        day = period_end(f"{text[:4]}-{text[4:] or 12}")
    elif any(readings := date_readings(text, latest_year)):
        return readings
    else:
        day = period_end(text, latest_year)
    return day, day


def read_date(text: str, today: date, order: DateOrder | None = None, reach: int = RECORD_REACH) -> date:
    """Read a date, and ask if it reads two ways. A two-digit year may lie `reach` years past today."""
    cleaned = " ".join(plain(text).split())
    if cleaned.lower() == "today":
        return today
    if not is_date(cleaned):
        if last := period_end(cleaned, today.year + reach):
            raise InputError(f"{quoted(text)} gives no day.", choices=[Choice(f"Its last day, {last}", str(last))])
        raise InputError(f"{quoted(text)} is not a date (write 2034-11-15 or 15 Nov 2034).")
    day_first, month_first = date_readings(cleaned, today.year + reach)
    if order is None and day_first and month_first and day_first != month_first:
        raise InputError(
            f"The date {quoted(text)} reads two ways: {day_first:%d %B %Y} (`{day_first}`) or "
            f"{month_first:%d %B %Y} (`{month_first}`).",
            choices=[Choice(f"{day:%d %B %Y}", str(day)) for day in (day_first, month_first)],
        )
    day = {"day-first": day_first, "month-first": month_first, None: day_first or month_first}[order]
    if day is None:
        other = day_first or month_first
        hint = f" when read {order}, as this market writes it. Did you mean `{other}`?" if other else "."
        raise InputError(f"The date {quoted(text)} does not exist{hint}")
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"The date {quoted(text)} is outside the years {FIRST_YEAR} to {LAST_YEAR}.")
    return day


def readings_by_order(text: str, today: date) -> dict[DateOrder, date]:
    """Return the day that the text is in each order in which it is one."""
    days = date_readings(" ".join(plain(text).split()), today.year + MATURITY_REACH)
    return {order: day for order, day in zip(get_args(DateOrder), days, strict=True) if day}


def common_order(orders: Iterable[DateOrder | None]) -> DateOrder | None:
    """Return the one order that is given, or None if there is none or they differ."""
    shown = {order for order in orders if order}
    return shown.pop() if len(shown) == 1 else None


def order_shown(texts: Iterable[str], today: date) -> DateOrder | None:
    """Return the order that the dates show, since one that reads only one way settles those beside it.

    Every reader judges the order of days and months by this.
    """
    readings = (readings_by_order(text, today) for text in texts)
    return common_order(next(iter(by_order)) for by_order in readings if len(by_order) == 1)


def read_yearless(text: str, today: date, order: DateOrder | None = None, *, is_past: bool = False) -> date:
    """Read `30 Apr` or `5/20` as the nearest such day, or with `is_past` as the last. Every reader uses this."""
    separator = "/" if "/" in text else " "
    with_years = filter(is_real_date, (f"{text}{separator}{today.year + step}" for step in (0, -1, 1)))
    days = [read_date(dated, today, order_shown([dated], today) or order) for dated in with_years]
    if is_past:
        days = [day for day in days if day <= today]
    if not days:
        raise InputError(f"The date {quoted(text)} does not exist.")
    return min(days, key=lambda day: abs(day - today))


def read_time_of_day(text: str) -> time:
    """Read a time such as `08:30`, `8h30` or `3pm`."""
    match = re.fullmatch(r"([0-9]{1,2})(?:[:.h]([0-9]{2})(?::([0-9]{2}))?)? ?([ap]m)?", text, re.IGNORECASE)
    if match and (match[2] or match[4]):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if match[4] and 1 <= hour <= 12:
            hour = hour % 12 + (12 if match[4].lower() == "pm" else 0)
        if hour < 24 and minute < 60 and second < 60:
            return time(hour, minute, second)
    raise InputError(f"{quoted(text)} is not a time of day (write 08:30).")
