import pytest

CURVE = "/curve 1y=3.74 2y=3.73 3y=3.71 5y=3.73 7y=3.81 40y=4 market:sofr date:2026-05-14"
TOP = "Ref,Side,Notional,Fixed rate,Start,Maturity,MTM"
FIRST = "A1,Pay,10000000,3.40%,2026-05-18,2031-05-18,150000"
SECOND = "A2,Receive,4000000,4.10%,2026-05-18,2029-05-18,44000"
PLAIN = f"{TOP}\n{FIRST}\n{SECOND}\n"


@pytest.fixture
def line(ask, tmp_path):
    ask(CURVE)

    def save(text):
        (tmp_path / "book.csv").write_text(text)
        return "/swap file:book.csv"

    return save


@pytest.fixture
def book(ask, line):
    return lambda text, options="": ask(f"{line(text)} {options}")


def npvs(reply):
    return [row["npv"] and round(row["npv"], 4) for row in reply.rows]


def marks(reply):
    return [row["mark"] for row in reply.rows]


def said(reply):
    return " ".join(reply.notes)


@pytest.mark.parametrize(
    ("headings", "plain", "other", "reason"),
    [
        ("Structure", "FIXED_FLOAT", "FIXED_FIXED", "fixed-for-fixed"),
        ("Structure", "FixedFloat", "FloatFloat", "float-for-float"),
        ("", "FIXFLOAT", "FIXFIX", "fixed-for-fixed"),
        ("Book", "Rates", "FIXED_FIXED", "fixed-for-fixed"),
        ("Notes", "Pay fixed / receive float", '"Pay fixed, receive fixed"', "fixed-for-fixed"),
        ("pay_leg_type,rec_leg_type", "FIXED,FLOAT", "FIXED,FIXED", "fixed-for-fixed"),
        ("K1,K2", "Fixed,Floating", "Floating,Floating", "float-for-float"),
        ("Index", "SOFR", "SOFR vs Fed Funds", "basis"),
        ("Index 1,Index 2", "SOFR,", "SOFR,EFFR", "basis"),
        ("Product", "IRS", "Basis", "basis"),
        ("Index", "SOFR", "3M Euribor vs 6M Euribor", "basis"),
        ("Index", "USD-SOFR-COMPOUND", "USD-LIBOR-3M", "another index"),
        ("Product", "IRS", "CrossCurrencySwap", "cross-currency"),
        ("Product", "Swap", "IR_CAP", "cap"),
        ("Type", "Swap", "CapFloor", "cap"),
        ("Product", "Swap", "Term loan", "loan"),
        ("Description", "Loan hedge", "Purchased cap on term loan", "cap"),
        ("Laji", "IRS", "SWAPTION", "swaption"),
        ("Laji", "IRS", "FX_FWD", "FX"),
        ("Laji", "IRS", "ZCIS", "inflation"),
        ("Index", "SOFR", "US CPI", "inflation"),
        ("Ccy1,Ccy2", "USD,USD", "USD,CLP", "CLP and USD"),
        ("Pair", "USD", "USDMXN", "MXN and USD"),
        ("Ccy", "USD", "CLP", "CLP"),
        ("Notional2", "10000000", "3700000", "notionals"),
        ("Floor", "", "0.00%", "floor"),
        ("Callable", "N", "Y", "swaption"),
    ],
)
def test_another_product_is_skipped_with_its_reason(book, headings, plain, other, reason):
    reply = book(f"{TOP},{headings}\n{FIRST},{plain}\n{SECOND},{other}\n")
    assert reply.rows[1]["verdict"] == "skipped" and reason in reply.rows[1]["reason"]
    assert reply.values["npv"] == pytest.approx(book(PLAIN).rows[0]["npv"])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Counterparty", "Cap Gemini"),
        ("Book", "FX"),
        ("Portfolio", "Inflation"),
        ("Name", "Floor & Decor"),
        ("Name", "Real Estate Fund"),
        ("Name", "Holiday Inn refinancing"),
        ("Description", "Euro Garages loan"),
        ("", "Basis Capital"),
        ("Comment", "no floor"),
        ("Comment", "Mid Cap Fund"),
        ("Product", "Forward starting swap"),
        ("Discount curve", "Fed Funds"),
        ("CSA currency", "EUR"),
        ("Floor", "None"),
        ("FX rate", "1.00"),
        ("Floating rate option", "USD-SOFR"),
        ("Notional type", "Fixed"),
    ],
)
def test_a_word_in_a_name_skips_nothing(book, heading, cell):
    assert npvs(book(f"{TOP},{heading}\n{FIRST},{cell}\n{SECOND},{cell}\n")) == npvs(book(PLAIN))


