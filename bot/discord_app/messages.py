"""Replies as Discord messages."""

import io
from dataclasses import dataclass, replace
from typing import Any

import discord

from bot.output.export import csv_bytes, file_stem, working_text
from bot.output.pages import DESCRIPTION_LIMIT, clipped, escape
from bot.replies.answer import Offer, Refusal, Reply
from engine.errors import quoted

PREFIX = "curvebot"
CHART_NAME = "chart.png"
_COLOUR = 0x56B4E9
_TITLE_LIMIT, _ALT_LIMIT, _CONTENT_LIMIT = 256, 1024, 2000
_WORKING_PREVIEW = 1200
FIELD_LIMIT = 4_000
_MOST_CHOICE_BUTTONS, _MOST_OPTIONS, _LABEL_LIMIT = 5, 25, 80


@dataclass(frozen=True)
class Attachment:
    name: str
    data: bytes
    alt: str | None = None


@dataclass(frozen=True)
class Message:
    content: str | None = None
    embed: discord.Embed | None = None
    attachments: tuple[Attachment, ...] = ()
    buttons: tuple[tuple[str, str], ...] = ()  # label, and the action that a click sends back
    choices: tuple[str, ...] = ()  # labels
    choice_action: str = ""

    def arguments(self, files_as: str | None) -> dict[str, Any]:
        """What discord.py's send and edit calls take. They differ in what they call the files."""
        arguments: dict[str, Any] = {"embed": self.embed} if self.embed else {"content": self.content}
        if self.attachments and files_as:
            arguments[files_as] = [
                discord.File(io.BytesIO(a.data), a.name, description=a.alt) for a in self.attachments
            ]
        if self.buttons or self.choices:
            view = arguments["view"] = discord.ui.View(timeout=None)
            for item in self._choice_items():
                view.add_item(item)
            for at, (label, action) in enumerate(self.buttons):
                view.add_item(discord.ui.Button(label=label, custom_id=f"{PREFIX}:{action}", row=1 + at // 5))
            # A click carries all that it needs, so discord.py has nothing to remember and a restart loses nothing.
            view.stop()
        return arguments

    def _choice_items(self) -> list[discord.ui.Item[discord.ui.View]]:
        action = f"{PREFIX}:{self.choice_action}"
        if len(self.choices) > _MOST_CHOICE_BUTTONS:
            options = [discord.SelectOption(label=label, value=str(at)) for at, label in enumerate(self.choices)]
            return [discord.ui.Select(custom_id=action, placeholder="Choose one", options=options, row=0)]
        style = discord.ButtonStyle.primary
        return [
            discord.ui.Button(label=label, custom_id=f"{action}:{at}", style=style, row=0)
            for at, label in enumerate(self.choices)
        ]


def _with_choices(message: Message, choices: tuple[Offer, ...], result_id: str | None) -> Message:
    labels = (" ".join(offer.label.split()) for offer in choices[:_MOST_OPTIONS] if result_id)
    shown = tuple(label if len(label) <= _LABEL_LIMIT else f"{label[: _LABEL_LIMIT - 1]}…" for label in labels)
    return replace(message, choices=shown, choice_action=f"choose:{result_id}")


def _embed(title: str, description: str) -> discord.Embed:
    return discord.Embed(title=escape(title)[:_TITLE_LIMIT], description=description, colour=_COLOUR)


def actions(reply: Reply) -> list[str]:
    offered = {"Working": reply.working, "CSV": reply.export, "Save": reply.curve, "Share": reply.private}
    return [label for label, has in offered.items() if has]


def reply_message(
    reply: Reply,
    pages: list[str],
    result_id: str | None,
    png: bytes | None = None,
    page: int = 0,
    keep_chart: bool = False,
) -> Message:
    embed = _embed(reply.title, pages[page])
    buttons = [(label, f"{label.lower()}:{result_id}") for label in actions(reply) if result_id]
    footer = [f"Page {page + 1} of {len(pages)}"] * (len(pages) > 1)
    if result_id and page:
        buttons.append(("Previous", f"page:{result_id}:{page - 1}"))
    if result_id and page + 1 < len(pages):
        buttons.append(("Next", f"page:{result_id}:{page + 1}"))
    if png or keep_chart:
        embed.set_image(url=f"attachment://{CHART_NAME}")
    elif reply.chart:
        footer.append("No chart this time: the bot is busy. The figures are complete.")
    embed.set_footer(text=" · ".join(footer) or None)
    attachments = [Attachment(CHART_NAME, png, reply.chart.alt[:_ALT_LIMIT])] if png and reply.chart else []
    if len(pages) > 1 and not result_id and reply.export:
        attachments.append(_csv_file(reply))  # without buttons, the later pages are out of reach
    return _with_choices(Message(None, embed, tuple(attachments), tuple(buttons)), reply.choices, result_id)


def working_message(reply: Reply) -> Message:
    text, title = working_text(reply), f"Working: {reply.title}"
    if len(shown := escape(text)) <= DESCRIPTION_LIMIT:
        return Message(embed=_embed(title, shown))
    preview = f"{clipped(shown.splitlines(), _WORKING_PREVIEW)}\nAll {len(reply.working):,} steps are in the file."
    return Message(embed=_embed(title, preview), attachments=(Attachment("working.txt", text.encode("utf-8-sig")),))


def _csv_file(reply: Reply) -> Attachment:
    return Attachment(f"{file_stem(reply)}.csv", csv_bytes(reply))


def csv_message(reply: Reply) -> Message:
    return Message(f"{escape(reply.title)}, at full precision.", attachments=(_csv_file(reply),))


def is_editable(refusal: Refusal) -> bool:
    """A form's field holds less than an option does."""
    return bool(refusal.typed) and sum(len(name) + len(text) + 2 for name, text in refusal.typed.items()) <= FIELD_LIMIT


def refusal_message(refusal: Refusal, result_id: str | None = None) -> Message:
    lines = escape(refusal.text).splitlines()
    if not result_id:  # without the store there are no buttons, so the choices are for typing
        lines += [quoted(offer.line, 300) for offer in refusal.choices]
    buttons = (("Edit", f"edit:{result_id}"),) if result_id and is_editable(refusal) else ()
    return _with_choices(Message(clipped(lines, _CONTENT_LIMIT), buttons=buttons), refusal.choices, result_id)
