"""A dealer's marks, as they were read from a run or a statement."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.curves.tenor import Tenor
from engine.markets.bonds import Bond
from engine.questions.levels import Level
from engine.quotes.queries import Query


class Dealt(NamedTuple):
    buys: bool  # it pays the level: a fixed rate, a spread or a price
    size: float
    is_risk: bool = False  # the size is a DV01


class Mark(NamedTuple):
    text: str
    subject: Query | Bond
    level: Level
    label: str | None = None  # the dealer, or the column's heading
    is_discount: bool = False  # a bill's discount rate
    over: Tenor | None = None  # the Treasury yield that a bond's spread is over
    dealt: Dealt | None = None


@dataclass(frozen=True)
class Skipped:
    text: str
    reason: str
    label: str | None = None


class MarkTerms(NamedTuple):
    is_ours: bool | None = None  # a positive mark is in the client's favour
    has_accrued: bool | None = None

    def or_else(self, other: "MarkTerms") -> "MarkTerms":
        return MarkTerms(*(theirs if own is None else own for own, theirs in zip(self, other, strict=True)))
