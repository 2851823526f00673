"""What a message asks: its words, its file, and the answer that it follows up."""

import re

import discord

from bot.discord_app.message_text import contents_of
from bot.discord_app.messages import PREFIX
from bot.discord_app.uploads import Downloads
from engine.errors import InputError, quoted_list

_RESULT_ID = re.compile(rf"{PREFIX}:\w+:([0-9a-f]{{24}})\b")
_CALL_TO_ALL = re.compile(r"@(?:everyone|here)\b")
# What a mention leaves behind in `@Curvebot, where's 5y?`. The comma of `,5` belongs to a number.
_OPENING_PUNCTUATION = re.compile(r"^[,:;!]+(?:\s+|$)")
_POINTING_WORDS = frozenset({"this", "that", "these", "those", "above"})


async def question_in(message: discord.Message, uploads: Downloads) -> tuple[str, discord.Attachment | None]:
    """Return a message's words without the mentions, and its file. Several files are refused."""
    text, files = await contents_of(message, uploads, str(message.author.id))
    if len(files) > 1:
        names = quoted_list(file.filename for file in files)
        raise InputError(f"That message has several files: {names}. Send one at a time.")
    words = _OPENING_PUNCTUATION.sub("", _CALL_TO_ALL.sub(" ", text).strip())
    return words, files[0] if files else None


def _replied_to(message: discord.Message) -> discord.Message | None:
    """Return the message that this one replies to, unless that has been deleted."""
    earlier = message.reference.resolved if message.reference else None
    return earlier if isinstance(earlier, discord.Message) else None


def result_replied_to(message: discord.Message, bot_id: int) -> str | None:
    """Return the id of the stored result behind the buttons of the bot's message that this one replies to."""
    earlier = _replied_to(message)
    if not earlier or earlier.author.id != bot_id:
        return None
    for row in earlier.components:
        for item in getattr(row, "children", ()):
            if match := _RESULT_ID.match(getattr(item, "custom_id", None) or ""):
                return match[1]
    return None


def replies_to_unread_message(message: discord.Message, bot_id: int) -> bool:
    """Tell whether a message in a server replies to one that is neither the bot's nor the asker's own question."""
    earlier = _replied_to(message)
    if not message.guild or not earlier or earlier.author.id == bot_id:
        return False
    was_for_bot = any(user.id == bot_id for user in earlier.mentions)
    return not (was_for_bot and earlier.author.id == message.author.id)


def has_figures(text: str) -> bool:
    """Tell whether a text holds a digit."""
    return any(map(str.isdigit, text))


def only_points(text: str) -> bool:
    """Tell whether a text is empty, or points at something with no figure of its own, as `check this` does."""
    words = {word.strip("?!.,") for word in text.lower().split()} - {""}
    return not words or (bool(words & _POINTING_WORDS) and not has_figures(text))
