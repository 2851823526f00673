"""/import: a curve from a CSV file, a workbook or a publisher's download."""

from typing import get_args

from bot.commands.curve.reply import curve_reply
from bot.replies.answer import Reply
from bot.requests.command import Command, Option, choice
from bot.requests.curves import curve_read_options, read_once
from bot.requests.look_up import new_curve
from bot.requests.options import CHART, INTERP, MARKET, NAME, PRIVATE, UNIT
from bot.requests.pictures import asking_about_pictures, curve_question
from bot.requests.request import Request
from bot.requests.saving import saved_if_named
from engine import Compounding, InputError, QuoteType
from engine.markets import DateOrder
from engine.reading import ReadOptions
from engine.reading.curves import Reading, read_curve_file
from engine.reading.tables import TENOR_READINGS


def _read(request: Request, read_options: ReadOptions) -> Reading:
    if (upload := request.upload) is None:
        raise InputError("/import needs a file: attach one.")
    return Reading(upload.read.spec, upload.read.notes) if upload.read else read_curve_file(upload.data, read_options)


def run(request: Request) -> Reply:
    with asking_about_pictures(request, lambda seen: curve_question(request, seen)):
        reading = read_once(
            request, "file", lambda read_options: _read(request, read_options), curve_read_options(request)
        )
    spec = reading.spec.changed(interp=request.options.get("interp", reading.spec.interp))
    return saved_if_named(request, curve_reply(new_curve(request, spec, reading.notes)))


COMMANDS = (
    Command(
        "import",
        "A curve from a CSV file or a workbook: your own, a central bank's or EIOPA's",
        (
            Option(
                "file",
                "CSV, xlsx, xls, xlsb, ods, XML, PDF, a zip of those, or a screenshot",
                required=True,
                kind="file",
            ),
            Option("date", "Which date of a history (default: the latest), or the curve's date"),
            Option("column", "Which series or country, by its heading: EUR, Sweden, Euro with VA"),
            choice("type", "What the quotes are (default: what the file says, or spot)", QuoteType),
            choice("comp", "Compounding (default: what the file says, or annual)", Compounding),
            NAME,
            Option("sheet", "Which sheet of a workbook or file of a zip, by its name"),
            UNIT,
            choice("dates", "How to read dates such as 01/02/2026", get_args(DateOrder)),
            choice(
                "tenors", "What tenors without a unit count (default: what the file says, or years)", TENOR_READINGS
            ),
            MARKET,
            INTERP,
            PRIVATE,
            CHART,
        ),
        ("/import file:curve.csv",),
        run,
    ),
)
