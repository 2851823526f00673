from dataclasses import replace
from datetime import timedelta

import pytest

from bot.store.asker import Asker
from bot.store.library import Library
from bot.workers import jobs
from tests.bot.store.samples import AUTHOR, COLLEAGUE

FIRST, SECOND = (Asker(number, "guest", f"user:{number}", "group/30") for number in "12")
DECIMALS = {"rates": "0.02 0.022", "name": "book"}


def tap(service, post, asker, label=""):
    number = next(at for at, own in enumerate(post.choices) if label in own.lower())
    return service.choose(post.result_id, number, asker, {})


def versions(service, asker):
    library = Library(service.database, asker)
    return len(library.history("book")) if library.has("book") else 0


@pytest.mark.parametrize("tapper", [FIRST, SECOND])
def test_a_choice_uses_the_curve_that_its_reply_used(service, tapper):
    jobs.answer(service, FIRST, "curve", {"rates": "sofr: 5y=2 10y=3 30y=3.5", "name": "book", "private": "true"})
    post = jobs.answer(service, FIRST, "rate", {"query": "5/10/30", "curve": "book"})
    for owner in (FIRST, SECOND):
        jobs.answer(service, owner, "curve", {"rates": "5y=7 10y=9 30y=7", "name": "book", "private": "true"})
    assert tap(service, post, tapper, "fly").rows[0]["value"] == pytest.approx(50)


@pytest.mark.parametrize(("asker", "tapper"), [(FIRST, SECOND), (AUTHOR, COLLEAGUE)])
def test_a_colleagues_tap_saves_nothing(service, asker, tapper):
    reply = tap(service, jobs.answer(service, asker, "curve", DECIMALS), tapper)
    assert "somebody else asked" in reply.notes[-1]
    assert (versions(service, asker), versions(service, tapper)) == (1, int(asker.scope == tapper.scope))


def test_the_askers_tap_saves_but_never_over_a_newer_version(service):
    post = jobs.answer(service, AUTHOR, "curve", DECIMALS)
    assert tap(service, post, AUTHOR).saved_as == "book@2"
    post = jobs.answer(service, AUTHOR, "curve", DECIMALS)
    jobs.answer(service, COLLEAGUE, "curve", {"rates": "4 5", "name": "book"})
    assert "version 4 was saved after" in tap(service, post, AUTHOR).notes[-1]
    assert versions(service, AUTHOR) == 4


def test_a_tap_on_a_later_day_keeps_the_day_of_its_reply(service, clock):
    post = jobs.answer(service, AUTHOR, "curve", {"rates": "1y=0.02 2y=0.022", "market": "sofr"})
    clock.now += timedelta(3)
    assert tap(service, post, replace(AUTHOR, user_id="7")).values["date"] == "2026-05-14"
