"""The rate that a swap's floating leg pays."""

from dataclasses import dataclass
from datetime import date

from engine.curves.daycount import DayCount
from engine.markets.calendars import Calendar


@dataclass(frozen=True)
class Index:
    """An overnight rate such as SOFR, or one tenor of a term rate such as Euribor."""

    name: str  # as it is shown, such as "6M Euribor"
    family: str  # what all its tenors share, in lower case, such as "euribor"
    currency: str
    months: int | None  # its tenor, or None for an overnight index
    daycount: DayCount
    fixing_lag: int  # business days from a fixing to the start of the period that it is for
    calendar: Calendar
    feed: str | None = None  # the name of the feed that publishes its fixings, if there is one

    @property
    def is_overnight(self) -> bool:
        return self.months is None

    def value_date(self, fixing_date: date) -> date:
        """Return the start of the period whose rate is fixed on that day."""
        return self.calendar.advance(fixing_date, self.fixing_lag)

    def fixing_date(self, start: date) -> date:
        """Return the day on which the rate is fixed for a period with that start."""
        return self.calendar.advance(start, -self.fixing_lag)
