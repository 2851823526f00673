"""A picture is never answered. It gets a question that shows what was read, and choices with the figures typed out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from bot.replies.advice import message_and_example, with_advice
from bot.replies.answer import AsRead, Table
from bot.replies.figures import plural
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted_list
from engine.markets import CURVE_MARKETS
from engine.notes import is_warning
from engine.reading import NoTableError, ReadOptions
from engine.reading.screens import Candidate, RecognisedTable, best_run, curves_in
from engine.reading.sources import PictureError

_MOST_CHOICES, _MOST_WARNINGS = 8, 3
_KEPT_FOR_CURVE, _KEPT_FOR_CHECK = ("name", "interp", "private", "chart"), ("curve", "tolerance", "private", "chart")
_CHECK_IT = "This is what was read. Check it against the picture"


class OcrNeeded(Exception):
    """The file is a picture. The front end has the recogniser read it, and then asks again."""


class PictureQuestion(InputError):
    """What was read in a picture, for the user to confirm. Edit opens the command in `edited`."""

    def __init__(
        self, message: str, tables: Sequence[RecognisedTable], choices: Sequence[Choice], edited: Choice
    ) -> None:
        doubts = tuple(doubt for table in tables for doubt in table.doubts)
        caution = f"\nLook twice at what is marked ?: {quoted_list(doubts)}." if doubts else ""
        super().__init__(message + caution, choices=choices)
        self.as_read = AsRead(tuple(part for table in tables for part in _shown(table)), doubts)
        self.edited = edited


def _shown(table: RecognisedTable) -> Iterator[Table | str]:
    """Yield a table's titles and its cells, with a question mark after each doubtful one."""
    rows = [
        tuple(f"{cell}?" if (row, column) in table.doubtful else cell for column, cell in enumerate(cells))
        for row, cells in enumerate(table.rows)
    ]
    yield from table.titles
    yield Table(tuple(table.headings), tuple(rows)) if table.headings else "\n".join(map(" ".join, rows))


def _kept(options: Mapping[str, str | None], names: Sequence[str]) -> dict[str, str | None]:
    return {name: options[name] for name in names if options.get(name)}


def _curve_choice(candidate: Candidate, given: Mapping[str, str | None]) -> Choice:
    reading, spec = candidate.reading, candidate.reading.spec
    kind = CURVE_MARKETS[spec.market].title if spec.market and not reading.needed_options else f"{spec.type}"
    options = {"rates": reading.spelt, **reading.needed_options, **_kept(given, ("type", *_KEPT_FOR_CURVE))}
    label = f"{candidate.heading or plural(len(spec.quotes), 'point')}, as {kind}: {reading.summary}"
    return Choice(label, None, options, command="curve")


def curve_question(
    tables: Sequence[RecognisedTable], read_options: ReadOptions, given: Mapping[str, str | None]
) -> InputError:
    """Return the question that offers each curve in a picture. Its choices keep the `given` options that apply."""
    readable: list[RecognisedTable] = []
    candidates: list[Candidate] = []
    faults: list[InputError] = []
    for table in [table for table in tables if table.headings] or tables:
        try:
            candidates += curves_in(table, read_options)
            readable.append(table)
        except InputError as error:
            faults.append(error)
    as_text = {"rates": (readable or tables)[0].text, **_kept(given, ("date", *_KEPT_FOR_CURVE))}
    whole = Choice("", None, as_text, command="curve")
    if not readable:
        if isinstance(faults[0], NoTableError):
            return InputError(str(faults[0]))
        return PictureQuestion(
            f"{message_and_example(faults[0])[0]} {_CHECK_IT}, and mend it with Edit.", tables[:1], [], whole
        )
    choices = [_curve_choice(candidate, given) for candidate in candidates[:_MOST_CHOICES]]
    warnings = [with_advice(note) for note in candidates[0].reading.notes if is_warning(note)][:_MOST_WARNINGS]
    message = "\n".join([f"{_CHECK_IT}, then choose, or Edit.", *warnings])
    return PictureQuestion(message, readable, choices, whole if len(choices) > 1 else choices[0])


def run_question(
    tables: Sequence[RecognisedTable], count_marks: Callable[[str], int], given: Mapping[str, str | None]
) -> InputError:
    """Return the question that offers to check the run in a picture."""
    run = best_run(tables, count_marks)
    if not run:
        return InputError("No marks were found in the picture. A mark is a tenor or a bond followed by its level.")
    options = {"marks": run.text, **_kept(given, _KEPT_FOR_CHECK)}
    choice = Choice(f"Check these {plural(count_marks(run.text), 'mark')}", None, options, command="check")
    return PictureQuestion(f"{_CHECK_IT}, then confirm it, or Edit.", [run], [choice], choice)


@contextmanager
def asking_about_pictures(
    request: Request, question: Callable[[Sequence[RecognisedTable]], InputError]
) -> Iterator[None]:
    """Raise the question if the recogniser has read the file, or OcrNeeded if the block finds it to be a picture."""
    if request.upload and request.upload.seen:
        raise question(request.upload.seen)
    try:
        yield
    except PictureError:
        raise OcrNeeded from None
