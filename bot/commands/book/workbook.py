"""The workbooks of a book. Each currency's totals are formulas over its positions or its payments."""

from collections.abc import Sequence

from bot.commands.book.wording import describe
from bot.replies.book import Figure, Sheet, SheetColumn
from engine.answers import BookResult, PaymentsResult, PositionFigures
from engine.portfolio import Position

_PARTS = {"Value before": "before", "Time": "time", "Rates": "rates", "New trades": "trades", "Cash": "cash"}


def _total(heading: str, totals: Sequence[float], currencies: str, amounts: str) -> SheetColumn:
    """Return a column that sums a named column of amounts for each row's currency."""
    return SheetColumn(heading, totals, "money", f"SUMIF({currencies},{{Currency}},{amounts})")


def _summary(result: BookResult) -> Sheet:
    totals = list(result.by_currency.values())
    columns = [
        SheetColumn("Currency", list(result.by_currency)),
        SheetColumn("Date", [figures.day for figures in totals], "date"),
        _total("Value", [figures.npv for figures in totals], "Currencies", "Position_values"),
        _total("DV01", [figures.dv01 for figures in totals], "Currencies", "Position_risks"),
    ]
    hedges = [figures.hedge for figures in totals]
    extras = [
        SheetColumn("Horizon", [str(figures.horizon) for figures in totals]),
        SheetColumn("Carry", [figures.carry for figures in totals], "money", role="solved"),
        SheetColumn("Roll", [figures.roll for figures in totals], "money", role="solved"),
        SheetColumn("Debt fixed or hedged", [figures.hedged_share for figures in totals], "rate", role="solved"),
        SheetColumn("Hedge", [f"{hedge.side} {hedge.tenor}" if hedge else None for hedge in hedges]),
        SheetColumn("Hedge notional", [hedge.notional if hedge else None for hedge in hedges], "money", role="solved"),
    ]
    columns += [column for column in extras if any(cell is not None for cell in column.values)]
    return Sheet("Book", "Values are to you, with accrued interest. Currencies are never added together.", (), columns)


def _positions(rows: Sequence[PositionFigures]) -> Sheet:
    columns = [
        SheetColumn("Position", [row.position.id for row in rows]),
        SheetColumn("Kind", [row.position.kind for row in rows]),
        SheetColumn("Currency", [row.position.currency for row in rows], name="Currencies"),
        SheetColumn("Traded", [row.position.traded for row in rows], "date"),
        SheetColumn("Value", [row.npv for row in rows], "money", name="Position_values", role="solved"),
        SheetColumn("DV01", [row.dv01 for row in rows], "money", name="Position_risks", role="solved"),
    ]
    if any(row.movement for row in rows):
        for heading, part in _PARTS.items():
            amounts = [getattr(row.movement, part) if row.movement else None for row in rows]
            columns.append(SheetColumn(heading, amounts, "money", name=f"Position_{part}", role="solved"))
        formulas = ["{Time}+{Rates}+{New trades}" if row.movement else "" for row in rows]
        pnls = [row.movement.pnl if row.movement else None for row in rows]
        columns.append(SheetColumn("P&L", pnls, "money", formulas=formulas))
    if any(row.reason for row in rows):
        columns.append(SheetColumn("Why no P&L", [row.reason for row in rows]))
    columns.append(SheetColumn("Terms", [describe(row.position) for row in rows], width=42))
    return Sheet("Positions", "In the order in which they were added.", (), columns)


def _ladders(result: BookResult) -> list[Sheet]:
    sheets = []
    for currency, figures in result.by_currency.items():
        if not (risks := figures.bucket_dv01):
            continue
        totals = [Figure("Total DV01", sum(risks.values()), "money", f"SUM(Ladder_{currency})")]
        columns = [
            SheetColumn("Tenor", list(risks)),
            SheetColumn("DV01", list(risks.values()), "money", name=f"Ladder_{currency}", role="solved"),
        ]
        if figures.pnl_by_tenor:
            pnls = [figures.pnl_by_tenor.get(tenor, 0.0) for tenor in risks]
            totals.append(Figure("Total rates P&L", sum(pnls), "money", f"SUM(Moves_{currency})"))
            columns.append(SheetColumn("Rates P&L", pnls, "money", name=f"Moves_{currency}", role="solved"))
        sheets.append(Sheet(f"DV01 {currency}", "The gain when one quote falls by 1 bp.", totals, columns))
    return sheets


