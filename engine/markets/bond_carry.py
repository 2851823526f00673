"""A bond that is financed at repo until a later day."""

from datetime import date

from engine.errors import InputError
from engine.markets.bond_pricing import BondPricer

_REPO_YEAR = 360


def forward_price(pricer: BondPricer, later: BondPricer, dirty_price: float, repo: float) -> float:
    """Return the clean price on the later settlement date: today's grown at repo, less its coupons grown at repo."""

    def grown(amount: float, since: date) -> float:
        return amount * (1 + repo * (later.settle - since).days / _REPO_YEAR)

    still_due = dict(zip(later.flows.dates, later.flows.amounts, strict=True))
    flows = zip(pricer.flows.dates, pricer.flows.amounts, strict=True)
    received = sum(grown(amount - still_due.get(day, 0.0), day) for day, amount in flows)
    clean = grown(dirty_price, pricer.settle) - received - later.flows.accrued
    if clean <= 0:
        raise InputError("At that repo rate the bond has no positive forward price.")
    return clean
