"""The Python API. `geo_scheduler` exports these names; everything else in the package is internal."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from . import pipeline
from .model import (
    QUIET,
    InputError as InputError,
    Plan,
    Problem,
    Regions,
    Result as Result,
    Schedule,
    Tables as Tables,
    Watch,
    WorkState,
)
from .operations import emergencies, what_if
from .operations.absences import with_absence as with_absence, with_rain as with_rain
from .operations.emergencies import Choice, Emergency as Emergency, Ranking, rank_teams as rank_teams
from .operations.risk import Risk, simulate
from .operations.what_if import Outcome, Scenario as Scenario
from .planning import materials
from .planning.materials import Purchases
from .scheduling.changes import changes as changes
from .scheduling.past import with_past_of
from .tables import build_problem, read_regions, read_schedule, read_tables, write_files

if TYPE_CHECKING:
    import networkx as nx

    from .actions.intake import Imported

FilePath: TypeAlias = str | PathLike[str]
Input: TypeAlias = FilePath | Tables
RoadMap: TypeAlias = "FilePath | nx.MultiDiGraph | None"
AnySchedule: TypeAlias = FilePath | Schedule | Result
Progress: TypeAlias = Callable[[str, float | None], None]


def read(input: Input) -> Tables:
    """Read the tables, without yet checking that they make sense together.

    Args:
        input: A folder of tables, a workbook or a workspace file. `Tables` are returned as they are.
    """
    if isinstance(input, Tables):
        return input
    from .workspace import Workspace, is_workspace

    path = Path(input)
    return Workspace(path).whole_tables() if is_workspace(path) else read_tables(path)


def example(name: str = "coquimbo") -> Tables:
    """Return an example's tables.

    Args:
        name: `coquimbo`, invented works on real roads and dated from today, or `ely-2002`, the thesis's case.
    """
    from .examples import example_tables

    return example_tables(name)


def regions(
    input: Input,
    *,
    roads: RoadMap = None,
    count: int | None = None,
    previous: FilePath | Regions | None = None,
    fresh: bool = False,
) -> Regions:
    """Group the sites into regions by driving time, and find how near the regions are to one another.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        roads: A road file or an osmnx graph, in place of the one in the settings.
        count: How many regions there should be; by default, as the settings say or the times suggest.
        previous: Regions, or the folder that they were written to, whose names and members are kept. By default, those
            of the `regions` table.
        fresh: Keep nothing of earlier regions.
    """
    earlier = previous if previous is None or isinstance(previous, Regions) else read_regions(Path(previous))
    problem = build_problem(read(input), sites_only=True)
    return pipeline.regenerate(problem, _roads(roads), count, Regions() if fresh else earlier).regions


def plan(input: Input, *, roads: RoadMap = None) -> Plan:
    """Put the works into months, and set each month's demand beside its capacity.

    Its `covers` say where a neighbouring base's spare hours would cover a peak.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        roads: A road file or an osmnx graph, in place of the one in the settings.
    """
    return pipeline.prepare(build_problem(read(input)), roads=_roads(roads)).plan


def schedule(
    input: Input,
    *,
    roads: RoadMap = None,
    method: str = "optimise",
    seconds: float = 30,
    seed: int = 1,
    iterations: int | None = None,
    previous: AnySchedule | None = None,
    replan_from: date | None = None,
    afresh: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Plan, schedule and check. Nothing is saved. Raises `InputError` with every fault in the input.

    A work that names no base goes to a neighbouring one where that saves a deadline, and the `notes` say so.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        roads: A road file or an osmnx graph, in place of the one in the settings.
        method: `optimise`, or `classic` for the thesis's method.
        seconds: The wall time for the search. Compiling it, the first time, is extra.
        seed: Varies the search.
        iterations: Replaces `seconds`; the same seed then always gives the same schedule.
        previous: A result, a schedule or its file, to replan: its past stays, and as little else moves as possible.
        replan_from: The first day that may change; by default today, or the day after the last report.
        afresh: Keep only the past of `previous`, and its announced outages.
        progress: Is called with a line of words and the share done, or None if that is not known.
    """
    problem = build_problem(read(input))
    earlier = None if previous is None else _schedule(previous, problem)
    return pipeline.solve(
        with_past_of(problem, earlier),
        roads=_roads(roads),
        method=method,
        seconds=seconds,
        seed=seed,
        iterations=iterations,
        previous=earlier,
        replan_from=replan_from,
        afresh=afresh,
        watch=Watch(progress) if progress else QUIET,
    )


def check(input: Input, schedule: AnySchedule, *, roads: RoadMap = None) -> Result:
    """Judge any schedule against the input. The result's `review.breaches` are the rules that it breaks.

    A work that names no base is taken to belong to that of its teams.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        schedule: A result, a schedule or its file, which may have been edited by hand.
        roads: A road file or an osmnx graph, in place of the one in the settings.
    """
    problem = build_problem(read(input))
    return pipeline.judge(problem, _schedule(schedule, problem), roads=_roads(roads))


def write(
    result: Result, folder: FilePath, *, beside: Result | None = None, roads: RoadMap = None, excel: str = ""
) -> None:
    """Write the files of the `schedule` command: all of them or, if that fails, none.

    Args:
        result: What to write.
        folder: Where; it is made if need be.
        beside: Another method's result, whose figures are given for comparison.
        roads: Needed again only where they were a graph, to draw the map's background.
        excel: `en`, `pt_BR` or `es`, to write the CSV files as an Excel in that language opens them.
    """
    from .exports.outputs import schedule_files

    write_files(Path(folder), schedule_files(result, beside, _roads(roads), excel))


