"""A word that only describes is taken where it agrees with what was read, and is shown or asked about elsewhere."""

from datetime import date

import pytest

from engine.reading.phrases import read_bill, read_bond_line, read_points, read_trade

TODAY = date(2026, 6, 30)
READERS = {
    "rate": lambda text: read_points(text, TODAY),
    "swap": lambda text: read_trade(text, TODAY, "month-first", "sofr"),
    "bond": read_bond_line,
    "bill": lambda text: read_bill(text, TODAY, TODAY),
}
SWAP, BOND = "swap pay 3.85 25mm 5y", "bond T 4 1/4 11/15/34 99-16"


def leftovers(line):
    command, _, text = line.partition(" ")
    return READERS[command](text).leftovers


@pytest.mark.parametrize(
    "line",
    [
        "rate 2s10s in bp",
        "rate current 5y mid rate in %",
        "rate 5y5y forward",
        "rate maturity 5y",
        "rate 5y vs sofr",
        "swap pay fixed 3.85 vs floating, 25mm notional, 5y tenor, act/360 basis, annual payments",
        "swap Direction: Pay, Currency: USD, Notional: 25mm, Fixed Rate: 3.85%, Tenor: 5Y, Index: SOFR, Product: IRS",
        "swap interest rate swap, pay 3.85 25mm x 5y, SOFR flat",
        f"{SWAP} daily compounded SOFR in arrears",
        f"{SWAP}, dealer mark 45k",
        "swap pay 25mm 5y at mid",
        f"{BOND} USD bid",
        f"{BOND} CUSIP 91282CLW9",
        "bond T 4 1/4 11/15/34 last 99-16",
        "bond DBR 2.6 2034-08-15 Geld 99.5 Brief 99.6",
        "bill 0% coupon 2027-03-25 4.1",
        "bill buy 13w US Treasury bill, discount rate 4.1%",
    ],
)
def test_a_word_that_agrees_is_taken(line):
    assert leftovers(line).unread == ()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("rate 5y", "duration, close, price, ticker, vs, expiry"),
        (
            SWAP,
            "notional, basis, spread, fixing, lag, floating, daily, flat, mid, clean, JPM, counterparty, vs, expiry",
        ),
        (BOND, "sell, senior, corp, account, discount rate, settle"),
        ("bill 13w 4.1%", "corp, note, T-bond, sell, expiry"),
    ],
)
def test_a_word_that_describes_nothing_is_shown(line, words):
    for word in words.split(", "):
        left = leftovers(f"{line} {word}")
        assert (left.unread, left.doubt) == ((word,), "")


@pytest.mark.parametrize(
    "line",
    [
        "rate 5y bp",
        "rate 5y zorvic close",
        f"{SWAP} x",
        "swap pay 25mm 5y floating",
        "bill 13w 4.1% coupon",
        f"{BOND} gilt",
        f"{BOND} sonia",
    ],
)
def test_a_word_that_could_change_the_answer_is_asked_about(line):
    assert leftovers(line).doubt


@pytest.mark.parametrize("words", ["5y fwd", "starting 5y", "5y forward start"])
def test_a_start_alone_is_no_tenor(words):
    assert READERS["swap"](f"pay 3.85 25mm {words}").maturity is None
