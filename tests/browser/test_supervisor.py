"""A supervisor's day in Chromium, with outside requests blocked. Every name in the project looks like code."""

import csv
from io import BytesIO
from zipfile import ZipFile

import pytest

from geo_scheduler.maps import team_colours
from tests.browser.looking import expect, road_pixels
from tests.dashboard.project import ANA, BETO, CAIO, FAR, LINE, MARKDOWN, NORTH, POLE, SOUTH, on, published_project
from tests.serving import Server


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(published_project(tmp_path_factory.mktemp("supervisor")).path) as running:
        yield running


def settled(page):
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
    expect(page.locator('[data-stale="true"]')).to_have_count(0)


def go(page, name):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", name=name, level=1)).to_be_visible()
    settled(page)


def press(page, name):
    settled(page)
    page.get_by_role("button", name=name).last.click()


def open_tab(page, name):
    settled(page)
    page.get_by_role("tab", name=name).click()


def choose(page, label, option):
    settled(page)
    page.get_by_role("combobox", name=label, exact=True).click()
    page.get_by_role("option", name=option).click()


def set_day(page, day):
    settled(page)
    page.get_by_role("spinbutton", name="year").click()
    page.keyboard.type(f"{day:%Y%m%d}")
    page.get_by_role("heading", level=1).click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return started.value.suggested_filename, started.value.path().read_bytes()


def test_looking_at_routes_and_workload(server, page):
    page.goto(server.url)
    board = page.frame_locator("iframe")
    expect(board.locator(".visits .number")).to_have_text(["1", "2"])
    expect(board.locator(".name")).to_have_text([ANA, BETO, CAIO])
    assert road_pixels(board) > 500
    assert board.locator("path.route:not(.straight)").count() == 3

    board.locator("body").evaluate("() => (window.sameMap = true)")
    press(page, "Next day")
    expect(board.locator(".summary")).to_contain_text("Teams out: 0 of 3")
    press(page, "Next day")
    expect(board.locator(".attention")).to_contain_text(f"Outage at {LINE}")
    assert board.locator("body").evaluate("() => window.sameMap")  # the roads were not sent or drawn again
    choose(page, "Base", NORTH)
    expect(board.locator(".name")).to_have_text([ANA, BETO])
    choose(page, "Teams", BETO)
    expect(board.locator(".stop")).to_contain_text([f"Teams: {ANA}, {BETO}"])
    page.keyboard.press("Escape")
    choose(page, "Base", "All bases")

    go(page, "Workload")
    open_tab(page, "Late and blocked works")
    expect(page.get_by_role("row", name=FAR)).to_contain_text("materials")
    open_tab(page, "Overtime")
    expect(page.get_by_role("row", name=BETO)).to_contain_text(f"{LINE} has an outage")
    open_tab(page, "Works and deadlines")
    bar = page.locator(f'.mark-rect path[fill="{team_colours([ANA, BETO, CAIO])[CAIO]}"][aria-label*="Phase"]')
    bar.hover(position={"x": 3, "y": 8})
    expect(page.locator("#vg-tooltip-element .value")).to_contain_text([FAR, CAIO])
    open_tab(page, "Teams by day")
    expect(page.locator(".role-axis-label").last.locator("text")).to_have_text([ANA, BETO, CAIO])
    page.locator('.mark-rect path[aria-label*="Most of a day"]').click(position={"x": 5, "y": 5})
    expect(board.locator(f'body[data-day="{on(7)}"] .stop b')).to_have_text([FAR])

    assert all(frame.evaluate("window.ran") is None for frame in page.frames)
    assert page.outside and all(url.startswith("https://tile.openstreetmap.org/") for url in page.outside)


def test_tiles_when_they_can_be_had_cover_our_roads_and_are_asked_for_with_a_referer(server, page):
    referers = []

    def stand_in(route):
        referers.append(route.request.headers.get("referer"))
        route.fulfill(content_type="image/svg+xml", body='<svg xmlns="http://www.w3.org/2000/svg"/>')

    page.route("https://tile.openstreetmap.org/**", stand_in)
    page.goto(server.url)
    board = page.frame_locator("iframe")
    expect(board.locator(".leaflet-tile-loaded").first).to_be_attached()
    panes = [board.locator(f".leaflet-{name}-pane") for name in ("roads", "tile", "overlay")]
    heights = [pane.evaluate("pane => +getComputedStyle(pane).zIndex") for pane in panes]
    assert heights == sorted(set(heights))
    assert set(referers) == {f"{server.url}/"}


