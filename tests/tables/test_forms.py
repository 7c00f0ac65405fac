"""Each way of saving or laying out the tables gives what the clean files give."""

import re
from dataclasses import replace
from datetime import date, timedelta

import pytest
import xlwt
from odf.table import CoveredTableCell

from geo_scheduler import pipeline
from geo_scheduler.exports import plan_files, zip_bytes
from geo_scheduler.tables import read_tables
from tests.builders import ELY, ROOT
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
    rows_in,
    xls,
    xlsx,
)


@pytest.fixture(scope="module")
def same(tmp_path_factory):
    clean = problem_of(folder(tmp_path_factory.mktemp("clean")))
    assert [phase.minutes for phase in clean.works["007"].phases] == [528, 2640]

    def check(path):
        problem = problem_of(path)
        assert replace(problem, notes=clean.notes) == clean
        return problem.notes

    return check


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_delimiters(tmp_path, same, encoding, delimiter):
    files = {name[:-4]: delimited(rows_in(text), delimiter) for name, text in CLEAN.items() if name.endswith(".csv")}
    files["settings"] = CLEAN["settings.toml"]
    notes = same(folder(tmp_path, **{name: text.encode(encoding) for name, text in files.items()}))
    assert any("Windows-1252" in note for note in notes) == (encoding == "cp1252")


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbooks(tmp_path, same, save):
    assert same(save(tmp_path / f"book.{save.__name__}", SHEETS)) == (NO_BREAK,)


def test_a_workbook_in_a_folder_a_workbook_for_one_table_and_a_zip(tmp_path, same):
    (tmp_path / "one").mkdir()
    same(xlsx(tmp_path / "one" / "2027.xlsx", SHEETS).parent)
    same(xlsx(folder(tmp_path / "two", works=None) / "Obras.XLSX", {"Planilha1": SHEETS["works"]}).parent)
    (tmp_path / "all.zip").write_bytes(zip_bytes({f"project/{name}": text.encode() for name, text in CLEAN.items()}))
    same(tmp_path / "all.zip")


def test_sheets_with_other_names_are_told_by_their_columns(tmp_path, same):
    sheets = {
        f"Sheet{n}" if name in ("works", "phases") else name: rows for n, (name, rows) in enumerate(SHEETS.items())
    }
    note, no_break = same(xlsx(tmp_path / "book.xlsx", sheets | {"Custos": [["a", "b"], [1, 2]]}))
    assert no_break == NO_BREAK
    assert "[Custos] was not read" in note


WORKS = CLEAN["works.csv"]
LAYOUTS = {
    "title": "Obras de 2027\nEmitido em,01/02/2027\n\n" + WORKS,
    "title that is a column's name": "Obra,,,\n" + WORKS,
    "blank rows and columns": "\n,,,,,\n"
    + "".join(f",{line.replace(',', ',,', 1)},\n\n" for line in WORKS.splitlines()),
    "totals": WORKS + "TOTAL:,,,1.75\n",
    "totals with a label further right": WORKS + ",,Total geral,1.75\n",
    "totals with no label": WORKS + ",,,1.75\n",
    "remark": WORKS + "\nFonte: setor de obras\n",
    "header again": WORKS.replace("B2,", "work,deadline,town,travel_hours\nB2,"),
    "spaces": WORKS.replace(",", " \xa0, ").replace("São João", "São\xa0João\u200b"),
    "spaces around quotes": WORKS.replace("São João", ' "São João" '),
    "letter case": WORKS.replace("work,deadline,town,travel_hours", "WORK,DeadLine*,Town,Travel Hours (h)"),
    "stated delimiter": "sep=;\r\n" + WORKS.replace(",", ";"),
    "old line ends": WORKS.replace("\n", "\r"),
    "kept as text": WORKS.replace("007", '"=""007"""'),
    "decomposed accents": WORKS.replace("ã", "a\u0303"),
    "one row in the old encoding": WORKS.encode().replace("Ñuñoa".encode(), "Ñuñoa".encode("cp1252")),
    "name for the key": WORKS.replace("work,", "Nome,"),
}


