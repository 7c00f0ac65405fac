"""What a work waits for, as replanning needs to know it: who else must move, and who is to blame."""

from collections.abc import Iterable
from datetime import date

from geo_scheduler.model import DAY, Problem, Promise, Schedule, Text
from geo_scheduler.model.wording import day_name

from .checker.rules import is_done


def predecessors(problem: Problem, names: Iterable[str]) -> set[str]:
    """Return the works that must be finished before any of these starts, however far back."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        new = set(problem.works[waiting.pop()].after) - found
        found |= new
        waiting += new
    return found


def depended_on(problem: Problem, names: Iterable[str]) -> set[str]:
    """Return these works, with all that their dates depend on: predecessors, and those that share an outage."""
    found = set(names)
    groups = [{work.name for work, _ in members} for members in problem.outage_groups.values()]
    while new := predecessors(problem, found).union(*(group for group in groups if group & found)) - found:
        found |= new
    return found


def last_day(problem: Problem, name: str, schedule: Schedule) -> date | None:
    """Return the day on which a schedule finishes what is left of a work, if it does."""
    work = problem.works[name]
    first_day = problem.first_day(work.base)
    pieces = [piece for piece in schedule.by_work.get(name, ()) if piece.day >= first_day]
    return pieces[-1].day if pieces and all(is_done(phase, pieces) for phase in work.phases) else None


def holding_back(ahead: Problem, promise: Promise, schedule: Schedule) -> Text | None:
    """Name the predecessor that a schedule does not finish in time for a window, if there is one."""
    work = ahead.works[promise.work]
    wait = work.phases[0].wait_days
    ends = {name: last_day(ahead, name, schedule) for name in work.after}
    if not ends:
        return None
    name = max(ends, key=lambda name: ends[name] or date.max)
    day = ends[name]
    if day is None:
        return Text("It must follow {work}, which this schedule does not finish.", work=name)
    if wait and day + wait * DAY > promise.day:
        return Text(
            "It must follow {work}, which now ends on {day}, and then wait until {until}.",
            work=name,
            day=day_name(day),
            until=day_name(day + wait * DAY),
        )
    lead = sum(phase.on_site for phase in work.phases if phase.number <= promise.phase)
    end = schedule.by_work[name][-1].end or 0
    if (day, end + lead) > (promise.day, promise.end):
        return Text("It must follow {work}, which now ends on {day}.", work=name, day=day_name(day))
    return None
