"""Commands that are posted by the clock."""

from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, and_, delete, func, insert, select, update

from bot.store.database import Database
from bot.store.schema import schedules
from engine.curves import add_months
from engine.errors import InputError

MAX_SCHEDULES = 20
DAYS = ("weekdays", "daily", "weekly", "monthly")
_SATURDAY = 5


@dataclass(frozen=True)
class PostSchedule:
    """A command line, with where and when it is posted."""

    scope: str
    number: int
    place: str
    parent: str | None
    author_id: str
    author_name: str
    line: str
    at: str  # the local time of day
    zone: str
    days: str
    first_day: date  # fixes the weekday, or the day of the month
    due_at: float | None  # None once it is paused or ended
    trouble: str | None = None  # why it stopped, or what became of the last post

    @property
    def channel_id(self) -> int:
        """Discord's id of the channel that it posts in."""
        return int(self.place.rpartition("/")[2])

    def _is_on(self, day: date) -> bool:
        """Tell whether a post is due on this local day."""
        if self.days == "monthly":
            months = (day.year - self.first_day.year) * 12 + day.month - self.first_day.month
            return day == add_months(self.first_day, months)
        if self.days == "weekly":
            return day.weekday() == self.first_day.weekday()
        return self.days == "daily" or day.weekday() < _SATURDAY

    def next_after(self, moment: datetime) -> datetime:
        """Return the first time after `moment` at which a post is due.

        A time that a clock change skips comes an hour later, and one that it repeats comes once.
        """
        zone = ZoneInfo(self.zone)
        days = (moment.astimezone(zone).date() + timedelta(count) for count in range(-1, 40))
        times = (datetime.combine(day, time.fromisoformat(self.at), zone) for day in days if self._is_on(day))
        in_utc = (local.astimezone(UTC) for local in times)
        return next(due for due in in_utc if due > moment)


def _is_schedule(scope: str, number: int) -> ColumnElement[bool]:
    """Return the condition that picks one schedule."""
    return and_(schedules.c.scope == scope, schedules.c.number == number)


class ScheduleStore:
    """The schedules of all servers."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, schedule: PostSchedule) -> int:
        """Store a schedule under the server's next number, and return that number."""
        usage = select(func.count(), func.max(schedules.c.number)).where(schedules.c.scope == schedule.scope)
        with self._database.writing(schedule.scope) as connection:
            count, highest = connection.execute(usage).one()
            if count >= MAX_SCHEDULES:
                raise InputError(f"This server is at its limit of {MAX_SCHEDULES} schedules.", "/schedule list")
            number = (highest or 0) + 1
            connection.execute(insert(schedules), asdict(schedule) | {"number": number})
        return number

    def _where(self, condition: ColumnElement[bool]) -> list[PostSchedule]:
        """Return the schedules that meet a condition, in order of number."""
        with self._database.reading() as connection:
            rows = connection.execute(select(schedules).where(condition).order_by(schedules.c.number))
            return [PostSchedule(**row) for row in rows.mappings()]

    def of(self, scope: str) -> list[PostSchedule]:
        """Return a server's schedules."""
        return self._where(schedules.c.scope == scope)

    def remove(self, scope: str, number: int) -> bool:
        """Delete a schedule, and return whether there was one."""
        with self._database.writing(scope) as connection:
            return bool(connection.execute(delete(schedules).where(_is_schedule(scope, number))).rowcount)

    def due(self, now: datetime) -> list[PostSchedule]:
        """Return the schedules of all servers whose time has come."""
        return self._where(schedules.c.due_at <= now.timestamp())

    def claim(self, schedule: PostSchedule, now: datetime, trouble: str | None) -> bool:
        """Move a schedule on to its next time, and return whether this call did. Only one process succeeds."""
        unclaimed = _is_schedule(schedule.scope, schedule.number), schedules.c.due_at == schedule.due_at
        claimed = {"due_at": schedule.next_after(now).timestamp(), "trouble": trouble}
        with self._database.writing() as connection:
            return bool(connection.execute(update(schedules).where(*unclaimed).values(claimed)).rowcount)

    def report(self, schedule: PostSchedule, trouble: str | None, *, stops: bool = False) -> None:
        """Record what became of the last post, and under `stops` pause the schedule."""
        values = {"trouble": trouble, **({"due_at": None} if stops else {})}
        with self._database.writing() as connection:
            connection.execute(update(schedules).where(_is_schedule(schedule.scope, schedule.number)).values(values))
