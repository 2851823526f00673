import pytest

from bot.output.table import table_text


def test_a_bond_states_its_settlement_and_conventions(ask):
    reply = ask("/bond T 4 1/4 11/15/34 price:99-16+")
    assert reply.values["settle"] == "2026-05-15"
    assert all(words in reply.reading for words in ("semiannual", "ACT/ACT ICMA", "T+1", "Street"))
    assert "99-16+" in table_text(reply.tables[0])
    assert sum(step[:2] == "20" for step in reply.working) == 17


def test_a_bond_priced_off_a_curve_has_no_spread_to_it(ask):
    ask("/curve 1y=3 5y=3.5 10y=4 market:estr date:2026-03-31 name:eur")
    fair = ask("/bond DBR 2.6 15/08/34")
    assert fair.values["settle"] == "2026-04-02"
    assert "z_spread_bp" not in fair.values
    quoted = ask(f"/bond DBR 2.6 15/08/34 price:{fair.values['clean_price']} curve:eur")
    assert quoted.values["z_spread_bp"] == pytest.approx(0, abs=1e-8)
    assert any("Extrapolated" in note for note in ask("/bond DBR 2.6 15/08/44").notes)


def test_a_gilt_in_its_last_days_is_ex_dividend_and_shows_both_yields(ask):
    reply = ask("/bond UKT 4 07/12/2026 yield:4 settle:2026-06-01")
    assert reply.values["accrued"] == pytest.approx(-2 * 6 / 182)
    assert reply.values["money_market_yield_pct"] == pytest.approx(4, abs=0.02)
    assert len(reply.notes) == 2


@pytest.mark.parametrize("line", ["/bond T 4 5/15/31 price:4.2", "/bond T 4 5/15/31 yield:99", "/bill 13w discount:99"])
def test_a_price_and_a_rate_mixed_up_get_a_note(ask, line):
    assert "`price`" in " ".join(ask(line).notes) or "`yield`" in " ".join(ask(line).notes)


def test_a_check_opens_with_its_answer_and_calls_bonds_rich_or_cheap(ask):
    ask("/curve 6m=4 1y=4 5y=4 10y=4 30y=4 market:ust")
    reply = ask("/check 5y 4.00; 10y 4.05; T 4 5/15/27 100-04; T 4 5/15/31 99-30; 40y 4")
    assert reply.private
    assert reply.headline.startswith("3 of 4 marks are off; worst T 4 May27, -12.")
    assert reply.rows[2]["diff_bp"] == pytest.approx(-12.5 / 0.971, abs=0.2)  # an eighth of a point over its duration
    assert [row[-1] for row in reply.tables[0].rows] == ["ok", "HIGH", "LOW", "HIGH"]
    assert "T 4 May27: rich, +0.12" in "\n".join(reply.details)
    assert "T 4 May31: cheap" in "\n".join(reply.details)
    assert "par rates" in reply.reading
