"""The one way in for both front ends: a request becomes a reply or a refusal, and never an exception."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime

import numpy as np

from bot.commands import all_commands
from bot.replies.answer import Refusal, Reply
from bot.requests.command import Command, Option
from bot.requests.faults import refusal_for
from bot.requests.offers import offers
from bot.requests.request import Request, Upload
from bot.requests.saving import save_curve
from bot.store.asker import Asker
from bot.store.database import Database, StoreError
from bot.store.library import Library
from bot.store.results import Results
from engine import InputError
from engine.reading.notation.references import name_key

_REST_SECONDS = 10
_MOST_SUGGESTIONS = 25


def local_now() -> datetime:
    return datetime.now().astimezone()


def _require_finite(reply: Reply) -> None:
    for record in (reply.values, *reply.rows):
        for name, value in record.items():
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"`{name}` overflows: the inputs are too extreme to give a number.")


class Service:
    def __init__(self, database: Database, clock: Callable[[], datetime] = local_now) -> None:
        self.database, self.clock = database, clock
        self._resting_until = 0.0

    def answer(
        self, command: Command, given: Mapping[str, str], asker: Asker, upload: Upload | None = None
    ) -> Reply | Refusal:
        try:
            options = command.read_options(given)
            request = Request(asker, self.clock(), self.database, options, upload)
            with np.errstate(all="ignore"):  # an overflow that matters shows in the figures, which are checked
                reply = command.run(request)
            _require_finite(reply)
        except Exception as error:
            return refusal_for(error, command, given)
        return reply.changed(
            command=command.name,
            choices=offers(command, options, request.offered),
            private=command.is_private(options),
            chart=None if options.get("chart") == "false" else reply.chart,
        )

    def record(self, reply: Reply, asker: Asker) -> tuple[Reply, str | None]:
        """The reply to send, and the id behind its buttons. A store that fails is left alone for a while."""
        if time.monotonic() >= self._resting_until:
            try:
                return reply, Results(self.database, asker).record(reply, self.clock())
            except StoreError:
                self._resting_until = time.monotonic() + _REST_SECONDS
        loss = ", and it is not the channel's curve" * (reply.curve is not None and not reply.private)
        return reply.noting(f"The store is unavailable, so this result was not kept{loss}."), None

    def record_question(self, refusal: Refusal, asker: Asker) -> str | None:
        """The id behind a refusal's choices and its Edit."""
        asked = Reply(title="", command=refusal.command, choices=refusal.choices, typed=refusal.typed, private=True)
        return self.record(asked, asker)[1]

    def recall(self, result_id: str, asker: Asker) -> Reply:
        return Results(self.database, asker).fetch(result_id, self.clock())

    def withdraw(self, result_id: str, asker: Asker) -> None:
        Results(self.database, asker).withdraw(result_id)

    def save_result(self, result_id: str, name: str, asker: Asker) -> Reply:
        request = Request(asker, self.clock(), self.database, {})
        if not (shown := self.recall(result_id, asker)).curve:
            raise InputError("This result holds no curve to save.")
        _, confirmation = save_curve(request, name, shown.curve)
        with suppress(StoreError):  # the curve is saved, so this must not read as a refusal
            request.results.keep(result_id)
        return Reply(title="Curve saved", headline=confirmation, private=shown.private)

    def suggest(self, option: Option, typed: str, asker: Asker) -> list[str]:
        """Those that start with the text come before those that merely hold it."""
        if option.suggests == "commands":
            names = list(all_commands())
        elif option.suggests and time.monotonic() >= self._resting_until:
            try:
                names = Library(self.database, asker).names(deleted=option.suggests == "deleted")
            except StoreError:
                return []
        else:
            names = list(option.choices or ("true", "false") * (option.kind == "flag"))
        key = name_key(typed)
        found = sorted((name for name in names if key in name_key(name)), key=lambda n: not name_key(n).startswith(key))
        return found[:_MOST_SUGGESTIONS]