@pytest.mark.parametrize("works", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(tmp_path, same, works):
    same(folder(tmp_path, works=works))


def test_rows_left_out_are_named_and_a_work_called_total_is_kept(tmp_path):
    works, phases = (CLEAN[name].replace("B2", "Total") for name in ("works.csv", "phases.csv"))
    problem = problem_of(folder(tmp_path, works=works, phases=phases.replace("2027-03-02,14:00", ",") + "Soma,,54.8\n"))
    assert problem.works["Total"].phases[0].minutes == 120
    assert problem.notes == ("phases.csv: left out as totals or remarks: row 5.", NO_BREAK)


def test_a_single_column_keeps_its_commas(tmp_path):
    tables = read_tables(folder(tmp_path, bases="base\nSede, RS\nOutra, SC\n"))
    assert [row["base"] for row in tables.rows("bases")] == ["Sede, RS", "Outra, SC"]


PORTUGUESE = {
    "Obras": "Obra;Prazo;Município;Deslocamento\n007;15/03/2027;São João;1,5\nB2;03/04/2027;Ñuñoa;0:15\n",
    "Fases": "Obra;Fase;Horas;Equipes;Data fixa;Turno\n007;1;8h48;1;-;\n"
    ";2;44:00;2;13/fev/27;Manhã\nb2;1;2;;02/03/27;14h",
    "Equipes": "Equipe;Base\nA;SEDE\nB;sede\n",
    "Bases": "Base\nSede\n",
    "Configurações": "Configuração;Valor\nInício;1º de fevereiro de 2027\n",
}
SPANISH = {
    "trabajos": "Trabajo;Fecha límite;Ciudad;Horas de viaje\n007;15-03-2027;São João;1,5\nB2;3.4.2027;Ñuñoa;15 min\n",
    "fases": "Trabajo;Fase;Horas;Cuadrillas;Fecha fija;Turno\n007;1;8,8;1;;\n007;2;44;2;13/2/2027;mañana\n"
    "B2;1;2 horas;1;martes, 2 de marzo de 2027;2:00 p. m.\n",
    "cuadrillas": "Cuadrilla;Base\nA;Sede\nB;Sede\n",
    "bases": "Base\nSede\n",
    "ajustes": "fecha de inicio;2027/02/01\n",
}


@pytest.mark.parametrize("files", [PORTUGUESE, SPANISH])
def test_other_languages(tmp_path, same, files):
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text, "utf-8")
    same(tmp_path)


HEAD = ["Obra", "Prazo", "Cidade", "Deslocamento", "Fase", "Horas", "Equipes", "Data fixa", "Turno"]
FIRST = ["007", date(2027, 3, 15), "São João", 1.5, 1, 8.8, 1, "-", 0]
SECOND = ["", "", "", 1.5, 2, 44, 2, date(2027, 2, 13), 1]
THIRD = ["B2", date(2027, 4, 3), "Ñuñoa", 0.25, 1, 2, 1, date(2027, 3, 2), "14:00"]
OTHERS = {name: SHEETS[name] for name in ("teams", "bases", "settings")}


@pytest.mark.parametrize("second", [SECOND, FIRST[:4] + SECOND[4:]], ids=["blank", "repeated"])
@pytest.mark.parametrize("sheet", ["Obras", "Fases"])
def test_works_and_phases_in_one_sheet(tmp_path, same, second, sheet):
    same(xlsx(tmp_path / "book.xlsx", {sheet: [HEAD, FIRST, second, THIRD]} | OTHERS))


def test_merged_cells_hold_for_all_their_rows(tmp_path, same):
    def merge(book):
        for cells in ("A2:A3", "B2:B3", "C2:C3"):
            book["works"].merge_cells(cells)
        book["teams"].merge_cells("B2:B3")

    same(xlsx(tmp_path / "book.xlsx", {"works": [HEAD, FIRST, SECOND, THIRD]} | OTHERS, merge))
    teams = [["team", "base"], ["A", ods_cell("Sede", numberrowsspanned=2)], ["B", CoveredTableCell()]]
    same(ods(tmp_path / "book.ods", SHEETS | {"teams": teams}))


def test_rows_of_one_work_that_disagree_are_a_fault(tmp_path):
    second = ["", date(2027, 3, 16), *SECOND[2:]]
    book = xlsx(tmp_path / "book.xlsx", {"Obras": [HEAD, FIRST, second, THIRD]} | OTHERS)
    assert places(faults_of(book)) == [("book.xlsx [Obras]", 3, "Prazo")]


def test_unknown_columns_of_one_sheet_go_with_the_work_or_the_phase(tmp_path):
    works = "work,deadline,phase,hours,Cliente,Etapa\nA,2027-03-01,1,2,Ana,cavar\n,,2,3,,erguer\n"
    work = problem_of(folder(tmp_path, works=works, phases=None)).works["A"]
    assert work.extra == {"Cliente": "Ana"}
    assert [phase.extra for phase in work.phases] == [{"Etapa": "cavar"}, {"Etapa": "erguer"}]


def test_numbers_shown_with_leading_zeros_and_long_durations(tmp_path, same):
    def restyle(book):
        book["works"]["A2"], book["phases"]["C3"] = 7, timedelta(hours=44)
        book["works"]["A2"].number_format = "000"

    same(xlsx(tmp_path / "book.xlsx", SHEETS, restyle))
    head, first, second = SHEETS["works"]
    same(ods(tmp_path / "book.ods", SHEETS | {"works": [head, [ods_cell(7, "007"), *first[1:]], second]}))


