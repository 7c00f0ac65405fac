"""What leads send besides reports, as the office reads it."""

from datetime import date, datetime, timedelta, timezone

import pytest

from geo_scheduler.actions import by_hand, field_notes, reporting, seeing
from geo_scheduler.actions.project import forget_project
from geo_scheduler.actions.status import standing
from geo_scheduler.model import Point, Progress, Renaming, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.editing import with_statuses
from geo_scheduler.workspace import tablets
from geo_scheduler.workspace.entries import take_over_project
from tests.actions.office import Office, day, job
from tests.small_utility import SCHEDULE, edited, moved, publish, published_workspace

TUESDAY = date(2041, 2, 5)
IN_CHILE = timezone(timedelta(hours=-3))
HERE = {"point": [-29.8861, -71.2442], "metres": 8}


@pytest.fixture
def workspace(tmp_path):
    return published_workspace(tmp_path)


def report(workspace, entry_id, status="done", work="Pole 17", team="Alfa", **remarks):
    said = Progress(work, 1, TUESDAY, status, 30 * (status == "partly"), "", team)
    remarks = {kind.replace("_", " "): value for kind, value in remarks.items()}
    assert reporting.report_from_tablet(workspace, entry_id, 1, said, remarks)


def pole(workspace):
    return reporting.shown_stop(workspace, "Alfa", 1, ("Pole 17", 1, TUESDAY))


def state(workspace, work):
    return next(one.state for one in standing(workspace).states if one.work == work)


def test_real_times_are_on_the_bases_clock_and_a_correction_takes_back_being_done(workspace):
    reporting.remarks_from_tablet(workspace, "a", pole(workspace), {"arrived": 8 * 60 + 5})
    report(workspace, "b", done=10 * 60 + 40)
    (real,) = field_notes.real_times(workspace)
    assert (real.work, real.phase, real.day, real.team) == ("Pole 17", 1, TUESDAY, "Alfa")
    assert real.arrived == datetime(2041, 2, 5, 8, 5, tzinfo=IN_CHILE)
    assert real.done == datetime(2041, 2, 5, 10, 40, tzinfo=IN_CHILE)
    report(workspace, "c", "partly", done=11 * 60)
    report(workspace, "b", done=10 * 60 + 40)
    assert [(one.arrived, one.done) for one in field_notes.real_times(workspace)] == [(real.arrived, None)]


def test_notes_and_times_follow_new_names(workspace):
    report(workspace, "a", arrived=480, note="Dog")
    renamed = (Renaming("works", "Pole 17", "Pole 71"), Renaming("teams", "Alfa", "Alpha"))

    def rename(tables):
        tables = edited(edited(tables, "works", "Pole 17", work="Pole 71"), "phases", "Pole 17", work="Pole 71")
        tables = edited(tables, "teams", "Alfa", team="Alpha")
        return Tables(tables.tables, tables.settings, tables.folder, renamed=renamed)

    workspace.update(rename)
    assert [(real.work, real.team) for real in field_notes.real_times(workspace)] == [("Pole 71", "Alpha")]
    assert [(note.team, note.note) for note in field_notes.notes_on(workspace, "Pole 71")] == [("Alpha", "Dog")]
    assert field_notes.notes_on(workspace, "Pole 17") == []


def test_an_archived_works_times_are_still_there(tmp_path):
    office = Office(tmp_path, job("Pole", 2, fixed_date=day(0), lead_team="T1"), job("Later", due=40))
    office.publish(method="classic")
    said = Progress("Pole", 1, day(0), "done", team="T1")
    reporting.report_from_tablet(office.at(0).workspace, "a", 1, said, {"arrived": 480, "done": 615, "site": HERE})
    office.at(10).publish(method="classic")
    assert "Pole" not in [row["work"] for row in office.workspace.rows("works")]
    assert [real.done - real.arrived for real in field_notes.real_times(office.workspace)] == [timedelta(minutes=135)]
    assert field_notes.open_site_reports(office.workspace) == []


def test_photos_are_kept_once_and_up_to_a_limit(workspace):
    taken = [reporting.photo_from_tablet(workspace, name, pole(workspace), name.encode()) for name in "aabcdeed"]
    assert taken == [True] * 5 + [False, False, True]
    assert [note.photos for note in field_notes.notes_on(workspace, "Pole 17")] == [(b"a", b"b", b"c", b"d")]


