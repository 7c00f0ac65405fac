from dataclasses import replace
from datetime import UTC, date, timedelta

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Absence, Break, Calendar, Piece, Schedule, Team, TeamDay, WeekdayHours, clock, moment_of
from geo_scheduler.model.breaks import with_breaks_said
from geo_scheduler.model.record import first_open_days
from geo_scheduler.model.timeline import limits_of, timeline_of
from geo_scheduler.scheduling.checker.days import team_day
from tests.builders import START, at, case, piece, problem, work

LUNCH = Calendar(break_minutes=60)


def timeline(*pieces, drive=60, reserve=0):
    made = case(work("A", 2, 2, drive=drive), calendar=LUNCH)
    return timeline_of(made.problem, team_day(made, made.problem.teams["T1"], START, pieces, reserve))


def test_a_day_has_its_drives_stops_waits_and_break_by_the_clock():
    spans = timeline(piece("A", 1, 0, "T1", "08:30", "10:30"), piece("A", 2, 0, "T1", "11:00", "14:00", 120)).spans
    assert [(span.kind, clock(span.start), clock(span.end)) for span in spans] == [
        ("drive", "07:30", "08:30"),
        ("work", "08:30", "10:30"),
        ("wait", "10:30", "11:00"),
        ("work", "11:00", "12:00"),
        ("break", "12:00", "13:00"),
        ("work", "13:00", "14:00"),
        ("drive", "14:00", "15:00"),
    ]


def test_a_drive_stands_still_during_the_break():
    day = timeline(piece("A", 1, 0, "T1", "13:50", "15:50"))
    assert day.at(at("11:40")) is None
    during = day.at(at("12:50"))
    assert (during.kind, during.done, clock(during.end)) == ("drive", 10, "13:50")


def test_a_shift_has_room_for_a_break_if_it_is_long_or_the_team_takes_one():
    hours = Calendar(day_start=at("14:00"), day_minutes=360, break_minutes=60)
    made = problem(teams=[Team("T1", "Base", hours)])
    limits = limits_of(made, made.teams["T1"], START)
    assert (clock(limits.pause.start), clock(limits.normal_end), clock(limits.closes)) == ("17:00", "21:00", "23:00")
    unbroken = limits.with_break(None)
    assert (clock(unbroken.normal_end), clock(unbroken.closes)) == ("20:00", "23:00")


def by_clock(made, stops, leaves, returns, reserve=0):
    load = 2 * 30 + sum(stop.minutes for stop in stops) + reserve
    own = TeamDay("T1", "Base", stops[0].day, tuple(stops), (30, 30), leaves, returns, reserve, load, 0)
    return [(span.kind, clock(span.start), clock(span.end)) for span in timeline_of(made, own).spans]


def test_a_team_breaks_when_its_stops_say_so_even_after_its_return():
    outage = replace(piece("A", 1, 0, "T1", "08:00", "13:00"), breaks={"T1": Break(at("13:30"), at("14:30"))})
    assert by_clock(problem(calendar=LUNCH), [outage], at("07:30"), at("13:30"), reserve=60)[1:] == [
        ("work", "08:00", "13:00"),
        ("drive", "13:00", "13:30"),
        ("break", "13:30", "14:30"),
        ("reserve", "14:30", "15:30"),
    ]


@pytest.mark.parametrize(("night", "ends"), [(date(2027, 3, 27), "29:00"), (date(2027, 10, 30), "27:00")])
def test_five_hours_over_a_change_of_clocks(night, ends):
    job = Piece("N", 1, night, ("T1",), 300, at("23:00"), at(ends))
    spans = by_clock(problem(calendar=Calendar(timezone="Europe/Berlin")), [job], at("22:30"), at(ends) + 30)
    assert spans[1:] == [("work", "23:00", clock(at(ends))), ("drive", clock(at(ends)), clock(at(ends) + 30))]


def test_a_short_saturday_has_its_own_hours():
    made = problem(calendar=Calendar(weekday_hours=(WeekdayHours(5, at("08:00"), 240, 0),)))
    saturday = limits_of(made, made.teams["T1"], START + timedelta(5))
    assert (clock(saturday.opens), clock(saturday.closes)) == ("08:00", "12:00")


def test_the_reserve_goes_round_an_absence_and_no_trip_overlaps_it():
    away = Absence(moment_of(START, at("11:00")), moment_of(START, at("14:00")))
    made = problem(teams=[Team("T1", "Base", part_absences=(away,))])
    assert by_clock(made, [piece("A", 1, 0, "T1", "08:00", "10:00")], at("07:30"), at("10:30"), reserve=90)[3:] == [
        ("reserve", "10:30", "11:00"),
        ("reserve", "14:00", "15:00"),
        ("away", "11:00", "14:00"),
    ]
    limits = limits_of(made, made.teams["T1"], START)
    assert limits.allow(at("07:30"), at("11:00"))
    assert not limits.allow(at("07:30"), at("11:01"))


def test_an_unsaid_break_is_the_usual_one_of_a_team_that_is_out_then():
    stops = piece("A", 1, 0, "T1", "08:00", "11:45"), piece("A", 2, 1, "T1", "08:00", "11:30")
    said = with_breaks_said(case(work("A", 3.75, 3.5), calendar=LUNCH), Schedule(stops))
    assert [stop.breaks for stop in said.pieces] == [{"T1": Break(720, 780)}, {"T1": None}]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(start=st.integers(500, 900), minutes=st.integers(1, 300), drive=st.integers(1, 90))
def test_the_spans_fill_the_day_that_the_checker_counts(start, minutes, drive):
    limits = timeline().limits
    first, last = limits.later(start, 0), limits.later(start, minutes, ending=True)
    day = timeline(piece("A", 1, 0, "T1", clock(first), clock(last), minutes), drive=drive)
    spans = day.spans
    assert [span.start for span in spans] == [day.day.leaves, *(span.end for span in spans[:-1])]
    assert spans[-1].end == day.day.returns
    assert sum(span.end - span.start for span in spans if span.kind != "break") == day.day.load


def test_a_day_begins_by_its_own_weekdays_hours():
    made = problem(calendar=Calendar(timezone="UTC", weekday_hours=(WeekdayHours(0, at("09:00"), 240, 0),)))
    at_eight = [moment_of(START + timedelta(n), at("08:00")).replace(tzinfo=UTC) for n in (0, 1)]
    firsts = [first_open_days(now, made.bases, made.teams.values())["Base"] for now in at_eight]
    assert firsts == [START, START + timedelta(2)]
