"""Turns a series' keys into times: tenors, numbers in some unit, dates, or the places of a list."""

import re
from dataclasses import dataclass, field, replace
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError, Remedy, quoted
from engine.limits import MAX_YEARS
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.lexicon.units import UNIT_NAMES
from engine.reading.lexicon.worded import Wording, wording
from engine.reading.tables.history import DateList
from engine.reading.tables.series import Series
from engine.reading.values.cells import Term, term_of
from engine.reading.values.dates import MATURITY_REACH, date_readings, is_date, is_serial
from engine.reading.values.tenors import match_tenor, within_limit

YEAR_ENDS = "year-ends"
# Numbered periods past the first figure may be months, and past the second are as likely to be.
_FEW_PERIODS, _MANY_PERIODS = 11, 50
TENOR_READINGS = (*UNIT_NAMES.values(), YEAR_ENDS)
_UNIT_OF = {name: unit for unit, name in UNIT_NAMES.items()}


@dataclass
class Times:
    tenors: list[Tenor]
    days: list[date] = field(default_factory=list)  # where the keys were dates
    unit: str | None = None  # of keys that have none of their own
    notes: list[str] = field(default_factory=list)
    others: list[Alternative] = field(default_factory=list)


def _in(unit: str) -> Alternative:
    return Alternative(f"In {UNIT_NAMES[unit]}", {"tenors": UNIT_NAMES[unit]})


def _context(series: Series) -> list[Wording]:
    """Nearest first."""
    return [wording(text) for text in (series.table.axis.heading, series.heading, *series.table.titles)]


def _stated_unit(series: Series, read_options: ReadOptions) -> str | None:
    """`Months` over the tenors, or `Maturity in months`. Of cash flows, also `Monthly cash flow`."""
    if read_options.tenors in _UNIT_OF:
        return _UNIT_OF[read_options.tenors]
    own, *others = _context(series)
    units = [own.time_unit, *(said.time_unit for said in others if said.roles & {"tenor", "maturity"})]
    if read_options.amounts or series.table.axis.kind == "list":
        units += [said.one("period") for said in (own, *others) if read_options.amounts]
        units += [said.time_unit for said in others if len(said.phrases) < 7 and "by" in said.text.lower().split()]
    return next(filter(None, units), None)


def _tidy(key: str, unit: str) -> Tenor | None:
    """0.0833 years, or a spreadsheet's 1.00000004 months, is one month."""
    if key.isdigit():
        return match_tenor(key, unit)
    if unit in "db" and re.fullmatch(r"[0-9]{1,2}[.,][0-9]{3}", key):
        key = re.sub("[.,]", "", key)  # days come whole, so the mark groups thousands
    if not (tenor := match_tenor(key, unit)) or not tenor.months:
        return tenor
    places, whole = len(key.replace(",", ".").partition(".")[2]), round(tenor.months)
    reach = max(0.5 * 10.0**-places * (12 if unit == "y" else 1) if places > 2 else 0.0, whole * 1e-6)
    return Tenor(float(whole)) if abs(tenor.months - whole) <= reach else tenor


def _list_times(series: Series, read_options: ReadOptions, first: float) -> Times:
    unit, count = _stated_unit(series, read_options), len(series.keys)
    said = next((s for s in _context(series) if s.one("period") in ("m", "q") and not s.all("comp")), None)
    if said and not unit:
        word, comp = quoted(said.word_for("period")), "monthly" if said.one("period") == "m" else "quarterly"
        if count == 1:
            compounded = Alternative(f"A year, compounded {comp}", {"tenors": "years", "comp": comp})
            raise Ambiguity(
                f"Rates are for a year. Is {word} how often this one compounds?", [compounded], insists=True
            )
        ways = [_in(said.one("period") or "y"), Alternative(f"Yearly, {comp}", {"tenors": "years", "comp": comp})]
        raise Ambiguity(f"{word} may be how far apart the rates are, or how often they compound.", ways)
    tenors = [match_tenor(f"{first + step:.10g}", unit or "y") or Tenor() for step in range(count)]
    if tenors[-1].years > MAX_YEARS and read_options.amounts and not unit:
        raise Ambiguity(f"The list has {count:,} amounts. How far apart are they?", list(map(_in, "mq")), insists=True)
    if tenors[-1].years > MAX_YEARS:
        raise InputError(f"A list of {count:,} values runs past the limit of {MAX_YEARS} years.")
    notes = []
    if not series.table.view.grid.is_pasted or unit not in (None, "y"):
        notes.append(f"There are no tenors, so they were taken as {', '.join(map(str, tenors[:2]))}, …")
    return Times(tenors, unit=unit or "y", notes=notes)


