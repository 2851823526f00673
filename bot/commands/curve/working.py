"""The working of a curve: each factor, each forward, and the average."""

import numpy as np

from bot.replies.figures import exact_pct, factor, fixed, years
from bot.replies.formulas import discounting, implied_rate, term, total
from bot.replies.words import filling
from engine import QuoteType
from engine.arrays import with_origin
from engine.curves import Span, coupons_per_year
from engine.markets import CurveMarket, MarketTimeline
from engine.quotes import QuotedCurve

_TERMS = (
    "A spot rate is the yearly rate earned on money that is put in today and taken out on one later date.",
    "A discount factor (DF) is what 1 paid on that date is worth today.",
    "A forward rate is the rate between two later dates that today's spot rates imply.",
)
_BASELINE = (
    "Yearly spot rates like these are the baseline curve for technical provisions (Directive 2009/138/EC, Article 77). "
    "No adjustments are made: none for credit risk or volatility, and no extrapolation."
)


def _schedule(market: CurveMarket, timeline: MarketTimeline) -> str:
    coupons = f"The quotes have {market.coupons} {market.daycount.upper()} coupons"
    if not market.calendar:
        return f"{coupons}, and single payments up to six months."
    return (
        f"{coupons} from {timeline.spot_date} (T+{market.start_lag}), with a payment lag of {market.payment_lag}, "
        f"on the {market.calendar.name} calendar, modified following."
    )


def primer(curve: QuotedCurve) -> list[str]:
    """Return what the figures are, to stand before their formulas."""
    spec, steps = curve.spec, list(_TERMS)
    is_yearly = [tenor.years for tenor in spec.tenors] == list(range(1, len(spec.tenors) + 1))
    if is_yearly and curve.type is QuoteType.SPOT and not (spec.solvency or spec.published or spec.nature):
        steps.append(_BASELINE)
    if curve.market and curve.type is QuoteType.PAR and isinstance(curve.timeline, MarketTimeline):
        steps.append(_schedule(curve.market, curve.timeline))
    return [*steps, f"Between its tenors, the curve is filled by {filling(curve)}."]


def _par_steps(curve: QuotedCurve) -> list[str]:
    rows = curve.rows
    swaps = curve.timeline.lay_out([Span(tenor) for tenor in rows.tenors]).swaps(coupons_per_year(curve.comp))
    floating, annuities = swaps.legs(curve.curve.log_discount)
    last_accruals = swaps.accrual[swaps.last_periods]
    steps = []
    for index, tenor in enumerate(rows.tenors):
        quote, result, accrual = term(exact_pct(rows.quotes[index])), rows.factors[index], last_accruals[index]
        if curve.market and curve.market.calendar and rows.dates:
            steps.append(
                f"DF({tenor}, {rows.dates[index]}) = {factor(result)}, solved so that floating leg / annuity = "
                f"{fixed(floating[index], 8)} / {fixed(annuities[index], 8)} = {quote}"
            )
        else:
            earlier = fixed(annuities[index] - accrual * result, 6)
            formula = f"(1 − {quote} × {earlier}) / (1 + {quote} × {years(accrual)})"
            steps.append(f"DF({tenor}) = {formula} = {factor(result)}")
    if not (curve.market and curve.market.calendar):
        steps[0] += ", by DF = (1 − par × annuity of earlier coupons) / (1 + par × last period)"
    return steps


def _factor_steps(curve: QuotedCurve) -> list[str]:
    rows = curve.rows
    if curve.type is QuoteType.PAR:
        return _par_steps(curve)
    steps, before = [], [1.0, *rows.factors.tolist()]
    for index, (tenor, gap) in enumerate(zip(rows.tenors, np.diff(with_origin(rows.years)), strict=True)):
        if curve.type is QuoteType.FORWARD:
            formula = f"{factor(before[index])} × {discounting(rows.quotes[index], gap, curve.comp)}"
        else:
            formula = discounting(rows.quotes[index], rows.years[index], curve.comp)
        steps.append(f"DF({tenor}) = {formula} = {factor(before[index + 1])}")
    return steps


def curve_working(curve: QuotedCurve) -> tuple[str, ...]:
    """Return the formula of each factor, spot rate and forward, and of the average."""
    rows, comp = curve.rows, curve.spot_comp
    times, factors, tenors = rows.years.tolist(), rows.factors.tolist(), [str(tenor) for tenor in rows.tenors]
    steps = [] if curve.type is QuoteType.DF else _factor_steps(curve)
    for index in range(len(times)) if curve.type is not QuoteType.SPOT else ():
        steps.append(
            f"Spot({tenors[index]}) = {implied_rate(1, factors[index], times[index], comp, rows.spots[index])}"
        )
    for index in range(1, len(times)) if curve.type is not QuoteType.FORWARD else ():
        gap = times[index] - times[index - 1]
        rate = implied_rate(factors[index - 1], factors[index], gap, comp, rows.forwards[index])
        steps.append(f"Forward({tenors[index - 1]} to {tenors[index]}) = {rate}")
    mean = factor(float(np.mean(factors)))
    return (*steps, f"Average = ({total(list(map(factor, factors)))}) / {len(factors)} = {mean}")
