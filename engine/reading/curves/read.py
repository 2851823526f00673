"""From a paste or a file to the description of a curve."""

from dataclasses import replace

from engine.reading.curves import eiopa
from engine.reading.curves.build import build_reading
from engine.reading.curves.export import ABOUT_SHEET, SHEET, export_header, read_export
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Wishes, decide
from engine.reading.notation.text import within_text_limit
from engine.reading.paste.layouts import Paste
from engine.reading.sources.files import File, Part
from engine.reading.tables.select import Selector
from engine.reading.vocabulary.publishers import EIOPA


class _Reader:
    def __init__(self) -> None:
        self._selector: Selector | None = None

    def read(self, part: Part, wishes: Wishes) -> Reading:
        grid = part.grid
        if not self._selector or self._selector.grid is not grid:
            self._selector = Selector(grid, amounts=False)
        if (layout := self._selector.layout) is EIOPA:
            return eiopa.from_sheet(grid, wishes)
        if (header := export_header(grid)) is not None and not wishes.column:
            return read_export(grid, header, wishes)
        series = self._selector.series(wishes)
        return build_reading(series, part.names, series.publisher or layout, wishes)


def read_curve_text(text: str, wishes: Wishes) -> Reading:
    paste, reader = Paste(within_text_limit(text)), _Reader()

    def attempt(settled: Wishes) -> Reading:
        reading = reader.read(Part(paste.grid(settled)), settled)
        return replace(reading, spec=reading.spec.changed(source=None))

    return decide(attempt, wishes, is_text=True)


def read_curve_file(data: bytes, wishes: Wishes) -> Reading:
    archive, reader = File(data), _Reader()

    def attempt(settled: Wishes) -> Reading:
        file, settled = archive.member(settled)
        if file.workbook and eiopa.BASIC_SHEET in file.workbook.names:
            return eiopa.from_workbook(file.workbook, settled)
        if file.workbook and not settled.sheet and {SHEET, ABOUT_SHEET} <= set(file.workbook.names):
            own = file.part(replace(settled, sheet=SHEET))
            if export_header(own.grid) is not None:
                return reader.read(own, settled)
        return reader.read(file.part(settled), settled)

    return decide(attempt, wishes, is_text=False)
