"""Short replies in a chat, and the buttons that hold the rest."""

import pytest

from bot.output.export import json_line
from bot.output.pages import pages
from bot.replies.answer import Reply
from bot.store.asker import Asker
from bot.workers import jobs
from tests.bot.discord_app.test_flows import labels, text

SOFR = "1m=3.66 1y=3.47 2y=3.39 5y=3.55 10y={} 30y=4.12".format
ASKER = Asker("1", "first", "server:20", "server:20/30")


@pytest.fixture
def post(service):
    """Returns the post that answers a command, on a channel with a SOFR curve."""

    def posted(command, **options):
        answer = jobs.answer(service, ASKER, command, options)
        if answer.has_curve:
            service.confirm_curve(ASKER, answer.result_id)
        return answer

    posted("curve", rates=SOFR(3.87), market="sofr", name="usd")
    return posted


def test_a_point_is_its_answer_and_one_line(post, service):
    point = post("rate", query="10y")
    assert (point.title, point.text, point.small_print) == ("", "**10Y = 3.870%**", "SOFR swaps, 14 May, usd@1.")
    assert not point.chart and jobs.chart(service, ASKER, point.result_id).chart
    assert post("rate", query="10y", chart="true").chart
    assert "Chart" not in post("rate", query="10y", chart="false").actions
    assert "Extrapolated" in post("rate", query="40y").small_print


def test_a_headline_of_many_points_holds_an_answer(post):
    assert "Lowest of 5: 2Y = 3.390%; highest 30Y = 4.120%" in post("rate", query="1y 2y 5y 10y 30y").text


@pytest.mark.parametrize(
    ("command", "options", "headline"),
    [
        ("rate", {"query": "1y 2y 5y 10y 30y"}, "5 points"),
        ("rate", {"query": "1y 2y 5y 10y 2s10s"}, "5 points"),
        ("rate", {"query": "1y 2y 5y 10y 30y", "against": "+5bp"}, "5 points against `usd@1 +5bp`"),
        ("rate", {"query": "2y 5y carry 3m"}, "2 points: carry and roll in bp over 3M, for the receiver"),
        ("curve", {"rates": "usd 2y +2bp 5y +3bp 10y +4bp"}, "3 points re-marked"),
    ],
)
def test_a_headline_that_was_only_reworded_is_no_new_answer(command, options, headline, post, service):
    stored = service.stored(post(command, **options).result_id, ASKER)
    _, result_id = service.record(stored.changed(headline=headline), ASKER)
    assert not service.recall(result_id, ASKER).since


def test_a_swap_shows_how_it_was_read_and_details_has_the_rest(post, service):
    swap = post("swap", trade="pay 100mm 10y at 3.85", frequency="semiannual")
    assert swap.title == "Pay 3.85% on USD 100mm to May 2036"
    assert swap.small_print.startswith("10Y, 2026-05-18 to 2036-05-19, semiannual ACT/360.")
    assert "```" not in swap.text and swap.actions == ("Details", "Chart", "Excel", "Share", "Edit", "Add to book")
    details = jobs.details(service, ASKER, swap.result_id, 0)
    assert details.private and "Paid" in details.text and details.actions == ("Working", "CSV", "Excel")


def test_a_par_swap_shows_its_rate_once(post):
    swap = post("swap", trade="rec 100mm 10y")
    assert f"{swap.title}{swap.text}{swap.small_print}".count("3.87") == 1


def test_warnings_stay_in_sight(post):
    assert "⚠️ Rates are percent" in post("pv", cashflows="1 1 1", curve="0.02 0.03").text


def test_a_new_version_shows_its_change_and_its_buttons_do_too(post, service):
    second = post("curve", rates=SOFR(3.91), market="sofr", name="usd")
    assert "10Y    3.910%  +4.0" in second.text
    post("curve", rates=SOFR(3.99), market="sofr", name="usd")
    assert jobs.page(service, ASKER, second.result_id, 0).text.count("+4.0") == 1
    assert " bp" not in post("curve", rates="2 3", type="spot", name="other").text


def test_without_the_store_the_whole_reply_is_shown(post, service, monkeypatch):
    monkeypatch.setattr(service, "record", lambda reply, *_, **__: (reply, None))
    swap = post("swap", trade="pay 100mm 10y at 3.85")
    assert "Paid" in swap.text and swap.chart and not swap.actions


