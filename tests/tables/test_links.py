"""Reading the columns that link works, and refusing links that cannot hold."""

import pytest

from geo_scheduler.model import Equipment, Tables
from geo_scheduler.tables import build_problem, read_tables, tables_files, write_files
from geo_scheduler.tables.editing import followed_through
from geo_scheduler.tables.merging import merged
from tests.tables.forms import NO_BREAK, faults_of, folder, places, problem_of, rows_in, xlsx

WORKS = (
    "work,deadline,after,town\nPrune,2027-03-31,,Vicuña\nLine,2027-03-19,Prune,Vicuña\nSwitch,2027-03-31,,Paihuano\n"
)
PHASES = (
    "work,phase,hours,wait_days,outage_group,equipment,town\n"
    "Prune,1,6,,,,\nLine,1,5,,,crane,Vicuña\nLine,2,3,7,Feeder 4,,Paihuano\nSwitch,1,2,,Feeder 4,,\n"
)
LINKED = {"works": WORKS, "phases": PHASES, "equipment": "equipment,count\ncrane,2\n"}


def linked(path, **changes):
    return folder(path, **LINKED | changes)


def alone(path, columns, *rows, **more):
    """Works of four hours, whose rows have a name and then these columns."""
    lines = "".join(f"2027-03-31,4,{row}\n" for row in rows)
    return folder(path, works=f"deadline,hours,work,{columns}\n{lines}", phases=None, **more)


def notes_of(problem):
    return [note for note in problem.notes if note != NO_BREAK]


def links_of(problem):
    return {
        name: (work.after, [(p.wait_days, p.outage_group, p.outage, p.equipment, p.site) for p in work.phases])
        for name, work in problem.works.items()
    }


LINKS = {
    "Prune": ((), [(0, "", False, (), "")]),
    "Line": (("Prune",), [(0, "", False, ("crane",), ""), (7, "Feeder 4", True, (), "Line/2")]),
    "Switch": ((), [(0, "Feeder 4", True, (), "")]),
}


def test_every_link_is_read_and_survives_an_export(tmp_path):
    problem = problem_of(linked(tmp_path / "in"))
    assert links_of(problem) == LINKS
    assert problem.equipment == (Equipment("crane", 2),)
    assert problem.locations["Line/2"].town == "Paihuano"
    assert notes_of(problem) == []
    write_files(tmp_path / "out", tables_files(read_tables(tmp_path / "in")))
    assert links_of(problem_of(tmp_path / "out")) == LINKS


def test_a_portuguese_workbook_with_a_row_for_each_phase_says_the_same(tmp_path):
    works = (
        "Obra,Prazo,Depois de,Fase,Horas,Dias de espera,Grupo de desligamento,Equipamento,Cidade\n"
        "Prune,2027-03-31,-,1,6,,,,Vicuña\nLine,2027-03-19, prune ,1,5,,,CRANE,Vicuña\n"
        "Line,,,2,3,7 dias,Feeder 4,,Paihuano\nSwitch,2027-03-31,,1,2,,feeder 4,,Paihuano\n"
    )
    sheets = {
        "Obras": rows_in(works),
        "Equipamentos": [["Equipamento", "Quantidade"], ["crane", 2]],
        "Equipes": [["Equipe", "Base"], ["A", "Sede"]],
        "Bases": [["Base"], ["Sede"]],
    }
    problem = problem_of(xlsx(tmp_path / "obras.xlsx", sheets))
    assert links_of(problem) == LINKS
    assert problem.equipment == (Equipment("crane", 2),)


@pytest.mark.parametrize("cell", ["101;102", "101; 102;", '"101, 102"', '"101,102"', '"101\n102"', "101;102;101"])
def test_a_list_of_works_may_be_typed_in_several_ways(tmp_path, cell):
    assert problem_of(alone(tmp_path, "after", "101,", "102,", f"103,{cell}")).works["103"].after == ("101", "102")


def test_a_loop_is_shown(tmp_path):
    (fault,) = faults_of(alone(tmp_path, "after", "A,C", "B,A", "C,B", "D,A"))
    assert places([fault]) == [("works.csv", 2, "after")]
    assert "A → C → B → A" in fault.problem
    assert faults_of(alone(tmp_path, "after", "A,A"))[0].problem == "A waits for itself."


def test_a_loop_through_a_cancelled_work_is_none(tmp_path):
    assert problem_of(alone(tmp_path, "after,status", "A,B,open", "B,A,cancelled")).works["A"].after == ("B",)


