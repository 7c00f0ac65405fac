"""A what-if's verdict, and making its change for real."""

from dataclasses import replace

import pytest

from geo_scheduler.actions import mishaps, status
from geo_scheduler.actions.adopting import adopt
from geo_scheduler.actions.surveying import present
from geo_scheduler.model import InputError
from geo_scheduler.operations.verdicts import verdict_on
from geo_scheduler.operations.what_if import Scenario, changed_by, compare
from tests.actions.office import Office, day, job


@pytest.mark.parametrize(
    "change",
    [
        {"teams": {"Base": 2}},
        {"teams": {"Base": -1}},
        {"overtime_hours": 0.5},
        {"deadlines": {"A": day(9)}},
        {"outages": {("Cut", 1): day(8)}},
    ],
)
def test_the_tables_then_say_just_what_was_tried_until_it_is_taken_back(tmp_path, change):
    office = Office(
        tmp_path,
        job("A", lead_team="T2"),
        job("Cut", 2, fixed_date=day(3)),
        teams=("T1", "T2"),
        settings={"calendar.fri.overtime_hours": 1},
        pins=[{"work": "Cut", "phase": 1, "date": day(3), "teams": "T2"}],
        absences=[{"team": "T2", "first_day": day(10), "last_day": day(10)}],
    )
    office.send(
        teams=[{"team": "T1", "base": "Base", "skills": "live"}, {"team": "T2", "base": "Base", "overtime_hours": 3}]
    )
    before = present(office.workspace)
    scenario = Scenario(name="Tried", **change)
    tried = changed_by(before.problem, scenario)
    mishap = adopt(office.workspace, scenario, before.basis)

    def essence(problem):
        days = [day(n) for n in range(7)]
        teams = {t.name: (t.skills, [t.calendar.on(d).longest for d in days]) for t in problem.teams.values()}
        return teams, {w.name: (w.deadline, w.crew, w.phases) for w in problem.works.values()}, problem.pins

    assert essence(present(office.workspace).problem) == essence(tried) != essence(before.problem)
    mishaps.undo_mishap(office.workspace, mishap)
    assert present(office.workspace).problem == replace(before.problem, record=present(office.workspace).problem.record)


def test_a_change_that_was_tried_on_other_data_is_not_adopted(tmp_path):
    office = Office(tmp_path, job("A"))
    basis = office.workspace.basis()
    office.send(job("B"))
    with pytest.raises(InputError, match="Compare it again"):
        adopt(office.workspace, Scenario(name="More", teams={"Base": 1}), basis)


def test_the_verdict_names_the_works_that_it_saves_and_adopting_saves_them(tmp_path):
    office = Office(tmp_path, job("A", 8, due=0), job("B", 8, due=0, importance=5), teams=("T1",))
    office.publish()
    now = present(office.workspace)
    scenarios = [Scenario(name="More", teams={"Base": 1}), Scenario(name="Idle", overtime_hours=2.5)]
    as_it_is, more, idle = compare(now.problem, scenarios, iterations=60)
    assert (verdict_on(more, as_it_is).level, verdict_on(more, as_it_is).gains) == ("better", ("No longer late: B.",))
    assert (verdict_on(as_it_is, more).level, verdict_on(idle, as_it_is).level) == ("worse", "same")
    draft = office.draft(previous=more.schedule, mishaps=[adopt(office.workspace, more.scenario, now.basis)])
    assert status.standing(office.workspace, draft).verdict[0] == "good"
