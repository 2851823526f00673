"""Whose library an interaction reaches, and which conversation it is in."""

import discord

from bot.store.asker import Asker, server_scope, user_scope


def asker_of(interaction: discord.Interaction) -> Asker:
    user, permissions, server = interaction.user, interaction.permissions, interaction.guild_id
    through_user = interaction.is_user_integration() and not interaction.is_guild_integration()
    if server and not through_user:
        can_manage = permissions.manage_messages or permissions.administrator
        place = f"{server_scope(server)}/{interaction.channel_id}"
        return Asker(str(user.id), user.display_name, server_scope(server), place, can_manage)
    # A DM with the bot is one person's. A group DM, or a server reached through user installs, is shared.
    owner = f"guest:{server}" if server else "group" if interaction.context.private_channel else user_scope(user.id)
    return Asker(str(user.id), user.display_name, user_scope(user.id), f"{owner}/{interaction.channel_id}")
