"""How good the schedules are at a fixed count of iterations, and so on any machine."""

from dataclasses import replace

from geo_scheduler import pipeline
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.benchmarks.scripts import invented_case
from tests.builders import ely

BEST_KNOWN = 424.5  # hours of driving and overtime on the thesis's case


def all_on_time(case):
    found = review(case, optimise(case, iterations=20_000))
    assert found.breaches == found.delays == ()
    assert found.figures.works_on_time == len(case.problem.works) > 90
    return found.figures


def for_score_alone(case):
    settings = case.problem.settings
    weights = replace(settings.weights, split=0, slack=0)
    return replace(case, problem=replace(case.problem, settings=replace(settings, weights=weights)))


def test_the_thesis_case_is_all_on_time_and_within_one_percent_of_the_best_known_score():
    case = pipeline.prepare(ely())
    figures = review(case, optimise(case, iterations=100_000)).figures
    assert (figures.rules_broken, figures.fixed_missed, figures.works_on_time) == (0, 0, 16)
    assert figures.score <= 1.01 * BEST_KNOWN


def test_six_teams_do_eight_weeks_of_work_on_time_with_a_quarter_less_driving_than_the_witness(tmp_path):
    case, witness = invented_case(tmp_path, "--lunch", "--skills", "--windows", "--absences")
    assert all_on_time(for_score_alone(case)).score <= 0.75 * witness.figures.score


def test_whole_jobs_and_slack_still_leave_a_quarter_less_driving_than_the_witness(tmp_path):
    case, witness = invented_case(tmp_path, "--lunch")
    figures = all_on_time(case)
    assert figures.score <= 0.75 * witness.figures.score
    assert figures.short_phases_split <= 1


def test_linked_works_are_all_on_time_with_a_fifth_less_driving_than_the_witness(tmp_path):
    case, witness = invented_case(tmp_path, "--lunch", "--links")
    assert all_on_time(case).score <= 0.8 * witness.figures.score
