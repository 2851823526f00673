"""Finds the curve that a request means: named, inline, or the channel's."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from typing import Any, cast

from pydantic import BaseModel

from bot.replies.answer import FileReading, SharedCurve
from bot.replies.found import FoundCurve, Source, spell_age
from bot.requests.request import Request
from bot.store.library import DeletedCurveError
from engine.errors import InputError, quoted
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.reading.curves.read import read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Wishes
from engine.reading.notation.references import Reference, match_reference

_FRESH = timedelta(days=1)
_WISHED = ("column", "sheet", "type", "comp", "market", "unit", "dates", "tenors")


def new_curve(request: Request, spec: CurveSpec, notes: tuple[str, ...] = ()) -> FoundCurve:
    shared = SharedCurve(spec=spec, author=request.asker.name, made_at=request.now)
    return FoundCurve(QuotedCurve(spec, request.today), shared, "inline", notes=notes)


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
        request.offer(option, reading.choices)
        return FileReading(spec=reading.spec, notes=reading.notes)

    kept = request.once(f"read {option}", FileReading, look_up)
    return Reading(kept.spec, kept.notes)


def typed_curve(request: Request, option: str, wishes: Wishes) -> Reading:
    return read_once(request, option, lambda: request.required(option, lambda text: read_curve_text(text, wishes)))


def saved_curve(request: Request, reference: Reference) -> FoundCurve:
    if reference.name:
        key = f"curve {reference.name}@{reference.version or reference.on or ''}"
        shared = request.once(key, SharedCurve, lambda: request.library.find(reference)[1])
        found = FoundCurve(QuotedCurve(shared.spec, request.today), shared, "library", request.now - shared.made_at)
    else:
        found = channel_curve(request)
    if not reference.shift:
        return found
    curve, shift = found.quoted.shifted(reference.shift), f"{reference.shift * 1e4:+.10g}bp"
    label = f"{found.shared.label or 'curve'} {shift}"
    return replace(found, quoted=curve, shared=found.shared.model_copy(update={"spec": curve.spec, "label": label}))


class _ChannelCurve(BaseModel):
    shared: SharedCurve
    source: Source
    notes: tuple[str, ...] = ()


def _look_in_channel(request: Request) -> _ChannelCurve:
    notes: tuple[str, ...] = ()
    if pin := request.library.pinned() or (request.asker.parent and request.library.pinned(in_parent=True)):
        try:
            return _ChannelCurve(shared=request.library.find(pin)[1], source="pinned")
        except DeletedCurveError as error:
            notes = (f"Warning: the pinned curve {quoted(error.name)} was deleted, so it was not used.",)
    if posted := request.results.last_curve(request.now):
        if posted.follows_damage:
            notes += ("Warning: the last curve posted here is damaged in the store, so an earlier one was used.",)
        return _ChannelCurve(shared=posted.curve, source="posted", notes=notes)
    lack = "This channel has no curve yet. Post one with /curve, pin one with /library pin, or give `curve`."
    raise InputError(" ".join((*notes, lack)), "/curve 2.0 2.2 2.4 2.6 2.8")


def channel_curve(request: Request) -> FoundCurve:
    found = request.once("channel", _ChannelCurve, lambda: _look_in_channel(request))
    shared, notes = found.shared, found.notes
    age, day = request.now - shared.made_at, shared.spec.date
    if age > _FRESH:
        notes += (f"Warning: this channel's curve is more than a day old ({spell_age(age)}), and may be stale.",)
    elif day and request.today - day > _FRESH:
        notes += (f"Warning: this channel's curve is dated {day}, {spell_age(request.today - day)} ago.",)
    return FoundCurve(QuotedCurve(shared.spec, request.today), shared, found.source, age, notes)


def find_curve(request: Request, option: str = "curve") -> FoundCurve:
    if option not in request.options:
        return channel_curve(request)
    if reference := request.required(option, lambda text: match_reference(text, request.today)):
        return saved_curve(request, reference)
    reading = typed_curve(request, option, Wishes(request.today))
    return new_curve(request, reading.spec, reading.notes)
