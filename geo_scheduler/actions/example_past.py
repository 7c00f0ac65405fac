"""Three invented weeks for the example to have lived through, so that History and the past days have something in them.

They are lived through the same actions as real ones: an import, a schedule, its publication and the reports.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time
from itertools import groupby
from zoneinfo import ZoneInfo

from geo_scheduler.model import DAY, Piece, Problem, Progress, Tables, monday_of
from geo_scheduler.model.reports import Outcome
from geo_scheduler.operations.emergencies import Emergency
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace

from . import mishaps
from .importing import take_in
from .intake import Options
from .planning import publish, replan
from .reporting import report_from_tablet, report_stops
from .status import standing

WEEKS = 3
MISHAP_CHANCE = 0.12  # that a stop is not done
REASONS = ("Rain", "Rain", "No access to the site", "Customer not at home", "Materials missing")
PLACE_COLUMNS = ("type", "description", "base", "address", "town", "lat", "lon")
UNREPORTED = 2  # stops, left for the supervisor to confirm
Row = dict[str, str]


def live_the_past(workspace: Workspace, example: Tables, now: datetime) -> None:
    """Fill an empty workspace with the weeks before the example's first day."""
    problem, chance = build_problem(example, now=now), random.Random(1)
    calendar, start = problem.settings.calendar, problem.settings.start
    days = calendar.workdays_between(monday_of(start - 7 * WEEKS * DAY), start - DAY)
    weeks = [list(own) for _, own in groupby(days, monday_of)]
    zone, numbers = ZoneInfo(calendar.timezone), iter(range(101, 1000))
    gone_by = [day for day in days if day < calendar.local(now).date()]

    def at(day: date, hour: int) -> Workspace:
        return workspace.at(min(now, datetime.combine(day, time(hour), zone)))

    take_in(at(days[0], 0), _without_its_works(example, days[0]), Options())
    for number, week in enumerate(weeks):
        eve = at(week[0], 0)
        jobs = list(_jobs(example, problem, week, _unfinished(eve) if number else {}, numbers, chance))
        take_in(eve, Tables().with_rows("works", jobs), Options())
        schedule = publish(eve, replan(eve, method="classic"))
        if number == 0:
            _emergency(at(week[-1], 10), schedule, jobs[0]["town"])
        told = workspace.tables().record
        assert told
        stops = [piece for piece in (*told.told, *told.ahead.pieces) if piece.day in week and piece.day in gone_by]
        silent = [piece for piece in stops if piece.day == gone_by[-1]][:UNREPORTED]
        is_calm = number >= len(weeks) - 2  # so that nothing is left over for the example itself
        for piece in (piece for piece in stops if piece not in silent):
            is_undone = not is_calm and not piece.work.startswith("EM-") and chance.random() < MISHAP_CHANCE
            reason = chance.choice(REASONS) if is_undone else ""
            _report(at(piece.day, 18), piece, reason)


def _report(workspace: Workspace, piece: Piece, why_not: str) -> None:
    """Report a stop from its team's tablet. The supervisor reports an emergency, which no publication has yet."""
    outcome: Outcome = "not_done" if why_not else "done"
    report = Progress(piece.work, piece.phase, piece.day, outcome, reason=why_not, team=piece.teams[0])
    report_id = f"invented {piece.day} {piece.work} {workspace.publications(1)[0].number}"
    if not report_from_tablet(workspace, report_id, workspace.publications(1)[0].number, report):
        report_stops(workspace, [piece], outcome, reason=why_not)


def _without_its_works(example: Tables, first: date) -> Tables:
    """Return the example's bases, teams and settings from an earlier day, with reserves for the months between."""
    kept = {name: example.tables[name] for name in ("bases", "teams", "places", "reserves")}
    tables = with_settings(Tables(kept, example.settings, example.folder), {"start": str(first)})
    opening = min(row["month"] for row in example.rows("reserves"))
    usual = [row for row in example.rows("reserves") if row["month"] == opening]
    months = {f"{first + n * DAY:%Y-%m}" for n in range(7 * WEEKS + 7)}
    earlier = [{**row, "month": month} for month in sorted(months) if month < opening for row in usual]
    return tables.with_rows("reserves", [*earlier, *example.rows("reserves")])


def _unfinished(workspace: Workspace) -> dict[str, list[Row]]:
    """Return the rows of each team's works that are left over."""
    blocked = {state.work for state in standing(workspace).states if state.state == "blocked"}
    left: dict[str, list[Row]] = {}
    for row in workspace.rows("works"):
        if row["work"] in blocked:
            left.setdefault(row["lead_team"], []).append(dict(row))
    return left


def _jobs(
    example: Tables,
    problem: Problem,
    week: Sequence[date],
    unfinished: Mapping[str, list[Row]],
    numbers: Iterator[int],
    chance: random.Random,
) -> Iterator[Row]:
    """Yield jobs for each team and day, at the sites of the example's small works. What is left over goes first."""
    small = [row for row in example.rows("works") if len(problem.works[row["work"]].phases) == 1 and not row["skills"]]
    small = [row for row in small if row["type"] in ("PT", "MP") and not row["estimated_hours"]]
    for team in problem.teams.values():
        waiting = list(unfinished.get(team.name, ()))
        for day in week:
            if waiting:
                yield waiting.pop() | {"fixed_date": str(day)}
                continue
            for hours in chance.choice(_lengths(problem, day)):
                like = chance.choice([row for row in small if row["base"] == team.base])
                job = {"work": f"{like['type']}-{next(numbers)}", "lead_team": team.name, "hours": str(hours)}
                dates = {"fixed_date": str(day), "deadline": str(day + chance.choice([0, 2, 5, 9]) * DAY)}
                yield job | dates | {"outage": "false"} | {column: like[column] for column in PLACE_COLUMNS}


def _lengths(problem: Problem, day: date) -> Sequence[Sequence[float]]:
    """Return the ways to fill a day. Fridays leave room for the reserve, and the day on show has several stops."""
    calendar = problem.settings.calendar
    is_last = calendar.next_workday(day) == problem.settings.start
    if monday_of(calendar.next_workday(day)) > day:
        return [(2, 2), (1.5, 3)] if is_last else [(4,), (5,)]
    return [(2, 2.5, 2.5), (1.5, 2, 3.5), (4, 3)] if is_last else [(6,), (6.5,), (7,), (7.5,), (8,)]


def _emergency(workspace: Workspace, schedule: int, town: str) -> None:
    local = workspace.load(schedule).case.problem.settings.calendar.local(workspace.now())
    call = mishaps.rank(workspace, Emergency(town, local, 2, description="A branch on the line"), schedule)
    mishaps.send(workspace, call, call.ranking.choices[0])
