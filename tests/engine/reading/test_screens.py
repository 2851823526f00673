"""Tables are found among a screen's word boxes. `tests.bot.pictures.record_words` stored them, so no OCR is needed."""

import json
import random
from pathlib import Path

import pytest

from engine import InputError
from engine.reading import NoTableError, ReadOptions
from engine.reading.screens import RecognisedTable, best_run, curves_in, recognised_tables
from engine.reading.sources import Word
from tests.engine.reading.helpers import TODAY

STORED = json.loads(Path(__file__).with_name("screen_words.json").read_text())
CURVE = "Tenor|Rate\n1Y|3.10\n2Y|3.20\n3Y|3.35\n5Y|3.50\n10Y|3.90"
TABLES = {
    "plain": [f"Zero curve\n{CURVE}"],
    "busy screen": [CURVE],
    "askew": [CURVE],
    "across": ["Tenor|Rate\n1Y|-0.10\n2Y|0.20\n5Y|0.50\n10Y|0.90"],
    "bid and ask": ["Tenor|Bid|Ask|Change\n1Y|3.10|3.14|+0.5\n2Y|3.20|3.24|-1.0\n5Y|3.50|3.56|+1.5"],
    "units apart": ["Term|Yield\n6 MO|3.05\n1 YR|3.10\n2 YR|3.20\n5 YR|3.50"],
    "wrapped headings": ["Years|Par rate|Zero rate\n1|3.10|3.11\n2|3.20|3.22\n3|3.30|3.34"],
    "two blocks": ["Tenor|Rate\n1Y|3.10\n2Y|3.20\n3Y|3.30\n5Y|3.50\n7Y|3.70\n10Y|3.90"],
    "two tables": [f"SOFR swaps\n{CURVE}", "Treasuries\nTenor|Yield\n2Y|4.00\n5Y|4.10\n10Y|4.30"],
    "dates": ["Maturity|Zero rate\n2027-05-12|3.10\n2028-05-12|3.20\n2031-05-12|3.50"],
    "numbered rows": [],
    "chat": [],
}


def words_of(screen, without=(), misread=None):
    words = (Word(*word) for word in STORED[screen] if word[0] not in without)
    return [word._replace(text=(misread or {}).get(word.text, word.text)) for word in words]


def tables_in(words, again=lambda word: word):
    return recognised_tables(words, again)


def texts(words):
    return [table.text.replace("\t", "|") for table in tables_in(words) if table.headings]


def offered(table, **options):
    candidates = curves_in(table, ReadOptions(TODAY, **options))
    return [(heading, round(100 * reading.spec.quotes[0], 6)) for heading, reading in candidates]


@pytest.mark.parametrize("scale", [1, 0.6, 3])
@pytest.mark.parametrize("screen", TABLES)
def test_tables_are_found_at_any_size_and_place_and_in_any_order_of_words(screen, scale):
    words = [Word(word.text, *(scale * edge + 500 for edge in word[1:5])) for word in words_of(screen)]
    random.Random(1).shuffle(words)
    assert texts(words) == TABLES[screen]


def test_a_missing_row_is_refused():
    with pytest.raises(InputError, match="gap after the row `2Y`"):
        tables_in(words_of("plain", without=("3Y", "3.35")))


@pytest.mark.parametrize("key", ["1Y", "3Y", "10Y"])
def test_a_row_whose_key_was_missed_is_kept_and_doubted(key):
    table = tables_in(words_of("plain", without=(key,)))[0]
    assert len(table.rows) == 5
    assert table.doubts == ["empty"]


@pytest.mark.parametrize(
    ("misread", "doubts"),
    [({}, []), ({"3.20": "320"}, ["2Y Rate 320"]), ({"3.50": "3.5O"}, ["5Y Rate 3.50"]), ({"3Y": "8Y"}, ["8Y", "5Y"])],
)
def test_a_cell_that_breaks_its_column_is_doubted(misread, doubts):
    assert tables_in(words_of("plain", misread=misread))[0].doubts == doubts


def test_a_sign_that_only_the_second_reading_has_is_doubted():
    table = tables_in(words_of("plain"), lambda word: word._replace(text=word.text.replace("3.35", "-3.35")))[0]
    assert table.doubtful == {(2, 1)}


def test_maturities_count_from_the_day_on_the_screen():
    assert offered(tables_in(words_of("dates"))[0]) == [("Zero rate of 2026-05-12", 3.1)]


def test_a_surface_is_no_curve():
    with pytest.raises(NoTableError, match="surface"):
        offered(tables_in(words_of("surface"))[0])


def test_a_chat_is_read_as_lines():
    run = best_run(tables_in(words_of("chat")), lambda text: text.count("."))
    assert run.text == "morning, 2y 3.73 and 10y 4.00\nalso 5y 3.80 for you"


@pytest.mark.parametrize(
    ("bid", "ask", "mid"),
    [
        ("Bid", "Ask", "Mid"),
        ("Geld", "Brief", "Mid"),
        ("B Yld", "A Yld", "Mid"),
        ("Bid Px", "Ask Px", "Mid"),
        ("Bld", "Ask", "Mid"),
        ("SOFR Bid", "Offer", "SOFR Mid"),
    ],
)
def test_a_bid_and_an_ask_offer_the_mid_first(bid, ask, mid):
    table = tables_in(words_of("bid and ask", misread={"Bid": bid, "Ask": ask}))[0]
    assert offered(table) == [(mid, 3.12), (bid, 3.1), (ask, 3.14)]
    assert offered(table, column=ask) == [(ask, 3.14)]


@pytest.mark.parametrize("headings", ["Bid|Last", "Bid|Yield", "SOFR Bid|ESTR Ask", "Prev Bid|Ask", "Bid|Mid"])
def test_columns_that_are_not_two_sides_of_one_quote_have_no_mean(headings):
    bid, ask = headings.split("|")
    table = tables_in(words_of("bid and ask", misread={"Bid": bid, "Ask": ask}))[0]
    assert {quote for _, quote in offered(table)} <= {3.1, 3.14}


def test_the_mid_of_two_prices_is_no_rate():
    rows = [["2Y", "99.50", "99.55", "3.70"], ["5Y", "99.10", "99.15", "3.80"], ["10Y", "98.20", "98.30", "4.00"]]
    table = RecognisedTable(rows, frozenset(), ["Tenor", "Bid Price", "Ask Price", "Yield"])
    assert offered(table) == [("Yield", 3.7)]
