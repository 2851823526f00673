"""How replies name a curve and say how it was read."""

from bot.replies.figures import plural
from bot.replies.found import FoundCurve, spell_age
from engine import QuoteType
from engine.errors import quoted
from engine.quotes.quoted import QuotedCurve
from engine.valuation.terms import Method

EXTRAPOLATED = "* Extrapolated: past the curve's last market quote."
METHODS = {Method.SMITH_WILSON: "Smith-Wilson", Method.FSP: "first smoothing point"}


def starred(label: object, is_extrapolated: object) -> str:
    return f"{label}*" if is_extrapolated else str(label)


def provisional(what: str) -> str:
    return f"Provisional, since the legal text was not seen: {what}."


def sentence_case(text: str) -> str:
    """Unlike `capitalize`, it leaves ACT/360 alone."""
    return text[:1].upper() + text[1:]


def span(curve: QuotedCurve) -> str:
    first, last = curve.rows.tenors[0], curve.rows.tenors[-1]
    return str(first) if first == last else f"{first} to {last}"


def quote_basis(curve: QuotedCurve) -> str:
    if curve.market:
        return f"{curve.market.title}, par"
    if curve.type is QuoteType.DF:
        return "discount factors"
    return f"{curve.comp} {curve.type} rates"


def filling(curve: QuotedCurve) -> str:
    terms = curve.spec.solvency
    return f"Solvency II by {METHODS[terms.method]}" if terms else f"{curve.spec.interp} interpolation"


def conventions(curve: QuotedCurve) -> str:
    dated = f", dated {curve.spec.date}" if curve.spec.date else ""
    if (published := curve.spec.published) and published.llp:
        dated += f", already extrapolated past {published.llp:g}Y"
    if curve.spec.nature:
        dated += f", {curve.spec.nature} rather than nominal"
    return f"{quote_basis(curve)}, {span(curve)} ({plural(len(curve.rows.tenors), 'point')}), {filling(curve)}{dated}"


def short_name(found: FoundCurve) -> str:
    return found.shared.label or ("inline curve" if found.source == "inline" else "channel's curve")


def origin(found: FoundCurve) -> str:
    """Which curve, whose, and how old."""
    shared = found.shared
    if found.source == "inline":
        return "inline"
    where = {"pinned": "the channel's pinned curve", "posted": "the channel's last posted curve"}.get(found.source)
    name = ", ".join(filter(None, (where, shared.label and quoted(shared.label, 90))))
    verb = "saved" if "@" in (shared.label or "") else "posted"
    return f"{name}, {verb} by {quoted(shared.author)} {spell_age(found.age)} ago"


def curve_line(found: FoundCurve, label: str = "Curve") -> str:
    return f"{label}: {origin(found)}; {conventions(found.quoted)}."
