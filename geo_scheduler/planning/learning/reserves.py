"""The hours that each base should hold each month for a type of work, by what that type has really taken."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import sqrt

from geo_scheduler.model import month_of

from .days import PastDay, Visit

FEWEST_MONTHS = 2
FEWEST_WORKS = 10
FEWEST_DAYS = 10  # of a month, on which a base's teams were given work; with fewer, the project was not in use
LEAST_CHANGE = 0.15
SURE = 2.5  # standard errors
_WORKS_FOR_HALF = 30  # a month with so many works counts as much, for the same month next year, as all the others


@dataclass(frozen=True)
class Usage:
    """What a type took at a base. `minutes` are by whole month, driving included, and `works` are counted likewise.

    `error` is the standard error of their sum, as a share of it, were the works to come at random.
    """

    type: str
    base: str
    minutes: Mapping[date, int]
    works: Mapping[date, int]
    error: float

    def expected(self, held: Mapping[date, int], months: Sequence[date]) -> dict[date, int]:
        """Return the whole hours to hold in some months. `held` is the office's own table, whose seasons are kept."""
        is_shaped = all(held.get(month) for month in self.minutes)
        usual = {month: held.get(month, 0) if is_shaped else 1 for month in (*self.minutes, *months)}
        level = sum(self.minutes.values()) / sum(usual[month] for month in self.minutes)
        hours = {}
        for month in months:
            year_before = month_of(month, -12)
            works = self.works.get(year_before, 0)
            trust = works / (works + _WORKS_FOR_HALF)
            hours[month] = round(((1 - trust) * level * usual[month] + trust * self.minutes.get(year_before, 0)) / 60)
        return hours

    def differs(self, expected_hours: float, held_hours: float) -> bool:
        return abs(expected_hours - held_hours) > max(LEAST_CHANGE * held_hours, SURE * self.error * expected_hours)


def usages(days: Sequence[PastDay], types: Collection[str], first: date, today: date) -> Iterator[Usage]:
    """Yield the usage of each of these types at each base with evidence enough, in the whole months from `first`."""
    whole = [day for day in days if first <= month_of(day.day) < month_of(today)]
    in_use = Counter((base, month_of(day)) for base, day in {(day.base, day.day) for day in whole})
    visits = defaultdict(list)
    for day in whole:
        for visit in day.visits:
            if (
                visit.type in types
                and visit.status != "not_done"
                and in_use[day.base, month_of(day.day)] >= FEWEST_DAYS
            ):
                visits[visit.type, day.base].append((month_of(day.day), visit))
    for (kind, base), own in sorted(visits.items()):
        months = sorted(month for (other, month), count in in_use.items() if other == base and count >= FEWEST_DAYS)
        if len(months) >= FEWEST_MONTHS and (usage := _usage(kind, base, months, own)):
            yield usage


def _usage(kind: str, base: str, months: Sequence[date], visits: Sequence[tuple[date, Visit]]) -> Usage | None:
    """Stops with no report count as planned, while they are the lesser part. A call-out was made, report or none."""
    by_month, by_work, unvouched = Counter[date](), Counter[int](), 0
    for month, visit in visits:
        hindered = min(visit.minutes, visit.word.minutes_left) if visit.word and visit.was_hindered else 0
        minutes = visit.minutes - hindered + visit.driving
        by_month[month] += minutes
        by_work[visit.work] += minutes
        unvouched += minutes * (visit.word is None and not visit.call_out)
    if len(by_work) < FEWEST_WORKS or 2 * unvouched >= by_work.total():
        return None
    works = Counter(month for month, _ in {(month, visit.work) for month, visit in visits})
    error = sqrt(sum(minutes**2 for minutes in by_work.values())) / by_work.total()
    return Usage(kind, base, {month: by_month[month] for month in months}, works, error)
