"""A table that another command takes is offered to that command, with no second upload."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from bot.requests.request import Request
from engine.errors import Choice, InputError
from engine.reading import ReadOptions
from engine.reading.statements import read_statement_file
from engine.reading.tables import SWAPS, OtherKindError


@contextmanager
def offering_statement(request: Request) -> Iterator[None]:
    try:
        yield
    except OtherKindError as error:
        if error.kind != SWAPS:
            raise
        options, reading = {name: request.options[name] for name in ("file", "sheet") if name in request.options}, None
        with suppress(InputError):
            reading = request.upload and read_statement_file(
                request.upload.data, ReadOptions(request.today, sheet=options.get("sheet"))
            )
        typed = {"trade": next(iter(request.options.values()))}
        choice = Choice("Value it as a statement", None, options if "file" in options else typed, reading, "swap")
        raise InputError(f"{error} /swap values them.", choices=[choice]) from None
