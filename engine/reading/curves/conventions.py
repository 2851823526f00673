"""What a table's words say of its curve: type, compounding, market, unit and date. An option wins over them all."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import cast

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.reading import plausibility as looks
from engine.reading.doubt import NoTableError, Way, Wishes
from engine.reading.lexicon.publishers import Nature, Publisher
from engine.reading.lexicon.wording import Wording, wording
from engine.reading.tables.series import Series
from engine.reading.values.cells import term_of
from engine.reading.values.dates import DATE, MONTH, RECORD_REACH, date_readings
from engine.reading.values.tenors import TENOR_UNIT, match_tenor

# A longer line is a sentence, whose words may be about anything.
_LONGEST_TITLE, _LONGEST_FLAT_TITLE = 12, 6
_DATE_IN_TEXT = re.compile(rf"(?<![0-9a-z]){DATE}|\b20[0-9]{{6}}\b", re.IGNORECASE)
_DAY_IN_TEXT = re.compile(
    rf"\b(?:[0-3]?[0-9](?:st|nd|rd|th)?[ -]?(?:{MONTH})|(?:{MONTH}) [0-3]?[0-9](?:st|nd|rd|th)?)\b", re.I
)
_YESTERDAY = re.compile(
    r"\bas (?:of|at) (?:cob |eod |close )?yesterday(?!')|^(?:cob |eod |close )?yesterday$"
    r"|(?<!vs )(?<!on )(?<!from )(?<!since )\byesterday's (?:close|curve)",
    re.IGNORECASE,
)
_LATER_START = re.compile(rf"\b(?P<start>[0-9]+[ -]?(?:{TENOR_UNIT})) (?:fwd|forward)", re.IGNORECASE)
_RECENT = datetime.timedelta(45)
_NEAR_FUTURE = datetime.timedelta(15)
_COMPOUNDS = {"q": Compounding.QUARTERLY, "m": Compounding.MONTHLY}
_USED = ("type", "comp", "unit", "period", "scale", "market", "index", "nature", "currency")


@dataclass
class Conventions:
    type: QuoteType = QuoteType.SPOT
    comp: Compounding = Compounding.ANNUAL
    market: str | None = None
    nature: Nature | None = None
    scale: str | None = None  # of numbers with no unit
    date: datetime.date | None = None
    is_stated: bool = False  # whether anything gave the type
    notes: list[str] = field(default_factory=list)
    others: list[Way] = field(default_factory=list)

    @property
    def date_order(self) -> DateOrder | None:
        return CURVE_MARKETS[self.market].date_order if self.market else None


def shared_words(labels: Sequence[str]) -> str:
    """Those that every row has."""
    each = [[phrase.text for phrase in wording(label).phrases] for label in dict.fromkeys(labels)]
    return " ".join(word for word in each[0] if all(word in words for words in each))


def unused_words(series: Series, titles: Sequence[str]) -> list[str]:
    """Stretches of a table's titles and labels that say nothing of its figures."""
    found = []
    for text in dict.fromkeys([*titles, *series.labels]):
        text = _DAY_IN_TEXT.sub("|", _DATE_IN_TEXT.sub("|", _YESTERDAY.sub("|", text)))
        for phrase in reversed(wording(text).phrases):
            is_used = phrase.means(
                "role", "rate", "amount", "tenor", "maturity", "date", "mid", "bid", "ask", "current", "label"
            )
            if is_used or any(map(phrase.means, _USED)):
                text = f"{text[: phrase.start]}|{text[phrase.start + len(phrase.text) :]}"
        stretches = (
            " ".join(re.sub(r"[()\[\]]", " ", stretch).split()).strip(" ,.:;-/") for stretch in text.split("|")
        )
        found += [part for part in stretches if not all(p.means("role", "link") for p in wording(part).phrases)]
    return list(dict.fromkeys(found))


