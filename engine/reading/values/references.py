"""Library names and references to them: eur, eur@2, eur@2026-06-30, eur +25bp."""

import re
import unicodedata
from datetime import date, timedelta

from engine.curves.months import add_months
from engine.errors import Choice, InputError, quoted
from engine.questions.references import OFFICIAL, Reference
from engine.reading.lexicon.index import meanings_of
from engine.reading.values.dates import FIRST_YEAR, MONTH, YEARLESS, is_date, period_end, read_date, read_yearless
from engine.reading.values.numbers import RATE_UNIT, read_basis_points
from engine.reading.values.tenors import match_tenor
from engine.reading.values.text import plain

MAX_NAME = 64
_TO_DATE = {"mtd": 1, "qtd": 3, "ytd": 12}  # in months
# The letters and marks among Unicode's default ignorable code points.
_INVISIBLE = re.compile(r"[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]")
_NAME_IN_TEXT = re.compile(
    r"(?<![^\s,(])(?P<name>[^\W\d_](?:[\w./-]*\w)?)(?:@[\w-]+)?(?: ?[+-][0-9.]+ ?bps?\b)?(?![^\s,?.)])"
)
_SHIFT = re.compile(rf"([+-]) ?([0-9]{{1,9}}(?:[.,][0-9]{{1,12}})?|\.[0-9]{{1,12}}) ?({RATE_UNIT})?$", re.IGNORECASE)


def name_key(name: str) -> str:
    """What two spellings of one name have in common."""
    return unicodedata.normalize("NFKC", plain(name)).casefold()


def _is_name(text: str) -> bool:
    return text[:1].isalpha() and all(char in "-_." or unicodedata.category(char)[0] in "LMN" for char in text)


def read_name(text: str) -> str:
    name = unicodedata.normalize("NFC", plain(text))
    if "@" in name and _is_name(name.partition("@")[0]):
        raise InputError(
            f"{quoted(text)} is one version, and this takes a whole name: {quoted(name.partition('@')[0])}."
        )
    if not _is_name(name):
        raise InputError(
            f"The name {quoted(text)} must start with a letter and hold only letters, digits, `-`, `_` and `.`, "
            "such as `eur-swaps`.",
            choices=[Choice(joined, joined)] if _is_name(joined := "-".join(name.split())) else (),
        )
    if len(name) > MAX_NAME:
        raise InputError(f"The name {quoted(text)} is past the limit of {MAX_NAME} characters.")
    if (shift := _SHIFT.search(name)) and shift[3]:
        raise InputError(f"The name {quoted(text)} would read as a shifted curve. Use `_` in place of the `-`.")
    return name


def require_visible(name: str) -> None:
    """For a new name. One that is stored already must still open."""
    if hidden := _INVISIBLE.search(name):
        raise InputError(f"The name holds an invisible character, U+{ord(hidden[0]):04X}. Type it again without that.")


def find_names(text: str) -> list[tuple[str, int, int]]:
    """Each word that has a name's shape, and where it starts and ends with its version and its shift."""
    return [(found["name"], *found.span()) for found in _NAME_IN_TEXT.finditer(text)]


def read_day_back(text: str, today: date, *, is_start: bool = False) -> date:
    """A date, or one before today: `2y`, `-1m`, `1w ago`, `ytd`. A month or a year counts by its start or end."""
    text = plain(text).lower()
    text = meanings_of(text).get("back", text)
    if text == "wtd":
        return today - timedelta(today.weekday() + 1)
    if months := _TO_DATE.get(text):
        return date(today.year, (today.month - 1) // months * months + 1, 1) - timedelta(1)
    if re.fullmatch(YEARLESS, text) and not (period_end(text) and int(text[-2:]) >= today.year % 100 - 10):
        return read_yearless(text, today, is_past=True)
    if month := re.fullmatch(rf"(end[ -](?:of )?)?({MONTH})[ -]?((?:19|20)?[0-9]{{2}})?", text):
        ends = (period_end(f"{month[2]} {year}") for year in ([month[3]] if month[3] else (today.year, today.year - 1)))
        if last := next((end for end in ends if end and (month[3] or end.replace(day=1) <= today)), None):
            return last.replace(day=1) if is_start and not month[1] else last
    if year := re.fullmatch("((?:ye|year[ -]end|end(?: of)?) ?)?((?:19|20)[0-9]{2})", text):
        return date(int(year[2]), 1, 1) if is_start and not year[1] else date(int(year[2]), 12, 31)
    tenor = match_tenor(text.removeprefix("-").removesuffix(" ago"))
    if not tenor or tenor.years > today.year - FIRST_YEAR:
        return read_date(text, today)
    return add_months(today, -round(tenor.months)) - timedelta(round(tenor.days))


def match_plain_reference(text: str, today: date) -> Reference | None:
    """`eur`, `eur@2`, `eur@-1w` or `eur@2026-06-30`, perhaps with a shift such as `-25bp`."""
    rest, shift = " ".join(plain(text).split()), 0.0
    if (found := _SHIFT.search(rest)) and found[3]:
        rest, shift = rest[: found.start()].strip(), read_basis_points("".join(found.groups()))
    name, at, which = (part.strip() for part in rest.partition("@"))
    if not _is_name(name[len(OFFICIAL) :] if name.lower().startswith(OFFICIAL) else name) or (
        " " in which and not is_date(which)
    ):
        return None
    if not at:
        return Reference(name, shift=shift)
    if version := re.fullmatch(r"[vV]?([0-9]{1,7})", which):
        return Reference(name, version=int(version[1]), shift=shift)
    is_back = which.startswith("-") or "back" in meanings_of(which)
    return Reference(name, on=read_day_back(which, today) if is_back else read_date(which, today), shift=shift)
