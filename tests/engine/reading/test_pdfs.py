"""A table is read from a PDF as from its cells, however it was printed. A scan and prose are told from a table."""

from textwrap import wrap

import pytest

from engine.reading import NoTableError, ReadOptions
from engine.reading.curves import read_curve_file
from engine.reading.flows import FlowFile
from engine.reading.sources import File, PictureError
from engine.reading.statements import read_statement_file
from engine.reading.uploads import cells_of
from tests.documents import laid_out, pdf
from tests.engine.reading.helpers import TODAY
from tests.engine.reading.printing import Style, bound, printed, scanned


def table(*rows):
    return [row.split("|") for row in rows]


SWAPS = table(
    "Trade ID|Product|Effective\nDate|Maturity\nDate|Current\nNotional\nAmount|Pay/Rec|Fixed\nRate|Spread|MTM\n(USD)",
    "A-101|IRS|15 Nov 2023|15 Nov 2028|40,000,000|Pay|4.215%||(296,150.85)",
    "A-102|Interest\nRate Swap|16 Sep 2024|17 Sep 2029|2,000,000|Receive|3.480%||18,960.15",
    "A-103|IRS|20 Mar 2025|20 Mar 2035|15,000,000|Pay|3.900%||410.55",
)
CURVE = table("Tenor|Zero\nrate (%)", "6M|3.65", "1Y|3.70", "2Y|3.82", "5Y|3.95", "10Y|4.10")
FLOWS = table("Projection\nyear|Net\ncash\nflow", *(f"{year}|{1_250_000 // year:,}" for year in range(1, 7)))
STYLES = {
    "loose lines": Style(),
    "hung from the top": Style(hang=0, size=6),
    "centred": Style(hang=0.5, headings="center", body="center", font="STIXGeneral", size=9),
    "tight": Style(hang=0.5, leading=8.4, padding=3, headings="right", body="right"),
    "headings left of their figures": Style(body="right", width=88),
    "typewriter": Style(font="DejaVu Sans Mono", hang=0),
    "Type 3 font": Style(font_type=3, hang=0, leading=9),
    "turned left": Style(turn=90),
    "turned right": Style(turn=270, font_type=3, hang=0),
    "upside down": Style(turn=180),
    "landscape by rotation": Style(turn=90, page_turn=90),
    "shown sideways": Style(page_turn=270),
    "rising watermark": Style(watermark=30),
    "falling watermark, sideways": Style(watermark=-45, turn=90),
    "level watermark": Style(watermark=0),
    "several pages": Style(rows_a_page=2, watermark=60),
}
LETTER = (
    "Dear client, we write to tell you that our terms of business change on 1 July 2026. The fee rises from 0.25% to "
    "0.30% a year for the first 5 years, and the notice that we give you is now 3 months. Please read the enclosed "
    "terms with care, and keep them with your records. All swaps settle monthly, as they did before."
)


def rows_in(data):
    return File(data).rows_or_text().raw_rows


def unwrapped(rows):
    return [[cell.replace("\n", " ") for cell in row] for row in rows]


def readings(data):
    options = ReadOptions(TODAY)
    return {
        "swaps": lambda: [row.swap for row in read_statement_file(data, options).statement.rows],
        "curve": lambda: read_curve_file(data, options).spelt,
        "flows": lambda: FlowFile(data).read(options).spelt,
    }


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(("kind", "rows"), [("swaps", SWAPS), ("curve", CURVE), ("flows", FLOWS)], ids=lambda _: "")
def test_a_printed_table_reads_as_its_cells_do_and_so_do_the_cells_that_are_kept(kind, rows, style):
    data = printed(rows, STYLES[style], title="Example Bank")
    assert [row for row in rows_in(data) if sum(map(bool, row)) > 1] == unwrapped(rows)
    expected = readings("\n".join(map("\t".join, unwrapped(rows))).encode())[kind]()
    assert all(expected)
    assert readings(data)[kind]() == readings(cells_of(data))[kind]() == expected


def test_a_level_header_leads_up_to_a_table_that_is_sideways():
    rows = rows_in(printed(CURVE, Style(turn=90), upright="Rates on 30 June 2026"))
    assert rows == [["Rates on 30 June 2026"], *unwrapped(CURVE)]


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_text_may_be_set_letter_by_letter(turn):
    matrix = {0: "1 0 0 1 0 0", 90: "0 1 -1 0 700 0", 180: "-1 0 0 -1 842 595", 270: "0 -1 1 0 0 595"}[turn]
    rows = [[f"{2000 + year}", f"{year * 1234}"] for year in range(27, 31)]
    digits = [(x + 4.448 * at, y, digit) for x, y, text in laid_out(rows) for at, digit in enumerate(text)]
    assert rows_in(pdf([digits], start=f"{matrix} cm\n")) == rows


def test_slanted_letters_are_no_watermark():
    assert rows_in(pdf([laid_out(CURVE)], text_matrix="1 0 0.25 1")) == unwrapped(CURVE)


@pytest.mark.parametrize("hang", [0, 0.5, 1])
def test_a_heading_may_end_with_a_day(hang):
    rows = [[*SWAPS[0][:-1], "MTM as of\n30-Jun-2026"], *SWAPS[1:]]
    assert rows_in(printed(rows, Style(hang=hang))) == unwrapped(rows)


