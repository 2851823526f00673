"""Puts a series, its times and its conventions together."""

import datetime
from collections.abc import Sequence

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.timeline import MarketTimeline
from engine.notes import Note, warning
from engine.quotes.spec import CurveSpec
from engine.reading import plausibility as looks
from engine.reading.curves.conventions import SCALE_NAMES, read_conventions, refuse_later_start
from engine.reading.curves.points import read_points
from engine.reading.curves.reading import Reading
from engine.reading.curves.stated import Conventions, unused_words
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.publishers import Publisher
from engine.reading.phrases.dated import with_nights
from engine.reading.tables.series import Series
from engine.reading.tables.times import key_dates, read_times
from engine.reading.values.cells import is_two_way

_NATURES = {
    "real": warning("these are real rates, so the factors discount cash flows that are fixed in today's prices."),
    "inflation": warning("these are inflation rates, not interest rates, so the factors only take inflation out."),
}


def _is_history(
    series: Series, days: list[datetime.date], curve_date: datetime.date | None, today: datetime.date
) -> bool:
    """Tell whether the dates are days on which one rate was recorded, and not maturities."""
    if "maturity" in series.table.axis.said.roles and len(set(days)) > 1:
        return False
    if max(days) > today or looks.are_factors(looks.sizes(series.texts)):
        return False
    is_daily = len(days) > 2 and (max(days) - min(days)).days < 4 * len(days)
    return is_daily or not curve_date or min(days) <= curve_date


def _origin(series: Series, conventions: Conventions, read_options: ReadOptions) -> datetime.date:
    """Return the day from which maturity dates count. A curve that is given by such dates gets its date here."""
    today = read_options.today
    if series.table.axis.kind != "dated" or looks.are_calendar_years(series.keys):
        return conventions.date or today
    days = key_dates(series, read_options, conventions.date_order or read_options.usual_order)
    earliest_figure = series.texts[days.index(min(days))]
    if not conventions.date and looks.sizes([earliest_figure]) == [1] and looks.are_factors(looks.sizes(series.texts)):
        conventions.date = min(days)
    if _is_history(series, days, conventions.date, today):
        raise NoTableError(
            f"This is a history of {quoted(series.name)}, and no curve: there are dates, but no heading names a tenor."
        )
    if not conventions.date and min(days) < today:
        raise InputError("The table gives maturity dates, not tenors.", remedy=Remedy.GIVE_DATE)
    conventions.date = conventions.date or today
    if conventions.market and conventions.type is QuoteType.PAR:
        return MarketTimeline(CURVE_MARKETS[conventions.market], conventions.date).spot_date
    return conventions.date


def _source(series: Series, names: Sequence[str], publisher: Publisher | None) -> str:
    """Describe where in its file the series stands."""
    if series.table.axis.kind == "list" and not series.heading:
        shape = "a list of rates"
    elif series.table.view.across:
        shape = f"tenors across, row {series.line + 1}" + (f", {quoted(series.heading)}" if series.heading else "")
    else:
        shape = f"tenors down, column {quoted(series.name.removeprefix('Column '))}"
    place = ", ".join([*map(quoted, names), shape])
    return f"{publisher.title} ({place})" if publisher else place


def _conventions_note(conventions: Conventions, publisher: Publisher | None) -> Note:
    """Return the note that says how a file's quotes were read, and on what grounds."""
    if publisher:
        basis = "the publisher's usual convention"
    elif conventions.is_stated:
        basis = "as stated, or else assumed"
    else:
        basis = "assumed"
    unit = "" if conventions.type is QuoteType.DF else f", in {SCALE_NAMES.get(conventions.scale or '', 'percent')}"
    return Note(
        f"Quotes are {conventions.type}, {conventions.comp}{unit}: {basis}.", remedy=Remedy.OVERRIDE_CONVENTIONS
    )


def _table_notes(
    series: Series, conventions: Conventions, publisher: Publisher | None, read_options: ReadOptions
) -> list[str]:
    """Return the notes on which of the table's figures and words were used."""
    table, grid = series.table, series.table.view.grid
    notes = list(grid.notes)
    if len(series.sides) > 1 or any(map(is_two_way, series.texts)):
        notes.append("Each quote is the mean of its two sides.")
    if conventions.type is QuoteType.DF and table.axis.kind == "named" and table.has_maturities:
        notes.append(
            warning("the factors stand at their tenors, and not their maturity dates. Short rates may differ.")
        )
    unused = [*series.passed_over, *conventions.passed_over]
    if not (grid.is_pasted or publisher):
        unused += unused_words(series, table.titles, conventions.leg)
    if unused:
        notes.append(f"Passed over: {quoted_list(dict.fromkeys(unused), 6)}.")
    is_settled_by_options = read_options.market or (read_options.type and read_options.comp)
    if not (grid.is_pasted or is_settled_by_options):
        notes.append(_conventions_note(conventions, publisher))
    return notes


def _is_flat(series: Series, point_count: int, conventions: Conventions) -> bool:
    """Tell whether a lone rate with no tenor stands for a flat curve."""
    is_lone_rate = series.table.axis.kind == "list" and point_count == 1 and not conventions.market
    return is_lone_rate and conventions.type is not QuoteType.DF and conventions.comp is not Compounding.SIMPLE


def build_reading(
    series: Series, names: Sequence[str], publisher: Publisher | None, read_options: ReadOptions
) -> Reading:
    """Read a series as a curve. `names` are those of the file and the sheet that hold it."""
    conventions = read_conventions(series, [*names[-1:], *series.table.titles], publisher, read_options)
    origin = _origin(series, conventions, read_options)
    times = read_times(series, read_options, origin, conventions.date_order or read_options.usual_order)
    is_one_of_many = series.group or (series.date and not series.table.view.grid.is_pasted)
    if len(series.keys) == 1 and is_one_of_many:
        raise NoTableError(f"This is the history of one tenor, {quoted(series.keys[0])}, not a curve. Give several.")
    refuse_later_start(series, times.tenors)
    are_market_quotes = conventions.market and conventions.type is QuoteType.PAR
    tenors = with_nights(series.keys, times.tenors) if are_market_quotes else times.tenors
    points = read_points(series, tenors, conventions, read_options)
    spec = CurveSpec(
        tenors=tuple(points),
        quotes=tuple(points.values()),
        type=conventions.type,
        comp=conventions.comp,
        market=conventions.market,
        date=conventions.date or (read_options.today if conventions.market else None),
        nature=conventions.nature,
        is_flat=_is_flat(series, len(points), conventions),
        source=_source(series, names, publisher),
    )
    notes: list[str] = [_NATURES[conventions.nature]] if conventions.nature else []
    notes += [*conventions.notes, *series.warnings, *times.notes]
    notes += _table_notes(series, conventions, publisher, read_options)
    return Reading(
        spec,
        tuple(notes),
        others=(*conventions.others, *times.others),
        is_stated=conventions.is_stated,
        overruling=tuple(conventions.overruling),
        period=times.unit,
        layout=series.layout({"date": series.table.date_column}),
    )
