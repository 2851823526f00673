"""From a file's bytes to the description of a curve."""

import re

from engine.curves.build import QuoteType
from engine.errors import InputError, quoted, quoted_list
from engine.files.formats.delimited import Delimited
from engine.files.formats.workbook import OLE_MARK, ZIP_MARK, Workbook, refuse_legacy
from engine.files.grid import is_missing
from engine.files.layouts import BANK_OF_ENGLAND_SHEET
from engine.files.selection import Choices, NoCurveError, Quote, Selection, pick_name
from engine.files.tables import eiopa
from engine.files.tables.preamble import contrary_notes, stated_date
from engine.files.tables.shapes import select_cells
from engine.limits import MAX_FILE_BYTES
from engine.markets.conventions import CURVE_MARKETS
from engine.notation import headings
from engine.notation.lists.quotes import Point, Reading, read_quote, size_notes, spec_from
from engine.notation.numbers import looks_like_decimals
from engine.notation.tenors import within_limit
from engine.quotes.spec import CurveSpec

_MOST_SHEETS = 50
_UNIT_NAMES = {"decimal": "decimals", "bp": "bp"}


def require_small(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file has {size / 2**20:,.1f} MiB, past the limit of {MAX_FILE_BYTES >> 20} MiB.")


def _select_from_workbook(workbook: Workbook, choices: Choices) -> Selection:
    if eiopa.BASIC_SHEET in workbook.names:
        return eiopa.select_from_workbook(workbook, choices)
    names = [name for name in workbook.names if re.match(BANK_OF_ENGLAND_SHEET, name)] or workbook.visible
    if choices.sheet or len(names) > _MOST_SHEETS:
        names = [pick_name(workbook.names, choices.sheet, "sheets", "sheet")]
    outcomes: dict[str, Selection | InputError] = {}
    for name in names:
        try:
            outcomes[name] = select_cells(workbook.sheets(name)[0], choices)
        except InputError as error:
            outcomes[name] = error
    found = [name for name, outcome in outcomes.items() if not isinstance(outcome, NoCurveError)]
    if not found and len(names) != 1:
        raise NoCurveError("No sheet of the workbook holds a curve: it needs tenors with their rates.")
    name = pick_name(found, None, "sheets that may hold a curve", "sheet") if found else names[0]
    if isinstance(outcome := outcomes[name], InputError):
        raise outcome
    if len(workbook.names) > 1:
        outcome.shape = f"sheet {quoted(name)}, {outcome.shape}"
    return outcome


def _select(data: bytes, choices: Choices) -> Selection:
    if data.startswith(OLE_MARK):
        raise refuse_legacy(data)
    if data.startswith(ZIP_MARK) and not data[2:3].isalnum():
        return _select_from_workbook(Workbook(data), choices)
    if choices.sheet:
        raise InputError("`sheet` is for workbooks, and this file is plain text. Leave it out.")
    return select_cells(Delimited(data), choices)


def _points(quotes: list[Quote], kind: QuoteType, unit: str) -> list[Point]:
    points = []
    for quote in quotes:
        try:
            value = read_quote(quote.text, kind, unit, decimal=unit == "decimal")
            name = str(quote.tenor)
            points.append(Point(within_limit(quote.tenor, name), value, f"`{name}` in row {quote.row}"))
        except InputError as error:
            raise InputError(f"Row {quote.row}, {quote.tenor}: {error}") from None
    bare = [(quote, point) for quote, point in zip(quotes, points, strict=True) if quote.text[-1].isdigit()]
    if not unit and 0 < len(bare) < len(quotes) and looks_like_decimals(point.value for _, point in bare):
        raise InputError(
            f"Row {bare[0][0].row}: {quoted(bare[0][0].text)} has no % sign, unlike its neighbours, and could be "
            "percent or a decimal. Settle it with `unit:percent` or `unit:decimal`."
        )
    return points


def _size_notes(spec: CurveSpec, quotes: list[Quote], unit: str) -> tuple[str, ...]:
    is_bare = spec.type is not QuoteType.DF and quotes[0].text[-1].isdigit()
    if is_bare and unit not in ("decimal", "percent") and looks_like_decimals(spec.quotes):
        return (
            f"Every rate is under 0.2%: {quoted(quotes[0].text)} was read as {quotes[0].text}{unit or '%'}. "
            "If the file writes 0.045 for 4.5%, add `unit:decimal`.",
        )
    return size_notes(spec)


def _convention_notes(spec: CurveSpec, selection: Selection, choices: Choices, unit: str) -> list[str]:
    layout, notes = selection.layout, contrary_notes(selection.context, spec, choices)
    if layout and spec.type is not layout.type:
        notes.append(f"Warning: the publisher's figures are {layout.type} rates, and were read as {spec.type} rates.")
    if "comp" not in selection.fields and not (choices.type and choices.comp):
        basis = "the publisher's usual convention" if layout else "assumed"
        in_unit = "" if spec.type is QuoteType.DF else f", in {_UNIT_NAMES.get(unit, 'percent')}"
        notes.append(
            f"Type {spec.type} and {spec.comp} compounding{in_unit}: {basis}. `type`, `comp` and `unit` override it."
        )
    return notes


def _with_conventions(spec: CurveSpec, selection: Selection, choices: Choices) -> CurveSpec:
    layout, said, day = selection.layout, selection.fields, selection.date or choices.date
    usual = said.get("comp") or (layout.comp if layout else headings.compounding(selection.heading))
    comp, name = choices.comp or usual or spec.comp, said.get("market") or (layout and layout.market)
    market = CURVE_MARKETS.get(str(name))
    is_market = market and day and spec.type is QuoteType.PAR and comp == market.coupons
    source = f"{layout.title} ({selection.shape})" if layout else selection.shape
    settled = {"type": spec.type, "comp": comp, "date": day, "market": name if is_market else None, "source": source}
    return spec.changed(**said | settled)


def read_curve_file(data: bytes, choices: Choices) -> Reading:
    require_small(len(data))
    selection = _select(data, choices)
    layout, notes = selection.layout, selection.notes
    selection.date = selection.date or stated_date(selection.context, choices)
    if selection.date and choices.date and selection.date != choices.date:
        raise InputError(f"The file has no rates for `{choices.date}`. Its only date is `{selection.date}`.")
    quotes = [quote for quote in selection.quotes if not is_missing(quote.text)]
    if len(quotes) > 1 and not quotes[0].tenor.years:
        notes.append(f"Row {quotes.pop(0).row} is for time zero, where every factor is 1, and was passed over.")
    if not quotes:
        raise InputError("The file has tenors, but no rates for them.")
    if gaps := [str(quote.tenor) for quote in selection.quotes if is_missing(quote.text)]:
        notes.append(f"No rate is given for {quoted_list(gaps)}, so the curve is built on the rest.")
    said = selection.fields.get("type") or (layout.type if layout else headings.quote_type(selection.heading))
    unit = choices.unit or (
        ("decimal" if layout.decimal else "%") if layout else headings.value_unit(selection.heading)
    )
    try:
        kind = choices.type or QuoteType(str(said or QuoteType.SPOT))
        spec = _with_conventions(spec_from(_points(quotes, kind, unit), kind), selection, choices)
    except InputError:
        raise
    except ValueError:
        raise InputError("The export's `type`, `comp` or `interp` column holds a word that is not a choice.") from None
    return Reading(spec, (*_size_notes(spec, quotes, unit), *notes, *_convention_notes(spec, selection, choices, unit)))
