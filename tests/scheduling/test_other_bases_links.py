"""Linked works go to a neighbouring base like any other, and their links hold across the two."""

from geo_scheduler.model import Equipment
from geo_scheduler.operations.what_if import Scenario, compare
from tests.builders import day, phase
from tests.scheduling.test_other_bases import bases, late, solve
from tests.several_bases import job, region


def test_what_a_late_work_waits_for_goes_to_the_neighbour():
    result = solve(
        region(job("First", 7, due=20), job("K", 7, base="B"), job("Next", 7, due=1, base="B", after=("First",)))
    )
    assert (bases(result), late(result)) == ({"First": "C", "K": "B", "Next": "B"}, [])


def test_a_successor_goes_to_the_neighbour_and_still_waits():
    cured = job("Next", phase(7, wait_days=2), due=2, after=("First",))
    result = solve(region(job("First", 7, base="B"), cured, job("K", phase(7, fixed_date=day(2)), due=2, base="B")))
    assert (bases(result)["Next"], late(result)) == ("C", [])
    assert [stop.day for stop in result.schedule.by_work["Next"]] == [day(2)]


def test_a_neighbour_takes_the_member_of_a_shared_outage_that_its_base_has_no_team_for():
    outage = phase(6, outage=True, outage_group="G")
    result = solve(region(job("X", outage, due=4, base="B"), job("Y", outage, due=4)))
    assert (bases(result), late(result)) == ({"X": "B", "Y": "C"}, [])
    assert len({stop.day for stop in result.schedule.pieces}) == 1


def test_a_neighbour_helps_only_if_it_has_a_crane_of_its_own():
    works = job("A", phase(7, equipment=("crane",))), job("K", phase(7, equipment=("crane",)), base="B")
    one = solve(region(*works, equipment=(Equipment("crane", base="B"),)))
    assert (bases(one)["A"], len(late(one))) == ("B", 1)
    two = solve(region(*works, equipment=(Equipment("crane", base="B"), Equipment("crane", base="C"))))
    assert (bases(two)["A"], late(two)) == ("C", [])


def test_in_a_what_if_another_team_does_not_hurry_a_chain_but_a_later_deadline_fits_it():
    chain = region(
        job("First", 7, due=9, base="B"), job("Next", phase(7, wait_days=2), due=1, base="B", after=("First",))
    )
    scenarios = [Scenario(name="team", teams={"B": 1}), Scenario(name="later", deadlines={"Next": day(2)})]
    outcomes = compare(chain, scenarios, iterations=200)
    assert [[delay.work for delay in outcome.delays] for outcome in outcomes] == [["Next"], ["Next"], []]
    assert not any(outcome.figures.rules_broken for outcome in outcomes)
