"""Runs in many house styles. Each expectation lists what was read; `!` is a skipped entry."""

from datetime import date

import pytest

from engine import Bond, InputError
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import Wishes
from engine.reading.runs.run import Skipped, read_run

TODAY = date(2026, 5, 14)
SCALES = {"pct": 100, "bp": 1e4, "df": 1, "price": 1}
T34 = "T 4.25% 2034-11-15"

RUNS = {
    "5y 3.52": "5y 3.52",
    "5y 3.52/3.54": "5y 3.52/3.54",
    "5y 3.54/52": "5y 3.52/3.54",
    "5y 3.52-3.54 10y 3.90 - 3.92": "5y 3.52/3.54; 10y 3.9/3.92",
    "5y @ 3.52, 10y@3.9": "5y 3.52; 10y 3.9",
    "10y 3.99/01 30y 4.01/99": "10y 3.99/4.01; 30y 3.99/4.01",
    "5y 3.525/35; 7y 3.5/55; 9y 3.52/4": "5y 3.525/3.535; 7y 3.5/3.55; 9y 3.52/3.54",
    "5y 3.52/.54 7y 3.52/545": "5y 3.52/3.54; 7y 3.52/3.545",
    "2y -0.25/-0.23 5y -0.12/10 7y -0.01/0.01": "2y -0.25/-0.23; 5y -0.12/-0.1; 7y -0.01/0.01",
    "2y −0,25/−0,23; 5y 0,10/12": "2y -0.25/-0.23; 5y 0.1/0.12",
    "2y -0.25--0.23 3y -0.25-0.23": "2y -0.25/-0.23; 3y -0.25/-0.23",
    "5y 3,52/54, 10y 3,90/92": "5y 3.52/3.54; 10y 3.9/3.92",
    "5y 3,52,10y 4,30y 4,1": "5y 3.52; 10y 4; 30y 4.1",
    "2,5y 3,40": "2,5y 3.4",
    "Morning all, 09:30 indics:\n2y 3.30\n5y 3.70\nthx, call me 10am": "2y 3.3; 5y 3.7",
    "[08:15:02] JM: 5y 3.70 as of 8.15am": "5y 3.7",
    "EUR IRS 14 May 2026 2y 3.30 5y 3.70": "2y 3.3; 5y 3.7",
    "Close May 14 10y 4.05": "10y 4.05",
    "2y 3.30 10mm 5y 3.70 x 25mm 10y 4.05 in 50M": "2y 3.3; 5y 3.7; 10y 4.05",
    "2y 3.30 50M 5y 3.70 10M 10y 4.05 25x25": "2y 3.3; 5y 3.7; 10y 4.05",
    "5y 100mm 3.70/72; $10m 10y 4.05; 30y 50M 4.2": "5y 3.7/3.72; 10y 4.05; 30y 4.2",
    "5y 3.70 for 10,000,000": "5y 3.7",
    "**2y** 3.30 **5y** *3.70*": "2y 3.3; 5y 3.7",
    "```\n2y  3.30/32\n5y  3.70/72\n```": "2y 3.3/3.32; 5y 3.7/3.72",
    "> 2y 3.30\n> 5y 3.70": "2y 3.3; 5y 3.7",
    "- 2y: 3.30\n- 5y: 3.70": "2y 3.3; 5y 3.7",
    "| Tenor | Bid | Ask |\n|---|---|---|\n| 2Y | 3.30 | 3.32 |\n| 5Y | 3.70 | 3.72 |": "2y 3.3/3.32; 5y 3.7/3.72",
    "Tenor\tBid\tAsk\tMid\n2Y\t3.30\t3.32\t3.31\n5Y\t3.70\t3.72\t3.71": "2y 3.3/3.32; 5y 3.7/3.72",
    "2Y,3.30,3.32\n5Y,3.70,3.72": "2y 3.3/3.32; 5y 3.7/3.72",
    "2y 5y 10y\n3.30 3.70 4.05": "2y 3.3; 5y 3.7; 10y 4.05",
    "2y 5y 10y 3.30/32 3.70/72 4.05/07": "2y 3.3/3.32; 5y 3.7/3.72; 10y 4.05/4.07",
    "2y 5y\nbid 3.30 3.70\nask 3.32 3.72": "2y 3.3/3.32; 5y 3.7/3.72",
    "2 3.30\n5 3.70\n10 4.05": "2y 3.3; 5y 3.7; 10y 4.05",
    "5y\n3.70\n10y\n4.05": "5y 3.7; 10y 4.05",
    "5y bid 3.70 offer 3.72; 10y pay 4.05 rec 4.07": "5y 3.7/3.72; 10y 4.05/4.07",
    "5 yr swap at 3.70%, 10-year is 4.05 %": "5yr 3.7; 10-year 4.05",
    "5y 3.70 (+1.5) 10y 4.05 -2bp 30y 4.25 +0.02": "5y 3.7; 10y 4.05; 30y 4.25",
    "5y 370bp 10y 405/407bp": "5y 3.7; 10y 4.05/4.07",
    "2s 3.30 10s 4.05": "2s 3.3; 10s 4.05",
    "2s10s 35bp, 5s30s 55/57, 2s5s10s -12/-10, 2s3s 8/12": "2s10s 35; 5s30s 55/57; 2s5s10s -12/-10; 2s3s 8/12",
    "2s10s 135/37 2s5s 0.40% 2y/10y +75 2y vs 5y 40": "2s10s 135/137; 2s5s 40; 2y/10y 75; 2y/5y 40",
    "5y5y 4.48 1y1y 3.50/52 2y fwd 5y 4.1": "5y5y 4.48; 1y1y 3.5/3.52; 2y fwd 5y 4.1",
    "3x6 3.10/12 6 x 9 FRA 3.15": "3x6 3.1/3.12; 6x9 3.15",
    "o/n 4.33 1w 4.33 3m 4.27 18m 3.80": "o/n 4.33; 1w 4.33; 3m 4.27; 18m 3.8",
    "3y df 0.9314; 5y spot 3.72; 7y par 3.85": "3y df 0.9314; 5y spot 3.72; 7y par 3.85",
    "df 3y 0.9313/15 zero 5y 3.72": "3y df 0.9313/0.9315; 5y spot 3.72",
    "5y 3.72 spot 10y 4.10 spot": "5y spot 3.72; 10y spot 4.1",
    "Discount factors:\n1y 0.9804\n2y 0.9574": "1y df 0.9804; 2y df 0.9574",
    "2027-06-30 3.45 2028-06-30 3.55": "2027-06-30 3.45; 2028-06-30 3.55",
    "5y 3.70 / 10y 4.05 / 30y 4.25": "5y 3.7; 10y 4.05; 30y 4.25",
    "5y 3.70. 10y 4.05.": "5y 3.7; 10y 4.05",
    "5y - 3.70; 10y – 4.05": "5y 3.7; 10y 4.05",
    "T 4 1/4 11/15/34 99-16+": f"{T34} 99.515625",
    "T 4.25 11/15/34 99-16/18 5y 3.7": f"{T34} 99.5/99.5625; 5y 3.7",
    "T 4¼ 11/15/34 99-31/01 10mm T 4 5/15/31 4.02/00": f"{T34} 99.96875/100.03125; T 4% 2031-05-15 4/4.02",
    "T 4 1/4 11/15/34 @ 99-16 / 99-17+": f"{T34} 99.5/99.546875",
    "T 4 1/4 11/15/34\t99-16\t99-18\t4.31%": f"{T34} 99.5/99.5625",
    "T 4 1/4 11/15/34 10M 99-16/+": f"{T34} 99.5/99.515625",
    "UKT 4.25% 07/12/2040 95.20/30": "UKT 4.25% 2040-12-07 95.2/95.3",
    "DBR 2,6 15/08/34 99,85-99,90": "DBR 2.6% 2034-08-15 99.85/99.9",
    "| DBR | 2.6 | 15/08/34 | 2.55% |": "DBR 2.6% 2034-08-15 2.55",
    "5y 3.7 4.5 2031-06-15 101.2": "5y 3.7; 4.5% 2031-06-15 101.2",
    "5y 3.70 from 3.66, 10y 4.05 vs 4.01 yday": "5y 3.7; 10y 4.05",
    "Tenor Bid Ask Chg 2y 3.30 3.32 0.5 5y 3.70 3.85 -1": "2y 3.3/3.32; 5y 3.7/3.85",
    "2y +1.2 3.45 10y 100 @ 3.80": "2y 3.45; 10y 3.8",
    "Tenor\tDF 1y\t0.9804 2y\t0.9574": "1y df 0.9804; 2y df 0.9574",
    "2s10s 34.75/25 5s30s 45.25/50": "2s10s 34.75/35.25; 5s30s 45.25/45.5",
    "5y 3 1/2 T 4 1/4 11/15/34 103 1/4": f"5y 3.5; {T34} 103.25",
    "3.45 2y\n3.53 5y": "2y 3.45; 5y 3.53",
    "pay 3.53 in 5y, rec 3.80 in 10y": "5y 3.53; 10y 3.8",
    "2y 3.44x3.46 5y ~~3.9~~ 3.7 ~~7y 9~~": "2y 3.44/3.46; 5y 3.7",
    "Tenor Last Prev 2y 3.60 3.55": "2y 3.6",
    "5y was 3.60 now 3.53; 7y 3.60->3.53": "!5y was 3.60 now 3.53; !7y 3.60->3.53",
    "5y 3.60-1bp; 10y 3.90 - 2; 7y 3..80": "!5y 3.60-1bp; !10y 3.90 - 2; !7y 3..80",
    "10y v 6s 3.80; 2s 10s 35": "10y 3.8; !2s 10s 35",
    "Z7 5y 3.66; 5y out of Mar27 3.57; IMM Mar27 2y 3.4": "2027-12-15 5y 3.66; 2027-03-17 5y 3.57; 2027-03-17 2y 3.4",
    "Z7 start: 2y 3.42 5y 3.66": "2027-12-15 2y 3.42; 2027-12-15 5y 3.66",
    "5y in 2y 3.83; 5y 2y fwd 3.83; 1y fwd 2s10s 60": "2y fwd 5y 3.83; 2y fwd 5y 3.83; 1y fwd 2s10s 60",
    "27-Dec-28 to 27-Dec-31 3.669": "2028-12-27 to 2031-12-27 3.669",
    "Start End Rate 27-Dec-28 27-Dec-31 3.669": "2028-12-27 2031-12-27 3.669",
    "15-Mar-27 5y 3.57; 5y 2031-05-18 3.55": "2027-03-15 5y 3.57; 5y 3.55",
    "10y s/b 3.857, 7y s/s 3.85, 5y q/q 3.7": "10y semiannual 30/360 3.857; 7y semiannual 3.85; 5y quarterly 3.7",
    "Z7Z8 2.23; eff 2027-04-01 mat 2032-04-01 2.45": "2027-12-15 to 2028-12-20 2.23; 2027-04-01 to 2032-04-01 2.45",
    "spot to 2035-02-15 2.64; 2/10 63, 5/30 65.25": "2035-02-15 2.64; 2s10s 63; 5s30s 65.25",
    "3s6s 10y 6.2; CDX IG 5y 52.5": "!10y 6.2; !5y 52.5",
    "1y10y 4.25 payer 92c\n10y CME/LCH 1.5\nB 2027-03-18 3.63": "!1y10y 4.25; !10y CME/LCH 1.5; !2027-03-18 3.63",
    "5y5y/10y10y 22": "5y5y/10y10y 22",
    "spot starting 2y 3.39": "2y 3.39",
    "7y semi 3.66; 5y 3.55 quarterly act/365": "7y semiannual 3.66; 5y quarterly act/365 3.55",
    "5y 3.57 10y 3.89, all semi bond": "5y semiannual 30/360 3.57; 10y semiannual 30/360 3.89",
    "Monthly marks 5y 3.55": "5y 3.55",
    "USOSFR5 Curncy 3.55 2J 3.39 5 ans 3.55 tens 3.87": "5y 3.55; 2j 3.39; 5ans 3.55; 10y 3.87",
    "2s10s 49¾/50¼ 2s5s10s -20.25/19.75 2s5s 47¾/¼": "2s10s 49.75/50.25; 2s5s10s -20.25/-19.75; 2s5s 47.75/48.25",
    "2/5/10 -16; 5/10/30 7.5": "2s5s10s -16; 5s10s30s 7.5",
    "5y 3.72b 3.74a": "5y 3.72/3.74",
    "T 4 1/4 11/15/34 2,500 101-16": f"{T34} 101.5",
    "Today Last week 5y 3.62 3.55; 7y today 3.7 last week 3.6": "5y 3.62; 7y 3.7",
    "Par Zero 10y 3.87 3.89": "10y par 3.87; 10y spot 3.89",
    "5y S+3; 5y SOFR + 25; 5y +3bp": "!5y S+3; !5y SOFR + 25; !5y +3bp",
    "5y HICP 2.02; 7y amortising 3.56; 5y 3.55": "!5y HICP 2.02; !7y amortising 3.56; 5y 3.55",
    "Swap spreads: 2y -18 5y -28 Outrights: 2y 3.39": "!2y -18; !5y -28; 2y 3.39",
    "Spreads 2s10s 48 10y 3.87": "2s10s 48; 10y 3.87",
    "vols are bid today, all quiet after CPI.\n2y 3.39": "2y 3.39",
    "2y 3.3 5y 10y 4.05": "2y 3.3; !5y; 10y 4.05",
    "2y 3.3 5y n/a 10y 4.05": "2y 3.3; !5y n/a; 10y 4.05",
    "2y 3.3; 5y 3.7.1; 10y 4.05": "2y 3.3; !5y 3.7.1; 10y 4.05",
    "2y 3.3; 5q 3.70; 10y 4.05": "2y 3.3; !5q 3.70; 10y 4.05",
    "2y 3.3 5y 3.7x 10y 4.05": "2y 3.3; !5y 3.7x; 10y 4.05",
    "2y 3.3 5y 3,7x 10y 4.05": "2y 3.3; !5y 3,7x; 10y 4.05",
    "5y 3.70/7x 10y 4.05": "!5y 3.70/7x; 10y 4.05",
    "5y 3.70/3.71/3.72 10y 4.05": "!5y 3.70/3.71/3.72; 10y 4.05",
    "5y 3.70/9.70 10y 4.05": "!5y 3.70/9.70; 10y 4.05",
    "5y 3.70\n4.05": "5y 3.7; !4.05",
    "5y 3.70 4.55": "5y 3.7; !4.55",
    "5y-3.70 10y 4.05": "!5y-3.70; 10y 4.05",
    "5y 5y 4.48; 10y 4.05": "!5y 5y 4.48; 10y 4.05",
    "10y up 3bp; 5y5y vol 85; 2y 3.3": "!10y up 3bp; !5y5y vol 85; 2y 3.3",
    "3m 4.27 6m 4.15 9m": "3m 4.27; 6m 4.15; !9m",
    "6x3 3.1; 10s2s 35; 300y 4": "!6x3 3.1; !10s2s 35; !300y 4",
    "2y 5y 10y\n3.30 3.70": "!2y; !5y; !10y",
    "T 4 1/4 11/15/34 99-32; 2y 3.3": "!T 4 1/4 11/15/34 99-32; 2y 3.3",
    "T 4 1/4 11/15/34 99-5; 2y 3.3": "!T 4 1/4 11/15/34 99-5; 2y 3.3",
    "T 4 1/4 11/15/34 +45; 2y 3.3": "T 4.25% 2034-11-15 45; 2y 3.3",
    "BTPS 4 2034-11-15 101.5; 2y 3.3": "BTPS 4% 2034-11-15 101.5; 2y 3.3",
    "5 07/12/2040 99.5; 2y 3.3": "!5 07/12/2040 99.5; 2y 3.3",
    "T 4 1/4 11/34 99-16; 2y 3.3": "!T 4 1/4 11/34 99-16; 2y 3.3",
}


