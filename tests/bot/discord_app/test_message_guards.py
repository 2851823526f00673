from unittest.mock import AsyncMock, Mock

import discord
import pytest

from bot.cli.doctor import message_rights
from bot.discord_app.client import Curvebot
from bot.discord_app.conversation.plain import without_embed
from bot.discord_app.conversation.recent import Recent
from bot.discord_app.identity import INVITED, POSTING
from bot.discord_app.messages import post_message
from bot.discord_app.process.invite import install_links
from bot.settings import Settings
from bot.store.asker import Asker
from bot.workers.jobs import Post


@pytest.mark.parametrize(("switch", "intents"), [("on", 4609), ("OFF", 1)])
async def test_the_switch_decides_the_intents(monkeypatch, switch, intents):
    monkeypatch.setenv("CURVEBOT_MESSAGES", switch)
    client = Curvebot(Mock(), Settings(shard_count=1))
    await client.http.connector.close()
    assert client.intents.value == intents


def test_the_invite_link_asks_for_read_message_history():
    assert "permissions=274878024704" in install_links(Settings(application_id=77))


def test_doctor_names_each_servers_missing_rights():
    servers = [("Full", INVITED), ("Admin", discord.Permissions(administrator=True))]
    assert "warning" not in message_rights(servers).text
    text = message_rights([*servers, *[("Old", POSTING)] * 7]).text
    assert "'Old' lacks Send Messages in Threads, Read Message History; and 2 more" in text
    assert "in no server" in message_rights([]).text


def test_the_memory_is_bounded_in_time_and_in_size():
    now = [0.0]
    recent = Recent(10, 2, lambda: now[0])
    assert [recent.add(key, True) for key in "aabc"] == [True, False, True, True]
    assert [recent.get(key) for key in "abc"] == [None, True, True]
    now[0] = 10
    assert recent.add("c", True)
    assert list(recent._entries) == ["c"]


def test_a_long_answer_in_plain_text_is_cut_between_lines_and_keeps_its_small_print():
    table = "\n".join(f"{year}Y 0.123456789" for year in range(200))
    content = without_embed(post_message(Post("Curve", f"```\n{table}\n```", small_print="SOFR, 24 Dec"))).content
    assert len(content) <= 2_000
    assert content.count("```") == 2
    assert "does not fit" in content
    assert content.endswith("SOFR, 24 Dec")


async def test_df_takes_its_rate_and_time_in_one_option(team):
    embed = (await team.author.slash(team.channel, "df", rate="4.25% 3y", chart=False)).response.embeds[0]
    assert "0.8826" in f"{embed.title}{embed.description}"


@pytest.mark.parametrize(
    ("is_slow", "is_private", "calls"),
    [
        (False, False, [("response.send_message", False)]),
        (False, True, [("response.send_message", True)]),
        (True, True, [("response.defer", True), ("edit_original_response", None)]),
        (True, False, [("response.defer", True), ("delete_original_response", None), ("followup.send", None)]),
    ],
)
async def test_ask_shows_the_channel_nothing_until_its_answer_is_known_to_be_public(
    team, monkeypatch, is_slow, is_private, calls
):
    dispatcher = team.env.bot.dispatcher
    monkeypatch.setattr(type(dispatcher.in_flight), "is_busy", is_slow)
    monkeypatch.setattr(dispatcher, "answer", AsyncMock(return_value=Post("Swap", "737mm", is_private, has_curve=True)))
    monkeypatch.setattr("bot.discord_app.dispatcher.asker_of", lambda _: Asker("1", "first", "server:2", "server:2/3"))
    interaction = AsyncMock()
    interaction.response.defer.return_value = interaction.response.send_message.return_value = None
    interaction.followup.send.return_value = Mock(flags=discord.MessageFlags())
    command = Mock(is_private=lambda _given: False)
    command.name = "ask"
    await dispatcher.handle(interaction, "/ask", lambda responder, asker: dispatcher.run(responder, asker, command, {}))
    made = [(name, options.get("ephemeral")) for name, _, options in interaction.mock_calls if "__" not in name]
    assert made == calls