class _Words:
    """A series' own heading, then its rows' shared labels, then the titles."""

    def __init__(self, series: Series, titles: Sequence[str], figures: list[float]) -> None:
        # Deposits may stand before the swaps.
        has_swaps = any("swap" in wording(label).all("type") for label in series.labels)
        self.own = [wording(series.heading), wording(f"{shared_words(series.labels)}{' swap' if has_swaps else ''}")]
        self.titles = [wording(title) for title in (series.table.axis.heading, *titles)]
        self.near = self.own + [
            said for said in self.titles if len(said.phrases) <= _LONGEST_TITLE or series.table.view.grid.is_pasted
        ]
        self.are_deposits = all((term := term_of(key)) and term.tenor.years <= 1 for key in series.keys)
        self.are_treasury_headings = {"3 Mo", "2 Yr", "10 Yr"} <= set(series.keys)
        self._may_be_factors = max(figures, default=0) <= 1.5 and "rate" not in self.own[0].roles

    def find(self, category: str) -> tuple[str, str] | tuple[None, None]:
        """The nearest thing said, and the words that say it. Titles that disagree say nothing."""
        for tier in (self.own[:1], self.own[1:], self.near[2:]):
            found = {meaning: said.word_for(category, meaning) for said in tier for meaning in said.all(category)}
            if len(found) == 1:
                return found.popitem()
        return None, None

    def quote_type(self) -> tuple[str, str] | tuple[None, None]:
        tiers = [self.own[0], self.own[1], wording(" | ".join(said.text for said in self.near[2:]))]
        found = [(said.quote_type, said) for said in tiers if said.quote_type]
        found = [(kind, said) for kind, said in found if kind != "df" or self._may_be_factors or said is tiers[0]]
        # `Swap` alone gives way to a title that says more.
        kind, said = next((pair for pair in found if pair[0] != "swap"), found[0] if found else (None, None))
        if not (kind and said):
            return None, None
        return kind, said.word_for("type", kind) or said.word_for("type")


def _refuse_products(words: _Words, notes: list[str]) -> None:
    for said in (said for said in (words.own[1], *words.titles) if said.all("product")):
        product, word = min(said.all("product")), quoted(said.word_for("product"))
        if len(said.phrases) <= _LONGEST_FLAT_TITLE or (
            product.startswith(("instantaneous", "rates that")) and said in words.near
        ):
            raise NoTableError(f"{word} makes these {product}, which do not fix a curve.")
        if said in words.near:
            notes.append(f"Warning: the text mentions {word}, but the figures were read as a curve's rates.")


def refuse_later_start(series: Series, tenors: Sequence[Tenor]) -> None:
    """`1y fwd` over tenors a year apart are one-year forwards. Over any others, they are swaps that start in a year."""
    gaps = {round(later.years - earlier.years, 6) for earlier, later in pairwise(tenors)}
    for found in filter(None, map(_LATER_START.search, (series.heading, *series.table.titles))):
        if (start := match_tenor(found["start"])) and gaps != {round(start.years, 6)}:
            raise NoTableError(f"{quoted(found[0])} makes these rates that start later, which do not fix a curve.")


def _market(words: _Words, publisher: Publisher | None, wishes: Wishes, notes: list[str]) -> tuple[str | None, str]:
    """The market that the table names, and by which words. Another currency beside them rules it out."""
    market, word = words.find("market")
    currency = words.find("currency")[0] or (publisher.currency if publisher else None)
    if market and currency not in (None, wording(market).one("currency") or "USD"):
        market = None
    if publisher:
        market, word = publisher.market or (market if not publisher.signature else None), word or publisher.title
    if wishes.market:
        named = words.find("index")[1] or (word if market not in (None, wishes.market) else None)
        if named or currency not in (None, wording(wishes.market).one("currency")):
            notes.append(
                f"Warning: the table says {quoted(named or currency or '')}, but was read as `{wishes.market}`."
            )
    return market, word or ""


