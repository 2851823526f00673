"""Tells a table of swaps from any other, before a question is asked about its columns."""

from engine.errors import InputError, Remedy
from engine.reading.doubt import NoTableError
from engine.reading.statements.columns import Columns
from engine.reading.statements.contents import Content, contents_of, is_term_between
from engine.reading.statements.headings import heading_meanings
from engine.reading.tables.kinds import BONDS, LEASES, kind_of
from engine.reading.tables.records import Records
from engine.reading.values.numbers import is_number

_OF_BONDS = ("isin", "label:isin", "role:price", "level_unit:pct", "label:dated", "repeats:bond")
_SHORTEST_SCHEDULE = 3  # so few rows may follow on by chance


def other_instruments(records: Records) -> str | None:
    """Return `BONDS` or `LEASES` if the rows are those. Rows with a start, a notional and a rate lack only a side."""
    kind = kind_of(records)
    if kind not in (BONDS, LEASES):
        return None
    notionals = set(records.headed("label:notional")) - set(records.headed("heads:any_size"))
    has_terms = notionals and records.dates("label:start") is not None and records.headed("label:rate")
    return None if has_terms and not records.headed(*_OF_BONDS, "cue:lease") else kind


def _is_schedule(start: Content, end: Content) -> bool:
    """Return whether most periods start where another ends, as the periods of one loan or swap do."""
    ends = set(end.cells)
    return 2 * len(set(start.cells) & ends) >= max(len(ends) - 1, 1)


def _has_cells_of_swaps(records: Records, contents: list[Content]) -> bool:
    """Return whether the rows have a rate, a start and an end, and either sides or sizes that are not a schedule's."""
    dates = [content for content in contents if content.is_dates]
    terms = [(start, end) for start in dates for end in dates if is_term_between(start, end)]
    if not (terms and any(map(_has_rates, contents))):
        return False
    is_schedule = any(_is_schedule(*term) for term in terms)
    if any(len(contents[column].words) > 1 for column in records.holding("side")):
        return not is_schedule or len(records.sample) <= _SHORTEST_SCHEDULE
    return any(content.is_large for content in contents) and not is_schedule


def _has_rates(content: Content) -> bool:
    """Return whether a column has small figures, or rates among the names of indices as a leg's column does."""
    if content.is_small:
        return content.is_percents
    return any(word.endswith("%") and is_number(word) for word in content.words)


def holds_swaps_by_cells(records: Records) -> bool:
    """Return whether a table that nobody has called a statement is one by its cells, whatever its headings."""
    meanings = list(map(heading_meanings, records.headings))
    has_payments = any("role:amount" in names and not names & {"label:notional", "label:mark"} for names in meanings)
    # Yearly amounts may look like day numbers.
    is_by_period = len(records.headings[0]) > 3 and bool(meanings[0] & {"unit:y", "unit:q"})
    if has_payments or is_by_period or records.headed(*_OF_BONDS):
        return False
    contents = contents_of(records)
    has_notionals = any(content.is_notionals for content in contents) or bool(records.holding("side"))
    return has_notionals and _has_cells_of_swaps(records, contents) and not other_instruments(records)


def require_swaps(columns: Columns) -> None:
    """Refuse a table unless the user, its headings or its cells say that it lists swaps."""
    is_headed = bool(columns.records.headed("label:notional")) and columns.records.dates("label:maturity") is not None
    is_likely = is_headed or _has_cells_of_swaps(columns.records, columns.contents)
    try:
        taught = columns.taught
    except InputError as fault:
        if is_likely:
            raise
        raise NoTableError(str(fault)) from None  # the roles may be meant for another sheet
    if taught.roles:
        return
    if kind := other_instruments(columns.records):
        raise NoTableError(f"This is a list of {kind}, and not of swaps.")
    has_tenors = columns.headed.by_role["start"] and any(content.is_tenors for content in columns.contents)
    if not (is_likely or (columns.headed.notionals and (columns.headed.by_role["maturity"] or has_tenors))):
        raise NoTableError(
            "No table of swaps was found. Each row needs a notional, an effective date, a maturity date and a fixed "
            "rate.",
            remedy=Remedy.NAME_THE_COLUMNS,
        )
