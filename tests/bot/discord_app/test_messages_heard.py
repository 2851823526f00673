"""Ordinary messages, up to the job that answers them, which `asked` makes read every text as a curve."""

import asyncio
import logging
from dataclasses import replace
from types import SimpleNamespace

import discord
import pytest

from bot.replies.answer import AsRead, Refusal
from bot.workers import jobs
from bot.workers.jobs import Post

RATES = "2.0 2.2 2.4 2.6 2.8"
SENDING = "/channels/*/messages"


@pytest.fixture
def asked(monkeypatch):
    """The calls of the job, and an `answer` that it gives in place of a curve."""
    record = SimpleNamespace(calls=[], answer=None)
    real = jobs.answer

    def answer(service, asker, name, given, upload, *rest):
        record.calls.append(SimpleNamespace(asker=asker, name=name, given=given, upload=upload))
        if name != "ask":
            return real(service, asker, name, given, upload, *rest)
        return record.answer or real(service, asker, "curve", {"rates": given.get("text", RATES)}, None, *rest)

    monkeypatch.setattr(jobs, "answer", answer)
    return record


def at(team):
    return team.env.bot.user.mention


def answers(team, channel=None):
    return [message for message in (channel or team.channel).history() if message.author.id == team.env.bot.user.id]


def requests(team, ending="/messages"):
    return [entry for entry in team.env.http_requests if entry.method == "POST" and entry.path.endswith(ending)]


def channel_without(team, *rights):
    denied = discord.PermissionOverwrite(**dict.fromkeys(rights, False))
    return team.guild.create_text_channel("limited", overwrites={team.env.bot.user: denied})


def payload(team, content, **fields):
    """Return a message of the author's as the gateway sends it, for what the simulator cannot write."""
    return {
        "id": "900000000000000077",
        "type": 0,
        "channel_id": str(team.channel.id),
        "guild_id": str(team.guild.id),
        "author": {"id": str(team.user.id), "username": "first", "discriminator": "0", "avatar": None},
        "member": {"roles": [], "flags": 0},
        "content": content,
        "mentions": [],
        "mention_roles": [],
    } | fields


def the_bot(team):
    return {"id": str(team.env.bot.user.id), "username": "bot", "discriminator": "0", "avatar": None, "bot": True}


async def arrive(team, data, event="MESSAGE_CREATE"):
    team.env.bot._connection.parsers[event](data)
    await asyncio.sleep(0)
    await team.env.bot.dispatcher.in_flight.idle()


async def test_a_mention_is_answered_as_a_reply_that_pings_nobody(team, asked):
    question = await team.author.send(team.channel, f"{at(team)} {RATES}")
    (answer,) = answers(team)
    assert "0.9285" in f"{answer.embeds[0].title}{answer.embeds[0].description}"
    assert answer.embeds[0].image.url
    body = requests(team)[0].json
    assert body["allowed_mentions"]["parse"] == []
    assert not body["allowed_mentions"].get("replied_user")
    assert body["message_reference"]["fail_if_not_exists"] is False
    assert (body["nonce"], body["enforce_nonce"]) == (str(question.id), True)
    assert not requests(team, "/typing")
    assert not (await team.colleague.slash(team.channel, "rate", query="3y")).ephemeral


@pytest.mark.parametrize(
    "words", ["<@{0}> 2 3", "2 3 <@!{0}>", "<@{0}>, 2 3", "<@{0}>: 2 3 <@{0}>", "@here <@{0}> 2 3"]
)
async def test_the_mention_is_stripped_wherever_it_stands(team, asked, words):
    await arrive(team, payload(team, words.format(team.env.bot.user.id), mentions=[the_bot(team)]))
    assert [(call.name, call.given) for call in asked.calls] == [("ask", {"text": "2 3"})]


async def test_a_message_has_the_asker_of_a_slash_command_in_the_same_place(team, asked):
    thread = await team.env.bot.get_channel(team.channel.id).create_thread(
        name="swaps", type=discord.ChannelType.public_thread
    )
    await team.env.settle()
    for member in (team.author, team.moderator):
        for channel in (team.channel, team.channel.threads[0]):
            await member.slash(channel, "curve", rates=RATES, chart=False)
            await member.send(channel, f"{at(team)} {RATES}")
            by_command, by_message = (call.asker for call in asked.calls[-2:])
            assert by_message == replace(by_command, is_overheard=True)
    assert by_message.can_manage
    assert by_message.place.endswith(f"/{thread.id}")
    await team.user.slash("curve", rates=RATES, chart=False)
    await team.user.send_dm(RATES)
    by_command, by_message = (call.asker for call in asked.calls[-2:])
    assert replace(by_message, can_post=by_command.can_post) == by_command
    assert answers(team, team.user.dm_channel)[-1].embeds


