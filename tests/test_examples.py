"""Every example in the README, the docs and /help runs as shown."""

import re
import shutil
from pathlib import Path

import pytest

from bot.commands import all_commands
from bot.output.table import table_text
from bot.store.asker import Asker

IN_SERVER = Asker("1", "first", "server:20", "server:20/30", can_manage=True, can_post=True)
ROOT = Path(__file__).parents[1]
PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


@pytest.fixture
def feeds(mirror):
    return mirror.url


def fenced(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if fenced(page, "text")])
def test_commands_give_the_lines_shown_under_them(page, ask, tmp_path):
    shutil.copy(ROOT / "docs" / "flows.csv", tmp_path)
    shown = ""
    for line in "".join(fenced(page, "text")).splitlines():
        if line.startswith("/"):
            reply = ask(line)
            shown = "\n".join((reply.headline, *map(table_text, reply.tables), *reply.details))
        else:
            assert line in shown


def test_the_library_example_and_the_new_command_run(service, session, capsys):
    library, command = fenced("architecture.md", "python")
    exec(library, {})
    assert capsys.readouterr().out.splitlines()[-1].startswith("0.0432")
    exec(command, module := {})
    assert service.answer(module["COMMANDS"][0], {"rate": "100"}, session.asker).values == {"years": 1}


@pytest.mark.parametrize("topic", ["", "library", "solvency", "curves", "points", "valuation", *all_commands()])
def test_help(topic, ask, session, tmp_path):
    session.asker = IN_SERVER
    (tmp_path / "curve.csv").write_text("1Y,2\n2Y,3")
    examples = re.findall(r"`(/[^`]+)`", "\n".join(ask(f"/help {topic}").details))
    assert examples
    if topic in ("rate", "check", "swap", "compare", "pv", "solvency margin"):
        ask("/curve 2 2.2 2.4 2.6 2.8 name:demo")  # their later examples lean on a channel's curve
    for example in examples:
        assert ask(example).title


@pytest.mark.parametrize("name", [name for name in all_commands() if name != "import"])
def test_the_line_that_a_refusal_offers_works_on_its_own(name, ask, session):
    session.asker = IN_SERVER
    assert ask(all_commands()[name].examples[0]).title


def test_the_docs_list_every_option():
    for name, command in all_commands().items():
        rows = [line for line in PAGES["commands.md"].splitlines() if line.startswith(f"| `/{name.split()[0]}")]
        listed = " ".join(row.split("|")[2] for row in rows)
        assert name == "help" or all(option.name in listed for option in command.options if option.kind != "flag")
