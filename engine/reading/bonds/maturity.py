"""Which day a bond's slashed or partial date means."""

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from engine.curves.months import is_month_end
from engine.markets.bond_markets import MONTH_END, BondMarket
from engine.markets.conventions import DateOrder
from engine.reading.notation.dates import MATURITY_REACH, date_readings, read_date
from engine.reading.notation.text import plain

_ORDERS: tuple[DateOrder, DateOrder] = ("day-first", "month-first")


class Maturity(NamedTuple):
    day: date
    other: date | None = None  # the reading that was not taken, where it may be the right one


def _readings(text: str, today: date) -> dict[DateOrder, date]:
    found = date_readings(" ".join(plain(text).split()), today.year + MATURITY_REACH)
    return {order: day for order, day in zip(_ORDERS, found, strict=True) if day}


def is_usual_day(day: date, market: BondMarket) -> bool:
    return day.day in market.maturity_days or (MONTH_END in market.maturity_days and is_month_end(day))


def usual_days(year: int, month: int, market: BondMarket) -> list[date]:
    last = monthrange(year, month)[1]
    return sorted({date(year, month, min(day, last)) for day in market.maturity_days or market.offered_days})


def order_shown(text: str, today: date, market: BondMarket | None = None) -> DateOrder | None:
    """The only order in which the text is a date, or else one on which the market's bonds mature."""
    readings = _readings(text, today)
    if len(readings) > 1 and market:
        readings = {order: day for order, day in readings.items() if is_usual_day(day, market)}
    return next(iter(readings)) if len(readings) == 1 else None


def common_order(orders: Iterable[DateOrder | None]) -> DateOrder | None:
    shown = {order for order in orders if order}
    return shown.pop() if len(shown) == 1 else None


def read_maturity(text: str, today: date, market: BondMarket, order: DateOrder | None) -> Maturity:
    """`order` is what the dates around it show."""
    own = order_shown(text, today, market)
    day = read_date(text, today, own or order or market.date_order, MATURITY_REACH)
    others = [other for other in _readings(text, today).values() if other != day]
    if own or not others:
        return Maturity(day)
    # Screens write every market month first, so a day-first habit alone leaves a doubt.
    is_sure = market.date_order in (None, order) if order else market.date_order == "month-first"
    return Maturity(day, None if is_sure else others[0])


def read_other_date(text: str, today: date, market: BondMarket, order: DateOrder | None, reach: int) -> date:
    """A settlement, coupon or call date. Where the line's order is not the market's own, a doubt is asked about."""
    if lag := re.fullmatch(r"t ?\+ ?([0-9])", text.strip(), re.IGNORECASE):
        return market.calendar.advance(today, int(lag[1]))
    settled = common_order((order, market.date_order))
    return read_date(text, today, order_shown(text, today) or settled, reach)
