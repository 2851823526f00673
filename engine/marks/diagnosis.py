"""Looks for one cause behind a whole run: a convention, or a market that has moved since the curve."""

import math
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from engine.markets.bonds import Bond
from engine.marks.verdict import Checked, MixUps

SHIFT = "shift"
_FEWEST_SHIFTED = 3
_SHARE_TO_FIT = 0.75
# A miss with no cause lands anywhere in a stretch of about this length.
_USUAL_MISSES = 14e-4
_MOST_CHANCE = 0.1
# Our own conversions are approximate to about this.
_FINEST = 0.01e-4


class Cause(NamedTuple):
    name: str
    allowances: list[float]  # how much of each mark's difference it explains
    shift: float | None = None


def _fit(checked: Checked, mix_ups: MixUps, name: str) -> tuple[float, float | None]:
    """What the convention would add to fair value, and how narrow a target the mark then hits, if it does."""
    rates = checked.rates
    fairs = [fair for own, fair in mix_ups if own == name] or [checked.fair_rate]
    fair = min(fairs, key=lambda fair: abs(rates.mid - fair))
    digit, error = rates.step * (0.5 if rates.low == rates.high else 1.0) + _FINEST, rates.mid - fair
    below, above = checked.doubt
    width = None
    if abs(error) <= digit:
        width = 2 * digit
    elif checked.is_early or below - digit <= error <= above + digit:
        width = 2 * digit + above - below
    return fair - checked.fair_rate, width


def _chance(checked: Sequence[Checked], widths: Sequence[float | None]) -> float:
    """How likely the misses are to fit by coincidence. Marks on one point count once."""
    shares = {
        mark.mark.subject: min(width / _USUAL_MISSES, 1.0)
        for mark, width in zip(checked, widths, strict=True)
        if width is not None and mark.is_off
    }
    return math.prod(shares.values())


def _fits_most(widths: Sequence[float | None]) -> bool:
    return sum(width is not None for width in widths) >= _SHARE_TO_FIT * len(widths)


def convention(
    checked: Sequence[Checked], sample: Sequence[tuple[Checked, MixUps]], of_all: Callable[[], Sequence[MixUps]]
) -> Cause | None:
    """The one that gives the marks to their last digit. `of_all` is costly, so a sample is tried first."""
    names = list(dict.fromkeys(name for _, mix_ups in sample for name, _ in mix_ups))
    misses, rest = ([pair for pair in sample if pair[0].is_off is is_off] for is_off in (True, False))

    def is_likely(name: str) -> bool:
        if not any(name in mark.fits for mark, _ in misses):
            return False
        of_misses, of_rest = (sum(_fit(*pair, name)[1] is not None for pair in part) for part in (misses, rest))
        share_of_rest = of_rest / len(rest) if rest else 0.0
        of_run = of_misses + share_of_rest * (len(checked) - len(misses))
        return 2 * of_misses >= len(misses) and 2 * of_run >= len(checked)

    likely = list(filter(is_likely, names))
    everyones = of_all() if likely else ()
    found = []
    for name in likely:
        allowances, widths = zip(*(_fit(*pair, name) for pair in zip(checked, everyones, strict=True)), strict=True)
        if _fits_most(widths) and _chance(checked, widths) * len(names) < _MOST_CHANCE:
            error = median(abs(mark.difference - allowed) for mark, allowed in zip(checked, allowances, strict=True))
            found.append((widths.count(None), error, Cause(name, list(allowances))))
    return min(found)[-1] if found else None


def _moves_with_market(checked: Checked) -> bool:
    subject = checked.mark.subject
    return isinstance(subject, Bond) or len(subject.spans) == 1


def shift(checked: Sequence[Checked]) -> Cause | None:
    """The one amount by which most marks are off. Spreads and flies have no say, since it leaves them alone."""
    voters = [mark for mark in checked if _moves_with_market(mark) and not mark.is_early]
    verdicts = [mark.verdict for mark in voters]
    misses = [mark for mark, verdict in zip(voters, verdicts, strict=True) if verdict in ("high", "low")]
    if len(misses) < 2 or 2 * len(misses) <= verdicts.count("ok"):
        return None

    def agreeing(amount: float) -> list[Checked]:
        return [mark for mark in voters if mark.verdict_after(amount) == "ok"]

    def allowing(amount: float) -> int:
        return sum(mark.verdict_after(amount) in ("ok", "unclear") for mark in voters)

    # The difference that most others lie near. Of two such, the one nearer to the middle of all.
    middle = median(mark.difference for mark in voters)
    tried = sorted((mark.difference for mark in misses), key=lambda amount: abs(amount - middle))[:12]
    near = agreeing(max(tried, key=lambda amount: (allowing(amount), len(agreeing(amount)))))
    on_pillars = [mark for mark in near if mark.doubt[1] - mark.doubt[0] < mark.tolerance / 2]
    amount = median(mark.difference for mark in (on_pillars if len(on_pillars) > 1 else near))
    near, allowed = agreeing(amount), allowing(amount)
    is_clear = len(near) >= _FEWEST_SHIFTED and sum(mark.is_off for mark in near) > 1
    if not is_clear or 2 * allowed <= len(voters) or allowed <= allowing(0.0):
        return None
    return Cause(SHIFT, [amount if _moves_with_market(mark) else 0.0 for mark in checked], amount)
