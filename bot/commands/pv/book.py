"""The workbook of a present value."""

from bot.commands.pv.valued import Valued
from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.flows import by_part, flow_columns


def pv_book(valued: Valued) -> list[Sheet]:
    result, curve = valued.result, CurveSheets(valued.curve, valued.years)
    columns, others = flow_columns(valued.flows, valued.curve, curve, "Flow", valued.shocked), list[Sheet]()
    figures = [
        Figure("Present value", result.present_value, "money", "SUM(Flow_values)", "Present_value"),
        Figure("Undiscounted", valued.total, "money", "SUM(Flow_amounts)", "Undiscounted"),
        Figure("Effect of discounting", result.present_value - valued.total, "money", "Present_value-Undiscounted"),
        Figure("DV01", result.dv01, "money", "SUMPRODUCT(Flow_years,Flow_values)/10000"),
    ]
    if result.duration is not None:
        figures += [
            Figure("Duration", result.duration, "years", "SUMPRODUCT(Flow_years,Flow_values)/Present_value"),
            Figure(
                "Convexity", result.convexity, "years", "SUMPRODUCT(Flow_years*Flow_years,Flow_values)/Present_value"
            ),
        ]
    figures += [
        Figure(f"Rates {way}", value, "money", f"SUM(Flow_{way})") for way, value in valued.under_shocks.items()
    ]
    if valued.against and valued.on_other is not None:
        quoted = valued.against.quoted.discounting
        other = CurveSheets(quoted, valued.years, "Other_")
        values = valued.amounts * quoted.curve.discount(valued.years)
        columns.append(
            SheetColumn("Other value", values.tolist(), "money", f"{{Amount}}*{other.factor('{Years}')}", "Flow_other")
        )
        figures += [
            Figure("On the other curve", valued.on_other, "money", "SUM(Flow_other)", "Value_against"),
            Figure("Change", valued.on_other - result.present_value, "money", "Value_against-Present_value"),
        ]
        others = other.sheets()
    remark = "Risk is against continuously compounded spot rates."
    parts = (
        [Sheet("By product", "", (), by_part(valued.by_column, "Value", "Flow_factors"))] if valued.flows.parts else []
    )
    return [Sheet("Present value", remark, figures, columns), *parts, *curve.sheets(), *others]
