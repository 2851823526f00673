"""Business-day calendars, from the `holidays` package."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, cast

import holidays
import numpy as np
from dateutil.easter import easter

from engine.arrays import Days
from engine.errors import InputError

# `holidays` silently returns nothing after this year.
LAST_YEAR = 2100


def _us_government_securities(years: range) -> Iterable[date]:
    return holidays.financial_holidays("USGS", years=years)


def _sofr(years: range) -> Iterable[date]:
    """SOFR is not published on any Good Friday, even one on which the bond market opens."""
    return [*_us_government_securities(years), *(easter(year) - timedelta(2) for year in years)]


def _target(years: range) -> Iterable[date]:
    return holidays.financial_holidays("XECB", years=years)


def _london(years: range) -> Iterable[date]:
    """The exchange's calendar starts in 2000; England's bank holidays serve before that."""
    early = holidays.country_holidays("GB", subdiv="ENG", years=range(years.start, 2000))
    return [*early, *holidays.financial_holidays("XLON", years=years)]


@dataclass(frozen=True)
class Calendar:
    name: str
    first_year: int
    closed_days: Callable[[range], Iterable[date]]

    @cached_property
    def _numpy(self) -> np.busdaycalendar:
        return np.busdaycalendar(holidays=sorted(self.closed_days(range(self.first_year, LAST_YEAR + 1))))

    def require(self, day: date) -> None:
        if not self.first_year <= day.year <= LAST_YEAR:
            raise InputError(
                f"The date `{day}` is outside the {self.name} calendar, which covers {self.first_year} to {LAST_YEAR}."
            )

    def roll(
        self, days: Days, rule: Literal["following", "preceding", "modifiedfollowing"], business_days: int = 0
    ) -> Days:
        """Each day moved to a business day by `rule`, then on by `business_days`."""
        return np.busday_offset(days, business_days, roll=rule, busdaycal=self._numpy)

    def advance(self, day: date, business_days: int) -> date:
        """The nth business day after `day`, or before it; for zero, the first one on or after it."""
        self.require(day)
        start = np.array(day, "datetime64[D]")
        return cast(date, self.roll(start, "preceding" if business_days > 0 else "following", business_days).item())


US_BONDS = Calendar("US government securities", 1996, _us_government_securities)
SOFR = Calendar("SOFR", 1996, _sofr)
TARGET = Calendar("TARGET", 1999, _target)
LONDON = Calendar("London", 1980, _london)
