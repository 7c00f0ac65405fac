"""What every page looks at: the workspace, its tables as they are now, and the schedule being shown.

Everything returned is cached and shared between viewers: change nothing in it. `problem` and `case` raise
`InputError` for faulty tables; the shell shows that, so a page need not catch it.
"""

from dataclasses import dataclass
from datetime import date, datetime
from typing import TYPE_CHECKING

import streamlit as st

from geo_scheduler import pipeline
from geo_scheduler.actions import outages, status, surveying
from geo_scheduler.actions.board import Desk, open_desk
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import Case, InputError, Problem, Result, Tables
from geo_scheduler.workspace import Saved, Workspace, current

from .words import tr

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

LISTED_SCHEDULES = 12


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


def local_now() -> datetime:
    """Return the time on the teams' own clocks, which need not be this computer's."""
    return local_time(workspace().now())


def local_time(moment: datetime) -> datetime:
    return surveying.local_time(tables(), moment)


def today() -> date:
    return local_now().date()


def key() -> str:
    """Return a cache key for whatever is derived from the tables and the record.

    It changes with them, at midnight, and as each base's day begins.
    """
    revision = _revision()
    return f"{revision} {surveying.time_key(_tables(revision)[1], workspace().now())}"


def _revision() -> str:
    opened = workspace()
    return f"{opened.path} {opened.revision()}"


def tables() -> Tables:
    return _tables(_revision())[1]


def present() -> surveying.Present:
    return _present(key())


def problem() -> Problem:
    return present().problem


def case() -> Case:
    """Return the tables as they are now, located, with travel times, regions and a plan of what is left."""
    with st.spinner(tr("Finding the sites and the travel times…")):
        return _case(key())


def standing(schedule: Shown | None = None) -> Standing:
    """Return where every work stands now, with the days of a schedule; by default, of the one in use."""
    if schedule is None and (in_use := status.schedule_in_use(workspace())):
        schedule = Shown(workspace().saved(in_use), live=False)
    with st.spinner(tr("Finding the sites and the travel times…")):
        return _standing(key(), schedule.key if schedule else None, schedule.saved.id if schedule else None)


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


def schedules() -> list[Saved]:
    """Return the latest saved schedules, newest first, with the published one and the one that this viewer chose."""
    wanted = [number for number in (st.session_state.get("shown"), live()) if number]
    return workspace().schedules(LISTED_SCHEDULES, among=wanted)


def shown() -> Shown | None:
    """Return the schedule that this viewer chose, else the published one, else the latest draft."""
    saved = {saved.id: saved for saved in schedules()}
    number = next((n for n in (st.session_state.get("shown"), live(), *saved) if n in saved), None)
    return None if number is None else Shown(saved[number], number == live())


def is_stale(schedule: Shown) -> bool:
    """Whether the data has changed since a schedule was made.

    Reports of progress are expected, and do not count. Nor does marking the published schedule's outages.
    """
    basis = workspace().basis()
    return schedule.saved.basis != basis and not (schedule.live and _only_marked(schedule.key, basis, schedule))


def classic(schedule: Shown) -> Result:
    """Return what the classic method makes of a saved schedule's case."""
    return _classic(schedule.key, schedule)


def choose(schedule: int | None, *, unless_live: bool = False) -> None:
    """Show this saved schedule on every page. With None, or `unless_live` and it is, follow whichever is published."""
    st.session_state.shown = None if unless_live and schedule == live() else schedule


def desk(schedule: Shown) -> Desk:
    """Return a schedule as it stands now, ready for changes by hand."""
    return _desk(key(), schedule.key, schedule.saved.id, standing(schedule))


@st.cache_resource(max_entries=4, show_spinner=False)
def _tables(key: str) -> tuple[str, Tables]:
    return surveying.tables_now(workspace())


@st.cache_resource(max_entries=4, show_spinner=False)
def _present(key: str) -> surveying.Present:
    return surveying.present(workspace(), _tables(_revision()))


@st.cache_resource(max_entries=2, show_spinner=False)
def _case(key: str) -> Case:
    return surveying.survey_of(_present(key)).case()


@st.cache_resource(max_entries=4, show_spinner=False)
def _standing(key: str, saved: str | None, schedule: int | None) -> Standing:
    return status.standing(workspace(), schedule)


@st.cache_resource(max_entries=4, show_spinner=False)
def _desk(key: str, saved: str, schedule: int, _now: Standing) -> Desk:
    return open_desk(workspace(), schedule, _now)


@st.cache_resource(max_entries=4, show_spinner=False)
def _only_marked(schedule: str, basis: str, _schedule: Shown) -> bool:
    return outages.has_only_marks_changed(workspace(), _schedule.saved.id)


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
