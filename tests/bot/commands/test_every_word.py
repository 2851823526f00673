"""No typed word is dropped in silence. The lines are those of `examples/lines.jsonl`.

Each has a `line`, and what must become of it: the same figures as `same_as`, a question that `asks`, or `refused`.
"""

import json
import random
import re
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from bot.output.export import json_line, working_text
from bot.output.pages import pages
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from engine import Compounding
from engine.reading.lexicon.terms import FREQUENCIES
from engine.reading.lexicon.units import AMOUNT_UNITS
from tests.conftest import Clock
from tests.engine.reading.helpers import examples

ROOT = Path(__file__).parents[3]
READ = [example for example in examples("lines") if "same_as" in example]
TYPED = re.compile(r"/(curve|rate|check|swap|pv|bond|bill|df) ((?![a-z_]+:\S).+?)((?: [a-z_]+:\S.*)?)", re.DOTALL)
LINES = [example["line"] for example in READ if TYPED.fullmatch(example["line"])]


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.fixture(scope="module")
def folder_with_curves(tmp_path_factory):
    """Made once and copied, since there are hundreds of lines."""
    folder = tmp_path_factory.mktemp("curves")
    with closing(Database(folder / "curvebot.db")) as database:
        session = Session(Service(database, Clock()), Output(folder), "off")
        session.answer("/curve 1y=3.47 2y=3.39 5y=3.55 10y=3.87 20y=4.15 30y=4.12 market:sofr name:usd")
        session.answer("/curve 3 4 5 name:high")
        session.answer("/curve 2 2.5 3 name:low")
    return folder


@pytest.fixture(autouse=True)
def curves(folder_with_curves, tmp_path):
    shutil.copytree(folder_with_curves, tmp_path / "data")


def figures(reply):
    rows = [{name: value for name, value in row.items() if name not in ("query", "text")} for row in reply.rows]
    return [
        pytest.approx({k: v for k, v in record.items() if not isinstance(v, dict | list)})
        for record in (reply.values, *rows)
    ]


@pytest.mark.parametrize("example", READ, ids=lambda example: example["line"])
def test_a_line_reads_as_its_clean_one(ask, example):
    assert [f.expected for f in figures(ask(f"{example['line']} private:true"))] == figures(ask(example["same_as"]))


@pytest.mark.parametrize(
    "example", [e for e in examples("lines") if e not in READ], ids=lambda example: example["line"]
)
def test_a_line_that_must_not_be_read(session, example):
    refusal = session.answer(example["line"])
    assert example.get("asks", example.get("refused")) in refusal.message
    if "asks" in example:
        assert any(hasattr(session.answer(choice.line), "headline") for choice in refusal.choices)


@pytest.mark.parametrize("line", LINES)
def test_an_unknown_word_anywhere_is_shown_or_refused(session, line):
    name, text, options = TYPED.fullmatch(line).groups()
    words = text.split(" ")
    for at in random.Random(line).sample(range(len(words) + 1), 2):
        odd = f"/{name} {' '.join([*words[:at], 'zorvic', *words[at:]])}{options} private:true"
        answer = json.loads(json_line(session.answer(odd)))
        assert answer["status"] == "refused" or "zorvic" in f"{answer['unread']} {answer.get('read_as')}".lower(), odd


@pytest.mark.parametrize("line", [line for line in LINES if not line.startswith("/check")])
def test_read_as_gives_the_same_figures(ask, line):
    reply = ask(f"{line} private:true")
    assert [f.expected for f in figures(ask(reply.read_as))] == figures(reply)
    assert working_text(reply).startswith(f"Read as: {reply.read_as}")


@pytest.mark.parametrize("curve", ["4", "-0.5", "real 1.5", "4 4.2", "6m=4 2y=4.2"])
@pytest.mark.parametrize("kind", ["spot", "forward", "par"])
def test_read_as_spells_a_typed_curve_of_any_convention(ask, curve, kind):
    for comp in (comp for comp in Compounding if comp.per_year or kind != "par"):
        reply = ask(f"/pv 100 100 curve:{curve} type:{kind} comp:{comp}")
        assert [f.expected for f in figures(ask(reply.read_as))] == figures(reply)


def test_ordinary_lines_leave_nothing_unread(ask):
    noisy = [line for line in LINES if ask(f"{line} private:true").unread]
    assert len(noisy) < len(LINES) / 10, noisy


def test_unread_words_stand_under_the_headline_and_harmless_ones_in_the_working(ask):
    reply = ask("/swap hi, pay 3.85 25mm 5y zorvic thanks curve:usd")
    assert pages(reply)[0].splitlines()[1] == "Not used: `zorvic`"
    assert working_text(reply).endswith("Set aside: `hi`, `thanks`")


def test_read_as_saves_nothing(ask):
    assert "name:" not in ask("/curve 2 3 name:kept").read_as


@pytest.mark.parametrize("spelling", FREQUENCIES["semiannual"].split(", "))
def test_a_frequency_works_in_every_command(ask, spelling):
    lines = (
        "/df 4% 3y {}",
        "/rate 5y {}",
        "/check 2y {} 2.5",
        "/swap pay 4 5mm 5y {} curve:usd",
        "/bond DBR 2 2034-02-15 99 {}",
    )
    for line in (*lines, "/curve {} compounding 1y 3 2y 4", "/swap pay 4 5mm 5y curve:usd frequency:{}"):
        assert (
            ask(line.format(spelling) + " private:true").values
            == ask(line.format("semiannual") + " private:true").values
        )
    assert ask(f"/rate 5y {spelling}").rows[0]["value"] != ask("/rate 5y").rows[0]["value"]


@pytest.mark.parametrize(("unit", "power"), AMOUNT_UNITS.items())
def test_a_multiple_works_in_every_command(ask, unit, power):
    for line in (
        "/df 4% 3y {}",
        "/pv 1y={}",
        "/swap pay 4 {} 5y curve:usd",
        "/bond T 4 2034-02-15 99 {}",
        "/bill 13w 4 {}",
    ):
        assert (
            ask(line.format(f"2 {unit}")).values
            == ask(line.format(f"${2 * 10 ** int(power):,}") if int(power) > 3 else line.format("2k")).values
        )


def test_a_size_in_dv01_works_for_bonds_and_bills(ask):
    bond, bill = ask("/bond T 4.25 2034-11-15 99 50k dv01").values, ask("/bill 26w 3.6 dv01 5,000").values
    assert bond["face"] * bond["dv01"] / 100 == pytest.approx(50_000)
    assert bill["settlement_amount"] / bill["price"] * bill["dv01"] == pytest.approx(5_000)


def test_a_month_alone_says_which_day_it_took(ask):
    assert "Read `Mar 2027` as 2027-03-17." in ask("/swap pay 4 5mm 5y from Mar 2027 curve:usd").notes


def test_a_word_that_matters_skips_its_own_mark_alone(ask):
    reply = ask("/check 2y 3.39; 5y not 3.55; 10y 3.87 curve:usd")
    assert ([row["verdict"] for row in reply.rows], reply.unread) == (["ok", "skipped", "ok"], ("not",))
