"""Travel times from what the user gave and from the roads, in that order of precedence."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from geo_scheduler.model import (
    NO_ROAD,
    Fault,
    InputError,
    Location,
    Origin,
    Position,
    Problem,
    Text,
    Travel,
    Work,
    points_of,
)
from geo_scheduler.model.reach import Reach

from .drives import drive_minutes
from .geocoding import position_faults, position_notes
from .phase_sites import fill_in, stand_in_notes, stand_ins

if TYPE_CHECKING:
    from .roads import Roads


def travel_times(problem: Problem, positions: Mapping[str, Position], roads: "Roads | None") -> tuple[Problem, Travel]:
    """Return the problem with a base for every work, and the times between all its sites.

    The `travel` table wins, then `travel_hours`, then the roads. Two sites with no time of their own
    between them connect by way of the base. A work that cannot be reached raises `InputError`; in a live
    workspace, or where it is only a forecast or is not open, it is blocked instead. One that is too far for
    its teams' day is always blocked.
    """
    sites = tuple(problem.locations)
    travel = Travel(sites, np.full((len(sites), len(sites)), np.nan, np.float32))
    points = points_of(positions)
    off_road = {}
    if roads:
        names = list(points)
        off_road = {names[n]: reason for n, reason in roads.faults(list(points.values())).items()}
        usable = [site for site in names if site not in off_road]
        minutes = drive_minutes(roads, [positions[site] for site in usable])
        minutes[(minutes > 0) & (minutes < 1)] = 1  # schedules count in whole minutes, and these must not round to none
        _overlay(travel, Travel(tuple(usable), minutes))
    _overlay(travel, problem.travel)
    untimed = stand_ins(problem, travel, positions, has_roads=roads is not None)
    fill_in(travel, untimed)
    homeless = {
        work.name
        for work in problem.works.values()
        if not work.base and all(_longest_trip(travel, base, work) >= NO_ROAD for base in problem.bases)
    }
    problem = with_bases(problem, travel)
    _apply_travel_hours(problem, travel, untimed)
    _overlay(travel, problem.travel)
    fill_in(travel, untimed)
    faults, blocked = list[Fault](), dict(problem.blocked)
    for work in problem.works.values():
        own = list(_faults(problem, work, travel, positions, off_road, work.name in homeless, roads is not None))
        if own and (problem.record or work.estimated_minutes or work.status != "open" or work.name in blocked):
            blocked.setdefault(work.name, own[0].reason)
        else:
            faults += own
    if faults:
        raise InputError(dict.fromkeys(faults))
    _connect_by_base(problem, travel)
    notes = (*problem.notes, *stand_in_notes(problem, untimed))
    return replace(problem, blocked=too_far(problem, travel) | blocked, notes=notes), travel


def _longest_trip(travel: Travel, base: str, work: Work) -> int:
    return max(travel.round_trip(base, site) for site in work.sites)


def too_far(problem: Problem, travel: Travel) -> dict[str, str]:
    """Return the reason for each work whose round trip leaves its teams no useful time on site."""
    reach = Reach(problem)
    return {name: reason for name, work in problem.works.items() if (reason := reach.too_far(work, travel))}


def with_bases(problem: Problem, travel: Travel) -> Problem:
    """Give each work without a base the nearest by road to all its sites, of those that have the teams for it."""
    works = dict(problem.works)
    for work in problem.works.values():
        if not work.base:
            able = [b for b in problem.bases if len(problem.teams_for(replace(work, base=b))) >= work.crew_size]
            trips = {base: sum(travel.round_trip(base, site) for site in work.sites) for base in able or problem.bases}
            works[work.name] = replace(work, base=min(trips, key=trips.__getitem__))
    return replace(problem, works=works)


def _overlay(travel: Travel, given: Travel | None) -> None:
    """Copy in every time that is given, a row at a time to spare memory."""
    if given:
        theirs = np.array([n for n, site in enumerate(given.sites) if site in travel.index], int)
        ours = np.array([travel.index[given.sites[n]] for n in theirs], int)
        for source, target in zip(theirs, ours, strict=True):
            row = given.minutes[source, theirs]
            travel.minutes[target, ours] = np.where(np.isnan(row), travel.minutes[target, ours], row)


def _apply_travel_hours(problem: Problem, travel: Travel, untimed: Mapping[str, str]) -> None:
    """A work's hours hold for its own site, and for those that have no times but its own."""
    typed = [work for work in problem.works.values() if work.travel_minutes is not None]
    rows = np.array([travel.index[work.name] for work in typed], int)
    travel.minutes[np.ix_(rows, rows)] = np.nan
    for work, site in zip(typed, rows, strict=True):
        base = travel.index[work.base]
        travel.minutes[base, site] = travel.minutes[site, base] = work.travel_minutes
        for other in (travel.index[name] for name in work.sites if name in untimed):
            travel.minutes[other] = travel.minutes[:, other] = np.nan


