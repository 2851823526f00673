"""A swap's less usual terms, in words: `IMM rolls`, `short last stub`, `2 day lookback`, `amortising 4mm a year`."""

from collections.abc import Sequence
from typing import Any

from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.reading.lexicon.index import Meanings
from engine.reading.lexicon.terms import PERIOD_OF
from engine.reading.phrases.points import years_of
from engine.reading.phrases.sizes import size_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import spell_number
from engine.swaps.swap import Swap

SCHEDULE_FIELDS = ("rolls", "lookback", "observation_shift", "reduction")
_MONTHS = {"y": 12.0, "h": 6.0, "q": 3.0, "m": 1.0}
_LENGTH, _PLACE = "schedule:short|schedule:long", "schedule:first|schedule:last"
_DAYS = "whole|tenor cue:business? cue:days?"


def _terms(**fields: Any) -> Meanings:
    return {"swap_terms": fields}


def _stub(*parts: Token | None) -> Meanings | None:
    words = [part for part in parts if part]
    length = "long" if any(word.has("schedule:long") for word in words) else "short"
    place = next((end for end in ("last", "first") for word in words if word.has(f"schedule:{end}")), None)
    return _terms(rolls=f"{length}-{place or 'first'}") if len(words) > 1 else None


def _lookback(*parts: Token | None) -> Meanings | None:
    words = [part for part in parts if part]
    count = next(word for word in words if word.has("whole", "tenor"))
    days = int(count.text) if count.has("whole") else years_of(count) * 365
    shift = {"observation_shift": True} if any(word.has("schedule:shift") for word in words) else {}
    return _terms(lookback=round(days), **shift) if days < 28 else None


def _reduction(word: Token, _: Token | None, amount: Token, period: Token) -> Meanings | None:
    unit = period.meanings.get("period") or PERIOD_OF.get(
        period.meanings.get("frequency", ""), "y" * period.has("cue:yearly")
    )
    if unit not in _MONTHS or word.text.lower().startswith("accret") or amount.has("rate_unit"):
        return None
    return _terms(reduction=(size_in(amount), Tenor(_MONTHS[unit])))


_RULES = (
    Rule("schedule:imm", _terms(rolls="imm")),
    Rule(f"{_LENGTH}? {_PLACE}? schedule:stub {_PLACE}?", _stub),
    Rule(f"{_LENGTH} {_PLACE} role:tenor|role:counter|label:rate", _stub),
    Rule(f"{_DAYS} schedule:lookback|schedule:shift", _lookback),
    Rule(f"schedule:lookback|schedule:shift joint:of? {_DAYS}", _lookback),
    Rule("negation schedule:shift", _terms(observation_shift=False)),
    Rule("schedule:shift", _terms(observation_shift=True)),
    Rule("product|growth:down joint:by|joint:at? size|whole period|frequency|cue:yearly", _reduction),
)


def take_schedule_terms(ledger: Ledger, tokens: Sequence[Token]) -> list[Token]:
    """Sets the ledger's `SCHEDULE_FIELDS`, and gives the other tokens."""
    composed = compose(ledger.text, list(tokens), _RULES)
    for token in (token for token in composed if token.kind == "swap_terms"):
        for name, value in token.meanings["swap_terms"].items():
            ledger.use(name, value, token)
    if ledger.fields.get("observation_shift") and not ledger.fields.get("lookback"):
        raise InputError(
            "An observation shift needs its number of days, as in `2 day lookback with observation shift`."
        )
    return [token for token in composed if token.kind != "swap_terms"]


def spell_schedule_terms(swap: Swap) -> list[str]:
    said = ["IMM rolls" if swap.rolls == "imm" else f"{swap.rolls.replace('-', ' ')} stub"] * (
        swap.rolls != "short-first"
    )
    said += [f"{swap.lookback} day lookback{' with observation shift' * swap.observation_shift}"] * bool(swap.lookback)
    if swap.reduction:
        period = {12: "year", 6: "half year", 3: "quarter", 1: "month"}[round(Tenor.of(swap.reduction[1]).months)]
        said.append(f"amortising {spell_number(swap.reduction[0])} per {period}")
    return said
