"""A supervisor's day in Chromium, with outside requests blocked. Every name in the project looks like code."""

import csv
from io import BytesIO
from zipfile import ZipFile

import pytest

from geo_scheduler.maps import team_colours
from tests.browser.counting import settled
from tests.browser.looking import expect, road_pixels
from tests.dashboard.project import ANA, BETO, CAIO, FAR, LINE, MARKDOWN, NORTH, POLE, SOUTH, on, published_project
from tests.serving import Server


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(published_project(tmp_path_factory.mktemp("supervisor")).path) as running:
        yield running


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


def open_view(page, name):
    settled(page)
    page.get_by_role("radio", name=name).click()


def choose(page, label, option):
    settled(page)
    page.get_by_role("combobox", name=label, exact=True).click()
    page.get_by_role("option", name=option).click()


def set_day(page, day):
    settled(page)
    page.get_by_role("dialog").get_by_role("spinbutton", name="year").click()
    page.keyboard.type(f"{day:%Y%m%d}")
    page.get_by_role("dialog").get_by_role("heading").first.click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return started.value.suggested_filename, started.value.path().read_bytes()


def test_looking_at_routes_and_workload(server, page):
    page.goto(f"{server.url}/routes")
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

    go(page, "Today")
    expect(page.locator(".st-key-morning p").filter(has_text=FAR).first).to_contain_text("materials")
    go(page, "Plan")
    open_tab(page, "Workload")
    open_view(page, "Overtime")
    expect(page.get_by_role("row", name=BETO)).to_contain_text(f"{LINE} has an outage")
    open_view(page, "Works and deadlines")
    bar = page.locator(f'.mark-rect path[fill="{team_colours([ANA, BETO, CAIO])[CAIO]}"][aria-label*="Phase"]')
    bar.hover(position={"x": 3, "y": 8})
    expect(page.locator("#vg-tooltip-element .value")).to_contain_text([FAR, CAIO])
    open_view(page, "Teams by day")
    expect(page.locator(".role-axis-label").last.locator("text")).to_have_text([ANA, BETO, CAIO])
    page.locator('.mark-rect path[aria-label*="Most of a day"]').click(position={"x": 5, "y": 5})
    expect(board.locator(f'body[data-day="{on(7)}"] .stop b')).to_have_text([FAR])
    assert all(frame.evaluate("window.ran") is None for frame in page.frames)
    board.locator(".team.open").get_by_role("link", name=FAR).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(FAR)

    assert page.outside and all(url.startswith("https://tile.openstreetmap.org/") for url in page.outside)


def test_tiles_when_they_can_be_had_cover_our_roads_and_are_asked_for_with_a_referer(server, page):
    referers = []

    def stand_in(route):
        referers.append(route.request.headers.get("referer"))
        route.fulfill(content_type="image/svg+xml", body='<svg xmlns="http://www.w3.org/2000/svg"/>')

    page.route("https://tile.openstreetmap.org/**", stand_in)
    page.goto(f"{server.url}/routes")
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
    page.goto(f"{server.url}/routes")
    expect(page.frame_locator("iframe").locator(".summary")).to_contain_text("Em campo: 1 de 3")


def test_a_name_that_looks_like_markdown_appears_as_typed(server, page):
    page.goto(f"{server.url}/board")
    press(page, "Versions")
    line = page.get_by_role("dialog").locator("p").filter(has_text="{{r}}")
    assert line.inner_text().startswith(f"Published #1 · {MARKDOWN}\n")
    assert line.locator("a, img, code, em").count() == 0
    expect(line.locator("strong")).to_have_text(["Published #1"])


def test_old_addresses_lead_to_what_does_their_job(server, page):
    tabs = {
        "workload": "Workload",
        "materials": "Materials",
        "what_if": "What if",
        "history": "History",
        "week": "To do",
    }
    for address, tab in tabs.items():
        page.goto(f"{server.url}/{address}")
        expect(page.get_by_role("tab", name=tab)).to_have_attribute("aria-selected", "true")
    page.goto(f"{server.url}/schedule")
    expect(page.get_by_role("heading", level=1)).to_have_text("Board")
    expect(page.get_by_test_id("stSidebarNav").get_by_role("link")).to_have_count(7)


