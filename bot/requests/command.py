"""A command is declared once. Discord's tree, the terminal's parser and /help all come from the declaration."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from bot.replies.answer import Reply
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_TEXT
from engine.reading.lexicon import option_spellings
from engine.reading.phrases import lift_named

_FLAG_WORDS = {"true": "true", "yes": "true", "1": "true", "false": "false", "no": "false", "0": "false"}
_QUOTES = ('""', "''", "“”", "‘’")


def _unquoted(text: str) -> str:
    text = text.strip()
    is_wrapped = len(text) > 1 and text[0] + text[-1] in _QUOTES and text[0] not in text[1:-1]
    return text[1:-1].strip() if is_wrapped else text


def _compact(choice: str) -> str:
    return re.sub(r"[\s_-]", "", choice.lower())


@dataclass(frozen=True)
class Option:
    name: str
    help: str
    required: bool = False
    kind: Literal["text", "flag", "file"] = "text"
    choices: tuple[str, ...] = ()
    suggests: Literal["names", "saved", "new", "deleted", "commands"] | None = None
    holds_line: bool = False  # its text is a command, with options of its own
    has_labels: bool = False  # in its text, a capitalised `Notional: ` is no option
    is_spoken: bool = False  # the first option's text may hold it without a colon: `UFR 3.3`
    usual_column: str = ""  # offered where a file comes without it, as it can from a menu or the terminal

    def read(self, text: str) -> str:
        """A choice may be cut short, to three letters, where that leaves no doubt."""
        value = _unquoted(text)
        if not value:
            raise InputError(f"`{self.name}` is empty. {self.help}.")
        if len(value) > MAX_TEXT:
            raise InputError(f"`{self.name}` has {len(value):,} characters, past the limit of {MAX_TEXT:,}.")
        choices = ("true", "false") if self.kind == "flag" else self.choices
        if not choices:
            return value
        typed = _compact(_FLAG_WORDS.get(value.lower(), value) if self.kind == "flag" else value)
        found = [choice for choice in choices if typed in map(_compact, (choice, *option_spellings(choice)))]
        found = found or [choice for choice in choices if len(typed) > 2 and _compact(choice).startswith(typed)]
        if len(found) != 1:
            near = [own for own in choices if _compact(own).startswith(typed)]
            offered = [Choice(own, None, {self.name: own}) for own in near]
            raise InputError(
                f"`{self.name}` must be one of {quoted_list(choices)}, not {quoted(value)}.", choices=offered
            )
        return found[0]


def choice(name: str, help: str, choices: Iterable[str]) -> Option:
    return Option(name, help, choices=tuple(map(str, choices)))


@dataclass(frozen=True)
class Command:
    """A name of two words is a subcommand. A refusal shows the first example, or one of the `shapes`."""

    name: str
    help: str
    options: tuple[Option, ...]
    examples: tuple[str, ...]
    run: Callable[[Request], Reply]
    private: bool = False
    other_names: tuple[str, ...] = ()  # for a typed line
    shapes: tuple[str, ...] = ()  # more lines that work on their own, in other layouts
    sort_words: Callable[[str, Collection[str]], dict[str, str]] | None = None  # into the options that are still free
    reads_back: bool = False  # its reply has a `read_as`
    is_repeatable: bool = True  # it reaches the store only through `Request.once`, so a recipe can stand for its reply

    def is_private(self, given: Mapping[str, str]) -> bool:
        return given.get("private", str(self.private)).lower() == "true"

    def _with_spoken(self, given: Mapping[str, str]) -> Mapping[str, str]:
        names = [option.name for option in self.options if option.is_spoken and option.name not in given]
        if not names or (first := self.options[0].name) not in given:
            return given
        text, found = lift_named(given[first], names)
        return {**given, **found, first: text} if found else given

    def read_options(self, given: Mapping[str, str]) -> dict[str, str]:
        given = self._with_spoken(given)
        values = {option.name: option.read(given[option.name]) for option in self.options if option.name in given}
        columns = {option.name: option.usual_column for option in self.options if option.usual_column}
        if "file" in values and len(columns) == 1:
            values = dict.fromkeys(columns, "") | values  # the file's one column of amounts, or a question
        if missing := next((o for o in self.options if o.required and o.name not in values), None):
            usual = {name: column for name, column in columns.items() if name not in values}
            label = f"The file's columns: {' and '.join(usual.values())}"
            choices = [Choice(label, None, usual)] if "file" in values and missing.name in usual else []
            raise InputError(f"/{self.name} needs `{missing.name}`. {missing.help}.", choices=choices)
        return values
