import csv
import io
from datetime import date

import openpyxl
import pytest

from bot.output.workbook import workbook_bytes
from tests.documents import laid_out, pdf

HEADINGS = ["Ref", "Ccy", "Notional", "Effective date", "Maturity date", "Pay/Rec", "Fixed rate", "Frequency", "MTM"]
TRADES = [
    ("B-1", "pay", 18e6, date(2024, 6, 17), date(2032, 6, 17), 2.95, "annual"),
    ("B-2", "receive", 40e6, date(2025, 11, 14), date(2033, 11, 14), 4.25, "annual"),
    ("B-3", "pay", 7.5e6, date(2025, 10, 10), date(2030, 10, 10), 3.42, "quarterly"),
    ("B-4", "receive", 30e6, date(2027, 3, 15), date(2032, 3, 15), 3.7, "annual"),
]
ERROR = 150_000


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.fixture
def alone(ask):
    """Each trade's values, as one swap."""
    ask("/curve 1m=3.6 1y=3.64 2y=3.6 5y=3.65 10y=3.9 market:sofr date:2026-04-14 name:usd")
    ask("/curve 1m=3.66 1y=3.74 2y=3.73 5y=3.73 10y=3.95 market:sofr name:usd")
    return [
        ask(f"/swap {side} {rate} {size:.0f} {start} to {end} frequency:{often}").values
        for _, side, size, start, end, rate, often in TRADES
    ]


@pytest.fixture
def rows(alone):
    """The second mark is off."""
    return [
        [ref, "USD", f"{size:,.0f}", str(start), str(end), side.title(), f"{rate}%", often.title(), f"{mark:,.2f}"]
        for (ref, side, size, start, end, rate, often), value in zip(TRADES, alone, strict=True)
        for mark in [value["npv"] + ERROR * (ref == "B-2")]
    ]


@pytest.fixture
def saved(tmp_path):
    def save(content, separator=","):
        if not isinstance(content, bytes):
            csv.writer(text := io.StringIO(), delimiter=separator).writerows(content)
            content = text.getvalue().encode()
        (tmp_path / "statement.dat").write_bytes(content)
        return "/swap file:statement.dat"

    return save


def changed(rows, headings=(), **cells):
    """Columns go by their first word."""
    names = [heading.split()[0].split("/")[0].lower() for heading in HEADINGS]
    top = [dict(headings).get(heading, heading) for heading in HEADINGS]
    return [top, *([cells.get(name, str)(cell) for name, cell in zip(names, row, strict=True)] for row in rows)]


def spelt(layout):
    return lambda cell: date.fromisoformat(cell).strftime(layout)


def negated(cell):
    return f"{-float(cell.replace(',', '')):.2f}"


def european(cell):
    return cell.translate(str.maketrans(",.", ".,"))


def by_sign(rows):
    top, *rest = changed(rows)
    signed = [[*row[:2], "-" * (row[5] == "Pay") + row[2], *row[3:]] for row in rest]
    return [row[:5] + row[6:] for row in (top, *signed)]


def by_legs(rows):
    legs = [[*row[:5], *[row[6], "SOFR"][:: 1 if row[5] == "Pay" else -1], *row[7:]] for row in rows]
    return [[*HEADINGS[:5], "Client pays", "Client receives", *HEADINGS[7:]], *legs]


FORMS = {
    "plain": changed,
    "titles": lambda rows: [
        ["Example Bank plc"],
        ["Mark-to-market report"],
        [],
        *changed(rows),
        [],
        ["Indicative only."],
    ],
    "day first": lambda rows: changed(rows, effective=spelt("%d/%m/%Y"), maturity=spelt("%d/%m/%Y")),
    "month first": lambda rows: changed(rows, effective=spelt("%m/%d/%y"), maturity=spelt("%m/%d/%y")),
    "named months": lambda rows: changed(rows, effective=spelt("%d-%b-%y"), maturity=spelt("%B %d, %Y")),
    "compact dates": lambda rows: changed(rows, effective=spelt("%Y%m%d"), maturity=spelt("%Y%m%d")),
    "decimal commas": lambda rows: changed(rows, notional=european, fixed=european, mtm=european),
    "decimal rates": lambda rows: changed(rows, fixed=lambda cell: f"{float(cell[:-1]) / 100:g}"),
    "letters": lambda rows: changed(rows, pay=lambda cell: cell[0], frequency={"Annual": "A", "Quarterly": "3M"}.get),
    "other headings": lambda rows: changed(
        rows,
        {"Ref": "Deal No.", "Notional": "Nominal", "Effective date": "Start", "Maturity date": "Termination Date"}
        | {"Pay/Rec": "Direction", "Fixed rate": "Coupon", "MTM": "Fair Value (USD)"},
    ),
    "thousands": lambda rows: changed(rows, {"Notional": "Notional ('000)"}, notional=lambda cell: cell[:-4]),
    "the bank's side": lambda rows: changed(rows, {"MTM": "Value to bank"}, mtm=negated),
    "the bank's leg": lambda rows: changed(
        rows, {"Pay/Rec": "Bank pays/receives fixed"}, pay={"Pay": "Receives", "Receive": "Pays"}.get
    ),
    "signed notionals": by_sign,
    "a column a leg": by_legs,
}


def assert_is_the_book(reply, alone):
    assert [row["npv"] for row in reply.rows] == pytest.approx([value["npv"] for value in alone], abs=1e-4)
    assert [(row["id"], row["verdict"]) for row in reply.rows] == [
        ("B-1", "ok"),
        ("B-2", "off"),
        ("B-3", "ok"),
        ("B-4", "ok"),
    ]
    assert abs(reply.rows[1]["mark_diff"]) == pytest.approx(ERROR, abs=0.01)


