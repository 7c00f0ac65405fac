"""The classic method, its priority rules, replanning and emergencies, on case folders.

python benchmarks/operations.py classic CASE...     its time, beside that of reading and planning the case
python benchmarks/operations.py rules CASE...       each priority rule, beside the thesis's
python benchmarks/operations.py replan CASE...      each team in turn loses two days, beside scheduling afresh
python benchmarks/operations.py emergency CASE...   a ranking at each hour of a day, beside scheduling by classic
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import geo_scheduler as gs
from geo_scheduler import pipeline
from geo_scheduler.model.settings import PRIORITY_RULES
from geo_scheduler.tables import build_problem, csv_bytes, schedule_table, tables_files, write_files


def timed(function, *arguments, **keywords):
    start = time.perf_counter()
    result = function(*arguments, **keywords)
    return result, time.perf_counter() - start


def classic(case, options):
    _, planning = timed(gs.plan, case)
    result, seconds = timed(gs.schedule, case, method="classic")
    print(f"{len(result.case.problem.works)} works: {seconds:.1f} s, {seconds / planning:.1f} x reading and planning")


def rules(case, options):
    problem = build_problem(gs.read(case))
    for rule in PRIORITY_RULES:
        ruled = replace(problem, settings=replace(problem.settings, priority_rule=rule))
        f = pipeline.solve(ruled, method="classic").review.figures
        print(f"| `{rule}` | {f.works_on_time} of {f.works_due} | {f.days_late} | {f.mean_lead_days} | {f.score} |")


def replan(case, options):
    tables = gs.read(case)
    before = gs.schedule(tables, seconds=20)
    first = before.case.problem.settings.start + timedelta(options.day)
    same = gs.schedule(tables, previous=before, replan_from=first)
    print(f"Nothing changed: {len(gs.changes(before.schedule, same.schedule))} changes")
    ahead = [piece for piece in before.schedule.pieces if piece.day >= first]
    for team in before.case.problem.teams:
        sick = gs.with_absence(tables, team, first, first + timedelta(1))
        for afresh in (False, True) if team == next(iter(before.case.problem.teams)) else (False,):
            after, seconds = timed(gs.schedule, sick, previous=before, replan_from=first, afresh=afresh)
            moved = sum(bool(c.before) and c.moved for c in gs.changes(before.schedule, after.schedule))
            f, handed = after.review.figures, {piece.work for piece in after.schedule.pieces if piece.took_over}
            print(
                f"{team}{', afresh' * afresh}: {1 - moved / len(ahead):.1%} of {len(ahead)} pieces stay, "
                f"{seconds:.1f} s, {f.rules_broken} broken, {f.works_due - f.works_on_time} late, "
                f"{f.fixed_missed} fixed dates missed, {len(handed)} handovers{judged(options.checker, sick, after)}",
                flush=True,
            )


def judged(checker, tables, result):
    if not checker:
        return ""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_files(folder, tables_files(tables) | {"schedule.csv": csv_bytes(schedule_table(result.schedule))})
        printed = subprocess.run([sys.executable, checker, folder, folder / "schedule.csv"], capture_output=True).stdout
    report = json.loads(printed)
    return f"; outside checker: broken {report['broken']}, late {report['late']}"


def emergency(case, options):
    tables = gs.read(case)
    if options.roads:
        from dashboard import onto_roads

        tables = onto_roads(tables, options.roads)
    result, scheduling = timed(gs.schedule, tables, method="classic")
    problem = result.case.problem
    day = problem.settings.calendar.next_workday(problem.settings.start + timedelta(options.day))
    points = [position.point for position in result.case.positions.values() if position.point]
    worst = 0
    for hour in range(7, 19):
        lat, lon = points[hour * len(points) // 19]
        call = gs.Emergency(f"{lat + 0.0003:.6f}, {lon:.6f}", datetime(day.year, day.month, day.day, hour), 3)
        worst = max(worst, timed(gs.rank_teams, result, call)[1])
    print(f"{len(problem.teams)} teams: at worst {worst:.2f} s, {worst / scheduling:.2f} x scheduling by classic")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["classic", "rules", "replan", "emergency"])
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--day", type=int, default=8, help="days from the start to the trouble")
    parser.add_argument("--roads", type=Path, help="for emergency, move the sites onto this map")
    parser.add_argument("--checker", type=Path, help="an outside checker, run as CHECKER CASE SCHEDULE.csv")
    options = parser.parse_args()
    for case in options.cases:
        print(f"\n{case.name}")
        globals()[options.what](case, options)
