"""A value's DV01 by tenor on any curve, and the P&L that each tenor's move explains."""

import math
from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats, floats
from engine.curves.build import QuoteType, build_curve
from engine.curves.compounding import Compounding
from engine.curves.curve import coupons_per_year
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.curves import MarketCurve
from engine.portfolio.instruments import PositionBatch
from engine.portfolio.market import Market
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.swaps.pricer import BP

_NUDGE = 1e-6
# A curve of one rate has no tenors of its own to share its risk among.
_FLAT_TENORS = tuple(map(Tenor.from_years, (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100)))


class Bucket(NamedTuple):
    """One rung of the ladder. A discounting curve has one, which comes after every tenor."""

    years: float
    label: str


class _Quotes(NamedTuple):
    """The rates to which a curve's risk is measured."""

    tenors: tuple[Tenor, ...]
    years: Floats
    rates: Floats
    type: QuoteType
    comp: Compounding


def _quotes_of(curve: QuotedCurve) -> _Quotes:
    """Return a curve's own quotes, or its spot rates where those are factors or only show a formula."""
    built, rows = curve.curve, curve.rows
    if isinstance(built, MarketCurve):
        kind = QuoteType.PAR if curve.type is QuoteType.PAR else QuoteType.SPOT
        return _Quotes(tuple(built.tenors), built.nodes, built.rates, kind, curve.comp)
    if curve.is_flat:
        years = floats([tenor.years for tenor in _FLAT_TENORS])
        return _Quotes(_FLAT_TENORS, years, built.spot(years, curve.comp), QuoteType.SPOT, curve.comp)
    if curve.type is QuoteType.DF or curve.spec.svensson:
        return _Quotes(rows.tenors, rows.years, rows.spots, QuoteType.SPOT, curve.spot_comp)
    return _Quotes(rows.tenors, rows.years, rows.quotes, curve.type, curve.comp)


def _quote_slopes(curve: QuotedCurve, quotes: _Quotes, slopes_by_day: Floats) -> Floats:
    """Return a value's slope in each quote, from its slope in the log factor of each day."""
    days = np.flatnonzero(slopes_by_day)
    if not days.size:
        return np.zeros(len(quotes.tenors))
    years, slopes = days / 365, slopes_by_day[days]
    if isinstance(curve.curve, MarketCurve):
        return curve.curve.quote_slopes(years, slopes)

    def value_with(nudges: Floats) -> float:
        rates = quotes.rates + nudges
        nudged = build_curve(quotes.years, rates, type=quotes.type, comp=quotes.comp, interp=curve.spec.interp)
        return float(slopes @ nudged.log_discount(years))

    return floats([value_with(nudges) - value_with(-nudges) for nudges in _NUDGE * np.eye(len(quotes.years))]) / (
        2 * _NUDGE
    )


def _dv01_by_quote(instrument: PositionBatch, counted: Flags, curve: QuotedCurve, quotes: _Quotes) -> Floats:
    return -BP * _quote_slopes(curve, quotes, instrument.slopes_by_day(counted))


def _by_tenor(quotes: _Quotes, figures: Floats) -> dict[Bucket, float]:
    return dict(zip((Bucket(tenor.years, str(tenor)) for tenor in quotes.tenors), figures.tolist(), strict=True))


def _value_discounted_on(
    instrument: PositionBatch, counted: Flags, market: Market, discount: CurveSpec | None
) -> float:
    """Return the counted positions' value with the same quotes, and another discounting curve."""
    changed = market.with_each_curve(lambda curve: QuotedCurve(curve.spec.changed(discount=discount), curve.origin))
    return float(instrument.values(changed)[counted].sum())


def _discounting_bucket(discounting: QuotedCurve) -> Bucket:
    return Bucket(math.inf, str(discounting.spec.market).upper())


def bucket_dv01(instrument: PositionBatch, counted: Flags, market: Market) -> dict[Bucket, float]:
    """Return the counted positions' gain when each quote falls by 1 bp, and when all of a discounting curve's do."""
    quotes = _quotes_of(market.curve)
    buckets = _by_tenor(quotes, _dv01_by_quote(instrument, counted, market.curve, quotes))
    if discounting := market.curve.discounted_on:
        down, up = (_value_discounted_on(instrument, counted, market, discounting.shifted(by).spec) for by in (-BP, BP))
        buckets[_discounting_bucket(discounting)] = (down - up) / 2
    return buckets


def _implied_rates(quotes: _Quotes, curve: QuotedCurve) -> Floats:
    """Return the rates that another curve of the same date gives for those quotes, whichever tenors it has itself."""
    if quotes.type is QuoteType.PAR:
        per_year = coupons_per_year(curve.market.coupons if curve.market else quotes.comp)
        swaps = curve.timeline.lay_out([Span(tenor) for tenor in quotes.tenors]).swaps(per_year)
        return swaps.par_rates(curve.curve.log_discount)
    if quotes.type is QuoteType.FORWARD:
        return curve.curve.forward(np.append(0, quotes.years[:-1]), quotes.years, quotes.comp)
    return curve.curve.spot(quotes.years, quotes.comp)


def pnl_by_tenor(instrument: PositionBatch, counted: Flags, market: Market, unmoved: Market) -> dict[Bucket, float]:
    """Return each bucket's DV01 times the fall in its quote. `unmoved` has the earlier quotes, dated today.

    A discounting curve has no one move, so its bucket is the gain from changing that curve alone.
    """
    quotes = _quotes_of(market.curve)
    # Both sides are implied, so that a running future, which is solved for the rest of its period, compares alike.
    falls = _implied_rates(quotes, unmoved.curve) - _implied_rates(quotes, market.curve)
    buckets = _by_tenor(quotes, _dv01_by_quote(instrument, counted, market.curve, quotes) * falls.round(12) / BP)
    if discounting := market.curve.discounted_on:
        before = _value_discounted_on(instrument, counted, market, unmoved.curve.spec.discount)
        buckets[_discounting_bucket(discounting)] = float(instrument.values(market)[counted].sum()) - before
    return buckets
