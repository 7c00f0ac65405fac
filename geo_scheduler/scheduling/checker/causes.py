"""Why a work is late or left out, and what would clear it.

The optimiser first tries the work alone, with every team at its service. If it fails even then, the cause is whatever
must be lifted for it to succeed. Otherwise the cause is the other work that took its teams' time.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import DAY, MIN_PIECE, Case, Delay, Phase, Schedule, TeamDay, Text, Work, days_between

from .alone import Alone
from .rules import holds_pin, is_done

AMPLE = 3  # times the days that a work's hours and drives come to


class Cause(NamedTuple):
    kind: str
    cause: str
    cure: str


def delays(case: Case, schedule: Schedule, days: Sequence[TeamDay], finishes: Mapping[str, date]) -> Iterator[Delay]:
    until, loads = case.problem.settings.schedule_until, {(day.team, day.day): day.load for day in days}
    for name, work in sorted(case.in_scope.items(), key=lambda item: item[1].deadline):
        finish, missed = finishes.get(name), missed_dates(case, schedule, work)
        late = work.deadline < (finish or until + DAY)
        if late or missed or (work.due and not finish):
            inquiry = _Inquiry(case, schedule, loads, work, finish)
            cause = inquiry.unskilled() or (inquiry.missed(*missed[0]) if missed else inquiry.late())
            yield Delay(name, work.deadline, finish, late, *cause)
    for name, reason in case.problem.blocked.items():
        blocked = case.problem.works.get(name)
        if blocked and blocked.deadline <= until:
            yield Delay(name, blocked.deadline, None, True, "blocked", reason, "")


def hindrance(case: Case, work: Work) -> Cause | None:
    """Return what would stop a work that lies beyond the horizon, however far ahead one scheduled."""
    if cause := _Inquiry(case, Schedule(), {}, work, None).unskilled():
        return cause
    if _has_ample_time(case, work):
        return None
    alone = Alone.of(case, work)
    for phase in work.phases:
        if phase.fixed_date and not alone.meets(phase.number, phase.fixed_date):
            return _Inquiry(case, Schedule(), {}, work, None).missed(phase, phase.fixed_date)
    if not work.due or (alone.finish or date.max) <= work.deadline:
        return None
    far_enough = replace(case.problem, settings=replace(case.problem.settings, schedule_until=work.deadline))
    return _Inquiry(replace(case, problem=far_enough), Schedule(), {}, work, None).late()


def missed_dates(case: Case, schedule: Schedule, work: Work) -> list[tuple[Phase, date]]:
    """Return the fixed and pinned dates within the horizon that the schedule does not meet."""
    dates = [(phase, phase.fixed_date, tuple[str, ...]()) for phase in work.phases if phase.fixed_date]
    dates += [(work.phase(pin.phase), pin.day, pin.teams) for pin in case.problem.pins if pin.work == work.name]
    return [
        (phase, day)
        for phase, day, teams in sorted(dates, key=lambda found: found[0].number)
        if day <= case.problem.settings.schedule_until and not holds_pin(schedule, work.name, phase.number, day, teams)
    ]


def _has_ample_time(case: Case, work: Work) -> bool:
    """Whether a work's deadline is so far off that a trial would be wasted. A forecast may yet get several teams."""
    problem = case.problem
    if any(phase.fixed_date or phase.shift for phase in work.phases):
        return False
    first = max(problem.earliest_day(work, phase) for phase in work.phases)
    if work.estimated_minutes or not work.due:
        return first <= work.deadline
    teams = problem.teams_for(work)
    on_site_a_day = min(team.calendar.day_minutes for team in teams) - case.travel.round_trip(work.base, work.name)
    needed = AMPLE * sum(1 + phase.on_site // max(1, on_site_a_day) for phase in work.phases)
    day = first
    while needed and day <= work.deadline:
        needed -= sum(team.works_on(day) for team in teams) >= (len(teams) if work.crew else work.crew_size)
        day += DAY
    return not needed


@dataclass(frozen=True)
class _Inquiry:
    case: Case
    schedule: Schedule
    loads: Mapping[tuple[str, date], int]
    work: Work
    finish: date | None

    def unskilled(self) -> Cause | None:
        able = [team.name for team in self.case.problem.teams_for(self.work)]
        skills = ", ".join(sorted(self.work.skills))
        if unable := [team for team in self.work.crew if team not in able]:
            cause = Text("Its team, {team}, lacks the skills: {skills}.", team=unable[0], skills=skills)
            return Cause("skills", cause, Text("Give the work another team, or the team these skills."))
        if len(self.case.problem.teams_of(self.work.base)) < self.work.crew_size:
            cause = Text("It needs {count} teams at once, more than its base has.", count=self.work.crew_size)
            return Cause("teams", cause, Text("Add a team, or move the work to another base."))
        if len(able) < self.work.crew_size:
            cause = Text(
                "Teams needed with {skills}: {needed}. Base {base} has {count}.",
                skills=skills,
                needed=self.work.crew_size,
                base=self.work.base,
                count=len(able),
            )
            return Cause("skills", cause, Text("Give more teams these skills, or move the work to another base."))
        return None

    def missed(self, phase: Phase, day: date) -> Cause:
        kind, why, cure = self._why_missed(phase, day)
        return Cause(
            kind, Text("Phase {phase} cannot start on {day}: {why}", phase=phase.number, day=day, why=why), cure
        )

    def _why_missed(self, phase: Phase, day: date) -> Cause:
        problem, work = self.case.problem, self.work
        if day < problem.first_day(work.base):
            is_today = problem.record and day >= problem.today_at(work.base)
            why = Text("that day has already begun.") if is_today else Text("that day has gone by.")
            return Cause("conflict", why, Text("Give it a new date, or report it done."))
        alone = Alone.of(self.case, work).up_to(phase.number)
        if not alone.meets(phase.number, day):
            return self._missed_even_alone(alone, phase, day)
        present = [team.name for team in problem.teams_for(work) if day not in team.absent]
        fixed = [p for p in self.schedule.pieces if p.day == day and problem.works[p.work].phase(p.phase).fixed_date]
        rivals = [piece for piece in fixed if piece.work != work.name and set(piece.teams) & set(present)]
        free = set(present) - {team for piece in rivals for team in piece.teams}
        if rivals and (len(free) < phase.teams or not set(work.crew[: phase.teams]) <= free):
            names = ", ".join(dict.fromkeys(piece.work for piece in rivals))
            why = Text("it clashes with the fixed date of {works}, which takes its teams.", works=names)
            return Cause("conflict", why, Text("Move one of them to another day, or borrow a team for that day."))
        why = Text("the teams have no room for it and its preparation by then.")
        return Cause("capacity", why, Text("Move that date later, or add a team or overtime before it."))

    def _missed_even_alone(self, alone: Alone, phase: Phase, day: date) -> Cause:
        def is_met(trial: Alone) -> bool:
            return trial.meets(phase.number, day)

        possible = alone.first_day_for(phase.number)
        move = Text("Move that date.")
        if possible and possible > day:
            move = Text("Move that date to {day} or later.", day=possible)
        match alone.obstacle_to(is_met, day):
            case "materials":
                why = Text("its materials arrive on {day}.", day=alone.materials_arrive)
                return Cause("materials", why, _sooner_materials(alone, is_met, day, move))
            case "notice":
                return Cause("notice", Text("customers cannot be given their notice by then."), move)
            case "absences":
                why = Text("the teams that it needs are absent that day.")
                if day not in alone.absent_days(day):
                    why = Text("its teams are absent when what comes before it would be done.")
                return Cause("teams", why, Text("Move that date, or change the absence."))
            case "reserves":
                return Cause("capacity", Text("its teams' time before it is held for emergencies."), move)
        if phase is not self.work.phases[0] and (possible or date.max) > day:
            return Cause("conflict", Text("what must come before it cannot be over by then."), move)
        why = Text("even with no other work, it does not fit in its teams' day.")
        return Cause("length", why, Text("Check its hours, its shift and its teams."))

    def late(self) -> Cause:
        problem, work = self.case.problem, self.work
        limit = min(work.deadline, problem.settings.schedule_until)
        alone = Alone.of(self.case, work)
        is_overdue = work.deadline < alone.first_day
        possible = self.finish if is_overdue and self.finish else alone.finish
        if possible and possible <= limit:
            return self._crowded_out(limit)
        dated = [phase for phase in work.phases if phase.fixed_date and phase.fixed_date > limit]
        reachable = self.finish or possible or (dated[-1].fixed_date if dated else None)
        if reachable is None:
            cause = Text("Even with no other work, it does not fit in its teams' days.")
            return Cause("length", cause, Text("Check its hours, its shift and its teams."))
        move = Text("Move the deadline to {day}.", day=reachable)
        if limit < work.deadline:
            move = Text("It is not late yet: schedule further ahead to see its end.")
        if is_overdue:
            return Cause("overdue", Text("Its deadline had gone by before the schedule began."), move)
        if dated:
            return Cause(
                "conflict", Text("Phase {phase} is fixed after {day}.", phase=dated[0].number, day=limit), move
            )
        return self._late_even_alone(alone, limit, reachable, move)

    def _late_even_alone(self, alone: Alone, limit: date, reachable: date, move: str) -> Cause:
        def is_in_time(trial: Alone) -> bool:
            return (trial.finish or date.max) <= limit

        match alone.obstacle_to(is_in_time, limit):
            case "materials":
                cause = Text("Its materials arrive on {day}.", day=alone.materials_arrive)
                return Cause("materials", cause, _sooner_materials(alone, is_in_time, limit, move))
            case "notice":
                days = max(phase.notice_days for phase in self.work.phases)
                return Cause("notice", Text("Customers need {days} days' notice of its outage.", days=days), move)
            case "absences":
                cause = Text("Its teams are absent until {day}.", day=alone.absent_days(alone.finish or limit)[-1])
                return Cause("teams", cause, Text("Change the absence, or add a team. Or: {move}", move=move))
            case "reserves":
                cause = Text("Its teams' time up to {day} is held for emergencies.", day=limit)
                return Cause("capacity", cause, Text("Hold less in reserve, or add a team. Or: {move}", move=move))
        possible = min(alone.finish or reachable, reachable)
        return Cause(
            "length", Text("Even with no other work and full overtime, it takes until {day}.", day=possible), move
        )

    def _crowded_out(self, limit: date) -> Cause:
        problem, work = self.case.problem, self.work
        in_time = [piece for piece in self.schedule.by_work.get(work.name, ()) if piece.day <= limit]
        phase = next(phase for phase in work.phases if not is_done(phase, in_time))
        first = max([problem.earliest_day(work, phase), *(piece.day for piece in in_time)])
        hours = (sum(p.minutes for p in work.phases) - sum(p.minutes * len(p.teams) for p in in_time)) / 60
        cure = Text("Find {hours} team hours by {day}, with overtime or another team.", hours=hours, day=limit)
        if limit == work.deadline:
            cure = Text("{cure} Or raise its importance, or move its deadline.", cure=cure)
        days = days_between(first, limit)
        need = min(phase.on_site if phase.kept_whole else MIN_PIECE, phase.on_site) + self.case.travel.round_trip(
            work.base, work.name
        )

        def free_on(day: date, skilled: bool = True) -> int:
            teams = problem.teams_for(work) if skilled else problem.teams_of(work.base)
            room = ((t.calendar.longest, self.loads.get((t.name, day), 0)) for t in teams if t.works_on(day))
            return sum(longest - load >= min(need, longest) for longest, load in room)

        span = Text("from {first} to {last}", first=first, last=limit)
        if all(free_on(day) < phase.teams for day in days):
            if any(free_on(day, skilled=False) >= phase.teams for day in days):
                cause = Text(
                    "The teams with {skills} are full {span}.", skills=", ".join(sorted(work.skills)), span=span
                )
                return Cause("skills", cause, Text("Give another team these skills. Or: {cure}", cure=cure))
            if phase.teams > 1:
                cause = Text(
                    "No day {span} has {count} teams free for phase {phase}.",
                    span=span,
                    count=phase.teams,
                    phase=phase.number,
                )
                return Cause("teams", cause, cure)
        return Cause("capacity", Text("Other works leave its teams too little time {span}.", span=span), cure)


def _sooner_materials(alone: Alone, goal: Callable[[Alone], bool], limit: date, otherwise: str) -> str:
    """Return a cure that names the last day on which the materials would still do, if there is one."""
    days = days_between(alone.first_day, limit)
    too_late = bisect_left(days, True, key=lambda day: not goal(alone.with_materials_on(day)))
    if not too_late:
        return otherwise
    return Text("Have them there by {day}. Or: {move}", day=days[too_late - 1], move=otherwise)
