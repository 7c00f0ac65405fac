"""The search as plain Python, and its audit."""

import random

import pytest

from geo_scheduler.scheduling.optimise import optimise
from geo_scheduler.scheduling.optimise.anneal import advance, iteration
from geo_scheduler.scheduling.optimise.encode.scope import scopes_of
from geo_scheduler.scheduling.optimise.records import NONE, new_rows
from geo_scheduler.scheduling.optimise.run.base_search import BaseSearch
from tests.builders import case, phase, work
from tests.scheduling.optimise.other_process import other_process
from tests.scheduling.optimise.random_cases import disturbed, random_case


@pytest.fixture(scope="module")
def plain():
    """Call a function where the optimiser is plain Python, audited."""
    with other_process(NUMBA_DISABLE_JIT="1", GEO_SCHEDULER_AUDIT="1") as call:
        yield call


def scheduled_and_replanned(number):
    rng = random.Random(number)
    given = random_case(rng)
    first = optimise(given, iterations=20)
    return first, optimise(disturbed(rng, given), iterations=20, previous=first)


@pytest.mark.parametrize("number", [3, 4, 5])
def test_plain_python_and_the_audit_give_the_compiled_search_s_schedules(plain, audited, number):
    expected = scheduled_and_replanned(number)
    assert expected[0].pieces
    assert plain(scheduled_and_replanned, number) == expected
    assert audited(scheduled_and_replanned, number) == expected


def anneal_after(damage):
    """Make a first solution of a small case, damage its search, and go on."""
    (scope,) = scopes_of(case(work("A", 12), work("B", 3, phase(4, 2)), work("C", 2), days=5))
    base = BaseSearch(scope, None, 1, twins=False)
    base.begin(50)
    damage(base.best.search)
    while base.best.search.run.iteration < 50:
        base.best.anneal(1.0, 0.0)


def wrong_cost(search):
    search.best.totals[0].cost += 0.01


def wrong_tardiness(search):
    search.best.totals[0].tardiness += 1


def wrong_team_load(search):
    search.best.teams[0].away += 1


def wrong_overrun(search):
    search.best.overruns[2] += 1


def site_too_large(search):
    search.data.phases[0].site = len(search.data.drives)


def site_of_none(search):
    search.data.phases[0].site = NONE


@pytest.mark.parametrize(
    ("damage", "error", "words"),
    [
        (wrong_cost, AssertionError, "total cost"),
        (wrong_tardiness, AssertionError, "total tardiness"),
        (wrong_team_load, AssertionError, "team's sums"),
        (wrong_overrun, AssertionError, "day's overrun"),
        (site_too_large, IndexError, "out of bounds"),
        (site_of_none, IndexError, "negative"),
    ],
)
def test_the_audit_stops_at_a_wrong_total_or_index(audited, damage, error, words):
    with pytest.raises(error, match=words):
        audited(anneal_after, damage)


def anneal_without(step):
    """Run the search as if a programmer had forgotten one of its steps. That takes plain Python."""
    assert advance.ready
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(iteration, step, lambda search: None)
        anneal_after(lambda search: None)


def test_the_audit_stops_at_a_move_that_is_neither_kept_nor_undone(plain):
    with pytest.raises(AssertionError, match="changed without a note"):
        plain(anneal_without, "accept_move")


def test_a_field_may_not_take_a_name_that_plain_python_would_read_as_numpy_s_own():
    class Crowd:
        size: int

    with pytest.raises(TypeError, match="size"):
        new_rows(Crowd, 1)
