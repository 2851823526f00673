"""Publishers' files, each as one row of data: how to know it, how it spells a tenor, and what its rates are."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.markets.conventions import DateOrder
from engine.notation.tenors import match_tenor

_PAR, _SPOT = QuoteType.PAR, QuoteType.SPOT
_SEMIANNUAL, _CONTINUOUS = Compounding.SEMIANNUAL, Compounding.CONTINUOUS


@dataclass(frozen=True)
class Layout:
    """`signature` is sought in the first rows, with cells joined by |. `code` finds the tenor in a series' name."""

    title: str
    signature: str
    type: QuoteType = _SPOT
    comp: Compounding = Compounding.ANNUAL
    code: str | None = None
    spell: Callable[[str], str] = str
    decimal: bool = False
    market: str | None = None
    date_order: DateOrder | None = None
    series: str | None = None  # what `column` calls it, in a file that holds several
    value_heading: str | None = None

    def tenor(self, name: str) -> Tenor | None:
        match = re.search(self.code or "(?!)", name, re.IGNORECASE)
        return match_tenor(self.spell(match[1]), "y") if match else None


def _bundesbank_years(code: str) -> str:
    return f"{code[:2]}.{code[2:].upper().replace('X', '0')}"


def _hundredths(code: str) -> str:
    return str(int(code) / 100)


def _in_one_row(*cells: str) -> str:
    return "^" + "".join(rf"(?=.*\|{cell}\|)" for cell in cells)


EIOPA = Layout("EIOPA risk-free rates", r"\bCoupon_freq\|.*\n.*\bLLP\|", decimal=True)
LAYOUTS = (
    Layout("US Treasury par yields", _in_one_row("Date", "[0-9.]+ Mo(?:nth)?", "[0-9]+ Yr"), _PAR,
           _SEMIANNUAL, market="ust", date_order="month-first"),
    Layout("FRED Treasury constant maturities", r"\|D?GS[0-9]", _PAR, _SEMIANNUAL, r"^D?GS([0-9]+(?:MO?)?)$",
           market="ust"),
    Layout("Federal Reserve Board zero-coupon yields", r"\|SVENY[0-9]", _SPOT, _CONTINUOUS, r"^SVENY([0-9]+)$",
           series="SVENY"),
    Layout("Federal Reserve Board par yields", r"\|SVENPY[0-9]", _PAR, _SEMIANNUAL, r"^SVENPY([0-9]+)$",
           series="SVENPY"),
    Layout("Bank of England spot curve", r"\b(?:UK|OIS)\b.{0,30}spot curve[\s\S]*\byears:\|", _SPOT, _CONTINUOUS,
           date_order="day-first"),
    Layout("ECB euro area spot curve", r"[|.]SR_[0-9]+[YM]|\bDATA_TYPE_FM\b", _SPOT, _CONTINUOUS,
           r"(?:^|\.)SR_([0-9YM]+)\)?$", value_heading="OBS_VALUE"),
    Layout("Bundesbank term structure", r"\bBBSIS\.[A-Z.]*ZST\.", code=r"\.ZST\..*\.R([0-9]{2}[0-9X]{2})\.(?!.*FLAGS)",
           spell=_bundesbank_years),
    Layout("Japan Ministry of Finance JGB yields", r"^\|*Interest Rate.*\(Unit : %\)", _PAR, _SEMIANNUAL),
    Layout("Bank of Canada zero-coupon curve", r"\|ZC[0-9]{3,4}YR\b", _SPOT, _CONTINUOUS, r"^ZC([0-9]+)YR$",
           _hundredths, decimal=True),
    EIOPA,
)  # fmt: skip
BANK_OF_ENGLAND_SHEET = r"4\..*spot curve"


def recognise(head: Sequence[Sequence[str]], column: str | None) -> Layout | None:
    text = "\n".join(f"|{'|'.join(row[:200])}|" for row in head[:30])
    found = [layout for layout in LAYOUTS if re.search(layout.signature, text, re.IGNORECASE | re.MULTILINE)]
    named = (layout for layout in found if layout.series and layout.series == (column or "").upper())
    return next(named, found[0] if found else None)
