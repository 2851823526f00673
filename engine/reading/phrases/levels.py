"""Levels that take several tokens (`3.52 / 3.54`, `T+85`), and the level beside a bond's name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted
from engine.notes import warning
from engine.questions.levels import BondQuote, Level, Unit
from engine.quotes.quoted import QuotedCurve
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.phrases.treasuries import benchmark_years
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.levels import leading_number, read_level, with_last_digits
from engine.reading.values.prices import read_price

LEVELS = ("figure", "level", "ticks")
_WIDEST_SIDES, _LOWEST_PRICE_IN_PERCENT, _HIGHEST_YIELD = 3, 50, 20


def two_sides(first: Token, joint: Token, second: Token) -> Meanings | None:
    if first.has("size") or second.has("size") or (joint.has("dash") and bool(joint.gap) != bool(second.gap)):
        return None
    if joint.has("joint:times") and (second.gap or not second.has("decimal")):
        return None
    return (
        {**second.meanings, **first.meanings, "level": True}
        if first.has("ticks")
        else {"level": True}
        | {
            name: True
            for name in ("decimal", "signed", "signed:plus", "signed:minus", "rate_unit:bp")
            if first.has(name) or (second.has(name) and "signed" not in name)
        }
    )


SIDE_RULES = (Rule("figure|ticks slash|dash|joint:to|joint:times figure|ticks", two_sides),)


def _spread(word: Token | None, sign: Token | None, level: Token) -> Meanings | None:
    is_plus = level.has("signed:plus") or bool(sign and sign.has("sign:plus"))
    if (sign and level.has("signed")) or not (is_plus or (word and sign and not sign.gap)):
        return None
    figure = f"-{level.text}" if sign and not is_plus else level.text
    return {"spread": True, "over": word.text if word else "", "figure_of_spread": figure}


def treasury_tenor(name: Token, *words: Token | None) -> Tenor | None:
    """Of `CT10`, `10y UST` or `10y otr`."""
    if years := benchmark_years(name):
        return Tenor(12.0 * years)
    is_treasury = any(word and word.has("market:ust", "ticker:T", "bond_word:benchmark") for word in words)
    return name.meanings["term"].tenor if is_treasury and name.has("term") else None


def _over(_: Token, __: Token | None, before: Token | None, name: Token, after: Token | None) -> Meanings:
    return {"over_a_bond": treasury_tenor(name, before, after) or True}


_BOND_RULES = (
    Rule("benchmark|market|index sign:plus|dash? figure|level", _spread),
    Rule("sign:plus figure|level", lambda sign, level: _spread(None, sign, level)),
    Rule(
        "joint:vs|joint:over|joint:to harmless:link? benchmark? tenor|point|benchmark_bond "
        "benchmark|bond_word:benchmark?",
        _over,
    ),
    Rule("joint:vs|joint:over|joint:to harmless:link? benchmark:government", {"over_a_bond": True}),
)


def require_benchmark(word: str) -> None:
    if word and meanings_of(word).get("benchmark", "other") == "other":
        raise InputError(f"A spread over {quoted(word)} is not one over the curve's par yield, as `T+85` is.")


def benchmark_note(benchmarks: Iterable[str], curve: QuotedCurve) -> tuple[str, ...]:
    """A spread is added to the curve at hand, which may not be the one that it was quoted over."""
    other = "benchmark:swaps" if curve.spec.market == "ust" else "benchmark:government"
    if curve.market and (word := next((word for word in benchmarks if other in meanings_of(word)), None)):
        return (warning(f"{quoted(word + '+')} was taken over {curve.market.title}, which it does not usually mean."),)
    return ()


def _one_level(token: Token, text: str, unit: Unit | None) -> BondQuote:
    if token.kind == "spread" and unit in (None, "bp"):
        require_benchmark(token.meanings["over"])
        return BondQuote(read_level(token.meanings["figure_of_spread"], "bp"), token.meanings["over"])
    if unit == "bp" or (unit is None and token.has("rate_unit:bp", "signed:plus")):
        return BondQuote(read_level(text, "bp"))
    if token.has("bond_word:par") or (unit != "pct" and ":" in text):
        return BondQuote(Level(price := read_price(text), price, "price"))
    if unit is None and (token.has("money") or ("%" in text and leading_number(text) >= _LOWEST_PRICE_IN_PERCENT)):
        unit = "price"  # Europe's exchanges quote prices in percent
    return BondQuote(read_level(text, unit), is_guessed=unit is None and "%" not in text)


def read_quote(ledger: Ledger, tokens: Sequence[Token], unit: Unit | None = None) -> BondQuote | None:
    """One way or two: `101-08+`, `@ 4.41%`, `$99.40/99.46`, `yield 4.41`, `T+85`. A yield beside a price is left."""
    tokens = compose(ledger.text, list(tokens), SIDE_RULES, _BOND_RULES)
    figures = [token for token in tokens if token.has(*LEVELS, "spread", "bond_word:par", "time")]
    if not figures:
        return None
    words = [token for token in tokens if token.has("level_unit") and not token.has("level_unit:discount")]
    first, text, notes = figures[0], figures[0].text.strip("()"), list[str]()
    if len(figures) > 1 and all(token.has("decimal", "ticks") for token in figures[:2]):
        sizes = [leading_number(token.text) for token in figures[:2]]
        if abs(sizes[0] - sizes[1]) <= _WIDEST_SIDES:
            text = f"{text}/{figures[1].text}"
            ledger.take(figures[1])
        elif min(sizes) < _HIGHEST_YIELD <= max(sizes):
            first, other = figures[:2] if sizes[0] > sizes[1] else figures[1::-1]
            text, unit, notes = first.text, unit or "price", [f"The price was used, and not {quoted(other.text)}."]
            ledger.set_aside(other)
    tenor = None
    for over in (token for token in tokens if token.kind == "over_a_bond"):
        unit = "bp"
        ledger.take(over)
        if isinstance(over.meanings["over_a_bond"], Tenor):
            tenor = over.meanings["over_a_bond"]
        else:
            notes.append(warning(f"the spread is over the curve at the bond's maturity, and not {quoted(over.text)}."))
    ledger.take(
        first,
        *words,
        *(
            token
            for token in tokens
            if token.has("role:bid", "role:ask", "role:mid", "role:rate") and token.kind == "word"
        ),
    )
    said = next((word.meanings["level_unit"] for word in words), None)
    is_asked_for = said == "pct" and leading_number(text) >= _LOWEST_PRICE_IN_PERCENT  # `what yield at 99.5?`
    quote = _one_level(first, text, unit or (None if is_asked_for else said))
    return replace(quote, over=tenor, is_dirty=any(word.has("bond_word:dirty") for word in words), notes=tuple(notes))


def short_side_doubts(ledger: Ledger) -> tuple[list[str], list[Choice]]:
    """A warning, and the text with every short second side taken as the first one's last digits."""
    found = {
        (t.start, t.end): other
        for t in ledger.cells
        if t.kind == "level" and t.text[-3] == "/" and (other := with_last_digits(t.text))
    }
    if not found:
        return [], []
    (start, end), other = next(iter(found.items()))
    note = warning(
        f"the second side of {quoted(ledger.text[start:end])} was taken as the nearest rate, and could be `{other}`."
    )
    return [note], [Choice(f"As {other}", ledger.rewritten(found))]
