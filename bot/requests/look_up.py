"""Looks a curve up: in the library, among the official ones, or in the channel."""

from dataclasses import replace
from datetime import timedelta

from bot.replies.answer import SharedCurve
from bot.replies.found import FoundCurve, Located, Source, spell_age
from bot.requests.fixings import with_growth
from bot.requests.official import find_official, official_for
from bot.requests.request import Request
from bot.store.library import DeletedCurveError
from engine.errors import InputError, quoted
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import CurveSpec, QuotedCurve
from engine.reading.lexicon import meanings_of
from engine.reading.values import name_key

SWAP_CURVE_SOURCES = (
    "Swap rates have no free source. Paste a dealer's quotes into /curve with a `market`, or /import your bank's "
    "discount factors with `type:df` and a `market`. For sterling, /import the Bank of England's OIS spot curve with "
    "`market:sonia`."
)
_FRESH = timedelta(days=1)


def new_curve(request: Request, spec: CurveSpec, notes: tuple[str, ...] = ()) -> FoundCurve:
    spec = with_growth(request, spec, spec.tenors)
    shared = SharedCurve(spec=spec, author=request.asker.name, made_at=request.now)
    return found_from(request, Located(shared=shared, source="inline", notes=notes))


def _locate(request: Request, reference: Reference, source: Source = "library") -> Located:
    if official := official_for(request, reference.name):
        return find_official(request, official, reference)
    market = meanings_of(reference.name).get("market")
    if (
        market
        and not request.library.has(reference.name)
        and name_key(reference.name) not in map(name_key, request.library.names(deleted=True))
    ):
        raise InputError(
            f"No curve is saved as {quoted(reference.name)}. {SWAP_CURVE_SOURCES}",
            f"/curve 1y=3.47 2y=3.39 5y=3.55 market:{market}",
        )
    return Located(shared=request.library.find(reference)[1], source=source)


def found_from(request: Request, located: Located, notes: tuple[str, ...] = ()) -> FoundCurve:
    shared = located.shared
    notes = tuple(dict.fromkeys(filter(None, (*located.notes, *notes, shared.spec.credit))))
    return FoundCurve(
        QuotedCurve(shared.spec, request.today), shared, located.source, request.now - shared.made_at, notes
    )


def saved_curve(request: Request, reference: Reference) -> FoundCurve:
    """Or an official one, or with no name the channel's."""
    if reference.name:
        key = f"curve {reference.name}@{reference.version or reference.on or ''}"
        found = found_from(request, request.once(key, Located, lambda: _locate(request, reference)))
    else:
        found = channel_curve(request)
    return shifted(found, reference.shift) if reference.shift else found


def shifted(found: FoundCurve, shift: float) -> FoundCurve:
    curve, label = found.quoted.shifted(shift), f"{found.shared.label or 'curve'} {shift * 1e4:+.10g}bp"
    return replace(found, quoted=curve, shared=found.shared.model_copy(update={"spec": curve.spec, "label": label}))


def look_in_channel(request: Request) -> Located:
    notes: tuple[str, ...] = ()
    if pin := request.library.pinned() or (request.asker.parent and request.library.pinned(in_parent=True)):
        try:
            return _locate(request, pin, "pinned")
        except DeletedCurveError as error:
            notes = (warning(f"the pinned curve {quoted(error.name)} was deleted, so it was not used."),)
    if posted := request.results.last_curve(request.now):
        if posted.follows_damage:
            notes += (warning("the last curve posted here is damaged in the store, so an earlier one was used."),)
        return Located(shared=posted.curve, source="posted", notes=notes)
    lack = "This channel has no curve yet. Post one with /curve, pin one, or give `curve`, such as `curve:ust`."
    raise InputError(" ".join((*notes, lack)), "/curve 2.0 2.2 2.4 2.6 2.8")


def channel_curve(request: Request) -> FoundCurve:
    found = request.once("channel", Located, lambda: look_in_channel(request))
    age, day = request.now - found.shared.made_at, found.shared.spec.date
    if found.source == "official":
        return found_from(request, found)  # it has said whether it is overdue
    note = ""
    if age > _FRESH:
        note = warning(f"this channel's curve is more than a day old ({spell_age(age)}), and may be stale.")
    elif day and request.today - day > _FRESH:
        note = warning(f"this channel's curve is dated {day}, {spell_age(request.today - day)} ago.")
    return replace(found_from(request, found, (note,)), staleness=note)
