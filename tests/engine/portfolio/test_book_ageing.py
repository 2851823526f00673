from datetime import date, timedelta
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from engine import Bond, Swap
from engine.answers import bond_position, book_payments, swaps_needing_fixings, with_fixing
from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.markets.calendars import SOFR
from engine.questions.books import PaymentsQuestion
from tests.bot.feeds.mirror import business_days
from tests.engine.portfolio.books import DAY, QUOTES, added, market_of, sleeve_of, spec_of, valued


def payments(positions, market, until=None):
    return book_payments(PaymentsQuestion(until=until), [sleeve_of(positions, market)])


def test_a_year_of_daily_pnl_adds_up():
    random, days = np.random.default_rng(0), list(business_days(SOFR, DAY, DAY + timedelta(365)))
    moves = random.normal(0, 3e-4, (len(days), 1)) + random.normal(0, 3e-5, (len(days), len(QUOTES)))
    markets = [market_of("sofr", day, quotes) for day, quotes in zip(days, QUOTES + moves.cumsum(axis=0), strict=True)]
    first, later = markets[0], markets[40]
    matures = Swap("receive", 5e7, date(2026, 11, 16), 0.04, date(2024, 11, 16))
    amortises = Swap("pay", [3e7, 2e7, 1e7], date(2028, 9, 15), 0.03, date(2024, 9, 15))
    repaid = Swap("pay", 4e7, "9m", None, "1m", "quarterly", spread=0.015, reduction=(1e7, "3m"))
    book = [
        *added(first, Swap("pay", 1e8, "5y"), matures, amortises),
        *added(first, repaid, Swap("receive", 2e7, "2y", 0.05, frequency="semiannual"), kind="loan"),
        bond_position(Bond(0.04, date(2027, 2, 15), "T"), 1e7, 101, DAY + timedelta(1), first),
        *added(later, Swap("receive", 2e7, "3y", 0.038, frequency="quarterly")),
        *added(later, Swap("pay", 1e7, "3y", 0.05, DAY, "quarterly"), kind="loan", traded=later.date),
        bond_position(Bond(0.05, date(2036, 11, 15), "T"), -2e7, 104, later.date + timedelta(1), later),
    ]
    sums, npv = np.zeros((len(book), 2)), valued(book, first).by_currency["USD"].npv
    for earlier, market in pairwise(markets):
        result = valued(book, market, earlier)
        total = result.by_currency["USD"]
        assert total.movement.before == approx(npv, abs=1e-4)
        assert total.movement.change == approx(total.npv - npv, abs=1e-4)
        assert sum(total.pnl_by_tenor.values()) == approx(total.movement.rates, rel=0.01, abs=300)
        # A coupon or a principal that was missed or counted twice would show as time.
        assert abs(total.movement.time) < 25_000
        sums += [(row.movement.cash, row.movement.pnl) if row.movement else (0, 0) for row in result.rows]
        npv = total.npv
    whole = valued(book, markets[-1], first).rows
    assert sums == approx(np.array([(row.movement.cash, row.movement.pnl) for row in whole]), abs=1e-3)
    assert [place for place, row in enumerate(whole) if row.npv == row.dv01 == 0] == [1, 3, 5]
    assert whole[5].movement.cash == approx(-1.04e7)


def test_a_new_bond_or_loan_costs_its_price_or_its_principal():
    earlier, market = market_of("sonia", DAY - timedelta(1)), market_of("sonia")
    bond = bond_position(Bond(0.04, date(2031, 10, 22), "UKT"), 1e6, 98, DAY + timedelta(1), market)
    (loan,) = added(market, Swap("pay", 1e7, "2y"), kind="loan")
    bought, borrowed = (row.movement for row in valued([bond, loan], market, earlier).rows)
    assert bought == approx((0, 980_000, 0, 0, 0), abs=1e-5)
    assert borrowed == approx((0, -1e7, 0, 0, 0), abs=1e-5)


def euribor(day, shift=0.0):
    return market_of("euribor6m", day, QUOTES + shift, discount=spec_of("estr", day, QUOTES - 0.002 + 2 * shift))


def test_a_term_swap_needs_each_periods_fixing():
    first, reset = euribor(DAY), euribor(date(2026, 11, 20), 1e-4)
    swap, forward = added(first, Swap("pay", 1e8, "5y"), Swap("pay", 1e8, "5y", 0.03, "1y"))
    assert swap.fixings == approx({date(2026, 5, 15): QUOTES[0]})
    assert not forward.fixings
    total = valued([swap], euribor(date(2026, 5, 20), 1e-4), first).by_currency["EUR"]
    assert sum(total.pnl_by_tenor.values()) == approx(total.movement.rates, rel=1e-3)

    lacking, other = valued([swap, forward], reset, first).rows
    assert lacking.npv is None
    assert "2026-11-16" in lacking.reason
    assert "the book's `fixing`" in lacking.reason
    assert other.movement
    assert [position for position, _ in payments([swap, forward], reset).skipped] == [swap]

    swap = with_fixing(swap, reset, 0.04)
    assert valued([swap], reset, first).rows[0].movement.cash == approx(-1e8 * QUOTES[0] * 185 / 360)
    assert valued([swap], first).rows[0].npv == approx(0, abs=1e-5)
    assert [payment.is_estimate for payment in payments([swap], reset).payments] == [False, True]


def test_a_missing_earlier_fixing_costs_only_the_movement():
    earlier, market = euribor(date(2026, 4, 1)), euribor(DAY)
    (swap,) = added(market, Swap("pay", 1e8, date(2030, 4, 15), 0.03, date(2025, 4, 15)), fixing=0.035)
    (row,) = valued([swap], market, earlier).rows
    assert row.npv
    assert not row.movement
    assert "2025-10-15" in row.reason
    assert valued([with_fixing(swap, market, 0.03, earlier.date)], market, earlier).rows[0].movement


def test_fixings_that_cannot_be_kept_are_refused():
    market, terms = euribor(DAY), Swap("pay", 1e6, "2y", 0.03)
    (swap,), (loan,), (overnight,) = added(market, terms), added(market, terms, kind="loan"), added(market_of(), terms)
    for position, day, cause in (
        (loan, None, "no floating rate"),
        (overnight, None, "night by night"),
        (swap, date(2030, 1, 1), "Its last"),
        (swap, date(2020, 1, 1), "Its first"),
        (swap, date(2027, 1, 1), "fixes on 2026-11-12"),
    ):
        with pytest.raises(InputError, match=cause):
            with_fixing(position, market, 0.03, day)
    assert swaps_needing_fixings([swap, loan, overnight]) == [overnight.swap]


def test_a_loan_is_drawn_and_repaid():
    market = euribor(DAY)
    fixed = Swap("pay", 3e7, date(2029, 6, 15), 0.05, date(2026, 6, 15), reduction=(1e7, "1y"))
    due = payments(added(market, fixed, kind="loan"), market, Tenor(60)).payments
    assert [payment.amount for payment in due] == approx([3e7, -1.15e7, -1.1e7, -1.05e7])
    assert not any(payment.is_estimate for payment in due)

    floating = added(market, Swap("pay", 2e7, "1y", spread=0.01, reduction=(1e7, "6m")), kind="loan")
    drawn, first, last = payments(floating, market, Tenor(60)).payments
    assert (drawn.amount, first.amount) == approx((2e7, -1e7 - 2e7 * (QUOTES[0] + 0.01) * 185 / 360))
    assert (first.is_estimate, last.is_estimate) == (False, True)
    assert valued(floating, euribor(date(2028, 1, 4))).rows[0].npv == 0
