"""Reads which saved curve a /library command is about."""

from dataclasses import dataclass

from bot.parsing.curves import curve_in, reference_in
from bot.requests.fields import Line
from engine import InputError
from engine.errors import quoted
from engine.questions import CurveChoice, Reference
from engine.reading.phrases import without_lead
from engine.reading.values import read_name


@dataclass(frozen=True)
class NamedCurve:
    """A question about one name in the library."""

    name: str


@dataclass(frozen=True)
class Pin:
    """The curve to pin, and any `rates` to save under its name first."""

    reference: Reference
    rates: CurveChoice | None


def parse_name(line: Line) -> NamedCurve:
    """Return the name in `eur`, or in `as eur`."""
    return NamedCurve(line.subject(lambda words: read_name(without_lead(words))))


def parse_pin(line: Line) -> Pin:
    """Return the saved or official curve to pin, which may have a version or a day but no shift."""
    reference = reference_in(line, "name")
    if not reference or reference.shift:
        raise InputError(f"Only a saved curve can be pinned, and {quoted(line.words)} is not one. Save it first.")
    return Pin(reference, curve_in(line, "rates") if line.is_given("rates") else None)
