"""Finds the curve that a request means: named, inline, or the channel's."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from bot.replies.answer import FileReading
from bot.replies.found import FoundCurve
from bot.requests.look_up import channel_curve, look_in_channel, new_curve, saved_curve
from bot.requests.official import official_named
from bot.requests.remarks import remarked_curve
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets import CURVE_MARKETS, DateOrder
from engine.notes import warning
from engine.questions import Reference
from engine.reading import ReadOptions
from engine.reading.curves import Reading, read_curve_text
from engine.reading.phrases import match_reference, possible_names
from engine.reading.text import Ledger
from engine.reading.values import name_key, read_name

_NEW_QUOTES = ("rates", "file")  # the options of /curve and /import
_WISHED = ("column", "sheet", "type", "comp", "market", "unit", "dates", "tenors")


def curve_read_options(request: Request) -> ReadOptions:
    """What a command's options settle about the curve that it reads."""
    options, order = request.options, cast(DateOrder | None, request.options.get("dates"))
    if market := CURVE_MARKETS.get(options.get("market", "")):
        require_fit(request, options["market"])
        order = order or market.date_order
    wished: dict[str, Any] = {name: options[name] for name in _WISHED if name in options}
    return replace(ReadOptions(request.today, usual_order=order, date=request.day("date", order)), **wished)


def require_fit(request: Request, market: str) -> None:
    coupons = CURVE_MARKETS[market].coupons
    if request.options.get("type") in ("df", "spot"):
        return
    for option, rule in (("type", "par"), ("comp", coupons)):
        if (given := request.options.get(option, rule)) != rule:
            raise InputError(
                f"The `{market}` market quotes {coupons} par rates, which `{option}:{given}` contradicts. "
                "Leave one of them out, or give `type:spot` or `type:df`.",
                f"/curve 1y=3.95 2y=3.72 5y=3.66 market:{market}",
            )


def _market_of_name(request: Request) -> str | None:
    with suppress(InputError):
        if "name" in request.options and request.database:
            return request.library.find(Reference(read_name(request.options["name"])))[1].spec.market
    return None


def _keeping_market(request: Request, read: Callable[[ReadOptions], Reading], read_options: ReadOptions) -> Reading:
    """Quotes that do not say what they are take the market of the name that they are saved under."""
    reading = read(read_options)
    if (
        reading.is_stated
        or reading.spec.nature
        or reading.spec.is_flat
        or read_options.comp
        or not (market := _market_of_name(request))
    ):
        return reading
    reading = read(replace(read_options, market=market))
    name, title = quoted(request.options["name"]), CURVE_MARKETS[market].title
    request.offered.append(Choice("As spot rates", None, {"type": "spot"}, read(replace(read_options, type="spot"))))
    return replace(
        reading, notes=(warning(f"{name} is a curve of {title}, so these were read as that too."), *reading.notes)
    )


def read_once(
    request: Request, option: str, read: Callable[[ReadOptions], Reading], read_options: ReadOptions
) -> Reading:
    def look_up() -> FileReading:
        reading = _keeping_market(request, read, read_options) if option in _NEW_QUOTES else read(read_options)
        request.account(option, reading.leftovers)
        request.offer(option, reading.choices)
        return FileReading(spec=reading.spec, notes=reading.notes)

    kept = request.once(f"read {option}", FileReading, look_up)
    return Reading(kept.spec, kept.notes)


def typed_curve(request: Request, option: str, read_options: ReadOptions) -> Reading:
    reading = read_once(
        request, option, lambda own: request.required(option, lambda text: read_curve_text(text, own)), read_options
    )
    request.pinned[option] = reading.spelt
    return reading


def _names_in(request: Request, keys: set[str], prefers_official: bool) -> list[str]:
    """An official name is only a word where the channel's curve is of that very market."""
    saved = keys.intersection(map(name_key, request.library.names()))
    official = {key: found.name for key in keys - saved if (found := official_named(key))}
    own_market = None
    if CURVE_MARKETS.keys() & official.values() and not prefers_official:
        with suppress(InputError):
            own_market = look_in_channel(request).shared.spec.market
    return sorted(saved | {key for key, name in official.items() if name != own_market})


def with_named_curve(
    request: Request,
    option: str,
    *,
    anywhere: bool = False,
    prefers_official: bool = False,
    leads: Sequence[str] = ("joint:on",),
) -> Request:
    """Moves a curve's name from the text to `curve`: `/rate 7y sonia`, or `/swap pay 25mm 5y on stress`."""
    if (
        "curve" in request.options
        or "file" in request.options
        or not (request.database or "names" in request.looked_up)
    ):
        return request
    ledger = Ledger(request.options[option])
    if not (words := [word for word in possible_names(ledger, leads) if anywhere or word.is_introduced]):
        return request
    keys = {name_key(word.name) for word in words}
    known = request.once("names", list[str], lambda: _names_in(request, keys, prefers_official))
    if not (named := [word for word in words if name_key(word.name) in known]):
        return request
    text = ledger.without(token for word in named for token in word.tokens)
    if len(names := dict.fromkeys(word.reference for word in named)) > 1:
        choices = [Choice(name, None, {option: text, "curve": name}) for name in names]
        raise InputError(f"The question names several curves: {quoted_list(names)}.", choices=choices)
    return request.moved({option: text, "curve": named[0].reference})


def find_curve(request: Request, option: str = "curve", kind: str | None = None, comp: str | None = None) -> FoundCurve:
    """`kind` and `comp` say what the figures of a typed curve are."""
    if option not in request.options:
        return channel_curve(request)
    if reference := request.required(option, lambda text: match_reference(text, request.today)):
        found = saved_curve(request, reference)
        request.pinned.update({option: found.reference} if reference.name and found.shared.label else {})
        return found
    if not kind and (remarked := remarked_curve(request, option)):
        return remarked
    reading = typed_curve(request, option, ReadOptions(request.today, type=kind, comp=comp))
    return new_curve(request, reading.spec, reading.notes)
