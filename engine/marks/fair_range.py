"""How far fair value may lie from the curve's own, given only its quotes. docs/marks.md says what this rests on."""

import numpy as np

from engine.arrays import Flags, Floats, Ints, floats
from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.limits import SAME_TIME
from engine.markets.conventions import SWAP_WANDER
from engine.quotes.quoted import QuotedCurve
from engine.ties import first_greatest, without_noise

# Before the first pillar a rate is held at one end only, and policy rates have moved this fast.
_FREE_END = 200e-4
_TILT = 1.0  # as a multiple of the bow
_NEGLIGIBLE = 0.05e-4  # a gap that can bow no further than this is left out
# A quote's date moves by some days with the calendar.
_SLACK_YEARS = 0.02


def _stretched(years: Floats) -> Floats:
    """Return times on a scale on which real curves bend about as much at one month as at thirty years."""
    return np.log(years + 0.5)


class FairRange:
    """The doubt in a curve between its pillars, as a set of scenarios.

    Each scenario moves the quoted kind of rate between pillars, and leaves it alone at them. The first two are other
    interpolations, and the third frees the curve before its first pillar. The rest bow or tilt one gap each, and may
    all happen together.
    """

    def __init__(self, quoted: QuotedCurve) -> None:
        self._quoted = quoted
        self._pillars = quoted.rows.years
        self._edges = _stretched(self._pillars)
        self._wander = quoted.market.wander if quoted.market else SWAP_WANDER
        # A curve that is a formula is what it is said to be at every tenor.
        self._is_exact = bool(quoted.is_flat or quoted.solvency or quoted.spec.svensson)
        first_pillar = float(self._pillars[0])
        self._early_before = first_pillar - min(_SLACK_YEARS, first_pillar / 4) - SAME_TIME
        self._spots = self._spot(self._pillars)
        self._gaps = np.flatnonzero(self._wander * np.diff(self._edges) ** 2 / 4 > _NEGLIGIBLE)

    def _spot(self, years: Floats) -> Floats:
        """Return the continuously compounded spot rates."""
        years = np.maximum(years, 1e-6)
        return -self._quoted.curve.log_discount(years) / years

    def _bends(self) -> Floats:
        """Return each gap's curvature, from the pillars on either side of it."""
        edges = self._edges
        if len(edges) < 3:
            return np.zeros(len(edges))
        at_pillars = np.diff(np.diff(self._spots) / np.diff(edges)) / (edges[2:] - edges[:-2])
        padded = np.concatenate((at_pillars[:1], at_pillars, at_pillars[-1:]))
        return floats((padded[1:] + padded[:-1]) / 2)

    def _place(self, years: Floats) -> tuple[Ints, Floats, Floats]:
        """Return each time's gap, and its stretched distances from that gap's start and to its end."""
        edges = self._edges
        inside = _stretched(years).clip(edges[0], edges[-1])
        gap = (np.searchsorted(edges, inside) - 1).clip(0)
        return gap, inside - edges[gap], edges[np.minimum(gap + 1, len(edges) - 1)] - inside

    def _early_doubt(self, years: Floats) -> Floats:
        """Return how far the rate may stray at each time before the first pillar, and zero from there on."""
        return floats(_FREE_END * np.maximum(self._edges[0] - _stretched(years), 0))

    def _scenarios(self, years: Floats) -> Floats:
        """Return how far each scenario (a row) moves the quoted kind of rate at each time (a column)."""
        gap, from_start, to_end = self._place(years)
        inside = years.clip(self._pillars[0], self._pillars[-1])
        spots = self._spot(inside)
        bow = from_start * to_end
        straight = np.interp(inside, self._pillars, self._spots)
        smooth = np.interp(_stretched(inside), self._edges, self._spots) - bow * self._bends()[gap]
        bows = np.where(gap == self._gaps[:, None], self._wander * bow, 0.0)
        tilts = bows * (_TILT * (from_start - to_end) / np.maximum(from_start + to_end, 1e-12))
        return np.vstack((straight - spots, smooth - spots, self._early_doubt(years), bows, tilts))

    def _moves(self, years: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the factor and the annuity at each time, and how each scenario moves them, to first order."""
        per_year = min(self._quoted.comp.per_year or 1, 2)
        coupon_dates = np.arange(np.ceil(years.max(initial=0) * per_year) + 2) / per_year
        times = np.concatenate((coupon_dates, years))
        factors = np.exp(self._quoted.curve.log_discount(times))
        rate_moves = self._scenarios(times)
        last_coupon = (years * per_year).astype(int)

        def summed(values: Floats) -> Floats:
            """Add up the values over the coupon dates to each time, each for its share of a year."""
            sums = (np.cumsum(values[..., : len(coupon_dates)], axis=-1) - values[..., :1]) / per_year
            stubs = values[..., last_coupon + 1] * (years - coupon_dates[last_coupon])
            return np.concatenate((sums, sums[..., last_coupon] + stubs), axis=-1)

        annuities = summed(factors)
        if self._quoted.type is QuoteType.PAR:
            annuity_moves = -factors * summed(rate_moves * annuities / factors)
            factor_moves = -rate_moves * annuities - annuity_moves * (1 - factors) / np.maximum(annuities, 1e-12)
        else:
            factor_moves = -rate_moves * times * factors
            annuity_moves = summed(factor_moves)
        asked = slice(len(coupon_dates), None)
        return factors[asked], annuities[asked], factor_moves[:, asked], annuity_moves[:, asked]

    def effects(self, starts: Floats, ends: Floats, is_par: Flags) -> Floats:
        """Return what each scenario does to the par or spot rate over each period, with one row a scenario."""
        times, slots = np.unique(np.concatenate((starts, ends)), return_inverse=True)
        first, last = slots.reshape(2, -1)
        with np.errstate(all="ignore"):
            factors, annuities, factor_moves, annuity_moves = self._moves(times)
            annuity = annuities[last] - annuities[first]
            rate = (factors[first] - factors[last]) / annuity
            par = (
                factor_moves[:, first]
                - factor_moves[:, last]
                - rate * (annuity_moves[:, last] - annuity_moves[:, first])
            )
            log_moves = factor_moves / factors
            spot = (log_moves[:, first] - log_moves[:, last]) / (ends - starts)
            effects = np.where(is_par, par / annuity, spot)
        return np.zeros_like(effects) if self._is_exact else np.where(np.isfinite(effects), effects, 0.0)

    def bounds(self, effects: Floats) -> tuple[Floats, Floats]:
        """Return how far below and above the curve's own value each column of `effects` may lie."""
        interpolations, early = effects[:2], effects[2]
        bows, tilts = np.split(effects[3:], 2)
        reach = np.abs(early) + np.hypot(bows, tilts).sum(axis=0)
        return interpolations.min(axis=0, initial=0) - reach, interpolations.max(axis=0, initial=0) + reach

    def is_early(self, years: float) -> bool:
        """Say whether a time lies before the first pillar, where the curve says nothing."""
        return not self._is_exact and years < self._early_before

    def wanted_tenor(self, times: Floats) -> Tenor:
        """Return the round tenor at which a quote would settle most, among the times that a mark rests on."""
        _, from_start, to_end = self._place(times)
        doubt = self._wander * from_start * to_end + self._early_doubt(times)
        years = float(times[first_greatest((doubt * times).tolist())])
        if years < 0.07:  # under a month, in whole weeks
            return Tenor(days=7.0 * max(round(years * 52 - 0.3), 1))
        months = round(without_noise(years * 12)) if years < 2.5 - SAME_TIME else 12 * round(without_noise(years))
        return Tenor(float(months))
