"""Where a schedule's overtime and driving come from."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from geo_scheduler.model import Result, TeamDay, Text, clock
from geo_scheduler.model.timeline import timeline_of
from geo_scheduler.model.wording import duration


class Driving(NamedTuple):
    work: str
    visits: int
    minutes: int


def overtime_cause(result: Result, day: TeamDay) -> Text:
    """Say what makes this day longer than a normal one."""
    problem, travel = result.case.problem, result.case.travel
    calendar = problem.teams[day.team].calendar
    limits = timeline_of(problem, day).limits
    works = [problem.works[stop.work] for stop in day.stops]
    if not calendar.is_workday(day.day):
        return Text("All work on a day off is overtime.")
    if limits.is_exceeded_by(day.load):
        return Text(
            "The day holds more than can be worked: {time}. Make an optimised schedule.", time=duration(day.load)
        )
    for stop, work in zip(day.stops, works, strict=True):
        trip = stop.minutes + travel.round_trip(day.base, stop.site)
        if work.phase(stop.phase).kept_whole and trip > limits.normal:
            return Text(
                "{work} has an outage or a joint phase, which is kept whole: {time} with the drive.",
                work=work.name,
                time=duration(trip),
            )
    if day.leaves is not None and day.returns is not None and day.overtime > max(0, day.load - limits.normal):
        return Text(
            "The team leaves at {leaves}, and is back at {returns}, after its shift ends at {end}.",
            leaves=clock(day.leaves),
            returns=clock(day.returns),
            end=clock(limits.normal_end),
        )
    if (waiting := day.load - day.reserve - day.driving - day.working) >= day.overtime:
        if any(work.phase(stop.phase).equipment for stop, work in zip(day.stops, works, strict=True)):
            return Text("The team waits {time} for a set time, another team or a machine.", time=duration(waiting))
        return Text("The team waits {time} for a set time or for another team.", time=duration(waiting))
    if day.reserve >= day.overtime:
        return Text("The day also holds {time} of reserve for emergencies.", time=duration(day.reserve))
    for work in works:
        if calendar.next_workday(result.schedule.by_work[work.name][-1].day) > work.deadline:
            return Text("{work} is due on {day}, and has no day to spare.", work=work.name, day=work.deadline)
    return Text(
        "{work} on site and {driving} of driving go into one day, in place of a further trip.",
        work=duration(day.working),
        driving=duration(day.driving),
    )


def driving_by_work(days: Iterable[TeamDay]) -> list[Driving]:
    """Share the driving among the works, most first. A drive between two works counts half for each."""
    halves, visits = Counter[str](), Counter[str]()
    for day in days:
        works = [stop.work for stop in day.stops]
        visits.update(set(works))
        for n, drive in enumerate(day.drives):
            halves[works[max(n - 1, 0)]] += drive
            halves[works[min(n, len(works) - 1)]] += drive
    return [Driving(work, visits[work], round(minutes / 2)) for work, minutes in halves.most_common()]
