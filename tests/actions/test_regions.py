"""Regions keep their names and colours through what a supervisor does to them."""

import pytest

from geo_scheduler import pipeline
from geo_scheduler.actions.region_colours import colours_of, pass_colour_on
from geo_scheduler.actions.regions import propose_regions
from geo_scheduler.geo.regions import pinning, renaming, towns_by_region
from geo_scheduler.model import Regions, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace
from tests.geo.regions import valleys


def regions_of(tables):
    return pipeline.prepare(build_problem(tables)).regions


def test_a_renamed_region_stays_with_its_town_through_a_fresh_start(tmp_path):
    tables = valleys.tables(valleys.draw(tmp_path / "valleys.osm"))
    tables = pinning(renaming(tables, regions_of(tables), "Bela", "East"), "Altinha", "East")
    workspace = Workspace.create(tmp_path / "w.sqlite", tables)
    after = propose_regions(workspace, regions_of(tables), [], fresh=True, count=None).after
    assert towns_by_region(after.regions, after.positions) == {"Alta": ["Alta"], "East": ["Altinha", "Bela", "Belinha"]}


@pytest.fixture
def workspace(tmp_path):
    return Workspace.create(tmp_path / "w.sqlite", Tables())


def test_a_region_keeps_its_colour_when_others_come_and_go(workspace):
    present = Regions({"1": "B", "2": "C", "3": "D"})
    proposed = Regions({"0": "A", "1": "C", "2": "C", "3": "D"})
    first = colours_of(workspace, present)
    compared = colours_of(workspace, present, proposed)
    assert compared.items() > first.items()
    assert len(set(compared.values())) == 4
    assert colours_of(workspace, proposed) == {name: compared[name] for name in "ACD"}


def test_a_region_keeps_its_colour_under_another_name(workspace):
    present, redrawn = Regions({"1": "A", "2": "B"}), Regions({"1": "A", "2": "Z"})
    colour = colours_of(workspace, present)["B"]
    assert colours_of(workspace, present, redrawn)["Z"] == colours_of(workspace, redrawn)["Z"] == colour
    pass_colour_on(workspace, "Z", "South")
    assert colours_of(workspace, Regions({"2": "South"})) == {"South": colour}