def test_the_language_is_switched_and_remembered(server, page):
    page.goto(f"{server.url}/plan")
    choose(page, "Language", "Português")
    expect(page.get_by_role("heading", level=1)).to_have_text("Planejamento")
    expect(page.get_by_role("cell", name=SOUTH).first).to_be_visible()
    page.goto(server.url)
    expect(page.frame_locator("iframe").locator(".summary")).to_contain_text("Em campo: 1 de 3")


def test_a_name_that_looks_like_markdown_appears_as_typed(server, page):
    page.goto(f"{server.url}/schedule")
    caption = page.get_by_test_id("stCaptionContainer").filter(has_text="{{r}}")
    assert caption.inner_text().startswith(f"{MARKDOWN} · ")
    assert caption.locator("a, img, code, em, strong").count() == 0


def test_making_changing_publishing_and_restoring_a_schedule(server, page):
    workspace = server.workspace
    page.goto(f"{server.url}/schedule")

    # She moves a piece to a Saturday and is told the rule; Tuesday will do, and she pins it there.
    open_tab(page, "Move or pin")
    choose(page, "Work", POLE)
    set_day(page, on(5))
    expect(page.get_by_text("This would break rule 6.")).to_be_visible()
    expect(page.get_by_role("cell", name=f"it is a day off for team {ANA}")).to_be_visible()
    set_day(page, on(1))
    expect(page.get_by_text("This breaks no rule.")).to_be_visible()
    settled(page)
    page.get_by_text("Pin it, so that").click()
    expect(page.get_by_role("button", name="fit the rest").first).to_be_enabled()
    press(page, "Save as a new draft")
    expect(page.get_by_text(f"#1 with {POLE} changed by hand")).to_be_visible()

    # A long search outlives a reload, and stopping it keeps its best.
    settled(page)
    page.get_by_role("radio", name="10 min").click()
    with workspace.transaction(write=True):  # so small a search would otherwise be saved before the reload
        press(page, "Make a schedule")
        expect(page.get_by_role("progressbar").last).to_be_visible()
        page.reload()
        page.get_by_role("button", name="Stop").click()
        expect(page.get_by_text("Stopping…")).to_be_visible()
    expect(page.get_by_role("heading", name="Draft #3")).to_be_visible(timeout=240_000)  # it may have to compile first
    expect(page.get_by_role("columnheader")).to_contain_text(["Draft #3", "Published", "Classic"])
    assert workspace.load(3).schedule.by_work[POLE][0].day == on(1)
    open_tab(page, "Compare")
    expect(page.get_by_role("row", name=POLE)).to_contain_text(ANA)

    assert workspace.published().schedule == 1
    press(page, "Publish")
    press(page, "Publish to the teams")
    expect(page.get_by_role("heading", name="Published #3")).to_be_visible()
    open_tab(page, "Downloads")
    files = dict(download(page, name) for name in ("Workbook", "Map", "Outages", "Schedule table", "GeoPackage"))
    assert files["schedule.xlsx"].startswith(b"PK") and files["schedule.gpkg"].startswith(b"SQLite")
    with ZipFile(BytesIO(download(page, "Everything")[1])) as everything:
        assert all(everything.read(name) == files[name] for name in ("map.html", "outages.csv", "schedule.csv"))
    rows = csv.DictReader(files["schedule.csv"].decode().splitlines())
    assert (POLE, str(on(1))) in {(row["work"], row["date"]) for row in rows}

    # She discards the draft made by hand, and goes back to the first schedule.
    open_tab(page, "Versions")
    page.locator(".st-key-saved-2").get_by_role("button", name="Open").click()
    press(page, "Discard")
    press(page, "Discard the draft")
    expect(page.locator(".st-key-saved-2")).to_have_count(0)
    page.locator(".st-key-saved-1").get_by_role("button", name="Open").click()
    press(page, "Restore")
    press(page, "Publish to the teams")
    expect(page.get_by_role("heading", name="Published #4")).to_be_visible(timeout=180_000)
    expect(page.get_by_text("#1, brought up to date").first).to_be_visible()  # with the pin that she has made since
    assert [publication.schedule for publication in workspace.publications()] == [4, 3, 1]
    assert on(1) in {piece.day for piece in workspace.load(4).schedule.by_work[POLE]}
