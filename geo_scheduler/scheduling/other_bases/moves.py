"""Choosing the works to try at another base: as few as should do, and those that add the least driving."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import Problem, Work
from geo_scheduler.model.chains import chain_dates, with_those_tied
from geo_scheduler.planning.neighbours import Booking, SpareHours, at_base, other_bases, round_trips

from ..attempts import Attempt

BEYOND_ROOM = ("overdue", "length", "materials", "notice", "wait")  # causes of delay that emptier days would not clear
MUCH_CHEAPER = 2  # times
TRIES_AT_ROOM = 3  # for one late work; each sends more away than the last


class Rescue(NamedTuple):
    """The works to move, each with its new base, so that one work is saved. It may be one of them."""

    saves: str
    moves: Mapping[str, str]


@dataclass
class Failures:
    """What has been tried in vain, so that the next round tries something else."""

    moves: set[tuple[str, str]] = field(default_factory=set)  # a work that was itself late at that base
    rescues: list[Rescue] = field(default_factory=list)

    def add(self, rescue: Rescue, troubled: Iterable[str]) -> None:
        self.rescues.append(rescue)
        self.moves.update((work, rescue.moves[work]) for work in {rescue.saves, *troubled} & rescue.moves.keys())

    def tries_at_room(self, work: str) -> int:
        return sum(rescue.saves == work and work not in rescue.moves for rescue in self.rescues)


def has_movable_works(problem: Problem) -> bool:
    return len(problem.bases) > 1 and any(map(_is_free, problem.works.values()))


def _is_free(work: Work) -> bool:
    """`travel_hours` are from one base, and say nothing of the others."""
    return work.any_base and not work.started and not work.crew and work.travel_minutes is None


def rescues(so_far: Attempt, failures: Failures) -> list[Rescue]:
    """Return moves that should each save a work, and that can all be made together."""
    return list(_Chooser(so_far, failures).rescues()) if so_far.troubled else []


def next_to_return(so_far: Attempt, homes: Mapping[str, str]) -> str | None:
    """Return the first of these moved works for which its own base may have room after all."""
    chooser = _Chooser(so_far, Failures())
    return next((work for work, home in homes.items() if chooser.book(work, [home], shifting=True)), None)


class _Chooser:
    """Each choice books the hours that it needs, so that the next does not count on them too."""

    def __init__(self, so_far: Attempt, failures: Failures) -> None:
        self.so_far = so_far
        self.failures = failures
        self.case = so_far.ahead
        self.problem = so_far.ahead.problem
        self.days = [day for day in so_far.review.days if day.day >= self.problem.first_day(day.base)]
        self.spare = SpareHours(self.case, self.days)
        self.due = {name: dates.deadline for name, dates in chain_dates(self.problem).items()}
        self.pinned_teams = {pin.work for pin in self.problem.pins if pin.teams}
        self.dated = {pin.work for pin in self.problem.pins} | {promise.work for promise in self.problem.promises}
        self.dated |= {name for name, work in self.problem.works.items() if any(p.fixed_date for p in work.phases)}
        self.leaving: set[str] = set()

    def rescues(self) -> Iterator[Rescue]:
        for name, kind in self.so_far.troubled.items():
            work = self.problem.works[name]
            if name in self.leaving or self._may_be_saved_already(work):
                continue
            needs_room = kind not in BEYOND_ROOM
            moves = self._making_room(work) if needs_room and self._has_a_cheaper_rival(work) else {}
            if moves := moves or self._own_move(work) or (self._making_room(work) if needs_room else {}):
                yield Rescue(name, moves)

    def book(self, name: str, bases: Iterable[str], *, shifting: bool) -> str | None:
        """Return the first of these bases with the hours for a work. With `shifting`, less urgent work gives way."""
        typed = self.so_far.problem.works[name]
        work = replace(self.problem.works[name], materials_date=typed.materials_date)
        if self.due[name] < work.deadline:
            work = replace(work, deadline=self.due[name], deadline_time=None)
        for base in bases:
            released = self._less_urgent(base, work.deadline) if shifting else None
            if booking := self.spare.booking_for(at_base(self.problem, work, base), released):
                self.spare.book(booking)
                self.leaving.add(name)
                return base
        return None

    def _own_move(self, work: Work) -> dict[str, str]:
        if not _is_free(work) or work.name in self.pinned_teams or work.name in self.leaving:
            return {}
        bases = [base for base in self._others(work) if (work.name, base) not in self.failures.moves]
        base = self.book(work.name, bases, shifting=False) or self.book(work.name, bases, shifting=True)
        return {work.name: base} if base else {}

    def _making_room(self, work: Work) -> dict[str, str]:
        """Send away what a late work waits for, or else enough of the on-time works that take its teams' days."""
        tries = self.failures.tries_at_room(work.name)
        if tries >= TRIES_AT_ROOM:
            return {}
        awaited = self._awaited(work)
        held_up = [one for one in awaited if self._minutes_after(one, self.due[one.name])]
        moves: dict[str, str] = {}
        for one in held_up if not tries else ():
            moves |= self._own_move(one)
        wanted = 0 if moves else (tries + 1) * sum(self._missing(one) for one in (work, *held_up))
        for rival in self._rivals([work, *held_up]):
            if wanted > 0 and (move := self._own_move(rival)):
                moves |= move
                wanted -= rival.minutes
        return {} if Rescue(work.name, moves) in self.failures.rescues else moves

    def _has_a_cheaper_rival(self, work: Work) -> bool:
        """Making room is less sure than moving the late work, so it gets one try, and only to save much driving."""
        if not _is_free(work) or not self._others(work) or self.failures.tries_at_room(work.name):
            return False
        own = self._added_driving(work) * work.minutes
        rivals = self._rivals([work])[:1]
        return any(
            MUCH_CHEAPER * self._added_driving(one) * max(one.minutes, self._missing(work)) < own for one in rivals
        )

    def _awaited(self, work: Work) -> list[Work]:
        """Return the works that one comes after or shares an outage with, and so on."""
        tied = with_those_tied(self.problem, [work.name]) - {work.name}
        return [self.problem.works[name] for name in sorted(tied)]

    def _rivals(self, works: Iterable[Work]) -> list[Work]:
        """Return the on-time works in the way of these: first those on a fixed date, then the cheapest to move."""
        is_on_its_date: dict[str, bool] = {}
        for work in works:
            teams = {team.name for team in self.problem.teams_for(work)}
            dates = {phase.fixed_date for phase in work.phases}
            first = self.problem.earliest_day(work)
            for day in self.days:
                if day.team in teams and first <= day.day <= self.due[work.name]:
                    for stop in day.stops:
                        is_on_its_date[stop.work] = is_on_its_date.get(stop.work, False) or day.day in dates
        on_time = (name for name in is_on_its_date if name in self.case.in_scope and name not in self.so_far.troubled)
        rivals = [self.problem.works[name] for name in on_time if self._must_stay_in_its_days(name)]
        rivals = [rival for rival in rivals if _is_free(rival) and self._others(rival)]
        return sorted(rivals, key=lambda rival: (not is_on_its_date[rival.name], self._added_driving(rival)))

    def _must_stay_in_its_days(self, name: str) -> bool:
        """The search has already been free to leave out a work that is due after the horizon."""
        return name in self.dated or self.due[name] <= self.problem.settings.schedule_until

    def _others(self, work: Work) -> list[str]:
        return other_bases(self.problem, self.case.travel, work)

    def _added_driving(self, work: Work) -> float:
        """Return what the nearest neighbour adds to a work's trips, for each minute of work that it takes over."""
        travel = self.case.travel
        added = round_trips(travel, work, self._others(work)[0]) - round_trips(travel, work, work.base)
        return added / max(1, work.minutes)

    def _less_urgent(self, base: str, deadline: date) -> Booking:
        minutes = Booking()
        for day in self.days:
            if day.base == base and day.day <= deadline and day.stops:
                staying = [s for s in day.stops if s.work in self.dated or self.due.get(s.work, deadline) <= deadline]
                share = 1 - sum(stop.minutes for stop in staying) / max(1, day.working)
                minutes[day.team, day.day] = round(share * (day.load - day.reserve))
        return minutes

    def _may_be_saved_already(self, work: Work) -> bool:
        """Whether what is leaving its base covers all that is overdue there, as when one late work delays the next."""
        due = [one for one in self.case.in_scope.values() if one.base == work.base and one.deadline <= work.deadline]
        freed = sum(one.minutes for one in due if one.name in self.leaving)
        troubled = (one for one in due if one.name in self.so_far.troubled)
        return freed > 0 and freed >= sum(self._minutes_after(one, work.deadline) for one in troubled)

    def _missing(self, work: Work) -> int:
        """One that misses only a fixed date, or its deadline's hour, may have no minutes after its deadline's day."""
        return max(1, self._minutes_after(work, self.due[work.name]))

    def _minutes_after(self, work: Work, day: date) -> int:
        """Return a work's team minutes that the schedule has after a day, or not at all."""
        first = self.problem.first_day(work.base)
        done = Counter[int]()
        for piece in self.so_far.schedule.by_work.get(work.name, ()):
            if first <= piece.day <= day:
                done[piece.phase] += piece.minutes
        return sum(max(0, phase.on_site - done[phase.number]) * phase.teams for phase in work.phases)
