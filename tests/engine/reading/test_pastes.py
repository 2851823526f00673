"""Messages and tables as people paste them. Each is tried with its line breaks and without."""

from datetime import date

import pytest

from engine import InputError
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import Wishes
from engine.reading.flows.read import read_cashflows

TODAY = date(2026, 5, 14)
SWAPS = "2Y=3.39 5Y=3.55 10Y=3.87"


def both_ways(cases):
    return [
        (text.replace("\n", gap), expected)
        for text, expected in cases.items()
        for gap in ("\n", " ")[: 1 + ("\n" in text)]
    ]


def curve(text):
    return read_curve_text(text, Wishes(TODAY))


CURVES = {
    "Tenor\tBid\tAsk\tMid\n2Y\t3.38\t3.40\t3.39\n5Y\t3.54\t3.56\t3.55\n10Y\t3.86\t3.88\t3.87": SWAPS,
    "Bid\tAsk\n2Y\t3.38\t3.40\n5Y\t3.54\t3.56\n10Y\t3.86\t3.88": SWAPS,
    "Current\t1 May 2025\n2 Year\t3.39\t4.1\n5 Year\t3.55\t4.2\n10 Year\t3.87\t4.3": SWAPS,
    "2Y\t5Y\t10Y\nEUR\t3.39\t3.55\t3.87": SWAPS,
    "Closes: 2Y\t3.39\n5Y\t3.55\n10Y\t3.87 thanks": SWAPS,
    "2y bid 3.38 ask 3.40\n5y bid 3.54 ask 3.56\n10y bid 3.86 ask 3.88": SWAPS,
    "2y 3.38b 3.40a\n5y 3.54b 3.56a\n10y 3.86b 3.88a": SWAPS,
    "2y 3.38/40\n5y 3.54 - 3.56\n10y 3.86/3.88": SWAPS,
    "2y 3.39 (+1.5bp)\n5y 3.55 (unch)\n10y 3.87": SWAPS,
    "2y 3.39 from 3.35, 5y 3.55 from 3.50, 10y 3.87 from 3.80": SWAPS,
    "2y was 3.35 now 3.39, 5y was 3.50 now 3.55, 10y was 3.8 now 3.87": SWAPS,
    "For your £25m: 3.39% for 2 years, 3.55% for 5 years and 3.87% for ten years. Margin of 15bp.": SWAPS,
    "The 2-year fell 3 basis points to 3.39%, the 5-year held at 3.55% and the 10-year rose to 3.87%.": SWAPS,
    "For the Q3 close please use 3.39% at 2 years, 3.55% at 5 years and 3.87% at 10 years.": SWAPS,
    "1m 4 1/8, 3m 4 1/16": "1M=4.125 3M=4.0625",
    "Les taux à 2, 5 et 10 ans sont de 3,39 %, 3,55 % et 3,87 %.": SWAPS,
    "1. 2Y 3.39\n2. 5Y 3.55\n3. 10Y 3.87": SWAPS,
    "2y/5y/10y 3.39/3.55/3.87": SWAPS,
    "twos 3.39 fives 3.55 tens 3.87": SWAPS,
    '{"2Y": 3.39, "5Y": 3.55, "10Y": 3.87}': SWAPS,
    "[(2, 3.39), (5, 3.55), (10, 3.87)]": SWAPS,
    "2, 3.39\n5, 3.55\n10, 3.87": SWAPS,
    "   maturity  rate\n0   2   3.39\n1   5   3.55\n2   10   3.87": SWAPS,
    "2 3.38 3.39 3.40\n5 3.54 3.55 3.56\n10 3.86 3.87 3.88": SWAPS,
    "Term Spot Discount\n2 3.39% 0.935498\n5 3.55% 0.839942\n10 3.87% 0.684067": SWAPS,
    "Table 4.2: Rates\nDuration Rate\n2 . . . 3.39% p.a.\n5 . . . 3.55% p.a.\n10 . . . 3.87% p.a.": SWAPS,
    "2y 3.39 5y 3.55 7y n/a 10y 3.87 2s10s 48": SWAPS,
    "Vértice (d.u.)\tTaxa\n504\t3,39\n1.260\t3,55\n2.520\t3,87": SWAPS,
    "Swaps vs 6m Euribor: 2y 3.39 5y 3.55 10y 3.87": f"swaps vs 6m Euribor 2026-05-14 {SWAPS}",
    "SOFR 12 May: 2y 3.39 5y 3.55 10y 3.87": f"sofr 2026-05-12 {SWAPS}",
    "2Y USOSFR2 Curncy 3.39\n5Y USOSFR5 Curncy 3.55\n10Y USOSFR10 Curncy 3.87": f"sofr 2026-05-14 {SWAPS}",
    "USOSFR2Z 3.7 USOSFRC 3.6 USOSFR1F 3.5": "sofr 2026-05-14 2W=3.7 3M=3.6 18M=3.5",
    "UST: 10s 4.15, bonds 4.82": "ust 2026-05-14 10Y=4.15 30Y=4.82",
    "Date 1 Mo 1 Yr\n05/12/2026 9 9\n05/13/2026 3.7 3.5": "ust 2026-05-13 1M=3.7 1Y=3.5",
    "ON 3.65 TN 3.66 SW 3.67": "1D=3.65 2D=3.66 1W=3.67",
    "30 3.7\n90 3.66\n180 3.58\n360 3.47": "30D=3.7 90D=3.66 180D=3.58 360D=3.47",
    "TIPS 5y 1.4 10y 1.9": "real 5Y=1.4 10Y=1.9",
    "Discount factors: 1y 0.9658 2y 0.9341": "df 1Y=0.9658 2Y=0.9341",
    "JGB 2年 ▲0.1 5年 0.2": "2Y=-0.1 5Y=0.2",
    "5 year curve: 2.0, 2.2, 2.4 and 2.6": "1Y=2 2Y=2.2 3Y=2.4 4Y=2.6",
}


