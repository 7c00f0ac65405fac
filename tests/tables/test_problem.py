"""What `build_problem` fills in and resolves."""

from datetime import date, datetime
from decimal import Decimal

from geo_scheduler.model import Point, Reserve, Window
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.tables.schema import SETTINGS, TABLES
from tests.builders import ROOT
from tests.tables.forms import NO_BREAK, folder, problem_of

TWO_BASES = {"bases": "base\nSede\nSul\n", "teams": "team,base\nA,Sede\nB,Sede\nC,Sul\n"}


def test_defaults_run_from_today(tmp_path):
    settings = build_problem(read_tables(folder(tmp_path, settings=None)), now=datetime(2027, 12, 20, 12)).settings
    assert (settings.start, settings.planning_months) == (date(2027, 12, 20), 12)
    assert settings.schedule_until == date(2028, 1, 31)


def test_the_plan_covers_the_schedule(tmp_path):
    problem = problem_of(
        folder(tmp_path, settings="start = 2027-02-01\nplanning_months = 1\nschedule_until = 2027-04-02")
    )
    assert (problem.settings.planning_months, problem.notes) == (
        3,
        ("3 months are planned, so as to cover the schedule.", NO_BREAK),
    )


def test_settings_reach_their_places(tmp_path):
    text = """start = "2027-02-01"
        [calendar]
        day_start = 08:15:00
        day_hours = "7:20"
        [types."M.C"]
        notice_days = 60
        [schedule]
        outage_notice_days = 5
        priority_rule = "critical ratio"
        [roads]
        file = "rs.osm.pbf"
        speeds = { track = 12 }
        [weights]
        overtime = 2
    """
    problem = problem_of(folder(tmp_path, settings=text))
    settings = problem.settings
    assert (settings.calendar.day_start, settings.calendar.day_minutes) == (495, 440)
    assert (settings.types["M.C"].notice_days, settings.priority_rule, settings.weights.overtime) == (
        60,
        "critical-ratio",
        2,
    )
    assert (settings.roads.file, settings.roads.speeds) == (tmp_path / "rs.osm.pbf", {"track": 12})
    assert [(phase.outage, phase.notice_days) for phase in problem.works["007"].phases] == [(False, 0), (True, 5)]
    assert problem.works["B2"].phases[0].shift == Window(840, 840)


def test_each_base_has_its_own_states_holidays_and_each_team_its_own_hours(tmp_path):
    settings = 'start = 2027-02-01\n[calendar]\ncountry = "Brasil"\nsubdivision = "rs"\nholidays = [2027-02-09]'
    bases = "base,subdivision,timezone\nSede,,\nSul,São Paulo,america/sao_paulo\n"
    teams = "team,base,day_hours,workdays\nA,Sede,,\nB,Sede,6,tue-sat\nC,Sul,,\n"
    absences = "team,first_day,last_day\nA,2027-02-02,2027-02-03\n"
    a, b, c = problem_of(
        folder(tmp_path, settings=settings, bases=bases, teams=teams, absences=absences)
    ).teams.values()
    days = date(2027, 9, 20), date(2027, 7, 9), date(2027, 2, 9), date(2031, 4, 21)  # RS, SP, the user's, national
    assert [day in a.calendar.holidays for day in days] == [True, False, True, True]
    assert [day in c.calendar.holidays for day in days] == [False, True, True, True]
    assert (b.calendar.day_minutes, b.calendar.workdays, b.calendar.holidays) == (
        360,
        {1, 2, 3, 4, 5},
        a.calendar.holidays,
    )
    assert (c.calendar.timezone, a.absent) == ("America/Sao_Paulo", {date(2027, 2, 2), date(2027, 2, 3)})


def test_a_works_base_and_crew(tmp_path):
    works = "work,deadline,base,lead_team,crew\nX,2027-03-01,Sul,,\nY,2027-03-01,,B,A;B\nZ,2027-03-01,,,\n"
    found = problem_of(folder(tmp_path, works=works, phases=None, **TWO_BASES)).works.values()
    assert [(work.base, work.crew) for work in found] == [("Sul", ()), ("Sede", ("B", "A")), ("", ())]


def test_conflicts_are_not_bad_input(tmp_path):
    works = "work,deadline,materials_date,skills,hours,fixed_date\nX,2020-01-01,2027-06-01,Diving,3,2019-05-05\n"
    (phase,) = problem_of(folder(tmp_path, works=works, phases=None)).works["X"].phases
    assert (phase.minutes, phase.fixed_date) == (180, date(2019, 5, 5))


def test_skills_and_types_match_in_any_case_but_distinct_names_stay_distinct(tmp_path):
    files = {
        "teams": "team,base,skills\na,Sede,Linha Viva\nA,Sede,\n",
        "works": "work,deadline,type,skills,lead_team,hours\nX,2027-03-01,em,LINHA VIVA,A,1\n",
    }
    problem = problem_of(folder(tmp_path, phases=None, settings="types.EM.emergency = true", **files))
    work = problem.works["X"]
    assert (work.type, work.crew, [team.name for team in problem.teams_for(work)]) == ("EM", ("A",), ["a"])


def test_a_reserve_with_no_base_is_held_at_each(tmp_path):
    reserves = "type,month,hours,base\nEM,2027-02,10,\nEM,2027-02,1,Sul\n"
    month = date(2027, 2, 1)
    held = problem_of(folder(tmp_path, reserves=reserves, **TWO_BASES)).reserves
    assert held == (Reserve("EM", month, "Sede", 600), Reserve("EM", month, "Sul", 660))


def test_the_other_tables(tmp_path):
    files = {
        "proximity": "region,N,S\nN,,2\nS,,\n",
        "corrections": "site,lat,lon\nB2,-29.5,-51\nGone,1,1\n",
        "progress": "date,work,phase,status,hours_left,hours\n2027-02-02,B2,1,Parcial,0:30,2\n",
        "items": "item,lead_days\npole,10\n",
        "kits": "kit,item,quantity\nline,pole,2.5\n",
        "needs": "work,item,quantity\nB2,line,3\n",
        "stock": "item,quantity\npole,4\n",
    }
    problem = problem_of(folder(tmp_path, **files))
    assert problem.proximity == {"N": {"N": 0, "S": 2}, "S": {"N": 2, "S": 0}}
    assert problem.corrections == {"B2": Point(-29.5, -51)}
    assert [(report.status, report.minutes_left, report.minutes) for report in problem.progress] == [
        ("partly", 30, 120)
    ]
    assert problem.materials.items["line"].contents == {"pole": Decimal("2.5")}
    assert [(supply.base, supply.day) for supply in problem.materials.supplies] == [("Sede", None)]


def test_the_manual_names_every_table_column_and_setting():
    manual = (ROOT / "docs" / "tables.md").read_text("utf-8")
    names = {*TABLES, *(name for layout in TABLES.values() for name in layout.offered), *SETTINGS}
    assert [name for name in names if f"`{name.replace('*', 'NAME')}`" not in manual] == []


def test_a_bare_list_of_towns_is_enough_for_regions(tmp_path):
    (tmp_path / "lista.csv").write_text("Cidade\nOrdino\nCanillo\nOrdino\n", "utf-8")
    problem = build_problem(read_tables(tmp_path / "lista.csv"), sites_only=True)
    towns = {site: location.town for site, location in problem.locations.items()}
    assert towns == {"Base": "Ordino", "Ordino": "Ordino", "Canillo": "Canillo", "Ordino (2)": "Ordino"}
    assert "start from Ordino" in problem.notes[-1]
