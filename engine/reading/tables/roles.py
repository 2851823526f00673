"""Gives each series its role, from its heading and its figures: a mid, a side, a past value, or none of the values."""

import numpy as np

from engine.reading.lexicon.headings import SIZES
from engine.reading.lexicon.worded import wording
from engine.reading.plausibility import are_calendar_years, sizes
from engine.reading.tables.amounts import counts_periods
from engine.reading.tables.axis import is_tenor_alone
from engine.reading.tables.money import only_describes_payments
from engine.reading.tables.series import Series
from engine.reading.values.cells import is_dated, number_in, term_of

_SAMPLED = 2_000
HEAD_AMOUNTS_TOO = ("value", "values", "wert", "fixed")  # though the lexicon has them as words for a rate


def repeats_times(series: Series) -> bool:
    """Return whether a series' figures are its tenors again, in years."""
    pairs = zip(map(term_of, series.keys), map(number_in, series.texts), strict=True)
    return all(term and size is not None and abs(term.tenor.years - size) < 0.03 + size / 60 for term, size in pairs)


def _cannot_be_years(texts: list[str]) -> bool:
    """Return whether figures are negative, too large for years, or both rise and fall."""
    figures = sizes(texts, amounts=True)
    if not figures:
        return False
    steps = np.diff(figures)
    return min(figures) < 0 or max(figures) > 100 or bool((steps > 0).any() and (steps < 0).any())


def _holds_times(series: Series, amounts: bool) -> bool:
    """Return whether a series is a second column of times, and so holds no values."""
    heading = wording(series.own_heading)
    texts = series.texts[:_SAMPLED]
    if amounts and (heading.names_times or "counter" in heading.roles) and counts_periods(texts):
        return True
    if not (heading.names_times or heading.roles - {"link"} in ({"counter"}, {"date"})):
        return False
    # A product called `Term` has the heading of such a column, and not its figures.
    may_be_product = amounts and heading.roles == {"tenor"} and not heading.all("unit")
    if may_be_product and _cannot_be_years(texts):
        return False
    return heading.is_known or repeats_times(series) or are_calendar_years([text for text in texts if text])


def is_size(series: Series) -> bool:
    """Return whether only a word such as `size` keeps a series from being amounts."""
    others = {phrase.text.lower() for phrase in wording(series.heading).phrases if phrase.means("role", "other")}
    return bool(others) and others <= SIZES


def _role_among_amounts(series: Series) -> str:
    """Return `other` for small figures that are headed as rates, factors or percentages, and otherwise `value`."""
    if min(map(abs, sizes(series.texts[:_SAMPLED], amounts=True)), default=0) > 100:
        return "value"
    heading = wording(series.heading)
    is_rate = "rate" in heading.roles and heading.word_for("role", "rate").lower() not in HEAD_AMOUNTS_TOO
    is_quote = bool(heading.all("type") - {"swap"})
    return "other" if is_rate or is_quote or "percent" in heading.all("scale") else "value"


def _role_among_rates(series: Series) -> str:
    """Return which kind of quote a series holds. A heading such as `1W`, or a date, is of an earlier day."""
    heading = wording(series.heading)
    if heading.all("product") or (series.publisher and series.publisher.product):
        return "product"
    is_of_other_day = is_dated(series.own_heading) and not series.date
    if "past" in heading.roles or is_tenor_alone(series.own_heading) or is_of_other_day:
        return "past"
    if "price" in heading.roles and not heading.all("type") and "current" not in heading.roles:
        return "price"
    if "mid" in heading.roles:
        return "mid"
    if heading.roles & {"bid", "ask"}:
        return "side"
    return "current" if "current" in heading.roles else "value"


def _is_headed_as_other(series: Series, amounts: bool) -> bool:
    """Return whether the heading names something else, such as a change, a start date or a risk."""
    roles = wording(series.heading).roles
    if amounts and (("amount" in roles and is_size(series)) or only_describes_payments(series.heading)):
        return False
    return bool(roles & {"other", "start"}) or ("change" in roles and "amount" not in roles)


def role_of(series: Series, amounts: bool) -> str:
    """Return `mid`, `side`, `current`, `value`, `price`, `past` or `product`, or `other` if it holds no values."""
    if _is_headed_as_other(series, amounts) or series.line >= series.table.side_start or _holds_times(series, amounts):
        return "other"
    return _role_among_amounts(series) if amounts else _role_among_rates(series)