def test_a_subtitle_holds_for_its_section(book):
    reply = book(f"Monthly swaps\n{TOP}\n{FIRST}\n\nCross-currency swaps\n{TOP}\n{SECOND}\n")
    assert reply.rows[0]["npv"] == book(PLAIN, "frequency:monthly").rows[0]["npv"]
    assert "cross-currency" in reply.rows[1]["reason"]
    assert book(f"Interest rate swaps, caps and swaptions\n{PLAIN}").values["skipped"] == 0


@pytest.mark.parametrize(
    ("remark", "options"),
    [
        ("All swaps settle monthly.", "frequency:monthly"),
        ("Payment frequency: Quarterly", "frequency:quarterly"),
        ("Fixed leg semi-annual 30/360; floating leg ACT/360", "frequency:semiannual daycount:30/360"),
        ("Interest accrues on an Actual/365 basis. This statement is sent monthly.", "daycount:act/365"),
        ("Monthly valuation statement", ""),
        ("Quarterly report of interest rate swaps", ""),
        ("Threshold: USD 5 million", ""),
    ],
)
def test_a_stated_convention_is_applied(book, remark, options):
    for text in (f"{remark}\n{PLAIN}", f"{PLAIN}\n{remark}\n"):
        reply = book(text)
        assert npvs(book(PLAIN, options)) == npvs(reply)
        assert (remark[:15] in said(reply)) == bool(options)


def test_a_heading_states_a_convention_and_an_option_outranks_it(book):
    text = PLAIN.replace("Fixed rate", "Fixed rate (quarterly)")
    assert npvs(book(PLAIN, "frequency:quarterly")) == npvs(book(text))
    assert npvs(book(PLAIN)) == npvs(book(text, "frequency:annual"))


@pytest.mark.parametrize(
    "remark", ["All swaps except the first settle monthly.", "A2 pays quarterly.", "Notionals amortise with the loan."]
)
def test_a_convention_that_cannot_be_applied_is_warned_of(book, remark):
    reply = book(f"{PLAIN}{remark}\n")
    assert npvs(book(PLAIN)) == npvs(reply) and "was not applied" in said(reply)


@pytest.mark.parametrize("remark", ["All amounts in thousands", "USD '000", "(in $000s)", "Beträge in TUSD"])
def test_amounts_may_be_in_thousands(book, remark):
    reply = book(f"{remark}\n" + PLAIN.replace("000,", ",").replace("000\n", "\n"))
    assert npvs(book(PLAIN)) == npvs(reply) and marks(reply) == [150_000, 44_000]


def test_a_stated_index_is_binding(refusal, line):
    assert "SONIA" in refusal(line(f"{PLAIN}All swaps are against SONIA.\n"))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Frequency (months)", "3"), ("Payments per year", "4"), ("Freq", "4"), ("Freq", "3"), ("Freq", "3 months"),
     ("Freq", "P3M"), ("Freq", "4x"),
     ("Coupons p.a.", "4"), ("Payment period (months)", "3"), ("Freq", "4 per year"), ("Freq", "3M/3M")],
)  # fmt: skip
def test_a_frequency_may_be_a_count(book, heading, cell):
    reply = book(f"{TOP},{heading}\n{FIRST},{cell}\n{SECOND},{cell}\n")
    assert npvs(book(PLAIN, "frequency:quarterly")) == npvs(reply)


def test_a_frequency_of_twelve_is_asked_about(session, book, line):
    expected = [book(PLAIN, f"frequency:{often}").values["npv"] for often in ("annual", "monthly")]
    question = session.answer(line(f"{TOP},Freq\n{FIRST},12\n{SECOND},12\n"))
    assert [session.answer(choice.line).values["npv"] for choice in question.choices] == expected


