"""Declares /rate, and finds its curves."""

from collections.abc import Sequence

from bot.commands.rate.parse import parse_points
from bot.commands.rate.reply import points_reply
from bot.replies.found import CurvesInUse
from bot.requests.command import Command, Option, Steps
from bot.requests.curves import find_curve
from bot.requests.fixings import for_periods
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE
from bot.requests.request import Request
from engine.answers import PointsResult, value_points
from engine.questions import PointsQuestion
from engine.quotes import Query
from engine.reading.values import spell_point


def _resolve(question: PointsQuestion, request: Request) -> CurvesInUse:
    periods = [point.period for point in question.points]
    found = find_curve(request, question.curve)
    other = for_periods(request, find_curve(request, question.against, found), periods) if question.against else None
    return CurvesInUse(for_periods(request, found, periods), other)


def _compute(question: PointsQuestion, curves: CurvesInUse) -> PointsResult:
    return value_points(question, curves.market, curves.other_market)


def _write_points(points: Sequence[Query]) -> str:
    return ", ".join(map(spell_point, points))


COMMANDS = (
    Command(
        "rate",
        "Rates, forwards, spreads and factors on a curve, with their change or carry",
        (
            Option(
                "query",
                "7y, 7y df, 5y5y, 3x6, 2s10s, dec fomc, SFRH7 or dates. Add chg, vs ust or carry 3m",
                required=True,
                field="points",
                write=_write_points,
            ),
            CURVE,
            PRIVATE,
            CHART,
            Option(
                "against", "Another curve, or an earlier day of this one: ust, yesterday, -1w, mtd", suggests="names"
            ),
            HORIZON,
        ),
        ("/rate 3y, 2y3y, 2s5s curve:2.0 2.2 2.4 2.6 2.8", "/rate 2.5y df", "/rate 5y carry 3m"),
        Steps(parse_points, _resolve, _compute, points_reply),
    ),
)