async def test_a_thread_that_is_not_cached_still_has_its_parent(team, asked):
    channel = team.env.bot.get_channel(team.channel.id)
    thread = await channel.create_thread(name="swaps", type=discord.ChannelType.public_thread)
    await team.env.settle()
    channel.guild._remove_thread(thread)
    await arrive(team, payload(team, f"{at(team)} 2 3", mentions=[the_bot(team)], channel_id=str(thread.id)))
    assert asked.calls[0].asker.parent.endswith(f"/{channel.id}")


async def test_other_talk_is_dropped_before_anything_is_built_counted_or_logged(team, asked, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG, "bot")
    monkeypatch.setattr(discord.Message, "__init__", None)
    mention = payload(team, f"{at(team)} 2 3", mentions=[the_bot(team)])
    to_bot = {"type": 19, "referenced_message": {"author": the_bot(team)}}
    for data in (
        payload(team, ""),
        payload(team, "", mention_everyone=True),
        payload(team, "", mention_roles=[str(team.guild.roles["Moderators"].id)]),
        payload(team, "<@5> look", mentions=[{"id": "5"}, the_bot(team)], **to_bot),
        payload(team, "", mentions=[{"id": "5"}], **to_bot),
        mention | {"author": the_bot(team)},
        mention | {"webhook_id": "7"},
        mention | {"type": 6},
    ):
        await arrive(team, data)
    await arrive(team, mention, "MESSAGE_UPDATE")
    assert not (asked.calls or requests(team) or caplog.records or team.env.bot.dispatcher._rate_limiter._recent)


async def test_a_reply_names_the_result_behind_the_buttons(team, asked):
    question = await team.author.send(team.channel, f"{at(team)} {RATES}")
    (answer,) = answers(team)
    await team.colleague.send(team.channel, f"{at(team)} 2 3", reply_to=answer)
    await team.author.send(team.channel, f"{at(team)} 2 3", reply_to=question)
    result_id = answer.components[0].children[0].custom_id.split(":")[2]
    assert [call.asker.replied_to for call in asked.calls] == [None, result_id, None]


async def test_files_pastes_and_forwards_reach_the_question(team, asked):
    table = b"Tenor,Rate\n1Y,2.0\n"
    await team.author.send(team.channel, at(team), attachments=[("rates.csv", table)])
    await team.author.send(team.channel, f"{at(team)} par", attachments=[("message.txt", b"2 3")])
    await team.author.send(team.channel, at(team), attachments=[("message.txt", b"2 3\n" * 2_000)])
    await team.author.forward(await team.colleague.send(team.channel, "1y 2.5"), team.user.dm_channel)
    assert [call.given for call in asked.calls] == [
        {"file": "rates.csv"}, {"text": "par\n2 3"}, {"file": "message.txt"}, {"text": "1y 2.5"}
    ]  # fmt: skip
    assert asked.calls[0].upload.data == table


async def test_several_files_and_a_bare_mention_each_get_one_line(team, asked):
    await team.author.send(team.channel, at(team), attachments=[("a.csv", b"1"), ("b.csv", b"2")])
    await team.author.send(team.channel, at(team))
    several, bare = (answer.content for answer in answers(team))
    assert "several files: `a.csv`" in several
    assert "5y5y" in bare
    assert "\n" not in several + bare
    assert not asked.calls


async def test_each_hint_comes_once_to_a_person(team, asked):
    guild = team.env.bot.get_guild(team.guild.id)
    role = discord.Role(
        guild=guild, state=guild._state, data={"id": "66", "name": "bot", "tags": {"bot_id": guild.me.id}}
    )
    guild._add_role(role)
    asking = await team.colleague.send(team.channel, "5y 3.52")
    earlier = payload(team, "", author=the_bot(team))
    reply = payload(team, "", id=str(asking.id), type=19, referenced_message=earlier)
    for _ in range(2):
        await arrive(team, payload(team, "", id=str(asking.id), mention_roles=["66"]))
        await arrive(team, reply)
        await arrive(team, reply | {"mentions": [the_bot(team)]})
    by_role, by_reply = (entry.json["content"] for entry in requests(team))
    assert "my role" in by_role
    assert "mention me" in by_reply
    assert not asked.calls


@pytest.mark.parametrize("words", ["", "check this", "does that look right?", "thoughts?"])
async def test_a_mention_under_a_colleagues_message_points_to_the_menu_once(team, asked, words):
    marks = await team.colleague.send(team.channel, "5y 3.52")
    for text in (RATES, words, words):
        await team.author.send(team.channel, f"{at(team)} {text}", reply_to=marks)
    assert ["Check marks" in answer.content for answer in answers(team)] == [False, True, False]


async def test_thanks_get_plain_text(team):
    await team.author.send(team.channel, f"{at(team)} thanks")
    assert [(answer.content, answer.embeds) for answer in answers(team)] == [("You're welcome.", [])]


