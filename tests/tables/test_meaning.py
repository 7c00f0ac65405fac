"""What offices mean by their headings and cells, in English, Portuguese and Spanish."""

from datetime import date

import pytest

from geo_scheduler.model import NO_DEADLINE, InputError, Table, Tables, Window
from geo_scheduler.tables.reading.reader import read_files
from tests.tables.offices import column, each, hours, noted, read

DUE = date(2027, 3, 15)


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        *((heading, "90", 1.5) for heading in ("Duração (min)", "Duration [mins]", "Duración en minutos", "Minutos")),
        *((heading, "90", 1.5) for heading in ("duration_min", "Tempo estimado (min.)", "Minutos de trabalho")),
        *(
            (heading, "2", 16)
            for heading in ("Horas (dias)", "Duration (days)", "Días de trabajo", "Duração em dias úteis")
        ),
        *(
            (heading, "2", 2)
            for heading in ("Duração (h)", "Duración estimada", "Estimated Duration", "Horas planejadas")
        ),
        ("Duração (min)", "2h", 2),
        ("Duração (min)", "1:30", 1.5),
        *(
            ("Horas", cell, 16)
            for cell in ("2 dias", "2 days", "2d", "dos días", "2 dias úteis", "2 dia(s)", "2 jornadas")
        ),
        *(
            ("Horas", cell, 12)
            for cell in ("1,5 d", "dia e meio", "1 día y medio", "a day and a half", "1½ days", "1d 4h")
        ),
        *(("Horas", cell, 12) for cell in ("um dia e meio", "1 dia e 4 horas", "one and a half days")),
        *(
            ("Horas", cell, 4)
            for cell in ("meio dia", "medio día", "half a day", "half-day", "1/2 dia", "media jornada")
        ),
        *(("Horas", cell, 8) for cell in ("um dia", "1 día", "a day", "dia todo", "all day")),
        *(("Horas", cell, 0.5) for cell in ("meia hora", "media hora", "half an hour")),
        ("Horas", "1 semana", 40),
        ("Horas", "1.440 min", 24),
    ],
)
def test_durations(heading, cell, expected):
    assert hours(column(heading, cell, beside="Obs")) == {"A": expected}


def test_a_day_is_the_settings_or_the_projects_and_a_note_says_so():
    assert noted(column("Horas", "2 dias", beside="Obs"), "Horas", "a day was taken as 8 hours")
    project = Tables(settings={"calendar": {"day_hours": 7}})
    reading = read_files({"obras.csv": b"Obra;Horas\nA;2 dias\n"}, project=project)
    assert reading.tables.rows("works")[0]["hours"] == "14"


@pytest.mark.parametrize("cell", ["2 a 3 dias", "2 meses", "alguns dias", "2 dias 3 dias", "-2 dias"])
def test_a_vague_duration_is_a_fault(cell):
    with pytest.raises(InputError, match="number of hours"):
        column("Horas", cell, beside="Obs")


@pytest.mark.parametrize("heading", ["Hora", "Dia", "Week", "Hora prevista", "Día del servicio", "Horas reais"])
def test_a_moment_is_no_duration(heading):
    assert hours(column(heading, "8", beside="Obs")) == {"A": 0}


def test_how_long_several_teams_stay_gets_a_note():
    assert noted(read("Obra;Duração;Equipes\nA;4;2\n"), "Duração", "all the teams together")


def test_a_guessed_duration_gives_way_to_a_projects_phases():
    project = read_files({"works.csv": b"work\nA\n", "phases.csv": b"work,phase,hours\nA,1,2\nA,2,3\n"}).tables
    reading = read_files({"obras.csv": "Obra;Duração\nA;30\n".encode()}, project=project)
    assert reading.tables.rows("works") == ({"work": "A", "estimated_hours": "30"},)


def test_units_of_other_columns():
    assert each(column("Deslocamento (min)", "45"), "travel_minutes") == [45]
    assert each(column("Minutos de viaje", "45"), "travel_minutes") == [45]
    assert column("Aviso prévio (horas)", "72").works["A"].phases[0].notice_days == 3
    assert column("Dias de aviso", "2 semanas").works["A"].phases[0].notice_days == 14


