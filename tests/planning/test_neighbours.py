"""Which other base is free for a work."""

from dataclasses import replace
from decimal import Decimal

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Item, Materials, Schedule, Supply
from geo_scheduler.planning.neighbours import SpareHours, at_base, other_bases
from geo_scheduler.scheduling.checker.days import team_days
from tests.builders import at, day, phase, piece
from tests.several_bases import job, region, team

TEAMS = (team("B1"), team("C1"), team("D1"))
FULL_DAY = job("X", 9, base="C"), piece("X", 1, 0, "C1", "08:00", "17:00")


def free_for(wanted, *others, teams=TEAMS, pieces=(), **more):
    case = pipeline.prepare(region(wanted, *others, teams=teams, **more))
    work = case.problem.works[wanted.name]
    spare = SpareHours(case, team_days(case, Schedule(pieces)))
    others = other_bases(case.problem, case.travel, work)
    return next((base for base in others if spare.booking_for(at_base(case.problem, work, base))), None)


def test_the_nearest_other_base_is_named():
    assert free_for(job("A", 7)) == "C"
    assert free_for(job("A", 7), teams=[team("B1")]) is None


def test_a_base_that_is_full_until_the_deadline_is_passed_over():
    other, stop = FULL_DAY
    assert free_for(job("A", 7), other, pieces=(stop,)) == "D"
    assert free_for(job("A", 7, due=1), other, pieces=(stop,)) == "C"
    assert free_for(job("A", phase(7, fixed_date=day(0)), due=1), other, pieces=(stop,)) == "D"


@pytest.mark.parametrize(
    ("wanted", "teams"),
    [
        (job("A", 7, skills=frozenset({"cable"})), [team("C1"), team("D1", skills=frozenset({"cable"}))]),
        (job("A", phase(8, teams=2)), [team("C1"), team("D1"), team("D2")]),
        (job("A", 7), [team("C1", absent=frozenset({day(0)})), team("D1")]),
    ],
)
def test_it_needs_the_skills_and_the_teams_at_once_and_present(wanted, teams):
    assert free_for(replace(wanted, base="B"), teams=[team("B1"), *teams]) == "D"


def test_no_base_is_free_where_the_driving_a_wait_or_the_hour_leaves_too_little():
    assert free_for(job("A", 7, due=9), drives={"C": 280, "D": 280}) is None
    assert free_for(job("A", 2, phase(2, wait_days=3), due=2)) is None
    assert free_for(job("A", 2, phase(2, wait_days=3), due=3)) == "C"
    assert free_for(job("A", 7, deadline_time=at("12:00"))) is None


def test_it_follows_the_works_that_it_comes_after():
    first = job("P", 2, due=9)
    stop = piece("P", 1, 2, "B1", "08:20", "10:20")
    assert free_for(job("A", 2, due=1, after=("P",)), first, pieces=(stop,)) is None
    assert free_for(job("A", 2, due=3, after=("P",)), first, pieces=(stop,)) == "C"


def test_it_needs_the_materials_in_its_own_stock():
    supplies = tuple(Supply("pole", base, Decimal(1)) for base in "BD")
    materials = Materials({"pole": Item("pole", lead_days=10)}, {"A": {"pole": Decimal(1)}}, supplies)
    assert free_for(job("A", 7), materials=materials) == "D"
