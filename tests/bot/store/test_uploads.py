"""An upload's cells are kept for a week, for its sender alone."""

from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import pytest

from bot.commands import all_commands
from bot.replies.answer import Reply
from bot.requests.kept_uploads import keep_upload, kept_upload
from bot.requests.request import Upload
from bot.service import Service
from bot.store.backup import back_up, restore
from bot.store.database import Database
from bot.store.erase import erase_server, erase_user
from bot.store.results import QuotaError, Results, remove_expired
from tests.bot.store.samples import AUTHOR, COLLEAGUE, NOW, OUTSIDER, contents

FLOWS = Upload(b"Year,Claims,Expenses\n1,1000,50\n2,900,40\n")


def is_kept(database, asker=AUTHOR, days=0):
    return kept_upload(database, asker, FLOWS.sha256, NOW + timedelta(days)) is not None


def test_another_column_is_valued_without_the_file(database):
    assert keep_upload(database, AUTHOR, FLOWS, NOW) is None
    kept = kept_upload(database, AUTHOR, FLOWS.sha256, NOW)
    options = {"cashflows": "Expenses", "file": "flows.csv", "curve": "0"}
    reply = Service(database, lambda: NOW).answer(all_commands()["pv"], options, AUTHOR, kept)
    assert (reply.values["present_value"], reply.file_hash) == (90, FLOWS.sha256)


def test_they_are_for_the_sender_in_that_scope(database):
    keep_upload(database, AUTHOR, FLOWS, NOW)
    assert [is_kept(database, asker) for asker in (AUTHOR, COLLEAGUE, OUTSIDER)] == [True, False, False]


def test_they_expire_a_week_after_their_last_use(database, monkeypatch):
    keep_upload(database, AUTHOR, FLOWS, NOW - timedelta(30))
    keep_upload(database, AUTHOR, FLOWS, NOW)
    assert (is_kept(database, days=6), is_kept(database, days=7)) == (True, False)
    monkeypatch.delattr("bot.requests.kept_uploads.cells_of")
    keep_upload(database, AUTHOR, FLOWS, NOW + timedelta(6))
    assert [remove_expired(database, NOW + timedelta(days)) for days in (12, 13)] == [0, 1]


@pytest.mark.parametrize(("erase", "subject"), [(erase_user, "1"), (erase_server, "20")])
def test_they_are_erased(database, erase, subject):
    keep_upload(database, AUTHOR, FLOWS, NOW)
    assert erase(database, subject)["uploads"] == 1
    assert not is_kept(database)


def test_they_are_backed_up_and_restored(database, tmp_path):
    keep_upload(database, AUTHOR, FLOWS, NOW)
    back_up(database, tmp_path / "backup")
    erase_user(database, "1")
    restore(database, tmp_path / "backup")
    assert is_kept(database)


def test_they_share_the_days_bytes_with_replies(database, monkeypatch):
    keep_upload(database, AUTHOR, FLOWS, NOW)
    monkeypatch.setattr("bot.store.results.MAX_BYTES_A_DAY", 50)
    with pytest.raises(QuotaError):
        Results(database, AUTHOR).record(Reply(title="x"), NOW)
    assert "in a day" in keep_upload(database, COLLEAGUE, FLOWS, NOW)
    assert keep_upload(database, replace(COLLEAGUE, is_operator=True), FLOWS, NOW) is None


def test_what_cannot_be_kept_is_noted_only_if_it_is_a_table(database, tmp_path):
    assert "too large" in keep_upload(database, AUTHOR, Upload(b"1,2\n" * 3_000_000), NOW)
    for data in (b"", b"\x89PNG\r\n", b"PK\3\4"):
        assert keep_upload(database, AUTHOR, Upload(data), NOW) is None
    assert contents(database)["uploads"] == []
    (damaged := tmp_path / "damaged.db").write_text("no store" * 100)
    with closing(Database(damaged)) as broken:
        assert "could not keep" in keep_upload(broken, AUTHOR, FLOWS, NOW)
