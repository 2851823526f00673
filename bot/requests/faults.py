"""Sorts every failure in one place: bad input, a store that is down, or a fault of ours."""

import logging
import secrets
import traceback
from collections.abc import Mapping

from bot.replies.answer import Refusal
from bot.requests.command import Command
from bot.requests.offers import example_like, offers
from bot.requests.pictures import PictureQuestion
from bot.store.database import StoreError
from engine.errors import InputError

log = logging.getLogger(__name__)


def trace(error: BaseException) -> str:
    """Where it happened, without its message, which could hold a user's rates or a token."""
    frames = traceback.extract_tb(error.__traceback__)
    return "".join(f"\n  {f.filename}:{f.lineno} in {f.name}" for f in frames) + f"\n{type(error).__qualname__}"


def refusal_for(
    error: BaseException, command: Command | None = None, given: Mapping[str, str] | None = None
) -> Refusal:
    if isinstance(error, InputError):
        if not command:
            return Refusal(str(error), error.example)
        if isinstance(error, PictureQuestion):
            edited, choices = offers(command, {}, [error.edited])[0], offers(command, {}, error.choices)
            return Refusal(str(error), None, False, edited.command, choices, edited.options, as_read=error.as_read)
        given = dict(given or {})
        is_typed = any(first.kind == "text" and first.name in given for first in command.options[:1])
        example, choices = error.example or example_like(command, given), offers(command, given, error.choices)
        return Refusal(str(error), example, False, command.name, choices, given if is_typed else {})
    if isinstance(error, StoreError):
        return Refusal(str(error))
    fault_id = secrets.token_hex(4)
    log.error("fault %s%s", fault_id, trace(error))
    return Refusal(
        f"Curvebot hit a fault of its own; your input may be fine. The log has it as `{fault_id}`.", failed=True
    )
