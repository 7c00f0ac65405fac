from dataclasses import replace
from datetime import date

import pytest

from geo_scheduler.model import DAY, Absence, Calendar, Promise, Reserve, ReserveWeek, Schedule, Team, Window, moment_of
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import START, at, case, day, phase, piece, work

LIVE = frozenset(["live line"])


def delay(*works, pieces=(), **more):
    return next(found for found in review(case(*works, **more), Schedule(tuple(pieces))).delays if found.work == "A")


@pytest.mark.parametrize(
    ("the_work", "kind", "cause", "cure"),
    [
        (work("A", 2, due=-1), "overdue", "gone by", "2021-02-01"),
        (work("A", 15, due=8, materials_date=day(9)), "materials", "2021-02-10", "there by 2021-02-08"),
        (
            work("A", phase(2, fixed_date=day(2)), materials_date=day(7)),
            "materials",
            "2021-02-08",
            "there by 2021-02-03",
        ),
        (work("A", phase(2, notice_days=10), due=4), "notice", "10 days", "2021-02-11"),
        (work("A", 40, due=2), "length", "until 2021-02-05", "2021-02-05"),
        (work("A", 40, phase(2, fixed_date=day(1))), "conflict", "cannot be over", "2021-02-05 or later"),
        (work("A", phase(2, fixed_date=day(-2))), "conflict", "gone by", "new date"),
        (work("A", phase(2, fixed_date=day(40)), due=3), "conflict", "fixed after", "2021-03-13"),
        (work("A", 2, skills=LIVE), "skills", "live line", "skills"),
        (work("A", phase(3, 3)), "teams", "3 teams at once", "Add a team"),
    ],
)
def test_what_stops_a_work_even_alone(the_work, kind, cause, cure):
    found = delay(the_work)
    assert found.kind == kind
    assert cause in found.cause
    assert cure in found.cure


def test_a_clash_of_outages_names_the_other_work():
    outage = phase(16, 2, fixed_date=day(1))
    found = delay(work("A", outage), work("B", outage), pieces=[piece("B", 1, 1, "T1 T2", "08:00", "16:00")])
    assert (found.kind, "fixed date of B" in found.cause) == ("conflict", True)


def test_an_absence_on_a_fixed_date():
    assert (
        delay(work("A", phase(2, fixed_date=day(1))), teams=[Team("T1", "Base", absent=frozenset([day(1)]))]).kind
        == "teams"
    )


@pytest.mark.parametrize(
    ("the_work", "teams", "kind"),
    [
        (work("A", phase(8, 2), due=1), 2, "teams"),
        (work("A", 4, due=1), 1, "capacity"),
        (work("A", 4, due=1, skills=LIVE), [Team("T1", "Base", skills=LIVE), Team("T2", "Base")], "skills"),
    ],
)
def test_a_work_crowded_out_by_another(the_work, teams, kind):
    busy = [piece("B", 1, n, "T1", "08:00", "17:00") for n in range(2)]
    found = delay(the_work, work("B", 18), pieces=busy, teams=teams)
    assert (found.kind, found.late) == (kind, True)
    assert f"Find {the_work.phases[0].minutes // 60} team hours by 2021-02-02" in found.cure


def test_a_work_due_after_the_horizon_is_unfinished_but_not_late():
    assert not delay(work("A", 2, due=60)).late


def absent(*days, name="T1"):
    return Team(name, "Base", absent=frozenset(map(day, days)))


def test_an_absence_is_not_blamed_on_other_works():
    found = delay(work("A", 3, due=0), teams=[absent(0)])
    assert (found.kind, found.cause) == ("teams", "Its teams are absent until 2021-02-01.")
    assert "deadline to 2021-02-02" in found.cure


def test_a_long_absence_still_gives_the_day_that_could_be_met():
    found = delay(work("A", 3, due=4), teams=[absent(*range(60))])
    assert (found.kind, found.cause) == ("teams", "Its teams are absent until 2021-04-01.")
    assert "deadline to 2021-04-02" in found.cure


def test_an_absence_is_no_cause_while_another_team_is_there():
    assert delay(work("A", 3, due=0), teams=[absent(0), absent(name="T2")]).kind == "capacity"


def test_the_absence_of_its_own_team_is_the_cause_whoever_else_is_there():
    assert delay(work("A", 3, due=0, crew=("T2",)), teams=[absent(), absent(0, name="T2")]).kind == "teams"


def test_an_absence_before_a_fixed_date_is_named():
    found = delay(work("A", 16, phase(2, fixed_date=day(2))), teams=[absent(0, 1)])
    assert (found.kind, "absent when what comes before" in found.cause) == ("teams", True)


def test_an_afternoon_phase_is_not_given_a_whole_day():
    found = delay(work("A", phase(8, shift="afternoon"), due=0))
    assert (found.kind, "until 2021-02-02" in found.cause) == ("length", True)


def test_the_reserve_is_named_where_it_alone_takes_the_time():
    found = delay(work("A", 46, due=4), teams=1, reserves=(Reserve("EM", START, "Base", 35 * 60),))
    assert (found.kind, "held for emergencies" in found.cause) == ("capacity", True)


def test_two_obstacles_together_are_not_passed_off_as_length():
    assert delay(work("A", 3, due=1, materials_date=day(5)), teams=[absent(0, 1)]).kind == "materials"


