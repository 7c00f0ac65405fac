"""Starting from a previous schedule."""

from dataclasses import replace

from geo_scheduler.model import Hold, ReserveWeek, Schedule, Team, Window
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import at, case, day, phase, piece, work

A, B, C = work("A", 4), work("B", 4), work("C", 3)
WASTEFUL = Schedule(
    (
        piece("A", 1, 0, "T1", "10:00", "12:00"),
        piece("B", 1, 1, "T1", "09:15", "13:15"),
        piece("C", 1, 1, "T2", "13:00", "16:00"),
        piece("A", 1, 8, "T1", "14:00", "16:00"),
    )
)


def replanned(given, previous=WASTEFUL):
    schedule = optimise(given, iterations=2000, previous=previous)
    assert review(given, schedule).breaches == ()
    return schedule


def moved(schedule):
    return {piece.work for piece in set(WASTEFUL.pieces) - set(schedule.pieces)}


def test_a_valid_schedule_is_not_reshuffled_for_a_better_score():
    assert replanned(case(A, B, C)) == WASTEFUL


def test_reserves_stay_where_they_were_held():
    previous = replace(WASTEFUL, holds=(Hold("T2", day(4), 528), Hold("T2", day(0), 72)))
    week = ReserveWeek("T2", tuple(day(n) for n in (4, 3, 2, 1, 0)), 600)
    assert replanned(replace(case(A, B, C), reserve_weeks=(week,)), previous) == previous


def test_an_absence_moves_only_the_piece_that_it_hits():
    schedule = replanned(case(A, B, C, teams=[Team("T1", "Base", absent=frozenset({day(1)})), Team("T2", "Base")]))
    assert moved(schedule) == {"B"}
    assert len(schedule.by_work["B"]) == 1


def test_an_overrun_keeps_its_day_its_team_and_its_start():
    assert replanned(case(A, work("B", 5), C)).by_work["B"] == [piece("B", 1, 1, "T1", "09:15", "14:15")]


def test_a_new_work_is_added_and_a_cancelled_one_dropped():
    schedule = replanned(case(A, B, work("New", 7)))
    assert moved(schedule) == {"C"}
    assert set(schedule.by_work) == {"A", "B", "New"}


def test_an_earlier_deadline_moves_that_work_alone():
    schedule = replanned(case(work("A", 4, due=3), B, C))
    assert moved(schedule) == {"A"}
    assert schedule.by_work["A"][-1].day <= day(3)


def test_a_call_out_displaces_what_is_in_its_way():
    fault = work(
        "Fault", phase(8, fixed_date=day(1), shift=Window(at("09:00"), at("09:00"))), crew=("T1",), call_out=True
    )
    schedule = replanned(case(A, B, C, fault))
    assert schedule.by_work["Fault"] == [piece("Fault", 1, 1, "T1", "09:00", "17:00")]
    assert moved(schedule) == {"B"}
