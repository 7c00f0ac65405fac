"""Breaks and announced windows in a schedule's file."""

import pytest

from geo_scheduler.model import Announced, Break, InputError, Piece, Schedule
from geo_scheduler.tables import csv_bytes, read_schedule, schedule_table
from tests.builders import START, at

HEAD = "date,team,work,phase,start,end,hours,break_start,break_end\n"


def read(tmp_path, content):
    (tmp_path / "schedule.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_schedule(tmp_path / "schedule.csv")


def test_breaks_and_windows_read_back_by_day_and_by_night(tmp_path):
    pieces = (
        Piece("day", 1, START, ("A", "B"), 60, 480, 540, {}, {"A": Break(690, 750), "B": None}, Announced(480, 570)),
        Piece("eve", 1, START, ("C",), 60, 1350, 1410, {}, {"C": Break(1410, 1470)}, Announced(1350, 1440)),
        Piece("night", 1, START, ("D",), 420, 1380, 1860, {}, {"D": Break(1560, 1620)}, Announced(1380, 1890)),
        Piece("dawn", 1, START, ("E",), 60, 1500, 1560, {}, {"E": Break(1440, 1500)}, Announced(1500, 1590)),
    )
    found = read(tmp_path, csv_bytes(schedule_table(Schedule(pieces)))).pieces
    assert found == pieces
    assert [(one.breaks, one.announced) for one in found] == [(one.breaks, one.announced) for one in pieces]


def test_the_break_is_always_written_and_a_window_only_if_there_is_one():
    table = schedule_table(Schedule((Piece("W", 1, START, ("A",), 60, 480, 540),), replanned_from=START))
    assert table.columns[-4:] == ("hours", "replanned_from", "break_start", "break_end")


def test_a_file_without_the_columns_leaves_the_break_unsaid(tmp_path):
    (piece,) = read(tmp_path, "date,team,work,phase,start,end\n2021-02-01,A,W,1,08:00,10:00\n").pieces
    assert piece.breaks == {}


def test_a_row_without_hours_loses_its_break_which_at_night_is_after_midnight(tmp_path):
    (piece,) = read(tmp_path, HEAD + "2021-02-01,A,W,1,23:00,07:00,,02:00,03:00\n").pieces
    assert (piece.minutes, piece.breaks) == (420, {"A": Break(at("26:00"), at("27:00"))})


@pytest.mark.parametrize(
    ("cells", "column", "words"),
    [
        ("12:30,13:30", "break_start", "different break that day in row 2"),
        ("12:00,13:30", "break_end", "different break that day in row 2"),
        (",", "break_start", "different break that day in row 2"),
        ("12:00,", "break_end", "empty"),
        ("lunch,13:00", "break_start", "lunch"),
    ],
)
def test_rows_of_one_team_and_day_must_agree(tmp_path, cells, column, words):
    text = f"{HEAD}2021-02-01,A,W,1,08:00,10:00,2,12:00,13:00\n2021-02-01,A,X,1,14:00,15:00,1,{cells}\n"
    with pytest.raises(InputError) as caught:
        read(tmp_path, text)
    (fault,) = caught.value.faults
    assert (fault.row, fault.column) == (3, column)
    assert words in fault.problem