def summary(entry):
    if isinstance(entry, Skipped):
        assert entry.reason
        return f"!{entry.text}"
    sides = dict.fromkeys(f"{side * SCALES[entry.level.unit]:.10g}" for side in (entry.level.low, entry.level.high))
    return f"{entry.subject if isinstance(entry.subject, Bond) else entry.subject.label} {'/'.join(sides)}"


@pytest.mark.parametrize(("text", "expected"), RUNS.items())
def test_house_styles(text, expected):
    assert "; ".join(map(summary, read_run(text, TODAY).entries)) == expected


LABELS = {
    "Ours Theirs 10y 3.87 3.95": "Ours 10y 3.87; Theirs 10y 3.95",
    "Tenor\tJPM\tMorgan Stanley\n2y\t3.39\t3.41": "JPM 2y 3.39; Morgan Stanley 2y 3.41",
    "Tenor JPM bid JPM ask GS bid GS ask 5y 3.54 3.56 3.5 3.7": "JPM 5y 3.54/3.56; GS 5y 3.5/3.7",
    "5y: Bank A 3.555, Bank B 3.59": "Bank A 5y 3.555; Bank B 5y 3.59",
    "5y 3.555 (JPM), 5y 3.59 (Wells Fargo)": "JPM 5y 3.555; Wells Fargo 5y 3.59",
    "5y 3.555 Bank A 5y 3.59 Bank B": "Bank A 5y 3.555; Bank B 5y 3.59",
    "jpm: 2y 3.39 5y 3.55 Acme: 2y 3.40": "jpm 2y 3.39; jpm 5y 3.55; Acme 2y 3.4",
    "2y 5y\nJPM 3.39 3.55\nGS 3.40 3.56": "JPM 2y 3.39; JPM 5y 3.55; GS 2y 3.4; GS 5y 3.56",
    "Goldman Morgan Stanley\nBid Ask Bid Ask\n2Y 3.4 3.5 3.3 3.6": "Goldman 2y 3.4/3.5; Morgan Stanley 2y 3.3/3.6",
    "7y @ 3.6825 vs Wells, cover 3.68": "Wells 7y 3.6825",
    "can u show 5y sofr, 75mm? Citi is 3.567/3.573": "Citi 5y 3.567/3.573",
    "Barclays Capital 2y 3.38 3.40": "Barclays Capital 2y 3.38/3.4",
    "Hi John, USD SOFR 2y 3.38 3.40 Thanks Bob": "None 2y 3.38/3.4",
}


