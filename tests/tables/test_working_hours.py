"""Breaks, and hours that differ by weekday."""

from datetime import date

import pytest

from geo_scheduler.exports import tables_workbook
from geo_scheduler.model import Window
from geo_scheduler.tables import read_tables, tables_files
from geo_scheduler.tables.reading.reader import read_files
from tests.tables.forms import NO_BREAK, SHEETS, faults_of, folder, places, problem_of, xlsx

WEEK = [date(2027, 2, n) for n in range(1, 8)]
START = "start = 2027-02-01\n"


def week_of(team):
    """Each working day's start and length, in hours."""
    days = [team.calendar.on(day) if team.works_on(day) else None for day in WEEK]
    return [day and (day.day_start / 60, day.day_minutes / 60) for day in days]


@pytest.mark.parametrize("typed", ['"11:00-14:00"', '["11:00", "14:00"]', "[11:00:00, 14:00:00]", '"11h às 14h"'])
def test_the_break_window(tmp_path, typed):
    problem = problem_of(folder(tmp_path, settings=f"{START}calendar.break_window = {typed}"))
    assert problem.teams["A"].calendar.break_starts == Window(660, 840)


def test_lists_may_be_spread_over_a_sheets_cells(tmp_path):
    rows = [["start", WEEK[0]], ["Janela do intervalo", "11h", "13h"], ["Previsão de emergências", 3, 2.5, 2, 2, 2]]
    settings = problem_of(xlsx(tmp_path / "book.xlsx", SHEETS | {"settings": rows})).settings
    assert settings.calendar.break_window == Window(660, 780)
    assert settings.emergency_forecast == (3, 2.5, 2, 2, 2, 0, 0)


@pytest.mark.parametrize(("start", "is_noted"), [("", False), ('break_start = "12:00"', True)])
def test_a_break_start_outside_the_window_moves_into_it(tmp_path, start, is_noted):
    problem = problem_of(folder(tmp_path, settings=f'{START}[calendar]\nbreak_window = "13:00-14:00"\n{start}'))
    assert problem.settings.calendar.usual_break == 780
    assert any("aimed at 13:00" in note for note in problem.notes) == is_noted


def test_a_teams_own_break_takes_the_window_along_only_if_it_must(tmp_path):
    teams = "team,base,Início do intervalo\nA,Sede,13h\nB,Sede,15:00\nC,Sede,\nD,Sede,when hungry\n"
    problem = problem_of(folder(tmp_path, teams=teams, settings=f'{START}calendar.break_window = "11:00-14:00"'))
    found = [(team.calendar.usual_break, *team.calendar.break_starts) for team in problem.teams.values()]
    assert found == [(780, 660, 840), (900, 840, 1020), (720, 660, 840), (720, 660, 840)]
    assert problem.notes[0].endswith("not read as a time of day: when hungry.")


@pytest.mark.parametrize("forecast", ["[3, 1.5, 2, 2, 2, 1]", '"3; 1,5; 2; 2; 2; 1"', '"3, 1.5, 2, 2, 2, 1, 0"'])
def test_the_schedules_settings(tmp_path, forecast):
    given = 'outage_margin_minutes = 0\nnotice_in_working_days = true\nreserve = "diária"\nemergency_forecast = '
    settings = problem_of(folder(tmp_path, settings=f"{START}[schedule]\n{given}{forecast}")).settings
    assert (settings.outage_margin, settings.notice_in_working_days, settings.daily_reserve) == (0, True, True)
    assert settings.emergency_forecast == (3, 1.5, 2, 2, 2, 1, 0)


@pytest.mark.parametrize(
    "line",
    [
        'calendar.break_window = "14:00-11:00"',
        'calendar.break_window = ["11:00", "12:00", "13:00"]',
        'schedule.reserve = "monthly"',
        "schedule.emergency_forecast = [1, 2]",
        "schedule.emergency_forecast = [0, 0, 0, 0, 0]",
        "schedule.emergency_forecast = [1, 1, -1, 1, 1]",
        "calendar.sat.day_hours = 23",
        "calendar.weekend.day_hours = 4",
    ],
)
def test_a_bad_setting_is_named(tmp_path, line):
    assert [fault.column for fault in faults_of(folder(tmp_path, settings=START + line))] == [line.split()[0]]