@pytest.mark.parametrize(
    ("rows", "unknown"),
    [
        (("Prune,", "Line,Prun"), "Prun"),
        (("OS-1,", "OS-2,OS-99"), "OS-99"),
        (("A,", "B,Z"), "Z"),
        (("A,", "B,A;Nowhere"), "Nowhere"),
        (("A,", "B,Nowhere", "C,A"), "Nowhere"),
    ],
)
def test_an_unknown_name_is_a_fault(tmp_path, rows, unknown):
    (fault,) = faults_of(alone(tmp_path, "after", *rows))
    assert places([fault]) == [("works.csv", 3, "after")]
    assert f'"{unknown}"' in fault.problem


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [
        ("after", "the rains", "lunch"),
        ("after", "2027-03-05", "05/04/2027"),
        ("wait_days", "ask Ana", "a few"),
        ("outage_group", "yes", "no"),
        ("equipment", "ladder", "bring the long saw"),
    ],
)
def test_a_users_own_column_of_the_same_name_is_carried_along(tmp_path, column, first, second):
    problem = problem_of(alone(tmp_path, column, f"A,{first}", f"B,{second}"))
    assert links_of(problem) == dict.fromkeys("AB", ((), [(0, "", False, (), "")]))
    assert problem.works["A"].extra == {column: first}
    (note,) = notes_of(problem)
    assert column in note
    assert first in note


@pytest.mark.parametrize("table", ["serial,owner\n17,Ana\n", "equipment,count\nladder,some\nladder,many\n"])
def test_a_users_own_list_of_equipment_is_no_fault(tmp_path, table):
    problem = problem_of(folder(tmp_path, equipment=table))
    assert problem.equipment == ()
    assert "equipment" in notes_of(problem)[0]


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("equipment\ndigger\n", ("phases.csv", 3, "equipment")),
        ("equipment,count\ncrane,-1\n", ("equipment.csv", 2, "count")),
        ("equipment,base\ncrane,Elsewhere\n", ("equipment.csv", 2, "base")),
    ],
)
def test_faults_in_equipment_name_their_cell(tmp_path, table, place):
    assert places(faults_of(linked(tmp_path, equipment=table))) == [place]


@pytest.mark.parametrize(
    ("columns", "rows", "words"),
    [
        ("fixed_date", ("A,G,2027-03-02", "B,G,2027-03-03"), "A is fixed on 2027-03-02 and B on 2027-03-03"),
        ("after,wait_days", ("A,G,,", "B,G,A,1"), "the wait of B falls within it"),
        ("after,wait_days", ("A,G,,", "X,,A,2", "B,G,X,"), "the wait of X falls within it"),
        ("after", ("A,G,", "B,H,A", "C,H,", "D,G,C"), "wait for one another: G, H"),
        ("lead_team", ("A,G,Week", "B,G,Weekend"), "no working day in common"),
        ("lead_team", ("A,G,Week", "B,G,Short"), "B needs 4 h on site"),
    ],
)
def test_a_group_that_can_never_share_a_day_is_a_fault(tmp_path, columns, rows, words):
    teams = "team,base,workdays,day_hours,overtime_hours\nWeek,Sede,,,\nWeekend,Sede,sat;sun,,\nShort,Sede,,3,0.5\n"
    (fault,) = faults_of(alone(tmp_path, f"outage_group,{columns}", *rows, teams=teams))
    assert words in fault.problem
    assert fault.file == "works.csv"


def test_members_of_a_group_may_follow_one_another_within_its_day(tmp_path):
    problem = problem_of(alone(tmp_path, "outage_group,after", "A,G,", "B,G,A"))
    assert [work.name for work, _ in problem.outage_groups["G"]] == ["A", "B"]


def test_only_a_work_that_names_no_base_and_no_team_may_go_to_any(tmp_path):
    rows = ("Free,,,", "Based,Sede,,", "Led,,A,", "Manned,,,A")
    problem = problem_of(alone(tmp_path, "base,lead_team,crew", *rows, bases="base\nSede\nNorte\n"))
    assert [name for name, work in problem.works.items() if work.any_base] == ["Free"]


def test_a_new_name_reaches_the_links_and_the_sites_of_phases(tmp_path):
    tables = read_tables(linked(tmp_path, corrections="site,lat,lon\nLine/2,-30.03,-70.51\n"))
    for name, renamed in (("works", {"Prune": "Trees", "Line": "Span"}), ("equipment", {"crane": "Hoist"})):
        key = tables.tables[name].columns[0]
        rows = [{**row, key: renamed.get(row[key], row[key])} for row in tables.rows(name)]
        tables = followed_through(tables.with_rows(name, rows), name, renamed, set())
    problem = build_problem(tables)
    assert problem.works["Span"].after == ("Trees",)
    assert problem.works["Span"].phases[0].equipment == ("Hoist",)
    assert list(problem.corrections) == ["Span/2"]


def test_an_import_under_another_heading_changes_the_same_links(tmp_path):
    rows = [{"work": "Switch", "Depois de": "Line"}, {"work": "Line", "Depois de": ""}]
    works = build_problem(merged(read_tables(linked(tmp_path)), Tables().with_rows("works", rows))).works
    assert (works["Line"].after, works["Switch"].after) == ((), ("Line",))
