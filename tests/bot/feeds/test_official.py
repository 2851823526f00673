import asyncio
from datetime import date, timedelta

import pytest
import QuantLib as ql

from bot.feeds.fetcher import Fetcher
from bot.feeds.kept import OfficialFigures
from bot.feeds.publishers import CURVES
from bot.requests.options import CURVE
from tests import oracle
from tests.bot.feeds.mirror import SVENSSON, ten_year


@pytest.fixture
def feeds(mirror):
    return mirror.url


def value(reply):
    return reply.rows[0]["value"]


@pytest.mark.parametrize(
    ("reference", "day"),
    [
        ("ust", date(2026, 5, 13)),
        ("ust@-1w", date(2026, 5, 7)),
        ("ust@2026-01-01", date(2025, 12, 31)),
        ("jgb", date(2026, 5, 13)),
        ("jgb@2026-05-05", date(2026, 5, 1)),
        ("official/JGB@2026-03-01", date(2026, 2, 27)),
    ],
)
def test_a_reference_takes_the_last_curve_on_or_before_its_day_and_credits_it(ask, reference, day):
    reply = ask(f"/rate 10y curve:{reference}")
    assert value(reply) == pytest.approx(ten_year(day))
    assert str(day) in reply.reading
    assert [note[:7] for note in reply.notes] == ["Source:"]


def test_the_ecbs_curve_is_its_formula_also_when_saved_or_shifted(ask):
    ask("/curve ecb@2026-05-08 name:aaa")
    betas, taus = ([(SVENSSON[f"{kind}{n}"] + 0.08) for n in ns] for kind, ns in (("BETA", range(4)), ("TAU", (1, 2))))
    parameters = ql.Array([*(beta / 100 for beta in betas), *(1 / tau for tau in taus)])
    theirs = ql.FittedBondDiscountCurve(
        oracle.ORIGIN, ql.SvenssonFitting(), parameters, oracle.after(400), oracle.THIRTY
    )
    expected = theirs.zeroRate(7.3, ql.Continuous).rate() * 100
    assert value(ask("/rate 7.3y curve:aaa")) == pytest.approx(expected, abs=1e-10)
    assert value(ask("/rate 7.3y curve:aaa +25bp")) == pytest.approx(expected + 0.25, abs=1e-10)


def test_eiopas_countries_come_from_one_download(ask, refusal, mirror):
    names = ("eiopa", "eiopa-va", "eiopa-sweden", "eiopa-sek-va")
    assert [value(ask(f"/rate 5y {name}")) for name in names] == pytest.approx([2.5, 2.7, 2.0, 2.2])
    assert "eiopa-sweden" in refusal("/curve eiopa-swedn")
    assert len(mirror.requests) == 2


def test_no_link_off_the_publishers_host_is_followed(refusal, mirror):
    mirror.eiopa_link = mirror.eiopa_link.replace("www.eiopa.europa.eu", "elsewhere.example")
    assert "/import" in refusal("/curve eiopa")
    assert not any("elsewhere" in path for path in mirror.requests)


def test_the_latest_is_asked_for_only_when_it_is_due_and_a_past_day_never_again(ask, mirror, clock, monkeypatch):
    monkeypatch.setattr("bot.feeds.fetcher._REMEMBERED_SECONDS", 0)
    ask("/library pin ust")
    clock.now += timedelta(hours=8)
    ask("/rate 10y")
    assert len(mirror.requests) == 1
    clock.now += timedelta(hours=8)
    for _ in range(2):
        assert "2026-05-14 should be out" in ask("/rate 10y").notes[0]
    assert len(mirror.requests) == 2
    mirror.last, clock.now = date(2026, 5, 14), clock.now + timedelta(hours=2)
    assert value(ask("/rate 10y")) == pytest.approx(ten_year(mirror.last))
    clock.now += timedelta(400)
    ask("/compare ust@2026-03-03")
    assert len(mirror.requests) == 3


NONSENSE = [
    (200, "<html>Sorry</html>"),
    (200, ""),
    (200, 'Date,"1 Mo","2 Yr","10 Yr"\n05/14/2026,3,350,4'),
    (200, 'Date,"1 Mo","2 Yr","10 Yr"\n05/14/2026,3,3'),
    (200, 'Date,"1 Mo","2 Yr","10 Yr"\n05/14/2019,3,3,4'),
    (302, ""),
    (429, "<html>"),
    (503, "<html>"),
]


@pytest.mark.parametrize("fault", NONSENSE)
def test_a_bad_reply_never_becomes_a_curve_and_what_is_kept_is_served(fault, ask, refusal, mirror, clock, monkeypatch):
    monkeypatch.setattr("bot.feeds.fetcher._RETRY_SECONDS", 0)
    ask("/curve ust")
    mirror.fault, clock.now = fault, clock.now + timedelta(1)
    reply = ask("/curve ust")
    assert (reply.values["date"], reply.notes[0][:8]) == ("2026-05-13", "Warning:")
    asked = len(mirror.requests)
    ask("/curve ust")
    assert len(mirror.requests) == asked
    assert "/import" in refusal("/curve ust@2020-06-01")
    assert "/elsewhere" not in mirror.requests


async def test_many_askers_cause_one_download(service, mirror):
    async def attempt(tried):
        return OfficialFigures(service.database, service.clock(), tried).on_or_before(CURVES["ust"], date(2026, 3, 3))

    async def take_in(fetch, data):
        service.take_in(fetch, data)

    fetcher = Fetcher(mirror.url, "Curvebot")
    assert all(await asyncio.gather(*(fetcher.around(attempt, take_in) for _ in range(12))))
    assert len(mirror.requests) == 1


def test_a_saved_name_wins_and_is_suggested_first(ask, service, session):
    ask("/curve 1 2 name:ust")
    ask("/curve 1 2 name:usd")
    assert [value(ask(f"/rate 2y curve:{name}")) for name in ("ust", "official/ust")] == pytest.approx([2, 3.5])
    assert service.suggest(CURVE, "", session.asker)[:3] == ["usd", "ust", "ecb"]


@pytest.mark.parametrize("curve", ["ust", "ecb", "jgb"])
@pytest.mark.parametrize("point", ["2s10s", "10y", "2y5y", "7y df"])
def test_history_gives_what_rate_gives_on_each_day(ask, curve, point):
    rows = ask(f"/history {point} curve:{curve} since:2026-04-28 until:2026-05-08").rows
    by_rate = [value(ask(f"/rate {point} curve:{curve}@{row['date']}")) for row in rows]
    assert len(rows) > 4
    assert [row["value"] for row in rows] == pytest.approx(by_rate, abs=1e-8)


def test_history_of_a_saved_curve_takes_each_days_last_version_and_no_guesses(ask):
    for rates, day in (("2 3", "01-30"), ("9 9", "02-27"), ("2.5 3.25", "02-27"), ("1y=4", "03-31")):
        ask(f"/curve {rates} date:2026-{day} name:own")
    reply = ask("/history 2y own")
    assert ([row["value"] for row in reply.rows], reply.values["change_bp"]) == (
        pytest.approx([3, 3.25]),
        pytest.approx(25),
    )
    assert "Left out: 1 day" in reply.notes[0]
