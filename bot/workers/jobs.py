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
    """A form's field holds less than an option does."""
    return bool(refusal.typed) and sum(len(name) + len(text) + 2 for name, text in refusal.typed.items()) <= FIELD_LIMIT


def _csv_file(reply: Reply) -> Attachment:
    return Attachment(f"{file_stem(reply)}.csv", csv_bytes(reply))


def _post(reply: Reply, shown: list[str], result_id: str | None, page: int = 0) -> Post:
    # Without buttons, the later pages are out of reach.
    needs_file = len(shown) > 1 and not result_id and bool(reply.export)
    return Post(
        reply.title,
        shown[page],
        reply.private,
        page,
        len(shown),
        result_id,
        reply.actions if result_id else (),
        tuple(offer.label for offer in reply.choices) if result_id else (),
        pickle.dumps(reply.chart) if reply.chart else None,
        reply.chart.alt if reply.chart else "",
        _csv_file(reply) if needs_file else None,
        reply.curve is not None,
        reply.saved_as,
        small_print(reply),
    )


def _kept(service: Service, answer: Reply | Refusal, asker: Asker) -> Post | Refusal:
    """Stored before it is sent, so that its buttons work from the moment it is seen. Its curve waits for that."""
    if isinstance(answer, Refusal):
        has_buttons = answer.choices or is_editable(answer)
        result_id = service.record_question(answer, asker) if has_buttons else None
        labels = tuple(offer.model_copy(update=_WITHOUT_FILE) for offer in answer.choices)
        return replace(answer, result_id=result_id, choices=labels)
    shown = pages(answer)
    if not (answer.actions or answer.choices) and len(shown) == 1:
        return _post(answer, shown, None)
    kept, result_id = service.record(answer, asker, is_seen=False)
    return _post(kept, shown if result_id else pages(kept), result_id)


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
    """`is_typed` text may hold a misspelt option, which somebody else's message cannot."""
    command = all_commands()[name]
    try:
        if is_typed:
            refuse_stray_options(command, given)
    except InputError as error:
        return _kept(service, refusal_for(error, command, given), asker)
    found = service.answer(command, given, asker, upload, tried)
    return _kept(service, found.noting(*notes) if isinstance(found, Reply) else found, asker)


def scheduled(
    service: Service, asker: Asker, line: str, number: int, now: datetime, tried: Mapping[str, str]
) -> Post | Refusal:
    command, rest = find_command(line, all_commands())
    found = service.answer(command, split_options(command, rest), asker, None, tried, now)
    if isinstance(found, Refusal):
        return found
    post = _kept(service, found.changed(private=False).noting(f"Posted by schedule {number}."), asker)
    # A shift of the channel's curve must not become the curve that the next post shifts.
    is_derived = bool(found.recipe and "channel" in found.recipe.looked_up)
    return replace(post, has_curve=False) if is_derived and isinstance(post, Post) else post


def choose(service: Service, asker: Asker, result_id: str, number: int, tried: Mapping[str, str]) -> Post | Refusal:
    return _kept(service, service.choose(result_id, number, asker, tried), asker)


def question(service: Service, asker: Asker, result_id: str) -> Reply:
    """What was typed, and a stored result's choices without what their files gave."""
    stored = service.stored(result_id, asker)
    choices = (offer.model_copy(update=_WITHOUT_FILE) for offer in stored.choices)
    return Reply(title="", command=stored.command, choices=tuple(choices), typed=stored.typed)


def edited_options(
    service: Service, asker: Asker, result_id: str, text: str, others: str
) -> tuple[str, dict[str, str]]:
    command = all_commands()[service.stored(result_id, asker).command]
    first = command.options[0].name
    given = split_options(command, f"{first}:_ {others}")
    if given[first].strip() != "_":
        raise InputError("Each of the other options needs its name, as in `type:par`.")
    return command.name, with_edited_text(command, text, given)


def share(service: Service, asker: Asker, result_id: str) -> Post | Refusal:
    reply = service.recall(result_id, asker).changed(private=False, saved_as=None)
    return _kept(service, reply.noting(f"Asked by {quoted(asker.name)}."), asker)


def save(service: Service, asker: Asker, result_id: str, name: str) -> Post | Refusal:
    return _kept(service, service.save_result(result_id, name, asker), asker)


def page(service: Service, asker: Asker, result_id: str, number: int) -> Post:
    shown = pages(reply := service.recall(result_id, asker))
    return _post(reply, shown, result_id, min(number, len(shown) - 1))


def _within(limit: int, file: Attachment) -> Attachment:
    if len(file.data) <= limit:
        return file
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as archive:
        archive.writestr(file.name, file.data)
    if packed.tell() > limit:
        raise InputError(
            f"That file is {packed.tell() / 2**20:.1f} MiB even when zipped, and Discord takes {limit / 2**20:.3g} MiB "
            "here. Ask for less at once, or run the command in Curvebot's terminal."
        )
    return Attachment(f"{file.name}.zip", packed.getvalue())


def working(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    reply = service.recall(result_id, asker)
    text, title = working_text(reply), f"Working: {reply.title}"
    if len(shown := escape(text)) <= DESCRIPTION_LIMIT:
        return Post(title, shown, private=True)
    preview = f"{clipped(shown.splitlines(), _WORKING_PREVIEW)}\nAll {len(reply.working):,} steps are in the file."
    return Post(title, preview, private=True, file=_within(limit, Attachment("working.txt", text.encode("utf-8-sig"))))


def csv(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    reply = service.recall(result_id, asker)
    file = _within(limit, _csv_file(reply))
    return Post(reply.title, escape(f"At full precision. {reply.since}".strip()), private=True, file=file)


def excel(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    from bot.output.workbook import workbook_bytes  # the gateway never needs XlsxWriter

    reply = service.recall(result_id, asker)
    file = _within(limit, Attachment(f"{file_stem(reply)}.xlsx", workbook_bytes(reply)))
    return Post(reply.title, escape(f"With live formulas. {reply.since}".strip()), private=True, file=file)


def suggest(service: Service, asker: Asker, name: str, option: str, typed: str) -> list[str]:
    return service.suggest(next(o for o in all_commands()[name].options if o.name == option), typed, asker)


def open_store(service: Service) -> None:
    service.database.check()


def draw(_: Service, chart: bytes) -> bytes:
    from bot.output.charts.draw import draw as drawn  # the gateway never needs matplotlib

    return drawn(pickle.loads(chart)).png()


def recognise(_: Service, data: bytes) -> list[RecognisedTable]:
    from bot.pictures.tables import recognise_tables  # only one worker ever loads the models

    return recognise_tables(data)
