"""How numbers, their units, lengths of time, months and gaps in a table are spelt."""


def _by_spelling(rows: dict[str, str]) -> dict[str, str]:
    """Return each spelling with its meaning. A row lists them with commas, or with spaces if all are one word."""
    return {
        spelling: meaning
        for meaning, spellings in rows.items()
        for spelling in spellings.split(", " if "," in spellings else None)
    }


ENGLISH_UNITS = _by_spelling({
    "y": "y yr yrs year years",
    "m": "m mo mos mth mths mnth mnths month months",
    "w": "w wk wks week weeks",
    "d": "d dy day days",
})  # fmt: skip
# What may follow a count: German, French, Spanish, Italian, Portuguese, Dutch, Nordic, Polish, Russian, Turkish, CJK.
TENOR_UNITS = ENGLISH_UNITS | _by_spelling({
    "y": "j jahr jahre jahren jährig jährige a an ans année années annee año años anno anni ano anos jaar jr år ar "
         "rok lata lat год года лет yıl 年 年期 年物 년",
    "m": "mon monat monate monaten mois mes meses mês mese mesi maand maanden mnd mån månad månader måned måneder mdr "
         "мес месяц месяца месяцев ay 月 个月 個月 ヶ月 ケ月 か月 カ月 ヵ月 개월",
    "w": "woche wochen sem semaine semaines semana semanas settimana settimane weken vecka veckor uke uker "
         "周 週 週間 주",
    "d": "tag tage tagen jour jours día días dia dias giorno giorni dag dagen dagar dager дней 日 天 일",
})  # fmt: skip
# What may stand before a count, as in `Year 5`.
LEADING_UNITS = _by_spelling({
    "y": "y yr year jahr année annee año anno ano jaar",
    "h": "h half-year semester",
    "q": "q qtr quarter quartal trimestre",
    "m": "m mth month monat mois mes mese maand",
    "w": "wk week",
    "d": "day",
})  # fmt: skip
TENOR_NAMES = {
    "1d": "o/n, on, overnight", "2d": "t/n, tn, tom/next, tom-next", "3d": "s/n, sn, spot/next", "1w": "s/w, sw",
    "2y": "twos", "3y": "threes", "5y": "fives", "7y": "sevens", "10y": "tens", "20y": "twenties",
    "30y": "thirties, long bond, long bonds",
}  # fmt: skip
NAMED_TENORS = _by_spelling(TENOR_NAMES)
_ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
COUNT_WORDS = {
    **{word: count for count, word in enumerate(f"{_ONES} eighteen nineteen".split(), 1)},
    **{word: 10 * count for count, word in enumerate(_TENS.split(), 2)},
}
RATE_UNITS = _by_spelling({"%": "%, pct, pc, percent, per cent, prozent", "bp": "bp, bps, basis point, basis points"})
# By their power of ten.
MULTIPLES = {
    "3": "k, thousand, thousands, grand, tsd",
    "4": "万",
    "5": "lakh, lakhs",
    "6": "mm, mn, mio, mln, mil, mill, million, millions, millionen, millones",
    "7": "crore, crores",
    "8": "億, 亿",
    "9": "bn, bln, billion, billions, yard, yards, mrd, milliarde, milliarden",
    "12": "trn, trillion",
}
AMOUNT_UNITS = _by_spelling(MULTIPLES)
UNIT_NAMES = {
    "y": "years",
    "h": "half-years",
    "q": "quarters",
    "m": "months",
    "w": "weeks",
    "d": "days",
    "b": "business-days",
}

MONTH_NAMES = (
    "january januar janvier janv enero gennaio januari", "february februar février févr febrero febbraio februari",
    "march märz mrz mars marzo maart mrt", "april avril abril aprile", "may mai mayo maggio mei maj",
    "june juni juin junio giugno", "july juli juillet juil julio luglio", "august août agosto augustus",
    "september sept septembre septiembre settembre", "october oktober octobre octubre ottobre",
    "november novembre noviembre", "december dezember décembre diciembre dicembre",
)  # fmt: skip
# The first three letters of a month, where they are another month's or an ordinary word.
NOT_MONTHS = frozenset({"jui", "ago", "set", "gen", "mag"})
# The year before each Japanese era's first.
ERAS = {"s": 1925, "昭和": 1925, "h": 1988, "平成": 1988, "r": 2018, "令和": 2018}

MISSING = frozenset({
    "", "-", "--", "---", ".", "..", "...", "na", "n/a", "n.a.", "n.a", "n/d", "n.d.", "nd", "nc", "k.a.", "null",
    "none", "nan", "#n/a", "#nv", "#n/d", "#n/a n/a", "tbd", "tbc", "unch", "unchanged", "unchg", "missing",
})  # fmt: skip


UNITS = {"tenor_name": TENOR_NAMES, "multiple": MULTIPLES}
