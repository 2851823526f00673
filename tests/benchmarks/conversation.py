from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.commands import all_commands
from bot.requests.line import find_command, split_options
from bot.service import Service
from bot.store.asker import Asker
from bot.store.database import Database
from tests.benchmarks.timing import race

ASKER = Asker("1", "ann", "server:1", "channel:1")
SOFR = "/curve 1m=3.71 3m=3.66 6m=3.58 1y=3.47 2y=3.39 3y=3.42 5y=3.55 7y=3.69 10y=3.87 30y=4.12 market:sofr"
LINES = (
    "/curve 2.0 2.2 2.4 2.6 2.8",
    "/curve 1y 2.0 2y 2.2 5y 2.4 10y 2.6 30y 2.8",
    "/df 4.5% 3y quarterly",
    "/rate 5y5y",
    "/check 10y 3.91",
    "/check 2y 3.38/40 5y 3.54/56 10y 3.90/92",
    "/swap pay 100mm 10y at 3.85",
    "/bond T 4 1/4 11/15/34 99-16+",
    "/pv 100k a year for 5 years at 4%",
)


def without_its_command(service, line):
    command, words = find_command(line, all_commands())
    return race(
        f"A line with no command, the worst of {len(LINES)} kinds",
        f"the same with /{command.name}",
        lambda: service.answer(all_commands()["ask"], {"text": words}, ASKER),
        lambda: service.answer(command, split_options(command, words), ASKER),
        lambda ours, theirs: (ours.headline, ours.values) == (theirs.headline, theirs.values),
        rounds=11,
        at_most=1.5,
    )


def results():
    """Yield the kind of line that loses most by naming no command."""
    with TemporaryDirectory() as folder:
        database = Database(Path(folder) / "curvebot.db")
        service = Service(database, lambda: datetime(2026, 5, 14, 9, tzinfo=UTC))
        command, words = find_command(SOFR, all_commands())
        service.record(service.answer(command, split_options(command, words), ASKER), ASKER)
        races = [without_its_command(service, line) for line in LINES]
        database.close()
    yield max(races, key=lambda result: result.ours / result.theirs)
