"""The public way in for text and files: a curve from a paste or a file, and a check of a dealer's run."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.curve import Curve
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets.curves import MarketCurve
from engine.markets.zero_curves import ZeroCurve
from engine.marks.check import judge_run
from engine.marks.verdict import Checked
from engine.questions.marks import Skipped
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.reading.curves.read import read_curve_file, read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import ReadOptions
from engine.reading.phrases.runs.run import read_run
from engine.reading.values.dates import read_date

_OPTIONS = ("column", "sheet", "type", "comp", "market", "unit", "date", "dates", "tenors")


@dataclass(frozen=True)
class ReadCurve:
    """A curve with what was read to make it. `quotes` are decimal rates, or factors.

    `curve` is a `MarketCurve` where `market` is set. `notes` say how the input was read, and `choices` are its less
    likely readings.
    """

    curve: Curve
    tenors: tuple[Tenor, ...]
    quotes: tuple[float, ...]
    type: QuoteType
    comp: Compounding
    market: str | None
    date: datetime.date | None
    notes: tuple[str, ...]
    choices: tuple[Choice, ...]
    _quoted: QuotedCurve = field(repr=False, compare=False)


class MarkCheck(NamedTuple):
    """One mark. `verdict` is ok, unclear, high, low, or skipped with a `reason` and no figures.

    `mark` is its mid and `fair` the curve's value: a decimal rate or spread, a factor, or a price per 100.
    `difference` is the mark less fair value, as a decimal rate. `label` is the dealer.
    """

    text: str
    verdict: str
    label: str | None = None
    mark: float | None = None
    fair: float | None = None
    difference: float | None = None
    reason: str | None = None


class RunCheck(NamedTuple):
    """A run's marks, in order. `cause` is `shift`, by the decimal rate `shift`, or a convention's name, or None."""

    marks: tuple[MarkCheck, ...]
    cause: str | None
    shift: float | None
    notes: tuple[str, ...]


def _read_options(today: datetime.date, options: Mapping[str, Any]) -> ReadOptions:
    """Check the names of a caller's options, and read a date that is given as text."""
    if unknown := [name for name in options if name not in _OPTIONS]:
        raise InputError(f"{quoted(unknown[0])} is not one of the options, which are {quoted_list(_OPTIONS, 20)}.")
    day = options.get("date")
    return replace(ReadOptions(today), **{**options, "date": read_date(day, today) if isinstance(day, str) else day})


def _built(reading: Reading, today: datetime.date) -> ReadCurve:
    """Build the curve that was read."""
    spec = reading.spec
    quoted_curve = QuotedCurve(spec, today)
    return ReadCurve(
        curve=quoted_curve.curve,
        tenors=spec.tenors,
        quotes=spec.quotes,
        type=spec.type,
        comp=spec.comp,
        market=spec.market,
        date=spec.date,
        notes=reading.notes,
        choices=reading.choices,
        _quoted=quoted_curve,
    )


def read_paste(text: str, today: datetime.date, **options: Any) -> ReadCurve:
    """Read a curve from a list or a table as people paste it, with rates in percent.

    `today` dates a curve that has no date. The options are those of /import: column, sheet, type, comp, market, unit,
    date, dates and tenors. Text that reads several ways raises `InputError`, each of whose `choices` has a `text` that
    reads one way.
    """
    reading = read_curve_text(text, _read_options(today, options))
    reading.leftovers.require_settled()
    return _built(replace(reading, notes=(*reading.notes, *reading.leftovers.notes)), today)


def read_file(data: bytes, today: datetime.date, **options: Any) -> ReadCurve:
    """Read a curve from the bytes of a CSV file, a workbook or a publisher's download.

    The options are those of `read_paste`. A file that reads several ways raises `InputError`, each of whose `choices`
    has the `options` that settle it.
    """
    return _built(read_curve_file(data, _read_options(today, options)), today)


def _spec_of(curve: MarketCurve) -> CurveSpec:
    """Return the quotes and conventions that would rebuild a market's curve."""
    return CurveSpec(
        tenors=curve.tenors,
        quotes=tuple(curve.rates.tolist()),
        type=QuoteType.SPOT if isinstance(curve, ZeroCurve) else QuoteType.PAR,
        comp=curve.comp if isinstance(curve, ZeroCurve) else curve.timeline.market.coupons,
        interp=curve.interp,
        market=curve.market,
        date=curve.date,
        grown=dict(curve.grown),
        discount=_spec_of(curve.discounted_on) if curve.discounted_on else None,
    )


def with_quotes(curve: ReadCurve | MarketCurve) -> QuotedCurve:
    """Return a curve together with its quotes. Refuse one that does not remember them."""
    if not isinstance(curve, ReadCurve | MarketCurve):
        raise InputError("This needs the curve's quotes too: use `read_paste`, `read_file` or `build_market_curve`.")
    return curve._quoted if isinstance(curve, ReadCurve) else QuotedCurve(_spec_of(curve), curve.date, curve)


def _mark_check(result: Checked | Skipped) -> MarkCheck:
    """Return one mark's result in its public form."""
    if isinstance(result, Skipped):
        return MarkCheck(result.text, "skipped", result.label, reason=result.reason)
    mark = result.mark
    return MarkCheck(
        mark.text, result.verdict, mark.label, mark.level.mid, float(result.fair), float(result.difference)
    )


def check_run(text: str, curve: ReadCurve | MarketCurve, tolerance: float = 1e-4) -> RunCheck:
    """Check a dealer's run, as it was pasted, against a curve and its quotes. `tolerance` is a decimal: 1 bp."""
    quoted_curve = with_quotes(curve)
    run = read_run(text, quoted_curve.origin, quoted_curve)
    if not run.has_marks:
        raise InputError(f"{quoted(text)} holds no marks. A mark is a tenor or a bond followed by its level.")
    run.leftovers.require_settled()
    checked = judge_run(run.entries, quoted_curve, tolerance)
    return RunCheck(
        tuple(map(_mark_check, checked.results)), checked.cause, checked.shift, (*run.notes, *run.leftovers.notes)
    )
