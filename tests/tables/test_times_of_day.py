"""Times of day on deadlines, materials and absences."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from geo_scheduler.exports import tables_workbook
from geo_scheduler.operations.absences import with_absence, with_rain
from geo_scheduler.tables import build_problem, read_tables
from tests.tables.forms import NO_BREAK, SHEETS, faults_of, folder, places, problem_of, xlsx

WORKS = "work,deadline,materials_date\n007,{},{}\nB2,2027-04-03,\n".format


def feb(day, hour=0):
    return datetime(2027, 2, day, hour)


def times_of(work):
    return work.deadline, work.deadline_time, work.materials_date, work.materials_time


def away(team):
    return sorted(day.day for day in team.absent), list(team.part_absences)


def test_deadlines_and_materials_keep_their_times_in_text_and_in_workbooks(tmp_path):
    rows = [["work", "deadline", "materials_date"], ["007", feb(15, 10), feb(3, 14)], ["B2", feb(16), ""]]
    text = folder(tmp_path / "text", works=WORKS("15/02/2027 10h", "03/02/2027 14:00"))
    for path in (text, xlsx(tmp_path / "book.xlsx", SHEETS | {"works": rows})):
        works = problem_of(path).works
        assert times_of(works["007"]) == (date(2027, 2, 15), 600, date(2027, 2, 3), 840)
        assert works["B2"].deadline_time is None


def test_a_time_in_utc_is_put_on_the_bases_clock(tmp_path):
    works = WORKS("2027-02-15T01:00:00Z", "2027-02-03T03:00:00Z")
    problem = problem_of(folder(tmp_path, works=works, bases="base,timezone\nSede,America/Sao_Paulo\n"))
    assert times_of(problem.works["007"]) == (date(2027, 2, 14), 22 * 60, date(2027, 2, 3), None)


def test_a_time_that_does_not_exist_is_a_fault(tmp_path):
    assert places(faults_of(folder(tmp_path, works=WORKS("2027-02-15 25:10", "")))) == [("works.csv", 2, "deadline")]


def test_a_date_that_cannot_use_its_time_says_so(tmp_path):
    files = {"pins": "work,phase,date\n007,1,2027-02-02 10:00\n", "settings": "start = 2027-02-01T10:00:00"}
    files |= {"items": "item\npole\n", "stock": "item,quantity,date\npole,1,2027-01-29 16h\n"}
    assert problem_of(folder(tmp_path, **files)).notes == (
        "pins.csv, column date: only the day is used, not the time of day.",
        "settings.toml, column start: only the day is used, not the time of day.",
        NO_BREAK,
        "stock.csv, column date: only the day is used, not the time of day.",
    )


@pytest.mark.parametrize(
    ("spans", "whole", "parts"),
    [
        (["01 13:00 to 01 17:00"], [], [(feb(1, 13), feb(1, 17))]),
        (["01 13:00 to 01"], [], [(feb(1, 13), feb(2))]),
        (["01 to 01 10:00"], [], [(feb(1), feb(1, 10))]),
        (["01 13:00 to 04 10:00"], [2, 3], [(feb(1, 13), feb(2)), (feb(4), feb(4, 10))]),
        (["01 00:00 to 02 00:00"], [1, 2], []),
        (["01 00:00 to 01 23:59:59"], [1], []),
        (["01 09:00 to 01 12:00", "01 11:00 to 01 14:00"], [], [(feb(1, 9), feb(1, 14))]),
        (["01 09:00 to 01 12:00", "01 to 01"], [1], []),
    ],
)
def test_an_absence_is_whole_days_and_parts(tmp_path, spans, whole, parts):
    rows = "".join(f"A,2027-02-{span.replace(' to ', ',2027-02-')}\n" for span in spans)
    assert away(problem_of(folder(tmp_path, absences=f"team,first_day,last_day\n{rows}")).teams["A"]) == (whole, parts)


def test_an_absence_with_no_length_is_its_whole_day_and_says_so(tmp_path):
    problem = problem_of(folder(tmp_path, absences="team,first_day,last_day\nA,2027-02-01 12:00,2027-02-01 12:00\n"))
    assert away(problem.teams["A"]) == ([1], [])
    assert "counts as the whole day" in problem.notes[0]


def test_an_absence_or_rain_can_begin_at_a_time(tmp_path):
    tables = read_tables(folder(tmp_path, teams="team,base,workdays\nA,Sede,mon-fri\nA,Sede,sat\nB,Sede,\n"))
    tables = with_rain(with_absence(tables, "A", feb(1, 9), feb(1, 11)), feb(2, 15))
    assert len(tables.rows("absences")) == 3
    assert away(build_problem(tables).teams["A"]) == ([], [(feb(1, 9), feb(1, 11)), (feb(2, 15), feb(3))])


def test_an_exported_workbook_shows_the_time(tmp_path):
    tables = read_tables(folder(tmp_path, works=WORKS("2027-02-15 10:00", "")))
    sheet = openpyxl.load_workbook(io.BytesIO(tables_workbook(tables)))["works"]
    assert (sheet["B2"].value.hour, sheet["B2"].number_format) == (10, "yyyy-mm-dd hh:mm")
    assert sheet["B3"].number_format == "yyyy-mm-dd"