A, B = "2026-05-18,2031-05-18", "2026-05-18,2029-05-18"
LEGS = {
    "labelled": f"""Trade,Leg,PayRec,Notional,Start,Maturity,RateType,Rate,Index,LegPV
A1,1,P,10000000,{A},FIXED,3.4,,-1500000\nA1,2,R,10000000,{A},FLOAT,3.6,SOFR,1650000
A2,1,P,4000000,{B},FLOAT,3.6,SOFR,-420000\nA2,2,R,4000000,{B},FIXED,4.1,,464000""",
    "true or false": f"""#TradeId,LegType,Payer,Currency,Notional,StartDate,EndDate,Tenor,Rate,Index,Spread,NPV
A1,Fixed,true,USD,10000000,{A},1Y,0.034,,,150000\nA1,Floating,false,USD,10000000,{A},1Y,,USD-SOFR,0,150000
A2,Fixed,false,USD,4000000,{B},1Y,0.041,,,44000\nA2,Floating,true,USD,4000000,{B},1Y,,USD-SOFR,0,44000""",
    "unlabelled and unsigned": f"""Ref,Side,Notional,Start,Maturity,Rate,PV
A1,Pay,10000000,{A},3.4%,1500000\nA2,Receive,4000000,{B},4.1%,464000
A1,Receive,10000000,{A},SOFR,1650000\nA2,Pay,4000000,{B},SOFR,420000""",
    "continued": f"""Ref,Side,Notional,Start,Maturity,Rate,MTM
A1,Pay,10000000,{A},3.4%,150000\n,Receive,,,,SOFR,\nA2,Receive,4000000,{B},4.1%,44000\n,Pay,,,,SOFR,""",
    "suffixes": f"""Ref,Side,Notional,Start,Maturity,Fixed rate,Index,MTM
A1-1,Pay,10000000,{A},3.4,,-1500000\nA1-2,Receive,10000000,{A},,SOFR,1650000
A2-1,Receive,4000000,{B},4.1,,464000\nA2-2,Pay,4000000,{B},,SOFR,-420000""",
    "no reference or side": f"""Leg,Notional,Start,Maturity,Rate,PV
Fixed,10000000,{A},3.4,-1500000\nFloat,10000000,{A},3.6,1650000\nFixed,4000000,{B},4.1,464000\nFloat,4000000,{B},3.6,-420000""",
}
BLOCKS = [dict(zip(TOP.split(","), row.split(","), strict=True)) for row in (FIRST, SECOND)]


def blocks(joint, trades=BLOCKS):
    return "\n\n".join("\n".join(map(joint.join, trade.items())) for trade in trades).replace("10000000", "10000000.00")


LABELLED = {
    "commas": blocks(","),
    "colons": blocks(": ").replace("10000000.00", "USD 10,000,000"),
    "titled": "Example Bank\nValuation date:\t2026-05-14\n\n" + blocks(":\t") + "\n\nIndicative only.",
    "spaces": blocks("   "),
    "a column a trade": "\n".join(map(",".join, zip(*(row.split(",") for row in (TOP, FIRST, SECOND)), strict=True))),
}


@pytest.mark.parametrize("form", [*LEGS, *LABELLED])
def test_a_trade_may_have_several_rows(book, form):
    reply = book((LEGS | LABELLED)[form])
    assert npvs(book(PLAIN)) == npvs(reply) and marks(reply) == [150_000, 44_000]


def test_one_trade_may_be_labelled(book):
    assert book(blocks(": ", BLOCKS[:1])).values["npv"] == book(PLAIN).rows[0]["npv"]


@pytest.mark.parametrize(
    ("legs", "reason"),
    [
        (f"X,1,P,5000000,{A},FIXED,3,,-1\nX,2,R,5000000,{A},FIXED,4,,2", "fixed-for-fixed"),
        (f"X,1,P,5000000,{A},FLOAT,3,SOFR,-1\nX,2,R,5000000,{A},FLOAT,4,EFFR,2", "float-for-float"),
        (f"X,1,P,5000000,{A},FIXED,3,,-1\nX,2,R,4000000,{A},FLOAT,4,SOFR,2", "notionals"),
        (f"X,1,P,5000000,{A},FIXED,3,,-1\nX,2,R,5000000,{B},FLOAT,4,SOFR,2", "dates"),
        (f"X,1,P,5000000,{A},FIXED,3,,-1", "one leg"),
    ],
)
def test_legs_that_make_no_plain_swap_are_skipped(book, legs, reason):
    reply = book(f"{LEGS['labelled']}\n{legs}\n")
    assert reason in reply.rows[2]["reason"] and reply.values["npv"] == book(PLAIN).values["npv"]


