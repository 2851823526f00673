"""Splits a typed line the way Discord's client does: /name [subcommand] bare text option:value ..."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from bot.core.command import Command
from engine.errors import InputError, quoted, quoted_list
from engine.limits import MAX_TEXT

_LABEL = re.compile(r"(?:^|\s)([a-z_]{3,20})[:=](?=\S)")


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
    for label in dict.fromkeys(_LABEL.findall(" ".join(given.values())[:MAX_TEXT])):
        near = get_close_matches(label, names, 1, 0.8)
        near += [name for name in names if label.startswith(name) or name.startswith(label)]
        if label in names:
            fault = f"`{label}` is inside the text of another option. Give it as an option of its own, `{label}:`."
            raise InputError(fault, command.examples[0])
        if near:
            raise InputError(f"/{command.name} has no option `{label}`. Did you mean `{near[0]}`?", command.examples[0])


def split_options(command: Command, text: str) -> dict[str, str]:
    names = "|".join(option.name for option in command.options) or "(?!)"
    bare, *labelled = re.split(rf"(?:^|\s)({names}):", text, flags=re.IGNORECASE | re.ASCII)
    pairs = [(name.lower(), value) for name, value in zip(labelled[::2], labelled[1::2], strict=True)]
    if bare.strip():
        if not command.options or command.options[0].kind == "flag":
            raise InputError(f"/{command.name} takes no text, so {quoted(bare)} was not used.", command.examples[0])
        pairs.insert(0, (command.options[0].name, bare))
    options: dict[str, str] = {}
    for name, value in pairs:
        if name in options:
            both = f"{quoted(options[name])} and {quoted(value)}"
            raise InputError(f"`{name}` is given twice, as {both}. Give it once.", command.examples[0])
        options[name] = value
    refuse_stray_options(command, options)
    return options
