"""Tickers, series codes and publishers' files, each as one row: how to know it, and what its figures are."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.markets.conventions import DateOrder

Nature = Literal["real", "inflation"]
_PAR, _SPOT, _FORWARD = QuoteType.PAR, QuoteType.SPOT, QuoteType.FORWARD
_SEMIANNUAL, _CONTINUOUS = Compounding.SEMIANNUAL, Compounding.CONTINUOUS
_INSTANTANEOUS = "instantaneous forward rates"


@dataclass(frozen=True)
class Publisher:
    """One family of tickers, series codes or files, and what its figures are.

    `code` matches a whole series name, and `spell` turns its group into a tenor. `signature` is sought in a table's
    first rows, with the cells joined by |.
    """

    title: str
    type: QuoteType = _SPOT
    comp: Compounding = Compounding.ANNUAL
    code: str | None = None
    spell: Callable[[str], str] = str
    signature: str | None = None
    market: str | None = None
    currency: str | None = None
    nature: Nature | None = None
    product: str | None = None  # what the figures are, if they are no curve
    decimal: bool = False
    date_order: DateOrder | None = None
    series: str = ""  # what `column` calls it, in a file that holds several
    is_default: bool = False  # among those


def _swap_term(code: str) -> str:
    """Spell a swap ticker's tenor: 5 is five years, C three months, 1F eighteen months and 2Z two weeks."""
    count, letter = code.rstrip("ABCDEFGHIJKZ"), code.lstrip("0123456789")
    if letter == "Z":
        return f"{count or 1}w"
    return f"{int(count or 0) * 12 + (ord(letter) - ord('@') if letter else 0)}m"


def _unit_first(code: str) -> str:
    """Spell `Y10` as `10Y`."""
    return code[1:] + code[0]


def _bundesbank_years(code: str) -> str:
    """Spell `05XX` as `05.00` years."""
    return f"{code[:2]}.{code[2:].replace('X', '0')}"


def _hundredths(code: str) -> str:
    """Spell `025` as `0.25` years."""
    return str(int(code) / 100)


def _months(code: str) -> str:
    """Spell `3` as `3m`."""
    return f"{code}m"


def _in_one_row(*cells: str) -> str:
    """Return a signature for a row that has all these cells, in any order."""
    return "^" + "".join(rf"(?=.*\|{cell}\|)" for cell in cells)


def _swaps(title: str, prefix: str, currency: str, market: str | None = None) -> Publisher:
    """Return the row for swap tickers that end in a tenor's code, such as `USOSFR5`."""
    code = rf"(?:{prefix})([0-9]{{1,2}}[A-KZ]?|[A-K])"
    return Publisher(title, _PAR, code=code, spell=_swap_term, market=market, currency=currency)


def _yields(title: str, code: str, currency: str, comp: Compounding = _SEMIANNUAL) -> Publisher:
    """Return the row for the tickers of a government's par yields."""
    return Publisher(title, _PAR, comp, code, currency=currency)


def _deposits(currency: str) -> Publisher:
    """Return the row for Refinitiv's deposit codes, such as `EUR3MD=` and `EUROND=`."""
    code = rf"{currency}(ON|TN|SN|SW|[0-9]{{1,2}}[WM]|1Y)D"
    return Publisher(f"{currency} deposit codes", _SPOT, Compounding.SIMPLE, code, currency=currency)


def _bank_of_england(curve: str, words: str, nature: Nature | None = None) -> Publisher:
    """Return the row for one of the Bank of England's spot curves, known by the words of its title."""
    signature = rf"{words}.{{0,30}}spot curve[\s\S]*\byears:\|"
    title = f"Bank of England {curve}spot curve"
    return Publisher(title, _SPOT, _CONTINUOUS, signature=signature, nature=nature, date_order="day-first")


