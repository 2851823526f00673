"""A curve as it was read, with what there is to say about that."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import ClassVar, Self

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.period import is_future
from engine.curves.tenor import Tenor
from engine.errors import Choice
from engine.quotes.spec import CurveSpec
from engine.reading.doubt import Alternative
from engine.reading.phrases.quotes import spell_quote
from engine.reading.text.leftovers import Leftovers


@dataclass(frozen=True)
class Reading:
    spec: CurveSpec
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()  # readings that are less likely
    others: tuple[Alternative, ...] = ()
    leftovers: Leftovers = field(default_factory=Leftovers)
    is_stated: bool = True  # whether anything said what kind of quotes they are

    def _figures(self, digits: int = 15) -> list[tuple[Tenor, str]]:
        scale = 0 if self.spec.type is QuoteType.DF else 2
        values = (f"{Decimal(f'{quote:.{digits}g}').scaleb(scale).normalize():f}" for quote in self.spec.quotes)
        return [
            (tenor, spell_quote(tenor, quote) if is_future(tenor) else value)
            for tenor, quote, value in zip(self.spec.tenors, self.spec.quotes, values, strict=True)
        ]

    spelling_replaces: ClassVar[tuple[str, ...]] = ("column", "unit")

    @property
    def summary(self) -> str:
        shown = [f"{tenor} {value}" for tenor, value in self._figures(5)[:4]]
        return ", ".join(shown if len(shown) < 4 else [*shown[:3], "…"])

    @property
    def needed_options(self) -> dict[str, str]:
        """What its text cannot say."""
        spec = self.spec
        return (
            {"market": spec.market, "type": spec.type, "comp": spec.comp}
            if spec.market and spec.type is not QuoteType.PAR
            else {}
        )

    @property
    def spelt(self) -> str:
        spec = self.spec
        kind = (not self.needed_options and spec.market) or (spec.type if spec.type is not QuoteType.SPOT else "")
        # `euribor6m` alone would be the six-month fixing.
        words = [spec.nature, re.sub("euribor(.+)", r"swaps vs \1 Euribor", kind), spec.date]
        words.append(
            f"{spec.comp} compounding"
            if spec.comp is not Compounding.ANNUAL and (not spec.market or self.needed_options)
            else None
        )
        said, figures = [str(word) for word in words if word], self._figures()
        if spec.is_flat:  # after a word, `-0.5%` would shift a curve of that name
            return " ".join([figures[0][1] + ("%" if said else ""), *said])
        return " ".join([*said, *(f"{tenor.spell()}={value}" for tenor, value in figures)])

    def offering(self, choices: tuple[Choice, ...]) -> Self:
        return replace(self, choices=choices)
