"""Finds the cash flows that a request's options mean: typed, or columns of its file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from bot.replies.answer import Flows
from bot.requests.command import Option, choice
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_FLOWS, MAX_TEXT
from engine.reading.doubt import MOST_CHOICES, Wishes
from engine.reading.flows.build import CashFlows
from engine.reading.flows.read import FlowFile, read_flows_text, split_sum
from engine.reading.flows.signs import AS_WRITTEN, BY_WORD
from engine.reading.tables.kinds import OtherKindError
from engine.reading.tables.times import TENOR_WISHES

_PERIODS = {"annual": "years", "semiannual": "half-years", "quarterly": "quarters", "monthly": "months"}
# The words of `read`, each with the wish that it settles.
_WAYS: dict[str, tuple[str, object]] = {
    **{word: ("tenors", word) for word in TENOR_WISHES},
    **{word: ("dates", word) for word in ("day-first", "month-first")},
    **{word: ("unit", word) for word in ("thousands", "decimal")},
    **{word: ("signs", word) for word in (BY_WORD, AS_WRITTEN)},
    "future": ("drops_past", True),
}
_WORDS = {(wish, str(value)): word for word, (wish, value) in _WAYS.items()}
_MOST_KEPT_FLOWS = 3 * MAX_FLOWS
_STARTS_LIKE_AMOUNT = re.compile(r"[-+(€$£¥ ]*[0-9.]")

FREQUENCY = choice("frequency", "Of a bare list, or of numbered periods (default: annual)", _PERIODS)
FILE_OPTIONS = (
    Option("file", "A CSV or workbook with periods or dates, and columns of amounts", kind="file"),
    Option("sheet", "Which sheet of the workbook, by its name"),
    Option("read", "Settles a doubt in the file: day-first, month-first, year-ends, thousands, future"),
)


def _kept(flows: CashFlows, used: Iterable[CashFlows] = ()) -> Flows:
    """`used` are the columns that other options took, which were not passed over after all."""
    headings = {name for other in used for name in re.split(" [+-] ", other.heading)}
    flows = replace(flows, passed_over=tuple(name for name in flows.passed_over if name not in headings))
    years = [tenor.years for tenor in flows.tenors]
    return Flows(
        years=years,
        amounts=list(flows.amounts),
        unit=flows.list_unit,
        is_dated=bool(flows.days),
        has_periods=flows.has_periods,
        has_streams=flows.has_streams,
        notes=flows.all_notes,
    )


def _read_ways(text: str) -> dict[str, Any]:
    words = text.lower().replace(",", " ").split()
    if unknown := [word for word in words if word not in _WAYS]:
        raise InputError(f"{quoted(unknown[0])} is not one of {quoted_list(_WAYS, 20)}.")
    return dict(_WAYS[word] for word in words)


def _as_options(request: Request, option: str, way: Choice) -> dict[str, str | None]:
    own = {"column": option, "sheet": "sheet"}
    options: dict[str, str | None] = {own[wish]: value for wish, value in way.options.items() if wish in own}
    if words := sorted(_WORDS[wish, str(value)] for wish, value in way.options.items() if wish not in own):
        options["read"] = " ".join([request.options.get("read", ""), *words]).strip()
    return options


def _combined(request: Request, ways: dict[str, Sequence[Choice]]) -> list[Choice]:
    """Each way of reading every option, where they agree about the file. Each carries its flows, if they are few."""
    choices, kept = list[Choice](), 0
    for each in product(*ways.values()):
        own = [_as_options(request, option, way) for option, way in zip(ways, each, strict=True)]
        options = {name: value for part in own for name, value in part.items()}
        read = {
            option: way.reading for option, way in zip(ways, each, strict=True) if isinstance(way.reading, CashFlows)
        }
        is_one_column_twice = len({flows.heading for flows in read.values()}) < len(read)
        if is_one_column_twice or any(part.items() - options.items() for part in own):
            continue
        kept += sum(len(flows.amounts) for flows in read.values())
        flows = (
            {option: _kept(flows, read.values()) for option, flows in read.items()}
            if kept <= _MOST_KEPT_FLOWS
            else None
        )
        labels = {way.label.partition(":")[0]: way.label for way in reversed(each) if way.label}
        choices.append(Choice("; ".join(reversed(labels.values())), None, options, flows))
        if len(choices) == MOST_CHOICES:
            break
    return choices


def _taken(request: Request, options: Sequence[str], own: str) -> tuple[str, ...]:
    return tuple(name for option in options if option != own for name in split_sum(request.options[option]))


def _from_file(request: Request, options: Sequence[str], wishes: Wishes) -> dict[str, Flows]:
    upload = request.upload
    if upload and set(options) <= set(upload.flows):
        return {option: upload.flows[option] for option in options}
    if not (upload and upload.data):
        raise InputError("The file is empty, or was not kept. Attach it again, with these options.")
    file, read, question = FlowFile(upload.data), dict[str, CashFlows](), ""
    wishes = replace(wishes, sheet=request.options.get("sheet"), **(request.optional("read", _read_ways) or {}))
    ways: dict[str, Sequence[Choice]] = {}
    for option in options:
        try:
            read[option] = file.read(
                replace(wishes, column=request.options[option] or None, taken=_taken(request, options, option))
            )
            ways[option] = [Choice("", reading=read[option])]
        except InputError as error:
            if isinstance(error, OtherKindError):
                raise
            if not error.choices or error.choices[0].reading is None:
                raise InputError(str(error)) from None
            ways[option], question = error.choices, question or f"{f'For `{option}`: ' if options[1:] else ''}{error}"
    if question:
        raise InputError(question, choices=_combined(request, ways))
    if all(flows.choices for flows in read.values()):
        request.offered.extend(_combined(request, {option: flows.choices for option, flows in read.items()}))
    return {option: _kept(flows, read.values()) for option, flows in read.items()}


def find_flows(request: Request, options: Sequence[str], wishes: Wishes) -> dict[str, Flows]:
    """With a file, each option names a column, unless it holds amounts and another does not."""
    given = [option for option in options if option in request.options]
    wishes = replace(wishes, tenors=_PERIODS.get(request.options.get("frequency", ""), wishes.tenors))
    found: dict[str, Flows] = {}
    if "file" in request.options:
        named = [option for option in given if not _STARTS_LIKE_AMOUNT.match(request.options[option])] or given
        found = request.once("flows", dict[str, Flows], lambda: _from_file(request, named, wishes))
    elif stray := next((option for option in ("sheet", "read") if option in request.options), None):
        raise InputError(f"`{stray}` is for a file. Attach one, or leave it out.")
    for option in (option for option in given if option not in found):
        flows = request.required(option, lambda text: read_flows_text(text, wishes))
        request.account(option, flows.leftovers)
        request.offer(option, flows.choices)
        if len(spelt := flows.spelt) <= MAX_TEXT:
            request.plain.update({option: spelt, **dict.fromkeys(flows.spelling_replaces)})
        found = found | {option: _kept(flows)}
    if "frequency" in request.options and not any(flows.has_periods for flows in found.values()):
        first, note = found[given[0]], "Warning: `frequency` was not used, since these flows have their own times."
        found = found | {given[0]: first.model_copy(update={"notes": (note, *first.notes)})}
    return {option: found[option] for option in given}


def find_columns(request: Request, option: str, headings: dict[str, str], wishes: Wishes) -> dict[str, Flows]:
    """Several columns of the one table that is pasted in an option."""
    wishes = replace(wishes, tenors=_PERIODS.get(request.options.get("frequency", ""), wishes.tenors))
    read = {
        key: request.required(option, partial(read_flows_text, wishes=replace(wishes, column=heading)))
        for key, heading in headings.items()
    }
    return {key: _kept(flows, read.values()) for key, flows in read.items()}