def _connect_by_base(problem: Problem, travel: Travel) -> None:
    np.fill_diagonal(travel.minutes, 0)
    for work in problem.works.values():
        base = travel.index[work.base]
        for site in dict.fromkeys((work.name, *work.sites)):
            row = travel.minutes[travel.index[site]]
            np.copyto(row, row[base] + travel.minutes[base], where=np.isnan(row))


def _faults(
    problem: Problem,
    work: Work,
    travel: Travel,
    positions: Mapping[str, Position],
    off_road: Mapping[str, tuple[str, str]],
    is_homeless: bool,
    has_roads: bool,
) -> Iterator[Fault]:
    cut_off = [site for site in work.sites if travel.round_trip(work.base, site) >= NO_ROAD]
    if is_homeless and (not work.location or work.travel_minutes is not None):
        cure = Text("Fill in its base, or give it a location so that the nearest is found.")
        yield work.origin.fault("base", Text("{work} has no base.", work=work.name), cure)
    elif work.phases or is_homeless:
        for site in cut_off:
            ends = (site, *(problem.bases if is_homeless else [work.base]))
            if has_roads:
                yield from _unreachable(problem, work, ends, positions, off_road)
            else:
                yield from _no_times(problem, work, site)


def _place_of(problem: Problem, work: Work, site: str) -> tuple[Location, Origin]:
    """Return the location of a base or of one of a work's sites, and the row that gives it."""
    owner = next((phase for phase in work.phases if phase.site == site), None) or problem.bases.get(site) or work
    return owner.location, owner.origin


def _no_times(problem: Problem, work: Work, site: str) -> Iterator[Fault]:
    if work.location and problem.travel is None:
        cure = Text(
            "Name an OpenStreetMap file with --roads, or as file under [roads], or download one. "
            "Or give a travel table, or each work's travel_hours."
        )
        yield Fault("settings.toml", None, "", Text("There are no roads to take driving times from."), cure)
    else:
        words = Text("There is no travel time between {work} and {base}.", work=site, base=work.base)
        cure = Text("Fill in travel_hours, or both directions in the travel table, or give it a location and roads.")
        yield _place_of(problem, work, site)[1].fault("travel_hours" if site == work.name else "phase", words, cure)


def _unreachable(
    problem: Problem,
    work: Work,
    ends: tuple[str, ...],
    positions: Mapping[str, Position],
    off_road: Mapping[str, tuple[str, str]],
) -> list[Fault]:
    faults = []
    for name in ends:
        location, origin = _place_of(problem, work, name)
        if name not in positions:
            cure = Text("Give its address, its town or its coordinates.")
            faults.append(origin.fault("lat", Text("{site} has no location.", site=name), cure))
        elif name in off_road:
            faults.append(road_fault(name, location, *off_road[name]))
        else:
            faults += position_faults({name: location}, {name: positions[name]})
    words = Text("No road leads from {base} to {work} and back.", base=work.base, work=ends[0])
    if ends[0] != work.name:
        cure = Text("Check its location, or give its times in the travel table.")
        return faults or [road_fault(ends[0], _place_of(problem, work, ends[0])[0], words, cure)]
    return faults or [work.origin.fault("base", words, Text("Check its location, or fill in travel_hours."))]


def road_fault(site: str, location: Location, reason: str, cure: str) -> Fault:
    column = "lat" if location.lat else "address" if location.address else "town"
    return location.origin.fault(column, Text("{site}: {reason}", site=site, reason=reason), cure)


def site_notes(
    locations: Mapping[str, Location], positions: Mapping[str, Position], roads: "Roads | None"
) -> list[str]:
    """Return what should be known of sites that are doubtful, not found, far from their road or cut off."""
    notes = position_notes(positions)
    if roads:
        points = points_of(positions)
        names, spots = list(points), list(points.values())
        faults = position_faults(locations, positions)
        faults += [road_fault(names[n], locations[names[n]], *reason) for n, reason in roads.faults(spots).items()]
        notes += [fault.reason for fault in faults]
        notes += [Text("{site}: {note}", site=names[n], note=note) for n, note in roads.remarks(spots).items()]
    return notes
