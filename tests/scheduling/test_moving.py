"""Moving a piece by hand, with the breaks of the days that it touches."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Announced, Break, Calendar, Schedule, clock
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.moving import Edit, move_piece, windows_broken
from tests.builders import at, case, day, phase, piece, work

LUNCH = Calendar(break_minutes=60)


def breaking(stop, time):
    return replace(stop, breaks=dict.fromkeys(stop.teams, time and Break(at(time), at(time) + 60)))


def moved(works, pieces, **to):
    """Move the first piece. Return each work's times and breaks, having seen that no rule is broken."""
    made = case(*works, calendar=LUNCH)
    after = move_piece(made, Schedule(tuple(pieces)), pieces[0], **to)
    assert review(made, after).breaches == ()
    return {
        p.work: (clock(p.start), clock(p.end), *(pause and clock(pause.start) for pause in p.breaks.values()))
        for p in after.pieces
    }


def test_the_break_goes_round_a_moved_outage():
    pieces = (
        breaking(piece("Cut", 1, 0, "T1", "08:00", "11:00"), None),
        breaking(piece("B", 1, 1, "T1", "15:00", "17:00"), None),
    )
    works = work("Cut", phase(3, outage=True)), work("B", 2)
    found = moved(works, pieces, day=day(1), teams=["T1"], start=at("10:00"))
    assert found == {"Cut": ("10:00", "13:00", "13:00"), "B": ("15:00", "17:00", "13:00")}


def test_a_long_piece_takes_the_break_inside_it_with_all_its_teams():
    pieces = [breaking(piece("A", 1, 0, "T1 T2", "08:00", "16:00", 420), "11:00")]
    assert moved([work("A", phase(14, 2))], pieces, day=day(1), teams=["T1", "T2"]) == {
        "A": ("08:00", "16:00", "12:00", "12:00")
    }


def test_the_day_that_is_left_loses_a_break_that_it_no_longer_needs():
    pieces = [
        breaking(piece("A", 1, 0, "T1", "13:00", "16:00"), "11:00"),
        breaking(piece("B", 1, 0, "T1", "08:00", "10:00"), "11:00"),
    ]
    found = moved([work("A", 3), work("B", 2)], pieces, day=day(0), teams=["T2"])
    assert found == {"A": ("08:00", "11:00", None), "B": ("08:00", "10:00", None)}


def test_the_first_gap_leaves_room_for_the_break_that_the_longer_day_needs():
    pieces = [
        breaking(piece("A", 1, 1, "T1", "08:00", "10:00"), None),
        breaking(piece("Cut", 1, 0, "T1", "08:00", "13:00"), None),
    ]
    found = moved(
        [work("A", phase(2, outage=True)), work("Cut", phase(5, outage=True))], pieces, day=day(0), teams=["T1"]
    )
    assert found["A"] == ("15:00", "17:00", "13:00")


def test_an_announced_window_is_kept_while_it_holds_and_its_loss_is_told():
    window = Announced(at("10:00"), at("12:30"))
    outage = replace(piece("Cut", 1, 0, "T1", "10:00", "12:00"), announced=window)
    made = case(work("Cut", phase(2, outage=True)))
    before = Schedule((outage,))
    other_team = move_piece(made, before, outage, day=day(0), teams=["T2"])
    assert (other_team.pieces[0].start, other_team.pieces[0].announced) == (at("10:00"), window)
    assert windows_broken(made.problem, before, other_team, "Cut") == []
    for to in ({"day": day(1)}, {"day": day(0), "start": at("11:00")}):
        after = move_piece(made, before, outage, teams=["T1"], **to)
        assert after.pieces[0].announced is None
        assert windows_broken(made.problem, before, after, "Cut") == [(outage, window)]


@pytest.mark.parametrize(
    ("number", "teams", "crews"),
    [
        (0, "T3", ["T3", "T3 T2"]),
        (0, "T2", ["T2", "T1 T2"]),
        (1, "T2 T3", ["T3", "T3 T2"]),
        (1, "T1 T3", ["T1", "T1 T3"]),
    ],
)
def test_a_team_that_takes_over_a_whole_work_steps_into_the_other_s_place(number, teams, crews):
    three = case(work("A", 2, phase(4, 2)), teams=3)
    pieces = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("A", 2, 1, "T1 T2", "08:00", "10:00")
    edit = Edit(pieces[number], pieces[number].day, tuple(teams.split()), whole=True)
    moved = edit.on_schedule(three, Schedule(pieces))
    assert [" ".join(one.teams) for one in moved.by_work["A"]] == crews
    assert review(three, moved).breaches == ()
