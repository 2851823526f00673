"""What `read_trade` makes of desks' shorthand and of statements' lines."""

from datetime import date

import pytest

from engine import InputError
from engine.reading.phrases import is_statement, read_mark, read_trade
from engine.reading.text import scanned

TODAY = date(2026, 6, 30)


def read(line, market="sofr"):
    return read_trade(line, TODAY, "day-first", market)


def read_whole(line, market="sofr"):
    trade = read(line, market)
    assert trade.leftovers.unread == ()
    return trade


@pytest.mark.parametrize(
    ("words", "bp"),
    [
        ("mid+0.25", 0.25),
        ("at mid - 1bp", -1),
        ("mid-0.5", -0.5),
        ("mids +2", 2),
        ("mid minus 1", -1),
        ("2bp over mid", 2),
        ("0.5 above the mid", 0.5),
        ("1bp below mid", -1),
        ("par + 0.5bp", 0.5),
        ("mid + 0.01%", 1),
    ],
)
def test_a_distance_from_mid_is_in_bp_and_is_no_floating_spread(words, bp):
    trade = read_whole(f"pay 10y 100mm {words}")
    assert (trade.over_mid, trade.rate, trade.spread) == (pytest.approx(bp / 1e4), None, None)


def test_a_distance_from_mid_goes_with_a_floating_spread():
    trade = read_whole("pay 10y 100mm mid+1 vs SOFR+25bp")
    assert (trade.over_mid, trade.spread) == pytest.approx((1e-4, 25e-4))


def test_a_fixed_rate_overrules_a_distance_from_mid():
    trade = read("pay 10y 100mm 3.85 (mid+0.5)")
    assert (trade.rate, trade.over_mid) == (pytest.approx(0.0385), None)
    assert "0.5" in trade.leftovers.unread


@pytest.mark.parametrize(
    "line", ["2s10s steepener 50k", "pay 2s5s10s $50K", "2 10 flattener size 50k", "rec 2/5/10 fly 50 k"]
)
def test_a_curve_trade_in_k_is_sized_by_dv01(line):
    trade = read_whole(line)
    assert (trade.risk, trade.notional, trade.may_be_risk) == (50_000, None, False)


def test_a_curve_trade_keeps_a_notional_that_is_called_one():
    assert read_whole("2s10s steepener notional 500k").notional == 500_000


@pytest.mark.parametrize("line", ["rec 50k 5y", "rec 5y5y size 50k", "pay 3.5 $50K H7 H9"])
def test_an_outright_in_k_may_be_risk(line):
    trade = read_whole(line)
    assert (trade.notional, trade.risk, trade.may_be_risk) == (50_000, None, True)


@pytest.mark.parametrize(
    "line",
    [
        "rec 50mm 5y",
        "rec 50,000 5y",
        "rec notional 50k 5y",
        "rec 50k notional 5y",
        "rec 50k notional at 3.5 for 5y",
        "rec 50k dv01 5y",
        "rec 3.5 500k 5y mtm 4k",
        "rec 3.5 500k 2024-01-17 to 2031-01-17",
    ],
)
def test_other_sizes_are_what_they_say(line):
    assert not read_whole(line).may_be_risk


@pytest.mark.parametrize(
    "dates", ["H7 H9", "H7H9", "H7-H9", "H7/H9", "H7 to H9", "start H7 end H9", "IMM H7 to IMM H29", "H7 sofr H9"]
)
def test_a_swap_between_imm_codes_rolls_on_imm_dates(dates):
    trade = read_whole(f"pay 3.5 10m {dates}")
    assert (trade.start, trade.maturity, trade.schedule) == (date(2027, 3, 17), date(2029, 3, 21), {"rolls": "imm"})


@pytest.mark.parametrize(
    ("terms", "rolls"),
    [
        ("H7 2y", None),
        ("H7 to 2029-03-21", None),
        ("H7 H9 short final stub", "imm"),
        ("2y IMM rolls, short final stub", "imm"),
        ("2y long last stub, IMM rolls", "imm-long-last"),
        ("2y long first stub", "long-first"),
    ],
)
def test_imm_rolls_go_with_a_stub(terms, rolls):
    assert read_whole(f"pay 3.5 10mm {terms}").schedule.get("rolls") == rolls