def accept_emergency(
    input: Input, result: Result, ranking: Ranking, choice: Choice, *, seconds: float = 10, seed: int = 1
) -> tuple[Tables, Result]:
    """Send teams to an emergency, and replan. Return the tables, which now hold the call-out, and the new result.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        result: The schedule that the teams were ranked on.
        ranking: What `rank_teams` returned.
        choice: The one of its `choices` to send.
        seconds: The wall time for the search. Compiling it, the first time, is extra.
        seed: Varies the search.
    """
    tables, settled = emergencies.accept(read(input), result, ranking, choice)
    return tables, pipeline.solve(
        with_past_of(build_problem(tables), settled),
        roads=result.case.problem.settings.roads.file,
        seconds=seconds,
        seed=seed,
        previous=settled,
        published=result.schedule,  # it still has any outage that the emergency displaces
        replan_from=settled.replanned_from,
    )


def purchases(result: Result, *, today: date | None = None) -> Purchases:
    """Return the need dates, the orders and the projected stock that follow from a schedule.

    Args:
        result: The schedule, whose input holds the items, the stock and the deliveries.
        today: The day before which an order is late; by default, the input's own today.
    """
    return materials.purchases(result.case, result.schedule, today)


def compare(
    input: Input,
    scenarios: Sequence[Scenario],
    *,
    roads: RoadMap = None,
    previous: AnySchedule | None = None,
    seconds: float = 10,
    seed: int = 1,
) -> list[Outcome]:
    """Schedule the input as it is, and then each scenario. Return their outcomes in that order.

    Args:
        input: A folder of tables, a workbook, a workspace file or `Tables`.
        scenarios: The changes to try, each on its own.
        roads: A road file or an osmnx graph, in place of the one in the settings.
        previous: A schedule whose past they all keep.
        seconds: The wall time for each search.
        seed: Varies the search.
    """
    problem = build_problem(read(input))
    earlier = None if previous is None else _schedule(previous, problem)
    problem = with_past_of(problem, earlier)
    return what_if.compare(problem, scenarios, roads=_roads(roads), previous=earlier, seconds=seconds, seed=seed)


def risk(result: Result, *, runs: int = 1000, seed: int = 1) -> Risk:
    """Simulate a schedule with uncertain hours and random emergencies, were it followed with no replanning.

    Args:
        result: The schedule.
        runs: How many times to live it; more give finer chances.
        seed: The same seed gives the same chances.
    """
    return simulate(result.case, result.schedule, runs=runs, seed=seed)


def import_into(
    workspace: FilePath,
    *inputs: Input,
    whole_list: bool = False,
    new_jobs: Collection[str] = (),
    same_jobs: Collection[str] = (),
    renamed: Mapping[str, str] | None = None,
) -> "Imported":
    """Merge tables into a workspace: all of them or, at any fault, none.

    Args:
        workspace: The workspace's file, which is made if there is none.
        inputs: Files and folders, or one `Tables`.
        whole_list: The works are the office's whole list, so open ones that it lacks are closed.
        new_jobs: Names that have come back after their work was over, and mean a new job.
        same_jobs: Such names that mean the old one.
        renamed: The new name of each work that the office has renamed, by its old one.
    """
    from .actions.importing import import_files
    from .actions.intake import Options
    from .actions.returning import answers_from

    options = Options(whole_list, answers_from(new_jobs, same_jobs), renamed or {})
    return import_files(Path(workspace), [one if isinstance(one, Tables) else Path(one) for one in inputs], options)


def replan(
    workspace: FilePath,
    *,
    seconds: float = 30,
    seed: int = 1,
    iterations: int | None = None,
    afresh: bool = False,
    publish: bool = False,
    accept_dates: Collection[str] = (),
    progress: Progress | None = None,
) -> Result:
    """Make a workspace's next draft from now on, or its first schedule, and save it there.

    Args:
        workspace: The workspace's file.
        seconds: The wall time for the search. Compiling it, the first time, is extra.
        seed: Varies the search.
        iterations: Replaces `seconds`; the same seed then always gives the same schedule.
        afresh: Keep only the past and the announced outages. Otherwise as little as possible moves.
        publish: Show it to the teams at once.
        accept_dates: Works whose fixed dates first become those that the latest schedule proposes.
        progress: Is called with a line of words and the share done, or None if that is not known.
    """
    from .actions import planning
    from .workspace import Workspace

    opened, watch = Workspace(Path(workspace)), Watch(progress) if progress else QUIET
    if accept_dates:
        planning.accept_proposals(opened, accept_dates)
    saved = planning.replan(opened, seconds=seconds, seed=seed, iterations=iterations, afresh=afresh, watch=watch)
    if publish:
        saved = planning.publish(opened, saved, seconds=seconds, iterations=iterations, watch=watch)
    return planning.with_every_work(opened, saved)


def status(workspace: FilePath) -> list[WorkState]:
    """Return the state of every work that a workspace has ever held, by the published schedule.

    Args:
        workspace: The workspace's file.
    """
    from .actions.status import every_work, standing
    from .workspace import Workspace

    opened = Workspace(Path(workspace))
    return every_work(opened, standing(opened))


def _roads(roads: RoadMap) -> pipeline.RoadSource:
    return Path(roads) if isinstance(roads, str | PathLike) else roads


def _schedule(given: AnySchedule, problem: Problem) -> Schedule:
    if isinstance(given, Result):
        return given.schedule
    return given if isinstance(given, Schedule) else read_schedule(Path(given), problem.settings.start, problem)
