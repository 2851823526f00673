"""The US Treasury's daily par yields."""

from datetime import date, time

from bot.feeds.publishers.tables import par_yields, yields_by_day
from bot.feeds.source import Source, Timetable, by_year
from engine.markets import US_BONDS

_HOST = "home.treasury.gov"


def _url(first: date, _: date) -> str:
    """Return the address of the yields of the year in which `first` falls."""
    return (
        f"https://{_HOST}/resource-center/data-chart-center/interest-rates/daily-treasury-rates.csv/{first.year}/all"
        f"?type=daily_treasury_yield_curve&field_tdr_date_value={first.year}&page&_format=csv"
    )


SOURCE = Source(
    "ust",
    "the US Treasury",
    "Source: US Department of the Treasury.",
    _HOST,
    date(1990, 1, 2),
    Timetable(US_BONDS, "America/New_York", time(18)),
    by_year(_url),
    yields_by_day,
    lambda quotes, _: par_yields(quotes, "ust"),
    rates=dict,
    longest_within=(0.7, 15),
)
