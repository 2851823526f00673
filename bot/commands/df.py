"""/df: one discount factor."""

import math
from datetime import date

import numpy as np

from bot.replies.answer import Record, Reply
from bot.replies.book import Figure, Sheet, SheetColumn
from bot.replies.chart import Chart, Panel
from bot.replies.figures import exact_pct, factor, in_pct, money, pct, records
from bot.replies.formulas import discounting, implied_rate
from bot.replies.later import Later
from bot.replies.series import series
from bot.replies.sheets.interest import factor_formula, rate_formula
from bot.replies.tables import table_of
from bot.requests.command import Command, Option, choice
from bot.requests.options import CHART, PRIVATE
from bot.requests.request import Request
from engine import Compounding, DayCount, InputError, Tenor, discount_factor, read_tenor
from engine.curves import add_tenor
from engine.errors import Choice, quoted
from engine.limits import MAX_YEARS
from engine.markets import DateOrder
from engine.reading.phrases import lift_conventions, read_rate_and_margin, sort_discounting
from engine.reading.values import (
    MATURITY_REACH,
    is_date,
    lone_point_note,
    looks_like_decimals,
    order_shown,
    read_amount,
    read_date,
    small_rates_note,
    spell_number,
)


def _chart(rate: float, years: float, comp: Compounding, result: float, terms: str) -> Chart:
    times = np.linspace(0, years or 1 / 365, 60)
    with np.errstate(all="ignore"):
        factors = np.exp(-comp.to_continuous(rate, times) * times)
    lines = (
        series("area", "green", times, factors),
        series("dots", "green", [years], [result], "Discount", factor(result, 4)),
    )
    alt = f"The discount factor at {terms}, going from 1 today to {factor(result)}."
    return Chart(f"Discount factor {factor(result)}", terms, alt, (Panel(lines),), height=440)


def _book(
    rate: float, years: float, comp: Compounding, amount: float | None, rates: dict[Compounding, float], is_future: bool
) -> list[Sheet]:
    result = discount_factor(rate, years, comp)
    figures = [
        Figure(f"Rate, {comp}", rate, "rate", name="Rate_given", role="input"),
        Figure("Years", years, "years", name="Term", role="input"),
        Figure("Discount factor", result, "factor", factor_formula("Rate_given", "Term", comp), "Factor"),
    ]
    if amount is not None:
        figures.append(Figure("Amount", amount, "money", name="Amount", role="input"))
        grown = Figure("Future value", amount / result, "money", "Amount/Factor")
        figures.append(grown if is_future else Figure("Present value", amount * result, "money", "Amount*Factor"))
    formulas = [rate_formula("1/Factor", "Term", other) for other in rates] if years else []
    columns = (
        SheetColumn("Compounding", list(map(str, rates))),
        SheetColumn("Same rate", list(rates.values()), "rate", formulas=formulas),
    )
    return [Sheet("Discount factor", "The value today of 1 that is paid after that many years.", figures, columns)]


def _read_end(text: str, today: date, order: DateOrder | None) -> Tenor | date:
    return read_date(text, today, order, MATURITY_REACH) if is_date(text) else read_tenor(text)


def _term(request: Request) -> tuple[float, Tenor | str, str]:
    """The years to discount over, the term's name, and how they were counted."""
    order = order_shown((request.options.get(name, "") for name in ("years", "start")), request.today)
    end = request.required("years", lambda text: _read_end(text, request.today, order))
    start = request.day("start", order)
    basis = request.optional("daycount", DayCount) or DayCount.ACT_365
    request.plain.update(
        years=end.spell().lower() if isinstance(end, Tenor) else str(end), start=str(start) if start else None
    )
    if isinstance(end, Tenor) and not start:
        if basis is DayCount.ACT_360 and not end.months:
            return end.days / 360, end, f" ({end.days:g} days, {basis.full_name})"
        if basis is DayCount.ACT_365:
            return end.years, end, ""
    start = start or request.today
    day = add_tenor(start, end) if isinstance(end, Tenor) else end
    if day < start:
        raise InputError(f"The date {quoted(request.options['years'])} is before the start, {start}.")
    if (years := basis.year_fraction(start, day)) > MAX_YEARS * 366 / 360:
        raise InputError(f"The date `{day}` is past the limit of {MAX_YEARS} years.")
    name = "ACT/ACT ISDA" if basis is DayCount.ACT_ACT else basis.full_name
    return years, end if isinstance(end, Tenor) else f"{(day - start).days:,} days", f" ({start} to {day}, {name})"


