"""Says what was assumed of a statement's columns, and offers the other readings."""

from engine.errors import Remedy, quoted, quoted_list
from engine.notes import Note, warning
from engine.questions.layouts import PAY_WORD
from engine.reading.doubt import Alternative
from engine.reading.statements.asking import PLURALS, optional_candidates, shown
from engine.reading.statements.columns import Columns
from engine.reading.statements.headings import has_unknown_word
from engine.reading.tables.records import meanings_in

_MOST_OFFERS = 3
_HEADS_SIDES = frozenset({"side", "label:side", "label:heading", "label:rate", "floating", "party"})


def _side_by_cells(columns: Columns) -> int | None:
    """Return the column of sides, if neither the user nor its heading says whose they are, or of which leg."""
    side = columns.side
    if side is None or "side" in columns.taught.columns:
        return None
    is_understood = columns.meanings(side) & _HEADS_SIDES
    return None if is_understood or not (columns.by_cells or has_unknown_word(columns.name(side))) else side


def _unread_figures(columns: Columns) -> dict[str, list[int]]:
    """Return the unread columns that could be the marks or the spreads."""
    candidates = optional_candidates(columns)
    references = {columns.reference, *(column for column, content in columns.unread.items() if content.is_ids)}
    unread = {role: [at for at in candidates.get(role, ()) if at not in references] for role in ("mark", "spread")}
    return {role: places for role, places in unread.items() if places}


def _notes_on_sides(columns: Columns) -> list[str]:
    """Return a note if the sides rest on their cells alone, or if the user's word for paying is in none."""
    if (side := _side_by_cells(columns)) is not None:
        return [f"{quoted(columns.name(side))} was taken, by its cells alone, as your side of the fixed leg."]
    if columns.side is not None and columns.side_of_word:
        pay_word = columns.taught.pay_word or ""
        if pay_word.casefold() not in map(str.casefold, columns.side_words(columns.side)):
            return [warning(f"no side is {quoted(pay_word)}, so every swap was taken to receive the fixed rate.")]
    return []


def notes_on_roles(columns: Columns) -> list[str]:
    """Return notes on the columns that were taken by their cells alone, and on figures that were left unread."""
    notes = []
    if columns.by_cells:
        taken = (f"{quoted(columns.name(at))} as the {PLURALS[role]}" for role, at in columns.by_cells.items())
        notes.append(f"Read by their cells alone: {', '.join(taken)}.")
    notes += _notes_on_sides(columns)
    if columns.start is None:
        notes.append(
            warning("with no effective dates, every swap was taken to be running, in a period of full length.")
        )
    for role, places in _unread_figures(columns).items():
        names = quoted_list(map(columns.name, places))
        notes.append(Note(f"Not read: {names}, where the {PLURALS[role]} may be.", remedy=Remedy.GIVE_A_ROLE))
    return notes


def other_roles(columns: Columns) -> list[Alternative]:
    """Return the readings to offer: an unread column as the marks or the spreads, and the sides turned round."""
    choices = [
        columns.taught.choice(f"{shown(columns, column)} as the {PLURALS[role]}", {role: columns.name(column)})
        for role, places in _unread_figures(columns).items()
        for column in places
    ][:_MOST_OFFERS]
    if (side := _side_by_cells(columns)) is not None:
        receiving = [
            word for word in columns.contents[side].words if word == "R" or "side:receive" in meanings_in(word)
        ]
        roles = {"side": columns.name(side), PAY_WORD: receiving[0] if receiving else "receive"}
        choices.append(columns.taught.choice("The sides the other way round", roles))
    return [Alternative(choice.label, choice.options) for choice in choices]
