"""Finds the cash flows that a request's options mean: typed, or columns of its file."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from bot.replies.answer import Flows
from bot.requests.command import Option, choice
from bot.requests.request import Request
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_FLOWS, MAX_TEXT
from engine.notes import warning
from engine.reading import MOST_CHOICES, ReadOptions
from engine.reading.flows import (
    AS_WRITTEN,
    BY_WORD,
    CashFlows,
    FlowFile,
    as_run_off,
    read_flows_text,
    run_off_of,
    split_sum,
)
from engine.reading.tables import ALL, TENOR_READINGS, OtherKindError

_PERIODS = {"annual": "years", "semiannual": "half-years", "quarterly": "quarters", "monthly": "months"}
# The words of `read`, each with the wish that it settles.
_WAYS: dict[str, tuple[str, object]] = {
    **{word: ("tenors", word) for word in TENOR_READINGS},
    **{word: ("dates", word) for word in ("day-first", "month-first")},
    **{word: ("unit", word) for word in ("thousands", "decimal")},
    **{word: ("signs", word) for word in (BY_WORD, AS_WRITTEN)},
    "future": ("drops_past", True),
}
_WORDS = {(wish, str(value)): word for word, (wish, value) in _WAYS.items()}
_MOST_KEPT_FLOWS = 3 * MAX_FLOWS
_STARTS_LIKE_AMOUNT = re.compile(r"[-+(€$£¥ ]*[0-9.]")

_NOUNS = {"liabilities": "liabilities", "assets": "assets", "driver": "driver's figures", "scr": "capital's figures"}
DRIVER = "driver"  # the one option that may ask for a run-off
FREQUENCY = choice("frequency", "Of a bare list, or of numbered periods (default: annual)", _PERIODS)
FILE_OPTIONS = (
    Option("file", "A CSV or workbook with periods or dates, and columns of amounts", kind="file"),
    Option("sheet", "Which sheet of the workbook, by its name"),
    Option("read", "Settles a doubt in the file: day-first, month-first, year-ends, thousands, future"),
)


def _kept(flows: CashFlows, used: Iterable[CashFlows] = (), option: str = "") -> Flows:
    """`used` are the columns that other options took, which were not passed over after all."""
    headings = {name for other in used for name in re.split(" [+-] ", other.heading)}
    flows = replace(flows, passed_over=tuple(name for name in flows.passed_over if name not in headings))
    noun = _NOUNS.get(option, "amounts")
    years, amounts = [tenor.years for tenor in flows.tenors], list(flows.amounts)
    if flows.parts:
        years = list(dict.fromkeys(years))
        if len(years) * len(flows.parts) > _MOST_KEPT_FLOWS:
            raise InputError(f"The products have more than the limit of {_MOST_KEPT_FLOWS:,} cash flows between them.")
    parts = {name: [own.get(time, 0.0) for time in years] for name, own in flows.parts.items()}
    return Flows(
        years=years,
        amounts=list(map(math.fsum, zip(*parts.values(), strict=True))) if parts else amounts,
        parts=parts,
        origin=flows.origin,
        is_run_off=flows.is_run_off,
        unit=flows.list_unit,
        is_dated=bool(flows.days),
        has_periods=flows.has_periods,
        has_streams=flows.has_streams,
        notes=flows.all_notes(noun),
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
        is_one_column_twice = len({(flows.heading, flows.is_run_off) for flows in read.values()}) < len(read)
        if is_one_column_twice or any(part.items() - options.items() for part in own):
            continue
        kept += sum(len(flows.amounts) + sum(map(len, flows.parts.values())) for flows in read.values())
        flows = (
            {option: _kept(flows, read.values(), option) for option, flows in read.items()}
            if kept <= _MOST_KEPT_FLOWS
            else None
        )
        labels = {way.label.partition(":")[0]: way.label for way in reversed(each) if way.label}
        choices.append(Choice("; ".join(reversed(labels.values())), None, options, flows))
        if len(choices) == MOST_CHOICES:
            break
    return choices


def _taken(request: Request, options: Iterable[str], own: str) -> tuple[str, ...]:
    texts = (request.options[option] for option in options if option != own)
    return tuple(name for text in texts if not run_off_of(text) for name in split_sum(text))


def _column(file: FlowFile, option: str, text: str, read_options: ReadOptions) -> CashFlows:
    flows = run_off_of(text) if option == DRIVER else None
    if flows is None or file.has_heading(text, read_options):
        return file.read(replace(read_options, column=text or None))
    return as_run_off(lambda: file.read(replace(read_options, column=flows or ALL, first=1.0)))


def _typed(option: str, read_options: ReadOptions, text: str) -> CashFlows:
    flows = run_off_of(text) if option == DRIVER else None
    if flows is None:
        return read_flows_text(text, read_options)
    if not flows:
        raise InputError("`BEL` needs the cash flows: attach a `file`, or write `BEL of 100 90 80`.")
    return as_run_off(lambda: read_flows_text(flows, replace(read_options, first=1.0)))


def _from_file(request: Request, wanted: Mapping[str, ReadOptions], if_headed: Collection[str]) -> dict[str, Flows]:
    upload = request.upload
    if upload and upload.flows and wanted.keys() - {*if_headed} <= upload.flows.keys():
        return {option: upload.flows[option] for option in wanted if option in upload.flows}
    if not (upload and upload.data):
        raise InputError("The file is empty, or was not kept. Attach it again, with these options.")
    file, read, question = FlowFile(upload.data), dict[str, CashFlows](), ""
    settled = {"sheet": request.options.get("sheet"), **(request.optional("read", _read_ways) or {})}
    wanted = {option: replace(read_options, **settled) for option, read_options in wanted.items()}
    options = [o for o in wanted if o not in if_headed or file.has_heading(request.options[o], wanted[o])]
    ways: dict[str, Sequence[Choice]] = {}
    for option in options:
        try:
            read_options = replace(wanted[option], taken=_taken(request, options, option))
            read[option] = _column(file, option, request.options[option], read_options)
            ways[option] = [Choice("", reading=read[option])]
        except InputError as error:
            if isinstance(error, OtherKindError):
                raise
            if not error.choices or error.choices[0].reading is None:
                raise error.reworded() from None
            ways[option], question = error.choices, question or f"{f'For `{option}`: ' if options[1:] else ''}{error}"
    if question:
        raise InputError(question, choices=_combined(request, ways))
    if all(flows.choices for flows in read.values()):
        request.offered.extend(_combined(request, {option: flows.choices for option, flows in read.items()}))
    return {option: _kept(flows, read.values(), option) for option, flows in read.items()}


def _asked_once(request: Request, questions: Sequence[InputError]) -> InputError:
    """A choice settles the same doubt in the later options too."""
    first, *others = questions

    def settling(choice: Choice) -> Choice:
        way = choice.label.partition(":")[0]
        alike = [own for other in others for own in other.choices if own.label.partition(":")[0] == way]
        changes = {
            name: text for own in alike for name, text in own.options.items() if text != request.options.get(name)
        }
        return replace(choice, options={**choice.options, **changes})

    return first.reworded(choices=map(settling, first.choices))


def _from_text(request: Request, wanted: Mapping[str, ReadOptions]) -> dict[str, Flows]:
    read, questions = dict[str, CashFlows](), list[InputError]()
    for option, read_options in wanted.items():
        try:
            read[option] = request.required(option, partial(_typed, option, read_options))
        except InputError as error:
            if not (error.choices or questions):
                raise
            questions.append(error)
    if questions:
        raise _asked_once(request, questions)
    for option, flows in read.items():
        request.account(option, flows.leftovers)
        request.offer(option, flows.choices)
        if len(spelt := flows.spelt) <= MAX_TEXT:
            request.plain.update({option: spelt, **dict.fromkeys(flows.spelling_replaces)})
    return {option: _kept(flows) for option, flows in read.items()}


def _with_frequency(request: Request, read_options: ReadOptions) -> ReadOptions:
    return replace(read_options, tenors=_PERIODS.get(request.options.get("frequency", ""), read_options.tenors))


def find_flows(
    request: Request, wanted: Mapping[str, ReadOptions], if_headed: Collection[str] = ()
) -> dict[str, Flows]:
    """With a file, each option names a column, unless it holds amounts and another does not.

    Those in `if_headed` are left out unless the file has that very heading.
    """
    given = {option: _with_frequency(request, own) for option, own in wanted.items() if option in request.options}
    found: dict[str, Flows] = {}
    if "file" in request.options:
        named = {o: own for o, own in given.items() if not _STARTS_LIKE_AMOUNT.match(request.options[o])}
        named = named if named.keys() - {*if_headed} else given
        found = request.once("flows", dict[str, Flows], lambda: _from_file(request, named, if_headed))
    elif stray := next((option for option in ("sheet", "read") if option in request.options), None):
        raise InputError(f"`{stray}` is for a file. Attach one, or leave it out.")
    found = found | _from_text(request, {o: own for o, own in given.items() if o not in (*found, *if_headed)})
    if "frequency" in request.options and not any(flows.has_periods for flows in found.values()):
        option, note = next(iter(given)), warning("`frequency` was not used, since these flows have their own times.")
        found[option] = found[option].model_copy(update={"notes": (note, *found[option].notes)})
    return {option: found[option] for option in given if option in found}


def find_columns(
    request: Request, option: str, headings: dict[str, str], read_options: ReadOptions
) -> dict[str, Flows]:
    """Several columns of the one table that is pasted in an option."""
    read_options = _with_frequency(request, read_options)
    read = {
        key: request.required(option, partial(read_flows_text, read_options=replace(read_options, column=heading)))
        for key, heading in headings.items()
    }
    return {key: _kept(flows, read.values(), key) for key, flows in read.items()}
