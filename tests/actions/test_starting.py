"""From an office's own sheet to a project's tables, and the same sheet a week later."""

from dataclasses import replace
from datetime import date

import pytest

from geo_scheduler.actions import importing, staffing, starting, working_day
from geo_scheduler.actions.intake import Options
from geo_scheduler.actions.mending import Marking
from geo_scheduler.actions.office_habits import IN_MINUTES, UNIT
from geo_scheduler.actions.uploading import Answers, read_upload
from geo_scheduler.model import InputError, Location, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.reading.dates import DAY_FIRST
from geo_scheduler.tables.reading.habits import DATE_ORDER
from geo_scheduler.workspace import Workspace, projects
from tests import offices
from tests.tables.forms import xlsx

TODAY = date(2026, 12, 21)


@pytest.fixture
def home(tmp_path):
    return Workspace.create(tmp_path / "home" / "workspace.sqlite", Tables().with_rows("teams", [{"team": "Theirs"}]))


class Walk:
    """A start, with each answer saved and read again as it would be after a restart."""

    def __init__(self, home, file):
        self.project = starting.begin(home, home, {file.name: file.read_bytes()})
        self.start = starting.start_of(self.project)

    @property
    def upload(self):
        self.start.save(self.project)
        self.start = starting.start_of(Workspace(self.project.path))
        return starting.read_files(self.project, self.start.answers)

    @property
    def marks(self):
        upload = self.upload
        marking = Marking(upload, starting.own_faults(upload), self.start.answers, Tables(), TODAY)
        assert marking.others == []
        return marking.marks

    @property
    def columns(self):
        sheet = next(sheet for sheet in self.upload.sheets if sheet.table == "works")
        return {column.heading: column.column for column in sheet.columns if column.column}

    def accept_proposals(self):
        for mark in self.marks:
            if mark.proposal:
                mark.mend(self.start.answers, mark.proposal.text)

    def take(self):
        assert self.marks == []
        starting.take_works(self.project, self.start, self.upload)
        return works_of(self.project)


def works_of(project):
    return {row["work"]: row for row in project.rows("works")}


def csv_file(folder, text):
    (file := folder / "lista.csv").write_text(text, "utf-8")
    return file


def test_an_untidy_sheet_becomes_a_separate_project_whose_days_are_its_own(home, tmp_path):
    walk = Walk(home, offices.untidy(tmp_path))
    assert list(walk.columns.values()) == ["work", "description", "town", "hours", "deadline"]
    assert [(mark.rows, mark.proposal.text) for mark in walk.marks] == [((12,), "2027-01-31"), ((31,), "2.5")]
    walk.accept_proposals()
    assert len(walk.take()) == 40
    staffing.add_teams(walk.project, "Sede", ["Azul"], at=Location(town="Olmedo"))
    day = replace(working_day.proposed_day(Tables(), "ES", ""), minutes=7 * 60)
    starting.confirm_day(walk.project, walk.start, day)

    problem = build_problem(walk.project.tables())
    minutes = {name: problem.works[name].phases[0].minutes for name in ("OT-2604", "OT-2607", "OT-2609", "OT-2626")}
    assert minutes == {"OT-2604": 420, "OT-2607": 840, "OT-2609": 210, "OT-2626": 150}
    assert problem.works["OT-2602"].extra["Observaciones"] == "perro suelto"
    calendar = problem.teams["Azul"].calendar
    assert (calendar.break_minutes, calendar.timezone, date(2027, 1, 6) in calendar.holidays) == (
        60,
        "Europe/Madrid",
        True,
    )
    assert (list(problem.teams), home.rows("works")) == (["Azul"], ())


def test_a_contractors_tabs_are_read_together_once_they_are_chosen(home, tmp_path):
    walk = Walk(home, offices.contractor(tmp_path))
    assert walk.columns == {
        "Job No.": "work",
        "Site Address": "address",
        "Village": "town",
        "Work Required": "description",
        "Gang": "lead_team",
        "Est. Time": "hours",
        "Target Completion": "deadline",
        "Status": "status",
    }
    assert [sheet.title for sheet in walk.upload.sheets if sheet.is_a_list] == ["January", "February", "Done 2026"]
    walk.start.answers.meanings |= {("", "January"): "works", ("", "February"): "works"}
    assert [(mark.sheet.title, mark.rows) for mark in walk.marks][-1] == ("February", (3,))
    walk.accept_proposals()
    works = walk.take()
    assert len(works) == 11
    assert (works["46202"]["deadline"], works["46103"]["hours"], works["46106"]["hours"]) == ("2027-02-28", "3", "6")
    assert works["46106 (2)"]["description"] == "Stay wire renewal"
    assert staffing.lacking_teams(walk.project.tables()) == ["Dave", "Mick", "Subbie"]


