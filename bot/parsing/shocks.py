"""Reads the shocks that a question asks for, from its words and from the option `shocks`."""

from bot.replies.found import FoundCurve
from bot.requests.fields import Line
from engine.errors import InputError, quoted
from engine.portfolio import MovedQuotes, ScaledColumn, Scenario
from engine.questions import CurveChoice
from engine.reading.phrases import (
    match_remarks,
    match_shocks,
    match_term_shock,
    shock_clauses,
    spell_remarks,
    unit_question,
)
from engine.reading.text import ScannedText

MOST_SHOCKS = 40
_EXAMPLES = "`+25bp`, `±50bp`, `10y +5bp`, `2s10s +10bp` or `steepen 10bp`"


def _remarks(line: Line, text: str, base: FoundCurve | None) -> Scenario | None:
    """Return the shock of a re-marking that only a curve can read, such as `10y=4.95` or `dec fomc +5bp`."""
    remarks = match_remarks(text, line.today, levels_alone=True)
    found = remarks and not remarks.head and (base or line.context.curve_if_any(None))
    if not (remarks and found):
        return None
    points = tuple(remarks.on(found.quoted))
    return MovedQuotes(points, spell_remarks(points, found.quoted))


def _parts(text: ScannedText) -> list[ScannedText]:
    """Return the stretches between the text's commas."""
    starts = [0, *(token.start - len(token.gap) for token in text.tokens[1:] if token.follows_pause)]
    return [text.part(start, end) for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _read_shocks(line: Line, text: ScannedText, base: FoundCurve | None) -> tuple[Scenario, ...]:
    """Return the shocks of a list, in its order."""
    scenarios: list[Scenario] = []
    for part in _parts(text):
        if shocks := match_shocks(part):
            scenarios += shocks
        elif shock := match_term_shock(part):
            scenarios.append(shock)
        elif (question := unit_question(text)) and any(token.has("signed") for token in part.tokens):
            raise question
        elif shock := _remarks(line, part, base):
            scenarios.append(shock)
        else:
            raise question or InputError(f"I can't read {quoted(part)} as a shock. Write one such as {_EXAMPLES}.")
    if len(scenarios) > MOST_SHOCKS:
        raise InputError(f"There are {len(scenarios)} shocks, past the limit of {MOST_SHOCKS}.")
    return tuple(scenarios)


def take_shocks(line: Line) -> None:
    """Take the shocks out of the words, so that no other reader takes one for a spread or a rate."""
    line.take(shock_clauses(line.words))


def shocks_field(
    line: Line, base: FoundCurve | None = None, *, has_columns: bool = False
) -> tuple[Scenario, ...] | None:
    """Return the shocks of the words or of the option. `base` is the curve in use, if that is not the channel's."""
    if not line.is_given("shocks") or "shocks" in line.option_names:
        take_shocks(line)
    shocks = line.field("shocks", lambda text: _read_shocks(line, text, base))
    for shock in shocks or ():
        if isinstance(shock, ScaledColumn) and not has_columns:
            raise InputError(
                f"{quoted(shock.label)} would scale a column of cash flows, and there is none here. "
                f"Write a shock such as {_EXAMPLES}."
            )
    return shocks or None


def flow_shocks(line: Line, curve: CurveChoice | None) -> tuple[Scenario, ...] | None:
    """Return the shocks of a question about cash flows on that curve, which may scale a column too."""
    return shocks_field(line, line.context.curve_if_any(curve), has_columns=True) if line.is_given("shocks") else None


def scales_a_column(shocks: tuple[Scenario, ...] | None) -> bool:
    """Return whether any shock needs the cash flows column by column."""
    return any(isinstance(shock, ScaledColumn) for shock in shocks or ())
