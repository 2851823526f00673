"""Small files in each publisher's layout, with made-up figures."""

from datetime import date

import pytest

from tests.engine.reading.helpers import offered, points, read, refusal, workbook

DAY = date(2026, 3, 31)
KEY = "BBSIS.D.I.ZST.ZI.EUR.S1311.B.A604.{}.R.A.A._Z._Z.A"
TREASURY = 'Date,"1 Mo","1.5 Month","1 Yr","2 Yr","3 Yr","5 Yr","7 Yr"\n{},,,1,1,1,1,1\n{},,3,4,,,,\n'
FED = "Series,Compounding\nZero,Continuous\n\nDate,BETA0,SVENF01,SVENPY01,SVENPY02,SVENY01,SVENY02,SVENY03\n"
FILES = {
    "US Treasury": (TREASURY.format("03/30/2026", "03/31/2026"), "par semiannual", {0.125: 3, 1: 4}),
    "FRED": ("observation_date,DGS10,DGS3MO\n2026-03-31,4,3\n2026-04-01,.,.", "par semiannual", {0.25: 3, 10: 4}),
    "Federal Reserve": (FED + "2026-03-31,9,9,5,6,3,4,NA", "spot continuous", {1: 3, 2: 4}),
    "Japan": (
        'Interest Rate,,,(Unit : %)\r\nDate,1Y,2Y,40Y\r\n2026/3/31,3,4,-\r\n,,,\r\n"A footer, with a comma.",,,',
        "par semiannual",
        {1: 3, 2: 4},
    ),
    "Bank of Canada": (
        "Date, ZC025YR, ZC1000YR,\n2026-03-31, 0.03, 0.04,\n2026-04-01, na, na,",
        "spot continuous",
        {0.25: 3, 10: 4},
    ),
    "Bundesbank": (
        f'"";{KEY.format("R005X")};{KEY.format("R005X")}_FLAGS;{KEY.format("R10XX")};{KEY.format("R10XX")}_FLAGS\n'
        "Dezimalstellen;2;;2;\nStand vom;01.04.2026 12:51:18 Uhr;;;\n"
        "2026-03-31;3,00;;4,00;\n2026-04-01;.;Kein Wert;.;\n",
        "spot annual",
        {0.5: 3, 10: 4},
    ),
    "ECB euro": ("TIME_PERIOD,SR_3M,SR_1Y6M\n2026-03-31,3,4", "spot continuous", {0.25: 3, 1.5: 4}),
    "ECB": (
        "KEY,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE,TITLE,DECIMALS\n"
        + "".join(
            f'YC.B.{code},{code},2026-03-{day},{value},"Spot, 1-year",6\n'
            for code, day, value in [
                ("BETA0", 31, 9),
                ("PY_1Y", 31, 9),
                ("SR_1Y", 30, 9),
                ("SR_1Y", 31, 3),
                ("SR_10Y", 30, 9),
                ("SR_10Y", 31, 4),
            ]
        ),
        "spot continuous",
        {1: 3, 10: 4},
    ),
    "Bank of England": (
        ",UK nominal spot curve,\n,,\nMaturity,,\nyears:,0.5,1\n#VALUE!,,\n31 Mar 26,3,4\n01 Apr 26,,",
        "spot continuous",
        {0.5: 3, 1: 4},
    ),
}


@pytest.mark.parametrize("publisher", FILES)
def test_layouts(publisher):
    text, basis, expected = FILES[publisher]
    spec = read(text).spec
    assert (points(text), f"{spec.type} {spec.comp}", spec.date) == (expected, basis, DAY)
    assert publisher in spec.source


def test_options_override_a_publishers_conventions():
    spec = read(FILES["US Treasury"][0], type="spot", comp="continuous").spec
    assert (spec.type, spec.comp, spec.market) == ("spot", "continuous", None)
    assert any("publisher's figures are par" in note for note in read(FILES["Japan"][0], type="spot").notes)
    assert points(FILES["Federal Reserve"][0], column="svenpy") == {1: 5, 2: 6}


def test_a_treasury_file_saved_day_first_is_not_taken_month_first():
    assert read(TREASURY.format("03/02/2026", "03/03/2026")).spec.date == date(2026, 3, 3)
    assert {"dates": "day-first"} in offered(TREASURY.format("02/03/2026", "04/03/2026"))


def test_one_series_is_no_curve():
    assert "one tenor" in refusal("observation_date,DGS10\n2026-03-30,4\n2026-03-31,4.1")


def eiopa(stamp):
    """Return a workbook in EIOPA's layout, with the text of its date."""

    def sheet(va, rate):
        parameters = {"Coupon_freq": 1, "LLP": 20, "Convergence": 40, "UFR": 3.3, "alpha": 0.1, "CRA": 10}
        rows = [[], [None, "Main menu", "Euro", "United Kingdom"], [None, None, "EUR_x", "UK_x"]]
        rows += [[None, name, value, value] for name, value in parameters.items()] + [[None, "VA", va, "n/a"]]
        return rows + [[None, year, rate, 0.05] for year in (1, 2)]

    names = ["Main_Menu", "RFR_spot_no_VA", "RFR_spot_with_VA"]
    return workbook([[stamp]], sheet(None, 0.03), sheet(-7, 0.0293), names=names)


@pytest.mark.parametrize("stamp", ["2026-03-04", "04-03-2026"])
def test_eiopa(stamp):
    spec = read(eiopa(stamp)).spec
    assert (spec.quotes, spec.date, spec.va) == ((0.03, 0.03), date(2026, 3, 4), 0)
    assert (spec.published.llp, spec.published.convergence, spec.published.ufr) == (20, 60, 0.033)


def test_eiopa_countries_and_adjustment():
    data = eiopa("2026-03-31")
    adjusted = read(data, column="Euro with VA").spec
    assert (adjusted.quotes[0], adjusted.va) == (0.0293, -0.0007)
    assert points(data, column="euro without VA")[1] == 3
    assert points(data, column="UK")[1] == 5
    assert "Euro" in refusal(data, column="Eurp")
    assert "2026-03-31" in refusal(data, date=date(2026, 2, 28))


def test_a_publisher_is_known_with_its_columns_reordered_or_its_separator_changed():
    assert read("7 Yr,1 Yr,6 Mo,Date\n4,4,4,03/31/2026").spec.market == "ust"
    assert points(FILES["Bundesbank"][0].replace(";", "\t").replace('""', "")) == {0.5: 3, 10: 4}
