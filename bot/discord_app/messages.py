"""Replies as Discord messages."""

import io
from dataclasses import dataclass
from typing import Any

import discord

from bot.render.export import csv_bytes, file_stem, working_text
from bot.render.pages import DESCRIPTION_LIMIT, clipped, escape
from bot.reply.answer import Refusal, Reply

PREFIX = "curvebot"
CHART_NAME = "chart.png"
_COLOUR = 0x56B4E9
_TITLE_LIMIT, _ALT_LIMIT, _CONTENT_LIMIT = 256, 1024, 2000
_WORKING_PREVIEW = 1200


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

    def arguments(self, files_as: str | None) -> dict[str, Any]:
        """What discord.py's send and edit calls take. They differ in what they call the files."""
        arguments: dict[str, Any] = {"embed": self.embed} if self.embed else {"content": self.content}
        if self.attachments and files_as:
            arguments[files_as] = [
                discord.File(io.BytesIO(a.data), a.name, description=a.alt) for a in self.attachments
            ]
        if self.buttons:
            view = arguments["view"] = discord.ui.View(timeout=None)
            for label, action in self.buttons:
                view.add_item(discord.ui.Button(label=label, custom_id=f"{PREFIX}:{action}"))
            # A click carries all that it needs, so discord.py has nothing to remember and a restart loses nothing.
            view.stop()
        return arguments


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
    return Message(embed=embed, attachments=tuple(attachments), buttons=tuple(buttons))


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


def refusal_message(refusal: Refusal) -> Message:
    return Message(clipped(escape(refusal.text).splitlines(), _CONTENT_LIMIT))
