import pytest

from geo_scheduler.model import Tables
from geo_scheduler.tables import faults_of, read_tables
from geo_scheduler.tables.editing import TableChange, changes_between, followed_through, typed_in, with_settings
from geo_scheduler.tables.merging import merged
from geo_scheduler.tables.schema import TABLES
from tests.tables.forms import folder


@pytest.fixture
def tables(tmp_path):
    travel = "site,Sede,007,B2\nSede,0,1,2\n007,3,0,4\nB2,5,6,0\n"
    return read_tables(folder(tmp_path, travel=travel, pins="work,phase,date,teams\nB2,1,2027-03-02,A;B\n"))


def test_a_new_name_reaches_every_table(tables):
    renamed = followed_through(tables, "works", {"B2": "B9"}, set())
    assert [renamed.rows(name)[-1]["work"] for name in ("phases", "pins")] == ["B9", "B9"]
    assert dict(renamed.rows("travel")[-1]) == {"site": "B9", "Sede": "5", "007": "6", "B9": "0"}
    assert followed_through(tables, "teams", {"B": "C"}, set()).rows("pins")[0]["teams"] == "A;C"


def test_an_import_adds_and_updates_and_keeps_all_that_it_lacks(tables):
    works = [{**tables.rows("works")[0], "town": "Feliz"}, {"work": "N", "deadline": "2027-05-05"}]
    after = merged(tables, with_settings(Tables().with_rows("works", works), {"calendar.day_hours": 8}))
    assert faults_of(after) == ()
    assert list(changes_between(tables, after)) == [
        TableChange("works", "changed", "007", "town", "São João", "Feliz"),
        TableChange("works", "added", "N"),
        TableChange("settings", "added", "calendar.day_hours", "", "", "8"),
    ]


def test_typing_follows_the_screens_language():
    hours, deadline = (TABLES["works"].by_name[name] for name in ("hours", "deadline"))
    assert [typed_in(hours, "1.250", language) for language in ("en", "pt_BR")] == ["1.25", "1250"]
    assert [typed_in(deadline, "03/04/2027", language) for language in ("en", "pt_BR")] == ["03/04/2027", "2027-04-03"]
