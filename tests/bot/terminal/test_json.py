import json

import pytest

from bot.store.database import StoreError
from bot.terminal.session import Output, Session


def printed(session, capsys, line):
    session.say(line)
    return json.loads(capsys.readouterr().out)


@pytest.fixture
def session(service, tmp_path):
    return Session(service, Output(tmp_path, json=True))


@pytest.mark.parametrize(
    ("line", "status", "command"),
    [
        ("/df 4 years:1", "ok", "df"),
        ("/solvency bel 100 100 curve:3", "ok", "solvency bel"),
        ("/library list", "ok", "library list"),
        ("/rate 5y", "refused", "rate"),
        ("/df 4 yeers:1", "refused", "df"),
        ("/import file:missing.csv", "refused", "import"),
        ("/nonsense", "refused", None),
    ],
)
def test_an_answer_names_its_command(session, capsys, line, status, command):
    answer = printed(session, capsys, line)
    assert (answer["status"], answer.get("command")) == (status, command)


@pytest.mark.parametrize("error", [StoreError("The store is down."), ZeroDivisionError()])
def test_a_failure_names_its_command(session, capsys, monkeypatch, error):
    def fail(_):
        raise error

    monkeypatch.setattr("bot.store.library.Library.latest_versions", fail)
    assert printed(session, capsys, "/library list")["command"] == "library list"