@pytest.mark.parametrize("form", FORMS)
def test_a_statement_however_saved_is_its_trades_valued_one_by_one(ask, saved, rows, alone, form):
    for separator in ",;\t":
        assert_is_the_book(ask(saved(FORMS[form](rows), separator)), alone)


def test_the_book_has_one_line_its_risk_and_is_private(ask, saved, rows, alone):
    reply = ask(saved(changed(rows)))
    assert reply.private and reply.headline.startswith("3 of 4 fit; `B-2` is off by 150,000")
    for tenor, risk in reply.values["bucket_dv01"].items():
        assert risk == pytest.approx(sum(value["bucket_dv01"][tenor] for value in alone), abs=1e-6)


@pytest.mark.parametrize("command", ["/swap", "/check"])
@pytest.mark.parametrize("line_break", ["\n", " "])
def test_a_paste_is_a_statement_too(ask, rows, alone, command, line_break):
    assert_is_the_book(ask(f"{command} " + line_break.join(map("\t".join, changed(rows)))), alone)
    typed = (f"{r[0]} {r[5]} {r[6]} {r[2]} {r[3]} to {r[4]} {r[7]} MTM {r[8]}" for r in rows)
    assert_is_the_book(ask(f"{command} {line_break.join(typed)}"), alone)


def test_a_pdf_may_have_pages_repeated_headings_and_wrapped_cells(ask, saved, rows, alone):
    top = [heading.replace(" ", "\n") for heading in HEADINGS]
    body = changed(rows, maturity=spelt("%d %B\n%Y"))[1:]
    pages = [
        [(20, 20, "Example Bank: valuation statement"), *laid_out([top, *own]), (400, 570, f"Page {number} of 2")]
        for number, own in enumerate((body[:3], body[3:]), 1)
    ]
    assert_is_the_book(ask(saved(pdf(pages))), alone)
    assert_is_the_book(ask(saved(pdf([laid_out([top]), laid_out(body)]))), alone)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf([[]]), "scan"),
        (pdf([laid_out([HEADINGS])])[:300], "damaged"),
        (pdf([[]], f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'a' * 64}>/U<{'b' * 64}>>>/ID[<01><01>]"), "encrypted"),
        (pdf([[]] * 201), "limit of 200"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_pdf_that_cannot_be_read_is_named(refusal, saved, alone, data, cause):
    assert cause in refusal(saved(data))


def test_what_cannot_be_valued_is_listed_and_stops_nothing(ask, saved, rows, alone):
    others = [["E-1", "EUR", *rows[0][2:]], ["C-1", *rows[0][1:5], "Cap", *rows[0][6:]]]
    others.append(["M-1", *rows[0][1:4], "2025-06-17", *rows[0][5:]])
    reply = ask(saved(changed(rows + others)))
    assert [row["verdict"] for row in reply.rows[4:]] == ["skipped"] * 3
    assert all(cause in row["reason"] for cause, row in zip(("EUR", "Cap", "matured"), reply.rows[4:], strict=True))
    assert reply.values["npv"] == pytest.approx(sum(value["npv"] for value in alone))


def test_the_total_and_the_date_are_checked(ask, saved, rows):
    notes = ask(saved([["Valuation date: 30 April 2026"], *changed(rows), ["Total", *[""] * 7, "1.00"]])).notes
    assert all(any(fault in note for note in notes) for fault in ("is of 2026-04-30", "its rows add up to"))


def test_a_stated_side_is_binding(ask, saved, rows, alone):
    assert ask(saved(changed(rows, {"MTM": "Value to client"}, mtm=negated))).values["off"] == 4
    line = f"/swap pay 2.95 18mm 2024-06-17 to 2032-06-17 MTM in %s favour {alone[0]['npv']:,.0f}"
    assert [ask(line % whose).values["verdict"] for whose in ("your", "the bank's")] == ["ok", "off"]


def test_dates_that_could_be_either_way_are_asked_about(session, saved, rows):
    row = [*rows[0][:3], "03/06/2025", "03/06/2030", *rows[0][5:]]
    question = session.answer(saved(changed([row, ["B-9", *row[1:]]])))
    assert len({session.answer(choice.line).values["npv"] for choice in question.choices}) == 2


def test_the_change_is_cash_time_and_rates(ask, saved, rows):
    line = saved(changed(rows))
    values, before = ask(f"{line} against:-1m").values, ask(f"{line} curve:usd@1").values["npv"]
    unmoved = ask(f"{line} curve:1m=3.6 1y=3.64 2y=3.6 5y=3.65 10y=3.9 sofr").values["npv"]
    assert (values["npv_against"], values["change_rates"]) == pytest.approx((before, values["npv"] - unmoved))
    assert values["change_cash"] + values["change_time"] + values["change_rates"] == pytest.approx(
        values["npv"] - before
    )
    # The third trade's payment of 10 April is made two days later, on the earlier curve's own date.
    assert values["change_cash"] == 0


def test_the_workbook_names_its_sources(ask, saved, rows):
    reply = ask(saved(changed(rows)))
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(reply)))
    text = " ".join(str(cell.value) for sheet in book for row in sheet for cell in row)
    assert len(reply.file_hash) == 64 and " ago" not in text
    assert all(part in text for part in (reply.file_hash, "B-4", "usd@2", "Valuation date"))
