"""A table that another command takes is offered to that command, with no second upload."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from bot.requests.request import Request
from engine.errors import Choice, InputError
from engine.reading import ReadOptions
from engine.reading.statements import read_statement_file
from engine.reading.tables import SWAPS, OtherKindError


def _as_statement(request: Request, given: Mapping[str, str]) -> Choice:
    """Return the choice of valuing the pasted text or the file as a statement."""
    if "file" not in given:
        return Choice("Value it as a statement", None, {"trade": next(iter(given.values()))}, command="swap")
    options = {name: given[name] for name in ("file", "sheet") if name in given}
    reading = None
    with suppress(InputError):
        if request.upload:
            reading = read_statement_file(request.upload.data, ReadOptions(request.today, sheet=given.get("sheet")))
    return Choice("Value it as a statement", None, options, reading, "swap")


@contextmanager
def offering_statement(request: Request, given: Mapping[str, str]) -> Iterator[None]:
    """Turn the refusal of a table of swaps into a question that offers /swap."""
    try:
        yield
    except OtherKindError as error:
        if error.kind != SWAPS:
            raise
        raise InputError(f"{error} /swap values them.", choices=[_as_statement(request, given)]) from None
