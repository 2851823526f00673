"""Finding a curve by its market, in the channel and in the library."""

import json
import zlib
from dataclasses import replace
from datetime import date, timedelta

import pytest
from sqlalchemy import update

from bot.replies.answer import Reply, SharedCurve
from bot.service import Service
from bot.store import schema
from bot.store.library import Library
from bot.store.results import LIFETIME, Results
from bot.terminal.session import Output, Session
from bot.workers import jobs
from tests.bot.store.samples import AUTHOR, COLLEAGUE, NOW, OUTSIDER, spec

LATER = NOW + timedelta(minutes=1)
QUOTES = "1y=3.1 2y=3.3 5y=3.7"


def post(database, rate, market, *, asker=AUTHOR, now=NOW, private=False, is_seen=True):
    curve = SharedCurve(spec=spec(rate, market=market), author=asker.name, made_at=now)
    return Results(database, asker).record(Reply(title="Curve", curve=curve, private=private), now, is_seen=is_seen)


def posted_rates(database, now=NOW):
    by_market = Results(database, COLLEAGUE).last_curves_by_market(now)
    return {market: (posted.curve.spec.quotes[0], posted.follows_damage) for market, posted in by_market.items()}


def saved_labels(database, asker=COLLEAGUE):
    return {market: curve.label for market, curve in Library(database, asker).latest_by_market().items()}


def overwrite(database, table, condition, **values):
    with database.writing() as connection:
        connection.execute(update(table).where(condition).values(values))


def test_each_market_has_its_last_posted_curve_however_many_follow(database):
    assert posted_rates(database) == {}
    post(database, 0.01, "sonia")
    post(database, 0.02, "sonia")
    for _ in range(320):
        post(database, 0.03, "sofr")
    post(database, 0.04, "sofr")
    post(database, 0.05, None)
    assert list(posted_rates(database).items()) == [("sofr", (0.04, False)), ("sonia", (0.02, False))]


def test_only_what_this_channel_saw_counts_until_it_expires(database):
    post(database, 0.01, "sofr")
    post(database, 0.02, "sofr", private=True)
    post(database, 0.03, "sofr", is_seen=False)
    post(database, 0.04, "sofr", asker=replace(AUTHOR, place="server:20/99"))
    Results(database, AUTHOR).withdraw(post(database, 0.05, "sofr"))
    Results(database, AUTHOR).keep(post(database, 0.06, "sonia"))
    assert posted_rates(database) == {"sofr": (0.01, False), "sonia": (0.06, False)}
    assert posted_rates(database, NOW + LIFETIME) == {"sonia": (0.06, False)}


@pytest.mark.parametrize(
    ("damage", "is_sonia_in_doubt"),
    [(b"junk", True), (zlib.compress(json.dumps({"curve": {"spec": {"market": "sofr"}}}).encode()), False)],
)
def test_a_damaged_reply_is_passed_over_and_reported(database, damage, is_sonia_in_doubt):
    post(database, 0.01, "sonia")
    post(database, 0.02, "sofr")
    overwrite(database, schema.results, schema.results.c.id == post(database, 0.03, "sofr"), reply=damage)
    post(database, 0.04, "estr")
    assert posted_rates(database) == {"estr": (0.04, False), "sofr": (0.02, True), "sonia": (0.01, is_sonia_in_doubt)}


def test_the_library_gives_the_latest_date_and_then_the_last_saved(database):
    library = Library(database, AUTHOR)
    assert saved_labels(database) == {}
    library.save("usd", spec(market="sofr"), NOW)
    library.save("USD", spec(market="sofr"), NOW)
    library.save("old", spec(market="sofr", date=date(2026, 3, 31)), LATER)
    library.save("z", spec(market="sonia"), NOW)
    library.save("a", spec(market="sonia"), LATER)
    library.save("moved", spec(market="estr"), NOW)
    library.save("moved", spec(), NOW)
    assert saved_labels(database) == {"sofr": "usd@2", "sonia": "a@1"}
    assert saved_labels(database, OUTSIDER) == {}
    library.delete("usd", LATER)
    assert saved_labels(database)["sofr"] == "old@1"


@pytest.mark.parametrize("damage", ["junk", '{"market": "sofr"}'])
def test_a_damaged_version_is_passed_over(database, damage):
    library = Library(database, AUTHOR)
    library.save("sound", spec(market="sofr"), NOW)
    library.save("broken", spec(market="sofr"), LATER)
    overwrite(database, schema.versions, schema.versions.c.key == "broken", spec=damage)
    assert saved_labels(database) == {"sofr": "sound@1"}
    assert library.markets_of(["sound", "broken"])["sound"] == "sofr"


def test_markets_of_names(database):
    library = Library(database, AUTHOR)
    library.save("GBP", spec(market="sofr"), NOW)
    library.save("GBP", spec(market="sonia"), NOW)
    library.save("plain", spec(discount=spec(market="estr")), NOW)
    library.save("gone", spec(market="sofr"), NOW)
    library.delete("gone", NOW)
    assert library.markets_of(["Gbp", "plain", "gone", "unknown"]) == {"gbp": "sonia", "plain": None}
    assert library.markets_of([]) == Library(database, OUTSIDER).markets_of(["gbp"]) == {}


def test_a_curve_saved_privately_in_discord_is_never_found_by_its_market(database, clock):
    service, options = Service(database, clock), {"rates": QUOTES, "market": "sofr"}
    jobs.answer(service, AUTHOR, "curve", options | {"name": "open"})
    clock.now += timedelta(minutes=1)
    jobs.answer(service, AUTHOR, "curve", options | {"name": "typed", "private": "true"})
    private_post = jobs.answer(service, AUTHOR, "curve", options | {"private": "true"})
    jobs.save(service, AUTHOR, private_post.result_id, "clicked")
    assert Library(database, AUTHOR).names() == ["clicked", "open", "typed"]
    assert saved_labels(database) == saved_labels(database, AUTHOR) == {"sofr": "open@1"}
    jobs.answer(service, COLLEAGUE, "curve", options | {"name": "typed"})
    assert saved_labels(database) == {"sofr": "typed@2"}


def test_a_curve_saved_privately_in_the_terminal_is_never_found_by_its_market(database, clock, tmp_path):
    session = Session(Service(database, clock), Output(tmp_path))
    session.answer(f"/curve {QUOTES} market:sofr name:usd")
    session.answer(f"/curve {QUOTES} market:sonia name:gbp private:true")
    assert Library(database, session.asker).names() == ["gbp", "usd"]
    assert saved_labels(database, session.asker) == {"sofr": "usd@1"}
