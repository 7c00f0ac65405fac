"""Tables to files to tables."""

import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.examples import EXAMPLES, example_tables
from geo_scheduler.exports import tables_workbook, template_workbook
from geo_scheduler.exports.template import TEMPLATE
from geo_scheduler.model import Table, Tables
from geo_scheduler.tables import tables_files
from geo_scheduler.tables.reading.cells import name_of, plain
from geo_scheduler.tables.reading.numbers import number_text
from geo_scheduler.tables.reading.reader import read_files
from geo_scheduler.tables.reading.references import match_names
from geo_scheduler.tables.schema import TABLES, WEEKDAYS
from tests.tables.forms import SHEETS, problem_of

LANGUAGES = ("en", "pt_BR")


def read(files):
    reading = read_files(files)
    assert reading.report.faults == []
    return reading.tables


ODD = st.sampled_from(
    ["007", "=1+1", "'=x", "+55 51", "-x", "@a", "1,5", "1/2/27", "<r>x</r>", "_x0041_", 'a"b', "TRUE"]
)
TEXT = ODD | st.text(st.characters(categories=["L", "N", "P", "S", "Zs"], include_characters="\n\t"), max_size=12)
NAME = TEXT.map(name_of).filter(lambda name: name.strip("-‐‑‒–—−"))
DATE = st.dates(date(1970, 1, 1), date(2100, 12, 31)).map(str)
NUMBER = st.decimals(0, 5000, places=3).map(number_text)
CLOCK = st.times().map(lambda time: f"{time:%H:%M}")
KINDS = {
    "text": TEXT.map(plain),
    "name": NAME,
    "names": st.lists(st.sampled_from(["A", "007", "=b"]), min_size=1, unique=True).map(";".join),
    "whole": st.integers(1, 9).map(str),
    "number": NUMBER,
    "hours": NUMBER,
    "coordinate": st.decimals(-90, 90, places=7).map(number_text),
    "date": DATE,
    "moment": DATE | st.tuples(DATE, CLOCK).map(lambda moment: " ".join(moment).removesuffix(" 00:00")),
    "month": DATE.map(lambda day: day[:7]),
    "clock": CLOCK,
    "night_clock": CLOCK | st.just("25:30"),
    "shift": st.sampled_from(["morning", "afternoon", "09:00-11:00"]) | CLOCK,
    "weekdays": st.sets(st.sampled_from(WEEKDAYS), min_size=1).map(
        lambda days: ";".join(d for d in WEEKDAYS if d in days)
    ),
    "flag": st.sampled_from(["true", "false"]),
}


@st.composite
def any_table(draw, name):
    layout = TABLES[name]
    if layout.matrix:
        sites = draw(st.lists(NAME, min_size=1, max_size=3, unique_by=str.casefold))
        cells = [[site, *(draw(NUMBER | st.just("")) for _ in sites)] for site in sites]
        columns = (layout.key[0], *sites)
        return Table(columns, tuple(dict(zip(columns, row, strict=True)) for row in cells))
    chosen = [c for c in layout.columns if c.required or ((name, c.name) != ("works", "phase") and draw(st.booleans()))]
    kinds = {c.name: st.sampled_from(list(c.choices)) if c.kind == "choice" else KINDS[c.kind] for c in chosen}
    if "day_hours" in kinds:  # a day of under an hour is invalid, and is taken for a time that lost its format
        kinds["day_hours"] = st.decimals(1, 24, places=3).map(number_text)
    kinds = {name: kind if name in layout.required else kind | st.just("") for name, kind in kinds.items()}
    kinds["=Nossa coluna"] = KINDS["text"]
    return Table(tuple(kinds), tuple(draw(st.lists(st.fixed_dictionaries(kinds), max_size=3))))


@st.composite
def any_tables(draw):
    names = ["works", *draw(st.sets(st.sampled_from([name for name in TABLES if name != "headers"]), max_size=3))]
    calendar = {
        "day_hours": draw(st.sampled_from([8, 8.8, 7.125])),
        "holidays": draw(st.lists(DATE, min_size=1, max_size=2)),
    }
    given = {
        "name": draw(NAME),
        "start": draw(DATE),
        "calendar": calendar,
        "types": {"M.C 60": {"emergency": draw(st.booleans())}},
    }
    return match_names(Tables({name: draw(any_table(name)) for name in sorted(names)}, given))


@settings(max_examples=60)
@given(any_tables(), st.sampled_from(LANGUAGES))
def test_any_tables_read_back_unchanged(tables, language):
    assert read({"tables.xlsx": tables_workbook(tables, language)}) == tables
    assert read(tables_files(tables)) == tables


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_read_back_unchanged(name):
    tables = example_tables(name)
    again = read({"tables.xlsx": tables_workbook(tables, "pt_BR")})
    assert (again, again.notes) == (tables, ())


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_template_reads_back_empty(language):
    tables = read({"template.xlsx": template_workbook(language)})
    as_typed = {(name, late.name): late.heading(language) for name in TEMPLATE for late in TABLES[name].latecomers}
    headings = {name: tuple(as_typed.get((name, c), c) for c in own.split()) for name, own in TEMPLATE.items()}
    assert tables == Tables({name: Table(columns) for name, columns in headings.items()})
    assert tables.notes == ()


def test_the_template_has_notes_and_lists_and_works_once_filled_in(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(template_workbook()))
    assert "all the phase's teams" in book["phases"]["C1"].comment.text
    lists = {rule.formula1 for rule in book["phases"].data_validations.dataValidation}
    assert lists == {"'works'!$A$2:$A$2000", '"morning,afternoon"', '"yes,no"'}
    for name in ("phases", "teams", "bases"):
        for row in SHEETS[name][1:]:
            book[name].append(row)
    for row in SHEETS["works"][1:]:
        book["works"].append(row[:2])
    book.save(tmp_path / "filled.xlsx")
    assert [len(work.phases) for work in problem_of(tmp_path / "filled.xlsx").works.values()] == [2, 1]
