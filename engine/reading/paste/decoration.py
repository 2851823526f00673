"""What a paste holds that is no cell: Markdown, rules, leaders, bullets and what R and pandas print."""

from itertools import groupby

from engine.reading.phrases.point_levels import is_link
from engine.reading.plausibility import is_counter
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, with_next


def _is_rule(token: Token) -> bool:
    """Return whether a token is a line of dashes under a table's header."""
    return token.kind == "mark" and token.text.startswith("--") and (len(token.text) > 2 or ":" in token.gap)


def _without_rules(tokens: list[Token]) -> list[Token]:
    """Return the tokens without a table's rules and their crosses. The rows on either side of one stay apart."""
    rules = {place for token in tokens if _is_rule(token) for place in (token.start, token.start - 1, token.end)}
    kept: list[Token] = []
    opening = None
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
    """Return the gap that is left when the rule between two gaps is taken out."""
    if "\n" in opening:
        return opening.rpartition("\n")[0] + "\n" + closing.rpartition("\n")[2]
    opening = opening.rpartition("|")[0] if "|" in opening else opening
    has_closing_bar = closing.lstrip(" :").startswith("|") and "|" in opening + closing.partition("|")[2]
    return opening + (closing.partition("|")[2][1:] if has_closing_bar else closing.lstrip("\n")) or " "


def _is_decoration(ledger: Ledger, token: Token, before: Token | None, after: Token | None) -> bool:
    """Return whether a token is only Markdown, a `p.a.` after a rate, a time stamp, or what R and pandas print."""
    closing = ledger.text[token.end : token.end + 2]
    if token.text == "#" and token.kind == "word":
        starts_line = token.gap[-1:] in "\n"
        return bool(starts_line and after and after.gap in " " and not after.has("role:tenor", "figure"))
    if token.kind == "word":
        return token.has("cue:yearly") and bool(before and before.has("decimal", "rate_unit"))
    if token.gap.endswith("[") and token.has("whole") and closing.lstrip(",")[:1] == "]":
        return "[1]" in ledger.text or "[1,]" in ledger.text  # R numbers its rows
    is_markup = token.kind == "aside" and token.text[0] in "~`<+"
    is_time_stamp = token.kind == "time" and "]" in closing
    return is_markup or is_time_stamp or token.text.lower().startswith(("a tibble", "dtype"))


def without_decoration(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    """Return the tokens without what only decorates them. Leaders and arrows join a tenor to its value."""
    kept: list[Token] = []
    gap = None
    for token, after in with_next(_without_rules(tokens)):
        if token.kind == "mark" and is_link(token):
            gap = f"{gap or ''}{token.gap}="
        elif _is_decoration(ledger, token, kept[-1] if kept else None, after):
            gap = f"{gap or ''}{token.gap.rstrip('[')}" if token.gap != " " else gap or ""
        else:
            kept.append(token._replace(gap=gap + token.gap.lstrip("],")) if gap is not None else token)
            gap = None
    return kept


def without_numbering(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    """Return the tokens without a list's numbering. Before a lone figure, the `1.` is kept as its year."""
    numbers = [
        token
        for token in tokens
        if token.has("whole") and ledger.text[token.end : token.end + 2] in (". ", ") ") and token.gap[-1:] in " \n"
    ]
    if len(numbers) < 2 or not is_counter([token.text for token in numbers]):
        return tokens
    ends = {token.end for token in numbers}
    kept: list[Token] = []
    for token in (token for token in tokens if token.start not in ends):
        if kept and kept[-1].end in ends:
            token = token._replace(gap=": " if token.has("figure") else kept.pop().gap)
        kept.append(token)
    return kept