@pytest.mark.parametrize(
    "index",
    [
        "3M Euribor",
        "Euribor 3M",
        "3M-Euribor",
        "gegen 3-Monats-Euribor",
        "EUR-EURIBOR-3M",
        "EUR-EURIBOR-Reuters 3M",
        "E3M",
        "3mE",
        "EUR003M",
        "vs 3s",
    ],
)
@pytest.mark.parametrize("time", ["5y", "30.09.2026 bis 30.09.2031"])
def test_a_floating_leg_names_its_index_beside_a_tenor_or_dates(time, index):
    trade = read_whole(f"pay 2.5 10mm {time} {index}", "euribor6m")
    assert (trade.scope["index"].meaning, trade.notional, trade.mark) == ("euribor3m", 10e6, None)


def test_an_index_with_an_unknown_part_is_checked_and_shown():
    trade = read("Client pays 3.5 10mm 5y Client receives GBP-SONIA-WMBA")
    assert (trade.side, trade.scope["index"].meaning, trade.leftovers.unread) == ("pay", "sonia", ("GBP-SONIA-WMBA",))


@pytest.mark.parametrize("number", ["0045", "55-1092", "20240117-01", "IRS 7781", "Swap 55012", "99812345"])
def test_a_trades_number_is_no_rate_or_amount(number):
    trade = read_whole(f"{number} pay 3.6% USD 5,000,000 5y")
    assert (trade.rate, trade.notional, trade.mark) == (pytest.approx(0.036), 5e6, None)


@pytest.mark.parametrize(
    "line",
    [
        "client paie fixe 2,60 % notionnel 8 000 000 EUR du 30/09/2026 au 30/09/2031",
        "Kunde zahlt fest 2,6 % 8 Mio EUR 30.09.2026 - 30.09.2031",
        "8,000,000 EUR 2.6% 2026-09-30 2031-09-30 Pay",
    ],
)
def test_a_currency_beside_a_spaced_amount_a_date_or_a_rate(line):
    trade = read_whole(line, "estr")
    assert (trade.side, trade.rate, trade.notional) == ("pay", pytest.approx(0.026), 8e6)
    assert (trade.start, trade.maturity) == (date(2026, 9, 30), date(2031, 9, 30))


def test_a_count_before_a_spaced_amount_may_be_the_rate():
    with pytest.raises(InputError):
        read("pay 4 500 000 5y")


def test_days_to_spot_are_no_margin():
    assert read_whole("pay 3.5 25mm 5y T+2").spread is None
    assert read("pay 3.5 25mm 5y T+2", "sonia").leftovers.doubt


def test_a_scanned_line_is_not_scanned_again(monkeypatch):
    line = scanned.ScannedText("pay 3.5 25mm 5y mtm 45,000 clean in our favour")
    mark = scanned.ScannedText("45,000 dirty")
    assert line.tokens
    assert mark.tokens
    monkeypatch.setattr(scanned, "scan", None)
    assert (read(line).mark, is_statement(line), read_mark(mark)[0]) == (45_000, True, 45_000)


@pytest.mark.parametrize("line", ["5y10y steepener 25k dv01", "steepener 25k 5y10y", "5 10 steepener 25k"])
def test_two_tenors_in_one_word_are_legs_beside_a_steepener(line):
    trade = read_whole(line)
    assert (trade.side, trade.legs, trade.risk) == ("pay", read("5s10s").legs, 25_000)


@pytest.mark.parametrize("mark", ["USD (24,310.55)", "$ (24,310.55)", "USD(24,310.55)", "EUR (24.310,55)"])
def test_brackets_after_a_currency_make_a_mark_negative(mark):
    assert read_whole(f"pay 3.5 10mm 5y MTM {mark}").mark == read_mark(mark)[0] == -24_310.55


def test_a_round_mark_in_brackets_after_a_currency():
    assert read_whole("pay 3.5 30mm 5y MTM GBP (1,204,000)").mark == read_mark("GBP (1,204,000)")[0] == -1_204_000
