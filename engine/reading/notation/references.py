"""Library names and references to them: eur, eur@2, eur@2026-06-30, eur +25bp."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, timedelta

from engine.curves.months import add_months
from engine.errors import Choice, InputError, quoted
from engine.reading.notation.dates import FIRST_YEAR, MONTH, is_date, period_end, read_date
from engine.reading.notation.numbers import RATE_UNIT, read_basis_points
from engine.reading.notation.tenors import match_tenor
from engine.reading.notation.text import plain

MAX_NAME = 64
OFFICIAL = "official/"
# The letters and marks among Unicode's default ignorable code points.
_INVISIBLE = re.compile(r"[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u3164\ufe00-\ufe0f\uffa0\U000e0100-\U000e01ef]")
_AGAINST, _LESS = ("vs", "vs.", "v", "versus", "and", "against", "with", "to"), ("minus", "less", "over", "-")
_DAYS_IN_WORDS = {
    **dict.fromkeys(("now", "today", "latest"), "0d"),
    **{"yesterday": "1d", "last week": "1w", "last month": "1m", "last year": "1y", "year end": "ytd"},
    **{f"a {unit} ago": f"1 {unit}" for unit in ("week", "month", "year")},
}
_YEARLESS = rf"[0-9]{{1,2}}(?:st|nd|rd|th)? (?:{MONTH})|(?:{MONTH}) [0-9](?:st|nd|rd|th)?"
_SPOKEN_SIGNS = {"plus|up": "+", "minus|less|down": "-"}
_ON = r"(?:(?:as of|as at|on|at|from|for) )?"
_VA = r"(?<!-va) (?:(?:with|without|no|ex|incl\.?|including) )?(?:the )?(?:va|volatility adjustment)"
_CURVE_WORDS = r"(?: (?:curve|yields?|rates|rfr|risk[- ]free|aaa))*"
_COUNTRY = rf"(?: (?!(?:{MONTH}|end|last|yesterday|today)\b)[a-z]{{2,20}}){{0,2}}?"
_SPOKEN_NAME = re.compile(
    r"(?:(?:the|latest|current|official|today's) )*"
    rf"(?P<name>us treasur(?:y|ies)|eiopa{_COUNTRY}|[^\s@0-9][^\s@]*)"
    rf"{_CURVE_WORDS}(?P<va>{_VA})?"
    rf"{_CURVE_WORDS}(?P<rest> (?:{_ON}(?:end|last|{MONTH})\b.*|{_ON}[0-9].*|yesterday|today))?",
    re.IGNORECASE,
)
_SHIFT = re.compile(rf"([+-]) ?([0-9]{{1,9}}(?:[.,][0-9]{{1,12}})?|\.[0-9]{{1,12}}) ?({RATE_UNIT})?$", re.IGNORECASE)


@dataclass(frozen=True)
class Reference:
    """With no name, it is the channel's curve."""

    name: str
    version: int | None = None
    on: date | None = None
    shift: float = 0.0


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


def read_day_back(text: str, today: date, *, is_start: bool = False) -> date:
    """A date, or one before today: `2y`, `-1m`, `1w ago`, `ytd`. A month or a year counts by its start or end."""
    text = plain(text).lower()
    text = _DAYS_IN_WORDS.get(text, text)
    if text == "ytd":
        return date(today.year - 1, 12, 31)
    if re.fullmatch(_YEARLESS, text):
        day = read_date(f"{text} {today.year}", today)
        return day if day <= today else read_date(f"{text} {today.year - 1}", today)
    if month := re.fullmatch(rf"(end[ -](?:of )?)?({MONTH})[ -]?((?:19|20)?[0-9]{{2}})?", text):
        ends = (period_end(f"{month[2]} {year}") for year in ([month[3]] if month[3] else (today.year, today.year - 1)))
        if last := next((end for end in ends if end and (month[3] or end.replace(day=1) <= today)), None):
            return last.replace(day=1) if is_start and not month[1] else last
    if re.fullmatch("(?:19|20)[0-9]{2}", text):
        return date(int(text), 1, 1) if is_start else date(int(text), 12, 31)
    tenor = match_tenor(text.removeprefix("-").removesuffix(" ago"))
    if not tenor or tenor.years > today.year - FIRST_YEAR:
        return read_date(text, today)
    return add_months(today, -round(tenor.months)) - timedelta(round(tenor.days))


