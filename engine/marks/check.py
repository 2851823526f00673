"""Checks a whole run."""

from engine.markets.bonds import Bond
from engine.marks.check_bonds import check_bond
from engine.marks.check_rates import check_rates
from engine.marks.verdict import Checked, Yardstick
from engine.quotes.queries import Query
from engine.quotes.quoted import QuotedCurve
from engine.reading.runs.run import Mark, Run, Skipped


def check_run(run: Run, quoted: QuotedCurve, tolerance: float) -> list[Checked | Skipped]:
    """One result for each entry, in order."""
    yardstick = Yardstick(quoted, tolerance)
    points = [(e, e.subject) for e in run.entries if isinstance(e, Mark) and isinstance(e.subject, Query)]
    rates = iter(check_rates([mark for mark, _ in points], [query for _, query in points], yardstick) if points else ())

    def result(entry: Mark | Skipped) -> Checked | Skipped:
        if isinstance(entry, Skipped):
            return entry
        return check_bond(entry, entry.subject, yardstick) if isinstance(entry.subject, Bond) else next(rates)

    return list(map(result, run.entries))
