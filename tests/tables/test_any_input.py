"""The parsers that we wrote give a value or a fault for any input, and read back what they are given."""

from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Table
from geo_scheduler.tables import csv_bytes
from geo_scheduler.tables.checking.values import BadValue, value_of
from geo_scheduler.tables.reading.cells import read_cell
from geo_scheduler.tables.reading.dates import DAY_FIRST, date_readings
from geo_scheduler.tables.reading.reader import read_files
from geo_scheduler.tables.reading.units import amounts_in
from geo_scheduler.tables.schema import SETTINGS, TABLES
from tests.tables.forms import delimited
from tests.tables.offices import OTHERS
from tests.tables.test_office_layouts import LISTS


def phrases(pieces, longest=7):
    return st.lists(st.sampled_from(pieces.split("~")) | st.text(max_size=2), max_size=longest).map("".join)


TYPED = phrases(
    "0~1~03~15~2027~46461~9999~99999999999999999999~²~٣~½~/~-~.~,~:~ ~h~min~ dias~meio ~ e meia~mar~pm~ às ~T~e9~Alta~P"
)
STORED = st.floats() | st.datetimes() | st.dates() | st.times() | st.timedeltas()
KINDS = {column.kind: column for column in (*SETTINGS.values(), *TABLES["works"].columns, *TABLES["reserves"].columns)}


@settings(max_examples=500)
@given(TYPED | STORED)
def test_any_cell_of_any_kind(cell):
    for column in KINDS.values():
        reading = read_cell(column, cell)
        for text in [reading] if isinstance(reading, str) else reading.values():
            assert isinstance(text, str)
            with suppress(BadValue):
                assert not text or value_of(column, text) is not None


@given(
    st.dates(date(1970, 1, 1), date(2069, 12, 31)),
    st.sampled_from(["%d/%m/%Y", "%d.%m.%y", "%d-%m-%y", "%Y%m%d", "%d-%b-%y", "%b %d, %Y", "%d.%m.%Y 10:30"]),
)
def test_a_date_reads_back(day, form):
    reading = date_readings(f"{day:{form}}")
    assert (reading if isinstance(reading, str) else reading[DAY_FIRST]) == str(day)


@given(st.integers(1, 999), st.integers(1, 23), st.sampled_from(["{}d {}h", "{} dias e {} horas", "{} days, {} hours"]))
def test_a_duration_reads_back(days, hours, form):
    assert amounts_in(form.format(days, hours)) == {"days": days, "hours": hours}


def is_read_or_refused(name, content):
    reading = read_files(OTHERS | {name: content})
    faults = reading.all_faults(reading.tables)
    return all(fault.problem and fault.cure for fault in faults) and bool(faults or reading.tables.rows("works"))


HEADINGS = "Obra~OS~Serviço~Prazo~Horas~Duração (min)~Un.~Dias de aviso~Prioridade~Prioridade (5 = alta)~Equipe~Equipes"
HEADINGS += "~Fase~Endereço~Nº~CEP~Status~Trabajo~(min)~"
CELLS = TYPED | STORED.map(str) | st.sampled_from(["A", "Alfa", "Alfa e Beta", '"', "H", "*", "2 dias", "-1", ""])


@settings(max_examples=300)
@given(st.lists(st.sampled_from(HEADINGS.split("~")), max_size=7), st.lists(st.lists(CELLS, max_size=7), max_size=4))
def test_any_sheet_of_works(header, rows):
    content = delimited([header, *(row[: len(header)] for row in rows)], ";")
    assert is_read_or_refused("obras.csv", content.encode("utf-8", "replace"))


@settings(max_examples=400)
@given(
    st.sampled_from(list(LISTS.values())),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), phrases('"~|~\n~\r~;~\t~  ~---~<td>~<table>~<![~&~\0', 3))),
)
def test_any_damage_to_a_list(sample, edits):
    content = sample.encode() if isinstance(sample, str) else sample
    for where, lost, new in edits[:4]:
        place = int(where * len(content))
        content = content[:place] + new.encode("utf-8", "replace") + content[place + lost :]
    assert is_read_or_refused("obras.txt", content)


@pytest.mark.parametrize("name", ["obras.xlsx", "obras.kml", "obras.shp", "obras.zip", "obras.toml"])
@settings(max_examples=25)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"<kml>", b"<gpx>", b"\0\0'\n"]), st.binary())
def test_any_bytes(name, start, rest):
    assert is_read_or_refused(name, start + rest)


@pytest.mark.parametrize("excel", ["", "en", "pt_BR"])
@settings(max_examples=60)
@given(st.from_regex(r"[0-9]{1,14}|[0-9]\.[0-9]{1,2}|[1-9][/E-][0-9]", fullmatch=True), st.integers(1, 99_999))
def test_names_and_hours_read_back_from_any_excels_csv(excel, name, thousandths):
    table = Table(("work", "hours"), ({"work": name, "hours": f"{thousandths / 1000:g}"},))
    assert read_files({"works.csv": csv_bytes(table, excel)}).tables.tables["works"] == table
