"""Guesses at columns and at faulty cells."""

from datetime import date, datetime

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.tables.checking.values import value_of
from geo_scheduler.tables.guessing import guess_columns, propose
from geo_scheduler.tables.reading.dates import MONTH_FIRST
from geo_scheduler.tables.schema import TABLES

WORKS = TABLES["works"].by_name
TODAY = date(2026, 12, 21)
CODES = ["A-101", "A-102", "A-107", "A-111"]
DAYS = [datetime(2027, 1, day) for day in (5, 14, 20, 28)]
TOWNS = ["Vera Cruz", "Sinimbu", "Vera Cruz", "Sinimbu"]
JOBS = ["Troca de poste", "Poda de árvore", "Troca de poste", "Instalar medidor"]
STREETS = ["Rua Borges, 12", "Av. Brasil 300", "4 Mill Lane", "Calle Mayor 7"]


def guessed(cells, known=(), settled=()):
    return {heading: guess.column for heading, guess in guess_columns(cells, dict(known), settled).items()}


@pytest.mark.parametrize(
    ("heading", "cells", "column"),
    [
        ("O.S.", CODES, "work"),
        ("TicketRef", [5011.0, 5012.0, 5015.0, 5020.0], "work"),
        ("Quanto tempo leva", [2.0, "3h", "meio dia", 1.5], "hours"),
        ("Needed by", DAYS, "deadline"),
        ("Para cuándo", ["15/01", "fin de mes", "20 de enero", "urgente"], "deadline"),
        ("Día del corte", DAYS, "fixed_date"),
        ("Local", TOWNS, "town"),
        ("Local", STREETS, "address"),
        ("GPS", ["-29.71, -52.43", "-29.72, -52.44"], "lat"),
        ("Qué hay que hacer", JOBS, "description"),
        ("Gang", ["Dave", "Mick", "Dave"], "lead_team"),
    ],
)
def test_a_heading_counts_where_its_cells_bear_it_out(heading, cells, column):
    assert guessed({heading: cells}) == {heading: column}


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Date raised", DAYS),
        ("Data de abertura", DAYS),
        ("Nº do medidor", CODES),
        ("Nº cliente", CODES),
        ("Teléfono", ["600 111 222", "600 111 333"]),
        ("Cost estimate", [200.0, 450.0]),
        ("Horas reais", [2.0, 4.0]),
        ("Hora", ["a combinar com o cliente"]),
        ("Observaciones", ["nuevo", "nuevo", "hecho"]),
        ("Responsável", ["Ana Souza", "Rui Lima", "Ana Souza", "Ana Souza"]),
        ("Ref", ["X1", "X1", "X1", "X2"]),
    ],
)
def test_what_only_looks_like_one_of_ours_stays_a_note(heading, cells):
    assert guessed({heading: cells}) == {}


def test_cells_alone_tell_columns_whose_headings_say_nothing():
    hours, urgencies = ["2h", "90 min", "1 dia", "3h"], ["Alta", "Baixa", "Alta", "Normal"]
    cells = dict(zip("ABCDEF", (TOWNS, DAYS, JOBS, CODES, hours, urgencies), strict=True))
    assert [guessed(cells)[key] for key in cells] == ["town", "deadline", "description", "work", "hours", "importance"]


def test_each_column_goes_to_the_heading_that_speaks_most_for_it():
    assert guessed({"Fecha": DAYS, "Vence el": DAYS, "Item": CODES, "Folio": CODES}) == {
        "Vence el": "deadline",
        "Folio": "work",
    }


def test_a_known_heading_gives_way_to_its_cells_but_an_answer_stands():
    cells, known = {"Materials": ["1 pole", "35 m cable", "fuses"]}, {"Materials": "materials_date"}
    assert guessed(cells, known) == {"Materials": ""}
    assert guessed(cells, known, settled=["Materials"]) == guessed({"Ref": CODES}, settled=["Ref"]) == {}


@pytest.mark.parametrize(
    ("column", "typed", "text"),
    [
        ("deadline", "fin de enero", "2027-01-31"),
        ("deadline", "end Feb", "2027-02-28"),
        ("deadline", "meados de março", "2027-03-15"),
        ("deadline", "1ª quincena de febrero", "2027-02-15"),
        ("deadline", "2ª quinzena de abril de 2028", "2028-04-30"),
        ("deadline", "15/01", "2027-01-15"),
        ("deadline", "10 dez", "2026-12-10"),  # it has just passed, and is late
        ("deadline", "31/04/2027", "2027-04-30"),
        ("deadline", "ASAP", "2026-12-22"),
        ("deadline", "a confirmar", ""),
        ("deadline", "45/45", None),
        ("deadline", "when the road opens", None),
        ("fixed_date", "urgente", None),
        ("hours", "2-3 hrs", "3"),
        ("hours", "aprox. 4,5", "4.5"),
        ("hours", "-2", None),
        ("hours", "2-3 dias", None),
    ],
)
def test_proposals(column, typed, text):
    proposal = propose(WORKS[column], typed, TODAY)
    assert (proposal and proposal.text) == text


def test_a_day_with_no_year_follows_the_files_order():
    assert propose(WORKS["deadline"], "02/03", TODAY, MONTH_FIRST).text == "2027-02-03"


PARTS = st.sampled_from(["fin", "de", "enero", "Feb", "31", "0", "2027", "/", "-", " ", "h", "semana", "²", "٣", ","])


@settings(max_examples=300)
@given(st.lists(PARTS | st.text(max_size=3), max_size=6).map("".join))
def test_any_cell_gives_a_date_that_exists_or_none(typed):
    guess_columns({typed: [typed]}, {})
    propose(WORKS["hours"], typed, TODAY)
    if (proposal := propose(WORKS["deadline"], typed, TODAY)) and proposal.text:
        assert value_of(WORKS["deadline"], proposal.text).year >= 2000
