"""Reading real times off a day's taps, and what a type's phases and months come to."""

import random
from datetime import date, timedelta
from math import exp

import pytest
from pytest import approx

from geo_scheduler.model import Break, Progress, month_of
from geo_scheduler.planning.learning.days import PastDay, Visit
from geo_scheduler.planning.learning.hours import Case, pace_of, paces
from geo_scheduler.planning.learning.reserves import usages
from tests.builders import at

DAY = date(2027, 3, 1)
LUNCH = Break(at("12:00"), at("13:00"))


def visit(work, planned, tapped="-", status="done", left=0, reason="", **more):
    """`visit(1, "08:00-09:00", "08:05-09:20")`, ten minutes' drive from the one before."""
    start, end = map(at, planned.split("-"))
    arrived, done = (at(time) if time else None for time in tapped.split("-"))
    word = Progress("", 1, DAY, status, left, reason) if status else None
    minutes = end - start - LUNCH.within(start, end)
    return Visit(work, 1, "MP", minutes, start, end, 10, word=word, arrived=arrived, done=done, **more)


def day_of(*visits, day=DAY, team="T1"):
    return PastDay(day, team, "Base", visits, LUNCH)


@pytest.mark.parametrize(
    ("visits", "minutes"),
    [
        ([visit(1, "08:00-10:00", "08:10-10:40")], 150),
        ([visit(1, "10:00-14:00", "10:00-14:30")], 210),
        ([visit(1, "10:00-14:00", "10:00-13:30"), visit(2, "14:10-15:00", "14:45-15:30")], 210),
        ([visit(1, "09:00-11:00", "08:00-11:00", opens=at("09:00"))], 120),
        ([visit(1, "08:00-10:00", "08:30-", "partly", 60)], 90),
        ([visit(1, "08:00-10:00", "08:00-", "partly", 60), visit(2, "10:10-11:00", "10:40-")], 150),
        ([visit(1, "08:00-10:00", "08:00-", "partly", 60), visit(2, "10:10-11:00", status="not_done")], 180),
        ([visit(1, "08:00-10:00", "08:00-", "partly", 60), visit(2, "10:10-11:00")], None),
        ([visit(1, "08:00-10:00", "-10:00")], None),
        ([visit(1, "08:00-10:00", "10:00-10:01")], None),
        ([visit(1, "08:00-10:00", "08:00-18:00"), visit(2, "10:10-11:00", "10:10-11:00")], None),
    ],
    ids=[
        *("plain", "over lunch", "lunch taken later", "waited for the outage", "left at the day's end"),
        *("left for the next", "took the next one's time", "left at no known time", "no Arrived", "tapped together"),
        "Done tapped at night",
    ],
)
def test_the_minutes_on_site(visits, minutes):
    assert day_of(*visits).minutes_on_site(0) == minutes


FIRST = visit(1, "08:00-09:00", "08:00-09:05")


@pytest.mark.parametrize(
    ("visits", "drives"),
    [
        ([FIRST, visit(2, "09:10-10:00", "09:22-10:10")], [17]),
        ([FIRST, visit(2, "09:10-10:00", "10:05-11:10")], [60]),
        ([FIRST, visit(2, "09:10-10:00"), visit(3, "10:10-11:00", "10:20-11:00")], []),
        ([FIRST, visit(2, "09:10-10:00", "10:30-11:00"), visit(3, "10:10-11:00", "09:20-10:15")], []),
        ([FIRST, visit(2, "09:10-10:00", "10:00-10:01")], []),
        ([FIRST, visit(2, "10:00-11:00", "09:55-11:00")], []),
        ([visit(1, "08:00-11:00", "08:00-11:40"), visit(2, "11:10-12:00", "12:50-13:40")], []),
    ],
    ids=["plain", "slow", "a stop with no taps", "another order", "tapped together", "a planned wait", "lunch"],
)
def test_the_drives_that_were_nothing_else(visits, drives):
    assert [minutes for *_, minutes in day_of(*visits).drives()] == drives


def cases(factor, count, seed=1, scatter=0.2, timed=True):
    chance = random.Random(seed)
    ratios = [factor * exp(chance.gauss(0, scatter)) for _ in range(count)]
    return [
        Case(DAY + timedelta(n % 10), ratio if timed else max(1, ratio), timed, not timed and ratio <= 1)
        for n, ratio in enumerate(ratios)
    ]


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("count", [15, 40, 200])
def test_chance_alone_hardly_ever_proposes(timed, count):
    assert sum(pace_of(cases(1, count, seed, timed=timed)).differs_from(1) for seed in range(200)) <= 4


@pytest.mark.parametrize("timed", [True, False])
def test_a_few_wild_phases_do_not_move_the_factor(timed):
    wild = [Case(DAY, 9.0, timed, False)] * 10
    assert pace_of(cases(1.3, 300, timed=timed) + wild).factor == approx(1.3, abs=0.05)


def test_only_real_times_can_show_that_a_type_is_quicker():
    assert pace_of(cases(0.7, 100)).differs_from(1)
    assert pace_of(cases(0.7, 100, timed=False)).factor is None


def test_many_phases_of_one_day_are_not_enough():
    assert pace_of([Case(DAY, 1.5, True, False)] * 50).factor is None


def test_the_spreads_hold_nearly_every_phase():
    found = cases(1.3, 400)
    pace = pace_of(found)
    low, high = (spread * pace.factor for spread in pace.spreads)
    assert 0.97 < sum(low <= case.ratio <= high for case in found) / len(found) < 1


def test_a_phase_that_ran_over_counts_though_its_rest_was_never_reported():
    days = []
    for work in range(20):
        days.append(day_of(visit(work, "08:00-10:00", "08:00-", "partly", 60), day=DAY + timedelta(work)))
        days.append(day_of(visit(work, "08:00-09:00", status=""), day=DAY + timedelta(work + 1), team="T2"))
    pace = paces(days, {(work, 1): 120 for work in range(20)})["MP"]
    assert (pace.phases, pace.is_timed, pace.factor) == (20, True, approx(1.5))


def months_of_work(*counts, status="done"):
    """So many jobs of 3 h with their driving, in each month from March, on at least ten days of it."""
    return [
        day_of(visit(100 * number + n, "08:00-10:50", status=status), day=month_of(DAY, number) + timedelta(n % 28))
        for number, count in enumerate(counts)
        for n in range(count)
    ]


def test_a_reserve_keeps_the_seasons_of_the_table():
    (usage,) = usages(months_of_work(20, 20, 5), {"MP"}, DAY, date(2027, 5, 20))
    table = {month_of(DAY, n): 60 * hours for n, hours in enumerate([40, 40, 40, 80])}
    assert list(usage.expected(table, [month_of(DAY, 2), month_of(DAY, 3)]).values()) == [60, 120]
    assert list(usage.expected({}, [month_of(DAY, 3)]).values()) == [60]


def test_a_month_that_was_busy_a_year_ago_holds_more():
    (usage,) = usages(months_of_work(60, *[12] * 11), {"MP"}, DAY, date(2028, 3, 2))
    march, april = usage.expected({}, [date(2028, 3, 1), date(2028, 4, 1)]).values()
    assert april < 48 < 120 < march < 180


@pytest.mark.parametrize("days", [months_of_work(25), months_of_work(25, 3), months_of_work(20, 20, status="")])
def test_one_month_or_months_with_no_reports_propose_no_reserve(days):
    assert list(usages(days, {"MP"}, DAY, date(2027, 5, 20))) == []
