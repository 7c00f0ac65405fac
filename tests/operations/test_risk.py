from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import beta

from geo_scheduler import pipeline
from geo_scheduler.model import (
    Absence,
    Announced,
    Break,
    Calendar,
    Hold,
    Reserve,
    Schedule,
    Team,
    WeekdayHours,
    moment_of,
)
from geo_scheduler.operations.risk import expected_emergencies, simulate, stretch
from geo_scheduler.tables import read_schedule
from tests.builders import ROOT, START, at, case, day, ely, phase, piece, work

UNSURE = phase(8, optimistic=6 * 60, pessimistic=16 * 60)
FITS = beta(1.8, 4.2).cdf((9.8 + 2 / 60 - 6) / 10)  # the chance that it takes no more than the longest day's 9.8 hours
MONDAY = piece("A", 1, 0, "T1", "08:00", "16:00")


def chances(found, *pieces, holds=()):
    risk = simulate(found, Schedule(pieces, holds), runs=4000)
    return {c.work: c.chance for c in risk.deadlines}, {c.work: c.chance for c in risk.outages}


def test_hours_are_drawn_with_the_pert_mean():
    drawn = 8 * stretch(UNSURE, np.random.default_rng(1), 50_000)
    assert drawn.mean() == pytest.approx((6 + 4 * 8 + 16) / 6, rel=0.01)
    assert 6 <= drawn.min() < drawn.max() <= 16


def test_with_nothing_uncertain_a_valid_schedule_is_certain():
    found = pipeline.prepare(replace(ely(), reserves=()))
    risk = simulate(found, read_schedule(ROOT / "tests" / "printed" / "best_known_schedule.csv"), runs=3)
    assert {c.chance for c in risk.deadlines if c.day <= found.problem.settings.schedule_until} == {1}
    assert {c.chance for c in risk.outages} == {1}


def test_a_deadline_is_met_when_the_overrun_fits_in_the_day():
    assert chances(case(work("A", UNSURE, due=0)), MONDAY)[0]["A"] == pytest.approx(FITS, abs=0.02)
    assert chances(case(work("A", UNSURE, due=1)), MONDAY)[0]["A"] == 1


def test_a_morning_outage_is_ready_when_its_preparation_ends_the_day_before():
    found = case(work("A", UNSURE, phase(4, 2, fixed_date=day(1), shift="morning")))
    deadlines, outages = chances(found, MONDAY, piece("A", 2, 1, "T1 T2", "08:00", "10:00"))
    assert (deadlines["A"], outages["A"]) == (1, pytest.approx(FITS, abs=0.02))


def test_an_overrun_delays_the_teams_next_work_only():
    works = work("A", UNSURE), work("B", 9.8, due=1), work("C", 9.8, due=1)
    deadlines, _ = chances(
        case(*works), MONDAY, piece("B", 1, 1, "T1", "08:00", "17:48"), piece("C", 1, 1, "T2", "08:00", "17:48")
    )
    assert (deadlines["B"], deadlines["C"]) == (pytest.approx(FITS, abs=0.02), 1)


def test_emergencies_threaten_full_days():
    # An hour a day in emergencies of three hours is a third of one a day: none on Monday has the chance e^(-1/3).
    found = case(work("A", 19.6, due=1), teams=1, days=5, reserves=(Reserve("EM", START, "Base", 20 * 60),))
    full = (piece("A", 1, n, "T1", "08:00", "17:48") for n in range(2))
    assert chances(found, *full, holds=(Hold("T1", day(4), 300),))[0]["A"] == pytest.approx(np.exp(-1 / 3), abs=0.03)


def test_what_is_not_scheduled_has_no_chance():
    assert chances(case(work("A", phase(2, fixed_date=day(1))))) == ({"A": 0}, {"A": 0})


def within(hours):
    return pytest.approx(beta(1.8, 4.2).cdf((hours - 6) / 10), abs=0.02)


def test_an_outage_is_ready_while_it_can_still_be_done_inside_its_window():
    found = case(work("A", UNSURE, phase(1, outage=True)))
    cut = piece("A", 2, 0, "T1", "16:00", "17:00")  # announced until 17:30, and its team could stay until 17:48
    assert chances(found, MONDAY, cut)[1]["A"] == within(8.5)
    assert chances(found, MONDAY, replace(cut, announced=Announced(at("16:00"), at("17:00"))))[1]["A"] == within(8)
    assert chances(found, MONDAY, replace(cut, announced=Announced(at("16:00"), at("20:00"))))[1]["A"] == within(8.8)


def test_a_teams_own_break_is_no_time_to_catch_up_in():
    found = case(work("A", UNSURE, phase(0.5, outage=True)), calendar=Calendar(day_start=at("05:00"), break_minutes=60))
    stops = piece("A", 1, 0, "T1", "05:30", "13:30"), piece("A", 2, 0, "T1", "14:30", "15:00")
    own = {"T1": Break(at("13:30"), at("14:30"))}
    assert chances(found, *(replace(stop, breaks=own) for stop in stops))[1]["A"] == within(8.5)


def test_a_short_weekday_and_an_absence_leave_less_to_catch_up_in():
    short = Calendar(weekday_hours=(WeekdayHours(1, at("07:30"), 120, 0),))  # one hour on site
    assert chances(case(work("A", UNSURE, due=1), calendar=short), MONDAY)[0]["A"] == within(10.87)
    away = Team("T1", "Base", part_absences=(Absence(moment_of(day(1), at("09:30")), moment_of(day(1), at("20:00"))),))
    assert chances(case(work("A", UNSURE, due=1), teams=[away]), MONDAY)[0]["A"] == within(10.83)


def test_a_deadlines_time_of_day_counts():
    assert chances(case(work("A", UNSURE, due=0, deadline_time=at("17:00"))), MONDAY)[0]["A"] == within(9)
    assert chances(case(work("A", 8, due=0, deadline_time=at("15:00"))), MONDAY)[0]["A"] == 0


def test_a_nights_work_has_its_overtime_too():
    night = piece("A", 1, 0, "T1", "22:00", "30:00")
    assert chances(case(work("A", UNSURE, due=0)), night)[0]["A"] == pytest.approx(FITS, abs=0.02)


def test_emergencies_come_on_the_weekdays_of_the_forecast():
    settings = {"emergency_forecast": (3, 1, 1, 0, 0, 0, 0)}
    found = case(work("A", 1), teams=1, days=5, settings=settings, reserves=(Reserve("EM", START, "Base", 20 * 60),))
    expected = expected_emergencies(found)
    assert expected["T1", day(0)] == pytest.approx(3 * expected["T1", day(1)])
    assert expected["T1", day(4)] == 0
    assert sum(expected.values()) == pytest.approx(found.reserve_weeks[0].minutes)


def test_a_work_that_is_already_overdue_has_no_chance():
    found = case(work("A", 8, due=-3), work("B", 8))
    assert chances(found, MONDAY, piece("B", 1, 1, "T1", "08:00", "16:00"))[0] == {"A": 0, "B": 1}


def test_joint_work_for_teams_that_are_never_out_together_has_no_chance():
    teams = [Team("T1", "Base", Calendar()), Team("T2", "Base", Calendar(day_start=at("20:00")))]
    found = case(work("A", phase(4, 2), phase(4, 2)), teams=teams)
    untimed = (replace(piece("A", n, n, "T1 T2", "08:00", "10:00"), start=None, end=None) for n in (1, 2))
    assert chances(found, *untimed)[0] == {"A": 0}
