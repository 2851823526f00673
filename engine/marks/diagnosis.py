"""Looks for one cause behind a whole run: a convention, or a market that has moved since the curve."""

import math
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple

from engine.limits import SAME_RATE
from engine.markets.bonds import Bond
from engine.marks.verdict import Checked, MixUps
from engine.ties import first_least, without_noise

SHIFT = "shift"
_FEWEST_SHIFTED = 3
_MOST_SHIFTS_TRIED = 12
_SHARE_TO_FIT = 0.75
# A miss with no cause lands anywhere in a stretch of about this length.
_USUAL_MISSES = 14e-4
_MOST_CHANCE = 0.1
# Our own conversions are approximate to about this.
_FINEST = 0.01e-4
_Sample = Sequence[tuple[Checked, MixUps]]


class Cause(NamedTuple):
    """What explains most of a run's misses: a convention by its name, or `shift` with its amount."""

    name: str
    allowances: list[float]  # how much of each mark's difference it explains
    shift: float | None = None


class _Fit(NamedTuple):
    """How one mark stands under a convention."""

    allowance: float  # what the convention adds to fair value
    width: float | None  # of the target that the mark then hits, or None if it misses


def _fit(checked: Checked, mix_ups: MixUps, convention: str) -> _Fit:
    """Hold a mark against the convention's fair value, or the nearer of them if it has two."""
    rates = checked.rates
    fairs = [fair for name, fair in mix_ups if name == convention] or [checked.fair_rate]
    fair = fairs[first_least([abs(rates.mid - fair) for fair in fairs])] if len(fairs) > 1 else fairs[0]
    rounding = rates.step * (0.5 if rates.low == rates.high else 1.0) + _FINEST
    error, reach = rates.mid - fair, rounding + SAME_RATE
    below, above = checked.doubt
    width = None
    if abs(error) <= reach:
        width = 2 * rounding
    elif checked.is_early or below - reach <= error <= above + reach:
        width = 2 * rounding + above - below
    return _Fit(fair - checked.fair_rate, width)


def _chance(checked: Sequence[Checked], fits: Sequence[_Fit]) -> float:
    """Return how likely the misses are to fit by coincidence. Marks on one point count once."""
    shares = {
        mark.mark.subject: min(fit.width / _USUAL_MISSES, 1.0)
        for mark, fit in zip(checked, fits, strict=True)
        if fit.width is not None and mark.is_off
    }
    return math.prod(shares.values())


def _count_fitting(sample: _Sample, convention: str) -> int:
    return sum(_fit(mark, mix_ups, convention).width is not None for mark, mix_ups in sample)


def _likely_conventions(names: Sequence[str], sample: _Sample, run_size: int) -> list[str]:
    """Return the conventions that fit half of the misses and, judging by the sample, half of the run."""
    misses = [(mark, mix_ups) for mark, mix_ups in sample if mark.is_off]
    others = [(mark, mix_ups) for mark, mix_ups in sample if not mark.is_off]

    def is_likely(name: str) -> bool:
        if not any(name in mark.fits for mark, _ in misses):
            return False
        fitting_misses = _count_fitting(misses, name)
        fitting_others = _count_fitting(others, name) * (run_size - len(misses)) / len(others) if others else 0
        return 2 * fitting_misses >= len(misses) and 2 * (fitting_misses + fitting_others) >= run_size

    return [name for name in names if is_likely(name)]


def convention(checked: Sequence[Checked], sample: _Sample, of_all: Callable[[], Sequence[MixUps]]) -> Cause | None:
    """Return the convention that gives most marks to their last digit, if that is unlikely to be chance.

    `of_all` gives every mark's mix-ups. It is costly, so the sample, which holds all the misses, is tried first.
    """
    names = list(dict.fromkeys(name for _, mix_ups in sample for name, _ in mix_ups))
    likely = _likely_conventions(names, sample, len(checked))
    all_mix_ups = of_all() if likely else ()
    candidates = []
    for name in likely:
        fits = [_fit(mark, mix_ups, name) for mark, mix_ups in zip(checked, all_mix_ups, strict=True)]
        fitting = sum(fit.width is not None for fit in fits)
        if fitting < _SHARE_TO_FIT * len(fits) or without_noise(_chance(checked, fits) * len(names)) >= _MOST_CHANCE:
            continue
        error = median(abs(mark.difference - fit.allowance) for mark, fit in zip(checked, fits, strict=True))
        # The best fits the most marks, then is the nearest, and then is the first by name.
        candidates.append((-fitting, without_noise(error), Cause(name, [fit.allowance for fit in fits])))
    return min(candidates)[-1] if candidates else None


def _moves_with_market(checked: Checked) -> bool:
    subject = checked.mark.subject
    return isinstance(subject, Bond) or len(subject.spans) == 1


def _ok_after(marks: Sequence[Checked], amount: float) -> list[Checked]:
    return [mark for mark in marks if mark.verdict_after(amount) == "ok"]


def _count_not_off_after(marks: Sequence[Checked], amount: float) -> int:
    return sum(mark.verdict_after(amount) in ("ok", "unclear") for mark in marks)


def _likeliest_shift(outrights: Sequence[Checked], misses: Sequence[Checked]) -> float:
    """Return the middle of the largest cluster of differences.

    Of two such clusters it takes the one nearer to the middle of all, and then the one that comes first in the run.
    """
    middle = median(mark.difference for mark in outrights)
    amounts = sorted((mark.difference for mark in misses), key=lambda amount: without_noise(abs(amount - middle)))
    best = max(
        amounts[:_MOST_SHIFTS_TRIED],
        key=lambda amount: (_count_not_off_after(outrights, amount), len(_ok_after(outrights, amount))),
    )
    cluster = _ok_after(outrights, best)
    on_pillars = [mark for mark in cluster if mark.doubt[1] - mark.doubt[0] < mark.tolerance / 2]
    return median(mark.difference for mark in (on_pillars if len(on_pillars) > 1 else cluster))


def _explains_run(outrights: Sequence[Checked], amount: float) -> bool:
    """Say whether enough marks agree on a shift, and it leaves fewer of them off than no shift does."""
    agreeing = _ok_after(outrights, amount)
    if len(agreeing) < _FEWEST_SHIFTED or sum(mark.is_off for mark in agreeing) < 2:
        return False
    not_off = _count_not_off_after(outrights, amount)
    return 2 * not_off > len(outrights) and not_off > _count_not_off_after(outrights, 0.0)


def shift(checked: Sequence[Checked]) -> Cause | None:
    """Return the one amount by which most marks are off. Spreads and flies have no say, since it leaves them alone."""
    outrights = [mark for mark in checked if _moves_with_market(mark) and not mark.is_early]
    verdicts = [mark.verdict for mark in outrights]
    misses = [mark for mark, verdict in zip(outrights, verdicts, strict=True) if verdict in ("high", "low")]
    if len(misses) < 2 or 2 * len(misses) <= verdicts.count("ok"):
        return None
    amount = _likeliest_shift(outrights, misses)
    if not _explains_run(outrights, amount):
        return None
    return Cause(SHIFT, [amount if _moves_with_market(mark) else 0.0 for mark in checked], amount)
