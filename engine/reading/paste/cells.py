"""A paste's tokens as the cells of a table: each a tenor, a date, a number, a missing value or a word."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from engine.errors import InputError, quoted
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.lexicon.terms import PERIOD_WORDS
from engine.reading.paste.gaps import undecorated
from engine.reading.phrases.point_levels import SIDE_RULES_AMONG_LISTS, is_long_bond, level_text, with_slashed_rows
from engine.reading.phrases.points import years_of
from engine.reading.plausibility import is_counter, rises
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, parted, with_next
from engine.reading.values.cells import as_cell, cell_kind, index_of, range_in, unit_of


def cell(token: Token, text: str, amounts: bool = False) -> Token:
    """The token, with the text that a table's cell would hold."""
    kind = cell_kind(text, amounts)
    return token._replace(kind="word" if kind == "number" and text.isalpha() else kind, text=text)


@lru_cache(maxsize=1024)
def _word(text: str) -> Meanings:
    return meanings_of(text)


def _with_meanings(token: Token) -> Token:
    gap = token.gap if token.gap in (" ", "\n", "=") else undecorated(token.gap)
    if token.kind == "word" and (said := _word(token.text)):
        return token._replace(gap=gap, meanings={**token.meanings, **said})
    return token if gap is token.gap else token._replace(gap=gap)


def _is_rule(token: Token) -> bool:
    return token.kind == "mark" and token.text.startswith("--") and (len(token.text) > 2 or ":" in token.gap)


def _without_rules(tokens: list[Token]) -> list[Token]:
    """A table's rule goes with its bars and its crosses. The rows on either side of it stay apart."""
    rules = {place for token in tokens if _is_rule(token) for place in (token.start, token.start - 1, token.end)}
    kept, opening = list[Token](), None
    for is_rule, group in groupby(tokens, lambda token: token.kind == "mark" and token.start in rules):
        run = list(group)
        if is_rule:
            opening = run[0].gap
            continue
        if opening is not None:
            run[0] = run[0]._replace(gap=_across_rule(opening, run[0].gap))
        kept += run
    return kept


def _across_rule(opening: str, closing: str) -> str:
    """The gap that is left when the rule between these two is taken out."""
    if "\n" in opening:
        return opening.rpartition("\n")[0] + "\n" + closing.rpartition("\n")[2]
    opening = opening.rpartition("|")[0] if "|" in opening else opening
    has_closing_bar = closing.lstrip(" :").startswith("|") and "|" in opening + closing.partition("|")[2]
    return opening + (closing.partition("|")[2][1:] if has_closing_bar else closing.lstrip("\n")) or " "


def _is_decoration(ledger: Ledger, token: Token, before: Token | None, after: Token | None) -> bool:
    closing = ledger.text[token.end : token.end + 2]
    if token.kind == "word":
        is_heading_mark = (
            token.text == "#"
            and token.gap[-1:] in "\n"
            and after
            and after.gap in " "
            and not after.has("role:tenor", "figure")
        )
        return bool(is_heading_mark) or (
            token.has("cue:yearly") and bool(before and before.has("decimal", "rate_unit"))
        )
    if token.gap.endswith("[") and token.has("whole") and closing.lstrip(",")[:1] == "]":
        return "[1]" in ledger.text or "[1,]" in ledger.text  # R numbers its rows
    return (
        (token.kind == "aside" and token.text[0] in "~`<+")
        or token.text.lower().startswith(("a tibble", "dtype"))
        or (token.kind == "time" and "]" in closing)
    )


