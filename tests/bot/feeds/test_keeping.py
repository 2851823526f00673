"""What a publisher sends is checked before it is kept, and fetched again where it may be wrong."""

import asyncio
import ssl
from datetime import UTC, date, datetime, timedelta
from types import SimpleNamespace

import aiohttp
import pytest

from bot.cli.main import main
from bot.feeds.kept import Fetch, OfficialFigures
from bot.feeds.network import proxy_for
from bot.feeds.publishers import SOURCES
from bot.feeds.source import Batch, NonsenseError
from bot.store.database import StoreError
from bot.store.official import OfficialStore
from tests.bot.feeds.mirror import EIOPA_LINK, eiopa_zip, ten_year

HEAD = 'Date,"1 Mo","2 Yr","10 Yr","30 Yr"\n'
GOOD = "05/13/2026,3.60,3.50,4.20,4.55\n"


@pytest.fixture
def feeds(mirror, monkeypatch):
    monkeypatch.setattr("bot.feeds.fetcher._REMEMBERED_SECONDS", 0)
    return mirror.url


def take_in(service, source, body):
    service.take_in(Fetch(source, Batch("2026", "", date(2026, 12, 31))), body.encode())
    return OfficialStore(service.database).days(source, date.min, date.max)


def level(ask, reference, point="10y"):
    return ask(f"/rate {point} curve:{reference}").rows[0]["value"]


@pytest.mark.parametrize(
    ("source", "body"),
    [
        *(("ust", f"{HEAD}{GOOD}05/12/2026,3.60,3.50,4.20,{cut}") for cut in ("", "4", "4.", "4.5")),
        ("ust", f"{HEAD}05/12/2026,3.60,3.50,4.20,4"),
        ("ust", f"{HEAD}05/12/2026,0.00,0.00,0.00,0.00\n"),
        ("ust", f"{HEAD}05/12/2026,0.36,0.35,0.42,0.45\n"),
        ("ust", f"{HEAD}05/12/2026,36.0,35.0,42.0,45.5\n"),
        ("ust", f"{HEAD}{GOOD}05/12/2026,3.60,0.35,4.20,4.55\n"),
        ("ust", f"{HEAD}{GOOD}05/13/2026,3.60,3.50,4.21,4.55\n"),
        ("sonia", "DATE,IUDSOIA\n11 May 2026,3.97\n12 May 2026,0.397\n"),
        ("sonia", "DATE,IUDSOIA\n11 May 2026,3.97\n11 May 2026,3.98\n"),
        ("sofr", "[" * 100_000),
    ],
    ids=lambda value: value[-20:],
)
def test_figures_that_cannot_be_right_are_not_kept(service, source, body):
    with pytest.raises(NonsenseError):
        take_in(service, source, body)
    assert not OfficialStore(service.database).batches(source)


def test_a_new_day_is_judged_by_the_kept_ones_and_a_real_spike_passes(service):
    assert len(take_in(service, "sonia", "DATE,IUDSOIA\n07 May 2026,2.43\n08 May 2026,5.25\n11 May 2026,2.55\n")) == 3
    with pytest.raises(NonsenseError, match="jump"):
        take_in(service, "sonia", "DATE,IUDSOIA\n12 May 2026,0.255\n")


def test_a_last_row_that_may_be_cut_is_left_for_the_next_fetch(service):
    body = "DATE,IUDSOIA\n07 May 2026,3.9712\n08 May 2026,3.971\n11 May 2026,3.9714\n12 May 2026,3.9"
    assert take_in(service, "sonia", body)[-1] == date(2026, 5, 11)


def test_a_year_with_months_missing_is_fetched_again(ask, mirror, clock):
    mirror.fault = 200, HEAD + GOOD
    ask("/curve ust")
    mirror.fault, clock.now = None, clock.now + timedelta(minutes=2)
    assert level(ask, "ust@2026-03-03") == pytest.approx(ten_year(date(2026, 3, 3)))


def test_a_correction_is_taken_up_a_day_later(ask, mirror, clock):
    first = level(ask, "ust@2026-05-13", "30y")
    mirror.fault = 200, mirror.body("treasury", {"field_tdr_date_value": "2026"}).replace("4.75", "4.77", 1)
    clock.now += timedelta(hours=25)
    assert (first, level(ask, "ust@2026-05-13", "30y")) == pytest.approx((4.75, 4.77))


