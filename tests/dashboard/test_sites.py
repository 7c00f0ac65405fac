"""Settling doubtful sites, on the Data page as in the guided start."""

import pytest

from geo_scheduler.model import Tables
from geo_scheduler.workspace import Workspace
from tests.dashboard.apps import open_page
from tests.dashboard.test_data_page import field, on_tab, press
from tests.geo.roads.tiny import TinyMap


@pytest.fixture
def project(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(1, 0), c=(0, 1), d=(3, 0)).node("a", place="town", name="Olmedo")
    tiny.way("a b", name="Calle Mayor").way("a c", name="Calle del Sol").way("b d")
    tiny.node("d", place="village", name="San Julián de Arriba")
    tables = Tables(settings={"roads": {"file": str(tiny.write(tmp_path / "map.osm"))}})
    tables = tables.with_rows("bases", [{"base": "B", "town": "Olmedo"}]).with_rows(
        "teams", [{"team": "T", "base": "B"}]
    )
    return Workspace.create(tmp_path / "project.sqlite", tables)


def with_works(monkeypatch, project, **works):
    rows = [{"work": name, "deadline": "", "hours": "1", **cells} for name, cells in works.items()]
    project.update(lambda tables: tables.adding("works", rows))
    return on_tab(open_page(monkeypatch, project, "data"), "Sites")


def placed(project):
    return {row["site"]: (row["lat"], row["lon"]) for row in project.rows("corrections")}


def test_sites_typed_alike_are_settled_together_and_next_weeks_is_offered_the_same_place(monkeypatch, project):
    over = {"town": "Nowhere", "status": "done"}
    app = with_works(monkeypatch, project, A={"town": "Xanadu"}, C={"town": "XANADU"}, D=over)
    assert app.warning[0].value == "Sites in doubt: 2"
    field(app.text_input, "Look for another name or address").set_value("San Julián de Arriba")
    press(on_tab(app, "Sites"), "Sites", "1\\. San Julián de Arriba")
    assert list(placed(project)) == ["A", "C"]

    press(with_works(monkeypatch, project, E={"town": "xanadu"}), "Sites", "1\\. Where A was placed")
    assert placed(project)["E"] == placed(project)["A"]


def test_those_whose_street_was_found_are_accepted_at_once_and_no_other(monkeypatch, project):
    streets = {"A": "Calle Mayor", "C": "Calle del Sol", "D": "Calle Perdida"}
    works = {name: {"address": street, "Número": "12", "town": "Olmedo"} for name, street in streets.items()}
    press(with_works(monkeypatch, project, **works), "Sites", "Accept all 2 whose street was found")
    assert list(placed(project)) == ["A", "C"]
