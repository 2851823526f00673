"""Quotes that stand so far from their neighbours that they may be typos. docs/methods.md has the rule's record."""

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.build import QuoteType
from engine.curves.period import Period
from engine.curves.tenor import Tenor
from engine.quotes.quoted import QuotedCurve

_FEWEST_QUOTES, _MOST_SUSPECTS = 5, 3
_LEAST_MISS, _MORE_AT_THE_SHORT_END, _MORE_AT_AN_END, _BOW = 7e-4, 45e-4, 80e-4, 30e-4
# Curves at high rates have been jagged, and governments' curves have humps at the long end that swaps' lack.
_HIGH_RATE, _MORE_AT_A_HIGH_RATE, _SWAPS_HUMP, _GOVERNMENTS_HUMP = 0.055, 20e-4, 10e-4, 44e-4
_TIMES_THE_OTHERS = 3.2
_MOST_TRIED = 6


def _through(places: Floats, rates: Floats, count: int) -> Floats:
    """Each quote as the polynomial through its nearest neighbours gives it."""
    own = np.arange(len(rates))[:, None]
    others = np.clip(own - count // 2, 0, len(rates) - count - 1) + np.arange(count)
    others += others >= own
    near, is_same = places[others], np.eye(count, dtype=bool)
    shares = (places[:, None, None] - near[:, None, :]) / (near[:, :, None] - near[:, None, :] + is_same)
    return floats((np.where(is_same, 1, shares).prod(axis=2) * rates[others]).sum(axis=1))


def _excess(years: Floats, rates: Floats, hump: float) -> Floats:
    """How far each quote lies from a straight line or a smooth one, as a multiple of what real curves show."""
    places = np.log(years + 0.5)
    gaps, counts = np.diff(places), (2, min(4, len(rates) - 1))
    misses = np.min([np.abs(rates - _through(places, rates, count)) for count in counts], axis=0)
    allowed = _LEAST_MISS + _MORE_AT_THE_SHORT_END * np.exp(-years) + hump * np.clip((years - 7) / 13, 0, 1)
    allowed += _MORE_AT_A_HIGH_RATE * min(abs(np.median(rates)) / _HIGH_RATE, 1.6) ** 4
    allowed[1:-1] += _BOW * gaps[:-1] * gaps[1:]
    allowed[[0, -1]] += _MORE_AT_AN_END * np.maximum(gaps[[0, -1]], 1)
    return floats(misses / allowed)


def _worst(years: Floats, rates: Floats, hump: float) -> int | None:
    """The quote without which the curve is smoothest, if that is far smoother than with it."""
    excess = _excess(years, rates, hump)
    tried = [at for at in np.argsort(-excess)[:_MOST_TRIED].tolist() if excess[at] > 1]
    left = {at: _excess(np.delete(years, at), np.delete(rates, at), hump).max() for at in tried}
    return min((at for at in tried if left[at] * _TIMES_THE_OTHERS < excess[at]), key=left.__getitem__, default=None)


def suspects(curve: QuotedCurve) -> list[Tenor]:
    """Forwards and dated periods step from one to the next, and are not judged."""
    rows = curve.rows
    if curve.type is QuoteType.FORWARD or curve.solvency or curve.spec.svensson or curve.spec.published:
        return []
    rates = rows.spots if curve.type is QuoteType.DF else rows.quotes
    kept, found = [at for at, tenor in enumerate(rows.tenors) if not isinstance(tenor, Period)], list[int]()
    hump = _SWAPS_HUMP if curve.market and curve.market.calendar else _GOVERNMENTS_HUMP
    while len(kept) >= _FEWEST_QUOTES and len(found) < _MOST_SUSPECTS:
        if (worst := _worst(rows.years[kept], rates[kept], hump)) is None:
            break
        found.append(kept.pop(worst))
    return [rows.tenors[at] for at in sorted(found)]
