"""What the gateway asks of a worker. Each job gives back something small that is ready to send."""

import pickle
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from bot.commands import all_commands
from bot.output.export import csv_bytes, file_stem, working_text
from bot.output.pages import DESCRIPTION_LIMIT, clipped, escape, pages, small_print
from bot.replies.answer import Refusal, Reply
from bot.requests.faults import refusal_for
from bot.requests.line import find_command, refuse_stray_options, split_options, with_edited_text
from bot.requests.request import Upload
from bot.service import Service
from bot.store.asker import Asker
from engine.errors import InputError, quoted
from engine.reading.screens import RecognisedTable

_WITHOUT_FILE: dict[str, object] = {"flows": {}, "file": None, "statement": None}
FIELD_LIMIT = 4_000
_WORKING_PREVIEW = 1200


@dataclass(frozen=True)
class Attachment:
    """A file to send, with a description if it is a picture."""

    name: str
    data: bytes
    alt: str | None = None


@dataclass(frozen=True)
class Post:
    """One page of a reply, as Markdown."""

    title: str
    text: str
    private: bool = False
    page: int = 0
    page_count: int = 1
    result_id: str | None = None
    actions: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    chart: bytes | None = None  # pickled, since the gateway only passes it on
    chart_alt: str = ""
    file: Attachment | None = None
    has_curve: bool = False
    saved_as: str | None = None
    small_print: str = ""


def is_editable(refusal: Refusal) -> bool:
    """Tell whether a refusal's options fit the Edit form, whose field holds less than an option does."""
    length = sum(len(name) + len(text) + 2 for name, text in refusal.typed.items())
    return bool(refusal.typed) and length <= FIELD_LIMIT


def _csv_file(reply: Reply) -> Attachment:
    """Return a reply's CSV as an attachment."""
    return Attachment(f"{file_stem(reply)}.csv", csv_bytes(reply))


def _post(reply: Reply, page_texts: list[str], result_id: str | None, page: int = 0) -> Post:
    """Return one page of a reply. Without a `result_id` it has no buttons."""
    # Without buttons, the later pages are out of reach.
    needs_file = len(page_texts) > 1 and not result_id and bool(reply.export)
    return Post(
        title=reply.title,
        text=page_texts[page],
        private=reply.private,
        page=page,
        page_count=len(page_texts),
        result_id=result_id,
        actions=reply.actions if result_id else (),
        choices=tuple(offer.label for offer in reply.choices) if result_id else (),
        chart=pickle.dumps(reply.chart) if reply.chart else None,
        chart_alt=reply.chart.alt if reply.chart else "",
        file=_csv_file(reply) if needs_file else None,
        has_curve=reply.curve is not None,
        saved_as=reply.saved_as,
        small_print=small_print(reply),
    )


def _record_for_sending(service: Service, answer: Reply | Refusal, asker: Asker) -> Post | Refusal:
    """Store an answer if it has buttons, and return it ready to send.

    It is stored before it is sent, so that its buttons work from the moment it is seen. Its curve becomes the channel's
    only once it has been seen.
    """
    if isinstance(answer, Refusal):
        has_buttons = answer.choices or is_editable(answer)
        result_id = service.record_question(answer, asker) if has_buttons else None
        labels = tuple(offer.model_copy(update=_WITHOUT_FILE) for offer in answer.choices)
        return replace(answer, result_id=result_id, choices=labels)
    page_texts = pages(answer)
    if not (answer.actions or answer.choices) and len(page_texts) == 1:
        return _post(answer, page_texts, None)
    recorded, result_id = service.record(answer, asker, is_seen=False)
    return _post(recorded, page_texts if result_id else pages(recorded), result_id)


def answer(
    service: Service,
    asker: Asker,
    name: str,
    given: Mapping[str, str],
    upload: Upload | None = None,
    notes: tuple[str, ...] = (),
    is_typed: bool = False,
    tried: Mapping[str, str] | None = None,
) -> Post | Refusal:
    """Run a command.

    Text that `is_typed` is checked for a misspelt option, which somebody else's message cannot hold.
    """
    command = all_commands()[name]
    try:
        if is_typed:
            refuse_stray_options(command, given)
    except InputError as error:
        return _record_for_sending(service, refusal_for(error, command, given), asker)
    outcome = service.answer(command, given, asker, upload, tried)
    return _record_for_sending(service, outcome.noting(*notes) if isinstance(outcome, Reply) else outcome, asker)


def scheduled(
    service: Service, asker: Asker, line: str, number: int, now: datetime, tried: Mapping[str, str]
) -> Post | Refusal:
    """Run a schedule's line as of `now`, for a public post."""
    command, rest = find_command(line, all_commands())
    outcome = service.answer(command, split_options(command, rest), asker, None, tried, now)
    if isinstance(outcome, Refusal):
        return outcome
    post = _record_for_sending(service, outcome.changed(private=False).noting(f"Posted by schedule {number}."), asker)
    # A shift of the channel's curve must not become the curve that the next post shifts.
    is_derived = bool(outcome.recipe and "channel" in outcome.recipe.looked_up)
    return replace(post, has_curve=False) if is_derived and isinstance(post, Post) else post


