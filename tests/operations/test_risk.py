from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import beta

from geo_scheduler import pipeline
from geo_scheduler.model import Hold, Reserve, Schedule
from geo_scheduler.operations.risk import simulate, stretch
from geo_scheduler.tables import read_schedule
from tests.builders import ROOT, START, case, day, ely, phase, piece, work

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
