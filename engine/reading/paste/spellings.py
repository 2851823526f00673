"""Undoes what surrounds figures in a message, and lists the ways in which its marks could be meant."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from engine.errors import InputError, quoted, quoted_list
from engine.reading.notation.numbers import CURRENCY
from engine.reading.notation.tenors import TENOR_UNIT
from engine.reading.notation.text import join_thousands, undecorated
from engine.reading.paste.headers import heads_times
from engine.reading.paste.recurring import with_each_payment
from engine.reading.plausibility import is_counter, rises
from engine.reading.vocabulary.units import LEADING_UNITS, TENOR_UNITS
from engine.reading.wording import wording

_REWRITES = [
    (re.compile(pattern, re.IGNORECASE | re.MULTILINE), replacement)
    for pattern, replacement in (
        (r" {4,}", "   "),
        (r"\|(?: ?:?-{2,}:? ?\|)+[ \n]?", ""),  # a Markdown table's rule
        (r"(?<=\s)[-=_+]{4,}(?=\s)", ""),
        (r"(?<!\S)\[[0-9]{1,4},?\](?!\S)|<[a-z]{3,4}>|A tibble: [0-9]+ x [0-9]+|dtype: \w+", " "),  # R's and pandas'
        (r"\[[0-9: /APM]{5,24}\]", ""),  # a chat's time stamp
        (r"(?: \.){2,}(?= )|(?<=[0-9%]) p\.? ?a\b\.?", ""),
        (r"\b[a-z]{1,4}[(\[]([0-9]{1,3})[)\]] ?[=:]", r"\1="),  # SCR(0) = 240
        (r"\bt ?[=_]? ?([0-9]{1,3}) ?[=:]", r"\1="),
        (r"~~[^~]{1,200}~~", " "),
        (r"->|=>|\.{3,}|…", "="),
        (r"[▲△↑] ?(?=[0-9.])|\bup (?=[0-9.]+ ?bps?\b(?! [0-9]))", "+"),
        (r"[▼▽↓] ?(?=[0-9.])|\b(?:minus|negative) (?=[0-9.])|\bdown (?=[0-9.]+ ?bps?\b(?! [0-9]))", "-"),
        (r"\b(?:FY|CY|YE) ?(?:20)?([0-9]{2})\b(?![.,/][0-9])", r"20\1"),
        (r"(?<=20[0-9]{2})年度?(?![0-9])", ""),
        (r"(?<=[0-9]) basis points?\b", "bp"),
        (r"(\b(?:10s|10y|tens|20s|20y) .{3,20}?)\b(?:long )?bonds?(?= [0-9]+[.][0-9])", r"\g<1>30y"),
        (r"(?<=[0-9]) ?per cent\b", "%"),
        (r"(?<=[0-9%])(?=\([-+]?[0-9])", " "),
        (r"(?<=[0-9])(b|a|o|bid|ask|ofr)\b(?<=[.,][0-9]{2}.)", r" \1"),
        (rf"(?<![0-9.,/-])\b([0-9]{{1,3}}) (?:to|through|thru) ([0-9]{{1,3}}) ?(?=(?:{TENOR_UNIT})\b)", r"\1-\2"),
        (r"\b(years|months|quarters) ([0-9]{1,3})(?: to |-)([0-9]{1,3})\b", r"\2-\3\1"),
        (r"(?<=[0-9]{4}-[0-9]{2}-[0-9]{2})[T ][0-9]{2}:[0-9]{2}:[0-9]{2}Z?", ""),
        (r"(?<=[0-9] )(year|month|week|day)\(s\)", r"\1"),
    )
]
_LEADING = re.compile(
    rf"(?<![\w.-])(?P<unit>{'|'.join(LEADING_UNITS)})(?P<gap> ?)(?P<count>[0-9]{{1,3}}(?:\.[0-9]+)?)(?![\w%]|\.[0-9])",
    re.IGNORECASE,
)
# `1, 2 and 5 years`, or `2/5/10y`.
_SHARED_UNIT = re.compile(
    r"(?<![\w.,/-])(?P<counts>(?:[0-9]{1,2}-?, ){0,30}[0-9]{1,2}-?,? (?:and|et|und|y|e|&) [0-9]{1,2}"
    rf"|(?:[0-9]{{1,2}}/){{2,30}}[0-9]{{1,2}})[ -]?(?P<unit>{'|'.join(TENOR_UNITS)})\b",
    re.IGNORECASE,
)
_NUMBERING = re.compile(
    r"(?:^|(?<=\s))(?P<number>[0-9]{1,3})[.)] +"
    rf"(?=(?P<figure>[-(€$£]*[0-9][0-9.,]*(?:%|k|mm|\))?(?:\s|$)(?!{TENOR_UNIT}))|\S)"
)
_SPACED_THOUSANDS = re.compile(r"(?<![\w.,/-])-?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]{1,2})?(?![\w/-]|[.,][0-9])")
_SPACED_IN_CSV = re.compile(r"(?<![\w./-])-?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:\.[0-9]{1,2})?(?![\w/-]|\.[0-9])")
_HAS_CSV_CELLS = re.compile(
    r"[^\W\d],[^\W\d][\s\S]*[0-9],[0-9€$£]|[0-9][a-zA-Z],[0-9€$£]|(?:[-/][0-9]{2,4}|[0-9]{5}),[0-9€$£]"
)
_POINT_GROUPED = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?![0-9.a-zA-Z])")
_POINTS_GROUP = re.compile(
    r"[0-9]\.[0-9]{3}(?:\.[0-9]{3}(?![0-9])|,[0-9]{1,2}(?![0-9.])| ?€)"  # 1.250.000, 1.250,50 or 1.250 €
    r"|€ ?[0-9]+\.[0-9]{3}\b(?! ?[a-z])"
    r"|[0-9],[0-9]{1,2} ?(?i:mio|mln)\b"
)
_JOINED_DASH = re.compile(rf"(?<=[0-9])({TENOR_UNIT})-(?=[0-9]+(?:[.,][0-9]+)?(?![\w.]))", re.IGNORECASE)
# 10m with no figure after it is no tenor.
_LONE_M = re.compile(
    r"(?<=[0-9])(?<![a-z][0-9])m\)?(?=[,;.]?\s*$|[,;]?\s+(?:year)?[0-9]{1,3} ?y|[,;]?\s+\S+[-/]\S+[-/]|\s*\n\S+[ \t=])",
    re.IGNORECASE,
)
# Nor is 9.1m, or the 5m of `2027: 5m`.
_AMOUNT_M = re.compile(
    r"(?:[0-9]\.[0-9]+|[0-9y][=:] ?-?[0-9]+)m\b(?![=:\t])(?! +[0-9][0-9.,]*(?:k|mm)?(?![0-9.,:=ym]))", re.IGNORECASE
)
_FIGURE = re.compile(r"(?<![\w.,/-])[-+]?[0-9][0-9.,]*[0-9](?![\w/-])|(?<![\w.,/-])[0-9](?![\w/-]|[.,][0-9])")


class Spelling(NamedTuple):
    label: str
    text: str
    commas_separate: bool = False
    doubt: str = ""  # why there are several


def _with_units_last(text: str) -> str:
    """`Year 1 2.0 Year 2 2.2` as `Year1 2.0 Year2 2.2`. Once alone, `Year 1` may be a heading and its first row."""
    found = [match for match in _LEADING.finditer(text) if match["gap"]]
    if found and re.search(r"(?<![0-9.,])[0-9]{1,3}[ -]$", text[: found[0].start()][-6:]):
        return text
    counts = [float(match["count"]) for match in found]
    if len(found) < 2 or len(set(counts)) < 2 or sum(count % 0.25 == 0 for count in counts) < len(counts):
        return text
    return _LEADING.sub(r"\g<unit>\g<count>", text)


def _without_numbering(text: str) -> str:
    """Before a lone figure, the `1.` of a numbered list is its year. Before anything else it is a bullet."""
    found = list(_NUMBERING.finditer(text))
    if len(found) < 2 or not is_counter([match["number"] for match in found]):
        return text
    return _NUMBERING.sub(lambda match: f"{match['number']}: " if match["figure"] else "", text)


def _each_with_its_unit(match: re.Match[str]) -> str:
    counts = re.findall("[0-9]+", match["counts"])
    return " ".join(f"{count}{match['unit']}" for count in counts) if rises(list(map(int, counts))) else match[0]


def _tidy(text: str, amounts: bool) -> str:
    text = _SHARED_UNIT.sub(_each_with_its_unit, undecorated(text))
    if amounts or re.search("[\u3040-\u9fff]", text):
        text = re.sub("[▲△] ?(?=[0-9])", "-", text)  # Japanese accounts write a negative so
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    if not text.isascii():
        text = "".join(" " if c in "•·◦▪‣\ufe0f" or unicodedata.category(c) == "So" else c for c in text)
    return _with_units_last(_without_numbering(text.replace("、", ", ").replace("。", " ")))


def _without_currency(text: str) -> str:
    if len(currencies := wording(" ".join(re.findall(CURRENCY, text))).all("currency")) > 1:
        raise InputError(f"The amounts are in several currencies: {quoted_list(sorted(currencies))}. Give one.")
    # With a currency's sign, a small m is millions.
    text = re.sub(rf"((?:{CURRENCY}) ?\(?-?[0-9.,]+ ?m)\b", r"\1m", text)
    text = re.sub(rf"(?:{CURRENCY}) ?'?000s?(?![0-9.,])", "thousands", text)
    text = re.sub(rf"(?:{CURRENCY}) *(?=[-(]?[0-9])", "", text)
    return re.sub(rf"(?<=[0-9a-zA-Z)])(?<![a-zA-Z]{{3}}) ?(?:{CURRENCY})", "", text)


def _closed_up(text: str) -> str:
    return _SPACED_THOUSANDS.sub(lambda match: match[0].replace(" ", ""), text)


def _in_equal_groups(text: str) -> str:
    """`250 000 300 000` as two amounts. Without such a pattern, a long run of groups could be cut anywhere."""

    def cut(match: re.Match[str]) -> str:
        groups = match[0].split()
        for size in (2, 3):
            fronts = groups[::size]
            if len(groups) % size == 0 < len(fronts) - 1 and all(len(g) == 3 and g[0] != "0" for g in fronts):
                return " ".join("".join(groups[at : at + size]) for at in range(0, len(groups), size))
        if len(groups) > 4 or (len(groups) == 4 and groups[-2][0] == "0" != groups[-1][0]):
            raise InputError(f"In {quoted(match[0])}, it is unclear where each amount ends. Put semicolons between.")
        return "".join(groups)

    return _SPACED_THOUSANDS.sub(cut, text)


def _with_numbered_rows(text: str) -> str | None:
    """`1 250 000 2 260 000` as `1 250000 2 260000`, if its numbers count up from the first."""
    first = re.search(r"(?<![\w.,/-])[01](?= +[-(]?[1-9])", text)
    if not first or re.search("[0-9]", text[: first.start()].rpartition("\n")[2]):
        return None
    rows, start, number = [text[: first.start()]], first.start(), int(first[0])
    opening = r"(?<=\n)" if "\n" in text[start:].strip() else r"(?<=\s)"
    while True:
        body = start + len(str(number)) + 1
        following = re.compile(rf"{opening}{number + 1}(?= +[-(]?[1-9])").search(text, body + 2)
        rows.append(f"{number} {_closed_up(text[body : following.start() if following else None].lstrip())}")
        if not following:
            return "".join(rows) if len(rows) > 2 else None
        start, number = following.start(), number + 1


def _has_one_amount_a_line(text: str) -> bool:
    """A column in which only some amounts have a space. If all had one, it could be two columns."""
    lines = [line for line in text.splitlines() if _FIGURE.search(line)]
    counts = {len(_FIGURE.findall(line)) for line in lines}
    return len(counts) > 1 and all(len(_FIGURE.findall(_closed_up(line))) == 1 for line in lines)


def _are_alike_when_closed(text: str, found: list[str]) -> bool:
    """`980 1 200 1 150`, or `1 200,50 980,00`: read apart, it has stray digits among its hundreds."""
    figures = _FIGURE.findall(_closed_up(text))
    are_hundreds = len(figures) > 1 and all(re.match(r"-?[0-9]{3}", figure) for figure in figures)
    have_cents = all(re.search(r"[.,][0-9]{2}$", figure) for figure in figures)
    has_stray_digits = sum(bool(re.search(r"(?<![0-9])[0-9] ", group)) for group in found) > 1
    return are_hundreds and (have_cents or has_stray_digits)


def _with_strays_joined(text: str) -> str | None:
    """`1 200 950 700` as `1200 950 700`: a lone digit among hundreds is more likely their thousands."""
    joined = re.sub(r"(?<!\S)([1-9]) (?=[0-9]{3}(?!\S))", r"\1", text)
    are_alike = re.fullmatch(r"[0-9]{3,4}(?: [0-9]{3,4})+", joined.strip())
    return joined if joined != text and are_alike and len(re.findall(r"\b[0-9]{3}\b", joined)) > 1 else None


def _groupings(text: str) -> Iterator[Spelling]:
    """Whether spaces part numbers or group their thousands."""
    if _HAS_CSV_CELLS.search(text) and ("\n" in text or not re.search(r",[0-9]{1,3} [0-9]{3},", text)):
        yield Spelling("", _SPACED_IN_CSV.sub(lambda match: match[0].replace(" ", ""), text))
        return
    found = [match[0] for match in _SPACED_THOUSANDS.finditer(text)]
    anchored = rf"(?:{CURRENCY}) ?-?{_SPACED_THOUSANDS.pattern}|{_SPACED_THOUSANDS.pattern} ?(?:{CURRENCY})"
    if not found or re.search(anchored, text):
        yield Spelling("", _closed_up(text))
        return
    doubt = f"{quoted(found[0])} could be one amount with spaces in it, or several numbers."
    has_times = re.search(
        rf"[0-9] ?(?:{TENOR_UNIT})\b|[0-9][-/.][0-9a-z]+[-/.][0-9]|[a-z]{{3}}-[0-9]|[\t|=;]", text, re.I
    )
    numbered = None if has_times else _with_numbered_rows(text)
    is_headed = any(heads_times(word) for word in re.split("[0-9]", text)[0].split())
    is_all_grouped = len(found) > 1 and len(found) == len(_FIGURE.findall(_closed_up(text)))
    # No number starts with a zero, so a group that does is the tail of one.
    has_zeros = any(" 0" in group for group in found)
    if numbered and has_zeros and (is_headed or not is_all_grouped):
        yield Spelling("", numbered)
    elif has_zeros:
        yield Spelling("Thousands grouped", _in_equal_groups(text), doubt=doubt)
        if numbered:
            yield Spelling("Numbered rows", numbered, doubt=doubt)
    elif not numbered and _has_one_amount_a_line(text):
        yield Spelling("", _closed_up(text))
    elif numbered and "\n" in text and all(group.count(" ") == 1 for group in found):
        yield Spelling("", text)
    else:
        if joined := _with_strays_joined(text):
            yield Spelling("Thousands grouped", joined, doubt=doubt)
        elif has_times or is_headed or is_all_grouped or _are_alike_when_closed(text, found):
            grouped = numbered if numbered and is_headed else _closed_up(text)
            yield Spelling("Thousands grouped", grouped, doubt=doubt)
        yield Spelling("", text, doubt=doubt)


def _amount_spellings(text: str) -> Iterator[Spelling]:
    for grouping in _groupings(text):
        # Money has no thousandths, so where one amount shows that points group thousands, they do in all.
        is_grouped = _POINTS_GROUP.search(grouping.text)
        text = _without_currency(grouping.text)
        text = _POINT_GROUPED.sub(lambda match: match[0].replace(".", ""), text) if is_grouped else text
        text = with_each_payment(text)
        tenors = len(re.findall(rf"[0-9] ?(?:{TENOR_UNIT})\b", text, re.IGNORECASE))
        has_value_for_each = 1 < tenors <= len(re.findall(r"(?<![\w.,])[0-9][0-9.,]*(?:k|mm|bn)?\b(?! ?[ymwd])", text))
        if not (lone := _AMOUNT_M.search(text) or (None if has_value_for_each else _LONE_M.search(text))):
            yield grouping._replace(text=text)
            continue
        shown = text[: lone.end()].split()[-1]
        doubt = f"{quoted(shown)} could be millions or, as bond desks write it, thousands. Write mm or k."
        all_m = re.compile(r"(?<=[0-9])m\b" + r"(?![=:\t])", re.IGNORECASE)
        # Whoever writes k for thousands does not write m for them too.
        meanings = _MILLIONS[:1] if re.search(r"[0-9]k\b", text, re.IGNORECASE) else _MILLIONS
        yield from (Spelling(label, all_m.sub(unit, text), doubt=doubt) for label, unit in meanings)


_MILLIONS = (("Millions", "mm"), ("Thousands", "k"))


def _comma_doubt(text: str, amounts: bool) -> str | None:
    """With no tenors to count against, the first figure whose comma could part two."""
    figures = re.findall(r"(?<![\w.,])[-+]?[0-9][0-9.,]*(?<![.,])", text)
    inner = [figure for figure in figures if "," in figure]
    if not inner or re.search(r"[0-9] ?[a-zA-Z]|[a-zA-Z][0-9]|[=:\t;][-+]?[0-9]+,|[0-9][-/][0-9]", text):
        return None
    grouped = [figure for figure in inner if amounts and re.search(r"[0-9],[0-9]{3}(?![0-9])", figure)]
    if len(figures) == 1 and grouped:
        return grouped[0] if re.fullmatch(r"[1-9][0-9]{1,2}(?:,[1-9][0-9]{2}){2,}", grouped[0]) else None
    if not (
        decimals := [figure for figure in inner if re.fullmatch("[-+]?[0-9]+,[0-9]+", figure) and figure not in grouped]
    ):
        return None
    has_points = any("." in figure and "," not in figure for figure in figures)
    has_separators = bool(re.search(r", +[-+]?[0-9]", text)) and len(decimals) < len(figures)
    are_rows = amounts and is_counter([figure.partition(",")[0] for figure in figures])
    is_alone = len(figures) == 1 and "%" not in text
    return decimals[0] if is_alone or has_points or has_separators or grouped or are_rows else None


def spellings(text: str, *, amounts: bool) -> list[Spelling]:
    """Nearly always one."""
    text = _tidy(join_thousands(text) if amounts else text, amounts)
    found = []
    for spelling in _amount_spellings(text) if amounts else [Spelling("", text)]:
        if dash := _JOINED_DASH.search(spelling.text):
            doubt = f"The dash after {quoted(spelling.text[: dash.end(1)].split()[-1])} may be a minus sign."
            for label, joint in (("Positive", r"\1="), ("Negative", r"\1=-")):
                found.append(Spelling(label, _JOINED_DASH.sub(joint, spelling.text), doubt=doubt))
        elif figure := _comma_doubt(spelling.text, amounts):
            doubt = f"{quoted(figure)} could be one number, with a decimal comma or thousands, or several."
            found += [
                Spelling("One number", spelling.text, False, doubt),
                Spelling("Several", spelling.text, True, doubt),
            ]
        else:
            found.append(spelling)
    return found
