"""Why a work is late or left out, and what would clear it.

The optimiser first tries the work alone, with every team at its service. If it fails even then, the cause is whatever
must be lifted for it to succeed. Otherwise the cause is the other work that took its teams' time.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, Self

from geo_scheduler.model import DAY, MIN_PIECE, Case, Delay, Phase, Schedule, TeamDay, Text, Work, days_between

from .alone import Alone, absent_days
from .deadlines import Finish, day_and_time
from .obstacles import absence_words, materials_arrival, rest_words, sooner_materials
from .room import Room
from .roster import Roster
from .rules import holds_pin, is_done, open_promises

AMPLE = 3  # times the days that a work's hours and drives come to


class Cause(NamedTuple):
    kind: str
    cause: str
    cure: str


def delays(
    roster: Roster, schedule: Schedule, days: Sequence[TeamDay], finishes: Mapping[str, Finish]
) -> Iterator[Delay]:
    case = roster.case
    until = case.problem.settings.schedule_until
    loads = {(day.team, day.day): day.load for day in days}
    for name, work in sorted(case.in_scope.items(), key=lambda item: item[1].deadline):
        finish = finishes.get(name)
        missed = missed_dates(case, schedule, work)
        late = (finish or Finish(until + DAY)).days_late(work) > 0
        if late or missed or (work.due and not finish):
            inquiry = _Inquiry(roster, schedule, loads, work, finish)
            cause = inquiry.unskilled() or (inquiry.missed(*missed[0]) if missed else inquiry.late())
            yield Delay(name, work.deadline, finish.day if finish else None, late, *cause, work.deadline_time)
    for name, reason in case.problem.blocked.items():
        blocked = case.problem.works.get(name)
        if blocked and blocked.deadline <= until:
            yield Delay(name, blocked.deadline, None, True, "blocked", reason, "", blocked.deadline_time)


def hindrance(case: Case, work: Work) -> Cause | None:
    """Return what would stop a work that lies beyond the horizon, however far ahead one scheduled."""
    if cause := _Inquiry.alone(case, work).unskilled():
        return cause
    if _has_ample_time(case, work):
        return None
    alone = Alone.of(case, work)
    for phase in work.phases:
        if phase.fixed_date and not alone.meets(phase.number, phase.fixed_date):
            return _Inquiry.alone(case, work).missed(phase, phase.fixed_date)
    if not work.due or alone.is_in_time(work.deadline):
        return None
    far_enough = replace(case.problem, settings=replace(case.problem.settings, schedule_until=work.deadline))
    return _Inquiry.alone(replace(case, problem=far_enough), work).late()


def missed_dates(case: Case, schedule: Schedule, work: Work) -> list[tuple[Phase, date]]:
    """Return the fixed and pinned dates within the horizon that the schedule does not meet.

    An announced day is among them where its phase is left out. One that has only moved is a broken rule instead.
    """
    dates = [(phase, phase.fixed_date, tuple[str, ...]()) for phase in work.phases if phase.fixed_date]
    dates += [(work.phase(pin.phase), pin.day, pin.teams) for pin in case.problem.pins if pin.work == work.name]
    set_already = {(phase.number, day) for phase, day, _ in dates}
    for promise in open_promises(case, work):
        phase = work.phase(promise.phase)
        if (phase.number, promise.day) not in set_already and not is_done(phase, schedule.by_work.get(work.name, ())):
            dates.append((phase, promise.day, ()))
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
    week = days_between(first, first + 6 * DAY)
    shortest = min(team.calendar.on(day).day_minutes for team in teams for day in week)
    away = {team.name: absent_days(team) for team in teams}
    on_site_a_day = shortest - max(case.travel.round_trip(work.base, site) for site in work.sites)
    needed = AMPLE * sum(1 + phase.on_site // max(1, on_site_a_day) for phase in work.phases)
    day = first
    while needed and day <= work.deadline:
        present = sum(team.works_on(day) and day not in away[team.name] for team in teams)
        needed -= present >= (len(teams) if work.crew else work.crew_size)
        day += DAY
    return not needed


@dataclass(frozen=True)
class _Inquiry:
    roster: Roster
    schedule: Schedule
    loads: Mapping[tuple[str, date], int]
    work: Work
    finish: Finish | None

    @classmethod
    def alone(cls, case: Case, work: Work) -> Self:
        """Return an inquiry into a work for which there is no schedule yet."""
        return cls(Roster(case, {}), Schedule(), {}, work, None)

    @property
    def case(self) -> Case:
        return self.roster.case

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
        if resting := Room(self.roster, self.loads, work, phase).taken_by_rest([day], min(MIN_PIECE, phase.on_site)):
            return Cause("rest", resting, Text("Move one of them to another day, or borrow a team for that day."))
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
                why = Text("its materials arrive on {day}.", day=materials_arrival(alone))
                return Cause("materials", why, sooner_materials(alone, is_met, day, move))
            case "notice":
                return Cause("notice", Text("customers cannot be given their notice by then."), move)
            case "absences":
                why = Text("the teams that it needs are absent that day.")
                if not any(day in team.absent for team in alone.teams):
                    why = Text("its teams are absent for part of the time that it needs.")
                if day not in alone.absent_days(day) and phase is not self.work.phases[0]:
                    why = Text("its teams are absent when what comes before it would be done.")
                return Cause("teams", why, Text("Move that date, or change the absence."))
            case "rest":
                return Cause("rest", rest_words(alone), move)
            case "reserves":
                return Cause("capacity", Text("its teams' time before it is held for emergencies."), move)
        if phase is not self.work.phases[0] and (possible or date.max) > day:
            return Cause("conflict", Text("what must come before it cannot be over by then."), move)
        if any((promise.phase, promise.day) == (phase.number, day) for promise in alone.promises):
            why = Text("it no longer fits in the hours that were announced.")
            return Cause("conflict", why, Text("Announce another time for it."))
        why = Text("even with no other work, it does not fit in its teams' day.")
        return Cause("length", why, Text("Check its hours, its shift and its teams."))

    def late(self) -> Cause:
        work = self.work
        limit = min(work.deadline, self.case.problem.settings.schedule_until)
        alone = Alone.of(self.case, work)
        is_overdue = work.deadline < alone.first_day
        if not is_overdue and alone.is_in_time(limit):
            return self._crowded_out(limit)
        dated = [(phase.number, phase.fixed_date) for phase in work.phases if phase.fixed_date]
        fixed_later = [(number, day) for number, day in dated if day > limit]
        reachable = self.finish or alone.finish or (Finish(fixed_later[-1][1]) if fixed_later else None)
        if reachable is None:
            cause = Text("Even with no other work, it does not fit in its teams' days.")
            return Cause("length", cause, Text("Check its hours, its shift and its teams."))
        move = Text("Move the deadline to {day}.", day=reachable.as_deadline(work))
        if limit < work.deadline:
            move = Text("It is not late yet: schedule further ahead to see its end.")
        if is_overdue:
            return Cause("overdue", Text("Its deadline had gone by before the schedule began."), move)
        if fixed_later:
            cause = Text("Phase {phase} is fixed after {day}.", phase=fixed_later[0][0], day=limit)
            return Cause("conflict", cause, move)
        if told := next((promise for promise in alone.promises if promise.day > limit), None):
            return Cause("notice", Text("Its outage has been announced for {day}.", day=told.day), move)
        return self._late_even_alone(alone, limit, reachable, move)

    def _late_even_alone(self, alone: Alone, limit: date, reachable: Finish, move: str) -> Cause:
        def is_in_time(trial: Alone) -> bool:
            return trial.is_in_time(limit)

        possible = min(alone.finish or reachable, reachable, key=lambda finish: (finish.day, finish.end or 0))
        match alone.obstacle_to(is_in_time, limit):
            case "materials":
                cause = Text("Its materials arrive on {day}.", day=materials_arrival(alone))
                return Cause("materials", cause, sooner_materials(alone, is_in_time, limit, move))
            case "notice":
                days = max(phase.notice_days for phase in self.work.phases)
                cause = Text("Customers need {days} days' notice of its outage.", days=days)
                if self.case.problem.settings.notice_in_working_days:
                    cause = Text("Customers need {days} working days' notice of its outage.", days=days)
                return Cause("notice", cause, move)
            case "absences":
                cure = Text("Change the absence, or add a team. Or: {move}", move=move)
                return Cause("teams", absence_words(alone, limit, possible.day), cure)
            case "rest":
                cause = Text("Its teams must have their rest: {why}", why=rest_words(alone))
                return Cause("rest", cause, Text("Add a team. Or: {move}", move=move))
            case "reserves":
                cause = Text("Its teams' time up to {day} is held for emergencies.", day=limit)
                return Cause("capacity", cause, Text("Hold less in reserve, or add a team. Or: {move}", move=move))
        until = possible.as_deadline(self.work)
        return Cause(
            "length", Text("Even with no other work and full overtime, it takes until {day}.", day=until), move
        )

    def _crowded_out(self, limit: date) -> Cause:
        problem = self.case.problem
        work = self.work
        pieces = self.schedule.by_work.get(work.name, ())
        in_time = [piece for piece in pieces if Finish.of([piece]).is_by(limit, work)]
        phase = next(phase for phase in work.phases if not is_done(phase, in_time))
        first = max([problem.earliest_day(work, phase), *(piece.day for piece in in_time)])
        hours = (sum(p.minutes for p in work.phases) - sum(p.minutes * len(p.teams) for p in in_time)) / 60
        last = day_and_time(limit, work.deadline_time if limit == work.deadline else None)
        cure = Text("Find {hours} team hours by {day}, with overtime or another team.", hours=hours, day=last)
        if limit == work.deadline:
            cure = Text("{cure} Or raise its importance, or move its deadline.", cure=cure)
        days = days_between(first, limit)
        room = Room(self.roster, self.loads, work, phase)
        left = phase.on_site - sum(piece.minutes for piece in in_time if piece.phase == phase.number)
        if why := room.taken_by_rest(days, left):
            return Cause("rest", Text("Its teams must have their rest: {why}", why=why), cure)
        span = Text("from {first} to {last}", first=first, last=last)
        if all(room.teams_free(problem.teams_for(work), day) < phase.teams for day in days):
            if any(room.teams_free(problem.teams_of(work.base), day) >= phase.teams for day in days):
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
