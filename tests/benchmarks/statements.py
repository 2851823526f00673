import tempfile
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import numpy as np
import QuantLib as ql

from bot.output.pages import pages
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from engine import Swap, build_market_curve
from engine.curves.months import add_months
from engine.markets.calendars import SOFR
from engine.swaps.pricer import Pricer
from engine.swaps.schedules import schedules_of
from tests import oracle
from tests.benchmarks.curves import DAY, PILLARS
from tests.benchmarks.timing import race
from tests.bot.feeds.mirror import business_days, fixing

QUOTES = np.linspace(0.043, 0.039, 20).tolist()


def _book(count, latest_start=DAY - timedelta(10)):
    starts = [(day := latest_start - timedelta(at * 7 % 1000)).replace(day=min(day.day, 25)) for at in range(count)]
    return [
        Swap("pay" if at % 3 else "receive", 1e7, add_months(start, 48 + at % 20 * 12), 0.03 + at % 9 / 1e3, start)
        for at, start in enumerate(starts)
    ]


def risk():
    swaps = _book(500)
    fixings = {day: fixing(day) / 100 for day in business_days(SOFR, DAY - timedelta(1100), DAY - timedelta(1))}

    def ours():
        curve = build_market_curve("sofr", DAY, PILLARS, QUOTES)
        pricer = Pricer(swaps, schedules_of(swaps, curve), curve, fixings, np.full(len(swaps), np.nan))
        return [pricer.npvs.sum(), *pricer.bucket_dv01().values()]

    def theirs():
        quotes = [ql.SimpleQuote(rate) for rate in QUOTES]
        curve, _ = oracle.overnight_curve("sofr", DAY, PILLARS, map(ql.QuoteHandle, quotes))
        index = ql.Sofr(handle := ql.YieldTermStructureHandle(curve))
        index.addFixings([oracle.to_ql(day) for day in fixings], list(fixings.values()))
        book, engine = [], ql.DiscountingSwapEngine(handle)
        for swap in swaps:
            schedule = oracle.schedule(swap.start, swap.maturity, ql.Annual, index.fixingCalendar())
            terms = swap.fixed_rate, index.dayCounter(), index, 0.0, 2, ql.Following, index.fixingCalendar(), True
            side = ql.Swap.Payer if swap.side == "pay" else ql.Swap.Receiver
            book.append(ql.OvernightIndexedSwap(side, swap.notional, schedule, *terms))
            book[-1].setPricingEngine(engine)
        figures = [sum(swap.NPV() for swap in book)]
        for quote, rate in zip(quotes, QUOTES, strict=True):
            quote.setValue(rate - 1e-6)
            figures.append((sum(swap.NPV() for swap in book) - figures[0]) * 100)
            quote.setValue(rate)
        index.clearFixings()
        return figures

    def agree(first, second):
        return np.allclose(first, second, rtol=1e-3, atol=1) and abs(first[0] - second[0]) < 1

    work, against = "500 running swaps, with DV01 on 20 pillars", "QuantLib, bumped and rebuilt"
    return race(work, against, ours, theirs, agree, rounds=3, faster_by=50)


def scaling(session, folder):
    curve = " ".join(f"{tenor}={rate:.4%}" for tenor, rate in zip(PILLARS, QUOTES, strict=True))
    session.answer(f"/curve {curve} market:sofr date:{DAY}")
    for count in (2_000, 200):
        rows = (
            f"T{at},{swap.side},10000000,{swap.fixed_rate:.3%},{swap.start},{swap.maturity},{at}.50"
            for at, swap in enumerate(_book(count, DAY + timedelta(1050)))
        )
        (folder / f"{count}.csv").write_text("\n".join(["Ref,Side,Notional,Fixed rate,Start,Maturity,MTM", *rows]))

    def answered(count):
        reply = session.answer(f"/swap file:{folder / f'{count}.csv'}")
        pages(reply)
        return reply.values["trades"] - reply.values["skipped"] == count

    sides = (lambda: answered(2_000)), (lambda: answered(200))
    return race("/swap on a statement of 2,000 trades", "200 trades", *sides, lambda *b: all(b), rounds=3, at_most=12)


def results():
    yield risk()
    with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder) / "store")) as database:
        yield scaling(Session(Service(database), Output(Path(folder))), Path(folder))
