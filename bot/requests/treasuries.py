"""Finds a US Treasury in the kept list of auctions, which is fetched when it may be behind."""

from datetime import date, timedelta

from bot.feeds.publishers import AUCTIONS
from bot.feeds.publishers.auctions import NOTES, auctions_in
from bot.feeds.source import Source
from bot.requests.request import Request
from engine.errors import InputError, quoted
from engine.markets import Auction, find_auction
from engine.notes import warning

# No benchmark has been left this long without an auction.
_OLDEST_BENCHMARK = timedelta(100)
_EXAMPLE = "/bond T 4 1/4 11/15/34 99-16+"


class Treasuries:
    """The finder of Treasuries for one request. `sources` are searched in order, and `notes` has what to tell."""

    def __init__(self, request: Request, sources: tuple[Source, ...] | None = None) -> None:
        self._request, self._sources = request, sources or AUCTIONS
        self._lists: dict[str, list[Auction]] = {}
        self.notes: list[str] = []

    def _kept(self, source: Source) -> list[Auction]:
        if source.name not in self._lists:
            self._lists[source.name] = auctions_in(self._request.kept.stored(source))
        return self._lists[source.name]

    def _look_up(self, name: str | int, settle: date) -> Auction:
        is_benchmark, kept = isinstance(name, int), self._request.kept
        sources = (NOTES,) if is_benchmark else self._sources
        for source in () if is_benchmark else sources:  # a CUSIP's terms never change, so no fetch is needed
            if auction := find_auction(self._kept(source), name, settle):
                return auction
        for source in sources:
            kept.refresh(source, settle if is_benchmark else date.max)
            auction = find_auction(self._kept(source), name, settle)
            if auction and not (is_benchmark and settle - auction.day >= _OLDEST_BENCHMARK):
                if kept.faults:
                    self.notes.append(warning(f"a newer one may have been auctioned, since {kept.faults[0]}."))
                return auction
        what = f"The {name}-year benchmark of {settle}" if is_benchmark else quoted(str(name))
        why = (
            f"cannot be looked up, since {kept.faults[0]}"
            if kept.faults
            else "is not in the Treasury's list of auctions"
        )
        raise InputError(f"{what} {why}. Give its coupon and maturity instead.", _EXAMPLE)

    def __call__(self, name: str | int, settle: date) -> Auction:
        """Return the security with a CUSIP, or the benchmark of so many years on the settlement date."""
        auction = self._request.once(f"treasury {name} {settle}", Auction, lambda: self._look_up(name, settle))
        if NOTES.credit not in self.notes:
            self.notes.append(NOTES.credit)
        return auction
