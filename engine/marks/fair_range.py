"""How far fair value may lie from the curve's own, given only its quotes. docs/marks.md says what this rests on."""

import numpy as np

from engine.arrays import Flags, Floats, floats
from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.markets.conventions import SWAP_WANDER
from engine.quotes.quoted import QuotedCurve

# Before the first pillar a rate is held at one end only, and policy rates have moved this fast.
_FREE_END = 200e-4
_TILT = 1.0
_NEGLIGIBLE = 0.05e-4
# A quote's date moves by some days with the calendar.
_DAYS_OF_PLAY = 0.02


def _stretched(years: Floats) -> Floats:
    """On this scale, real curves bend about as much at one month as at thirty years."""
    return np.log(years + 0.5)


class FairRange:
    """Each scenario moves the quoted kind of rate between pillars, and leaves it alone at them.

    The first two are other interpolations. The rest bow or tilt one gap each, and may all happen together.
    """

    def __init__(self, quoted: QuotedCurve) -> None:
        self._quoted, self._pillars = quoted, quoted.rows.years
        self._edges = _stretched(self._pillars)
        self._wander = quoted.market.wander if quoted.market else SWAP_WANDER
        # A curve that is a formula is what it is said to be at every tenor.
        self._is_given = bool(quoted.is_flat or quoted.solvency or quoted.spec.svensson)
        self._spots = self._spot(self._pillars)
        self._gaps = np.flatnonzero(self._wander * np.diff(self._edges) ** 2 / 4 > _NEGLIGIBLE)

    def _spot(self, years: Floats) -> Floats:
        years = np.maximum(years, 1e-6)
        return -self._quoted.curve.log_discount(years) / years

    def _bends(self) -> Floats:
        """Each gap's curvature, from the pillars on either side of it."""
        edges = self._edges
        if len(edges) < 3:
            return np.zeros(len(edges))
        at_pillars = np.diff(np.diff(self._spots) / np.diff(edges)) / (edges[2:] - edges[:-2])
        padded = np.concatenate((at_pillars[:1], at_pillars, at_pillars[-1:]))
        return floats((padded[1:] + padded[:-1]) / 2)

    def _place(self, years: Floats) -> tuple[Floats, Floats, Floats]:
        """Each time's gap, its stretched distance past that gap's start, and short of its end."""
        inside, edges = _stretched(years).clip(self._edges[0], self._edges[-1]), self._edges
        gap = (np.searchsorted(edges, inside) - 1).clip(0)
        return floats(gap), inside - edges[gap], edges[np.minimum(gap + 1, len(edges) - 1)] - inside

    def _scenarios(self, years: Floats) -> Floats:
        gap, past, short = self._place(years)
        inside = years.clip(self._pillars[0], self._pillars[-1])
        own, bow = self._spot(inside), past * short
        straight = np.interp(inside, self._pillars, self._spots)
        smooth = np.interp(_stretched(inside), self._edges, self._spots) - bow * self._bends()[gap.astype(int)]
        early = _FREE_END * np.maximum(self._edges[0] - _stretched(years), 0)
        bows = (gap == self._gaps[:, None]) * (self._wander * bow)
        tilts = bows * (_TILT * (past - short) / np.maximum(past + short, 1e-12))
        return np.vstack((straight - own, smooth - own, early, bows, tilts))

    def _moves(self, years: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The factor and the annuity at each time, and how each scenario moves them, to first order."""
        per_year = min(self._quoted.comp.per_year or 1, 2)
        dates = np.arange(np.ceil(years.max(initial=0) * per_year) + 2) / per_year
        times = np.concatenate((dates, years))
        factors, moved = np.exp(self._quoted.curve.log_discount(times)), self._scenarios(times)
        paid, before = slice(len(dates)), (years * per_year).astype(int)

        def summed(values: Floats) -> Floats:
            """Over the coupon dates up to each time."""
            sums = (np.cumsum(values[..., paid], axis=-1) - values[..., :1]) / per_year
            stubs = values[..., before + 1] * (years - dates[before])
            return np.concatenate((sums, sums[..., before] + stubs), axis=-1)

        annuities = summed(factors)
        if self._quoted.type is QuoteType.PAR:
            on_annuities = -factors * summed(moved * annuities / factors)
            on_factors = -moved * annuities - on_annuities * (1 - factors) / np.maximum(annuities, 1e-12)
        else:
            on_factors = -moved * times * factors
            on_annuities = summed(on_factors)
        asked = slice(len(dates), None)
        return factors[asked], annuities[asked], on_factors[:, asked], on_annuities[:, asked]

    def effects(self, starts: Floats, ends: Floats, is_par: Flags) -> Floats:
        """What each scenario does to the par or spot rate over each period. One row a scenario."""
        times, slots = np.unique(np.concatenate((starts, ends)), return_inverse=True)
        first, last = slots.reshape(2, -1)
        with np.errstate(all="ignore"):
            factors, annuities, on_factors, on_annuities = self._moves(times)
            annuity = annuities[last] - annuities[first]
            rate = (factors[first] - factors[last]) / annuity
            par = on_factors[:, first] - on_factors[:, last] - rate * (on_annuities[:, last] - on_annuities[:, first])
            on_logs = on_factors / factors
            spot = (on_logs[:, first] - on_logs[:, last]) / (ends - starts)
            effects = np.where(is_par, par / annuity, spot)
        return np.where(np.isfinite(effects) & (not self._is_given), effects, 0.0)

    def bounds(self, effects: Floats) -> tuple[Floats, Floats]:
        """How far below and above the curve's own value each column may lie."""
        bows, tilts = np.split(effects[3:], 2)
        reach = np.abs(effects[2]) + np.hypot(bows, tilts).sum(axis=0)
        return effects[:2].min(axis=0, initial=0) - reach, effects[:2].max(axis=0, initial=0) + reach

    def is_early(self, years: float) -> bool:
        """Whether a time lies before the first pillar, where the curve says nothing."""
        return not self._is_given and years < self._pillars[0] - min(_DAYS_OF_PLAY, self._pillars[0] / 4)

    def wanted_tenor(self, times: Floats) -> Tenor:
        """Of the times that a mark rests on, the one where a quote would settle most."""
        _, past, short = self._place(times)
        doubt = self._wander * past * short + _FREE_END * np.maximum(self._edges[0] - _stretched(times), 0)
        years = float(times[np.argmax(doubt * times)])
        if years < 0.07:
            return Tenor(days=7.0 * max(round(years * 52 - 0.3), 1))
        return Tenor(float(round(years * 12) if years < 2.5 else 12 * round(years)))
