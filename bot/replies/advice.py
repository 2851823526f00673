"""Adds to an error or a note the command or option that mends it. The engine only names the kind of fault."""

from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from engine.errors import InputError, Remedy
from engine.notes import Note

_ADVICE = {
    Remedy.PRICE_AS_BILL: "Use /bill.",
    Remedy.PRICE_AS_BOND: "Use /bond.",
    Remedy.GIVE_ONE_QUOTE: "Give either `discount`, `price` or `yield`, and only one of them.",
    Remedy.GIVE_SETTLEMENT: "Set `settle`.",
    Remedy.GIVE_DATE: "Add `date`, the day that they count from.",
    Remedy.GIVE_FREQUENCY: "Or set `frequency`.",
    Remedy.NAME_THE_COLUMNS: "If this table has them, name them: `columns:notional=C, start=D, maturity=E, rate=F`.",
    Remedy.GIVE_A_ROLE: "To use one, give it its role, as in `columns:mark=H`.",
    Remedy.GIVE_TIMING: "To follow the table, set `timing` to `start`, `mid` or `end`.",
    Remedy.GIVE_COUPONS: "Set `comp`.",
    Remedy.GIVE_SMOOTHING_POINT: "Set `llp`.",
    Remedy.GIVE_CONVERGENCE: "Or choose a later `convergence`.",
    Remedy.CHANGE_METHOD: "`weights` go with `method:fsp`, and `convergence` without it.",
    Remedy.READ_AS_PAR: "For those, add `type:par`.",
    Remedy.READ_AS_DECIMALS: "Or add `unit:decimal`.",
    Remedy.OVERRIDE_CONVENTIONS: "`type`, `comp` and `unit` override it.",
    Remedy.DROP_CONVENTIONS: "Leave out `type`, `comp` and `unit`.",
    Remedy.DROP_SHEET: "Leave out `sheet`.",
    Remedy.SHIFT_AFTERWARDS: "Post the curve, then shift it, as in `/curve +25bp`.",
    Remedy.SHOCK_AFTERWARDS: "Import the curve, and let /solvency curve shock it.",
    Remedy.PASTE_THE_RATES: "Until then, paste the rates into /curve.",
    Remedy.SEND_A_TABLE: "Pictures are read by only /import and /check. Send the table as a file.",
}
_EXAMPLES = {
    Remedy.PRICE_AS_BILL: "/bill 26w discount:4.1",
    Remedy.PRICE_AS_BOND: "/bond T 4 1/4 11/15/34 99-16",
    Remedy.GIVE_COUPONS: "/curve 1y=3.1 2y=3.3 5y=3.7 type:par comp:semiannual",
}


def message_and_example(error: InputError) -> tuple[str, str | None]:
    """Return an error's message with its advice, and a line that works if there is a particular one."""
    if not error.remedy:
        return str(error), error.example
    return f"{error} {_ADVICE[error.remedy]}", error.example or _EXAMPLES.get(error.remedy)


def with_advice(note: str) -> Note:
    """Return a note with the advice for its remedy, if it has one."""
    typed_note = Note.of(note)
    if not typed_note.remedy:
        return typed_note
    return Note(f"{typed_note.text} {_ADVICE[typed_note.remedy]}", typed_note.level)


# The store keeps a note as its string, so its advice is added on the way in.
StoredNote = Annotated[str, PlainValidator(lambda note: with_advice(Note.decoded(note))), PlainSerializer(str)]
