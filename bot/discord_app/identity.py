"""Whose library an interaction reaches, and which conversation it is in."""

from typing import Any

import discord

from bot.store.asker import Asker, server_scope, user_scope

POSTING = discord.Permissions(view_channel=True, send_messages=True, embed_links=True, attach_files=True)
POSTING_IN_THREADS = discord.Permissions(
    view_channel=True, send_messages_in_threads=True, embed_links=True, attach_files=True
)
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


def _can_post(interaction: discord.Interaction) -> bool:
    """Tell whether the bot may post in the interaction's channel without being asked."""
    channel = interaction.channel
    allowed = interaction.app_permissions
    if not isinstance(channel, discord.Thread):
        return allowed.administrator or allowed >= POSTING
    # Discord tells a bot of a private thread only once it is a member.
    is_inside = not channel.is_private() or allowed.manage_threads or bool(interaction.client.get_channel(channel.id))
    return allowed.administrator or (allowed >= POSTING_IN_THREADS and is_inside)


def asker_of(interaction: discord.Interaction) -> Asker:
    """Return who is asking, with their library's scope, their conversation and their rights."""
    user = interaction.user
    permissions = interaction.permissions
    server = interaction.guild_id
    # On a click Discord names whoever installed the app, so only a server's own install can be told for sure.
    if server and (interaction.is_guild_integration() or interaction.client.get_guild(server)):
        scope = owner = server_scope(server)
        can_manage = permissions.manage_messages or permissions.administrator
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
    parent = f"{owner}/{channel.parent_id}" if isinstance(channel, discord.Thread) else None
    place = f"{owner}/{interaction.channel_id}"
    can_post = _can_post(interaction)
    return Asker(str(user.id), user.display_name, scope, place, can_manage, parent=parent, can_post=can_post)