def test_a_guessed_column_gives_way_and_never_causes_a_fault():
    assert hours(column("Duração (dias)", "30")) == {"A": 4}
    assert hours(column("Tempo", "chuva", "sol", beside="Obs")) == {"A": 0, "B": 0}
    assert hours(column("Prazo de obra em dias", "30", beside="Obs")) == {"A": 0}
    odd = column("Duração", "2", "3", "a ver", beside="Obs")
    assert hours(odd) == {"A": 2, "B": 3, "C": 0}
    assert odd.works["C"].extra["Duração"] == "a ver"
    assert noted(odd, "a ver", "row 4")
    assert hours(read("Obra;Prazo;Duração\nA;;30\nB;;2\n", fases="Obra;Fase;Horas\nA;1;4\n")) == {"A": 4, "B": 2}


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Prioridade", ["Urgente", "Alta", "Média", "Baixa", "2-Alta", ""], [1, 2, 3, 4, 2, 3]),
        ("Priority", ["Critical", "High", "Medium", "Low", "Very low"], [1, 2, 3, 4, 5]),
        ("Prioridad", ["Muy alta", "alta", "NORMAL", "Baja"], [1, 2, 3, 4]),
        ("Prioridade", ["1-Alta", "2-Média", "3-Baixa"], [1, 2, 3]),
        ("Prioridade", ["1-Baixa", "2-Média", "3-Alta"], [3, 2, 1]),
        ("Priority", ["P0", "P2"], [1, 3]),
        ("Criticidade", ["A", "C"], [1, 3]),
        ("Prioridade (5 = mais urgente)", ["5", "1"], [1, 5]),
        ("Prioridade (1 = mais urgente)", ["5", "1"], [5, 1]),
        ("Prioridade (1 = menos urgente)", ["3", "1"], [1, 3]),
        ("Prioridade (1 = mais baixa)", ["3", "1"], [1, 3]),
        ("Priority (1 low, 5 high)", ["4", "1"], [2, 5]),
        ("Priority (1-5, 5 highest)", ["5", "2"], [1, 4]),
        ("Prioridade - 5 mais urgente", ["5", "2"], [1, 4]),
        ("Priority (1-5)", ["5", "2"], [5, 2]),
        ("Priority (higher is more urgent)", ["9", "2"], [1, 8]),
        ("Prioridad (alta = 3)", ["3", "1"], [1, 3]),
        ("Prioridad (5 = más baja)", ["5", "1"], [5, 1]),
        ("Prioridad (100 = máxima)", ["100", "1"], [1, 10]),
        ("Prioridade", ["5", "1"], [5, 1]),
    ],
)
def test_priorities(heading, cells, expected):
    problem = column(heading, *cells)
    assert each(problem, "importance") == expected
    assert noted(problem, heading, "most urgent")


@pytest.mark.parametrize("heading", ["Equipe", "Team", "Cuadrilla", "Equipes", "Assigned to", "CenTrab respon."])
def test_a_column_of_team_names(heading):
    problem = column(heading, "Beta", "equipe alfa", "")
    assert each(problem, "crew") == [("Beta",), ("Alfa",), ()]
    assert noted(problem, heading, "lead_team")


def test_crews_unknown_teams_and_head_counts():
    work = column("Equipes", "Beta e Alfa").works["A"]
    assert (work.crew, work.phases[0].teams) == (("Beta", "Alfa"), 2)
    problem = column("Equipe", "Beta", "Alfa", "Gama")
    assert problem.works["C"].extra == {"Equipe": "Gama"}
    assert noted(problem, "Gama", "any team may go")
    assert noted(column("Equipe", "2"), "lead_team", "how many")
    assert noted(column("Quem vai", "Beta"), "Quem vai", "lead_team")
    assert each(column("Equipe responsável", "Beta/Alfa", "Equipe Alfa"), "crew") == [("Beta", "Alfa"), ("Alfa",)]
    numbered = "team,base\n1,Centro\n2,Centro\n"
    assert read("Obra;Horas;Equipe\nA;4;2\n", teams=numbered).works["A"].crew == ("2",)
    assert read("Obra;Horas;Equipes\nA;4;2\n", teams=numbered).works["A"].crew == ()


