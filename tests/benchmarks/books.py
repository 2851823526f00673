import tracemalloc
from dataclasses import replace
from datetime import timedelta

import numpy as np

from engine import Bond
from engine.answers import bond_position
from engine.portfolio import ParallelShift, under_shocks
from engine.portfolio.swap_batch import SwapBatch
from tests.benchmarks.timing import Result, race
from tests.engine.portfolio import books
from tests.engine.portfolio.books import DAY, QUOTES, added, market_of, random_swaps, valued

SHIFTS = [size * 1e-3 for size in range(-10, 11) if size]
SHOCKS = tuple(map(ParallelShift, SHIFTS))


def shocks():
    swaps = random_swaps(np.random.default_rng(0), 2_000)
    positions = added(market_of(), *swaps)

    def ours():
        market = market_of()
        return [shock.value for shock in under_shocks(SwapBatch(positions, market), market, SHOCKS)]

    def theirs():
        _, index, move = books.quantlib_market()
        book, values = [books.quantlib_swap(swap, index) for swap in swaps], []
        for shift in SHIFTS:
            move(shift)
            values.append(sum(swap.NPV() for swap in book))
        index.clearFixings()
        return values

    def agree(first, second):
        return np.allclose(first, second, rtol=0, atol=10)

    work, against = "A book of 2,000 swaps under 20 shocks", "QuantLib, rebuilt and repriced"
    return race(work, against, ours, theirs, agree, rounds=3, faster_by=30)


def mixed_book(count):
    """Half swaps, a fifth floating loans, and the rest Treasuries."""
    random, market = np.random.default_rng(0), market_of()
    loans = [replace(loan, fixed_rate=None, spread=0.015) for loan in random_swaps(random, count // 5)]
    bonds = [Bond(0.04, DAY + timedelta(int(days)), "T") for days in random.integers(100, 10_000, count * 3 // 10)]
    return [
        *added(market, *random_swaps(random, count // 2)),
        *added(market, *loans, kind="loan"),
        *(bond_position(bond, 1e6, 100, DAY + timedelta(1), market) for bond in bonds),
    ]


def shown(book):
    result = valued(book, market_of(day=DAY + timedelta(1), quotes=QUOTES + 1e-4), market_of(), shocks=SHOCKS)
    return all(row.movement for row in result.rows)


def results():
    yield shocks()
    large, small = mixed_book(10_000), mixed_book(1_000)
    work, sides = "10,000 swaps, loans and bonds, with P&L and 20 shocks", (lambda: shown(large), lambda: shown(small))
    yield race(work, "1,000 positions", *sides, lambda *both: all(both), rounds=3, at_most=12)
    tracemalloc.start()
    shown(large)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    yield Result("Those 10,000 positions, peak memory", "the allowance", peak, 150, at_most=1, unit="MiB")
