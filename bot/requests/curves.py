"""Finds the curve that a request means: named, inline, or the channel's."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any, cast

from bot.replies.answer import FileReading, SharedCurve
from bot.replies.found import FoundCurve, Located, Source, spell_age
from bot.requests.official import find_official, official_for, official_named
from bot.requests.request import Request
from bot.store.library import DeletedCurveError
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.reading.curves.read import read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Wishes
from engine.reading.phrases.references import match_reference, possible_names
from engine.reading.text.ledger import Ledger
from engine.reading.values.references import Reference, name_key

_FRESH = timedelta(days=1)
_WISHED = ("column", "sheet", "type", "comp", "market", "unit", "dates", "tenors")


def new_curve(request: Request, spec: CurveSpec, notes: tuple[str, ...] = ()) -> FoundCurve:
    shared = SharedCurve(spec=spec, author=request.asker.name, made_at=request.now)
    return _found(request, Located(shared=shared, source="inline", notes=notes))


def curve_wishes(request: Request) -> Wishes:
    """What a command's options settle about the curve that it reads."""
    options, order = request.options, cast(DateOrder | None, request.options.get("dates"))
    if market := CURVE_MARKETS.get(options.get("market", "")):
        require_fit(request, options["market"])
        order = order or market.date_order
    wished: dict[str, Any] = {name: options[name] for name in _WISHED if name in options}
    return replace(Wishes(request.today, usual_order=order, date=request.day("date", order)), **wished)


def require_fit(request: Request, market: str) -> None:
    coupons = CURVE_MARKETS[market].coupons
    for option, rule in (("type", "par"), ("comp", coupons)):
        if (given := request.options.get(option, rule)) != rule:
            raise InputError(
                f"The `{market}` market quotes {coupons} par rates, which `{option}:{given}` contradicts. "
                "Leave one of them out.",
                f"/curve 1y=3.95 2y=3.72 5y=3.66 market:{market}",
            )


def read_once(request: Request, option: str, read: Callable[[], Reading]) -> Reading:
    def look_up() -> FileReading:
        reading = read()
        request.account(option, reading.leftovers)
        request.offer(option, reading.choices)
        return FileReading(spec=reading.spec, notes=reading.notes)

    kept = request.once(f"read {option}", FileReading, look_up)
    return Reading(kept.spec, kept.notes)


def typed_curve(request: Request, option: str, wishes: Wishes) -> Reading:
    reading = read_once(request, option, lambda: request.required(option, lambda text: read_curve_text(text, wishes)))
    request.pinned[option] = reading.spelt
    return reading


def _locate(request: Request, reference: Reference, source: Source = "library") -> Located:
    if official := official_for(request, reference.name):
        return find_official(request, official, reference)
    return Located(shared=request.library.find(reference)[1], source=source)


def _found(request: Request, located: Located, notes: tuple[str, ...] = ()) -> FoundCurve:
    shared = located.shared
    notes = tuple(dict.fromkeys(filter(None, (*located.notes, *notes, shared.spec.credit))))
    return FoundCurve(
        QuotedCurve(shared.spec, request.today), shared, located.source, request.now - shared.made_at, notes
    )


def saved_curve(request: Request, reference: Reference) -> FoundCurve:
    """Or an official one, or with no name the channel's."""
    if reference.name:
        key = f"curve {reference.name}@{reference.version or reference.on or ''}"
        found = _found(request, request.once(key, Located, lambda: _locate(request, reference)))
    else:
        found = channel_curve(request)
    return shifted(found, reference.shift) if reference.shift else found


def shifted(found: FoundCurve, shift: float) -> FoundCurve:
    curve, label = found.quoted.shifted(shift), f"{found.shared.label or 'curve'} {shift * 1e4:+.10g}bp"
    return replace(found, quoted=curve, shared=found.shared.model_copy(update={"spec": curve.spec, "label": label}))


def _look_in_channel(request: Request) -> Located:
    notes: tuple[str, ...] = ()
    if pin := request.library.pinned() or (request.asker.parent and request.library.pinned(in_parent=True)):
        try:
            return _locate(request, pin, "pinned")
        except DeletedCurveError as error:
            notes = (f"Warning: the pinned curve {quoted(error.name)} was deleted, so it was not used.",)
    if posted := request.results.last_curve(request.now):
        if posted.follows_damage:
            notes += ("Warning: the last curve posted here is damaged in the store, so an earlier one was used.",)
        return Located(shared=posted.curve, source="posted", notes=notes)
    lack = "This channel has no curve yet. Post one with /curve, pin one, or give `curve`, such as `curve:ust`."
    raise InputError(" ".join((*notes, lack)), "/curve 2.0 2.2 2.4 2.6 2.8")


def channel_curve(request: Request) -> FoundCurve:
    found = request.once("channel", Located, lambda: _look_in_channel(request))
    age, day = request.now - found.shared.made_at, found.shared.spec.date
    notes: tuple[str, ...] = ()
    if found.source == "official":
        return _found(request, found)  # it has said whether it is overdue
    if age > _FRESH:
        notes = (f"Warning: this channel's curve is more than a day old ({spell_age(age)}), and may be stale.",)
    elif day and request.today - day > _FRESH:
        notes = (f"Warning: this channel's curve is dated {day}, {spell_age(request.today - day)} ago.",)
    return _found(request, found, notes)


def _names_in(request: Request, keys: set[str], prefers_official: bool) -> list[str]:
    """An official name is only a word where the channel's curve is of that very market."""
    saved = keys.intersection(map(name_key, request.library.names()))
    official = {key: found.name for key in keys - saved if (found := official_named(key))}
    own_market = None
    if CURVE_MARKETS.keys() & official.values() and not prefers_official:
        with suppress(InputError):
            own_market = _look_in_channel(request).shared.spec.market
    return sorted(saved | {key for key, name in official.items() if name != own_market})


def with_named_curve(
    request: Request, option: str, *, anywhere: bool = False, prefers_official: bool = False
) -> Request:
    """Moves a curve's name from the text to `curve`: `/rate 7y sonia`, or `/swap pay 25mm 5y on stress`."""
    if (
        "curve" in request.options
        or "file" in request.options
        or not (request.database or "names" in request.looked_up)
    ):
        return request
    ledger = Ledger(request.options[option])
    if not (words := [word for word in possible_names(ledger) if anywhere or word.is_introduced]):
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


def find_curve(request: Request, option: str = "curve", kind: str | None = None) -> FoundCurve:
    """`kind` says what the figures of a typed curve are."""
    if option not in request.options:
        return channel_curve(request)
    if reference := request.required(option, lambda text: match_reference(text, request.today)):
        found = saved_curve(request, reference)
        request.pinned.update({option: found.reference} if reference.name and found.shared.label else {})
        return found
    reading = typed_curve(request, option, Wishes(request.today, type=kind))
    return new_curve(request, reading.spec, reading.notes)