def test_the_operator_can_have_days_fetched_again(ask, mirror, service, capsys):
    ask("/curve ust")
    assert main(["forget", "ust", "--since", "2026-05-12"]) == 0
    assert "2 days" in capsys.readouterr().out
    assert ask("/curve ust").values["date"] == "2026-05-13"
    assert len(mirror.requests) == 2


def test_a_store_that_cannot_keep_figures_still_leaves_the_publisher_alone(refusal, mirror, monkeypatch):
    def full(*_, **__):
        raise StoreError("The store is full.")

    monkeypatch.setattr(OfficialStore, "keep", full)
    assert all("store" in refusal("/curve ust") for _ in range(3))
    assert len(mirror.requests) == 1


@pytest.mark.parametrize(
    ("name", "part", "no_data"),
    [("sonia", "Datefrom=01/Jan/2026", "DATE,IUDSOIA\r\n"), ("estr", "startPeriod=2026", None)],
)
def test_a_year_with_no_figure_yet_falls_back_on_the_last(session, service, mirror, clock, name, part, no_data):
    usual, clock.now = mirror.body, datetime(2026, 1, 7, 12, tzinfo=UTC)
    mirror.body = lambda path, query: no_data if part in mirror.requests[-1] else usual(path, query)

    async def latest(tried):
        kept = OfficialFigures(service.database, clock.now, tried)
        return kept.on_or_before(SOURCES[name], date.max).date, kept.faults

    async def keep(fetch, data):
        service.take_in(fetch, data)

    assert asyncio.run(session._fetcher.around(latest, keep)) == (date(2025, 12, 31), [])


def test_eiopas_month_is_looked_for_from_the_first_and_its_lack_is_said(ask, mirror, clock):
    clock.now = datetime(2026, 6, 1, 9, tzinfo=UTC)
    for reference in ("eiopa@2026-05-31", "eiopa@2026-05-29", "eiopa@2026-06-30"):
        assert ask(f"/curve {reference}").notes[0].startswith("Warning: this is `eiopa` of 2026-04-30")
    mirror.eiopa_link = EIOPA_LINK.replace("20260430", "20260531").replace("1_en", "2_en")
    mirror.pages["2_en"], clock.now = eiopa_zip("2026-05-31"), clock.now + timedelta(2)
    assert ask("/curve eiopa@2026-05-31").values["date"] == "2026-05-31"


def test_a_month_that_eiopa_issues_again_is_taken_up(ask, mirror, clock):
    first = level(ask, "eiopa")
    mirror.eiopa_link = EIOPA_LINK.replace("1_en", "2_en")
    mirror.pages["2_en"], clock.now = eiopa_zip(euro=0.026), clock.now + timedelta(5)
    assert (first, level(ask, "eiopa")) == pytest.approx((2.5, 2.6))


def test_the_trial_calculation_of_2019_is_never_taken(ask, mirror):
    link = "https://www.eiopa.europa.eu/document/download/{}_en?filename=December%202019.zip".format
    mirror.pages = {
        "rss": f"<link>{EIOPA_LINK}</link><link>{link('trial')}</link>",
        "previous-releases": f'<a href="{link("real")}">',
        "trial_en": eiopa_zip("2019-12-31", 0.011),
        "real_en": eiopa_zip("2019-12-31", 0.01),
    }
    assert level(ask, "eiopa@2019-12-31") == pytest.approx(1)


@pytest.mark.parametrize("name", ["uk", "gb", "gbp", "sterling"])
def test_sterling_is_found_under_its_older_code(ask, name):
    assert level(ask, f"eiopa-{name}") == pytest.approx(4)


def test_an_untrusted_certificate_is_named(refusal, monkeypatch):
    async def untrusted(*_):
        raise aiohttp.ClientConnectorCertificateError(SimpleNamespace(), ssl.SSLCertVerificationError())

    monkeypatch.setattr("bot.feeds.fetcher.Fetcher._get", untrusted)
    assert "certificate" in refusal("/curve ust")


def test_the_proxy_holds_for_all_but_its_exceptions(monkeypatch):
    monkeypatch.setenv("https_proxy", "proxy.example:3128")
    monkeypatch.setenv("no_proxy", "inside.example")
    hosts = ("outside.example", "inside.example", "127.0.0.1")
    assert [proxy_for(f"https://{host}/") for host in hosts] == ["http://proxy.example:3128", None, None]
