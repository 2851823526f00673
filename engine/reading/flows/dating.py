"""The day that cash flows count from, as the words around their table give it."""

import re
from datetime import date

from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.phrases.valuation import valuation_dates
from engine.reading.tables.series import Series
from engine.reading.values.dates import DATE, RECORD_REACH, date_readings, order_shown, read_date, readings_by_order


def stated_date(series: Series, read_options: ReadOptions) -> date | None:
    """Return the valuation date in the table's titles, if there is one."""
    if not (texts := [text for title in series.table.titles for text in valuation_dates(title)]):
        return None
    today = read_options.today
    order = read_options.dates or order_shown([*texts, *series.keys[:100]], today) or read_options.usual_order
    if not order and len(set(readings_by_order(texts[0], today).values())) > 1:
        orders = [Alternative(name.capitalize(), {"dates": name}) for name in ("day-first", "month-first")]
        raise Ambiguity(f"Is the valuation date, {quoted(texts[0])}, day first or month first?", orders)
    return read_date(texts[0], today, "month-first" if order == "month-first" else "day-first")


def start_notes(series: Series, origin: date) -> list[str]:
    """Warn of dates in the titles that the times do not count from, and refuse flows that start later."""
    titles = series.table.titles
    for title in titles:
        if word := wording(title).word_for("product", "rates that start later"):
            raise InputError(f"With {quoted(word)}, the times are unclear. Give each amount its date.")
    dates = [text for title in titles for text in re.findall(DATE, title, re.IGNORECASE)]
    others = quoted_list(text for text in dates if origin not in date_readings(text, origin.year + RECORD_REACH))
    return [warning(f"times count from {origin}, and not from {others}.", Remedy.GIVE_DATE)] if others else []
