"""Seeds, cores, progress and stopping."""

import random

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Watch
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from geo_scheduler.scheduling.optimise.run import annealer, race
from tests.builders import case, ely, work
from tests.scheduling.optimise.random_cases import random_case


@pytest.fixture(scope="module")
def thesis():
    return pipeline.prepare(ely())


@pytest.mark.parametrize("number", range(4))
def test_a_seed_and_a_count_give_one_schedule_whatever_the_cores_and_their_speed(number, thesis, monkeypatch):
    given = random_case(random.Random(number)) if number else thesis
    schedules = set()
    for cores, seconds in [(1, 1.0), (2, 1e-9), (8, 0.002)]:
        monkeypatch.setattr(race, "usable_cores", lambda cores=cores: cores)
        monkeypatch.setattr(annealer, "SLICE", seconds)
        schedules.add(optimise(given, iterations=700, seed=5, seconds=0))
    assert len(schedules) == 1


def test_another_seed_gives_another_schedule(thesis):
    assert optimise(thesis, iterations=300, seed=1) != optimise(thesis, iterations=300, seed=-1)


def test_no_time_at_all_still_gives_a_valid_schedule(thesis):
    found = review(thesis, optimise(thesis, seconds=0))
    assert not found.breaches
    assert found.figures.work_hours > 400


def test_a_small_case_ends_long_before_its_time():
    assert len(optimise(case(work("A", 2), work("B", 3)), seconds=10**6).pieces) == 2


@pytest.mark.parametrize("interrupt", [False, True])
def test_stopping_or_ctrl_c_returns_the_best_so_far(thesis, interrupt):
    reports = []

    def stopped():
        if len(reports) > 3 and interrupt:
            raise KeyboardInterrupt
        return len(reports) > 3

    schedule = optimise(thesis, seconds=10**6, watch=Watch(lambda *report: reports.append(report), stopped))
    found, (words, share) = review(thesis, schedule), reports[-1]
    assert not found.breaches
    assert found.figures.works_finished >= 12
    assert words.startswith("Searching")
    assert 0 < share < 1
