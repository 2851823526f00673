"""The tables of /book show. Each currency has its own."""

from collections.abc import Callable, Iterable, Sequence

from bot.commands.book.wording import causes, short_day, short_label
from bot.replies.answer import Table
from bot.replies.figures import short_money, signed_money, whole_money
from engine.answers import CurrencyFigures, PositionFigures

MOST_POSITIONS = 100
_MOST_RUNGS_IN_BRIEF = 10
_SMALLEST_SHARE_IN_BRIEF = 0.005
_WIDEST_AMOUNT = 1e9
_ROOM_FOR_FIGURES = 26  # characters, past which a phone's table is split in two


def _speller(amounts: Iterable[float]) -> Callable[[float], str]:
    """Return a way to spell the amounts that keeps their table narrow enough for a phone."""
    return whole_money if round(max(map(abs, amounts), default=0.0)) < _WIDEST_AMOUNT else short_money


def _change(amount: float) -> str:
    """Spell a change with its sign, unless it rounds to nothing."""
    text = signed_money(amount)
    return "0" if text == "+0" else text


def tenors_at_risk(figures: CurrencyFigures) -> list[str]:
    """Return the tenors whose DV01 or P&L does not round to nothing."""
    pnls = figures.pnl_by_tenor or {}
    return [
        tenor
        for tenor, risk in figures.bucket_dv01.items()
        if round(max(abs(risk), abs(pnls.get(tenor, 0.0))), 2) >= 0.5
    ]


def main_tenors(figures: CurrencyFigures, most: int) -> list[str]:
    """Return the tenors with the most risk, in order of tenor."""
    sizes = {tenor: round(abs(figures.bucket_dv01[tenor]), 2) for tenor in tenors_at_risk(figures)}
    smallest = max(sizes.values(), default=0.0) * _SMALLEST_SHARE_IN_BRIEF
    largest = set(sorted(sizes, key=lambda tenor: -sizes[tenor])[:most])
    return [tenor for tenor, size in sizes.items() if tenor in largest and size >= smallest]


def ladder_table(currency: str, figures: CurrencyFigures, *, in_brief: bool = False) -> Table:
    """Return the DV01 by tenor and its total, beside the P&L that each tenor's move made."""
    tenors = tenors_at_risk(figures)
    shown = main_tenors(figures, _MOST_RUNGS_IN_BRIEF) if in_brief else tenors
    if len(tenors) - len(shown) == 1:
        shown = tenors
    pnls = figures.pnl_by_tenor or {}
    rungs = [(tenor, figures.bucket_dv01[tenor], pnls.get(tenor, 0.0)) for tenor in shown]
    if others := [tenor for tenor in tenors if tenor not in shown]:
        other_risk = sum(figures.bucket_dv01[tenor] for tenor in others)
        rungs.append(("Other", other_risk, sum(pnls.get(tenor, 0.0) for tenor in others)))
    if not (pnls and figures.movement):
        risks = [(tenor, whole_money(risk)) for tenor, risk, _ in rungs]
        return Table((currency, "DV01"), (*risks, ("Total", whole_money(figures.dv01))))
    rows = [(tenor, whole_money(risk), _change(pnl)) for tenor, risk, pnl in rungs]
    # Convexity and the like, so that the column comes to the P&L that is put down to rates.
    if round(residual := figures.movement.rates - sum(pnls.values())):
        rows.append(("Residual", "", _change(residual)))
    rows.append(("Total", whole_money(figures.dv01), _change(figures.movement.rates)))
    return Table((currency, "DV01", "Rates P&L"), tuple(rows))


def movement_tables(currency: str, figures: CurrencyFigures) -> list[Table]:
    """Return the steps from the earlier value to today's, if there is an earlier day."""
    movement, since = figures.movement, figures.since
    if not (movement and since):
        return []
    rows = [(f"On {short_day(since, figures.day)}", whole_money(movement.before))]
    rows += [(cause, _change(amount)) for cause, amount in (causes(movement) | {"Cash": movement.cash}).items()]
    now = whole_money(movement.before + movement.change)
    heading = currency if now == whole_money(figures.npv) else f"{currency}, in part"
    return [Table((heading, "Value"), (*rows, (f"On {short_day(figures.day, figures.day)}", now)))]


def shock_tables(currency: str, figures: CurrencyFigures, *, in_brief: bool = False) -> list[Table]:
    """Return the change under each shock, if any were asked for. The full table has the shocked value too."""
    if not (shocks := figures.shocks):
        return []
    if in_brief:
        return [
            Table(("Shock", f"Change, {currency}"), tuple((shock.label, _change(shock.change)) for shock in shocks))
        ]
    spell = _speller(shock.value for shock in shocks)
    rows = tuple((shock.label, spell(shock.value), _change(shock.change)) for shock in shocks)
    return [Table((currency, "Value", "Change"), rows)]


def _position_cells(row: PositionFigures, spell: Callable[[float], str], has_pnl: bool) -> list[str]:
    cells = [spell(row.npv or 0.0), whole_money(row.dv01 or 0.0)]
    if has_pnl:
        cells.append(spell(row.movement.pnl) if row.movement else "")
    return cells


def positions_table(currency: str, rows: Sequence[PositionFigures]) -> Table:
    """Return each valued position's figures. A long book has only those with the most risk."""
    if len(rows) > MOST_POSITIONS:
        rows = sorted(rows, key=lambda row: -round(abs(row.dv01 or 0.0), 2))[:MOST_POSITIONS]
    has_pnl = any(row.movement for row in rows)
    cells = [_position_cells(row, whole_money, has_pnl) for row in rows]
    if sum(max(map(len, column)) + 1 for column in zip(*cells, strict=True)) > _ROOM_FOR_FIGURES:
        cells = [_position_cells(row, lambda amount: short_money(round(amount, 2)), has_pnl) for row in rows]
    lines = [(short_label(row.position), *figures) for row, figures in zip(rows, cells, strict=True)]
    return Table((currency, "Value", "DV01", "P&L") if has_pnl else (currency, "Value", "DV01"), tuple(lines))
