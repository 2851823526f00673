"""References to curves among words: `the latest JGB yields`, `eur down 25bp`, `ust now vs end of April`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from engine.errors import Choice, InputError, quoted
from engine.questions.references import Reference
from engine.reading.phrases.dated import with_dated
from engine.reading.phrases.points import TERM
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import read_basis_points
from engine.reading.values.references import find_names, match_plain_reference, read_day_back

_LONGEST = 14
_SIGNS = "sign|move|dash"
_ABOUT_A_CURVE = ("cue:curve", "role:rate", "cue:official")
_LEADS_A_DAY = ("joint:on", "joint:at", "joint:from", "joint:for", "label:as_of")


class Named(NamedTuple):
    """A word that could be a curve's name."""

    name: str
    reference: str  # with its version, day or shift
    tokens: list[Token]
    is_introduced: bool  # `on stress`, `the stress curve`, or an unknown last word


def _shift(_: Token | None, sign: Token | None, __: Token | None, figure: Token) -> dict[str, float] | None:
    if bool(sign) == figure.has("signed") or figure.has("bracketed"):
        return None
    size = read_basis_points(figure.text)
    return {"shift": -size if sign and sign.has("sign:minus", "move:down", "dash") else size}


SHIFT_RULES = (Rule(f"cue:shift? {_SIGNS}? joint:by? rate_unit cue:shift?", lambda *parts: _shift(*parts[:4])),)


def spoken_day(ledger: Ledger, tokens: Sequence[Token], today: date) -> date | None:
    """The day that all the tokens name, if they do. A tenor or a number alone names none."""
    if not tokens or not any(t.has("date", "month", "day", "year", "back", "cue:ago", "cue:end") for t in tokens):
        return None
    with suppress(InputError):
        return read_day_back(ledger.text[tokens[0].start : tokens[-1].end], today)
    return None


def _without_day(ledger: Ledger, tokens: list[Token], today: date) -> tuple[list[Token], date | None]:
    for at in range(1, len(tokens)):
        if tokens[at].gap.endswith(" ") and (day := spoken_day(ledger, tokens[at:], today)):
            return tokens[: at - (at > 1 and tokens[at - 1].has(*_LEADS_A_DAY))], day
    return tokens, None


def _spoken_name(ledger: Ledger, tokens: list[Token]) -> str:
    """`the latest JGB yields` is `JGB`, and `EIOPA Sweden with VA` is `EIOPA-Sweden-va`."""

    def is_word(at: int, *meanings: str) -> bool:
        return len(tokens) > 1 and tokens[at].has(*meanings) and tokens[at or 1].gap == " "

    suffix = ""
    while is_word(0, "harmless:link", "role:current", "cue:official"):
        tokens = tokens[1:]
    while is_word(-1, *_ABOUT_A_CURVE, "cue:va"):
        *tokens, last = tokens
        suffix = "-va" if last.has("cue:va") else suffix
        while last.has("cue:va") and is_word(-1, "joint:with", "negation", "harmless:link"):
            suffix = "" if tokens.pop().has("negation") else suffix
    text = ledger.text[tokens[0].start : tokens[-1].end]
    is_one_name = tokens[0].text.lower() == "eiopa" or (len(tokens) == 1 and tokens[0].has("market:ust"))
    return ("-".join(text.split()) if is_one_name and all(t.kind == "word" for t in tokens) else text) + suffix


def match_reference(text: str, today: date) -> Reference | None:
    """The reference that the text is, or None if it is something else, such as inline rates."""
    if text.count(" ") > _LONGEST:
        return None
    if found := match_plain_reference(text, today):
        return found
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, SHIFT_RULES)
    if not tokens or tokens[0].kind not in ("word", "shift"):
        return None
    last = tokens[-1]
    shift = tokens.pop().meanings["shift"] if last.kind == "shift" else 0.0
    if not tokens:
        return None if last.text.startswith("-") and last.text.endswith("%") else Reference("", shift=shift)
    if last.has("signed") and len(tokens) > 1 and match_plain_reference(ledger.without([last]), today):
        unit = Choice(f"{last.text}bp", f"{ledger.text}bp")
        raise InputError(f"The shift in {quoted(text)} needs a unit, as in `{unit.label}`.", choices=[unit])
    named = match_plain_reference(ledger.text[: tokens[-1].end], today)
    if not named:
        tokens, day = _without_day(ledger, tokens, today)
        named = match_plain_reference(_spoken_name(ledger, tokens), today)
        named = named and replace(named, on=named.on or (None if day == today else day))
    return named and replace(named, shift=shift or named.shift)


