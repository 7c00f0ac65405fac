"""A supervisor's own change to a schedule. It is made as asked; the checker says what it breaks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from geo_scheduler.model import Announced, Break, Case, Piece, Pin, Problem, Schedule, Tables, Text, Window
from geo_scheduler.model.breaks import TeamAndDay, known_drive, with_breaks, with_breaks_said
from geo_scheduler.model.calendar import HALF_HOUR
from geo_scheduler.model.outages import group_of, lies_within, minutes_without_power, promised_window, sharing
from geo_scheduler.model.real_time import end_as_seen_from
from geo_scheduler.model.sites import with_sites
from geo_scheduler.model.timeline import limits_of
from geo_scheduler.model.wording import duration

from .break_places import BreakPlacer, Flaws, Placed, may_hold_break
from .machine_diary import MachineDiary


@dataclass(frozen=True)
class Edit:
    """Where a piece is to go. With no `start` it takes the first gap.

    With `whole`, the teams that leave it and those that join it change places throughout its work.
    """

    piece: Piece
    day: date
    teams: tuple[str, ...]
    start: int | None = None
    whole: bool = False
    pinned: bool = False

    @property
    def moves(self) -> bool:
        piece = self.piece
        return (self.day, self.teams) != (piece.day, piece.teams) or self.start not in (None, piece.start)

    def on_schedule(self, case: Case, schedule: Schedule) -> Schedule:
        if not self.moves:
            return schedule
        leaving = [team for team in self.piece.teams if team not in self.teams]
        joining = [team for team in self.teams if team not in self.piece.teams]
        swaps = dict(zip(leaving + joining, joining + leaving, strict=True)) if self.whole else {}
        for piece in schedule.by_work[self.piece.work]:
            teams = tuple(swaps.get(team, team) for team in piece.teams)
            is_chosen = piece == self.piece
            piece = _as_it_is_now(schedule, piece)
            if is_chosen:
                teams = teams if self.whole else self.teams
                schedule = move_piece(case, schedule, piece, day=self.day, teams=teams, start=self.start)
            elif set(teams) != set(piece.teams) and piece.day >= (schedule.replanned_from or date.min):
                schedule = move_piece(case, schedule, piece, day=piece.day, teams=teams)
        return schedule

    def on_case(self, case: Case) -> Case:
        """Drop any pin that held the piece, and add the new one."""
        pins = [pin for pin in case.problem.pins if not self._held_by(pin.work, str(pin.phase), str(pin.day))]
        pins += [Pin(self.piece.work, self.piece.phase, self.day, self.teams)] * self.pinned
        return replace(case, problem=replace(case.problem, pins=tuple(pins)))

    def on_tables(self, tables: Tables) -> Tables:
        rows = [row for row in tables.rows("pins") if not self._held_by(*map(row.get, ("work", "phase", "date")))]
        if self.pinned:
            work, phase = self.piece.work, str(self.piece.phase)
            rows.append({"work": work, "phase": phase, "date": str(self.day), "teams": ";".join(self.teams)})
        return tables if tuple(rows) == tables.rows("pins") else tables.with_rows("pins", rows)

    def _held_by(self, work: str | None, phase: str | None, day: str | None) -> bool:
        return (work, phase) == (self.piece.work, str(self.piece.phase)) and day in (str(self.piece.day), str(self.day))


def _as_it_is_now(schedule: Schedule, piece: Piece) -> Piece:
    """Moving another piece of its day may have moved the break into it or out of it, and so changed its end."""
    return next(other for other in schedule.pieces if replace(other, end=piece.end) == piece)


def windows_broken(problem: Problem, before: Schedule, after: Schedule, work: str) -> list[tuple[Piece, Announced]]:
    """Return a work's outages that customers have been told of, and that no longer lie in their windows."""
    broken = []
    for piece in before.by_work.get(work, ()):
        if window := promised_window(problem, piece):
            same_day = (new for new in after.by_work.get(work, ()) if (new.phase, new.day) == (piece.phase, piece.day))
            if not any(lies_within(new, *window) for new in same_day):
                broken.append((piece, window))
    return broken


