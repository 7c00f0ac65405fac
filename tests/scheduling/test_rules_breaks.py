"""Rule 11, kept and broken, and the notes on what it excuses."""

from dataclasses import replace

import pytest

from geo_scheduler.model import LastDuty, Schedule, Team, moment_of
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, piece, work
from tests.scheduling.hand_made import LUNCH, broken, fixed, one, reviewed, starting, with_break

NARROW = replace(LUNCH, break_window=starting("12:00", "12:15"))


def outage(hours, shift=None):
    return work("A", phase(hours, outage=True, shift=shift))


@pytest.mark.parametrize(
    ("the_work", "stop", "words"),
    [
        (work("A", 7), with_break(one(0, "08:30", "16:30"), "11:00"), None),
        (work("A", 7), with_break(one(0, "08:30", "16:30"), "14:00"), None),
        (work("A", 7), with_break(one(0, "08:30", "16:30"), "10:59"), "starts at 10:59, outside 11:00–14:00"),
        (work("A", 7), with_break(one(0, "08:30", "16:30"), "14:01"), "starts at 14:01, outside 11:00–14:00"),
        (work("A", 7), with_break(one(0, "08:30", "16:00"), "12:00", 30), "lasts 30 min, and must last 1 h"),
        (work("A", 5), with_break(one(0, "08:30", "13:30"), None), None),
        (work("A", 5.5), with_break(one(0, "08:30", "14:00"), None), "08:00–14:30, over six hours, with no break"),
        (work("A", 5.5), with_break(one(0, "12:30", "18:00"), "11:00"), None),
        (outage(6), with_break(one(0, "08:30", "15:30"), "12:00"), "while customers are without power"),
        (outage(2), one(0, "11:00", "14:00", minutes=120), "while customers are without power"),
        (outage(6.5), with_break(one(0, "08:30", "16:00"), "12:00"), None),
        (outage(6), with_break(one(0, "12:00", "18:00"), "11:00"), None),
        (outage(6), with_break(one(0, "08:30", "14:30"), "14:30"), "starts at 14:30"),
        (
            work("A", fixed(2, 0, starting("12:00"))),
            with_break(one(0, "12:00", "15:00"), "12:00"),
            "when it must start",
        ),
        (work("A", fixed(7, 0, starting("23:00"))), with_break(one(0, "23:00", "30:00"), "12:00"), "with no break"),
    ],
)
def test_one_stop(the_work, stop, words):
    found = reviewed(the_work, stop, calendar=LUNCH)
    assert [(breach.rule, words in breach.message) for breach in found.breaches] == [(11, True)] * bool(words)
    assert found.notes == ()


def test_a_day_has_one_break():
    stops = with_break(one(0, "08:30", "09:30"), "12:00"), with_break(one(0, "09:30", "10:30", number=2), "13:00")
    assert broken(work("A", 1, 1), *stops, calendar=LUNCH) == [11]


@pytest.mark.parametrize(("end", "second", "rules"), [("16:30", "12:00", []), ("16:30", "13:00", [11])])
def test_teams_break_together_inside_their_piece(end, second, rules):
    stop = with_break(one(0, "08:30", end, "T1 T2"), "12:00")
    stop = replace(stop, breaks={"T1": stop.breaks["T1"], "T2": with_break(stop, second).breaks["T2"]})
    assert broken(work("A", phase(14, 2)), stop, calendar=LUNCH) == rules


def test_teams_may_break_apart_outside_their_piece():
    stop = with_break(one(0, "08:30", "10:30", "T1 T2"), "12:00")
    stop = replace(stop, breaks={**stop.breaks, "T2": with_break(stop, "13:00").breaks["T2"]})
    assert broken(work("A", phase(4, 2)), stop, calendar=LUNCH) == []


@pytest.mark.parametrize(("lunch", "rules"), [("14:30", []), ("15:00", [11])])
def test_a_morning_outage_widens_the_window_no_more_than_it_must(lunch, rules):
    found = reviewed(
        outage(6, "morning"),
        with_break(one(0, "08:30", "14:30"), lunch),
        calendar=replace(NARROW, afternoon_start=at("09:00")),
    )
    assert [breach.rule for breach in found.breaches] == rules
    assert ["team T1 on 2021-02-01, at 14:30" in note for note in found.notes] == [True] * (not rules)


@pytest.mark.parametrize(("lunch", "rules"), [("12:30", []), ("13:00", [11])])
def test_start_times_together_can_leave_the_break_no_place(lunch, rules):
    hours = ("09", "10", "11", "12")
    works = [work(hour, fixed(0.5, 0, starting(f"{hour}:00"), outage=True), drive=5) for hour in hours]
    stops = [with_break(piece(hour, 1, 0, "T1", f"{hour}:00", f"{hour}:30"), lunch) for hour in hours]
    assert broken(works, *stops, calendar=NARROW) == rules


def test_a_night_job_has_its_break_in_the_night_and_many_make_one_note():
    nights = range(5)
    works = [work(f"N{n}", fixed(7, n, starting("22:00"))) for n in nights]
    stops = [with_break(piece(f"N{n}", 1, n, "T1", "22:00", "30:00"), "26:00") for n in nights]
    found = reviewed(works, *stops, calendar=LUNCH)
    assert found.breaches == ()
    assert [note.endswith("team T1 on 2021-02-04, at 02:00; and 1 more.") for note in found.notes] == [True]


@pytest.mark.parametrize(("lunch", "rules"), [("19:00", []), ("16:00", [11])])
def test_a_late_shift_has_its_window_in_its_own_hours(lunch, rules):
    teams = [Team("T1", "Base", replace(LUNCH, day_start=at("14:00")))]
    assert broken(work("A", 7), with_break(one(0, "14:30", "22:30"), lunch), teams=teams) == rules


@pytest.mark.parametrize(("lunch", "rules"), [("17:00", []), ("09:00", [11])])
def test_a_long_outing_far_from_the_window_has_its_break_on_the_way(lunch, rules):
    long_day = replace(LUNCH, day_minutes=720, break_window=starting("09:00", "10:00"))
    found = reviewed(
        work("A", 6), with_break(one(0, "14:00", "21:00" if not rules else "20:00"), lunch), calendar=long_day
    )
    assert ([breach.rule for breach in found.breaches], len(found.notes)) == (rules, not rules)


@pytest.mark.parametrize(("back", "rules"), [("23:00", []), ("17:00", [11])])
def test_the_rest_after_a_past_night_can_leave_an_outage_no_room_before_the_break(back, rules):
    made = case(outage(5), calendar=replace(NARROW, overtime_minutes=0, break_window=starting("14:00")))
    made = replace(made, last_duties={"T1": LastDuty(day(-1), moment_of(day(-1), at(back)), 1)})
    stop = with_break(one(0, "10:30", "15:30"), "15:30")
    assert [breach.rule for breach in review(made, Schedule((stop,))).breaches] == rules
