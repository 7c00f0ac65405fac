"""Replanning from files, where the previous schedule counts as published. The outage is on the second Monday."""

from dataclasses import replace

import pytest

from geo_scheduler import exports, pipeline
from geo_scheduler.model import Absence, Announced, Pin, Progress, Promise, Schedule, Team, moment_of
from geo_scheduler.model.outages import announced_window
from tests.builders import at, day, phase, piece, problem, work

OLD = Schedule((piece("A", 1, 7, "T1", "10:10", "12:10"),))
WINDOW = Announced(at("10:00"), at("13:00"))
UNDATED = phase(2, outage=True, notice_days=5)
FIXED = replace(UNDATED, fixed_date=day(7))
OFF = [Team("T1", "Base", absent=frozenset([day(7)]))]


def away(first, last):
    return [Team("T1", "Base", part_absences=(Absence(moment_of(day(7), at(first)), moment_of(day(7), at(last))),))]


def replanned(given, n=4, previous=OLD, **more):
    result = pipeline.solve(given, previous=previous, replan_from=day(n), iterations=150, **more)
    assert result.review.breaches == ()
    return result


def outage(result):
    return result.schedule.by_work["A"][-1]


@pytest.mark.parametrize("cut", [UNDATED, FIXED, replace(FIXED, notice_days=0)])
@pytest.mark.parametrize("afresh", [False, True])
def test_a_window_inside_its_notice_is_kept_with_its_margin(cut, afresh):
    result = replanned(problem(work("A", cut), work("B", 3, due=7, materials_date=day(7)), teams=1), afresh=afresh)
    assert (outage(result).day, outage(result).announced, result.lost_outages) == (day(7), WINDOW, ())
    assert WINDOW.start <= outage(result).start < outage(result).end <= WINDOW.end - 30


@pytest.mark.parametrize(("working_days", "announced"), [(False, None), (True, WINDOW)])
def test_notice_may_count_working_days(working_days, announced):
    given = problem(work("A", UNDATED), settings={"notice_in_working_days": working_days})
    result = replanned(given, 1)  # five days before is Wednesday; five working days, the Monday before
    assert outage(result).announced == announced
    (row,) = exports.outage_table(result.case, result.schedule).rows
    assert (row["notify_by"], row["announced"]) == ((str(day(0)), "true") if working_days else (str(day(2)), "false"))


def test_the_work_moves_inside_its_window_and_the_window_does_not_creep():
    first = replanned(problem(work("A", UNDATED), teams=away("07:00", "10:20")))
    assert (outage(first).start, outage(first).announced) == (at("10:50"), WINDOW)  # the margin gives way
    second = replanned(problem(work("A", UNDATED), teams=away("07:00", "10:50")), 4, first.schedule)
    assert [lost.window for lost in second.lost_outages] == [WINDOW]
    assert outage(second).day >= day(9)


def test_a_fixed_date_tries_another_time_that_day_and_says_so():
    result = replanned(problem(work("A", FIXED), teams=away("07:00", "12:00")))
    assert (outage(result).day, outage(result).start, outage(result).announced) == (day(7), at("12:30"), None)
    assert result.lost_outages[0].message.endswith("It stays on that day, at another time: Mon 8 Feb, 12:30–15:00.")
    assert result.proposed_dates == ()


def test_a_fixed_date_that_is_rained_off_is_not_changed_but_gets_a_proposal():
    result = replanned(problem(work("A", FIXED), teams=OFF))
    assert "A" not in result.schedule.by_work
    assert "are off that day" in result.lost_outages[0].message
    assert [(one.fixed_date, one.day) for one in result.proposed_dates] == [(day(7), day(9))]
    assert replanned(problem(work("A", FIXED), teams=OFF), 4, result.schedule).proposed_dates == result.proposed_dates


def test_a_proposal_keeps_clear_of_other_promises():
    other = work("B", phase(9, fixed_date=day(9), outage=True))
    old = Schedule((*OLD.pieces, piece("B", 1, 9, "T1", "08:00", "17:00")))
    assert replanned(problem(work("A", FIXED), other, teams=OFF), 4, old).proposed_dates[0].day == day(10)


def test_a_notice_that_outlasts_the_horizon_still_gets_a_proposal():
    result = replanned(problem(work("A", replace(FIXED, notice_days=30)), teams=OFF))
    assert result.proposed_dates[0].day == day(35)  # the notice ends on a Sunday


