from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
from hypothesis import given, settings, strategies as st

from geo_scheduler import pipeline
from geo_scheduler.model import Calendar, Reserve, Team, Travel, WorkType
from geo_scheduler.planning.demand import demands
from tests.builders import case, day, phase, problem, work

FEB, MAR, APR, MAY = (date(2021, month, 1) for month in (2, 3, 4, 5))
FEB_HOURS = 20 * 8.8  # of one team


def forecast(name, hours, due, **more):
    return work(name, due=due, estimated_minutes=round(60 * hours), **more)


def hours(found):
    return [(a.month, a.work, round(a.minutes / 60, 1)) for a in found.plan.allocations]


def test_twelve_months_are_planned_by_default():
    assert [month.extended for month in case(work("A", 1)).plan.months] == [False] * 12


def test_an_overdue_work_is_forced_into_the_first_month():
    found = case(forecast("A", 500, due=-40), teams=1)
    assert hours(found) == [(FEB, "A", 500)]
    assert found.plan.months[0].net == round(60 * (FEB_HOURS - 500))


def test_a_long_work_runs_over_as_many_months_as_it_needs():
    assert hours(case(forecast("A", 400, due=200), teams=1)) == [(FEB, "A", 176), (MAR, "A", 202.4), (APR, "A", 21.6)]


def test_months_are_added_rather_than_lose_a_work():
    works = forecast("A", 200, due=200), work("B", phase(2, fixed_date=day(95)), due=99)
    found = case(*works, teams=1, settings={"planning_months": 1})
    assert hours(found) == [(FEB, "A", 176), (MAR, "A", 24), (MAY, "B", 3)]
    assert [month.extended for month in found.plan.months] == [False, True, True, True]


def test_nothing_is_planned_before_its_materials():
    works = forecast("A", 10, due=20, materials_date=day(70)), forecast("B", 30, due=99, materials_date=day(25))
    assert hours(case(*works, teams=1)) == [(FEB, "B", 8.8), (MAR, "B", 21.2), (APR, "A", 10)]


def test_phases_follow_their_fixed_dates_into_their_months():
    one = work("A", 1, phase(2, fixed_date=day(10)), 3, phase(4, fixed_date=day(40)), 5, due=50)
    assert hours(case(one)) == [(FEB, "A", 2 + 3 + 4), (MAR, "A", 5 + 6)]


def test_a_month_cut_short_has_the_share_of_its_remaining_days():
    reserves = (Reserve("EM", FEB, "Base", 60 * 40),)
    month = case(work("A", 1), teams=1, reserves=reserves, settings={"start": day(21)}).plan.months[0]
    assert (month.capacity, month.reserved) == (5 * 528, 60 * 10)


def test_absences_and_holidays_come_off_capacity():
    calendar = Calendar(holidays=frozenset([day(0)]))
    teams = [Team("T1", "Base", calendar, absent=frozenset([day(0), day(1), day(5)]))]
    assert case(work("A", 1), teams=teams, calendar=calendar).plan.months[0].capacity == 18 * 528


def test_known_works_and_notice_reduce_a_reserve():
    reserves = tuple(Reserve("PT", month, "Base", 600) for month in (FEB, MAR, APR))
    works = forecast("A", 4, due=40, type="PT"), forecast("B", 99, due=70, type="PT")
    found = case(*works, reserves=reserves, settings={"types": {"PT": WorkType(notice_days=45)}})
    assert [reserve.minutes for reserve in found.plan.reserves] == [0, 360, 0]


def test_each_base_has_its_own_capacity():
    teams = [Team("T1", "Base"), Team("T2", "North"), Team("T3", "North")]
    found = case(forecast("A", 200, due=20), forecast("B", 200, due=20, base="North"), teams=teams)
    assert [(month.base, month.net < 0) for month in found.plan.months[:2]] == [("Base", True), ("North", False)]


def test_the_weekly_reserve_skips_absences_and_may_be_staggered():
    teams = [Team("T1", "Base", absent=frozenset([day(4)])), Team("T2", "Base")]
    reserves = (Reserve("EM", FEB, "Base", 60 * 40),)
    weeks = case(teams=teams, days=5, reserves=reserves).reserve_weeks
    assert [(week.team, week.days[0], week.minutes) for week in weeks] == [("T1", day(3), 240), ("T2", day(4), 300)]
    staggered = case(teams=3, days=5, reserves=reserves, settings={"stagger_reserves": True}).reserve_weeks
    assert [week.days[0] for week in staggered] == [day(4), day(3), day(2)]


def test_short_jobs_in_one_town_share_their_trips():
    # Seven one-hour jobs fit in a day: 30 minutes out, six hops of 5 and 30 back is 90 minutes, not 7 x 60.
    jobs = [replace(work(f"J{n}", 1), travel_minutes=None) for n in range(7)]
    minutes = np.full((8, 8), 5, np.float32)
    minutes[0], minutes[:, 0] = 30, 30
    travel = Travel(("Base", *(job.name for job in jobs)), minutes)
    assert pipeline.prepare(problem(*jobs, travel=travel)).plan.months[0].programmed == 7 * (60 + 13)
    assert case(*(work(f"J{n}", 1) for n in range(7))).plan.months[0].programmed == 7 * 120  # joined only by the base


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(st.integers(1, 400), st.integers(-50, 500), st.none() | st.integers(-20, 450), st.booleans()),
        max_size=8,
    ),
    st.integers(1, 4),
)
def test_every_minute_of_every_work_is_planned_once(drawn, months):
    works = [
        work(f"W{n}", phase(size, fixed_date=day(due) if fixed else None), due=due, materials_date=ready and day(ready))
        for n, (size, due, ready, fixed) in enumerate(drawn)
    ]
    found, planned = case(*works, teams=1, settings={"planning_months": months}), Counter()
    for allocation in found.plan.allocations:
        planned[allocation.work] += allocation.minutes
    assert planned == {name: sum(own) for name, own in demands(found.problem, found.travel, "Base").items()}
    assert sum(month.programmed for month in found.plan.months) == planned.total()
