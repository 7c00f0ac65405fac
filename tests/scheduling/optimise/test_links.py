"""Linked works whose right days can be worked out by hand. Teams work from 08:00, and every drive takes 30 minutes."""

from dataclasses import replace

from geo_scheduler.model import NO_ROAD, Equipment, Promise, WeekdayHours, Window
from geo_scheduler.model.machines import machines_of
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, day, phase, work
from tests.scheduling.hand_made import EIGHT
from tests.scheduling.linked import linked_case, two_bases
from tests.scheduling.optimise.by_hand import solved, times

CRANE = (Equipment("Crane"),)


def lift(hours, **more):
    return phase(hours, equipment=("Crane",), **more)


def feeder(hours, **more):
    return phase(hours, outage=True, outage_group="Feeder", **more)


def test_a_deadline_pulls_its_whole_chain_forward():
    chain = [work("A", 7), work("B", 7, after=("A",)), work("C", phase(7, wait_days=2), after=("B",), due=3)]
    schedule = solved(linked_case(*chain, work("Other", 7, due=4), teams=1))
    assert [times(schedule, name)[-1][0] for name in "ABC"] == [0, 1, 3]


def test_a_work_starts_as_another_bases_work_ends():
    works = work("A", 3, due=0), work("B", 3, base="Far", after=("A",), due=0)
    schedule = solved(linked_case(*works, teams=two_bases()))
    assert times(schedule, "A") + times(schedule, "B") == [(0, "08:30", "11:30"), (0, "11:30", "14:30")]


def test_a_shared_outage_is_as_short_as_its_teams_allow():
    schedule = solved(linked_case(work("A", 2, feeder(3)), work("B", feeder(3)), work("C", feeder(1))))
    shared = [piece for piece in schedule.pieces if (piece.work, piece.phase) != ("A", 1)]
    assert len({piece.day for piece in shared}) == 1
    assert max(piece.end for piece in shared) - min(piece.start for piece in shared) == 180


def test_what_was_announced_for_one_member_binds_the_others():
    told = (Promise("A", 1, day(2), at("13:00"), at("16:00")),)
    nine = Window(at("09:00"), at("09:00"))
    schedule = solved(
        linked_case(work("A", feeder(2)), work("B", feeder(2)), work("C", feeder(1, shift=nine)), promises=told)
    )
    assert times(schedule, "A") == times(schedule, "B") == [(2, "13:00", "15:00")]
    assert times(schedule, "C") == []


def test_the_crane_is_given_the_time_to_move():
    works = work("A", lift(3), due=0), work("B", lift(3), due=0)
    schedule = solved(linked_case(*works, drives={"A B": 45}, equipment=CRANE))
    assert sorted(times(schedule, "A") + times(schedule, "B")) == [(0, "08:30", "11:30"), (0, "12:15", "15:15")]


def test_a_move_that_outlasts_the_night_puts_off_the_next_days_lift():
    works = work("A", lift(7), due=0), work("B", lift(2), base="Far", due=1)
    schedule = solved(linked_case(*works, teams=two_bases(), drives={"A B": 19 * 60}, equipment=CRANE))
    assert times(schedule, "A") + times(schedule, "B") == [(0, "08:30", "15:30"), (1, "10:30", "12:30")]


def test_a_move_by_an_unknown_road_takes_a_night_and_gets_a_note():
    given = linked_case(work("A", lift(2), due=0), work("B", lift(2), due=1), drives={"A B": NO_ROAD}, equipment=CRANE)
    schedule = solved(given)
    assert [times(schedule, name)[0][0] for name in "AB"] == [0, 1]
    assert not any(use.is_clash for use in machines_of(given, schedule)[0].uses)
    assert "need a night: Crane from A to B." in review(given, schedule).notes[0]

    first, second = schedule.pieces
    same_day = replace(second, day=day(0), teams=("T3",), start=at("14:00"), end=at("16:00"))
    hasty = replace(schedule, pieces=(replace(first, teams=("T1",)), same_day))
    assert [breach.rule for breach in review(given, hasty).breaches] == [16]


def test_a_borrowed_crane_sets_off_at_its_own_bases_hour_for_that_weekday():
    late_tuesday = replace(EIGHT, weekday_hours=(WeekdayHours(1, at("10:00"), 240, 0),))
    given = linked_case(
        work("A", lift(2, fixed_date=day(1))),
        teams=two_bases(there=late_tuesday),
        equipment=(Equipment("Crane", base="Far"),),
    )
    assert times(solved(given), "A") == [(1, "10:30", "12:30")]


def test_a_second_team_makes_a_long_drive_to_halve_a_shared_outage():
    far = {"Base A": 90, "Base B": 90, "A B": 5}
    schedule = solved(linked_case(work("A", feeder(1)), work("B", feeder(1)), drives=far))
    assert times(schedule, "A") == times(schedule, "B") == [(0, "09:30", "10:30")]
