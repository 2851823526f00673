"""The ECB's curve of AAA euro area government bonds, which is six Svensson parameters a day."""

import math
from collections import defaultdict
from datetime import date, time

from bot.feeds.publishers.tables import as_decimal, day_of, records
from bot.feeds.source import Days, NonsenseError, Source, Timetable, by_year, once_each, percent
from engine import Compounding, Tenor
from engine.arrays import floats
from engine.curves import Svensson, SvenssonCurve
from engine.markets import TARGET
from engine.quotes import CurveSpec

HOST = "data-api.ecb.europa.eu"
NO_DATA = 404
_CHECKED_YEARS = (1, 5, 10, 30)
_PARAMETERS = ("BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2")
_TENORS = tuple(Tenor(float(months)) for months in (3, 6, 9, *range(12, 361, 12)))
_YEARS = floats([tenor.years for tenor in _TENORS])


def address(series: str, first: date, last: date) -> str:
    """Return the address of an ECB series between two dates, as CSV."""
    return f"https://{HOST}/service/data/{series}?format=csvdata&detail=dataonly&startPeriod={first}&endPeriod={last}"


def _curve(figures: list[float]) -> Svensson:
    """Return a day's parameters, with the betas turned from percent into decimals."""
    return Svensson(*map(as_decimal, figures[:4]), *figures[4:])


def _rates(figures: list[float]) -> dict[str, float]:
    """Return a few of a day's spot rates in percent, for the sanity checks."""
    spots = SvenssonCurve(_curve(figures)).spot(list(_CHECKED_YEARS), Compounding.CONTINUOUS)
    return {f"{years}Y": percent(spot * 100) for years, spot in zip(_CHECKED_YEARS, spots.tolist(), strict=True)}


def _parse(data: bytes) -> Days:
    """Return the parameters of each day that has all six."""
    rows = (row for row in records(data, "TIME_PERIOD", "DATA_TYPE_FM", "OBS_VALUE") if row["OBS_VALUE"])
    values = (((row["TIME_PERIOD"], row["DATA_TYPE_FM"]), float(row["OBS_VALUE"])) for row in rows)
    values_by_day: dict[date | None, dict[str, float]] = defaultdict(dict)
    for (period, name), value in once_each(pair for pair in values if math.isfinite(pair[1])).items():
        values_by_day[day_of(period)][name] = value
    days = {
        day: [by_name[name] for name in _PARAMETERS]
        for day, by_name in values_by_day.items()
        if day and by_name.keys() >= {*_PARAMETERS}
    }
    if any(min(figures[4:]) <= 0 for figures in days.values()):
        raise NonsenseError
    return days


def _spec(figures: list[float], _: str) -> CurveSpec:
    """Return a day's curve, with spot rates at standard tenors to show it by."""
    parameters = _curve(figures)
    spots = SvenssonCurve(parameters).spot(_YEARS, Compounding.CONTINUOUS)
    return CurveSpec(tenors=_TENORS, quotes=tuple(spots.tolist()), comp=Compounding.CONTINUOUS, svensson=parameters)


SOURCE = Source(
    "ecb",
    "the ECB",
    "Source: ECB, AAA euro area government bonds. Curvebot worked the rates out from its parameters.",
    HOST,
    date(2004, 9, 6),
    Timetable(TARGET, "Europe/Berlin", time(12), lag=1),
    by_year(lambda first, last: address(f"YC/B.U2.EUR.4F.G_N_A.SV_C_YM.{'+'.join(_PARAMETERS)}", first, last)),
    _parse,
    _spec,
    rates=_rates,
    status_of_no_data=NO_DATA,
)
