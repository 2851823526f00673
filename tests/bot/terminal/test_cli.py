import base64
import io
import json
from pathlib import Path
from types import SimpleNamespace

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from bot.cli.main import main
from bot.terminal.prompt import CommandCompleter


@pytest.fixture
def run(capsys, monkeypatch):
    def invoked(*arguments, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return main(arguments), *capsys.readouterr()

    return invoked


def test_one_command_prints_its_table_and_writes_its_chart_and_export(run, tmp_path):
    status, out, _ = run("/curve", "2.0", "-0.5", "--working", "--csv", "--out", "results")
    paths = dict(line.split(": ") for line in out.splitlines() if line.startswith(("Chart", "CSV")))
    assert status == 0
    assert "1.010076" in out
    assert "9. Average" in out
    assert Path(paths["Chart"]).read_bytes().startswith(b"\x89PNG")
    assert Path(paths["CSV"]).parent == (tmp_path / "results").resolve()


def test_piped_lines_get_one_json_object_each_and_share_a_channel(run, tmp_path):
    status, out, _ = run("--json", typed="/curve 2 3\n\n/curve nonsense 4\n/rate 2y\n")
    answers = [json.loads(line) for line in out.splitlines()]
    assert (status, [answer["status"] for answer in answers]) == (2, ["ok", "refused", "ok"])
    assert answers[2]["rows"][0]["value"] == pytest.approx(3)
    assert not list(tmp_path.rglob("*.png"))


def test_a_fault_outranks_a_refusal(run, monkeypatch):
    monkeypatch.setattr("engine.answers.discounting.discount_factor", None)
    status, out, _ = run("--json", typed="/df 4 years:1\n/nope")
    assert (status, json.loads(out.splitlines()[0])["status"]) == (1, "failed")


def test_the_demo_answers_both_examples(run):
    status, out, _ = run("--demo")
    assert (status, out.count(".png")) == (0, 2)
    assert "0.874375" in out
    assert "0.9285" in out


def test_backup_restore_and_erase(run, monkeypatch, tmp_path):
    run("--json", "/curve 7 name:eur")
    assert run("backup", "copy.db")[0] == 0
    monkeypatch.setenv("CURVEBOT_DATA_DIR", str(tmp_path / "second"))
    assert run("restore", "missing.db")[0] == 2
    assert run("restore", "copy.db")[0] == 0
    assert "Nothing was erased" in run("erase", "--server", "20")[1]
    assert json.loads(run("--json", "/curve eur")[1])["rows"][0]["quote"] == 7


def test_a_missing_token_gets_one_line(run):
    status, _, err = run("serve")
    assert (status, len(err.splitlines())) == (2, 1)
    assert "DISCORD_TOKEN" in err


def test_settings_come_from_a_dotenv_file_and_are_never_echoed(run, tmp_path, monkeypatch):
    (tmp_path / ".env").write_text("\ufeffCURVEBOT_APPLICATION_ID=77\nCURVEBOT_SHARD_IDS=\n", encoding="utf-8")
    assert run("invite")[1].count("client_id=77&") == 2
    monkeypatch.setenv("CURVEBOT_SHARD_COUNT", "hunter2")
    status, _, err = run("invite")
    assert status == 2
    assert "CURVEBOT_SHARD_COUNT" in err
    assert "hunter2" not in err


def test_invite_reads_the_app_from_the_token_without_connecting(run, monkeypatch):
    monkeypatch.setattr("bot.discord_app.process.invite._ask_discord", None)
    monkeypatch.setenv("DISCORD_TOKEN", base64.b64encode(b"1234567890123456789").decode().rstrip("=") + ".a.b")
    assert run("invite")[1].count("client_id=1234567890123456789&") == 2


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("/cu", "/curve "),
        ("/library h", "/library history "),
        ("/df 4 co", "comp:"),
        ("/df 4 comp:qua", "quarterly"),
        ("/rate 5y curve:eu", "eur"),
    ],
)
def test_completion(session, ask, typed, expected):
    ask("/curve 2 name:eur")
    assert [found.text for found in CommandCompleter(session).get_completions(Document(typed), CompleteEvent())] == [
        expected
    ]


def test_the_prompt_answers_keeps_its_history_and_ends_well_after_a_typo(capsys, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.stdin", SimpleNamespace(isatty=lambda: True))
    with create_pipe_input() as keys, create_app_session(keys, DummyOutput()):
        keys.send_text("/nope\n/df 25 years:1 chart:false\nexit\n")
        assert main([]) == 0
    assert "0.800000" in capsys.readouterr().out
    assert "/df 25" in (tmp_path / "data" / "history").read_text()


@pytest.mark.parametrize("job", [("backup", "copy.db"), ("erase", "--user", "1")])
def test_a_job_on_the_wrong_store_names_it_and_makes_nothing(run, tmp_path, job):
    status, out, error = run(*job)
    assert (status, out) == (2, f"Store: {tmp_path / 'data' / 'curvebot.db'}\n")
    assert "There is no store" in error
    assert not list(tmp_path.iterdir())


def test_redirected_output_is_utf_8_whatever_the_locale(monkeypatch):
    monkeypatch.setattr("sys.stdout", out := io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    assert main(["/curve 2y=3 10y=4 type:par chart:false"]) == 0
    out.flush()
    assert "·" in out.buffer.getvalue().decode()
