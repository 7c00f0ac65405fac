"""A workspace's problem with its geography, which is worked out once for as long as the tables stay the same."""

import threading
from collections import OrderedDict
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from geo_scheduler import pipeline
from geo_scheduler.model import QUIET, Calendar, Problem, Tables, Watch, clock
from geo_scheduler.pipeline import Survey
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.checking.calendars import local_times
from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import Workspace

from .longer_drives import with_word_of_longer_drives
from .road_maps import hold_cut

KEPT_IN_MEMORY = 2


@dataclass(frozen=True)
class Present:
    """The tables with their record, and their problem, as of one moment."""

    path: Path
    basis: str
    tables: Tables
    problem: Problem


_tables: OrderedDict[tuple[Path, str], Tables] = OrderedDict()
_surveys: OrderedDict[tuple[Path, str, date], Survey] = OrderedDict()
_surveying = threading.Lock()


def tables_now(workspace: Workspace) -> tuple[str, Tables]:
    """Return the basis, and the tables with their record. After a report, only the record is read again."""
    with workspace.session() as session:
        key = workspace.path, session.basis()
        tables = _tables.get(key)
        if tables is None or tables.notes or tables.folder != session.settings().folder:
            tables = _tables[key] = session.tables()
            while len(_tables) > KEPT_IN_MEMORY:
                _tables.popitem(last=False)
        return key[1], session.recorded(tables)


def local_time(tables: Tables, moment: datetime) -> datetime:
    return local_times(tables, moment)[""]


def time_key(tables: Tables, moment: datetime) -> str:
    """Return a cache key for what the time alone can change: it turns on the hour, and whenever a team's day may begin.

    It needs no valid tables.
    """
    given = [str(value) for key, value in flatten(tables.settings).items() if key.endswith(".day_start")]
    starts = {clock(Calendar.day_start), *given, *(row.get("day_start", "") for row in tables.rows("teams"))}
    times = dict.fromkeys(local_times(tables, moment).values())
    return str(
        [(f"{time:%Y-%m-%d %H}", sum(f"{start:0>5}:00" < f"{time:%H:%M:%S}" for start in starts)) for time in times]
    )


def present(workspace: Workspace, read: tuple[str, Tables] | None = None) -> Present:
    """Return things as they are now, or raise `InputError`. `read` is `tables_now`, where the caller has it already."""
    basis, tables = read or tables_now(workspace)
    return Present(workspace.path, basis, tables, build_problem(tables, now=workspace.now()))


def survey_of(now: Present, watch: Watch = QUIET) -> Survey:
    key = now.path, now.basis, now.problem.settings.start
    with _surveying:
        if key not in _surveys:
            _surveys[key] = pipeline.survey(now.problem, watch=watch)
            hold_cut(now.path, now.problem.settings.roads.file, _surveys[key].positions)
            if len(_surveys) > KEPT_IN_MEMORY:
                _surveys.popitem(last=False)
        survey = _surveys[key].of(now.problem)
    return with_word_of_longer_drives(Workspace(now.path), survey)
