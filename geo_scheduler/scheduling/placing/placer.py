"""Trying one visit in some teams' day. A place fits only if the checker finds nothing wrong with it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import islice, pairwise

from geo_scheduler.model import DAY, MIN_PIECE, Breach, Break, Piece, Result, Schedule, Text
from geo_scheduler.model.breaks import TeamAndDay, known_drive
from geo_scheduler.model.outages import lies_within, promised_window
from geo_scheduler.model.timeline import ROUNDING
from geo_scheduler.model.wording import day_name, duration

from ..break_places import Placed
from ..checker.deadlines import Finish
from ..checker.spot_check import SpotCheck
from ..machine_diary import MachineDiary
from ..moving import possible_times
from ..remaining import case_ahead, known_part, split
from .diary import Diary
from .laying import DayLayer, is_anchored
from .obstacles import Misfit, obstacle

WAYS_CHECKED = 3  # of the ways in which a day can hold a visit, before the checker's first objection stands


@dataclass(frozen=True)
class Fit:
    """A visit in its place. `driving` and `overtime` are the minutes that the change adds, and may be negative.

    `late` are the works that it makes miss their deadlines. `put_off` pairs each stop that gave way with its new
    place, or with None if it is still to be given one.
    """

    diary: Diary
    piece: Piece
    driving: int
    overtime: int
    late: tuple[str, ...] = ()
    put_off: tuple[tuple[Piece, Piece | None], ...] = ()

    @property
    def cost(self) -> int:
        return self.driving + self.overtime


class Placer:
    """For one schedule as it stands now. A piece that has no place yet has no teams."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.case = case_ahead(result.case, result.schedule)
        self.problem = self.case.problem
        self.future = known_part(self.case, split(result.case.problem, result.schedule)[1])
        self.diary = Diary.of(self.case, self.future)
        self.known_faults = set(map(fault_of, result.review.breaches))
        self._closed_up: dict[tuple[TeamAndDay, tuple[Piece, ...]], Placed] = {}

    @cached_property
    def check(self) -> SpotCheck:
        return SpotCheck(self.case, self.future)

    def get_ready(self) -> None:
        """Do now what the first place to be tried would otherwise wait for."""
        _ = self.check.roster.visits

    def unplaced(self, name: str, diary: Diary | None = None) -> Piece | None:
        """Return the first part of a work that has no day: as much of it as one day can hold."""
        work = self.problem.works.get(name)
        if work is None or name in self.problem.blocked or not self.problem.teams_of(work.base):
            return None
        pieces = (diary or self.diary).by_work.get(name, ())
        for phase in work.phases:
            own = [piece.minutes for piece in pieces if piece.phase == phase.number]
            left = phase.on_site - sum(own)
            if left > len(own):
                calendar = self.problem.teams_of(work.base)[0].calendar
                driving = self.case.travel.round_trip(work.base, work.site_of(phase))
                if left + driving > calendar.longest:
                    left = max(MIN_PIECE, min(left - MIN_PIECE, calendar.day_minutes - driving))
                return Piece(name, phase.number, self.problem.settings.start, (), left, own_site=phase.site)
        return None

    def crew_for(self, piece: Piece, leaving: str, team: str, day: date) -> tuple[str, ...]:
        """Return a piece's teams once it goes from one team's row to another's. A new one gets the freest partners."""
        if piece.teams:
            return piece.teams if team in piece.teams else tuple(team if t == leaving else t for t in piece.teams)
        work = self.problem.works[piece.work]
        able = [other.name for other in self.problem.teams_for(work) if other.works_on(day)]
        able.sort(key=lambda name: self.check.days[name, day].load if (name, day) in self.check.days else 0)
        earlier = (name for other in self.diary.by_work.get(piece.work, ()) for name in other.teams)
        return tuple(dict.fromkeys([team, *work.crew, *earlier, *able]))[: work.phase(piece.phase).teams]

    def place(
        self,
        piece: Piece,
        teams: Sequence[str],
        day: date,
        diary: Diary | None = None,
        *,
        waiting: Collection[str] = (),
    ) -> Fit | Misfit:
        """Try a piece on a day. Its work's other pieces go to the new teams too, since a work keeps its teams.

        `waiting` are works that lack a piece for the moment, and are not judged.
        """
        diary = diary or self.diary
        pieces = diary.by_work.get(piece.work, ())
        is_first = not any(other.phase == piece.phase and other.when < piece.when for other in pieces)
        is_first = is_first if piece.teams else all(other.phase != piece.phase for other in pieces)
        if misfit := obstacle(self.problem, piece, teams, day, is_first=is_first):
            return misfit
        if misfit := self._overfull(diary, piece, teams, day):
            return misfit
        moved = self._lifted(piece, teams, day)
        diary = diary.without(piece)
        if isinstance(handed := self._handed_over(diary, piece, moved), Misfit):
            return handed
        diary, moved = _joined_to_its_phase(handed, moved)
        misfit = None
        for placed, timed in islice(self._ways(diary, moved, piece), WAYS_CHECKED):
            verdict = self.judged(placed, timed, waiting)
            if isinstance(verdict, Fit):
                return verdict
            misfit = misfit or verdict
        return misfit or _no_gap(teams)

    def _overfull(self, diary: Diary, piece: Piece, teams: Sequence[str], day: date) -> Misfit | None:
        """Most days are too full by their hours alone, which is quick to see and easy to say."""
        for team in teams:
            stops = [stop for stop in diary.on((team, day)) if stop != piece]
            reserve = self.check.reserve((team, day))
            base = self.problem.teams[team].base
            driving = min(self._driving(base, order) for order in _orders(stops, piece))
            load = sum(stop.minutes for stop in (*stops, piece)) + driving + reserve
            over = load - self.problem.teams[team].calendar.on(day).longest
            if over <= ROUNDING:
                continue
            if reserve and over > sum(stop.minutes for stop in stops):
                words = Text("{team} keeps {time} of this day for emergencies.", team=team, time=duration(reserve))
                return Misfit(Text("Kept for emergencies"), words)
            words = Text("The day of {team} would be {time} too long, with overtime.", team=team, time=duration(over))
            return Misfit(Text("Full: {time} over", time=duration(over)), words, yields=True)
        return None

    def _driving(self, base: str, order: Sequence[Piece]) -> int:
        sites = [base, *(stop.site for stop in order), base]
        return sum(known_drive(self.case, origin, site) for origin, site in pairwise(sites))

    def _lifted(self, piece: Piece, teams: Sequence[str], day: date) -> Piece:
        window = piece.announced if day == piece.day else None
        took_over = {new: old for new, old in piece.took_over.items() if new in teams}
        untimed = replace(piece, start=None, end=None, breaks={})
        return replace(untimed, day=day, teams=tuple(teams), announced=window, took_over=took_over)

    def _handed_over(self, diary: Diary, piece: Piece, moved: Piece) -> Diary | Misfit:
        leaving = [team for team in piece.teams if team not in moved.teams]
        joining = [team for team in moved.teams if team not in piece.teams]
        swaps = dict(zip(leaving + joining, joining + leaving, strict=True)) if piece.teams else {}
        others = diary.by_work.get(piece.work, ())
        crews = {other: tuple(swaps.get(team, team) for team in other.teams) for other in others}
        crews = {other: teams for other, teams in crews.items() if set(teams) != set(other.teams)}
        diary = diary.without(*crews)
        for other, teams in crews.items():
            misfit = obstacle(self.problem, other, teams, other.day, is_first=False)
            misfit = misfit or self._overfull(diary, other, teams, other.day)
            way = None if misfit else next(self._ways(diary, self._lifted(other, teams, other.day), other), None)
            if way is None:
                words = Text(
                    "A work keeps its teams, and its visit of {day} cannot go with it. {why}",
                    day=day_name(other.day),
                    why=(misfit or _no_gap(teams)).why,
                )
                is_told = bool(other.announced or self.problem.works[other.work].phase(other.phase).fixed_date)
                return Misfit(Text("Its other days"), words, not misfit or misfit.yields or not is_told)
            diary = way[0]
        return diary

    def _ways(self, diary: Diary, moved: Piece, was: Piece) -> Iterator[tuple[Diary, Piece]]:
        """Yield the diaries in which an untimed piece has a place, each with that piece as it is timed there."""
        if not is_anchored(self.check, diary, moved):
            key = moved.teams[0], moved.day
            layer = DayLayer(self.check, diary, key)
            for order in self._good_orders(diary, key, moved):
                if laid := layer.lay(order):
                    yield diary.with_day(key, laid.stops, laid.pause), laid.stops[order.index(moved)]
            return
        for timed, inside in self._times(diary, moved, was):
            if placed := self._with_all_its_teams(diary, timed, inside):
                yield placed, timed

    def _times(self, diary: Diary, moved: Piece, was: Piece) -> Iterator[tuple[Piece, Break | None]]:
        """Yield the times to try for an anchored piece. Where it stays on its day, its own come first."""
        work = self.problem.works[moved.work]
        phase = work.phase(moved.phase)
        group = (other.name for other, _ in self.problem.outage_groups.get(phase.outage_group, ()))
        related = (*work.after, *group, *(self.check.machine_users if phase.equipment else ()))
        near = {piece for name in related for piece in diary.by_work.get(name, ()) if abs(piece.day - moved.day) <= DAY}
        near.update(stop for team in moved.teams for stop in diary.on((team, moved.day)))
        stays = bool(was.teams) and was.day == moved.day
        window = promised_window(self.problem, was) if stays else None
        if stays and was.start is not None and was.end is not None:
            pauses = (pause for pause in was.breaks.values() if pause and pause.within(was.start, was.end))
            yield replace(moved, start=was.start, end=was.end), next(pauses, None)
        machines = MachineDiary(self.case, moved, near)
        for timed, inside in possible_times(self.case, sorted(near, key=lambda piece: piece.when), moved):
            if (window is None or lies_within(timed, *window)) and machines.allows(timed):
                yield timed, inside

    def _with_all_its_teams(self, diary: Diary, timed: Piece, inside: Break | None) -> Diary | None:
        for team in timed.teams:
            key = team, timed.day
            layer = DayLayer(self.check, diary, key, timed)
            laid = next(
                filter(None, (layer.lay(order, inside) for order in self._good_orders(diary, key, timed))), None
            )
            if laid is None:
                return None
            diary = diary.with_day(key, laid.stops, laid.pause)
        return diary

    def _good_orders(self, diary: Diary, key: TeamAndDay, piece: Piece) -> list[list[Piece]]:
        """Return the orders of a day with one more stop that keep its work's phases in order, least driving first."""

        def is_in_order(order: Sequence[Piece]) -> bool:
            phases = [stop.phase for stop in order if stop.work == piece.work]
            return phases == sorted(phases)

        base = self.problem.teams[key[0]].base
        return sorted(filter(is_in_order, _orders(diary.on(key), piece)), key=lambda order: self._driving(base, order))

    def judged(self, diary: Diary, piece: Piece, waiting: Collection[str] = ()) -> Fit | Misfit:
        """Close up the days that were left, and ask the checker. The day that `piece` joins must be wholly sound."""
        diary = self._with_days_closed_up(diary)
        days = self.check.days_after(diary.changed_days)
        joined = {(team, piece.day) for team in piece.teams}
        works = [name for name in sorted(diary.changed_works) if name not in waiting]
        for breach in self.check.breaches(days, diary.by_work, works):
            if fault_of(breach) not in self.known_faults or (breach.team, breach.day) in joined:
                return Misfit.of(breach)
        before = [self.check.days[key] for key in days if key in self.check.days]
        return Fit(
            diary,
            piece,
            driving=sum(day.driving for day in days.values()) - sum(day.driving for day in before),
            overtime=sum(day.overtime for day in days.values()) - sum(day.overtime for day in before),
            late=tuple(name for name in works if self._days_late(diary, name) > self._days_late(self.diary, name)),
        )

    def _with_days_closed_up(self, diary: Diary) -> Diary:
        for key in sorted(diary.left_days):
            stops = tuple(diary.on(key))
            if stops and (key, stops) not in self._closed_up:
                self._closed_up[key, stops] = DayLayer(self.check, diary, key).closed_up(stops)
            if stops:
                closed = self._closed_up[key, stops]
                diary = diary.with_day(key, closed.stops, closed.pause)
        return diary

    def _days_late(self, diary: Diary, name: str) -> int:
        pieces = diary.by_work.get(name)
        return Finish.of(pieces).days_late(self.problem.works[name]) if pieces else 0

    def schedule_of(self, fit: Fit) -> Schedule:
        """Return the whole schedule with a change. Its past stays, and so do pieces that only a replan can judge."""
        ahead = set(self.future.pieces)
        others = (piece for piece in self.result.schedule.pieces if piece not in ahead)
        pieces = sorted([*others, *fit.diary.pieces(self.case)], key=lambda piece: piece.when)
        return replace(self.result.schedule, pieces=tuple(pieces), fingerprint="")


def fault_of(breach: Breach) -> tuple[object, ...]:
    """Return what makes two breaches the same one. Their words may differ by the clock."""
    return breach.rule, breach.work, breach.team, breach.day


def _orders(stops: Sequence[Piece], piece: Piece) -> list[list[Piece]]:
    """Of two orders that drive as much, the one that disturbs fewer stops comes first."""
    return [[*stops[:place], piece, *stops[place:]] for place in range(len(stops), -1, -1)]


def _joined_to_its_phase(diary: Diary, moved: Piece) -> tuple[Diary, Piece]:
    """Two parts of one phase on one day are one visit."""
    for other in diary.on((moved.teams[0], moved.day)):
        if (other.work, other.phase, other.teams) == (moved.work, moved.phase, moved.teams) and not other.announced:
            return diary.without(other), replace(moved, minutes=moved.minutes + other.minutes)
    return diary, moved


def _no_gap(teams: Sequence[str]) -> Misfit:
    words = Text("{teams}: no gap that day is long enough, between the stops and the break.", teams=", ".join(teams))
    return Misfit(Text("No gap"), words, yields=True)
