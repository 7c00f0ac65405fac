"""Importing a team's several rows, parts of days and announcements into a workspace, and again."""

import pytest

from geo_scheduler.actions import importing
from geo_scheduler.actions.surveying import time_key
from geo_scheduler.tables import build_problem
from tests.actions.office import Office, day, job


def team(days, hours, name="T1", **more):
    return {"team": name, "base": "Base", "workdays": days, "day_hours": hours, **more}


def absence(first, last):
    return {"team": "T1", "first_day": f"{day(2)} {first}", "last_day": f"{day(2)} {last}"}


WEEKDAYS = "mon;tue;wed;thu;fri"


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path, job("A"), teams=("T1",))
    office.send(teams=[team("sat", 4), team(WEEKDAYS, 8)], absences=[absence("13:00", "17:00")])
    return office


def problem_of(office):
    return build_problem(office.workspace.tables(), now=office.now)


def hours(office):
    found = problem_of(office).teams["T1"]
    return [found.calendar.on(day(n)).day_minutes // 60 * found.calendar.is_workday(day(n)) for n in range(7)]


def hours_away(office):
    return [(start.hour, end.hour) for start, end in problem_of(office).teams["T1"].part_absences]


@pytest.mark.parametrize(
    ("rows", "whole", "expected"),
    [
        ([team(WEEKDAYS, 8), team("sat", 4)], False, [8, 8, 8, 8, 8, 4, 0]),
        ([team("sat", 5)], False, [8, 8, 8, 8, 8, 5, 0]),
        ([team("sun", 3)], False, [8, 8, 8, 8, 8, 4, 3]),
        ([team("fri;sat", 6)], False, [8, 8, 8, 8, 6, 6, 0]),
        ([team(f"{WEEKDAYS};sat", 7)], False, [7, 7, 7, 7, 7, 7, 0]),
        ([{"team": "T1", "day_hours": 9}], False, [9, 9, 9, 9, 9, 4, 0]),
        ([team(WEEKDAYS, 8)], False, [8, 8, 8, 8, 8, 4, 0]),
        ([team(WEEKDAYS, 8)], True, [8, 8, 8, 8, 8, 0, 0]),
    ],
)
def test_a_teams_rows_are_matched_by_their_days(office, rows, whole, expected):
    assert office.send(teams=rows, whole=whole).notes == ()
    assert hours(office) == expected
    assert hours_away(office) == [(13, 17)]


def test_what_a_file_says_of_the_whole_team_reaches_all_its_rows(office):
    office.send(teams=[team(WEEKDAYS, 8, skills="x"), team("sat", 4, skills="x")])
    office.send(teams=[{"team": "T1", "skills": "y"}])
    assert problem_of(office).teams["T1"].skills == {"y"}


def test_undoing_takes_back_only_the_new_row(office):
    office.send(teams=[team("sun", 3)])
    office.workspace.update(lambda tables: tables.adding("teams", [team("", "", "T2")]))
    importing.undo_import(office.workspace)
    assert hours(office) == [8, 8, 8, 8, 8, 4, 0]
    assert list(problem_of(office).teams) == ["T1", "T2"]


def test_an_absence_that_overlaps_corrects_the_earlier_one_and_another_is_added(office):
    office.send(absences=[absence("14:00", "16:00")])
    assert hours_away(office) == [(14, 16)]
    office.send(absences=[absence("08:00", "09:00")])
    assert hours_away(office) == [(8, 9), (14, 16)]
    office.send(absences=[absence("08:00", "10:00")], whole=True)
    assert hours_away(office) == [(8, 10)]


def test_a_time_on_a_finished_works_deadline_does_not_make_it_a_new_job(office):
    office.send(job("A", status="done"))
    assert office.send(job("A", deadline=f"{day(18)} 17:00")).asked == ()
    assert office.send(job("A", due=40)).asked == ("A",)


def test_an_announcement_is_kept_by_imports_and_follows_its_work(office):
    office.send(announcements=[{"work": "A", "phase": 1, "date": day(3), "start": "08:00", "end": "12:00"}])
    office.send(job("B"), job("C"), whole=True, renamed={"A": "B"})
    assert [promise.work for promise in problem_of(office).promises] == ["B"]
    office.send(job("B", status="cancelled"))
    office.at(30).send(job("D"))
    assert office.workspace.rows("announcements") == ()
    assert [row["work"] for row in office.workspace.whole_tables().rows("announcements")] == ["B"]


def test_what_is_cached_turns_at_a_weekdays_own_start(tmp_path):
    office = Office(tmp_path, job("A"), settings={"calendar.mon.day_start": "06:20"})
    before, after = (time_key(office.workspace.tables(), office.at(0, time).now) for time in ("06:15", "06:25"))
    assert before != after
