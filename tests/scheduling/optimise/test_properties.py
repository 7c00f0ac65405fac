"""What holds for every case, as judged by the independent checker."""

from hypothesis import given, settings, strategies as st

from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.scheduling.optimise.random_cases import disturbed, random_case

RANDOMS = st.randoms(use_true_random=True)


@settings(max_examples=150)
@given(RANDOMS, st.sampled_from([1, 300]))
def test_every_schedule_keeps_every_rule(rng, iterations):
    case = random_case(rng)
    assert review(case, optimise(case, iterations=iterations, seed=rng.randrange(100))).breaches == ()


@settings(max_examples=80)
@given(RANDOMS)
def test_every_replanned_schedule_keeps_every_rule(rng):
    case = random_case(rng)
    previous, changed = optimise(case, iterations=100), disturbed(rng, case)
    assert review(changed, optimise(changed, iterations=200, previous=previous)).breaches == ()


@settings(max_examples=60)
@given(RANDOMS)
def test_with_nothing_changed_nothing_moves_unless_it_saves_a_work_or_a_date(rng):
    case = random_case(rng)
    previous = optimise(case, iterations=1000)
    again = optimise(case, iterations=300, seed=2, previous=previous)
    before, after = review(case, previous).figures, review(case, again).figures
    saved = after.fixed_missed < before.fixed_missed or after.works_on_time > before.works_on_time
    assert saved or again == previous