def test_the_projects_teams_count():
    project = Tables({"teams": Table(("team",), ({"team": "Beta"},))})
    reading = read_files({"obras.csv": b"Obra;Horas;Equipe\nA;2;BETA\n"}, project=project)
    assert reading.tables.rows("works")[0]["lead_team"] == "Beta"
    assert [*reading.columns.values()] == [{"Obra": "work", "Horas": "hours", "Equipe": "lead_team"}]


@pytest.mark.parametrize("last", ["Poda", "Aterramento"])
@pytest.mark.parametrize("headings", ["OS;Serviço", "Nº OS;Serviço", "Nº OT;Trabajo", "WO #;Job", "Ticket;Name"])
def test_the_order_names_the_work_and_the_service_describes_it(headings, last):
    problem = read(f"{headings};Horas\n1001;Troca;4\n1002;Poda;4\n1003;{last};4\nTotal;;12\n")
    assert list(problem.works) == ["1001", "1002", "1003"]
    assert each(problem, "description") == ["Troca", "Poda", last]


def test_names_that_are_in_use_stay():
    works = "OS;Serviço;Prazo\n1001;Troca;\n1002;Poda;\n"
    assert list(read(works, fases="Obra;Fase;Horas\nTroca;1;4\n").works) == ["Troca", "Poda"]
    assert list(read("OS;Obra;Prazo\n1001;Troca;\n1002;Poda;\n").works) == ["Troca", "Poda"]


def test_a_row_counter_does_not_hide_a_duplicate():
    with pytest.raises(InputError, match="duplicate"):
        read("Nº;Obra;Prazo\n1;A-1;\n2;A-1;\n")


def test_codes_under_an_unknown_heading():
    problem = read("Cliente;PEP;Prazo;Horas\nAna;X-0451;;4\nRui;X-0452;;4\n")
    assert list(problem.works) == ["X-0451", "X-0452"]
    assert noted(problem, '"PEP" = work')
    assert list(read("Req;Job;Prazo\nR-1;Poda;\nR-2;Poda;\n").works) == ["R-1", "R-2"]


SAP = "\n4000123;Poda;2-{};00.00.0000;15.03.2027;90;MIN;{}\n4000124;Poda;;00.00.0000;31.12.9999;4;H;{}\n".format
EXPORTS = [
    "Order;Description;Priority;Bas. start date;Basic fin. date;Work;Un.;System status"
    + SAP("High", "REL PRT", "TECO NMAT"),
    "Ordem;Texto breve;Prioridade;Data-base do início;Data-base do fim;Trabalho;Unidade;Status do sistema"
    + SAP("Elevado", "LIB IMPR", "ENTE CONF"),
    "Orden;Texto breve;Prioridad;Fecha inicio extrema;Fecha fin extrema;Trabajo;Un.;Status del sistema"
    + SAP("Alto", "LIB. IMPR", "CTEC NOTI"),
    "WONUM,DESCRIPTION,WOPRIORITY,TARGSTARTDATE,TARGCOMPDATE,ESTDUR,STATUS\n"
    "4000123,Poda,2,,2027-03-15-00.00.00.000000,1.5,APPR\n4000124,Poda,,,,4,COMP\n",
    "Work Order,Description,Priority,Target Start,Target Finish,Duration,Status\n"
    "4000123,Poda,2,,3/15/27 12:00 AM,1:30,WSCH\n4000124,Poda,,,,4:00,COMP\n",
]


@pytest.mark.parametrize("text", EXPORTS)
def test_exports_of_sap_and_maximo(text):
    problem = read(text, "export.csv")
    assert hours(problem) == {"4000123": 1.5, "4000124": 4}
    found = [each(problem, field) for field in ("deadline", "importance", "status", "description")]
    assert found == [[DUE, NO_DEADLINE], [2, 3], ["open", "done"], ["Poda", "Poda"]]


@pytest.mark.parametrize(
    "cell",
    ["00.00.0000", "00000000", "0000-00-00 00:00:00", "31.12.9999", "9999-12-31", "00/01/1900", "sin plazo", "TBD"],
)
def test_what_stands_for_no_deadline(cell):
    problem = read(f"Obra;Prazo;Horas\nA;{cell};4\n")
    assert each(problem, "deadline") == [NO_DEADLINE]
    assert noted(problem, "backlog", "row 2")


