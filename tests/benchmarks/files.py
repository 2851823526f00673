import csv
import io
import tracemalloc
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import openpyxl

from engine.reading.curves.read import read_curve_file
from engine.reading.doubt import ReadOptions
from tests.benchmarks.timing import Result, race

# EIOPA's own file is not part of the project.
EIOPA = Path(__file__).parents[3] / "shared/files/EIOPA_RFR_20260630_Term_Structures.xlsx"


def quotes_of(data):
    return read_curve_file(data, ReadOptions(date(2026, 12, 31))).spec.quotes


def history(rows, columns):
    header = ",".join(["Date", *(f"{year}Y" for year in range(1, columns + 1))])
    cells = np.random.default_rng(1).uniform(2, 5, (1_000, columns))
    lines = [",".join(f"{cell:.6f}" for cell in row) for row in cells]
    days = (date(2026, 6, 30) - timedelta(back) for back in reversed(range(rows)))
    return "\n".join([header, *(f"{day},{lines[n % 1_000]}" for n, day in enumerate(days))]).encode()


def results():
    if EIOPA.exists():
        workbook = EIOPA.read_bytes()

        def by_openpyxl():
            book = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True, data_only=True)
            assert book["Main_Menu"]["A1"].value
            rows = list(book["RFR_spot_no_VA"].iter_rows(max_row=160, values_only=True))
            return [row[rows[1].index("Euro")] for row in rows[10:]]

        yield race(
            "EIOPA's 2 MB workbook",
            "openpyxl, read-only",
            lambda: quotes_of(workbook),
            by_openpyxl,
            np.allclose,
            faster_by=5,
        )
    data = history(17_600, 100)

    def by_csv_reader():
        for row in csv.reader(io.StringIO(data.decode())):
            last = row
        return [float(cell) / 100 for cell in last[1:]]

    work = f"A {len(data) / 1e6:.0f} MB history"
    yield race(work, "one csv.reader pass", lambda: quotes_of(data), by_csv_reader, np.allclose, at_most=2)
    tracemalloc.start()
    quotes_of(data)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    yield Result(f"{work}, peak memory", "the allowance", peak, 150, at_most=1, unit="MiB")
