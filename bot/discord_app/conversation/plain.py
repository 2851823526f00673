"""Replies as plain text: those too slight for an embed, and all of them where the bot may not embed."""

from dataclasses import replace

from bot.discord_app.messages import Message, post_message
from bot.output.pages import clipped, escape
from bot.workers.jobs import Post

_CONTENT_LIMIT = 2_000
_FOOTER_LIMIT = 600
_FENCE = "```"
_CUT = "The rest does not fit, since I may not embed links here. `/ask` shows it all."
_FILE_LEFT_OUT = "I may not attach files here. `/ask` can."


def _shortened(text: str, limit: int) -> str:
    """Return as many whole lines as fit, with any code block closed and a line that says that more was cut."""
    if len(text) <= limit:
        return text
    kept = clipped(text.splitlines(), limit - len(f"\n{_FENCE}\n{_CUT}"))
    closing = f"\n{_FENCE}" if kept.count(_FENCE) % 2 else ""
    return f"{kept}{closing}\n{_CUT}"


def without_embed(message: Message) -> Message:
    """Return a message with its embed written out as text. Its files and buttons stay."""
    embed = message.embed
    if not embed:
        return message
    title = f"**{embed.title}**" if embed.title else ""
    fields = [f"{field.name}: {field.value}" for field in embed.fields]
    body = "\n".join(filter(None, (title, embed.description, *fields)))
    small_print = "".join(f"\n-# {escape(line)}" for line in (embed.footer.text or "").splitlines())
    footer = clipped(small_print.splitlines(), _FOOTER_LIMIT)
    return replace(message, content=_shortened(body, _CONTENT_LIMIT - len(footer)) + footer, embed=None)


def without_files(post: Post) -> Post:
    """Return a post with no chart and no file, which says so if that was what was asked for."""
    was_asked_for = post.file or (post.chart and not post.result_id)
    small_print = f"{post.small_print}\n{_FILE_LEFT_OUT}".strip() if was_asked_for else post.small_print
    return replace(post, chart=None, file=None, small_print=small_print)


def chat_message(post: Post, png: bytes | None) -> Message:
    """Return a post as a message. A remark, such as the answer to thanks, gets no embed and no bold."""
    message = post_message(post, png)
    is_remark = not (post.title or post.result_id or message.attachments) and len(post.text) <= _CONTENT_LIMIT
    if not is_remark or post.small_print:
        return message
    is_only_headline = "\n" not in post.text and post.text.startswith("**") and post.text.endswith("**")
    return Message(post.text[2:-2] if is_only_headline else post.text)
