"""The public way to re-mark a curve, and to its carry and roll."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar, cast

from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.curves import MarketCurve
from engine.pasted import ReadCurve, with_quotes
from engine.quotes.carry import CarryAndRoll, carry_of
from engine.quotes.queries import Query
from engine.quotes.remarking import Remark, remarked

Quoted = TypeVar("Quoted", ReadCurve, MarketCurve)


def remark(
    curve: Quoted,
    levels: Mapping[Tenor | str, float] | None = None,
    moves: Mapping[Tenor | str, float] | None = None,
) -> Quoted:
    """Return a new curve with the quotes at some tenors set to `levels`, or moved by `moves`. Both are decimals.

    A tenor that has no quote gets one: `remark(curve, {"4y": 0.0348}, moves={"10y": 2e-4})`.
    """
    remarks = [Remark(Tenor.of(tenor), level) for tenor, level in (levels or {}).items()]
    remarks += [Remark(Tenor.of(tenor), move, is_move=True) for tenor, move in (moves or {}).items()]
    new, _ = remarked(with_quotes(curve), remarks)
    if isinstance(curve, MarketCurve):
        return cast(MarketCurve, new.curve)
    return replace(curve, curve=new.curve, tenors=new.spec.tenors, quotes=new.spec.quotes, _quoted=new)


def carry_and_roll(
    curve: ReadCurve | MarketCurve,
    tenors: Sequence[Tenor | str | datetime.date],
    horizon: Tenor | str = "3m",
    *,
    start: Tenor | str | datetime.date | None = None,
) -> CarryAndRoll:
    """Return each tenor's carry and roll over the horizon, for the receiver, in the curve's own kind of rate.

    Carry is the forward rate of what is then left, less today's rate. Roll is today's rate less today's rate for the
    shorter tenor. With `start`, the swaps begin later, and have roll but no carry until then.
    """
    queries = [Query(str(tenor), (Span.of(tenor, start),)) for tenor in tenors]
    return carry_of(with_quotes(curve), queries, Tenor.of(horizon))
