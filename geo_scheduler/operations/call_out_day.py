"""The day as it would be if some teams were sent to an emergency: what they leave, their breaks, and what follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from geo_scheduler.model import NO_ROAD, Break, Piece, Result, TeamDay
from geo_scheduler.model.breaks import known_drive, with_breaks, with_breaks_said
from geo_scheduler.model.calendar import LONGEST_UNBROKEN
from geo_scheduler.model.machines import kinds_for
from geo_scheduler.model.real_time import base_limits, end_as_seen_from, minute_at, start_of
from geo_scheduler.model.sites import with_sites
from geo_scheduler.model.timeline import ROUNDING, Limits, Timeline, idle_day, timeline_of
from geo_scheduler.scheduling.break_places import BreakPlacer

from .backlog import Backlog
from .refilling import Gap, Offer, Refill, Taken, in_order_of_need
from .whereabouts import Scene, Whereabouts


@dataclass(frozen=True)
class Situation:
    """The day as planned, at the `minute` of an emergency that would become the work called `name`."""

    result: Result
    backlog: Backlog
    scene: Scene
    name: str
    minute: int

    @property
    def day(self) -> date:
        return self.backlog.day

    @cached_property
    def today(self) -> tuple[Piece, ...]:
        """The day's pieces in order of time, each with its site and its teams' breaks."""
        schedule = self.result.schedule
        problem = self.result.case.problem
        planned = with_sites(problem, (piece for piece in schedule.pieces if piece.day == self.day))
        pieces = sorted(planned, key=lambda piece: start_of(problem, piece))
        return with_breaks_said(self.result.case, replace(schedule, pieces=tuple(pieces))).pieces

    @cached_property
    def days(self) -> dict[tuple[str, date], TeamDay]:
        return {(own.team, own.day): own for own in self.result.review.days}

    @cached_property
    def _links(self) -> list[tuple[str, str]]:
        return [(before, name) for name, work in self.result.case.problem.works.items() for before in work.after]

    def successors(self, name: str) -> list[str]:
        """Return the works that wait for one, directly or through others, the nearest first."""
        if all(before != name for before, _ in self._links):
            return []
        import networkx as nx

        return [later for _, later in nx.bfs_edges(nx.DiGraph(self._links), name)]

    def timeline(self, team: str) -> Timeline:
        problem = self.result.case.problem
        return timeline_of(problem, self.days.get((team, self.day)) or idle_day(problem.teams[team], self.day))

    def drive(self, origin: str, site: str) -> int:
        if origin == site:
            return 0
        if self.name in (origin, site):
            return (
                self.scene.onward.get(site, NO_ROAD) if origin == self.name else self.scene.inward.get(origin, NO_ROAD)
            )
        return known_drive(self.result.case, origin, site)


class CallOutDay:
    """`pieces` is the whole day, call-out first. `displaced` are the planned ones that do not stay as they are.

    `taken` are the stops that teams go on with. `breaks` has the break of each team whose day changes.
    `held_up` has each displaced piece that is so only because it waits for another work, with that work's name.
    """

    def __init__(self, situation: Situation, crew: Sequence[Whereabouts], minutes: int) -> None:
        self.situation = situation
        self.problem = situation.result.case.problem
        self.sent = {at.team.name: at for at in crew}
        arrival = crew[-1].arrival
        end = situation.timeline(crew[0].team.name).limits.with_break(None).later(arrival, minutes)
        self.call_out = Piece(situation.name, 1, situation.day, tuple(self.sent), minutes, arrival, end)
        self.pieces = [self.call_out]
        self.displaced: list[Piece] = []
        self.held_up: dict[Piece, str] = {}
        self.taken: list[Taken] = []
        self.breaks: dict[str, Break | None] = {}
        self._offers: list[Offer] = []
        self._make_way()
        partners = (team for piece in self.displaced for team in piece.teams if team in self.problem.teams)
        for team in dict.fromkeys([*self.sent, *partners]):
            self._go_on(team)
        said = {(team, situation.day): pause for team, pause in self.breaks.items() if self._takes_breaks(team)}
        self.pieces = list(with_breaks(self.pieces, said))

    def stops_of(self, team: str) -> list[Piece]:
        return sorted((piece for piece in self.pieces if team in piece.teams), key=lambda piece: piece.when)

    def limits_of(self, team: str) -> Limits:
        return self.situation.timeline(team).limits.with_break(self.breaks.get(team))

    def returns(self, team: str) -> int:
        last = self.stops_of(team)[-1]
        home = self.situation.drive(last.site, self.problem.teams[team].base)
        return self.limits_of(team).later(last.end or 0, home, ending=True)

    def loses_break(self, team: str) -> bool:
        """Whether the call-out takes the time at which a team would have had its break."""
        pause = self._planned_break(team)
        return bool(pause and team in self.sent and pause.within(self.sent[team].free, self.call_out.end or 0))

    def needs_break(self, team: str) -> bool:
        """Whether a team is out for too long to go without a break."""
        stops = self.stops_of(team)
        out = self.returns(team) - self._leaves(team, stops[0]) if stops else 0
        return self._takes_breaks(team) and out > LONGEST_UNBROKEN

    def _takes_breaks(self, team: str) -> bool:
        return bool(self.problem.teams[team].calendar.break_minutes)

    def _planned_break(self, team: str) -> Break | None:
        """Return a team's break. One that was to be at its base for a long shift's usual break would have it then."""
        timeline = self.situation.timeline(team)
        limits = timeline.limits
        if limits.pause or not self._takes_breaks(team) or limits.normal <= LONGEST_UNBROKEN:
            return limits.pause
        return limits.break_at(limits.calendar.usual_break)

    # What the teams leave

    def _make_way(self) -> None:
        """Keep the pieces that the call-out does not touch.

        A work that loses a piece loses its later ones too, and so do the works that wait for it, whoever has them.
        """
        for piece in self.situation.today:
            called = [at for team, at in self.sent.items() if team in piece.teams and self._clashes(at, piece)]
            if not called and all(other.work != piece.work for other in self.displaced):
                awaited = next((other for other in self.displaced if self._waits_for(piece, other)), None)
                if awaited is None:
                    self.pieces.append(piece)
                    continue
                self.held_up[piece] = awaited.work
            self.displaced.append(piece)
            done = 0
            if called and piece.start is not None:
                first = min(called, key=lambda at: at.free)
                limits = self.situation.timeline(first.team.name).limits
                if done := max(0, limits.between(piece.start, first.free)):
                    self.pieces.append(replace(piece, minutes=done, end=limits.later(piece.start, done, ending=True)))
            self._offers.append(Offer(piece, piece.minutes - done))

    def _waits_for(self, piece: Piece, other: Piece) -> bool:
        """Whether a piece was planned to follow one of its predecessor's. If the plan ignored that, it is left so."""
        work = self.problem.works.get(piece.work)
        if work is None or other.work not in work.after:
            return False
        end = end_as_seen_from(self.problem, other, piece)
        return piece.start is None or end is None or end <= piece.start + ROUNDING

    def _clashes(self, at: Whereabouts, piece: Piece) -> bool:
        """A break that is owed pushes out a piece that can be done later, but not an outage or a joint one."""
        if piece.work not in self.problem.works or (piece.end or NO_ROAD) <= at.free:
            return False
        limits = self.situation.timeline(at.team.name).limits
        drive = self.situation.drive(self.call_out.site, piece.site)
        if self.problem.works[piece.work].phase(piece.phase).kept_whole:
            limits = limits.with_break(None)
        elif self.loses_break(at.team.name):
            limits = limits.with_break(limits.break_at(self.call_out.end or 0))
        return (piece.start or 0) < limits.later(self.call_out.end or 0, drive)

    # What they go on with

    def _go_on(self, team: str) -> None:
        free = (self.call_out.end or 0) if team in self.sent else self._now_for(team)
        self.breaks[team] = self.situation.timeline(team).pause
        if any(stop.start is None for stop in self.stops_of(team)):
            return
        as_kept = list(self.pieces)
        self._place_break(team, free)
        count = len(self.taken)
        if self.problem.teams[team].calendar.is_workday(self.situation.day):
            self._refill(team, free)
        if len(self.taken) == count and self._can_do_without_break(team):
            self.pieces = as_kept
            self.breaks[team] = None

    def _now_for(self, team: str) -> int:
        """Return the time of the emergency on a team's own clock. One that is held up may be in another time zone."""
        day = self.situation.day
        limits = base_limits(self.problem, self.problem.teams[self.call_out.teams[0]].base, day)
        now = limits.instant(limits.steady(self.situation.minute))
        return minute_at(self.problem, self.problem.teams[team].base, day, now)

    def _can_do_without_break(self, team: str) -> bool:
        return not (self.situation.timeline(team).pause or self.loses_break(team) or self.needs_break(team))

    def _leaves(self, team: str, first: Piece) -> int:
        out = self.situation.drive(self.problem.teams[team].base, first.site)
        return self.limits_of(team).later(first.start or 0, -out)

    def _place_break(self, team: str, free: int) -> None:
        """Leave a break that has been had. One still to come is as soon after its time as the kept stops allow."""
        timeline = self.situation.timeline(team)
        limits = timeline.limits
        planned = self._planned_break(team)
        if planned is None:
            return
        if planned.start < free and not self.loses_break(team):
            stops = self.stops_of(team)
            was_out = planned.within(timeline.day.leaves or 0, timeline.day.returns or 0)
            if timeline.pause or not was_out:
                is_in_the_day = timeline.pause or (stops and (stops[0].start or 0) < planned.start)
                self.breaks[team] = planned if is_in_the_day else None
                return
        ahead = [stop for stop in self.stops_of(team) if (stop.end or 0) >= free]
        pause = limits.break_at(max(planned.start, free))
        if pause.end >= limits.normal_end and all((stop.end or 0) <= free for stop in ahead):
            self.breaks[team] = None  # the team goes home instead
            return
        if ahead:
            settled = [self.call_out, *filter(self._is_awaited, ahead)]
            placer = BreakPlacer(self.problem, timeline.day.base, limits, self.situation.drive, settled, is_owed=True)
            placed = placer.judge(ahead, pause)
            placed = placer.place(ahead, not_before=free) if placed.flaws.clashes else placed
            retimed = dict(zip(ahead, placed.stops, strict=True))
            self.pieces = [retimed.get(piece, piece) for piece in self.pieces]
            self.breaks[team] = placed.pause
        else:
            self.breaks[team] = pause

    def _is_awaited(self, stop: Piece) -> bool:
        """Whether another team needs a stop to end on time, for its machine or to follow it. No break may delay it."""
        problem = self.problem
        kinds = set(kinds_for(problem, stop))
        others = [other for other in self.pieces if other.teams != stop.teams]
        sharers = (other for other in others if kinds and kinds.intersection(kinds_for(problem, other)))
        is_machine_awaited = any(start_of(problem, other) > start_of(problem, stop) for other in sharers)
        return is_machine_awaited or any(self._waits_for(other, stop) for other in others)

    def _refill(self, team: str, free: int) -> None:
        """An earlier emergency that had to wait comes first, and it alone may take overtime."""
        situation = self.situation
        backlog = situation.backlog
        coming = (Offer(piece, piece.minutes) for piece in backlog.coming[team] if piece.site in situation.scene.onward)
        offers = in_order_of_need(backlog, [*(offer for offer in self._offers if team in offer.piece.teams), *coming])
        call_outs = [offer for offer in offers if self._is_call_out(offer)]
        self._fill(team, free, call_outs, self._before_absence(team, free, self.limits_of(team).closes))
        self._fill(team, free, [offer for offer in offers if not self._is_call_out(offer)], self._home_by(team))

    def _is_call_out(self, offer: Offer) -> bool:
        return self.problem.works[offer.piece.work].call_out

    def _fill(self, team: str, free: int, offers: list[Offer], home_by: int) -> None:
        refill = Refill(
            self.situation.backlog, self.problem.teams[team], self.limits_of(team), self.situation.drive, home_by
        )
        for gap in self._gaps(team, free, home_by):
            for taken in refill.fill(gap, offers, self.pieces):
                self._add(taken, refill.limits)

    def _add(self, taken: Taken, limits: Limits) -> None:
        """Add a stop. Where it goes straight on from one of the same phase, the two are one."""
        stop = taken.stop
        last = self.pieces[-1]
        is_same = (last.work, last.phase, last.teams) == (stop.work, stop.phase, stop.teams)
        if self.taken and is_same and not limits.between(last.end or 0, stop.start or 0):
            self.pieces[-1] = replace(last, minutes=last.minutes + stop.minutes, end=stop.end)
        else:
            self.pieces.append(stop)
        self.taken.append(taken)

    def _home_by(self, team: str) -> int:
        """Return when a team must be back: by its shift's end, before any absence, and with its reserve in hand."""
        limits = self.limits_of(team)
        planned = self.situation.timeline(team).day
        stops = self.stops_of(team)
        leaves = self._leaves(team, stops[0]) if stops else max(self._now_for(team), planned.leaves or 0)
        used = self.situation.scene.reserve_used(self.call_out.minutes, planned.base) if team in self.sent else 0
        reserve = max(0, planned.reserve - used)
        home_by = min(limits.normal_end, limits.later(leaves, limits.normal - reserve, ending=True))
        return self._before_absence(team, leaves, home_by)

    def _before_absence(self, team: str, leaves: int, home_by: int) -> int:
        absence = self.limits_of(team).absence_within(leaves, home_by)
        return min(home_by, absence[0]) if absence else home_by

    def _gaps(self, team: str, free: int, home_by: int) -> list[Gap]:
        base = self.problem.teams[team].base
        stops = self.stops_of(team)
        ahead = [stop for stop in stops if (stop.start or 0) >= free]
        site, start = self._sets_off(team, free, [stop for stop in stops if stop not in ahead])
        gaps = []
        for stop in ahead:
            gaps.append(Gap(site, start, stop.site, stop.start or 0))
            site = stop.site
            start = stop.end or 0
        return [*gaps, Gap(site, start, base, home_by)]

    def _sets_off(self, team: str, free: int, begun: Sequence[Piece]) -> tuple[str, int]:
        """Return from where and when a team can drive on. One that was bound for a lost stop must first turn back."""
        timeline = self.situation.timeline(team)
        site = begun[-1].site if begun else timeline.day.base
        if team in self.sent:
            return site, free
        start = max(free, (begun[-1].end if begun else timeline.day.leaves) or 0)
        span = timeline.at(free)
        if span is None or (span.kind != "drive" and span.site == site):
            return site, start
        way_back = (
            span.done + max(0, free - span.start) if span.kind == "drive" else self.situation.drive(span.site, site)
        )
        return site, max(start, self.limits_of(team).later(free, way_back))
