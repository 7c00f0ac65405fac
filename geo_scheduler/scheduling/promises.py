"""What customers have been told of the outages still to do, and how much of it a schedule keeps.

An outage is announced once the supervisor marks it so, or once it is published and inside its notice. A fixed date
that needs no notice has been agreed some other way, so its window holds from the moment that it is published.

A shared outage has one window, which is the promise of each member, whenever it joined.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeAlias

from geo_scheduler.model import Announced, Case, Phase, Piece, Problem, Promise, Schedule, Text, Work
from geo_scheduler.model.outages import ANY_HOUR, lies_within, members_by_phase, promised_window, round_window, sharing
from geo_scheduler.model.sites import known_phase
from geo_scheduler.model.wording import day_name
from geo_scheduler.planning.accounts import was_absent

Promises: TypeAlias = tuple[Promise, ...]


def window_of(promise: Promise) -> Announced:
    return Announced(promise.start, promise.end)


def keeps(piece: Piece, promise: Promise) -> bool:
    if (piece.work, piece.phase, piece.day) != (promise.work, promise.phase, promise.day):
        return False
    return window_of(promise) == ANY_HOUR or lies_within(piece, promise.start, promise.end)


def unkept(ahead: Problem, promises: Iterable[Promise], schedule: Schedule) -> list[Promise]:
    """Return the promises that a schedule breaks. One beyond the horizon is kept by leaving its phase for later."""
    found = []
    for promise in promises:
        pieces = [piece for piece in schedule.by_work.get(promise.work, ()) if piece.phase == promise.phase]
        is_for_later = promise.day > ahead.settings.schedule_until and all(p.day < ahead.settings.start for p in pieces)
        if not is_for_later and not any(keeps(piece, promise) for piece in pieces):
            found.append(promise)
    return found


@dataclass(frozen=True)
class Told:
    """One outage's windows, each in order of time. `problem`, `work` and `phase` are what is still to do.

    The days of `marked` and `published` lie ahead. Those of `missed` have gone by with the work not done.
    A member of a shared outage has its group's windows. It `joined` if they were announced without it, and any that
    it had before are `superseded`. `pieces` are as they were published.
    """

    problem: Problem
    work: Work
    phase: Phase
    marked: Promises
    published: Promises
    missed: Promises
    joined: bool = False
    superseded: Promises = ()
    pieces: tuple[Piece, ...] = ()

    @property
    def group(self) -> str:
        return "" if self.phase.begun else self.phase.outage_group

    @property
    def ahead(self) -> Promises:
        """The windows that customers expect. For any one day, the supervisor's mark has the last word."""
        days = {promise.day for promise in self.marked}
        others = (promise for promise in self.published if promise.day not in days)
        return _in_order([*self.marked, *others])

    def choices(self) -> list[Promises]:
        """Return the sets of windows to try, best first. The last is empty: the outage then needs new notice.

        A long outage keeps as many of its first days as it can.
        """
        is_on_the_same_days = len(self.ahead) == len(self.published)
        found = []
        for windows in (self.ahead if is_on_the_same_days else self.marked, self.published):
            if not windows or (not self.phase.begun and self._cannot_begin(windows)):
                continue
            possible = tuple(promise for promise in windows if not self.obstacle_to(promise))
            found += [possible[:count] for count in range(len(possible), 0, -1)]
        return [*dict.fromkeys(found), ()]

    def _cannot_begin(self, windows: Promises) -> bool:
        """Without its first day, the later days of a long outage are of no use."""
        follow_a_missed_day = self.missed and windows[0].day in {promise.day for promise in self.published}
        return bool(follow_a_missed_day or self.obstacle_to(windows[0]))

    def obstacle_to(self, promise: Promise) -> Text | None:
        """Return what rules a window out, where that takes no search to tell."""
        phase = self.phase
        teams = self.problem.teams_for(self.work)
        if promise in self.missed:
            return Text("It was not done on its day.")
        if reason := self.problem.blocked.get(self.work.name):
            return Text("{reason}", reason=reason)
        if phase.not_before and promise.day < phase.not_before:
            return self._wait_until(phase.not_before)
        if self._has_another_date(promise):
            return Text("Its date has been changed.")
        if sum(promise.day not in team.absent for team in teams) < phase.teams <= len(teams):
            return Text("The teams that could do it are off that day.")
        fits_a_day = all(phase.on_site <= team.calendar.on(promise.day).day_minutes for team in teams)
        if fits_a_day and len(self.ahead) == 1 and not phase.begun and phase.on_site > promise.end - promise.start:
            return Text("Its hours no longer fit in that window.")
        return None

    def _wait_until(self, day: date) -> Text:
        """Name what it waits for. That is done, so only the whole problem still knows it."""
        whole = self.problem.whole or self.problem
        given = whole.works[self.work.name]
        done = [name for name in given.after if name in whole.works and name not in self.work.after]
        done = [name for name in done if whole.works[name].status not in ("cancelled", "closed")]
        if done and self.phase.number == given.phases[0].number:
            return Text("It must wait until {day}, after {works}.", day=day_name(day), works=", ".join(done))
        return Text("It must wait until {day}, after the phase before it.", day=day_name(day))

    def _has_another_date(self, promise: Promise) -> bool:
        """The supervisor's fixed date or pin comes before what customers were told."""
        fixed = self.phase.fixed_date
        if self.phase.begun:
            return False
        if fixed and promise.day < fixed:
            return True
        pinned = [pin.day for pin in self.problem.pins if (pin.work, pin.phase) == (promise.work, promise.phase)]
        is_one_piece = self.phase.on_site <= promise.end - promise.start
        return is_one_piece and any(day != promise.day for day in filter(None, [fixed, *pinned]))


