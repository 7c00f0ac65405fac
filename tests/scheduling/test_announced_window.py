from dataclasses import replace
from datetime import date

import pytest

from geo_scheduler.model import Calendar, Piece
from geo_scheduler.model.outages import announced_window
from geo_scheduler.model.problem import Promise
from geo_scheduler.model.schedule import Announced
from tests.builders import at, day, phase, piece, problem, work

WORK = work("A", 1, phase(2, outage=True))
CUT = piece("A", 2, 1, "T1", "12:21", "14:21")


def window(start, end):
    return Announced(at(start), at(end))


def test_a_window_is_round_and_leaves_the_margin():
    assert announced_window(problem(WORK), CUT) == window("12:00", "15:00")
    assert announced_window(problem(WORK, settings={"outage_margin": 0}), CUT) == window("12:00", "14:30")
    assert announced_window(problem(WORK), piece("A", 2, 1, "T1", "08:30", "10:30")) == window("08:30", "11:00")
    assert announced_window(problem(WORK), piece("A", 2, 1, "T1", "22:10", "24:10")) == window("22:00", "25:00")


def test_only_a_timed_outage_has_one():
    assert announced_window(problem(WORK), replace(CUT, phase=1)) is None
    assert announced_window(problem(WORK), replace(CUT, start=None, end=None)) is None
    assert announced_window(problem(), CUT) is None


def test_a_promised_window_holds_while_the_piece_lies_in_it():
    told = window("11:00", "14:30")
    assert announced_window(problem(WORK), replace(CUT, announced=told)) == told
    assert announced_window(problem(WORK, promises=(Promise("A", 2, day(1), *told),)), CUT) == told
    assert announced_window(problem(WORK, promises=(Promise("A", 2, day(2), *told),)), CUT) == window("12:00", "15:00")
    assert announced_window(problem(WORK), replace(CUT, announced=window("11:00", "14:00"))) == window("12:00", "15:00")


@pytest.mark.parametrize(
    ("saturday", "ends", "told"),
    [
        (date(2027, 3, 27), "25:50", "27:30"),  # 02:00 becomes 03:00, inside the margin
        (date(2027, 3, 27), "25:25", "27:00"),  # and 02:00 itself never shows
        (date(2027, 10, 30), "26:50", "27:30"),  # 03:00 becomes 02:00
    ],
)
def test_a_window_is_right_over_a_change_of_clocks(saturday, ends, told):
    night = Piece("A", 2, saturday, ("T1",), 120, at(ends) - 120, at(ends))
    assert announced_window(problem(WORK, calendar=Calendar(timezone="Europe/Warsaw")), night).end == at(told)
