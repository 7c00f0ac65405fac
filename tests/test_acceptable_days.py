"""Days that a foreman would accept: small cases that once came out wrong, from their files to their schedule."""

import csv
from dataclasses import replace

import pytest

import geo_scheduler as gs
from geo_scheduler.exports import calendar_feed
from geo_scheduler.model import clock
from geo_scheduler.scheduling.checker.review import review

SETTINGS = """start = 2027-03-01
schedule_until = 2027-03-31
[calendar]
day_start = "08:00"
day_hours = 8
overtime_hours = 2
"""
DATED = "work,deadline,hours,teams,fixed_date,shift"
AWAY = "team,first_day,last_day"
TWO_TEAMS = ("team,base", "T1,B", "T2,B")


@pytest.fixture
def solved(tmp_path):
    """Schedule tables that are given as lines. Unless `travel` is among them, every drive takes `drive` minutes."""

    def solve(*works, drive=30, calendar="", **tables):
        sites = ["B", *(row.split(",")[0] for row in works[1:])]
        rows = [",".join([a, *(str(drive * (a != b)) for b in sites)]) for a in sites]
        usual = {"bases": ("base", "B"), "teams": ("team,base", "T1,B"), "travel": (",".join(["site", *sites]), *rows)}
        folder = tmp_path / "in"
        folder.mkdir()
        (folder / "settings.toml").write_text(SETTINGS + calendar)
        for name, lines in (usual | tables | {"works": works}).items():
            (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
        result = gs.schedule(folder, iterations=500)
        assert result.review.breaches == ()
        return result

    return solve


def times(result, work):
    """Return the day of March, the start and the end of each of a work's pieces."""
    return [(piece.day.day, clock(piece.start), clock(piece.end)) for piece in result.schedule.by_work[work]]


def test_an_absence_is_not_blamed_on_other_works(solved):
    result = solved("work,deadline,hours", "A,2027-03-01,3", absences=(AWAY, "T1,2027-03-01,2027-03-01"))
    (delay,) = result.review.delays
    assert (delay.kind, delay.cause) == ("teams", "Its teams are absent until 2027-03-01.")


def test_an_afternoon_outage_is_done_that_afternoon(solved):
    result = solved(DATED, "A,2027-03-10,6,1,2027-03-02,afternoon")
    assert times(result, "A") == [(2, "12:00", "18:00")]
    assert any("team T1 back at 18:30" in note for note in result.notes)


def test_a_far_site_is_reached_in_a_teams_own_long_day(solved):
    travel = ("site,B,A,C", "B,0,250,20", "A,250,0,250", "C,20,250,0")
    teams = ("team,base,day_hours", "T1,B,12")
    figures = solved(
        "work,deadline,hours", "A,2027-03-10,2", "C,2027-03-10,1", teams=teams, travel=travel
    ).review.figures
    assert (figures.works_on_time, figures.overtime_hours) == (2, 0)


def test_half_a_days_absence_leaves_the_other_half(solved):
    result = solved("work,deadline,hours", "A,2027-03-01,3", absences=(AWAY, "T1,2027-03-01 13:00,2027-03-01 17:00"))
    assert times(result, "A") == [(1, "08:30", "11:30")]


def test_one_teams_appointments_do_not_move_anothers_lunch(solved):
    visits = [f"V{hour},2027-03-02,0.5,1,2027-03-02,{hour:02}:00" for hour in range(9, 13)]
    lunch = 'break_start = "12:00"\nbreak_minutes = 60\n'
    result = solved(DATED, *visits, "F,2027-03-02,7,1,2027-03-02,", drive=15, calendar=lunch, teams=TWO_TEAMS)
    (long_job,) = result.schedule.by_work["F"]
    (last_visit,) = result.schedule.by_work["V12"]
    assert times(result, "F") == [(2, "08:15", "16:15")]
    assert [clock(pause.start) for pause in long_job.breaks.values()] == ["12:00"]
    assert times(result, "V12") == [(2, "12:00", "12:30")]
    assert [clock(pause.start) for pause in last_visit.breaks.values()] == ["12:30"]


def test_a_night_job_does_not_run_into_an_absence(solved):
    absences = (AWAY, "T2,2027-03-03,2027-03-12")
    result = solved(DATED, "N,2027-03-10,7,1,2027-03-02,23:00", teams=TWO_TEAMS, absences=absences)
    (night,) = result.schedule.pieces
    assert night.teams == ("T1",)
    by_hand = replace(result.schedule, pieces=(replace(night, teams=("T2",)),))
    assert [(breach.rule, breach.team) for breach in review(result.case, by_hand).breaches] == [(6, "T2")]


def test_a_night_job_keeps_its_length_when_the_clocks_go_forward(solved, tmp_path):
    result = solved(DATED, "C,2027-03-31,5,1,2027-03-27,23:00", calendar='timezone = "Europe/Berlin"\n')
    gs.write(result, tmp_path / "out")
    for name in ("schedule.csv", "outages.csv"):
        with (tmp_path / "out" / name).open(encoding="utf-8-sig") as file:
            assert [(row["start"], row["end"]) for row in csv.DictReader(file)] == [("23:00", "05:00")]
    assert b"DTEND:20270328T030000Z" in calendar_feed(result, "T1", "en")


def test_a_team_rests_after_a_night(solved):
    result = solved(DATED, "N,2027-03-10,8,1,2027-03-01,23:00", "A,2027-03-19,7,1,,")
    assert times(result, "N") == [(1, "23:00", "07:00")]
    assert times(result, "A") == [(3, "08:30", "15:30")]


def test_a_short_saturday_ends_by_noon(solved):
    teams = ("team,base,workdays,day_hours", "T1,B,seg a sex,8", "T1,B,sab,4")
    result = solved("work,deadline,hours", "A,2027-03-06,38", teams=teams)
    assert times(result, "A")[-1] == (6, "08:30", "11:30")
    assert (result.review.figures.works_on_time, result.review.figures.overtime_hours) == (1, 0)


def test_a_deadlines_time_puts_its_work_first(solved):
    result = solved("work,deadline,hours", "A,2027-03-01 10:00,1", "C,2027-03-01,2", "D,2027-03-01,2")
    assert times(result, "A") == [(1, "08:30", "09:30")]
    assert result.review.figures.works_on_time == 3
