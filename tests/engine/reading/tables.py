"""Writes known curves and cash flows as people do: in any mix of layout, spelling, separator and locale."""

import csv
import io
from dataclasses import dataclass
from datetime import date

from engine.curves.months import add_months

TODAY = date(2026, 5, 14)
MONTHS = [1, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120, 180, 240, 360]


def in_units(years, months, space=""):
    """Return a function that spells a count of months. A unit such as `Year|Years` has its plural."""

    def spell(count):
        is_years = count % 12 == 0
        count, unit = (count // 12, years) if is_years else (count, months)
        return f"{count}{space}{unit.split('|')[0 if count == 1 else -1]}"

    return spell


def swap_ticker(count):
    """Return Bloomberg's ticker for a euro swap of so many months."""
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
    """A table as it was written, and the figures that it should be read as."""

    data: str | bytes
    expected: list[tuple[float, float]]  # years with percent, or with amounts


def joined(draw, rows, has_header, decimal_comma):
    """Return the rows as a paste with random separators, and the gap that parts it from a title."""
    are_bare_pairs = len(rows[0]) == 2 and not has_header
    joints = JOINTS + PAIR_JOINTS if are_bare_pairs else JOINTS
    if decimal_comma or "," in "".join(rows[-1]):
        joints = [joint for joint in joints if joint[0] != ","]
    inner, outer, edge = draw.choice(joints)
    lines = [f"{edge} {inner.join(row)} {edge}" if edge else inner.join(row) for row in rows]
    if edge and has_header:
        lines.insert(1, "|" + "---|" * len(rows[0]))
    if inner in (" ", ": ") and not has_header and draw.random() < 0.2:
        lines = [f"- {line}" if outer == "\n" else f"{draw.choice('•')} {line}" for line in lines]
    return outer.join(lines), "\n" if "\n" in outer else " "


def as_file(draw, rows, title, decimal_comma):
    """Return the rows as a CSV with a random separator, quoting, margin and encoding."""
    out = io.StringIO()
    quoting = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(out, delimiter=draw.choice(";\t" if decimal_comma else ",,;\t"), quoting=quoting)
    margin = draw.choice([[], [], [""]])
    writer.writerows([*([[title], []] if title else []), *(margin + row for row in rows)])
    return out.getvalue().encode(draw.choice(["utf-8", "utf-8-sig", "utf-16"]))


def figure(value, decimal_comma):
    """Write a number to two decimals."""
    return f"{value:z.2f}".replace(".", "," if decimal_comma else ".")


def curve_cell(draw, kind, months, rate, decimal_comma, suffix):
    """Write what one of `COLUMNS` shows for a rate."""
    others = {
        "both": f"{figure(rate - 0.01, decimal_comma)}/{figure(rate + 0.01, decimal_comma)}",
        "change": figure(draw.uniform(-0.05, 0.05), decimal_comma),
        "bp": f"{draw.uniform(-5, 5):+.0f}",
        "size": draw.choice(["25", "50", "100"]),
        "risk": figure(months / 12 * 0.9, decimal_comma),
        "date": str(add_months(TODAY, months)),
        "word": "ICAP",
        "price": figure(draw.uniform(95, 104), decimal_comma),
    }
    return others[kind] if kind in others else figure(rate + kind / 100, decimal_comma) + suffix


def random_points(draw, is_yearly):
    """Return a few tenors in months, each with its rate in percent."""
    months = sorted(draw.sample([m for m in MONTHS if m % 12 == 0 or not is_yearly], draw.randint(3, 8)))
    level = draw.choice([-0.4, 0.6, 2.1, 3.4, 4.8, 11.5])
    slope = draw.uniform(-0.2, 0.3)
    return [(count, round(level + slope * (count / 12) ** 0.5 + draw.uniform(-0.03, 0.03), 2)) for count in months]


def curve(draw, *, is_file):
    """Write a random curve as a file or as a paste."""
    is_yearly = draw.random() < 0.25
    decimal_comma = draw.random() < 0.2
    suffix = draw.choice(["", "", "%"])
    points = random_points(draw, is_yearly)
    columns = draw.choice(COLUMNS)
    spell = draw.choice(YEARLY_SPELLINGS if is_yearly else SPELLINGS)
    rows = [
        [spell(months), *(curve_cell(draw, kind, months, rate, decimal_comma, suffix) for _, kind in columns)]
        for months, rate in points
    ]
    expected = [(months / 12, rate) for months, rate in points]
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


PERIOD_NAMES = {1: "Month", 3: "Quarter", 6: "Half-year", 12: "Year"}
PERIOD_ADJECTIVES = {1: "Monthly", 3: "Quarterly", 6: "Semi-annual", 12: "Annual"}


def time_column(kind, count, step, date_form):
    """Return the heading, the cells and the years of payments that lie `step` months apart."""
    if kind in ("dates", "serials"):
        days = [add_months(date(2026, 6, 30), step * at, to_month_end=True) for at in range(count)]
        serials = [str((day - date(1899, 12, 30)).days) for day in days]
        cells = [f"{day:{date_form}}" for day in days] if kind == "dates" else serials
        return "Date", cells, [(day - TODAY).days / 365 for day in days]
    numbers = range(1, count + 1)
    heading, cells = {
        "numbered": (PERIOD_NAMES[step], list(map(str, numbers))),
        "period": ("Period", list(map(str, numbers))),
        "tenors": ("Term", [in_units("Y", "M")(step * number) for number in numbers]),
        "list": ("", [""] * count),
    }[kind]
    return heading, cells, [step * number / 12 for number in numbers]


def cash_flows(draw):
    """Write random cash flows as a paste."""
    count = draw.randint(3, 7)
    step = draw.choice([1, 3, 6, 12])
    money = draw.choice(MONEY)
    amounts = [draw.randint(11, 4_000) * draw.choice([1_000, 1_000, 1_370]) // 100 * 100 for _ in range(count)]
    date_form = draw.choice(DATE_FORMS)
    amount_heading = draw.choice(["Amount", "Cash flow", "Payment", "CF", "Betrag"])
    kind = draw.choice(["dates", "dates", "serials", "numbered", "tenors", "period", "list"])
    if kind in ("period", "list"):
        amount_heading = f"{PERIOD_ADJECTIVES[step]} cash flow"
    time_heading, times, years = time_column(kind, count, step, date_form)
    expected = list(zip(years, amounts, strict=True))
    columns = [[time_heading, *times], [amount_heading, *map(money, amounts)]]
    if kind == "list":
        del columns[0]
    elif draw.random() < 0.3:
        columns.append(["DF", *(f"{0.97**year:.4f}" for year in years)])
        columns.append(["PV", *(money(round(amount * 0.97**year)) for year, amount in expected)])
    rows = [list(row) for row in zip(*columns, strict=True)]
    has_header = not (kind in ("dates", "tenors") and len(columns) == 2 and draw.random() < 0.4)
    table, gap = joined(draw, rows if has_header else rows[1:], has_header, decimal_comma=False)
    title = draw.choice(["", "", "Loan schedule:", "pls value"])
    return Written(gap.join(filter(None, (title, table, draw.choice(SIGN_OFFS)))), expected)
