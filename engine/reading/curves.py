"""From a paste or a file to the description of a curve."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple, Self

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_POINTS, SAME_TIME
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.timeline import MarketTimeline
from engine.quotes.spec import CurveSpec, Published
from engine.reading import plausibility as looks
from engine.reading.cells import is_level, is_missing, is_two_way, unbracketed
from engine.reading.conventions import Conventions, read_conventions, refuse_later_start, unused_words
from engine.reading.doubt import Fork, NoTableError, Way, Wishes, decide
from engine.reading.notation.levels import read_level
from engine.reading.notation.numbers import looks_like_decimals, read_basis_points, read_number, read_rate
from engine.reading.notation.text import within_text_limit
from engine.reading.paste.layouts import Paste
from engine.reading.sources.files import File, Part
from engine.reading.sources.grid import Grid, Rows
from engine.reading.tables import eiopa
from engine.reading.tables.select import Selector
from engine.reading.tables.series import Series
from engine.reading.tables.times import key_dates, read_times
from engine.reading.vocabulary.publishers import EIOPA, Publisher

_EXPORT_COLUMNS = ("type", "comp", "interp", "market")
_AMOUNT_LIKE = 10_000
_SCALE_NAMES = {"decimal": "decimals", "bp": "bp"}
_NATURES = {
    "real": "These are real rates, so the factors discount cash flows that are fixed in today's prices.",
    "inflation": "Warning: these are inflation rates, not interest rates, so the factors only take inflation out.",
}


@dataclass(frozen=True)
class Reading:
    spec: CurveSpec
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()  # readings that are less likely
    others: tuple[Way, ...] = ()

    def _figures(self, digits: int = 15) -> list[tuple[Tenor, str]]:
        scale = 0 if self.spec.type is QuoteType.DF else 2
        values = (f"{Decimal(f'{quote:.{digits}g}').scaleb(scale).normalize():f}" for quote in self.spec.quotes)
        return list(zip(self.spec.tenors, values, strict=True))

    @property
    def summary(self) -> str:
        shown = [f"{tenor} {value}" for tenor, value in self._figures(5)[:4]]
        return ", ".join(shown if len(shown) < 4 else [*shown[:3], "…"])

    @property
    def spelt(self) -> str:
        spec = self.spec
        words = [spec.nature, spec.market or (spec.type if spec.type is not QuoteType.SPOT else None), spec.date]
        words.append(f"{spec.comp} compounding" if spec.comp is not Compounding.ANNUAL and not spec.market else None)
        pairs = (f"{tenor.spell()}={value}" for tenor, value in self._figures())
        return " ".join([*map(str, filter(None, words)), *pairs])

    def offering(self, choices: tuple[Choice, ...]) -> Self:
        return replace(self, choices=choices)


class _Point(NamedTuple):
    tenor: Tenor
    value: float
    where: str
    text: str


def _value(text: str, found: Conventions) -> float:
    text = unbracketed(text)
    if found.type is QuoteType.DF:
        return read_level(text, "df").mid if is_two_way(text) else read_number(text)
    if is_level(text):
        level = read_level(text, "bp" if found.scale == "bp" else "pct")
        return _mean([level.low, level.high]) * (100 if found.scale == "decimal" else 1)
    if found.scale == "bp" and text[-1:].isdigit():
        return read_basis_points(text)
    return read_rate(text, decimal=found.scale == "decimal")


def _mean(values: Sequence[float]) -> float:
    """In decimal, so that the mid of 3.38 and 3.40 is the very 3.39 that someone would type."""
    return float(sum(Decimal(repr(value)) for value in values) / len(values))


def _points(series: Series, tenors: list[Tenor], found: Conventions) -> list[_Point]:
    points, gaps = [], []
    if series.heading and min(map(abs, looks.sizes(series.texts)), default=0) > _AMOUNT_LIKE:
        raise NoTableError(f"{quoted(series.name)} holds amounts, and no rates.")
    for index, (tenor, *texts) in enumerate(zip(tenors, *series.sides, strict=True)):
        if any(map(is_missing, texts)) and not series.keys[index]:
            cell = quoted(texts[0]) if texts[0] else "An empty cell"
            raise InputError(f"{series.where(index)}{cell} in a list would shift every later year. Give tenors.")
        if any(map(is_missing, texts)):
            gaps.append(str(tenor))
            continue
        try:
            value = _mean([_value(text, found) for text in texts])
        except InputError as error:
            raise InputError(f"{series.where(index)}At {tenor}, {error}") from None
        points.append(_Point(tenor, value, series.where(index), series.keys[index] or texts[0]))
    if not points:
        raise NoTableError("There are tenors, but no rates for them.")
    if gaps:
        found.notes.append(f"No rate is given for {quoted_list(gaps)}, so the curve is built on the rest.")
    return sorted(points, key=lambda point: point.tenor.years)


def _distinct(points: list[_Point], found: Conventions, *, is_table: bool) -> list[_Point]:
    if points[0].tenor.years <= SAME_TIME:
        if found.type is QuoteType.FORWARD and is_table:
            raise NoTableError("Forward rates that start with one for time zero are instantaneous, and fix no curve.")
        if len(points) < 2 or not (is_table or (found.type is QuoteType.DF and points[0].value == 1)):
            raise InputError(f"{points[0].where}The tenor {quoted(points[0].text)} must be above zero.")
        if found.type is not QuoteType.DF or points[0].value != 1:
            found.notes.append("The figure for time zero, where every factor is 1, was passed over.")
        points = points[1:]
    for earlier, later in pairwise(points):
        if later.tenor.years - earlier.tenor.years <= SAME_TIME:
            both = f"{quoted(earlier.text)} and {quoted(later.text)}"
            raise InputError(f"{later.where}{both} are the same tenor. Give each tenor once.")
    if len(points) <= MAX_POINTS:
        return points
    step = len(points) // (MAX_POINTS - 1) + 1
    if points[-1].tenor.years / len(points) > 8 / 365:
        raise InputError(f"{len(points):,} points is past the limit of {MAX_POINTS:,} a curve.")
    found.notes.append(
        f"Warning: {len(points):,} points is past the limit of {MAX_POINTS:,}, so the curve was thinned to one in {step}."
    )
    return [*points[:-1:step], points[-1]]


def _check_sizes(series: Series, points: list[_Point], found: Conventions, wishes: Wishes) -> None:
    """Warns of figures whose size suggests another unit or type, and offers that."""
    values, texts = [point.value for point in points], [text for text in series.texts if not is_missing(text)]
    bare = [text for text in texts if text[-1].isdigit()]
    as_decimals = Way("As decimals", {"unit": "decimal"})
    if found.type is QuoteType.DF:
        if max(values) > 1.5:
            found.notes.insert(0, "Factors are per 1, so these imply deeply negative rates. For 98%, write `0.98`.")
    elif (
        bare
        and not wishes.unit
        and found.scale != "decimal"
        and looks_like_decimals(s / 100 for s in looks.sizes(bare))
    ):
        is_mixed = len(bare) < len(texts) and not looks_like_decimals(values) and not series.table.view.grid.is_pasted
        if is_mixed or (series.table.view.grid.hides_percents and not series.publisher):
            question = f"{quoted(bare[0])} has no % sign, and could be percent or a decimal."
            raise Fork(question, [as_decimals, Way("As percent", {"unit": "percent"})])
        if looks_like_decimals(values):
            found.notes.insert(
                0,
                f"Rates are percent, so {quoted(bare[0])} was read as {bare[0]}%. For 4.5%, write `4.5`, or add `unit:decimal`.",
            )
            found.others.append(as_decimals)
    elif not found.is_stated and looks.are_factors([v * 100 for v in values]) and len(bare) == len(texts):
        as_factors = Way("As discount factors", {"type": "df"})
        if series.table.axis.kind == "dated":
            raise Fork(
                "These could be discount factors or rates.", [as_factors, Way("As spot rates", {"type": "spot"})]
            )
        found.notes.insert(0, "These were read as rates in percent. If they are discount factors, add `type:df`.")
        found.others.append(as_factors)
    elif max(values) * 100 > looks.HIGHEST_LIKELY_RATE and not wishes.unit:
        found.notes.insert(0, f"Warning: a rate of {max(values):.0%} is very high. A number with no unit is percent.")
        found.others += [Way("As basis points", {"unit": "bp"})] if min(map(abs, values)) > 0.05 else []
    elif looks.zigzags([value * 100 for value in values]):
        found.notes.insert(0, "Warning: the rates zigzag by whole percents. Check that each has its own tenor.")


def _origin(series: Series, found: Conventions, wishes: Wishes) -> datetime.date:
    """The day from which maturity dates count. Past dates beside one series of rates are its history instead."""
    if series.table.axis.kind != "dated" or looks.are_calendar_years(series.keys):
        return found.date or wishes.today
    days = key_dates(series, wishes, found.date_order or wishes.usual_order)
    first = series.texts[days.index(min(days))]
    if not found.date and looks.sizes([first]) == [1] and looks.are_factors(looks.sizes(series.texts)):
        found.date = min(days)
    names_maturities = "maturity" in series.table.axis.said.roles and len(set(days)) > 1
    is_recorded = max(days) <= wishes.today and not looks.are_factors(looks.sizes(series.texts))
    is_daily = len(days) > 2 and (max(days) - min(days)).days < 4 * len(days)
    if not names_maturities and is_recorded and (is_daily or not found.date or min(days) <= found.date):
        raise NoTableError(
            f"This is a history of {quoted(series.name)}, and no curve: there are dates, but no heading names a tenor."
        )
    if not found.date and min(days) < wishes.today:
        raise InputError("The table gives maturity dates, not tenors. Add `date`, the day that they count from.")
    found.date = found.date or wishes.today
    return MarketTimeline(CURVE_MARKETS[found.market], found.date).spot_date if found.market else found.date


def _source(series: Series, part: Part, publisher: Publisher | None) -> str:
    view = series.table.view
    if series.table.axis.kind == "list" and not series.heading:
        shape = "a list of rates"
    elif view.across:
        shape = f"tenors across, row {series.line + 1}" + (f", {quoted(series.heading)}" if series.heading else "")
    else:
        shape = f"tenors down, column {quoted(series.name.removeprefix('Column '))}"
    shape = ", ".join([*map(quoted, part.names), shape])
    return f"{publisher.title} ({shape})" if publisher else shape


def _build(series: Series, part: Part, publisher: Publisher | None, wishes: Wishes) -> Reading:
    grid, titles = part.grid, [*part.names[-1:], *series.table.titles]
    found = read_conventions(series, titles, publisher, wishes)
    times = read_times(series, wishes, _origin(series, found, wishes), found.date_order or wishes.usual_order)
    if (
        len(series.keys) == 1
        and series.table.axis.kind != "list"
        and (series.group or (series.date and not grid.is_pasted))
    ):
        raise NoTableError(f"This is the history of one tenor, {quoted(series.keys[0])}, not a curve. Give several.")
    refuse_later_start(series, times.tenors)
    is_table = not grid.is_pasted or bool(series.heading)
    points = _distinct(_points(series, times.tenors, found), found, is_table=is_table)
    _check_sizes(series, points, found, wishes)
    notes = [*found.notes, *times.notes, *grid.notes]
    if len(series.sides) > 1 or any(map(is_two_way, series.texts)):
        notes.append("Each quote is the mean of its two sides.")
    if found.nature:
        notes.insert(0, _NATURES[found.nature])
    unused = (
        series.passed_over
        if publisher and not grid.is_pasted
        else [*series.passed_over, *unused_words(series, series.table.titles)]
    )
    if unused:
        notes.append(f"Passed over: {quoted_list(dict.fromkeys(unused), 6)}.")
    if not grid.is_pasted and not (wishes.market or (wishes.type and wishes.comp)):
        basis = "the publisher's usual convention" if publisher else "from its words" if found.is_stated else "assumed"
        unit = "" if found.type is QuoteType.DF else f", in {_SCALE_NAMES.get(found.scale or '', 'percent')}"
        notes.append(
            f"Type {found.type} and {found.comp} compounding{unit}: {basis}. `type`, `comp` and `unit` override it."
        )
    spec = CurveSpec(
        tenors=tuple(point.tenor for point in points),
        quotes=tuple(point.value for point in points),
        type=found.type,
        comp=found.comp,
        market=found.market,
        date=found.date or (wishes.today if found.market else None),
        nature=found.nature,
    )
    return Reading(
        spec.changed(source=_source(series, part, publisher)), tuple(notes), others=(*found.others, *times.others)
    )


def _own_export(selector: Selector, header: int, wishes: Wishes) -> Reading:
    """Curvebot's CSV repeats the curve's conventions in every row."""
    grid = selector.grid
    rows = [dict(zip(grid.row(header), grid.row(index), strict=False)) for index in range(header + 1, len(grid))]
    rows = [row for row in rows if row.get("tenor")]
    said = {name: rows[0][name].lower() for name in _EXPORT_COLUMNS if rows and rows[0].get(name)}
    table = Rows(
        [[], [rows[0].get("curve_date", "") if rows else ""], *([row["tenor"], row.get("quote", "")] for row in rows)]
    )
    try:
        is_as_saved = all(getattr(wishes, name) in (None, said.get(name)) for name in ("type", "comp"))
        market = wishes.market or (said.get("market") if is_as_saved and said.get("market") in CURVE_MARKETS else None)
        own = replace(wishes, type=wishes.type or said.get("type"), comp=wishes.comp or said.get("comp"), market=market)
        reading = _build(
            Selector(table, False).series(own), Part(table), None, replace(own, unit=wishes.unit or "percent")
        )
        va = Published(va=read_basis_points(rows[0]["va_bp"])) if rows[0].get("va_bp") else None
        fields = {
            "source": "a Curvebot export, column `quote`",
            "published": va,
            "interp": said.get("interp", "flat-forward"),
        }
        return replace(reading, spec=reading.spec.changed(**fields))
    except InputError:
        raise
    except ValueError:
        raise InputError("The export's `type`, `comp` or `interp` column holds a word that is not a choice.") from None


def _from_eiopa(country: eiopa.Country, wishes: Wishes) -> Reading:
    table = Rows([["Years", "Spot"], *country.rates.items()])
    own = replace(wishes, column=None, date=country.date or wishes.date)
    reading = _build(Selector(table, False).series(own), Part(table), EIOPA, own)
    spec = reading.spec.changed(published=country.published, source=f"{EIOPA.title} ({country.name})")
    return replace(reading, spec=spec, notes=(*country.notes, *reading.notes))


class _Reader:
    def __init__(self) -> None:
        self._selector: Selector | None = None

    def read(self, part: Part, wishes: Wishes) -> Reading:
        grid: Grid = part.grid
        if not self._selector or self._selector.grid is not grid:
            self._selector = Selector(grid, amounts=False)
        if (layout := self._selector.layout) is EIOPA:
            return _from_eiopa(eiopa.from_sheet(grid, wishes), wishes)
        export = next((row for row in grid.head[:10] if {"tenor", "quote", "type", "comp"} <= set(grid.row(row))), None)
        if export is not None and not wishes.column:
            return _own_export(self._selector, export, wishes)
        series = self._selector.series(wishes)
        return _build(series, part, series.publisher or layout, wishes)


def read_curve_text(text: str, wishes: Wishes) -> Reading:
    paste, reader = Paste(within_text_limit(text)), _Reader()

    def attempt(settled: Wishes) -> Reading:
        reading = reader.read(Part(paste.grid(settled)), settled)
        return replace(reading, spec=reading.spec.changed(source=None))

    return decide(attempt, wishes, is_text=True)


def read_curve_file(data: bytes, wishes: Wishes) -> Reading:
    archive, reader = File(data), _Reader()

    def attempt(settled: Wishes) -> Reading:
        file, settled = archive.member(settled)
        if file.workbook and eiopa.BASIC_SHEET in file.workbook.names:
            return _from_eiopa(eiopa.from_workbook(file.workbook, settled), settled)
        return reader.read(file.part(settled), settled)

    return decide(attempt, wishes, is_text=False)