def outages_lengthened(problem: Problem, before: Schedule, after: Schedule, work: str) -> Iterator[Text]:
    """Say which of a work's shared outages a change makes longer. That breaks no rule, so the checker is silent."""
    for piece in after.by_work.get(work, ()):
        planned = (other for other in before.by_work.get(work, ()) if other.phase == piece.phase)
        if (group := group_of(problem, piece)) and (old := next(planned, None)):
            was = minutes_without_power(problem, sharing(problem, old, before))
            becomes = minutes_without_power(problem, sharing(problem, piece, after))
            if becomes > was:
                yield Text(
                    "The shared outage {group} would last {time} instead of {before}.",
                    group=group,
                    time=duration(becomes),
                    before=duration(was),
                )


def move_piece(
    case: Case, schedule: Schedule, piece: Piece, *, day: date, teams: Sequence[str], start: int | None = None
) -> Schedule:
    """Move one piece, and place the breaks again on the days that it leaves and joins. No other piece's start changes.

    With no `start`, it takes the first gap that all its teams have, after its predecessors and with its machines.
    A part of a shared outage takes the gap that lengthens it least. It keeps its announced window if it lies in it.
    """
    others = list(with_sites(case.problem, with_breaks_said(case, schedule).pieces))
    site = others.pop(others.index(piece)).own_site
    window = promised_window(case.problem, piece) if day == piece.day else None
    moved = replace(piece, day=day, teams=tuple(teams), took_over={}, breaks={}, announced=window, own_site=site)
    moved, placed = _Move(case, others, moved).best(start)
    is_kept = piece.announced is not None and window is not None and lies_within(moved, *window)
    pieces = [*others, replace(moved, announced=piece.announced if is_kept else None)]
    for team in piece.teams:
        stops = _timed_stops(others, team, piece.day)
        if stops and (team, piece.day) not in placed and team in case.problem.teams:
            placed[team, piece.day] = _placer(case, team, piece.day, stops).place(stops)
    return replace(schedule, pieces=_with_days(case.problem, pieces, placed))


def _timed_stops(pieces: Sequence[Piece], team: str, day: date) -> list[Piece]:
    own = (piece for piece in pieces if piece.day == day and team in piece.teams and piece.start is not None)
    return sorted(own, key=lambda piece: piece.when)


def _placer(case: Case, name: str, day: date, stops: Sequence[Piece]) -> BreakPlacer:
    team = case.problem.teams[name]
    limits = limits_of(case.problem, team, day, stops)
    return BreakPlacer(
        case.problem, team.base, limits if stops else limits.with_break(None), partial(known_drive, case)
    )


def _with_days(problem: Problem, pieces: Sequence[Piece], placed: Mapping[TeamAndDay, Placed]) -> tuple[Piece, ...]:
    """Return the pieces with these teams' breaks, and with the ends that go with them."""
    ends = {replace(stop, end=None): stop.end for own in placed.values() for stop in own.stops}
    timed = (replace(piece, end=ends.get(replace(piece, end=None), piece.end)) for piece in pieces)
    breaks = {key: own.pause for key, own in placed.items() if problem.teams[key[0]].calendar.break_minutes}
    return tuple(sorted(with_breaks(timed, breaks), key=lambda piece: piece.when))


def _predecessors_end(problem: Problem, piece: Piece, others: Sequence[Piece]) -> int:
    """Return when a piece's predecessors end on its day. No time of that day helps with one on a later day."""
    after = problem.works[piece.work].after
    before = (other for other in others if other.work in after and other.work in problem.works)
    ends = (end_as_seen_from(problem, other, piece) for other in before if other.day <= piece.day)
    return max([0, *filter(None, ends)])


def possible_times(case: Case, others: Sequence[Piece], piece: Piece) -> Iterator[tuple[Piece, Break | None]]:
    """Yield a piece at each time worth trying among `others`, soonest first, with the break inside it if any."""
    move = _Move(case, others, piece)
    for start in move.starts():
        for inside in move.breaks_inside(start):
            yield move.timed(start, inside), inside


