"""A work that names no base goes to a neighbour when that saves a deadline, and stays there."""

from dataclasses import replace
from decimal import Decimal

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import QUIET, Item, Materials, Pin, Progress, Schedule, Supply
from geo_scheduler.planning.materials import purchases
from geo_scheduler.scheduling.attempts import Scheduler
from geo_scheduler.scheduling.optimise import optimise
from geo_scheduler.scheduling.other_bases import Clock, with_neighbours
from geo_scheduler.scheduling.other_bases.clock import GLANCE
from tests.builders import day, phase, piece
from tests.several_bases import job, region, team


def solve(problem, **options):
    result = pipeline.solve(problem, iterations=200, **options)
    assert result.review.breaches == ()
    return result


def bases(result):
    """Return each scheduled work's base by its teams, which the case must agree with."""
    found = {name: pieces[-1].teams[0][0] for name, pieces in result.schedule.by_work.items()}
    assert found == {name: result.case.problem.works[name].base for name in found}
    return found


def late(result):
    return [delay.work for delay in result.review.delays]


def poles(*stocked, needed_by="A"):
    supplies = tuple(Supply("pole", base, Decimal(1)) for base in stocked)
    return Materials({"pole": Item("pole", lead_days=10)}, {name: {"pole": Decimal(1)} for name in needed_by}, supplies)


ONE_TOO_MANY = region(job("A", 7), job("K", 7, base="B"))


def test_two_works_for_one_day_take_one_base_each_and_a_note_says_so():
    result = solve(region(job("A1", 7), job("A2", 7)))
    assert late(result) == []
    assert sorted(bases(result).values()) == ["B", "C"]
    (moved,) = (name for name, base in bases(result).items() if base == "C")
    (note,) = result.notes
    assert f"base C instead of the nearest, B: {moved}. That adds about 10 min" in note


def test_nothing_moves_unless_it_saves_a_deadline():
    in_time = region(job("A1", 7, due=1), job("A2", 7, due=1))
    named = region(job("A1", 7, base="B", due=1), job("A2", 7, base="B", due=1))
    assert solve(in_time).schedule == solve(named).schedule
    assert solve(in_time).notes == ()
    assert bases(solve(region(job("Overdue", 7, due=-1), job("Long", 30, due=1)))) == {"Overdue": "B", "Long": "B"}


def test_a_named_base_and_classic_move_nothing():
    assert set(bases(solve(region(job("A", 7, base="B"), job("K", 7, base="B")))).values()) == {"B"}
    assert set(bases(pipeline.solve(ONE_TOO_MANY, method="classic")).values()) == {"B"}


def test_a_work_on_time_makes_room_for_one_that_must_stay():
    result = solve(region(job("A", 7, importance=1), job("K", 7, base="B", importance=5)))
    assert (bases(result), late(result)) == ({"A": "C", "K": "B"}, [])


def test_a_fixed_date_is_saved_too():
    fixed = phase(7, fixed_date=day(2))
    result = solve(region(job("A", fixed, due=9), job("K", fixed, base="B", due=9)))
    assert (bases(result), late(result)) == ({"A": "C", "K": "B"}, [])


def test_a_work_leaves_a_base_whose_team_is_absent():
    result = solve(region(job("A", 7), teams=[team("B1", absent=frozenset({day(0)})), team("C1")]))
    assert (bases(result), late(result)) == ({"A": "C"}, [])


def test_the_neighbour_puts_off_what_can_wait_but_makes_nothing_late():
    patient = solve(region(*ONE_TOO_MANY.works.values(), job("Own", 27, base="C", due=3)))
    assert (bases(patient)["A"], late(patient)) == ("C", [])
    urgent = solve(region(*ONE_TOO_MANY.works.values(), job("Own", 7, base="C")))
    assert bases(urgent)["A"] == "B"
    assert "Own" not in late(urgent)


def test_one_move_is_enough_where_each_late_work_delays_the_next():
    result = solve(region(job("First", 9), *(job(f"A{n}", 9, due=n) for n in range(5))))
    assert late(result) == []
    assert list(bases(result).values()).count("C") == 1


def test_many_works_fill_the_nearest_neighbour_first():
    works = [job(f"A{n}", 9, due=4) for n in range(12)]
    result = solve(region(*works, teams=[team("B1"), team("C1"), team("D1")], drives={"D": 28}))
    assert late(result) == []
    assert [list(bases(result).values()).count(base) for base in "BCD"] == [5, 5, 2]


