"""The reading's examples, which are the data files in `examples/`.

Each line has a `text`, and what must become of it: `read` is its plain notation, `offers` the choices beside that
answer, `asks` the choices of a question, and `refused` a part of the refusal. A run's `read` marks a skipped entry
with `!`. A text is also tried without its line breaks, unless it `keeps_lines`.
"""

import pytest

from engine import Bond, InputError
from engine.questions.marks import Skipped
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions
from engine.reading.flows.read import read_cashflows
from engine.reading.phrases.runs.run import read_run
from tests.engine.reading.helpers import TODAY, examples

SCALES = {"pct": 100, "bp": 1e4, "df": 1, "price": 1}
READERS = {
    "curves": lambda text, order: read_curve_text(text, ReadOptions(TODAY, usual_order=order)),
    "flows": lambda text, order: read_cashflows(text, TODAY, order=order),
}


def pastes(outcome):
    for kind, read in READERS.items():
        for example in (example for example in examples(kind) if outcome in example):
            is_flattened = outcome == "read" and not example.get("keeps_lines")
            for text in dict.fromkeys([example["text"], example["text"].replace("\n", " " if is_flattened else "\n")]):
                yield pytest.param(read, text, example, id=text)


@pytest.mark.parametrize(("read", "text", "example"), list(pastes("read")))
def test_a_paste_is_read_and_its_plain_notation_reads_back(read, text, example):
    reading = read(text, example.get("order"))
    assert reading.spelt == read(example["read"], None).spelt == example["read"]
    if "offers" in example:
        assert reading.notes[0].startswith("Warning")
        assert [choice.text for choice in reading.choices] == example["offers"]


@pytest.mark.parametrize(("read", "text", "example"), list(pastes("asks")))
def test_a_paste_is_asked_about_and_each_choice_reads_one_way(read, text, example):
    with pytest.raises(InputError) as question:
        read(text, example.get("order"))
    assert [read(choice.text, example.get("order")).spelt for choice in question.value.choices] == example["asks"]


@pytest.mark.parametrize(("read", "text", "example"), list(pastes("refused")))
def test_a_paste_is_refused_with_its_cause(read, text, example):
    with pytest.raises(InputError) as refusal:
        read(text, example.get("order"))
    assert example["refused"] in str(refusal.value)


def summary(entry):
    if isinstance(entry, Skipped):
        assert entry.reason
        return f"!{entry.text}"
    sides = dict.fromkeys(f"{side * SCALES[entry.level.unit]:.10g}" for side in (entry.level.low, entry.level.high))
    return f"{entry.subject if isinstance(entry.subject, Bond) else entry.subject.label} {'/'.join(sides)}"


@pytest.mark.parametrize("example", examples("runs"), ids=lambda example: example["text"])
def test_a_run(example):
    curve = (
        QuotedCurve(read_curve_text(example["curve"], ReadOptions(TODAY)).spec, TODAY) if "curve" in example else None
    )
    entries = read_run(example["text"], TODAY, curve).entries
    owners = [f"{entry.label} " if example.get("has_labels") else "" for entry in entries]
    assert "; ".join(owner + summary(entry) for owner, entry in zip(owners, entries, strict=True)) == example["read"]
