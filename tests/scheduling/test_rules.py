"""Each rule, kept and broken."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Calendar, Hold, Piece, Pin, Reserve, Schedule, Team, Window
from geo_scheduler.scheduling.checker.review import review
from tests.builders import START, at, case, day, phase, piece, work
from tests.scheduling.hand_made import broken, fixed, one, with_break

LUNCH = Calendar(break_minutes=60)
RESERVE = {"reserves": (Reserve("EM", START, "Base", 20 * 60),), "teams": 1, "days": 5}  # five hours a week


@pytest.mark.parametrize(
    ("rules", "the_work", "pieces"),
    [
        ([], work("A", 2, phase(4, 2)), [one(0, "08:00", "10:00"), one(0, "10:00", "12:00", "T1 T2", 2)]),
        ([1], work("A", 2), [one(0, "08:00", "11:00")]),
        ([1], work("A", 2), [one(0, "08:00", "11:00", minutes=120)]),
        ([1], work("A", 2, 2), [one(1, "08:00", "10:00"), one(0, "08:00", "10:00", number=2)]),
        ([1], work("A", 3, 2), [one(0, "08:00", "10:00"), one(1, "08:00", "10:00", number=2)]),
        ([1], work("A", 2), [one(0, "08:00", "10:00", "Nobody")]),
        ([2], work("A", phase(4, 2)), [one(0, "08:00", "10:00")]),
        ([3], work("A", 2, 2), [one(0, "08:00", "10:00"), one(1, "08:00", "10:00", "T2", 2)]),
        ([3], work("A", 2, crew=("T2",)), [one(0, "08:00", "10:00")]),
        ([3], work("A", 2, skills=frozenset(["live line"])), [one(0, "08:00", "10:00")]),
        ([4], work("A", 2), [one(-3, "08:00", "10:00")]),
        ([4], work("A", 2), [one(28, "08:00", "10:00")]),
        ([4], work("A", 2, materials_date=day(1)), [one(0, "08:00", "10:00")]),
        ([4], work("A", phase(2, notice_days=3)), [one(2, "08:00", "10:00")]),
        ([], work("A", fixed(2, 5)), [one(5, "08:00", "10:00")]),
        ([5], work("A", fixed(2, 1)), [one(2, "08:00", "10:00")]),
        ([], work("A", fixed(12, 4)), [one(4, "08:00", "16:00"), one(7, "08:00", "12:00")]),
        ([5], work("A", fixed(12, 4)), [one(4, "08:00", "16:00"), one(8, "08:00", "12:00")]),
        ([5], work("A", fixed(12, 4)), [one(4, "08:00", "16:00")]),
        ([5], work("A", fixed(2, 0, "morning")), [one(0, "12:00", "14:00")]),
        ([5], work("A", 1, fixed(2, 0, "morning")), [one(0, "08:00", "09:00"), one(0, "09:00", "11:00", number=2)]),
        ([5], work("A", fixed(2, 0, "afternoon")), [one(0, "11:59", "13:59")]),
        ([5], work("A", fixed(2, 0, "afternoon"), 1), [one(0, "12:00", "14:00"), one(0, "14:00", "15:00", number=2)]),
        ([5], work("A", fixed(2, 0, Window(at("09:00"), at("11:00")))), [one(0, "11:01", "13:01")]),
        ([6], work("A", 2), [one(5, "08:00", "10:00")]),
        ([7], work("A", 2), [one(0, "08:00", "09:30"), one(1, "08:00", "08:30")]),
        ([7], work("A", phase(8, 2)), [one(0, "08:00", "10:00", "T1 T2"), one(1, "08:00", "10:00", "T1 T2")]),
        ([], work("A", phase(24, 2)), [one(n, "08:00", "12:00", "T1 T2") for n in range(3)]),
        ([7], work("A", phase(24, 2)), [one(n, "08:00", "11:00", "T1 T2") for n in range(4)]),
        ([8], work("A", 2), [one(0, "07:55", "09:55")]),
        ([8], work("A", 2), [one(0, "16:00", "18:00")]),
        ([8], work("A", 2), [Piece("A", 1, day(0), ("T1",), 120)]),
        ([], work("A", fixed(2, 0, Window(at("05:00"), at("05:00")))), [one(0, "05:00", "07:00")]),
        ([], work("A", fixed(4, 0, Window(at("22:00"), at("22:00")))), [one(0, "22:00", "26:00")]),
        (
            [8],
            work("A", fixed(9, 0, Window(at("23:00"), at("23:00"))), 1),
            [one(0, "23:00", "32:00"), one(1, "08:30", "09:30", number=2)],
        ),
        (
            [9],
            work("A", 1, fixed(2, 0, Window(at("22:00"), at("22:00")))),
            [one(0, "08:00", "09:00"), one(0, "22:00", "24:00", number=2)],
        ),
    ],
)
def test_one_work(rules, the_work, pieces):
    assert broken(the_work, *pieces) == rules


def test_there_must_be_time_to_drive_between_stops():
    works = [work("A", 2), work("B", 2)]
    assert broken(works, one(0, "08:00", "10:00"), piece("B", 1, 0, "T1", "11:00", "13:00")) == []
    assert broken(works, one(0, "08:00", "10:00"), piece("B", 1, 0, "T1", "10:55", "12:55")) == [8]


def test_a_piece_may_span_the_break_which_lengthens_the_day():
    assert broken(work("A", 9.8), one(0, "08:00", "18:48", minutes=588), calendar=LUNCH) == []
    assert broken(work("A", 5), one(0, "09:00", "14:00"), calendar=LUNCH) == [1]


def test_nobody_drives_during_the_break():
    works = [work("A", 4), work("B", 2)]
    assert broken(works, one(0, "08:00", "12:00"), piece("B", 1, 0, "T1", "13:00", "15:00"), calendar=LUNCH) == [8]


def test_the_break_makes_way_for_a_start_time():
    start = Window(at("12:30"), at("12:30"))
    assert broken(work("A", fixed(2, 0, start)), with_break(one(0, "12:30", "14:30"), "11:30"), calendar=LUNCH) == []


def test_teams_have_their_own_base_hours_and_absences():
    teams = [Team("T1", "Base", Calendar(day_start=at("09:00")), absent=frozenset([day(1)])), Team("T2", "North")]
    assert broken(work("A", 2), one(0, "08:00", "10:00"), teams=teams) == [8]
    assert broken(work("A", 2), one(1, "10:00", "12:00"), teams=teams) == [6]
    assert 3 in broken(work("A", 2), one(0, "10:00", "12:00", "T2"), teams=teams)


def test_a_pin_holds_the_day_and_the_teams():
    pins = (Pin("A", 1, day(1), ("T2",)),)
    assert broken(work("A", 2), one(1, "08:00", "10:00", "T2"), pins=pins) == []
    assert broken(work("A", 2), one(1, "08:00", "10:00"), pins=pins) == [5]


def test_the_reserve_is_held_on_the_last_day_and_counts_as_load():
    friday, thursday = [Hold("T1", day(4), 300)], [Hold("T1", day(3), 300)]
    assert broken(work("A", 2), holds=friday, **RESERVE) == []
    assert broken(work("A", 2), **RESERVE) == broken(work("A", 2), holds=thursday, **RESERVE) == [10]
    assert broken(work("A", fixed(2, 4)), one(4, "08:00", "10:00"), holds=thursday, **RESERVE) == []
    assert broken(work("A", 6), one(4, "08:00", "14:00"), holds=friday, **RESERVE) == [9]


def test_a_started_work_changes_teams_only_by_a_handover():
    found, past, rest = case(work("A", 4)), one(0, "08:00", "10:00"), one(1, "08:00", "10:00", "T2")
    assert [b.rule for b in review(found, Schedule((past, rest), (), day(1))).breaches] == [3]
    assert review(found, Schedule((past, replace(rest, took_over={"T2": "T1"})), (), day(1))).breaches == ()


def test_figures():
    # Monday: 30 + 540 + 30 minutes, 72 past the day. Saturday: 2 teams x (30 + 60 + 30), all overtime.
    works = work("A", 9, fixed(2, 5, teams=2), due=3), work("B", 3)
    pieces = one(0, "08:00", "17:00"), one(5, "08:00", "09:00", "T1 T2", 2)
    figures = review(case(*works, days=26), Schedule(pieces)).figures
    assert (figures.travel_hours, figures.overtime_hours, figures.score) == (3, 5.2, 8.2)
    assert (figures.works_due, figures.works_on_time, figures.days_late, figures.mean_lead_days) == (2, 0, 3, 6)
    assert (figures.work_hours, figures.unscheduled_hours, figures.utilisation) == (11, 3, round(1 / 40, 3))
