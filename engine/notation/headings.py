"""What the words above a column say about it, in pasted text and in files alike."""

import re

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding

_UNIT_WORDS = {
    "y": "year years yr yrs y jahr jahre année années annee an ans año años anni jaar",
    "q": "quarter quarters qtr",
    "m": "month months mo mth mths monat monate mois meses",
    "w": "week weeks wochen",
    "d": "day days dtm tage jours",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_TENOR_WORDS = frozenset(
    "tenor tenors term terms maturity maturities mat period time t pillar duration laufzeit restlaufzeit "  # noqa: SIM905
    "maturité maturite échéance echeance durée plazo vencimiento scadenza looptijd".split()
)
_VALUE_WORDS = frozenset(
    "rate rates spot spots zero yield yields par swap swaps forward forwards fwd df discount factor factors quote "  # noqa: SIM905
    "quotes mid level value zins zinssatz rendite taux tasa tasso rente amount amounts cash flow flows cashflow "
    "cashflows cf scr capital payment payments".split()
)
_TYPE_WORDS = (
    (QuoteType.SPOT, {"spot", "zero"}),
    (QuoteType.PAR, {"par"}),
    (QuoteType.FORWARD, {"forward", "forwards", "fwd"}),
    (QuoteType.DF, {"df", "factor", "factors"}),
)
_COMPOUNDINGS = {"continuous": r"continuous|\bcont\b", "semiannual": r"semi[ -]?annual"}


def words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def names_values(heading: str) -> bool:
    return not _VALUE_WORDS.isdisjoint(words(heading))


def names_tenors(heading: str) -> bool:
    return any(word in _TENOR_WORDS or word in _UNITS for word in words(heading))


def stated_tenor_unit(heading: str) -> str | None:
    if letter := re.search(r"[(\[]([dwmy])[)\]]|_([dwmy])$", heading, re.IGNORECASE):
        return (letter[1] or letter[2]).lower()
    return next((_UNITS[word] for word in words(heading) if word in _UNITS), None)


def tenor_unit(heading: str) -> str:
    """The unit of tenors that carry none."""
    return stated_tenor_unit(heading) or "y"


def value_unit(heading: str) -> str:
    """A suffix for values that carry no unit: bp, % or nothing. In `Up 100bp`, the bp is a shock's and not theirs."""
    said = set(words(re.sub(r"[0-9] ?(?:bps?|basis points)", "", heading, flags=re.IGNORECASE)))
    if "%" in heading or said & {"pct", "percent", "prozent"}:
        return "%"
    return "bp" if said & {"bp", "bps"} or {"basis", "points"} <= said else ""


def quote_type(heading: str) -> QuoteType | None:
    said = set(words(re.sub(r"par an(?:née)?\b", "", heading, flags=re.IGNORECASE)))
    is_factor = "discount" in said and said.isdisjoint({"rate", "rates", "curve", "yield"})
    found = [kind for kind, markers in _TYPE_WORDS if said & markers or (kind is QuoteType.DF and is_factor)]
    return found[0] if len(found) == 1 else None


def likely_type(heading: str) -> QuoteType | None:
    """Also what a heading only suggests, which is enough for a warning."""
    return quote_type(heading) or (None if {"swap", "swaps"}.isdisjoint(words(heading)) else QuoteType.PAR)


def compounding(heading: str) -> Compounding | None:
    """`Monthly` alone may be how often the figures are published, so it counts only beside `compounding`."""
    text = heading.lower()
    patterns = _COMPOUNDINGS | ({"quarterly": "quarterly", "monthly": "monthly"} if "compound" in text else {})
    return next((Compounding(name) for name, pattern in patterns.items() if re.search(pattern, text)), None)
