"""One module a command. Each lists what it declares in `COMMANDS`, and is found here without further wiring."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from bot.core.command import Command


@cache
def all_commands() -> Mapping[str, Command]:
    modules = (importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return {command.name: command for module in modules for command in module.COMMANDS}
