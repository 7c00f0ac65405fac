"""Working days and hours. Times of day are minutes after midnight; a month is its first day."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from .clock_changes import to_steady, to_wall

DAY = timedelta(days=1)
MINUTES_A_DAY = 24 * 60
HALF_HOUR = 30
LONGEST_UNBROKEN = 6 * 60  # a team that is out for longer takes a break, and only a longer outage may hold one
BREAK_SOONER = 60  # how much before `break_start` a break may begin, where no window is given
BREAK_LATER = 120


class Window(NamedTuple):
    """The clock times between which something starts; they are equal for a start time."""

    earliest: int
    latest: int


class WeekdayHours(NamedTuple):
    """The hours of one day of the week, where they differ from the others'."""

    weekday: int
    day_start: int
    day_minutes: int
    overtime_minutes: int


@dataclass(frozen=True)
class Calendar:
    """When a base or a team works. `workdays` count from Monday, 0; `holidays` include public ones.

    The hours are those of a usual day: `on` gives a date's own. With `flexible_start` only the load makes overtime.
    Zero turns off `rest_minutes` and `max_days_running`.
    """

    day_start: int = 7 * 60 + 30
    afternoon_start: int = 12 * 60
    day_minutes: int = 528
    overtime_minutes: int = 120
    break_start: int = 12 * 60
    break_minutes: int = 0
    workdays: frozenset[int] = frozenset(range(5))
    holidays: frozenset[date] = frozenset()
    timezone: str = ""  # an IANA name; empty means the computer's own
    break_window: Window | None = None  # as given; `break_starts` is the one that holds
    flexible_start: bool = False
    rest_minutes: int = 11 * 60
    max_days_running: int = 6
    weekday_hours: tuple[WeekdayHours, ...] = ()

    def on(self, day: date) -> "Calendar":
        """Return the calendar with the hours of a date's weekday."""
        return self._by_weekday.get(day.weekday(), self)

    @cached_property
    def _by_weekday(self) -> dict[int, "Calendar"]:
        return {
            own.weekday: replace(
                self,
                day_start=own.day_start,
                day_minutes=own.day_minutes,
                overtime_minutes=own.overtime_minutes,
                weekday_hours=(),
            )
            for own in self.weekday_hours
        }

    @property
    def longest(self) -> int:
        """The most minutes that a day's load may reach."""
        return self.day_minutes + self.overtime_minutes

    @property
    def usual_break(self) -> int:
        """When the break begins if nothing moves it. A shift that `break_start` misses has it half way through."""
        for start in (self.break_start, self.break_start + MINUTES_A_DAY):
            if self.day_start < start < self.day_start + self.longest:
                return start
        return self.day_start + self.day_minutes // 2 // HALF_HOUR * HALF_HOUR

    @property
    def break_starts(self) -> Window:
        """The times between which the break begins. They move with `usual_break`."""
        given = self.break_window or Window(self.break_start - BREAK_SOONER, self.break_start + BREAK_LATER)
        if self.break_window and self.day_start < given.latest and given.earliest < self.day_start + self.longest:
            return given
        moved_by = self.usual_break - self.break_start
        return Window(given.earliest + moved_by, given.latest + moved_by)

    def steady(self, day: date, minute: int, *, second_time: bool = False) -> int:
        """Return a day's clock time on a clock that does not jump in the night. See `clock_changes`."""
        return to_steady(self.timezone, day, minute, second_time=second_time)

    def wall(self, day: date, steady: int) -> int:
        """Undo `steady`."""
        return to_wall(self.timezone, day, steady)

    def day_length(self, day: date) -> int:
        """Return the minutes by which the next day's steady clock is behind this day's."""
        return self.steady(day, MINUTES_A_DAY + MINUTES_A_DAY // 2) - MINUTES_A_DAY // 2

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
    """One team's break on one day. It neither drives nor works during it."""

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


def minute_of(day: date, moment: datetime) -> int:
    """Undo `moment_of`. A moment before the day's midnight is negative."""
    return (moment - datetime.combine(day, time())) // timedelta(minutes=1)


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
