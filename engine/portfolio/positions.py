"""A position with its dates, its rate and its market fixed. It is stored, so a new field needs a default."""

from dataclasses import replace
from datetime import date
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, field_validator

from engine.markets.bonds import Bond
from engine.swaps.swap import Swap

PositionKind = Literal["swap", "bond", "loan"]


def with_real_dates(swap: Swap | None) -> Swap | None:
    """Return a swap that was read from JSON with real dates. As text, a Swap would take them for tenors."""
    days = {name: getattr(swap, name) for name in ("start", "maturity")} if swap else {}
    texts: dict[str, Any] = {name: date.fromisoformat(day) for name, day in days.items() if isinstance(day, str)}
    return replace(swap, **texts) if swap and texts else swap


class Holding(BaseModel):
    """A face amount of a bond, which is negative if it is short."""

    model_config = ConfigDict(frozen=True)

    bond: Bond
    face: float
    dirty_price: float  # per 100, when it was added
    settle: date  # of that price
    z_spread: float  # over its curve, which it keeps
    held_from: date | None = None  # the day after which its coupons are the holder's, if that is before `settle`


class Position(BaseModel):
    """A swap, a bond or a loan. It is valued on the right curve of `market`, or on the latest version of `curve`.

    A loan's `swap` holds its terms. Its side is `pay` if it is borrowed, and with no `fixed_rate` it floats.
    """

    model_config = ConfigDict(frozen=True)

    id: str
    kind: PositionKind
    currency: str
    market: str | None = None
    curve: str | None = None
    traded: date
    swap: Swap | None = None
    holding: Holding | None = None
    fixings: dict[date, float] = {}  # of a term index, by the start of the period that each is for

    _with_dates = field_validator("swap")(with_real_dates)
