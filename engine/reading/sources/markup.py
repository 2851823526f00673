"""XML feeds such as the US Treasury's, which repeat one record of fields."""

from collections import defaultdict
from xml.parsers.expat import ExpatError

from engine.errors import InputError
from engine.limits import MAX_CELLS
from engine.reading.doubt import NoTableError
from engine.reading.sources.encoding import NOT_A_TABLE
from engine.reading.sources.grid import Rows
from engine.reading.sources.sheet_scan import xml_parser

Record = dict[str, str]


def _records(text: str) -> dict[str, list[Record]]:
    """By tag, the elements that hold fields: attributes, or children with only text in them."""
    found: dict[str, list[Record]] = defaultdict(list)
    open_elements: list[tuple[Record, list[str]]] = [({}, [])]

    def opening(_: str, attributes: Record) -> None:
        open_elements.append(({name: value for name, value in attributes.items() if ":" not in name}, []))

    def closing(name: str) -> None:
        fields, texts = open_elements.pop()
        if (content := "".join(texts).strip()) or not fields:
            open_elements[-1][0][name.rpartition(":")[2]] = content
        elif len(fields) > 1:
            found[name].append(fields)

    parser = xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = opening, closing
    parser.CharacterDataHandler = lambda data: open_elements[-1][1].append(data)
    parser.Parse(text.lstrip(), True)
    return found


def feed_rows(text: str) -> Rows:
    """The kind of record with most fields in all, one to a row."""
    try:
        records = max(_records(text).values(), key=lambda group: sum(map(len, group)), default=[])
    except ExpatError:
        raise NoTableError(NOT_A_TABLE) from None
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) * len(records) > MAX_CELLS:
        raise InputError(f"The file is past the limit of {MAX_CELLS:,} cells.")
    return Rows([names, *([record.get(name, "") for name in names] for record in records)])