def test_a_team_has_a_row_for_each_set_of_days(tmp_path):
    teams = "team,base,workdays,day_start,day_hours,skills,van\n"
    teams += "A,Sede,sab,7:00,4,,\nB,Sede,,,,,\nA,Sede,seg a sex,,8,x,V1\n"
    found = problem_of(folder(tmp_path, teams=teams)).teams
    assert list(found) == ["A", "B"]
    assert week_of(found["A"]) == [(7.5, 8)] * 5 + [(7, 4), None]
    assert (found["A"].calendar.day_minutes, found["A"].skills, found["A"].extra) == (480, {"x"}, {"van": "V1"})


def test_the_settings_say_it_once_and_a_teams_filled_cells_win(tmp_path):
    settings = f'{START}[calendar]\nworkdays = "mon-sat"\nday_hours = 8\n[calendar."sábado"]\njornada = 4'
    teams = "team,base,workdays,day_start,day_hours\nA,Sede,,,\nB,Sede,,6:00,\nC,Sede,,,\nC,Sede,fri,,6\nD,Sede,,,7\n"
    found = problem_of(folder(tmp_path, settings=settings, teams=teams)).teams
    assert week_of(found["A"]) == [(7.5, 8)] * 5 + [(7.5, 4), None]
    assert week_of(found["B"]) == [(6, 8)] * 5 + [(6, 4), None]
    assert week_of(found["C"]) == [(7.5, 8)] * 4 + [(7.5, 6), (7.5, 4), None]
    assert week_of(found["D"]) == [(7.5, 7)] * 6 + [None]


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("A,Sede,fri-sat,,", "workdays", "Row 2 already gives team A its hours for Fri."),
        ("A,Sul,sat,,", "base", 'Row 2 gives team A "Sede" here.'),
        ("A,Sede,sat,y,", "skills", 'Row 2 gives team A "x" here.'),
        ("A,Sede,sat,,13:00", "break_start", 'Row 2 gives team A "12:00" here.'),
        ("B,Sul,,,", "team", '"B" is a duplicate of row 3.'),
    ],
)
def test_a_teams_rows_must_fit_together(tmp_path, row, column, words):
    teams = f"team,base,workdays,skills,break_start\nA,Sede,mon-fri,x,12:00\nB,Sede,,,\n{row}\n"
    faults = faults_of(folder(tmp_path, teams=teams, bases="base\nSede\nSul\n"))
    assert places(faults) == [("teams.csv", 4, column)]
    assert faults[0].problem.startswith(words)


@pytest.mark.parametrize(
    ("calendar", "notes"),
    [
        ("", (NO_BREAK,)),
        ("break_minutes = 60", ()),
        ("day_hours = 6", ()),
        ("day_hours = 6\nfri.day_hours = 7", (NO_BREAK,)),
        (
            "day_hours = 6\nsat.day_hours = 7",
            ("Hours are set for Sat, when no team works. Add it to calendar.workdays.",),
        ),
    ],
)
def test_notes_on_hours(tmp_path, calendar, notes):
    assert problem_of(folder(tmp_path, settings=f"{START}[calendar]\n{calendar}")).notes == notes


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_it_all_survives_an_export(tmp_path, language):
    settings = "schedule.emergency_forecast = [1.125, 1, 1, 1, 1]\n"
    settings += '[calendar]\nbreak_window = ["11h", "14h"]\nsat.day_hours = 4'
    teams = "team,base,workdays,day_hours,break_start\nA,Sede,mon-fri,8,13:00\nA,Sede,sat,,\nB,Sede,,,\n"
    tables = read_tables(folder(tmp_path, settings=START + settings, teams=teams))
    assert read_files(tables_files(tables)).tables == tables
    assert read_files({"all.xlsx": tables_workbook(tables, language)}).tables == tables
