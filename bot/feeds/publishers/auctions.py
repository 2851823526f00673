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
    """Return the kind of security in an auction: `linked`, `floating`, `bill`, or `note` for a note or a bond."""
    is_linked = row["inflation_index_security"] == "Yes"
    is_floating = row["floating_rate"] == "Yes"
    if is_linked:
        return "linked"
    if is_floating:
        return "floating"
    return "bill" if row["security_type"] == "Bill" else "note"


def _record(row: dict[str, str]) -> list[Any]:
    """Return an auction as it is kept: its CUSIP, kind, coupon and dates."""
    coupon = None if row["int_rate"] == "null" else float(row["int_rate"])
    days = [None if row[name] == "null" else str(date.fromisoformat(row[name])) for name in _DATES]
    has_sound_cusip = row["cusip"][8:] == str(cusip_check_digit(row["cusip"][:8]))
    has_sound_dates = row["issue_date"] < row["maturity_date"] < "3000"  # ISO dates sort as text
    has_sound_coupon = _kind(row) != "note" or 0 < (coupon or 0) < _HIGHEST_COUPON
    if not (has_sound_cusip and has_sound_dates and has_sound_coupon):
        raise NonsenseError("sent an auction that cannot be right")
    return [row["cusip"], _kind(row), coupon, *days]


def _parse(data: bytes) -> Days:
    """Return the auctions by day. A note that is only announced has no coupon yet, and is left out."""
    rows = (row for row in json.loads(data)["data"] if _kind(row) != "note" or row["int_rate"] != "null")
    days = defaultdict(list)
    for (day, _), record in once_each(((row["auction_date"], row["cusip"]), _record(row)) for row in rows).items():
        days[date.fromisoformat(day)].append(record)
    return dict(days)


def auctions_in(days: Days) -> list[Auction]:
    """Return the auctions in the kept days."""
    auctions = []
    for day, records in days.items():
        for cusip, kind, coupon, issued, maturity, *others in records:
            dated, first_coupon = (text and date.fromisoformat(text) for text in others)
            life = date.fromisoformat(issued), date.fromisoformat(maturity)
            auctions.append(Auction(cusip, kind, day, *life, coupon and as_decimal(coupon), dated, first_coupon))
    return auctions


def _source(name: str, security_filter: str, first_day: date) -> Source:
    """Return the source for the auctions that pass a filter of the Treasury's API."""
    query = f"fields={','.join(_FIELDS)}&filter={security_filter},auction_date:gte:{first_day}"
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
