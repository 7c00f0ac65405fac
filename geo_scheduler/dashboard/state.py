"""What every page looks at: the workspace, its tables as they are now, and the schedule being shown.

Everything returned is cached and shared between viewers: change nothing in it. `problem` and `case` raise
`InputError` for faulty tables; the shell shows that, so a page need not catch it.
"""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import streamlit as st

from geo_scheduler import pipeline
from geo_scheduler.model import Case, InputError, Problem, Tables
from geo_scheduler.pipeline import Result
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Saved, Workspace, current
from geo_scheduler.workspace.inputs import differences

from .words import tr

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True)
class Shown:
    """A saved schedule. It is `live` if it is the one that the teams see."""

    saved: Saved
    live: bool

    @property
    def result(self) -> Result:
        return workspace().load(self.saved.id)

    @property
    def key(self) -> str:
        """A cache key for whatever is derived from this schedule."""
        return f"{workspace().path} {self.saved.id} {self.saved.saved_at}"


def workspace() -> Workspace:
    return current()


def key() -> str:
    """Return a cache key for whatever is derived from the tables. It changes with them, and at midnight."""
    return f"{workspace().path} {workspace().revision()} {date.today()}"


def tables() -> Tables:
    return _tables(key(), workspace())


def problem() -> Problem:
    return _problem(key())


def case() -> Case:
    """Return the tables as they are now, located, with travel times, regions and a plan."""
    with st.spinner(tr("Finding the sites and the travel times…")):
        return _case(key(), under_way())


def background(of: Case) -> "GeoDataFrame | None":
    """Return the roads to draw beneath a case's map; None with no roads, or if their file has gone."""
    points = [found.point for found in of.positions.values() if found.point]
    if not points:
        return None
    lats, lons = zip(*points, strict=True)
    area = tuple(round(edge, 2) for edge in (min(lons), min(lats), max(lons), max(lats)))
    roads = of.problem.settings.roads
    changed = roads.file and roads.file.is_file() and roads.file.stat().st_mtime_ns
    return _background(f"{roads} {changed} {area}", of)


def live() -> int | None:
    """Return the id of the schedule that the teams see."""
    publication = workspace().published()
    return publication.schedule if publication else None


def under_way() -> int | None:
    """Return the published schedule's id if some of its days have been worked, which nothing may schedule again."""
    if (number := live()) is None or date.today() > problem().settings.schedule_until:
        return None
    pieces, today, works = workspace().load(number).schedule.pieces, date.today(), problem().works
    return number if any(piece.day < today and piece.work in works for piece in pieces) else None


def shown() -> Shown | None:
    """Return the schedule that this viewer chose, else the published one, else the latest draft."""
    schedules = {saved.id: saved for saved in workspace().schedules()}
    number = next((n for n in (st.session_state.get("shown"), live(), *schedules) if n in schedules), None)
    return None if number is None else Shown(schedules[number], number == live())


def is_stale(schedule: Shown) -> bool:
    """Whether the tables have changed since a schedule was made. Reports of progress are expected, and do not count."""
    return _is_stale(key(), schedule.key, schedule)


def classic(schedule: Shown) -> Result:
    """Return what the classic method makes of a saved schedule's case."""
    return _classic(schedule.key, schedule)


def choose(schedule: int | None) -> None:
    """Show this saved schedule on every page; with None, whichever is published."""
    st.session_state.shown = schedule


@st.cache_resource(max_entries=4, show_spinner=False)
def _tables(key: str, _workspace: Workspace) -> Tables:
    return _workspace.tables()


@st.cache_resource(max_entries=4, show_spinner=False)
def _problem(key: str) -> Problem:
    return build_problem(tables())


@st.cache_resource(max_entries=2, show_spinner=False)
def _case(key: str, previous: int | None) -> Case:
    return pipeline.prepare(problem(), previous=workspace().load(previous).schedule if previous else None)


@st.cache_resource(max_entries=16, show_spinner=False)
def _is_stale(key: str, schedule: str, _schedule: Shown) -> bool:
    return bool(set(differences(workspace().tables_of(_schedule.saved.id), tables())) - {"progress"})


@st.cache_resource(max_entries=2, show_spinner=False)
def _classic(schedule: str, _schedule: Shown) -> Result:
    case, given = _schedule.result.case, _schedule.result.schedule
    known = pipeline.Survey(case.problem, case.travel, case.regions, case.positions, roads=None)
    past = given if given.replanned_from else None
    return pipeline.solve(known, method="classic", previous=past, replan_from=given.replanned_from, afresh=True)


@st.cache_resource(max_entries=2, show_spinner=False)
def _background(key: str, _case: Case) -> "GeoDataFrame | None":
    try:
        roads = pipeline.roads_of(_case.problem, _case.positions)
    except InputError:
        return None
    return roads.background() if roads else None
