"""A length of time as people quote it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Self

from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.errors import InputError, quoted

_PLAIN = re.compile("".join(rf"(?:([0-9]{{1,5}}(?:\.[0-9]+)?){unit})?" for unit in "ymwd"), re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Tenor:
    """A length of time. Months and days are kept apart because a calendar treats them differently."""

    months: float = 0.0
    days: float = 0.0

    @classmethod
    def from_years(cls, years: float) -> Self:
        """Return the tenor of so many years, held as months at twelve to the year."""
        months = years * 12.0
        return cls(float(round(months)) if abs(months - round(months)) < 1e-10 else months)

    @classmethod
    def of(cls, tenor: "Tenor | str") -> "Tenor":
        """Read a plain spelling such as `5Y`, `18m`, `2W` or `1y6m`. `read_tenor` takes what people type."""
        if isinstance(tenor, Tenor):
            return tenor
        return _plain_tenor(tenor)

    @property
    def years(self) -> float:
        """Return its length without dates, where a month is 1/12 of a year and a day 1/365."""
        return self.months / 12 + self.days / 365

    def spell(self, digits: int = 15) -> str:
        """Write it as `18M`, `2.5Y` or `2W`. At the default precision the text reads back as the same tenor."""
        is_in_weeks = self.days % 7 == 0 and self.days <= 364
        days = f"{self.days / 7:g}W" if is_in_weeks else f"{self.days:.{max(digits, 5)}g}D"
        if self.days and not self.months:
            return days
        in_years, in_months = f"{self.months / 12:.{digits}g}Y", f"{self.months:.{digits}g}M"
        if self.months % 1 == 0:
            use_years = self.months % 12 == 0 or (self.months > 24 and self.months % 3 == 0)
        else:
            use_years = len(in_years) <= len(in_months) or (self.months > 24 and digits < 15)
        return (in_years if use_years else in_months) + (days if self.days else "")

    def __str__(self) -> str:
        """Write it for display, where 1827 days is easier read as 5.005Y."""
        return f"{self.years:.4g}Y" if self.days >= 365 and not self.months else self.spell(5)


@lru_cache(maxsize=256)
def _plain_tenor(text: str) -> Tenor:
    if not (match := _PLAIN.fullmatch(text.strip())) or not text.strip():
        raise InputError(f"{quoted(text)} is not a tenor such as 5Y, 18M, 2W or 90D.")
    years, months, weeks, days = (float(count or 0) for count in match.groups())
    return Tenor(Tenor.from_years(years).months + months, 7 * weeks + days)


Times = ArrayLike | Tenor | date | Sequence[Tenor | str | float | date]


def years_of(times: Times) -> Floats:
    """Return times as years. Numbers stay as they are, and tenors such as `18M` become year fractions."""
    try:
        return floats(times)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        if isinstance(times, Tenor | str):
            return floats(Tenor.of(times).years)
        if not isinstance(times, Iterable):
            raise InputError(f"{quoted(str(times))} is not a time. Only a market's curve answers by date.") from None
        return floats([years_of(time) for time in times])
