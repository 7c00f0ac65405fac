"""Lists that were written with no knowledge of the product, against what their author meant by each row."""

import csv
from pathlib import Path

import pytest

from geo_scheduler.actions import importing, staffing
from geo_scheduler.actions.intake import Options
from geo_scheduler.actions.mending import Marking
from geo_scheduler.actions.office_habits import IN_MINUTES, JOINT_HOURS, OF_ALL, OF_EACH, UNIT
from geo_scheduler.actions.uploading import Answers, read_upload
from geo_scheduler.exports import tables_workbook
from geo_scheduler.model import NO_DEADLINE, Location, Tables
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.tables.reading.dates import MONTH_FIRST
from geo_scheduler.tables.reading.habits import DATE_ORDER
from geo_scheduler.tables.reading.ticks import status_meant
from geo_scheduler.workspace import Workspace
from tests.actions.test_starting import TODAY, Walk, csv_file, works_of

STRANGERS = Path(__file__).with_name("strangers")
TYPED = {"hours": "2", "outage": "false"}  # for the cells of which nothing can be proposed
URGENT = "27-102"  # its deadline is "ASAP", for which the next working day is proposed


@pytest.fixture
def home(tmp_path):
    return Workspace.create(tmp_path / "home" / "workspace.sqlite", Tables())


def started(home, file, **habits):
    walk = Walk(home, file)
    walk.start.answers.habits |= habits
    assert not walk.upload.is_ambiguous
    for mark in walk.marks:
        mark.mend(walk.start.answers, mark.proposal.text if mark.proposal else TYPED[mark.column.name])
    walk.take()
    staffing.add_teams(walk.project, "Sede", ["Azul", "Verde"], at=Location(town="X"))
    return walk.project


def proposals(project, file):
    upload = read_upload({file.name: file.read_bytes()}, Answers(), project.tables())
    faults = importing.faults_brought(importing.preview(project, upload.tables, Options()))
    return [mark.proposal.text for mark in Marking(upload, faults, Answers(), project.tables(), TODAY).marks]


def hours_of(project):
    return [row["hours"] for row in works_of(project).values()]


@pytest.mark.parametrize(
    ("name", "habits"),
    [("carteira_manutencao.xlsx", {}), ("coop_tickets.xlsx", {DATE_ORDER: MONTH_FIRST}), ("programa_trabajos.csv", {})],
)
def test_every_row_is_read_as_it_was_meant(home, name, habits):
    file = STRANGERS / name
    assert Walk(home, file).upload.is_ambiguous
    project = started(home, file, **habits, **{JOINT_HOURS: OF_EACH})
    problem = build_problem(project.tables())
    meant = list(csv.DictReader(file.with_suffix(".meant.csv").read_text("utf-8").splitlines()))
    day_hours = problem.bases["Sede"].calendar.day_minutes / 60
    assert [name.removesuffix(" (2)") for name in problem.works] == [row["job"] for row in meant]
    for work, row in zip(problem.works.values(), meant, strict=True):
        (phase,) = work.phases
        assert work.location.address.startswith(row["where"])
        assert (work.status == "open", phase.teams) == (row["open"] == "1", int(row["crews"])), work.name
        hours = float(row["hours"] or TYPED["hours"])
        assert phase.minutes / phase.teams / 60 in (hours, pytest.approx(hours / 8 * day_hours)), work.name
        if work.name != URGENT:
            assert str(work.deadline) == (f"2027-{row['due']}" if row["due"] else str(NO_DEADLINE)), work.name
        assert str(phase.fixed_date or "")[5:] == row["fixed"][:5], work.name
    starts = [row.get("shift", "") for row in project.rows("works")]
    assert starts == [row["fixed"][6:] for row in meant]


def test_a_date_with_no_year_follows_the_order_of_the_sheets_other_dates(home, tmp_path):
    project = started(home, csv_file(tmp_path, "Ticket,Town,Hours,Due\nT-1,X,1,3/25/2027\nT-2,X,1,4/9\n"))
    assert works_of(project)["T-2"]["deadline"] == "2027-04-09"


def test_minutes_stay_minutes_in_later_imports(home, tmp_path):
    first = "OS;Cidade;Tempo\n101;X;45\n102;X;120\n103;X;90\n"
    project = started(home, csv_file(tmp_path, first), **{UNIT: IN_MINUTES})
    later = csv_file(tmp_path, "OS;Cidade;Tempo\n103;X;15\n104;X;6\n105;X;2h\n")  # too small to be asked about
    upload = read_upload({later.name: later.read_bytes()}, Answers(), project.tables())
    assert [row["hours"] for row in upload.tables.rows("works")] == ["0.25", "0.1", "2"]
    assert (upload.is_ambiguous, upload.habits[UNIT]) == (False, IN_MINUTES)
    importing.take_in(project, upload.tables, Options())
    importing.import_files(project.path, [csv_file(tmp_path, "OS;Cidade;Tempo\n106;X;30\n107;X;3 h\n")], Options())
    assert hours_of(project) == ["0.75", "2", "0.25", "0.1", "2", "0.5", "3"]


