"""Curves that were extrapolated before, and what they must remember of it."""

import pytest

from bot.output.export import csv_bytes
from bot.output.workbook import workbook_bytes

RATES = "1y=2.1 2y=2.2 5y=2.5 10y=2.9 15y=3.1 20y=3.2"


@pytest.fixture
def published(ask, tmp_path):
    """A Solvency II curve, exported and imported, as a publisher's would be."""

    def imported(terms, write=csv_bytes):
        made = ask(f"/solvency curve {RATES} ufr:3.3 {terms}")
        (tmp_path / "curve").write_bytes(write(made))
        ask("/import curve name:again")
        return made

    return imported


@pytest.mark.parametrize("write", [csv_bytes, workbook_bytes])
def test_an_adjustment_in_the_rates_is_never_shocked(ask, published, write):
    made, again = published("va:14", write), ask("/solvency curve again ufr:3.3")
    assert again.values["llp"] == 20
    assert again.rows[0]["up_pct"] == pytest.approx(2.1 * 1.7 + 0.14)
    for key in ("up_pct", "down_pct"):
        assert [row[key] for row in again.rows] == pytest.approx([row[key] for row in made.rows], abs=2e-3)
    loss = ask("/solvency scr 40y=100 curve:again").values["loss_down"]
    assert loss == pytest.approx(
        100 * (1 + made.rows[39]["down_pct"] / 100) ** -40 - 100 * made.rows[39]["discount_factor"], rel=1e-3
    )


def test_a_saved_curve_keeps_its_last_liquid_point_and_offers_its_adjustments(ask):
    ask(f"/solvency curve {RATES} 30y=3 50y=2.5 ufr:3.3 llp:20 cra:10 name:kept")
    again = ask("/solvency curve kept ufr:2.3")
    assert again.values["llp"] == 20
    assert ask(again.choices[0].line).rows == ask(f"/solvency curve {RATES} ufr:2.3 cra:10").rows


def test_the_krona_has_its_own_alpha_and_a_published_curve_its_caveat(ask, published):
    published("llp:10 convergence:20")
    reply = ask("/solvency curve again ufr:3.3 method:fsp")
    assert reply.values["alpha"] == 0.4
    assert any("4.5 bp" in note for note in reply.notes)
    assert ask(f"/solvency curve SEK {RATES} ufr:3.3 method:fsp").values["alpha"] == 0.4
    assert [row["extrapolated"] for row in ask("/rate 10y 11y curve:again").rows] == [False, True]


@pytest.mark.parametrize(
    ("regime", "up", "down"), [("eu", 3 * 1.42, 3 * 0.69), ("eu-2027", 3 * 1.3 + 1.05, 3 * 0.6 - 0.61)]
)
def test_the_scr_is_the_larger_loss(ask, regime, up, down):
    def worth(rate):
        return 100 / (1 + rate / 100) ** 10

    short = ask(f"/solvency scr 10y=100 curve:3 regime:{regime}").values
    assert (short["scr"], short["binding"]) == (pytest.approx(worth(down) - worth(3)), "down")
    long = ask(f"/solvency scr 10y=100 assets:10y=200 curve:3 regime:{regime}").values
    assert (long["scr"], long["binding"]) == (pytest.approx(worth(3) - worth(up)), "up")
    matched = ask(f"/solvency scr 10y=100 assets:10y=100 curve:3 regime:{regime}").values
    assert (matched["scr"], matched["binding"]) == (0, "none")


def test_factors_a_second_curve_and_a_driver(ask, refusal):
    assert ask("/pv 100 100 curve:0.98 0.95 type:df").values["present_value"] == pytest.approx(193)
    assert ask("/pv 2y=100 curve:3 against:+100bp").values["change"] == pytest.approx(100 / 1.04**2 - 100 / 1.03**2)
    margin = ask("/solvency margin 90 driver:1000 500 coc:5 curve:0.98 0.95 type:df").values["risk_margin"]
    assert margin == pytest.approx(0.05 * (90 * 0.98 + 45 * 0.95))
    assert "negative" in refusal("/solvency margin 90 driver:1000 -5 curve:3")


@pytest.mark.parametrize(("weights", "is_unused"), [("", True), ("weights:10=60 20=40", False)])
def test_quotes_past_the_smoothing_point_are_said_to_be_unused(ask, weights, is_unused):
    reply = ask(f"/solvency curve 1=2 5=2.3 10=2.5 20=2.7 ufr:3.3 method:fsp llp:10 {weights}")
    assert ("not used" in reply.reading) is is_unused
