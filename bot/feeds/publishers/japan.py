"""JGB yields from Japan's Ministry of Finance: one file for this month, and one for all before it."""

from collections.abc import Iterator
from datetime import date, time

from bot.feeds.publishers.tables import par_yields, yields_by_day
from bot.feeds.source import Batch, FeedCache, Source, Timetable
from engine.markets import TOKYO

_HOST = "www.mof.go.jp"
_BASE = f"https://{_HOST}/english/policy/jgbs/reference/interest_rate/"


def _batches(_: date, last: date, cache: FeedCache) -> Iterator[Batch]:
    """Yield this month's file, unless the history reaches `last`, and then the history."""
    if (cache.kept_until("history") or date.min) < last:
        yield Batch("month", f"{_BASE}jgbcme.csv", None)
    yield Batch("history", f"{_BASE}historical/jgbcme_all.csv", None, defers=True)


SOURCE = Source(
    "jgb",
    "Japan's Ministry of Finance",
    "Source: Ministry of Finance, Japan. Curvebot read its yields as par rates, and derived the rest.",
    _HOST,
    date(1974, 9, 24),
    Timetable(TOKYO, "Asia/Tokyo", time(9, 30), lag=1),
    _batches,
    yields_by_day,
    lambda quotes, _: par_yields(quotes),
    rates=dict,
)
