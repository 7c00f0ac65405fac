"""Bad input: every fault at once, each where it was typed."""

import zipfile

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.model import InputError
from geo_scheduler.tables import limits
from geo_scheduler.tables.reading.reader import read_files
from geo_scheduler.tables.schema import SETTINGS, TABLES
from tests.tables.forms import (
    CLEAN,
    NO_BREAK,
    SHEETS,
    delimited,
    faults_of,
    folder,
    ods,
    ods_cell,
    places,
    problem_of,
    xlsx,
)


def test_faults_of_reading_and_of_validation_come_together(tmp_path):
    works = "Obras\nObra;Prazo;Base;Deslocamento\n007;03/04/2027;Sede;1\n007;2027-03-01;Sedee;1\n\nB2;amanhã;;5\n"
    phases = "work,phase,hours,teams\n007,1,-2,1\n007,3,2,3\nB2,1,1,1\n7,1,x,1\n"
    faults = faults_of(folder(tmp_path, works=works, phases=phases, settings="\n[calendar]\nday_hour = 8\n"))
    assert sorted(places(faults)) == [
        ("phases.csv", 2, "hours"),
        ("phases.csv", 3, "phase"),
        ("phases.csv", 3, "teams"),
        ("phases.csv", 5, "hours"),
        ("phases.csv", 5, "work"),
        ("settings.toml", 3, "calendar.day_hour"),
        ("works.csv", 3, "Prazo"),
        ("works.csv", 4, "Base"),
        ("works.csv", 4, "Obra"),
        ("works.csv", 6, "Prazo"),
    ]
    assert all(fault.cure for fault in faults)
    for suggestion in ("007", "Sede", "calendar.day_hours"):
        assert any(f'Did you mean "{suggestion}"?' in fault.cure for fault in faults)


