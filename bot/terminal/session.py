"""Answers typed lines, as text or as JSON."""

import asyncio
import getpass
import itertools
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from bot.commands import all_commands
from bot.feeds.kept import Fetch, FetchNeeded
from bot.output.export import csv_bytes, file_stem, json_line, working_frame, working_text
from bot.output.pages import not_used
from bot.output.table import refusal_text, table_text
from bot.replies.answer import Offer, Refusal, Reply
from bot.requests.command import Command
from bot.requests.faults import refusal_for
from bot.requests.line import find_command, split_options
from bot.requests.pictures import OcrNeeded
from bot.requests.request import Upload
from bot.service import Service
from bot.store.asker import Asker
from engine.errors import InputError, quoted
from engine.notes import is_warning
from engine.reading.sources import require_small

if TYPE_CHECKING:
    from bot.feeds.fetcher import Fetcher

OK, FAILED, REFUSED = 0, 1, 2


@dataclass(frozen=True)
class Output:
    folder: Path
    json: bool = False
    working: bool = False
    csv: bool = False
    xlsx: bool = False


def _terminal_user() -> Asker:
    try:
        name = getpass.getuser()
    except (KeyError, OSError):
        name = "you"
    return Asker("terminal", name, "terminal", "terminal", can_manage=True, is_operator=True)


def _read_upload(text: str) -> Upload:
    try:
        path = Path(text).expanduser()
        if not path.is_file():
            raise InputError(f"There is no file at {quoted(text, 200)}.")
        require_small(path.stat().st_size)
        return Upload(path.read_bytes())
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"The file {quoted(text, 200)} cannot be opened.") from None


class Session:
    def __init__(self, service: Service, output: Output, feeds: str = "off", agent: str = "Curvebot") -> None:
        self._feeds, self._agent = feeds, agent
        self.service, self.asker, self._output = service, _terminal_user(), output
        self._statuses: set[int] = set()
        self._offered: tuple[Offer, ...] = ()

    @property
    def exit_status(self) -> int:
        return FAILED if FAILED in self._statuses else max(self._statuses, default=OK)

    @cached_property
    def _fetcher(self) -> "Fetcher":
        from bot.feeds.fetcher import Fetcher  # aiohttp is slow to import, and most commands never need it

        return Fetcher(self._feeds, self._agent)

    def _with_feeds(self, command: Command, given: Mapping[str, str], upload: Upload | None) -> Reply | Refusal:
        async def attempt(tried: Mapping[str, str]) -> Reply | Refusal:
            return self.service.answer(command, given, self.asker, upload, tried)

        async def take_in(fetch: Fetch, data: bytes) -> None:
            self.service.take_in(fetch, data)

        with suppress(FetchNeeded):
            return self.service.answer(command, given, self.asker, upload)
        return asyncio.run(self._fetcher.around(attempt, take_in))

    def answer(self, line: str) -> Reply | Refusal:
        if line.strip() in map(str, range(1, len(self._offered) + 1)):
            line = self._offered[int(line) - 1].line
        command = None
        try:
            command, rest = find_command(line, all_commands())
            given = split_options(command, rest)
            paths = [o.read(given[o.name]) for o in command.options if o.kind == "file" and o.name in given]
            upload = _read_upload(paths[0]) if paths else None
            try:
                answer = self._with_feeds(command, given, upload)
            except OcrNeeded:
                from bot.pictures.tables import recognise_tables  # few commands need Pillow

                answer = self._with_feeds(command, given, upload and Upload(b"", seen=recognise_tables(upload.data)))
            if isinstance(answer, Reply) and answer.curve and not answer.private:
                # The terminal has no buttons, so only the curve is worth keeping.
                kept, _ = self.service.record(Reply(title=answer.title, curve=answer.curve), self.asker)
                return answer.noting(*kept.notes)
            if isinstance(answer, Reply) and answer.private and answer.saved_as:
                # This is how the library knows that the curve was saved privately.
                self.service.record(Reply(title=answer.title, private=True, saved_as=answer.saved_as), self.asker)
        except Exception as error:
            answer = refusal_for(error, command)
        if isinstance(answer, Refusal) and command and not answer.command:
            return replace(answer, command=command.name)
        return answer

    def _write(self, reply: Reply, suffix: str, data: bytes) -> str:
        """Never over an earlier file. Gives the path, or why there is none."""
        stem = f"{file_stem(reply)}-{self.service.clock():%Y%m%d-%H%M%S}"
        paths = (self._output.folder / f"{stem}{f'-{n}' if n > 1 else ''}.{suffix}" for n in itertools.count(1))
        try:
            self._output.folder.mkdir(parents=True, exist_ok=True)
            with (path := next(path for path in paths if not path.exists())).open("xb") as file:
                file.write(data)
        except OSError as error:
            self._statuses.add(REFUSED)
            return f"not written to {self._output.folder} ({error.strerror}). Choose a folder with --out."
        return str(path.resolve())

    def _print_text(self, reply: Reply, files: dict[str, str]) -> None:
        warnings = list(filter(is_warning, reply.notes))
        parts = [*not_used(reply), *warnings, *(f"\n{table_text(table)}" for table in reply.tables), "", *reply.details]
        parts += filter(None, (*(note for note in reply.notes if note not in warnings), reply.reading))
        parts += _numbered(reply.choices)
        if self._output.working and reply.working:
            parts += ["", "Working", working_text(reply)]
        _show(reply.title, "bold")
        if reply.headline:
            _show(reply.headline, "bold cyan")
        _show("\n".join(parts).strip("\n"))
        if reply.chart:
            from bot.output.charts.draw import draw  # matplotlib is slow to import

            files = {"Chart": self._write(reply, "png", draw(reply.chart).png()), **files}
        _show("".join(f"{name}: {path}\n" for name, path in files.items()))

    def say(self, line: str) -> None:
        answer = self.answer(line)
        self._offered = answer.choices
        if isinstance(answer, Refusal):
            self._statuses.add(FAILED if answer.failed else REFUSED)
            if self._output.json:
                print(json_line(answer), flush=True)
            else:
                _show("\n".join([refusal_text(answer), *_numbered(answer.choices)]), "yellow", error=True)
            return
        files = {"CSV": self._write(answer, "csv", csv_bytes(answer))} if self._output.csv and answer.export else {}
        if self._output.xlsx and answer.book:
            from bot.output.workbook import workbook_bytes

            files["XLSX"] = self._write(answer, "xlsx", workbook_bytes(answer))
        if self._output.json:
            extras = {name.lower(): path for name, path in files.items()}
            opening, closing = working_frame(answer)
            working = {"working": [*opening, *answer.working, *closing]} if self._output.working else {}
            print(json_line(answer, **extras, **working), flush=True)
        else:
            self._print_text(answer, files)


def _numbered(choices: tuple[Offer, ...]) -> list[str]:
    return [f"{number}. {offer.label}\n   {offer.line}" for number, offer in enumerate(choices, 1)]


def _show(text: str, style: str | None = None, *, error: bool = False) -> None:
    """Users' text is printed as it is: no markup, and no control characters."""
    from rich.console import Console  # JSON has no use for it

    console = Console(
        file=sys.stderr if error else sys.stdout, markup=False, highlight=False, emoji=False, soft_wrap=True
    )
    console.print(re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", text), style=style)
