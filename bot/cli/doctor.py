"""`curvebot doctor`: tries each thing that the bot needs, and says how to mend what fails."""

import asyncio
import tempfile
from collections.abc import AsyncIterator, Mapping
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import discord

from bot.discord_app.process.login import explained_login, proxy
from bot.feeds.fetcher import Fetcher
from bot.feeds.kept import Day, Fetch, Kept
from bot.feeds.publishers import AUCTIONS, CURVES, FIXINGS
from bot.feeds.source import Source
from bot.pictures import is_installed
from bot.service import Service, local_now
from bot.settings import Settings, SettingsError
from bot.store.database import Database, StoreError
from engine.markets import BANKS, last_known

_MEETING_NOTICE = timedelta(183)
_NETWORK_ADVICE = "Check the network and HTTPS_PROXY, or set CURVEBOT_FEEDS to a mirror or to off."


class Finding(NamedTuple):
    """The outcome of one check."""

    subject: str
    is_ok: bool
    text: str


async def _check_discord(settings: Settings) -> AsyncIterator[Finding]:
    """Log in, and report on the token and on the ways in which the app may be installed."""
    if not settings.token:
        yield Finding("token", False, "DISCORD_TOKEN is not set. Put it in the environment or in .env.")
        return
    async with discord.Client(intents=discord.Intents(guilds=True), proxy=proxy()) as client:
        try:
            with explained_login():
                await client.login(settings.token)
        except (SettingsError, ConnectionError) as error:
            yield Finding("token", False, str(error))
            return
        yield Finding("token", True, "accepted")
        app = client.application
    installs = {
        "Guild Install": app and app.guild_integration_config,
        "User Install": app and app.user_integration_config,
    }
    missing = " and ".join(name for name, config in installs.items() if not config)
    fix = f"In the Developer Portal, under Installation, tick {missing}."
    yield Finding("installs", not missing, fix if missing else "server and user")


def _check_store(settings: Settings) -> Finding:
    """Report whether the store is sound and can be written to."""
    with closing(settings.database()) as database:
        try:
            if not database.is_sound():
                return Finding("store", False, f"{database} is damaged. Use: curvebot restore --replace FILE")
            with database.writing():
                return Finding("store", True, str(database))
        except StoreError as error:
            return Finding("store", False, f"{database}: {error}")


def meeting_dates(today: date) -> Finding:
    """Report how far the central banks' meeting dates are known, with a warning if they end soon."""
    ending = [
        f"{bank.title} on {last_known(key)}" for key, bank in BANKS.items() if last_known(key) - today < _MEETING_NOTICE
    ]
    if ending:
        return Finding(
            "meetings", True, f"warning: the known dates end for {', '.join(ending)}. Upgrade Curvebot for more."
        )
    return Finding("meetings", True, f"known until {min(map(last_known, BANKS))}")


async def _check_publisher(source: Source, fetcher: Fetcher, service: Service) -> Finding:
    """Fetch a publisher's latest figures, and report their date."""

    async def latest(tried: Mapping[str, str]) -> tuple[Day | None, Kept]:
        kept = Kept(service.database, service.clock(), tried)
        return kept.on_or_before(source, date.max), kept

    async def take_in(fetch: Fetch, data: bytes) -> None:
        service.take_in(fetch, data)

    latest_day, kept = await fetcher.around(latest, take_in)
    if not latest_day:
        return Finding(source.name, False, f"{'; '.join(kept.faults) or 'no figures came'}. {_NETWORK_ADVICE}")
    due = kept.due(source, date.max)
    is_late = source not in AUCTIONS and latest_day.date < due and source.timetable.is_overdue(due, kept.now)
    return Finding(source.name, True, f"latest {latest_day.date}" + (f", though {due} is due" if is_late else ""))


async def _run_checks(settings: Settings) -> bool:
    """Print each finding as it comes, and return whether all are good."""
    findings = []

    def report(finding: Finding) -> None:
        findings.append(finding)
        print(f"{'ok  ' if finding.is_ok else 'FAIL'} {finding.subject}: {finding.text}", flush=True)

    async for finding in _check_discord(settings):
        report(finding)
    report(_check_store(settings))
    report(meeting_dates(local_now().date()))
    pictures = "installed" if is_installed() else "not installed: the extra `pictures` reads them"
    report(Finding("pictures", True, pictures))
    if settings.feeds == "off":
        report(Finding("feeds", True, "switched off"))
    else:
        # An empty store, so that each publisher is really asked.
        with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder) / "scratch.db")) as scratch:
            fetcher = Fetcher(settings.feeds, settings.user_agent)
            for source in (*CURVES.values(), *FIXINGS.values(), *AUCTIONS):
                report(await _check_publisher(source, fetcher, Service(scratch)))
    return all(finding.is_ok for finding in findings)


def doctor(settings: Settings) -> int:
    """Run every check, and return the exit status."""
    return 0 if asyncio.run(_run_checks(settings)) else 1
