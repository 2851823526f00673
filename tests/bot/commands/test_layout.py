"""What a reply puts first, and what it leaves out."""

from bot.output.pages import pages, small_print


def test_a_swap_curve_leads_with_its_level_and_slope_and_has_one_table(ask):
    reply = ask("/curve 1y=3.95 2y=3.72 5y=3.66 10y=3.85 market:sofr")
    assert pages(reply)[0].startswith("**2Y 3.720 · 10Y 3.850 · 2s10s +13.0**\n```")
    assert len(reply.tables) == 1


def test_a_warning_stands_before_the_table_and_other_notes_are_small(ask):
    reply = ask("/pv 1 1 1 curve:0.02 0.03")
    assert "⚠️ Rates are percent" in pages(reply)[0].split("```")[0]
    assert pages(reply)[0].endswith("```")
    assert small_print(reply).startswith("* Extrapolated")


def test_a_flat_curve_is_not_extrapolated(ask):
    assert not ask("/pv 100 100 1100 curve:8%").notes
    assert [row["verdict"] for row in ask("/check 3m 8 5 year 8.05 curve:8%").rows] == ["ok", "high"]
    assert ask("/rate 5 year curve:8%").headline == "5Y = 8.000%"
    assert ask("/rate 5y curve:1y=8").headline == "5Y* = 8.000%"


def test_compared_lines_carry_their_names(ask):
    ask("/curve 2 3 name:sterling")
    reply = ask("/compare sterling +25bp")
    assert [line.label for line in reply.chart.panels[0].series] == ["Base", "+25"]
    assert reply.tables[0].headings == ("Tenor", "Base", "+25", "bp")


def test_key_rates_without_risk_are_left_out(ask):
    assert [row[0] for row in ask("/pv 1y=100 30y=100 curve:3").tables[-1].rows] == ["1Y", "30Y"]


def test_the_working_opens_in_plain_words_and_names_the_baseline_for_a_yearly_list_alone(ask):
    yearly, swaps = (ask(f"/curve {rates}").working for rates in ("2 2.2", "1y=2 5y=3 type:par"))
    assert [step.split(" is ")[0] for step in yearly[:3]] == ["A spot rate", "A discount factor (DF)", "A forward rate"]
    assert "Article 77" in yearly[3]
    assert "Article 77" not in " ".join(swaps)