class _Move:
    """The ways in which a piece can go into its teams' day."""

    def __init__(self, case: Case, others: Sequence[Piece], piece: Piece) -> None:
        self.problem = case.problem
        self.piece = piece
        self.work = case.problem.works[piece.work]
        self.phase = self.work.phase(piece.phase)
        self.drive = partial(known_drive, case)
        self.stops = {team: _timed_stops(others, team, piece.day) for team in piece.teams}
        self.placers = {team: _placer(case, team, piece.day, stops) for team, stops in self.stops.items()}
        self.limits = max((placer.limits for placer in self.placers.values()), key=lambda limits: limits.opens)
        self.machines = MachineDiary(case, piece, others)
        self.ready = _predecessors_end(case.problem, piece, others)
        shared = sharing(case.problem, piece, Schedule((*others, piece)))
        self.shared = [other for other in shared if other is not piece and other.start is not None]

    def best(self, start: int | None) -> tuple[Piece, dict[TeamAndDay, Placed]]:
        starts = self.starts() if start is None else [start]
        ways = (self._way(start, inside) for start in starts for inside in self.breaks_inside(start))
        return min(ways, key=self._rank)

    def _rank(self, way: tuple[Piece, dict[TeamAndDay, Placed]]) -> tuple[int, ...]:
        piece, placed = way
        flaws = Flaws(*map(sum, zip(*(own.flaws for own in placed.values()), strict=True)))
        latest = self.limits.window_of(self.phase).latest
        is_untimely = (piece.start or 0) > latest or bool(piece.announced and not lies_within(piece, *piece.announced))
        usual = self.limits.calendar.usual_break
        from_usual = sum(abs(own.pause.start - usual) for own in placed.values() if own.pause)
        faults = flaws.clashes, not self.machines.allows(piece), is_untimely, flaws.off_hours, flaws.beyond_window
        power_off = minutes_without_power(self.problem, [*self.shared, piece]) if self.shared else 0
        return *faults, power_off, flaws.stops_changed, piece.start or 0, flaws.minutes_out, from_usual

    def timed(self, start: int, inside: Break | None) -> Piece:
        end = self.limits.with_break(inside).later(start, self.piece.minutes, ending=True)
        return replace(self.piece, start=start, end=end)

    def _way(self, start: int, inside: Break | None) -> tuple[Piece, dict[TeamAndDay, Placed]]:
        piece = self.timed(start, inside)
        placed = {}
        for team, placer in self.placers.items():
            stops = sorted([*self.stops[team], piece], key=lambda stop: stop.when)
            placer = replace(placer, settled=[piece])
            if inside:
                placed[team, piece.day] = placer.judge(stops, inside)
            else:
                placed[team, piece.day] = placer.place(stops)
        return piece, placed

    def breaks_inside(self, start: int) -> list[Break | None]:
        """Return the breaks that its teams might take together during it, and None for taking them elsewhere."""
        calendar = self.limits.calendar
        if not calendar.break_minutes or not may_hold_break(self.phase, self.piece.minutes):
            return [None]
        middle = (start + self.piece.minutes // 2) // HALF_HOUR * HALF_HOUR
        times = (calendar.usual_break, *calendar.break_starts, middle)
        return [None, *(self.limits.break_at(time) for time in times if start < time < start + self.piece.minutes)]

    def starts(self) -> list[int]:
        """Return the times at which its teams could be there: after each stop or absence, with or without a break.

        It may also wait for a machine, or for the rest of its shared outage.
        """
        limits = self.limits.with_break(None)
        window = limits.window_of(self.phase)
        out = self.drive(self.work.base, self.piece.site)
        first = max(limits.later(limits.opens, out), window.earliest)
        if isinstance(self.phase.shift, Window):  # a set time moves the team's day
            first = min(first, window.latest)
        first = max(first, self.ready)
        last = window.latest if isinstance(self.phase.shift, Window) else limits.closes
        arrivals = [first, *(arrival for arrival in self.machines.arrivals if arrival <= last)]
        for other in self.shared:
            arrivals += [other.start or 0, (other.end or 0) - self.piece.minutes]
        for team, stops in self.stops.items():
            arrivals += [end + out for _, end in self.placers[team].limits.away if first < end + out < limits.closes]
            for stop in stops:
                arrivals.append(limits.later(stop.end or 0, self.drive(stop.site, self.piece.site)))
                if stop.work == self.work.name and stop.phase < self.phase.number:
                    first = max(first, arrivals[-1])
        length = limits.calendar.break_minutes
        starts = {*arrivals, *(arrival + length for arrival in arrivals)}
        if length:
            starts.add(limits.calendar.break_starts.earliest + length)
        if self.piece.announced and self.piece.start is not None:
            starts.add(self.piece.start)
        return sorted(start for start in starts if start >= first)
