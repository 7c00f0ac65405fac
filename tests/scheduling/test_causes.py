import pytest

from geo_scheduler.model import Schedule, Team
from geo_scheduler.scheduling.checker.review import review
from tests.builders import case, day, phase, piece, work

LIVE = frozenset(["live line"])


def delay(*works, pieces=(), **more):
    return next(found for found in review(case(*works, **more), Schedule(tuple(pieces))).delays if found.work == "A")


@pytest.mark.parametrize(
    ("the_work", "kind", "cause", "cure"),
    [
        (work("A", 2, due=-1), "overdue", "gone by", "2021-02-01"),
        (work("A", 15, due=8, materials_date=day(9)), "materials", "2021-02-10", "there by 2021-02-08"),
        (
            work("A", phase(2, fixed_date=day(2)), materials_date=day(7)),
            "materials",
            "2021-02-08",
            "there by 2021-02-03",
        ),
        (work("A", phase(2, notice_days=10), due=4), "notice", "10 days", "2021-02-11"),
        (work("A", 40, due=2), "length", "until 2021-02-05", "2021-02-05"),
        (work("A", 40, phase(2, fixed_date=day(1))), "conflict", "cannot be over", "2021-02-05 or later"),
        (work("A", phase(2, fixed_date=day(-2))), "conflict", "gone by", "new date"),
        (work("A", phase(2, fixed_date=day(40)), due=3), "conflict", "fixed after", "2021-03-13"),
        (work("A", 2, skills=LIVE), "skills", "live line", "skills"),
        (work("A", phase(3, 3)), "teams", "3 teams at once", "Add a team"),
    ],
)
def test_what_stops_a_work_even_alone(the_work, kind, cause, cure):
    found = delay(the_work)
    assert found.kind == kind
    assert cause in found.cause
    assert cure in found.cure


def test_a_clash_of_outages_names_the_other_work():
    outage = phase(16, 2, fixed_date=day(1))
    found = delay(work("A", outage), work("B", outage), pieces=[piece("B", 1, 1, "T1 T2", "08:00", "16:00")])
    assert (found.kind, "fixed date of B" in found.cause) == ("conflict", True)


def test_an_absence_on_a_fixed_date():
    assert (
        delay(work("A", phase(2, fixed_date=day(1))), teams=[Team("T1", "Base", absent=frozenset([day(1)]))]).kind
        == "teams"
    )


@pytest.mark.parametrize(
    ("the_work", "teams", "kind"),
    [
        (work("A", phase(8, 2), due=1), 2, "teams"),
        (work("A", 4, due=1), 1, "capacity"),
        (work("A", 4, due=1, skills=LIVE), [Team("T1", "Base", skills=LIVE), Team("T2", "Base")], "skills"),
    ],
)
def test_a_work_crowded_out_by_another(the_work, teams, kind):
    busy = [piece("B", 1, n, "T1", "08:00", "17:00") for n in range(2)]
    found = delay(the_work, work("B", 18), pieces=busy, teams=teams)
    assert (found.kind, found.late) == (kind, True)
    assert f"Find {the_work.phases[0].minutes // 60} team hours by 2021-02-02" in found.cure


def test_a_work_due_after_the_horizon_is_unfinished_but_not_late():
    assert not delay(work("A", 2, due=60)).late
