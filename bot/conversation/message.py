"""A message as it was typed: its words, and any options among them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from bot.commands import all_commands
from bot.commands.ask import ASK
from bot.requests.writing import spell_options
from engine.errors import Choice, InputError
from engine.reading.phrases import Evidence, Talk, evidence_in
from engine.reading.text import ScannedText

_ASK_OPTIONS = {option.name: option for option in ASK.options}


@cache
def _option_names() -> re.Pattern[str]:
    """Return the pattern of any command's option. A name with a space after its colon is a label in pasted text."""
    names = {option.name for command in all_commands().values() for option in command.options}
    return re.compile(rf"(?:^|\s)({'|'.join(sorted(names))}):(?=\S)")


def take_options(text: str, *names: str) -> tuple[str, dict[str, str]]:
    """Return the text without the named options, and those options."""
    loose, *parts = _option_names().split(text)
    pairs = list(zip(parts[::2], parts[1::2], strict=True))
    others = "".join(f" {name}:{value}" for name, value in pairs if name not in names)
    return loose + others, {name: value.strip() for name, value in pairs if name in names}


@dataclass(frozen=True)
class TypedMessage:
    """The words of a message, which are scanned once however many commands try them, and its options."""

    text: str  # with its options, apart from `file` and `private`
    words: ScannedText
    options: dict[str, str]

    @classmethod
    def of(cls, text: str, others: dict[str, str]) -> "TypedMessage":
        """Return the message with that text. `others` are the options that came beside it."""
        text, inside = take_options(text.strip(), "file", "private")
        loose, *parts = _option_names().split(text)
        options = {name: value.strip() for name, value in zip(parts[::2], parts[1::2], strict=True)}
        inside = {name: _ASK_OPTIONS[name].read(value) for name, value in inside.items()}
        return cls(text, ScannedText(loose.strip()), options | inside | others)

    @property
    def beside(self) -> dict[str, str]:
        """The options that are not in `text`."""
        return {name: self.options[name] for name in ("file", "private") if name in self.options}

    @cached_property
    def talk(self) -> Talk:
        """The phrases that steer the conversation."""
        return Talk(self.words)

    @cached_property
    def evidence(self) -> Evidence:
        """What the words suggest about the kind of question."""
        return evidence_in(self.words)

    def line_with(self, words: str) -> str:
        """Return the text with other words before its options."""
        options = self.text[len(_option_names().split(self.text, maxsplit=1)[0]) :]
        return f"{words}{options}"

    def adding(self, words: ScannedText, **options: str) -> "TypedMessage":
        """Return the message with other words, and with more options."""
        return TypedMessage(f"{self.line_with(words)} {spell_options(options)}", words, self.options | options)


def message_in(given: Mapping[str, str]) -> TypedMessage:
    """Return the message in the options of /ask, whose text may be missing beside a file."""
    options = {
        option.name: option.read(given[option.name]) for option in ASK.options if given.get(option.name, "").strip()
    }
    return TypedMessage.of(options.pop("text", ""), options)


def privately(message: TypedMessage, why: str) -> InputError:
    """Return the refusal whose one button asks the same in private. It shows nothing of the answer."""
    options: dict[str, str | None] = {"text": message.text or "?", **message.beside, "private": "true"}
    return InputError(why, choices=[Choice("Answer privately", None, options, command="ask")])