def _movement(result: BookResult) -> list[Sheet]:
    moved = {currency: figures.movement for currency, figures in result.by_currency.items() if figures.movement}
    movements = list(moved.values())
    columns = [
        SheetColumn("Currency", list(moved)),
        SheetColumn("Since", [result.by_currency[currency].since for currency in moved], "date"),
        *(
            _total(heading, [getattr(movement, part) for movement in movements], "Currencies", f"Position_{part}")
            for heading, part in _PARTS.items()
        ),
        SheetColumn("P&L", [movement.pnl for movement in movements], "money", "{Time}+{Rates}+{New trades}"),
        SheetColumn("Change", [movement.change for movement in movements], "money", "{P&L}+{Cash}"),
        SheetColumn(
            "Value now",
            [movement.before + movement.change for movement in movements],
            "money",
            "{Value before}+{Change}",
        ),
    ]
    return [Sheet("Movement", "Cash is the payments received, negated. It is not P&L.", (), columns)] if moved else []


def _shocks(result: BookResult) -> list[Sheet]:
    shocks = [(currency, shock) for currency, figures in result.by_currency.items() for shock in figures.shocks]
    columns = [
        SheetColumn("Currency", [currency for currency, _ in shocks]),
        SheetColumn("Shock", [shock.label for _, shock in shocks]),
        SheetColumn("Value today", [shock.value - shock.change for _, shock in shocks], "money", role="solved"),
        SheetColumn("Value", [shock.value for _, shock in shocks], "money", role="solved"),
        SheetColumn("Change", [shock.change for _, shock in shocks], "money", "{Value}-{Value today}"),
    ]
    return (
        [Sheet("Shocks", "Each shock moves the quotes, and the curves are built again.", (), columns)] if shocks else []
    )


def _skipped(faults: Sequence[tuple[Position, str | None]]) -> list[Sheet]:
    columns = [
        SheetColumn("Position", [position.id for position, _ in faults]),
        SheetColumn("Terms", [describe(position) for position, _ in faults], width=42),
        SheetColumn("Reason", [reason for _, reason in faults], width=100),
    ]
    return [Sheet("Skipped", "These are in no total.", (), columns)] if faults else []


def book_sheets(result: BookResult) -> list[Sheet]:
    """Return the sheets of the totals, the positions, the DV01 ladders, the movement and the shocks."""
    valued = [row for row in result.rows if row.npv is not None]
    skipped = _skipped([(row.position, row.reason) for row in result.rows if row.npv is None])
    if not valued:
        return skipped
    return [_summary(result), _positions(valued), *_ladders(result), *_movement(result), *_shocks(result), *skipped]


def payment_sheets(result: PaymentsResult) -> list[Sheet]:
    """Return the sheet of the payments under each currency's totals, and that of the skipped positions."""
    payments = result.payments
    if not payments:
        return _skipped(result.skipped)
    figures = [Figure("Until", result.until, "date")]
    for currency in dict.fromkeys(payment.currency for payment in payments):
        net = sum(payment.amount for payment in payments if payment.currency == currency)
        figures.append(Figure(f"Net, {currency}", net, "money", f'SUMIF(Currencies,"{currency}",Amounts)'))
    columns = [
        SheetColumn("Date", [payment.day for payment in payments], "date"),
        SheetColumn("Position", [payment.id for payment in payments]),
        SheetColumn("Currency", [payment.currency for payment in payments], name="Currencies"),
        SheetColumn("Amount", [payment.amount for payment in payments], "money", name="Amounts", role="solved"),
        SheetColumn("Basis", ["estimate" if payment.is_estimate else "known" for payment in payments]),
    ]
    remark = "What you pay is negative. An estimate rests on the curve's forward rates."
    return [Sheet("Payments", remark, figures, columns), *_skipped(result.skipped)]
