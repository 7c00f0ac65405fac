"""Every work has one state, and the summary is green only if none is late or blocked."""

from dataclasses import replace

import pytest

import geo_scheduler as gs
from geo_scheduler.actions import planning, status
from geo_scheduler.model import Tables
from geo_scheduler.scheduling.checker.states import count_states, verdict
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace
from tests import small_utility
from tests.actions.office import MONDAY, Office, day, job, tables_of


def files(*works, **rows):
    tables = tables_of(works=works, bases=[{"base": "Base"}], teams=[{"team": "T1", "base": "Base"}], **rows)
    return replace(tables, settings={"start": str(MONDAY), "schedule_until": str(day(11))})


def states_of(result):
    return {state.work: state.state for state in result.review.states}


def test_each_state_in_one_schedule():
    works = [
        job("scheduled", due=4),
        job("late", 30, due=1),
        job("later", due=90, materials_date=day(60)),
        job("blocked", due=4, skills="diving"),
        job("on_hold", status="on_hold"),
        job("cancelled", status="cancelled"),
        job("done", status="done"),
    ]
    result = gs.schedule(files(*works), iterations=50)
    assert states_of(result) == {row["work"]: row["work"] for row in works}
    assert set(result.schedule.by_work) == {"scheduled", "late"}
    assert verdict(count_states(result.review.states), 0, 0) == ("bad", "Works late: 1. Works blocked: 1.")


def test_a_replans_unreported_past_is_unconfirmed():
    tables = files(job("A", due=0), job("B", due=1, materials_date=day(1)))
    first = gs.schedule(tables, iterations=50)
    tables = tables.adding("progress", [{"date": str(day(1)), "work": "B", "phase": "1", "status": "done"}])
    assert states_of(gs.schedule(tables, previous=first, iterations=50)) == {"A": "unconfirmed", "B": "done"}


def test_estimates_are_scheduled_and_works_with_no_hours_are_not_passed_off_as_fine():
    works = [job(f"W{n}", "", due=11, estimated_hours=1.5) for n in range(40)]
    result = gs.schedule(files(*works, job("No hours", "", due=11)), iterations=50)
    assert (result.review.figures.works_on_time, result.review.figures.works_due) == (40, 41)
    assert (result.review.figures.work_hours, states_of(result)["No hours"]) == (60, "blocked")


@pytest.mark.parametrize("method", ["optimise", "classic"])
def test_backlog_fills_spare_time_and_is_never_late(method):
    backlog = [job(f"B{n}", 7, due=None) for n in range(40)]
    result = gs.schedule(files(job("Due", 20, due=4), *backlog), method=method, iterations=200)
    counts = count_states(result.review.states)
    assert (states_of(result)["Due"], counts["late"], counts["blocked"]) == ("scheduled", 0, 0)
    assert 6 <= counts["scheduled"] <= 12 and counts["scheduled"] + counts["later"] == 41
    assert (result.review.delays, result.review.figures.works_due) == ((), 1)
    assert method == "classic" or result.review.figures.overtime_hours == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"skills": "diving"}, "Teams needed with diving"),
        ({"materials_date": day(95)}, "Its materials arrive on"),
        ({"fixed_date": day(-3)}, "that day has gone by"),
        ({"fixed_date": day(50), "materials_date": day(60)}, "cannot start on"),
    ],
)
def test_a_work_beyond_the_horizon_is_later_only_if_nothing_stands_in_its_way(change, words):
    (state,) = gs.schedule(files(job("A", due=90, **change)), iterations=20).review.states
    assert (state.state, words in state.reason) == ("blocked", True)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Status", ("In progress", "On Hold", "Completed", "Canceled")),
        ("Situação", ("Em andamento", "Aguardando licença", "CONCLUÍDA", "Cancelada")),
        ("Estado", ("Pendiente", "En espera", "Terminado", "Anulada")),
    ],
)
def test_status_columns_are_understood_in_three_languages(tmp_path, heading, words):
    rows = "".join(f"W{n};2027-03-09;2;RS;{word}\n" for n, word in enumerate([*words, "Zzz"]))
    (tmp_path / "works.csv").write_text(f"work;deadline;hours;Provincia;{heading}\n{rows}", "utf-8")
    works = gs.read(tmp_path / "works.csv").tables["works"]
    problem = build_problem(replace(files(), tables={**files().tables, "works": works}))
    assert [work.status for work in problem.works.values()] == ["open", "on_hold", "done", "cancelled", "open"]
    assert (problem.works["W2"].extra, problem.works["W2"].location.state) == ({heading: words[2]}, "RS")
    about_columns = [note for note in problem.notes if "no break is set" not in note]
    assert about_columns == [f'In the column "{heading}", these are not understood, and count as open: Zzz.']


def test_one_work_that_cannot_be_located_reached_or_timed_stops_only_itself(tmp_path):
    def work(name, **cells):
        return {"work": name, "deadline": "2041-02-22", "hours": "2", **cells}

    bad = [
        work("Unknown", address="Calle Que No Existe 1", town="Nowhereville"),
        work("Off the map", lat="-20", lon="-60"),
        work("No place"),
        work("Too far", travel_hours="6"),
        work("Too many", lat="-29.92", lon="-71.25", teams="9"),
    ]
    tables = small_utility.tables(roads=True).adding("works", bad)
    with pytest.raises(gs.InputError):
        gs.schedule(tables, method="classic")
    workspace = Workspace.create(tmp_path / "w.sqlite", tables)
    planning.publish(workspace, planning.replan(workspace, iterations=30))
    now = status.standing(workspace)
    assert {state.work for state in now.states if state.state == "blocked"} == {row["work"] for row in bad}
    assert now.counts["scheduled"] == 5
    reasons = {state.work: state.reason for state in now.states}
    assert "has no location" in reasons["No place"]
    assert "The round trip from " in reasons["Too far"] and " takes 12 h" in reasons["Too far"]
    gs.write(gs.replan(workspace.path, iterations=30), tmp_path / "out")
    assert "Off the map,blocked" in (tmp_path / "out" / "status.csv").read_text("utf-8")


def test_a_published_work_whose_team_falls_sick_is_blocked_until_it_is_replanned(tmp_path):
    office = Office(tmp_path, job("A", materials_date=day(3)), teams=["T1"])
    office.publish()
    office.send(absences=[{"team": "T1", "first_day": day(3), "last_day": day(3)}])
    assert (office.state("A"), "team T1 is absent" in office.states()["A"].reason) == ("blocked", True)
    office.publish()
    assert office.state("A") == "scheduled"


def test_tables_with_no_deadline_column_say_that_all_is_backlog():
    problem = build_problem(
        replace(files(), tables=files().tables | Tables().with_rows("works", [{"work": "A", "hours": "1"}]).tables)
    )
    assert (problem.works["A"].due, "every work is backlog" in problem.notes[0]) == (None, True)
