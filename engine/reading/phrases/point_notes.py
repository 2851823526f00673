"""Says how shapes that desks read differently were read here, and offers the other way."""

from collections.abc import Iterator, Sequence

from engine.curves.tenor import Tenor
from engine.errors import Choice
from engine.notes import warning
from engine.quotes.queries import Measure, Query
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.reading.values.points import as_legs, in_years, is_years_and_months


def other_readings(ledger: Ledger, token: Token, query: Query | None = None) -> list[Choice]:
    """What else a point, read as `query`, could mean."""
    if token.text[-1].isalpha():
        return []
    fly = None if query and len(query.spans) > 1 else as_legs(token.text)
    if not (other := fly or in_years(token.text)):
        return []
    return [Choice(f"The {other} fly" if fly else f"{other}, the forward swap", ledger.replacing(token, other))]


def _notes(text: str, query: Query) -> Iterator[tuple[str, str]]:
    span, name = query.spans[0], query.label.partition(" ")[0]
    if not isinstance(span.length, Tenor):
        if fly := as_legs(text):
            yield "fly", warning(f"`{text}` was read as {span.length:%d %B %Y}, not the `{fly}` fly.")
    elif query.measure is Measure.FRA:
        if years := in_years(text):
            months = name.replace("x", " to month ")
            yield "fra", f"`{name}` was read as an FRA, from month {months}. In years, write `{years}`."
    elif isinstance(span.start, Tenor) and span.is_forward:
        if span.start.years < span.length.years and name == f"{span.start.years:.0f}y{span.length.years:.0f}y":
            yield "forward", f"`{name}` was read as a forward. For the spread, write `{name.replace('y', 's')}`."
        elif "x" in text and "y" not in text.lower() and "y" in name:
            yield "years", f"`{text}` is no FRA, so it was read in years, as `{name}`."
    elif is_years_and_months(name):
        forward = name.replace("y", "yx")
        yield "sum", f"`{name}` was read as the tenor {span.length}. For a forward, write `{forward}`."


def reading_notes(points: Sequence[tuple[Token, Query]]) -> list[str]:
    """One of each kind."""
    found = [note for token, query in points if len(query.spans) == 1 for note in _notes(token.text, query)]
    return list(dict(reversed(found)).values())[::-1]
