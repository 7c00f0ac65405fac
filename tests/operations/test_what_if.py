import pytest

from geo_scheduler.model import Calendar, InputError
from geo_scheduler.model.calendar import WeekdayHours
from geo_scheduler.model.problem import Promise
from geo_scheduler.operations.what_if import Scenario, compare
from tests.builders import day, phase, problem, work


def on_time(given, *scenarios):
    return [outcome.figures.works_on_time for outcome in compare(given, scenarios, iterations=200)]


def test_each_kind_of_change_takes_effect():
    tight = problem(work("A", 6, due=0), work("B", 5, due=0), teams=1)  # 13 hours with the driving, and 10.8 allowed
    more, longer = Scenario(name="more", teams={"Base": 1}), Scenario(name="longer", overtime_hours=5)
    later, fewer = Scenario(name="later", deadlines={"B": day(1)}), Scenario(name="fewer", teams={"Base": -1})
    assert on_time(tight, more, longer, later, fewer) == [1, 2, 2, 2, 0]


def test_moving_an_outage_clears_a_clash():
    clash = problem(*(work(name, phase(8, fixed_date=day(1))) for name in "AB"), teams=1)
    assert on_time(clash, Scenario(name="moved", outages={("B", 1): day(2)})) == [1, 2]


def test_a_peak_says_how_many_hours_must_be_found():
    peak = problem(work("A", due=20, estimated_minutes=200 * 60), teams=1)  # February has 176 hours a team
    outcomes = compare(peak, [Scenario(name="more", teams={"Base": 1})], iterations=0)
    assert [outcome.hours_to_find for outcome in outcomes] == [24, 0]


def test_a_priority_rule_runs_classic():
    works = problem(work("Long", 9, due=0), work("Short", 2, due=1), work("Other", 9, due=1), teams=1)
    rules = (Scenario(name=rule, priority_rule=rule) for rule in ("thesis", "shortest-time"))
    assert [[d.work for d in o.delays] for o in compare(works, list(rules), iterations=0)[1:]] == [
        ["Other"],
        ["Long", "Other"],
    ]


def test_every_unknown_name_is_listed():
    with pytest.raises(InputError) as caught:
        compare(
            problem(work("A", 1)),
            [Scenario(name="x", teams={"South": 1}, outages={("A", 2): day(1)}, priority_rule="luck")],
        )
    assert len(caught.value.faults) == 3


def test_a_moved_deadline_loses_its_time_of_day():
    early = problem(work("A", 4, due=0, deadline_time=9 * 60, materials_date=day(1)), teams=1)
    assert on_time(early, Scenario(name="later", deadlines={"A": day(1)})) == [0, 1]


def test_a_moved_outage_is_free_of_its_announcement():
    told = problem(work("A", phase(2, fixed_date=day(1))), promises=(Promise("A", 1, day(1), 480, 660),))
    (_, moved) = compare(told, [Scenario(name="moved", outages={("A", 1): day(2)})], iterations=50)
    assert (moved.figures.works_on_time, moved.figures.rules_broken) == (1, 0)


def test_more_overtime_holds_on_every_weekday_and_brings_a_far_site_within_reach():
    mondays = Calendar(workdays=frozenset([0]), weekday_hours=(WeekdayHours(0, 450, 240, 0),))
    far = problem(work("A", 2, drive=120), calendar=mondays)
    assert on_time(far, Scenario(name="longer", overtime_hours=2)) == [0, 1]


def shared_outage():
    outage = phase(3, fixed_date=day(1), outage=True, outage_group="G")
    return problem(work("A", outage), work("B", outage), work("C", phase(9, fixed_date=day(1))), teams=1)


def test_a_shared_outage_moves_as_one():
    before, after = compare(shared_outage(), [Scenario(name="moved", outages={("A", 1): day(2)})], iterations=200)
    assert before.figures.fixed_missed > 0
    assert (after.figures.fixed_missed, after.figures.rules_broken, after.figures.works_on_time) == (0, 0, 3)


def test_a_shared_outage_cannot_be_given_two_dates():
    with pytest.raises(InputError, match="shares its outage"):
        compare(shared_outage(), [Scenario(name="torn", outages={("A", 1): day(2), ("B", 1): day(3)})])
