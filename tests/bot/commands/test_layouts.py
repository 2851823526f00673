"""A library is taught a table's columns once."""

from dataclasses import replace

import pytest

from bot.commands import all_commands
from bot.requests.request import Upload
from bot.store.asker import Asker

ANN = Asker("1", "ann", "server:9", "channel:5")
CURVE = "/curve 1y=3.74 2y=3.73 5y=3.73 7y=3.81 market:sofr"
ROWS = "W1;1;10000000;2026-05-18;2031-05-18;3,40\nW2;2;4000000;2026-05-18;2029-05-18;4,10\n"
STRANGE = f"K1;K2;K3;K4;K5;K6\n{ROWS}"
PLAIN = "Id;Side;Notional;Start;Maturity;Fixed rate\n" + ROWS.replace(";1;", ";Pay;").replace(";2;", ";Receive;")
ROLES = "id=A, side=B, notional=C, start=D, maturity=E, rate=F"


@pytest.fixture
def value(ask, tmp_path):
    """The statement's value, as its copy with plain headings gives it."""
    ask(CURVE)
    (tmp_path / "strange.csv").write_text(STRANGE)
    (tmp_path / "plain.csv").write_text(PLAIN)
    return ask("/swap file:plain.csv").values["npv"]


def test_a_layout_is_remembered_replaced_and_forgotten(value, ask, refusal):
    assert ask(f"/swap file:strange.csv columns:{ROLES}, pay=1").values["npv"] == value
    again = ask("/swap file:strange.csv")
    assert again.values["npv"] == value
    assert any("remembered layout" in note for note in again.notes)
    ask(f"/swap file:strange.csv columns:{ROLES}, pay=2")
    assert ask("does this look right? file:strange.csv").values["npv"] == -value
    assert refusal("/swap file:strange.csv columns:auto") == refusal("/swap file:strange.csv")


def test_a_mapping_that_gave_no_answer_is_not_remembered(value, ask, refusal):
    ask(f"/swap file:strange.csv columns:{ROLES}, pay=1")
    assert "no column `Z`" in refusal("/swap file:strange.csv columns:side=Z")
    assert "no role `sides`" in refusal("/swap file:strange.csv columns:sides=B")
    assert ask("/swap file:strange.csv").values["npv"] == value


def test_a_full_library_answers_and_says_that_it_did_not_remember(value, ask, monkeypatch):
    monkeypatch.setattr("bot.store.limits.MAX_LAYOUTS", 0)
    reply = ask(f"/swap file:strange.csv columns:{ROLES}, pay=1")
    assert "limit of 0 layouts" in reply.notes[-1]


def test_taps_teach_the_layout_without_a_second_upload(service):
    def swap(asker):
        given = {"trade": "all", "file": "s.csv", "curve": "SOFR 1y=3.74 2y=3.73 5y=3.73 7y=3.81"}
        return service.answer(all_commands()["swap"], given, asker, Upload(STRANGE.encode()))

    answer = swap(ANN)
    for _ in range(4):
        if hasattr(answer, "message"):
            answer = service.choose(service.record_question(answer, ANN), 0, ANN, {})
    assert swap(replace(ANN, user_id="2")).values == answer.values
    assert hasattr(swap(replace(ANN, scope="server:8")), "message")
