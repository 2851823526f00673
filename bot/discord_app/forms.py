"""Forms of text fields. As with buttons, a form's id carries all that its submission needs."""

from collections.abc import Iterable
from dataclasses import dataclass

import discord

from bot.discord_app.messages import PREFIX
from bot.workers.jobs import FIELD_LIMIT


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    description: str
    text: str = ""
    is_long: bool = False
    required: bool = True
    limit: int = FIELD_LIMIT


def form(title: str, action: str, fields: Iterable[Field]) -> discord.ui.Modal:
    modal = discord.ui.Modal(title=title, custom_id=f"{PREFIX}:{action}")
    for field in fields:
        box: discord.ui.TextInput[discord.ui.Modal] = discord.ui.TextInput(
            custom_id=field.name,
            style=discord.TextStyle.paragraph if field.is_long else discord.TextStyle.short,
            default=field.text or None,
            required=field.required,
            max_length=field.limit,
        )
        modal.add_item(discord.ui.Label(text=field.label, description=field.description, component=box))
    modal.stop()
    return modal


def typed_in(interaction: discord.Interaction, name: str) -> str:
    def find(node: object) -> str:
        if isinstance(node, dict):
            return str(node.get("value") or "") if node.get("custom_id") == name else find(list(node.values()))
        return "".join(map(find, node)) if isinstance(node, list) else ""

    return find(interaction.data)
