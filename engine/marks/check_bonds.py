"""Checks a bond's price or yield against the yield that the curve implies."""

from contextlib import suppress

from engine.curves.compounding import Compounding
from engine.curves.timeline import years_between
from engine.errors import InputError
from engine.markets.bond_pricing import BondPricer
from engine.markets.bonds import Bond, outlasts
from engine.marks.verdict import Checked, Rates, Yardstick, fitting, judge
from engine.reading.notation.levels import Level
from engine.reading.runs.run import Mark, Skipped


def _yields(pricer: BondPricer, level: Level, less: float = 0.0) -> Rates:
    if level.unit != "price":
        pricer.at_yield(level.mid)  # refuses a yield that has no price
        return Rates(level.low, level.mid, level.high)
    solved = {price: pricer.yield_at(price - less) for price in {level.high, level.mid, level.low}}
    return Rates(solved[level.high], solved[level.mid], solved[level.low])


def _fits(pricer: BondPricer, level: Level, rates: Rates, fair: float, yardstick: Yardstick) -> tuple[str, ...]:
    if level.unit == "price":
        with suppress(InputError):
            return fitting(_yields(pricer, level, pricer.flows.accrued), [("dirty", fair)], yardstick.tolerance)
        return ()
    own = pricer.bond.coupons
    continuous = own.to_continuous(fair, 1.0)
    others = [comp for comp in Compounding if comp not in (own, Compounding.SIMPLE)]
    readings = [(str(comp), float(comp.from_continuous(continuous, 1.0))) for comp in others]
    return fitting(rates, [*readings, ("act/360", fair * 360 / 365)], yardstick.tolerance)


def check_bond(mark: Mark, bond: Bond, yardstick: Yardstick) -> Checked | Skipped:
    quoted, level = yardstick.quoted, mark.level
    years = years_between(quoted.origin, bond.maturity)
    if outlasts(bond, quoted.origin, quoted.end):
        return Skipped(mark.text, yardstick.past_end)
    try:
        pricer = BondPricer(bond, bond.settlement(quoted.origin))
        rates, price = _yields(pricer, level), pricer.price_on(quoted.curve, quoted.origin)
        fair = pricer.yield_at(price)
        rebuilds = () if rates.supports(fair, yardstick.tolerance) else yardstick.rebuilds
        others = [pricer.yield_at(pricer.price_on(curve, quoted.origin)) for curve in rebuilds]
    except InputError as error:
        return Skipped(mark.text, str(error))
    verdict = judge(rates, fair, others, yardstick.tolerance)
    fits = _fits(pricer, level, rates, fair, yardstick) if verdict in ("high", "low") else ()
    spread = (min([fair, *others]), max([fair, *others]))
    own_fair, marked = (price, level.mid) if level.unit == "price" else (fair, pricer.at_yield(level.mid).clean_price)
    return Checked(mark, rates, fair, own_fair, years, verdict, spread, fits, marked - price)
