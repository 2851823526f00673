"""How lengths of time, months and gaps in a table are spelt."""


def _by_spelling(rows: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, spellings in rows.items() for spelling in spellings.split()}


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
NAMED_TENORS = _by_spelling({
    "1d": "o/n on overnight",
    "2d": "t/n tn tom/next tom-next",
    "3d": "s/n sn spot/next",
    "1w": "s/w sw",
})  # fmt: skip
COUNT_WORDS = _by_spelling({
    "1": "one", "2": "two", "3": "three", "4": "four", "5": "five", "6": "six", "7": "seven", "8": "eight",
    "9": "nine", "10": "ten", "11": "eleven", "12": "twelve", "15": "fifteen", "18": "eighteen", "20": "twenty",
    "25": "twenty-five", "30": "thirty", "40": "forty", "50": "fifty",
})  # fmt: skip
# Desks call the tenors twos, fives and tens.
PLURAL_TENORS = _by_spelling({
    "2y": "twos", "3y": "threes", "5y": "fives", "7y": "sevens", "10y": "tens", "20y": "twenties", "30y": "thirties",
})  # fmt: skip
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