def _tenor_times(series: Series, read_options: ReadOptions, origin: date, usual_order: str | None) -> Times:
    terms = list(map(term_of, series.keys))
    dated = [key for key in series.keys if is_date(key)]
    bare = [key for key, term in zip(series.keys, terms, strict=True) if not term and key not in dated]
    times = Times([], unit=_stated_unit(series, read_options) if bare else None)
    if dated:
        counted = _dated_times(replace(series, keys=dated), read_options, origin, usual_order)
        by_date = dict(zip(dated, map(Term, counted.tenors), strict=True))
        terms = [by_date.get(key, term) for key, term in zip(series.keys, terms, strict=True)]
        times.notes = counted.notes
    if bare and not times.unit:
        numbers = looks.sizes(bare)
        units = looks.likely_units(numbers) if len(bare) == len(terms) else "y"
        is_projection = (
            read_options.amounts and not series.table.view.grid.is_pasted and len(set(numbers)) > _FEW_PERIODS
        )
        if is_projection and (max(numbers) % 12 == 0 or max(numbers) > _MANY_PERIODS):
            units = "mqy" if max(numbers) <= MAX_YEARS else "mqd"
        if len(units) > 1:
            question = f"The tenors, up to {quoted(f'{max(numbers):g}')}, have no unit."
            raise Ambiguity(question, list(map(_in, units)), is_guess=True)
        times.unit = units
        may_be_months = units == "y" and set(numbers) <= {1, 2, 3, 6, 9, 12, 18, 24} and {3, 6, 12} <= set(numbers)
        if may_be_months or is_projection:
            times.others.append(_in("m"))
        if is_projection:
            times.notes.append(warning("the periods have no unit, and were read as years.", Remedy.GIVE_FREQUENCY))
        elif units != "y" or may_be_months or not series.table.view.grid.is_pasted:
            times.notes.append(f"The tenors have no unit, and were read as {UNIT_NAMES[units]}.")
    for index, (key, term) in enumerate(zip(series.keys, terms, strict=True)):
        if not (tenor := term.tenor if term else _tidy(key, times.unit or "y")):
            raise InputError(f"{series.where(index)}{quoted(key)} is not a tenor.")
        times.tenors.append(within_limit(tenor, key))
    if 0 < len(bare) < len(terms) and not looks.runs_one_way([tenor.years for tenor in times.tenors]):
        where = series.where(series.keys.index(bare[0]))
        raise InputError(f"{where}The tenor {quoted(bare[0])} has no unit, unlike its neighbours. Add one.")
    return times


def key_dates(series: Series, read_options: ReadOptions, usual_order: str | None) -> list[date]:
    dates = DateList(dict(enumerate(series.keys)), read_options.today, series.where, MATURITY_REACH)
    return list(dates.read(read_options, usual_order, is_history=False).values())


def _dated_times(
    series: Series, read_options: ReadOptions, origin: date, usual_order: str | None, first: float = 1.0
) -> Times:
    keys = series.keys
    if looks.are_calendar_years(keys) and read_options.tenors != YEAR_ENDS:
        if not read_options.tenors and first:
            ways = [
                Alternative(f"{keys[0]} is year {first:g}", {"tenors": "years"}),
                Alternative("On 31 December", {"tenors": YEAR_ENDS}),
            ]
            raise Ambiguity(f"{quoted(keys[0])} is a calendar year. How far away is it?", ways, is_guess=True)
        earliest = min(map(int, keys))
        tenors = [Tenor.from_years(int(key) - earliest + first) for key in keys]
        return Times(tenors, notes=[f"{earliest} was read as year {first:g}."])
    days = key_dates(series, read_options, usual_order)
    if (early := next((index for index, day in enumerate(days) if day < origin), None)) is not None:
        what = (
            "cash flow on {} is before the valuation date" if read_options.amounts else "date {} is before the curve's"
        )
        raise InputError(f"{series.where(early)}The {what.format(quoted(keys[early]))}, {origin}.")
    by_day = {
        day: within_limit(Tenor(days=float((day - origin).days)), key)
        for day, key in dict(zip(days, keys, strict=True)).items()
    }
    tenors = [by_day[day] for day in days]
    notes = [f"Dates count from {origin}, ACT/365F."]
    if not any(date_readings(keys[0], origin.year)):
        reading = "a spreadsheet's number for" if is_serial(keys[0]) else "a period that ends on"
        notes.append(f"{quoted(keys[0])} was read as {reading} {days[0]}.")
    return Times(tenors, days, notes=notes)


def read_times(
    series: Series, read_options: ReadOptions, origin: date, usual_order: str | None, first: float = 1.0
) -> Times:
    """Dates count from `origin`, and a list starts after `first` periods."""
    kind = series.table.axis.kind
    if kind == "list":
        if wording(series.heading).names_times and wording(series.heading).is_known:
            raise NoTableError(f"There are tenors under {quoted(series.heading)}, but no values beside them.")
        return _list_times(series, read_options, first)
    return (
        _dated_times(series, read_options, origin, usual_order, first)
        if kind == "dated"
        else _tenor_times(series, read_options, origin, usual_order)
    )
