"""Cut phases into a part for each day and team (section 3.3.2)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import DAY, MIN_PIECE, Calendar, Case, Phase, Work
from geo_scheduler.model.reach import Reach


@dataclass(frozen=True, eq=False)
class Part:
    """One team's day (`stage`) of a phase. Role 1 is the lead. `minutes` include the round trip."""

    work: Work
    phase: Phase
    stage: int
    stages: int
    role: int
    minutes: int
    round_trip: int
    earliest: date

    @property
    def site(self) -> str:
        return self.work.site_of(self.phase)

    @property
    def fixed(self) -> bool:
        """Whether it must be done on its earliest day."""
        return self.phase.fixed_date is not None


def cut_into_parts(case: Case, work: Work) -> list[Part]:
    """Return a work's parts in order, or none if a fixed date comes too soon or it lacks teams."""
    problem, calendar = case.problem, case.problem.bases[work.base].calendar
    parts, earliest = [], date.min
    for phase in work.phases:
        earliest = max(earliest, problem.earliest_day(work, phase))
        if phase.fixed_date and phase.fixed_date < earliest:
            return []
        if phase.fixed_date:
            earliest = phase.fixed_date
        round_trip = case.travel.round_trip(work.base, work.site_of(phase))
        days = list(_days(phase, round_trip, calendar, Reach(problem).best_day(work, phase), earliest))
        stages = len(days)
        for stage, (day, minutes) in enumerate(days, 1):
            earliest = day
            roles = range(1, phase.teams + 1)
            parts += [Part(work, phase, stage, stages, role, minutes, round_trip, earliest) for role in roles]
        if phase.fixed_date and phase.shift == "afternoon":
            earliest += DAY
    able = able_teams(case, parts)
    return parts if len(able) >= work.crew_size and able >= set(work.crew) else []


def _days(
    phase: Phase, round_trip: int, calendar: Calendar, best: Calendar | None, first: date
) -> Iterator[tuple[date, int]]:
    """Yield the earliest day and the minutes of each stage: a normal day, but for the last, which may run over.

    A fixed phase has its days, and so their own hours. A site too far for the base's day takes its teams' longest.
    """
    left = phase.on_site
    day = first
    while left > 0:
        hours = calendar.on(day) if phase.fixed_date else calendar
        usual = hours.day_minutes - round_trip
        if usual < MIN_PIECE:
            hours = best or hours
            usual = max(MIN_PIECE, hours.longest - round_trip)
        minutes = left if left <= hours.longest - round_trip else min(left, usual)
        yield day, minutes + round_trip
        left -= minutes
        day = calendar.next_workday(day) if phase.fixed_date else day


def able_teams(case: Case, parts: list[Part]) -> set[str]:
    """Return the teams that have one work's skills and are present on its fixed dates."""
    dates = {part.earliest for part in parts if part.fixed}
    return {team.name for team in case.problem.teams_for(parts[0].work) if not dates & team.absent}
