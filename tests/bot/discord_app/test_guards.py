import logging

from bot.discord_app.flood import FloodGate
from bot.discord_app.logs import _Formatter
from bot.discord_app.restarts import wait_before_connecting


def test_the_flood_gate_reopens_and_forgets_idle_users():
    now = [0.0]
    gate = FloodGate(2, lambda: now[0])
    assert [gate.wait_for(1), gate.wait_for(1), gate.wait_for(1), gate.wait_for(2)] == [0, 0, 60, 0]
    now[0] = 61
    assert gate.wait_for(1) == 0
    assert list(gate._recent) == [1]


def test_a_crash_loop_stays_far_under_discords_thousand_connections_a_day(tmp_path):
    for shards in (1, 4):
        now, connections = 0.0, 0
        while now < 86_400:
            now += 1 + wait_before_connecting(tmp_path / str(shards), now, shards)
            connections += shards
        assert 100 < connections < 700


def test_ordinary_restarts_do_not_wait(tmp_path):
    assert not any(wait_before_connecting(tmp_path, second, 1) for second in range(20))


def test_the_log_holds_neither_the_token_nor_an_errors_text():
    try:
        float("5y 3.52")
    except ValueError as error:
        record = logging.LogRecord("discord", logging.ERROR, "", 0, "sent %s", ("s3cret",), (ValueError, error, None))
    line = _Formatter("s3cret").format(record)
    assert "ValueError" in line
    assert "s3cret" not in line
    assert "3.52" not in line
