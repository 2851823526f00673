"""What a table's words say of its curve: the kind of quotes, their unit and the date. An option wins over them all."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import cast

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.curves.dating import table_date
from engine.reading.curves.quote_kind import read_quote_kind
from engine.reading.curves.stated import Conventions, Words
from engine.reading.curves.unheeded import offer_unheeded
from engine.reading.doubt import Alternative, NoTableError, ReadOptions
from engine.reading.lexicon.publishers import Nature, Publisher
from engine.reading.lexicon.worded import wording
from engine.reading.tables.series import Series
from engine.reading.values.tenors import TENOR_UNIT, match_tenor

_LONGEST_FLAT_TITLE = 6
_LATER_START = re.compile(rf"\b(?P<start>[0-9]+[ -]?(?:{TENOR_UNIT})) (?:fwd|forward)", re.IGNORECASE)
_COMPOUNDING_OF_PERIOD = {"q": Compounding.QUARTERLY, "m": Compounding.MONTHLY}
SCALE_NAMES = {"decimal": "decimals", "bp": "bp", "percent": "percent"}


def _refuse_products(words: Words, notes: list[str]) -> None:
    """Refuse figures that a short title calls spreads, volatilities or the like. A longer one gets a warning."""
    for text in (words.labels, *words.titles):
        if not text.all("product"):
            continue
        product, word = min(text.all("product")), quoted(text.word_for("product"))
        is_near = text in words.near
        are_forwards = product.startswith(("instantaneous", "rates that"))
        if len(text.phrases) <= _LONGEST_FLAT_TITLE or (are_forwards and is_near):
            raise NoTableError(f"{word} makes these {product}, which do not fix a curve.")
        if is_near:
            notes.append(warning(f"the text mentions {word}, but the figures were read as a curve's rates."))


def refuse_later_start(series: Series, tenors: Sequence[Tenor]) -> None:
    """Refuse swaps that start later. `1y fwd` means those, unless the tenors are a year apart like forwards."""
    gaps = {round(later.years - earlier.years, 6) for earlier, later in pairwise(tenors)}
    for match in filter(None, map(_LATER_START.search, (series.heading, *series.table.titles))):
        if (start := match_tenor(match["start"])) and gaps != {round(start.years, 6)}:
            raise NoTableError(f"{quoted(match[0])} makes these rates that start later, which do not fix a curve.")


def _nature(series: Series, words: Words) -> Nature | None:
    """Return whether the words call these real or inflation rates."""
    nature = cast(Nature | None, words.find("nature")[0])
    if not nature or words.heading.all("nature") or words.labels.all("nature"):
        return nature
    table = series.table
    is_of_another_column = any(wording(table.heading(line)).all("nature") for line in table.value_lines[:50])
    return None if is_of_another_column else nature


def _settle_scale(
    words: Words, publisher: Publisher | None, read_options: ReadOptions, conventions: Conventions
) -> None:
    """Set the unit of bare numbers, and warn where the option and the words differ."""
    if publisher:
        conventions.scale = read_options.unit or ("decimal" if publisher.decimal else "percent")
        return
    scale, word = words.scale()
    conventions.scale = read_options.unit or scale
    if word and scale != conventions.scale and conventions.type is not QuoteType.DF:
        unit = SCALE_NAMES.get(conventions.scale or "")
        conventions.overrule(f"the text says {quoted(word)}, but bare numbers were read as {unit}.", "unit")


def _offer_compounding(words: Words, read_options: ReadOptions, conventions: Conventions) -> None:
    """Offer `monthly` or `quarterly` as the compounding. Alone, it may be how often the figures are published."""
    period, word = words.find("period")
    comp = _COMPOUNDING_OF_PERIOD.get(period or "")
    if not (comp and word) or comp is conventions.comp or conventions.market:
        return
    doubt = f"the text says {quoted(word)}, but the rates were read as {conventions.comp}."
    if not read_options.comp:
        conventions.notes.append(warning(doubt))
        conventions.others.append(Alternative(f"{comp.capitalize()} compounding", {"comp": comp}))
    elif not any("comp" in options for options in conventions.overruling):
        conventions.notes.append(warning(doubt))
        conventions.overruling.append({"comp": comp})


def _settle_date(series: Series, titles: Sequence[str], read_options: ReadOptions, conventions: Conventions) -> None:
    """Set the curve's date, and warn where the option and the table differ."""
    dated = table_date(series, titles, read_options, conventions)
    conventions.date = read_options.date or dated
    if dated and dated != conventions.date:
        doubt = f"the table is dated {dated}, but the date that was given, {conventions.date}, is the curve's."
        conventions.overrule(doubt, "date")


def read_conventions(
    series: Series, titles: Sequence[str], publisher: Publisher | None, read_options: ReadOptions
) -> Conventions:
    """Return a series' conventions, with the notes and the other readings that go with them."""
    has_known_layout = publisher and publisher.signature
    words = Words(series, [] if has_known_layout else titles, looks.sizes(series.texts))
    conventions = read_quote_kind(words, publisher, read_options)
    conventions.leg = words.leg
    if not publisher:
        _refuse_products(words, conventions.notes)
    conventions.nature = publisher.nature if publisher else _nature(series, words)
    if conventions.nature:
        conventions.market = read_options.market
    _settle_scale(words, publisher, read_options, conventions)
    if words.is_pasted and series.table.axis.kind != "list":
        _offer_compounding(words, read_options, conventions)
    if not publisher:
        offer_unheeded(series, words, read_options, conventions)
    if len(series.sides) == 1 and words.heading.roles & {"bid", "ask", "mid"} in ({"bid"}, {"ask"}):
        conventions.notes.append(warning(f"the quotes are one side only, {quoted(series.own_heading)}."))
    _settle_date(series, titles, read_options, conventions)
    if len(currencies := sorted(words.heading.all("currency"))) > 1:
        raise InputError(f"The heading {quoted(series.heading)} names several currencies: {quoted_list(currencies)}.")
    return conventions
