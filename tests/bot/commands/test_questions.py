"""What all commands share: a line is scanned once, and its question is written back as a line that asks the same."""

import pytest

from bot.commands import all_commands
from engine.reading.text import scanned

SOFR = "/curve 1m=3.71 3m=3.66 6m=3.58 1y=3.47 2y=3.39 5y=3.55 10y=3.87 30y=4.12 market:sofr"
LINES = [
    "/df 4.25% 18m 10mm quarterly",
    "/curve 2/5/10 3.39/3.55/3.87 market:sofr",
    "/curve usd 10y=3.91",
    "/rate 5y5y, 2s10s c+r 3m",
    "/rate 10y vs usd",
    "/check 2y 3.38/40 10y 3.90 tolerance:0.5",
    "/compare usd vs usd +25bp",
    "/meetings usd",
    "/swap pay 10y 100mm mid+0.25",
    "/swap rec 3.5 20mm 5y amortising 4mm a year, short last stub",
    "/swap 2s10s steepener 50k",
    "/swap pay 3.85 25mm 5y against:±50bp",
    "/bond T 4 1/4 11/15/34 99-16+ 5mm",
    "/bill 13w 4.1%",
    "/pv 50k a year for 3 years in advance",
    "/pv 100 100 1100 at 5% compounded monthly",
    "/solvency curve 2.0 2.2 2.4 UFR 3.3",
    "/solvency scr 500 400 300",
    "/solvency provisions 500 400 300 scr:8%",
]


@pytest.fixture(autouse=True)
def usd(ask):
    ask(f"{SOFR} name:usd")


@pytest.mark.parametrize("line", LINES)
def test_read_as_asks_the_same_question(ask, line):
    def figures(reply):
        return reply.values, [{key: row[key] for key in row.keys() - {"query", "text"}} for row in reply.rows]

    reply = ask(line)
    again = ask(reply.read_as)
    assert (figures(again), again.read_as) == (figures(reply), reply.read_as)


def test_read_as_keeps_the_version_of_a_named_curve(ask):
    reply = ask("/rate 10y on usd")
    ask("/curve 1y=1.1 10y=1.3 market:sofr name:usd")
    assert ask(reply.read_as).headline == reply.headline


@pytest.mark.parametrize("line", LINES)
def test_the_words_are_scanned_at_most_once(ask, monkeypatch, line):
    texts, scan = [], scanned.scan
    monkeypatch.setattr(scanned, "scan", lambda text: texts.append(text) or scan(text))
    command = all_commands()[ask(line).command]
    words = line.removeprefix(f"/{command.name} ")
    first_words = " ".join(words.split()[:2])
    assert sum(text.startswith(first_words) for text in texts) <= 1


def test_a_shift_in_against_gives_what_the_shifted_curve_gives(ask):
    for line, key in (("/swap pay 3.85 25mm 5y", "npv"), ("/pv 100 100 1100", "present_value")):
        shocks = ask(f"{line} against:±50bp").values["shocks"]
        shifted = [ask(f"{line} curve:usd {shift}").values[key] for shift in ("-50bp", "+50bp")]
        assert [shock["value"] for shock in shocks] == pytest.approx(shifted)


def test_an_option_that_contradicts_a_clause_is_asked_about(session, ask):
    refusal = session.answer("/rate 5y carry 3m horizon:6m")
    assert "`horizon` is given twice" in refusal.text
    assert [ask(choice.line).headline.split("over ")[1][:2] for choice in refusal.choices] == ["3M", "6M"]


def test_an_option_that_contradicts_the_subject_wins_and_says_so(ask):
    reply = ask("/swap pay 3.85 25mm 5y notional:50mm")
    assert reply.values["npv"] == pytest.approx(2 * ask(reply.choices[0].line).values["npv"])
    assert "the option was used" in reply.notes[0]


def test_a_question_about_another_market_finds_that_markets_curve(ask):
    ask("/curve 1y=4.1 10y=4.72 market:sonia")
    ask(SOFR)
    reply = ask("/rate 10y gbp")
    assert reply.headline == "10Y = 4.720%"
    assert ask("/rate 10y").headline == "10Y = 3.870%"


def test_a_currency_with_two_curves_is_asked_about(session, ask):
    ask("/curve 1y=2.1 10y=2.7 market:estr")
    ask("/curve 1y=2.3 10y=2.9 market:euribor6m")
    ask(SOFR)
    choices = session.answer("/rate 10y eur").choices
    assert [ask(choice.line).headline for choice in choices] == ["10Y = 2.700%", "10Y = 2.900%"]


def test_a_market_with_no_curve_is_never_answered_on_another(refusal):
    assert "No curve of SONIA swaps" in refusal("/swap pay 25mm 5y sonia")


def test_yesterday_is_the_day_befores_curve(ask, clock):
    clock.now = clock.now.replace(day=15)
    ask("/curve 1y=3.5 10y=3.99 market:sofr name:usd")
    assert ask("/rate 10y yesterday").headline == "10Y = 3.870%"
