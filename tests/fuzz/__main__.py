"""`make fuzz`: coverage-guided input for the readers. Anything but an answer or an InputError is a find."""

import sys
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["engine"]):
    from engine.reading.bonds.name import match_name, tidy

    from engine import InputError
    from engine.marks.check import judge_run
    from engine.quotes.quoted import QuotedCurve
    from engine.reading.curves.read import read_curve_file, read_curve_text
    from engine.reading.doubt import ReadOptions
    from engine.reading.flows.read import read_cashflows
    from engine.reading.phrases.point_list import read_points
    from engine.reading.phrases.runs.run import read_run

import numpy as np

from tests.engine.reading.helpers import examples

CURVES, FLOWS, RUNS = ([example["text"] for example in examples(name)] for name in ("curves", "flows", "runs"))
TODAY = date(2026, 5, 14)
CURVE = QuotedCurve(read_curve_text("SOFR 1y 3.5 5y 3.6 30y 4", ReadOptions(TODAY)).spec, TODAY)
# The first byte of an input picks its reader.
READERS = [
    (CURVES, lambda data: read_curve_text(text_of(data), ReadOptions(TODAY))),
    (CURVES, lambda data: read_curve_file(data, ReadOptions(TODAY))),
    (FLOWS, lambda data: read_cashflows(text_of(data), TODAY)),
    (RUNS, lambda data: judge_run(read_run(text_of(data), TODAY, CURVE).entries, CURVE, 1e-4)),
    (["what is H7 5y semi, 2s10s, 5y in 2y, 5/10/30"], lambda data: read_points(text_of(data), TODAY, CURVE)),
    (["T 4 1/4 11/15/34", "UKT 4.25% 7 Dec 2040"], lambda data: match_name(tidy(text_of(data))).read(TODAY)),
]


def text_of(data):
    return data.decode(errors="replace")


def try_one(data):
    with suppress(InputError), np.errstate(all="ignore"):
        READERS[data[0] % len(READERS) if data else 0][1](data[1:])


with tempfile.TemporaryDirectory() as corpus:
    for number, (seeds, _) in enumerate(READERS):
        for at, seed in enumerate(seeds):
            (Path(corpus) / f"{number}-{at}").write_bytes(bytes([number]) + seed.encode())
    atheris.Setup([sys.argv[0], corpus, "-max_len=600", "-timeout=10", *sys.argv[1:]], try_one)
    atheris.Fuzz()