def outages_told(case: Case, ahead: Case, published: Schedule) -> list[Told]:
    """Return the announced outages among the works `ahead`, which is what is left of `case`."""
    found = []
    for work in ahead.problem.works.values():
        first_day = ahead.problem.first_day(work.base)
        for phase in work.phases:
            marks = _in_order(case.problem.promises_of(work.name, phase.number))
            pieces = [piece for piece in published.by_work.get(work.name, ()) if piece.phase == phase.number]
            pieces = [piece for piece in pieces if piece.day >= (published.replanned_from or date.min)]
            told = dict(_windows_told(case.problem, phase, pieces, published, first_day)) if phase.outage else {}
            gone = [piece for piece in told if piece.day < first_day]
            outage = Told(
                ahead.problem,
                work,
                phase,
                marked=tuple(mark for mark in marks if mark.day >= first_day),
                published=tuple(promise for promise in told.values() if promise.day >= first_day),
                missed=tuple(told[piece] for piece in gone if not phase.begun or was_absent(case.problem, piece)),
                pieces=tuple(pieces),
            )
            found.append(outage)
    members = (member for own in by_outage(found) for member in _with_one_window(case.problem, own))
    return [member for member in members if member.ahead or member.missed]


def by_outage(told: Iterable[Told]) -> list[list[Told]]:
    """Return the members of each outage. One that is not shared has one."""
    found: dict[str | tuple[str, int], list[Told]] = {}
    for one in told:
        found.setdefault(one.group or (one.work.name, one.phase.number), []).append(one)
    return list(found.values())


def _with_one_window(whole: Problem, members: list[Told]) -> list[Told]:
    """Give every member of a shared outage its group's window. A mark counts even if its own work has dropped out."""
    first = members[0]
    if not first.group:
        return members
    first_day = first.problem.first_day(first.work.base)
    marks = (
        mark for work, phase in whole.outage_groups[first.group] for mark in whole.promises_of(work.name, phase.number)
    )
    marked = _commonest(mark for mark in marks if mark.day >= first_day)
    published = _commonest(promise for member in members for promise in member.published)
    found = []
    for own in members:
        shared = replace(own, marked=_as_its_own(marked, own), published=_as_its_own(published, own))
        superseded = tuple(promise for promise in own.ahead if promise not in shared.ahead)
        found.append(replace(shared, joined=set(own.ahead).isdisjoint(shared.ahead), superseded=superseded))
    return found


def _commonest(promises: Iterable[Promise]) -> Promises:
    """Of outages that were announced apart and then grouped, the window that most of them had stands, or the first."""
    windows = Counter(replace(promise, work="", phase=0) for promise in _in_order(promises))
    return tuple(promise for promise, _ in windows.most_common(1))


def _as_its_own(promises: Promises, member: Told) -> Promises:
    return tuple(replace(promise, work=member.work.name, phase=member.phase.number) for promise in promises)


def choices_of(members: Sequence[Told]) -> list[Promises]:
    """Return the sets of promises to try for an outage, best first. A group's window binds all its members, or none."""
    first = members[0]
    if not first.group:
        return first.choices()
    announced = [member for member in members if not member.joined] or members
    possible = {
        promise for member in announced for choice in member.choices() for promise in _as_its_own(choice, first)
    }
    windows = [(promise,) for promise in dict.fromkeys([*first.marked, *first.published]) if promise in possible]
    return [*(tuple(own for member in members for own in _as_its_own(window, member)) for window in windows), ()]


