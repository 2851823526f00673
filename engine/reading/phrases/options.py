"""Words in a command's text that fill its other options: `settle 20 May`, `UFR 3.3`, or all of `/df 4.25% 3y`."""

from collections.abc import Collection, Iterator, Sequence

from engine.errors import Choice, InputError, quoted
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.phrases.points import term_fields
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import judge
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.cells import size_of
from engine.reading.values.numbers import read_rate

_MOST_FIGURES, _HIGHEST_RATE, _LEAD_REACH = 5, 1_000, 60


def option(name: str, value: str) -> Meanings:
    return {"option": (name, value)}


def lifted(ledger: Ledger, tokens: Sequence[Token]) -> tuple[str, dict[str, str]]:
    """The text without its tokens of the kind `option`, and those options."""
    found = [token for token in tokens if token.kind == "option"]
    for token in found:
        ledger.use(*token.meanings["option"], token)
    return ledger.without(found).strip(" ,;"), dict(ledger.fields)


def lift_named(text: str, names: Collection[str]) -> tuple[str, dict[str, str]]:
    """An option's name with a figure after it, and no colon."""

    def named(word: Token, _: Token | None, value: Token) -> Meanings | None:
        return option(word.text.lower(), value.text) if word.text.lower() in names else None

    ledger = Ledger(text)
    return lifted(ledger, compose(ledger.text, ledger.tokens, [Rule("word joint:of|joint:at? figure|tenor", named)]))


def _with_margin(rate: Token, sign: Token | None, margin: Token) -> Meanings | None:
    if bool(sign) == margin.has("signed"):
        return None
    size = read_rate(margin.text) * (-1 if sign and not sign.has("sign:plus") else 1)
    return {"figure": True, "rate_unit": True, "sum": round(read_rate(rate.text) + size, 14)}


_SUM = Rule("figure sign|dash? rate_unit:bp", _with_margin)


def read_rate_and_margin(text: str) -> float:
    """`4.5`, or `3.1% + 45bp`."""
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, [_SUM])
    return float(tokens[0].meanings["sum"]) if len(tokens) == 1 and tokens[0].has("sum") else read_rate(text)


def _options_for(token: Token) -> tuple[str, ...]:
    if token.has("rate_unit"):
        return ("rate",)
    if token.kind == "figure":
        return ("amount",) if token.has("size", "bracketed") else ("rate", "years", "amount")
    return ("years", "amount") if token.has("size") else ("years",)


def _fillings(figures: Sequence[Token], free: Collection[str]) -> Iterator[dict[str, str]]:
    """Each way to give every figure an option of its own."""
    if not figures:
        yield {}
    for name in (name for token in figures[:1] for name in _options_for(token) if name in free):
        yield from ({name: figures[0].text} | rest for rest in _fillings(figures[1:], set(free) - {name}))


_CONVENTION_RULES = (
    Rule("daycount", lambda word: option("daycount", word.meanings["daycount"])),
    Rule("frequency|comp", lambda word: option("comp", str(term_fields(word)["comp"]))),
)
_DISCOUNTING_RULES = (
    _SUM,
    Rule("joint:from|label:start date &,joint:to|label:maturity|date", lambda _, day: option("start", day.text)),
    Rule("label:start joint:on? date", lambda _, __, day: option("start", day.text)),
    Rule("cue:grows !back:0d", lambda _: option("value", "future")),
    *_CONVENTION_RULES,
)
_VALUATION_RULES = (
    Rule("timing", lambda word: option("timing", word.meanings["timing"])),
    Rule(
        ">growth cue:discounted? cue:rate_follows rate_unit:% cue:yearly|period:y?",
        lambda *parts: option("rate", parts[2].text),
    ),
)


_COMPOUNDED_RULES = (
    Rule(
        "frequency|comp",
        lambda word: option("comp", str(term_fields(word)["comp"])) if "compound" in word.text.lower() else None,
    ),
)
_DATE_RULES = (
    Rule(
        "label:as_of label:as_of|joint:at|joint:of|joint:on? ,date",
        lambda *parts: option("date", parts[-1].text),
    ),
)


