import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from geo_scheduler.model import Calendar, Case, Plan, Regions, Travel, Weights, Window
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import at, day, phase, problem, work
from tests.scheduling.optimise.exact import least_score, split_prices

SCORE_ALONE = Weights(early_finish=0, lead_time=0, balance=0, region=0, split=0, slack=0)
RULES = {
    "thesis": (Calendar(flexible_start=True), SCORE_ALONE),
    "shift": (Calendar(), SCORE_ALONE),
    "break": (Calendar(break_minutes=60), SCORE_ALONE),
    "set break": (Calendar(break_minutes=60, break_window=Window(at("13:00"), at("13:15"))), SCORE_ALONE),
    "rest": (Calendar(rest_minutes=16 * 60), SCORE_ALONE),
    "split": (Calendar(), replace(SCORE_ALONE, split=120)),
}


def tiny_case(seed, rules):
    """Two teams for three days, with a long work, a joint one and two short ones."""
    rng = random.Random(seed)

    def hours(least, most):
        return rng.randrange(4 * least, 4 * most) / 4

    dated = rng.choice([{}, {"fixed_date": day(rng.choice([1, 2])), "shift": rng.choice([None, "afternoon"])}])
    works = [
        work("Long", hours(8, 17), due=2),
        work("Joint", hours(2, 9), phase(2 * hours(1, 4), 2, outage=True, **dated), due=2),
        work("Soon", hours(1, 4), due=rng.randrange(2)),
        work("Late", hours(1, 5), due=2, materials_date=day(rng.randrange(3))),
    ]
    calendar, weights = RULES[rules]
    whole = problem(*works, days=3, calendar=calendar, settings={"weights": weights})
    points = np.array([(0, 0), *((rng.uniform(-60, 60), rng.uniform(-60, 60)) for _ in works)])
    minutes = np.linalg.norm(points[:, None] - points, axis=2).astype(np.float32)
    return Case(whole, Travel(("Base", *whole.works), minutes), Regions(), Plan())


def score_of(case, schedule):
    """Return what `least_score` counts, or None if some work is late."""
    found = review(case, schedule)
    assert not found.breaches
    score = sum(day.driving + day.overtime for day in found.days)
    for name, pieces in schedule.by_work.items():
        for a, b in pairwise(pieces):
            if a.phase == b.phase:
                further_visit, idle_day = split_prices(case.problem, case.problem.works[name].phase(a.phase))
                score += further_visit + idle_day * max(0, (b.day - a.day).days - 1)
    for members in case.problem.outage_groups.values():
        keys = [(one.name, own.number) for one, own in members]
        window = [piece for piece in schedule.pieces if (piece.work, piece.phase) in keys]
        minutes = max((piece.end for piece in window), default=0) - min((piece.start for piece in window), default=0)
        score += round(case.problem.settings.weights.outage_window) * minutes
    return None if found.delays else score


@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_case_reaches_its_proved_optimum(seed):
    case = tiny_case(seed, "thesis")
    assert score_of(case, optimise(case, iterations=5000)) == least_score(case)


@pytest.mark.parametrize(
    ("rules", "simpler", "seed"),
    [
        ("shift", "thesis", 8),
        ("shift", "thesis", 11),
        ("break", "shift", 8),
        ("break", "shift", 17),
        ("set break", "break", 7),
        ("set break", "break", 10),
        ("rest", "shift", 8),
        ("rest", "shift", 11),
        ("split", "shift", 3),
        ("split", "shift", 8),
    ],
)
def test_it_does_so_where_a_rule_changes_the_optimum(rules, simpler, seed):
    case = tiny_case(seed, rules)
    assert score_of(case, optimise(case, iterations=5000)) == least_score(case) != least_score(tiny_case(seed, simpler))
