"""One window, one notice and one count of customers for a shared outage, on schedules made by hand."""

from dataclasses import replace

import pytest

from geo_scheduler.exports import outage_table
from geo_scheduler.model import Announced, Promise, Schedule, Team
from geo_scheduler.model.outages import announced_window, is_marked, lost_verdict
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.lost_outages import lost_outages
from geo_scheduler.scheduling.promises import by_outage, choices_of, outages_told
from geo_scheduler.scheduling.remaining import case_ahead
from tests.builders import at, case, day, phase, piece, work

SHARED = phase(2, outage=True, notice_days=5, outage_group="Feeder")
WORKS = work("A", replace(SHARED, customers=30)), work("B", replace(SHARED, customers=100))
A = piece("A", 1, 7, "T1", "08:40", "10:40")
B = piece("B", 1, 7, "T2", "09:40", "11:40")
BOTH = Schedule((A, B))
WINDOW = Announced(at("08:30"), at("12:30"))
MARK = Promise("A", 1, day(7), *WINDOW)


def told_on(given, published=BOTH):
    """What customers have heard by the Friday before."""
    return outages_told(given, case_ahead(given, replace(published, replanned_from=day(4))), published)


def lost_in(given, *pieces, published=BOTH):
    return lost_outages(given.problem, told_on(given, published), Schedule(pieces))


def test_the_window_holds_every_member():
    problem = case(*WORKS).problem
    assert [announced_window(problem, one, BOTH) for one in (A, B)] == [WINDOW, WINDOW]


def test_to_mark_one_member_is_to_mark_all():
    given = case(*WORKS, promises=(MARK,))
    assert is_marked(given.problem, B)
    (members,) = by_outage(told_on(given, Schedule()))
    assert choices_of(members) == [(MARK, replace(MARK, work="B")), ()]


def test_the_list_counts_customers_once_and_agrees_with_the_figures():
    given = case(*WORKS, work("C", phase(1, outage=True, customers=7)), teams=3)
    schedule = Schedule((B, piece("C", 1, 7, "T3", "09:00", "10:00"), A))
    rows = outage_table(given, schedule).rows
    columns = ("work", "announced_start", "announced_end", "customers", "outage_group")
    assert [tuple(row[column] for column in columns) for row in rows] == [
        ("A", "08:30", "12:30", "100", "Feeder"),
        ("B", "08:30", "12:30", "", "Feeder"),
        ("C", "09:00", "10:30", "7", ""),
    ]
    listed = sum(float(row["customer_hours"] or 0) for row in rows)
    assert listed == review(given, schedule).figures.customer_hours == 307


def test_without_groups_the_list_has_no_such_column():
    assert "outage_group" not in outage_table(case(work("A", phase(2, outage=True))), Schedule((A,))).columns


def test_members_may_change_places_inside_the_window():
    assert lost_in(case(*WORKS), replace(A, start=B.start, end=B.end), replace(B, start=A.start, end=A.end)) == ()


@pytest.mark.parametrize(
    ("pieces", "instead"),
    [
        ((replace(A, day=day(10)), replace(B, day=day(10))), "It is now on Thu 11 Feb, 08:30–12:30: announce that"),
        ((A, piece("B", 1, 7, "T2", "11:00", "13:00")), "on that day, at another time: Mon 8 Feb, 08:30–13:30."),
        ((), "It has no new date yet."),
    ],
)
def test_a_lost_window_is_said_once(pieces, instead):
    (lost,) = lost_in(case(*WORKS), *pieces)
    assert lost.message.startswith("The shared outage Feeder (A, B), announced for Mon 8 Feb, 08:30–12:30, is not kept")
    assert instead in lost.message


def test_a_member_that_joins_and_does_not_fit_is_said_not_to():
    (lost,) = lost_in(case(*WORKS, work("C", replace(SHARED, minutes=300))), A, B)
    assert (lost.work, lost.left_out) == ("C", True)
    assert "Its hours no longer fit in that window. The others keep that window." in lost.message
    assert "Tell their customers" not in lost_verdict([lost])


def test_of_two_windows_that_were_announced_apart_the_later_is_lost():
    apart = Schedule((A, replace(B, day=day(8))))
    (lost,) = lost_in(case(*WORKS), A, replace(B, start=A.start, end=A.end), published=apart)
    assert (lost.work, lost.day, lost.left_out) == ("B", day(8), False)
    assert "It is now part of the shared outage Feeder. It is now on Mon 8 Feb" in lost.message


def test_a_member_whose_team_is_off_is_said_to_have_lost_it():
    teams = [Team("T1", "Base"), Team("T2", "Base", absent=frozenset({day(7)}))]
    (lost,) = lost_in(case(*WORKS, teams=teams), A)
    assert "Off that day: T2. This schedule has no other team free in that window." in lost.message
