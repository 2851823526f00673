"""Central banks, and the periods between their decisions."""

import csv
from datetime import date
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import NamedTuple

from engine.errors import InputError


class Bank(NamedTuple):
    """A central bank, with the key of the overnight market that its rate steers."""

    title: str
    committee: str
    market: str
    names: str  # what people call it or its meetings. Phrases are parted by commas.


BANKS = {
    "fed": Bank("the Fed", "FOMC", "sofr", "fomc, fed"),
    "ecb": Bank("the ECB", "ECB", "estr", "ecb"),
    "boe": Bank("the Bank of England", "MPC", "sonia", "mpc, boe"),
    "boj": Bank("the Bank of Japan", "BOJ", "tona", "boj"),
}


class Meeting(NamedTuple):
    """One decision, whose rate holds from `start` until the next meeting's start."""

    bank: str
    decision: date
    start: date
    end: date

    @property
    def name(self) -> str:
        return f"{self.decision:%b%y} {BANKS[self.bank].committee}"


@cache
def _dates(bank: str) -> list[tuple[date, date]]:
    """Return the day of each of the bank's decisions, with the day on which it takes effect."""
    lines = files("engine.markets").joinpath("meetings.csv").read_text(encoding="utf-8").splitlines()
    rows = (row for row in csv.reader(lines) if row[0] == bank)
    return [(date.fromisoformat(decision), date.fromisoformat(effective)) for _, decision, effective in rows]


def last_known(bank: str) -> date:
    """Return the day of the bank's last listed decision."""
    return _dates(bank)[-1][0]


def meetings_from(bank: str, day: date) -> list[Meeting]:
    """Return the meetings on or after a day, without the last known one, whose period has no known end."""
    if day.year < _dates(bank)[0][0].year:
        raise InputError(f"The meetings of {BANKS[bank].title} are known only from {_dates(bank)[0][0].year}.")
    pairs = pairwise(_dates(bank))
    return [Meeting(bank, decision, start, end) for (decision, start), (_, end) in pairs if decision >= day]


def bank_of(market: str | None) -> str | None:
    """Return the key of the bank that steers a market's rate, or None."""
    return next((key for key, bank in BANKS.items() if bank.market == market), None)
