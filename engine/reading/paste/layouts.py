"""The grids that a paste could have been. Nearly always there is one."""

from engine.errors import InputError, quoted
from engine.reading.doubt import Fork, NoTableError, Way, Wishes
from engine.reading.paste.keyed import across, down, pasted_grid, without_false_keys
from engine.reading.paste.numbers import number_grids
from engine.reading.paste.separated import separated_rows
from engine.reading.paste.spellings import Spelling, spellings
from engine.reading.paste.tokens import Token, text_of, tokenize
from engine.reading.sources.grid import Rows
from engine.reading.wording import wording

_DASH_NOTE = "A dash with spaces around it was read as a separator, not as a minus sign."


def _without_dashes(tokens: list[Token]) -> tuple[list[Token], bool]:
    """Drops the dashes and slashes that are bullets or separators. Also tells whether one stood before a number."""
    kept: list[Token] = []
    gap, before_number = "", False
    for at, token in enumerate(tokens):
        before, after = kept[-1] if kept else None, tokens[at + 1] if at + 1 < len(tokens) else None
        if token.text in ("-", "--", "/", ".", ">", "+"):
            in_cell = any(mark in token.gap + (after.gap if after else "") for mark in "\t|")
            after_key = before is not None and before.kind in ("tenor", "date")
            has_figures = before is not None and before.is_value and (after is None or after.is_value)
            is_value = in_cell or has_figures or (after_key and (after is None or after.kind == before.kind))  # type: ignore[union-attr]
            if token.text in "/>+" or not is_value:
                before_number |= token.text == "-" and after is not None and after.kind == "number"
                gap += token.gap + (":" if after and after.is_value and token.text == "-" else ",")
                continue
        kept.append(token._replace(gap=gap + token.gap) if gap else token)
        gap = ""
    return kept, before_number


def _is_title(tokens: list[Token], at: int) -> bool:
    """Whether a lone tenor or date only names a list: `5 year curve: 2.0 2.2 2.4 2.6 2.8`."""
    values = [token for token in tokens[at + 1 :] if token.is_value]
    said = wording(text_of([token for token in tokens if token.kind == "word"]))
    if tokens[at].kind == "tenor":
        return len(values) > 2 and tokens[at + 1].kind == "word" and not said.roles & {"bid", "mid", "change"}
    return len(values) != 1 and not (said.roles & {"date", "maturity"} and said.roles & {"amount"} and at > 1)


def _running_text(tokens: list[Token], amounts: bool) -> dict[str, Rows]:
    tokens = without_false_keys(tokens)
    places = {kind: [at for at, token in enumerate(tokens) if token.kind == kind] for kind in ("tenor", "date")}
    if (tenors := places["tenor"]) and not (len(tenors) == 1 and _is_title(tokens, tenors[0])):
        return {"": across(tokens, "tenor") or down(tokens, "tenor")}
    if (dates := places["date"]) and not (len(dates) == 1 and (_is_title(tokens, dates[0]) or not amounts)):
        first = tokens[: dates[0]]
        if len(first) < 2 or not (first[-1].is_value and first[-2].is_value):
            return {"": across(tokens, "date") or down(tokens, "date")}
    return number_grids(tokens, amounts)


def _grids(spelling: Spelling, amounts: bool) -> dict[str, Rows]:
    tokens = tokenize(spelling.text, amounts=amounts, commas_separate=spelling.commas_separate)
    if not any(token.kind == "number" for token in tokens):
        if garbled := next((token for token in tokens if token.is_garbled), None):
            raise InputError(f"{quoted(garbled.text)} is neither a tenor nor a number.")
        raise NoTableError(f"{quoted(spelling.text)} holds no {'amounts' if amounts else 'rates'}.")
    if rows := separated_rows(tokens, ends_with_bar=spelling.text.endswith("|")):
        return {"": pasted_grid([list(map(text_of, row)) for row in rows], is_evident=True)}
    tokens, before_number = _without_dashes(tokens)
    grids = _running_text(tokens, amounts)
    for grid in grids.values():
        grid.notes = [_DASH_NOTE] if before_number else []
    return grids


class Paste:
    """Its grids are picked like a workbook's sheets."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._grids: dict[str, Rows] = {}
        self._doubt = f"{quoted(text)} reads two ways: as a list by year, or as times with their values."

    def _cut(self, amounts: bool) -> None:
        faults = []
        for spelling in spellings(self._text, amounts=amounts):
            self._doubt = spelling.doubt or self._doubt
            try:
                for name, grid in _grids(spelling, amounts).items():
                    self._grids[", ".join(filter(None, (spelling.label, name)))] = grid
            except InputError as fault:
                faults.append(fault)
        if not self._grids:
            raise faults[0]
        self._grids = {name: grid for name, grid in self._grids.items() if grid.is_evident} or self._grids

    def grid(self, wishes: Wishes, prefix: str = "") -> Rows:
        if not self._grids:
            self._cut(wishes.amounts)
        if len(self._grids) == 1:
            return next(iter(self._grids.values()))
        if wishes.sheet in self._grids:
            return self._grids[wishes.sheet]
        raise Fork(self._doubt, [Way(name, {"sheet": prefix + name}) for name in self._grids], is_guess=True)