def test_it_goes_only_where_its_materials_are_and_draws_them_there():
    teams = [team("B1"), team("C1"), team("D1")]
    assert bases(solve(replace(ONE_TOO_MANY, materials=poles("B"))))["A"] == "B"
    result = solve(region(*ONE_TOO_MANY.works.values(), teams=teams, materials=poles("B", "D")))
    assert (bases(result)["A"], late(result)) == ("D", [])
    assert [(one.base, one.quantity) for one in purchases(result.case, result.schedule).balances] == [("D", 0)]


def test_a_check_and_an_unchanged_replan_take_the_base_from_the_teams():
    first = solve(ONE_TOO_MANY)
    checked = pipeline.judge(ONE_TOO_MANY, first.schedule)
    assert (checked.review.breaches, checked.notes) == ((), first.notes)
    assert solve(ONE_TOO_MANY, previous=first.schedule, replan_from=day(0)).schedule.pieces == first.schedule.pieces


def test_a_work_that_names_its_base_or_mixes_two_still_breaks_the_rule():
    def rules(problem, *pieces):
        return {breach.rule for breach in pipeline.judge(problem, Schedule(pieces)).review.breaches}

    at_c = piece("A", 1, 0, "C1", "08:30", "10:30")
    assert rules(region(job("A", 2)), at_c) == set()
    assert rules(region(job("A", 2, base="B")), at_c) == {3}
    assert rules(region(job("A", 2, 2, due=1)), at_c, piece("A", 2, 1, "B1", "08:30", "10:30")) == {3}


@pytest.mark.parametrize(("afresh", "base"), [(False, "C"), (True, "B")])
def test_once_the_need_has_gone_only_a_replan_afresh_brings_it_home(afresh, base):
    first = solve(ONE_TOO_MANY).schedule
    assert bases(solve(region(job("A", 7)), previous=first, replan_from=day(0), afresh=afresh)) == {"A": base}


def test_a_pin_to_the_neighbours_team_holds_even_afresh():
    assert bases(solve(region(job("A", 7), pins=(Pin("A", 1, day(0), ("C1",)),)))) == {"A": "C"}


def test_a_started_work_stays_with_the_base_that_began_it():
    first = solve(ONE_TOO_MANY).schedule
    report = Progress("A", 1, day(0), "partly", minutes_left=120)
    result = solve(replace(ONE_TOO_MANY, progress=(report,)), previous=first, replan_from=day(1), afresh=True)
    assert [(stop.day, stop.teams) for stop in result.schedule.by_work["A"]] == [(day(0), ("C1",)), (day(1), ("C1",))]


def test_a_replan_sends_a_work_away_when_its_team_falls_ill_and_home_when_the_neighbour_cannot():
    planned = solve(region(job("A", 7))).schedule
    ill = region(job("A", 7), teams=[team("B1", absent=frozenset({day(0)})), team("C1")])
    away = solve(ill, previous=planned, replan_from=day(0))
    assert (bases(away), late(away)) == ({"A": "C"}, [])
    ill = region(job("A", 7), teams=[team("B1"), team("C1", absent=frozenset({day(0)}))])
    home = solve(ill, previous=away.schedule, replan_from=day(0))
    assert (bases(home), late(home), home.notes) == ({"A": "B"}, [], ())


class SpentClock(Clock):
    """It goes by the shares that the searches have had."""

    def __init__(self):
        super().__init__(1, QUIET)
        self.shares = []

    @property
    def left(self):
        return 1 - sum(self.shares)


def shares_for(problem):
    clock = SpentClock()

    def search(case, start, share):
        found = optimise(case, iterations=200, previous=start, watch=clock.watch)
        clock.shares.append(GLANCE if clock.watch.stopped() else share)
        return found

    known = pipeline.survey(problem)
    scheduler = Scheduler(known.case_of, search, None, None, afresh=False, is_unchanged=False)
    with_neighbours(scheduler, known.problem, clock)
    return clock.shares


def test_with_nothing_late_there_is_one_search_and_it_has_all_the_time():
    assert shares_for(region(job("A", 7, due=3), job("K", 7, due=3))) == [1]


def test_where_no_neighbour_can_help_only_a_glance_is_lost():
    assert shares_for(region(job("A", 7, due=3), job("Overdue", 7, due=-1))) == [GLANCE, 1 - GLANCE]


def test_the_searches_for_a_late_work_or_a_missed_date_share_the_time():
    fixed = phase(7, fixed_date=day(2))
    for problem in (ONE_TOO_MANY, region(job("A", fixed, due=9), job("K", fixed, base="B", due=9))):
        shares = shares_for(problem)
        assert len(shares) > 3
        assert sum(shares) <= 1
