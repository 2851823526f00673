"""One file or folder a subject. A module lists what it declares in `COMMANDS`, and is found without further wiring."""

import importlib
import importlib.util
import pkgutil
from collections.abc import Iterable, Mapping
from functools import cache

from bot.requests.command import Command


def _declared_in(packages: Iterable[str]) -> Mapping[str, Command]:
    """Return the commands of some modules by their names."""
    modules = map(importlib.import_module, packages)
    return {command.name: command for module in modules for command in getattr(module, "COMMANDS", ())}


@cache
def all_commands() -> Mapping[str, Command]:
    """Return every command by its name."""
    return _declared_in(module.name for module in pkgutil.walk_packages(__path__, f"{__name__}."))


def commands_near(name: str) -> Mapping[str, Command]:
    """Return the commands in the folder of that very name if it has that command, and otherwise all of them.

    One answer in a terminal then does not wait for the other commands to be imported.
    """
    module = f"{__name__}.{name}.command"
    has_folder = name in _folders() and importlib.util.find_spec(module)
    nearby = _declared_in([module]) if has_folder else {}
    return nearby if name in nearby else all_commands()


@cache
def _folders() -> frozenset[str]:
    return frozenset(module.name for module in pkgutil.iter_modules(__path__) if module.ispkg)
