"""What the worker process does to make a schedule. Nothing here touches Streamlit."""

from datetime import date
from pathlib import Path

from geo_scheduler import pipeline
from geo_scheduler.model import QUIET, Schedule, Tables, Text, Watch
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace


def make_draft(
    path: Path,
    tables: Tables,
    *,
    name: str = "",
    method: str = "optimise",
    seconds: float = 30,
    previous: int | Schedule | None = None,
    replan_from: date | None = None,
    afresh: bool = False,
    watch: Watch = QUIET,
) -> int:
    """Schedule these tables, save the result as a draft and return its id.

    The options are those of `solve`; `previous` may be the id of a saved schedule.
    """
    workspace = Workspace(path)
    result = pipeline.solve(
        build_problem(tables),
        method=method,
        seconds=seconds,
        previous=workspace.load(previous).schedule if isinstance(previous, int) else previous,
        replan_from=replan_from,
        afresh=afresh,
        watch=watch,
    )
    watch.report(Text("Saving the draft…"), 1.0)
    return workspace.save_schedule(result, tables, name)
