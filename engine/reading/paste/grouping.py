"""Whether the spaces in a paste of amounts part its numbers or group their thousands."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.reading.paste.headers import heads_times
from engine.reading.text.tokens import Token, text_of

Groups = range  # the places of the tokens that could be one number
_GROUPED = "Thousands grouped"
_SEPARATE = "Separate amounts"


class Spelling(NamedTuple):
    """One way to read a paste's punctuation, with the tokens that it gives."""

    label: str
    tokens: list[Token]
    doubt: str = ""  # why there are several


def _digits(token: Token) -> str:
    """Return a number without its minus sign or opening bracket."""
    return token.text.lstrip("-(")


def _runs(tokens: Sequence[Token], apart: Collection[int] = ()) -> list[Groups]:
    """Return each run of tokens that could be one number with spaces in it. The places in `apart` join none."""
    runs = []
    at = 0
    while at < len(tokens):
        end = at + 1
        lead = _digits(tokens[at])
        if lead.isdigit() and len(lead) < 4 and lead[0] != "0" and at not in apart:
            while end < len(tokens) and tokens[end].gap == " " and tokens[end].has("group") and end not in apart:
                end += 1
                if not tokens[end - 1].text.isdigit():
                    break
        if end > at + 1:
            runs.append(range(at, end))
        at = end
    return runs


def _closed(tokens: Sequence[Token], runs: Sequence[Groups]) -> list[Token]:
    """Return the tokens with each run of groups closed up into one number."""
    closed = list(tokens)
    for run in reversed(runs):
        parts = tokens[run.start : run.stop]
        whole = parts[0]._replace(text="".join(part.text for part in parts), end=parts[-1].end)
        closed[run.start : run.stop] = [whole]
    return closed


def _equal_parts(tokens: Sequence[Token], run: Groups) -> list[Groups]:
    """Return a run cut into amounts of equal length, as in `250 000 300 000`.

    Without such a pattern a long run could be cut anywhere, and is refused.
    """
    groups = [tokens[at].text for at in run]
    for size in (2, 3):
        fronts = groups[::size]
        if len(groups) % size == 0 and len(fronts) > 1 and all(len(front) == 3 and front[0] != "0" for front in fronts):
            return [run[at : at + size] for at in range(0, len(run), size)]
    if len(groups) > 4 or (len(groups) == 4 and groups[-2][0] == "0" and groups[-1][0] != "0"):
        raise InputError(
            f"In {quoted(' '.join(groups))}, it is unclear where each amount ends. Put semicolons between."
        )
    return [run]


def _with_numbered_rows(tokens: Sequence[Token]) -> list[Token] | None:
    """Return `1 250 000 2 260 000` as `1 250000 2 260000`, if its numbers count up from the first."""
    figures = [at for at, token in enumerate(tokens) if token.kind == "number"]
    if tokens[figures[0]].text not in ("0", "1"):
        return None
    counters = figures[:1]
    has_lines = any("\n" in tokens[at].gap for at in figures[1:])
    for at in figures[:-1]:
        is_next = tokens[at].text == str(int(tokens[counters[0]].text) + len(counters)) and at > counters[-1] + 1
        if is_next and _digits(tokens[at + 1])[0] != "0" and ("\n" in tokens[at].gap or not has_lines):
            counters.append(at)
    has_value = _digits(tokens[counters[0] + 1])[0] in "123456789"
    return _closed(tokens, _runs(tokens, counters)) if len(counters) > 1 and has_value else None


def _counts_by_line(tokens: Sequence[Token]) -> set[int]:
    """Return the different counts of numbers that the lines have."""
    counts = [0]
    for token in tokens:
        if "\n" in token.gap:
            counts.append(0)
        if token.kind == "number":
            counts[-1] += 1
    return set(counts) - {0}


def _are_alike(tokens: Sequence[Token], runs: Sequence[Groups], figures: Sequence[str]) -> bool:
    """Return whether the amounts are alike once closed up, as in `980 1 200 1 150` or `1 200,50 980,00`.

    Read apart, such a list has stray digits among its hundreds.
    """
    are_hundreds = len(figures) > 1 and all(text.lstrip("-")[:3].isdigit() and len(text) > 2 for text in figures)
    have_cents = all(text[-3:-2] in (".", ",") for text in figures)
    return are_hundreds and (have_cents or sum(len(_digits(tokens[run.start])) == 1 for run in runs) > 1)


def _with_strays_joined(tokens: Sequence[Token], runs: Sequence[Groups]) -> list[Token] | None:
    """Return `1 200 950 700` as `1200 950 700`, since a lone digit among hundreds is likely their thousands."""
    joined = _closed(tokens, [run[:2] for run in runs if len(tokens[run.start].text) == 1])
    lengths = [
        len(token.text) if token.text.isdigit() else 0
        for token in joined
        if token.kind != "word" or not token.has("currency")
    ]
    return joined if len(joined) < len(tokens) and set(lengths) <= {3, 4} and lengths.count(3) > 1 else None


def _beside(tokens: Sequence[Token], run: Groups) -> Sequence[Token]:
    """Return a run's tokens with their neighbours."""
    return tokens[max(run.start - 1, 0) : run.stop + 1]


def _has_currency(tokens: Sequence[Token], run: Groups) -> bool:
    return any(token.has("currency") for token in _beside(tokens, run))


