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
    """For one request. `sources` are in the order in which they are searched."""

    def __init__(self, request: Request, sources: tuple[Source, ...] = AUCTIONS) -> None:
        self._request, self._sources = request, sources
        self._lists: dict[str, list[Auction]] = {}
        self.notes: list[str] = []

    def _kept(self, source: Source) -> list[Auction]:
        if source.name not in self._lists:
            self._lists[source.name] = auctions_in(self._request.kept.stored(source))
        return self._lists[source.name]

    def _look_up(self, name: str | int, settle: date) -> Auction:
        kept, sources = self._request.kept, self._sources if isinstance(name, str) else (NOTES,)
        known = (find_auction(self._kept(source), name, settle) for source in sources if isinstance(name, str))
        if found := next(filter(None, known), None):
            return found
        for source in sources:
            kept.refresh(source, settle if isinstance(name, int) else date.max)
            found = find_auction(self._kept(source), name, settle)
            if found and (isinstance(name, str) or settle - found.day < _OLDEST_BENCHMARK):
                self.notes += [
                    warning(f"a newer one may have been auctioned, since {fault}.") for fault in kept.faults[:1]
                ]
                return found
        what = quoted(name) if isinstance(name, str) else f"The {name}-year benchmark of {settle}"
        why = (
            f"cannot be looked up, since {kept.faults[0]}"
            if kept.faults
            else "is not in the Treasury's list of auctions"
        )
        raise InputError(f"{what} {why}. Give its coupon and maturity instead.", _EXAMPLE)

    def __call__(self, name: str | int, settle: date) -> Auction:
        found = self._request.once(f"treasury {name} {settle}", Auction, lambda: self._look_up(name, settle))
        self.notes += [NOTES.credit] * (NOTES.credit not in self.notes)
        return found
