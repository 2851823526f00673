"""Amends an earlier question with a follow-up's words. Every word must go into a field, or it is no follow-up."""

from dataclasses import replace
from typing import NamedTuple

from bot.conversation import shared_fields
from bot.conversation.attempts import Attempt, attempt, fresh
from bot.conversation.draft import Draft, NoFollowUpError
from bot.conversation.earlier import Earlier
from bot.conversation.message import Message
from bot.conversation.subjects import amend_subject, drop_rates_of_another_currency, is_amended_as_typed
from bot.requests.context import Context
from bot.requests.kept_uploads import kept_upload
from bot.requests.request import FILE_IS_GONE, Request
from engine import InputError

_STEPS = (
    shared_fields.take_shock,
    shared_fields.take_measures,
    shared_fields.take_day,
    shared_fields.take_conventions,
    shared_fields.take_curve,
    shared_fields.take_lead,
)
_MOST_WORDS = 30
# An option in a follow-up displaces those that it cannot stand beside.
_DISPLACED = {"curve": ("rate",), "rate": ("curve",), "price": ("yield", "spread", "discount")}
_DISPLACED |= dict.fromkeys(("yield", "discount"), ("price", "yield", "spread", "discount"))


class FollowUp(NamedTuple):
    """The amended question, with what its reply should say and lead with."""

    attempt: Attempt
    notes: tuple[str, ...] = ()
    lead: str = ""


def _with_earlier_file(request: Request, earlier: Earlier, options: dict[str, str]) -> Request:
    """Return the request with the cells of the earlier question's file, which only its sender may use again."""
    if "file" not in options or request.upload:
        return request
    database = request.database
    upload = earlier.upload or (database and kept_upload(database, request.asker, earlier.reply.file_hash, request.now))
    return replace(request, upload=upload) if upload else request


def _completed(earlier: Earlier, message: Message, request: Request) -> FollowUp | None:
    """Return a refused line with the words that it lacked, as `25mm` after `pay 10y`, if it then reads."""
    command, options = earlier.command, earlier.options(as_typed=False)
    first = command.options[0].name
    options[first] = f"{options.get(first, '')} {message.words}".strip()
    options |= {name: text for name, text in earlier.reply.typed.items() if name == "private"}
    tried = attempt(command, options | message.options, _with_earlier_file(request, earlier, options))
    return FollowUp(tried) if tried.parsed and not tried.unread and not command.changes_store else None


def _amended(earlier: Earlier, message: Message, request: Request) -> Draft:
    """Return the earlier question's options with the follow-up's changes, or raise NoFollowUpError."""
    if not earlier.parsed or len(message.words.tokens) > _MOST_WORDS:
        raise NoFollowUpError
    command, talk = earlier.command, message.talk
    closing = [phrase for phrase in talk.having("opener") if phrase.text.lower() in ("instead", "again", "only")]
    words = message.words.without([*talk.opening("opener", "assent", "thanks"), *closing])
    options = earlier.options(as_typed=is_amended_as_typed(command.name))
    draft = Draft(command, earlier.parsed.question, dict(options), words, Context(fresh(request)))
    is_column = (
        "file" in options
        and request.upload
        and draft.has_option("timing")
        and draft.context.is_heading(draft.telling, options.get("sheet"))
    )
    for step in () if is_column else _STEPS:
        step(draft)
    if draft.telling or any(token.has("repeats:mid") for token in draft.words.tokens):
        amend_subject(draft)
    drop_rates_of_another_currency(draft, earlier.parsed.question)
    if not all(map(draft.has_option, message.options)):
        raise NoFollowUpError
    draft.drop(*(other for name in message.options for other in _DISPLACED.get(name, ()) if other != draft.first))
    is_repeat = draft.options == options and not draft.lead and not message.options.keys() - {"private"}
    if is_repeat and not (draft.words != words or talk.opens_follow_up):
        raise NoFollowUpError
    if earlier.is_private and not command.private:
        draft.options["private"] = "true"
    draft.options |= message.options
    return draft


def follow_up(earlier: Earlier, message: Message, request: Request) -> FollowUp | None:
    """Return the earlier question as the message amends it, or None if it amends nothing."""
    if not earlier.reply.recipe:
        return _completed(earlier, message, request)
    request = _with_earlier_file(request, earlier, earlier.options(as_typed=False))
    try:
        draft = _amended(earlier, message, request)
    except NoFollowUpError:
        return None
    except InputError as error:
        if error.choices and all(choice.command for choice in error.choices):
            raise
        return None
    if "file" in draft.options and not request.upload:
        raise InputError(FILE_IS_GONE)
    return FollowUp(attempt(draft.command, draft.options, request), tuple(draft.notes), draft.lead)
