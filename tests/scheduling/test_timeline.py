from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Calendar, Team, clock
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


def test_only_a_break_inside_the_day_puts_off_its_close():
    late_shift = Team("T2", "Base", Calendar(day_start=at("14:00"), day_minutes=360, break_minutes=60))
    made = problem(teams=[Team("T1", "Base", LUNCH), late_shift], calendar=LUNCH)
    assert [clock(limits_of(made, team, START).closes) for team in made.teams.values()] == ["19:18", "22:00"]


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
