"""The monthly plan of works that are linked. February has 160 h a team."""

from dataclasses import replace

from geo_scheduler import pipeline
from tests.builders import day, phase
from tests.several_bases import job, region

FEBRUARY, MARCH, APRIL, MAY = 2, 3, 4, 5


def plan_of(*works, **more):
    return pipeline.prepare(region(*works, **more)).plan


def months(*works):
    found = {}
    for part in plan_of(*works).allocations:
        found.setdefault(part.work, []).append(part.month.month)
    return found


FULL_FEBRUARY = job("Full", 150, due=25, base="B")


def test_a_deadline_pulls_what_it_waits_for_into_its_month():
    first = job("First", 8, due=100, base="B")
    assert months(FULL_FEBRUARY, first)["First"] == [MARCH]
    assert months(FULL_FEBRUARY, first, job("Next", 8, due=25, base="C", after=("First",)))["First"] == [FEBRUARY]


def test_an_idle_base_waits_for_the_month_of_a_busy_one_and_then_for_the_wait():
    first = job("First", 8, due=100, base="B")
    second = job("Next", 8, due=110, base="C", after=("First",))
    assert months(FULL_FEBRUARY, first, second)["Next"] == [MARCH]
    cured = job("Next", phase(8, wait_days=35), due=110, base="C", after=("First",))
    assert months(FULL_FEBRUARY, first, cured)["Next"] == [APRIL]


def test_waits_between_phases_add_up():
    assert months(job("A", 4, phase(4, wait_days=20), phase(4, wait_days=45), due=110))["A"] == [FEBRUARY, APRIL]


def test_preparation_comes_early_enough_for_a_fixed_date_after_a_wait():
    cured = job("A", 4, phase(4, wait_days=14, fixed_date=day(30)), due=60)
    assert months(FULL_FEBRUARY, cured)["A"] == [FEBRUARY, MARCH]


def test_a_shared_outage_is_in_one_month_where_each_base_has_room():
    outage = phase(4, outage=True, outage_group="G")
    at_b = job("X", outage, due=110, base="B")
    at_c = job("Y", 8, outage, due=110, base="C")
    assert months(FULL_FEBRUARY, at_b, at_c) == {"Full": [FEBRUARY], "X": [MARCH], "Y": [FEBRUARY, MARCH]}
    assert months(replace(at_b, materials_date=day(95)), at_c) == {"X": [MAY], "Y": [FEBRUARY, MAY]}
    assert months(FULL_FEBRUARY, at_b, replace(at_c, deadline=day(20)))["X"] == [FEBRUARY]
