"""The date that a table's titles and side notes give its curve."""

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.errors import quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.reading.curves.stated import DATE_IN_TEXT, DAY_IN_TEXT, YESTERDAY, Conventions
from engine.reading.doubt import Alternative, NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.tables.records import meanings_in
from engine.reading.tables.series import Series
from engine.reading.values.dates import RECORD_REACH, date_readings, period_end

_RECENT = datetime.timedelta(45)
_NEAR_FUTURE = datetime.timedelta(15)


class _TitleDate(NamedTuple):
    """A date in a title that may be the curve's."""

    text: str
    days: tuple[datetime.date, ...]  # day first and month first, where each is a date
    is_labelled: bool


def _in_year(text: str, year: int) -> datetime.date | None:
    return date_readings(f"{text} {year}", year)[0]


def _recent_day(titles: Sequence[str], read_options: ReadOptions, conventions: Conventions) -> datetime.date | None:
    """Return the day that the titles name without a year, as in `Close 18 Dec` or `as of yesterday`."""
    today, given = read_options.today, read_options.date
    texts = [text for title in titles for text in DAY_IN_TEXT.findall(title)]
    if given and any(_in_year(text, given.year) == given for text in texts):
        return given
    day, text = None, ""
    if len(texts) == 1:
        text = texts[0]
        days = (_in_year(text, year) for year in (today.year, today.year - 1))
        day = next((day for day in days if day and today - _RECENT <= day <= today), None)
    elif not texts and (yesterday := next(filter(None, map(YESTERDAY.search, titles)), None)):
        day, text = today - datetime.timedelta(1), yesterday[0]
    if day and not given:
        conventions.notes.append(f"Read {quoted(text)} as {day}.")
    elif texts and not day:
        conventions.notes.append(f"Passed over: {quoted_list(texts)}.")
    return day


def _possible_dates(title: str, today: datetime.date) -> Iterator[_TitleDate]:
    """Yield a title's dates that are labelled as the curve's, or are unlabelled and not far in the future."""
    for match in DATE_IN_TEXT.finditer(title):
        label = wording(title[max(match.start() - 40, 0) : match.start()]).phrases[-2:]
        days = tuple(filter(None, date_readings(match[0], today.year + RECORD_REACH)))
        is_labelled = any(phrase.means("role", "date") for phrase in label[-1:])
        is_other = any(phrase.means("role", "start", "maturity", "past") for phrase in label)
        if days and (is_labelled or (not is_other and min(days) <= today + _NEAR_FUTURE)):
            yield _TitleDate(match[0], days, is_labelled)


def _in_order(dated: _TitleDate, read_options: ReadOptions, conventions: Conventions) -> datetime.date | None:
    """Return the one day that a date stands for. If it reads two ways, warn and offer both."""
    order = read_options.dates or conventions.date_order or read_options.usual_order
    possible = {day for day in dated.days if day <= read_options.today + _NEAR_FUTURE} or set(dated.days)
    if read_options.dates or (order and len(possible) > 1):
        return dated.days[-1] if order == "month-first" else dated.days[0]
    if len(possible) == 1:
        return possible.pop()
    if not read_options.date:
        conventions.notes.append(warning(f"{quoted(dated.text)} reads two ways, so the curve has no date."))
        conventions.others += [Alternative(f"Dated {day}", {"date": day}) for day in dated.days]
    return None


def _title_date(titles: Sequence[str], read_options: ReadOptions, conventions: Conventions) -> datetime.date | None:
    """Return the titles' labelled date, or else their only one that could be today's or earlier."""
    if not any(map(DATE_IN_TEXT.search, titles)):
        return _recent_day(titles, read_options, conventions)
    dates = [dated for title in titles for dated in _possible_dates(title, read_options.today)]
    dates = [dated for dated in dates if dated.is_labelled] or dates
    if len({dated.days for dated in dates}) != 1:
        return None
    return _in_order(dates[0], read_options, conventions)


def _start_in(note: str, today: datetime.date, order: str | None) -> datetime.date | None:
    """Return the start, settlement or spot date that a side note gives, if it reads one way."""
    if not (meanings_in(note) & {"label:start", "label:settle", "type:spot"} and (match := DATE_IN_TEXT.search(note))):
        return None
    day_first, month_first = date_readings(match[0], today.year + RECORD_REACH)
    if not order and day_first and month_first and day_first != month_first:
        return None
    return (month_first or day_first) if order == "month-first" else (day_first or month_first)


def _from_start(notes: Sequence[str], read_options: ReadOptions, conventions: Conventions) -> datetime.date | None:
    """Return the day on which swaps that all start on one day were quoted: that for which their start is spot."""
    for note in notes:
        if not (start := _start_in(note, read_options.today, read_options.dates or conventions.date_order)):
            continue
        if start > (read_options.date or read_options.today) + _NEAR_FUTURE:
            raise NoTableError(f"{quoted(note)} makes these rates that start later, which do not fix a curve.")
        market = CURVE_MARKETS.get(conventions.market or "")
        day = market.calendar.advance(start, -market.start_lag) if market and market.calendar else start
        dating = f"{quoted(note)} dates the curve {day}."
        conventions.notes.append(dating if day == read_options.today else warning(dating))
        return day
    return None


def _month_end(titles: Sequence[str], read_options: ReadOptions, conventions: Conventions) -> datetime.date | None:
    """Return the last day of the month in a title such as `Rates as of June 2026`."""
    for title in (title for title in titles if "date" in wording(title).roles):
        text = " ".join(title.strip(" :").split()[-2:])
        if (day := period_end(text)) and day <= read_options.today and not DAY_IN_TEXT.fullmatch(text):
            conventions.notes.append(f"Read {quoted(text)} as {day}.")
            return day
    return None


def table_date(
    series: Series, titles: Sequence[str], read_options: ReadOptions, conventions: Conventions
) -> datetime.date | None:
    """Return the date that the table itself gives its curve, whatever the option says."""
    table = series.table
    dating_texts = list(titles)
    dating_texts += [note for note in table.side_notes if wording(note).roles & {"date", "start"} == {"date"}]
    if DAY_IN_TEXT.fullmatch(series.heading) or (table.view.grid.is_pasted and YESTERDAY.match(series.heading)):
        dating_texts.append(series.heading)
    return (
        series.date
        or _title_date(dating_texts, read_options, conventions)
        or _from_start(table.side_notes, read_options, conventions)
        or _month_end(titles, read_options, conventions)
    )
