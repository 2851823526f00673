"""Replies as Discord messages."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import discord

from bot.output.pages import DESCRIPTION_LIMIT, clipped, escape
from bot.output.table import as_read_text
from bot.replies.answer import Refusal
from bot.workers.posts import BUTTONS_A_ROW, Attachment, Post, is_editable
from engine.errors import quoted

PREFIX = "curvebot"
CHART_NAME = "chart.png"
_COLOUR = 0x56B4E9
_TITLE_LIMIT = 256
_ALT_LIMIT = 1024
_CONTENT_LIMIT = 2000
_MOST_CHOICE_BUTTONS = 5
_MOST_OPTIONS = 25
_LABEL_LIMIT = 80


@dataclass(frozen=True)
class Message:
    """What is sent to Discord, as plain data."""

    content: str | None = None
    embed: discord.Embed | None = None
    attachments: tuple[Attachment, ...] = ()
    buttons: tuple[tuple[str, str], ...] = ()  # label, and the action that a click sends back
    choices: tuple[str, ...] = ()  # labels
    choice_action: str = ""
    follow_ups: tuple[tuple[str, str], ...] = ()  # as `buttons`, in a row of their own

    def arguments(self, files_as: str | None) -> dict[str, Any]:
        """Return the arguments of discord.py's send and edit calls.

        Those differ in what they call the files, which is `files_as`. With None, the files are left out.
        """
        arguments: dict[str, Any] = {"embed": self.embed} if self.embed else {"content": self.content}
        if self.attachments and files_as:
            arguments[files_as] = [
                discord.File(io.BytesIO(file.data), file.name, description=file.alt) for file in self.attachments
            ]
        if self.buttons or self.choices or self.follow_ups:
            view = arguments["view"] = discord.ui.View(timeout=None)
            for item in self._choice_items():
                view.add_item(item)
            for label, action in self.follow_ups:
                style = discord.ButtonStyle.primary
                view.add_item(discord.ui.Button(label=label, custom_id=f"{PREFIX}:{action}", style=style, row=1))
            for position, (label, action) in enumerate(self.buttons):
                view.add_item(
                    discord.ui.Button(label=label, custom_id=f"{PREFIX}:{action}", row=2 + position // BUTTONS_A_ROW)
                )
            # A click carries all that it needs, so discord.py has nothing to remember and a restart loses nothing.
            view.stop()
        return arguments

    def _choice_items(self) -> list[discord.ui.Item[discord.ui.View]]:
        """Return a button for each choice, or one menu if there are too many."""
        action = f"{PREFIX}:{self.choice_action}"
        if len(self.choices) > _MOST_CHOICE_BUTTONS:
            options = [
                discord.SelectOption(label=label, value=str(position)) for position, label in enumerate(self.choices)
            ]
            return [discord.ui.Select(custom_id=action, placeholder="Choose one", options=options, row=0)]
        style = discord.ButtonStyle.primary
        return [
            discord.ui.Button(label=label, custom_id=f"{action}:{position}", style=style, row=0)
            for position, label in enumerate(self.choices)
        ]


def _with_choices(message: Message, choices: Sequence[str], result_id: str | None) -> Message:
    """Add the choices, cut to Discord's limits. Without a stored result there can be none."""
    labels = (" ".join(label.split()) for label in choices[:_MOST_OPTIONS] if result_id)
    shown = tuple(label if len(label) <= _LABEL_LIMIT else f"{label[: _LABEL_LIMIT - 1]}…" for label in labels)
    return replace(message, choices=shown, choice_action=f"choose:{result_id}")


def post_message(post: Post, png: bytes | None = None, *, keeps_chart: bool = False) -> Message:
    """Return one page of a reply as a message, with its chart, footer and buttons."""
    embed = discord.Embed(title=escape(post.title)[:_TITLE_LIMIT] or None, description=post.text, colour=_COLOUR)
    buttons = [(label, f"{label.lower()}:{post.result_id}") for label in post.actions]
    follow_ups = tuple((line, f"follow:{post.result_id}:{number}") for number, line in enumerate(post.follow_ups))
    turn = "more" if post.is_details else "page"
    footer = [post.small_print]
    attachments = [post.file] if post.file else []
    if post.page_count > 1:
        footer.append(f"Page {post.page + 1} of {post.page_count}")
    if post.result_id and post.page:
        buttons.append(("Previous", f"{turn}:{post.result_id}:{post.page - 1}"))
    if post.result_id and post.page + 1 < post.page_count:
        buttons.append(("Next", f"{turn}:{post.result_id}:{post.page + 1}"))
    if png:
        attachments.insert(0, Attachment(CHART_NAME, png, post.chart_alt[:_ALT_LIMIT]))
    if png or keeps_chart:
        embed.set_image(url=f"attachment://{CHART_NAME}")
    elif post.chart:
        footer.append("No chart this time: the bot is busy. The figures are complete.")
    embed.set_footer(text="\n".join(filter(None, footer)) or None)
    message = Message(None, embed, tuple(attachments), tuple(buttons), follow_ups=follow_ups)
    return _with_choices(message, post.choices, post.result_id)


def _with_table(message: Message, table: str) -> Message:
    """Add the whole table that was read from a picture: in a file, if an embed cannot hold it."""
    block = "\n```\n" + table.replace("`", "'") + "\n```"
    fits = len(f"{message.content}{block}") <= DESCRIPTION_LIMIT
    text = f"{message.content}{block if fits else ' The table is in the file.'}"
    embed = discord.Embed(title="Is this what the picture shows?", description=text, colour=_COLOUR)
    attachments = () if fits else (Attachment("table.txt", table.encode()),)
    return replace(message, content=None, embed=embed, attachments=attachments)


def refusal_message(refusal: Refusal) -> Message:
    """Return a refusal as a message, with its choices and its Edit button."""
    lines = escape(refusal.text).splitlines()
    result_id = refusal.result_id
    if not result_id:  # without the store there are no buttons, so the choices are for typing
        lines += [quoted(offer.line, 300) for offer in refusal.choices]
    buttons = (("Edit", f"edit:{result_id}"),) if result_id and is_editable(refusal) else ()
    message = Message(clipped(lines, _CONTENT_LIMIT), buttons=buttons)
    if refusal.as_read:
        message = _with_table(message, as_read_text(refusal.as_read))
    return _with_choices(message, [offer.label for offer in refusal.choices], result_id)
