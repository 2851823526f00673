"""Writes known curves and cash flows the way people do: in any mix of layout, spelling, separator and locale."""

import csv
import io
from dataclasses import dataclass
from datetime import date, timedelta

from engine.curves.months import add_months

TODAY = date(2026, 5, 14)
MONTHS = [1, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120, 180, 240, 360]


def in_units(years, months, space=""):
    def spell(count):
        is_years = count % 12 == 0
        count, unit = (count // 12, years) if is_years else (count, months)
        return f"{count}{space}{unit.split('|')[0 if count == 1 else -1]}"

    return spell


def swap_ticker(count):
    years, months = divmod(count, 12)
    return f"EUSA{years or ''}{chr(64 + months) if months else ''}"


SPELLINGS = [
    in_units("Y", "M"), in_units("y", "m"), in_units("yr", "mo"), in_units("YR", "MO", " "),
    in_units("Year|Years", "Month|Months", " "), in_units("year", "month", "-"), in_units("J", "M"),
    in_units("Jahr|Jahre", "Monat|Monate", " "), in_units("an|ans", "mois", " "),
    in_units("año|años", "mes|meses", " "),
    in_units("年", "ヶ月"), swap_ticker, lambda count: f"{swap_ticker(count)} Curncy",
    lambda count: f"EUR {in_units('Y', 'M')(count)}", lambda count: f"{in_units('Y', 'M')(count)} Swap",
]  # fmt: skip
YEARLY_SPELLINGS = [
    lambda count: str(count // 12),
    lambda count: f"Year {count // 12}",
    lambda count: f"{count // 12}s",
]
TENOR_HEADINGS = ["Tenor", "Term", "Maturity", "Laufzeit", "Échéance", "Plazo", "Term (years)"]
# Each is a heading and what stands under it: the rate moved by so many bp, or another kind of figure.
COLUMNS = [
    [("Rate", 0)], [("Yield (%)", 0)], [("Zins", 0)], [("Mid", 0)], [("Spot rate", 0)],
    [("Bid", -1), ("Ask", 1)], [("Pay", -2), ("Receive", 2)], [("Geld", -1), ("Brief", 1)], [("Offer", 1), ("Bid", -1)],
    [("Bid", -1), ("Ask", 1), ("Mid", 0)], [("Bid", -1), ("Mid", 0), ("Offer", 1)], [("Bid/Ask", "both")],
    [("Last", 0), ("Change", "change")], [("Rate", 0), ("Chg (bp)", "bp")], [("Previous", -7), ("Current", 0)],
    [("Today", 0), ("Yesterday", 4), ("Last week", -9)], [("Close", 0), ("High", 3), ("Low", -4)],
    [("Mid", 0), ("Size", "size"), ("DV01", "risk")], [("Bid", -1), ("Ask", 1), ("Chg", "change")],
    [("Maturity date", "date"), ("Rate", 0)], [("Rate", 0), ("Source", "word")], [("Yield", 0), ("1 week ago", 6)],
    [("Price", "price"), ("Yield", 0)], [("Bid Yield", -1), ("Ask Yield", 1)], [("Last", 0), ("Prev Close", 5)],
]  # fmt: skip
TITLES = [
    "",
    "",
    "",
    "Morning all, closes:",
    "EUR curve",
    "Rates as of 12 May 2026",
    "fyi",
    "Levels at 16:30",
    "📈 Close",
]
SIGN_OFFS = ["", "", "", "thanks", "Source: desk", "Indicative only, call me"]
# Between cells, between rows, and at a row's two ends.
JOINTS = [
    ("\t", "\n", ""), ("\t", " ", ""), (" ", "\n", ""), (" ", " ", ""), ("   ", "\n", ""), (";", "\n", ""),
    (";", " ", ""), (",", "\n", ""), (",", " ", ""), (" | ", "\n", "|"), (" | ", " ", "|"), (" | ", "\n", ""),
]  # fmt: skip
PAIR_JOINTS = [
    ("=", " ", ""),
    (": ", ", ", ""),
    (" ", "; ", ""),
    (" @ ", " ", ""),
    (" at ", ", ", ""),
    (" ", " | ", ""),
]


@dataclass
class Written:
    data: str | bytes
    expected: list[tuple[float, float]]  # years with percent, or with amounts


def joined(draw, rows, has_header, decimal_comma):
    joints = JOINTS + PAIR_JOINTS * (len(rows[0]) == 2 and not has_header)
    inner, outer, edge = draw.choice(
        [j for j in joints if not (j[0] == "," and (decimal_comma or "," in "".join(rows[-1])))]
    )
    lines = [f"{edge} {inner.join(row)} {edge}" if edge else inner.join(row) for row in rows]
    if edge and has_header:
        lines.insert(1, "|" + "---|" * len(rows[0]))
    if inner in (" ", ": ") and not has_header and draw.random() < 0.2:
        lines = [f"{draw.choice('•') if outer != chr(10) else '-'} {line}" for line in lines]
    return outer.join(lines), "\n" if "\n" in outer else " "


def as_file(draw, rows, title, decimal_comma):
    out = io.StringIO()
    quoting = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(out, delimiter=draw.choice(";\t" if decimal_comma else ",,;\t"), quoting=quoting)
    margin = [""] * draw.choice([0, 0, 1])
    writer.writerows([*([[title], []] if title else []), *(margin + row for row in rows)])
    return out.getvalue().encode(draw.choice(["utf-8", "utf-8-sig", "utf-16"]))


def curve(draw, *, is_file):
    is_yearly, decimal_comma, suffix = draw.random() < 0.25, draw.random() < 0.2, draw.choice(["", "", "%"])
    months = sorted(draw.sample([m for m in MONTHS if m % 12 == 0 or not is_yearly], draw.randint(3, 8)))
    level, slope = draw.choice([-0.4, 0.6, 2.1, 3.4, 4.8, 11.5]), draw.uniform(-0.2, 0.3)
    rates = [round(level + slope * (m / 12) ** 0.5 + draw.uniform(-0.03, 0.03), 2) for m in months]
    columns, spell = draw.choice(COLUMNS), draw.choice(YEARLY_SPELLINGS if is_yearly else SPELLINGS)

    def figure(value, form=".2f", unit=""):
        return f"{value:z{form}}{unit}".replace(".", "," if decimal_comma else ".")

    def cell(kind, count, rate):
        others = {
            "both": f"{figure(rate - 0.01)}/{figure(rate + 0.01)}",
            "change": figure(draw.uniform(-0.05, 0.05)),
            "bp": f"{draw.uniform(-5, 5):+.0f}",
            "size": draw.choice(["25", "50", "100"]),
            "risk": figure(count / 12 * 0.9),
            "date": str(add_months(TODAY, count)),
            "word": "ICAP",
            "price": figure(draw.uniform(95, 104)),
        }
        return others[kind] if kind in others else figure(rate + kind / 100, unit=suffix)

    rows = [[spell(m), *(cell(kind, m, rate) for _, kind in columns)] for m, rate in zip(months, rates, strict=True)]
    expected = [(m / 12, rate) for m, rate in zip(months, rates, strict=True)]
    has_header = len(columns) > 1 or draw.random() < 0.6
    if len(columns) == 1 and len(rows) > 3 and not rows[0][0].isdigit() and draw.random() < 0.15:
        rows[1][1] = draw.choice(["n/a", "N/A", "#N/A"])
        del expected[1]
    if has_header:
        rows.insert(0, [draw.choice(TENOR_HEADINGS[: None if is_yearly else -1]), *(name for name, _ in columns)])
    if draw.random() < 0.2:
        rows = [list(row) for row in zip(*rows, strict=True)]
        has_header = True
    title = draw.choice(TITLES)
    if is_file:
        return Written(as_file(draw, rows, title, decimal_comma), expected)
    table, gap = joined(draw, rows, has_header, decimal_comma)
    return Written(gap.join(filter(None, (title, table, draw.choice(SIGN_OFFS)))), expected)


MONEY = [
    "{:.0f}".format, "{:,.0f}".format, "{:,.2f}".format, "${:,.0f}".format, "EUR {:,.0f}".format,
    lambda amount: f"€{amount:,.0f}".replace(",", " "), lambda amount: f"{amount:,.0f}".replace(",", "\xa0"),
    lambda amount: f"{amount:,.0f}".replace(",", " "), lambda amount: f"{amount:,.0f}".replace(",", "'"),
    lambda amount: f"{amount:,.2f} €".translate(str.maketrans(",.", ".,")), lambda amount: f"{amount / 1000:g}k",
]  # fmt: skip
DATE_FORMS = [
    "%Y-%m-%d",
    "%d-%b-%y",
    "%d %b %Y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%Y",
    "%b %d, %Y",
    "%Y%m%d",
    "%b-%y",
    "%Y%m",
]


def cash_flows(draw):
    count, step, money = draw.randint(3, 7), draw.choice([1, 3, 6, 12]), draw.choice(MONEY)
    amounts = [draw.randint(11, 4_000) * draw.choice([1_000, 1_000, 1_370]) // 100 * 100 for _ in range(count)]
    days = [add_months(date(2026, 6, 30), step * at, to_month_end=True) for at in range(count)]
    years = [step * (at + 1) / 12 for at in range(count)]
    period = {1: "Month", 3: "Quarter", 6: "Half-year", 12: "Year"}[step]
    form, value = draw.choice(DATE_FORMS), draw.choice(["Amount", "Cash flow", "Payment", "CF", "Betrag"])
    kind = draw.choice(["dates", "dates", "serials", "numbered", "tenors", "period", "list"])
    heading, keys = {
        "dates": ("Date", [f"{day:{form}}" for day in days]),
        "serials": ("Date", [str((day - date(1899, 12, 30)) // timedelta(1)) for day in days]),
        "numbered": (period, [str(at + 1) for at in range(count)]),
        "period": ("Period", [str(at + 1) for at in range(count)]),
        "tenors": ("Term", [in_units("Y", "M")(step * (at + 1)) for at in range(count)]),
        "list": ("", [""] * count),
    }[kind]
    if kind in ("dates", "serials"):
        years = [(day - TODAY).days / 365 for day in days]
    if kind in ("period", "list"):
        value = f"{ {1: 'Monthly', 3: 'Quarterly', 6: 'Semi-annual', 12: 'Annual'}[step] } cash flow"
    rows = [[heading, value], *([key, money(amount)] for key, amount in zip(keys, amounts, strict=True))]
    if kind != "list" and draw.random() < 0.3:
        extras = [
            ["DF", "PV"],
            *([f"{0.97**t:.4f}", money(round(a * 0.97**t))] for t, a in zip(years, amounts, strict=True)),
        ]
        rows = [row + extra for row, extra in zip(rows, extras, strict=True)]
    has_header = not (kind in ("dates", "tenors") and len(rows[0]) == 2 and draw.random() < 0.4)
    rows = [row[kind == "list" :] for row in rows[not has_header :]]
    table, gap = joined(draw, rows, has_header, decimal_comma=False)
    text = gap.join(filter(None, (draw.choice(["", "", "Loan schedule:", "pls value"]), table, draw.choice(SIGN_OFFS))))
    return Written(text, list(zip(years, amounts, strict=True)))
