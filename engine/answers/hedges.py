"""The par swap that takes a DV01 to zero."""

from typing import TYPE_CHECKING

from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.portfolio.market import Market
from engine.swaps.swap import Side, Swap
from engine.swaps.valuation import value_swap

if TYPE_CHECKING:
    from engine.answers.books.figures import BookHedge

_TRIAL_SIZE = 1e6


def hedge_for(dv01: float, tenor: Tenor, market: Market) -> "BookHedge":
    """Return the par swap from spot, on the market's curve in use, whose DV01 offsets the one given.

    A DV01 is the gain from a fall of 1 bp, so a positive one is hedged by paying fixed.
    """
    from engine.answers.books.figures import BookHedge  # here, because the book's valuation imports this module

    name = market.curve.spec.market
    value = value_swap(Swap("receive", _TRIAL_SIZE, tenor), market.swap_curve(name), market.fixings.get(name))
    if not round(value.dv01, 6):
        raise InputError(f"A swap of {tenor} has no DV01 to hedge with. Give a longer `hedge`.")
    side: Side = "pay" if round(dv01, 4) > 0 else "receive"
    notional = _TRIAL_SIZE * abs(dv01 / value.dv01) if round(dv01, 4) else 0.0
    return BookHedge(side, notional, tenor, value.par_rate)
