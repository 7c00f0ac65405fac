"""Linked works and phases' own sites, outside the optimiser: by hand and in `classic`."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Calendar, Equipment, Schedule, Team, clock
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.classic import classic
from geo_scheduler.scheduling.moving import move_piece, outages_lengthened
from tests.builders import at, day, phase, piece, work
from tests.linked import elsewhere, on_a_road

LIFT = phase(2, equipment=("Crane",))
TOMORROW = piece("B", 1, 1, "T1", "08:30", "10:30")


def first_gap(made, *others, moving=TOMORROW):
    """Move a piece to the first day. Return its start, having seen that no rule is broken."""
    after = move_piece(made, Schedule((moving, *others)), moving, day=day(0), teams=["T1"])
    assert review(made, after).breaches == ()
    return clock(after.by_work[moving.work][-1].start)


def test_the_first_gap_allows_for_the_drive_between_a_works_sites():
    made = on_a_road(work("B", 2, elsewhere(phase(2), "B/2")), places={"B": 30, "B/2": 75})
    assert first_gap(made, piece("B", 1, 0, "T1", "08:00", "10:00"), moving=replace(TOMORROW, phase=2)) == "10:45"


def test_the_first_gap_comes_after_another_teams_predecessor():
    made = on_a_road(work("A", 3), work("B", 2, after=("A",)), places={"A": 10, "B": 30})
    assert first_gap(made, piece("A", 1, 0, "T2", "08:00", "11:00")) == "11:00"


@pytest.mark.parametrize(
    ("count", "other", "start"),
    [(1, ("09:00", "11:00"), "11:20"), (2, ("09:00", "11:00"), "08:00"), (1, ("10:20", "12:20"), "08:00")],
)
def test_the_first_gap_is_one_in_which_a_machine_is_free(count, other, start):
    equipment = (Equipment("Crane", count),)
    made = on_a_road(work("A", LIFT), work("B", LIFT), places={"A": 10, "B": 30}, equipment=equipment)
    assert first_gap(made, piece("A", 1, 0, "T2", *other)) == start


def test_the_first_gap_waits_for_another_bases_machine():
    teams = [Team("T1", "Base", Calendar()), Team("T2", "East", Calendar())]
    equipment = (Equipment("Crane", 1, "East"),)
    made = on_a_road(work("B", LIFT), places={"B": 30, "East": 120}, teams=teams, equipment=equipment)
    assert first_gap(made) == "09:00"


def test_a_part_of_a_shared_outage_joins_the_rest_and_a_longer_outage_is_told():
    part = phase(2, outage=True, outage_group="F1")
    made = on_a_road(work("A", part), work("B", part), places={"A": 10, "B": 30}, teams=3)
    moving = piece("B", 1, 0, "T3", "13:00", "15:00")
    other = piece("A", 1, 0, "T2", "13:00", "15:00")
    assert first_gap(made, other, moving=moving) == "13:00"
    before = Schedule((moving, other))
    after = move_piece(made, before, moving, day=day(0), teams=["T1"], start=at("12:00"))
    assert list(outages_lengthened(made.problem, before, after, "B")) == [
        "The shared outage F1 would last 3 h instead of 2 h."
    ]


def test_classic_drives_to_each_phases_site():
    made = on_a_road(
        work("A", 2, elsewhere(phase(2), "A/2"), elsewhere(phase(6), "A/3")), places={"A": 10, "A/2": 50, "A/3": 150}
    )
    schedule = classic(made)
    assert [(p.site, clock(p.start)) for p in schedule.pieces[:2]] == [("A", "07:40"), ("A/2", "10:20")]
    assert [(p.site, clock(p.start), p.minutes) for p in schedule.pieces[2:3]] == [("A/3", "10:00", 228)]
    assert review(made, schedule).breaches == ()


def test_classic_ignores_the_links_and_the_checker_says_so():
    works = work("A", LIFT, due=20), work("B", LIFT, due=2, after=("A",))
    made = on_a_road(*works, places={"A": 10, "B": 30}, equipment=(Equipment("Crane"),))
    assert 14 in {breach.rule for breach in review(made, classic(made)).breaches}
