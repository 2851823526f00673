"""Dates. One that reads two ways is refused unless the order is known."""

import re
from datetime import date

from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.notation.text import plain

_MONTH_NAMES = (
    "january januar janvier", "february februar février", "march märz mrz mars", "april avril", "may mai",
    "june juni juin", "july juli juillet", "august août", "september sept septembre", "october oktober octobre",
    "november novembre", "december dezember décembre",
)  # fmt: skip
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"
}
MONTH = "|".join(sorted(_MONTHS, key=len, reverse=True))
_DAY, _YEAR = r"[0-9]{1,2}(?:st|nd|rd|th)?", r"(?:[0-9]{4}|'?[0-9]{2})"
_FORMS = {
    "ymd": rf"[0-9]{{4}}(?:-[0-9]{{1,2}}-|/[0-9]{{1,2}}/|\.[0-9]{{1,2}}\.|[-/ ](?:{MONTH})[-/ ])[0-9]{{1,2}}",
    "dmy": rf"{_DAY}\.?[-/ ]?(?:{MONTH})\.?,?[-/ ]?{_YEAR}|[0-9]{{1,2}}\.[0-9]{{1,2}}\.{_YEAR}",
    "mdy": rf"(?:{MONTH})\.?[-/ ]?{_DAY}(?:, ?|[-/ ]){_YEAR}",
    "either": rf"[0-9]{{1,2}}(?:/[0-9]{{1,2}}/|-[0-9]{{1,2}}-){_YEAR}",
}
# For finding dates inside longer text.
# The lookahead only saves time, by ruling out most numbers at a glance.
_START = r"(?=[0-9]{1,2}(?:[-/.][0-9]{1,2}[-/.]|[-/. ]{0,2}[a-z][^\W0-9])|[0-9]{4}|[^\W0-9]{3})"
DATE = rf"{_START}(?:{'|'.join(_FORMS.values())})(?![0-9]|[.,][0-9]{{1,6}}(?![0-9a-z./-]))"
_WHOLE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?(?:"
    + "|".join(f"(?P<{name}>{form})" for name, form in _FORMS.items())
    + r"|(?P<compact>(?:19|2[01])[0-9]{6}))(?:,?[ T][0-9]{1,2}:[0-9]{2}[0-9:.]* ?(?:[ap]m|z|utc|[+-][0-9:]+)?)?",
    re.IGNORECASE,
)
_FIELD = re.compile(rf"[0-9]+|{MONTH}", re.IGNORECASE)
FIRST_YEAR, LAST_YEAR = 1900, 2300
# How far past today a two-digit year may lie: a maturity far, a date of record hardly at all.
MATURITY_REACH, RECORD_REACH = 74, 10


def is_date(text: str) -> bool:
    """Whether clean text has the shape of a date, possible or not."""
    return _WHOLE.fullmatch(text) is not None


def _build(year: str, month: str, day: str, latest_year: int) -> date | None:
    full_year = int(year) if len(year) > 2 else latest_year - (latest_year - int(year)) % 100
    try:
        return date(full_year, _MONTHS.get(month.lower()) or int(month), int(day))
    except ValueError:
        return None


def date_readings(text: str, latest_year: int) -> tuple[date | None, date | None]:
    """Clean text as a date, day first and month first. The two agree unless the date is slashed or dashed."""
    if not (match := _WHOLE.fullmatch(text)):
        return None, None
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


def read_date(text: str, today: date, order: DateOrder | None = None, reach: int = RECORD_REACH) -> date:
    cleaned = " ".join(plain(text).split())
    if cleaned.lower() == "today":
        return today
    if not is_date(cleaned):
        raise InputError(f"{quoted(text)} is not a date (write 2034-11-15 or 15 Nov 2034).")
    day_first, month_first = date_readings(cleaned, today.year + reach)
    if order is None and day_first and month_first and day_first != month_first:
        raise InputError(
            f"The date {quoted(text)} reads two ways: {day_first:%d %B %Y} (`{day_first}`) or "
            f"{month_first:%d %B %Y} (`{month_first}`). Write the one you mean."
        )
    day = {"day-first": day_first, "month-first": month_first, None: day_first or month_first}[order]
    if day is None:
        other = day_first or month_first
        hint = f" when read {order}, as this market writes it. Did you mean `{other}`?" if other else "."
        raise InputError(f"The date {quoted(text)} does not exist{hint}")
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"The date {quoted(text)} is outside the years {FIRST_YEAR} to {LAST_YEAR}.")
    return day
