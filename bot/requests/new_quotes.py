"""New quotes that do not say what they are keep the market of the name that they are saved under."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace

from engine.errors import Choice, InputError, quoted
from engine.markets import CURVE_MARKETS
from engine.notes import warning
from engine.reading import ReadOptions
from engine.reading.curves import Reading
from engine.reading.values import name_key


def keeping_market(
    read: Callable[[ReadOptions], Reading],
    read_options: ReadOptions,
    name: str | None,
    markets_of: Callable[[Collection[str]], Mapping[str, str | None]],
) -> tuple[Reading, list[Choice]]:
    """Return the quotes, read as the market of the saved curve `name` if nothing else says what they are.

    The choice of reading them as spot rates after all comes with that.
    """
    reading = read(read_options)
    says_what_it_is = reading.is_stated or reading.spec.nature or reading.spec.is_flat or read_options.comp
    market = None
    if name and not says_what_it_is:
        with suppress(InputError):
            market = markets_of([name]).get(name_key(name))
    if not (name and market):
        return reading, []
    reading = read(replace(read_options, market=market))
    note = warning(f"{quoted(name)} is a curve of {CURVE_MARKETS[market].title}, so these were read as that too.")
    as_spot = Choice("As spot rates", None, {"type": "spot"}, read(replace(read_options, type="spot")))
    return replace(reading, notes=(note, *reading.notes)), [as_spot]
