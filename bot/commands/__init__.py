"""One file or folder a subject. A module lists what it declares in `COMMANDS`, and is found without further wiring."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from bot.requests.command import Command


@cache
def all_commands() -> Mapping[str, Command]:
    """Return every command by its name."""
    modules = (importlib.import_module(module.name) for module in pkgutil.walk_packages(__path__, f"{__name__}."))
    return {command.name: command for module in modules for command in getattr(module, "COMMANDS", ())}
