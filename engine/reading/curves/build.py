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
from engine.reading.curves.conventions import read_conventions, refuse_later_start
from engine.reading.curves.points import read_points
from engine.reading.curves.reading import Reading
from engine.reading.curves.stated import Conventions, unused_words
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.publishers import Publisher
from engine.reading.phrases.dated import with_nights
from engine.reading.tables.series import Series
from engine.reading.tables.times import key_dates, read_times
from engine.reading.values.cells import is_two_way

_SCALE_NAMES = {"decimal": "decimals", "bp": "bp"}
_NATURES = {
    "real": warning("these are real rates, so the factors discount cash flows that are fixed in today's prices."),
    "inflation": warning("these are inflation rates, not interest rates, so the factors only take inflation out."),
}


def _origin(series: Series, found: Conventions, read_options: ReadOptions) -> datetime.date:
    """The day from which maturity dates count. Past dates beside one series of rates are its history instead."""
    if series.table.axis.kind != "dated" or looks.are_calendar_years(series.keys):
        return found.date or read_options.today
    days = key_dates(series, read_options, found.date_order or read_options.usual_order)
    first = series.texts[days.index(min(days))]
    if not found.date and looks.sizes([first]) == [1] and looks.are_factors(looks.sizes(series.texts)):
        found.date = min(days)
    names_maturities = "maturity" in series.table.axis.said.roles and len(set(days)) > 1
    is_recorded = max(days) <= read_options.today and not looks.are_factors(looks.sizes(series.texts))
    is_daily = len(days) > 2 and (max(days) - min(days)).days < 4 * len(days)
    if not names_maturities and is_recorded and (is_daily or not found.date or min(days) <= found.date):
        raise NoTableError(
            f"This is a history of {quoted(series.name)}, and no curve: there are dates, but no heading names a tenor."
        )
    if not found.date and min(days) < read_options.today:
        raise InputError("The table gives maturity dates, not tenors.", remedy=Remedy.GIVE_DATE)
    found.date = found.date or read_options.today
    return (
        MarketTimeline(CURVE_MARKETS[found.market], found.date).spot_date
        if found.market and found.type is QuoteType.PAR
        else found.date
    )


def _source(series: Series, names: Sequence[str], publisher: Publisher | None) -> str:
    view = series.table.view
    if series.table.axis.kind == "list" and not series.heading:
        shape = "a list of rates"
    elif view.across:
        shape = f"tenors across, row {series.line + 1}" + (f", {quoted(series.heading)}" if series.heading else "")
    else:
        shape = f"tenors down, column {quoted(series.name.removeprefix('Column '))}"
    shape = ", ".join([*map(quoted, names), shape])
    return f"{publisher.title} ({shape})" if publisher else shape


def _notes(series: Series, found: Conventions, publisher: Publisher | None, read_options: ReadOptions) -> list[str]:
    grid, notes, unused = series.table.view.grid, [], list(series.passed_over)
    if len(series.sides) > 1 or any(map(is_two_way, series.texts)):
        notes.append("Each quote is the mean of its two sides.")
    if found.type is QuoteType.DF and series.table.axis.kind == "named" and series.table.has_maturities:
        notes.append(
            warning("the factors stand at their tenors, and not their maturity dates. Short rates may differ.")
        )
    if not (grid.is_pasted or publisher):
        unused += unused_words(series, series.table.titles)
    if unused:
        notes.append(f"Passed over: {quoted_list(dict.fromkeys(unused), 6)}.")
    if not grid.is_pasted and not (read_options.market or (read_options.type and read_options.comp)):
        if publisher:
            basis = "the publisher's usual convention"
        elif found.is_stated:
            basis = "as stated, or else assumed"
        else:
            basis = "assumed"
        unit = "" if found.type is QuoteType.DF else f", in {_SCALE_NAMES.get(found.scale or '', 'percent')}"
        notes.append(Note(f"Quotes are {found.type}, {found.comp}{unit}: {basis}.", remedy=Remedy.OVERRIDE_CONVENTIONS))
    return [*grid.notes, *notes]


def build_reading(
    series: Series, names: Sequence[str], publisher: Publisher | None, read_options: ReadOptions
) -> Reading:
    """`names` are those of the file and the sheet that hold the series."""
    found = read_conventions(series, [*names[-1:], *series.table.titles], publisher, read_options)
    times = read_times(
        series, read_options, _origin(series, found, read_options), found.date_order or read_options.usual_order
    )
    is_one_of_many = series.group or (series.date and not series.table.view.grid.is_pasted)
    if len(series.keys) == 1 and is_one_of_many:
        raise NoTableError(f"This is the history of one tenor, {quoted(series.keys[0])}, not a curve. Give several.")
    refuse_later_start(series, times.tenors)
    points = read_points(
        series,
        with_nights(series.keys, times.tenors) if found.market and found.type is QuoteType.PAR else times.tenors,
        found,
        read_options,
    )
    is_lone_rate = series.table.axis.kind == "list" and len(points) == 1 and not found.market
    spec = CurveSpec(
        tenors=tuple(points),
        quotes=tuple(points.values()),
        type=found.type,
        comp=found.comp,
        market=found.market,
        date=found.date or (read_options.today if found.market else None),
        nature=found.nature,
        is_flat=is_lone_rate and found.type is not QuoteType.DF and found.comp is not Compounding.SIMPLE,
        source=_source(series, names, publisher),
    )
    notes = (*found.notes, *series.warnings, *times.notes, *_notes(series, found, publisher, read_options))
    nature = (_NATURES[found.nature],) if found.nature else ()
    return Reading(spec, nature + notes, others=(*found.others, *times.others), is_stated=found.is_stated)
