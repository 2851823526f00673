"""A paste's tokens as the cells of a table: each a tenor, a date, a number, a missing value or a word."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from engine.errors import InputError, quoted
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.lexicon.terms import PERIOD_WORDS
from engine.reading.paste.decoration import without_decoration, without_numbering
from engine.reading.paste.gaps import undecorated
from engine.reading.phrases.point_levels import SIDE_RULES_AMONG_LISTS, is_long_bond, level_text, with_slashed_rows
from engine.reading.phrases.points import years_of
from engine.reading.plausibility import rises
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, parted, with_next
from engine.reading.values.cells import as_cell, cell_kind, index_of, range_in, unit_of


def cell(token: Token, text: str, amounts: bool = False) -> Token:
    """Return the token with the text that a table's cell would hold, and the kind that goes with it."""
    kind = cell_kind(text, amounts)
    return token._replace(kind="word" if kind == "number" and text.isalpha() else kind, text=text)


@lru_cache(maxsize=1024)
def _word(text: str) -> Meanings:
    """Return a word's meanings. The cache only saves time."""
    return meanings_of(text)


def _with_meanings(token: Token) -> Token:
    """Return a token with a plain gap, and a word with what the lexicon says of it."""
    gap = token.gap if token.gap in (" ", "\n", "=") else undecorated(token.gap)
    if token.kind == "word" and (meanings := _word(token.text)):
        return token._replace(gap=gap, meanings={**token.meanings, **meanings})
    return token if gap is token.gap else token._replace(gap=gap)


def _range(first: Token, joint: Token, last: Token) -> Meanings | None:
    """Return the meanings of a range of times, such as `1 to 5 years`."""
    if joint.kind == "mark" and joint.gap:
        return None
    return {"word": True, "as_cell": f"{first.text}-{last.text}".replace(" ", "")}


def _move(word: Token, _: Token | None, size: Token) -> Meanings | None:
    """Return the meanings of `down 3bp` as the cell `-3bp`."""
    if size.has("signed"):
        return None
    sign = "+" if word.has("move:up") else "-"
    return {"figure": True, "rate_unit:bp": True, "as_cell": sign + size.text}


def _subscript(word: Token, index: Token) -> Meanings | None:
    """Return the meanings of `r(5)` as the time 5."""
    digits = index.text[1:-1]
    return {"figure": True, "as_cell": digits} if len(word.text) < 5 and digits.isdigit() else None


def _named_time(word: Token, time: Token) -> Meanings | None:
    """Return the meanings of `t=5` as the time 5."""
    return {"figure": True, "as_cell": time.text} if word.text in "tT" and "=" in time.gap else None


def _typo(letter: Token, figure: Token) -> Meanings | None:
    """Return the meanings of a letter against a figure, such as `o3.5`, which is neither a word nor a number."""
    return {"word": True} if len(letter.text) == 1 and figure.has("decimal") and not letter.has("currency") else None


def _every(_: Token, time: Token) -> Meanings | None:
    """Return the meanings of `every 3 months`, which is `quarterly`."""
    word = PERIOD_WORDS.get(round(years_of(time) * 12, 6))
    return {"word": True, "as_cell": word} if word else None


_RULES = (
    Rule("word ~bracketed", _subscript),
    Rule("role:tenor whole", _named_time),
    Rule("move joint:by? rate_unit:bp", _move),
    Rule(">tenor|date whole joint:to|dash tenor", _range),
    Rule("currency:EUR leg &tenor", lambda _, leg: {"word": True} if leg.text[1:] == "s" else None),
    Rule("cue:year whole joint:to|dash whole", {"word": True}),
    Rule("cue:every tenor", _every),
    Rule("word ~figure", _typo),
)


def _counts_sharing_unit(tokens: list[Token], end: int) -> tuple[int, list[Token]]:
    """Return where the counts before a tenor start, and those counts with its unit. They must rise towards it."""
    start = end - 1
    while start and (
        tokens[start - 1].has("whole", "slash", "dash") or tokens[start - 1].text.replace("/", "").isdigit()
    ):
        start -= 1
    counts = [part for token in tokens[start : end - 1] for part in parted(token, "/") if part.has("whole")]
    unit = unit_of(tokens[end].text)
    follows_tenor = start and tokens[start - 1].has("term")
    if not (unit and counts) or follows_tenor:
        return start, []
    last = int(tokens[end].text.partition(unit)[0].strip(" -") or 0)
    if not rises([*(int(count.text) for count in counts), last]):
        return start, []
    return start, [
        count._replace(text=count.text + unit, gap=" " if at else count.gap) for at, count in enumerate(counts)
    ]


def _with_shared_units(tokens: list[Token]) -> list[Token]:
    """Return the tokens with the last unit of `1, 2 and 5 years` given to every count."""
    for end, token in enumerate(tokens):
        if end > 1 and token.has("term") and tokens[end - 1].has("joint:and", "slash"):
            start, tenors = _counts_sharing_unit(tokens, end)
            if tenors:
                return [*tokens[:start], *tenors, *_with_shared_units([token._replace(gap=" "), *tokens[end + 1 :]])]
    return tokens


