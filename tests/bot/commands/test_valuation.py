from datetime import UTC, datetime

import pytest

from bot.output.export import csv_bytes
from tests.bot.commands.test_discounting import column

LIQUID = "1y=2.6 2y=2.6 5y=2.7 10y=2.9 15y=3.05 20y=3.1"


def test_a_solvency_curve_is_a_curve_like_any_other(ask):
    built = ask(f"/solvency curve {LIQUID} ufr:3.3 name:now")
    assert column(ask("/curve now"), "discount_factor") == column(built, "discount_factor")
    assert column(ask("/rate 20y, 21y"), "extrapolated") == [False, True]
    values = ask("/pv 30y=100").values
    for key, rate in (
        ("present_value", "spot_pct"),
        ("present_value_up", "up_pct"),
        ("present_value_down", "down_pct"),
    ):
        assert values[key] == pytest.approx(100 / (1 + built.rows[29][rate] / 100) ** 30)
    ask("/solvency curve now ufr:3.3 method:fsp name:next")
    differences = column(ask("/compare now next"), "diff_bp")
    assert differences[19] == pytest.approx(0, abs=1e-8)
    assert abs(differences[39]) > 0.1


def test_a_published_curve_is_extrapolated_again_from_its_own_llp(ask, refusal, tmp_path):
    head = ",Main menu,Euro\n,,EUR_31_03_2026_SWP\n,Coupon_freq,1\n,LLP,3\n,Convergence,57\n,UFR,3.3\n,VA,12\n"
    (tmp_path / "eiopa.csv").write_text(
        head + "".join(f",{year},{0.02 if year < 4 else 0.09}\n" for year in range(1, 9))
    )
    ask("/import eiopa.csv name:published")
    reply = ask("/solvency curve published ufr:3.3 method:fsp name:again")
    assert reply.values["llp"] == 3
    assert reply.rows[7]["spot_pct"] < 3
    assert "already carry" in refusal("/solvency curve published ufr:3.3 va:12")
    assert "volatility adjustment" in refusal("/solvency margin 100 curve:again")


def test_the_margin_refuses_an_adjusted_curve_however_it_arrives(ask, refusal, tmp_path):
    (tmp_path / "va.csv").write_bytes(csv_bytes(ask(f"/solvency curve {LIQUID} ufr:3.3 va:20 name:va")))
    ask("/import va.csv name:copy")
    for curve in ("va", "va +10bp", "copy"):
        assert "volatility adjustment of 20 bp" in refusal(f"/solvency margin 100 curve:{curve}")


def test_the_method_never_changes_with_the_date_but_the_reply_notes_the_change(ask, clock):
    before = ask(f"/solvency curve {LIQUID} ufr:3.3")
    clock.now = datetime(2027, 1, 30, tzinfo=UTC)
    after = ask(f"/solvency curve {LIQUID} ufr:3.3")
    assert after.rows == before.rows
    assert ["method:fsp" in " ".join(reply.notes) for reply in (before, after)] == [False, True]


@pytest.mark.parametrize(
    ("line", "is_provisional"),
    [
        (f"/solvency curve {LIQUID} ufr:3.3", False),
        (f"/solvency curve {LIQUID} ufr:3.3 method:fsp llp:15 weights:15y=33 20y=67", True),
        ("/solvency margin 5 curve:2", False),
        ("/solvency margin 5 curve:2 regime:eu-2027", False),
    ],
)
def test_replies_say_what_is_provisional_and_that_they_are_no_filing(ask, line, is_provisional):
    notes = " ".join(ask(line).notes)
    assert "not a regulatory filing" in notes
    assert ("Provisional" in notes) == is_provisional


@pytest.mark.parametrize(("timing", "first"), [("end", 1), ("mid", 0.5), ("start", 0)])
def test_timing(ask, timing, first):
    values = ask(f"/pv 100 200 curve:5 timing:{timing}").values
    assert values["present_value"] == pytest.approx(100 / 1.05**first + 200 / 1.05 ** (first + 1))
    assert sum(values["key_rate_dv01"].values()) == pytest.approx(values["dv01"])


def test_what_lies_past_the_last_quote_used_stays_labelled(ask):
    ask("/solvency curve 1y=2 10y=3 30y=3.2 ufr:3.3 llp:20 name:gap")
    assert column(ask("/rate 10y, 15y"), "extrapolated") == [False, True]
    assert column(ask("/rate 10y, 15y curve:gap +1bp"), "extrapolated") == [False, True]