@pytest.mark.parametrize(("text", "expected"), LABELS.items())
def test_each_mark_keeps_its_owner(text, expected):
    assert "; ".join(f"{entry.label} {summary(entry)}" for entry in read_run(text, TODAY).entries) == expected


ON_SOFR = {
    "USD 5y 3.55; GBP 5y 3.72; 10y 4.06 USD: 2y 3.39": "5y 3.55; !5y 3.72; !10y 4.06; 2y 3.39",
    "2y 3.39 USD 5y 3.72 GBP": "2y 3.39; !5y 3.72",
    "USD GBP 5y 3.55 3.72": "5y 3.55; !5y 3.72",
    "5y 3.72 10y 4.06 (all GBP)": "!5y 3.72; !10y 4.06",
    "5y fed funds 3.5; 10y UST 4.17; 10y v 6s 2.9": "!5y fed funds 3.5; !10y UST 4.17; !10y v 6s 2.9",
    "6s 10y 2.93; 10y 6s 2.93": "!10y 2.93; !10y 6s 2.93",
    "BPSWS5 3.72 UKT 4 2040-12-07 95.2": "!BPSWS5 3.72; !UKT 4 2040-12-07 95.2",
    "5y 54/56 10y 87 10y .88 10y 386 5y 10": "5y 3.54/3.56; 10y 3.87; 10y 3.88; 10y 3.86; 5y 10",
}


