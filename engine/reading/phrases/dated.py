"""Points that are dated periods: `dec fomc`, `ecb mar27`, `SFRH7`, and ON, TN and SN."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

from engine.curves.months import add_months
from engine.curves.period import Period
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.meetings import BANKS, Meeting, last_known, meetings_from
from engine.markets.periods import OVERNIGHT, overnight
from engine.quotes.queries import Query
from engine.reading.phrases.points import DayReader, point_made_by
from engine.reading.text.tokens import Token, joined, parted, with_next
from engine.reading.values.cells import term_of
from engine.reading.values.dates import period_end, read_yearless
from engine.reading.values.levels import leading_number
from engine.reading.values.points import read_future, read_point

LOWEST_FUTURE_PRICE = 80
_ANY_DAY = date(2025, 1, 1)  # a future's market is the same on every day
_MONTHS = ("month_name", "month", "day")


def period_of(meeting: Meeting) -> Period:
    market = BANKS[meeting.bank].market
    return Period(name=meeting.name, kind="meeting", start=meeting.start, length=meeting.end, market=market)


def _no_meeting(bank: str, month: Token, known: Sequence[Meeting], is_past_the_last: bool) -> InputError:
    title = BANKS[bank].title
    if is_past_the_last:
        return InputError(
            f"The last known decision of {title} is on {last_known(bank)}, so the period of "
            f"{quoted(month.text)} is not "
            "known. Give its dates, as in `2028-01-27 to 2028-03-16`."
        )
    names = [meeting.name for meeting in known[:4]]
    return InputError(
        f"{title[0].upper()}{title[1:]} has no decision ahead in {quoted(month.text)}. The next are "
        f"{', '.join(names)}.",
        choices=[Choice(name, name) for name in names],
    )


def _meeting(bank: str, month: Token, days: DayReader) -> Query:
    """A month alone is its next one, unless it carries on a list. `Oct 28` may be the decision's day."""
    known, previous = meetings_from(bank, days.today), days.last_meeting
    day = read_yearless(month.text, days.today, days.order) if month.has("day") else None
    if month.has("month") and not any(meeting.decision == day for meeting in known):
        end = period_end(month.text) or days.today
    else:
        number = day.month if day else (period_end(f"{month.text} 2000") or days.today).month
        follows = next((m for m in known if previous and m.start == previous.end and m.decision.month == number), None)
        end = follows.decision if follows else add_months(days.today, (number - days.today.month) % 12)
    in_month = [m for m in known if (m.decision.year, m.decision.month) == (end.year, end.month)]
    if not in_month:
        raise _no_meeting(bank, month, known, end >= last_known(bank).replace(day=1))
    days.last_meeting = in_month[0]
    return Query.of(period_of(in_month[0]))


def _with_meetings(text: str, tokens: list[Token]) -> Iterator[Token]:
    """A bank beside one month, or at the head of a list, holds for the months that stand alone."""
    pairs = [(t, after) for t, after in with_next(tokens) if after and (t.has("bank") or after.has("bank"))]
    if not any(token.has(*_MONTHS) for pair in pairs for token in pair):
        yield from tokens
        return
    bank, at = next(token.meanings["bank"] for token in tokens if token.has("bank")), 0
    while at < len(tokens):
        parts = [token for token in tokens[at : at + 2] if token is tokens[at] or not token.follows_pause]
        named = next((token for token in parts if token.has("bank")), None)
        month = next((token for token in parts if token.has(*_MONTHS)), None)
        parts = parts if named and month else parts[:1]
        parts += [t for t in tokens[at + len(parts) :][:1] if t.has("cue:meeting") and not t.follows_pause]
        after = tokens[at + len(parts)] if at + len(parts) < len(tokens) else None
        bank = named.meanings["bank"] if named and named in parts else bank
        starts_a_swap = (
            after and after.kind == "tenor" and not after.follows_pause and not (named and named.has("feature"))
        )
        if month and month in parts and not starts_a_swap:
            yield joined(
                text,
                parts,
                {**point_made_by(partial(_meeting, bank, month)), "dated": True, "period_market": BANKS[bank].market},
            )
        elif parts[0].has("bank") and not starts_a_swap:
            yield joined(text, parts, {"word": True, "heads_meetings": True})
        else:
            yield from (parts := parts[:1])
        at += len(parts)


def night_of(text: str) -> str | None:
    """ON, TN or SN, however it is spelt. `2d` is none of them."""
    term = term_of(text) if text[:1].isalpha() else None
    return OVERNIGHT.get(int(term.tenor.days)) if term and not (term.tenor.months or term.publisher) else None


def with_nights(keys: Sequence[str], tenors: Sequence[Tenor]) -> list[Tenor]:
    """A market's tenors, with ON, TN and SN as periods that its curve will place."""
    names = list(map(night_of, keys))
    if not {"TN", "SN"} & set(names):
        return list(tenors)
    return [
        Period(days=tenor.days, name=name, kind="overnight", start=Tenor(), length=tenor) if name else tenor
        for name, tenor in zip(names, tenors, strict=True)
    ]


def _night(name: str, days: DayReader) -> Query:
    market = CURVE_MARKETS.get(days.market or "")
    return Query.of(overnight(name, market, days.today)) if market and market.calendar else read_point(name)


def _future(text: str, days: DayReader) -> Query:
    return Query.of(read_future(text, days.today))


def _legs(spread: Token) -> list[Token]:
    first, last = parted(spread, "/" if "/" in spread.text else "-")
    joint = Token("mark", last.gap, first.end, last.start, "", {"mark": True, "slash": True})
    return [first, joint, last._replace(gap="")]


def with_dated(text: str, tokens: list[Token], *, has_nights: bool = False) -> list[Token]:
    """Each dated period as one point. With `has_nights`, the curve has TN or SN, so ON alone is a period too."""
    tokens = [part for token in tokens for part in (_legs(token) if token.has("futures_spread") else [token])]
    if not any(
        token.has("bank", "future", "imm") or (token.text[0] in "tTsSoO" and token.has("term")) for token in tokens
    ):
        return tokens
    nights = {token.start: name for token in tokens if token.has("term") and (name := night_of(token.text))}
    nights = nights if has_nights or {"TN", "SN"} & {*nights.values()} else {}
    found = []
    for token, after in with_next(list(_with_meetings(text, tokens))):
        has_level = after and after.has("figure", "level") and not after.has("size")
        is_priced = has_level and after and leading_number(after.text) >= LOWEST_FUTURE_PRICE
        stands_alone = token.kind == "tenor" or has_level or not after or after.follows_pause or after.start in nights
        if token.has("future") or (token.has("imm") and is_priced):
            meanings = {**point_made_by(partial(_future, token.text)), "dated": True}
            if token.has("future"):
                meanings["period_market"] = read_future(token.text, _ANY_DAY).market
            token = joined(text, [token], meanings)
        elif token.start in nights and (stands_alone or nights[token.start] != "ON"):
            token = joined(text, [token], point_made_by(partial(_night, nights[token.start])))
        found.append(token)
    return found
