"""One small module a publisher."""

from bot.feeds.publishers import auctions, ecb, eiopa, fixings, japan, treasury

CURVES = {source.name: source for source in (treasury.SOURCE, ecb.SOURCE, japan.SOURCE, eiopa.SOURCE)}
FIXINGS = {source.name: source for source in (fixings.SOFR, fixings.ESTR, fixings.SONIA)}
AUCTIONS = (auctions.NOTES, auctions.BILLS)
SOURCES = CURVES | FIXINGS | {source.name: source for source in (*eiopa.LISTS, *AUCTIONS)}
