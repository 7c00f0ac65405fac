"""The thesis's case against its printed tables."""

import csv
from collections import Counter
from datetime import date

import pytest

from geo_scheduler import pipeline
from geo_scheduler.planning.demand import phase_days, phase_demand
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.classic import classic
from geo_scheduler.scheduling.classic.parts import cut_into_parts
from geo_scheduler.scheduling.classic.priority import in_priority_order
from geo_scheduler.scheduling.classic.weeks import group_by_week
from geo_scheduler.tables import read_schedule
from tests.builders import ROOT, ely

PRINTED = ROOT / "tests" / "printed"


def printed(name):
    with (PRINTED / f"{name}.csv").open(newline="") as file:
        return [tuple(row) for row in csv.reader(file)][1:]


def row(*values):
    return tuple(f"{round(value, 2):g}" if isinstance(value, float) else str(value) for value in values)


@pytest.fixture(scope="module")
def case():
    return pipeline.prepare(ely())


@pytest.fixture(scope="module")
def parts(case):
    return [part for work in in_priority_order(case, "Base") for part in cut_into_parts(case, work)]


def test_phase_demands(case):
    calendar = case.problem.settings.calendar
    ours = [
        row(name, phase.number, phase_days(phase, trip, calendar), phase_demand(phase, trip, calendar) / 60)
        for name, work in case.problem.works.items()
        if not work.estimated_minutes
        for trip in [case.travel.round_trip("Base", name)]
        for phase in work.phases
    ]
    assert ours == printed("phase_demand")


def test_reserves(case):
    assert [row(r.type, f"{r.month:%Y-%m}", r.minutes / 60) for r in case.plan.reserves] == printed("reserves")


def test_plan(case):
    assert [row(f"{a.month:%Y-%m}", a.work, a.minutes / 60) for a in case.plan.allocations] == printed("plan")
    assert [month.net / 60 for month in case.plan.months] == pytest.approx([0, -93.5, 24.3])


def test_parts(case, parts):
    priority = {work.name: n for n, work in enumerate(in_priority_order(case, "Base"), 1)}
    ours = [
        row(p.work.name, priority[p.work.name], p.phase.number, p.stage, p.role, p.minutes / 60, p.earliest)
        for p in parts
    ]
    assert ours == printed("parts")


def test_week_groups(case, parts):
    groups = enumerate(group_by_week(case, "Base", parts).values(), 1)
    ours = [row(week, p.work.name, p.phase.number, p.stage, p.role) for week, group in groups for p in group]
    assert ours == printed("week_groups")


def test_teams_and_days_are_those_of_tables_15_to_17_but_for_one_stage(case):
    schedule, theirs = classic(case), Counter()
    for day, team, work, phase, _, role, hours in printed("printed_schedule"):
        if work != "EM":
            theirs[day, team, work, phase, role] += round(60 * float(hours)) - case.travel.round_trip("Base", work)
    ours = Counter()
    for piece in schedule.pieces:
        for role, team in enumerate(piece.teams, 1):
            ours[row(piece.day, team, piece.work, piece.phase, role)] += piece.minutes
    assert ours - theirs == {("2001-02-15", "2", "A1", "4", "1"): 162, ("2001-02-15", "3", "A1", "4", "2"): 162}
    assert theirs - ours == {("2001-02-21", "2", "A1", "4", "1"): 162, ("2001-02-21", "3", "A1", "4", "2"): 162}


def test_reserve_days_are_the_printed_ones_and_28_february(case):
    ours = {row(hold.day, hold.team, round(hold.minutes / 60 + 1e-9, 1)) for hold in classic(case).holds}
    theirs = {(day, team, hours) for day, team, work, *_, hours in printed("printed_schedule") if work == "EM"}
    assert ours == theirs | {("2001-02-28", team, "1.5") for team in "123"}


def test_classic_owns_up_to_its_overloaded_days(case):
    found = review(case, classic(case))
    assert len([breach for breach in found.breaches if breach.rule == 9]) == 9
    assert (found.figures.longest_day_hours, found.figures.unscheduled_hours) == (26.6, 80.6)
    assert [delay.work for delay in found.delays] == ["A1"]
    untimed = {(day.team, day.day) for day in found.days if day.stops and day.leaves is None}
    assert untimed == {("1", date(2001, 1, 2)), ("3", date(2001, 1, 2)), ("2", date(2001, 1, 8))}


def test_the_best_known_schedule_passes_the_checker(case):
    found = review(case, read_schedule(PRINTED / "best_known_schedule.csv"))
    assert found.breaches == found.delays == ()
    # Its reserves, such as 6.82 h, are read as whole minutes: 4 minutes less overtime than its score of 424.5 has.
    assert (found.figures.works_on_time, found.figures.travel_hours, found.figures.score) == (16, 316.5, 424.4)