def test_a_cooperatives_export_keeps_its_minutes_and_its_coordinates(home, tmp_path):
    walk = Walk(home, offices.cooperative(tmp_path))
    assert walk.upload.is_ambiguous
    walk.start.answers.habits[DATE_ORDER] = DAY_FIRST
    assert list(walk.columns.values()) == ["work", "address", "description", "importance", "hours", "deadline", "lat"]
    walk.accept_proposals()
    works = list(walk.take().values())
    assert [row["hours"] for row in works] == ["0.75", "2", "3", "6", "0.75", "1.5", "6", "0.5"]
    assert (works[0]["deadline"], works[3]["lat"]) == ("2027-01-08", "-30.0346, -51.2177")
    assert works[-1]["work"].startswith("VISTORIA")


def test_a_town_halls_notebook_gets_names_towns_and_hours_by_kind(home, tmp_path):
    walk = Walk(home, offices.town_hall(tmp_path))
    assert walk.columns == {"Qué hay que hacer": "description", "Dónde": "address", "Para cuándo": "deadline"}
    titles = walk.marks[0]
    assert (titles.are_titles, titles.rows) == (True, (4, 10))
    titles.use_as_towns(walk.start.answers)
    walk.accept_proposals()
    assert [mark.rows for mark in walk.marks] == [(5, 6, 11, 13), (7,), (8, 12)]
    for mark, hours in zip(walk.marks, "143", strict=True):
        mark.mend(walk.start.answers, hours)
    works = walk.take()
    assert [(row["town"], row["hours"]) for row in works.values()] == [
        *(("LA SERENA", hours) for hours in "1143"),
        *(("COQUIMBO", hours) for hours in "131"),
    ]
    assert works["Podar ramas, Av. Costanera"]["deadline"] == "2027-02-15"


def test_bare_numbers_that_look_like_minutes_are_asked_about(home, tmp_path):
    walk = Walk(
        home, csv_file(tmp_path, "OS;Cidade;Tempo\n101;Sinimbu;45\n102;Sinimbu;120\n103;Sinimbu;90\n104;Sinimbu;2h\n")
    )
    assert walk.upload.is_ambiguous
    walk.start.answers.habits[UNIT] = IN_MINUTES
    assert [row["hours"] for row in walk.take().values()] == ["0.75", "2", "1.5", "2"]


def test_a_column_that_is_said_to_be_a_note_is_not_read(home, tmp_path):
    walk = Walk(home, csv_file(tmp_path, "work,hours,Status,Town\nA,1,done,X\nB,1,done,X\n"))
    (sheet,) = walk.upload.sheets
    walk.start.answers.mean(sheet, "Status", "")
    walk.take()
    staffing.add_teams(walk.project, "Sede", ["Azul"], at=Location(town="X"))
    assert {work.status for work in build_problem(walk.project.tables()).works.values()} == {"open"}


def test_phases_that_disagree_about_their_work_are_mended_in_the_sheets_row(home, tmp_path):
    walk = Walk(home, csv_file(tmp_path, "work,phase,hours,deadline\nA,1,2,2027-01-05\nA,2,x,2027-01-09\n"))
    marks = {mark.column.name: mark for mark in walk.marks}
    assert [mark.rows for mark in marks.values()] == [(3,), (3,)]
    marks["deadline"].mend(walk.start.answers, "2027-01-09")
    marks["hours"].mend(walk.start.answers, "5")
    assert walk.take()["A"]["deadline"] == "2027-01-09"
    assert [row["hours"] for row in walk.project.rows("phases")] == ["2", "5"]


def test_another_sheet_replaces_the_works_and_keeps_what_was_typed(home, tmp_path):
    walk = Walk(home, csv_file(tmp_path, "work,hours,town\nA,1,X\nB,1,X\nC,1,X\n"))
    walk.take()
    staffing.add_teams(walk.project, "Sede", ["Azul"], at=Location(town="X"))
    walk.project.update(lambda now: now.with_rows("corrections", [{"site": s, "lat": "1", "lon": "1"} for s in "AB"]))
    starting.use_files(walk.project, {"other.csv": b"work,hours,town\nA,2,X\nB,1,Y\n"})
    walk.start = starting.start_of(walk.project)
    assert list(walk.take()) == ["A", "B"]
    whole = walk.project.whole_tables()
    assert (len(whole.rows("works")), len(whole.rows("teams"))) == (2, 1)
    assert [row["site"] for row in whole.rows("corrections")] == ["A"]  # B is somewhere else now


