"""Reads the two curves of /compare, from two options or from one text."""

from dataclasses import replace

from bot.parsing.against import other_curve
from bot.parsing.curves import curve_in, reference_in
from bot.replies.words import quote_basis
from bot.requests.fields import Line
from engine import QuoteType
from engine.errors import Choice
from engine.notes import warning
from engine.questions import ComparisonQuestion, CurveChoice
from engine.reading.lexicon import wording
from engine.reading.phrases import earlier_day, match_curve_and_day, match_two_references, match_two_typed_curves


def _from_two_options(line: Line) -> ComparisonQuestion:
    first = curve_in(line, "first")
    return ComparisonQuestion(first=first, second=other_curve(line, "second", line.context.curve(first)))


def _with_earlier_day(line: Line) -> ComparisonQuestion | None:
    """Return the question of `usd -1w` or `usd vs yesterday`. The earlier day comes first, unless `vs` is said."""
    parts = match_curve_and_day(line.words, line.today)
    if not parts or line.context.is_saved(line.words, default=True):
        return None
    latest = CurveChoice(parts.reference)
    found = line.context.curve(latest)
    day = earlier_day(parts.day, found.day) or found.day
    earlier = CurveChoice(replace(parts.reference, version=None, on=day, shift=0.0))
    first, second = (latest, earlier) if parts.has_vs else (earlier, latest)
    return ComparisonQuestion(first=first, second=second)


def _from_one_text(line: Line) -> ComparisonQuestion:
    """Return the question of two references, of a curve before and after a change, or of one curve alone."""
    if question := _with_earlier_day(line):
        return question
    if pair := match_two_references(line.words, line.today):
        return ComparisonQuestion(first=CurveChoice(pair[0]), second=CurveChoice(pair[1]))
    if not reference_in(line, "first") and (halves := match_two_typed_curves(line.words)):
        line.words, second = halves
        line.fill("second", second)
        return _from_two_options(line)
    choice = curve_in(line, "first")
    if choice.remarks:
        return ComparisonQuestion(first=CurveChoice(choice.reference), second=choice)
    if choice.reference.shift:
        return ComparisonQuestion(first=CurveChoice(replace(choice.reference, shift=0.0)), second=choice)
    return ComparisonQuestion(first=choice, second=CurveChoice() if choice.typed else None)


def _offer_par(line: Line, name: str, choice: CurveChoice | None, other: CurveChoice | None) -> None:
    """Warn that bare rates were read as spot rates, though beside a par curve they are more likely of its kind."""
    text = line.text(name)
    if not (text and choice and other and choice.typed and choice.typed.type is QuoteType.SPOT):
        return
    beside = line.context.curve_if_any(other)
    if beside and beside.quoted.type is QuoteType.PAR and not wording(text).all("type"):
        kind = beside.quoted.spec.market or f"par {beside.quoted.spec.comp}"
        line.offer(name, [Choice(f"As {quote_basis(beside.quoted)}", f"{kind}: {text}")])
        line.notes.append(warning("the typed rates were read as spot rates, while the other curve's are par rates."))


def parse_comparison(line: Line) -> ComparisonQuestion:
    """Return the question of a line such as `usd vs yesterday`, `ust jgb` or `usd 10y +2bp`."""
    question = _from_two_options(line) if line.is_given("second") else _from_one_text(line)
    _offer_par(line, "first", question.first, question.second)
    _offer_par(line, "second", question.second, question.first)
    return question
