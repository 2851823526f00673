"""EIOPA's monthly risk-free rates. A month's link holds a random id, so it is looked up in one of three lists."""

import html
import re
from collections.abc import Iterator
from datetime import date, timedelta
from difflib import get_close_matches
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

from bot.feeds.source import Batch, Days, FeedCache, MonthEnds, NonsenseError, Source, percent
from engine import InputError, Tenor
from engine.errors import quoted, quoted_list
from engine.quotes import CurveSpec, Published
from engine.reading import ReadOptions
from engine.reading.curves import UnknownLayoutError, country_codes, every_curve
from engine.reading.sources import File
from engine.reading.values import period_end

_HOST = "www.eiopa.europa.eu"
_PAGE = f"https://{_HOST}/tools-and-data/risk-free-interest-rate-term-structures"
_FIRST_DAY = date(2015, 12, 31)
_TIMETABLE = MonthEnds(out_by_day=6)
_REISSUED_WITHIN = timedelta(45)
_PAGE_STARTS = date(2022, 12, 31)
_LINK = re.compile(r"""(?:href=["']|<link>(?:<!\[CDATA\[)?)\s*([^"'<>\]\s]{1,500}\.zip)""", re.IGNORECASE)
_MONTHLY = re.compile(r"EIOPA_RFR_([0-9]{4})([0-9]{2})([0-9]{2})(?:_[0-9]+)*|([a-z]+ [0-9]{4})", re.IGNORECASE)
_OTHER_RUNS = re.compile(r"dual|parallel", re.IGNORECASE)


def _month_of(link: str) -> date | None:
    """Return the month end that a link's file is for, or None if it is not a month's ordinary release."""
    name = re.split("[=/]", unquote(link))[-1].replace("\u200b", "")[:-4].strip()
    match = _MONTHLY.fullmatch(name)
    if not match or _OTHER_RUNS.search(link):
        return None
    if match[4]:
        return period_end(match[4])
    month_end = period_end(f"{match[1]}-{match[2]}")
    return month_end if month_end and month_end.day == int(match[3]) else None


def _parse_list(data: bytes) -> Days:
    """Return each month's link in a page or a feed. A month that was issued again stands first with its newest."""
    links = (urljoin(_PAGE, html.unescape(link)) for link in reversed(_LINK.findall(data.decode(errors="replace"))))
    days = {day: link for link in links if urlsplit(link).netloc == _HOST and (day := _month_of(link))}
    if not days:
        raise NonsenseError
    return days


def _link_list(name: str, url: str, last: date | None = None) -> Source:
    """Return the source for one of EIOPA's lists of links."""
    batches = [Batch("list", url, last)]
    return Source(
        name, "EIOPA", "", _HOST, _FIRST_DAY, _TIMETABLE, lambda *_: batches, _parse_list, settles=_REISSUED_WITHIN
    )


_FEED, _RECENT, _EARLIER = LISTS = (
    _link_list("eiopa feed", f"https://{_HOST}/feed/53/rss_en"),
    _link_list("eiopa page", f"{_PAGE}_en"),
    _link_list("eiopa archive", f"{_PAGE}/risk-free-rate-previous-releases-and-preparatory-phase_en", _PAGE_STARTS),
)


def _batches(first: date, last: date, cache: FeedCache) -> Iterator[Batch]:
    """Yield each month's file, newest first, reading the longer lists only for months that the feed lacks.

    The current lists give a trial calculation of 2019 the plain names of its months, so those are not trusted.
    """
    listed = cache.days(_FEED, _FIRST_DAY, last).items()
    links = {month: link for month, link in listed if month >= _PAGE_STARTS or "EIOPA_RFR_" in link.upper()}
    newest = max(cache.days(_FEED, _FIRST_DAY, date.max), default=last)
    month = _TIMETABLE.on_or_before(min(last, newest))
    while month >= max(first, _FIRST_DAY):
        if month not in links:
            page, start = (_RECENT, _PAGE_STARTS) if month >= _PAGE_STARTS else (_EARLIER, _FIRST_DAY)
            links = cache.days(page, start, last) | links
        if month in links:
            yield Batch(str(month), links[month], month)
        month = _TIMETABLE.on_or_before(month - timedelta(1))


def _slug(country: str) -> str:
    """Return a country's name as it is typed in a curve's name: `united-kingdom`."""
    return re.sub(r"\W+", "-", country.lower()).strip("-")


def _parse(data: bytes) -> Days:
    """Return every curve in a month's file, by country, with `-va` for those with the volatility adjustment."""
    book = File(data).member(ReadOptions(date.max))[0].workbook
    if not book:
        raise NonsenseError
    try:
        day, curves = every_curve(book)
    except UnknownLayoutError:
        day = None
    if not day or not curves:
        raise NonsenseError("sent a workbook whose layout this release does not know")
    return {
        day: {
            _slug(curve.country) + ("-va" if curve.has_va else ""): {
                "country": curve.country,
                "code": curve.code,
                "rates": curve.rates,
                "published": curve.published.model_dump(exclude_none=True),
            }
            for curve in curves
        }
    }


def _rates(curves: Any) -> dict[str, float]:
    """Return a few rates of the month's first curve in percent, for the sanity checks."""
    rates = next(iter(curves.values()))["rates"]
    return {f"{years}Y": percent(rates[years - 1] * 100) for years in (1, 10, 20, len(rates))}


def _spec(curves: Any, variant: str) -> CurveSpec:
    """Return the curve of a variant such as `sweden-va`. With no country it is the euro's."""
    has_va = variant == "va" or variant.endswith("-va")
    country = variant.removesuffix("va").strip("-") if has_va else variant
    countries_with_code = (
        _slug(curve["country"]) for curve in curves.values() if curve["code"] in country_codes(country)
    )
    name = next(countries_with_code, country or "euro")
    curve = curves.get(f"{name}-va" if has_va else name)
    if not curve:
        near = get_close_matches(name, [key for key in curves if not key.endswith("-va")], cutoff=0.4)
        hint = f" Did you mean {quoted_list(f'eiopa-{key}' for key in near)}?" if near else ""
        raise InputError(f"EIOPA has no curve for {quoted(variant)}.{hint}", "/curve eiopa-sweden")
    tenors = tuple(Tenor(12.0 * year) for year in range(1, len(curve["rates"]) + 1))
    return CurveSpec(tenors=tenors, quotes=curve["rates"], published=Published(**curve["published"]))


SOURCE = Source(
    "eiopa",
    "EIOPA",
    "Source: EIOPA - European Insurance and Occupational Pensions Authority, https://eiopa.europa.eu/. Figures derived "
    "from its material are Curvebot's: EIOPA does not endorse them, and is not liable for them.",
    _HOST,
    _FIRST_DAY,
    _TIMETABLE,
    _batches,
    _parse,
    _spec,
    settles=_REISSUED_WITHIN,
    rates=_rates,
    most_at_once=4,  # several downloads in a row draw a 429
)