def test_an_old_workbooks_errors_and_leading_zeros(tmp_path):
    def restyle(book):
        book.get_sheet("works").write(1, 0, 7, xlwt.easyxf(num_format_str="000"))
        book.get_sheet("works").row(2).set_cell_error(3, "#N/A!")

    (fault,) = faults_of(xls(tmp_path / "book.xls", SHEETS, restyle))
    assert (fault.row, fault.column, "#N/A" in fault.problem) == (3, "travel_hours", True)


def test_a_duration_formatted_as_a_time_of_day(tmp_path, same):
    def restyle(book):
        book["phases"]["C3"] = 44 / 24
        book["phases"]["C3"].number_format = "hh:mm"

    same(xlsx(tmp_path / "book.xlsx", SHEETS, restyle))


@pytest.mark.parametrize(("cell", "quoted"), [("#N/A", "#N/A"), ("=1+1", "#FORMULA")])
def test_an_error_or_a_formula_with_no_result_is_not_an_empty_cell(tmp_path, cell, quoted):
    book = xlsx(tmp_path / "book.xlsx", SHEETS, lambda book: book["works"].cell(2, 4, cell))
    (fault,) = faults_of(book)
    assert (fault.row, fault.column, quoted in fault.problem) == (2, "travel_hours", True)


def test_a_travel_table_with_a_title_a_blank_corner_and_decimal_commas(tmp_path):
    travel = "Local\n\n;;sede;007;B2\n;Sede;0;10,5;\n;007;12;-;3\n;B2;7;4;0\n"
    times = problem_of(folder(tmp_path, travel=travel)).travel
    assert times.sites == ("Sede", "007", "B2")
    assert times.minutes.tolist() == [[0, 10.5, float("inf")], [12, 0, 3], [7, 4, 0]]


def test_remembered_headers(tmp_path, same):
    head, *rows = SHEETS["works"]
    headers = rows_in("table,typed,column\nworks,Lista,\nworks,Chamado,work\nworks,Entregar até,deadline\n")
    sheets = {"Lista": [["CHAMADO", "entregar ate", *head[2:]], *rows], "phases": SHEETS["phases"], "headers": headers}
    same(xlsx(tmp_path / "book.xlsx", sheets | OTHERS))


BRAZILIAN = {
    "work": "Obra", "type": "Tipo", "deadline": "Prazo", "importance": "Importância", "region": "Região",
    "materials_date": "Data dos materiais", "estimated_hours": "Horas estimadas", "travel_hours": "Deslocamento",
    "phase": "Fase", "hours": "Horas", "teams": "Equipes", "fixed_date": "Data fixa", "shift": "Turno",
    "team": "Equipe", "month": "Mês", "morning": "Manhã", "afternoon": "Tarde",
    "2001-01": "jan/01", "2001-02": "fev/01", "2001-03": "mar/01",
}  # fmt: skip
FILES = {"works": "Obras", "phases": "Fases", "teams": "Equipes", "reserves": "Reservas", "proximity": "Proximidade"}


def test_the_thesis_as_a_brazilian_spreadsheet_saves_it_gives_the_printed_plan(tmp_path):
    def typed(cell):
        return BRAZILIAN.get(cell) or re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3/\2/\1", cell).replace(".", ",")

    for file in ELY.glob("*.csv"):
        rows = [["Agência regional, 1º trimestre"], [], *([*map(typed, row)] for row in rows_in(file.read_bytes()))]
        padded = [row + [""] * (len(rows[2]) - len(row)) for row in rows]
        (tmp_path / f"{FILES.get(file.stem, 'Bases')}.csv").write_bytes(delimited(padded, ";").encode("cp1252"))
    (tmp_path / "Configurações.csv").write_text(
        "Configuração;Valor\nInício;01/01/2001\nMeses de planejamento;3\nProgramar até;28/02/2001\nJornada;8:48\n"
        "Dias úteis;segunda a sexta\nFeriados;01/01/2001;26/02/2001;27/02/2001\n"
        "tipos.EM.emergência;SIM\ntipos.PT.dias de aviso;45\ntipos.MC60.dias de aviso;60\n",
        "cp1252",
    )
    plan = rows_in(plan_files(pipeline.prepare(problem_of(tmp_path)))["plan.csv"])[1:]
    printed = rows_in((ROOT / "tests" / "printed" / "plan.csv").read_bytes())[1:]
    assert sorted((*row[:2], float(row[2])) for row in plan) == sorted((*row[:2], float(row[2])) for row in printed)
