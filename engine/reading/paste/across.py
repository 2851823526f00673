"""Running text with a row of tenors or dates over rows of values."""

from collections.abc import Sequence
from itertools import groupby

from engine.errors import InputError, quoted
from engine.reading.lexicon.worded import wording
from engine.reading.paste.keyed import labelled_row, pasted_grid, remark
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token


def _across_rows(rest: Sequence[Token], keys: Sequence[Token]) -> tuple[list[list[str]], Sequence[Token]] | None:
    """Rows of one value a key, each with the words and date before it, and what is left after them."""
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


def across(tokens: list[Token], kind: str) -> Rows | None:
    """A row of keys over rows of values, perhaps wrapped into several such blocks."""
    figures = [at for at, token in enumerate(tokens) if token.kind == kind or token.is_value]
    runs = [list(run) for _, run in groupby(figures, lambda at: tokens[at].kind == kind)]
    blocks = [run for run in runs if tokens[run[0]].kind == kind]
    if len(blocks[0]) < 2 or runs[-1] is blocks[-1]:
        return None
    title = tokens[: blocks[0][0]]
    corner = [title.pop().text] if title and wording(title[-1].text).roles == {"date"} else [""]
    header, body, trailer = ["", *corner], list[list[str]](), ""
    for block, following in zip(blocks, [*blocks[1:], [len(tokens)]], strict=True):
        keys, rest = [tokens[at] for at in block], tokens[block[-1] + 1 : following[0]]
        suffix = [token.text for token in tokens[block[0] + 1 : block[1]]] if len(block) > 1 else []
        found = _across_rows(rest[len(suffix) :] if [t.text for t in rest[: len(suffix)]] == suffix else rest, keys)
        if not found or (body and len(found[0]) != len(body)):
            count = sum(token.is_value for token in rest)
            if len(blocks) == 1 and kind == "tenor" and count > 1 and block[-1] - block[0] < len(block):
                raise InputError(f"There are {len(keys)} tenors, up to {quoted(keys[-1].text)}, but {count} values.")
            return None
        header += [key.text for key in keys]
        body = [old + new[2:] for old, new in zip(body, found[0], strict=True)] if body else found[0]
        trailer = remark(found[1])
    between = [token for token in tokens[blocks[0][0] : blocks[0][-1]] if token.kind != kind]
    among = " ".join(dict.fromkeys(token.text for token in between))
    return pasted_grid([header, *body], remark(title), among, trailer)
