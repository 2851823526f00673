"""From a paste or a file to the description of a curve."""

from dataclasses import replace

from engine.curves.build import QuoteType
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.reading.curves import eiopa
from engine.reading.curves.build import build_reading
from engine.reading.curves.export import ABOUT_SHEET, SHEET, export_header, read_export
from engine.reading.curves.periods import read_period_table, read_period_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import ReadOptions, decide
from engine.reading.lexicon.publishers import EIOPA
from engine.reading.paste.accounts import leftovers_of
from engine.reading.paste.layouts import Paste
from engine.reading.phrases.levels import short_side_doubts
from engine.reading.phrases.references import SHIFT_RULES
from engine.reading.sources.files import File, Part
from engine.reading.sources.grid import Grid
from engine.reading.tables.select import Selector
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import compose
from engine.reading.values.text import within_text_limit


class _Reader:
    def __init__(self) -> None:
        self._selector: Selector | None = None

    def read(self, part: Part, read_options: ReadOptions) -> Reading:
        grid = part.grid
        if not self._selector or self._selector.grid is not grid:
            self._selector = Selector(grid, amounts=False)
        if (layout := self._selector.layout) is EIOPA:
            return eiopa.from_sheet(grid, read_options)
        if (header := export_header(grid)) is not None and not read_options.column:
            return read_export(grid, header, read_options)
        if not (grid.is_pasted or layout) and (periods := read_period_table(grid, read_options)):
            return periods
        series = self._selector.series(read_options)
        return build_reading(series, part.names, series.publisher or layout, read_options)


def _confirmed(reading: Reading) -> list[str]:
    """What the curve is, and what a note has spoken of."""
    spec = reading.spec
    kinds = [f"type:{spec.type}", "type:swap", *(["type:zero"] if spec.type is not QuoteType.PAR else [])]
    own = [f"frequency:{spec.comp}", f"comp:{spec.comp}", "period", "back" if spec.date else "back:0d"]
    own += [f"daycount:{CURVE_MARKETS[spec.market].daycount}"] if spec.market else []
    return [*kinds, *own, "market", "index", "nature", "bonds", "issuer"]


def _ask_about_shift(ledger: Ledger, read_options: ReadOptions) -> None:
    """One move at the end of plain quotes may be a shift of them all, or the last one's change on the day."""
    if not any(token.has("rate_unit:bp") for token in ledger.cells[-5:]):
        return
    *quotes, last = compose(ledger.text, ledger.tokens, SHIFT_RULES)
    while last.kind == "word" and quotes and not last.has("harmless:link", "role:change"):
        last = quotes.pop()
    if (
        last.kind != "shift"
        or sum(token.has("figure", "level") for token in quotes) < 2
        or any(token.has("shift", "rate_unit:bp", "harmless:talk") for token in quotes)
    ):
        return
    rest = ledger.text[: last.start].rstrip(" ,;")
    reading = read_curve_text(rest, read_options)
    if len(reading.spec.quotes) > 1 and reading.spec.type is not QuoteType.DF:
        moved = reading.spec.changed(
            quotes=tuple(round(quote + last.meanings["shift"], 14) for quote in reading.spec.quotes)
        )
        choices = [
            Choice(f"Shift every rate {last.text}", Reading(moved).spelt),
            Choice(f"Leave out {last.text}", rest),
        ]
        raise InputError(f"{quoted(last.text)} could be a shift of the curve, or a change on the day.", choices=choices)


def read_curve_text(text: str, read_options: ReadOptions) -> Reading:
    paste, reader = Paste(within_text_limit(text)), _Reader()
    if periods := read_period_text(paste.ledger, read_options):
        return periods
    _ask_about_shift(paste.ledger, read_options)

    def attempt(settled: ReadOptions) -> Reading:
        reading = reader.read(Part(grid := paste.grid(settled)), settled)
        leftovers = leftovers_of(paste, grid, _confirmed(reading), False)
        return replace(reading, spec=reading.spec.changed(source=None), leftovers=leftovers)

    reading, (warnings, choices) = decide(attempt, read_options, is_text=True), short_side_doubts(paste.ledger)
    return replace(reading, notes=(*warnings, *reading.notes), choices=(*reading.choices, *choices))


def read_curve_grid(grid: Grid, read_options: ReadOptions) -> Reading:
    reader = _Reader()
    return decide(lambda settled: reader.read(Part(grid), settled), read_options, is_text=False)


def read_curve_file(data: bytes, read_options: ReadOptions) -> Reading:
    archive, reader = File(data, Paste), _Reader()

    def attempt(settled: ReadOptions) -> Reading:
        file, settled = archive.member(settled)
        if file.workbook and eiopa.BASIC_SHEET in file.workbook.names:
            return eiopa.from_workbook(file.workbook, settled)
        if file.workbook and not settled.sheet and {SHEET, ABOUT_SHEET} <= set(file.workbook.names):
            own = file.part(replace(settled, sheet=SHEET))
            if export_header(own.grid) is not None:
                return reader.read(own, settled)
        return reader.read(file.part(settled), settled)

    return decide(attempt, read_options, is_text=False)