@pytest.mark.parametrize("button", ["Excel", "CSV", "Working", "Chart", "Details"])
def test_a_button_may_be_asked_for_in_words(button, post, service, monkeypatch):
    earlier = service.recall(post("pv", cashflows="100 1100").result_id, ASKER)
    monkeypatch.setattr(service, "answer", lambda *_: earlier.changed(requested=button))
    monkeypatch.setattr(service, "record", None)
    given = post("pv", cashflows="1")
    assert not (given.private or given.result_id)
    assert (bool(given.file), bool(given.chart)) == (button in ("Excel", "CSV"), button == "Chart")


def test_a_greeting_is_not_stored(post, service, monkeypatch):
    monkeypatch.setattr(service, "answer", lambda *_: Reply(title="", headline="Hello"))
    assert not post("pv", cashflows="1").result_id


def test_a_follow_up_shows_its_whole_question_and_the_earlier_answer():
    reply = Reply(title="", headline="7Y = 3%", before="10Y = 4%", restated="/rate `7y` <@1>")
    assert pages(reply) == ["**7Y = 3%**\nBefore: 10Y = 4%\n`/rate '7y' <@1>`"]
    assert '"before": "10Y = 4%"' in json_line(reply)
    assert "before" not in json_line(Reply(title=""))


def test_a_shifted_curve_is_not_shifted_again_by_edit(post, service):
    post("curve", rates="2 3")
    _, options = jobs.form_contents(service, ASKER, post("curve", rates="+25bp").result_id)
    assert options["rates"] == "1Y=2.25 2Y=3.25"


async def test_details_are_private(team):
    answer = await team.author.slash(team.channel, "pv", cashflows="100 1100", curve="2 3")
    details = await team.colleague.click(answer.response, label="Details")
    assert details.ephemeral and "Convexity" in text(details) and "Convexity" not in text(answer)
    assert labels(details.response) == ["Working", "CSV", "Excel"]


async def test_a_colleagues_edit_does_not_save(team):
    answer = await team.author.slash(team.channel, "curve", rates="2.0 2.2", name="eur")
    own, theirs = [await who.click(answer.response, label="Edit") for who in (team.author, team.colleague)]
    assert "name:eur" in str(own.modal) and "eur" not in str(theirs.modal)


async def test_an_edit_of_a_files_answer_keeps_its_reading_or_asks_for_the_file(team):
    file = ("flows.csv", b"Year,Claims,Costs\n1,100,5\n2,200,5")
    answer = await team.author.slash(team.channel, "pv", cashflows="Claims", curve="2 3", file=file)
    form = await team.author.click(answer.response, label="Edit")
    assert "300.00**" in text(await team.author.submit_modal(form, {"text": "Claims", "options": "curve:0 0"}))
    form = await team.author.click(answer.response, label="Edit")
    assert "10.00**" in text(await team.author.submit_modal(form, {"text": "Costs", "options": "curve:0 0"}))
    form = await team.colleague.click(answer.response, label="Edit")
    refused = await team.colleague.submit_modal(form, {"text": "Costs", "options": "curve:2 3"})
    assert "Attach it." in refused.response.content


async def test_an_imports_edit_has_only_its_options(team):
    answer = await team.author.slash(team.channel, "import", file=("curve.csv", b"1Y,2\n2Y,3"))
    form = await team.author.click(answer.response, label="Edit")
    assert "version 1" in text(await team.author.submit_modal(form, {"options": "name:eur"}))


async def test_a_follow_up_continues_the_answer_that_it_stands_under(team):
    await team.author.slash(team.channel, "curve", rates=SOFR(3.87), market="sofr")
    point = await team.author.slash(team.channel, "rate", query="10y")
    await team.colleague.slash(team.channel, "df", rate="4", years="3")
    further = await team.colleague.click(point.response, label="and 30y?")
    assert not further.ephemeral and "30Y = 4.120%" in text(further) and "Before: 10Y = 3.870%" in text(further)
    private = await team.author.slash(team.channel, "rate", query="10y", private=True)
    assert (await team.author.click(private.response, label="carry?")).ephemeral


async def test_a_follow_up_of_a_files_answer_needs_no_second_upload(team):
    file = ("flows.csv", b"Claims\n100\n200\n300")
    answer = await team.author.slash(team.channel, "pv", cashflows="Claims", curve="2 3 4", file=file)
    assert "paid mid-period" in text(await team.author.click(answer.response, label="mid-year"))
