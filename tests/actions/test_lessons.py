"""What the record proposes, and what the supervisor can do about it."""

import pytest
from pytest import approx

from benchmarks.times_lessons import Crews, trial
from geo_scheduler.actions import lessons, proposals, speeds
from geo_scheduler.actions.reporting import report_stops
from geo_scheduler.actions.surveying import present
from geo_scheduler.model import InputError
from geo_scheduler.tables import build_problem, read_tables, write_files
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.writing import tables_files
from tests.actions.office import Office, day, job
from tests.actions.taught import WEEKDAYS, on_its_day, pieces_gone_by, slow_drives, slow_week, tap, week_of_jobs

LATER = job("Later", 4, due=30, type="MP", materials_date=day(14))


def proposed(office):
    return lessons.lessons(office.workspace).proposals


def minutes(office, work):
    return present(office.workspace).problem.works[work].minutes


@pytest.mark.parametrize("crews", [Crews(0.8, stay=True), Crews(0, stay=False)], ids=["timed", "hours left"])
def test_simulated_weeks_find_the_slow_type_alone_and_leave_fewer_stops_unfinished(tmp_path, crews):
    found = trial(tmp_path, 1, crews)
    assert found.proposed == {"MP": approx(1.3, abs=0.05)}
    assert found.accepted[1] < 0.9 * found.without[1]
    assert found.proposed_again == []


def test_nothing_changes_until_it_is_accepted_and_then_only_once(tmp_path):
    office = slow_week(tmp_path, LATER, job("Other", 4, due=30, type="PT", materials_date=day(14)))
    basis = office.workspace.basis()
    (proposal,) = proposed(office)
    assert (proposal.after, lessons.waiting(office.workspace)) == ({"types.MP.hours_factor": 1.5}, 1)
    assert (office.workspace.basis(), minutes(office, "Later")) == (basis, 240)
    for _ in range(2):
        proposals.accept(office.workspace, proposal)
        office.send(LATER)
        assert (minutes(office, "Later"), minutes(office, "Other"), proposed(office)) == (360, 240, ())
    office.send(job("New", 2, type="MP"))
    assert minutes(office, "New") == 180

    (correction,) = proposals.accepted(office.workspace)
    proposals.take_back(office.workspace, correction)
    assert (minutes(office, "Later"), proposals.accepted(office.workspace)) == (240, [])
    assert (lessons.waiting(office.workspace), lessons.lessons(office.workspace).set_aside) == (0, (proposal,))
    with pytest.raises(InputError, match="changed meanwhile"):
        proposals.take_back(office.workspace, correction)


def test_a_proposal_does_not_overwrite_what_was_typed_since(tmp_path):
    office = slow_week(tmp_path)
    (proposal,) = proposed(office)
    office.workspace.update(lambda tables: with_settings(tables, {"types.MP.hours_factor": 1.1}))
    with pytest.raises(InputError, match="changed meanwhile"):
        proposals.accept(office.workspace, proposal)
    proposals.accept(office.workspace, *proposed(office))
    proposals.take_back(office.workspace, *proposals.accepted(office.workspace))
    assert office.workspace.tables().settings["types"] == {"MP": {"hours_factor": 1.1}}


@pytest.mark.parametrize(
    ("count", "report"),
    [(14, ("partly", 60)), (20, None), (20, ("done",)), (20, ("not_done",)), (20, ("partly", 60, "Chuva"))],
    ids=["too few", "no reports", "done with no times", "not done", "rained off"],
)
def test_weak_evidence_proposes_nothing(tmp_path, count, report):
    office = week_of_jobs(tmp_path, count=count)
    if report:
        report_stops(office.workspace, pieces_gone_by(office), *report)
    assert proposed(office) == ()


def test_real_times_show_a_quicker_type_even_once_it_is_archived(tmp_path):
    office = week_of_jobs(tmp_path, LATER)
    for piece in pieces_gone_by(office):
        tap(office, piece, piece.start, piece.start + 90)
    assert [one.after for one in proposed(office)] == [{"types.MP.hours_factor": 0.75}]
    office.at(13).publish()
    assert [row["work"] for row in office.workspace.rows("works")] == ["Later"]
    assert [one.after for one in proposed(office)] == [{"types.MP.hours_factor": 0.75}]


