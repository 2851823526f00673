"""The words that describe a swap and set none of its fields. Each is taken only if it agrees with what was read."""

from collections.abc import Sequence

from engine.markets.conventions import CURVE_MARKETS
from engine.reading.phrases.agreeing import Pairing, take_paired
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

_RATE = "decimal rate_unit whole over_mid"
_TIME = "tenor point date day start"
_INDEX = "market index floating floating_leg"
_PAIRINGS = (
    Pairing("label:notional", beside="size whole label:notional"),
    Pairing("label:rate", beside=f"{_RATE} side label:rate floating frequency daycount"),
    Pairing("role:rate role:mid level_unit:price scale:percent", beside=f"{_RATE} label:rate"),
    Pairing("role:rate", before="type:swap"),
    Pairing("label:spread", beside="margin"),
    Pairing("label:fixing", beside=f"{_INDEX} side"),
    Pairing("floating", beside=f"{_INDEX} side margin label:rate joint:vs frequency daycount"),
    Pairing("period:d timing:end cue:flat index_word", beside=f"{_INDEX} index_word period:d"),
    Pairing("label:start label:maturity label:settle role:tenor", before=f"{_TIME} measure:spot"),
    Pairing("heads:tenor", beside=_TIME),
    Pairing("heads:frequency", beside="frequency comp"),
    Pairing("heads:daycount", beside="daycount"),
    Pairing("heads:market", beside=f"{_INDEX} currency type:swap"),
    Pairing("label:side", beside="side"),
    Pairing("label:heading role:label", before=f"word figure {_TIME}"),
    Pairing("label:other", before="label:other side aside"),
    Pairing("role:current", before="label repeats:par repeats:mid"),
    Pairing("joint:vs", before=f"{_INDEX} currency period:d frequency daycount label:rate decimal rate_unit"),
    Pairing("joint:times", before="size tenor point"),
)
_MARK_PAIRINGS = (
    Pairing("label:mark", beside="size whole decimal label:mark favour party"),
    Pairing("party name:company role:mid role:current", beside="label:mark cue:viewpoint"),
)
# Words that are common on a statement. One that describes nothing is listed as not used, and is not asked about.
_ON_STATEMENTS = ("label", "party", "role:past", "role:change", "period:d", "timing:end", "scale:percent", "back:0d")


def _confirm_start(ledger: Ledger, words: Sequence[Token]) -> None:
    """Take `forward` of a swap that has a start, and `spot` of one that has none."""
    if "start" in ledger.fields:
        ledger.confirm("type:forward")
    else:
        ledger.take(*(word for word in words if word.has("type:spot") and word.has("measure")))


def _has_overnight_index(market: str | None) -> bool:
    return market not in CURVE_MARKETS or not CURVE_MARKETS[market].index_per_year


def take_describing_words(ledger: Ledger, tokens: Sequence[Token], market: str | None) -> None:
    """Take the words that agree with the fields or with a neighbour, and mark the usual others to be shown."""
    words = [token for token in ledger.free(tokens) if token.kind == "word"]
    if not words:
        return
    ledger.confirm("repeats:fixed", "repeats:value")
    _confirm_start(ledger, words)
    if "fixed_rate" not in ledger.fields:
        ledger.confirm("measure:par", "repeats:mid", "repeats:par")
    if _has_overnight_index(market):
        ledger.confirm("repeats:overnight")
    take_paired(ledger, tokens, (*_PAIRINGS, *_MARK_PAIRINGS) if "mark" in ledger.fields else _PAIRINGS)
    if not _has_overnight_index(market):
        # A term index is fixed in advance, whatever it stands beside.
        ledger.show(*(word for word in words if word.has("repeats:overnight", "period:d")))
    # With no fixed rate, `pay 25mm 5y floating` may mean the other side, so it is asked about.
    shown = (*_ON_STATEMENTS, "floating") if "fixed_rate" in ledger.fields else _ON_STATEMENTS
    ledger.show(*(word for word in ledger.free() if word.has(*shown)))
