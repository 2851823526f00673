"""Whether the spaces in a paste of amounts part its numbers or group their thousands."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.reading.paste.headers import heads_times
from engine.reading.text.tokens import Token, text_of

Run = range  # of tokens that could be one number
_GROUPED = "Thousands grouped"


class Spelling(NamedTuple):
    label: str
    tokens: list[Token]
    doubt: str = ""  # why there are several


def _digits(token: Token) -> str:
    return token.text.lstrip("-(")


def _runs(tokens: Sequence[Token], apart: Collection[int] = ()) -> list[Run]:
    """`apart` are the places of numbers that belong to none."""
    runs, at = [], 0
    while at < len(tokens):
        end, lead = at + 1, _digits(tokens[at])
        if lead.isdigit() and len(lead) < 4 and lead[0] != "0" and at not in apart:
            while end < len(tokens) and tokens[end].gap == " " and tokens[end].has("group") and end not in apart:
                end += 1
                if not tokens[end - 1].text.isdigit():
                    break
        runs += [range(at, end)] if end > at + 1 else []
        at = end
    return runs


def _closed(tokens: Sequence[Token], runs: Sequence[Run]) -> list[Token]:
    closed = list(tokens)
    for run in reversed(runs):
        parts = tokens[run.start : run.stop]
        whole = parts[0]._replace(text="".join(part.text for part in parts), end=parts[-1].end)
        closed[run.start : run.stop] = [whole]
    return closed


def _equal_parts(tokens: Sequence[Token], run: Run) -> list[Run]:
    """`250 000 300 000` is two amounts. Without such a pattern, a long run of groups could be cut anywhere."""
    groups = [tokens[at].text for at in run]
    for size in (2, 3):
        fronts = groups[::size]
        if len(groups) % size == 0 < len(fronts) - 1 and all(len(g) == 3 and g[0] != "0" for g in fronts):
            return [run[at : at + size] for at in range(0, len(run), size)]
    if len(groups) > 4 or (len(groups) == 4 and groups[-2][0] == "0" != groups[-1][0]):
        raise InputError(
            f"In {quoted(' '.join(groups))}, it is unclear where each amount ends. Put semicolons between."
        )
    return [run]


def _with_numbered_rows(tokens: Sequence[Token]) -> list[Token] | None:
    """`1 250 000 2 260 000` as `1 250000 2 260000`, if its numbers count up from the first."""
    figures = [at for at, token in enumerate(tokens) if token.kind == "number"]
    if tokens[figures[0]].text not in ("0", "1"):
        return None
    counters, has_lines = figures[:1], any("\n" in tokens[at].gap for at in figures[1:])
    for at in figures[:-1]:
        is_next = tokens[at].text == str(int(tokens[counters[0]].text) + len(counters)) and at > counters[-1] + 1
        if is_next and _digits(tokens[at + 1])[0] != "0" and ("\n" in tokens[at].gap or not has_lines):
            counters.append(at)
    has_value = _digits(tokens[counters[0] + 1])[0] in "123456789"
    return _closed(tokens, _runs(tokens, counters)) if len(counters) > 1 and has_value else None


def _counts_by_line(tokens: Sequence[Token]) -> set[int]:
    counts = [0]
    for token in tokens:
        counts += [0] * ("\n" in token.gap)
        counts[-1] += token.kind == "number"
    return set(counts) - {0}


def _are_alike(tokens: Sequence[Token], runs: Sequence[Run], figures: Sequence[str]) -> bool:
    """`980 1 200 1 150`, or `1 200,50 980,00`: read apart, it has stray digits among its hundreds."""
    are_hundreds = len(figures) > 1 and all(text.lstrip("-")[:3].isdigit() and len(text) > 2 for text in figures)
    have_cents = all(text[-3:-2] in (".", ",") for text in figures)
    return are_hundreds and (have_cents or sum(len(_digits(tokens[run.start])) == 1 for run in runs) > 1)


def _with_strays_joined(tokens: Sequence[Token], runs: Sequence[Run]) -> list[Token] | None:
    """`1 200 950 700` as `1200 950 700`: a lone digit among hundreds is more likely their thousands."""
    joined = _closed(tokens, [run[:2] for run in runs if len(tokens[run.start].text) == 1])
    lengths = [len(token.text) if token.text.isdigit() else 0 for token in joined]
    return joined if len(joined) < len(tokens) and set(lengths) <= {3, 4} and lengths.count(3) > 1 else None


def groupings(tokens: list[Token]) -> Iterator[Spelling]:
    runs = _runs(tokens)
    closed = _closed(tokens, runs)
    beside = [token for run in runs for token in tokens[max(run.start - 1, 0) : run.stop + 1]]
    if not runs or any(token.has("currency") or token.gap == "," for token in beside):
        yield Spelling("", closed)
        return
    doubt = (
        f"{quoted(text_of(tokens[runs[0].start : runs[0].stop]))} could be one amount with spaces in it, or several "
        "numbers."
    )
    has_times = any(token.kind in ("tenor", "date") or set(token.gap) & set("\t|=;") for token in tokens)
    numbered = None if has_times else _with_numbered_rows(tokens)
    figures = [t.text for t in closed if t.kind == "number"]
    is_headed = any(token.kind == "word" and heads_times(token.text) for token in tokens[: runs[0].start])
    is_all_grouped = 1 < len(runs) == len(figures)
    # No number starts with a zero, so a group that does is the tail of one.
    has_zeros = any(tokens[at].text[0] == "0" for run in runs for at in run[1:])
    if numbered and has_zeros and (is_headed or not is_all_grouped):
        yield Spelling("", numbered)
    elif has_zeros:
        yield Spelling(_GROUPED, _closed(tokens, [part for run in runs for part in _equal_parts(tokens, run)]), doubt)
        yield from [Spelling("Numbered rows", numbered, doubt)] if numbered else ()
    elif not numbered and len(_counts_by_line(tokens)) > 1 and _counts_by_line(closed) == {1}:
        yield Spelling("", closed)  # a column in which only some amounts have a space
    elif numbered and any("\n" in token.gap for token in tokens) and all(len(run) == 2 for run in runs):
        yield Spelling("", tokens)
    else:
        if joined := _with_strays_joined(tokens, runs):
            yield Spelling(_GROUPED, joined, doubt)
        elif has_times or is_headed or is_all_grouped or _are_alike(tokens, runs, figures):
            yield Spelling(_GROUPED, numbered if numbered and is_headed else closed, doubt)
        yield Spelling("", tokens, doubt)