def test_a_correction_reopens_nothing_and_adds_nothing_to_the_hours_that_a_lead_gave(tmp_path):
    office = slow_week(tmp_path)
    office.report(*office.pieces("W0"))
    proposals.accept(office.workspace, *proposed(office))
    office.publish()
    assert (office.state("W0"), office.states()["W1"].minutes_left) == ("done", 60)


def test_announced_outages_of_the_type_are_named_and_a_replan_warns_of_them(tmp_path):
    office = slow_week(tmp_path, job("Cut", 4, due=9, type="MP", fixed_date=day(9), outage="true"))
    (proposal,) = proposed(office)
    assert "Cut" in proposal.caution
    proposals.accept(office.workspace, proposal)
    assert [lost.work for lost in office.result(office.draft()).lost_outages] == ["Cut"]


def test_factors_scale_a_phases_own_estimates_and_stand_in_for_missing_ones(tmp_path):
    factors = {"types.M.P.hours_factor": 1.5, "types.M.P.optimistic_factor": 0.5, "types.M.P.pessimistic_factor": 2}
    works = [
        job("A", 2, type="M.P"),
        job("B", 2, type="M.P", pessimistic_hours=3),
        job("C", 2, type="M.P", call_out="true"),
    ]
    office = Office(tmp_path, *works, job("D", "", type="M.P", estimated_hours=10), settings=factors)
    write_files(tmp_path / "export", tables_files(office.workspace.whole_tables()))
    for problem in (present(office.workspace).problem, build_problem(read_tables(tmp_path / "export"))):
        found = [
            (one.minutes, one.optimistic, one.pessimistic) for work in problem.works.values() for one in work.phases
        ]
        assert found == [(180, 90, 360), (180, 90, 270), (120, None, None), (900, 450, 1800)]
        assert problem.works["D"].estimated_minutes == 900


def test_each_months_reserve_is_proposed_and_outlasts_an_import(tmp_path):
    reserves = [{"type": "EM", "month": f"2027-0{month}", "hours": 60 if month == 6 else 30} for month in range(3, 8)]
    works = [on_its_day(f"E{n}", n, type="EM") for n in WEEKDAYS if day(n).month < 5]
    office = Office(tmp_path, *works, settings={"types.EM.emergency": True, "planning_months": 3}, reserves=reserves)
    office.publish()
    report_stops(office.at(63).workspace, pieces_gone_by(office), "done")
    (proposal,) = proposed(office)
    each = 3 * len(works) / 2
    assert [row[1:] for row in proposal.months] == [(30, round(each)), (60, 2 * each), (30, round(each))]

    def held():
        return [one.minutes / 60 for one in present(office.workspace).problem.reserves if one.month >= day(61)]

    proposals.accept(office.workspace, proposal)
    office.send(reserves=reserves)
    assert (held(), proposed(office)) == ([row[2] for row in proposal.months], ())
    write_files(tmp_path / "export", tables_files(office.workspace.whole_tables()))
    assert read_tables(tmp_path / "export").settings["reserves"] == office.workspace.tables().settings["reserves"]
    proposals.take_back(office.workspace, *proposals.accepted(office.workspace))
    assert held() == [30, 60, 30]


def test_the_tablets_drives_fit_the_speeds(tmp_path, monkeypatch):
    office = slow_drives(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    driving = office.result().review.figures.travel_hours
    assert (lessons.lessons(office.workspace).trips, proposed(office)) == (50, ())
    speeds.fit_speeds(office.workspace.path)
    proposals.accept(office.workspace, *proposed(office))
    assert proposed(office) == ()
    travel = office.standing().result.case.travel
    legs = [leg for one in office.result().review.days for leg in zip(one.sites, one.sites[1:], strict=False)]
    assert sum(travel.between(*leg) for leg in legs) / 60 == approx(1.5 * driving, rel=0.1)
    speeds.fit_speeds(office.workspace.path)
    assert (proposed(office), lessons.lessons(office.workspace).fit.after) == ((), {})


def test_a_study_and_faulty_tables_have_no_proposals(tmp_path):
    office = slow_week(tmp_path)
    office.workspace.update(lambda tables: with_settings(tables, {"study": True}))
    assert lessons.waiting(office.workspace) == 0
    office.workspace.update(lambda tables: with_settings(tables, {"study": None}).without("teams"))
    assert lessons.waiting(office.workspace) == 0