def _type_and_market(words: _Words, publisher: Publisher | None, wishes: Wishes) -> Conventions:
    found = Conventions()
    kind, word = words.quote_type()
    market, market_word = _market(words, publisher, wishes, found.notes)
    comp, comp_word = words.find("comp")
    index = words.find("index")[1]
    if publisher:
        kind, comp = str(publisher.type), str(publisher.comp)
    comp = wishes.comp or comp
    is_par_by_name = kind == "swap" or (not kind and bool(market or (index and not wishes.type)))
    is_par_by_name = is_par_by_name and not (index and not kind and words.are_deposits)
    if is_par_by_name:
        word = word or market_word or index
        kind = "par" if Compounding(comp or "annual").per_year else None
    found.type = QuoteType("par" if wishes.market else wishes.type or kind or "spot")
    found.is_stated = bool(wishes.market or wishes.type or kind)
    is_own_comp = market and comp in (None, CURVE_MARKETS[market].coupons)
    found.market = wishes.market or (market if found.type is QuoteType.PAR and is_own_comp else None)
    found.comp = CURVE_MARKETS[found.market].coupons if found.market else Compounding(comp or "annual")
    if kind and kind != found.type and not is_par_by_name:
        whose = "the publisher's figures are" if publisher else "the heading says"
        found.notes.append(f"Warning: {whose} {kind}, but they were read as {found.type}.")
    taken = (
        [f"{quoted(comp_word)} as {comp} compounding"]
        if comp_word and comp == found.comp and not (wishes.comp or publisher)
        else []
    )
    if found.market and not wishes.market and not (publisher and publisher.signature):
        taken = [f"{quoted(market_word)} as `market:{found.market}`"]
    elif word and found.type != "spot" and not (wishes.type or wishes.market or publisher):
        taken.insert(0, f"{quoted(word)} as `type:{found.type}`")
    if taken:
        found.notes.append(f"Read {' and '.join(taken)}.")
    if is_par_by_name and not (wishes.type or wishes.market) and kind:
        found.others.append(Way("As spot rates", {"type": "spot"}))
    coupons, bonds = words.find("bonds")
    bonds = bonds or next(
        (p.text for said in words.near for p in said.phrases if p.text.lower() in ("yield", "yields")), None
    )
    if bonds and not found.is_stated:
        found.notes.append(
            f"Warning: they were read as spot rates. If {quoted(bonds)} means coupon bonds, add `type:par`."
        )
        found.others.append(Way("As par yields", {"type": "par", "comp": comp or coupons or "annual"}))
    elif words.are_treasury_headings and not found.is_stated:
        found.notes.append(
            "Warning: they were read as spot rates, though the headings are those of the Treasury's par yields."
        )
        found.others.append(Way("As Treasury par yields", {"market": "ust"}))
    if index and not wishes.market and found.type is QuoteType.PAR:
        found.notes.append(
            f"No market's conventions are known for {quoted(index)}, so it has plain {found.comp} coupons."
        )
    return found


def _recent_day(titles: Sequence[str], wishes: Wishes, found: Conventions) -> datetime.date | None:
    """`Close 18 Dec`, with no year."""
    texts = [text for title in titles for text in _DAY_IN_TEXT.findall(title)]
    for year in (wishes.today.year, wishes.today.year - 1) if len(texts) == 1 else ():
        day = date_readings(f"{texts[0]} {year}", year)[0]
        if day and wishes.today - _RECENT <= day <= wishes.today:
            found.notes.append(f"Read {quoted(texts[0])} as {day}.")
            return day
    if not texts and (said := next(filter(None, map(_YESTERDAY.search, titles)), None)):
        day = wishes.today - datetime.timedelta(1)
        found.notes.append(f"Read {quoted(said[0])} as {day}.")
        return day
    found.notes += [f"Passed over: {quoted_list(texts)}."] if texts else []
    return None


