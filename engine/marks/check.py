"""Checks a whole run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.markets.bonds import Bond
from engine.marks import diagnosis
from engine.marks.check_bonds import bond_mix_ups, check_bond
from engine.marks.check_rates import check_rates, rate_mix_ups
from engine.marks.verdict import Checked, MixUps, Yardstick
from engine.questions.marks import Mark, Skipped
from engine.quotes.queries import Query
from engine.quotes.quoted import QuotedCurve

_SAMPLED = 8


@dataclass(frozen=True)
class CheckedRun:
    """One result for each entry, in order. `cause` is `shift`, a convention's name, or None. Rates are decimals."""

    results: tuple[Checked | Skipped, ...]
    cause: str | None = None
    shift: float | None = None

    @cached_property
    def labels(self) -> set[str | None]:
        return {mark.mark.label for mark in self.checked}

    @cached_property
    def checked(self) -> list[Checked]:
        return [result for result in self.results if isinstance(result, Checked)]


def _each_alone(entries: Sequence[Mark | Skipped], yardstick: Yardstick) -> list[Checked | Skipped]:
    points = [(e, e.subject) for e in entries if isinstance(e, Mark) and isinstance(e.subject, Query)]
    rates = iter(check_rates([mark for mark, _ in points], [query for _, query in points], yardstick) if points else ())

    def result(entry: Mark | Skipped) -> Checked | Skipped:
        if isinstance(entry, Skipped):
            return entry
        return check_bond(entry, entry.subject, yardstick) if isinstance(entry.subject, Bond) else next(rates)

    return list(map(result, entries))


def _mix_ups(checked: Sequence[Checked], yardstick: Yardstick) -> list[MixUps]:
    subjects = [mark.mark.subject for mark in checked]
    of_rates = iter(rate_mix_ups([subject for subject in subjects if isinstance(subject, Query)], yardstick))
    return [
        bond_mix_ups(mark, subject, yardstick) if isinstance(subject, Bond) else next(of_rates)
        for mark, subject in zip(checked, subjects, strict=True)
    ]


def judge_run(entries: Sequence[Mark | Skipped], quoted: QuotedCurve, tolerance: float) -> CheckedRun:
    yardstick = Yardstick(quoted, tolerance)
    results = _each_alone(entries, yardstick)
    judged = {at: result for at, result in enumerate(results) if isinstance(result, Checked)}
    if not (misses := {at: mark for at, mark in judged.items() if mark.is_off}):
        return CheckedRun(tuple(results))
    rest = [mark for at, mark in judged.items() if at not in misses]
    sample = rest[:: len(rest) // _SAMPLED + 1]
    mix_ups = _mix_ups([*misses.values(), *sample], yardstick)
    for (at, mark), readings in zip(misses.items(), mix_ups, strict=False):
        fits = dict.fromkeys(name for name, fair in readings if mark.rates.supports(fair, tolerance))
        misses[at] = judged[at] = results[at] = mark._replace(fits=tuple(fits))
    checked, tried = list(judged.values()), list(zip([*misses.values(), *sample], mix_ups, strict=True))
    cause = diagnosis.convention(checked, tried, lambda: _mix_ups(checked, yardstick)) or diagnosis.shift(checked)
    if not cause:
        return CheckedRun(tuple(results))
    for (at, mark), allowance in zip(judged.items(), cause.allowances, strict=True):
        results[at] = mark._replace(allowance=allowance)
    return CheckedRun(tuple(results), cause.name, cause.shift)
