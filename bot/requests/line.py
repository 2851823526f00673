"""Splits a typed line the way Discord's client does: /name [subcommand] bare text option:value ..."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

from bot.requests.command import Command, Option
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_TEXT
from engine.reading.cells import term_of
from engine.reading.vocabulary.desk import PLAIN_WORDS
from engine.reading.wording import wording

_LABEL = re.compile(r"(?:^|\s)([a-z_]{3,20})([:=])(?=([^\s=]+))")
_LINKS = PLAIN_WORDS | {"in", "due", "paid", "discounted", "compounded", "compounding", "worth", "today", "pv", "value"}
_MOST_SPREAD_WORDS, _MOST_VALUE_WORDS = 12, 3


def find_command(line: str, commands: Mapping[str, Command]) -> tuple[Command, str]:
    """The command that the line starts with, and the rest of the line."""
    line = line.strip().removeprefix("/")
    for length in (2, 1):
        words = line.split(maxsplit=length)
        if command := commands.get(" ".join(words[:length]).lower()):
            return command, "".join(words[length:])
    first = "".join(line.split()[:1]).lower()
    if family := [name for name in commands if name.startswith(f"{first} ")]:
        subcommands = quoted_list(name.split()[1] for name in family)
        raise InputError(f"/{first} needs one of {subcommands} after it.", commands[family[0]].examples[0])
    near = get_close_matches(first[:40], {name.split()[0] for name in commands}, 1)
    hint = f" Did you mean `/{near[0]}`?" if near else ""
    raise InputError(f"{quoted('/' + first)} is not a command.{hint}", "/help")


def refuse_stray_options(command: Command, given: Mapping[str, str]) -> None:
    """A misspelt option would otherwise be read as part of the value before it."""
    names = [option.name for option in command.options]
    texts = (given[o.name] for o in command.options if o.name in given and o.kind != "file" and not o.holds_line)
    for label, mark, value in dict.fromkeys(_LABEL.findall(" ".join(texts)[:MAX_TEXT])):
        near = get_close_matches(label, names, 1, 0.75)
        near += [name for name in names if label.startswith(name) or name.startswith(label)]
        # `bid:3.38`, `sofr:1y=3.9` and a link are text.
        is_text = (
            mark == "=" or value.startswith("//") or term_of(value) or (wording(label).is_known and value[0].isdigit())
        )
        if label in names:
            fault = f"`{label}` is inside the text of another option. Give it as an option of its own, `{label}:`."
            raise InputError(fault, command.examples[0])
        if near or not is_text:
            hint = f"Did you mean `{near[0]}`?" if near else f"It has {quoted_list(names, 20)}."
            raise InputError(f"/{command.name} has no option `{label}`. {hint}", command.examples[0])


def _fillings(words: Sequence[str], options: Sequence[Option]) -> Iterator[dict[str, str]]:
    """Each way to give all the words to the options, a few words to each."""
    if not words:
        yield {}
    elif words[1:] and (
        words[0].lower() in _LINKS or (wording(words[0]).roles & {"link"} and wording(words[0]).is_known)
    ):
        yield from _fillings(words[1:], options)
    for length in range(1, min(len(words), _MOST_VALUE_WORDS) + 1):
        value = " ".join(words[:length]).rstrip(",")
        for option in (option for option in options if option.accepts(value)):
            others = [other for other in options if other is not option]
            yield from ({option.name: value} | rest for rest in _fillings(words[length:], others))


def _spread(command: Command, bare: str, labelled: Mapping[str, str]) -> dict[str, str]:
    """Bare words fill the first option, or else several where each has one reading: `/df 4.25% 3y`."""
    free, words = [option for option in command.options if option.name not in labelled], bare.split()
    required = {option.name for option in free if option.required}
    if command.options[0].parse and len(words) <= _MOST_SPREAD_WORDS:
        found = [filling for filling in _fillings(words, free) if required <= set(filling)]
        found = [filling for filling in found if len(filling) == min(map(len, found))]
        if len(found) > 1:
            choices = [Choice(", ".join(map(" ".join, f.items())), None, {**labelled, **f}) for f in found]
            raise InputError(f"{quoted(bare)} reads in more than one way. Give each figure its unit.", choices=choices)
        if found:
            return found[0]
    return {command.options[0].name: bare}


def _labelled_parts(command: Command, text: str) -> tuple[str, list[tuple[str, str]]]:
    """A pasted `Swap rates: 1y 2.0` or `Date: 18 Dec 2026 1y 2.0` has an option's name, but as a word of its text."""
    names = "|".join(option.name for option in command.options) or "(?!)"
    bare, *parts = re.split(rf"(?:^|\s)({names}):", text, flags=re.IGNORECASE | re.ASCII)

    def is_text(name: str, value: str) -> bool:
        first = command.options[0]
        if first.has_labels and not name.islower():
            return True
        if name.lower() == first.name:
            return bool(bare.strip())
        if name.islower():
            return parts[::2].count(name) > 1
        if len(value.split()) > _MOST_VALUE_WORDS and name.lower() != "curve":
            return True
        if first.parse or first.name in map(str.lower, parts[::2]) or len(bare.split()) == 1:
            return False
        figures_follow = re.search(r"[0-9]\.[0-9]", text[text.index(f"{name}:") :])
        return bool(figures_follow) and not re.search("[0-9]", bare)

    pairs: list[tuple[str, str]] = []
    for name, value in zip(parts[::2], parts[1::2], strict=True):
        if not pairs and value[:1].isspace() and is_text(name, value):
            bare += f" {name}:{value}"
        else:
            pairs.append((name.lower(), value))
    return bare, pairs


def split_options(command: Command, text: str) -> dict[str, str]:
    bare, pairs = _labelled_parts(command, text)
    if bare.strip():
        if not command.options or command.options[0].kind == "flag":
            fault = f"/{command.name} takes no text, so nothing was done."
            without = Choice(f"Leave out {' '.join(bare.split())[:40]}", None, dict(pairs))
            raise InputError(fault, f"/{command.name}", choices=[without] if command.options else ())
        pairs = [*_spread(command, bare, dict(pairs)).items(), *pairs]
    options: dict[str, str] = {}
    for name, value in pairs:
        if name in options:
            both = f"{quoted(options[name])} and {quoted(value)}"
            raise InputError(f"`{name}` is given twice, as {both}. Give it once.", command.examples[0])
        options[name] = value
    refuse_stray_options(command, options)
    return options
