"""The capital of each future year: as given, or run off with a driver or with the best estimate that remains."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from bot.replies.answer import Flows
from bot.replies.figures import money
from bot.replies.flows import parts_of
from bot.requests.flows import DRIVER
from bot.requests.request import Request
from engine import InputError
from engine.arrays import Floats, floats
from engine.curves import add_months, is_month_end
from engine.errors import Choice, quoted
from engine.notes import warning
from engine.quotes import QuotedCurve
from engine.valuation import remaining_values, run_off

_NOISE = 1e-9


@dataclass(frozen=True)
class RunOff:
    """A year's `remaining` value, one row a product, is that at its `dates` of the flows after its `paid_by`."""

    flows: Flows
    dates: Floats
    paid_by: Floats
    remaining: Floats


@dataclass(frozen=True)
class Capital:
    amounts: Floats
    driver: Floats | None = None
    run_off: RunOff | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def source(self) -> str:
        if self.driver is None:
            return ""
        return f", in step with the {'best estimate that remains' if self.run_off else 'driver'}"


def _yearly(flows: Flows, noun: str) -> Floats:
    """Balance-sheet dates count from the first of them. Of a finer projection, the whole years are taken."""
    times, reach = floats(flows.years), 0.02 if flows.is_dated else 1e-9
    if flows.is_dated and times[0] < 0.1:
        times = times - times[0]
    years = np.arange(np.floor(times[-1] + reach) + 1)
    nearest = np.abs(times - years[:, None]).argmin(axis=1)
    is_regular = len(times) == len(years) or (len(times) > len(years) and np.ptp(np.diff(times)) < reach)
    if not is_regular or np.abs(times[nearest] - years).max() > reach:
        raise InputError(
            f"Give the {noun} for every whole year from year 0 on, once each: `100 80 60` or `0y=100 1y=80`."
        )
    return floats(np.take(flows.amounts, nearest))


def _anniversaries(origin: date, count: int) -> Floats:
    days = (add_months(origin, 12 * year, to_month_end=is_month_end(origin)) for year in range(count))
    return floats([(day - origin).days / 365 for day in days])


def _run_off(flows: Flows, basic: QuotedCurve, is_in_advance: bool) -> RunOff:
    """A flow at a year's end is paid by then, unless it is the next period's, in advance."""
    years, count = floats(flows.years), int(flows.years[-1]) + 2
    dates = _anniversaries(flows.origin or basic.origin, count) if flows.is_dated else floats(np.arange(count))
    paid_by = np.where(dates > 0, dates + (-1e-6 if is_in_advance else 1e-6), -1.0)
    kept = paid_by < years[-1]
    amounts = floats(list(parts_of(flows).values()))
    return RunOff(
        flows, dates[kept], paid_by[kept], remaining_values(basic.curve, years, amounts, dates[kept], paid_by[kept])
    )


def _positive(run: RunOff) -> Floats:
    driver = run.remaining.sum(axis=0)
    driver[np.abs(driver) < _NOISE * np.abs(driver).max()] = 0
    if driver[0] > 0 and driver.min() >= 0:
        return floats(driver)
    year, parts = int(np.argmax(driver < 0)), zip(run.flows.parts, run.remaining, strict=False)
    usable = [name for name, own in parts if own[0] > 0 and own.min() >= 0]
    raise InputError(
        f"The best estimate that remains at year {year} is {money(driver[year])}, so it cannot run the capital off. "
        "Give a `driver` that stays positive, such as the value of the outgo alone, `BEL of Claims`, or the sum at "
        "risk. Or give `scr` for each year.",
        choices=[Choice(f"Run off with {name}", None, {DRIVER: f"BEL of {name}"}) for name in usable[:4]],
    )


def without_percents(request: Request) -> Request:
    """Only a driver's proportions matter."""
    if DRIVER not in request.options or "file" in request.options:
        return request
    return replace(request, options={**request.options, DRIVER: request.options[DRIVER].replace("%", "")})


def _thinned_note(request: Request) -> str:
    if "file" not in request.options or DRIVER not in request.options:
        return "Only the figures at whole years were used."
    text = request.options[DRIVER]
    request.offered.append(Choice(f"Run off with the value that remains of {text}", None, {DRIVER: f"BEL of {text}"}))
    return warning(
        f"only the figures of {quoted(text)} at whole years were used. That suits a balance, not a cash flow."
    )


def capital_of(request: Request, scr: Flows, driver: Flows | None, basic: QuotedCurve) -> Capital:
    if driver and len(scr.amounts) > 1:
        raise InputError(
            "With `driver`, `scr` is the opening capital alone.", "/solvency margin 90 driver:1000 800 500"
        )
    if driver and driver.is_run_off:
        run = _run_off(driver, basic, request.options.get("timing") == "start")
        return Capital(run_off(scr.amounts[0], remaining := _positive(run)), remaining, run)
    yearly = _yearly(driver, "driver") if driver else _yearly(scr, "capital")
    notes = [_thinned_note(request)] if len(yearly) < len((driver or scr).years) else []
    return Capital(run_off(scr.amounts[0], yearly), yearly, notes=notes) if driver else Capital(yearly, notes=notes)
