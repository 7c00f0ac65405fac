"""The invented cases are evidence only if their witnesses are right."""

import csv

import pytest

from geo_scheduler.model import Window
from tests.benchmarks.scripts import invented_case, run_script
from tests.builders import at

SMALL = ("--teams", 4, "--weeks", 3)
EVERYTHING = ("--lunch", "--skills", "--windows", "--absences")


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "options",
    [
        (),
        EVERYTHING,
        ("--bases", 2, "--seed", 2, *EVERYTHING),
        ("--profile", "short", *EVERYTHING),
        ("--teams", 1),
        ("--links", "--bases", 2, *EVERYTHING),
    ],
)
def test_the_witness_does_everything_on_time_within_the_rules(tmp_path, options):
    case, witness = invented_case(tmp_path, *SMALL, *options)
    assert witness.breaches == witness.delays == ()
    assert witness.figures.works_on_time == len(case.problem.works) > 0
    assert witness.figures.overtime_hours == 0


def test_each_option_constrains_the_case(tmp_path):
    problem = invented_case(tmp_path, *SMALL, *EVERYTHING)[0].problem
    works = problem.works.values()
    assert problem.settings.calendar.break_minutes == 60
    assert any(len(problem.teams_for(work)) < len(problem.teams) for work in works)
    assert any(isinstance(phase.shift, Window) for work in works for phase in work.phases)
    assert any(team.absent for team in problem.teams.values())


def test_links_come_in_their_shares_and_the_witness_keeps_them(tmp_path):
    case, witness = invented_case(tmp_path, "--links", "--lunch")
    assert witness.breaches == witness.delays == ()
    works = case.problem.works.values()
    chained = {name for work in works if work.after for name in (work.name, *work.after)}
    assert 0.17 < len(chained) / len(works) < 0.23
    outages = [phase for work in works for phase in work.phases if phase.outage]
    assert 0.15 < sum(bool(phase.outage_group) for phase in outages) / len(outages) < 0.25
    assert {len(members) for members in case.problem.outage_groups.values()} <= {2, 3}
    assert [machines.count for machines in case.problem.equipment] == [1]
    assert sum(bool(phase.equipment) for phase in outages) > len(outages) / 4
    assert {phase.number == 1 for work in works for phase in work.phases if phase.wait_days} == {True, False}
    assert any(len(work.sites) == 2 for work in works)


def test_with_lunch_each_team_breaks_within_the_window_and_outside_its_outages(tmp_path):
    run_script("make_case.py", tmp_path, *SMALL, "--lunch")
    joint = {(row["work"], row["phase"]) for row in rows(tmp_path / "phases.csv") if row["teams"] != "1"}
    stops = [row for row in rows(tmp_path / "witness.csv") if row["kind"] == "work"]
    assert all(at("11:00") <= at(stop["break_start"]) <= at("14:00") for stop in stops)
    outages = [stop for stop in stops if (stop["work"], stop["phase"]) in joint]
    assert outages
    assert all(stop["break_end"] <= stop["start"] or stop["end"] <= stop["break_start"] for stop in outages)


def test_a_seed_gives_one_case_even_over_the_files_of_another(tmp_path):
    def files(name, *options):
        run_script("make_case.py", tmp_path / name, *SMALL, *options)
        return {path.name: path.read_text() for path in (tmp_path / name).iterdir()}

    first = files("a", "--skills")
    assert files("b", "--seed", 2, "--absences")["works.csv"] != first["works.csv"]
    assert files("b", "--skills") == first