def _is_one_figure(token: Token, follows_tenor: bool, amounts: bool) -> bool:
    """Return whether the commas in a token can all be a decimal comma or part its thousands."""
    head, _, last = token.text.rpartition(",")
    if amounts:
        has_too_many_places = len(last) > 3 or (len(head) > 3 and len(last) == 3)
        is_list = head.isdigit() and last.isdigit() and has_too_many_places
    else:
        is_list = token.text.count(",") > 1 and ",0" not in token.text and token.kind != "level"
    is_number = cell_kind(as_cell(token.text, amounts), amounts) == "number"
    return not is_list and (is_number or (token.kind == "tenor" and not follows_tenor))


def _split_commas(token: Token, follows_tenor: bool, separate: bool, amounts: bool) -> list[Token]:
    """Return a token with commas between its digits as one figure if it can be, and otherwise as several."""
    is_quoted = token.gap.endswith('"')
    if token.kind == "date" or is_quoted or (not separate and _is_one_figure(token, follows_tenor, amounts)):
        return [token]
    parts = parted(token, ",")
    if any(part.has("figure") and part.text[0] == "0" and part.text[1:2].isdigit() for part in parts[1:]):
        raise InputError(f"In {quoted(token.text)}, it is unclear which commas separate numbers. Put spaces between.")
    return parts


def _with_commas_split(tokens: Sequence[Token], amounts: bool, separate: bool) -> Iterator[Token]:
    # A bare comma in a header, or after a row's label, shows that commas separate.
    """Yield the tokens, with each cut at the commas that separate figures."""
    separate |= any(
        word.kind == "word" and "\n" in word.gap and after and after.gap == "," for word, after in with_next(tokens)
    )
    before = None
    is_header = True
    for token in tokens:
        separate |= is_header and token.gap.strip('"') == "," and token.kind == "word"
        is_header &= token.kind != "figure"
        if "," in token.text and token.kind != "word":
            yield from _split_commas(token, bool(before and before.kind == "tenor"), separate, amounts)
        else:
            yield token
        before = before if token.text == "-" else token


def _with_slashed_lists(tokens: list[Token]) -> list[Token]:
    """Return the tokens with `3.39/3.55/3.87` as three rates, and not as a two-way level and a rate."""
    slashes = {at for at, token in enumerate(tokens) if token.text == "/" and not token.gap}
    if not any(tokens[at - 1].kind == "level" for at in slashes):
        return tokens
    items: list[Token] = []
    for at, token in enumerate(tokens):
        is_in_list = token.kind == "level" and (at - 1 in slashes or at + 1 in slashes)
        items += parted(token, "/") if is_in_list else [token]
    return items


def _is_false_tenor(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """Return whether `on` is a mere word. It is overnight only as the first of several tenors."""
    kinds = {token.kind for token in after}
    return any(token.kind == "number" for token in before) or kinds - {"number"} != {"tenor"}


def _without_side_letters(token: Token) -> str:
    """Return a token's text, with a two-way level such as `3.51b/3.53a` or `3.51 to 3.53` as `3.51/3.53`."""
    if token.kind != "level":
        return token.text
    if token.has("role:bid", "role:ask"):
        return "/".join(side.rstrip("abo") for side in token.text.lower().split("/"))
    return level_text(token)


def _stands_between_rates(ledger: Ledger, word: Token, after: Token | None) -> bool:
    """Return whether a word follows one rate and leads to another on the same line, as a tenor in a list does."""
    if not (after and after.has("decimal")) or word.gap[:-1].strip(",; "):
        return False
    return ledger.text[: word.start].rstrip(" ,;")[-1:] in "0123456789%"


def _as_cells(ledger: Ledger, tokens: Sequence[Token], amounts: bool) -> Iterator[Token]:
    """Yield each token as a cell. The letter of `3.51b` becomes a word of its own."""
    years = 0.0
    is_japanese = any("\u3040" <= char <= "\u9fff" for char in ledger.text if not char.isascii())
    for token, after in with_next(tokens):
        text = token.meanings.get("as_cell") or as_cell(_without_side_letters(token), amounts, is_japanese)
        if is_long_bond(token, years) and _stands_between_rates(ledger, token, after):
            text = "30y"
        elif token.kind == "word" and after and after.gap[:1] in "=:":
            text = index_of(text) or text
        years = years_of(token) or years
        if token.kind == "figure" and not amounts and token.has("role:bid", "role:ask"):
            yield cell(token, text[:-1])
            yield token._replace(kind="word", text=text[-1], gap=" ")
        elif token.kind in ("time", "aside", "day"):
            yield token._replace(kind="word")
        else:
            yield cell(token, text, amounts)


def cells_of(ledger: Ledger, amounts: bool, commas_separate: bool = False) -> list[Token]:
    """Return a paste's tokens as cells. With `commas_separate`, no comma is part of a number."""
    if span := range_in(ledger.text):
        raise InputError(f"{quoted(span)} is a range. Give each time its own figure.")
    tokens = with_slashed_rows(ledger.text, list(map(_with_meanings, ledger.cells)), keeps_bare=not amounts)
    tokens = without_decoration(ledger, tokens)
    tokens = without_numbering(ledger, _with_shared_units(tokens))
    tokens = _with_slashed_lists(list(_with_commas_split(tokens, amounts, commas_separate)))
    tokens = list(
        _as_cells(ledger, compose(ledger.text, tokens, _RULES, () if amounts else SIDE_RULES_AMONG_LISTS), amounts)
    )
    return [
        token._replace(kind="word")
        if token.text == "on" and _is_false_tenor(tokens[:at], tokens[at + 1 : at + 3])
        else token
        for at, token in enumerate(tokens)
    ]
