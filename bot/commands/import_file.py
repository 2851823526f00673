"""/import: a curve from a CSV, TSV or xlsx file."""

from typing import cast, get_args

from bot.core.command import Command, Option, choice
from bot.core.curves import new_curve
from bot.core.options import CHART, NAME, PRIVATE
from bot.core.request import Request
from bot.present.curve import curve_reply, saved_if_named
from bot.reply.answer import Reply
from engine import Compounding, InputError, QuoteType
from engine.files.read import read_curve_file
from engine.files.selection import Choices, RateUnit
from engine.markets.conventions import DateOrder


def run(request: Request) -> Reply:
    if request.upload is None:
        raise InputError("/import needs a file: attach one.")
    order = cast(DateOrder | None, request.options.get("dates"))
    choices = Choices(
        request.today,
        date=request.day("date", order),
        column=request.options.get("column"),
        sheet=request.options.get("sheet"),
        type=request.optional("type", QuoteType),
        comp=request.optional("comp", Compounding),
        unit=cast(RateUnit | None, request.options.get("unit")),
        dates=order,
    )
    reading = read_curve_file(request.upload.data, choices)
    return saved_if_named(request, curve_reply(new_curve(request, reading.spec, reading.notes)))


COMMANDS = (
    Command(
        "import",
        "A curve from a CSV, TSV or xlsx file: your own, a central bank's or EIOPA's",
        (
            Option("file", "A CSV, TSV or xlsx file", required=True, kind="file"),
            Option("date", "Which date of a history (default: the latest with data)"),
            Option("column", "Which series or country, by its heading: EUR, Sweden, Euro with VA"),
            choice("type", "What the quotes are (default: the publisher's convention, or spot)", QuoteType),
            choice("comp", "Compounding (default: the publisher's convention, or annual)", Compounding),
            NAME,
            Option("sheet", "Which sheet of a workbook, by its name"),
            choice("unit", "How numbers without a % sign are written (default: percent)", get_args(RateUnit)),
            choice("dates", "How to read dates such as 01/02/2026", get_args(DateOrder)),
            PRIVATE,
            CHART,
        ),
        ("/import file:curve.csv",),
        run,
    ),
)
