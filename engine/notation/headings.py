"""What the words above a column say about it, in pasted text and in files alike."""

import re

from engine.curves.build import QuoteType

_UNIT_WORDS = {
    "y": "year years yr yrs y jahr jahre année années annee an ans año años anni jaar",
    "m": "month months mo mths monat monate mois meses",
    "w": "week weeks wochen",
    "d": "day days tage jours",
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


def words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def names_values(heading: str) -> bool:
    return not _VALUE_WORDS.isdisjoint(words(heading))


def names_tenors(heading: str) -> bool:
    return any(word in _TENOR_WORDS or word in _UNITS for word in words(heading))


def tenor_unit(heading: str) -> str:
    """The unit of tenors that carry none."""
    return next((_UNITS[word] for word in words(heading) if word in _UNITS), "y")


def value_unit(heading: str) -> str:
    """A suffix for values that carry no unit: bp, % or nothing."""
    said = set(words(heading))
    if said & {"bp", "bps"} or {"basis", "points"} <= said:
        return "bp"
    return "%" if "%" in heading or said & {"pct", "percent", "prozent"} else ""


def quote_type(heading: str) -> QuoteType | None:
    said = set(words(heading))
    found = [
        kind
        for kind, markers in (
            (QuoteType.SPOT, {"spot", "zero"}),
            (QuoteType.PAR, {"par"}),
            (QuoteType.FORWARD, {"forward", "forwards", "fwd"}),
            (QuoteType.DF, {"df", "factor", "factors"}),
        )
        if said & markers
    ]
    return found[0] if len(found) == 1 else None
