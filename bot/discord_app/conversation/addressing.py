"""Tells from a gateway payload whether a message is for the bot.

The bot is told of every message in every channel that it can view. This runs on each, before discord.py builds any
object, so the talk of a busy server costs a few dictionary look-ups and leaves no trace.
"""

from enum import Enum, auto
from typing import Any

import discord

Payload = dict[str, Any]
_WRITTEN_TYPES = (discord.MessageType.default.value, discord.MessageType.reply.value)


class Address(Enum):
    """The way in which a message is meant for the bot."""

    QUESTION = auto()  # a mention, a direct message or a pinging reply, all of which come with their text
    ROLE_MENTION = auto()  # the bot's role was picked in place of the bot, so the text is withheld
    REPLY_WITHOUT_TEXT = auto()  # to a slash command's answer, or with the ping off


def _is_from_a_person(payload: Payload) -> bool:
    """Tell whether a person wrote the message. Answering bots, or the bot itself, could go on for ever."""
    return payload.get("type") in _WRITTEN_TYPES and not payload["author"].get("bot") and not payload.get("webhook_id")


def _mentions_own_role(payload: Payload, client: discord.Client, bot_id: str) -> bool:
    """Tell whether the message mentions the role that Discord made for the bot."""
    role_ids = payload.get("mention_roles")
    guild = client.get_guild(int(payload["guild_id"])) if role_ids else None
    if not guild:
        return False
    roles = (guild.get_role(int(role_id)) for role_id in role_ids or ())
    return any(role and role.tags and str(role.tags.bot_id) == bot_id for role in roles)


def _address_of_reply(payload: Payload, bot_id: str, mentioned: list[str]) -> Address | None:
    """Return how a reply to the bot, with no typed mention of it, is addressed. It may be for a colleague."""
    text = payload.get("content", "")
    colleagues = [user_id for user_id in mentioned if user_id != bot_id]
    if text or payload.get("attachments"):
        opens_with_colleague = any(text.startswith((f"<@{user_id}>", f"<@!{user_id}>")) for user_id in colleagues)
        return None if opens_with_colleague else Address.QUESTION
    return None if colleagues or payload.get("sticker_items") else Address.REPLY_WITHOUT_TEXT


def address_of(payload: Payload, client: discord.Client) -> Address | None:
    """Return how a new message is addressed to the bot, or None if it is not."""
    if not client.user or not _is_from_a_person(payload):
        return None
    if not payload.get("guild_id"):
        return Address.QUESTION
    bot_id = str(client.user.id)
    text = payload.get("content", "")
    mentioned = [str(user["id"]) for user in payload.get("mentions", ())]
    if bot_id in mentioned and (f"<@{bot_id}>" in text or f"<@!{bot_id}>" in text):
        return Address.QUESTION
    earlier = payload.get("referenced_message")
    replies_to_bot = str(earlier["author"]["id"]) == bot_id if earlier else bot_id in mentioned
    if replies_to_bot:
        return _address_of_reply(payload, bot_id, mentioned)
    return Address.ROLE_MENTION if _mentions_own_role(payload, client, bot_id) else None
