"""Overnight fixings, in percent, each dated by the night on which it starts."""

import json
from collections.abc import Callable
from datetime import date, time

from bot.feeds.publishers import ecb
from bot.feeds.publishers.tables import day_of, records
from bot.feeds.source import Days, Source, Timetable, by_year, once_each, percent
from engine.markets import LONDON, TARGET
from engine.markets import SOFR as SOFR_DAYS
from engine.reading.values import is_missing

_NEW_YORK = "markets.newyorkfed.org"
_LONDON = "www.bankofengland.co.uk"
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_FIRST_SONIA = date(1997, 1, 2)


def _csv_parser(day_column: str, rate_column: str) -> Callable[[bytes], Days]:
    """Return a parser for a CSV file with a column of days and a column of rates."""

    def parse(data: bytes) -> Days:
        rows = (row for row in records(data, day_column, rate_column) if not is_missing(row[rate_column]))
        return once_each((day, percent(row[rate_column])) for row in rows if (day := day_of(row[day_column])))

    return parse


def _parse_sofr(data: bytes) -> Days:
    """Return the fixings in the New York Fed's JSON."""
    rows = (row for row in json.loads(data)["refRates"] if row.get("percentRate", "NA") != "NA")
    return once_each((date.fromisoformat(row["effectiveDate"]), percent(row["percentRate"])) for row in rows)


def _overnight(rate: float) -> dict[str, float]:
    """Return a fixing as a day's only rate, for the sanity checks."""
    return {"ON": rate}


def _sonia_url(first: date, last: date) -> str:
    """Return the address of the Bank of England's fixings between two dates."""
    start, end = (f"{day.day:02}/{_MONTHS[day.month - 1]}/{day.year}" for day in (max(first, _FIRST_SONIA), last))
    return (
        f"https://{_LONDON}/boeapps/database/_iadb-fromshowcolumns.asp?csv.x=yes&Datefrom={start}&Dateto={end}"
        "&SeriesCodes=IUDSOIA&CSVF=TN&UsingCodes=Y&VPD=Y&VFD=N"
    )


SOFR = Source(
    "sofr",
    "the New York Fed",
    "The SOFR is subject to the Terms of Use posted at newyorkfed.org. The New York Fed is not responsible for "
    "publication of the SOFR by Curvebot, does not sanction or endorse any particular republication, and has no "
    "liability for your use.",
    _NEW_YORK,
    date(2018, 4, 2),
    Timetable(SOFR_DAYS, "America/New_York", time(8), lag=1),
    by_year(
        lambda first, last: f"https://{_NEW_YORK}/api/rates/secured/sofr/search.json?startDate={first}&endDate={last}"
    ),
    _parse_sofr,
    rates=_overnight,
)
ESTR = Source(
    "estr",
    "the ECB",
    "Source of €STR: ECB.",
    ecb.HOST,
    date(2019, 10, 1),
    Timetable(TARGET, "Europe/Berlin", time(8), lag=1),
    by_year(lambda first, last: ecb.address("EST/B.EU000A2X2A25.WT", first, last)),
    _csv_parser("TIME_PERIOD", "OBS_VALUE"),
    rates=_overnight,
    status_of_no_data=ecb.NO_DATA,
)
SONIA = Source(
    "sonia",
    "the Bank of England",
    "SONIA and/or SONIA Compounded Index data licensed under the Open Government Licence v3.0 and copyright the "
    'Governor and Company of the Bank of England. The trade marks "Bank of England" and "SONIA" are registered trade '
    "marks of the Bank of England.",
    _LONDON,
    _FIRST_SONIA,
    Timetable(LONDON, "Europe/London", time(10), lag=2),
    by_year(_sonia_url),
    _csv_parser("DATE", "IUDSOIA"),
    rates=_overnight,
)
