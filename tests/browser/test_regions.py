"""The supervisor adds towns and regenerates the regions."""

import pytest

from geo_scheduler.workspace import Workspace
from tests.geo.regions import valleys
from tests.small_utility import ODD

expect = pytest.importorskip("playwright.sync_api").expect


def press(page, name):
    page.get_by_role("button", name=name).click()


def add_town(page, name):
    page.get_by_label("Name of the town").fill(name)
    press(page, "Add the town")
    expect(page.get_by_text(f"{name} waits for a region.")).to_be_visible()


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def row(page, region):
    return page.get_by_role("row").filter(has=page.locator("td:first-child").get_by_text(region, exact=True))


def the_map(page, number=0):
    return page.locator("iframe[title=Map]:visible").nth(number).content_frame


def test_a_supervisor_adds_towns_regenerates_pins_and_renames(page, served, tmp_path):
    workspace = Workspace.create(tmp_path / "w.sqlite", valleys.tables(valleys.draw(tmp_path / "valleys.osm")))
    page.goto(f"{served(workspace.path).url}/regions")
    expect(row(page, "Alta")).to_contain_text("Alta, Altinha")

    # One town by a click, beside the base, and one by its name on the map.
    label = the_map(page).get_by_text("Depot")
    expect(label).to_be_visible()
    box = label.bounding_box()
    page.mouse.click(box["x"] - 14, box["y"] - 40)
    expect(page.get_by_text("Name the spot that you clicked.")).to_be_visible()
    add_town(page, ODD)
    add_town(page, "Longe")

    press(page, "Regenerate regions")
    expect(page.get_by_text("New region: Longe.")).to_be_visible()
    expect(the_map(page, 1).get_by_text(ODD).first).to_be_visible()
    expect(the_map(page, 1).get_by_text("Longe").first).to_be_visible()
    expect(the_map(page, 0).get_by_text("Depot")).to_be_visible()
    expect(the_map(page, 0).get_by_text("Longe")).to_have_count(0)
    assert workspace.tables().rows("places") == ()

    press(page, "Accept")
    expect(page.get_by_role("button", name="Regenerate regions")).to_be_visible()
    accepted = {one["site"]: one["region"] for one in workspace.tables().rows("regions")}
    assert [accepted[site] for site in ("Altinha 1", "Belinha 2", "Longe")] == ["Alta", "Bela", "Longe"]
    assert ODD in accepted

    page.get_by_role("tab", name="Pin a town").click()
    choose(page, "Town", "Altinha")
    choose(page, "Region", "Bela")
    press(page, "Pin to the region")
    expect(page.get_by_text("Altinha is pinned to Bela.")).to_be_visible()

    page.get_by_role("tab", name="Rename").click()
    expect(page.get_by_label("New name")).to_be_visible()
    choose(page, "Region", "Bela")
    page.get_by_label("New name").fill(f"R {ODD}")
    press(page, "Rename the region")
    expect(the_map(page).get_by_text(f"R {ODD}")).to_have_count(1)

    page.reload()
    expect(row(page, f"R {ODD}")).to_contain_text("Altinha, Bela, Belinha")
    page.get_by_role("tab", name="Proximity").click()
    expect(page.get_by_role("columnheader", name=f"R {ODD}")).to_be_visible()
    assert workspace.tables().rows("region_pins") == ({"town": "Altinha", "region": f"R {ODD}"},)