def choose(service: Service, asker: Asker, result_id: str, number: int, tried: Mapping[str, str]) -> Post | Refusal:
    """Run one of a stored result's choices."""
    return _record_for_sending(service, service.choose(result_id, number, asker, tried), asker)


def question(service: Service, asker: Asker, result_id: str) -> Reply:
    """Return what was typed for a stored result, and its choices without what their files gave."""
    stored = service.stored(result_id, asker)
    choices = (offer.model_copy(update=_WITHOUT_FILE) for offer in stored.choices)
    return Reply(title="", command=stored.command, choices=tuple(choices), typed=stored.typed)


def edited_options(
    service: Service, asker: Asker, result_id: str, text: str, others: str
) -> tuple[str, dict[str, str]]:
    """Return the command's name and options from the two fields of the Edit form."""
    command = all_commands()[service.stored(result_id, asker).command]
    first = command.options[0].name
    given = split_options(command, f"{first}:_ {others}")
    if given[first].strip() != "_":
        raise InputError("Each of the other options needs its name, as in `type:par`.")
    return command.name, with_edited_text(command, text, given)


def share(service: Service, asker: Asker, result_id: str) -> Post | Refusal:
    """Return a public copy of a private result."""
    reply = service.recall(result_id, asker).changed(private=False, saved_as=None)
    return _record_for_sending(service, reply.noting(f"Asked by {quoted(asker.name)}."), asker)


def save(service: Service, asker: Asker, result_id: str, name: str) -> Post | Refusal:
    """Save a stored result's curve in the library, and return the confirmation."""
    return _record_for_sending(service, service.save_result(result_id, name, asker), asker)


def page(service: Service, asker: Asker, result_id: str, number: int) -> Post:
    """Return a page of a stored result, or its last page if it has fewer."""
    reply = service.recall(result_id, asker)
    page_texts = pages(reply)
    return _post(reply, page_texts, result_id, min(number, len(page_texts) - 1))


def _within_limit(limit: int, file: Attachment) -> Attachment:
    """Return a file that is within the size limit, zipped if need be, or refuse."""
    if len(file.data) <= limit:
        return file
    packed = BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        archive.writestr(file.name, file.data)
    if packed.tell() > limit:
        raise InputError(
            f"That file is {packed.tell() / 2**20:.1f} MiB even when zipped, and Discord takes {limit / 2**20:.3g} MiB "
            "here. Ask for less at once, or run the command in Curvebot's terminal."
        )
    return Attachment(f"{file.name}.zip", packed.getvalue())


def working(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's working, in a file if it is too long for a message."""
    reply = service.recall(result_id, asker)
    text = working_text(reply)
    title = f"Working: {reply.title}"
    escaped = escape(text)
    if len(escaped) <= DESCRIPTION_LIMIT:
        return Post(title, escaped, private=True)
    preview = f"{clipped(escaped.splitlines(), _WORKING_PREVIEW)}\nAll {len(reply.working):,} steps are in the file."
    return Post(
        title, preview, private=True, file=_within_limit(limit, Attachment("working.txt", text.encode("utf-8-sig")))
    )


def csv(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's CSV."""
    reply = service.recall(result_id, asker)
    file = _within_limit(limit, _csv_file(reply))
    return Post(reply.title, escape(f"At full precision. {reply.since}".strip()), private=True, file=file)


def excel(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's workbook."""
    from bot.output.workbook import workbook_bytes  # the gateway never needs XlsxWriter

    reply = service.recall(result_id, asker)
    file = _within_limit(limit, Attachment(f"{file_stem(reply)}.xlsx", workbook_bytes(reply)))
    return Post(reply.title, escape(f"With live formulas. {reply.since}".strip()), private=True, file=file)


def suggest(service: Service, asker: Asker, name: str, option: str, typed: str) -> list[str]:
    """Return the suggestions for what has been typed so far in a command's option."""
    options = {declared.name: declared for declared in all_commands()[name].options}
    return service.suggest(options[option], typed, asker)


def open_store(service: Service) -> None:
    """Open the store, which migrates it."""
    service.database.check()


def draw(_: Service, chart: bytes) -> bytes:
    """Return a pickled chart as a PNG."""
    from bot.output.charts.draw import draw as draw_chart  # the gateway never needs matplotlib

    return draw_chart(pickle.loads(chart)).png()


def recognise(_: Service, data: bytes) -> list[RecognisedTable]:
    """Return the tables in a picture or a scan."""
    from bot.pictures.tables import recognise_tables  # only one worker ever loads the models

    return recognise_tables(data)
