"""Planning by the teams' real hours: weekdays, parts of days, far sites and the emergency reserve."""

from dataclasses import replace
from datetime import datetime, time

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Calendar, Progress, Reserve, Schedule, Team
from geo_scheduler.model.calendar import WeekdayHours
from geo_scheduler.model.problem import Promise
from geo_scheduler.model.teams import Absence
from geo_scheduler.planning.accounts import was_absent
from geo_scheduler.planning.demand import phase_days
from geo_scheduler.planning.hours import normal_minutes
from geo_scheduler.planning.progress import as_of
from tests.builders import START, case, day, phase, piece, problem, work

EIGHT_HOURS = Calendar(day_start=480, day_minutes=480, break_minutes=60)
SIX_DAYS = replace(EIGHT_HOURS, workdays=frozenset(range(6)), weekday_hours=(WeekdayHours(5, 480, 240, 0),))
DAILY = {"daily_reserve": True}


def team(calendar=EIGHT_HOURS, *spans, name="T1", **more):
    """Each span is a day, and the hours between which the team is away."""
    away = (Absence(*(datetime.combine(day(n), time(hour)) for hour in hours)) for n, *hours in spans)
    return Team(name, "Base", calendar, part_absences=tuple(away), **more)


def weeks(one, hours, *works, **settings):
    """One team's reserve in February, which has four whole weeks."""
    held = (Reserve("EM", START, "Base", 60 * hours),)
    return case(*works, teams=[one], calendar=one.calendar, days=28, reserves=held, settings=settings).reserve_weeks


def shares(week):
    return [share for _, share in sorted(zip(week.days, week.shares, strict=True))]


def call_out(n, hours):
    return work("E", phase(hours - 1, fixed_date=day(n)), due=n, crew=("T1",), call_out=True, type="EM")


@pytest.mark.parametrize(("span", "hours"), [((13, 17), 4), ((11, 14), 6), ((5, 9), 7), ((17, 20), 8), ((7, 18), 0)])
def test_a_day_loses_the_working_hours_that_an_absence_covers(span, hours):
    assert normal_minutes(team(EIGHT_HOURS, (0, *span)), START) == 60 * hours


def test_capacity_goes_by_weekday_and_by_the_hour():
    assert case(teams=[team(SIX_DAYS, (0, 13, 17))]).plan.months[0].capacity == 60 * (4 * 44 - 4)


def test_a_stop_is_lost_only_to_an_absence_in_its_own_hours():
    given = problem(teams=[team(EIGHT_HOURS, (0, 13, 17), absent=frozenset([day(2)]))])
    times = [(0, "09:00", "13:00"), (0, "12:00", "14:00"), (1, "20:00", "23:00"), (1, "22:00", "26:00")]
    assert [was_absent(given, piece("A", 1, n, "T1", *clock)) for n, *clock in times] == [False, True, False, True]


def test_a_promise_lasts_until_its_day_goes_by_or_its_phase_is_done():
    promises = tuple(Promise(name, 1, day(n), 480, 720) for name, n in (("A", 1), ("B", 2), ("C", 5)))
    works = [work(name, 2, due=300, materials_date=day(200)) for name in "ABC"]
    given = problem(*works, promises=promises, progress=(Progress("C", 1, day(0), "done"),))
    assert as_of(given, Schedule(), day(2)).promises == promises[1:2]
    assert list(case(*works, promises=promises[:1]).in_scope) == ["A"]


LONG = replace(EIGHT_HOURS, day_minutes=720)
LONG_SATURDAY = replace(SIX_DAYS, weekday_hours=(WeekdayHours(5, 360, 720, 0),))


