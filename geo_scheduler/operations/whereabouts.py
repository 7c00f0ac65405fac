"""Where an emergency is, where the schedule has each team at that moment, and the drive between the two."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import cos, hypot, radians
from typing import TYPE_CHECKING

import shapely

from geo_scheduler.geo.geocoding import position_faults, position_notes
from geo_scheduler.geo.travel import road_fault
from geo_scheduler.model import (
    DAY,
    NO_ROAD,
    Case,
    Fault,
    InputError,
    Location,
    Point,
    Result,
    Team,
    TeamDay,
    Text,
    Travel,
    clock,
    points_of,
)
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.timeline import Timeline, idle_day, timeline_of
from geo_scheduler.pipeline import positions_of, roads_of

if TYPE_CHECKING:
    from geo_scheduler.geo.roads import Roads


@dataclass(frozen=True)
class Scene:
    """The place of an emergency, with the minutes to it from the day's sites, and onward from it to them."""

    point: Point | None
    inward: Mapping[str, int]
    onward: Mapping[str, int]
    notes: tuple[str, ...] = ()
    roads: "Roads | None" = None

    def reserve_used(self, minutes: int, base: str) -> int:
        """Return what some minutes on site take out of a team's reserve."""
        return minutes + 2 * self.onward[base]

    def cells(self, base: str) -> dict[str, str]:
        """Return the place as cells of the works table."""
        cells = {"lat": f"{self.point.lat:.6f}", "lon": f"{self.point.lon:.6f}"} if self.point else {}
        return cells if self.roads else cells | {"travel_hours": f"{self.inward[base] / 60:.4f}"}


@dataclass(frozen=True)
class Whereabouts:
    """A team can set off at `free`, and be at the scene at `arrival`. An emergency does not wait for a break."""

    team: Team
    words: str
    free: int
    arrival: int


def find_scene(case: Case, place: str, sites: Collection[str]) -> Scene:
    """Locate a place. With no roads it takes the travel times of the nearest known site, and says so."""
    problem = case.problem
    points = points_of(case.positions)
    point, notes, location = points.get(place), list[str](), Location(address=place)
    if place not in case.travel.index:
        found = positions_of(problem, {place: location})
        point, notes = found[place].point if found else None, list(position_notes(found))
        if not point or not points:
            unknown = Fault("", None, "", Text("That place is unknown."), Text("Name the work or base nearest to it."))
            raise _refusal(position_faults({place: location}, found) or [unknown])
    roads = roads_of(problem, case.positions) if point and set(sites) <= set(points) else None
    if roads and point:
        if reason := roads.faults([point]).get(0):
            raise _refusal([road_fault(place, location, *reason)])
        around = [points[site] for site in sites]
        inward, onward = roads.minutes(around, [point])[:, 0], roads.minutes([point], around)[0]
        for minutes in (inward, onward):
            minutes[minutes > 0] += roads.settings.trip_minutes
        return Scene(point, _whole(sites, inward), _whole(sites, onward), tuple(notes), roads)
    if point and place not in case.travel.index:
        scale = cos(radians(point.lat))
        metres = {s: 111_200 * hypot(p.lat - point.lat, (p.lon - point.lon) * scale) for s, p in points.items()}
        place = min(metres, key=metres.__getitem__)
        kilometres = round(metres[place] / 1000, 1)
        notes.append(Text("With no roads, the times are those to {site}, {km} km away.", site=place, km=kilometres))
    return _at_site(case.travel, place, sites, point, notes)


def _refusal(faults: list[Fault]) -> InputError:
    """The place was typed in no table, so its faults have no column."""
    return InputError(replace(fault, column="") for fault in faults)


def _whole(sites: Collection[str], minutes: Collection[float]) -> dict[str, int]:
    return {site: round(min(float(drive), NO_ROAD)) for site, drive in zip(sites, minutes, strict=True)}


def _at_site(travel: Travel, site: str, sites: Collection[str], point: Point | None, notes: list[str]) -> Scene:
    inward, onward = ({other: travel.between(*(other, site)[::way]) for other in sites} for way in (1, -1))
    return Scene(point, inward, onward, tuple(notes))


def whereabouts(result: Result, teams: Sequence[Team], day: date, minute: int, scene: Scene) -> list[Whereabouts]:
    days = {of_team.team: of_team for of_team in result.review.days if of_team.day == day}
    timelines = [timeline_of(result.case.problem, days.get(team.name) or idle_day(team, day)) for team in teams]
    eves = {of_team.team: of_team for of_team in result.review.days if of_team.day == day - DAY}
    found = []
    for timeline in timelines:
        at = _of_team(result, timeline, minute, scene)
        found.append(_once_free(at, timeline, eves.get(at.team.name), scene))
    return found


def _once_free(at: Whereabouts, timeline: Timeline, eve: TeamDay | None, scene: Scene) -> Whereabouts:
    """A team that is still out on a night's work, or is absent, sets off from its base when that is over."""
    limits = timeline.limits.with_break(None)
    free = at.free
    words = at.words
    if eve and eve.returns is not None and eve.returns - MINUTES_A_DAY > free:
        free = eve.returns - MINUTES_A_DAY
        words = Text("on a night's work until {time}", time=clock(free))
    while absence := limits.absence_within(free, free + 1):
        free = absence[1]
        words = Text("absent until {time}", time=clock(free))
    if free >= MINUTES_A_DAY > at.free:  # it is away for the rest of the day
        return replace(at, arrival=NO_ROAD)
    drive = at.arrival - at.free if free == at.free else scene.inward[at.team.base]
    return Whereabouts(at.team, words, free, limits.later(free, drive) if drive < NO_ROAD else NO_ROAD)


def _of_team(result: Result, timeline: Timeline, minute: int, scene: Scene) -> Whereabouts:
    problem = result.case.problem
    team = problem.teams[timeline.day.team]
    span = timeline.at(minute)
    if span and span.kind == "drive":
        driven = span.done + max(0, minute - span.start)
        still_to_drive = _from_the_road(result, scene, (span.origin, span.site), driven, span.minutes)
        words = Text("driving from {a} to {b}", a=span.origin, b=span.site)
        return Whereabouts(team, words, minute, minute + still_to_drive)
    site = span.site if span else team.base
    if span and span.kind == "work":
        stop = timeline.day.stops[span.number - 1]
        work = problem.works[stop.work]
        has_begun = span.done or span.start < minute
        if has_begun and stop.end is not None and (work.call_out or work.phase(stop.phase).outage):
            words = Text("at {site}, where the power is off until {time}", site=site, time=clock(stop.end))
            if work.phase(stop.phase).outage_group:
                words = Text("at {site}, on its part of a shared outage until {time}", site=site, time=clock(stop.end))
            return Whereabouts(team, words, stop.end, stop.end + scene.inward[site])
    return Whereabouts(team, Text("at {site}", site=site), minute, minute + scene.inward[site])


def _from_the_road(result: Result, scene: Scene, leg: tuple[str, str], driven: int, drive: int) -> int:
    """Time the drive from part-way along a leg; with no roads, by turning back or driving on to a known site."""
    best = min(driven + scene.inward[leg[0]], drive - driven + scene.inward[leg[1]])
    if scene.roads and scene.point and len(line := result.lines.get(leg, ())) > 1:
        at = shapely.LineString(line).interpolate(driven / drive, normalized=True)
        best = round(min(best, scene.roads.minutes([Point(at.x, at.y)], [scene.point]).item()))
    return best