def test_giving_up_deletes_only_that_project(home, tmp_path):
    kept, given_up = (Walk(home, offices.town_hall(tmp_path)).project for _ in range(2))
    starting.give_up(home, given_up)
    assert [project.path for project in projects.all_projects(home)] == [home.path, kept.path]
    assert Walk(home, offices.town_hall(tmp_path)).project.path != given_up.path
    with pytest.raises(InputError):
        starting.give_up(home, home)
    assert home.rows("teams")


def test_next_weeks_sheet_needs_no_guess_and_its_mends_are_proposed_again(home, tmp_path):
    walk = Walk(home, file := offices.untidy(tmp_path))
    for mark, text in zip(walk.marks, ("2027-01-22", "7"), strict=True):
        mark.mend(walk.start.answers, text)
    walk.take()
    project, answers = walk.project, Answers()

    def read():
        upload = read_upload({file.name: file.read_bytes()}, answers, project.tables())
        faults = importing.faults_brought(importing.preview(project, upload.tables, Options()))
        return upload, Marking(upload, faults, answers, project.tables(), TODAY).marks

    upload, marks = read()
    assert not any(column.guess for column in upload.sheets[0].columns)
    assert [(mark.rows, mark.proposal.text) for mark in marks] == [((12,), "2027-01-22"), ((31,), "7")]
    for mark in marks:
        mark.leave_out(answers)
    upload, marks = read()
    done = importing.take_in(project, upload.tables, Options(whole_list=True, still_listed=upload.left_out))
    assert (marks, done.closed, works_of(project)["OT-2626"]["hours"]) == ([], (), "7")


@pytest.mark.parametrize(
    ("country", "zone", "expected"),
    [
        ("BR", "America/Manaus", ("America/Manaus", 528, {0, 1, 2, 3, 4})),
        ("BR", "UTC", ("America/Sao_Paulo", 528, {0, 1, 2, 3, 4})),
        ("SA", "Europe/Madrid", ("Asia/Riyadh", 480, {6, 0, 1, 2, 3})),
    ],
)
def test_a_day_is_proposed_from_the_country(country, zone, expected):
    day = working_day.proposed_day(Tables(), country, zone)
    assert (day.zone, day.minutes, day.workdays) == expected
    assert day.lunch_minutes == 60


def test_what_the_files_say_of_the_day_wins_over_the_custom():
    tables = Tables(settings={"calendar": {"country": "Brasil", "subdivision": "rs", "day_hours": 6}})
    day = working_day.proposed_day(tables, working_day.given_country(tables), "")
    assert (day.country, day.state, day.minutes, day.lunch_minutes) == ("BR", "RS", 360, 60)


def test_a_lunch_outside_the_day_is_refused(home):
    with pytest.raises(InputError, match="outside the working day"):
        working_day.save_day(home, working_day.WorkingDay("BR", lunch_start=19 * 60))
    assert home.tables().settings == {}


def test_a_file_that_cannot_be_opened_leaves_no_project(home):
    with pytest.raises(InputError, match="damaged"):
        starting.begin(home, home, {"list.xlsx": b"PK\x03\x04 cut short"})
    assert len(projects.all_projects(home)) == 1


def test_a_name_that_two_tabs_have_in_the_same_row_is_marked(home, tmp_path):
    tabs = {month: [["work", "hours", "town"], ["A", hours, "X"]] for month, hours in (("May", 1), ("June", 2))}
    walk = Walk(home, xlsx(tmp_path / "list.xlsx", tabs))
    walk.start.answers.meanings |= {("", month): "works" for month in tabs}
    walk.accept_proposals()
    assert {name: row["hours"] for name, row in walk.take().items()} == {"A": "1", "A (2)": "2"}


def test_no_guess_changes_what_a_running_project_already_has():
    project = Tables().with_rows("works", [{"work": "A", "deadline": "", "Gang": "Dave"}])
    project = project.with_rows("phases", [{"work": "A", "phase": "1", "hours": "2"}])
    upload = read_upload({"list.csv": b"work,deadline,Gang,Takes\nA,2027-01-05,Dave,3h\n"}, Answers(), project)
    assert [column.column for column in upload.sheets[0].columns] == ["work", "deadline", "", ""]


def test_the_notice_of_outages_is_proposed_for_the_country_and_the_answer_is_kept(home):
    day = working_day.proposed_day(Tables(), "BR", "")
    assert day.notice_days == 3
    working_day.save_day(home, replace(day, notice_days=0))
    assert home.tables().settings["schedule"]["outage_notice_days"] == 0
    assert working_day.proposed_day(home.tables(), "BR", "").notice_days == 0