def test_the_last_day_for_the_materials_allows_for_an_absence():
    found = delay(work("A", 3, due=4, materials_date=day(9)), teams=[absent(3, 4)])
    assert (found.kind, "there by 2021-02-03" in found.cure) == ("materials", True)


@pytest.mark.parametrize("calendar", [Calendar(), Calendar(break_minutes=60, overtime_minutes=0)])
@pytest.mark.parametrize(
    "phases",
    [
        (phase(30), phase(6, 2), phase(2, shift="morning")),
        (phase(7, shift="afternoon"), phase(3, outage=True, notice_days=3)),
        (phase(5), phase(4, shift=Window(at("09:00"), at("09:00"))), phase(12)),
    ],
)
def test_the_deadline_that_a_cure_offers_is_the_first_that_the_optimiser_meets(phases, calendar):
    offered = date.fromisoformat(delay(work("A", *phases, due=-1), calendar=calendar).cure[-11:-1])

    def is_met(deadline):
        alone = case(work("A", *phases, due=(deadline - START).days), calendar=calendar)
        return not review(alone, optimise(alone, iterations=200)).delays

    assert is_met(offered)
    assert not is_met(offered - DAY)


def test_part_of_a_days_absence_is_named_with_its_hours():
    afternoon = Absence(moment_of(START, at("11:00")), moment_of(START, at("17:00")))
    found = delay(work("A", 6, due=0), teams=[Team("T1", "Base", part_absences=(afternoon,))])
    assert (found.kind, found.cause) == ("teams", "Team T1 is absent for part of 2021-02-01, from 11:00 to 17:00.")


def test_the_rest_after_another_works_night_is_not_blamed_on_other_works():
    night = piece("N", 1, 0, "T1", "23:00", "31:00")
    found = delay(work("A", 7, due=1, materials_date=day(1)), work("N", 8), pieces=[night], teams=1)
    assert found.kind == "rest"
    assert found.cause.endswith("team T1 is back from its work at 07:30 on 2021-02-02, and must rest until 18:30.")


def test_a_fixed_date_lost_to_the_rest_before_a_dawn_job_says_so():
    dawn = piece("N", 1, 2, "T1", "03:00", "05:00")
    evening = phase(2, fixed_date=day(1), shift=Window(at("17:00"), at("17:00")))
    found = delay(work("A", evening), work("N", 2), pieces=[dawn], teams=1)
    assert (found.kind, "must rest before it leaves at 02:30 on 2021-02-03" in found.cause) == ("rest", True)


def test_a_day_off_that_other_works_have_made_due_is_named():
    busy = [piece("B", 1, n, "T1", "08:00", "10:00") for n in range(6)]
    calendar = Calendar(workdays=frozenset(range(7)))
    found = delay(work("A", 2, due=6, materials_date=day(6)), work("B", 12), pieces=busy, teams=1, calendar=calendar)
    assert (found.kind, "needs 2021-02-07 off" in found.cause) == ("rest", True)


def test_the_days_that_a_team_may_work_in_a_row_are_an_obstacle():
    found = delay(work("A", 65, due=6), teams=1, calendar=Calendar(workdays=frozenset(range(7))))
    assert (found.kind, "at most 6 days in a row" in found.cause) == ("rest", True)
    assert "deadline to 2021-02-08" in found.cure


def test_the_rest_after_a_night_that_is_past_is_an_obstacle():
    made = case(work("A", 7, due=1), work("N", 8), teams=1)
    (found,) = review(made, Schedule((piece("N", 1, 0, "T1", "23:00", "31:00"),), (), day(1))).delays
    assert (found.kind, "back from its work at 07:30 on 2021-02-02" in found.cause) == ("rest", True)


def test_a_deadlines_time_is_named_in_the_cause_and_the_cure():
    found = delay(work("A", 3, due=0, deadline_time=at("10:00")))
    assert (found.kind, found.cure) == ("length", "Move the deadline to 2021-02-01 at 11:00.")
    crowded = delay(work("A", 1, due=0, deadline_time=at("10:00")), pieces=[piece("A", 1, 0, "T1", "13:00", "14:00")])
    assert (crowded.kind, "by 2021-02-01 at 10:00" in crowded.cure) == ("capacity", True)


def test_the_hour_of_the_materials_can_be_the_cause():
    found = delay(work("A", 6, due=0, materials_date=START, materials_time=at("15:00")))
    assert (found.kind, found.cause) == ("materials", "Its materials arrive on 2021-02-01 at 15:00.")
    assert "before work starts on 2021-02-01" in found.cure


def test_daily_shares_of_the_reserve_are_carried_into_the_trial():
    week = ReserveWeek("T1", (day(1), day(0)), 480, (240, 240))
    made = replace(case(work("A", 9, due=0), teams=1), reserve_weeks=(week,))
    assert "held for emergencies" in review(made, Schedule()).delays[0].cause


@pytest.mark.parametrize(
    ("hours", "team", "words"), [(4, absent(), "no longer fits in the hours"), (2, absent(1), "absent that day")]
)
def test_an_announced_outage_that_is_left_out_has_its_cause(hours, team, words):
    promises = (Promise("A", 1, day(1), at("09:00"), at("11:30")),)
    assert words in delay(work("A", phase(hours, outage=True, notice_days=5)), teams=[team], promises=promises).cause
