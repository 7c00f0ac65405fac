"""Separate outages that are so near, in place and in time, that they might be one.

These are only suggestions. We do not know the network, so two sites a street apart may be on different feeders.
No search is made: a day counts if every member could be ready for it, and its teams could do them all in normal hours.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.geo.geocoding.towns import metres
from geo_scheduler.model import DAY, Case, Piece, Schedule, Text, Window, days_between, points_of
from geo_scheduler.model.calendar import LONGEST_UNBROKEN, MINUTES_A_DAY
from geo_scheduler.model.machines import kinds_for
from geo_scheduler.model.outages import is_outage, minutes_without_power
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.chains import predecessors
from geo_scheduler.scheduling.remaining import case_ahead, known_part, split

from .outage_leeway import Leeway, is_tied, leeways

NEAR = 5  # minutes' drive, each way
NEAR_METRES = 500
SOON = 21 * DAY
TRIES = 12  # of each outage's neighbours, the nearest in time
TOLERATED = 1.1  # one interruption fewer is worth a few more customer-hours, such as the drive between the sites
CAVEAT = Text("We do not know the network: group them only if one switching would cut the same customers.")


@dataclass(frozen=True)
class Grouping:
    """Outages that could be one on `day`, in a window of about `minutes_after`. The customer-hours need every count.

    The members that are `redated` have another fixed date now.
    """

    pieces: tuple[Piece, ...]
    day: date
    minutes_before: int
    minutes_after: int
    customer_hours_before: float | None
    customer_hours_after: float | None
    redated: tuple[Piece, ...]

    @property
    def phases(self) -> list[tuple[str, int]]:
        return [(piece.work, piece.phase) for piece in self.pieces]

    @property
    def works(self) -> str:
        return " + ".join(piece.work for piece in self.pieces)

    @property
    def saving(self) -> Text:
        words = Text(
            "One outage and one notice instead of {count}, for example on {day}: "
            "about {after} without power instead of {before}.",
            count=len(self.pieces),
            day=day_name(self.day),
            after=duration(self.minutes_after),
            before=duration(self.minutes_before),
        )
        if self.customer_hours_before is not None and self.customer_hours_after is not None:
            words = Text(
                "{saving} Customer-hours: {after} instead of {before}.",
                saving=words,
                after=round(self.customer_hours_after),
                before=round(self.customer_hours_before),
            )
        if self.redated:
            words = Text(
                "{saving} The fixed date of {works} would change to that day.",
                saving=words,
                works=", ".join(piece.work for piece in self.redated),
            )
        return words


def suggested_groups(case: Case, schedule: Schedule) -> list[Grouping]:
    """Return the suggestions, best first. No outage is in two, and each is judged as if it were the only one."""
    if sum(is_outage(case.problem, piece) for piece in schedule.pieces) < 2:
        return []
    ahead = case_ahead(case, schedule)
    future = known_part(ahead, split(case.problem, schedule)[1])
    outages = [one for one in leeways(ahead, future) if _is_well_placed(ahead, one.site)]
    if len(outages) < 2:
        return []
    is_near = _nearness(ahead, [one.site for one in outages])
    trial = _Trial(ahead, future)
    is_free = np.ones(len(outages), bool)
    found = []
    for first in range(len(outages)):
        if not is_free[first]:
            continue
        is_free[first] = False
        members = [first]
        best = None
        for other in np.flatnonzero(is_near[first] & is_free)[:TRIES].tolist():
            is_close = is_near[other, members].all() and outages[other].piece.day - outages[first].piece.day <= SOON
            if is_close and (grouping := trial.grouping([outages[n] for n in (*members, other)])):
                members.append(other)
                is_free[other] = False
                best = grouping
        found += [best] if best else []
    return sorted(found, key=lambda one: (-len(one.pieces), one.minutes_after - one.minutes_before, one.day))


def _nearness(case: Case, sites: Sequence[str]) -> NDArray[np.bool_]:
    """With no road map, even neighbours are joined by way of the base, so the straight line counts too."""
    drives = case.travel.among(sites)
    points = points_of(case.positions)
    places = np.array([points.get(site, (np.nan, np.nan)) for site in sites])
    is_near: NDArray[np.bool_] = np.maximum(drives, drives.T) <= NEAR
    for row, site in zip(is_near, sites, strict=True):
        if site in points:
            row |= metres(points[site], places) <= NEAR_METRES
    return is_near


def _is_well_placed(case: Case, site: str) -> bool:
    """Sites that are known only by their town all lie at its centre, which says nothing of how near they are."""
    position = case.positions.get(site)
    is_timed_by_hand = case.problem.travel is not None and site in case.problem.travel.index
    return is_timed_by_hand or not position or position.precision not in ("town", "locality")


class _Trial:
    """Tries outages together, around the stops that cannot make way: those with a fixed date, a pin or a promise."""

    def __init__(self, ahead: Case, future: Schedule) -> None:
        self.case = ahead
        self.problem = ahead.problem
        self.tied: dict[date, list[Piece]] = defaultdict(list)
        for piece in future.pieces:
            if is_tied(self.problem, piece):
                self.tied[piece.day].append(piece)

    def grouping(self, members: Sequence[Leeway]) -> Grouping | None:
        if not self._may_be_one(members):
            return None
        for day in self._days_for(members):
            minutes = self._window_on(day, members)
            if minutes and (found := self._if_it_saves(members, day, minutes)):
                return found
        return None

    def _may_be_one(self, members: Sequence[Leeway]) -> bool:
        names = {one.work.name for one in members}
        shifts = {one.phase.shift for one in members}
        if not any(isinstance(shift, Window) for shift in shifts):  # only a start time would drag the others with it
            shifts.discard(None)
        is_chain = len(names) < len(members) or not names.isdisjoint(predecessors(self.problem, names))
        return not is_chain and len(shifts) <= 1 and sum(bool(one.window) for one in members) <= 1

    def _days_for(self, members: Sequence[Leeway]) -> list[date]:
        """Return the days that suit all, beginning with those that one of them already has. One fixed date stays."""
        notice = max(one.phase.notice_days for one in members)
        first = max(one.first for one in members)
        for one in members:
            if not one.window:
                base = one.work.base
                first = max(first, self.problem.after_notice(base, self.problem.first_day(base), notice))
        own = {one.piece.day for one in members}
        fixed = {one.phase.fixed_date for one in members} - {None}
        days = (day for day in days_between(first, min(one.last for one in members)) if not fixed or day in fixed)
        return sorted(days, key=lambda day: day not in own)

    def _window_on(self, day: date, members: Sequence[Leeway]) -> int | None:
        """Return how long the outage would last, with the longest member first and each on the teams free soonest."""
        own = [one.piece for one in members]
        others = [piece for piece in self.tied.get(day, ()) if piece not in own]
        busy = {team for piece in others for team in piece.teams}
        in_use = Counter(kind for piece in others for kind in kinds_for(self.problem, piece))
        drive = int(self.case.travel.among([one.site for one in members]).max())
        free: dict[object, int] = {}  # when each team or machine that has been used can be at the next site
        length = 0
        room = MINUTES_A_DAY
        for one in sorted(members, key=lambda one: -one.phase.on_site):
            teams = [team for team in one.teams_on(day) if team.name not in busy]
            teams = sorted(teams, key=lambda team: free.get(team.name, 0))[: one.phase.teams]
            used: list[object] = [team.name for team in teams]
            for kind in kinds_for(self.problem, one.piece):
                machines = [(kind, number) for number in range(in_use[kind], kind.count)]
                used += sorted(machines, key=lambda machine: free.get(machine, 0))[:1]
            if len(used) < one.phase.teams + len(one.phase.equipment):
                return None
            end = max(free.get(thing, 0) for thing in used) + one.phase.on_site
            free |= dict.fromkeys(used, end + drive)
            length = max(length, end)
            trip = self.case.travel.round_trip(one.work.base, one.site)
            room = min([room, *(team.calendar.on(day).day_minutes - trip for team in teams)])
        if length > room:
            return None
        if length > LONGEST_UNBROKEN:
            length += self.problem.bases[members[0].work.base].calendar.break_minutes
        return length if all(not one.window or length <= one.window.end - one.window.start for one in members) else None

    def _if_it_saves(self, members: Sequence[Leeway], day: date, minutes: int) -> Grouping | None:
        pieces = tuple(one.piece for one in members)
        lengths = [minutes_without_power(self.problem, [piece]) for piece in pieces]
        customers = [one.phase.customers for one in members]
        redated = tuple(one.piece for one in members if one.phase.fixed_date not in (None, day))
        apart = sum(lengths) - _overlap(pieces)
        if minutes > TOLERATED * apart:
            return None
        if not all(customers):
            return Grouping(pieces, day, apart, minutes, None, None, redated)
        before = sum(count * length for count, length in zip(customers, lengths, strict=True)) / 60
        after = max(customers) * minutes / 60
        return Grouping(pieces, day, apart, minutes, before, after, redated) if after <= TOLERATED * before else None


def _overlap(pieces: Sequence[Piece]) -> int:
    """Return the minutes that a sum of these outages would count twice."""
    twice = 0
    reached: dict[date, int] = {}
    for piece in sorted(pieces, key=lambda piece: piece.when):
        until = reached.get(piece.day, 0)
        twice += max(0, min(until, piece.end or 0) - (piece.start or 0))
        reached[piece.day] = max(until, piece.end or 0)
    return twice
