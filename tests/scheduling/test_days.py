"""The checker's account of a team's day, and of what the past leaves to a replan."""

from dataclasses import replace
from datetime import datetime

import pytest

from geo_scheduler.model import (
    Break,
    Hold,
    LastDuty,
    Progress,
    Record,
    ReserveWeek,
    Schedule,
    Team,
    WeekdayHours,
    clock,
)
from geo_scheduler.scheduling.checker.days import team_day
from geo_scheduler.scheduling.remaining import case_ahead
from tests.builders import at, case, day, work
from tests.scheduling.hand_made import AUTUMN, BERLIN, EIGHT, LUNCH, SPRING, one, with_break

SHORT_SATURDAY = replace(LUNCH, workdays=frozenset(range(6)), weekday_hours=(WeekdayHours(5, at("08:00"), 240, 60),))


def account(stop, calendar):
    made = case(work("A", 2), calendar=calendar)
    found = team_day(made, made.problem.teams["T1"], stop.day, [stop])
    return clock(found.leaves), clock(found.returns), found.load, found.overtime


@pytest.mark.parametrize(
    ("stop", "calendar", "expected"),
    [
        (with_break(one(0, "08:30", "16:30"), "11:00"), LUNCH, ("08:00", "17:00", 480, 0)),
        (with_break(one(0, "08:30", "13:00"), "13:10"), LUNCH, ("08:00", "14:30", 330, 0)),
        (with_break(one(0, "12:30", "17:30"), "11:00"), LUNCH, ("12:00", "18:00", 360, 60)),
        (with_break(one(0, "09:00", "13:00"), None), LUNCH, ("08:30", "13:30", 300, 0)),
        (one(0, "09:00", "13:00", minutes=180), LUNCH, ("08:30", "13:30", 240, 0)),
        (one(0, "15:00", "17:00"), EIGHT, ("14:30", "17:30", 180, 90)),
        (one(0, "15:00", "17:00"), replace(EIGHT, flexible_start=True), ("14:30", "17:30", 180, 0)),
        (one(0, "23:00", "25:00"), EIGHT, ("22:30", "01:30", 180, 180)),
        (with_break(one(5, "08:30", "12:00"), None), SHORT_SATURDAY, ("08:00", "12:30", 270, 30)),
        (with_break(one(5, "08:30", "12:30"), "11:00"), SHORT_SATURDAY, ("08:00", "13:00", 240, 0)),
        (one(SPRING, "23:00", "29:00", minutes=300), BERLIN, ("22:30", "05:30", 360, 360)),
        (one(SPRING, "23:00", "25:45"), BERLIN, ("22:30", "03:15", 225, 225)),
        (one(AUTUMN, "23:00", "26:45"), BERLIN, ("22:30", "02:15", 285, 285)),
        (one(AUTUMN, "23:00", "26:45", minutes=285), BERLIN, ("22:30", "03:15", 345, 345)),
    ],
)
def test_a_day_leaves_returns_and_has_its_load_and_overtime(stop, calendar, expected):
    assert account(stop, calendar) == expected


def test_a_break_in_the_hour_that_comes_twice_is_read_by_its_length():
    stop = replace(one(AUTUMN, "23:00", "29:00", minutes=360), breaks={"T1": Break(at("26:30"), at("26:30"))})
    assert account(stop, replace(BERLIN, break_minutes=60)) == ("22:30", "05:30", 420, 420)


def duties(made, *past):
    return case_ahead(made, Schedule(past, (), day(4))).last_duties


def test_the_last_duty_has_the_return_and_the_days_running():
    past = one(0, "08:00", "10:00"), one(2, "08:00", "10:00"), one(3, "23:00", "27:00"), one(4, "08:00", "10:00", "T2")
    assert duties(case(work("A", 20)), *past) == {"T1": LastDuty(day(3), datetime(2021, 2, 5, 3, 30), 2)}


@pytest.mark.parametrize(("status", "last"), [("not_done", 2), ("partly", 3)])
def test_a_stop_that_an_absent_team_did_not_make_is_no_duty(status, last):
    teams = [Team("T1", "Base", absent=frozenset([day(3)]))]
    made = case(work("A", 20), teams=teams, progress=(Progress("A", 1, day(3), status),))
    assert duties(made, one(2, "08:00", "10:00"), one(3, "08:00", "10:00"))["T1"].day == day(last)


def test_the_record_gives_the_last_duty_even_at_a_site_that_has_left_the_tables():
    made = case(work("A", 20))
    record = Record(told=(replace(one(1, "20:00", "23:00"), work="Gone"),), first_days={"Base": day(2)})
    ahead = case_ahead(replace(made, problem=made.problem.with_record(record)), Schedule())
    assert ahead.last_duties == {"T1": LastDuty(day(1), datetime(2021, 2, 2, 23), 1)}


@pytest.mark.parametrize(("held", "left"), [(60, (40, 20)), (0, (40, 20)), (90, (20, 10))])
def test_daily_shares_go_by_with_their_days(held, left):
    week = ReserveWeek("T1", (day(2), day(1), day(0)), 120, (40, 20, 60))
    made = replace(case(work("A", 2)), reserve_weeks=(week,))
    ahead = case_ahead(made, Schedule((), (Hold("T1", day(0), held),), day(1)))
    assert ahead.reserve_weeks == (ReserveWeek("T1", (day(2), day(1)), sum(left), left),)
