from dataclasses import replace

import pytest

from geo_scheduler import pipeline
from geo_scheduler.maps.day_sheet import Sheets, days_to_show
from geo_scheduler.model import Calendar, Hold, Piece, Progress, Schedule, Team, clock
from tests.builders import case, day, phase, piece, work


def result(works, *pieces, holds=(), **more):
    return pipeline.assess(case(*works, **more), Schedule(pieces, holds))


def bars(found, n=0):
    team = Sheets(found, "en").sheet(day(n))["teams"][0]
    return [f"{kind} {clock(start)} {clock(end)} {number}" for kind, start, end, number in team["bars"]]


def test_a_timeline_shows_driving_work_the_break_and_the_reserve():
    found = result(
        [work("A", 5, drive=30), work("B", 1, drive=10)],
        piece("A", 1, 0, "T1", "08:00", "14:00", 300),
        piece("B", 1, 0, "T1", "14:40", "15:40"),
        holds=(Hold("T1", day(0), 60),),
        calendar=Calendar(break_minutes=60),
    )
    assert bars(found) == [
        "drive 07:30 08:00 0",
        "work 08:00 12:00 1",
        "work 13:00 14:00 1",
        "drive 14:00 14:40 0",
        "work 14:40 15:40 2",
        "drive 15:40 15:50 0",
        "reserve 15:50 16:50 0",
    ]


def test_the_reserve_takes_the_morning_of_a_team_that_leaves_late():
    found = result([work("A", 3)], piece("A", 1, 0, "T1", "14:00", "17:00"), holds=(Hold("T1", day(0), 240),))
    assert bars(found)[-1] == "reserve 07:30 11:30 0"


def test_stops_with_no_clock_times_are_laid_end_to_end_and_said_not_to_fit():
    found = result([work("A", 14)], Piece("A", 1, day(0), ("T1",), 14 * 60))
    assert bars(found) == ["drive 07:30 08:00 0", "work 08:00 22:00 1", "drive 22:00 22:30 0"]
    sheet = Sheets(found, "en").sheet(day(0))
    assert (sheet["teams"][0]["status"], sheet["teams"][0]["stops"][0]["times"]) == ("Does not fit in the day", "14 h")
    assert sheet["attention"][0]["level"] == "bad"


def test_a_team_with_no_stops_is_told_apart_as_on_call_absent_off_or_free():
    teams = [Team(name, "Base") for name in "ABCD"]
    teams[1] = replace(teams[1], absent=frozenset([day(0)]))
    teams[2] = replace(teams[2], calendar=Calendar(workdays=frozenset([1])))
    sheet = Sheets(result([work("W", 1)], holds=(Hold("A", day(0), 60),), teams=teams), "en").sheet(day(0))
    assert [team["status"] for team in sheet["teams"]] == ["On call", "Absent", "Day off", "Free"]


@pytest.fixture
def eventful():
    works = [work("Late", 9, due=0), work("Cut", phase(2, outage=True))]
    return result(works, piece("Late", 1, 1, "T1", "08:00", "17:00"), piece("Cut", 1, 1, "T2", "09:00", "11:00"))


def test_attention_lists_lateness_reports_outages_and_overtime(eventful):
    sheets = Sheets(eventful, "en", [Progress("Cut", 1, day(1), "not_done", reason="Rain")])
    matters = sheets.sheet(day(1))["attention"]
    assert matters[0]["words"].startswith("Late is late. ")
    assert [(matter["words"], matter["team"]) for matter in matters[1:]] == [
        ("Cut was left unfinished. Rain", "T2"),
        ("Outage at Cut 09:00–11:00", "T2"),
        ("Team T1 has 1 h 12 of overtime.", "T1"),
    ]
    assert sheets.sheet(day(0))["attention"] == []


def test_a_filter_narrows_the_teams_the_totals_and_the_attention(eventful):
    sheet = Sheets(eventful, "en").sheet(day(1), ["T2"])
    assert sheet["summary"] == "Teams out: 1 of 1 · Stops: 1 · Driving: 1 h"
    assert {matter["team"] for matter in sheet["attention"]} == {team["name"] for team in sheet["teams"]} == {"T2"}


def test_a_day_off_is_offered_only_when_someone_works_on_it():
    found = result([work("A", phase(2, fixed_date=day(6)))], piece("A", 1, 6, "T1", "08:00", "10:00"), days=8)
    assert days_to_show(found) == [day(n) for n in (0, 1, 2, 3, 4, 6, 7)]
