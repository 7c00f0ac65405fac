import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Absence, Calendar, Reserve, Team, WeekdayHours, Window, clock, moment_of
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.classic import classic
from geo_scheduler.scheduling.classic.priority import in_priority_order
from tests.builders import START, at, case, day, phase, work


@pytest.mark.parametrize(
    ("rule", "order"),
    [
        ("thesis", "ABC"),  # deadlines: days 7, 9 and 18
        ("shortest-time", "CAB"),  # first phases: 6, 40 and 1 hours
        ("least-remaining", "ACB"),  # in all: 6, 40 and 10 hours
        ("critical-ratio", "BAC"),  # hours available over hours needed: 8.8, 1.8 and 13.2
        ("slack-per-operation", "CBA"),  # spare hours a phase: 46.8, 30.4 and 12.2
    ],
)
def test_priority_rules(rule, order):
    works = work("A", 6, due=7, drive=0), work("B", 40, due=9, drive=0), work("C", *[1] * 10, due=18, drive=0)
    assert "".join(w.name for w in in_priority_order(case(*works, settings={"priority_rule": rule}), "Base")) == order


def test_a_work_whose_fixed_date_precedes_its_materials_is_taken_out_and_reported():
    found = case(work("A", phase(2, fixed_date=day(1)), materials_date=day(3)), work("B", 2))
    schedule = classic(found)
    assert list(schedule.by_work) == ["B"]
    assert [(delay.work, delay.kind) for delay in review(found, schedule).delays] == [("A", "materials")]


LUNCH = Calendar(break_minutes=60)


def times(pieces):
    return [
        (p.work, clock(p.start), clock(p.end), [pause and clock(pause.start) for pause in p.breaks.values()])
        for p in pieces
    ]


def starting(time, hours, teams=1, **more):
    return phase(hours, teams, fixed_date=day(1), shift=Window(at(time), at(time)), **more)


def test_stops_get_clock_times_around_the_outage_and_the_break():
    pieces = classic(case(work("A", 4, starting("14:00", 4, 2)), calendar=LUNCH)).pieces
    assert times(pieces) == [("A", "09:00", "14:00", ["12:00"]), ("A", "14:00", "16:00", ["12:00", None])]


def test_each_team_has_its_own_break_and_none_is_inside_an_outage():
    works = (
        work("Cut", starting("08:00", 5.5, outage=True), crew=("T1",)),
        work("Long", starting("08:00", 7), crew=("T2",)),
    )
    made = case(*works, calendar=LUNCH)
    schedule = classic(made)
    assert times(schedule.pieces) == [("Cut", "08:00", "13:30", ["13:30"]), ("Long", "08:00", "16:00", ["12:00"])]
    assert review(made, schedule).breaches == ()


def test_a_night_job_has_its_break_in_the_night():
    made = case(work("N", starting("22:00", 7, outage=True)), calendar=LUNCH)
    assert times(classic(made).pieces) == [("N", "22:00", "06:00", ["01:30"])]
    assert review(made, classic(made)).breaches == ()


def test_a_fixed_phase_runs_on_by_each_days_own_hours():
    short_tuesday = Calendar(weekday_hours=(WeekdayHours(1, at("09:00"), 240, 0),))
    made = case(work("A", phase(12, fixed_date=day(1))), calendar=short_tuesday)
    assert times(classic(made).pieces) == [("A", "09:30", "12:30", []), ("A", "08:00", "17:00", [])]


def test_a_team_that_is_away_in_the_morning_leaves_when_it_is_back():
    away = Absence(moment_of(START, at("07:00")), moment_of(START, at("11:00")))
    made = case(work("A", 3), teams=[Team("T1", "Base", part_absences=(away,))])
    assert times(classic(made).pieces) == [("A", "11:30", "14:30", [])]


def test_a_reserve_of_more_than_a_day_spills_onto_the_day_before():
    holds = classic(case(teams=1, days=5, reserves=(Reserve("EM", START, "Base", 40 * 60),))).holds
    assert [(hold.day, hold.minutes) for hold in holds] == [(day(4), 528), (day(3), 72)]


phases = st.builds(phase, st.integers(1, 30), st.integers(1, 3))
works = st.tuples(
    st.lists(phases, min_size=1, max_size=4),
    st.integers(0, 40),
    st.integers(5, 120),
    st.sampled_from("NSEW"),
    st.booleans(),
)


@settings(max_examples=60)
@given(st.lists(works, max_size=8), st.sets(st.integers(0, 25), max_size=6))
def test_with_no_fixed_dates_it_keeps_order_teams_and_working_days(drawn, away):
    live = frozenset(["live line"])
    teams = [
        Team("T0", "Base", absent=frozenset(map(day, away))),
        *(Team(f"T{n}", "Base", skills=live) for n in (1, 2, 3)),
    ]
    found = case(
        *(
            work(f"W{n}", *own, due=due, drive=drive, region=region, skills=live if skilled else frozenset())
            for n, (own, due, drive, region, skilled) in enumerate(drawn)
        ),
        teams=teams,
    )
    assert [b.message for b in review(found, classic(found)).breaches if b.rule not in (7, 8, 9)] == []