def shown(page):
    return expect(page.get_by_role("combobox", name="Schedule shown"))


def test_making_changing_publishing_and_restoring_a_schedule(server, page):
    workspace = server.workspace
    page.goto(f"{server.url}/board")

    # She sets a visit on a Saturday and is told why not; Tuesday will do, and she pins it there.
    page.get_by_role("link", name=POLE).click()
    press(page, "Set exactly")
    set_day(page, on(5))
    expect(page.get_by_text("The teams could not work this.")).to_be_visible()
    expect(page.get_by_role("cell", name=f"it is a day off for team {ANA}")).to_be_visible()
    set_day(page, on(1))
    expect(page.get_by_text("This breaks no rule.")).to_be_visible()
    settled(page)
    page.get_by_text("Pin it, so that").click()
    expect(page.get_by_role("button", name="fit the rest").first).to_be_enabled()
    press(page, "Save as a new draft")
    expect(page.get_by_text(f"#1 with {POLE} changed by hand")).to_be_visible()

    # A long search outlives a reload, and stopping it keeps its best.
    go(page, "Board")
    press(page, "Replan…")
    open_view(page, "10 min")
    expect(page.get_by_role("radio", name="10 min")).to_be_checked()
    for _ in range(300):  # the choice is saved with the project, which must be over before the file is held
        if workspace.recall("dashboard.search_seconds") == 600:
            break
        page.wait_for_timeout(100)
    assert workspace.recall("dashboard.search_seconds") == 600
    settled(page)
    with workspace.transaction(write=True):  # so small a search would otherwise be saved before the reload
        press(page, "Plan afresh")
        expect(page.get_by_role("progressbar").last).to_be_visible()
        page.reload()
        page.get_by_role("button", name="Stop").click()
        expect(page.get_by_text("Stopping…")).to_be_visible()
    shown(page).to_have_value("Draft #3", timeout=240_000)  # it may have to compile first
    assert workspace.load(3).schedule.by_work[POLE][0].day == on(1)
    expect(page.locator(".card.changed").filter(has_text=POLE)).to_contain_text("Pinned")

    assert workspace.published().schedule == 1
    press(page, "Publish")
    expect(page.get_by_role("dialog").locator(".lines li").filter(has_text=POLE)).to_contain_text("Moves from Mon")
    press(page, "Publish to the teams")
    shown(page).to_have_value("Published #3")
    assert [saved.id for saved in workspace.schedules()] == [3, 1]  # the draft that was only a step has gone

    go(page, "Data")
    open_tab(page, "Export")
    page.get_by_text("Other programs").click()
    expect(page.get_by_role("radio", name="Other programs")).to_be_checked()
    files = dict(download(page, name) for name in ("Workbook", "Map", "Outages", "Schedule table", "GeoPackage"))
    assert files["schedule.xlsx"].startswith(b"PK") and files["schedule.gpkg"].startswith(b"SQLite")
    with ZipFile(BytesIO(download(page, "Everything")[1])) as everything:
        assert all(everything.read(name) == files[name] for name in ("map.html", "outages.csv", "schedule.csv"))
    rows = csv.DictReader(files["schedule.csv"].decode().splitlines())
    assert (POLE, str(on(1))) in {(row["work"], row["date"]) for row in rows}

    # She goes back to the first schedule, which is brought up to date with the pin that she has made since.
    go(page, "Board")
    press(page, "Versions")
    page.locator(".st-key-saved-1").get_by_role("button", name="Open").click()
    shown(page).to_have_value("Published earlier #1")
    press(page, "Restore")
    expect(page.get_by_text("so this schedule was brought up to date")).to_be_visible(timeout=180_000)
    assert workspace.published().schedule == 3
    press(page, "Publish to the teams")
    shown(page).to_have_value("Published #4")
    assert [publication.schedule for publication in workspace.publications()] == [4, 3, 1]
    assert on(1) in {piece.day for piece in workspace.load(4).schedule.by_work[POLE]}