@pytest.mark.parametrize("first", ["1M|n/a", "1M|", "Deposits|", "ON|-"])
def test_a_first_row_without_a_figure_is_no_heading(first):
    rows = [CURVE[0], *table(first), *CURVE[1:]]
    assert rows_in(printed(rows, Style())) == unwrapped(rows)


def test_typed_headings_may_be_one_space_apart():
    data = printed([["Tenor Rate"], ["1Y    3.10"], ["10Y   3.25"]], Style(font="DejaVu Sans Mono"))
    assert rows_in(data) == [["Tenor", "Rate"], ["1Y", "3.10"], ["10Y", "3.25"]]


@pytest.mark.parametrize("padding", [0, 6])
@pytest.mark.parametrize("leading", [9, 12])
def test_labels_with_their_values_are_no_wrapped_headings(leading, padding):
    rows = table("Product|Swap", "Currency|USD", "Notional|10,000,000", "Rate|3.1%", "Index|SOFR", "Pays|Client")
    assert rows_in(printed(rows, Style(leading=leading, padding=padding))) == rows


def test_headings_may_take_two_rows_of_a_spreadsheet():
    rows = table("|Effective|Maturity|Fixed", "Ref|Date|Date|Rate", "A-1|15 Nov 2023|15 Nov 2028|4.2%")
    assert rows_in(printed(rows, Style(padding=3))) == [
        ["Ref", "Effective Date", "Maturity Date", "Fixed Rate"],
        rows[2],
    ]


def test_a_title_beside_a_table_is_no_heading():
    cells = [(x + 200, y, text) for x, y, text in laid_out(CURVE)]
    assert rows_in(pdf([[(20, 30, "SOFR swaps"), *cells]]))[1:] == unwrapped(CURVE)


@pytest.mark.parametrize(
    "lines",
    [
        ["Tenor Rate", "1Y 3.10", "2Y 3.20", "10Y 3.50"],
        ["Zero rates", "6 months 3.10%", "1 year 3.20%", "10 years -0.50%"],
        ["Tenor Bid Ask", "1Y 3.10 3.14", "2Y 3.20 3.24", "10Y 3.50 3.54"],
    ],
)
def test_a_list_with_single_spaces_reads_as_its_text_does(lines):
    data = pdf([[(20, 40 + 12 * at, line) for at, line in enumerate(lines)]])
    expected = readings("\n".join(lines).encode())["curve"]()
    assert readings(data)["curve"]() == readings(cells_of(data))["curve"]() == expected


def test_headings_at_the_foot_of_a_page_belong_to_the_table_on_the_next():
    assert rows_in(pdf([laid_out(SWAPS[:1]), laid_out(SWAPS[1:])])) == unwrapped(SWAPS)


def test_a_footer_keeps_its_sentences_whole():
    footer = [(20, 300 + 10 * at, line) for at, line in enumerate(wrap(f"{LETTER} {LETTER}", 97))]
    rows = rows_in(pdf([laid_out(SWAPS) + footer]))
    assert rows[: len(SWAPS)] == unwrapped(SWAPS)
    assert rows.count(["All swaps settle monthly, as they did before."]) == 2


@pytest.mark.parametrize("font", ["DejaVu Sans", "DejaVu Sans Mono"])
def test_prose_holds_no_table(font):
    lines = [[line] for line in ("Example Bank", "Suite 400", "New York, NY 10005", "2 June 2026", *wrap(LETTER, 70))]
    for read in readings(printed(lines, Style(font=font, padding=0))).values():
        with pytest.raises(NoTableError, match="holds no table"):
            read()


@pytest.mark.parametrize(
    "stamps",
    [
        [],
        [(0.1, 0.02, "Scanned with the office copier on 2 July 2026")],
        [(0.1, 0.02, "07/02/2026"), (0.4, 0.02, "FAX 555 0100"), (0.8, 0.02, "001"), (0.1, 0.98, "Page 1 of 1")],
        [(0.1, 0.02, "Envelope ID: 4F2A-99C1"), (0.1, 0.04, "Received 2 July 2026, by the treasury")],
    ],
)
@pytest.mark.parametrize(("share", "pages"), [(1, 1), (0.4, 3)])
def test_a_scan_with_a_stamp_is_a_picture(stamps, share, pages):
    with pytest.raises(PictureError, match="scan"):
        rows_in(scanned(stamps, share, pages))


def test_a_table_on_a_pictured_letterhead_is_no_scan():
    cells = [(0.1 + x / 400, y / 700, text) for x, y, text in laid_out([["Tenor", "Rate"], ["1Y", "3.1"]])]
    assert rows_in(scanned(cells)) == [["Tenor", "Rate"], ["1Y", "3.1"]]


def test_a_scanned_page_beside_a_table_is_named_in_the_file_and_in_its_cells():
    data = bound(printed(CURVE, Style()), scanned([(0.1, 0.02, "Scanned with the office copier")]))
    for source in (data, cells_of(data)):
        grid = File(source).rows_or_text()
        assert grid.raw_rows == unwrapped(CURVE)
        assert "page 2 of the PDF" in grid.notes[0]