def valuation_dates(title: str) -> list[str]:
    """In a title, only marks may stand between the words and the date."""
    ledger = Ledger(title)
    tokens = compose(ledger.text, [token for token in ledger.tokens if token.kind != "mark"], _DATE_RULES)
    return [token.meanings["option"][1] for token in tokens if token.kind == "option"]


def lift_valuation_date(text: str) -> tuple[str, dict[str, str]]:
    """`valuation date 30/09/2026`, or `as at 31 Dec 2026`."""
    return _lift(text, _DATE_RULES)


def split_lead(text: str, *meanings: str) -> str | None:
    """What follows a first word such as `each` or `BEL`, without an `of`. None if the text starts otherwise."""
    first, _, rest = text.partition(" ")
    if "\n" in rest and not meanings_of(first).keys().isdisjoint(meanings):
        return rest  # a table's first heading may be `Year`
    tokens = Ledger(text[:_LEAD_REACH]).tokens[:2]
    if not (tokens and tokens[0].has(*meanings) and all(token.gap for token in tokens[1:])):
        return None
    return text[tokens[-1 if tokens[-1].has("joint:of") else 0].end :].strip()


def _lift(text: str, rules: Sequence[Rule]) -> tuple[str, dict[str, str]]:
    ledger = Ledger(text)
    return lifted(ledger, compose(ledger.text, ledger.tokens, rules))


def lift_conventions(text: str) -> tuple[str, dict[str, str]]:
    """`6% compounded monthly`."""
    return _lift(text, _CONVENTION_RULES)


def lift_valuation(text: str) -> tuple[str, dict[str, str]]:
    """`in advance`, and `at 6.2% compounded monthly`."""
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, _VALUATION_RULES)
    has_rate = any(token.kind == "option" and token.meanings["option"][0] == "rate" for token in tokens)
    return lifted(ledger, compose(ledger.text, tokens, _COMPOUNDED_RULES) if has_rate else tokens)


def sort_discounting(text: str, given: Collection[str]) -> dict[str, str]:
    """A rate, a time and an amount in any order, where each has one reading."""
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, _DISCOUNTING_RULES)
    words = [token for token in tokens if token.kind != "mark"]
    if any(token.has("back:0d") for token in words[-1:]) or any(token.has("cue:present") for token in words):
        tokens = [token for token in tokens if token.meanings.get("option") != ("value", "future")]
    said = lifted(ledger, tokens)[1]
    figures = [token for token in tokens if token.kind in ("figure", "tenor", "date")][:_MOST_FIGURES]
    free = {"rate", "years", "amount"}.difference(given)
    found = [filling for filling in _fillings(figures, free) if free - {"amount"} <= set(filling)]
    found = [each for each in found if abs(size_of(each.get("rate", "0")) or 0) <= _HIGHEST_RATE] or found
    if not found:
        return {"rate": text}
    ledger.take(*figures)
    ledger.confirm("role:rate", "role:amount", "type:df", "label", "currency", "period:y", "back:0d", "cue:ahead")
    ledger.confirm("cue:grows", "cue:present")
    judge(ledger, "is not a rate, a time or an amount.").require_settled()
    if len(found) > 1:
        choices = [Choice(", ".join(map(" ".join, each.items())), None, said | each) for each in found]
        raise InputError(f"{quoted(text)} reads in more than one way. Give each figure its unit.", choices=choices)
    return said | found[0]


def share_of_estimate(text: str) -> float | None:
    """`8% of BEL`, or `8%` alone."""
    tokens = Ledger(text).tokens
    is_share = tokens and tokens[0].has("rate_unit:%") and all(own.has("cue:run_off", "harmless") for own in tokens[1:])
    return read_rate(tokens[0].text) if is_share else None
