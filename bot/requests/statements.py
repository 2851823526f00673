"""Reads a bank's statement from the attached file, with the option that settles its doubts."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from bot.replies.found import FoundCurve
from bot.requests.layouts import AUTO, note_layout, with_columns
from bot.requests.request import FILE_IS_GONE, Request
from engine.errors import Choice, InputError
from engine.questions import FileOptions, Statement
from engine.reading import ReadOptions
from engine.reading.statements import read_statement_file

# The words of the option `read`, each with the read option that it sets.
_DOUBT_WORDS = {
    "day-first": "dates",
    "month-first": "dates",
    "plus-pays": "signs",
    "plus-receives": "signs",
    "months": "tenors",
    "per-year": "tenors",
}


def statement_read_options(question: FileOptions, found: FoundCurve | None, today: date) -> ReadOptions:
    """Return how to read a statement. `read` holds words that settle a doubt, and then perhaps the marks' heading."""
    words = (question.read or "").split()
    settled = {_DOUBT_WORDS[word]: word for word in words if word in _DOUBT_WORDS}
    return ReadOptions(
        today,
        usual_order=found.quoted.date_order if found else None,
        sheet=question.sheet,
        columns=None if (question.columns or AUTO).lower() == AUTO else question.columns,
        column=" ".join(word for word in words if word not in _DOUBT_WORDS) or None,
        dates=settled.get("dates"),
        signs=settled.get("signs"),
        tenors=settled.get("tenors"),
    )


def as_statement_options(question: FileOptions, choices: Iterable[Choice]) -> list[Choice]:
    """Return the reader's choices as changes to the options `sheet`, `columns` and `read`."""

    def as_options(choice: Choice) -> Choice:
        own = {name: choice.options.get(name) or getattr(question, name) for name in ("sheet", "columns")}
        words = [question.read, *(value for name, value in choice.options.items() if name not in own)]
        return replace(choice, options={**own, "read": " ".join(filter(None, words)) or None}, command=None)

    return list(map(as_options, choices))


def statement_in_file(request: Request, question: FileOptions, found: FoundCurve | None) -> Statement:
    """Return the attached statement. `found` says in which order its dates are likely to be."""

    def look_up() -> Statement:
        upload = request.upload
        if upload and upload.statement:
            return upload.statement
        if not (upload and upload.data):
            raise InputError(FILE_IS_GONE)
        try:
            read_options = statement_read_options(question, found, request.today)
            reading = read_statement_file(upload.data, with_columns(read_options, question.columns, request))
        except InputError as error:
            raise error.reworded(choices=as_statement_options(question, error.choices)) from None
        request.offered.extend(as_statement_options(question, reading.choices))
        return reading.statement

    statement = request.once("statement", Statement, look_up)
    note_layout(request, statement.layout)
    return statement