def run(request: Request) -> Reply:
    request = request.lifting("rate", lift_conventions, ("comp", "daycount"))
    rate, (years, tenor, counted) = request.required("rate", read_rate_and_margin), _term(request)
    amount, comp = request.optional("amount", read_amount), Compounding(request.options.get("comp", "annual"))
    if looks_like_decimals([rate]) and request.options["rate"][-1].isdigit():
        request.offered.append(Choice(f"A rate of {exact_pct(rate * 100)}", None, {"rate": exact_pct(rate * 100)}))
    if doubt := lone_point_note([request.options.get("amount", "")]):
        grouped = spell_number(amount or 0, 3)
        request.offered.append(Choice(f"An amount of {money(float(grouped))}", None, {"amount": grouped}))
    request.plain.update(rate=f"{spell_number(rate, 2)}%", amount=None if amount is None else spell_number(amount))
    result, is_future = discount_factor(rate, years, comp), request.options.get("value") == "future"
    continuous = comp.to_continuous(rate, years)
    rates = {other: float(other.from_continuous(continuous, years)) for other in Compounding} | {comp: rate}
    if not all(map(math.isfinite, rates.values())):
        raise InputError(f"The rate `{exact_pct(rate)}` overflows in another compounding over {tenor}.")
    values: Record = {"discount_factor": result, "years": years, "rate_pct": in_pct(rate)}
    headline, terms = f"Discount factor {factor(result)}", f"{exact_pct(rate)} {comp} for {tenor}"
    working = [f"DF = {discounting(rate, years, comp)} = {factor(result)}"]
    noun = "year" if years == 1 else "years"
    reading = f"Read as {exact_pct(rate)} a year, {comp} compounding, for {years:.6g} {noun}{counted}"
    if is_future:
        grown = values["future_value"] = (1.0 if amount is None else amount) / result
        spelt = factor(grown) if amount is None else money(grown)
        headline = f"Future value {spelt}; discount factor {factor(result)}"
        reading += f", on {'1' if amount is None else money(amount)} today"
        working.append(f"Future value = {'1' if amount is None else money(amount)} / {result:.12g} = {spelt}")
        request.offered.append(Choice("Its present value, if it is paid then", None, {"value": "present"}))
    elif amount is not None:
        values["present_value"] = amount * result
        headline += f"; present value {money(amount * result)}"
        reading += f", on an amount of {money(amount)}"
        working.append(f"Present value = {money(amount)} × {result:.12g} = {money(amount * result)}")
    working += [
        f"{c.capitalize()} rate = {implied_rate(1, result, years, c, r)}"
        for c, r in rates.items()
        if years and c is not comp
    ]
    rows = records(comp=list(map(str, rates)), rate_pct=list(map(in_pct, rates.values())))
    return Reply(
        title=terms,
        headline=headline,
        reading=f"{reading}.",
        tables=(table_of({"Compounding": list(map(str, rates)), "Same rate": [pct(r, 4) for r in rates.values()]}),),
        notes=(*small_rates_note([rate]), *doubt),
        values=values,
        rows=rows,
        working=tuple(working),
        export=tuple(row | {name: value for name, value in values.items() if name not in row} for row in rows),
        book=Later(lambda: _book(rate, years, comp, amount, rates, is_future)),
        chart=_chart(rate, years, comp, result, terms),
    )


COMMANDS = (
    Command(
        "df",
        "One discount factor, and the same rate in each compounding",
        (
            Option("rate", "In percent: 4.5, 4.5% or 450bp", required=True),
            Option("years", "A tenor (3, 18m, 2w, 90d, 1y6m) or a date", required=True),
            choice("comp", "Compounding (default: annual)", Compounding),
            Option("amount", "An amount to discount: 1,000,000, 250k or 10mm"),
            Option("start", "The day to count from (default: today)"),
            choice("daycount", "How days become years (default: act/365)", DayCount),
            PRIVATE,
            CHART,
            choice("value", "Of the amount: present (default), or future, what it grows to", ("present", "future")),
        ),
        ("/df rate:4.5 years:3 comp:quarterly", "/df rate:3 years:18m amount:10mm"),
        run,
        sort_words=sort_discounting,
        reads_back=True,
    ),
)
