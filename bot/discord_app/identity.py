"""Whose library an interaction or a message reaches, and which conversation it is in."""

from typing import Any

import discord

from bot.store.asker import Asker, server_scope, user_scope

POSTING = discord.Permissions(view_channel=True, send_messages=True, embed_links=True, attach_files=True)
POSTING_IN_THREADS = discord.Permissions(
    view_channel=True, send_messages_in_threads=True, embed_links=True, attach_files=True
)
# What the invite link asks for. Read Message History lets an answer be a reply to its question.
INVITED = POSTING | POSTING_IN_THREADS | discord.Permissions(read_message_history=True)
_KNOWN_CHANNELS = frozenset(kind.value for kind in discord.ChannelType)


def with_known_channel(payload: dict[str, Any]) -> dict[str, Any]:
    """Return the payload with a channel of an unknown type passed off as a plain one.

    Otherwise discord.py drops such a channel, id and all.
    """
    channel = payload.get("channel") or {}
    channel_id = channel.get("id") or payload.get("channel_id")
    if channel.get("type") in _KNOWN_CHANNELS or not channel_id:
        return payload
    plain = discord.ChannelType.text if "guild_id" in payload else discord.ChannelType.group
    return payload | {"channel": {"id": channel_id, "type": plain.value, "name": "", "position": 0}}


def _can_post(channel: object, allowed: discord.Permissions, *, has_joined: bool) -> bool:
    """Tell whether the bot may post in a channel without being asked. `has_joined` matters in a private thread."""
    if not isinstance(channel, discord.Thread):
        return allowed.administrator or allowed >= POSTING
    is_inside = not channel.is_private() or allowed.manage_threads or has_joined
    return allowed.administrator or (allowed >= POSTING_IN_THREADS and is_inside)


def _can_manage(permissions: discord.Permissions) -> bool:
    """Tell whether a member may delete or replace what colleagues have saved."""
    return permissions.manage_messages or permissions.administrator


def _parent_place(owner: str, channel: object) -> str | None:
    """Return the place of a thread's channel, or None for any other channel."""
    return f"{owner}/{channel.parent_id}" if isinstance(channel, discord.Thread) else None


def asker_of(interaction: discord.Interaction) -> Asker:
    """Return who is asking, with their library's scope, their conversation and their rights."""
    user = interaction.user
    server = interaction.guild_id
    # On a click Discord names whoever installed the app, so only a server's own install can be told for sure.
    if server and (interaction.is_guild_integration() or interaction.client.get_guild(server)):
        scope = owner = server_scope(server)
        can_manage = _can_manage(interaction.permissions)
    else:
        # A DM with the bot is one person's. A group DM, or a server reached through user installs, is shared.
        scope = user_scope(user.id)
        can_manage = False
        if server:
            owner = f"guest:{server}"
        elif interaction.context.private_channel:
            owner = "group"
        else:
            owner = scope
    channel = interaction.channel
    parent = _parent_place(owner, channel)
    place = f"{owner}/{interaction.channel_id}"
    # Discord tells a bot of a private thread only once it is a member.
    has_joined = bool(channel and interaction.client.get_channel(channel.id))
    can_post = _can_post(channel, interaction.app_permissions, has_joined=has_joined)
    return Asker(str(user.id), user.display_name, scope, place, can_manage, parent=parent, can_post=can_post)


def author_of(message: discord.Message, bot_rights: discord.Permissions) -> Asker:
    """Return a message's author as the asker that a slash command in the same channel would give.

    The bot hears only servers that have installed it and its own direct messages, so there are no guests here.
    """
    author = message.author
    channel = message.channel
    scope = server_scope(message.guild.id) if message.guild else user_scope(author.id)
    return Asker(
        str(author.id),
        author.display_name,
        scope,
        f"{scope}/{channel.id}",
        can_manage=isinstance(author, discord.Member) and _can_manage(channel.permissions_for(author)),
        parent=_parent_place(scope, channel),
        can_post=_can_post(channel, bot_rights, has_joined=True),
        is_overheard=message.guild is not None,
    )