async def test_the_answer_falls_back_to_what_the_channel_allows(team, asked):
    rights = ("read_message_history", "attach_files", "embed_links", "send_messages")
    for count in range(1, 5):
        await team.author.send(channel_without(team, *rights[:count]), f"{at(team)} {RATES}")
    unreferenced, chartless, plain = (entry.json for entry in requests(team))
    assert "message_reference" not in unreferenced
    assert "image" in unreferenced["embeds"][0]
    assert "image" not in chartless["embeds"][0]
    assert "busy" not in str(chartless)
    assert "0.871033" in plain["content"]
    assert plain["components"]
    assert not plain.get("embeds")
    assert len(asked.calls) == 3


async def test_a_reply_that_discord_refuses_is_sent_again_as_a_plain_message(team, asked):
    team.env.inject_error("POST", SENDING, status=403, code=160002)
    await team.author.send(team.channel, f"{at(team)} {RATES}")
    assert answers(team)[0].reference is None


async def test_a_channel_that_refuses_is_left_alone_and_gains_no_curve(team, asked):
    team.env.inject_error("POST", SENDING, status=403, code=50013)
    for member in (team.author, team.colleague, team.author):
        await member.send(team.channel, f"{at(team)} {RATES}")
    assert len(requests(team)) == len(asked.calls) == 1
    assert (await team.author.slash(team.channel, "rate", query="3y")).ephemeral
    await team.author.send(team.side_channel, f"{at(team)} {RATES}")
    assert answers(team, team.side_channel)


async def test_a_filtered_answer_is_explained_and_closes_no_channel(team, asked):
    team.env.inject_error("POST", SENDING, status=403, code=200000)
    for _ in range(2):
        await team.author.send(team.channel, f"{at(team)} {RATES}")
    assert ["AutoMod" in answer.content for answer in answers(team)] == [True, False]


async def test_messages_and_commands_share_one_limit_which_is_announced_once(team, asked):
    team.env.bot.dispatcher._rate_limiter.per_minute = 2
    await team.author.slash(team.side_channel, "df", rate="4", years="1", chart=False)
    for _ in range(4):
        await team.author.send(team.channel, f"{at(team)} 2 3")
    assert ["2 commands a minute" in answer.content for answer in answers(team)] == [False, True]
    assert (await team.author.slash(team.channel, "df", rate="4", years="1")).ephemeral


async def test_slow_work_shows_typing_and_is_waited_for_at_shutdown(team, asked, monkeypatch):
    monkeypatch.setattr("bot.discord_app.conversation.channel._SECONDS_BEFORE_TYPING", 0)
    dispatcher = team.env.bot.dispatcher

    async def slowly(*_arguments):
        await asyncio.sleep(0.1)
        return Post("", "Done.")

    monkeypatch.setattr(dispatcher, "answer", slowly)
    team.env.bot._sift_message(payload(team, f"{at(team)} 2 3", mentions=[the_bot(team)]))
    await asyncio.sleep(0.01)
    await dispatcher.drain(5)
    assert len(requests(team, "/typing")) == 1
    assert [answer.content for answer in answers(team)] == ["Done."]


@pytest.mark.parametrize(
    "private", [Post("Swap", "737mm", private=True), Refusal("Is it so?", as_read=AsRead(("737mm",), ()))]
)
async def test_what_is_private_waits_behind_a_button_for_its_asker(team, asked, private):
    asked.answer = private
    await team.author.send(team.channel, f"{at(team)} 2 3")
    assert "737" not in str(requests(team)[0].json)
    (answer,) = answers(team)
    assert "Only the person" in (await team.colleague.click(answer, label="Show me")).response.content
    shown = await team.author.click(answer, label="Show me")
    assert shown.ephemeral
    assert "737mm" in shown.response.embeds[0].description
    await team.user.send_dm("2 3")
    assert "737mm" in answers(team, team.user.dm_channel)[0].embeds[0].description
    await team.env.restart_bot(team.start())
    assert "/ask" in (await team.author.click(answer, label="Show me")).response.content


async def test_slash_commands_and_messages_make_one_conversation(team):
    await team.author.slash(team.channel, "curve", rates=RATES, chart=False)
    await team.author.send(team.channel, f"{at(team)} what's the 3y discount factor?")
    first = answers(team)[-1]
    await team.colleague.send(team.channel, f"{at(team)} and 5y?", reply_to=first)
    assert "0.931323" in first.embeds[0].description
    assert "0.871033" in answers(team)[-1].embeds[0].description


async def test_a_chart_that_was_asked_for_and_may_not_be_attached_is_told_of(team):
    channel = channel_without(team, "attach_files")
    for words in (RATES, "3y?", "chart"):
        await team.author.send(channel, f"{at(team)} {words}")
    footers = [answer.embeds[0].footer.text or "" for answer in answers(team, channel)]
    assert ["may not attach" in footer for footer in footers] == [False, False, True]
