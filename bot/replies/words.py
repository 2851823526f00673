"""How replies name a curve and say how it was read."""

from collections.abc import Iterable

from bot.replies.figures import exact_pct
from bot.replies.found import FoundCurve, spell_age
from engine import Interpolation, QuoteType, Tenor
from engine.curves import is_future
from engine.errors import quoted
from engine.notes import Note, NoteLevel
from engine.quotes import QuotedCurve
from engine.valuation import Method

EXTRAPOLATED = Note("* Extrapolated: past the curve's last market quote.", NoteLevel.LAYOUT)
SOME_EXTRAPOLATED = "Some flows lie past the curve's last market quote, where it is extrapolated."
TIMINGS = {"end": "", "mid": ", paid mid-period", "start": ", paid in advance"}
_WIDEST_HEADING = 8
METHODS = {Method.SMITH_WILSON: "Smith-Wilson", Method.FSP: "first smoothing point"}


def starred(label: object, is_extrapolated: object) -> str:
    return f"{label}*" if is_extrapolated else str(label)


def provisional(what: str) -> str:
    return f"Provisional, and not checked against the legal text: {what}."


def rounding_note(curve: QuotedCurve) -> tuple[str, ...]:
    """For wherever a forward is shown."""
    if not (curve.spec.published and curve.spec.published.is_eiopas):
        return ()
    reach = "a few bp" if curve.solvency else "up to 14 bp"
    return (f"EIOPA rounds its spot rates, so a forward made from them can be {reach} out.",)


def futures_note(tenors: Iterable[Tenor | None]) -> tuple[str, ...]:
    return ("Futures have no convexity adjustment.",) if any(tenor and is_future(tenor) for tenor in tenors) else ()


def sentence_case(text: str) -> str:
    """Unlike `capitalize`, it leaves ACT/360 alone."""
    return text[:1].upper() + text[1:]


def span(curve: QuotedCurve) -> str:
    first, last = curve.rows.tenors[0], curve.rows.tenors[-1]
    return str(first) if first == last else f"{first} to {last}"


def quote_basis(curve: QuotedCurve) -> str:
    kind = "discount factors" if curve.type is QuoteType.DF else f"{curve.comp} {curve.type} rates"
    if not curve.market:
        return kind
    return curve.market.title if curve.type is QuoteType.PAR else f"{curve.market.title}, from {kind}"


def filling(curve: QuotedCurve) -> str:
    if curve.spec.svensson:
        return "Svensson's formula"
    terms = curve.spec.solvency
    return f"Solvency II by {METHODS[terms.method]}" if terms else f"{curve.spec.interp} interpolation"


def conventions(curve: QuotedCurve) -> str:
    """`SOFR swaps, 1M to 30Y, dated 2026-05-14`. The usual interpolation goes without saying."""
    if curve.is_flat:
        return f"flat at {exact_pct(curve.spec.quotes[0])}, {curve.comp}"
    parts = [quote_basis(curve), span(curve)]
    if curve.solvency or curve.spec.svensson or curve.spec.interp is not Interpolation.FLAT_FORWARD:
        parts.append(filling(curve))
    if curve.spec.date:
        parts.append(f"dated {curve.spec.date}")
    if curve.market and curve.market.discounted_on:
        parts.append("discounted on €STR" if curve.discounted_on else "discounting itself")
    if curve.spec.nature:
        parts.append(f"{curve.spec.nature} rather than nominal")
    return ", ".join(parts)


def short_name(found: FoundCurve) -> str:
    if len(found.moved) > 2 and found.shared.label:
        return f"{found.shared.label.split()[0]} re-marked"
    return found.shared.label or ("typed curve" if found.source == "inline" else "channel's curve")


def origin(found: FoundCurve) -> str:
    """Which curve, whose, and how old."""
    shared = found.shared
    if found.source == "inline":
        return quoted(shared.label) if shared.label else "as typed"
    name = quoted(shared.label, 90) if shared.label else "this channel's"
    pinned = ", pinned" if found.source == "pinned" else ""
    if found.source == "official":
        return name
    return f"{name}{pinned}, by {quoted(shared.author)} {spell_age(found.age)} ago"


def curve_line(found: FoundCurve, label: str = "Curve") -> str:
    return f"{label}: {origin(found)} ({conventions(found.quoted)})."


def are_days_of_one_curve(first: FoundCurve, second: FoundCurve) -> bool:
    is_one = first.name == second.name and first.quoted.spec.market == second.quoted.spec.market
    return is_one and first.day != second.day and "inline" not in (first.source, second.source)


def full_names(first: FoundCurve, second: FoundCurve) -> list[str]:
    names = [
        short_name(f) if f.shared.label else "Typed" if f.source == "inline" else "Channel" for f in (first, second)
    ]
    if names[0] != names[1]:
        return names
    return [f"{f.day}" for f in (first, second)] if first.day != second.day else [f"{names[0]} 1", f"{names[1]} 2"]


def telling_names(first: FoundCurve, second: FoundCurve) -> list[str]:
    """Short enough for a column or a chart's margin, and by what tells the two apart."""
    pair, names = (first, second), full_names(first, second)
    days = [f"{f.day.day} {f.day:%b}" if first.day.year == second.day.year else f"{f.day:%b %Y}" for f in pair]
    stems = [
        name.partition("@")[0] if f.shared.label else f.quoted.spec.market or name
        for f, name in zip(pair, names, strict=True)
    ]
    shifts = [name.partition(" ")[2].replace("bp", "") or "Base" for name in names]
    tried = [
        *([days] if are_days_of_one_curve(first, second) else []),
        stems,
        names,
        shifts,
        [name[name.find("@") :] for name in names],
    ]
    for short in (*tried, [name[:_WIDEST_HEADING] for name in names]):
        if len({*short, "Tenor", "Point", "bp"}) == 5 and max(map(len, short)) <= _WIDEST_HEADING:
            return short
    return ["First", "Second"]
