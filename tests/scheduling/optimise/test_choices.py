"""Small cases whose right answer can be worked out by hand. Unless told, a site is 30 minutes from the base."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Calendar, Hold, Pin, Regions, ReserveWeek, Schedule, Team, Weights, Window, clock
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, work
from tests.scheduling.optimise.by_hand import solved, times


def figures(given):
    return review(given, solved(given)).figures


def test_a_case_with_no_works_still_holds_its_reserves():
    given = replace(case(), reserve_weeks=(ReserveWeek("T1", (day(4), day(3)), 600),))
    assert solved(given) == Schedule((), (Hold("T1", day(4), 528), Hold("T1", day(3), 72)))


def test_a_base_with_no_works_and_a_work_with_no_able_team_are_left_alone():
    teams = [Team("T1", "Base"), Team("T2", "Idle")]
    schedule = solved(case(work("Plain", 2), work("Live", 2, skills=frozenset({"live"})), teams=teams))
    assert list(schedule.by_work) == ["Plain"]


def test_overtime_is_worked_when_it_saves_a_longer_trip():
    # 8.3 h on site and an hour's driving are 30 minutes over; a second day would be 60 more of driving.
    assert times(solved(case(work("A", 8.3))), "A") == [(0, "08:00", "16:18")]


def test_dear_overtime_is_traded_for_a_second_trip():
    found = figures(case(work("A", 8.3), settings={"weights": Weights(overtime=3)}))
    assert (found.overtime_hours, found.travel_hours) == (0, 2)


def test_a_piece_spans_the_break_and_leaves_it_out():
    (piece,) = solved(case(work("A", 6), calendar=Calendar(break_minutes=60))).pieces
    assert (clock(piece.start), clock(piece.end), piece.minutes) == ("08:00", "15:00", 360)


def test_with_a_flexible_start_a_team_leaves_late_rather_than_wait_for_an_afternoon_outage():
    outage = phase(4, 2, fixed_date=day(0), shift="afternoon")
    given = case(work("A", 1, outage), calendar=Calendar(flexible_start=True))
    assert times(solved(given), "A") == [(0, "11:00", "12:00"), (0, "12:00", "14:00")]


@pytest.mark.parametrize(("start", "end"), [("04:00", "08:00"), ("22:30", "02:30"), ("16:00", "20:00")])
def test_a_start_outside_the_hours_moves_the_day(start, end):
    night = phase(8, 2, fixed_date=day(1), shift=Window(at(start), at(start)))
    assert times(solved(case(work("A", night))), "A") == [(1, start, end)]


def test_with_no_rest_the_morning_after_a_long_night_starts_when_the_team_is_back():
    night = phase(9, fixed_date=day(0), shift=Window(at("23:00"), at("23:00")))
    schedule = solved(case(work("A", night, 2, due=1), teams=1, calendar=Calendar(rest_minutes=0)))
    assert times(schedule, "A") == [(0, "23:00", "08:00"), (1, "09:00", "11:00")]


def test_a_long_fixed_phase_starts_on_a_saturday_and_runs_on_from_monday():
    schedule = solved(case(work("A", phase(30, 2, fixed_date=day(5)))))
    assert [piece.day for piece in schedule.pieces] == [day(5), day(7), day(8)]


def test_a_fixed_date_before_the_materials_leaves_out_that_phase_and_the_later_ones():
    schedule = solved(case(work("A", 2, phase(2, fixed_date=day(1)), 2, materials_date=day(3))))
    assert [piece.phase for piece in schedule.pieces] == [1]


def test_of_two_clashing_outages_the_more_important_is_kept_unless_the_other_is_a_call_out():
    outage = phase(12, 2, fixed_date=day(2))
    major, minor = work("Major", outage, importance=1), work("Minor", outage, importance=4)
    assert list(solved(case(minor, major)).by_work) == ["Major"]
    assert list(solved(case(replace(minor, call_out=True), major)).by_work) == ["Minor"]


def test_with_too_much_work_the_least_important_slips():
    works = [work(f"W{n}", 7, due=2, importance=importance) for n, importance in enumerate([2, 4, 1, 3])]
    schedule = solved(case(*works, teams=1))
    assert [name for name, pieces in schedule.by_work.items() if pieces[-1].day > day(2)] == ["W1"]


def test_an_overdue_work_goes_first():
    schedule = solved(case(work("Later", 7), work("Overdue", 7, due=-3), teams=1))
    assert times(schedule, "Overdue")[0][0] == 0


def test_a_work_that_is_late_in_any_case_can_still_change_teams():
    # Only T1 can do Live, and only on the day when the other's materials come.
    teams = [Team("T1", "Base", skills=frozenset({"live"})), Team("T2", "Base")]
    late = work("Late", 7, due=-5, materials_date=day(2))
    live = work("Live", 7, due=2, materials_date=day(2), skills=frozenset({"live"}))
    for order in (teams, teams[::-1]):
        assert {piece.day for piece in solved(case(late, live, teams=order)).pieces} == {day(2)}


def test_work_due_after_the_horizon_fills_normal_hours_and_no_more():
    given = replace(case(work("Big", 40, due=60), teams=1, days=3), kept=frozenset({"Big"}))
    assert [piece.minutes for piece in solved(given).pieces] == [468] * 3


def test_work_due_after_the_horizon_is_done_even_if_it_is_mostly_driving():
    given = replace(case(work("Far", 0.5, due=60, drive=120), days=3), kept=frozenset({"Far"}))
    assert len(solved(given).pieces) == 1


def test_overtime_that_a_joint_phase_needs_in_any_case_does_not_keep_it_undone():
    given = replace(case(work("Joint", phase(2 * 7.9, 2), 1, due=60)), kept=frozenset({"Joint"}))
    found = figures(given)
    assert (found.works_finished, found.overtime_hours) == (1, 0.2)


def test_other_stops_go_before_an_afternoon_outage_rather_than_into_the_evening():
    outage = work("Outage", phase(2, fixed_date=day(0), shift="afternoon"))
    assert times(solved(case(outage, work("Job", 3.5, due=0), teams=1)), "Job") == [(0, "08:00", "11:30")]


def test_a_set_crew_an_absence_and_notice_decide_the_day():
    teams = [Team("T1", "Base"), Team("T2", "Base"), Team("T3", "Base", absent=frozenset({day(3), day(4)}))]
    (piece,) = solved(case(work("A", phase(4, 2, notice_days=3), crew=("T3",)), teams=teams)).pieces
    assert (piece.day, piece.teams[0]) == (day(7), "T3")


def test_teams_with_different_hours_meet_when_both_are_at_work():
    teams = [
        Team("Early", "Base", Calendar(day_start=at("06:00"))),
        Team("Late", "Base", Calendar(day_start=at("11:00"))),
    ]
    assert times(solved(case(work("A", phase(6, 2)), teams=teams)), "A") == [(0, "11:30", "14:30")]


def test_pins_hold_a_phase_to_their_days_and_teams():
    pins = (Pin("A", 1, day(3), ("T2",)), Pin("A", 1, day(9)))
    pieces = solved(case(work("A", 5), pins=pins)).pieces
    assert [(piece.day, piece.teams) for piece in pieces] == [(day(3), ("T2",)), (day(9), ("T2",))]


def test_a_fixed_phase_moves_the_reserve_to_idle_days():
    week = ReserveWeek("T1", tuple(day(n) for n in (4, 3, 2, 1, 0)), 400)
    given = replace(case(work("A", phase(7.8, fixed_date=day(4))), teams=1), reserve_weeks=(week,))
    assert solved(given).holds == (Hold("T1", day(3), 400),)


def test_the_balance_weight_shares_out_the_work():
    schedule = solved(case(*(work(f"W{n}", 7) for n in range(6)), teams=3))
    assert sorted(piece.teams[0] for piece in schedule.pieces) == ["T1", "T1", "T2", "T2", "T3", "T3"]


def test_the_region_weight_keeps_each_team_to_one():
    given = case(*(work(f"{side}{n}", 7) for n in range(4) for side in "NS"))
    schedule = solved(replace(given, regions=Regions({name: name[0] for name in given.problem.works})))
    assert len({(piece.teams, piece.work[0]) for piece in schedule.pieces}) == 2
