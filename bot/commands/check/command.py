"""/check: which of a dealer's marks are off, by how much, and why."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from bot.commands.check import reply as marks
from bot.commands.check.chart import marks_chart
from bot.commands.check.headline import HEADLINED_MARKETS, headline, market_warnings
from bot.commands.swap.command import answer_trade
from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.figures import in_bp
from bot.replies.later import Later
from bot.replies.points import basis_of
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.fixings import for_periods
from bot.requests.options import CHART, CURVE, PRIVATE_BY_DEFAULT, read_tolerance
from bot.requests.pictures import asking_about_pictures, run_question
from bot.requests.request import Request
from bot.requests.treasuries import Treasuries
from engine import Bond, InputError
from engine.errors import quoted, quoted_list
from engine.marks import Checked, best_sides_in, cost_of, judge_run
from engine.notes import warning
from engine.questions import Mark
from engine.quotes import QuotedCurve
from engine.reading import ReadOptions
from engine.reading.phrases import is_statement, read_run
from engine.reading.statements import holds_trades, marks_in_file
from engine.reading.tables import ALL

_DEFAULT_TOLERANCE, _WILD_MISS = 1e-4, 100e-4


def _how_judged(checked: list[Checked], curve: QuotedCurve) -> str:
    """Only what applies to these marks."""
    ways = []
    for mark in checked:
        subject = mark.mark.subject
        if isinstance(subject, Bond):
            ways.append("bonds as yields")
        elif subject.unit == "df":
            ways.append("factors as spot rates")
        elif not subject.measure:
            ways.append(f"tenors as {basis_of(curve)}")
    return f"Read {', '.join(dict.fromkeys(ways))}. " if ways else ""


def _is_corporate(checked: Checked) -> bool:
    return isinstance(bond := checked.mark.subject, Bond) and bond.market.is_corporate


def _mark_counter(request: Request) -> Callable[[str], int]:
    curve, treasuries = find_curve(request).quoted, Treasuries(request)

    def count(text: str) -> int:
        with suppress(InputError):
            return sum(isinstance(entry, Mark) for entry in read_run(text, curve.origin, curve, treasuries).entries)
        return 0

    return count


def _with_marks_of_file(request: Request) -> Request:
    """A run in a file is read as if it were pasted. A statement stays a file."""
    request = request.taking_file("marks")

    def look_up() -> str:
        upload = request.upload
        return (
            ""
            if not upload or upload.statement
            else marks_in_file(upload.data, ReadOptions(request.today, sheet=request.options.get("sheet")))
        )

    with asking_about_pictures(request, lambda seen: run_question(request, seen, _mark_counter(request))):
        text = request.once("marks", str, look_up)
    if not text:
        return request
    return replace(
        request, options={"marks": text} | {name: own for name, own in request.options.items() if name != "file"}
    )


def answer_check(request: Request) -> Reply:
    if "file" in request.options and not (request := _with_marks_of_file(request)).options.get("marks"):
        return answer_trade(request, "marks")
    if is_statement(text := request.options["marks"]) or holds_trades(text, request.today):
        return answer_trade(request, "marks")
    request = with_named_curve(request, "marks")
    given = request.optional("tolerance", read_tolerance)
    tolerance = _DEFAULT_TOLERANCE if given is None else given
    found = find_curve(request)
    treasuries = Treasuries(request)
    pasted = read_run(request.options["marks"], found.quoted.origin, found.quoted, treasuries)
    periods = [e.subject.period for e in pasted.entries if isinstance(e, Mark) and not isinstance(e.subject, Bond)]
    with suppress(InputError):  # a future without its fixings is skipped, and the others are judged
        found = for_periods(request, found, periods)
    curve = found.quoted
    request.offer("marks", pasted.choices)
    if not pasted.has_marks:
        raise InputError(
            f"{quoted(request.options['marks'])} holds no marks. A mark is a tenor or a bond followed by its level."
        )
    request.account("marks", pasted.leftovers)
    run = judge_run(pasted.entries, curve, tolerance)
    results, checked = run.results, run.checked
    markets = best_sides_in(checked)
    notes = [
        *found.notes,
        *pasted.notes,
        *treasuries.notes,
        *market_warnings(run, markets),
        *words.futures_note(periods),
    ]
    if pasted.loose_numbers:
        notes.append(f"Not read as marks: {quoted_list(pasted.loose_numbers)}.")
    if wild := [marks.name_of(c, run) for c in checked if abs(c.net_miss) > _WILD_MISS and not _is_corporate(c)]:
        notes.append(
            warning(f"so far off that it may be something else, such as a change or a spread: {quoted_list(wild)}.")
        )
    if beyond := [marks.name_of(c, run) for c in checked if curve.parameters and c.years > curve.extrapolated_after]:
        notes.append(f"Extrapolated, past the last liquid point: {quoted_list(beyond)}.")
    if any(not isinstance(c.mark.subject, Bond) and c.mark.subject.is_forward for c in checked):
        notes += words.rounding_note(curve)
    if marks.has_sides(run):
        notes.append("A two-way quote is shown and judged by its side closer to fair value, unless that lies inside.")
    costs = [cost_of(result, curve) if isinstance(result, Checked) else None for result in results]
    answer = headline(run, markets, [cost for cost in costs if cost is not None])
    rows = tuple(
        marks.record(r) | ({} if cost is None else {"cost": cost}) for r, cost in zip(results, costs, strict=True)
    )
    return Reply(
        title="Mark check",
        headline=answer,
        reading=f"{_how_judged(checked, curve)}Tolerance {tolerance * 1e4:g} bp. {words.curve_line(found)}",
        tables=marks.tables(run),
        details=marks.details(run, markets if len(markets) > HEADLINED_MARKETS else ()),
        notes=tuple(notes),
        values={
            "marks": len(results),
            "off": sum(mark.is_off for mark in checked),
            "crossed": sum(market.is_crossed for market in markets),
            "cause": run.cause,
            "shift_bp": None if run.shift is None else in_bp(run.shift),
            "outliers": sum(mark.is_outlier for mark in checked),
            "tolerance_bp": round(tolerance * 1e4, 10),
        },
        rows=rows,
        working=Later(lambda: marks.working(checked, curve)) if checked else (),
        export=rows,
        chart=marks_chart(run, curve, tolerance, answer) if checked else None,
    )


COMMANDS = (
    Command(
        "check",
        "Check a dealer's marks against a curve, privately",
        (
            Option(
                "marks",
                "Paste the run: 5y 3.52/54, 2s10s 35bp, T 4 1/4 11/15/34 99-16+. With a file: all",
                required=True,
                usual_column=ALL,
            ),
            CURVE,
            Option("tolerance", "In bp (default: 1)"),
            PRIVATE_BY_DEFAULT,
            CHART,
            Option("file", "A run or a statement: CSV, a workbook, a PDF or a screenshot", kind="file"),
            Option("sheet", "Which sheet of the workbook, by its name"),
            Option("read", "Settles a doubt in a statement: day-first, month-first, plus-pays, or the marks' heading"),
        ),
        ("/check 2y 2.19/21; 5y 2.86/88 curve:2.0 2.2 2.4 2.6 2.8", "/check 2y 3.30 5y 3.72 2s5s 40bp tolerance:2"),
        answer_check,
        private=True,
    ),
)
