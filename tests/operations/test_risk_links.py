"""A slip passes along each kind of link, and along nothing else."""

from dataclasses import replace

import pytest

from geo_scheduler.model import Equipment
from tests.builders import case, day, phase, piece, work
from tests.operations.test_risk import FITS, MONDAY, UNSURE, chances, within

FULL_TUESDAY = piece("B", 1, 1, "T2", "08:00", "17:48")
BY_MONDAY = pytest.approx(FITS, abs=0.02)


def test_a_predecessors_slip_reaches_the_end_of_its_chain():
    def chance(**link):
        found = case(work("A", UNSURE), work("B", 9.8, **link), work("C", 9.8, due=2, after=("B",)), teams=3)
        return chances(found, MONDAY, FULL_TUESDAY, piece("C", 1, 2, "T3", "08:00", "17:48"))[0]["C"]

    assert (chance(), chance(after=("A",))) == (1, BY_MONDAY)


@pytest.mark.parametrize(("wait", "expected"), [(2, 1), (3, BY_MONDAY)])
def test_a_wait_counts_from_the_day_on_which_the_work_really_ends(wait, expected):
    waiting = phase(1, wait_days=wait)
    chain = case(work("A", UNSURE), work("B", waiting, due=3, after=("A",)))
    assert chances(chain, MONDAY, piece("B", 1, 3, "T2", "08:00", "09:00"))[0]["B"] == expected
    phases = case(work("A", UNSURE, waiting, due=3))
    assert chances(phases, MONDAY, piece("A", 2, 3, "T1", "08:00", "09:00"))[0]["A"] == expected


def test_a_stop_waits_for_the_crane():
    def chance(*needs):
        works = work("A", replace(UNSURE, equipment=("crane",))), work("B", phase(9.8, equipment=needs), due=1)
        return chances(case(*works, equipment=(Equipment("crane"),)), MONDAY, FULL_TUESDAY)[0]["B"]

    assert (chance(), chance("crane")) == (1, BY_MONDAY)


def test_a_member_that_is_not_prepared_puts_off_the_whole_shared_outage():
    def found(group):
        cut = phase(1, outage=True, outage_group=group)
        stops = piece("A", 2, 0, "T1", "16:00", "17:00"), piece("B", 1, 0, "T2", "15:30", "16:30")
        return chances(case(work("A", UNSURE, cut), work("B", cut, due=0)), MONDAY, *stops)

    deadlines, outages = found("")
    assert (deadlines["B"], outages) == (1, {"A": within(8.5), "B": 1})
    deadlines, outages = found("Feeder")
    assert outages["A"] == outages["B"] == within(8.5)
    assert deadlines["B"] == within(8.83)  # the hour still fits in Monday


def test_a_work_that_comes_before_its_predecessor_has_no_chance():
    found = case(work("A", 8, after=("B",)), work("B", 9.8))
    assert chances(found, MONDAY, FULL_TUESDAY)[0] == {"A": 0, "B": 1}


def test_a_chain_within_a_day_needs_no_times():
    found = case(work("A", 1, due=0, after=("B",)), work("B", 1))
    stops = (replace(MONDAY, work=name, day=day(0), minutes=60, start=None, end=None) for name in "AB")
    assert chances(found, *stops)[0]["A"] == 1
