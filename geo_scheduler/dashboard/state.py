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
from geo_scheduler.workspace import Saved, Workspace
from geo_scheduler.workspace import current as workspace

from .words import tr

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

__all__ = ["Shown", "background", "case", "choose", "key", "problem", "shown", "tables", "workspace"]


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
        return _case(key())


def background(of: Case) -> "GeoDataFrame | None":
    """Return the roads to draw beneath a case's map; None with no roads, or if their file has gone."""
    points = [found.point for found in of.positions.values() if found.point]
    if not points:
        return None
    lats, lons = zip(*points, strict=True)
    area = tuple(round(edge, 2) for edge in (min(lons), min(lats), max(lons), max(lats)))
    return _background(f"{of.problem.settings.roads} {area}", of)


def shown() -> Shown | None:
    """Return the schedule that this viewer chose, else the published one, else the latest draft."""
    schedules = {saved.id: saved for saved in workspace().schedules()}
    publication = workspace().published()
    live = publication.schedule if publication else None
    number = next((n for n in (st.session_state.get("shown"), live, *schedules) if n in schedules), None)
    return None if number is None else Shown(schedules[number], number == live)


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
def _case(key: str) -> Case:
    return pipeline.prepare(problem())


@st.cache_resource(max_entries=2, show_spinner=False)
def _background(key: str, _case: Case) -> "GeoDataFrame | None":
    try:
        roads = pipeline.roads_of(_case.problem, _case.positions)
    except InputError:
        return None
    return roads.background() if roads else None
