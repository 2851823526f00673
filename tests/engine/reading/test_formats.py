"""Containers other than CSV and xlsx, and other code pages."""

import io
import struct
import zipfile
from datetime import date
from pathlib import Path

import pytest

from tests.engine.reading.helpers import offered, points, read, refusal, workbook

CURVE = {1: 2.0, 2: 2.2, 5: 2.8}
XLS = (Path(__file__).parent / "two-sheets.xls").read_bytes()


def zipped(parts):
    """Return a zip archive of the parts, which are by name."""
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def ods(rows):
    """Return the smallest OpenDocument workbook that holds the rows of numbers."""
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    content = f'<office:document-content><table:table table:name="Curve">{body}</table:table></office:document-content>'
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content})


def xlsb(rows):
    """Return the smallest binary Excel workbook that holds the rows of numbers."""

    def record(kind, body=b""):
        kind_bytes = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]  # seven bits to a byte
        return bytes([*kind_bytes, len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b"".join(
        record(0, struct.pack("<I", at) + bytes(21))
        + b"".join(record(5, struct.pack("<IId", column, 0, value)) for column, value in enumerate(row))
        for at, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheets = record(156, struct.pack("<II", 0, 1) + text("r1") + text("Curve")) + record(144) + record(132)
    link = '<Relationships><Relationship Id="r1" Target="worksheets/sheet1.bin"/></Relationships>'
    sheet = record(129) + size + record(145) + cells + record(146)
    return zipped({"xl/workbook.bin": sheets, "xl/_rels/workbook.bin.rels": link, "xl/worksheets/sheet1.bin": sheet})


@pytest.mark.parametrize("write", [ods, xlsb])
def test_other_workbooks(write):
    assert points(write(list(CURVE.items()))) == CURVE


def test_an_xls_hides_its_percent_formats_so_small_rates_are_asked_about():
    assert points(XLS, sheet="Percent") == CURVE
    assert offered(XLS, sheet="Formatted") == [{"unit": "decimal"}, {"unit": "percent"}]
    assert points(XLS, sheet="Formatted", unit="decimal") == {1: 3, 2: 3.2}


def test_an_archive_offers_each_curve_in_it_down_to_the_sheet():
    book = workbook([["Notes"]], [["1Y", 3], ["2Y", 4]], [["1Y", 5], ["2Y", 6]])
    data = zipped(
        {"a/eur.csv": "1Y,2\n2Y,2.2\n5Y,2.8", "usd.xlsx": book, "readme.pdf": "%PDF", "__MACOSX/._eur.csv": "x"}
    )
    choices = offered(data)
    assert choices == [{"sheet": "a/eur.csv"}, {"sheet": "usd.xlsx > Tab2"}, {"sheet": "usd.xlsx > Tab3"}]
    assert [points(data, **options) for options in choices] == [CURVE, {1: 3, 2: 4}, {1: 5, 2: 6}]
    assert "no CSV or workbook" in refusal(zipped({"readme.doc": "x"}))


def test_the_treasurys_xml():
    entry = (
        '<entry><id>x</id><content type="application/xml"><m:properties><d:Id m:type="Int">7</d:Id>'
        '<d:NEW_DATE>{}T00:00:00</d:NEW_DATE><d:BC_1MONTH m:null="true"/><d:BC_1_5MONTH>{}</d:BC_1_5MONTH>'
        "<d:BC_30YEAR>4</d:BC_30YEAR><d:BC_30YEARDISPLAY>4</d:BC_30YEARDISPLAY></m:properties></content></entry>"
    )
    feed = f'<?xml version="1.0"?><feed>{entry.format("2026-03-30", 9)}{entry.format("2026-03-31", 3)}</feed>'
    spec = read(feed).spec
    assert (points(feed), spec.market, spec.date) == ({0.125: 3, 30: 4}, "ust", date(2026, 3, 31))
    assert "not CSV" in refusal('<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>')


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("基準日,1年,2年,5年\nH31.4.26,9,9,9\nR8.3.31,2,2.2,2.8", "cp932"),
        ("日期,1年,2年,5年\n2026年3月31日,2,2.2,2.8", "gb18030"),
        ("날짜,1년,2년,5년\n2026-03-31,2,2.2,2.8", "cp949"),
        ("Дата;1 год;2 года;5 лет\n31.03.2026;2;2,2;2,8", "cp1251"),
        ("Fecha;1 año;2 años;5 años\n31/03/2026;2;2,2;2,8", "cp1252"),
    ],
)
def test_code_pages(text, encoding):
    assert (points(text.encode(encoding)), read(text.encode(encoding)).spec.date) == (CURVE, date(2026, 3, 31))


@pytest.mark.parametrize(
    "text",
    [
        "Date,US1Y,US2Y,US5Y\n2026-03-31,2,2.2,2.8",
        ",USGG12M Index,USGG2YR Index,USGG5YR Index\nDates,PX_LAST,PX_LAST,PX_LAST\n2026-03-31,2,2.2,2.8",
        "id,label\nV100,Bonds - 1 year\nV200,Bonds - 2 year\nV300,Bonds - 5 year\n\n"
        "date,V100,V200,V300\n2026-03-31,2,2.2,2.8",
        "Month,1Y,2Y,5Y\n2026-02,9,9,9\n2026-03,2,2.2,2.8",
        ",2025,2026,\nMaturity,Dec,Feb,Mar\n1,9,9,2\n2,9,9,2.2\n5,9,9,2.8",
        "TENOR;DECIMALS;TIME_PERIOD;OBS_VALUE\n1Y;3;2026-03-31;2\n2Y;3;2026-03-31;2.2\n5Y;3;2026-03-31;2.8",
        "Date,1Y Bid,1Y Ask,2Y Bid,2Y Ask,5Y Bid,5Y Ask\n2026-03-31,1.9,2.1,2.1,2.3,2.7,2.9",
        "AsOf,Tenor,Days,Rate\n20260331,1Y,365,2\n20260331,2Y,730,2.2\n20260331,5Y,1826,2.8",
        "Maturity\nyears:,0.5,1.00000004,2,5\n2026-03-30,,9,9,9\n2026-03-31,,2,2.2,2.8",
        "Restlaufzeit in Jahren\n,1,2,5\nFeb. 2026,9,9,9\nMrz. 2026,2,2.2,2.8",
        "Tenor,31 Dec 2025,31 Mar 2026,Change (bp)\n1Y,9,2,5\n2Y,9,2.2,5\n5Y,9,2.8,5",
    ],
)
def test_histories_in_other_layouts(text):
    assert (points(text), read(text).spec.date) == (CURVE, date(2026, 3, 31))


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Country,AU,AU,CA,,\nDate,1Y,2Y,1Y,2Y,5Y\n2026-03-31,9,9,2,2.2,2.8", "CA"),
        (",EUR,,USD,\nTenor,Bid,Ask,Bid,Ask\n1Y,8,9,1.9,2.1\n2Y,8,9,2.1,2.3\n5Y,8,9,2.7,2.9", "USD"),
        ("EUR\nTenor,Rate\n1Y,9\n2Y,9\n\nUSD\nTenor,Rate\n1Y,2\n2Y,2.2\n5Y,2.8", "USD"),
        ("Tenor,Rate,Previous\n1Y,9,2\n2Y,9,2.2\n5Y,9,2.8", "Previous"),
    ],
)
def test_series_under_two_headings_or_in_a_second_table(text, column):
    assert points(text, column=column) == CURVE