_TERM = r"([0-9]{1,2}(?:YR?|MO?|W)?)"
_WITH_UNIT = r"([0-9]{1,2}[YMW])"
TICKERS = (
    _swaps("SOFR swap tickers", "USOSFR", "USD", "sofr"),
    _swaps("€STR swap tickers", "EESWE", "EUR", "estr"),
    _swaps("SONIA swap tickers", "BPSWS", "GBP", "sonia"),
    _swaps("Euribor swap tickers", "EUSA", "EUR", "euribor6m"),
    _swaps("Fed funds swap tickers", "USSO", "USD"),
    _swaps("TONA swap tickers", "JYSO", "JPY", "tona"),
    _swaps("SARON swap tickers", "SFSNT", "CHF", "saron"),
    Publisher("SOFR swap tickers", _PAR, code=rf"USDSROIS{_WITH_UNIT}", market="sofr", currency="USD"),
    Publisher("€STR swap tickers", _PAR, code=rf"EUREST{_WITH_UNIT}", market="estr", currency="EUR"),
    Publisher("SONIA swap tickers", _PAR, code=rf"GBP{_WITH_UNIT}OIS", market="sonia", currency="GBP"),
    Publisher("Euribor swap tickers", _PAR, code=rf"EURAB6E{_WITH_UNIT}", market="euribor6m", currency="EUR"),
    Publisher("Treasury tickers", _PAR, _SEMIANNUAL, r"(?:GT|CT)([0-9]{1,2})", market="ust", currency="USD"),
    Publisher("Treasury tickers", _PAR, _SEMIANNUAL, r"(?:GB|CB)(1|3|6|12)", _months, market="ust", currency="USD"),
    Publisher("TIPS tickers", _PAR, _SEMIANNUAL, r"(?:GTII|USGGT)([0-9]{1,2})Y?", currency="USD", nature="real"),
    _yields("US government yields", rf"USGG{_TERM}", "USD"),
    _yields("US government yields", rf"US{_WITH_UNIT}T?", "USD"),
    _yields("UK government yields", rf"(?:GUKG|GTGBP){_TERM}", "GBP"),
    _yields("Canadian government yields", rf"GCAN{_TERM}", "CAD"),
    _yields("Japanese government yields", rf"(?:GJGB|GTJPY){_TERM}", "JPY"),
    _yields("Australian government yields", rf"GACGB{_TERM}", "AUD"),
    _yields("German government yields", rf"(?:GDBR|GTDEM){_TERM}", "EUR", Compounding.ANNUAL),
    _yields("French government yields", rf"GFRN{_TERM}", "EUR", Compounding.ANNUAL),
    *map(_deposits, ("USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK")),
)
_FRED, _H15, _BOARD = "FRED Treasury constant maturities", "Federal Reserve H.15", "Federal Reserve Board"
_ECB = r"(?:.*[.(])?{}_([0-9YM]+)\)?"
SERIES_CODES = (
    Publisher(_FRED, _PAR, _SEMIANNUAL, r"[DW]?GS([0-9]+(?:MO?)?)", market="ust", series="DGS", is_default=True),
    Publisher(f"{_FRED}, real", _PAR, _SEMIANNUAL, r"[DW]?FII([0-9]+)", nature="real", series="DFII"),
    Publisher("FRED corporate bond spot rates", _SPOT, _SEMIANNUAL, r"HQMCB([0-9]+(?:YR(?:6M)?|M))T?", series="HQMCB",
              is_default=True),
    Publisher("FRED corporate bond par yields", _PAR, _SEMIANNUAL, r"HQMCB([0-9]+YR)P", series="HQMCBP"),
    Publisher("FRED breakeven inflation", code=r"T([0-9]+)YIEM?", nature="inflation", series="YIE"),
    Publisher(f"{_H15} constant maturities", _PAR, _SEMIANNUAL, r"(?:H15/H15/)?RIFLGFC([MY][0-9]+)_N\.\w+", _unit_first,
              market="ust", series="Nominal", is_default=True),
    Publisher(f"{_H15} real constant maturities", _PAR, _SEMIANNUAL, r"(?:H15/H15/)?RIFLGFC(Y[0-9]+)_XII_N\.\w+",
              _unit_first, nature="real", series="Inflation-indexed"),
    Publisher(f"{_BOARD} zero-coupon yields", _SPOT, _CONTINUOUS, r"SVENY([0-9]+)", series="SVENY", is_default=True),
    Publisher(f"{_BOARD} par yields", _PAR, _SEMIANNUAL, r"SVENPY([0-9]+)", series="SVENPY"),
    Publisher(_BOARD, _FORWARD, code=r"SVENF([0-9]+)", product=_INSTANTANEOUS, series="SVENF"),
    Publisher(f"{_BOARD} TIPS zero-coupon yields", _SPOT, _CONTINUOUS, r"TIPSY([0-9]+)", nature="real", series="TIPSY",
              is_default=True),
    Publisher(f"{_BOARD} TIPS par yields", _PAR, _SEMIANNUAL, r"TIPSPY([0-9]+)", nature="real", series="TIPSPY"),
    Publisher(f"{_BOARD} breakevens", _SPOT, _CONTINUOUS, r"BKEVEN([0-9]{2})", nature="inflation", series="BKEVEN"),
    Publisher(f"{_BOARD} fitted zero-coupon yields", _SPOT, _CONTINUOUS, r"THREEFY([0-9]{1,2})", series="THREEFY"),
    Publisher("New York Fed fitted yields", _SPOT, _CONTINUOUS, r"ACMY([0-9]+)", series="ACMY", is_default=True),
    Publisher("US Treasury par yields", _PAR, _SEMIANNUAL, r"BC_([0-9_]+(?:MONTH|YEAR))",
              lambda code: code.replace("_", "."), market="ust"),
    Publisher("US Treasury real par yields", _PAR, _SEMIANNUAL, r"TC_([0-9]+YEAR)", nature="real"),
    Publisher("ECB euro area spot curve", _SPOT, _CONTINUOUS, _ECB.format("SR"), series="SR", is_default=True),
    Publisher("ECB euro area par yields", _PAR, code=_ECB.format("PY"), series="PY"),
    Publisher("ECB", _FORWARD, code=_ECB.format("IF"), product=_INSTANTANEOUS, series="IF"),
    Publisher("Bundesbank term structure", code=r"BBSIS\..*\.ZST\..*\.R([0-9]{2}[0-9X]{2})\.(?!.*FLAGS).*",
              spell=_bundesbank_years, series="ZST", is_default=True),
    Publisher("Bundesbank par yields", _PAR, code=r"BBSIS\..*\.ZAR\..*\.R([0-9]{2}[0-9X]{2})\.(?!.*FLAGS).*",
              spell=_bundesbank_years, series="ZAR"),
    Publisher("Bank of Canada zero-coupon curve", _SPOT, _CONTINUOUS, r"ZC([0-9]{3,4})YR", _hundredths, decimal=True),
    Publisher("Bank of Canada benchmark yields", _PAR, _SEMIANNUAL, r"BD\.CDN\.([0-9]+YR)\.DQ\.YLD"),
    Publisher("Bank of Canada bill yields", _SPOT, Compounding.SIMPLE, r"TB\.CDN\.([0-9]+[DY])\.MID"),
)  # fmt: skip
EIOPA = Publisher("EIOPA risk-free rates", signature=r"\bCoupon_freq\|.*\n.*\bLLP\|", decimal=True)
LAYOUTS = (
    EIOPA,
    Publisher("US Treasury par yields", _PAR, _SEMIANNUAL, market="ust", date_order="month-first",
              signature=_in_one_row("Date", "[0-9.]+ Mo(?:nth)?", "[0-9]+ Yr")),
    Publisher("US Treasury real par yields", _PAR, _SEMIANNUAL, nature="real", date_order="month-first",
              signature=r"(?-i:^\|Date\|5 YR\|7 YR\|10 YR\|(?:20 YR\|)?(?:30 YR\|)?$)"),
    Publisher("US Treasury bill rates", _PAR, _SEMIANNUAL, market="ust", date_order="month-first",
              signature=r"\|[0-9]+ WEEKS COUPON EQUIVALENT\|"),
    Publisher("US Treasury corporate bond spot curve", _SPOT, _SEMIANNUAL, signature=r"\(HQM\)[\s\S]*Spot Rates"),
    Publisher("US Treasury corporate bond par yields", _PAR, _SEMIANNUAL, signature=r"\(HQM\)[\s\S]*Par Yields"),
    _bank_of_england("real ", r"\bUK implied real", "real"),
    _bank_of_england("implied inflation ", r"\bUK implied inflation", "inflation"),
    _bank_of_england("OIS ", r"\bOIS"),
    _bank_of_england("", r"\bUK\b"),
    Publisher("Japan Ministry of Finance JGB yields", _PAR, _SEMIANNUAL,
              signature=r"^\|*(?:Interest Rate.*\(Unit : %\)|国債金利情報)"),
)  # fmt: skip
# Of several sheets or files in an archive, the one that a publisher's readers want.
MAIN_PARTS = r"4\..*spot curve|.*EIOPA_RFR_[0-9]+_Term_Structures\.xlsx"