@pytest.mark.parametrize(("text", "expected"), ON_SOFR.items())
def test_the_curve_settles_other_markets_and_dropped_big_figures(text, expected):
    spec = read_curve_text("SOFR swaps 2y 3.39 5y 3.55 10y 3.87", Wishes(TODAY)).spec
    assert "; ".join(map(summary, read_run(text, TODAY, QuotedCurve(spec, TODAY)).entries)) == expected


def test_every_number_that_is_not_a_mark_is_accounted_for():
    run = read_run("hi 09:30 5y 3.70 +1.5 10mm size 100", TODAY)
    assert run.loose_numbers == ("+1.5", "100")
    assert run.passed_over == ("hi", "09:30", "10mm", "size")


@pytest.mark.parametrize("text", ["good morning", "see you at 10", "any view on the 10y?", "the meeting of 2026-05-14"])
def test_chat_holds_no_marks(text):
    assert not read_run(text, TODAY).has_marks


def test_the_limit_on_marks():
    assert len(read_run("5y 3.7 " * 200, TODAY).entries) == 200
    with pytest.raises(InputError, match="limit of 200"):
        read_run("5y 3.7 " * 201, TODAY)


def test_a_marks_text_ends_with_its_level_and_decimals_get_a_note():
    run = read_run("5y 0.0353 (+1.2) 10y 0.038 +2", TODAY)
    assert [entry.text for entry in run.entries] == ["5y 0.0353", "10y 0.038"]
    assert "write `4.5`" in run.notes[0]