def is_window_kept(ahead: Problem, promise: Promise, schedule: Schedule) -> bool:
    """Whether customers get what they were told. A shared outage may do without a member, but may not run over."""
    phase = ahead.works[promise.work].phase(promise.phase)
    members = ahead.outage_groups.get("" if phase.begun else phase.outage_group)
    if not members:
        return not unkept(ahead, [promise], schedule)
    promises = [replace(promise, work=work.name, phase=phase.number) for work, phase in members]
    runs_over = any(
        not keeps(piece, own)
        for own in promises
        for piece in schedule.by_work.get(own.work, ())
        if (piece.phase, piece.day) == (own.phase, own.day)
    )
    return not runs_over and len(unkept(ahead, promises, schedule)) < len(promises)


def _windows_told(
    problem: Problem, left: Phase, pieces: Sequence[Piece], published: Schedule, first_day: date
) -> Iterator[tuple[Piece, Promise]]:
    """Yield a phase's published pieces that are announced. The later days of a long outage go with its first."""
    is_told = False
    for piece in pieces:
        work = problem.works[piece.work]
        given = work.phase(piece.phase)
        if given.notice_days:
            is_due = left.begun or problem.after_notice(work.base, piece.day, -given.notice_days) < first_day
        else:
            is_due = given.fixed_date is not None
        is_told = is_told or is_due or piece.announced is not None
        together = sharing(problem, piece, published)
        promised = promised_window(problem, piece)
        if is_told or (promised and piece.day < first_day):
            window = promised or round_window(problem, *together) or ANY_HOUR
            yield piece, Promise(piece.work, piece.phase, piece.day, *window)


def as_it_was_told(then: Problem, now: Problem, published: Schedule) -> Schedule:
    """Return a published schedule with the windows of `then`, for the outages whose groups have changed since.

    A group brings its own window, notice and fixed date, none of which customers have heard of.
    """
    before = members_by_phase(then)
    after = members_by_phase(now)
    regrouped = {outage for outage in {*before, *after} if before.get(outage) != after.get(outage)}
    pieces = []
    for piece in published.pieces:
        phase = known_phase(then, piece)
        if (piece.work, piece.phase) not in regrouped or phase is None or piece.work not in now.works:
            pieces.append(piece)
        elif phase.outage:
            first_day = now.first_day(now.works[piece.work].base or then.works[piece.work].base)
            told = _windows_told(then, phase, [piece], published, first_day)
            pieces += [replace(piece, announced=window_of(promise)) for _, promise in told]
    return replace(published, pieces=tuple(pieces))


def _in_order(promises: Iterable[Promise]) -> Promises:
    return tuple(sorted(promises, key=lambda promise: (promise.day, promise.start)))


def with_windows(schedule: Schedule, told: Iterable[Told], ahead: Problem) -> Schedule:
    """Store each kept window on its piece, so that it stays as it is however the work moves inside it."""
    promises = {
        (one.work.name, one.phase.number): [
            promise for promise in (*one.marked, *one.published) if is_window_kept(ahead, promise, schedule)
        ]
        for one in told
    }
    pieces = []
    for piece in schedule.pieces:
        work = ahead.works.get(piece.work)
        kept = (window_of(one) for one in promises.get((piece.work, piece.phase), ()) if keeps(piece, one))
        window = next((window for window in kept if window != ANY_HOUR), None)
        is_to_come = work is not None and piece.day >= ahead.first_day(work.base)
        pieces.append(replace(piece, announced=window) if is_to_come and window != piece.announced else piece)
    return replace(schedule, pieces=tuple(pieces))


def with_promises(case: Case, promises: Iterable[Promise]) -> Case:
    return replace(case, problem=replace(case.problem, promises=tuple(promises)))


def with_marks_kept(case: Case, told: Iterable[Told], schedule: Schedule) -> Case:
    """Return the case to review a schedule by. A window that is lost is said so, and no longer waives any notice."""
    kept = (
        mark
        for one in told
        for mark in one.marked
        if is_window_kept(one.problem, mark, schedule) and not unkept(one.problem, [mark], schedule)
    )
    return with_promises(case, kept) if case.problem.promises else case


def leaving_margin(promise: Promise, phase: Phase, margin: int, planned: Schedule) -> Promise:
    """Return a window less its margin, but for as much of that as the work needs, or has already taken."""
    ends = [piece.end or 0 for piece in planned.by_work.get(promise.work, ()) if keeps(piece, promise)]
    needed = promise.start + phase.on_site
    end = max([promise.end - margin, *ends, needed if needed <= promise.end else 0])
    return replace(promise, end=end)
