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
from bot.replies.brief import is_chart_shown, shortened
from bot.requests.faults import refusal_for
from bot.requests.line import find_command, refuse_stray_options, split_options
from bot.requests.request import Upload
from bot.service import Service
from bot.store.asker import Asker
from bot.store.results import Results
from bot.workers.editing import Edited, editable_options, fits_the_form, has_edit, read_form
from engine.errors import InputError, quoted
from engine.reading.screens import RecognisedTable

_WITHOUT_FILE: dict[str, object] = {"flows": {}, "file": None, "statement": None}
BUTTONS_A_ROW = 5
_MOST_FOLLOW_UPS = 3
_EXPORTS = ("Working", "CSV", "Excel")
_USUAL_FILE_LIMIT = 8 << 20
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
    follow_ups: tuple[str, ...] = ()
    is_details: bool = False  # its pages are those behind Details


def is_editable(refusal: Refusal) -> bool:
    """Tell whether a refusal's options fit the Edit form."""
    return bool(refusal.typed) and fits_the_form(refusal.typed)


def _csv_file(reply: Reply) -> Attachment:
    """Return a reply's CSV as an attachment."""
    return Attachment(f"{file_stem(reply)}.csv", csv_bytes(reply))


def _buttons(reply: Reply) -> tuple[str, ...]:
    """Return the labels of a reply's buttons. Details has the exports too, so it takes those that overflow a row."""
    labels = ["Details"] if reply.brief else []
    if reply.chart and not is_chart_shown(reply):
        labels.append("Chart")
    labels += reply.actions
    if has_edit(reply):
        labels.append("Edit")
    if reply.brief and not reply.brief.tables:
        labels = [label for label in labels if label != "CSV"]
        if len(labels) > BUTTONS_A_ROW:
            labels = [label for label in labels if label != "Working"]
    return tuple(labels)


def _bare_post(shown: Reply, page: int = 0) -> Post:
    """Return one page of a reply as it stands, or its last if it has fewer, without buttons."""
    page_texts = pages(shown)
    page = min(page, len(page_texts) - 1)
    return Post(
        title=shown.title,
        text=page_texts[page],
        private=shown.private,
        page=page,
        page_count=len(page_texts),
        chart=pickle.dumps(shown.chart) if shown.chart else None,
        chart_alt=shown.chart.alt if shown.chart else "",
        has_curve=shown.curve is not None,
        saved_as=shown.saved_as,
        small_print=small_print(shown),
    )


def _unstored_post(reply: Reply) -> Post:
    """Return a reply in full, since it has no buttons. Its later pages are out of reach, so the CSV stands in."""
    post = _bare_post(reply)
    return replace(post, file=_csv_file(reply)) if post.page_count > 1 and reply.export else post


