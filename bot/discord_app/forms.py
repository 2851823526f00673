"""Forms of text fields. As with buttons, a form's id carries all that its submission needs."""

from collections.abc import Iterable
from dataclasses import dataclass

import discord

from bot.discord_app.messages import PREFIX
from bot.workers.editing import FIELD_LIMIT


@dataclass(frozen=True)
class Field:
    """One text box of a form. `text` is what it holds when the form opens."""

    name: str
    label: str
    description: str
    text: str = ""
    is_long: bool = False
    required: bool = True
    limit: int = FIELD_LIMIT


def form(title: str, action: str, fields: Iterable[Field]) -> discord.ui.Modal:
    """Return a form whose submission comes back as `action`."""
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


def _value_in(node: object, field_name: str) -> str:
    """Return a field's value from anywhere in a payload, however Discord has nested it."""
    if isinstance(node, dict):
        if node.get("custom_id") == field_name:
            return str(node.get("value") or "")
        return _value_in(list(node.values()), field_name)
    if isinstance(node, list):
        return "".join(_value_in(child, field_name) for child in node)
    return ""


def typed_in(interaction: discord.Interaction, name: str) -> str:
    """Return what was typed in a field of a submitted form."""
    return _value_in(interaction.data, name)