@pytest.mark.parametrize(
    ("far", "teams", "is_blocked"),
    [
        (work("A", 2, drive=250), [team()], False),  # by overtime
        (work("A", 2, drive=280), [team()], True),
        (work("A", 0.5, drive=280), [team()], False),
        (work("A", 2, drive=320), [team(), team(LONG, name="T2")], False),
        (work("A", 2, drive=320), [team(LONG_SATURDAY)], False),
        (work("A", 2, drive=320, crew=("T1",)), [team(), team(LONG, name="T2")], True),
        (work("A", phase(2, 2), drive=320), [team(), team(LONG, name="T2")], True),
        (work("A", 2, drive=320, skills=frozenset("x")), [team(skills=frozenset("x")), team(LONG, name="T2")], True),
    ],
)
def test_a_far_site_goes_by_its_able_teams_hours_and_blocks_only_itself(far, teams, is_blocked):
    found = case(far, work("B", 1), teams=teams, calendar=EIGHT_HOURS)
    assert list(found.in_scope) == (["B"] if is_blocked else ["A", "B"])
    assert ("leaves too little" in found.problem.blocked.get("A", "")) == is_blocked


def test_a_far_site_is_planned_by_its_teams_day():
    found = case(work("A", 6, drive=250), teams=[team(LONG)], calendar=EIGHT_HOURS)
    assert [part.minutes for part in found.plan.allocations] == [360 + 2 * 500]


@pytest.mark.parametrize(("round_trip", "days"), [(420, 4), (479, 3), (480, 3), (540, 6), (700, 6)])
def test_days_are_counted_however_long_the_drive(round_trip, days):
    assert phase_days(phase(6), round_trip, EIGHT_HOURS) == days


@pytest.mark.parametrize(("hours", "weekday"), [(16, 5), (24, 4), (48, 4)])
def test_a_short_saturday_is_the_reserve_day_only_if_it_holds_the_weeks_share(hours, weekday):
    assert {(week.days[0].weekday(), week.minutes) for week in weeks(team(SIX_DAYS), hours)} == {(weekday, 15 * hours)}


def test_a_weekly_reserve_fits_its_days():
    first, second, *_ = weeks(team(SIX_DAYS, (4, 13, 17)), 400)
    assert (first.days[0], first.minutes, second.minutes) == (day(3), 40 * 60, 44 * 60)


def test_the_forecast_weighs_what_an_absent_day_takes_from_the_week():
    found = weeks(team(absent=frozenset([START])), 32, emergency_forecast=(4, 1, 1, 1, 1, 9, 9))
    assert [week.minutes for week in found] == [240, 480, 480, 480]


def test_a_daily_reserve_follows_the_forecast_and_keeps_the_months_total():
    found = weeks(team(), 32, emergency_forecast=(4, 2, 1, 1, 0, 9, 9), **DAILY)
    assert [shares(week) for week in found] == [[240, 120, 60, 60, 0]] * 4


def test_a_forecast_of_none_on_any_working_day_still_holds_the_hours():
    assert shares(weeks(team(), 20, emergency_forecast=(0, 0, 0, 0, 0, 1, 1), **DAILY)[0]) == [60] * 5


def test_what_a_day_has_no_room_for_moves_to_the_others():
    assert shares(weeks(team(EIGHT_HOURS, (0, 9, 17)), 60, **DAILY)[0]) == [60, 210, 210, 210, 210]


@pytest.mark.parametrize(("hours", "left"), [(1.5, [120, 30, 120, 120, 120]), (4, [90, 0, 90, 90, 90])])
def test_a_call_out_uses_its_days_share_and_then_the_weeks(hours, left):
    assert shares(weeks(team(), 40, call_out(1, hours), **DAILY)[0]) == left


def test_a_call_out_on_a_day_gone_by_had_that_days_share():
    assert shares(weeks(team(), 40, call_out(1, 3), start=day(2), **DAILY)[0]) == [100, 100, 100]


@settings(max_examples=40)
@given(st.tuples(*[st.integers(0, 9)] * 7), st.integers(1, 200), st.integers(9, 16))
def test_shares_add_up_and_fit_their_days(forecast, hours, leaves):
    one = team(SIX_DAYS, (2, leaves, 18))
    for week in weeks(one, hours, emergency_forecast=forecast, **DAILY):
        room = [normal_minutes(one, when) for when in week.days]
        assert sum(week.shares) == week.minutes == min(15 * hours, sum(room))
        assert all(0 <= share <= most for share, most in zip(week.shares, room, strict=True))
