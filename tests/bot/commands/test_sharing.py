from datetime import timedelta

import pytest

from bot.output.pages import pages
from tests.bot.commands.test_discounting import column


def test_the_channels_curve_is_named_with_its_author_and_age_and_warns_after_a_day(ask, clock, session):
    ask("/curve 2 3")
    clock.now += timedelta(hours=3)
    fresh = ask("/rate 2y")
    assert f"this channel's, by `{session.asker.name}` 3 hours ago" in fresh.reading
    assert not fresh.notes
    clock.now += timedelta(days=2)
    for line in ("/rate 2y", "/check 2y 3", "/pv 100", "/bond T 4 5/15/28", "/solvency margin 5"):
        assert any("more than a day old" in note for note in ask(line).notes)


def test_reposting_an_old_curve_does_not_make_it_look_new(ask, clock):
    ask("/curve 2 3 name:eur")
    clock.now += timedelta(days=9)
    ask("/curve eur")
    assert "9 days ago" in ask("/rate 1y").reading


def test_a_pin_follows_its_name_and_steps_aside_when_that_is_deleted(ask):
    for line in ("/curve 2 name:eur", "/library pin eur", "/curve 3 name:eur", "/curve 9"):
        ask(line)
    assert ask("/rate 1y").rows[0]["value"] == pytest.approx(3)
    ask("/library delete eur")
    reply = ask("/rate 1y")
    assert reply.rows[0]["value"] == pytest.approx(9)
    assert "was deleted" in reply.notes[0]


def test_a_refused_curve_is_not_saved(ask, refusal):
    refusal("/curve 2 -100 name:eur")
    assert not ask("/library list").rows


def test_a_saved_dated_curve_never_drifts(ask, clock):
    saved = ask("/curve 1m=4 2y=3.7 10y=3.9 market:sofr name:usd")
    clock.now += timedelta(days=400)
    assert ask("/curve usd").rows == saved.rows
    assert column(ask("/curve usd -25bp"), "quote") == pytest.approx([3.75, 3.45, 3.65])


def test_compare_puts_the_second_curve_on_the_first_ones_basis(ask):
    ask("/curve 1y=4 5y=4 type:par comp:semiannual name:first")
    ask("/curve 1y=4 2y=4 name:second")
    reply = ask("/compare first second")
    assert column(reply, "second_pct") == pytest.approx([200 * (1.04**0.5 - 1)] * 2)
    assert column(reply, "extrapolated") == [False, True]
    assert column(ask("/compare first +10bp"), "diff_bp") == pytest.approx([10, 10])


def test_a_long_library_is_paged_without_losing_a_name(ask):
    names = [f"{'n' * (number % 60 + 1)}{number}" for number in range(70)]
    for name in names:
        ask(f"/curve 2 name:{name} private:true")
    shown = pages(ask("/library list"))
    assert len(shown) > 1
    assert all(name in "".join(shown).replace("\n", "") for name in names)


def test_a_curve_named_for_a_year_end_is_still_a_name(ask):
    ask("/curve 2 3 name:YE2025")
    ask("/curve 3 4 name:now2")
    assert ask("/compare now2 vs YE2025").title == ask("/compare now2 YE2025").title == "now2@1 against YE2025@1"
