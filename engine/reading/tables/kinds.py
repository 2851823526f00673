"""Tells a list of swaps, bonds or leases from a curve and from cash flows, before it can be misread as one."""

from collections.abc import Callable
from itertools import pairwise

from engine.errors import InputError
from engine.reading.doubt import ReadOptions
from engine.reading.tables.amounts import ALL
from engine.reading.tables.records import Records

SWAPS, BONDS, LEASES = "swaps", "bonds", "leases"
_WHY_NOT_FLOWS = {
    SWAPS: "Each has many payments, which depend on the curve.",
    BONDS: "Each has its coupons and its principal. List those by date, or price one bond at a time.",
    LEASES: "Each has a rent for every period. Give one as `3,200 a month for 5 years`, or list the rents by date.",
}


class OtherKindError(InputError):
    def __init__(self, kind: str, amounts: bool) -> None:
        why = _WHY_NOT_FLOWS[kind] if amounts else "Their rates were fixed when each was made."
        super().__init__(f"This is a list of {kind}, and not {'cash flows' if amounts else 'a curve'}. {why}")
        self.kind = kind


def _are_periods(records: Records) -> bool:
    """Whether each row starts about where the one before it ended, as in one instrument's schedule."""
    start, end = records.dates("label:start"), records.dates("label:maturity")
    if start is None or end is None or len(records.sample) < 2:
        return False
    joined = sum(before[end] == row[start] for before, row in pairwise(records.sample))
    return 2 * joined >= len(records.sample) - 1 or bool(
        records.headed("role:counter") and records.dates("role:maturity") not in (None, end)
    )


def _are_swaps(records: Records) -> bool:
    has_side = records.holding("side") or records.headed("side", "label:side")
    is_dealt = records.headed("label:start") and not records.headed("role:price")  # a bond is issued, and has a price
    is_valued = records.headed("label:mark") and (
        records.headed("floating", "market", "index") or records.holding("type:swap") or is_dealt
    )
    return bool(
        records.headed("label:notional") and (has_side or is_valued) and not records.headed("isin", "label:isin")
    )


def _are_leases(records: Records) -> bool:
    repeats = records.holding("frequency", "period") or records.headed("cue:lease")
    has_rent = records.headed("role:amount", "cue:lease") and not records.headed("label:coupon")
    return bool(records.dates("label:start") is not None and repeats and has_rent)


def _are_bonds(records: Records) -> bool:
    is_held = records.headed("label:notional", "role:price", "label:isin")
    return bool(is_held and records.headed("label:coupon") and not records.headed("cue:flow"))


_KINDS: dict[str, Callable[[Records], bool]] = {SWAPS: _are_swaps, BONDS: _are_bonds, LEASES: _are_leases}


def kind_of(records: Records) -> str | None:
    if records.dates("label:maturity") is None or _are_periods(records):
        return None
    return next((kind for kind, fits in _KINDS.items() if fits(records)), None)


def require_own_kind(found: tuple[str, Records] | None, read_options: ReadOptions) -> str | None:
    """Bonds' yields make a curve, and a column that is named may be valued. Gives the kind, for a warning."""
    if not found:
        return None
    kind, records = found
    has_yields = kind == BONDS and not read_options.amounts and records.headed("level_unit:pct")
    if has_yields or (read_options.amounts and kind == BONDS and (read_options.column or ALL).lower() != ALL):
        return None if has_yields else kind
    raise OtherKindError(kind, read_options.amounts)
