"""The one way from a problem to a result. The command line, the dashboard and the Python API all take it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from .geo.geocoding import locate, position_faults
from .geo.regions import derive_regions
from .geo.travel import site_notes, travel_times
from .model import (
    QUIET,
    Case,
    InputError,
    Location,
    Point,
    Position,
    Problem,
    Regions,
    Result,
    Review,
    Schedule,
    Text,
    Travel,
    Watch,
    points_of,
)
from .model.machines import machine_legs
from .model.sites import with_sites
from .planning import make_case
from .planning.work_bases import with_bases_of_teams
from .scheduling.attempts import Scheduler
from .scheduling.checker.review import review
from .scheduling.classic import classic
from .scheduling.fingerprint import fingerprint
from .scheduling.other_bases import Clock, has_movable_works, notes_on_bases, with_neighbours
from .scheduling.past import from_now, history_of, missed_departures, unheeded_reports, with_past_of
from .tables.schedule import unknown_names

if TYPE_CHECKING:
    import networkx as nx

    from .geo.roads import Roads

RoadSource: TypeAlias = "Path | nx.MultiDiGraph | None"
METHODS = ("optimise", "classic")


@dataclass(frozen=True)
class Survey:
    """A problem's geography. Its `problem` has a base for every work."""

    problem: Problem
    travel: Travel
    regions: Regions
    positions: Mapping[str, Position]
    roads: "Roads | None"

    def of(self, problem: Problem) -> "Survey":
        """Return this geography with a later reading of the same tables, as after a report."""
        works = {name: replace(work, base=self.problem.works[name].base) for name, work in problem.works.items()}
        notes = tuple(dict.fromkeys((*problem.notes, *self.problem.notes)))
        return replace(self, problem=replace(problem, works=works, blocked=self.problem.blocked, notes=notes))

    def case(self, history: Schedule | None = None, *, placing: Schedule | None = None) -> Case:
        """Plan the problem. A work that names no base has that of `placing`, else `history`, else the publication."""
        record = self.problem.record
        placing = placing or history or (record.ahead if record and has_movable_works(self.problem) else Schedule())
        return self.case_of(with_bases_of_teams(self.problem, self.travel, placing), history)

    def case_of(self, problem: Problem, history: Schedule | None) -> Case:
        """Plan a problem that has this geography, with its works at the bases that it gives them."""
        return make_case(problem, self.travel, self.regions, self.positions, history)


def survey(problem: Problem, *, roads: RoadSource = None, watch: Watch = QUIET) -> Survey:
    """Locate the sites, and find the travel times and the regions."""
    if isinstance(roads, Path):
        settings = replace(problem.settings, roads=replace(problem.settings.roads, file=roads))
        problem = replace(problem, settings=settings)
    watch.report(Text("Locating the sites…"), None)
    positions = positions_of(problem, watch=watch)
    network = roads_of(problem, positions, roads, watch)
    watch.report(Text("Finding the driving times…"), None)
    problem, travel = travel_times(problem, positions, network)
    watch.report(Text("Drawing the regions…"), None)
    return Survey(problem, travel, derive_regions(problem, positions, travel, network), positions, network)


def positions_of(
    problem: Problem, locations: Mapping[str, Location] | None = None, watch: Watch = QUIET
) -> dict[str, Position]:
    """Locate the problem's sites, or other locations with the help of its roads and places."""
    return locate(
        problem.locations if locations is None else locations,
        road_file=problem.settings.roads.file,
        places=problem.places,
        corrections=problem.corrections,
        settings=problem.settings.geocoding,
        watch=watch,
    )


def roads_of(
    problem: Problem, positions: Mapping[str, Position], source: RoadSource = None, watch: Watch = QUIET
) -> "Roads | None":
    """Open the roads around the sites, if there are any. After the first time they come from the disk cache."""
    settings = problem.settings.roads
    source = settings.file if source is None else source
    around = [position.point for position in positions.values() if position.point]
    if not around or (source is None and not settings.osrm_url):
        return None
    from .geo.roads import roads_serving

    return roads_serving(source, settings, positions, problem.places, watch)


def regenerate(
    problem: Problem, roads: RoadSource, count: int | None, previous: Regions | None, watch: Watch = QUIET
) -> Survey:
    """Survey a problem for its regions alone, for which every site that has a location must be found."""
    settings = replace(problem.settings, region_count=count or problem.settings.region_count)
    found = survey(replace(problem, settings=settings, regions=previous or problem.regions), roads=roads, watch=watch)
    if found.roads and (faults := position_faults(problem.locations, found.positions)):
        raise InputError(faults)
    return found


def prepare(
    problem: Problem, *, roads: RoadSource = None, previous: Schedule | None = None, watch: Watch = QUIET
) -> Case:
    """Do all that comes before scheduling: geography, materials dates and the plan.

    What `previous` has before the start counts as done.
    """
    history = previous and replace(previous, replanned_from=problem.settings.start)
    return survey(with_past_of(problem, previous), roads=roads, watch=watch).case(history)


