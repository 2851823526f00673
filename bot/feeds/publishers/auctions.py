"""The US Treasury's auctions. The whole list is kept, so that no request tells it which bond was asked about."""

import json
from collections import defaultdict
from datetime import date, time, timedelta
from typing import Any

from bot.feeds.publishers.tables import as_decimal
from bot.feeds.source import Batch, Days, NonsenseError, Source, Timetable, once_each
from engine.markets import US_BONDS, Auction, cusip_check_digit

_HOST = "api.fiscaldata.treasury.gov"
_DATES = ("issue_date", "maturity_date", "dated_date", "first_int_payment_date")
_FIELDS = ("cusip", "security_type", "auction_date", "int_rate", "inflation_index_security", "floating_rate", *_DATES)
_HIGHEST_COUPON = 20


def _kind(row: dict[str, str]) -> str:
    flagged = {"linked": row["inflation_index_security"], "floating": row["floating_rate"]}
    return next(
        (kind for kind, flag in flagged.items() if flag == "Yes"), "bill" if row["security_type"] == "Bill" else "note"
    )


def _record(row: dict[str, str]) -> list[Any]:
    coupon = None if row["int_rate"] == "null" else float(row["int_rate"])
    days = [None if row[name] == "null" else str(date.fromisoformat(row[name])) for name in _DATES]
    is_sound = (
        row["cusip"][8:] == str(cusip_check_digit(row["cusip"][:8])) and row["issue_date"] < row["maturity_date"] < "3"
    )
    if not is_sound or (_kind(row) == "note" and not 0 < (coupon or 0) < _HIGHEST_COUPON):
        raise NonsenseError("sent an auction that cannot be right")
    return [row["cusip"], _kind(row), coupon, *days]


def _parse(data: bytes) -> Days:
    """A note that is only announced has no coupon yet."""
    rows = (row for row in json.loads(data)["data"] if _kind(row) != "note" or row["int_rate"] != "null")
    days = defaultdict(list)
    for (day, _), record in once_each(((row["auction_date"], row["cusip"]), _record(row)) for row in rows).items():
        days[date.fromisoformat(day)].append(record)
    return dict(days)


def auctions_in(days: Days) -> list[Auction]:
    found = []
    for day, records in days.items():
        for cusip, kind, coupon, issued, maturity, *others in records:
            dated, first_coupon = (text and date.fromisoformat(text) for text in others)
            life = date.fromisoformat(issued), date.fromisoformat(maturity)
            found.append(Auction(cusip, kind, day, *life, coupon and as_decimal(coupon), dated, first_coupon))
    return found


def _source(name: str, wanted: str, first_day: date) -> Source:
    query = f"fields={','.join(_FIELDS)}&filter={wanted},auction_date:gte:{first_day}"
    query += "&sort=-auction_date&page%5Bsize%5D=10000"
    batches = [
        Batch("list", f"https://{_HOST}/services/api/fiscal_service/v1/accounting/od/auctions_query?{query}", None)
    ]
    timetable = Timetable(US_BONDS, "America/New_York", time(14))
    credit = "Source of the terms: US Treasury, Fiscal Data."
    return Source(
        name,
        "the US Treasury's auction list",
        credit,
        _HOST,
        first_day,
        timetable,
        lambda *_: batches,
        _parse,
        recheck=timedelta(hours=3),
    )


NOTES = _source("auctions", "security_type:in:(Note,Bond)", date(1990, 1, 1))
BILLS = _source("auctions of bills", "security_type:eq:Bill", date(2008, 1, 1))