ONE = "work,deadline,{}\n007,2027-03-15,{}\nB2,2027-03-15,\n".format
ITEMS = "item\npole\nbolt\n"
UNTIL = "settings", None, "schedule_until"
BAD = {
    "no teams table": ({"teams": None}, ("teams", None, "")),
    "no rows": ({"teams": "team,base\n"}, ("teams.csv", None, "")),
    "no column": ({"works": "work,when\n007,x\nB2,y\n"}, ("works.csv", None, "deadline")),
    "two columns alike": ({"works": ONE("ciudad,comuna", ",")}, ("works.csv", 1, "comuna")),
    "a stray comma": ({"works": ONE("travel_hours", "1,5")}, ("works.csv", 2, "")),
    "a stray comma before an empty cell": ({"works": ONE("travel_hours,region", "1,5,")}, ("works.csv", 2, "")),
    "an open quotation": ({"teams": 'team,base\nA,Sede\n"B,Sede\nC,Sede\n'}, ("teams.csv", 3, "")),
    "not text": ({"teams": bytes(range(256))}, ("teams.csv", None, "")),
    "endless commas": ({"teams": "," * 30_000}, ("teams.csv", None, "")),
    "a web page": ({"teams": "<html><table>"}, ("teams.csv", None, "")),
    "one table twice": ({"equipes": CLEAN["teams.csv"]}, ("teams.csv", None, "")),
    "year": ({"works": ONE("materials_date", "0027-03-01")}, ("works.csv", 2, "materials_date")),
    "importance": ({"works": ONE("importance", "0")}, ("works.csv", 2, "importance")),
    "lead team": ({"works": ONE("lead_team", "Z")}, ("works.csv", 2, "lead_team")),
    "hours twice": ({"works": ONE("hours", "3")}, ("works.csv", 2, "hours")),
    "a fixed date that would be lost": ({"works": ONE("fixed_date", "2027-03-01")}, ("works.csv", 2, "fixed_date")),
    "named as a base": ({"works": ONE("x", "") + "Sede,2027-03-01\n"}, ("works.csv", 4, "work")),
    "lead of another base": (
        {"bases": "base\nSede\nSul\n", "teams": CLEAN["teams.csv"] + "C,Sul\n",
         "works": ONE("base,lead_team", "Sede,C")},
        ("works.csv", 2, "lead_team"),
    ),
    "half a team": ({"phases": "work,phase,hours,teams\nB2,1,2,1.5\n"}, ("phases.csv", 2, "teams")),
    "no hours": ({"phases": "work,phase,hours\nB2,1,0\n"}, ("phases.csv", 2, "hours")),
    "no first phase": ({"phases": "work,phase,hours\nB2,2,1\n"}, ("phases.csv", 2, "phase")),
    "a phase twice": ({"phases": "work,phase,hours\nB2,1,1\nB2,1,2\n"}, ("phases.csv", 3, "phase")),
    "window": ({"phases": "work,phase,hours,shift\nB2,1,1,11:00-09:00\n"}, ("phases.csv", 2, "shift")),
    "estimates": ({"phases": "work,phase,hours,optimistic_hours\nB2,1,1,2\n"}, ("phases.csv", 2, "optimistic_hours")),
    "a team's day": ({"teams": "team,base,day_hours\nA,Sede,23\nB,Sede,\n"}, ("teams.csv", 2, "day_hours")),
    "absence": ({"absences": "team,first_day,last_day\nA,2027-02-05,2027-02-01\n"}, ("absences.csv", 2, "last_day")),
    "month": ({"reserves": "type,month,hours\nEM,2027-13,5\n"}, ("reserves.csv", 2, "month")),
    "latitude": ({"places": "place,lat,lon\nX,-129,-51\n"}, ("places.csv", 2, "lat")),
    "minutes": ({"travel": "site,Sede,B2\nSede,0,-5\nB2,5,0\n"}, ("travel.csv", 2, "B2")),
    "not square": ({"travel": "site,Sede,B2\nSede,0,5\n"}, ("travel.csv", None, "B2")),
    "proximity": ({"proximity": "region,N,S\nN,0,3\nS,1,0\n"}, ("proximity.csv", 2, "S")),
    "region": ({"proximity": "region,N\nN,0\n", "works": ONE("region", "S")}, ("works.csv", 2, "region")),
    "pin": ({"pins": "work,phase,date\nB2,2,2027-02-02\n"}, ("pins.csv", 2, "phase")),
    "progress": ({"progress": "date,work,phase,status\n2027-02-02,B2,1,parcial\n"}, ("progress.csv", 2, "hours_left")),
    "need": ({"items": ITEMS, "needs": "work,item,quantity\nB2,wire,1\n"}, ("needs.csv", 2, "item")),
    "lot": ({"items": "item,lot_rule\npole,fixed_quantity\n"}, ("items.csv", 2, "lot_size")),
    "kit": ({"items": ITEMS, "kits": "kit,item,quantity\npole,pole,1\n"}, ("kits.csv", 2, "item")),
    "toml": ({"settings": "start = 2027-02-01\nname = Sul\n"}, ("settings.toml", 2, "")),
    "setting's value": ({"settings": "planning_months = 61"}, ("settings.toml", 1, "planning_months")),
    "no working day": ({"settings": 'calendar.workdays = ["xyz"]'}, ("settings.toml", 1, "calendar.workdays")),
    "address": ({"settings": 'roads.osrm_url = "localhost"'}, ("settings.toml", 1, "roads.osrm_url")),
    "backwards": ({"settings": "start = 2027-02-01\nschedule_until = 2027-01-01"}, UNTIL),
    "horizon too long": ({"settings": "start = 2027-02-01\nschedule_until = 2037-01-01"}, UNTIL),
    "country": ({"settings": 'calendar.country = "Atlantis"'}, ("settings", None, "calendar.country")),
    "state": ({"bases": "base,country,subdivision\nSede,BR,XX\n"}, ("bases.csv", 2, "subdivision")),
    "time zone": ({"bases": "base,timezone\nSede,America/Sao Paolo\n"}, ("bases.csv", 2, "timezone")),
}  # fmt: skip


