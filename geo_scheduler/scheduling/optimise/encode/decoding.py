"""The bases' solutions as one schedule of pieces and holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from geo_scheduler.model import Break, Calendar, Case, Piece, Schedule
from geo_scheduler.model.calendar import BREAK_LATER, HALF_HOUR, LONGEST_UNBROKEN

from ..evaluate.clock import wall_end, wall_start
from ..records import NEVER, NONE, Search, Stop, columns
from .break_times import Call, Outing, break_moments
from .holds import TeamAndDay, holds_of
from .scope import Scope

LATE_TIE = 2 * 60  # a stop that ends within this of a late return may be waited for on the next day


class BaseSchedule(NamedTuple):
    pieces: list[Piece]
    away: dict[TeamAndDay, int]  # minutes


def decode(scope: Scope, search: Search, previous: Schedule) -> BaseSchedule:
    """Return the best solution's pieces, with their times and breaks as the clocks show them, and the time away."""
    slots = [(team.name, day) for day in scope.days for team in scope.teams]
    away = dict(zip(slots, columns(search.best.routes).away.tolist(), strict=True))
    return BaseSchedule(list(_Decoder(scope, search, previous).pieces()), away)


@dataclass(frozen=True)
class _Decoder:
    scope: Scope
    search: Search
    previous: Schedule

    def pieces(self) -> Iterator[Piece]:
        for slot in self.busy_slots:
            for stop in self.stops(slot):
                if self.search.best.crews[stop.work, 0] == slot % len(self.scope.teams):  # taken from the lead's route
                    yield self.piece(slot, stop)

    @cached_property
    def busy_slots(self) -> list[int]:
        return list(columns(self.search.best.routes)["count"].nonzero()[0].tolist())

    def stops(self, slot: int) -> list[Stop]:
        return [self.search.best.stops[slot, position] for position in range(self.search.best.routes[slot].count)]

    def team_and_day(self, slot: int) -> TeamAndDay:
        day, team = divmod(slot, len(self.scope.teams))
        return self.scope.teams[team].name, self.scope.days[day]

    def calendar(self, slot: int) -> Calendar:
        return self.scope.teams[slot % len(self.scope.teams)].calendar

    def piece(self, slot: int, stop: Stop) -> Piece:
        scope = self.scope
        _, day = self.team_and_day(slot)
        work, phase = scope.phases[stop.phase]
        teams = tuple(scope.teams[member].name for member in self.search.best.crews[stop.work, : phase.teams])
        start = stop.start
        end = start + stop.minutes
        if (moment := self.moments.get(slot)) is not None:
            minutes = self.search.data.team_days[slot].break_minutes
            start += minutes * (moment <= start)
            end += minutes * (moment < end)
        breaks = {}
        if any(scope.case.problem.teams[team].calendar.break_minutes for team in teams):
            breaks = {team: self.break_of(scope.slot(team, day)) for team in teams}
        wall = scope.calendar_of(work).wall
        piece = Piece(work.name, phase.number, day, teams, stop.minutes, wall(day, start), wall(day, end))
        return replace(piece, breaks=breaks, own_site=phase.site)

    def break_of(self, slot: int) -> Break | None:
        """Return a team's break. None is shown before a short outing at an odd hour, such as an evening's."""
        moment = self.moments.get(slot)
        if moment is None:
            return None
        route = self.search.best.routes[slot]
        is_odd = route.moved or route.break_strays or route.break_closes == -NEVER
        if is_odd and route.away <= LONGEST_UNBROKEN and moment <= self.search.best.stops[slot, 0].start:
            return None
        _, day = self.team_and_day(slot)
        end = moment + self.search.data.team_days[slot].break_minutes
        return Break(self.calendar(slot).wall(day, moment), self.calendar(slot).wall(day, end))

    @cached_property
    def moments(self) -> dict[int, int | None]:
        """When each slot's break starts."""
        groups = defaultdict(list)
        for slot in self.busy_slots if self.search.data.base.has_breaks else ():
            group = self.search.best.routes[slot].group
            groups[slot if group == NONE else group].append(slot)
        moments: dict[int, int | None] = {}
        for slots in groups.values():
            moments |= zip(slots, break_moments([self.outing(slot) for slot in slots]), strict=True)
        return moments

    def outing(self, slot: int) -> Outing:
        team_day = self.search.data.team_days[slot]
        calls = [self.call(slot, stop) for stop in self.stops(slot)]
        opens, closes, wanted = self.break_hours(slot)
        outing = Outing(calls, self.search.best.routes[slot].away, team_day.break_minutes, opens, closes, wanted)
        team, day = self.team_and_day(slot)
        former = self.former_breaks.get((team, day))
        moment = self.calendar(slot).steady(day, former.start) if former else NONE
        if not outing.has_break and self.has_time_for_break(slot):
            is_inside = any(call.opens == call.closes and call.start < moment < call.end for call in calls)
            if is_inside and outing.suits(moment) and not any(call.joint for call in calls):
                return replace(outing, wanted=moment, takes_break=True)  # so that the stop ends as it did
            if calls[-1].end + self.search.best.routes[slot].drive_home > wanted:
                return replace(outing, opens=max(opens, calls[-1].end), takes_break=True)
        return replace(outing, wanted=moment) if former and outing.suits(moment) else outing

    def has_time_for_break(self, slot: int) -> bool:
        """Whether a team that needs no break can be back that much later, at no cost and with no rule in the way."""
        route = self.search.best.routes[slot]
        team_day = self.search.data.team_days[slot]
        is_plain = not route.moved and not route.break_strays and team_day.free_until == NEVER
        return is_plain and team_day.normal > LONGEST_UNBROKEN and self.has_rest_to_spare(slot)

    def has_rest_to_spare(self, slot: int) -> bool:
        routes = self.search.best.routes
        next_slot = slot + len(self.scope.teams)
        rested_at = routes[slot].rested_at + self.search.data.team_days[slot].break_minutes
        return next_slot >= len(routes) or rested_at <= routes[next_slot].opens

    def break_hours(self, slot: int) -> tuple[int, int, int]:
        """Return the first, the last and the best moment for a team's break. A long outing has it near at hand."""
        route = self.search.best.routes[slot]
        team_day = self.search.data.team_days[slot]
        _, day = self.team_and_day(slot)
        stops = self.stops(slot)
        leaves = stops[0].start - stops[0].drive
        ends = stops[-1].start + stops[-1].minutes
        wanted = self.calendar(slot).steady(day, self.calendar(slot).on(day).usual_break)
        opens = route.break_opens
        closes = route.break_closes
        last_possible = ends
        if closes == -NEVER:  # it is over before the team can leave
            opens = team_day.break_opens
            closes = min(team_day.break_closes, leaves)
            last_possible = leaves
        else:  # the usual time moves into the night with the window
            wanted += (opens + closes - team_day.break_opens - team_day.break_closes) // 2
        if route.away <= LONGEST_UNBROKEN or not team_day.break_minutes:
            return opens, closes, wanted
        opens = max(opens, leaves - BREAK_LATER)
        closes = min(closes, ends + route.drive_home + BREAK_LATER)
        if opens > closes:
            return leaves, last_possible, (leaves + ends) // 2 // HALF_HOUR * HALF_HOUR
        return opens, closes, min(max(wanted, leaves), ends)

    def call(self, slot: int, stop: Stop) -> Call:
        """Describe a stop. One that has its former start is to keep it, as is one that others wait for.

        One that is on time is to stay so.
        """
        opens = stop.opens
        closes = stop.closes
        if wall_start(self.search.data, slot, stop) == stop.former_start:
            opens = closes = stop.former_start
        ends_by = stop.ends_by
        if wall_end(self.search.data, slot, stop) <= stop.due:
            ends_by = min(ends_by, stop.due)
        ends_late = wall_end(self.search.data, slot, stop) > self.search.data.base.late_return - LATE_TIE
        if stop.tied and (stop.has_partner or stop.night_opens or ends_late):
            opens = closes = wall_start(self.search.data, slot, stop)
            ends_by = wall_end(self.search.data, slot, stop)
        end = stop.start + stop.minutes
        return Call(stop.phase, stop.start, end, stop.side, stop.teams > 1, stop.outage, opens, closes, ends_by)

    @cached_property
    def former_breaks(self) -> dict[TeamAndDay, Break | None]:
        return {(team, piece.day): pause for piece in self.previous.pieces for team, pause in piece.breaks.items()}


def join_bases(case: Case, bases: Sequence[BaseSchedule], previous: Schedule) -> Schedule:
    """Return the whole schedule, with its reserves. A piece that has not changed keeps all else that it had."""
    former = {_essence(piece): piece for piece in previous.pieces}
    pieces = [_as_it_was(piece, former.get(_essence(piece))) for base in bases for piece in base.pieces]
    away = {key: minutes for base in bases for key, minutes in base.away.items()}
    holds = list(holds_of(case, pieces, away, previous.holds))
    if set(pieces) == set(previous.pieces) and set(holds) == set(previous.holds):
        place = {piece: n for n, piece in enumerate(previous.pieces)}
        return Schedule(tuple(sorted(pieces, key=place.__getitem__)), previous.holds)
    return Schedule(tuple(sorted(pieces, key=lambda piece: (piece.when, piece.teams))), tuple(holds))


def _as_it_was(piece: Piece, former: Piece | None) -> Piece:
    if former is None:
        return piece
    return replace(former, breaks=piece.breaks, own_site=piece.own_site)


def _essence(piece: Piece) -> tuple[object, ...]:
    return piece.work, piece.phase, piece.day, frozenset(piece.teams), piece.minutes, piece.start, piece.end