def _is_spoken_day(text: str) -> bool:
    text = text.lower()
    is_ago = text.endswith(" ago") and match_tenor(text.removesuffix(" ago"))
    is_month = re.fullmatch(rf"end[ -](?:of )?(?:{MONTH})(?:[ -]?[0-9]{{2,4}})?|(?:{MONTH}) 20[0-9]{{2}}", text)
    return bool(is_ago or is_date(text) or text in _DAYS_IN_WORDS or is_month or re.fullmatch(_YEARLESS, text))


def _as_one_name(text: str) -> str:
    """`the latest JGB yields` as `JGB`, and `EIOPA Sweden with VA` as `EIOPA-Sweden-va`. A day may follow."""
    if " " not in text or not (spoken := _SPOKEN_NAME.fullmatch(text)):
        return text
    name, rest = spoken["name"], spoken["rest"] or ""
    if rest and not _is_spoken_day(re.sub(f"^ {_ON}", " ", rest, flags=re.IGNORECASE).strip()):
        return text
    has_va = spoken["va"] and not re.match(" (?:without|no|ex)", spoken["va"], re.IGNORECASE)
    return f"{name.replace(' ', '-')}{'-va' if has_va else ''}{rest}"


def match_reference(text: str, today: date) -> Reference | None:
    """The reference that the text is, or None if it is something else, such as inline rates."""
    rest, shift = " ".join(plain(text).split()), 0.0
    rest = re.sub(r"(?i)(?<=[0-9]) basis points?$", "bp", rest)
    for words, sign in _SPOKEN_SIGNS.items():
        rest = re.sub(
            rf"(?:^| )(?:shift(?:ed)? |bump(?:ed)? )?(?:{words})(?: by)? ?(?=[0-9.]+ ?bps?$)",
            f" {sign}",
            rest,
            flags=re.I,
        ).strip()
    found = _SHIFT.search(rest)
    head = rest[: found.start()] if found else rest
    if found and found[3]:
        rest, shift = head.strip(), read_basis_points("".join(found.groups()))
    elif found and (found[1] == "+" or head.endswith(" ")) and _is_name(head.partition("@")[0].strip()):
        shown = f"{found[1]}{found[2]}bp"
        raise InputError(
            f"The shift in {quoted(text)} needs a unit, as in `{shown}`.", choices=[Choice(shown, f"{rest}bp")]
        )
    # A lone -0.5% is a flat curve.
    if found and not rest and (found[1] == "+" or found[3].lower().startswith("bp")):
        return Reference("", shift=shift)
    rest = _as_one_name(re.sub(r"(?i) (?:ye|year[- ]end) ?(20[0-9]{2})$", r" \1-12-31", rest))
    spoken = re.fullmatch(rf"([^\s@]+) {_ON}(.+)", rest, re.IGNORECASE)
    if spoken and _is_name(spoken[1]) and _is_spoken_day(spoken[2]):
        day = read_day_back(spoken[2], today)
        return Reference(spoken[1], on=None if day == today else day, shift=shift)
    name, at, which = (part.strip() for part in rest.partition("@"))
    if not _is_name(re.sub(f"^{OFFICIAL}", "", name, flags=re.IGNORECASE)):
        return None
    if not at:
        return Reference(name, shift=shift)
    if version := re.fullmatch(r"[vV]?([0-9]{1,7})", which):
        return Reference(name, version=int(version[1]), shift=shift)
    if " " in which and not is_date(which):
        return None
    return Reference(
        name, on=read_day_back(which, today) if which.startswith("-") else read_date(which, today), shift=shift
    )


def split_references(text: str, today: date) -> tuple[Reference, Reference] | None:
    """Two references typed side by side, with or without `vs` or a comma between. `a minus b` puts `b` first."""
    words = plain(text).replace(",", ", ").split()
    if len(words) > 12:
        return None
    joints = [at for at, word in enumerate(words[1:-1], 1) if word.lower() in (*_AGAINST, *_LESS)]
    for cut in [*joints, *range(1, len(words))]:
        rest = words[cut + 1 :] if cut in joints else words[cut:]
        halves = [" ".join(half).replace(", ", ",").rstrip(",") for half in (words[:cut], rest or words[cut:])]
        if cut in joints and _is_spoken_day(halves[1]):
            halves[1] = f"{re.split('[ @]', halves[0])[0]} {halves[1]}"
        try:
            first, second = (match_reference(half, today) for half in halves)
            if first and second and first.name and second.name:
                return (second, first) if words[cut].lower() in _LESS else (first, second)
        except InputError:
            continue
    return None
