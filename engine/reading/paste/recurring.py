"""Level payments in words, written out one by one: `250k a year for 5 years`, `36 monthly payments of 8,450`."""

import re

from engine.curves.months import add_months, is_month_end
from engine.limits import MAX_POINTS
from engine.reading.notation.dates import DATE, date_readings
from engine.reading.notation.numbers import AMOUNT_UNIT
from engine.reading.notation.tenors import TENOR_UNIT, match_tenor
from engine.reading.vocabulary.words import PERIODS

_MONTHS = {"y": 12, "h": 6, "q": 3, "m": 1}
_STEPS = {phrase: months for unit, months in _MONTHS.items() for phrase in PERIODS[unit].split(", ")}
_STEP = rf"(?P<step>{'|'.join(sorted(_STEPS, key=len, reverse=True)).replace(' ', '[ -]')})"
_AMOUNT = rf"-?[0-9](?:[0-9.,']*[0-9])?(?: ?(?:{AMOUNT_UNIT})\b)?"
_FROM = rf"(?:,? (?:starting|from|beginning)(?: on)? (?P<first>{DATE}))?"
_FINAL = rf"(?:,? (?:plus|and|then|\+) (?P<final>{_AMOUNT})(?: [a-z]+)? at (?:the end|maturity))?"
_FORMS = [
    re.compile(rf"(?<![\w.,]){form}{_FROM}{_FINAL}", re.IGNORECASE)
    for form in (
        rf"(?P<amount>{_AMOUNT}) {_STEP} for (?P<term>[0-9]{{1,3}} ?(?:{TENOR_UNIT}))\b",
        rf"(?P<count>[0-9]{{1,4}}) {_STEP} (?:payments|instal+ments) of (?P<amount>{_AMOUNT})",
    )
]


# Of `50k x 20` or `20 x 50k`, the count is the small plain number.
_LARGE = rf"-?(?:[0-9][0-9.,]*(?: ?(?:{AMOUNT_UNIT})|m)\b|[0-9][0-9,]{{3,}}[0-9.]*)"
_TIMES = [
    re.compile(rf"(?<![\w.,=:]){form}(?![\w.,]*[0-9a-z])", re.IGNORECASE)
    for form in (
        rf"(?P<amount>{_LARGE}) ?[x*] ?(?P<count>[0-9]{{1,3}})",
        rf"(?P<count>[0-9]{{1,3}}) ?[x*] ?(?P<amount>{_LARGE})",
    )
]


# Among amounts with tenors, cash is one that is there today.
_CASH = re.compile(r"\bcash ?[=:]? ?(?=[0-9][0-9.,]*(?:k|mm)?,? +[0-9]+ ?[a-z]+ ?[=:]|[0-9][0-9.,]*(?:k|mm)?$)", re.I)


def _written_out(match: re.Match[str]) -> str:
    found, step = match.groupdict(), _STEPS[match["step"].lower().replace("-", " ")]
    term = match_tenor(found.get("term") or "")
    count = term.months / step if term else int(found.get("count") or 0)
    days = {day for day in date_readings(found["first"] or "", 2099) if day and 1990 < day.year < 2200}
    if count % 1 or not 0 < count <= MAX_POINTS or (found["first"] and len(days) != 1):
        return match[0]
    if match[0] == match.string.strip() and not (found["first"] or found["final"]):
        return " ".join([match["step"], *[found["amount"]] * int(count)])  # a bare list, which `timing` can move
    times = [f"{step * (number + 1)}m" for number in range(int(count))]
    for first in days:
        times = [str(add_months(first, step * n, to_month_end=is_month_end(first))) for n in range(int(count))]
    final = [f"{times[-1]}={found['final']}"] if found["final"] else []
    return " ".join([*(f"{time}={found['amount']}" for time in times), *final])


def with_each_payment(text: str) -> str:
    if re.search(rf"[0-9] ?(?:{TENOR_UNIT}) ?[=:]", text, re.IGNORECASE):
        text = _CASH.sub("0y=", text)
    for form in _FORMS:
        text = form.sub(_written_out, text, count=3)
    if not re.search(rf"[0-9] ?(?!m\b)(?:{TENOR_UNIT})\b|{DATE}", text, re.IGNORECASE):
        for form in _TIMES:
            text = form.sub(lambda match: " ".join([match["amount"]] * int(match["count"])), text, count=3)
    return text