EIOPA_CODES = {
    "UK GB": "uk, gb, gbp, sterling, pound, britain",
    "US": "usd, usa, us dollar, dollar",
    "CH": "chf, swiss, swiss franc, franc",
    "JP": "jpy, yen",
    "SE": "sek, swedish, swedish krona",
    "NO": "nok, norwegian, norwegian krone",
    "DK": "dkk, danish, danish krone",
    "PL": "pln, polish, zloty, złoty",
    "CZ": "czk, czech, koruna, czech koruna, czechia, czech republic",
    "AU": "aud, australian, australian dollar",
    "CA": "cad, canadian, canadian dollar",
    "HU": "huf, forint",
    "RO": "ron, leu",
    "BG": "bgn, lev",
    "IS": "isk",
    "CN": "cny, yuan, renminbi",
    "CO": "cop",
    "HK": "hkd",
    "TW": "twd",
    "NZ": "nzd",
    "SG": "sgd",
    "BR": "brl",
    "CL": "clp",
    "IN": "inr",
    "KR": "krw",
    "MX": "mxn",
    "MY": "myr",
    "RU": "rub",
    "TH": "thb",
    "TR": "try",
    "ZA": "zar",
}

# The currency of each curve in EIOPA's workbook, by the country's name and code there. Bulgaria and Croatia are left
# out, because their currency depends on the month.
EIOPA_CURRENCIES = {
    "EUR": "euro, eur, austria, at, belgium, be, cyprus, cy, estonia, ee, finland, fi, france, fr, germany, de, "
    "greece, gr, ireland, ie, italy, it, latvia, lv, lithuania, lt, luxembourg, lu, malta, mt, netherlands, nl, "
    "portugal, pt, slovakia, sk, slovenia, si, spain, es",
    "GBP": "united kingdom, uk",
    "USD": "united states, us",
    "CHF": "switzerland, ch, liechtenstein, li",
    "JPY": "japan, jp",
    "SEK": "sweden, se",
    "NOK": "norway, no",
    "DKK": "denmark, dk",
    "PLN": "poland, pl",
    "CZK": "cz",
    "AUD": "australia, au",
    "CAD": "canada, ca",
    "HUF": "hungary, hu",
    "RON": "romania, ro",
    "ISK": "iceland, is",
    "CNY": "china, cn",
    "COP": "colombia, co",
    "HKD": "hong kong, hk",
    "TWD": "taiwan, tw",
    "NZD": "new zealand, nz",
    "SGD": "singapore, sg",
    "BRL": "brazil, br",
    "CLP": "chile, cl",
    "INR": "india, in",
    "KRW": "south korea, kr",
    "MXN": "mexico, mx",
    "MYR": "malaysia, my",
    "RUB": "russia, ru",
    "THB": "thailand, th",
    "TRY": "turkey, tr",
    "ZAR": "south africa, za",
}
