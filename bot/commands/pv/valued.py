"""Cash flows, valued on their curve, on a second one, and under Solvency II's shocks where those apply."""

from bot.replies.answer import Flows
from bot.replies.flows import parts_of, when
from bot.replies.found import FoundCurve
from engine import Curve, present_value
from engine.arrays import floats
from engine.quotes import shocked


class Valued:
    def __init__(self, flows: Flows, found: FoundCurve, against: FoundCurve | None, *, by_part: bool) -> None:
        self.flows, self.found, self.against, self.curve = flows, found, against, found.quoted.discounting
        self.years, self.amounts = floats(flows.years), floats(flows.amounts)
        self.result = present_value(self.curve.curve, self.years, self.amounts)
        parts = parts_of(flows) if by_part else {}
        self.parts = {name: amounts * self.result.factors for name, amounts in parts.items()}
        self.by_column = {name: float(values.sum()) for name, values in self.parts.items()}
        self.total = float(self.amounts.sum())
        published = self.curve.spec.published
        self.shocked = shocked(self.curve) if self.curve.solvency or (published and published.is_eiopas) else None
        self.under_shocks = (
            {"up": self._on(self.shocked.up), "down": self._on(self.shocked.down)} if self.shocked else {}
        )
        self.on_other = self._on(against.quoted.discounting.curve) if against else None

    def when(self, years: float) -> str:
        return when(self.flows, years, self.curve.origin)

    def _on(self, curve: Curve) -> float:
        return present_value(curve, self.years, self.amounts).present_value
