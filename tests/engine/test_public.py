"""The engine as a notebook uses it."""

import ast
import inspect
import pickle
import re
from datetime import date
from pathlib import Path

import pytest

import engine
from bot.commands import all_commands
from bot.replies.advice import with_advice
from engine import InputError, build_curve, build_market_curve, check_run, present_value, read_file, read_paste
from engine.errors import Remedy
from engine.notes import is_warning, warning
from engine.questions import Flows

DAY, TENORS, RATES = date(2026, 5, 14), ["6M", "2Y", "5Y", "10Y"], [0.03, 0.033, 0.036, 0.04]


def test_the_released_names_are_still_public():
    assert set(engine.__all__) >= {
        "Bond", "BondPricer", "Compounding", "Curve", "DayCount", "InputError", "Interpolation", "QuoteType",
        "SolvencyTerms", "Tenor", "build_curve", "build_market_curve", "build_solvency_curves", "discount_factor",
        "present_value", "price_bill", "read_tenor", "risk_margin",
    }  # fmt: skip


@pytest.mark.parametrize("name", engine.__all__)
def test_every_public_name_and_method_has_a_docstring(name):
    public = getattr(engine, name)
    assert public.__doc__
    assert not public.__doc__.startswith(f"{name}(")  # which a dataclass makes up
    members = {key: getattr(public, key) for key in vars(public) if not key.startswith(("_", "model_"))}
    methods = {
        key: member for key, member in members.items() if inspect.isroutine(member) or isinstance(member, property)
    }
    assert [key for key, member in methods.items() if not inspect.getdoc(member)] == []


def test_tenors_may_be_strings():
    curve, same = build_curve(TENORS, RATES), build_curve([0.5, 2, 5, 10], RATES)
    assert curve.discount(["18m", 3, "7Y"]).tolist() == same.discount([1.5, 3, 7]).tolist()
    assert curve.forward("2y", "5y") == same.forward(2, 5)
    assert present_value(curve, ["2y"], [100]).present_value == pytest.approx(100 * engine.discount_factor(0.033, "2y"))
    with pytest.raises(InputError, match="by date"):
        curve.discount(DAY)


def test_a_dated_curve_answers_by_date_and_gives_its_own_par_rates():
    curve = build_market_curve("sofr", DAY, TENORS, RATES)
    assert list(map(curve.par_rate, TENORS)) == pytest.approx(RATES)
    assert curve.discount("2y") == curve.discount(date(2028, 5, 18)) == curve.discount(735 / 365)
    assert present_value(curve, [date(2028, 5, 18)], [1]).present_value == curve.discount("2y")


def test_a_paste_a_file_and_a_run_are_one_call_each():
    pasted = read_paste("SOFR swaps 6m 3.0 2y 3.29/3.31 5y 3.6 10y 4", DAY)
    assert (pasted.market, pasted.date, pasted.quotes) == ("sofr", DAY, pytest.approx(RATES))
    for curve in (pasted, build_market_curve("sofr", DAY, TENORS, RATES)):
        marks = check_run("2y 3.30; 10y 4.05; 5y HICP 2", curve).marks
        assert [mark.verdict for mark in marks] == ["ok", "high", "skipped"]
        assert marks[1].difference == pytest.approx(5e-4)
    data = b"Tenor,North,South\n1Y,2,3\n2Y,2.2,3.2"
    with pytest.raises(InputError) as question:
        read_file(data, DAY)
    quotes = [read_file(data, DAY, **choice.options).quotes for choice in question.value.choices]
    assert quotes == [(0.02, 0.022), (0.03, 0.032)]


def test_the_engine_names_no_command_and_sets_no_option():
    names, options = all_commands(), {option.name for command in all_commands().values() for option in command.options}
    spoken = re.compile(
        rf"(?<![\w/])/(?:{'|'.join(names)})\b|`(?:{'|'.join(options)}):|(?:Set|Add|add) `(?:{'|'.join(options)})`"
    )
    for path in Path(engine.__file__).parent.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and id(node) not in docstrings)
        assert not [text for text in texts if isinstance(text, str) and spoken.search(text)], path


@pytest.mark.parametrize("remedy", Remedy)
def test_the_bot_has_advice_for_every_kind_of_fault_and_a_stored_note_keeps_its_level(remedy):
    stored = Flows(
        years=[], amounts=[], notes=(with_advice(warning("it is odd.", remedy)), "It is plain.")
    ).model_dump_json()
    odd, plain = pickle.loads(pickle.dumps(Flows.model_validate_json(stored))).notes
    assert (is_warning(odd), is_warning(plain)) == (True, False) and len(odd.text) > len("it is odd.")
