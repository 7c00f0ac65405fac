"""Deadlines with a time of day, and the figures for outages and split phases."""

import pytest

from geo_scheduler.model import Schedule
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, piece, work
from tests.scheduling.hand_made import BERLIN, LUNCH, SPRING, fixed, one, reviewed, starting, with_break


@pytest.mark.parametrize(
    ("stop", "time", "days_late"),
    [
        (one(1, "09:00", "10:00"), "10:00", 0),
        (one(1, "09:01", "10:01"), "10:00", 1),
        (one(0, "15:00", "16:00"), "10:00", 0),
        (one(3, "15:00", "16:00"), "10:00", 2),
        (one(1, "23:30", "24:30"), "23:59", 1),
        (one(1, "23:30", "24:30"), None, 0),
        (one(0, "23:30", "24:30"), "00:15", 1),
    ],
)
def test_a_work_that_ends_after_its_deadlines_time_is_a_day_late(stop, time, days_late):
    found = reviewed(work("A", 1, due=1, deadline_time=time and at(time)), stop)
    assert (found.figures.days_late, found.figures.works_on_time) == (days_late, not days_late)
    assert [delay.days_late for delay in found.delays] == [days_late] * bool(days_late)
    assert found.states[0].state == ("late" if days_late else "scheduled")


def test_a_work_that_ended_after_its_time_stays_late_in_the_past():
    made = case(work("A", 1, due=0, deadline_time=at("10:00")))
    assert review(made, Schedule((one(0, "13:00", "14:00"),), (), day(1))).figures.days_late == 1


def test_customers_wait_through_a_break_and_count_once_however_many_teams_come():
    stop = with_break(one(0, "08:30", "16:30", "T1 T2"), "12:00")
    assert (
        reviewed(work("A", phase(14, 2, outage=True, customers=10)), stop, calendar=LUNCH).figures.customer_hours == 80
    )
    assert reviewed(work("A", phase(14, 2, outage=True)), stop, calendar=LUNCH).figures.customer_hours == 0


def test_customer_hours_are_real_hours_when_the_clocks_change():
    the_work = work("A", fixed(5, SPRING, starting("23:00"), outage=True, customers=10), due=60)
    found = reviewed(the_work, one(SPRING, "23:00", "29:00", minutes=300), calendar=BERLIN, days=60)
    assert (found.breaches, found.figures.customer_hours) == ((), 50)


@pytest.mark.parametrize(("hours", "resumes", "short", "left_open"), [(4, 4, 1, 0), (5, 8, 0, 0), (5, 9, 0, 1)])
def test_short_phases_split_and_phases_left_open_are_counted(hours, resumes, short, left_open):
    stops = one(3, "09:00", "11:00"), one(resumes, "09:00", f"{7 + hours}:00"), piece("B", 1, 0, "T1", "09:00", "10:00")
    figures = reviewed([work("A", hours), work("B", 1)], *stops).figures
    assert (figures.short_phases_split, figures.phases_left_open) == (short, left_open)
