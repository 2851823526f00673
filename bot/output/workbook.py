"""Writes a reply's workbook. Text is always written as text, so nothing that a user typed can become a formula."""

import io
import math
import re
from datetime import date
from functools import cache
from importlib.metadata import version
from itertools import islice

import xlsxwriter
from xlsxwriter.format import Format as Style
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from bot.replies.answer import Reply
from bot.replies.book import Cell, Format, Role, Sheet, SheetColumn
from engine.notes import Note, NoteLevel
from engine.reading.curves import ABOUT_SHEET

_NUMBER_FORMATS = {
    "years": "0.0000", "rate": "0.0000%", "factor": "0.00000000", "money": "#,##0.00", "date": "yyyy-mm-dd",
}  # fmt: skip
_ROLES = {"input": {"font_color": "#0000FF"}, "solved": {"bg_color": "#EDEDED"}}
_LEGEND = (
    "Blue figures are inputs, and black ones are formulas. Grey cells are fixed: run the command again to change them."
)
_AGE = re.compile(r" (?:a moment|[0-9,]+ (?:minute|hour|day)s?) ago")  # a workbook is read long after
_REFERENCE = re.compile(r"\{([^{}^]+)(\^?)\}")
_LABEL_WIDTH = 28
_WIDTH = 17
_TEXT_WIDTH = 100
_LINE_HEIGHT = 15
_TALLEST = 400
_MOST_FROZEN_ROWS = 12


def _about_lines(reply: Reply) -> list[tuple[str, str]]:
    """Return the labelled lines that say what a workbook answers, and where it came from."""
    lines = [("Answer", reply.headline), ("Command", f"/{reply.command}")]
    if recipe := reply.recipe:
        lines += [*recipe.options.items(), ("Asked", f"{recipe.now:%Y-%m-%d %H:%M %Z} by {recipe.asker}")]
    if reply.file_hash:
        lines.append(("File's SHA-256", reply.file_hash))
    lines += [("Program", f"Curvebot {version('curvebot')}"), ("Reading", reply.reading)]
    notes = [note for note in (*reply.details, *reply.notes) if Note.of(note).level is not NoteLevel.LAYOUT]
    return [*lines, *(("Note", note) for note in notes), ("Colours", _LEGEND)]


def _formula_of_row(column: SheetColumn, index: int) -> str:
    """Return the formula of a column's cell, or nothing if the cell is a plain value."""
    if column.formulas:
        return column.formulas[index]
    return column.first if index == 0 and column.first else column.formula


class _Writer:
    """One workbook that is being written, with its cell styles."""

    def __init__(self, out: io.BytesIO) -> None:
        self.book = xlsxwriter.Workbook(out, {"in_memory": True})
        self._style = cache(self._new_style)
        self._title = self.book.add_format({"bold": True, "font_size": 13})
        self._heading = self.book.add_format({"bold": True, "bottom": 1, "align": "right", "text_wrap": True})

    def _new_style(self, kind: Format, role: Role | None) -> Style:
        """Add the style for cells of this format and role."""
        number = {"num_format": _NUMBER_FORMATS[kind]} if kind in _NUMBER_FORMATS else {}
        return self.book.add_format({"align": "right", **number, **_ROLES.get(role or "", {})})

    @staticmethod
    def _write_cell(page: Worksheet, row: int, column: int, value: Cell, formula: str, style: Style) -> None:
        """Write a formula with its value, or a plain value. A number that is not finite is left out."""
        is_number = isinstance(value, float | int) and math.isfinite(value)
        if formula:
            page.write_formula(row, column, f"={formula}", style, value if is_number or isinstance(value, str) else "")
        elif is_number:
            page.write_number(row, column, value, style)
        elif isinstance(value, date):
            page.write_datetime(row, column, value, style)
        elif isinstance(value, str):
            page.write_string(row, column, value, style)

    def _define_name(self, name: str, sheet: Sheet, column: int, first: int, last: int) -> None:
        """Name a column's cells from row `first` to row `last`, counted from zero."""
        if not name:
            return
        letter = xl_col_to_name(column)
        cells = f"${letter}${first + 1}" if first == last else f"${letter}${first + 1}:${letter}${last + 1}"
        self.book.define_name(name, f"='{sheet.name}'!{cells}")

    def _write_column(self, page: Worksheet, sheet: Sheet, position: int, column: SheetColumn, top: int) -> None:
        """Write a column under its heading in row `top`."""
        letters = {other.heading: xl_col_to_name(place) for place, other in enumerate(sheet.columns)}

        @cache
        def template(formula: str) -> str:
            """Turn `{Heading}` into a cell's address, with `{1}` for its row or `{0}` for the row above."""
            return _REFERENCE.sub(lambda match: letters[match[1]] + ("{0}" if match[2] else "{1}"), formula)

        style = self._style(column.format, column.role)
        if column.width:
            page.set_column(position, position, column.width)
        page.write_string(top, position, column.heading, self._heading)
        if column.whole:
            page.write_array_formula(
                top + 1, position, top + len(column.values), position, column.whole, style, column.values[0]
            )
        first_index = 1 if column.whole else 0  # an array formula has taken the first cell
        for index, value in islice(enumerate(column.values), first_index, None):
            formula = _formula_of_row(column, index)
            row = top + 1 + index
            self._write_cell(page, row, position, value, template(formula).format(row, row + 1), style)
        self._define_name(column.name, sheet, position, top + 1, top + len(column.values))

    def write_sheet(self, sheet: Sheet) -> None:
        """Add a sheet, with its figures above its columns."""
        page = self.book.add_worksheet(sheet.name)
        page.set_column(0, 0, _LABEL_WIDTH if sheet.figures else _WIDTH)
        page.set_column(1, max(len(sheet.columns), 1), _WIDTH)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.write_string(0, 0, sheet.name, self._title)
        page.write_string(1, 0, sheet.remark)
        for row, figure in enumerate(sheet.figures, 3):
            page.write_string(row, 0, figure.label)
            self._write_cell(page, row, 1, figure.value, figure.formula, self._style(figure.format, figure.role))
            self._define_name(figure.name, sheet, 1, row, row)
        top = len(sheet.figures) + 4 if sheet.figures else 3
        for position, column in enumerate(sheet.columns):
            self._write_column(page, sheet, position, column, top)
        if sheet.columns and top <= _MOST_FROZEN_ROWS:
            page.freeze_panes(top + 1, 0)

    def write_about(self, reply: Reply) -> None:
        """Add the sheet that says what was asked and how it was read."""
        page = self.book.add_worksheet(ABOUT_SHEET)
        wrapped = self.book.add_format({"text_wrap": True, "valign": "top"})
        page.set_column(0, 0, _WIDTH)
        page.set_column(1, 1, _TEXT_WIDTH)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.write_string(0, 0, reply.title, self._title)
        for row, (label, text) in enumerate(_about_lines(reply), 2):
            page.set_row(row, min(_LINE_HEIGHT * (len(text) // _TEXT_WIDTH + text.count("\n") + 1), _TALLEST))
            page.write_string(row, 0, label, wrapped)
            page.write_string(row, 1, _AGE.sub("", text).replace("`", "").encode(errors="replace").decode(), wrapped)


def workbook_bytes(reply: Reply) -> bytes:
    """Return a reply's workbook as an XLSX file."""
    out = io.BytesIO()
    writer = _Writer(out)
    for sheet in reply.book:
        writer.write_sheet(sheet)
    writer.write_about(reply)
    writer.book.close()
    return out.getvalue()
