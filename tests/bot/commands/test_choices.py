import json

import pytest

from bot.output.export import json_line

TWO = "Tenor,North,South\n1Y,2.0,3.0\n2Y,2.2,3.2\n"


def commands(answer):
    return [choice["command"] for choice in json.loads(json_line(answer))["choices"]]


def test_a_choice_is_a_whole_line_that_keeps_the_other_options(session, ask, tmp_path):
    (tmp_path / "two.csv").write_text(TWO)
    for start in (f"/curve {TWO}", "/import two.csv"):
        asked = session.answer(f"{start} comp:continuous")
        assert [offer.label for offer in asked.choices] == ["North: 1Y 2, 2Y 2.2", "South: 1Y 3, 2Y 3.2"]
        south = ask(commands(asked)[1])
        assert ([row["quote"] for row in south.rows], south.values["comp"]) == ([3, 3.2], "continuous")


def test_a_doubt_in_a_later_option_changes_that_option(session):
    assert commands(session.answer("/pv 100 curve:2,5")) == ["/pv 100 curve:2.5", "/pv 100 curve:1Y=2 2Y=5"]
    assert commands(session.answer("/df 4 years:1 amount:10m"))[0] == "/df 4 years:1 amount:10mm"


def test_the_terminal_numbers_the_choices_and_takes_a_number(session, capsys):
    session.say(f"/curve {TWO} chart:false")
    assert "2. South: 1Y 3, 2Y 3.2" in capsys.readouterr().err
    session.say("2")
    assert "0.970874" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "years"),
    [
        ("/df 4.25% 3y", 3),
        ("/df 3y 4.25", 3),
        ("/df 4.25% for 18 months annual 10mm", 1.5),
        ("/df rate:4.25 years:270d daycount:act/360", 0.75),
        ("/df rate:4.25 years:2027-05-14", 1),
        ("/df rate:4.25 years:6m start:2026-01-31 daycount:30/360", 0.5),
        ("/df rate:4.25 years:2028-07-01 start:2027-07-01 daycount:act/act", 184 / 365 + 182 / 366),
    ],
)
def test_the_term_of_a_factor(ask, line, years):
    assert ask(line).values["discount_factor"] == pytest.approx(1.0425**-years)


def test_bare_figures_with_two_readings_are_asked_about(session):
    assert commands(session.answer("/df 4.5 3")) == ["/df 4.5 years:3", "/df 3 years:4.5"]


def test_a_bare_shift_moves_the_channels_curve(ask, refusal):
    assert "no curve yet" in refusal("/curve +25bp")
    ask("/curve 2.0 2.2")
    assert [row["diff_bp"] for row in ask("/compare -25bp").rows] == pytest.approx([-25, -25])
    assert [row["quote"] for row in ask("/curve +25bp").rows] == pytest.approx([2.25, 2.45])
    assert ask("/rate 1y curve:-0.5%").rows[0]["value"] == pytest.approx(-0.5)


@pytest.mark.parametrize("title", ["Swap rates:", "Date: 12 May 2026", "Curve: USD Type: Par", "closes:"])
def test_a_word_with_a_colon_and_a_space_is_text(ask, title):
    assert [row["quote"] for row in ask(f"/curve {title} 1y 3.1 2y 3.3 interp:linear").rows] == [3.1, 3.3]


def test_an_unknown_option_is_named_and_the_example_has_the_inputs_shape(refusal):
    assert "no option `foo`" in refusal("/curve 1y 2 foo:bar")
    assert "`/curve 1y=2.0 2y=2.2 5y=2.8`" in refusal("/curve 1y=2.0 2y=2.x 3y=2.4")


def test_capital_by_calendar_year_or_date_starts_at_year_zero(ask):
    lines = ("100 80", "Year SCR 2026 100 2027 80", "Date SCR 2026-05-31 100 2027-05-31 80")
    assert len({ask(f"/solvency margin {line} curve:3").values["risk_margin"] for line in lines}) == 1


def test_two_typed_curves_are_compared_across_vs(ask):
    rows = ask("/compare 2y 3.61 5y 3.73 vs 2y 3.55 5y 3.70").rows
    assert [row["diff_bp"] for row in rows] == pytest.approx([-6, -3])
