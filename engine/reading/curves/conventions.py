"""What a table's words say of its curve: type, compounding, market, unit and date. An option wins over them all."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import cast

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.curves.dating import own_date
from engine.reading.curves.stated import Conventions, Words
from engine.reading.doubt import Alternative, NoTableError, ReadOptions
from engine.reading.lexicon.publishers import Nature, Publisher
from engine.reading.lexicon.worded import Wording, wording
from engine.reading.tables.series import Series
from engine.reading.values.tenors import TENOR_UNIT, match_tenor

_LONGEST_FLAT_TITLE = 6
_LATER_START = re.compile(rf"\b(?P<start>[0-9]+[ -]?(?:{TENOR_UNIT})) (?:fwd|forward)", re.IGNORECASE)
_KINDS = {"spot": "spot rates", "par": "par rates", "forward": "forward rates", "df": "discount factors"}
_COMPOUNDS = {"q": Compounding.QUARTERLY, "m": Compounding.MONTHLY}


def _refuse_products(words: Words, notes: list[str]) -> None:
    for said in (said for said in (words.own[1], *words.titles) if said.all("product")):
        product, word = min(said.all("product")), quoted(said.word_for("product"))
        if len(said.phrases) <= _LONGEST_FLAT_TITLE or (
            product.startswith(("instantaneous", "rates that")) and said in words.near
        ):
            raise NoTableError(f"{word} makes these {product}, which do not fix a curve.")
        if said in words.near:
            notes.append(warning(f"the text mentions {word}, but the figures were read as a curve's rates."))


def refuse_later_start(series: Series, tenors: Sequence[Tenor]) -> None:
    """`1y fwd` over tenors a year apart are one-year forwards. Over any others, they are swaps that start in a year."""
    gaps = {round(later.years - earlier.years, 6) for earlier, later in pairwise(tenors)}
    for found in filter(None, map(_LATER_START.search, (series.heading, *series.table.titles))):
        if (start := match_tenor(found["start"])) and gaps != {round(start.years, 6)}:
            raise NoTableError(f"{quoted(found[0])} makes these rates that start later, which do not fix a curve.")


def _market(
    words: Words, publisher: Publisher | None, read_options: ReadOptions, notes: list[str]
) -> tuple[str | None, str]:
    """The market that the table names, and by which words. Another currency or borrower beside them rules it out."""
    market, word = words.find("market")
    currency = words.find("currency")[0] or (publisher.currency if publisher else None)
    if market and currency not in (None, wording(market).one("currency") or "USD"):
        market = None
    if words.find("credit")[0]:
        market = None
    if publisher:
        market, word = publisher.market or (market if not publisher.signature else None), word or publisher.title
    if read_options.market:
        named = words.find("index")[1] or (word if market not in (None, read_options.market) else None)
        if named or currency not in (None, wording(read_options.market).one("currency")):
            notes.append(
                warning(f"the table says {quoted(named or currency or '')}, but was read as `{read_options.market}`.")
            )
    return market, word or ""


def _named_type(
    words: Words, market: str | None, comp: str | None, read_options: ReadOptions
) -> tuple[str | None, str | None, bool]:
    """The type that the words give, by which word, and whether only a swap's or an index's name implies it."""
    (kind, word), index = words.quote_type(), words.find("index")[1]
    is_implied = kind == "swap" or (not kind and bool(market or (index and not read_options.type)))
    if not is_implied or (index and not kind and words.are_deposits):
        return kind, word, False
    return "par" if Compounding(comp or "annual").per_year else None, word or index, True


def _offer_other_types(words: Words, comp: str | None, found: Conventions) -> None:
    """Where nothing gave the type."""
    coupons, bonds = words.find("bonds")
    yields = (p.text for said in words.near for p in said.phrases if p.text.lower() in ("yield", "yields"))
    if bonds := bonds or next(yields, None):
        found.notes.append(
            warning(f"they were read as spot rates, though {quoted(bonds)} may mean coupon bonds.", Remedy.READ_AS_PAR)
        )
        found.others.append(Alternative("As par yields", {"type": "par", "comp": comp or coupons or "annual"}))
    elif words.are_treasury_headings:
        found.notes.append(
            warning("they were read as spot rates, though the headings are those of the Treasury's par yields.")
        )
        found.others.append(Alternative("As Treasury par yields", {"market": "ust"}))


def _say_what_was_taken(taken: Mapping[str, str | None], words: Words, found: Conventions) -> None:
    """By what each word was read as. One that stands beside the figures, and not over them, gets a warning."""
    heads = " ".join(said.text for said in (words.own[0], *words.titles)).lower()
    if said := [f"{quoted(word)} as {meaning}" for meaning, word in taken.items() if word]:
        is_beside = any(word and word.lower() not in heads and word not in words.shared for word in taken.values())
        readings = " and ".join(said)
        found.notes.append(warning(f"read {readings}.") if is_beside else f"Read {readings}.")


def _type_and_market(words: Words, publisher: Publisher | None, read_options: ReadOptions) -> Conventions:
    found = Conventions()
    market, market_word = _market(words, publisher, read_options, found.notes)
    comp, comp_word = (str(publisher.comp), None) if publisher else words.compounding()
    comp = read_options.comp or comp
    kind, word, is_implied = (
        (str(publisher.type), None, False) if publisher else _named_type(words, market, comp, read_options)
    )
    said = read_options.type or (None if is_implied else kind)
    is_of_zeros = bool(read_options.market) and said in ("df", "spot")
    found.type = QuoteType("par" if read_options.market and not is_of_zeros else read_options.type or kind or "spot")
    found.is_stated, is_told = (
        bool(read_options.market or read_options.type or kind),
        read_options.type or read_options.market,
    )
    is_own_comp = market and comp in (None, CURVE_MARKETS[market].coupons)
    found.market = read_options.market or (market if found.type is QuoteType.PAR and is_own_comp else None)
    found.comp = (
        CURVE_MARKETS[found.market].coupons if found.market and not is_of_zeros else Compounding(comp or "annual")
    )
    if kind and kind != found.type and not is_implied:
        whose = "the publisher's figures are" if publisher else "the heading says"
        found.notes.append(warning(f"{whose} {kind}, but they were read as {found.type}."))
    taken = {
        _KINDS[found.type]: (word or market_word) if found.type != "spot" and not (is_told or publisher) else None,
        f"{comp} compounding": comp_word if comp == found.comp and not read_options.comp else None,
    }
    if found.market and not read_options.market and not publisher:
        taken = {CURVE_MARKETS[found.market].title: market_word}
    _say_what_was_taken(taken, words, found)
    if found.market and not read_options.market and publisher and not publisher.signature:
        found.notes.append(f"Read {quoted(market_word)} as {CURVE_MARKETS[found.market].title}.")
    found.others += [Alternative("As spot rates", {"type": "spot"})] if is_implied and kind and not is_told else []
    if is_of_zeros and found.type is QuoteType.SPOT and not comp:
        found.notes.append(
            warning("the spot rates were read as annual. Screens and central banks often give continuous ones.")
        )
        found.others.append(Alternative("Continuously compounded", {"comp": "continuous"}))
    if not found.is_stated:
        _offer_other_types(words, comp, found)
    if (index := words.find("index")[1]) and not read_options.market and found.type is QuoteType.PAR:
        found.notes.append(
            f"No market's conventions are known for {quoted(index)}, so it has plain {found.comp} coupons."
        )
    return found


def read_conventions(
    series: Series, titles: Sequence[str], publisher: Publisher | None, read_options: ReadOptions
) -> Conventions:
    words = Words(series, titles if not (publisher and publisher.signature) else [], looks.sizes(series.texts))
    found = _type_and_market(words, publisher, read_options)
    if not publisher:
        _refuse_products(words, found.notes)
    found.nature = publisher.nature if publisher else cast(Nature | None, words.find("nature")[0])
    table = series.table
    is_from_title = found.nature and not publisher and not any(said.all("nature") for said in words.own)
    if is_from_title and any(wording(table.heading(line)).all("nature") for line in table.value_lines[:50]):
        found.nature = None  # the title is about another column
    if found.nature:
        found.market = read_options.market
    published_scale = ("decimal" if publisher.decimal else "percent") if publisher else None
    found.scale = read_options.unit or published_scale or _scale(words)
    period, word = words.find("period")
    if period in _COMPOUNDS and series.table.view.grid.is_pasted and series.table.axis.kind != "list":
        _offer_compounding(_COMPOUNDS[period], word or "", read_options, found)
    if len(series.sides) == 1 and len(sides := words.own[0].roles & {"bid", "ask", "mid"}) == 1 and sides != {"mid"}:
        found.notes.append(warning(f"the quotes are one side only, {quoted(series.own_heading)}."))
    dated = own_date(series, titles, read_options, found)
    found.date = read_options.date or dated
    if dated and dated != found.date:
        found.notes.append(
            warning(f"the table is dated {dated}, but the date that was given, {found.date}, is the curve's.")
        )
    if len(currencies := sorted(words.own[0].all("currency"))) > 1:
        raise InputError(f"The heading {quoted(series.heading)} names several currencies: {quoted_list(currencies)}.")
    return found


def _offer_compounding(comp: Compounding, word: str, read_options: ReadOptions, found: Conventions) -> None:
    """`Monthly` alone may be how often the figures are published."""
    if found.comp is not comp and not (read_options.comp or found.market):
        found.notes.append(warning(f"the text says {quoted(word)}, but the rates were read as {found.comp}."))
        found.others.append(Alternative(f"{comp.capitalize()} compounding", {"comp": comp}))


def _scale(words: Words) -> str | None:
    """A title's `bp` may be a change's or a shock's, so it counts only as `in bp` or `(bp)`."""

    def is_unit(said: Wording) -> bool:
        word = re.escape(said.word_for("scale"))
        return said in words.own or (
            bool(re.search(rf"(?:\bin |\(|^){word}", said.text)) and not said.roles & {"change"}
        )

    return next((said.one("scale") for said in words.near if said.one("scale") and is_unit(said)), None)