def split_references(text: str, today: date) -> tuple[Reference, Reference] | None:
    """Two references typed side by side, with or without `vs` or a comma between. `a minus b` puts `b` first."""
    ledger = Ledger(text)
    tokens = ledger.tokens if text.count(" ") <= _LONGEST else []
    less, against = ("sign:minus", "dash", "joint:over"), ("joint:vs", "joint:and", "joint:with", "joint:to")
    places = [at for at, token in enumerate(tokens) if at and token.gap.strip("@") and "@" not in token.gap]
    joints = [at for at in places if at + 1 in places and tokens[at].has(*less, *against)]
    for at, after in [*((at, at + 1) for at in joints), *((at, at) for at in places)]:
        with suppress(InputError):
            first = match_reference(ledger.text[: tokens[at - 1].end], today)
            day = spoken_day(ledger, tokens[after:], today) if after > at and tokens[after].kind != "year" else None
            second = first and day and Reference(first.name, on=None if day == today else day)
            second = second or match_reference(ledger.text[tokens[after].start :], today)
            if first and second and first.name and second.name:
                return (second, first) if after > at and tokens[at].has(*less) else (first, second)
    return None


def split_typed_curves(text: str) -> tuple[str, str] | None:
    """At a `vs` with a whole curve after it, unlike that of `5y 2.4 vs 6M` or of `10y 4.05 vs 4.01`."""
    ledger = Ledger(text)
    rates = [token.start for token in ledger.tokens if token.has("decimal")]
    pairs = zip(ledger.tokens, ledger.tokens[1:], strict=False)
    joints = [t for before, t in pairs if t.has("joint:vs") and before.has("figure") and rates[-2:-1] > [t.start]]
    return (ledger.text[: joints[0].start], ledger.text[joints[0].end :]) if len(joints) == 1 else None


def possible_names(ledger: Ledger, leads: Sequence[str] = ("joint:on",)) -> list[Named]:
    """Words with a job in a point's own name are no curve's, even if one is called that."""
    found, tokens = [], with_dated(ledger.text, ledger.tokens)
    for name, start, end in find_names(ledger.text):
        places = [at for at, token in enumerate(tokens) if token.start < end and start < token.end]
        own = [tokens[at] for at in places]
        if (
            not own
            or own[0].kind != "word"
            or own[0].has("heads_meetings")
            or (len(own) == 1 and own[0].has(*TERM, "joint", "cue:forward", "imm"))
        ):
            continue
        if own[0].start < start and not own[0].has("market:ust"):
            continue
        before = [t for t in tokens[max(places[0] - 2, 0) : places[0]] if t.text.lower() != "the"][-1:]
        after = [token for token in tokens[places[-1] + 1 : places[-1] + 2] if token.has("cue:curve")]
        lead = [token for token in before if token.has(*leads)]
        is_last = places[-1] == len(tokens) - 1 and (own[0].is_unknown or "@" in ledger.text[start:end])
        found.append(Named(name, ledger.text[start:end], [*lead, *own, *after], bool(lead or after or is_last)))
    return found


def without_lead(text: str) -> str:
    """The name in `as eur`, or in `it as eur`."""
    ledger = Ledger(text)
    lead = next(
        (token for token in ledger.tokens[:2] if token.has("cue:as") and ledger.text[token.end :][:1] == " "), None
    )
    return ledger.text[lead.end :].strip() if lead and ledger.tokens[0].has("harmless") else text
