"""Working days and hours. Times of day are minutes after midnight; a month is its first day."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

DAY = timedelta(days=1)
MINUTES_A_DAY = 24 * 60


@dataclass(frozen=True)
class Calendar:
    """When a base or a team works. `workdays` count from Monday, 0; `holidays` include public ones."""

    day_start: int = 7 * 60 + 30
    afternoon_start: int = 12 * 60
    day_minutes: int = 528
    overtime_minutes: int = 120
    break_start: int = 12 * 60
    break_minutes: int = 0
    workdays: frozenset[int] = frozenset(range(5))
    holidays: frozenset[date] = frozenset()
    timezone: str = ""  # an IANA name; empty means the computer's own

    @property
    def longest(self) -> int:
        """The most minutes that a day's load may reach."""
        return self.day_minutes + self.overtime_minutes

    def zoned(self, moment: datetime) -> datetime:
        """Return a moment in this calendar's time zone."""
        return moment.astimezone(ZoneInfo(self.timezone) if self.timezone else None)

    def local(self, moment: datetime) -> datetime:
        """Return what the clocks here show at a moment, to set beside a schedule's days and times."""
        return self.zoned(moment).replace(tzinfo=None)

    def is_workday(self, day: date) -> bool:
        return day.weekday() in self.workdays and day not in self.holidays

    def workdays_between(self, first: date, last: date) -> list[date]:
        return [day for day in days_between(first, last) if self.is_workday(day)]

    def next_workday(self, day: date) -> date:
        """Return the first working day after `day`."""
        day += DAY
        while not self.is_workday(day):
            day += DAY
        return day


@dataclass(frozen=True)
class Break:
    """The midday break of one day. Nobody drives or works during it."""

    start: int
    end: int

    def within(self, first: int, last: int) -> int:
        """Return the minutes of break between two clock times."""
        return max(0, min(last, self.end) - max(first, self.start))

    def to_working(self, minute: int) -> int:
        """Return a clock time on a clock that stands still during the break."""
        return minute - self.within(self.start, minute)

    def to_clock(self, minute: int, *, ending: bool = False) -> int:
        """Undo `to_working`. What ends as the break begins ends before it; what starts then, after it."""
        return minute + (self.end - self.start) * (minute > self.start or (minute == self.start and not ending))


def moment_of(day: date, minute: int) -> datetime:
    """Return a day's minute as a local time; in a night's work it falls on another date."""
    return datetime.combine(day, time()) + timedelta(minutes=minute)


def days_between(first: date, last: date) -> list[date]:
    """Return the days from `first` to `last`, both included."""
    return [first + n * DAY for n in range((last - first).days + 1)]


def month_of(day: date, later: int = 0) -> date:
    """Return the month of `day`, or the one `later` months after it."""
    year, month = divmod(day.year * 12 + day.month - 1 + later, 12)
    return date(year, month + 1, 1)


def month_end(day: date) -> date:
    return month_of(day, 1) - DAY


def monday_of(day: date) -> date:
    return day - day.weekday() * DAY