def _has_times(tokens: Sequence[Token]) -> bool:
    """Return whether tenors, dates or separators other than spaces show where each amount ends."""
    return any(token.kind in ("tenor", "date") or set(token.gap) & set("\t|=;") for token in tokens)


def _has_zero_group(tokens: Sequence[Token], runs: Sequence[Groups]) -> bool:
    """Return whether a group starts with a zero. No number does, so that group is the tail of one."""
    return any(tokens[at].text[0] == "0" for run in runs for at in run[1:])


def _is_plainly_one_amount(tokens: Sequence[Token], run: Groups) -> bool:
    """Return whether a run would be an unlikely list: `4 823 529`, `12 500` or `120 500,50`."""
    lead, *groups = (_digits(tokens[at]) for at in run)
    if run.start and tokens[run.start - 1].kind == "number" and tokens[run.start].gap == " ":
        return False  # `5 5 105` goes on from a list
    has_cents = any(mark in groups[-1] for mark in ".,")
    is_dwarfed = len(groups) < 3 and all(10 * int(lead) <= int(group[:3]) for group in groups)
    return has_cents or is_dwarfed


def _is_plainly_a_list(tokens: Sequence[Token], run: Groups) -> bool:
    """Return whether a run would be an unlikely amount, since it is several round figures: `500 400 300`."""
    groups = [_digits(tokens[at])[:3] for at in run]
    return len(groups) > 2 and all(len(group) == 3 and group[-1] in "05" for group in groups)


def _with_currency(tokens: list[Token], runs: Sequence[Groups], doubt: str) -> list[Spelling]:
    """Return the readings that a currency beside the groups allows, or none if it settles nothing.

    A currency beside each of several amounts shows where they end. One alone may be that of a whole list.
    """
    priced = [run for run in runs if _has_currency(tokens, run)]
    if not priced:
        return []
    closed = _closed(tokens, runs)
    has_several = (
        sum(token.has("currency") for token in tokens) > 1 and sum(token.kind == "number" for token in closed) > 1
    )
    if has_several or _has_times(tokens) or all(_is_plainly_one_amount(tokens, run) for run in runs):
        return [Spelling("", closed)]
    if len(runs) > 1 or _has_zero_group(tokens, runs) or len(runs[0]) > 3:
        return []
    if _is_plainly_a_list(tokens, runs[0]):
        return [Spelling("", tokens)]
    return [Spelling(_GROUPED, closed, doubt), Spelling(_SEPARATE, tokens, doubt)]


def _shown_by_lines(tokens: list[Token], runs: Sequence[Groups], is_numbered: bool) -> list[Token] | None:
    """Return the tokens as their lines show them to be, if they do."""
    if is_numbered:
        is_one_pair_a_line = any("\n" in token.gap for token in tokens) and all(len(run) == 2 for run in runs)
        return tokens if is_one_pair_a_line else None
    closed = _closed(tokens, runs)
    is_one_column = len(_counts_by_line(tokens)) > 1 and _counts_by_line(closed) == {1}
    return closed if is_one_column else None


def _by_pattern(tokens: list[Token], runs: Sequence[Groups], doubt: str) -> Iterator[Spelling]:
    """Yield the readings that the pattern of the digits allows."""
    closed = _closed(tokens, runs)
    figures = [token.text for token in closed if token.kind == "number"]
    has_times = _has_times(tokens)
    numbered = None if has_times else _with_numbered_rows(tokens)
    is_headed = any(token.kind == "word" and heads_times(token.text) for token in tokens[: runs[0].start])
    is_all_grouped = 1 < len(runs) == len(figures)
    if _has_zero_group(tokens, runs):
        yield from _with_zero_groups(tokens, runs, doubt, numbered, prefers_rows=is_headed or not is_all_grouped)
    elif shown := _shown_by_lines(tokens, runs, bool(numbered)):
        yield Spelling("", shown)
    else:
        if joined := _with_strays_joined(tokens, runs):
            yield Spelling(_GROUPED, joined, doubt)
        elif has_times or is_headed or is_all_grouped or _are_alike(tokens, runs, figures):
            yield Spelling(_GROUPED, numbered if numbered and is_headed else closed, doubt)
        yield Spelling("", tokens, doubt)


def _with_zero_groups(
    tokens: list[Token], runs: Sequence[Groups], doubt: str, numbered: list[Token] | None, *, prefers_rows: bool
) -> Iterator[Spelling]:
    """Yield the readings of amounts that are surely grouped, and may also have their rows' numbers among them."""
    if numbered and prefers_rows:
        yield Spelling("", numbered)
        return
    yield Spelling(_GROUPED, _closed(tokens, [part for run in runs for part in _equal_parts(tokens, run)]), doubt)
    if numbered:
        yield Spelling("Numbered rows", numbered, doubt)


def groupings(tokens: list[Token]) -> list[Spelling]:
    """Return the ways in which the spaces among the amounts could be meant."""
    runs = _runs(tokens)
    if not runs or any(token.gap == "," for run in runs for token in _beside(tokens, run)):
        return [Spelling("", _closed(tokens, runs))]
    first = text_of(tokens[runs[0].start : runs[0].stop])
    doubt = f"{quoted(first)} could be one amount with spaces in it, or several numbers."
    return _with_currency(tokens, runs, doubt) or list(_by_pattern(tokens, runs, doubt))
