"""The path of the overnight rate that a curve prices, meeting by meeting."""

from dataclasses import dataclass

from engine.errors import InputError
from engine.markets.meetings import BANKS, bank_of, last_known, meetings_from
from engine.portfolio.market import Market
from engine.questions.rates import MeetingsQuestion
from engine.quotes.decisions import PricedMeeting, overnight_rate, priced_in

MOST_DECISIONS, ONE_MOVE = 8, 25e-4


@dataclass(frozen=True)
class PricedPath:
    """The decisions that the curve reaches, of the `known` ones that lie ahead. Rates are decimals."""

    bank: str
    meetings: list[PricedMeeting]
    known: int
    today: float  # the overnight rate that changes count from
    curves_own_rate: float

    @property
    def changes(self) -> list[float]:
        """The overnight rate after each decision, less today's."""
        return [meeting.overnight - self.today for meeting in self.meetings]

    @property
    def moves(self) -> list[float]:
        """Each change as a number of 25 bp moves."""
        return [change / ONE_MOVE for change in self.changes]

    @property
    def is_smoothed(self) -> bool:
        """Whether no meeting has a quote of its own."""
        return not any(meeting.is_quoted for meeting in self.meetings)


def price_meetings(question: MeetingsQuestion, market: Market) -> PricedPath:
    """Return what a curve of overnight swaps prices for its central bank's next decisions."""
    bank = bank_of(market.curve.spec.market)
    assert bank
    ahead = meetings_from(bank, market.date)[:MOST_DECISIONS]
    if not ahead:
        raise InputError(
            f"The last known decision of {BANKS[bank].title} is on {last_known(bank)}. For a later period, ask for "
            "the rate between two dates."
        )
    priced = priced_in(market.curve, ahead)
    if not priced:
        raise InputError(f"The curve ends before {ahead[0].end}, when the next meeting's period does.")
    curves_own_rate = overnight_rate(market.curve)
    today = curves_own_rate if question.rate is None else question.rate
    return PricedPath(bank, priced, len(ahead), today, curves_own_rate)
