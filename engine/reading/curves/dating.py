"""The date that a table's titles and side notes give its curve."""

import datetime
from collections.abc import Sequence

from engine.errors import quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.reading.curves.stated import DATE_IN_TEXT, DAY_IN_TEXT, YESTERDAY, Conventions
from engine.reading.doubt import Alternative, NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.tables.records import said_by
from engine.reading.tables.series import Series
from engine.reading.values.dates import RECORD_REACH, date_readings, period_end

_RECENT, _NEAR_FUTURE = datetime.timedelta(45), datetime.timedelta(15)


def _recent_day(titles: Sequence[str], read_options: ReadOptions, found: Conventions) -> datetime.date | None:
    """`Close 18 Dec`, with no year."""
    texts = [text for title in titles for text in DAY_IN_TEXT.findall(title)]
    for year in (read_options.today.year, read_options.today.year - 1) if len(texts) == 1 else ():
        day = date_readings(f"{texts[0]} {year}", year)[0]
        if day and read_options.today - _RECENT <= day <= read_options.today:
            found.notes.append(f"Read {quoted(texts[0])} as {day}.")
            return day
    if not texts and (said := next(filter(None, map(YESTERDAY.search, titles)), None)):
        day = read_options.today - datetime.timedelta(1)
        found.notes.append(f"Read {quoted(said[0])} as {day}.")
        return day
    found.notes += [f"Passed over: {quoted_list(texts)}."] if texts else []
    return None


def _title_date(titles: Sequence[str], read_options: ReadOptions, found: Conventions) -> datetime.date | None:
    """A labelled date, or else the only one that could be today's or earlier."""
    dated = []
    for match in (match for title in titles for match in DATE_IN_TEXT.finditer(title)):
        label = wording(match.string[max(match.start() - 40, 0) : match.start()]).phrases[-2:]
        readings = date_readings(match[0], read_options.today.year + RECORD_REACH)
        days = [day for day in readings if day]
        is_labelled = any(phrase.means("role", "date") for phrase in label[-1:])
        is_other = any(phrase.means("role", "start", "maturity", "past") for phrase in label) and not is_labelled
        if days and not is_other and (is_labelled or min(days) <= read_options.today + _NEAR_FUTURE):
            dated.append((is_labelled, match[0], days))
    if not any(map(DATE_IN_TEXT.search, titles)) and not read_options.date:
        return _recent_day(titles, read_options, found)
    dated = [entry for entry in dated if entry[0]] or dated
    if len({tuple(days) for _, _, days in dated}) != 1:
        return None
    _, text, days = dated[0]
    order = read_options.dates or found.date_order or read_options.usual_order
    possible = [day for day in set(days) if day <= read_options.today + _NEAR_FUTURE] or list(set(days))
    if read_options.dates or (order and len(possible) > 1):
        return days[-1] if order == "month-first" else days[0]
    if len(possible) > 1 and not read_options.date:
        found.notes.append(warning(f"{quoted(text)} reads two ways, so the curve has no date."))
        found.others += [Alternative(f"Dated {day}", {"date": day}) for day in days]
    return possible[0] if len(possible) == 1 else None


def _from_start(notes: Sequence[str], read_options: ReadOptions, found: Conventions) -> datetime.date | None:
    """Swaps that all start on one day were quoted on the day for which that is spot."""
    for note in (note for note in notes if said_by(note) & {"label:start", "label:settle", "type:spot"}):
        said = DATE_IN_TEXT.search(note)
        days = date_readings(said[0], read_options.today.year + RECORD_REACH) if said else (None, None)
        start = days[(read_options.dates or found.date_order) == "month-first"] or days[0] or days[1]
        if not start or (len(set(filter(None, days))) > 1 and not (read_options.dates or found.date_order)):
            continue
        if start > (read_options.date or read_options.today) + _NEAR_FUTURE:
            raise NoTableError(f"{quoted(note)} makes these rates that start later, which do not fix a curve.")
        market = CURVE_MARKETS.get(found.market or "")
        day = market.calendar.advance(start, -market.start_lag) if market and market.calendar else start
        dating = f"{quoted(note)} dates the curve {day}."
        found.notes.append(dating if day == read_options.today else warning(dating))
        return day
    return None


def _month_end(titles: Sequence[str], read_options: ReadOptions, found: Conventions) -> datetime.date | None:
    """`Rates as of June 2026`."""
    for title in (title for title in titles if "date" in wording(title).roles):
        text = " ".join(title.strip(" :").split()[-2:])
        if (day := period_end(text)) and day <= read_options.today and not DAY_IN_TEXT.fullmatch(text):
            found.notes.append(f"Read {quoted(text)} as {day}.")
            return day
    return None


def own_date(
    series: Series, titles: Sequence[str], read_options: ReadOptions, found: Conventions
) -> datetime.date | None:
    table = series.table
    is_day = DAY_IN_TEXT.fullmatch(series.heading) or (table.view.grid.is_pasted and YESTERDAY.match(series.heading))
    labelled = [
        note for note in table.side_notes if "date" in wording(note).roles and "start" not in wording(note).roles
    ]
    return (
        series.date
        or _title_date([*titles, *labelled, *([series.heading] if is_day else [])], read_options, found)
        or _from_start(table.side_notes, read_options, found)
        or _month_end(titles, read_options, found)
    )
