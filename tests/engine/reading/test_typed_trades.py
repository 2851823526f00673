"""Several trades that are typed in one text, which is scanned only once."""

import pytest

from engine.reading.doubt import ReadOptions
from engine.reading.statements import holds_trades, read_statement_text
from engine.reading.text import scanned
from engine.reading.text.scanned import ScannedText
from tests.engine.reading.helpers import TODAY

TRADES = [
    "A1 pay 25m 2024-01-17 to 2031-01-17 3.85% mtm 120,000",
    "B2 rec 10m 2025-03-03 to 2030-03-03 4.1% mtm -45,300",
]


@pytest.fixture
def scans(monkeypatch):
    """Collect every text that is scanned."""
    texts = []
    scan = scanned.scan

    def recording_scan(text):
        texts.append(text)
        return scan(text)

    monkeypatch.setattr(scanned, "scan", recording_scan)
    return texts


@pytest.mark.parametrize("separator", ["\n", " \n\n", "; ", ";", ", ", " "])
def test_a_scanned_text_is_not_scanned_again(scans, separator):
    text = ScannedText(separator.join(["Our marks", *TRADES]))
    assert holds_trades(text, TODAY)
    rows = read_statement_text(text, ReadOptions(TODAY)).statement.rows
    assert [(row.id, row.swap.side, row.mark) for row in rows] == [("A1", "pay", 120_000), ("B2", "receive", -45_300)]
    assert scans == [text]


def test_a_plain_string_is_scanned_once(scans):
    assert holds_trades("\n".join(TRADES), TODAY)
    assert len(scans) == 1


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_a_remark_may_be_wrapped_inside_a_phrase(gap):
    text = "\n".join([f"Values are from the bank's point of{gap}view", *TRADES])
    is_ours, _ = read_statement_text(text, ReadOptions(TODAY)).statement.terms
    assert is_ours is False
