"""The period in a question about the past: `since June`, `in 2024`, `from 2022 to 2024`, `last 6 months`."""

from collections.abc import Sequence
from datetime import date

from engine.errors import InputError
from engine.reading.phrases.clauses import Clause, fills
from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import Token, joined
from engine.reading.values.references import read_day_back

_WHOLE_PERIODS = ("month", "calendar_year", "month_name")
_LONGEST_PERIOD = 10  # in tokens


def _day_text(words: ScannedText, tokens: Sequence[Token], today: date) -> str | None:
    """Return the tokens' text if it names a day."""
    text = words.folded[tokens[0].start : tokens[-1].end] if tokens else ""
    try:
        read_day_back(text, today)
    except InputError:
        return None
    return text


def _ends_of(words: ScannedText, tokens: Sequence[Token], today: date) -> dict[str, str | None]:
    """Return the `since` and the `until` of a period that takes all the tokens. An end that is no day is None."""
    first, rest = tokens[0], tokens[1:]
    if first.has("joint:for", "joint:in", "harmless:link") and not first.has("joint:to") and rest:
        return _ends_of(words, rest, today)
    if first.has("joint:to"):
        return {"until": _day_text(words, rest, today)}
    if first.has("cue:recent") or (first.has("back") and not rest):
        return {"since": _day_text(words, rest or tokens, today)}
    is_open = first.has("joint:from", "joint:between")
    if not (is_open or first.has(*_WHOLE_PERIODS)):
        return {}
    body = rest if is_open else tokens
    cut = next(
        (place for place, token in enumerate(body) if place and token.has("joint:to", "joint:and", "dash")), None
    )
    since = _day_text(words, body[:cut], today)
    if cut is None:
        return {"since": since} if is_open else {"since": since, "until": since}
    return {"since": since, "until": _day_text(words, body[cut + 1 :], today)}


def period_clauses(words: ScannedText, today: date) -> list[Clause]:
    """Return the `since` and the `until` of the period that the text ends with."""
    tokens = [token for token in words.tokens if token.kind != "mark" or token.has("dash")]
    while tokens and tokens[-1].has("joint:on", "joint:for", "joint:of"):
        tokens.pop()
    for start in range(max(len(tokens) - _LONGEST_PERIOD, 1), len(tokens)):
        ends = _ends_of(words, tokens[start:], today)
        if ends and all(ends.values()):
            period = joined(words.folded, [tokens[start], words.tokens[-1]], fills("period", ""))
            return [Clause(field, str(day), [period]) for field, day in ends.items()]
    return []