def test_a_site_moves_only_when_the_supervisor_accepts(workspace):
    report(workspace, "a", site=HERE)
    (note,) = field_notes.open_site_reports(workspace)
    assert (note.work, note.site, note.point, note.metres) == ("Pole 17", "Pole 17", Point(-29.8861, -71.2442), 8)
    field_notes.dismiss_site(workspace, note)
    report(workspace, "b", "partly", site=HERE)
    assert (field_notes.open_site_reports(workspace), workspace.rows("corrections")) == ([], ())

    report(workspace, "c", site={"point": [-29.887, -71.245], "metres": None})
    field_notes.dismiss_site(workspace, note)  # from a page that still showed the first point
    (note,) = field_notes.open_site_reports(workspace)
    field_notes.accept_site(workspace, note)
    assert build_problem(workspace.tables()).corrections == {"Pole 17": Point(-29.887, -71.245)}
    assert field_notes.open_site_reports(workspace) == []


def test_the_whole_job_is_done_until_that_is_corrected_or_disputed(workspace):
    works = workspace.rows("works")
    steps = [
        ({"whole_job": True}, "done"),
        ({}, "open"),
        ({"whole_job": True}, "done"),
        ({"team": "Bravo"}, "done"),
        ({"team": "Bravo", "status": "partly"}, "open"),
        ({"whole_job": True}, "open"),
    ]
    for number, (said, expected) in enumerate(steps):
        report(workspace, str(number), work="Feeder 4", **said)
        status = build_problem(workspace.tables()).works["Feeder 4"].status
        assert status == expected, number
    assert workspace.rows("works") == works


def test_the_offices_own_word_on_a_job_outlasts_a_leads_correction(workspace):
    workspace.update(lambda tables: with_statuses(tables, {"Feeder 4": "on_hold"}))
    report(workspace, "a", work="Feeder 4", whole_job=True)
    assert state(workspace, "Feeder 4") == "done"
    report(workspace, "b", "partly", work="Feeder 4")
    assert state(workspace, "Feeder 4") == "on_hold"
    report(workspace, "c", work="Feeder 4", whole_job=True)
    by_hand.set_status(workspace, "Feeder 4", "cancelled")
    report(workspace, "d", "partly", work="Feeder 4")
    assert state(workspace, "Feeder 4") == "cancelled"


def test_a_finished_job_is_not_planned_again_though_the_offices_list_still_has_it(tmp_path):
    long = job("Long", 20, status="open", lead_team="T1")
    office = Office(tmp_path, long, job("Other", due=40))
    office.publish(method="classic")
    first = office.pieces("Long")[0]
    said = Progress("Long", 1, first.day, "done", team="T1")
    office.at((first.day - day(0)).days + 1, "06:00")
    reporting.report_from_tablet(office.workspace, "a", 1, said, {"whole job": True})
    office.send(long)
    office.publish(method="classic")
    assert office.pieces("Long") == [first]
    assert (office.state("Long"), office.states()["Long"].finished) == ("done", first.day)


def test_changes_stay_unseen_through_publications_for_other_teams(workspace):
    workspace.give_links(["Alfa", "Bravo"])
    assert field_notes.unseen_changes(workspace) == []
    for_alfa = moved("Meter 9", 1, 2, "08:30", "11:30")
    publish(workspace, for_alfa)
    publish(workspace, moved("Bravo's own", 1, 1, "09:00", "11:00", schedule=for_alfa))
    assert sorted(field_notes.unseen_changes(workspace)) == ["Alfa", "Bravo"]
    assert seeing.note_seen(workspace, "Alfa", 2) and seeing.note_seen(workspace, "Bravo", 2)
    assert field_notes.unseen_changes(workspace) == ["Bravo"]
    assert not seeing.note_seen(workspace, "Bravo", 4)
    assert field_notes.unseen_changes(workspace.at(datetime(2041, 2, 6, 9, tzinfo=IN_CHILE))) == []


def test_a_change_that_a_tablet_showed_and_that_was_then_taken_back_is_still_news(workspace):
    workspace.give_links(["Alfa"])
    publish(workspace, moved("Meter 9", 1, 2, "08:30", "11:30"))
    publish(workspace, SCHEDULE)
    assert field_notes.unseen_changes(workspace) == []
    with workspace.transaction(write=True) as db:
        tablets.note_sighting(db, "Alfa", tablets.Sighting(2, "fetched", workspace.now()))
    assert seeing.unseen_days(workspace, "Alfa") == [date(2041, 2, 4), date(2041, 2, 6)]


def test_notes_and_photos_go_and_come_back_with_their_project(workspace, tmp_path):
    report(workspace, "a", note="Dog")
    reporting.photo_from_tablet(workspace, "b", pole(workspace), b"jpeg")
    workspace.backup(tmp_path / "copy.sqlite")
    with workspace.session(write=True) as session:
        forget_project(session)
        assert session.db.execute("SELECT count(*) FROM photos").fetchone() == (0,)
        take_over_project(session.db, tmp_path / "copy.sqlite")
    assert [(note.note, note.photos) for note in field_notes.notes_on(workspace, "Pole 17")] == [("Dog", (b"jpeg",))]