@pytest.mark.parametrize(("habit", "hours"), [(OF_EACH, ["8", "3", "10"]), (OF_ALL, ["4", "3", "5"])])
def test_whose_hours_they_are_is_remembered_and_our_own_export_is_left_alone(home, tmp_path, habit, hours):
    heading = "OS;Cidade;Horas;Equipes\n"
    project = started(home, csv_file(tmp_path, heading + "101;X;4;2\n102;X;3;1\n"), **{JOINT_HOURS: habit})
    importing.import_files(project.path, [csv_file(tmp_path, heading + "101;X;4;2\n103;X;5;2\n")], Options())
    assert hours_of(project) == hours
    for language in ("en", "pt_BR"):
        (export := tmp_path / "tables.xlsx").write_bytes(tables_workbook(project.whole_tables(), language))
        importing.import_files(project.path, [export], Options())
        assert hours_of(project) == hours


def test_last_weeks_mend_is_proposed_as_each_teams_hours(home, tmp_path):
    file = csv_file(tmp_path, "OS;Cidade;Tempo;Equipes\n101;X;?;2\n102;X;3;2\n103;X;1;1\n")
    project = started(home, file, **{JOINT_HOURS: OF_EACH})
    assert (hours_of(project), proposals(project, file)) == (["4", "6", "1"], ["2"])


def test_a_day_that_the_office_has_moved_is_not_proposed_as_it_was(home, tmp_path):
    sheet = "Ticket,Town,Hours,Due\nT-1,X,1,3/25/2027\nT-2,X,1,{}\n"
    project = started(home, csv_file(tmp_path, sheet.format("3/31")))
    assert proposals(project, csv_file(tmp_path, sheet.format("4/15"))) == ["2027-04-15"]


def test_a_count_of_the_rows_is_neither_a_name_nor_a_house_number(home, tmp_path):
    heading = "N°;N° OT;Dirección;Horas\n"
    rows = "".join(f"{n};OT-{min(n, 5)}00;Calle Larga;1\n" for n in range(1, 7))
    project = started(home, csv_file(tmp_path, heading + rows))
    importing.import_files(project.path, [csv_file(tmp_path, heading + "1;OT-900;Calle Larga;1\n")], Options())
    works = build_problem(project.tables()).works
    assert list(works) == ["OT-100", "OT-200", "OT-300", "OT-400", "OT-500", "OT-500 (2)", "OT-900"]
    assert {work.location.address for work in works.values()} == {"Calle Larga"}


def test_a_tick_in_a_later_list_closes_the_work(home, tmp_path):
    heading = "Ticket,Town,Hours,Date completed\n"
    project = started(home, csv_file(tmp_path, heading + "T-101,X,1,2/24\nT-102,X,1,\nT-103,X,1,\n"))
    later = csv_file(tmp_path, heading + "T-102,X,1,2026-12-20\nT-103,X,1,\n")
    importing.import_files(project.path, [later], Options())
    works = build_problem(project.whole_tables()).works
    assert {name: work.status for name, work in works.items()} == {"T-101": "done", "T-102": "done", "T-103": "open"}


def test_an_unattended_reading_points_out_ticks_that_it_does_not_read(tmp_path):
    notes = read_tables(csv_file(tmp_path, "work,town,hours,deadline,Done\nA,X,1,,x\nB,X,1,,\n")).notes
    assert any('the column "Done" is not read' in note for note in notes)


def test_a_total_with_a_count_in_its_label_is_no_work(tmp_path):
    file = csv_file(tmp_path, "work,town,hours,deadline\nA,X,1,\nB,X,1,\nTotal de ordens: 2,,6,\n")
    assert [row["work"] for row in read_tables(file).rows("works")] == ["A", "B"]


def test_a_total_that_the_reader_does_not_know_is_marked(home, tmp_path):
    walk = Walk(home, csv_file(tmp_path, "work,town,hours,deadline\nA,X,1,\nB,X,1,\nHours in March:,,6,\n"))
    assert [(mark.rows, mark.are_titles) for mark in walk.marks] == [((4,), True)]


@pytest.mark.parametrize(
    ("heading", "text", "status"),
    [
        *(("Done", text, "done") for text in ("x", "2/24", "Feb 24", "done 2/25", "✓")),
        ("Executado em", "24/02/2027", "done"),
        ("Done", "no", "open"),
        ("Done", "CANCELLED", "cancelled"),
        ("Status", "ok feito", "done"),
        ("Status", "cancelada - duplicada", "cancelled"),
        *(("Status", text, None) for text in ("2/24", "x", "not done", "no ejecutada", "lista para programar")),
        *(("Done", text, None) for text in ("50%", "pole 3", "half done")),
        ("Hours done", "2.5", None),
    ],
)
def test_what_a_status_cell_means(heading, text, status):
    assert status_meant(text, heading) == status
