"""Reads a rate, a time and an amount from /df's words and options."""

from datetime import date
from typing import Literal, cast

from bot.replies.figures import exact_pct, money
from bot.requests.fields import Line
from engine import Compounding, DayCount, Tenor, read_tenor
from engine.errors import Choice
from engine.markets import DateOrder
from engine.questions import DiscountQuestion
from engine.reading.phrases import discounting_clauses, read_rate_and_margin
from engine.reading.text import Leftovers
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

_FIGURES = ("rate", "years", "amount")


def _read_end(text: str, today: date, order: DateOrder | None) -> Tenor | date:
    return read_date(text, today, order, MATURITY_REACH) if is_date(text) else read_tenor(text)


def _sort_words(line: Line) -> None:
    """Share the words out among the fields that no option fills."""
    free = [name for name in _FIGURES if name == line.first or not line.is_given(name)]
    clauses = line.subject(lambda words: discounting_clauses(words, free))
    line.take(clause for clause in clauses if clause.field != "rate")
    line.leftovers += [Leftovers(clause.unread) for clause in clauses if clause.field == "rate"]
    if any(clause.field in _FIGURES for clause in clauses):
        line.words = next((clause.value for clause in clauses if clause.field == "rate"), "")
    elif line.first != "rate":
        line.require_no_words()


def _note_doubts(line: Line, rate: float, amount: float | None) -> None:
    """Warn of a rate that may be a decimal, and of an amount whose point may group thousands."""
    line.notes += small_rates_note([rate])
    if looks_like_decimals([rate]) and line.text("rate")[-1].isdigit():
        line.choices.append(Choice(f"A rate of {exact_pct(rate * 100)}", None, {"rate": exact_pct(rate * 100)}))
    if doubt := lone_point_note([line.text("amount")]):
        grouped = spell_number(amount or 0, 3)
        line.notes += doubt
        line.choices.append(Choice(f"An amount of {money(float(grouped))}", None, {"amount": grouped}))


def parse_df(line: Line) -> DiscountQuestion:
    """Return the question of a line such as `4.25% 3y quarterly`."""
    _sort_words(line)
    order = order_shown((line.text(name) for name in ("years", "start")), line.today)
    question = DiscountQuestion(
        rate=line.read("rate", read_rate_and_margin),
        years=line.required("years", lambda text: _read_end(text, line.today, order)),
        comp=line.field("comp", Compounding),
        amount=line.field("amount", read_amount),
        start=line.day("start", order),
        daycount=line.field("daycount", DayCount),
        value=cast(Literal["present", "future"] | None, line.plain("value")),
    )
    _note_doubts(line, question.rate, question.amount)
    return question
