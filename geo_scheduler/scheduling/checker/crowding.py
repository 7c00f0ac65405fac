"""Why a work is late that could be in time alone: other works have its machine, or its teams' hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import DAY, Phase, Piece, Text, Work, days_between

from .cause import Cause, either
from .deadlines import Finish, day_and_time
from .evidence import Evidence
from .machine_room import MachineRoom
from .obstacles import days_to_wait
from .rules import is_done


class _Lack(NamedTuple):
    """The first phase that is not done in time, and the days on which it could have been."""

    phase: Phase
    minutes: int  # on site
    team_hours: float  # of all that is due by `last`
    first: date
    last: date
    narrowed_by: tuple[str, ...]  # the links that make those days fewer, in words

    @property
    def days(self) -> list[date]:
        return days_between(self.first, self.last)


@dataclass(frozen=True)
class Crowding:
    evidence: Evidence
    work: Work

    def cause(self, limit: date) -> Cause:
        lack = self._lack(limit)
        cure = self._find_hours(lack, limit)
        if limit == self.work.deadline:
            cure = Text("{cure} Or raise its importance, or move its deadline.", cure=cure)
        return _narrowed(lack, self._of_machines(lack) or self._of_teams(lack, limit, cure))

    def proven(self, limit: date, move: str) -> Cause | None:
        """Return the cause only if the days really are full. The work may just have been given no reason to hurry."""
        lack = self._lack(limit)
        cause = self._of_machines(lack)
        if not cause and self.evidence.room(self.work, lack.phase).supply(lack.days) < lack.minutes:
            cure = either(self._find_hours(lack, limit), move)
            cause = self._of_teams(lack, limit, cure)
        return cause and _narrowed(lack, cause)

    def machine_shortage(self, phase: Phase, days: Sequence[date], minutes: int | None = None) -> Cause | None:
        if not phase.equipment:
            return None
        room = MachineRoom(self.evidence.room(self.work, phase), self.evidence.uses)
        found = room.shortage(days, phase.on_site if minutes is None else minutes)
        if found is None:
            return None
        kind, works = found
        cause = Text("It needs {equipment}, which other works have: {works}.", equipment=kind.name, works=works)
        cure = Text("Hire another {equipment} for those days, or let one of those works wait.", equipment=kind.name)
        return Cause("equipment", cause, cure)

    def _of_machines(self, lack: _Lack) -> Cause | None:
        return self.machine_shortage(lack.phase, lack.days, lack.minutes)

    def _lack(self, limit: date) -> _Lack:
        """A phase must end sooner than the work by all the waits that come after it."""
        work = self.work
        limits = {own.number: limit - self._days_waited_after(own) * DAY for own in work.phases}
        pieces = [piece for piece in self.evidence.schedule.by_work.get(work.name, ()) if piece.phase in limits]
        in_time = [piece for piece in pieces if Finish.of([piece]).is_by(limits[piece.phase], work)]
        phase = next((phase for phase in work.phases if not is_done(phase, in_time)), work.phases[-1])
        last = limits[phase.number]
        first, narrowed_by = self._first_day(phase, in_time)
        if waiting := [own for own in work.phases[1:] if own.wait_days and own.number >= phase.number]:
            narrowed_by.append(days_to_wait(max(waiting, key=lambda own: own.wait_days)))
        minutes = phase.on_site - sum(piece.minutes for piece in in_time if piece.phase == phase.number)
        needed = sum(own.minutes for own in work.phases if limits[own.number] <= last)
        done = sum(piece.minutes * len(piece.teams) for piece in in_time if limits[piece.phase] <= last)
        return _Lack(phase, minutes, (needed - done) / 60, min(first, last), last, tuple(narrowed_by))

    def _days_waited_after(self, phase: Phase) -> int:
        return sum(later.wait_days for later in self.work.phases if later.number > phase.number)

    def _first_day(self, phase: Phase, in_time: Sequence[Piece]) -> tuple[date, list[str]]:
        """Return the first day on which a phase could go on, with words for any predecessor that sets it."""
        work = self.work
        chains = self.evidence.chains
        waited = (piece.day + phase.wait_days * (piece.phase < phase.number) * DAY for piece in in_time)
        first = max([chains.case.problem.earliest_day(work, phase), *waited])
        if last := chains.last_predecessor(work):
            ready, _ = chains.start_after(work, *last)
            if ready >= first:
                return ready, [chains.follows_words(work, last[0])]
        return first, []

    def _by(self, lack: _Lack, limit: date) -> date | Text:
        is_deadline = lack.last == limit == self.work.deadline
        return day_and_time(lack.last, self.work.deadline_time if is_deadline else None)

    def _find_hours(self, lack: _Lack, limit: date) -> Text:
        by = self._by(lack, limit)
        return Text("Find {hours} team hours by {day}, with overtime or another team.", hours=lack.team_hours, day=by)

    def _of_teams(self, lack: _Lack, limit: date, cure: str) -> Cause:
        problem = self.evidence.case.problem
        work = self.work
        phase = lack.phase
        room = self.evidence.room(work, phase)
        if why := room.taken_by_rest(lack.days, lack.minutes):
            return Cause("rest", Text("Its teams must have their rest: {why}", why=why), cure)
        span = Text("from {first} to {last}", first=lack.first, last=self._by(lack, limit))
        if all(room.teams_free(problem.teams_for(work), day) < phase.teams for day in lack.days):
            if any(room.teams_free(problem.teams_of(work.base), day) >= phase.teams for day in lack.days):
                skills = ", ".join(sorted(work.skills))
                cause = Text("The teams with {skills} are full {span}.", skills=skills, span=span)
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


def _narrowed(lack: _Lack, cause: Cause) -> Cause:
    for words in reversed(lack.narrowed_by):
        cause = cause.after(words)
    return cause
