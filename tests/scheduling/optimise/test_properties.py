"""What holds for every case, as judged by the independent checker. The search runs with its audit."""

from random import Random

import pytest
from hypothesis import assume, given, settings, strategies as st

from geo_scheduler.pipeline import Survey, solve
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.benchmarks.scripts import invented_case
from tests.scheduling.optimise.random_cases import announced, disturbed, random_case

RANDOMS = st.randoms(use_true_random=True)
OPTIONS = ("--lunch", "--skills", "--windows", "--absences", "--links")


def faults(case, schedule):
    """Return the breaches, but for promises whose phase is left out. No scheduler can keep every random promise."""
    placed = {(piece.work, piece.phase) for piece in schedule.pieces}
    left_out = {(one.work, one.day) for one in case.problem.promises if (one.work, one.phase) not in placed}
    breaches = review(case, schedule).breaches
    return [breach for breach in breaches if breach.rule != 13 or (breach.work, breach.day) not in left_out]


@settings(max_examples=150)
@given(RANDOMS, st.sampled_from([1, 300]))
def test_every_schedule_keeps_every_rule(audited, rng, iterations):
    case = random_case(rng)
    schedule = audited(optimise, case, iterations=iterations, seed=rng.randrange(100))
    assert faults(case, schedule) == []


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(444, id="the rest after a late day is no excuse for a break outside its window"),
        pytest.param(669, id="teams whose shifts barely overlap lose no break from a joint phase"),
    ],
)
def test_rare_cases_keep_every_rule(seed):
    rng = Random(seed)
    case = random_case(rng)
    assert faults(case, optimise(case, iterations=rng.choice([1, 300]), seed=seed % 100)) == []


@settings(max_examples=80)
@given(RANDOMS)
def test_every_replanned_schedule_keeps_every_rule(audited, rng):
    case = random_case(rng)
    previous = audited(optimise, case, iterations=100)
    changed = disturbed(rng, rng.choice([case, announced(case, previous)]))
    assert faults(changed, audited(optimise, changed, iterations=200, previous=previous)) == []


@settings(max_examples=40)
@given(RANDOMS)
def test_announcing_a_schedules_outages_loses_none_of_them(audited, rng):
    case = random_case(rng)
    previous = audited(optimise, case, iterations=100)
    told = announced(case, previous)
    assert review(told, audited(optimise, told, iterations=100, previous=previous)).breaches == ()


@settings(max_examples=20)
@given(RANDOMS)
def test_where_all_the_work_can_be_done_on_time_it_is(audited, tmp_path_factory, rng):
    """Leaving out the joint, dated and long works would keep every rule. Here a witness shows that none need go."""
    size = ("--teams", rng.randint(2, 4), "--weeks", rng.randint(1, 3), "--seed", rng.randrange(10**6))
    case, witness = invented_case(tmp_path_factory.mktemp("case"), *size, *rng.sample(OPTIONS, rng.randint(0, 5)))
    assert witness.breaches == witness.delays == ()
    found = review(case, audited(optimise, case, iterations=2000))
    assert found.breaches == found.delays == ()
    assert found.figures.work_hours == witness.figures.work_hours


@settings(max_examples=100)
@given(RANDOMS, st.sampled_from([1, 300]))
def test_with_nothing_changed_nothing_moves(audited, rng, iterations):
    """After a single iteration there is often much to gain, and it must still be left."""
    case = random_case(rng)
    known = Survey(case.problem, case.travel, case.regions, {}, None)
    first = audited(solve, known, iterations=iterations)
    assume(not first.lost_outages)  # a replan tries again for an announced outage that was lost
    previous = first.schedule
    again = audited(solve, known, iterations=500, seed=2, previous=previous).schedule
    assert (again.pieces, again.holds) == (previous.pieces, previous.holds)


@settings(max_examples=60)
@given(RANDOMS)
def test_where_the_input_may_have_changed_a_valid_schedule_moves_only_to_save_a_work_or_a_date(audited, rng):
    case = random_case(rng)
    previous = audited(optimise, case, iterations=1000)
    again = audited(optimise, case, iterations=300, seed=2, previous=previous)
    before, after = review(case, previous).figures, review(case, again).figures
    saved = after.fixed_missed < before.fixed_missed or after.works_on_time > before.works_on_time
    assert saved or again == previous