def solve(
    problem: Problem | Survey,
    *,
    roads: RoadSource = None,
    method: str = "optimise",
    seconds: float = 30,
    seed: int = 1,
    iterations: int | None = None,
    previous: Schedule | None = None,
    published: Schedule | None = None,
    replan_from: date | None = None,
    afresh: bool = False,
    watch: Watch = QUIET,
) -> Result:
    """Schedule a problem, and check the schedule.

    With `previous`, its past stays and as little else moves as possible; `afresh` frees all but the past.
    If it was made from this very input, nothing moves at all.
    The outages that `published` announced keep their windows. By default `previous` counts as published.
    In a live workspace, and where no first day is given, nothing is placed before now.
    The optimiser sends a work that names no base to a neighbour where that saves a deadline or a fixed date.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {METHODS}, not {method!r}")
    known = problem if isinstance(problem, Survey) else survey(problem, roads=roads, watch=watch)

    def search(watch: Watch, ahead: Case, start: Schedule | None, share: float) -> Schedule:
        if method == "classic":
            return classic(ahead)
        from .scheduling.optimise import optimise

        return optimise(ahead, seconds=seconds * share, iterations=iterations, seed=seed, previous=start, watch=watch)

    def attempt(given: Problem) -> Result:
        history = history_of(given, previous, replan_from)
        key_to = partial(fingerprint, given, known.travel, method)
        is_unchanged = bool(history and previous and not afresh and previous.fingerprint == key_to(history))
        told = (published or previous or Schedule()) if history or given.promises else None
        clock = Clock(seconds if iterations is None else None, watch)
        scheduler = Scheduler(known.case_of, partial(search, clock.watch), history, told, afresh, is_unchanged)
        placed = with_bases_of_teams(given, known.travel, history or Schedule())
        if afresh and placed is not given:
            placed = with_bases_of_teams(given, known.travel, scheduler.binding_part(placed))
        if method == "optimise" and not is_unchanged and has_movable_works(placed):
            best = with_neighbours(scheduler, placed, clock)
        else:
            best = scheduler.attempt(placed)
        made = best.made
        schedule = replace(made.schedule, fingerprint=key_to(made.schedule))
        watch.report(Text("Checking the schedule…"), None)
        result = _result(made.case, schedule, method, known.roads, best.review)
        notes = (*unknown_names(given, previous), *result.notes)
        return replace(result, notes=notes, lost_outages=made.lost_outages, proposed_dates=made.proposed_dates)

    given = from_now(known.problem)
    result = attempt(given)
    if (given.record or given.settings.starts_now) and (later := missed_departures(given, result.review.days)):
        return attempt(_beginning_on(given, later))
    return result


def _beginning_on(problem: Problem, first_days: Mapping[str, date]) -> Problem:
    if problem.record:
        return problem.with_record(problem.record.until(first_days))
    return replace(problem, settings=replace(problem.settings, start=max(first_days.values())))


def judge(problem: Problem, schedule: Schedule, *, roads: RoadSource = None, watch: Watch = QUIET) -> Result:
    """Review a schedule from elsewhere against a problem. In a live workspace, the record stands for its past."""
    if problem.record:
        problem = with_past_of(problem, schedule)
        schedule = history_of(problem, schedule, schedule.replanned_from) or schedule
    known = survey(problem, roads=roads, watch=watch)
    return _result(known.case(schedule), schedule, "", known.roads)


def assess(case: Case, schedule: Schedule, *, method: str = "", roads: RoadSource = None) -> Result:
    """Review any schedule, such as one edited by hand, and draw its routes."""
    return _result(case, schedule, method, roads_of(case.problem, case.positions, roads))


def _result(case: Case, schedule: Schedule, method: str, roads: "Roads | None", found: Review | None = None) -> Result:
    problem = case.problem
    schedule = replace(schedule, pieces=with_sites(problem, schedule.pieces))
    found = found or review(case, schedule)
    notes = [
        *problem.notes,
        *site_notes(problem.locations, case.positions, roads),
        *unheeded_reports(problem, schedule),
        *notes_on_bases(case, schedule),
        *found.notes,
    ]
    legs = {leg for day in found.days for leg in pairwise(day.sites)} | machine_legs(case, schedule)
    return Result(case, schedule, found, method, _lines(case, legs, roads), tuple(notes))


def _lines(
    case: Case, legs: Iterable[tuple[str, str]], roads: "Roads | None"
) -> dict[tuple[str, str], tuple[Point, ...]]:
    points = points_of(case.positions)
    drawn = sorted((a, b) for a, b in legs if a != b and a in points and b in points)
    lines = roads.lines([(points[a], points[b]) for a, b in drawn]) if roads else []
    return {leg: line for leg, line in zip(drawn, lines, strict=False) if line}
