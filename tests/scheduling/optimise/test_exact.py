import random
from dataclasses import replace

import numpy as np
import pytest

from geo_scheduler.model import Case, Plan, Regions, Travel, Weights
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import day, phase, problem, work
from tests.scheduling.optimise.exact import least_score

SCORE_ALONE = Weights(early_finish=0, lead_time=0, balance=0, region=0)


def tiny_case(seed):
    """Two teams for three days, with a long work, a joint one and two short ones."""
    rng = random.Random(seed)

    def hours(least, most):
        return rng.randrange(4 * least, 4 * most) / 4

    dated = rng.choice([{}, {"fixed_date": day(rng.choice([1, 2])), "shift": rng.choice([None, "afternoon"])}])
    works = [
        work("Long", hours(8, 17), due=2),
        work("Joint", hours(2, 9), phase(2 * hours(1, 4), 2, **dated), due=2),
        work("Soon", hours(1, 4), due=rng.randrange(2)),
        work("Late", hours(1, 5), due=2, materials_date=day(rng.randrange(3))),
    ]
    whole = problem(*works, days=3)
    whole = replace(whole, settings=replace(whole.settings, weights=SCORE_ALONE))
    points = np.array([(0, 0), *((rng.uniform(-60, 60), rng.uniform(-60, 60)) for _ in works)])
    minutes = np.linalg.norm(points[:, None] - points, axis=2).astype(np.float32)
    return Case(whole, Travel(("Base", *whole.works), minutes), Regions(), Plan())


@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_case_reaches_its_proved_optimum(seed):
    case = tiny_case(seed)
    found = review(case, optimise(case, iterations=5000))
    assert not found.breaches
    score = sum(day.driving + day.overtime for day in found.days)
    assert (None if found.delays else score) == least_score(case)
