"""Why one work is late or left out, and what would clear it.

The optimiser first tries the work alone, with every team at its service. If it fails even then, the cause is whatever
must be lifted for it to succeed. Next come the works that it follows or shares an outage with, which are inquired into
in turn. Otherwise the cause is the other work that took its machine or its teams' time.
"""

from dataclasses import dataclass, replace
from datetime import date

from geo_scheduler.model import MIN_PIECE, Case, Phase, Text, Work, days_between

from .alone import Alone, Obstacle
from .cause import Cause, either
from .chains import Goal
from .crowding import Crowding
from .deadlines import Finish, day_and_time
from .evidence import Evidence
from .free_bases import with_free_base
from .link_causes import GroupInquiry, OrderInquiry, shared_phases
from .missed_dates import missed_dates
from .obstacles import absence_words, link_obstacle, materials_arrival, rest_words, sooner_materials
from .rules import is_done

MOST_LINKS = 30  # how far back a chain is followed


@dataclass(frozen=True)
class Inquiry:
    """The work is to end by its deadline, and by `until`.

    An inquiry made for another work's sake has that work's `last_resort`, and the `links` that led here: each is a
    shared outage's name, or empty for a predecessor.
    """

    evidence: Evidence
    work: Work
    until: date
    last_resort: str = ""
    links: tuple[str, ...] = ()

    @property
    def case(self) -> Case:
        return self.evidence.case

    @property
    def limit(self) -> date:
        return min(self.work.deadline, self.until)

    @property
    def finish(self) -> Finish | None:
        return self.evidence.finishes.get(self.work.name)

    def impossible_date(self) -> tuple[Phase, date] | None:
        """Return the first fixed date that no schedule could meet, unless the work can never even start."""
        dated = [(phase, phase.fixed_date) for phase in self.work.phases if phase.fixed_date]
        held = self.evidence.chains.held(self.work) if dated else None
        return next(((phase, day) for phase, day in dated if held and not held.meets(phase.number, day)), None)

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
        why = self._why_missed(phase, day)
        words = Text("Phase {phase} cannot start on {day}: {why}", phase=phase.number, day=day, why=why.cause)
        return why._replace(cause=words)

    def _why_missed(self, phase: Phase, day: date) -> Cause:
        problem, work = self.case.problem, self.work
        if day < problem.first_day(work.base):
            is_today = problem.record and day >= problem.today_at(work.base)
            why = Text("that day has already begun.") if is_today else Text("that day has gone by.")
            return Cause("conflict", why, Text("Give it a new date, or report it done."))
        alone = Alone.of(self.case, work).up_to(phase.number)
        if not alone.meets(phase.number, day):
            return self._missed_even_alone(alone, phase, day)
        if linked := self._missed_by_link(phase, day):
            return linked
        present = [team.name for team in problem.teams_for(work) if day not in team.absent]
        fixed = [
            p for p in self.evidence.schedule.pieces if p.day == day and problem.works[p.work].phase(p.phase).fixed_date
        ]
        rivals = [piece for piece in fixed if piece.work != work.name and set(piece.teams) & set(present)]
        free = set(present) - {team for piece in rivals for team in piece.teams}
        if rivals and (len(free) < phase.teams or not set(work.crew[: phase.teams]) <= free):
            names = ", ".join(dict.fromkeys(piece.work for piece in rivals))
            why = Text("it clashes with the fixed date of {works}, which takes its teams.", works=names)
            return Cause("conflict", why, Text("Move one of them to another day, or borrow a team for that day."))
        if resting := self.evidence.room(work, phase).taken_by_rest([day], min(MIN_PIECE, phase.on_site)):
            return Cause("rest", resting, Text("Move one of them to another day, or borrow a team for that day."))
        if shortage := self._missed_for_a_machine(phase, day):
            return shortage
        why = Text("the teams have no room for it and its preparation by then.")
        return Cause("capacity", why, Text("Move that date later, or add a team or overtime before it."))

    def _missed_by_link(self, phase: Phase, day: date) -> Cause | None:
        work = replace(self.work, phases=tuple(own for own in self.work.phases if own.number <= phase.number))
        if not work.after and not any(own.outage_group for own in work.phases):
            return None
        held = self.evidence.chains.held(work)
        possible = held and held.first_day_for(phase.number)
        move = Text("Move the date of {work}.", work=work.name)
        if possible and possible > day and self.evidence.chains.has_known_start(work):
            move = Text("Move the date of {work} to {day} or later.", work=work.name, day=possible)
        return self._held_by_link(work, lambda trial: trial.meets(phase.number, day), day, move)

    def _missed_for_a_machine(self, phase: Phase, day: date) -> Cause | None:
        """The phase itself may lack one on its day, or its preparation on the days before."""
        crowding = Crowding(self.evidence, self.work)
        pieces = self.evidence.schedule.by_work.get(self.work.name, ())
        undone = [own for own in self.work.phases if own.number < phase.number and not is_done(own, pieces)]
        before = days_between(self.case.problem.earliest_day(self.work), day)
        shortages = (crowding.machine_shortage(own, before) for own in undone)
        return crowding.machine_shortage(phase, [day]) or next(filter(None, shortages), None)

    def _missed_even_alone(self, alone: Alone, phase: Phase, day: date) -> Cause:
        def is_met(trial: Alone) -> bool:
            return trial.meets(phase.number, day)

        held = self.evidence.chains.in_order(self.work) if self.work.after else None
        possible = (held or alone).first_day_for(phase.number)
        move = Text("Move that date.")
        if possible and possible > day:
            move = Text("Move that date to {day} or later.", day=possible)
        obstacle = alone.obstacle_to(is_met, day)
        if obstacle == "materials":
            why = Text("its materials arrive on {day}.", day=materials_arrival(alone))
            return Cause("materials", why, sooner_materials(alone, is_met, day, move))
        return link_obstacle(alone, obstacle, move) or self._missed_for(obstacle, alone, phase, day, possible, move)

    def _missed_for(
        self, obstacle: Obstacle | None, alone: Alone, phase: Phase, day: date, possible: date | None, move: str
    ) -> Cause:
        match obstacle:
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

    def wanted_now(self) -> Cause | None:
        """Return why a work that is not due is missed all the same: by its shared outage, or by one that follows it."""
        chains = self.evidence.chains
        for phase in shared_phases(chains, self.work):
            day = chains.mates_day(self.work, phase)
            if day and not chains.day_of(self.work, phase):
                return GroupInquiry(self.evidence, self.work, phase, self._explain).left_out(day)
        demand = self.evidence.demands.get(self.work.name)
        if demand is None or demand.end.day > self.case.problem.settings.schedule_until:
            return None
        by = day_and_time(demand.end.day, demand.end.end)
        words = Text("It must end by {day}, for {work} to be in time.", day=by, work=demand.work)
        if demand.is_late_anyway:
            words = Text("{work} waits for it, and cannot be in time.", work=demand.work)
        move = Text("Give {work} a later date.", work=demand.work)
        left = Cause(
            "order", Text("This schedule does not finish it in time."), either(Text("Schedule it sooner."), move)
        )
        return (self._explain(demand.end.due(self.work), "", move) or left).after(words)

    def late(self) -> Cause:
        return self._hindered() or Crowding(self.evidence, self.work).cause(self.limit)

    def _hindered(self) -> Cause | None:
        """Return what would make the work late even if its teams and machines had nothing else to do."""
        work = self.work
        limit = self.limit
        alone = Alone.of(self.case, work)
        is_linked = work.after or any(phase.outage_group for phase in work.phases)
        held = self.evidence.chains.held(work) if is_linked else alone
        is_overdue = work.deadline < alone.first_day
        if held is None or (not is_overdue and alone.is_in_time(limit)):
            if not is_linked:
                return None
            move = self._move(self.finish or (held.finish if held else None))
            return self._held_by_link(work, lambda trial: trial.is_in_time(limit), limit, move)
        dated = [(phase.number, phase.fixed_date) for phase in work.phases if phase.fixed_date]
        fixed_later = [(number, day) for number, day in dated if day > limit]
        reachable = self.finish or held.finish or alone.finish or (Finish(fixed_later[-1][1]) if fixed_later else None)
        if reachable is None:
            return _never_fits(alone)
        move = self._move(reachable)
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
        obstacle = alone.obstacle_to(is_in_time, limit)
        cause = link_obstacle(alone, obstacle, move) or self._late_for(obstacle, alone, possible, move)
        chains = self.evidence.chains
        if obstacle and (last := chains.last_predecessor(self.work)):
            lifted = chains.in_order(self.work, alone.without(obstacle))
            if not lifted or not is_in_time(lifted):  # so clearing the obstacle would be no cure
                return cause.before(chains.follows_words(self.work, last[0]))._replace(cure=move)
        return cause

    def _late_for(self, obstacle: Obstacle | None, alone: Alone, possible: Finish, move: str) -> Cause:
        limit = self.limit
        match obstacle:
            case "materials":
                cause = Text("Its materials arrive on {day}.", day=materials_arrival(alone))
                return Cause(
                    "materials", cause, sooner_materials(alone, lambda trial: trial.is_in_time(limit), limit, move)
                )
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

    def _move(self, reachable: Finish | None) -> str:
        """Return the cure of last resort, which names the work where it will stand among another's cures."""
        work = self.work
        if self.last_resort:
            return self.last_resort
        if self.limit < work.deadline:
            return Text("It is not late yet: schedule further ahead to see its end.")
        is_sure = self.finish or self.evidence.chains.has_known_start(work)
        if reachable is None or not reachable.days_late(work) or not is_sure:
            return Text("Move the deadline of {work}.", work=work.name)
        if work.after or any(phase.outage_group for phase in work.phases):
            return Text("Move the deadline of {work} to {day}.", work=work.name, day=reachable.as_deadline(work))
        return Text("Move the deadline to {day}.", day=reachable.as_deadline(work))

    def _held_by_link(self, work: Work, goal: Goal, limit: date, move: str) -> Cause | None:
        chains = self.evidence.chains
        shared = shared_phases(chains, work, but=self.links)
        by_groups = (
            GroupInquiry(self.evidence, work, phase, self._explain).cause(goal, limit, move) for phase in shared
        )
        by_order = OrderInquiry(chains, work, goal, limit, move, self._explain).cause()
        return by_order or next(filter(None, by_groups), None)

    def _explain(self, other: Work, group: str, last_resort: str) -> Cause | None:
        """Inquire into a work that a link leads to."""
        if len(self.links) >= MOST_LINKS:
            return None
        inquiry = replace(self, work=other, last_resort=last_resort, links=(*self.links, group))
        cause = inquiry._as_link()
        return cause and with_free_base(self.evidence, other, cause)

    def _as_link(self) -> Cause | None:
        """Return what keeps the work from the deadline that another's has given it, or None if nothing is seen to."""
        if cause := self.unskilled():
            return cause
        if not self.finish and not self.links[-1]:
            missed = missed_dates(self.case, self.evidence.schedule, self.work)
            if unmet := (missed[0] if missed else self.impossible_date()):
                return self.missed(*unmet)
        return self._hindered() or Crowding(self.evidence, self.work).proven(self.limit, self.last_resort)


def _never_fits(alone: Alone) -> Cause:
    check = Text("Check its hours, its shift and its teams.")
    for obstacle in ("equipment", "outage_group"):
        lifted = alone.without(obstacle)
        if lifted.work != alone.work and lifted.finish and (cause := link_obstacle(alone, obstacle, check)):
            return cause
    return Cause("length", Text("Even with no other work, it does not fit in its teams' days."), check)
