"""A supervisor brings the office's list into a project, and never leaves the Data page."""

import re

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Tables
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace
from tests.browser.counting import LAPTOP, settled
from tests.builders import ROOT
from tests.tables.forms import xlsx

expect = pytest.importorskip("playwright.sync_api").expect

ODD = "<script>x</script> {{ 1 }} ${a} `b` \\n"
SHEETS = {
    "Obras": [
        ["Obras de abril"],
        [],
        ["Obra", "Entregar até", "Cidade", "Horas"],
        ["007", "03/04/2041", "Coquimbo", "-2"],
        [ODD, "05/04/2041", "Atlantis", "bastante"],
    ],
}


def press(page, label):
    settled(page)
    page.get_by_role("button", name=label).click()


def open_tab(page, name, shows):
    settled(page)
    page.get_by_role("tab", name=name).click()
    expect(page.get_by_text(shows).first).to_be_visible()
    settled(page)


def upload(page, file):
    page.locator("input[type=file]").set_input_files(file)


def import_the_list(page, book):
    open_tab(page, "Import", "Start a new project")
    upload(page, book)
    expect(page.get_by_role("combobox", name=re.compile("Entregar até"))).to_have_value("Deadline")
    expect(page.get_by_text("can be read in two ways")).to_be_visible()
    expect(page.get_by_role("button", name="Import", exact=True)).to_have_count(0)
    page.get_by_text("the day first", exact=True).click()
    expect(page.get_by_text("-2 is negative.")).to_be_visible()
    expect(page.locator("td.row-number")).to_have_text(["4", "5"])
    settled(page)
    page.get_by_label("Hours, in row 5").fill("8.5")
    press(page, "Mend these cells")
    expect(page.locator("td.row-number")).to_have_text(["4"])
    press(page, "Import without mending")
    expect(page.get_by_role("button", name="Undo the last import")).to_be_visible()
    open_tab(page, "Tables", "Faults to mend: 1")


def mend_the_hours(page):
    settled(page)
    page.get_by_test_id("stDataFrame").locator("canvas").first.wait_for()
    expect(page.get_by_test_id("glide-cell-2-0")).to_have_text("⚠ Hours")
    page.get_by_test_id("stDataFrame").click(position={"x": 240, "y": 52})
    for column in (4, 5, 6):  # from Work to Hours
        page.keyboard.press("ArrowRight")
        expect(page.get_by_test_id(f"glide-cell-{column}-0")).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    page.locator("#portal input").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Save changes")).to_be_in_viewport(ratio=1)
    press(page, "Save changes")
    expect(page.get_by_text("The tables have no faults.")).to_be_visible()


def place_the_lost_site(page):
    open_tab(page, "Sites", "Sites in doubt: 1")
    expect(page.get_by_role("combobox", name=re.compile("Site to place"))).to_have_value(f"Atlantis · {ODD}")
    chart = page.locator("iframe[title=Map]").last.content_frame
    expect(chart.get_by_text("Sede")).to_be_visible()
    chart.locator(".leaflet-container").click()
    expect(chart.get_by_text(ODD).first).to_be_visible()
    press(page, "Save this position")
    expect(page.get_by_text("No site is in doubt.")).to_be_visible()


def download(page, label, folder):
    with page.expect_download() as waiting:
        press(page, label)
    waiting.value.save_as(file := folder / waiting.value.suggested_filename)
    return file


def test_from_a_spreadsheet_to_a_project_that_can_be_scheduled(new_page, served, tmp_path):
    staff = Tables().with_rows("teams", [{"team": "Azul", "base": "Sede"}])
    staff = staff.with_rows("bases", [{"base": "Sede", "town": "La Serena"}])
    workspace, page = Workspace.create(tmp_path / "project.sqlite", staff), new_page(**LAPTOP)
    page.goto(f"{served(workspace.path).url}/data")
    book = xlsx(tmp_path / "abril.xlsx", SHEETS)
    import_the_list(page, book)
    mend_the_hours(page)

    open_tab(page, "Roads", "There is no road map yet.")
    upload(page, ROOT / "maps" / "coquimbo.osm.pbf")
    expect(page.get_by_text("come from coquimbo.osm.pbf")).to_be_visible()
    place_the_lost_site(page)

    problem = build_problem(workspace.tables())
    assert (str(problem.works["007"].deadline), problem.works["007"].phases[0].minutes) == ("2041-04-03", 120)
    assert list(problem.corrections) == [ODD]
    assert 0 < pipeline.prepare(problem).travel.round_trip("Sede", ODD) < 120

    open_tab(page, "Export", "Download a backup")
    assert read_tables(download(page, "As a workbook", tmp_path)) == workspace.tables()
    assert Workspace(download(page, "Download a backup", tmp_path)).tables().tables == workspace.tables().tables

    open_tab(page, "Settings", "Hours a day")
    expect(page.get_by_role("button", name="Save settings")).to_be_in_viewport(ratio=1)

    open_tab(page, "Import", "Start a new project")
    upload(page, book)
    page.get_by_text("the day first", exact=True).click()
    expect(page.get_by_label("Hours, in row 4")).to_have_value("2")  # as it was mended
    expect(page.get_by_text("Guessed from")).to_have_count(0)  # the heading was remembered
    press(page, "Mend these cells")
    expect(page.get_by_text("This is the same as what the project has.")).to_be_visible()
