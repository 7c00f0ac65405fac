from geo_scheduler.model import Schedule
from geo_scheduler.scheduling.changes import changes
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.moving import move_piece
from tests.builders import at, case, day, piece, work

A, B = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("B", 1, 1, "T2", "08:00", "11:00")
BEFORE = Schedule((A, B))


def test_changes_say_what_moved_and_who_is_affected():
    after = Schedule((piece("A", 1, 2, "T2", "08:00", "10:00"), piece("B", 1, 1, "T2", "09:00", "12:00")))
    moved, retimed = changes(BEFORE, after)
    assert moved.message == "A, phase 1: from 2021-02-01 08:00–10:00 (T1) to 2021-02-03 08:00–10:00 (T2)."
    assert (moved.teams, moved.moved, retimed.moved) == (("T1", "T2"), True, False)


def test_new_and_dropped_pieces_and_the_past():
    assert [(c.before, c.after) for c in changes(Schedule((A,)), Schedule((B,)))] == [(A, None), (None, B)]
    assert changes(BEFORE, Schedule((B,)), since=day(1)) == changes(BEFORE, BEFORE) == []


def test_a_moved_piece_takes_the_first_gap_or_the_time_given():
    found = case(work("A", 2), work("B", 3))
    fitted = move_piece(found, BEFORE, A, day=day(1), teams=["T2"])
    assert (fitted.by_work["A"][0].start, review(found, fitted).breaches) == (at("12:00"), ())
    forced = move_piece(found, BEFORE, A, day=day(1), teams=["T2"], start=at("11:00"))
    assert [breach.rule for breach in review(found, forced).breaches] == [8]