@pytest.mark.parametrize(("files", "place"), BAD.values(), ids=BAD)
def test_one_mistake_is_one_fault(tmp_path, files, place):
    assert places(faults_of(folder(tmp_path, **files))) == [place]


def test_a_missing_input_and_a_damaged_workbook(tmp_path):
    assert "no such file" in faults_of(tmp_path / "nothing")[0].problem
    book = xlsx(tmp_path / "book.xlsx", SHEETS)
    book.write_bytes(book.read_bytes()[:900])
    assert ["damaged" in fault.problem for fault in faults_of(book)] == [True]


def test_what_is_passed_over_is_noted(tmp_path):
    phases = "work,phase,hours,fixed_dat\n007,1,2,2027-03-01\n"
    notes = problem_of(folder(tmp_path, phases=phases, absenses="team\n", witness="x\n")).notes
    assert [note.split(".")[0] for note in notes[:2]] == ["absenses", "phases"]
    assert "fixed_date" in notes[1]
    assert notes[2].endswith("are not scheduled (1): B2.")
    assert notes[3:] == (NO_BREAK,)


@pytest.mark.parametrize("heading", ["Deslocamento (km)", "Deslocamento (ida e volta)"])
def test_a_column_in_other_units_is_not_taken_for_hours(tmp_path, heading):
    assert problem_of(folder(tmp_path, works=ONE(heading, "3"))).works["007"].travel_minutes is None


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [("FILE_BYTES", 90, "larger than"), ("ROWS", 2, "rows"), ("COLUMNS", 5, "columns"), ("TEAMS", 1, "teams")],
)
def test_limits(tmp_path, monkeypatch, limit, value, words):
    monkeypatch.setattr(limits, limit, value)
    (fault,) = faults_of(folder(tmp_path))
    assert words in fault.problem


def test_a_workbook_that_unpacks_to_gigabytes_is_refused_unopened(tmp_path):
    book = xlsx(tmp_path / "book.xlsx", SHEETS)
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 1000)
        archive.filelist[-1].file_size = 3_000_000_000
    assert ["unpacks to more" in fault.problem for fault in faults_of(book)] == [True]


def test_a_workbook_that_understates_its_size_is_refused(tmp_path):
    book = xlsx(tmp_path / "book.xlsx", SHEETS)
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 100_000)
        archive.filelist[-1].file_size = 10
    assert ["damaged" in fault.problem for fault in faults_of(book)] == [True]


def test_a_far_cell_is_refused_before_the_sheet_is_loaded(tmp_path):
    book = xlsx(tmp_path / "book.xlsx", SHEETS, lambda book: book["teams"].cell(20_000, 16_384, "x"))
    assert "20000 rows by 16384 columns" in faults_of(book)[0].problem
    book = ods(tmp_path / "book.ods", SHEETS | {"teams": [[ods_cell("x", numbercolumnsrepeated=10**9)]]})
    assert "1000000000 columns" in faults_of(book)[0].problem


CELLS = st.sampled_from(
    ["", "1", "2", "-1", "A", "B2", "007", "Sede", "2027-02-03", "3/4/27", "1,250", "Total", "partly", ";", "²"]
)


@settings(max_examples=150)
@given(st.data())
def test_any_table_gives_a_problem_or_faults_and_never_a_crash(data):
    name = data.draw(st.sampled_from([*TABLES, "settings"]))
    known = [*TABLES[name].by_name] if name in TABLES else ["setting", "value"]
    head = data.draw(st.lists(st.sampled_from([*known, "", "B2"]), max_size=6)) + known[: data.draw(st.integers(0, 4))]
    cells = CELLS | st.text(max_size=4) | st.sampled_from([key.replace("*", "x") for key in SETTINGS])
    rows = data.draw(st.lists(st.lists(cells, max_size=len(head) + 1), max_size=4))
    files = CLEAN | {f"{name}.csv": delimited([head, *rows], data.draw(st.sampled_from(",;")))}
    reading = read_files({file: text.encode() for file, text in files.items()})
    faults = reading.all_faults(reading.tables)
    assert all(fault.problem and fault.cure for fault in faults), InputError(faults)
