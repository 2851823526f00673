"""Rearranges a statement's grid so that each trade has one row, with all that is said of it."""

from dataclasses import replace

from engine.questions.statement import MAX_TRADES
from engine.reading.sources.grid import Grid
from engine.reading.statements.conventions import terms_in, topics_of
from engine.reading.statements.legs import with_legs_joined
from engine.reading.statements.reshaped import Reshaped, SectionTitle
from engine.reading.statements.wording import codes_in, indices_in, wording_of
from engine.reading.tables.records import Records, meanings_in
from engine.reading.values.cells import is_dated

_LONGEST_TITLE = 6  # in words
_MOST_ROWS = 4 * MAX_TRADES


def _section_title(row: list[str]) -> str | None:
    """Return the row's words if they open a section of trades, as `Cross-currency swaps` and `EUR, quarterly` do."""
    filled = [cell for cell in row if cell]
    title = " ".join(filled)
    if not 0 < len(filled) < 3 or len(title.split()) > _LONGEST_TITLE or title.endswith("."):
        return None
    wording = wording_of(title)
    product = wording.sure_product or wording.likely_product or wording.paired_legs
    other_topics = {"report", "discounting", "some"} if product else {"report", "discounting", "some", "amounts"}
    if topics_of(title) & other_topics or meanings_in(title) & {"role:total", "cue:all"}:
        return None
    if product and wording.is_swap and ("," in title or "joint:and" in meanings_in(title)):
        return None  # `Swaps and caps` heads both
    names_terms = codes_in(title) or indices_in(title) or terms_in(title, "frequency")
    return title if product or wording.is_swap or names_terms else None


def _with_section_titles(records: Records) -> Grid | None:
    """Return the table with each section's title moved into its rows, or None if it has no sections."""
    grid = records.grid
    if len(grid) > _MOST_ROWS:
        return None
    rows = list(map(grid.row, range(len(grid))))
    titles = {
        at: title for at, row in enumerate(rows) if len(row) - row.count("") < 3 and (title := _section_title(row))
    }
    last_trade = next((at for at in reversed(range(len(rows))) if _is_trade(rows[at])), 0)
    opening = [at for at in titles if records.header < at < last_trade]
    above = [at for at in range(records.header) if any(rows[at])][-1:]
    if above and above[0] in titles and (opening or not _may_be_plain(titles[above[0]])):
        opening += above
    if not opening:
        return None
    section: list[str] = []
    for at, row in enumerate(rows):
        if at in opening:
            section, rows[at] = [SectionTitle(titles[at])], []
        elif at > records.header and _is_trade(row):
            rows[at] = [*row, *[""] * (len(records.headings) - len(row)), *section]
    return Reshaped(rows, grid)


def _may_be_plain(title: str) -> bool:
    wording = wording_of(title)
    return not (wording.sure_product or wording.paired_legs)


def _is_trade(row: list[str]) -> bool:
    return len(row) - row.count("") > 3 and any(map(is_dated, row))


def one_trade_a_row(records: Records) -> Records:
    """Return the table with each trade's legs joined and its subtitle in its row, as far as it needs that."""
    for step in (with_legs_joined, _with_section_titles):
        if grid := step(records):
            records = replace(records, grid=grid)
    return records