def test_two_swaps_with_the_same_terms_are_not_legs(book):
    rows = (
        f"Ref,Side,Notional,Start,Maturity,Fixed rate\nA1,Pay fixed,5000000,{A},3.4\nA2,Pay floating,5000000,{A},3.6\n"
    )
    assert [row["side"] for row in book(rows).rows] == ["pay", "receive"]


@pytest.mark.parametrize(
    "title", ["", "Valuation statement", "Valuation date: 14 May 2026", "Statement 12 of 2026-05-14"]
)
@pytest.mark.parametrize("separator", [" ", "\t", " | ", ","])
@pytest.mark.parametrize("order", [(0, 1, 2, 3, 4, 5, 6), (0, 2, 4, 5, 1, 3, 6)])
def test_a_paste_may_have_a_title_and_no_line_breaks(ask, book, title, separator, order):
    top = TOP.replace("Side", "Client pays or receives fixed")
    rows = [separator.join(row.split(",")[at] for at in order) for row in (top, FIRST, SECOND)]
    rows = [row.replace("150000", "150000.25").replace("44000", "44000.25") for row in rows]
    reply = ask(f"/swap {title} {' '.join(rows)}")
    assert npvs(book(PLAIN)) == npvs(reply) and marks(reply) == [150_000.25, 44_000.25]


@pytest.mark.parametrize("line_break", ["\n", " "])
def test_labelled_trades_may_be_pasted(ask, book, line_break):
    reply = ask("/swap " + blocks(": ").replace("\n", line_break))
    assert npvs(book(PLAIN)) == npvs(reply) and marks(reply) == [150_000, 44_000]


def test_the_most_trades_may_all_be_long_and_monthly(book):
    row = "Pay,1000000,3.4%,2026-05-18,2056-05-18,1"
    one = book(f"{TOP}\nA,{row}\n", "frequency:monthly").values["npv"]
    reply = book("\n".join([TOP, *(f"A{number},{row}" for number in range(2000))]), "frequency:monthly")
    assert reply.values["npv"] == pytest.approx(2000 * one)


def test_a_paste_without_separators_keeps_its_headings_and_footer(ask, book):
    rows = f"{TOP},Type {FIRST}.25,FIXED_FLOAT {SECOND}.25,FIXED_FIXED A3{SECOND[2:]}.25,FIXED_FLOAT".replace(",", " ")
    reply = ask(f"/swap Marks of 14 May 2026 {rows.replace('Side', 'Bank pays or receives')} All swaps settle monthly")
    first, second = npvs(book(PLAIN, "frequency:monthly"))
    assert npvs(reply) == [-first, None, -second]


def test_the_legs_of_other_products_are_not_valued_one_by_one(refusal, line):
    top = "Deal,Side,Type,Ccy,Notional,Start,End,Rate"
    legs = f"D1,Pay,Fixed,USD,5000000,{A},3.5\nD1,Receive,Float,EUR,4000000,{A},2.1"
    assert "EUR and USD" in refusal(line(f"{top}\n{legs}\n"))


@pytest.mark.parametrize("terms", ["2 day lookback", "5 day lookback with observation shift"])
def test_swaps_that_share_periods_with_a_lookback_are_worth_what_each_is_alone(book, terms):
    rows = [f"{row},SOFR {terms}".replace("2026-05-18", "2026-08-18") for row in (FIRST, SECOND)]
    together = book("\n".join([f"{TOP},Index", *rows]))
    first, second = (book(f"{TOP},Index\n{row}") for row in rows)
    assert npvs(together) == npvs(first) + npvs(second)
    for tenor, risk in together.values["bucket_dv01"].items():
        assert risk == pytest.approx(first.values["bucket_dv01"][tenor] + second.values["bucket_dv01"][tenor], abs=1e-6)
