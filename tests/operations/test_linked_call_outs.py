"""An emergency among linked works. T1 is sent from wherever it is at 10:00, and the shift is 07:30 to 16:18."""

from dataclasses import replace
from datetime import datetime

import pytest

from geo_scheduler.model import Announced, Calendar, Equipment, Progress, Team, clock
from geo_scheduler.operations.emergencies import Emergency, rank_teams
from tests.builders import at, day, phase, piece, work
from tests.linked import assessed, elsewhere, on_a_road

CRANE = (Equipment("Crane"),)


def send(works, pieces, hours=1, place="A", n=0, time="10:00", places=None, **more):
    places = dict.fromkeys((one.name for one in works), 30) | (places or {})
    result = assessed(on_a_road(*works, places=places, **more), *pieces)
    assert result.review.breaches == ()
    ranking = rank_teams(result, Emergency(place, datetime.fromisoformat(f"{day(n)} {time}"), hours))
    return next(choice for choice in ranking.choices if choice.teams == ("T1",))


def day_of(choice, team="T1"):
    stops = sorted((stop for stop in choice.day_after if team in stop.teams), key=lambda stop: stop.when)
    return [f"{stop.site.split('-')[0]} {clock(stop.start)}-{clock(stop.end)}" for stop in stops]


def test_a_team_is_found_at_its_phases_site_and_drives_back_to_it():
    works = [work("A", elsewhere(phase(3), "A/1"))]
    choice = send(works, [piece("A", 1, 0, "T1", "09:00", "12:00")], places={"A/1": 80})
    assert (choice.coming_from, clock(choice.arrival)) == ("at A/1", "10:50")
    assert day_of(choice) == ["A/1 09:00-10:00", "EM 10:50-11:50", "A/1 12:40-14:40"]


def test_a_successor_follows_its_predecessor_to_later_in_the_day():
    works = [work("A", 3), work("B", 2, after=("A",))]
    choice = send(works, [piece("A", 1, 0, "T1", "08:00", "11:00"), piece("B", 1, 0, "T2", "11:00", "13:00")])
    assert day_of(choice) == ["A 08:00-10:00", "EM 10:00-11:00", "A 11:00-12:00"]
    assert day_of(choice, "T2") == ["B 12:00-14:00"]
    assert choice.warnings == ("B waits for A, so team T2 would be held up too, and must be told.",)


def test_a_lost_predecessor_takes_the_days_chain_with_it_at_any_base_and_names_the_later_ones():
    teams = [Team("T1", "Base", Calendar()), Team("T2", "Base", Calendar()), Team("T3", "East", Calendar())]
    works = [
        work("A", 3),
        work("B", 2, after=("A",)),
        work("C", 1, after=("B",), base="East"),
        work("D", phase(2, outage=True), after=("C",)),
        work("E", 1),
    ]
    pieces = [
        piece("A", 1, 0, "T1", "08:00", "11:00"),
        piece("B", 1, 0, "T2", "11:00", "13:00"),
        piece("C", 1, 0, "T3", "13:00", "14:00"),
        piece("E", 1, 0, "T2", "13:00", "14:00"),
        replace(piece("D", 1, 2, "T2", "08:00", "10:00"), announced=Announced(at("08:00"), at("10:30"))),
    ]
    choice = send(works, pieces, hours=6, teams=teams, places={"East": 60})
    assert choice.displaced_works == ("A", "B", "C")
    assert (day_of(choice, "T2"), day_of(choice, "T3")) == (["E 13:00-14:00"], [])
    assert {
        "C waits for B, so team T3 would be held up too, and must be told.",
        "D waits for A, and its outage is announced for Wed 3 Feb.",
        "Later works that wait for A may be put off: D.",
    } <= set(choice.warnings)


@pytest.mark.parametrize(
    ("first", "wait", "reports", "expected"),
    [
        (piece("P", 1, 0, "T2", "08:00", "13:00"), 0, (), ["B 11:00-13:00"]),
        (piece("P", 1, 1, "T2", "08:00", "13:00"), 0, (), ["B 13:00-15:00"]),
        (piece("P", 1, 1, "T2", "08:00", "13:00"), 0, (Progress("P", 1, day(1), "not_done"),), []),
        (piece("P", 1, 2, "T2", "08:00", "13:00"), 0, (), []),
        (piece("P", 1, 1, "T2", "08:00", "13:00"), 1, (), []),
        (piece("P", 1, 0, "T2", "08:00", "13:00"), 1, (), ["B 11:00-13:00"]),
        (piece("P", 1, 0, "T2", "08:00", "13:00"), 2, (), []),
    ],
)
def test_work_comes_forward_only_once_its_predecessor_and_its_wait_are_over(first, wait, reports, expected):
    works = [work("A", 1), work("P", 5), work("B", phase(2, wait_days=wait), after=("P",))]
    pieces = [piece("A", 1, 1, "T1", "09:00", "10:00"), first, piece("B", 1, 3, "T1", "08:00", "10:00")]
    assert day_of(send(works, pieces, n=1, progress=reports))[2:] == expected


@pytest.mark.parametrize(("n", "expected"), [(0, []), (1, []), (2, ["A 11:00-13:00"])])
def test_a_phase_comes_forward_only_after_its_days_of_waiting(n, expected):
    works = [work("A", 1, phase(2, wait_days=2))]
    pieces = [piece("A", 1, 0, "T1", "09:00", "10:00"), piece("A", 2, 3, "T1", "08:00", "10:00")]
    choice = send(works, pieces, n=n, time="10:00" if n == 0 else "09:30")
    assert [stop for stop in day_of(choice) if stop.startswith("A 1")] == expected


@pytest.mark.parametrize(("count", "resumed"), [(1, "A 13:40-14:40"), (2, "A 11:00-12:00")])
def test_a_job_is_taken_up_again_only_when_a_machine_is_free(count, resumed):
    works = [work("A", phase(3, equipment=("Crane",))), work("B", phase(2, equipment=("Crane",)))]
    pieces = [piece("A", 1, 0, "T1", "08:00", "11:00"), piece("B", 1, 0, "T2", "11:20", "13:20")]
    choice = send(works, pieces, places={"B": 50}, equipment=(Equipment("Crane", count),))
    assert (day_of(choice)[2:], day_of(choice, "T2")) == ([resumed], ["B 11:20-13:20"])


def test_long_work_that_comes_forward_gives_the_machine_back_in_time():
    works = [work("A", 1), work("L", phase(7, equipment=("Crane",))), work("B", phase(2, equipment=("Crane",)))]
    pieces = [
        piece("A", 1, 0, "T1", "09:00", "10:00"),
        piece("B", 1, 0, "T2", "13:30", "15:30"),
        piece("L", 1, 1, "T1", "08:00", "15:00"),
    ]
    assert day_of(send(works, pieces, places={"B": 50}, equipment=CRANE))[2:] == ["L 11:00-13:10"]


def test_a_part_of_a_shared_outage_is_not_done_apart_from_the_rest():
    part = phase(2, outage=True, outage_group="F1")
    pieces = [piece("A", 1, 0, "T1", "10:30", "12:30"), piece("B", 1, 0, "T2", "10:30", "12:30")]
    choice = send([work("A", part), work("B", part)], pieces)
    assert (day_of(choice), day_of(choice, "T2")) == (["EM 10:30-11:30"], ["B 10:30-12:30"])
    assert "The shared outage F1 would go on with B, and A would need another." in choice.warnings
