"""The day that cash flows count from, as the words around their table give it."""

import re
from datetime import date

from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.phrases.options import valuation_dates
from engine.reading.tables.series import Series
from engine.reading.values.dates import DATE, RECORD_REACH, date_readings, order_shown, read_date, readings_by_order


def stated_date(series: Series, read_options: ReadOptions) -> date | None:
    if not (texts := [text for title in series.table.titles for text in valuation_dates(title)]):
        return None
    order = (
        read_options.dates or order_shown([*texts, *series.keys[:100]], read_options.today) or read_options.usual_order
    )
    if not order and len({*readings_by_order(texts[0], read_options.today).values()}) > 1:
        ways = [Alternative(name.capitalize(), {"dates": name}) for name in ("day-first", "month-first")]
        raise Ambiguity(f"Is the valuation date, {quoted(texts[0])}, day first or month first?", ways)
    return read_date(texts[0], read_options.today, "day-first" if order != "month-first" else "month-first")


def start_notes(series: Series, origin: date) -> list[str]:
    titles = series.table.titles
    if word := next(
        filter(None, (wording(title).word_for("product", "rates that start later") for title in titles)), ""
    ):
        raise InputError(f"With {quoted(word)}, the times are unclear. Give each amount its date.")
    dates = [text for title in titles for text in re.findall(DATE, title, re.IGNORECASE)]
    others = quoted_list(text for text in dates if origin not in date_readings(text, origin.year + RECORD_REACH))
    return [warning(f"times count from {origin}, and not from {others}.", Remedy.GIVE_DATE)] if others else []
