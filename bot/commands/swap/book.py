"""The workbook of a swap."""

from datetime import date
from typing import cast

import numpy as np

from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.sheets.curve import CurveSheets
from engine import MarketCurve, Swap, SwapValue
from engine.arrays import Floats
from engine.curves import years_between
from engine.quotes import QuotedCurve
from engine.swaps import Leg, accrued_shares


def _periods(leg: Leg, quoted: QuotedCurve, name: str) -> list[SheetColumn]:
    dates = {"Start": leg.start, "End": leg.end, "Paid": leg.pay}
    return [
        *(SheetColumn(heading, list(map(quoted.date_at, times.tolist())), "date") for heading, times in dates.items()),
        SheetColumn("Notional", leg.notional.tolist(), "money", name=f"{name}_notionals", role="input"),
        SheetColumn("Accrual", leg.accrual.tolist(), "factor", name=f"{name}_accruals"),
        SheetColumn("Years", leg.pay.tolist(), "years"),
    ]


def _valued(amounts: Floats, formula: str, factors: Floats, sheets: CurveSheets, name: str) -> list[SheetColumn]:
    factor = f"{sheets.discounting.factor('{Years}')}/Carry_factor"
    return [
        SheetColumn("Amount", amounts.tolist(), "money", formula),
        SheetColumn("Discount factor", factors.tolist(), "factor", factor, f"{name}_factors"),
        SheetColumn("Value", (amounts * factors).tolist(), "money", "{Amount}*{Discount factor}", f"{name}_values"),
    ]


def _figures(swap: Swap, value: SwapValue, mark: float | None) -> list[Figure]:
    annuity = "SUMPRODUCT(Fixed_notionals,Fixed_accruals,Fixed_factors)"
    accrued = "SUMPRODUCT(Fixed_notionals,Fixed_accruals,Fixed_shares)"
    figures = [
        Figure("Value", value.npv, "money", "Side*(SUM(Fixed_values)-SUM(Floating_values))", "Swap_value"),
        Figure("Accrued", value.accrued, "money", f"Side*(Fixed_rate*{accrued}-SUM(Floating_accrued))", "Accrued"),
        Figure("Clean value", value.clean_npv, "money", "Swap_value-Accrued"),
        Figure("Par rate", value.par_rate, "rate", f"SUM(Floating_values)/{annuity}"),
        Figure("PV01", value.pv01, "money", f"{annuity}/10000"),
        Figure("DV01", value.dv01, "money", role="solved"),
        Figure("Side: 1 receives, -1 pays", 1 if swap.side == "receive" else -1, "number", name="Side", role="input"),
        Figure("Fixed rate", value.fixed_rate, "rate", name="Fixed_rate", role="input"),
        Figure("Floating spread", swap.spread, "rate", name="Spread", role="input"),
    ]
    if mark is not None:
        figures.append(Figure("Dealer's mark", mark, "money", name="Mark", role="input"))
        figures.append(Figure("Mark less value", mark - value.npv, "money", "Mark-Swap_value"))
    return figures


def swap_book(
    swap: Swap, value: SwapValue, quoted: QuotedCurve, mark: float | None, value_date: date | None
) -> list[Sheet]:
    """Return the sheets of a swap's figures, of each leg's periods, and of its curve."""
    fixed, floating, known = value.schedule.fixed, value.schedule.floating, value.known
    carried = years_between(quoted.origin, value_date or quoted.origin)
    until = np.maximum(floating.end, 0)
    since = np.minimum(np.maximum(known.until, 0), until)
    sheets = CurveSheets(quoted, np.concatenate((fixed.pay, floating.pay, since, until, [carried])))
    curve, discounting = cast(MarketCurve, quoted.curve), quoted.discounting.curve
    carry, growth = float(discounting.discount(carried)), known.growth * curve.discount(since) / curve.discount(until)
    forward = f"{{Growth so far}}*{sheets.factor('{Curve from}')}/({sheets.factor('{Curve to}')})"
    fixed_columns = _periods(fixed, quoted, "Fixed") + _valued(
        fixed.notional * fixed.accrual * value.fixed_rate,
        "{Notional}*{Accrual}*Fixed_rate",
        discounting.discount(fixed.pay) / carry,
        sheets,
        "Fixed",
    )
    elapsed = accrued_shares(floating, {}, curve)
    floating_accrued = floating.notional * (known.accrued_growth - 1 + swap.spread * floating.accrual * elapsed)
    fixed_columns.append(
        SheetColumn(
            "Share accrued",
            accrued_shares(fixed, {0: value.schedule.daycount}, curve).tolist(),
            "factor",
            name="Fixed_shares",
        )
    )
    floating_columns = [
        *_periods(floating, quoted, "Floating"),
        SheetColumn("Growth so far", known.growth.tolist(), "factor", role="solved"),
        SheetColumn("Curve from", since.tolist(), "years"),
        SheetColumn("Curve to", until.tolist(), "years"),
        SheetColumn("Growth", growth.tolist(), "factor", forward),
        *_valued(
            floating.notional * (growth - 1 + swap.spread * floating.accrual),
            "{Notional}*({Growth}-1+Spread*{Accrual})",
            discounting.discount(floating.pay) / carry,
            sheets,
            "Floating",
        ),
        SheetColumn("Growth to date", known.accrued_growth.tolist(), "factor", role="solved"),
        SheetColumn("Share accrued", elapsed.tolist(), "factor"),
        SheetColumn(
            "Accrued",
            floating_accrued.tolist(),
            "money",
            "{Notional}*({Growth to date}-1+Spread*{Accrual}*{Share accrued})",
            "Floating_accrued",
        ),
    ]
    figures = [
        *_figures(swap, value, mark),
        Figure("Valuation date", value_date or quoted.origin, "date"),
        Figure("Years to the value date", carried, "years", name="Carry_years"),
        Figure("Factor at the value date", carry, "factor", sheets.discounting.factor("Carry_years"), "Carry_factor"),
    ]
    buckets = (
        SheetColumn("Quote", list(value.bucket_dv01)),
        SheetColumn("DV01", list(value.bucket_dv01.values()), "money", role="solved"),
    )
    return [
        Sheet("Swap", "Values are to the side given, with accrued interest.", figures, buckets),
        Sheet("Fixed leg", "Years count from the curve's date, ACT/365F.", (), fixed_columns),
        Sheet("Floating leg", "Each period grows by its fixings so far, and then by the curve.", (), floating_columns),
        *sheets.sheets(),
    ]
