import io
import json
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from bot.replies.advice import message_and_example
from engine import InputError
from engine.reading.curves.read import read_curve_file
from engine.reading.doubt import ReadOptions

TODAY = date(2026, 5, 14)


def read(data, **choices):
    return read_curve_file(data.encode() if isinstance(data, str) else data, ReadOptions(TODAY, **choices))


def points(data, **choices):
    spec = read(data, **choices).spec
    return {round(t.years, 6): round(quote * 100, 10) for t, quote in zip(spec.tenors, spec.quotes, strict=True)}


def refusal(data, **choices):
    with pytest.raises(InputError) as raised:
        read(data, **choices)
    return message_and_example(raised.value)[0]


def offered(data, **choices):
    """The options that each choice of a refusal would add."""
    with pytest.raises(InputError) as raised:
        read(data, **choices)
    return [dict(choice.options) for choice in raised.value.choices]


def workbook(*sheets, number_format=None, names=None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(names[number - 1] if names else f"Tab{number}")
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet for cell in row if number_format and isinstance(cell.value, float)):
            cell.number_format = number_format
    book.save(out)
    return out.getvalue()


def examples(name):
    lines = (Path(__file__).parent / "examples" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]
