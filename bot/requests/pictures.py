"""A picture is never answered. It gets a question that shows what was read, and choices with the figures typed out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from bot.replies.advice import advised, explained
from bot.replies.answer import AsRead, Table
from bot.replies.figures import plural
from bot.requests.curves import curve_read_options
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted_list
from engine.markets import CURVE_MARKETS
from engine.notes import is_warning
from engine.reading import NoTableError
from engine.reading.screens import Candidate, RecognisedTable, best_run, curves_in
from engine.reading.sources import PictureError

_MOST_CHOICES, _MOST_WARNINGS = 8, 3
_KEPT_FOR_CURVE, _KEPT_FOR_CHECK = ("name", "interp", "private", "chart"), ("curve", "tolerance", "private", "chart")
_CHECK_IT = "This is what was read. Check it against the picture"


class OcrNeeded(Exception):
    """The front end has the file looked at, and then asks again."""


class PictureQuestion(InputError):
    """Edit opens `options` of `command`."""

    def __init__(
        self, message: str, seen: Sequence[RecognisedTable], choices: Sequence[Choice], edited: Choice
    ) -> None:
        doubts = [doubt for own in seen for doubt in own.doubts]
        twice = f"\nLook twice at what is marked ?: {quoted_list(doubts)}." if doubts else ""
        super().__init__(message + twice, choices=choices)
        self.as_read, self.edited = AsRead(tuple(part for own in seen for part in _shown(own)), tuple(doubts)), edited


def _shown(seen: RecognisedTable) -> Iterator[Table | str]:
    rows = [
        tuple(cell + "?" * ((row, at) in seen.doubtful) for at, cell in enumerate(cells))
        for row, cells in enumerate(seen.rows)
    ]
    yield from seen.titles
    yield Table(tuple(seen.headings), tuple(rows)) if seen.headings else "\n".join(map(" ".join, rows))


def _kept(request: Request, names: Sequence[str]) -> dict[str, str]:
    return {name: request.options[name] for name in names if name in request.options}


def _curve_choice(request: Request, found: Candidate) -> Choice:
    reading, spec = found.reading, found.reading.spec
    kind = CURVE_MARKETS[spec.market].title if spec.market and not reading.needed_options else f"{spec.type}"
    options = {"rates": reading.spelt, **reading.needed_options, **_kept(request, ("type", *_KEPT_FOR_CURVE))}
    label = f"{found.heading or plural(len(spec.quotes), 'point')}, as {kind}: {reading.summary}"
    return Choice(label, None, options, command="curve")


def curve_question(request: Request, seen: Sequence[RecognisedTable]) -> InputError:
    read_options, found, faults = (
        curve_read_options(request),
        list[tuple[RecognisedTable, list[Candidate]]](),
        list[InputError](),
    )
    for own in seen:
        try:
            if own.headings or not any(each.headings for each in seen):
                found.append((own, curves_in(own, read_options)))
        except InputError as error:
            faults.append(error)
    whole = Choice(
        "",
        None,
        {"rates": (found[0][0] if found else seen[0]).text, **_kept(request, ("date", *_KEPT_FOR_CURVE))},
        command="curve",
    )
    if not found:
        if isinstance(faults[0], NoTableError):
            return InputError(str(faults[0]))
        return PictureQuestion(f"{explained(faults[0])[0]} {_CHECK_IT}, and mend it with Edit.", seen[:1], [], whole)
    candidates = [candidate for _, own in found for candidate in own][:_MOST_CHOICES]
    choices = [_curve_choice(request, candidate) for candidate in candidates]
    warnings = [advised(note) for note in candidates[0].reading.notes if is_warning(note)][:_MOST_WARNINGS]
    message = "\n".join([f"{_CHECK_IT}, then choose, or Edit.", *warnings])
    return PictureQuestion(message, [own for own, _ in found], choices, whole if choices[1:] else choices[0])


def run_question(request: Request, seen: Sequence[RecognisedTable], count_marks: Callable[[str], int]) -> InputError:
    if not (run := best_run(seen, count_marks)):
        return InputError("No marks were found in the picture. A mark is a tenor or a bond followed by its level.")
    options = {"marks": run.text, **_kept(request, _KEPT_FOR_CHECK)}
    choice = Choice(f"Check these {plural(count_marks(run.text), 'mark')}", None, options, command="check")
    return PictureQuestion(f"{_CHECK_IT}, then confirm it, or Edit.", [run], [choice], choice)


@contextmanager
def asking_about_pictures(
    request: Request, question: Callable[[Sequence[RecognisedTable]], InputError]
) -> Iterator[None]:
    if request.upload and request.upload.seen:
        raise question(request.upload.seen)
    try:
        yield
    except PictureError:
        raise OcrNeeded from None
