"""Customers and announcements, under names that users may have had for things of their own."""

from datetime import date

import pytest

from geo_scheduler.model.problem import Promise
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.tables.editing import followed_through
from geo_scheduler.tables.merging import merged
from geo_scheduler.tables.reading.reader import read_files
from tests.tables.forms import NO_BREAK, SHEETS, faults_of, folder, places, problem_of, xlsx

ANNOUNCED = "work,phase,date,start,end\n"
NOT_OURS = "is not read as announced outages"


def customers(problem):
    return [phase.customers for work in problem.works.values() for phase in work.phases]


def test_an_outage_has_its_own_customers_or_else_its_works(tmp_path):
    works = "work,deadline,Clientes\n007,2027-03-15,1.250\nB2,2027-04-03,7\n"
    phases = "work,phase,hours,outage,customers\n007,1,2,no,\n007,2,2,yes,\n007,3,2,yes,40.0\nB2,1,2,no,\n"
    problem = problem_of(folder(tmp_path, works=works, phases=phases))
    assert customers(problem) == [0, 1250, 40, 0]
    assert problem.notes[0] == "Customers count only where outage is yes, so those of these works do not: B2."
    assert problem.works["007"].extra == {"Clientes": "1.250"}
    assert problem.works["007"].phase(3).extra == {"customers": "40.0"}


@pytest.mark.parametrize(
    ("cells", "counts", "unread"),
    [(["Acme", "12", "Dona Ana"], [0, 0, 0], "Acme, 12, Dona Ana"), (["30", "12", "many"], [30, 12, 0], "many")],
)
def test_customers_that_are_no_counts_are_carried_along_with_a_note(tmp_path, cells, counts, unread):
    works = "work,deadline,hours,outage,customers\n" + "".join(f"W{n},,2,yes,{cell}\n" for n, cell in enumerate(cells))
    problem = problem_of(folder(tmp_path, works=works, phases=None))
    assert customers(problem) == counts
    assert [work.extra["customers"] for work in problem.works.values()] == cells
    assert problem.notes[0].endswith(f"not read as a number of customers: {unread}.")


def test_an_import_updates_customers_under_any_heading_and_when_a_phase_moves_to_its_work(tmp_path):
    tables = read_tables(folder(tmp_path, phases="work,phase,hours,outage,customers\n007,1,2,yes,5\nB2,1,2,yes,6\n"))
    files = {"phases.csv": b"Obra,Fase,Clientes\n007,1,50\n", "works.csv": b"work,hours\nB2,3\n"}
    assert customers(build_problem(merged(tables, read_files(files).tables))) == [50, 6]


def test_announcements_are_promises_and_follow_their_work(tmp_path):
    rows = "007,2,2027-02-13,8h,12h30\nb2,1,2027-03-02,22:00,04:00\n"
    tables = read_tables(folder(tmp_path, announcements=ANNOUNCED + rows))
    assert build_problem(tables).promises == (
        Promise("007", 2, date(2027, 2, 13), 480, 750),
        Promise("B2", 1, date(2027, 3, 2), 1320, 1680),
    )
    assert [row["work"] for row in followed_through(tables, "works", {"007": "8"}, {"B2"}).rows("announcements")] == [
        "8"
    ]


@pytest.mark.parametrize(("times", "window"), [("25:00,03:30", (1500, 1650)), ("20:00,24:00", (1200, 1440))])
def test_a_window_may_lie_in_the_night_after_its_date(tmp_path, times, window):
    (promise,) = problem_of(folder(tmp_path, announcements=f"{ANNOUNCED}B2,1,2027-03-02,{times}")).promises
    assert (promise.start, promise.end) == window


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("Z,1,2027-02-13,8h,9h", "work"),
        ("B2,2,2027-02-13,8h,9h", "phase"),
        ("B2,1,2027-02-13,8h,8h", "end"),
        ("B2,1,2027-02-13,,9h", "start"),
    ],
)
def test_a_bad_announcement(tmp_path, row, column):
    assert places(faults_of(folder(tmp_path, announcements=ANNOUNCED + row))) == [("announcements.csv", 2, column)]


@pytest.mark.parametrize("content", ['date,text\n03/04/2027,"Party, on Friday"\n', "a,b\n1,2,3\n", bytes(range(256))])
def test_a_file_of_that_name_that_holds_something_else_is_passed_over(tmp_path, content):
    note, no_break = problem_of(folder(tmp_path, announcements=content)).notes
    assert (NOT_OURS in note, no_break) == (True, NO_BREAK)


def test_so_is_a_sheet_and_a_workbook_beside_the_tables(tmp_path):
    own = [["Date", "Work", "Message"], ["soon", "Nothing", "Party"]]
    in_the_book = problem_of(xlsx(tmp_path / "book.xlsx", SHEETS | {"Announcements": own}))
    xlsx(folder(tmp_path / "in") / "announcements.xlsx", {"Teams": own})
    for problem in (in_the_book, problem_of(tmp_path / "in")):
        assert (problem.promises, len(problem.notes), NOT_OURS in problem.notes[0]) == ((), 2, True)