@pytest.mark.parametrize(("text", "expected"), both_ways(CURVES))
def test_curves(text, expected):
    assert curve(text).spelt == expected
    assert curve(expected).spelt == expected


FLOWS = {
    "Development year\t1\t2\t3\nPayments (€000)\t5,400\t2,750\t1,300": "1Y=5400 2Y=2750 3Y=1300",
    "€4 823 529\n€3 310 572": "1Y=4823529 2Y=3310572",
    "Period\tMonthly cash flow\n1\t1000\n2\t2000": "1M=1000 2M=2000",
    "Date Amount\n46203 310,000\n46295 310,000": "2026-06-30=310000 2026-09-30=310000",
    "Period CF\n202606 100\n202607 200": "2026-06-30=100 2026-07-31=200",
    "Q3 2026 100k\nQ4 2026 5mm": "2026-09-30=100000 2026-12-31=5000000",
    "Year Interest Principal Total\n1 50 100 150\n2 45 100 145": "1Y=150 2Y=145",
    "Start End Pay date Amount\n2027-01-04 2027-04-04 2027-04-06 9\n2027-04-04 2027-07-04 2027-07-06 8": (
        "2027-04-06=9 2027-07-06=8"
    ),
    "3/31/2027 1\n7/1/2027 2": "2027-03-31=1 2027-07-01=2",
    "6m=100 2028-05-13=200": "6M=100 730D=200",
    "[1] 512.4 498.1\n[3] 368.3": "1Y=512.4 2Y=498.1 3Y=368.3",
    "Jahr Zahlung\n1 125.000 €\n2 96.400 €": "1Y=125000 2Y=96400",
    "1y ▲1,200 2y 450 Total 750": "1Y=-1200 2Y=450",
    "-\t1,000\t - \t2,000": "1Y=0 2Y=1000 3Y=0 4Y=2000",
    "$250k a year for 2 years plus $5m back at the end": "1Y=250000 2Y=250000 2Y=5000000",
    "2 monthly payments of 8,450 starting 31 Jan 2027": "2027-01-31=8450 2027-02-28=8450",
}


@pytest.mark.parametrize(("text", "expected"), both_ways(FLOWS))
def test_cash_flows(text, expected):
    assert read_cashflows(text, TODAY).spelt == expected


def flows(text):
    return read_cashflows(text, TODAY, order="month-first")


