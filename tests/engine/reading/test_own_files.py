"""Users' own CSVs and workbooks: their shapes, their faults, and the limits on them."""

import io
import tracemalloc
import weakref
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import xlsxwriter

from engine import QuoteType
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions, decide
from engine.reading.sources.archive import Archive
from engine.reading.sources.grid import Rows, column_letter
from engine.reading.sources.sheet_scan import is_plainly_small
from engine.reading.sources.workbook import Xlsx
from tests.engine.reading.helpers import offered, points, read, refusal, workbook

CURVE = {1: 2.0, 2: 2.2, 5: 2.8}
HISTORY = "Date,1Y,2Y,5Y\n{},1,1,1\n{},2.0,2.2,2.8\n"


def repacked(data, change):
    """Return the workbook with a change applied to the XML of its first sheet."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if "sheet1" in name else source.read(name))
    return out.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "tenor,rate\n1Y,2\n2Y,2.2\n5Y,2.8\n",
        "1Y,2\n2Y,2.2\n5Y,2.8",
        "1,2.0\n2,2.2\n5,2.8",
        "5,2.8\n2,2.2\n1,2",
        "1;2\n2;2,2\n5;2,8",
        "1\t2,0\r2\t2,2\r5\t2,8",
        "1Y|2\n2Y|2.2\n5Y|2.8",
        "1 Yr  2.0\n2 Yr  2.2\n5 Yr  2.8",
        '"tenor","rate"\n"1Y","2,0"\n"2Y","2,2"\n"5Y","2,8"',
        "sep=;\nt;r\n1;2\n2;2,2\n5;2,8",
        "EUR 5Y outlook, 2026\n\n,,\n,Tenor,Rate (%)\n,1Y, 2\n\n,2Y, 2.2\n,5Y, 2.8\n\nSource: desk, 5 May",
        "rate,tenor\n2,1\n2.2,2\n2.8,5",
        ",tenor,rate\n0,1,2.0\n1,2,2.2\n2,5,2.8",
        "Months,Rate (bp)\n12,200\n24,220\n60,280",
        'Tenor,Years,Rate,Comment\n1Y,1,2,ok\n2Y,2,2.2,\n5Y,5,2.8,"two\nlines"',
        "Term,Rate\n(years),(%)\n1,2\n2,2.2\n5,2.8",
        "Tenor,Maturity date,Rate\n1Y,2027-05-14,2\n2Y,2028-05-14,2.2\n5Y,2031-05-14,2.8",
        "Laufzeit;Zins\n1 Jahr;2\n2 Jahre;2,2\n5 Jahre;2,8",
        "Year 1,2%\nYear 2,2.2%\nYear 5,2.8%",
        "1Y,2Y,5Y\n2,2.2,2.8",
        "1,2,5\n2.0,2.2,2.8",
        "Years,1,2,5\nRate,2,2.2,2.8",
        "Title\n,1Y,2Y,5Y\nEUR,2,2.2,2.8",
        "EUR 1Y,EUR 2Y,EUR 5Y\n2,2.2,2.8",
        "tenor,rate,change\n1Y,2,0.1\n2Y,2.2,0.1\n5Y,2.8,0.2",
        "tenor,rate\n1Y,2\n2Y,2.2\n3Y,#N/A\n4Y,\n5Y,2.8",
        "tenor,rate\n1Y,2\n2Y,2.2\n5Y,2.8\nAverage,2.33",
        'tenor,rate\n1Y,\'2\n2Y,="2.2"\n5Y,2.8 %',
        "tenor,rate\n6M,\n1,2\n2Y,2.2\n5Y,2.8",
        "Version,3\ntenor,rate\n1,2\n2,2.2\n5,2.8",
        "2026\ntenor,rate\n1,2\n2,2.2\n5,2.8\n3",
    ],
)
def test_shapes(text):
    assert points(text) == CURVE


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding):
    assert points("Zinskurve für März €\r\nLaufzeit;Zins\r\n1;2\r\n2;2,2\r\n5;2,8\r\n".encode(encoding)) == CURVE


@pytest.mark.parametrize("text", ["2\n2.2\n2.4", "rate\n2\n2.2\n2.4", "2.0,2.2,2.4"])
def test_a_bare_list_is_yearly_and_says_so(text):
    assert points(text) == {1: 2, 2: 2.2, 3: 2.4}
    assert read(text).spec.source == "a list of rates"


@pytest.mark.parametrize(
    "text",
    [
        *(
            HISTORY.format(*days)
            for days in [
                ("2026-04-29", "2026-04-30"),
                ("29/04/2026", "30/04/2026"),
                ("4/1/26", "4/30/26"),
                ("29.04.2026", "30.04.2026"),
                ("29-Apr-26", "30-Apr-26"),
                ('"Apr 29, 2026"', '"Apr 30, 2026"'),
                ("20260429", "20260430"),
                ("46141", "46142"),
                ("2026-04-29 00:00:00", "2026-04-30 00:00:00"),
            ]
        ),
        "Date,1,2,5\n2026-05-01,,,\n2026-04-30,2,2.2,2.8\n2026-04-29,1,1,1",
        "date,tenor,rate\n2026-04-30,1Y,2\n2026-04-29,1Y,1\n2026-04-30,2Y,2.2\n2026-04-30,5Y,2.8\n2026-04-29,5Y,1",
        "date,years,rate\n2026-04-29,1,1\n2026-04-29,2,1\n2026-04-30,1,2\n2026-04-30,2,2.2\n2026-04-30,5,2.8",
        "tenor,2026-04-30,2026-04-29\n1Y,2,1\n2Y,2.2,1\n5Y,2.8,1",
    ],
)
def test_a_history_gives_its_latest_date_with_data(text):
    assert (points(text), read(text).spec.date) == (CURVE, date(2026, 4, 30))


def test_a_missing_date_is_refused_with_its_neighbours():
    text = HISTORY.format("2026-04-24", "2026-04-27")
    assert points(text, date=date(2026, 4, 24)) == {1: 1, 2: 1, 5: 1}
    assert all(day in refusal(text, date=date(2026, 4, 25)) for day in ("2026-04-24", "2026-04-27"))


@pytest.mark.parametrize(
    ("text", "option", "choice"),
    [
        ("tenor,EUR,USD\n1Y,9,2\n2Y,9,2.2\n5Y,9,2.8", "column", "usd"),
        ("1,9,2\n2,9,2.2\n5,9,2.8\n", "column", "C"),
        (",1Y,2Y,5Y\nEUR,9,9,9\nUSD,2,2.2,2.8", "column", "USD"),
        ("Date,EUR 1Y,EUR 2Y,USD 1Y,USD 2Y,USD 5Y\n2026-04-30,9,9,2,2.2,2.8", "column", "USD"),
        ("ccy,tenor,rate\nEUR,1Y,9\nEUR,2Y,9\nUSD,1Y,2\nUSD,2Y,2.2\nUSD,5Y,2.8", "column", "USD"),
        (HISTORY.format("02/01/2026", "01/02/2026"), "dates", "day-first"),
        ("1Y,2%\n2Y,0.022\n5Y,2.8%", "unit", "decimal"),
        (workbook([["1Y", 9], ["2Y", 9]], [["1Y", 2], ["2Y", 2.2], ["5Y", 2.8]]), "sheet", "tab2"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "xlsx",
)
def test_doubt_offers_the_option_that_settles_it(text, option, choice):
    assert points(text, **{option: choice}) == CURVE
    assert CURVE in [points(text, **options) for options in offered(text) if option in options]


def test_rates_that_would_stay_near_zero_for_five_years_are_decimals():
    text = "1Y,0.02\n2Y,0.022\n5Y,0.028"
    assert (points(text), points(text, unit="percent")) == (CURVE, {1: 0.02, 2: 0.022, 5: 0.028})
    assert read(text).notes[0].startswith("Warning")
    assert [choice.options for choice in read(text).choices] == [{"unit": "percent"}]


@pytest.mark.parametrize("text", ["1Y,0.02\n2Y,0.022", "1Y,0.02\n5Y,0.11", "1Y,-0.13\n5Y,-0.1", "1Y,0.02%\n5Y,0.028%"])
def test_other_small_rates_stay_percent(text):
    assert max(map(abs, points(text).values())) < 0.2


def test_a_heading_gives_the_type():
    assert read("Tenor,Discount factor\n1Y,0.98\n2Y,0.95").spec.type is QuoteType.DF


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"), (b" \n\n", "empty"), (b"hello,world\nfoo,bar", "no rates"), (bytes(range(256)), "not CSV"),
        (b"%PDF-1.7", "damaged"), (b"<html>", "not CSV"), (b"PK\x03\x04junk", "corrupt"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
        ("tenor,rate\n1Y,2\n2Y,abc\n5Y,2.8", "Row 3"), ("tenor,rate\n1Y,2\n2Q,2.2\n5Y,2.8", "Row 3"),
        ("tenor,rate\n1Y,2\n2Y,2.2\n1OY,2.8", "Row 4"), ("tenor,rate\n1Y,2\n,2.2\n5Y,2.8", "Row 3"),
        ("tenor,rate\nlY,2\n2Y,2.2\n5Y,2.8", "Row 2"), ("tenor,rate\n1Y,2\n2Y,2.2\nten,2.8", "Row 4"),
        ("tenor,rate\n1Y,2\n2Y,2.2\n24M,2.8", "Row 4"), ("tenor,rate\n1Y,2,0\n2Y,2,2\n5Y,2,8", "decimal commas"),
        ("tenor,rate\n1Y,2\n2Y,2,2\n5Y,3", "decimal commas"), ("1Y,2Y,5Y\n2,2,2,2.8", "more cells"),
        ("1Y,2Q,5Y\n2,2.2,2.8", "`2Q`"), (HISTORY.format("2026-04-29", "2026-04-31"), "Row 3"),
        (HISTORY.format("2026-04-29", "2026-04-3O"), "Row 3"), (HISTORY.format("13/04/2026", "04/14/2026"), "Row 3"),
        (HISTORY.format("2026-04-29", "2026-04-29"), "row 3"), ("date,10Y\n2026-04-29,4\n2026-04-30,4.1", "one tenor"),
        ("date,rate\n2026-04-29,4\n2026-04-30,4.1", "history"), ("2\n\n2.4\n2.6", "empty cell"),
        ("Years,Rate\n1,\n2,\n3,", "no rates"), ("tenor,rate\n", "no rates"),
        (b"1Y,2\n" * (5 << 20), "20 MiB"),
    ],
    ids=lambda value: repr(value[:24]),
)  # fmt: skip
def test_faults_are_named(data, cause):
    assert cause in refusal(data)


def test_workbooks():
    assert (
        points(workbook([["Notes"]], [[], [None, "Tenor", "Rate"], *([None, t, r] for t, r in CURVE.items())])) == CURVE
    )
    history = workbook([["Date", "1Y", "2Y", "5Y"], [datetime(2026, 4, 3), 2, 2.2, 2.8], [date(2026, 3, 4), 1, 1, 1]])
    assert (points(history), read(history).spec.date) == (CURVE, date(2026, 4, 3))
    assert "Row 2" in refusal(workbook([["1Y", 2], ["2Y", "#DIV/0!"], ["5Y", 2.8]]))


@pytest.mark.parametrize(("number_format", "scale"), [("0.00%", 100), ("0.000%;[Red]-0.000%", 100), ('0.0"%"', 1)])
def test_percent_formats_are_read_as_shown(number_format, scale):
    assert (
        points(workbook([[tenor, rate / scale] for tenor, rate in CURVE.items()], number_format=number_format)) == CURVE
    )


DIAGONAL = b"".join(f'<row r="{n}"><c r="{column_letter(n)}{n}"><v>1</v></c></row>'.encode() for n in range(3, 2_000))


@pytest.mark.parametrize(
    "stray",
    [
        b'<row r="1048576"><c r="XFD1048576" s="0"/></row>',
        b'<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>note</t></is></c></row>',
    ],
)
def test_a_stray_cell_far_from_a_small_table_does_not_get_it_refused(stray):
    def change(xml):
        return xml.replace(b'ref="A1:B2"', b'ref="A1:XFD1048576"').replace(b"</sheetData>", stray + b"</sheetData>")

    assert points(repacked(workbook([["1Y", 2], ["2Y", 3]]), change)) == {1: 2, 2: 3}


@pytest.mark.parametrize("number_format", ["[h]:mm", "[h]:mm:ss"])
def test_a_duration_that_overflows_does_not_stop_the_rest(number_format):
    book = openpyxl.load_workbook(io.BytesIO(workbook([["1Y", 2], ["2Y", 3]])))
    book.active["H20"], book.active["H20"].number_format = 1e15, number_format
    book.save(saved := io.BytesIO())
    assert points(saved.getvalue()) == {1: 2, 2: 3}


def test_a_long_shared_string_is_cut_before_it_is_copied_into_every_cell():
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Q&A only. " * 3_000] * 500)
    tracemalloc.start()
    (cells,) = Xlsx(Archive(saved.getvalue())).sheets("Sheet1")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert cells.cell(499, 0).startswith("Q&A only.")
    assert peak < 500 * 30_000 / 5


def test_a_zip_of_another_method_is_refused():
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("curve.csv", "1Y,2")
    assert "unusual compression" in refusal(data.getvalue())


def test_sheets_that_were_tried_are_not_kept_alive():
    alive = []

    def attempt(read_options):
        if read_options.sheet is None:
            raise Ambiguity("Which?", [Alternative(name, {"sheet": name}) for name in "abc"])
        assert not any(grid() for grid in alive)
        grid = Rows([["x"]])
        alive.append(weakref.ref(grid))
        raise NoTableError("Nothing here.")

    with pytest.raises(NoTableError):
        decide(attempt, ReadOptions(date(2026, 5, 14)), is_text=False)
    assert len(alive) == 3


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml.replace(b"</sheetData>", DIAGONAL + b"</sheetData>"), "2,500,000 cells"),
        (lambda xml: xml + b" " * (201 << 20), "200 MiB"),
        (lambda xml: xml[: len(xml) // 2], "corrupt"),
    ],
)
def test_a_workbook_past_the_limits_is_refused_before_it_is_loaded(change, cause):
    assert cause in refusal(repacked(workbook([["1Y", 2], ["2Y", 3]]), change))


def test_accountants_negatives():
    assert points("1Y;(0,25)\n2Y;0,20-\n3Y;−0,1") == {1: -0.25, 2: -0.2, 3: -0.1}


@pytest.mark.parametrize(
    "cell",
    [
        b'<c r="XFD1"/>',
        b'<c r="A9999"/>',
        b'<c s="1" r="A1"/>',
        b'<c r="A1" r="XFD9"/>',
        b"<c/>",
        b'<x:c r="A1"/>',
        b'<row r="9999">',
    ],
)
def test_the_quick_proof_of_a_small_sheet_passes_nothing_unusual(cell):
    usual = b'<dimension ref="A1:B2"/><row r="1" customFormat="1"><c r="A1" t="str"><v>1</v></c></row>'
    assert is_plainly_small(usual)
    assert not is_plainly_small(usual + cell)
