"""Single cells, and the habits that are decided for a whole file."""

from datetime import date, datetime, time, timedelta

import pytest

from geo_scheduler.tables.reading.cells import read_cell
from geo_scheduler.tables.schema import SETTINGS, TABLES
from geo_scheduler.tables.words import fold
from tests.tables.forms import NO_BREAK, SHEETS, faults_of, folder, places, problem_of, xlsx

COLUMNS = TABLES["reserves"].by_name | TABLES["works"].by_name | TABLES["teams"].by_name | SETTINGS
SPELLINGS = [
    ("hours", "8.8", ["8,8", "8.80", "8:48", "08:48:00", "8h48", "8 h 48 min", "8,8 h", "528 min", time(8, 48), 8.8]),
    (
        "hours",
        "44",
        ["44:00", "44h", "PT44H00M00S", timedelta(hours=44), datetime(1900, 1, 1, 20), datetime(1904, 1, 2, 20)],
    ),
    ("hours", "1234.5", ["1.234,5", "1,234.5", "1 234,5", "1'234.5", "1,2345E+03"]),
    ("hours", "0.125", ["0,125", "0.125", ",125"]),
    ("day_hours", "8.8", [0.3667, "8:48"]),
    ("hours", "-2", ["-2", "−2", "-2,0"]),
    ("deadline", "2027-03-15", ["15/3/27", "3/15/2027", "15.03.2027", "2027/3/15", "20270315", "46461", 46461.0]),
    ("deadline", "2027-03-15", ["15-Mar-27", "March 15th, 2027", "segunda-feira, 15 de março de 2027", "15MAR2027"]),
    ("deadline", "2027-03-15", ["2027-03-15T00:00:00Z", "15/03/2027 00:00", "15/03/2027 24:00", datetime(2027, 3, 15)]),
    (
        "deadline",
        "2027-03-15 10:30",
        ["2027-03-15T10:30:00", "15/03/2027 10:30", "3/15/27 10:30 AM", "15-mar-27, 10h30"],
    ),
    (
        "deadline",
        "2027-03-15 10:30",
        ["15/03/2027 às 10h30", "15 de marzo de 2027 a las 10:30 hs", "15/03/2027 - 10:30"],
    ),
    ("deadline", "2027-03-15 10:30", [datetime(2027, 3, 15, 10, 29, 59, 999000), 46461.4375, "46461,4375"]),
    (
        "materials_date",
        "2027-03-15 14:00",
        ["15/03/2027 14h", "Mar 15, 2027 at 2 pm", "15.03.2027 2:00 p. m.", 46461.5833],
    ),
    ("deadline", "2027-03-15 23:59", ["2027-03-15 23:59:59", datetime(2027, 3, 15, 23, 59, 59)]),
    ("deadline", "2027-03-15 13:00+00:00", ["2027-03-15T13:00:00.000Z", "2027-03-15 13:00 +0000"]),
    ("fixed_date", "2027-03-15", ["3/15/2027 12:00:00 AM", "2027-03-15 00:00", datetime(2027, 3, 15)]),
    ("deadline", "2027-04-04", ["04/04/2027"]),
    ("month", "2027-03", ["2027-3", "03/2027", "mar/27", "Março de 2027", "01/03/2027", date(2027, 3, 1), 46447.0]),
    ("day_start", "07:30", ["7:30", "7h30", "07:30:00", "7:30 AM", time(7, 30), 0.3125, "0,3125"]),
    ("shift", "afternoon", ["Tarde", "PM", "à tarde", "2", 2.0]),
    ("shift", "14:00", ["14h", "2 pm", "14:00", time(14)]),
    ("shift", "09:00-11:00", ["9:00 – 11:00", "9h às 11h", "9-11", "9am to 11am"]),
    (
        "workdays",
        "mon;tue;wed;thu;fri",
        ["Mon-Fri", "de segunda-feira a sexta-feira", "lun mar mié jue vie", "2ª a 6ª"],
    ),
    ("workdays", "mon;sat;sun", ["sáb-seg", "sat, sun and mon"]),
    ("outage", "true", ["Sim", "sí", "YES", "x", "VERDADEIRO", 1.0]),
    ("outage", "false", ["Não", "no", "0"]),
    ("lat", "-23.55", ["-23,550", "−23.55", -23.55, "23,55-", "(23.55)"]),
    ("skills", "linha viva;poda", ["linha  viva, poda", "linha viva; poda;"]),
    ("work", "12", [12.0, " 12 "]),
    ("fixed_date", "", ["-", "—", "N/A", " "]),
    ("calendar.holidays", "2027-02-08;2027-02-09", ["2027-02-08, 2027-02-09", "8 Feb 2027; 9 Feb 2027"]),
]


