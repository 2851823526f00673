"""What a curve is set against: another curve, or an earlier day of its own."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from bot.replies.found import FoundCurve, Located
from bot.requests.curves import find_curve
from bot.requests.look_up import found_from, look_in_channel, saved_curve
from bot.requests.official import official_named
from bot.requests.request import Request
from engine.errors import InputError, quoted
from engine.questions import OFFICIAL, Reference
from engine.reading.lexicon import meanings_of
from engine.reading.phrases import earlier_day, match_reference, possible_names, split_swap_spread
from engine.reading.text import Ledger

_AGAINST = ("joint:vs", "joint:over", "sign:minus")
_EXAMPLE = "/rate 10y against:ust"


def _posted_by(request: Request, found: FoundCurve, day: date) -> Located:
    if found.source == "posted" and (earlier := request.results.curve_like(found.quoted.spec, day, request.now)):
        return Located(shared=earlier, source="posted")
    raise InputError(
        f"This curve has no name, and none like it was posted here for {day} or before. Save each day's curve under "
        "one name, or name the other curve.",
        _EXAMPLE,
    )


def on_earlier_day(request: Request, found: FoundCurve, day: date) -> FoundCurve:
    if found.name:
        return saved_curve(request, Reference(found.name, on=day))
    return found_from(request, request.once(f"channel on {day}", Located, lambda: _posted_by(request, found, day)))


def find_against(request: Request, found: FoundCurve, option: str = "against") -> FoundCurve:
    """Days count back from the curve's own date."""
    text = request.options[option]
    is_saved = text[:1].isalpha() and request.names_saved_curve(text)
    if is_saved or not (day := request.required(option, lambda _: earlier_day(text, found.day))):
        return find_curve(request, option)
    other = on_earlier_day(request, found, day)
    request.pinned.update({option: other.reference} if other.name else {})
    return other


def _own_market(request: Request) -> str | None:
    """Of the curve that the question is about, as far as that can be told before it is found."""
    with suppress(InputError):
        if "curve" not in request.options:
            return look_in_channel(request).shared.spec.market or ""
        return find_curve(replace(request, offered=[], leftovers=[], pinned={})).quoted.spec.market or ""
    return None


def with_named_against(request: Request, option: str) -> Request:
    """Moves the name in `10y vs ust` to `against`. In `10y vs SOFR` on a SOFR curve it is only the floating leg."""
    if (rest := split_swap_spread(request.options[option])) and request.holds(
        "names spread", lambda: _own_market(request) == "sofr"
    ):
        return request.moved({option: rest, "against": request.options.get("against", f"{OFFICIAL}ust")})
    ledger = Ledger(request.options[option])
    named = [name for name in possible_names(ledger, _AGAINST) if name.tokens[0].has(*_AGAINST)]
    if not named:
        return request
    word = named[-1]

    def is_another_curve() -> bool:
        if not (request.library.has(word.name) or official_named(word.name)):
            return False
        market, own = meanings_of(word.reference).get("market"), _own_market(request)
        others = [name for name in possible_names(ledger) if name.name != word.name and request.library.has(name.name)]
        return bool(others) or not market or own not in (None, market)

    if not request.holds("names against", is_another_curve) or not match_reference(word.reference, request.today):
        return request
    if "against" in request.options:
        raise InputError(
            f"`against` is given twice, as {quoted(word.reference)} and {quoted(request.options['against'])}."
        )
    return request.moved({option: ledger.without(word.tokens), "against": word.reference})
