"""The words of bonds' names. Phrases are parted by commas; case and full stops are ignored."""

from typing import Literal

# Names that mean a bond wherever a coupon and a date follow them.
NICKNAMES = {
    "T": "ust, us treasury, us treasury n/b, us treasury note, us treasury bond",
    "UKT": "gilt, treasury gilt",
    "DBR": "bund",
    "OBL": "bobl",
    "BKO": "schatz",
    "FRTR": "oat",
    "BTPS": "btp",
}
# Other names of issuers, which in a run may be mere words.
ISSUER_NAMES = {
    "T": "us, usa, united states, united states of america, tsy, treasury, treas, ustn, ustb, t-note, t-bond",
    "S": "strip, strips",
    "UKT": "gilts, uk, united kingdom, treasury stock, conventional gilt",
    "DBR": "germany, german, bundesanleihe, bundesrepub deutschland, bundesrepublik deutschland",
    "OBL": "bundesobligation",
    "BKO": "bundesschatzanweisung, bundesschatzanweisungen",
    "FRTR": "france, french",
    "SPGB": "spain, spanish, bono, bonos, obligaciones, bonos y oblig del estado",
    "BTPS": "italy, italian, buoni poliennali del tes",
    "JGB": "japan, japanese",
    "CAN": "canada, canadian, goc",
    "ACGB": "australia, australian",
}
# Where one name has several, the first of these wins: `US Treasury STRIPS`, `UK Treasury`, `German Schatz`.
NARROWEST_FIRST = ("SP", "S", "OBL", "BKO", "UKT", "DBR", "FRTR", "SPGB", "BTPS", "JGB", "CAN", "ACGB", "T")
# The Debt Management Office's word too.
EITHER_TREASURY = frozenset({"treasury", "treas", "tsy"})
NAME_FILLERS = frozenset(
    "govt government gov corp bond bonds note notes nts nt bds bd n/b ntsnote due of maturing matures maturity mat "  # noqa: SIM905
    "coupon cpn fixed the a an on for with to in what what's whats is price yield ytm buy sell bid offer ask please "
    "republic kingdom commonwealth sr senior unsecured inc plc ltd co sa ag nv llc prin principal int".split()
)
# Patterns, by what they make the bond.
NOT_FIXED_WORDS = {
    "an inflation-linked bond": r"tips|linkers?|index[- ]linked|infl(?:ation)?|i/l|il|rpi|cpi"
    r"|oat[€e]?i|btp[€e]i|btp italia",
    "a floating-rate note": r"frn|float(?:er|ing)?|flt|var(?:iable)?|(?:sofr|euribor|sonia) ?\+",
    "a perpetual bond": r"perp|perpetual",
    "a convertible bond": r"convertible|conv|cv",
}
BILL_WORDS = r"b|t[- ]?bills?|bills?|tb"
OTHER_BILLS = r"uktb|uk|bubill|btf|bots?|sglt|letras|ctb|jtdb|gbp|eur"
# What a bond's spread is over. Any other benchmark, such as Z or ASW, is not a par yield.
GOVERNMENT_BENCHMARKS = frozenset({"t", "g", "ust", "ct", "tsy", "ukt", "gilts", "b", "dbr", "bund", "bunds"})
SWAP_BENCHMARKS = frozenset({"ms", "i", "swaps"})
LEVEL_WORDS: dict[Literal["pct", "price", "bp"], str] = {
    "pct": "yield yld ytm gry yielding investment bey rendite rendement rendimento",
    "price": "price px priced clean dirty kurs preis prix cours prezzo precio",
    "bp": "spread over",
}
LEVEL_FILLERS = "at to of is a with bid offer offered ask mid rate buy sell bought sold govt corp gilt bond note"
SIZE_WORDS = r"(?:face|nominal|notional|qty|quantity|size|par amount|par value)"