@pytest.mark.parametrize(("column", "clean", "cells"), SPELLINGS)
def test_spellings(column, clean, cells):
    for cell in cells:
        reading = read_cell(COLUMNS[column], cell)
        assert ([reading] if isinstance(reading, str) else list(reading.values())) == [clean], cell


NONSENSE = [
    ("hours", ["8:75", "1,2,3", "12.34.5", "8 dias", "inf", "1e999", "2-3"]),
    ("deadline", ["31/02/2027", "14/1", "14/jan", "2027", "13/13/2027", "15/03/2027?", "antes de 15/03/2027", "120"]),
    ("fixed_date", ["2027-03-15 14:00", "46461.5", "15/03/2027 14h", "3/15/2027 12:00 PM"]),
    ("shift", ["noite", "3", "13 pm"]),
]


@pytest.mark.parametrize(("column", "cells"), NONSENSE)
def test_what_makes_no_sense_stays_as_typed(column, cells):
    assert [read_cell(COLUMNS[column], cell) for cell in cells] == cells


@pytest.mark.parametrize("layout", TABLES.values(), ids=TABLES)
def test_no_spelling_names_two_columns(layout):
    for column in layout.columns:
        assert {layout.spellings[fold(word)] for word in [column.name, *column.aliases.split(",")]} == {column.name}


def works(*rows, delimiter=";"):
    lines = [("work", "deadline", "hours"), *((f"W{n}", *row) for n, row in enumerate(rows))]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def first_work(path, *rows, delimiter=";", **more):
    return problem_of(folder(path, works=works(*rows, delimiter=delimiter), phases=None, **more)).works["W0"]


def test_one_date_settles_the_order_of_its_whole_file(tmp_path):
    assert first_work(tmp_path, ("03/04/2027", "1"), ("13/04/2027", "1")).deadline == date(2027, 4, 3)
    assert first_work(tmp_path, ("03/04/2027", "1"), ("04/13/2027", "1")).deadline == date(2027, 3, 4)


def test_one_number_settles_the_mark_of_its_whole_file(tmp_path):
    assert first_work(tmp_path, ("2027-04-03", "1.250"), ("2027-04-03", "2,5")).phases[0].minutes == 1250 * 60
    assert first_work(tmp_path, ("2027-04-03", "1.250"), ("2027-04-03", "2.5")).phases[0].minutes == 75
    assert first_work(tmp_path, ("2027-04-03", "1.250"), delimiter=",").phases[0].minutes == 75


def test_an_ambiguous_file_is_refused_once_for_each_setting_that_would_cure_it(tmp_path):
    text = works(("03/04/2027", "1,250"), ("05/04/2027", "2,500"))
    faults = faults_of(folder(tmp_path, works=text, phases=None))
    assert places(faults) == [("works.csv", 2, "deadline"), ("works.csv", 2, "hours")]
    assert "files.date_order" in faults[0].cure
    assert "files.decimal_mark" in faults[1].cure
    settings = '[files]\ndate_order = "MDY"\ndecimal_mark = ","\n'
    work = first_work(tmp_path, ("03/04/2027", "1,250"), settings=settings)
    assert (work.deadline, work.phases[0].minutes) == (date(2027, 3, 4), 75)


def test_both_marks_in_a_file_settle_nothing(tmp_path):
    text = works(("2027-04-03", "1,250"), ("2027-04-03", "2,5"), ("2027-04-03", "2.5"))
    assert places(faults_of(folder(tmp_path, works=text, phases=None))) == [("works.csv", 2, "hours")]


def test_a_date_against_the_files_order_is_a_fault(tmp_path):
    text = works(("13/04/2027", "1"), ("14/04/2027", "1"), ("04/15/2027", "1"))
    (fault,) = faults_of(folder(tmp_path, works=text, phases=None))
    assert (fault.row, "month first" in fault.problem) == (4, True)
    faults = faults_of(folder(tmp_path, works=text, phases=None, settings='files.date_order = "month-first"'))
    assert [fault.row for fault in faults] == [2, 3]


def test_a_file_with_no_evidence_follows_its_neighbours_and_says_so(tmp_path):
    absences = "team;first_day;last_day\nA;13/04/2027;14/04/2027\n"
    problem = problem_of(folder(tmp_path, works=works(("03/04/2027", "1")), phases=None, absences=absences))
    assert problem.works["W0"].deadline == date(2027, 4, 3)
    assert problem.notes == (
        "works.csv was read with the day first, like absences.csv. If that is wrong, set files.date_order.",
        NO_BREAK,
    )


def test_what_a_spreadsheet_may_have_misread_is_pointed_out(tmp_path):
    rows = [["work", "deadline", "hours"], ["A", date(2027, 3, 4), 0.3667], ["B", "15/04/2027", 0.25]]
    notes = problem_of(xlsx(tmp_path / "book.xlsx", SHEETS | {"works": rows, "phases": []})).notes
    assert ["swapped" in notes[0], "0.3667 for 8:48" in notes[1]] == [True, True]
