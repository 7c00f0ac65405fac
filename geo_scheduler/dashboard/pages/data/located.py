"""Where the sites are now, and which of them are in doubt. It needs no deadlines, teams or travel times."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import streamlit as st

from geo_scheduler import pipeline
from geo_scheduler.actions.returning import OVER
from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import Location, Point, Position, Problem, Table, Tables, Text, points_of
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.checking.addresses import address_headings
from geo_scheduler.tables.checking.latecomers import heading_of
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.schema.tables import LOCATION

from ... import state
from ...words import tr

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

_SITE_COLUMNS = {"work", "address", "town", "state", "lat", "lon", "crs", "travel_hours"}


@dataclass(frozen=True)
class Located:
    """`doubts` says why, by site: first those that cannot be driven to as they stand, which are `unreachable`."""

    problem: Problem
    locations: Mapping[str, Location]
    positions: Mapping[str, Position]
    doubts: Mapping[str, str]
    unreachable: frozenset[str]
    off_map: tuple[str, ...]
    background: "GeoDataFrame | None"

    @property
    def bases(self) -> frozenset[str]:
        return frozenset(self.problem.bases)

    @property
    def points(self) -> dict[str, Point]:
        return points_of(self.positions)


def untimed_works(problem: Problem) -> list[str]:
    """Return the works that have no driving time, if there are no roads to take one from."""
    roads = problem.settings.roads
    if roads.file or roads.osrm_url or problem.travel:
        return []
    return [name for name, work in problem.works.items() if work.phases and work.travel_minutes is None]


def located() -> Located:
    """Return the sites as the tables have them, or raise `InputError`."""
    with st.spinner(tr("Finding the sites…")):
        return _located_now(state.key())


@st.cache_resource(max_entries=2, show_spinner=False)
def _located_now(key: str) -> Located:
    tables = state.tables()
    alone, timed = _sites_alone(tables), frozenset(row["site"] for row in tables.rows("travel"))
    return _located(f"{alone} {sorted(timed)}", alone, timed)  # most edits move no site


def _sites_alone(tables: Tables) -> Tables:
    """Leave out all that has no bearing on where sites are, so that its faults do not stand in the way."""
    kept = {name: table for name, table in tables.tables.items() if name in ("bases", "places", "corrections")}
    others = TABLES["works"].by_name.keys() - _SITE_COLUMNS  # the office's own may hold a house number, or the status
    works = ({name: text for name, text in row.items() if name not in others} for row in tables.rows("works"))
    settings = {name: tables.settings[name] for name in ("roads", "geocoding") if name in tables.settings}
    alone = replace(tables, tables=kept, settings=settings).with_rows("works", works)
    return alone.with_rows("phases", phases) if (phases := _located_phases(tables)) else alone


def _located_phases(tables: Tables) -> list[dict[str, str]]:
    """Return the phases of the works that give any of them a location, with hours that stand in for theirs."""
    table = tables.tables.get("phases", Table())
    headings = [heading for column in LOCATION if (heading := heading_of(table, column))]
    works = {row.get("work") for row in table.rows if any(map(row.get, headings))}
    kept = ("work", "phase", *headings, *address_headings(table.columns).values())
    return [
        {"hours": "1"} | {name: row.get(name, "") for name in kept} for row in table.rows if row.get("work") in works
    ]


@st.cache_resource(max_entries=2, show_spinner=False)
def _located(key: str, _tables: Tables, _timed: frozenset[str]) -> Located:
    problem = build_problem(_tables, sites_only=True)
    problem = problem if _tables.rows("bases") else replace(problem, bases={})  # less the stand-in for a base
    unvisited = {name for name, work in problem.works.items() if name not in work.sites}
    unvisited |= {site for work in problem.works.values() if work.status in OVER for site in work.sites}
    locations = {site: where for site, where in problem.locations.items() if site not in unvisited}
    positions = pipeline.positions_of(problem, locations)
    points = points_of(positions)
    names, spots = list(points), list(points.values())
    timed = _timed | {name for name, work in problem.works.items() if work.travel_minutes is not None}
    doubts = {site: found.note for site, found in positions.items() if not found.point}
    off_map, background, remarks = [], None, {}
    if roads := pipeline.roads_of(problem, positions):
        doubts |= {names[n]: why for n, (why, _) in roads.faults(spots).items()}
        remarks = {names[n]: why for n, why in roads.remarks(spots).items()}
        off_map, background = roads.off_map(spots), roads.background()
    elif problem.settings.roads.file:
        background = open_roads(None, problem.settings.roads, []).background()
    if background is not None:
        doubts |= {
            site: Text("It has no location.") for site in locations if site not in positions and site not in timed
        }
    unreachable = frozenset(doubts.keys() - timed) if background is not None else frozenset()
    remarks |= {site: found.note for site, found in positions.items() if found.note}
    doubts |= {site: why for site, why in remarks.items() if site not in doubts and site not in problem.corrections}
    return Located(problem, locations, positions, doubts, unreachable, tuple(names[n] for n in off_map), background)
