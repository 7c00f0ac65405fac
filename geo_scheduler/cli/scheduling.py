"""`plan`, `schedule` and `check`."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .budget import Budget
from .options import (
    Excel,
    Input,
    OutFolder,
    Previous,
    Roads,
    ScheduleFile,
    Seconds,
    Seed,
    day,
    day_option,
    keep_apart,
    moment,
    pair,
)

if TYPE_CHECKING:
    from geo_scheduler.model import Tables


class Method(StrEnum):
    optimise = "optimise"
    classic = "classic"


def plan(input: Input, out: OutFolder, roads: Roads = None, previous: Previous = None, excel: Excel = "") -> None:
    """Put the works into months, against capacity."""
    from geo_scheduler import api, exports, pipeline
    from geo_scheduler.tables import build_problem, read_schedule
    from geo_scheduler.tables.schedule import unknown_names

    from . import terminal

    with terminal.watching() as watch:
        tables = api.read(input)
        problem = build_problem(tables)
        earlier = read_schedule(previous, problem.settings.start, problem) if previous else None
        case = pipeline.prepare(problem, roads=roads, previous=earlier, watch=watch)
    terminal.account(tables)
    hours = ("capacity", "programmed", "forecast", "reserved", "net")
    rows = ((f"{m.month:%Y-%m}", m.base, *(f"{getattr(m, name) / 60:.1f}" for name in hours)) for m in case.plan.months)
    terminal.table(["Month", "Base", *(f"{name.title()} (h)" for name in hours)], rows, words=2)
    terminal.peaks(case.plan.months)
    terminal.covers(case.plan)
    terminal.section("Notes", [*unknown_names(problem, earlier), *case.problem.notes], most=None)
    terminal.save(out, exports.plan_files(case, excel))


def schedule(
    input: Input,
    out: OutFolder,
    roads: Roads = None,
    method: Annotated[Method, typer.Option(help="The optimiser, or the thesis's method.")] = Method.optimise,
    seconds: Seconds = 30,
    seed: Seed = 1,
    iterations: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Stop on a count, to repeat a run.")
    ] = None,
    previous: Previous = None,
    replan_from: Annotated[date | None, day_option("--from", help="The first day that may change.")] = None,
    afresh: Annotated[bool, typer.Option("--afresh", help="With --previous: keep the past, but move freely.")] = False,
    rain: Annotated[list[str] | None, typer.Option(metavar="[BASE=]DATE", help="A day that is rained off.")] = None,
    absent: Annotated[
        list[str] | None,
        typer.Option(metavar="TEAM=FIRST[:LAST]", help="A team's days away. Each may have a time: 2027-02-15T13:00."),
    ] = None,
    beside: Annotated[bool, typer.Option(help="Set the figures beside the classic method's.")] = True,
    crew_files: Annotated[bool, typer.Option(help="Also write calendars, GPX and a GeoPackage.")] = False,
    excel: Excel = "",
) -> None:
    """The main job: locate, plan, schedule and map. With --previous, replan."""
    budget = Budget(seconds)  # before the imports, which take their time too
    from geo_scheduler import api, exports, pipeline
    from geo_scheduler.exports import outputs
    from geo_scheduler.exports.calendars import sequence_of
    from geo_scheduler.scheduling.past import with_past_of
    from geo_scheduler.tables import build_problem, read_schedule

    from . import terminal

    keep_apart(input, out)
    with terminal.watching() as watch:
        given = api.read(input)
        tables = _with_days_lost(given, rain or [], absent or [])
        problem = build_problem(tables)
        earlier = read_schedule(previous, problem.settings.start, problem) if previous else None
        known = pipeline.survey(with_past_of(problem, earlier), roads=roads, watch=watch)
        solve = partial(pipeline.solve, known, previous=earlier, replan_from=replan_from, afresh=afresh, watch=watch)
        left = budget.for_the_search(sum(len(work.phases) for work in problem.works.values()))
        result = solve(method=method.value, seconds=left, seed=seed, iterations=iterations)
        classic = solve(method="classic") if beside and not earlier and method is not Method.classic else None
        watch.report("Drawing the map…", None)
        files = outputs.schedule_files(result, classic, excel=excel)
        if crew_files:
            sequence = sequence_of(result.schedule, _calendars_in(previous.parent, out) if previous else ())
            files |= exports.crew_files(result, sequence=sequence)
    terminal.summary(result, classic, tables=given)
    if earlier:
        moved = api.changes(earlier, result.schedule, result.schedule.replanned_from)
        terminal.moves(moved)
        files |= outputs.change_files(moved, excel)
    terminal.save(out, files | (outputs.input_files(tables, excel=excel) if tables is not given else {}))
    if tables is not given:
        terminal.say(f"{out / 'input'} holds your tables with these absences. Use it as INPUT from now on.")


def _calendars_in(*folders: Path) -> Iterator[bytes]:
    for file in (file for folder in folders for file in folder.glob("calendars/*.ics")):
        with suppress(OSError):
            yield file.read_bytes()


def _with_days_lost(tables: "Tables", rain: list[str], absent: list[str]) -> "Tables":
    from geo_scheduler.operations.absences import with_absence, with_rain

    for base, _, when in (text.rpartition("=") for text in rain):
        tables = with_rain(tables, day(when), base)
    for team, days in (pair(text, "TEAM=2027-02-15 or TEAM=2027-02-15:2027-02-16") for text in absent):
        first, *last = re.split(r":(?=\d{4})", days, maxsplit=1)
        tables = with_absence(tables, team, moment(first), moment(last[0]) if last else None)
    return tables


def check(input: Input, schedule: ScheduleFile, roads: Roads = None) -> None:
    """List the rules that a schedule breaks. Exits with 1 if there are any."""
    from geo_scheduler import api

    from . import terminal

    tables = api.read(input)
    result = api.check(tables, schedule, roads=roads)
    terminal.account(tables)
    terminal.figures({Path(schedule).name: result.review.figures})
    terminal.section("Late works", [terminal.delay_line(delay) for delay in result.review.delays if delay.late])
    late = {delay.work for delay in result.review.delays if delay.late}
    blocked = (state for state in result.review.states if state.state == "blocked" and state.work not in late)
    terminal.section("Blocked", [f"{state.work}: {state.reason}".strip() for state in blocked], "bold red")
    terminal.section("Notes", [*tables.notes, *result.review.notes], most=None)
    terminal.breaches(result, most=None)
    if result.review.breaches:
        raise typer.Exit(1)
    in_trouble = any(state.state in ("late", "blocked") for state in result.review.states)
    terminal.say("\nNo rule is broken.", "bold" if in_trouble else "bold green")
