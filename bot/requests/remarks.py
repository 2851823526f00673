"""A reference that goes on with points is that curve, re-marked. The same words may also be a new curve."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from bot.replies.found import FoundCurve
from bot.requests.fixings import for_periods
from bot.requests.look_up import channel_curve, saved_curve
from bot.requests.official import official_named
from bot.requests.request import Request
from bot.store.database import StoreError
from engine.errors import Choice, InputError, quoted
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import Moved, Remark, quoted_at, remarked
from engine.reading.lexicon import meanings_of
from engine.reading.phrases import Remarks, match_remarks, spell_remarks
from engine.reading.values import match_plain_reference

_LEVELS_OF_A_CURVE = 3


def _is_saved(request: Request, name: str) -> bool:
    def look_up() -> bool:
        with suppress(StoreError):  # typed curves must still work
            return request.library.has(name)
        return False

    return request.holds(f"names {name}", look_up)


def _in_channel(request: Request) -> FoundCurve | None:
    with suppress(InputError, StoreError):
        return channel_curve(request)
    return None


def _named_base(request: Request, option: str, said: Remarks) -> FoundCurve | None:
    reference, words = said.reference, meanings_of(said.head)
    is_known = _is_saved(request, reference.name) or official_named(reference.name)
    is_description = reference == Reference(said.head) and bool(
        {"market", "type"} & {*words} or official_named(said.head)
    )
    if is_description and said.levels == len(said.pairs) >= _LEVELS_OF_A_CURVE:
        if _is_saved(request, reference.name):
            label = saved_curve(request, reference).reference
            request.offer(option, [Choice(f"Re-mark {label} with these", f"{label} {said.points}")])
        return None
    if is_known:
        return saved_curve(request, reference)
    channel = _in_channel(request) if said.levels < _LEVELS_OF_A_CURVE and "market" in words else None
    if channel and channel.quoted.spec.market == words["market"] and said.levels < len(said.pairs):
        return channel
    is_surely_a_reference = said.levels < len(said.pairs) and not said.may_be_negative_rates
    return saved_curve(request, reference) if is_surely_a_reference or "@" in said.head else None


def _base(request: Request, option: str, said: Remarks) -> FoundCurve | None:
    if said.head:
        return _named_base(request, option, said)
    if not said.may_be_negative_rates:
        return channel_curve(request)
    if channel := _in_channel(request):
        moves = spell_remarks(said.on(channel.quoted), channel.quoted, in_words=True)
        request.offer(option, [Choice("Move this channel's curve by these", moves)])
    return None


def _label(base: FoundCurve, remarks: list[Remark], moved: list[Moved], today: date) -> str:
    """A reference to the result, where its base has one. A point that is re-marked again is given once, as a level."""
    label = base.shared.label or "curve"
    if not (earlier := match_remarks(label, today)):
        head = label if match_plain_reference(label, today) else "curve"
        return f"{head} {spell_remarks(remarks, base.quoted)}"
    again = {point.tenor for point in moved}
    kept = [remark for remark in earlier.on(base.quoted) if quoted_at(base.quoted, remark.tenor) not in again]
    return (
        f"{earlier.head} {spell_remarks([*kept, *(Remark(point.tenor, point.after) for point in moved)], base.quoted)}"
    )


def with_remarks(request: Request, base: FoundCurve, said: Remarks) -> FoundCurve:
    remarks = said.on(base.quoted)
    curve, moved = remarked(for_periods(request, base, [remark.tenor for remark in remarks]).quoted, remarks)
    label = _label(base, remarks, moved, request.today)
    shared = base.shared.model_copy(update={"spec": curve.spec, "label": label})
    return replace(base, quoted=curve, shared=shared, moved=tuple(moved))


def remarked_curve(request: Request, option: str) -> FoundCurve | None:
    """None if the option's text is a curve of its own, as it was to every reply that was stored without a look-up."""
    if not request.database and f"read {option}" in request.looked_up:
        return None
    said = request.required(option, lambda text: match_remarks(text, request.today))
    if not said or not (base := _base(request, option, said)):
        return None
    found = request.required(option, lambda _: with_remarks(request, base, said))
    request.pinned.update({option: found.reference} if base.name else {})
    if said.levels >= _LEVELS_OF_A_CURVE and said.head == said.reference.name:
        request.offer(option, [Choice("As a new curve", said.points)])
        return replace(
            found, notes=(warning(f"these re-mark {quoted(said.head)}, whose other quotes stay."), *found.notes)
        )
    return found


def ask_about_lone_levels(request: Request, option: str) -> None:
    """`10y 3.90` would put a curve of one point in place of the market's curve that the channel has."""
    text = request.options[option]
    if not request.database or len(text) > 60 or {"type", "comp", "market", "unit", "date"} & {*request.options}:
        return
    said = match_remarks(text, request.today, levels_alone=True) or match_remarks(text, request.today)
    channel = _in_channel(request) if said and len(said.pairs) < _LEVELS_OF_A_CURVE else None
    if not (said and channel and (market := channel.quoted.spec.market)):
        return
    if meanings_of(said.head).get("market") != market if said.head else len(said.pairs) > 1:
        return
    try:
        remarks = said.on(channel.quoted)
    except InputError:
        return
    if len({quoted_at(channel.quoted, remark.tenor) for remark in remarks} - {None}) < len(remarks):
        return
    moves = [Remark(m.tenor, round(m.after - m.before, 12), True) for m in remarked(channel.quoted, remarks)[1]]
    again = f"{channel.reference} {said.points}" if channel.name and " " not in str(channel.reference) else None
    own_kind = {"market": market} if said.head else {"type": "spot"}
    choices = [
        Choice("Re-mark this channel's curve", None, {option: again or spell_remarks(moves, channel.quoted)}),
        Choice("A new curve of only that", None, own_kind),
    ]
    raise InputError(f"Does {quoted(text)} re-mark this channel's curve, or is it a whole curve?", choices=choices)
