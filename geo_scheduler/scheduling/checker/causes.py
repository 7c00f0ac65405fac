"""Why a work is late or left out, and what would clear it.

The work is first tried alone, with every team at its service. What stops it even then is the cause;
otherwise the cause is the other work that took its teams' time.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import DAY, MIN_PIECE, Case, Delay, Phase, Schedule, TeamDay, Text, Work, days_between

from .rules import holds_pin, is_done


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
    spans = soonest(case, work)
    for phase in work.phases:
        if phase.fixed_date and spans[phase.number][0] > phase.fixed_date:
            return _Inquiry(case, Schedule(), {}, work, None).missed(phase, phase.fixed_date)
    first, last = spans[work.phases[-1].number]
    if (first if work.estimated_minutes else last) <= work.deadline:  # a forecast may yet get several teams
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


def soonest(case: Case, work: Work) -> dict[int, tuple[date, date]]:
    """Return each phase's first and last day, were the work alone and every day as long as allowed."""
    problem = case.problem
    calendar = max((team.calendar for team in problem.teams_for(work)), key=lambda calendar: calendar.longest)
    full = max(MIN_PIECE, calendar.longest - case.travel.round_trip(work.base, work.name))
    spans, day, room = {}, date.min, 0
    for phase in work.phases:
        wanted = max(problem.earliest_day(work, phase), phase.fixed_date or date.min)
        if wanted > day:
            day = wanted if wanted == phase.fixed_date else calendar.next_workday(wanted - DAY)
            room = full
        elif phase.shift == "morning" or room < min(phase.on_site, full if phase.kept_whole else MIN_PIECE):
            day, room = day + DAY if day + DAY == phase.fixed_date else calendar.next_workday(day), full
        first, room = day, room - phase.on_site
        while room < 0:
            day, room = calendar.next_workday(day), room + full
        spans[phase.number], room = (first, day), room * (phase.shift != "afternoon")
    return spans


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
        possible = soonest(self.case, work)[phase.number][0]
        move = Text("Move that date to {day} or later.", day=possible)
        if day < problem.first_day(work.base):
            is_today = problem.record and day >= problem.today_at(work.base)
            why = Text("that day has already begun.") if is_today else Text("that day has gone by.")
            return Cause("conflict", why, Text("Give it a new date, or report it done."))
        if possible > day and (arrival := self._materials_needed_by(phase.number, 0, day)):
            why = Text("its materials arrive on {day}.", day=problem.earliest_day(work))
            return Cause("materials", why, Text("Have them there by {day}. Or: {move}", day=arrival, move=move))
        if possible > day:
            return Cause("conflict", Text("what must come before it cannot be over by then."), move)
        present = [team.name for team in problem.teams_for(work) if day not in team.absent]
        if len(present) < phase.teams or not set(work.crew[: phase.teams]) <= set(present):
            why = Text("the teams that it needs are absent that day.")
            return Cause("teams", why, Text("Move that date, or change the absence."))
        fixed = [p for p in self.schedule.pieces if p.day == day and problem.works[p.work].phase(p.phase).fixed_date]
        rivals = [piece for piece in fixed if piece.work != work.name and set(piece.teams) & set(present)]
        free = set(present) - {team for piece in rivals for team in piece.teams}
        if len(free) < phase.teams or not set(work.crew[: phase.teams]) <= free:
            names = ", ".join(dict.fromkeys(piece.work for piece in rivals))
            why = Text("it clashes with the fixed date of {works}, which takes its teams.", works=names)
            return Cause("conflict", why, Text("Move one of them to another day, or borrow a team for that day."))
        why = Text("the teams have no room for it and its preparation by then.")
        return Cause("capacity", why, Text("Move that date later, or add a team or overtime before it."))

    def late(self) -> Cause:
        problem, work = self.case.problem, self.work
        last = work.phases[-1].number
        limit = min(work.deadline, problem.settings.schedule_until)
        possible = soonest(self.case, work)[last][1]
        move = Text("Move the deadline to {day}.", day=self.finish or possible)
        if limit < work.deadline:
            move = Text("It is not late yet: schedule further ahead to see its end.")
        if work.deadline < problem.first_day(work.base):
            return Cause("overdue", Text("Its deadline had gone by before the schedule began."), move)
        if possible <= limit:
            return self._crowded_out(limit)
        if dated := [phase for phase in work.phases if phase.fixed_date and phase.fixed_date > limit]:
            cause = Text("Phase {phase} is fixed after {day}.", phase=dated[0].number, day=limit)
            return Cause("conflict", cause, move)
        if arrival := self._materials_needed_by(last, 1, limit):
            cause = Text("Its materials arrive on {day}.", day=problem.earliest_day(work))
            return Cause("materials", cause, Text("Have them there by {day}. Or: {move}", day=arrival, move=move))
        unannounced = replace(work, phases=tuple(replace(phase, notice_days=0) for phase in work.phases))
        if soonest(self.case, unannounced)[last][1] <= limit:
            days = max(phase.notice_days for phase in work.phases)
            return Cause("notice", Text("Customers need {days} days' notice of its outage.", days=days), move)
        cause = Text("Even with no other work and full overtime, it takes until {day}.", day=possible)
        return Cause("length", cause, move)

    def _materials_needed_by(self, number: int, end: int, limit: date) -> date | None:
        """Return the last materials date with which a phase would begin (`end` 0) or end (1) in time."""
        problem = self.case.problem
        for day in reversed(days_between(problem.settings.start, min(limit, problem.earliest_day(self.work) - DAY))):
            if soonest(self.case, replace(self.work, materials_date=day))[number][end] <= limit:
                return day
        return None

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
