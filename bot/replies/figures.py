"""Numbers as replies show them."""

from collections.abc import Sequence
from decimal import Decimal

from bot.replies.answer import Record, Value


def fixed(value: float, places: int) -> str:
    return f"{value:z,.{places}f}" if abs(value) < 1e15 else f"{value:.4e}"


def pct(rate: float, places: int = 3) -> str:
    return f"{rate * 100:z.{places}f}%" if abs(rate) < 1e3 else f"{rate * 100:.2e}%"


def exact_pct(rate: float) -> str:
    """With the digits it was given."""
    return f"{rate * 100:z.10g}%"


def bp(spread: float, places: int = 1) -> str:
    return f"{spread * 1e4:+z.{places}f}" if abs(spread) < 1e3 else f"{spread * 1e4:+.1e}"


def factor(value: float, places: int = 6) -> str:
    return f"{value:.{places}f}" if 10.0 ** (-1 - places // 2) <= value < 1e4 else f"{value:.3e}"


def money(amount: float) -> str:
    return fixed(amount, 2) if not 0 < abs(amount) < 1 else f"{amount:.4g}" if abs(amount) < 1e-3 else fixed(amount, 4)


def whole_money(amount: float) -> str:
    return fixed(amount, 0)


def short_money(amount: float) -> str:
    for size, suffix in ((1e15, ""), (1e12, "tn"), (1e9, "bn"), (1e6, "mm"), (1e3, "k")):
        if abs(amount) >= size * 0.9995:
            return f"{amount / size:.3g}{suffix}" if suffix else f"{amount:.1e}"
    return f"{amount:z.3g}"


def years(time: float) -> str:
    return f"{time:.6g}"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_pct(rate: float) -> float:
    """Scaled in decimal, so that the 2.2 a user typed comes back as 2.2."""
    return float(Decimal(repr(float(rate))).scaleb(2)) + 0.0


def in_bp(spread: float) -> float:
    return float(Decimal(repr(float(spread))).scaleb(4)) + 0.0


def in_unit(value: float, unit: str) -> float:
    """Factors and prices stay as they are."""
    return {"pct": in_pct, "bp": in_bp}.get(unit, float)(value)


def records(**columns: Sequence[Value]) -> tuple[Record, ...]:
    return tuple(dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
