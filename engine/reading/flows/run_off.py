"""`BEL of Claims`: cash flows that stand for the value that remains of them at each year."""

from collections.abc import Callable
from dataclasses import replace

from engine.errors import Choice, InputError
from engine.reading.flows.cash_flows import CashFlows
from engine.reading.phrases.valuation import after_lead


def run_off_of(text: str) -> str | None:
    """Return the words after `BEL of`, which may be empty, or None if the text does not start so."""
    return after_lead(text, "cue:run_off")


def _marked(choice: Choice) -> Choice:
    """Return a choice with `BEL of` put back before its text or its column."""
    options = {name: f"BEL of {value}" if name == "column" else value for name, value in choice.options.items()}
    reading = replace(choice.reading, is_run_off=True) if isinstance(choice.reading, CashFlows) else choice.reading
    return replace(choice, text=choice.text and f"BEL of {choice.text}", options=options, reading=reading)


def as_run_off(read: Callable[[], CashFlows]) -> CashFlows:
    """Read cash flows as a run-off, so that every choice about them stays one too."""
    try:
        flows = read()
    except InputError as error:
        error.choices = tuple(map(_marked, error.choices))
        raise
    return replace(flows, is_run_off=True, choices=tuple(map(_marked, flows.choices)))
