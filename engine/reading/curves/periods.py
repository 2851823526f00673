"""A market's curve whose quotes include meetings, futures, FRAs or swaps between dates."""

from dataclasses import replace

from engine.curves.build import QuoteType
from engine.curves.period import Period
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, Remedy, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.quotes.spec import CurveSpec
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.phrases.points import DayReader
from engine.reading.phrases.quotes import Pair, pairs_in, quote_tokens, rate_of, tenor_of
from engine.reading.phrases.scope import SCOPING, scope_of
from engine.reading.sources.grid import Grid
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import judge
from engine.reading.text.tokens import Token
from engine.reading.values.cells import is_level
from engine.reading.values.numbers import is_number

_MOST_ROWS, _MOST_COLUMNS = 200, 30
_DESCRIBING = (
    *SCOPING, "role", "type:par", "type:swap", "scale:percent", "heads_meetings", "feature:meetings", "label:as_of",
    "level_unit:price", "back:0d",
)  # fmt: skip


def _is_dated(point: Token) -> bool:
    """A FRA and a range of dates are, and a tenor or `5y5y` is not."""
    is_fra = point.kind == "point" and point.text.lower().replace("x", "", 1).isdigit()
    return is_fra or point.has("dated", "range")


def _may_have_periods(ledger: Ledger) -> bool:
    """It only saves time."""
    return any(token.kind in ("point", "word", "mark") or token.has("imm") for token in ledger.cells)


def _market(tokens: list[Token], pairs: list[Pair], read_options: ReadOptions) -> str | None:
    said = scope_of(token for token in tokens if token.kind == "word").get("index")
    if read_options.market or (said and said.meaning in CURVE_MARKETS):
        return read_options.market or (said.meaning if said else None)
    named = (
        tenor_of(pair, DayReader(read_options.date or read_options.today)) for pair in pairs if pair.point.has("dated")
    )
    return next((period.market for period in named if isinstance(period, Period)), None)


def _quotes(pairs: list[Pair], days: DayReader) -> dict[Tenor, float]:
    found: dict[Span, tuple[Tenor, float]] = {}
    for pair in pairs:
        if pair.is_move:
            raise InputError(f"{quoted(pair.figures[0].text)} is a move. Put the name of the curve to re-mark first.")
        tenor = tenor_of(pair, days)
        first, rate = found.setdefault(Span(tenor), (tenor, rate_of(pair, tenor)))
        if rate != rate_of(pair, tenor):
            raise InputError(f"`{first}` and `{tenor}` are the same period, and contradict each other. Give one.")
    return dict(found.values())


def read_period_text(ledger: Ledger, read_options: ReadOptions) -> Reading | None:
    """None if no dated period has a level, or no market is known."""
    if not _may_have_periods(ledger) or not any(map(_is_dated, tokens := quote_tokens(ledger))):
        return None
    ledger, pairs = Ledger(ledger.text), pairs_in(tokens)
    if not any(_is_dated(pair.point) for pair in pairs) or not (name := _market(tokens, pairs, read_options)):
        return None
    market = CURVE_MARKETS[name]
    if (
        read_options.type not in (None, "par")
        or read_options.comp not in (None, market.coupons)
        or read_options.unit not in (None, "percent")
    ):
        raise InputError("Meetings, futures and FRAs are a market's par quotes.", remedy=Remedy.DROP_CONVENTIONS)
    ledger.take(*(token for pair in pairs for token in (pair.point, *pair.figures, *pair.links)))
    days = DayReader(read_options.today, market.date_order, market=name)
    for token in (token for token in ledger.free(tokens) if token.kind == "date"):
        ledger.use("date", days.day(token), token)
    days.today = read_options.date or ledger.fields.get("date", read_options.today)
    ledger.take(*(token for token in tokens if token.kind == "word" and token.has(*_DESCRIBING)))
    quotes = _quotes(pairs, days)
    spec = CurveSpec(
        tenors=tuple(quotes), quotes=tuple(quotes.values()), type=QuoteType.PAR, comp=market.coupons, market=name,
        date=days.today,
    )  # fmt: skip
    notes = [] if read_options.market else [f"Read as quotes of {CURVE_MARKETS[name].title}."]
    if ledger.fields.get("date", days.today) != days.today:
        notes.append(
            warning(
                f"the text is dated {ledger.fields['date']}, but the date that was given, {days.today}, is the curve's."
            )
        )
    return Reading(spec, tuple(notes), leftovers=judge(ledger))


def read_period_rows(rows: list[tuple[str, str]], read_options: ReadOptions, heading: str = "") -> Reading | None:
    """Each row is a point and its level."""
    text = "\n".join([heading, *(f"{point} = {level}" for point, level in rows)])
    if (reading := read_period_text(Ledger(text), read_options)) and len(reading.spec.tenors) < len(set(rows)):
        raise InputError(f"A row cannot be read as a point and its level. {reading.leftovers.doubt}".strip())
    return reading and replace(reading, leftovers=reading.leftovers._replace(doubt="", choices=()))


def _is_quote(cell: str) -> bool:
    return is_number(cell) or is_level(cell)


def read_period_table(grid: Grid, read_options: ReadOptions) -> Reading | None:
    """A short table with a column of points."""
    if len(grid) > _MOST_ROWS or grid.width > _MOST_COLUMNS:
        return None
    rows = [grid.row(at) for at in range(len(grid)) if any(grid.row(at))]
    columns = range(min(grid.width, 3))
    names = ("\n".join(f"{row[at]} 96" for row in rows if at < len(row) and not _is_quote(row[at])) for at in columns)
    key = next((at for at, text in enumerate(names) if any(map(_is_dated, quote_tokens(Ledger(text))))), None)
    body = [row for row in rows if key is not None and any(map(_is_quote, row[key + 1 :]))]
    if key is None or not body:
        return None
    above = rows[: rows.index(body[0])]
    headings = {at: (above[-1][at : at + 1] or [""])[0] if above else "" for at in range(key + 1, grid.width)}
    figures = {
        name or f"Column {at + 1}": at for at, name in headings.items() if all(_is_quote(r[at]) for r in body if r[at:])
    }
    chosen = [
        at for name, at in figures.items() if read_options.column is None or name.lower() == read_options.column.lower()
    ]
    if len(chosen) != 1:
        if not (figures and read_period_rows([(row[key], "3") for row in body], read_options)):
            return None
        raise Ambiguity(
            "Which column holds the quotes?", [Alternative(name, {"column": name}) for name in figures], insists=True
        )
    pairs = [(row[key], row[chosen[0]]) for row in body if row[chosen[0] :]]
    return read_period_rows(pairs, read_options, " ".join(cell for row in above for cell in row))
