"""The capital requirement for interest-rate risk."""

from dataclasses import dataclass
from typing import NamedTuple

_NOISE = 1e-12


class Balance(NamedTuple):
    assets: float
    liabilities: float

    @property
    def net(self) -> float:
        return self.assets - self.liabilities


@dataclass(frozen=True)
class RateCapital:
    """A loss is the fall in assets less liabilities, and is negative where a shock gains."""

    base: Balance
    up: Balance
    down: Balance

    @property
    def losses(self) -> dict[str, float]:
        return {"up": self.base.net - self.up.net, "down": self.base.net - self.down.net}

    @property
    def binding(self) -> str:
        """`up`, `down` or `none`."""
        losses = self.losses
        worst = max(losses, key=losses.__getitem__)
        return worst if losses[worst] > _NOISE * max(map(abs, self.base)) else "none"

    @property
    def scr(self) -> float:
        return self.losses.get(self.binding, 0.0)
