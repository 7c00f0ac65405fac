"""What the calendar, the board and the tablet say of a team's break, its absences and a night of changing clocks."""

from dataclasses import replace
from datetime import UTC, date, datetime

import icalendar
import pytest

from geo_scheduler import exports, pipeline
from geo_scheduler.actions.team_changes import changes_between, days_as_told
from geo_scheduler.maps.day_sheet import Sheets
from geo_scheduler.model import Absence, Announced, Break, Calendar, Hold, Piece, Schedule, Team, moment_of
from geo_scheduler.server.field.agenda import agenda
from geo_scheduler.server.field.marks import mark_changes
from tests.builders import START, at, case, day, phase, piece, work


def events(result):
    return icalendar.Calendar.from_ical(exports.calendar_feed(result, "T1")).walk("VEVENT")


@pytest.mark.parametrize(
    ("night", "start", "end", "minutes", "begins"),
    [
        (date(2027, 3, 27), "23:00", "29:00", 300, datetime(2027, 3, 27, 22, tzinfo=UTC)),
        (date(2027, 10, 30), "23:00", "26:30", 210, datetime(2027, 10, 30, 21, tzinfo=UTC)),
        (date(2027, 10, 30), "23:00", "26:30", 270, datetime(2027, 10, 30, 21, tzinfo=UTC)),  # 02:30 comes twice
        (date(2027, 10, 30), "26:30", "27:30", 60, datetime(2027, 10, 31, 1, 30, tzinfo=UTC)),
    ],
)
def test_a_night_jobs_event_lasts_as_long_as_the_job(night, start, end, minutes, begins):
    made = case(work("N", minutes / 60), calendar=Calendar(timezone="Europe/Berlin"))
    job = Piece("N", 1, night, ("T1",), minutes, at(start), at(end))
    (event,) = events(pipeline.assess(made, Schedule((job,))))
    assert (event.start, event.duration.total_seconds() / 60) == (begins, minutes)


def with_break_at(time):
    calendar = Calendar(break_minutes=60, timezone="UTC")
    away = Absence(moment_of(START, at("15:00")), moment_of(day(1), 0))
    teams = [Team("T1", "Base", calendar, part_absences=(away,))]
    outage = replace(
        piece("O", 1, 0, "T1", "08:00", "12:30"),
        breaks={"T1": Break(at(time), at(time) + 60)},
        announced=Announced(at("08:00"), at("14:00")),
    )
    made = case(work("O", phase(4.5, outage=True)), teams=teams, calendar=calendar)
    return pipeline.assess(made, Schedule((outage,), (Hold("T1", day(4), 120),)))


def test_the_calendar_has_the_window_the_break_and_the_day_on_call():
    outage, pause, on_call = events(with_break_at("13:00"))
    assert "Window for customers: 08:00–14:00" in outage["description"]
    assert (pause["summary"], pause.start) == ("Break", datetime(2021, 2, 1, 13, tzinfo=UTC))
    assert on_call["summary"] == "On call for emergencies: 2 h"


def test_the_board_has_the_break_and_the_absence():
    (team,) = Sheets(with_break_at("13:00"), "en").sheet(START)["teams"]
    assert team["notes"] == ["Break 13:00–14:00", "Absent from 15:00"]
    assert team["bars"][-1] == ("away", at("15:00"), at("17:18"), 0)


def test_the_tablet_shows_a_moved_break_and_marks_no_change():
    results = [with_break_at(time) for time in ("13:00", "13:30")]
    after = agenda(results[1], "T1", [START])
    mark_changes(after, changes_between(*(days_as_told(result)["T1"] for result in results), [START]))
    (today,) = after["days"]
    (stop,) = today["stops"]
    assert (today["pause"], stop["window"]) == ([at("13:30"), at("14:30")], [at("08:00"), at("14:00")])
    assert ("change" in stop, "left_at" in today, today["removed"]) == (False, False, [])