def _post(reply: Reply, result_id: str, page: int = 0) -> Post:
    """Return one page of a stored reply, with its buttons. A doubt about this answer comes before the next question."""
    return replace(
        _bare_post(shortened(reply), page),
        result_id=result_id,
        actions=_buttons(reply),
        choices=tuple(offer.label for offer in reply.choices),
        follow_ups=() if reply.choices else reply.follow_ups[:_MOST_FOLLOW_UPS],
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
    if answer.requested:
        return _requested(answer)
    if not (_buttons(answer) or answer.choices) and len(pages(answer)) == 1:
        return _unstored_post(answer)
    recorded, result_id = service.record(answer, asker, is_seen=False)
    return _post(recorded, result_id) if result_id else _unstored_post(recorded)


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
    """Return a stored result's follow-ups, and its choices without what their files gave."""
    stored = service.stored(result_id, asker)
    choices = tuple(offer.model_copy(update=_WITHOUT_FILE) for offer in stored.choices)
    return Reply(
        title="", command=stored.command, choices=choices, follow_ups=stored.follow_ups, private=stored.private
    )


def form_contents(service: Service, asker: Asker, result_id: str) -> tuple[str, dict[str, str]]:
    """Return the command's name and the options that Edit opens. A colleague does not get the name to save under."""
    stored = Results(service.database, asker).find(result_id, service.clock())
    options = editable_options(stored.reply)
    if stored.reply.recipe:
        options.pop("file", None)
    if stored.author_id != asker.user_id:
        options.pop("name", None)
    return stored.reply.command, options


def edited_options(service: Service, asker: Asker, result_id: str, text: str, others: str) -> Edited:
    """Return the command that was submitted in the two fields of the Edit form."""
    return read_form(service.stored(result_id, asker), text, others)


def share(service: Service, asker: Asker, result_id: str) -> Post | Refusal:
    """Return a public copy of a private result."""
    reply = service.recall(result_id, asker).changed(private=False, saved_as=None, before="")
    return _record_for_sending(service, reply.noting(f"Asked by {quoted(asker.name)}."), asker)


def save(service: Service, asker: Asker, result_id: str, name: str) -> Post | Refusal:
    """Save a stored result's curve in the library, and return the confirmation."""
    return _record_for_sending(service, service.save_result(result_id, name, asker), asker)


def page(service: Service, asker: Asker, result_id: str, number: int) -> Post:
    """Return a page of a stored result, or its last page if it has fewer."""
    reply = service.recall(result_id, asker)
    post = _post(reply, result_id, number)
    # Only an earlier release, which showed the whole reply, can have offered the pages of one that is now short.
    return post if post.page_count > 1 else _post(reply.changed(brief=None), result_id, number)


def details(service: Service, asker: Asker, result_id: str, number: int) -> Post:
    """Return a page of a stored result in full, for the asker alone."""
    reply = service.recall(result_id, asker)
    exports = tuple(label for label in reply.actions if label in _EXPORTS)
    post = _bare_post(reply.changed(chart=None, curve=None, saved_as=None, private=True), number)
    return replace(post, result_id=result_id, actions=exports, is_details=True)


def _chart_post(reply: Reply) -> Post:
    """Return a reply's chart under its headline and small print, which hold its warnings and notices."""
    if not reply.chart:
        raise InputError("This answer has no chart.")
    short = shortened(reply).changed(tables=(), details=(), curve=None, saved_as=None)
    return _bare_post(short.changed(chart=reply.chart, private=True))


def chart(service: Service, asker: Asker, result_id: str) -> Post:
    """Return a stored result's chart, for the asker alone."""
    return _chart_post(service.recall(result_id, asker))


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


def _working_post(reply: Reply, limit: int) -> Post:
    """Return a reply's working, in a file if it is too long for a message."""
    text = working_text(reply)
    title = f"Working: {reply.title}"
    escaped = escape(text)
    if len(escaped) <= DESCRIPTION_LIMIT:
        return Post(title, escaped, private=True)
    preview = f"{clipped(escaped.splitlines(), _WORKING_PREVIEW)}\nAll {len(reply.working):,} steps are in the file."
    return Post(
        title, preview, private=True, file=_within_limit(limit, Attachment("working.txt", text.encode("utf-8-sig")))
    )


def _csv_post(reply: Reply, limit: int) -> Post:
    """Return a reply's CSV."""
    file = _within_limit(limit, _csv_file(reply))
    return Post(reply.title, escape(f"At full precision. {reply.since}".strip()), private=True, file=file)


def _excel_post(reply: Reply, limit: int) -> Post:
    """Return a reply's workbook."""
    from bot.output.workbook import workbook_bytes  # the gateway never needs XlsxWriter

    file = _within_limit(limit, Attachment(f"{file_stem(reply)}.xlsx", workbook_bytes(reply)))
    return Post(reply.title, escape(f"With live formulas. {reply.since}".strip()), private=True, file=file)


def working(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's working."""
    return _working_post(service.recall(result_id, asker), limit)


def csv(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's CSV."""
    return _csv_post(service.recall(result_id, asker), limit)


def excel(service: Service, asker: Asker, result_id: str, limit: int) -> Post:
    """Return a stored result's workbook."""
    return _excel_post(service.recall(result_id, asker), limit)


def _requested(reply: Reply) -> Post | Refusal:
    """Return what a button gives, for a follow-up that asked for it in words. It is as private as the reply."""
    exporters = {"Working": _working_post, "CSV": _csv_post, "Excel": _excel_post}
    try:
        if reply.requested == "Details":
            post = _unstored_post(reply.changed(chart=None, curve=None, saved_as=None))
        elif reply.requested == "Chart":
            post = _chart_post(reply)
        elif reply.requested in reply.actions:
            post = exporters[reply.requested](reply, _USUAL_FILE_LIMIT)
        else:
            others = " or ".join(label for label in _EXPORTS if label in reply.actions)
            raise InputError(f"This answer has no {reply.requested}." + (f" Ask for {others}." if others else ""))
    except InputError as error:
        return refusal_for(error)
    return replace(post, private=reply.private)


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