def test_an_outage_that_was_not_done_is_said_to_be_lost_and_gets_full_notice():
    result = replanned(problem(work("A", UNDATED), progress=(Progress("A", 1, day(7), "not_done"),)), 8)
    assert "It was not done on its day. It is now on" in result.lost_outages[0].message
    assert outage(result).day >= day(13)


@pytest.mark.parametrize(
    ("changed", "pins", "words"),
    [
        (replace(FIXED, fixed_date=day(8)), (), "Its date has been changed. It is now on Tue 9 Feb"),
        (replace(FIXED, fixed_date=day(8)), (), "too soon for full notice"),
        (UNDATED, (Pin("A", 1, day(14)),), "Its date has been changed. It is now on Mon 15 Feb"),
        (replace(FIXED, minutes=240), (), "Its hours no longer fit in that window. It stays on that day"),
    ],
)
def test_the_supervisors_own_change_wins_and_is_said(changed, pins, words):
    assert words in replanned(problem(work("A", changed), pins=pins)).lost_outages[0].message


def test_hours_that_still_fit_keep_the_window():
    result = replanned(problem(work("A", replace(UNDATED, minutes=170))))
    assert (outage(result).announced, result.lost_outages) == (WINDOW, ())


def test_every_day_of_a_long_outage_keeps_its_window():
    old = Schedule((piece("A", 1, 8, "T1", "08:00", "16:00"), piece("A", 1, 9, "T1", "11:00", "15:00")))
    result = replanned(problem(work("A", replace(UNDATED, minutes=720))), 4, old, afresh=True)
    windows = [(stop.day, stop.announced) for stop in result.schedule.pieces]
    assert windows == [(day(8), (at("08:00"), at("16:30"))), (day(9), (at("11:00"), at("15:30")))]
    shorter = replanned(problem(work("A", UNDATED)), 4, result.schedule)
    assert [stop.day for stop in shorter.schedule.pieces] == [day(8)]
    assert [lost.day for lost in shorter.lost_outages] == [day(9)]


def test_a_marked_window_holds_in_a_first_schedule_or_is_said_to_be_lost():
    mark = (Promise("A", 1, day(2), *WINDOW),)
    kept = pipeline.solve(problem(work("A", UNDATED), promises=mark), iterations=50)
    assert (outage(kept).day, announced_window(kept.case.problem, outage(kept))) == (day(2), WINDOW)
    absent = [Team("T1", "Base", absent=frozenset([day(2)]))]
    lost = pipeline.solve(problem(work("A", UNDATED), teams=absent, promises=mark), iterations=50)
    assert (len(lost.lost_outages), lost.review.breaches) == (1, ())
    assert outage(lost).day >= day(5)


def test_a_mark_beyond_the_horizon_is_not_lost():
    given = problem(work("A", UNDATED, due=60), promises=(Promise("A", 1, day(42), *WINDOW),))
    result = pipeline.solve(given, iterations=50)
    assert (result.schedule.pieces, result.lost_outages) == ((), ())


def test_the_list_for_customers_has_the_window_and_the_customer_hours():
    result = replanned(problem(work("A", replace(UNDATED, customers=40))))
    (row,) = exports.outage_table(result.case, result.schedule).rows
    assert list(row.items())[13:] == [
        *(("announced_start", "10:00"), ("announced_end", "13:00"), ("customers", "40")),
        *(("announced", "true"), ("customer_hours", "80")),
    ]


def test_other_work_makes_way_for_the_proposal_of_a_late_outage():
    cut = work("A", replace(FIXED, minutes=720, teams=3, shift="morning"), due=8)
    teams = [Team(f"T{n}", "Base", absent=frozenset([day(7)])) for n in (1, 2, 3)]
    days = [n for n in range(8, 19) if day(n).weekday() < 5]
    others = {f"B{n} {team.name}": (n, team.name) for n in days for team in teams}
    pieces = [piece(name, 1, n, team, "08:00", "15:00") for name, (n, team) in others.items()]
    old = Schedule((piece("A", 1, 7, "T1 T2 T3", "08:00", "12:00"), *pieces))
    result = replanned(problem(cut, *(work(name, 7) for name in others), teams=teams), 4, old)
    assert result.proposed_dates[0].day in (day(9), day(10))
