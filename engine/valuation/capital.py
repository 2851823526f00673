"""The capital requirement for interest-rate risk."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.ties import first_greatest

# A loss this small beside the balance sheet is rounding noise.
_NOISE = 1e-12


class Balance(NamedTuple):
    """The values of assets and liabilities on one curve."""

    assets: float
    liabilities: float

    @property
    def net(self) -> float:
        return self.assets - self.liabilities


@dataclass(frozen=True)
class RateCapital:
    """A balance sheet on the base curve and under each shock."""

    base: Balance
    up: Balance
    down: Balance

    @property
    def losses(self) -> dict[str, float]:
        """Return the fall in assets less liabilities under each shock, which is negative for a gain."""
        return {"up": self.base.net - self.up.net, "down": self.base.net - self.down.net}

    @property
    def binding(self) -> str:
        """Return the shock with the larger loss: `up`, `down` or `none`. Equal losses give `up`."""
        losses = self.losses
        noise = _NOISE * max(abs(self.base.assets), abs(self.base.liabilities))
        worst = list(losses)[first_greatest(list(losses.values()), noise)]
        return worst if losses[worst] > noise else "none"

    @property
    def scr(self) -> float:
        """Return the capital requirement: the larger loss, or zero."""
        return self.losses.get(self.binding, 0.0)
