"""Turns a file into its cells, which every reader takes as it takes the file."""

from engine.reading.curves.eiopa import BASIC_SHEET, READ_SHEETS
from engine.reading.sources.cells import Cells
from engine.reading.sources.keeping import take_cells
from engine.reading.sources.workbook import Workbook


def _eiopa_sheets(book: Workbook) -> list[str]:
    """Return the sheets that are read of EIOPA's workbook. Its others are large, and hold stale values."""
    return [name for name in READ_SHEETS if name in book.names] if BASIC_SHEET in book.names else []


def cells_of(data: bytes) -> Cells:
    """Return a file's cells. Raise `TooLargeToKeepError`, or the refusal of a file that cannot be read."""
    return take_cells(data, _eiopa_sheets)