@pytest.mark.parametrize(
    ("read", "text", "readings"),
    [
        (curve, "1 2.0 2 2.2 3 2.4", ["1Y=2 2Y=2.2 3Y=2.4", "1Y=1 2Y=2 3Y=2 4Y=2.2 5Y=3 6Y=2.4"]),
        (curve, "2,5", ["1Y=2.5", "1Y=2 2Y=5"]),
        (curve, "2y 3.38 3.40 5y 3.54 3.56", ["2Y=3.39 5Y=3.55", "2Y=3.38 5Y=3.54", "2Y=3.4 5Y=3.56"]),
        (curve, "EUR: 2y 2.1 5y 2.4 USD: 2y 3.4 5y 3.5", ["2Y=2.1 5Y=2.4", "2Y=3.4 5Y=3.5"]),
        (curve, "EUR 2y 2.1 GBP 5y 3.7 EUR 10y 2.7", ["2Y=2.1 10Y=2.7"]),
        (curve, "2y-3.39", ["2Y=3.39", "2Y=-3.39"]),
        (flows, "1y 10m 2y 5m", ["1Y=10000000 2Y=5000000", "1Y=10000 2Y=5000"]),
        (flows, "01/03/2027 1 01/06/2027 2", ["2027-03-01=1 2027-06-01=2", "2027-01-03=1 2027-01-06=2"]),
        (flows, "Year CF 2027 5 2028 6", ["1Y=5 2Y=6", "2027-12-31=5 2028-12-31=6"]),
        (flows, "Year Coupon Principal 1 5 0 2 5 100", ["1Y=5 2Y=105", "1Y=5 2Y=5", "1Y=0 2Y=100"]),
        (flows, "2026-03-31 5 2027-03-31 105", ["2027-03-31=105"]),
        (flows, "1.000 2.000", ["1Y=1000 2Y=2000", "1Y=1 2Y=2"]),
    ],
)
def test_each_choice_reads_back_as_itself(read, text, readings):
    with pytest.raises(InputError) as question:
        read(text)
    assert [choice.text for choice in question.value.choices] == readings
    assert [read(reading).spelt for reading in readings] == readings


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("1y 0.0347 2y 0.0339", "1Y=3.47 2Y=3.39"),
        ("1y 347 2y 339", "1Y=3.47 2Y=3.39"),
        ("1y 0.9658 2y 0.9341", "df 1Y=0.9658 2Y=0.9341"),
        ("gilts 2y 3.7 5y 3.9", "par semiannual compounding 2Y=3.7 5Y=3.9"),
        ("1y 3.1 2y 3.3 quarterly", "quarterly compounding 1Y=3.1 2Y=3.3"),
    ],
)
def test_a_less_likely_reading_comes_with_a_warning(text, other):
    reading = curve(text)
    assert reading.notes[0].startswith("Warning")
    assert [choice.text for choice in reading.choices] == [other]


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (curve, "swap spreads 2y -20 5y -30", "spreads"),
        (curve, "1y fwd: 2y 3.4 5y 3.6", "start later"),
        (curve, "2y 3.39 5y5y 4.2 10y 3.87", "`5y5y`"),
        (curve, "2y 3.39 5y 3.55 10y", "`10y` has no value"),
        (curve, "2y 3.39 5y 3.55 sorry 5y is 3.58", "same tenor"),
        (curve, "3.39 for 2y, 3.55 for 5y, margin 1.5", "`3.39` has no tenor"),
        (curve, "Tenor Bid Ask 2y 3.38 3.40 5y 3.56 10y 3.86 3.88", "missing beside `5y`"),
        (curve, "eur 2", "`eur`"),
        (flows, "1y pay 100 2y receive 200", "minus sign"),
        (flows, "100 for 10 years", "may repeat"),
        (flows, "Year 1 100 Year 2 100 Years 3-5 300", "range"),
        (flows, "Year Rate 1 0.97 2 0.94", "no amounts"),
    ],
)
def test_a_word_or_figure_that_changes_the_meaning_is_never_passed_over(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_what_is_not_used_is_listed():
    assert curve("Morning all! Term Last Chg 2y 3.39 +1 5y 3.55 -2 cheers").notes == (
        "Passed over: `Chg`, `Morning all`, `cheers`.",
    )
