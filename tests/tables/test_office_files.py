"""The commands, on the files of `office_files/`."""

import csv
import re
import shutil
from pathlib import Path

import icalendar
import openpyxl
import pytest

from geo_scheduler.cli import main
from geo_scheduler.tables import read_schedule, read_tables

CASES = Path(__file__).parent / "office_files"
EXPORT = "export in --out out"
SCHEDULE = "schedule in --method classic --out out"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(case, command, status=0):
        shutil.copytree(CASES / case, tmp_path, dirs_exist_ok=True)
        with pytest.raises(SystemExit) as ended:
            main(command.split())
        printed = "".join(capsys.readouterr())
        assert ended.value.code == status, printed
        return printed

    return run


def cells(file, columns):
    with Path(file).open(encoding="utf-8", newline="") as lines:
        return [" ".join(row[name] for name in columns.split()).strip() for row in csv.DictReader(lines)]


WORKS = {
    "durations-in-days": ("hours", ["17.6", "13.2", "4.4"], "a day was taken as 8.8 hours"),
    "empty-and-sap-dates": ("deadline materials_date", ["", "", "2027-03-15", "2027-03-15 18:00"], "backlog"),
    "hidden-sheet-wins": ("work", ["NEW"], "[Antiga] is hidden, and was not read"),
    "html-named-xls": ("work deadline hours", ["000123 2027-03-15 4.5"], "works: obras.xls"),
    "merged-hours-multiplied": ("hours", ["9", "9", "9"], "counted in full for each of its rows: row 2-4"),
    "minutes-mapped-as-hours": ("hours", ["1.5"], "minutes were turned into hours"),
    "os-and-servico-columns": ("work description", ["1001 Troca de poste", "1002 Poda", "1003 Poda"], 'from "OS"'),
    "pipe-framed-list": ("work hours", ["000040001234 4.5"], "obras.txt, row 5"),
    "priority-direction": ("importance", ["1", "5"], "with 1 as the most urgent"),
    "priority-words": ("importance", ["1", "2", "3", "4", "2"], '"Baixa" → 4'),
    "quote-swallows-rows": ("work", ["1", "2", "3", "4"], "stray quotation mark"),
    "struck-and-filtered-rows": ("work", ["A", "B", "C"], "struck-through cells were read like the rest: row 3"),
    "two-row-header": ("work hours", ["A 4"], "[Obras], row 3"),
    "unit-in-number-format": ("hours", ["17.6", "1.5"], "minutes were turned into hours"),
    "xlsx-zip-times-differ": ("work", ["A"], "[Obras], row 2"),
}


@pytest.mark.parametrize("case", WORKS)
def test_works_as_they_are_read(run, case):
    columns, expected, words = WORKS[case]
    assert words in run(case, EXPORT)
    assert cells("out/works.csv", columns) == expected


STOPS = {
    "absences-file-ignored": ("A Beta 08:00", "absences: Férias 2027.xlsx [Ausências]"),
    "closed-works-scheduled": ("A Alfa 08:00", "get no teams: B, C"),
    "equipe-column-advice": ("A Beta 08:00", "was read as lead_team"),
    "shift-pm-window": ("A Alfa 13:00", "works: obras.csv"),
}


@pytest.mark.parametrize("case", STOPS)
def test_schedules(run, case):
    stop, words = STOPS[case]
    assert words in run(case, SCHEDULE)
    assert cells("out/schedule.csv", "work team start") == [stop]


SITES = {
    "crash-kml-open-ring": ("in/obras.kml", ["-29.91 -71.25", "-29.915 -71.245"]),
    "kml-folder-named-sites": ("in/obras.kml", ["-29.91 -71.25", "-29.91 -71.24"]),
    "shapefile": ("s.shp", ["-29.678 -51.45", "-29.73 -51.56"]),
    "zipped-shapefile": ("in/obras.zip", ["-29.91 -71.25"]),
}


@pytest.mark.parametrize("case", SITES)
def test_sites(run, case):
    file, points = SITES[case]
    run(case, f"locate {file} --out found.csv")
    assert cells("found.csv", "lat lon") == points


def test_a_range_of_days_is_no_date(run):
    assert 'row 2, column Data dos materiais: "11-12/03" is not a date' in run("day-range-read-as-2003", SCHEDULE, 2)


def test_a_zips_top_folder_wins(run):
    assert "not read: p.zip [p/antigo/]" in run("zip-subfolder-wins", "plan in/p.zip --out out")
    assert cells("out/plan.csv", "work") == ["NEW"]


def test_a_long_team_name_with_an_emoji_fits_its_sheet(run):
    run("crash-emoji-in-long-team", SCHEDULE)
    (team,) = cells("in/teams.csv", "team")
    title = openpyxl.load_workbook("out/schedule.xlsx").sheetnames[-1]
    assert team.startswith(title)
    assert len(title.encode("utf-16-le")) in (60, 62)


def test_a_schedule_that_is_read_back_has_the_inputs_names(run):
    assert "No rule is broken" in run("schedule-name-case", "check in edited.csv")
    replan = f"{SCHEDULE} --from 2027-03-03 --previous"
    assert "Nothing moved" in run("previous-lost-zeros", f"{replan} previous.csv")
    assert cells("out/schedule.csv", "work date") == ["000123 2027-03-01", "000124 2027-03-01", "000124 2027-03-02"]
    Path("typo.csv").write_text(Path("previous.csv").read_text().replace("123", "123x"))
    assert 'not in the works table: 123x. Did you mean "000123"?' in run("previous-lost-zeros", f"{replan} typo.csv")


def test_each_replanning_raises_the_calendars_sequence(run):
    def sequence(folder, more=""):
        run("calendar-sequence-stays-0", f"schedule in --method classic --crew-files --out {folder} {more}")
        (number,) = set(re.findall(r"SEQUENCE:(\d+)", Path(folder, "calendars/T1.ics").read_text()))
        return int(number)

    replan = "--from 2027-03-02 --absent T1=2027-03-02 --previous {}/schedule.csv".format
    assert sequence("first") < sequence("second", replan("first")) < sequence("third", replan("second"))


def test_an_idle_teams_calendar_has_a_component_and_no_event(run):
    run("equipe-column-advice", f"{SCHEDULE} --crew-files")
    calendar = icalendar.Calendar.from_ical(Path("out/calendars/Alfa.ics").read_bytes())
    assert [part.name for part in calendar.subcomponents] == ["VTIMEZONE"]


def test_csv_for_excel_reads_back_the_same(run):
    case = "csv-out-brazilian-excel"
    run(case, SCHEDULE)
    assert Path("out/schedule.csv").read_bytes().startswith(b"date,team,")
    run(case, "schedule in --method classic --out br --excel pt_BR")
    content = Path("br/schedule.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbfdate;team;")
    assert b';"=""000123""";1;08:00;12:30;4,50;' in content
    assert read_schedule("br/schedule.csv") == read_schedule("out/schedule.csv")
    run(case, "export in --out en --excel en")
    assert Path("en/works.csv").read_bytes().startswith(b"\xef\xbb\xbfwork,")
    assert read_tables("en") == read_tables("in")
