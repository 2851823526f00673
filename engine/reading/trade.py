"""A swap as a desk writes it (`pay 3.85 25mm 5y`), or as a line of a bank's statement."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets.conventions import DateOrder
from engine.reading.notation.dates import DATE, RECORD_REACH, date_readings, is_date
from engine.reading.notation.numbers import AMOUNT_UNIT, CURRENCY, RATE_UNIT, read_amount, read_basis_points, read_rate
from engine.reading.notation.text import join_thousands, pasted, scanner
from engine.reading.points.scope import FLOATING_LEG, Scope, scope_of
from engine.reading.points.shapes import POINT, read_point
from engine.reading.points.starts import LATE_START, START, WHOLE_DATE, read_day, read_start
from engine.reading.points.terms import TERM, term_fields
from engine.reading.runs.names import name_in
from engine.reading.statement_rows import with_labels_inline
from engine.reading.vocabulary import statements
from engine.reading.wording import wording
from engine.swaps.swap import Side


def _any(phrases: Iterable[str]) -> str:
    every = sorted((phrase for text in phrases for phrase in text.split(", ")), key=len, reverse=True)
    return rf"(?<![^\W_])(?:{'|'.join(map(re.escape, every))})(?![^\W_])"


_FIELDS = {phrase: name for name, phrases in statements.LABELS.items() for phrase in phrases.split(", ")}
_PAYING, _VERB = _any([statements.PAYING]), _any([statements.PAYING, statements.RECEIVING])
_SIDE = re.compile(
    rf"(?P<who>(?:[\w&.]+ ){{0,2}})(?:are |is )?(?<!/)(?P<verb>{_VERB})(?! ?/ ?{_VERB}|:| date| freq)"
    rf"(?: (?:leg|the|a))?(?P<floating> (?:usd[ -]|eur[ -]|gbp[ -])?{_any([statements.FLOATING])}(?! [0-9]+[ym]))?",
    re.IGNORECASE,
)
_NUMBER = r"[0-9]{1,3}(?:[,.' ][0-9]{3}(?![0-9]))+(?:[.,][0-9]{1,2})?|[0-9]+(?:[.,][0-9]+)?|\.[0-9]+"
_PATTERNS = {
    "floating": rf"{FLOATING_LEG}|\b(?:[136]m|(?:1|3|6|one|three|six)[ -]month) "
    r"(?=(?:cme |usd |eur )?(?:term |sofr|euribor))|(?<=euribor)[ -]?[136]m\b|(?<=sofr) [13]m\b(?! [0-9]+y)",
    "date": WHOLE_DATE,
    "term": rf"(?<![^\W_]){TERM}",
    "start": rf"(?!(?:start|eff)\S*(?: date)?:? {WHOLE_DATE}|from ){START}|(?!from ){LATE_START}",
    "label": _any(statements.LABELS.values()),
    "margin": rf"\+ ?(?:{_NUMBER}) ?(?:{RATE_UNIT})?(?![,.][0-9]|[^\W_])",
    "point": rf"(?<![$€£¥.,])(?:{POINT})",
    "figure": rf"(?:\((?={CURRENCY}|[0-9]))?[+-]?(?:(?:{CURRENCY}) ?)?[+-]?(?:{_NUMBER})"
    rf"(?: ?(?:{RATE_UNIT}|{AMOUNT_UNIT}|m))?\)?(?:-(?!\w))?(?![^\W_])",
    "word": r"[^\W_][\w&'/-]*|[$€£¥]",
}
_SCAN = scanner(_PATTERNS)
AMORTISING = "swaps with a changing notional"
_TRADE_NUMBER = re.compile(r"[0-9]{5,}(?<!000)")
_SIZE_IN_RISK = re.compile(
    r"([$€£]?[0-9][0-9.,]*k?)(?: (?:of )?(?:dv01|pv01)\b(?!:? \(?-?[$€£]?[0-9][0-9,]{2})| ?(?:/|per |a )bp\b)",
    re.IGNORECASE,
)
_HIGHEST_RATE, _SMALLEST_SIZE, _FEWEST_HEADINGS = 60, 1_000, 4


@dataclass
class Trade:
    side: Side | None = None
    rate: float | None = None
    notional: float | None = None
    notionals: list[float] = field(default_factory=list)  # one a period, of an amortising swap
    start: Tenor | date | None = None
    maturity: Tenor | date | None = None
    frequency: Compounding | None = None
    daycount: DayCount | None = None
    spread: float | None = None
    fixing: float | None = None
    mark: float | None = None
    risk: float | None = None  # a DV01, which may stand in place of the notional
    as_of: date | None = None
    scope: Scope = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def _side(text: str) -> Side | None:
    """Ours if it says so, or else the one that nobody else is said to take."""
    ours, unnamed = set[Side](), set[Side | None]()
    for match in _SIDE.finditer(text):
        pays_fixed = bool(re.fullmatch(_PAYING, match["verb"], re.IGNORECASE)) != bool(match["floating"])
        side: Side = "pay" if pays_fixed else "receive"
        who = re.sub(r"\b(?:are|is)\b", "", match["who"]).split()
        if who and who[-1].lower() in statements.OURSELVES.split(", "):
            if match.start() == 0 and who[-1] == "We":
                return side
            ours.add(side)
        else:
            is_anothers = who and match["verb"].lower().endswith("s") and name_in(" ".join(who))
            unnamed.add(None if is_anothers else side)
    found = ours or unnamed
    return next(iter(found)) if len(found) == 1 else None


def side_choices(text: str) -> list[Choice]:
    return [Choice(f"We {side} fixed", f"We {side} fixed. {text}") for side in ("pay", "receive")]


def read_size(text: str) -> float:
    """Swap desks write m for a million, and some statements put the minus sign last."""
    text = re.sub(r"(?<=[0-9]) ?m(?=\)?$)", "mm", text, flags=re.IGNORECASE)
    text = text if "(" in text else text.removesuffix(")")
    return -read_amount(text[:-1]) if text.endswith("-") else read_amount(text)


def read_mark(text: str) -> float:
    """Words may give its sign: `360,000 in the bank's favour`."""
    amount, against = re.subn(_any([statements.AGAINST_US]), "", pasted(text), flags=re.IGNORECASE)
    amount = re.sub(_any([statements.FOR_US]), "", amount, flags=re.IGNORECASE).strip()
    return -abs(read_size(amount)) if against else read_size(amount)


def _is_size(text: str) -> bool:
    if re.search(rf"(?:{RATE_UNIT})\)?$", text, re.IGNORECASE):
        return False
    has_unit = re.search(rf"{CURRENCY}|[a-z]", text, re.IGNORECASE)
    return bool(has_unit) or (
        not re.fullmatch(r"-?[0-9]{1,2}[.,][0-9]+", text) and abs(read_size(text)) > _HIGHEST_RATE
    )


def _gather(text: str) -> dict[str, list[str]]:
    """The pieces of the text by the field that their label names, or else by their kind."""
    found, label, labels_in_a_row = defaultdict(list), None, 0
    for match in _SCAN().finditer(text):
        kind, piece = match.lastgroup or "word", match[0]
        if kind == "label":
            labels_in_a_row = 0 if text.startswith(":", match.end()) else labels_in_a_row + 1
            # The last heading of a header does not label the first figure of its row.
            label = _FIELDS[piece.lower()] if labels_in_a_row < _FEWEST_HEADINGS else None
            continue
        if any(map(str.isdigit, piece)):
            labels_in_a_row = 0
        is_dated = label in ("start", "maturity", "as_of")
        if label == "other" and any(map(str.isdigit, piece)):
            kind, label = "other", None
        elif label and kind == ("date" if is_dated else "figure") and (is_dated or _suits(label, piece)):
            kind, label = f"{label}:", None
        elif (label == "spread" and kind == "margin") or kind not in ("word", "term", "floating"):
            label = None
        found[kind].append(piece)
    return found


def _suits(label: str, figure: str) -> bool:
    return label in ("mark", "spread", "risk") or (label == "notional") == _is_size(figure)


def _one(pieces: list[str], what: str) -> str | None:
    if len(set(pieces)) > 1:
        raise InputError(f"The line has more than one {what}: {quoted_list(pieces)}. Give one swap at a time.")
    return pieces[0] if pieces else None


def _order(days: list[str], usual: DateOrder | None, today: date) -> DateOrder | None:
    """One date settles the order for all."""
    for day_first, month_first in (date_readings(day, today.year + RECORD_REACH) for day in days):
        if bool(day_first) != bool(month_first):
            return "day-first" if day_first else "month-first"
    return usual


def _read_times(trade: Trade, found: dict[str, list[str]], today: date, usual: DateOrder | None) -> None:
    loose = [*found["date"], *(start for start in found["start"] if len(found["start"]) > 1 or not found["point"])]
    starts = [start for start in found["start"] if start not in loose]
    texts = [*found["start:"], *found["maturity:"], *found["as_of:"], *loose]
    order = _order([text for text in texts if is_date(text)], usual, today)
    if doubtful := [text for text in texts if len(set(filter(None, date_readings(text, today.year)))) > 1]:
        trade.notes.append(f"Dates such as {quoted(doubtful[0])} were read {order}.")
    labelled = (_one(found[f"{name}:"], f"{name.replace('_', ' ')} date") for name in ("start", "maturity", "as_of"))
    trade.start, trade.maturity, trade.as_of = (read_day(text, today, order) if text else None for text in labelled)
    days = sorted(read_day(text, today, order) for text in loose)
    if point := _one(found["point"], "tenor"):
        query = read_point(point, today, order)
        if len(query.spans) > 1:
            raise InputError(f"{quoted(point)} is a spread of swaps. Value one leg at a time.")
        trade.start = trade.start or (query.spans[0].start if query.is_forward else None)
        if not trade.maturity and (len(days) < 2 or trade.start):
            trade.maturity = query.spans[0].length
    if start := _one(starts, "start"):
        trade.start = read_start(start, today, order)
    trade.maturity = trade.maturity or (days.pop() if days else None)
    trade.start = trade.start or (days.pop() if days else None)
    if days:
        trade.notes.append(f"Warning: {quoted_list(map(str, days))} was passed over, as neither the start nor the end.")


def _read_figures(trade: Trade, found: dict[str, list[str]], is_amortising: bool) -> None:
    rates, sizes = ([text for text in found["figure"] if _is_size(text) is is_size] for is_size in (False, True))
    margins = [*found["margin"], *found["spread:"]]
    for margin in [text for text in found["margin"] if "." not in text and "b" not in text.lower()]:
        if int(re.sub(r"\D", "", margin)) >= _SMALLEST_SIZE:
            margins.remove(margin)
            sizes.append(margin)
    rate = _one([*found["rate:"], *rates], "fixed rate")
    trade.rate = read_rate(rate) if rate else None
    if margin_text := _one(margins, "spread"):
        bare = margin_text.lstrip("+ ")
        trade.spread = read_rate(bare) if re.fullmatch(r"[0-4][.,][0-9]{2,}", bare) else read_basis_points(bare)
    notional, mark, fixing = (_one(found[f"{name}:"], name) for name in ("notional", "mark", "fixing"))
    if is_amortising and len(sizes) > 2:
        trade.notionals, notional, sizes = list(map(read_size, filter(None, [notional, *sizes]))), None, []
    sizes.sort(key=lambda text: abs(read_size(text)))
    if len(sizes) > (not notional) + (not mark):
        found["other"] += [text for text in sizes if _TRADE_NUMBER.fullmatch(text)]
        sizes = [text for text in sizes if not _TRADE_NUMBER.fullmatch(text)]
    trade.risk = abs(read_size(found["risk:"][0])) if found["risk:"] else None
    notional = notional or (sizes.pop() if sizes else None)
    mark = _one([*filter(None, [mark]), *sizes], "amount besides its notional")
    trade.notional = read_size(notional) if notional else None
    trade.mark, trade.fixing = read_size(mark) if mark else None, read_rate(fixing) if fixing else None


def _sizes_among_points(found: dict[str, list[str]]) -> None:
    """In `25m 5y` the 25m is a size, unless there is a size already."""
    in_months = [text for text in found["point"] if re.fullmatch(r"[0-9.]+ ?m", text, re.IGNORECASE)]
    has_size = found["notional:"] or any(map(_is_size, found["figure"]))
    has_end = len(found["point"]) > len(in_months) or found["maturity:"] or found["date"]
    if len(in_months) == 1 and has_end and (not has_size or float(in_months[0][:-1]) > 12):
        found["point"].remove(in_months[0])
        found["figure"].append(in_months[0])


def _require_plain_swap(text: str) -> None:
    for what, words in statements.NOT_SWAPS.items():
        if word := re.search(rf"(?<!no ){_any([words])}", text, re.IGNORECASE):
            raise InputError(
                f"{quoted(word[0])} makes it {what}, and /swap values only a plain fixed-for-floating swap."
            )
    if len(currencies := wording(text).all("currency")) > 1:
        raise InputError(f"The line has {' and '.join(sorted(currencies))}, and /swap values no cross-currency swap.")


def is_statement(text: str) -> bool:
    """Whether text that was given as a run is one swap with its valuation."""
    try:
        found = _gather(join_thousands(pasted(with_labels_inline(text))))
        sizes = [figure for figure in found["figure"] if _is_size(figure)]
    except InputError:
        return False
    has_dates = len(found["date"]) + len(found["start:"]) + len(found["maturity:"]) >= 2 or found["maturity:"]
    has_valuation = any(map(_is_size, found["mark:"])) or (len(sizes) + len(found["notional:"]) == 2 and has_dates)
    is_one = len(found["point"]) <= 1 and len(found["figure"]) - len(sizes) + len(found["rate:"]) <= 1
    return bool(is_one and has_valuation and (sizes or found["notional:"]))


def read_trade(text: str, today: date, order: DateOrder | None = None) -> Trade:
    """What the text does not say is None."""
    text = pasted(join_thousands(with_labels_inline(text)))
    _require_plain_swap(text)
    text = re.sub(rf"({DATE})-(?=(?:{DATE}))", r"\1 to ", text, flags=re.IGNORECASE)
    text = re.sub(r"(?i)(?<!\S)([0-9]{1,2})j\b", r"\1y", text)  # Jahre
    text = _SIZE_IN_RISK.sub(lambda size: f"dv01 {size[1]}" if _is_size(size[1]) else size[0], text)
    found, trade = _gather(text), Trade(_side(text))
    _sizes_among_points(found)
    _read_times(trade, found, today, order)
    _read_figures(trade, found, AMORTISING in wording(text).all("product"))
    if trade.mark and trade.mark > 0 and (against := re.search(_any([statements.AGAINST_US]), text, re.IGNORECASE)):
        trade.mark = -trade.mark
        trade.notes.append(f"With {quoted(against[0])}, the mark is negative to us.")
    terms = [term_fields(word) for word in found["term"]]
    frequencies, daycounts = ([*dict.fromkeys(t[name] for t in terms if name in t)] for name in ("comp", "daycount"))
    trade.frequency, trade.daycount = next(iter(frequencies), None), next(iter(daycounts), None)
    if len(frequencies) > 1 or len(daycounts) > 1:
        trade.notes.append("Warning: of several frequencies or day counts, the first was taken as the fixed leg's.")
    if any(term.get("measure") in ("spot", "df") for term in terms) and re.search(
        r"\b(?:zc|zero)", text, re.IGNORECASE
    ):
        raise InputError("/swap values no zero-coupon swap.")
    trade.scope = scope_of(
        re.sub(_any([statements.LABELS["spread"], "starting, imm, forward start"]), "", text, flags=re.I)
    )
    trade.passed_over = [word for word in (*found["word"], *found["other"]) if not re.fullmatch(_VERB, word, re.I)]
    return trade
