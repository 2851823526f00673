"""Business-day calendars, from the `holidays` package."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Literal, cast

import holidays
import numpy as np
from dateutil.easter import easter
from numpy.typing import NDArray

from engine.arrays import Days, greatest
from engine.errors import InputError

# `holidays` silently returns nothing after this year.
LAST_YEAR = 2100
Rule = Literal["following", "preceding", "modifiedfollowing"]
_USUAL_DAYS = np.arange("1995", f"{LAST_YEAR + 1}", dtype="datetime64[D]")
_FIRST_USUAL_DAY = int(_USUAL_DAYS[0].astype(np.int64))
_FIRST_USUAL_ORDINAL = date(1995, 1, 1).toordinal()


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


def _tokyo(years: range) -> Iterable[date]:
    return holidays.financial_holidays("XJPX", years=years)


def _zurich(years: range) -> Iterable[date]:
    """The canton's holidays, and 2 January, on which its banks close too."""
    return [*holidays.country_holidays("CH", subdiv="ZH", years=years), *(date(year, 1, 2) for year in years)]


def _toronto(years: range) -> Iterable[date]:
    """The banks' holidays: the exchange's, with the two federal ones on which it opens."""
    federal = holidays.country_holidays("CA", years=years, categories=("government",))
    return [*holidays.financial_holidays("XTSE", years=years), *federal]


def _sydney(years: range) -> Iterable[date]:
    return holidays.country_holidays("AU", subdiv="NSW", years=years, categories=("public", "bank"))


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

    @cached_property
    def _moves(self) -> dict[tuple[Rule, int], NDArray[np.int16]]:
        """How far each rule moves each usual day, worked out on first use."""
        return {}

    def _table(self, rule: Rule, business_days: int) -> NDArray[np.int16]:
        if (rule, business_days) not in self._moves:
            moved = np.busday_offset(_USUAL_DAYS, business_days, roll=rule, busdaycal=self._numpy)
            self._moves[rule, business_days] = (moved - _USUAL_DAYS).astype(np.int16)
        return self._moves[rule, business_days]

    def roll(self, days: Days, rule: Rule, business_days: int = 0) -> Days:
        """Each day moved to a business day by `rule`, then on by `business_days`."""
        places = days.view(np.int64) - _FIRST_USUAL_DAY
        if days.size < 2 or greatest(places.view(np.uint64)) >= len(
            _USUAL_DAYS
        ):  # unsigned, a day before them is far after
            return np.busday_offset(days, business_days, roll=rule, busdaycal=self._numpy)
        rolled: Days = (days.view(np.int64) + self._table(rule, business_days)[places]).view("datetime64[D]")
        return rolled

    def roll_one(self, day: int, rule: Rule) -> int:
        """A day as its number from 1 January 1970."""
        if 0 <= day - _FIRST_USUAL_DAY < len(_USUAL_DAYS):
            return day + self._table(rule, 0).item(day - _FIRST_USUAL_DAY)
        return int(self.roll(np.array(day, "datetime64[D]"), rule).astype(np.int64))

    def advance(self, day: date, business_days: int) -> date:
        """The nth business day after `day`, or before it; for zero, the first one on or after it."""
        self.require(day)
        if 0 <= (place := day.toordinal() - _FIRST_USUAL_ORDINAL) < len(_USUAL_DAYS) and 0 <= business_days <= 2:
            return day + timedelta(
                self._table("preceding" if business_days else "following", business_days).item(place)
            )
        start = np.array(day, "datetime64[D]")
        return cast(date, self.roll(start, "preceding" if business_days > 0 else "following", business_days).item())


US_BONDS = Calendar("US government securities", 1996, _us_government_securities)
SOFR = Calendar("SOFR", 1996, _sofr)
TARGET = Calendar("TARGET", 1999, _target)
LONDON = Calendar("London", 1980, _london)
TOKYO = Calendar("Tokyo", 1996, _tokyo)
ZURICH = Calendar("Zurich", 1996, _zurich)
TORONTO = Calendar("Toronto", 1996, _toronto)
SYDNEY = Calendar("Sydney", 1996, _sydney)
