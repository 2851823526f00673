"""What a run's marks mean for whoever deals on them: the best sides of each point, and what a trade cost."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from engine.markets.bond_pricing import BondPricer
from engine.markets.bonds import Bond
from engine.marks.verdict import Checked
from engine.quotes.queries import QueryBatch
from engine.quotes.quoted import QuotedCurve

_WIDE, _TIMES_THE_OTHERS = 5e-4, 3


class BestSides(NamedTuple):
    """Several quotes on one point. A bid is a level's lower side, be it a rate or a price."""

    marks: Sequence[Checked]

    @property
    def bid(self) -> Checked:
        return max(self.marks, key=lambda each: each.mark.level.low)

    @property
    def offer(self) -> Checked:
        return min(self.marks, key=lambda each: each.mark.level.high)

    @property
    def is_two_way(self) -> bool:
        return all(each.mark.level.low < each.mark.level.high for each in self.marks)

    @property
    def is_crossed(self) -> bool:
        two_way = BestSides([each for each in self.marks if each.mark.level.low < each.mark.level.high])
        return bool(two_way.marks) and two_way.bid.mark.level.low > two_way.offer.mark.level.high


def best_sides_in(checked: Sequence[Checked]) -> list[BestSides]:
    rivals = defaultdict(list)
    for each in checked:
        rivals[each.mark.subject, each.mark.level.unit].append(each)
    return [BestSides(marks) for marks in rivals.values() if len({each.mark.label for each in marks}) > 1]


def very_wide(checked: Sequence[Checked]) -> list[Checked]:
    """Wide in itself, and beside the run's narrower quotes."""
    widths = {at: each.rates.high - each.rates.low for at, each in enumerate(checked) if each.mark.level.unit != "df"}
    narrowest = min((width for width in widths.values() if width), default=0)
    least = _WIDE if narrowest >= _WIDE else max(_WIDE, _TIMES_THE_OTHERS * narrowest)
    return [checked[at] for at, width in widths.items() if width > least + 1e-12]


def cost_of(checked: Checked, curve: QuotedCurve) -> float | None:
    """Against mid, to whoever dealt. Below zero, it is a gain."""
    mark, subject = checked.mark, checked.mark.subject
    if not mark.dealt or mark.is_discount or mark.level.unit == "df":
        return None
    pays_rate = not mark.dealt.buys if isinstance(subject, Bond) or mark.level.unit == "price" else mark.dealt.buys
    through = checked.rates.high - checked.fair_rate if pays_rate else checked.fair_rate - checked.rates.low
    if mark.dealt.is_risk:
        return through * 1e4 * mark.dealt.size
    if isinstance(subject, Bond):
        pricer = BondPricer(subject, subject.settlement(curve.origin))
        dealt, fair = (
            pricer.at_yield(rate).clean_price
            for rate in (checked.rates.high if pays_rate else checked.rates.low, checked.fair_rate)
        )
        return (fair - dealt if pays_rate else dealt - fair) / 100 * mark.dealt.size
    annuities = QueryBatch(curve, [subject]).par_legs(curve.curve)[1]
    return through * float(annuities[min(len(annuities) - 1, 1)]) * mark.dealt.size
