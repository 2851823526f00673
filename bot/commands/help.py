"""/help: examples that run as shown."""

from collections.abc import Iterable

from bot.commands import all_commands
from bot.replies.answer import Reply
from bot.requests.command import Command, Option
from bot.requests.line import find_command
from bot.requests.request import Request

# The main jobs come first.
_FIRST = ("curve", "df", "rate", "check", "compare", "bond", "bill", "pv")


def _first_examples(commands: Iterable[Command]) -> tuple[str, ...]:
    """Each command's help, with the examples that lead up to its own, and none twice."""
    lines, shown = [], set[str]()
    for command in commands:
        own = next(at for at, example in enumerate(command.examples) if example.startswith(f"/{command.name}"))
        examples = [example for example in command.examples[: own + 1] if example not in shown]
        lines.append("\n".join([f"{command.help}:", *(f"`{example}`" for example in examples)]))
        shown.update(examples)
    return tuple(lines)


def _overview() -> Reply:
    commands = all_commands()
    names = sorted(commands, key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
    shown = [name for name in names if name == "library list" or not name.startswith(("library", "help", "import"))]
    return Reply(
        title="Curvebot",
        headline="Rates are percent: 4.5, 4.5% and 450bp are one rate",
        details=_first_examples(commands[name] for name in shown),
        notes=(
            "For a CSV file, a workbook or a zip of them, use /import.",
            "In Discord, a message's Apps menu has Plot curve and Check marks.",
            "For one command's options: `/help command:curve`.",
        ),
    )


def _describe(command: Command) -> list[str]:
    def option_line(option: Option) -> str:
        choices = f". One of {', '.join(option.choices)}" if option.choices else ""
        return f"`{option.name}`{' (required)' * option.required}: {option.help}{choices}."

    return [*map(option_line, command.options), *(f"`{example}`" for example in command.examples)]


def run(request: Request) -> Reply:
    if "command" not in request.options:
        return _overview()
    wanted, commands = request.options["command"].lstrip("/").lower(), all_commands()
    if family := [command for name, command in commands.items() if name.startswith(f"{wanted} ")]:
        more = f"For the options: `/help command:{family[0].name}`."
        return Reply(title=f"/{wanted}", details=_first_examples(family), notes=(more,))
    command, _ = find_command(wanted, commands)
    return Reply(title=f"/{command.name}", headline=command.help, details=tuple(_describe(command)))


COMMANDS = (
    Command(
        "help",
        "Examples of every command, or one command's options",
        (Option("command", "A command's name, such as curve", suggests="commands"),),
        ("/help", "/help command:curve"),
        run,
        private=True,
    ),
)