def _title_date(titles: Sequence[str], wishes: Wishes, found: Conventions) -> datetime.date | None:
    """A labelled date, or else the only one that could be today's or earlier."""
    dated = []
    for match in (match for title in titles for match in _DATE_IN_TEXT.finditer(title)):
        label = wording(match.string[max(match.start() - 40, 0) : match.start()]).phrases[-2:]
        readings = date_readings(match[0], wishes.today.year + RECORD_REACH)
        days = [day for day in readings if day]
        is_labelled = any(phrase.means("role", "date") for phrase in label[-1:])
        is_other = any(phrase.means("role", "start", "maturity", "past") for phrase in label) and not is_labelled
        if days and not is_other and (is_labelled or min(days) <= wishes.today + _NEAR_FUTURE):
            dated.append((is_labelled, match[0], days))
    if not any(map(_DATE_IN_TEXT.search, titles)) and not wishes.date:
        return _recent_day(titles, wishes, found)
    dated = [entry for entry in dated if entry[0]] or dated
    if len({tuple(days) for _, _, days in dated}) != 1:
        return None
    _, text, days = dated[0]
    order = wishes.dates or found.date_order or wishes.usual_order
    possible = [day for day in set(days) if day <= wishes.today + _NEAR_FUTURE] or list(set(days))
    if wishes.dates or (order and len(possible) > 1):
        return days[-1] if order == "month-first" else days[0]
    if len(possible) > 1 and not wishes.date:
        found.notes.append(f"Warning: {quoted(text)} reads two ways, so the curve has no date.")
        found.others += [Way(f"Dated {day}", {"date": day}) for day in days]
    return possible[0] if len(possible) == 1 else None


def read_conventions(series: Series, titles: Sequence[str], publisher: Publisher | None, wishes: Wishes) -> Conventions:
    words = _Words(series, titles if not (publisher and publisher.signature) else [], looks.sizes(series.texts))
    found = _type_and_market(words, publisher, wishes)
    if not publisher:
        _refuse_products(words, found.notes)
    found.nature = publisher.nature if publisher else cast(Nature | None, words.find("nature")[0])
    table = series.table
    is_from_title = found.nature and not publisher and not any(said.all("nature") for said in words.own)
    if is_from_title and any(wording(table.heading(line)).all("nature") for line in table.value_lines[:50]):
        found.nature = None  # the title is about another column
    if found.nature:
        found.market = wishes.market
    published_scale = ("decimal" if publisher.decimal else "percent") if publisher else None
    found.scale = wishes.unit or published_scale or _scale(words)
    period, word = words.find("period")
    if period in _COMPOUNDS and series.table.view.grid.is_pasted and series.table.axis.kind != "list":
        _offer_compounding(_COMPOUNDS[period], word or "", wishes, found)
    if len(series.sides) == 1 and len(sides := words.own[0].roles & {"bid", "ask", "mid"}) == 1 and sides != {"mid"}:
        found.notes.append(f"Warning: the quotes are one side only, {quoted(series.own_heading)}.")
    is_day = _DAY_IN_TEXT.fullmatch(series.heading) or (table.view.grid.is_pasted and _YESTERDAY.match(series.heading))
    own_date = series.date or _title_date([*titles, series.heading] if is_day else titles, wishes, found)
    found.date = wishes.date or own_date
    if own_date and own_date != found.date:
        found.notes.append(f"Warning: the table is dated {own_date}, but `date` made the curve's {found.date}.")
    if len(currencies := sorted(words.own[0].all("currency"))) > 1:
        raise InputError(f"The heading {quoted(series.heading)} names several currencies: {quoted_list(currencies)}.")
    return found


def _offer_compounding(comp: Compounding, word: str, wishes: Wishes, found: Conventions) -> None:
    """`Monthly` alone may be how often the figures are published."""
    if found.comp is not comp and not (wishes.comp or found.market):
        found.notes.append(f"Warning: the text says {quoted(word)}, but the rates were read as {found.comp}.")
        found.others.append(Way(f"{comp.capitalize()} compounding", {"comp": comp}))


def _scale(words: _Words) -> str | None:
    """A title's `bp` may be a change's or a shock's, so it counts only as `in bp` or `(bp)`."""

    def is_unit(said: Wording) -> bool:
        word = re.escape(said.word_for("scale"))
        return said in words.own or (
            bool(re.search(rf"(?:\bin |\(|^){word}", said.text)) and not said.roles & {"change"}
        )

    return next((said.one("scale") for said in words.near if said.one("scale") and is_unit(said)), None)
