"""Cut phases into a part for each day and team (section 3.3.2)."""

from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import DAY, Case, Phase, Work
from geo_scheduler.planning.demand import phase_days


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
    def fixed(self) -> bool:
        """Whether it must be done on its earliest day."""
        return self.phase.fixed_date is not None


def cut_into_parts(case: Case, work: Work) -> list[Part]:
    """Return a work's parts in order, or none if a fixed date comes too soon or it lacks teams."""
    problem, calendar = case.problem, case.problem.bases[work.base].calendar
    round_trip = case.travel.round_trip(work.base, work.name)
    parts, earliest = [], date.min
    for phase in work.phases:
        earliest = max(earliest, problem.earliest_day(work, phase))
        if phase.fixed_date and phase.fixed_date < earliest:
            return []
        stages = phase_days(phase, round_trip, calendar)
        last = phase.on_site + round_trip * stages - calendar.day_minutes * (stages - 1)
        for stage in range(1, stages + 1):
            if phase.fixed_date:
                earliest = phase.fixed_date if stage == 1 else calendar.next_workday(earliest)
            minutes = last if stage == stages else calendar.day_minutes
            roles = range(1, phase.teams + 1)
            parts += [Part(work, phase, stage, stages, role, minutes, round_trip, earliest) for role in roles]
        if phase.fixed_date and phase.shift == "afternoon":
            earliest += DAY
    able = able_teams(case, parts)
    return parts if len(able) >= work.crew_size and able >= set(work.crew) else []


def able_teams(case: Case, parts: list[Part]) -> set[str]:
    """Return the teams that have one work's skills and are present on its fixed dates."""
    dates = {part.earliest for part in parts if part.fixed}
    return {team.name for team in case.problem.teams_for(parts[0].work) if not dates & team.absent}
