"""The workbook of a statement. A trade's value and accrued interest follow its fixed rate."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from bot.replies.answer import Record
from bot.replies.book import Cell, Figure, Sheet, SheetColumn
from bot.replies.sheets.curve import CurveSheets
from engine.answers import StatementResult
from engine.arrays import Floats
from engine.quotes import QuotedCurve
from engine.swaps import Leg, Pricer, day_at

_MOST_PERIODS = 10_000


def _periods(
    name: str, leg: Leg, amounts: tuple[str, Floats], factors: Floats, pricer: Pricer, sheets: CurveSheets
) -> Sheet:
    dates = {"Start": leg.start, "End": leg.end, "Paid": leg.pay}
    heading, sizes = amounts
    columns = [
        SheetColumn("Number", (leg.owner + 1).tolist(), "number", name=f"{name}_owners"),
        *(
            SheetColumn(title, [day_at(pricer.curve, time) for time in times.tolist()], "date")
            for title, times in dates.items()
        ),
        SheetColumn("Years", leg.pay.tolist(), "years"),
        SheetColumn(heading, sizes.tolist(), "money", role="solved"),
        SheetColumn("Discount factor", factors.tolist(), "factor", sheets.discounting.factor("{Years}")),
        SheetColumn(
            "Value", (sizes * factors).tolist(), "money", f"{{{heading}}}*{{Discount factor}}", f"{name}_values"
        ),
    ]
    return Sheet(f"{name} legs", "The payments that are left, by the trade's number.", (), columns)


def _trades(
    rows: Sequence[Record], pricer: Pricer, kept: list[int], reading: str | None, has_legs: bool
) -> list[SheetColumn]:
    def of_rows(name: str) -> list[Cell]:
        return [cast(Cell, row[name]) for row in rows]

    def of_leg(heading: str, values: Floats, leg: str) -> SheetColumn:
        formula = f"SUMIF({leg}_owners,{{Number}},{leg}_values)" if has_legs else ""
        return SheetColumn(heading, values[kept].tolist(), "money", formula, role=None if has_legs else "solved")

    fixed, floating = pricer.accrued_legs()
    sign = "-" if reading and reading.endswith("reversed") else ""
    expected = f"{sign}({{Value}}-{{Accrued}})" if reading and reading.startswith("clean") else f"{sign}({{Value}})"

    def where_marked(formula: str) -> list[str]:
        return ["" if row["mark_diff"] is None else formula for row in rows]

    return [
        SheetColumn("Trade", of_rows("id")),
        SheetColumn("Number", [place + 1 for place in kept], "number"),
        SheetColumn("Side: 1 receives", pricer.signs[kept].tolist(), "number", role="input"),
        SheetColumn("Notional", of_rows("notional"), "money", role="solved"),
        SheetColumn("Maturity", [day_at(pricer.curve, end) for end in pricer.schedules.ends[kept].tolist()], "date"),
        SheetColumn("Fixed rate", pricer.rates[kept].tolist(), "rate", role="input"),
        SheetColumn(
            "Value", of_rows("npv"), "money", "{Side: 1 receives}*({Fixed rate}*{Annuity}-{Floating leg})", "Values"
        ),
        SheetColumn(
            "Accrued",
            of_rows("accrued"),
            "money",
            "{Side: 1 receives}*({Fixed rate}*{Accrued at 1}-{Floating accrued})",
            "Accrued",
        ),
        SheetColumn("Mark", of_rows("mark"), "money", role="input"),
        SheetColumn("Difference", of_rows("mark_diff"), "money", formulas=where_marked(f"{{Mark}}-{expected}")),
        SheetColumn(
            "In bp",
            of_rows("mark_diff_bp"),
            "years",
            formulas=where_marked("{Difference}/{Annuity}*10000"),
        ),
        SheetColumn(
            "Verdict",
            of_rows("verdict"),
            formulas=where_marked('IF(ABS({In bp})<=Tolerance,"ok","off")'),
        ),
        SheetColumn("DV01", of_rows("dv01"), "money", role="solved"),
        of_leg("Annuity", pricer.annuities, "Fixed"),
        of_leg("Floating leg", pricer.floating_values, "Floating"),
        SheetColumn("Accrued at 1", fixed[kept].tolist(), "money", role="solved"),
        SheetColumn("Floating accrued", floating[kept].tolist(), "money", role="solved"),
    ]


def statement_book(rows: Sequence[Record], result: StatementResult, quoted: QuotedCurve) -> list[Sheet]:
    """Return the sheets of the trades, those that were skipped, the DV01s, and every payment if they are few."""
    pricer, reading, tolerance = result.pricer, result.reading, result.tolerance
    kept = [place for place, row in enumerate(result.places) if row not in result.faults]
    valued = [rows[result.places[place]] for place in kept]
    skipped = [rows[row] for row in sorted(result.faults)]
    has_legs = len(pricer.floating.pay) <= _MOST_PERIODS
    sheets = CurveSheets(quoted, np.append(pricer.fixed.pay, pricer.floating.pay) if has_legs else ())
    figures = [
        Figure("Valuation date", quoted.origin, "date"),
        Figure("Value", float(pricer.npvs[kept].sum()), "money", "SUM(Values)"),
        Figure("Accrued interest", float(pricer.accrued()[kept].sum()), "money", "SUM(Accrued)"),
        Figure("Tolerance, bp", tolerance * 1e4, "number", name="Tolerance", role="input"),
        Figure("Marks read as", reading),
    ]
    book = [
        Sheet(
            "Statement",
            "Values are to you, with accrued interest.",
            figures,
            _trades(valued, pricer, kept, reading, has_legs),
        )
    ]
    if skipped:
        columns = [
            SheetColumn(heading, [str(row[name]) for row in skipped])
            for heading, name in (("Trade", "id"), ("Reason", "reason"))
        ]
        book.append(Sheet("Skipped", "These are in no total.", (), columns))
    buckets = pricer.bucket_dv01()
    risks = SheetColumn("Quote", list(buckets)), SheetColumn("DV01", list(buckets.values()), "money", role="solved")
    book.append(Sheet("DV01", "The gain when one quote falls by 1 bp.", (), risks))
    if has_legs:
        of_fixed, of_floating = pricer.factors(pricer.curve)
        book.append(_periods("Fixed", pricer.fixed, ("At a rate of 1", pricer.per_unit_rate), of_fixed, pricer, sheets))
        book.append(
            _periods(
                "Floating",
                pricer.floating,
                ("Amount", pricer.floating_flows(pricer.curve)),
                of_floating,
                pricer,
                sheets,
            )
        )
    return [*book, *sheets.sheets()]
