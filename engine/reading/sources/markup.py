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


def _records_by_tag(text: str) -> dict[str, list[Record]]:
    """Return the elements that hold several fields. A field is an attribute, or a child with only text in it."""
    records: dict[str, list[Record]] = defaultdict(list)
    # Each element that is open has its fields so far, and its pieces of text.
    open_elements: list[tuple[Record, list[str]]] = [({}, [])]

    def opening(_: str, attributes: Record) -> None:
        open_elements.append(({name: value for name, value in attributes.items() if ":" not in name}, []))

    def closing(name: str) -> None:
        fields, texts = open_elements.pop()
        content = "".join(texts).strip()
        if content or not fields:
            fields_of_parent, _ = open_elements[-1]
            fields_of_parent[name.rpartition(":")[2]] = content
        elif len(fields) > 1:
            records[name].append(fields)

    parser = xml_parser()
    parser.StartElementHandler = opening
    parser.EndElementHandler = closing
    parser.CharacterDataHandler = lambda data: open_elements[-1][1].append(data)
    parser.Parse(text.lstrip(), True)
    return records


def feed_rows(text: str) -> Rows:
    """Return the kind of record that has the most fields in all, one to a row, under the fields' names."""
    try:
        records = max(_records_by_tag(text).values(), key=lambda group: sum(map(len, group)), default=[])
    except ExpatError:
        raise NoTableError(NOT_A_TABLE) from None
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) * len(records) > MAX_CELLS:
        raise InputError(f"The file is past the limit of {MAX_CELLS:,} cells.")
    return Rows([names, *([record.get(name, "") for name in names] for record in records)])