def _without_decoration(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    """Leaders and arrows join a tenor to its value."""
    kept, gap = list[Token](), None
    for token, after in with_next(_without_rules(tokens)):
        if token.kind == "mark" and token.text in ("->", "-->", "..."):
            gap = f"{gap or ''}{token.gap}="
        elif _is_decoration(ledger, token, kept[-1] if kept else None, after):
            gap = f"{gap or ''}{token.gap.rstrip('[')}" if token.gap != " " else gap or ""
        else:
            kept.append(token._replace(gap=gap + token.gap.lstrip("],")) if gap is not None else token)
            gap = None
    return kept


def _range(first: Token, joint: Token, last: Token) -> Meanings | None:
    if joint.kind == "mark" and joint.gap:
        return None
    return {"word": True, "as_cell": f"{first.text}-{last.text}".replace(" ", "")}


def _move(word: Token, _: Token | None, size: Token) -> Meanings | None:
    return (
        None
        if size.has("signed")
        else {"figure": True, "rate_unit:bp": True, "as_cell": f"{'+' if word.has('move:up') else '-'}{size.text}"}
    )


def _typo(letter: Token, figure: Token) -> Meanings | None:
    return {"word": True} if len(letter.text) == 1 and figure.has("decimal") and not letter.has("currency") else None


def _every(_: Token, time: Token) -> Meanings | None:
    word = PERIOD_WORDS.get(round(years_of(time) * 12, 6))
    return {"word": True, "as_cell": word} if word else None


_RULES = (
    Rule(
        "word ~bracketed",
        lambda word, at: (
            {"figure": True, "as_cell": at.text[1:-1]} if len(word.text) < 5 and at.text[1:-1].isdigit() else None
        ),
    ),
    Rule(
        "role:tenor whole",
        lambda word, at: {"figure": True, "as_cell": at.text} if word.text in "tT" and "=" in at.gap else None,
    ),
    Rule("move joint:by? rate_unit:bp", _move),
    Rule(">tenor|date whole joint:to|dash tenor", _range),
    Rule("currency:EUR leg &tenor", lambda _, leg: {"word": True} if leg.text[1:] == "s" else None),
    Rule("cue:year whole joint:to|dash whole", {"word": True}),
    Rule("cue:every tenor", _every),
    Rule("word ~figure", _typo),
)


def _with_shared_units(tokens: list[Token]) -> list[Token]:
    """`1, 2 and 5 years`, or `2/5/10y`."""
    for end in (
        at
        for at, token in enumerate(tokens)
        if at > 1 and token.has("term") and tokens[at - 1].has("joint:and", "slash")
    ):
        start = end - 1
        while start and (
            tokens[start - 1].has("whole", "slash", "dash") or tokens[start - 1].text.replace("/", "").isdigit()
        ):
            start -= 1
        counts = [part for token in tokens[start : end - 1] for part in parted(token, "/") if part.has("whole")]
        sizes, unit = [int(part.text) for part in counts], unit_of(tokens[end].text)
        is_own = start and tokens[start - 1].has("term")
        if (
            unit
            and counts
            and not is_own
            and rises([*sizes, int(tokens[end].text.partition(unit)[0].strip(" -") or 0)])
        ):
            own = [
                part._replace(text=f"{part.text}{unit}", gap=" " if at else part.gap) for at, part in enumerate(counts)
            ]
            return [*tokens[:start], *own, *_with_shared_units([tokens[end]._replace(gap=" "), *tokens[end + 1 :]])]
    return tokens


def _without_numbering(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    """Before a lone figure, the `1.` of a numbered list is its year. Before anything else it is a bullet."""
    numbers = [
        t for t in tokens if t.has("whole") and ledger.text[t.end : t.end + 2] in (". ", ") ") and t.gap[-1:] in " \n"
    ]
    if len(numbers) < 2 or not is_counter([token.text for token in numbers]):
        return tokens
    ends, kept = {token.end for token in numbers}, list[Token]()
    for token in (token for token in tokens if token.start not in ends):
        if kept and kept[-1].end in ends:
            token = token._replace(gap=": " if token.has("figure") else kept.pop().gap)
        kept.append(token)
    return kept


def _split_commas(token: Token, follows_tenor: bool, separate: bool, amounts: bool) -> list[Token]:
    """A figure with commas between its digits is one if it can be, and otherwise several."""
    head, _, last = token.text.rpartition(",")
    is_whole = cell_kind(as_cell(token.text, amounts), amounts) == "number" or (
        token.kind == "tenor" and not follows_tenor
    )
    is_list = not amounts and token.text.count(",") > 1 and ",0" not in token.text and token.kind != "level"
    has_too_many_places = (
        amounts and head.isdigit() and last.isdigit() and (len(last) > 3 or len(head) > 3 == len(last))
    )
    if (
        token.kind == "date"
        or token.gap.endswith('"')
        or (is_whole and not (separate or is_list or has_too_many_places))
    ):
        return [token]
    parts = parted(token, ",")
    if any(part.has("figure") and part.text[0] == "0" and part.text[1:2].isdigit() for part in parts[1:]):
        raise InputError(f"In {quoted(token.text)}, it is unclear which commas separate numbers. Put spaces between.")
    return parts


def _with_commas_split(tokens: Sequence[Token], amounts: bool, separate: bool) -> Iterator[Token]:
    # A bare comma in a header, or after a row's label, shows that commas separate.
    separate |= any(t.kind == "word" and "\n" in t.gap and after and after.gap == "," for t, after in with_next(tokens))
    before, is_header = None, True
    for token in tokens:
        separate |= is_header and token.gap.strip('"') == "," and token.kind == "word"
        is_header &= token.kind != "figure"
        if "," in token.text and token.kind != "word":
            yield from _split_commas(token, bool(before and before.kind == "tenor"), separate, amounts)
        else:
            yield token
        before = before if token.text == "-" else token


def _with_slashed_lists(tokens: list[Token]) -> list[Token]:
    """`3.39/3.55/3.87` is three rates."""
    marks = {at for at, token in enumerate(tokens) if token.text == "/" and not token.gap}
    if not any(tokens[at - 1].kind == "level" for at in marks):
        return tokens
    return [
        p
        for at, t in enumerate(tokens)
        for p in (parted(t, "/") if t.kind == "level" and {at - 1, at + 1} & marks else [t])
    ]


def _is_false_tenor(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """`on` is overnight only as the first of several tenors."""
    kinds = {each.kind for each in after}
    return any(each.kind == "number" for each in before) or kinds - {"number"} != {"tenor"}


def _without_side_letters(token: Token) -> str:
    """Return a token's text, with a two-way level such as `3.51b/3.53a` or `3.51 to 3.53` as `3.51/3.53`."""
    if token.kind != "level":
        return token.text
    if token.has("role:bid", "role:ask"):
        return "/".join(side.rstrip("abo") for side in token.text.lower().split("/"))
    return level_text(token)


def _as_cells(ledger: Ledger, tokens: Sequence[Token], amounts: bool) -> Iterator[Token]:
    years, is_japanese = 0.0, any("\u3040" <= char <= "\u9fff" for char in ledger.text if not char.isascii())
    for token, after in with_next(tokens):
        text = token.meanings.get("as_cell") or as_cell(_without_side_letters(token), amounts, is_japanese)
        is_thirty = is_long_bond(token, years) and after and after.has("decimal")
        if (
            is_thirty
            and not token.gap[:-1].strip(",; ")
            and ledger.text[: token.start].rstrip(" ,;")[-1:] in "0123456789%"
        ):
            text = "30y"
        elif token.kind == "word" and after and after.gap[:1] in "=:" and (index := index_of(text)):
            text = index
        years = years_of(token) or years
        if token.has("role:bid", "role:ask") and token.kind == "figure" and not amounts:
            yield cell(token, text[:-1])
            yield token._replace(kind="word", text=text[-1], gap=" ")
        else:
            yield token._replace(kind="word") if token.kind in ("time", "aside", "day") else cell(token, text, amounts)


def cells_of(ledger: Ledger, amounts: bool, commas_separate: bool = False) -> list[Token]:
    if span := range_in(ledger.text):
        raise InputError(f"{quoted(span)} is a range. Give each time its own figure.")
    tokens = with_slashed_rows(ledger.text, list(map(_with_meanings, ledger.cells)), keeps_bare=not amounts)
    tokens = _without_decoration(ledger, tokens)
    tokens = _without_numbering(ledger, _with_shared_units(tokens))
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
