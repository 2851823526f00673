"""The period in a question about the past: `since June`, `in 2024`, `from 2022 to 2024`, `last 6 months`."""

from collections.abc import Sequence
from datetime import date

from engine.errors import InputError
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.reading.values.references import read_day_back

_WHOLE_PERIODS = ("month", "calendar_year", "month_name")


def _day(ledger: Ledger, tokens: Sequence[Token], today: date) -> str | None:
    text = ledger.text[tokens[0].start : tokens[-1].end] if tokens else ""
    try:
        read_day_back(text, today)
    except InputError:
        return None
    return text


def _ends(ledger: Ledger, tokens: Sequence[Token], today: date) -> dict[str, str | None]:
    """Of a period that takes all the tokens. An end that is no day is None."""
    first, rest = tokens[0], tokens[1:]
    if first.has("joint:for", "joint:in", "harmless:link") and not first.has("joint:to") and rest:
        return _ends(ledger, rest, today)
    if first.has("joint:to"):
        return {"until": _day(ledger, rest, today)}
    if first.has("cue:recent") or (first.has("back") and not rest):
        return {"since": _day(ledger, rest or tokens, today)}
    is_open = first.has("joint:from", "joint:between")
    if not (is_open or first.has(*_WHOLE_PERIODS)):
        return {}
    body = rest if is_open else tokens
    cut = next((at for at, token in enumerate(body) if at and token.has("joint:to", "joint:and", "dash")), None)
    since = _day(ledger, body[:cut], today)
    if cut is None:
        return {"since": since} if is_open else {"since": since, "until": since}
    return {"since": since, "until": _day(ledger, body[cut + 1 :], today)}


def split_period(text: str, today: date) -> dict[str, str]:
    """`query`, and `since` and `until` as typed."""
    ledger = Ledger(text)
    tokens = [token for token in ledger.tokens if token.kind != "mark" or token.has("dash")]
    while tokens and tokens[-1].has("joint:on", "joint:for", "joint:of"):
        tokens.pop()
    for at in range(max(len(tokens) - 10, 1), len(tokens)):
        if (ends := _ends(ledger, tokens[at:], today)) and all(ends.values()):
            return {"query": ledger.text[: tokens[at - 1].end], **{name: str(end) for name, end in ends.items()}}
    return {"query": text}
