"""Running text with a row of tenors or dates over rows of values."""

from collections.abc import Sequence
from itertools import groupby

from engine.errors import InputError, quoted
from engine.reading.lexicon.worded import wording
from engine.reading.paste.grids import labelled_row, pasted_grid, remark
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token


def _across_rows(rest: Sequence[Token], keys: Sequence[Token]) -> tuple[list[list[str]], Sequence[Token]] | None:
    """Return the rows that have one value a key, each with its label, and the tokens left after them."""
    rows: list[list[str]] = []
    label: list[Token] = []
    for is_value, group in groupby(rest, lambda token: token.is_value):
        run = list(group)
        if not is_value:
            label = run
            continue
        if rows and len(run) < len(keys) and label:
            return rows, rest[rest.index(label[0]) :]
        if len(run) % len(keys):
            return None
        for at in range(0, len(run), len(keys)):
            rows.append(labelled_row(label, run[at : at + len(keys)]))
            label = []
    return rows, label


def _blocks(tokens: list[Token], kind: str) -> list[list[int]]:
    """Return the places of each row of keys, or none unless the first has several keys and the last has values."""
    figures = [at for at, token in enumerate(tokens) if token.kind == kind or token.is_value]
    runs = [list(run) for _, run in groupby(figures, lambda at: tokens[at].kind == kind)]
    blocks = [run for run in runs if tokens[run[0]].kind == kind]
    return [] if len(blocks[0]) < 2 or runs[-1] is blocks[-1] else blocks


def _under_keys(tokens: list[Token], block: list[int], end: int) -> list[Token]:
    """Return what follows a row of keys, without the words that follow every key, as in `2y swap 5y swap`."""
    rest = tokens[block[-1] + 1 : end]
    suffix = [token.text for token in tokens[block[0] + 1 : block[1]]] if len(block) > 1 else []
    return rest[len(suffix) :] if [token.text for token in rest[: len(suffix)]] == suffix else rest


def _refuse_uneven(tokens: list[Token], block: list[int]) -> None:
    """Refuse an unbroken row of tenors over another number of values."""
    count = sum(token.is_value for token in tokens[block[-1] + 1 :])
    if count > 1 and block[-1] - block[0] < len(block):
        raise InputError(f"There are {len(block)} tenors, up to {quoted(tokens[block[-1]].text)}, but {count} values.")


def across(tokens: list[Token], kind: str) -> Rows | None:
    """Return the grid of a row of keys over rows of values, which may be wrapped into several such blocks."""
    if not (blocks := _blocks(tokens, kind)):
        return None
    title = tokens[: blocks[0][0]]
    corner = title.pop().text if title and wording(title[-1].text).roles == {"date"} else ""
    header = ["", corner]
    body: list[list[str]] = []
    trailer = ""
    ends = [*(block[0] for block in blocks[1:]), len(tokens)]
    for block, end in zip(blocks, ends, strict=True):
        keys = [tokens[at] for at in block]
        cut = _across_rows(_under_keys(tokens, block, end), keys)
        if not cut or (body and len(cut[0]) != len(body)):
            if len(blocks) == 1 and kind == "tenor":
                _refuse_uneven(tokens, block)
            return None
        rows, rest = cut
        header += [key.text for key in keys]
        body = [old + new[2:] for old, new in zip(body, rows, strict=True)] if body else rows
        trailer = remark(rest)
    return pasted_grid([header, *body], remark(title), _words_among(tokens, blocks[0]), trailer)


def _words_among(tokens: list[Token], block: list[int]) -> str:
    """Return the words between a row's keys, each once."""
    return " ".join(dict.fromkeys(tokens[at].text for at in range(block[0], block[-1]) if at not in block))
