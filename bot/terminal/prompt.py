"""The interactive prompt, with history and completion."""

import re
from collections.abc import Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from bot.commands import all_commands
from bot.requests.line import find_command
from bot.terminal.session import Session
from engine import InputError


class CommandCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        line, commands = document.text_before_cursor.lstrip(), all_commands()
        if names := [name for name in commands if name.startswith(line.removeprefix("/").lower())]:
            yield from (Completion(f"/{name} ", -len(line), display_meta=commands[name].help) for name in names)
            return
        try:
            command, rest = find_command(line, commands)
        except InputError:
            return
        word = re.split(r"\s", line)[-1]
        label, colon, typed = word.rpartition(":")
        for position, option in enumerate(command.options):
            if not colon and option.name.startswith(word) and f"{option.name}:" not in rest:
                yield Completion(f"{option.name}:", -len(word), display_meta=option.help)
            if option.name != label and (colon or position or rest.strip() != word):
                continue
            if option.kind == "file":
                yield from PathCompleter(expanduser=True).get_completions(Document(typed), complete_event)
            else:
                suggestions = self._session.service.suggest(option, typed, self._session.asker)
                yield from (Completion(text, -len(typed)) for text in suggestions)


def _history(folder: Path) -> History:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "history").touch(mode=0o600)
    except OSError:
        return InMemoryHistory()
    return FileHistory(folder / "history")


def run_prompt(session: Session, folder: Path) -> None:
    prompt: PromptSession[str] = PromptSession(
        "curvebot> ", history=_history(folder), completer=CommandCompleter(session), complete_while_typing=False
    )
    print("Type /help for examples. Tab completes, a number takes that choice, and Ctrl-D leaves.")
    while True:
        try:
            line = prompt.prompt().strip()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        if line.lstrip("/").lower() in ("exit", "quit"):
            return
        if line:
            session.say(line)
