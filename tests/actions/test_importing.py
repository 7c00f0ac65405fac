"""Imports from files, as an office runs them each night."""

import csv
import json

import pytest

import geo_scheduler as gs
from geo_scheduler.actions import by_hand, importing
from geo_scheduler.cli import main
from geo_scheduler.workspace import Workspace
from tests.actions.office import Office, day, job
from tests.builders import ELY

WORKS = "work,deadline,hours,travel_hours\nA,2027-03-01,4,0.5\nB,2027-03-19,3,0.5\n"
FILES = {
    "bases.csv": "base\nBase\n",
    "teams.csv": "team,base\nT1,Base\n",
    "works.csv": WORKS,
    "settings.toml": '[calendar]\ntimezone = "America/Sao_Paulo"\n',
}


class Terminal:
    def __init__(self, folder, monkeypatch, capsys):
        self.folder, self.monkeypatch, self.capsys = folder, monkeypatch, capsys
        monkeypatch.chdir(folder)
        self.at("01T06:00")
        self.write(**{f"in/{name}": text for name, text in FILES.items()})

    def at(self, moment):
        self.monkeypatch.setenv("GEO_SCHEDULER_NOW", f"2027-03-{moment}-03:00")

    def write(self, **files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_text(text, "utf-8")

    def run(self, line, status=0):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        printed = self.capsys.readouterr()
        assert ended.value.code == status, printed
        return printed.out + printed.err

    def send(self, name, text, flags="", status=0):
        self.write(**{name: text})
        return self.run(f"import {name} --into w.sqlite {flags}", status)

    def rows(self, file):
        return list(csv.DictReader((self.folder / file).read_text("utf-8").splitlines()))

    def states(self):
        self.run("status w.sqlite --out status.csv")
        return {row["work"]: row["state"] for row in self.rows("status.csv")}


@pytest.fixture
def shell(tmp_path, monkeypatch, capsys):
    return Terminal(tmp_path, monkeypatch, capsys)


@pytest.fixture
def depot(shell):
    shell.run("import in --into w.sqlite")
    shell.run("replan w.sqlite --iterations 30 --publish")
    return shell


def test_a_night_of_import_replan_and_status(depot):
    depot.at("02T18:00")
    depot.send("andamento.csv", "Data;Obra;Fase;Situação\n01/03/2027;a;1;Concluída\n28/02/2027;B;1;Não feito\n")
    printed = depot.send("list.csv", "work,deadline,hours,travel_hours\nC,2027-03-02,2,0.5\n", "--whole-list")
    assert "Closed, since the list lacks them (1)\n  B\n" in printed
    printed = depot.run("replan w.sqlite --iterations 30 --publish --out out")
    assert "All 3 works: late 1, done 1, closed 1." in printed and "Works late: 1." in printed
    assert depot.states() == {"A": "done", "B": "closed", "C": "late"}
    assert depot.rows("status.csv") == depot.rows("out/status.csv")
    late = depot.rows("status.csv")[-1]
    assert list(late) == ["work", "state", "next_date", "hours_left", "reason"]
    assert (late["next_date"], late["hours_left"]) == ("2027-03-03", "2")
    assert json.loads((depot.folder / "out" / "summary.json").read_text("utf-8"))["states"]["late"] == 1
    assert "No rule is broken" in depot.run("check w.sqlite out/schedule.csv")


def test_a_draft_is_not_published_unasked(depot):
    depot.send("more.csv", "work,deadline,hours,travel_hours\nC,2027-03-09,2,0.5\n")
    assert "Saved as a draft" in depot.run("replan w.sqlite --iterations 30")
    assert depot.states()["C"] == "blocked"
    assert "Replan" in depot.rows("status.csv")[-1]["reason"]


def test_the_released_commands_follow_a_workspaces_clock_and_record(depot):
    depot.at("03T18:00")
    depot.send("more.csv", "work,deadline,hours,travel_hours\nC,2027-03-03,2,0.5\n")
    depot.run("schedule w.sqlite --iterations 30 --out out")
    assert {row["work"]: row["date"] for row in depot.rows("out/schedule.csv")}["C"] == "2027-03-04"
    result = gs.schedule(gs.with_rain(gs.read("w.sqlite"), day(3)), iterations=30)
    assert [(piece.work, piece.day) for piece in result.schedule.pieces if piece.day > day(2)] == [("C", day(4))]


def test_files_follow_the_clock_only_where_they_give_no_start(shell):
    shell.at("03T18:00")
    assert gs.schedule("in", iterations=30).schedule.pieces[0].day == day(3)
    shell.write(**{"in/settings.toml": "start = 2027-03-01\n"})
    assert gs.schedule("in", iterations=30).schedule.pieces[0].day == day(0)


def test_a_study_keeps_its_dates_and_the_theses_forecasts_stay_for_later(shell):
    shell.run(f"import {ELY} --into w.sqlite")
    assert gs.schedule("w.sqlite", method="classic").schedule == gs.schedule(ELY, method="classic").schedule
    result = gs.replan("w.sqlite", iterations=30, publish=True)
    assert {piece.day.year for piece in result.schedule.pieces} == {2001}
    assert [shell.states()[name] for name in ("MC1806", "MC1807", "MP5", "MP6", "MC601")] == ["later"] * 4 + [
        "scheduled"
    ]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("x.csv", "work,deadline,hours\nB,2027-03-20,5\nC,2027-03-20,lots\n", "x.csv, row 3, column hours"),
        ("x.csv", "Obra,Prazo,Equipe principal\nB,2027-03-20,T9\n", 'x.csv, row 2, column Equipe principal: "T9"'),
        ("x.csv", "work,deadline\nB,2027-03-20\nB,2027-03-21\n", "x.csv, row 3, column work"),
        ("teams.csv", "base\nBase\n", "teams.csv, column team: This column is missing"),
        ("progress.csv", "date,work,phase,status\n2027-03-01,Z,1,done\n", "progress.csv, row 2, column work"),
        ("progress.csv", "date,work,phase,status\n2027-03-01,A,2,done\n", "progress.csv, row 2, column phase"),
        ("progress.csv", "date,work,phase,status\n2027-03-01,A,1,partly\n", "row 2, column hours_left"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(depot, name, text, words):
    before = (depot.folder / "w.sqlite").read_bytes()
    assert words in depot.send(name, text, "--whole-list", status=2)
    assert (depot.folder / "w.sqlite").read_bytes() == before


def test_bad_input_makes_no_workspace_and_a_bad_clock_is_named(shell, monkeypatch):
    shell.send("works.csv", "work,deadline,hours\nA,soon,2\n", status=2)
    assert list(shell.folder.glob("w.sqlite*")) == []
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "tonight")
    assert 'GEO_SCHEDULER_NOW: "tonight" is not a date' in shell.run("import in --into w.sqlite", 2)


def test_a_workspace_can_be_filled_one_table_at_a_time(shell):
    assert "The teams table is missing" in shell.run("import in/works.csv --into w.sqlite")
    assert shell.states() == {"A": "blocked", "B": "blocked"}
    shell.run("import in/teams.csv in/bases.csv --into w.sqlite --whole-list")
    shell.run("replan w.sqlite --iterations 30")
    assert shell.states()["B"] == "scheduled"


def test_a_returning_name_is_asked_about_and_answered_by_a_flag(depot):
    depot.at("02T18:00")
    depot.send("progress.csv", "date,work,phase,status\n2027-03-01,A,1,done\n")
    assert "Is it a new job?" in depot.send("works.csv", WORKS.replace("03-01,4", "03-25,6"))
    assert depot.states()["A"] == "blocked"
    depot.run("import --into w.sqlite --new-job A")
    depot.run("replan w.sqlite --iterations 30 --publish")
    assert (depot.states()["A"], depot.states()["A (2027-03-01)"]) == ("scheduled", "done")


def test_the_same_progress_each_night_is_taken_once_and_undoes_no_correction(depot):
    def send(status):
        depot.at("02T18:00")
        depot.send("progress.csv", f"date,work,phase,status\n2027-03-01,A,1,{status}\n")
        return depot.states()["A"], len(Workspace("w.sqlite").tables().record.reports)

    assert [send(status) for status in ("done", "done", "not_done", "done")] == [
        ("done", 1),
        ("done", 1),
        ("blocked", 2),
        ("done", 3),
    ]
    importing.undo_import(Workspace("w.sqlite"))
    assert depot.states()["A"] == "blocked"


def test_an_export_comes_back_in_without_a_change(depot):
    depot.at("02T18:00")
    depot.send("progress.csv", "date,work,phase,status,Remark\n2027-03-01,A,1,done,Wet\n")
    depot.send("works.csv", "work,deadline,hours,travel_hours\nC,2027-03-31,2,0.5\n", "--whole-list")
    depot.at("20T18:00")
    depot.run("replan w.sqlite --iterations 30 --publish")
    before, revision = depot.states(), Workspace("w.sqlite").revision()
    depot.run("export w.sqlite --out back")
    assert [row["work"] for row in depot.rows("back/works.csv")] == ["A", "B", "C"]
    assert depot.rows("back/progress.csv")[0]["Remark"] == "Wet"
    depot.run("import back --into w.sqlite --whole-list")
    assert (depot.states(), Workspace("w.sqlite").revision()) == (before, revision)


def test_the_lists_standing_open_does_not_undo_a_hold_but_a_change_of_its_word_does(tmp_path):
    office = Office(tmp_path, job("A", Situação="Em aberto"), job("B", Situação="Suspensa"))
    by_hand.set_status(office.workspace, "A", "on_hold")
    office.send(job("A", status="open"), job("B", status="on hold"), whole=True)
    assert (office.state("A"), office.state("B")) == ("on_hold", "on_hold")
    office.send(job("A", status="done"), job("B", status=""))
    office.publish()
    assert (office.state("A"), office.state("B")) == ("done", "scheduled")
    office.send(job("A", status="open"))
    assert office.states()["A"].hours_left == 4
    assert "status" not in office.workspace.rows("works")[0]


def test_hours_move_between_a_works_row_and_its_phases(tmp_path):
    office = Office(tmp_path, job("A", 4))
    office.send(phases=[{"work": "A", "phase": 1, "hours": 3}, {"work": "A", "phase": 2, "hours": 2}])
    assert office.states()["A"].hours_left == 5
    assert "phases that the file lacks" in office.send(phases=[{"work": "A", "phase": 1, "hours": 6}]).notes[0]
    assert office.states()["A"].hours_left == 8
    office.send(phases=[{"work": "A", "phase": 1, "hours": 6, "shift": "morning"}], whole=True)
    office.send(job("A", 7))
    assert (office.states()["A"].hours_left, office.workspace.rows("works")[0]["shift"]) == (7, "morning")


def test_a_whole_list_moves_the_offices_absences_and_leaves_those_made_here(tmp_path):
    def away(team, n):
        return {"team": team, "first_day": str(day(n)), "last_day": str(day(n))}

    office = Office(tmp_path, job("A"), absences=[away("T1", 0), away("T1", 8)])
    office.workspace.update(lambda tables: tables.adding("absences", [away("T2", 9)]))
    office.at(2).send(absences=[away("T1", 10)], whole=True)
    assert list(office.workspace.rows("absences")) == [away("T1", 0), away("T2", 9), away("T1", 10)]


def test_travel_tables_merge_without_making_up_a_time(tmp_path):
    def square(*sites):
        return [{"site": a} | {b: 0 if a == b else 20 for b in sites} for a in sites]

    office = Office(tmp_path, job("A", travel_hours=""), travel=square("Base", "A"))
    office.send(job("B", travel_hours=""), travel=square("Base", "B"))
    travel = office.result(office.publish()).case.travel
    assert (travel.between("Base", "A"), travel.between("B", "Base"), travel.between("A", "B")) == (20, 20, 40)