def test_a_column_that_holds_no_rates_is_never_read_as_them():
    text = "Tenor,DECIMALS,Rate\n1Y,3,2\n2Y,3,2.2"
    assert "holds no rates" in refusal(text, column="DECIMALS")
    assert offered(text, column="DECIMALS") == [{"column": "Rate"}]


def test_a_daily_curve_past_the_limit_is_thinned_and_says_so():
    reading = read("Days,Rate\n" + "".join(f"{day},{3 + day / 1e4}\n" for day in range(1, 3_651)))
    assert (len(reading.spec.tenors), reading.spec.tenors[-1].days) == (1_826, 3_650)
    assert "one in 2 was kept" in reading.notes[0]


@pytest.mark.parametrize(
    ("text", "nature"),
    [
        ("UK implied real spot curve\nyears:,1,2\n2026-03-31,1,1.1", "real"),
        ("Tenor,Breakeven\n1Y,2\n2Y,2.1", "inflation"),
        ("Date,DFII5,DFII10\n2026-03-31,1,1.1", "real"),
        ("Rates and CPI\nTenor,Spot,CPI\n1Y,2,2\n2Y,2.1,2", None),
    ],
)
def test_real_and_inflation_curves_are_known(text, nature):
    assert read(text, column="Spot" if nature is None else None).spec.nature == nature