@pytest.mark.parametrize("cell", ["11-12/03", "11/12-03", "11-12 mar", "March 11-12", "11/12 de marzo", "31.12.9999"])
def test_what_is_no_day_for_materials(cell):
    with pytest.raises(InputError, match="row 2, column Data dos materiais"):
        column("Data dos materiais", cell)


def test_a_date_years_from_the_rest():
    assert noted(column("Data dos materiais", "01/03/2027", "01/03/2072"), "2072-03-01", "row 3", "years from the rest")
    assert column("Data dos materiais", "01/11/2026", "01/03/2028").notes == ()


def test_a_heading_gives_the_order_of_its_dates():
    assert each(read("Work,Due date (mm/dd/yyyy),Hours\nA,03/04/2027,1\n"), "deadline") == [date(2027, 3, 4)]


@pytest.mark.parametrize(
    ("cell", "first", "last"),
    [
        *((cell, 13, 15) for cell in ("1:00-3:00 PM", "1-3pm", "1 PM - 3", "das 1 às 3 da tarde", "das 13h às 15h")),
        ("de la 1 a las 3 de la tarde", 13, 15),
        ("11-1 p.m.", 11, 13),
        ("11 AM - 1", 11, 13),
        ("9-11 am", 9, 11),
        ("12-2 pm", 12, 14),
    ],
)
def test_windows_that_share_their_pm(cell, first, last):
    assert column("Turno", cell).works["A"].phases[0].shift == Window(60 * first, 60 * last)


@pytest.mark.parametrize(
    "header",
    [
        "Obra;Prazo;Duração;Deslocamento;Cliente;\n;dd/mm/aaaa;(min);h;;",
        ";;Duração (min);Viagem (h)\nObra;Prazo;Execução;Deslocamento;Cliente;Telefone",
        "Work;Deadline;Duration;Travel;Customer;\n;;min;hours;;",
        "Obra;Prazo;Duração (min);Deslocamento;Cliente;\n;;;;Nome;Telefone",
        "Trabajo;Fecha;Duración;Horas de;Cliente;\n;límite;(minutos);viaje;Nombre;Teléfono",
        "Obra;Prazo;Tempo;;Cliente;\n;;Execução;Deslocamento;Nome;Telefone\n;;min;h;;",
    ],
)
def test_headers_of_several_rows(header):
    problem = read(f"{header}\nA;15/03/2027;90;0,5;Ana;555\n")
    assert (hours(problem), each(problem, "deadline"), each(problem, "travel_minutes")) == ({"A": 1.5}, [DUE], [30])


def test_a_first_row_of_words_is_no_header():
    assert list(read("Obra;Prazo;Cidade;\nPoda;;Feliz;\n").works) == ["Poda"]
    assert list(read("Obra;Prazo\nA;\n", teams="Equipe;Base\nH;D\n", bases="Base\nD\n").teams) == ["H"]


@pytest.mark.parametrize(
    "headings",
    ["Endereço;Número;Bairro;CEP;Município", "Street;No.;Suburb;ZIP;City", "Calle;Nº;Barrio;Código postal;Ciudad"],
)
def test_an_address_in_several_columns(headings):
    rows = ["Rua 7;123;Centro;90000000", "Rua X, 5 - Centro;5;Centro;", ";;Linha Bonita;", "Rua X;s/n;;a ver"]
    problem = read(f"Obra;{headings}\n" + "".join(f"W{n};{row};Feliz\n" for n, row in enumerate(rows)))
    addresses = [location.address for location in each(problem, "location")]
    assert addresses == ["Rua 7, 123, Centro, 90000-000", "Rua X, 5 - Centro", "Linha Bonita", "Rua X"]
    assert noted(problem, "a ver", "left out of the address")


def test_addresses_of_bases_and_phases_and_a_number_that_is_no_houses():
    problem = read(
        "Número;Obra;Prazo;Endereço;Cidade\n77;A;;Rua X;Feliz\n",
        bases="Base;Rua;Nº;CEP\nCentro;Rua Y;10;1310100\n",
        fases="Obra;Fase;Horas;Endereço;Nº\nA;1;2;;\nA;2;2;Rua Z;30\n",
    )
    addresses = {site: location.address for site, location in problem.locations.items()}
    assert addresses == {"Centro": "Rua Y, 10, 01310-100", "A": "Rua X", "A/2": "Rua Z, 30"}
