"""Linked works on the supervisor's pages and on the tablet. The crane's name looks like code."""

from geo_scheduler import pipeline
from geo_scheduler.model import Piece, Schedule, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace
from tests.browser.looking import expect
from tests.browser.tablet import open_link
from tests.browser.test_supervisor import go, open_tab, open_view, press, set_day
from tests.dashboard.project import MONDAY, POLE, ROADS, on

CRANE = POLE


def linked_project(folder):
    """Line waits for Trees. Its second phase is at a site of its own, and shares an outage and a crane with Switch."""

    def place(node):
        return {"lat": str(ROADS[node].lat), "lon": str(ROADS[node].lon)}

    shared = {"hours": "2", "outage": "true", "notice_days": "0", "outage_group": "F1", "equipment": CRANE}
    rows = {
        "bases": [{"base": "Depot", **place("north")}],
        "teams": [{"team": team, "base": "Depot"} for team in ("Alfa", "Beta")],
        "equipment": [{"equipment": CRANE, "base": "Depot"}],
        "works": [
            {"work": name, "deadline": str(on(4)), "after": after, **place(node)}
            for name, node, after in (("Trees", "pole", ""), ("Line", "pole", "Trees"), ("Switch", "bend", ""))
        ],
        "phases": [
            {"work": "Trees", "phase": "1", "hours": "1"},
            {"work": "Line", "phase": "1", "hours": "1"},
            {"work": "Line", "phase": "2", **shared, **place("line")},
            {"work": "Switch", "phase": "1", **shared},
        ],
    }
    roads = {"file": ROADS.write(folder / "roads.osm").name}
    tables = Tables(settings={"start": str(MONDAY), "schedule_until": str(on(4)), "roads": roads}, folder=folder)
    for name, own in rows.items():
        tables = tables.with_rows(name, own)
    stops = (("Trees", 1, "Beta", 8, 1), ("Line", 1, "Alfa", 9, 1), ("Switch", 1, "Beta", 10, 2))
    pieces = tuple(
        Piece(work, phase, MONDAY, (team,), 60 * hours, 60 * start, 60 * (start + hours))
        for work, phase, team, start, hours in (*stops, ("Line", 2, "Alfa", 13, 2))
    )
    result = pipeline.assess(pipeline.prepare(build_problem(tables)), Schedule(pieces))
    assert result.review.breaches == ()
    workspace = Workspace.create(folder / "linked.sqlite", tables)
    workspace.publish(workspace.save_schedule(result, tables))
    return workspace


def test_links_are_shown_to_the_supervisor_and_the_lead_and_a_move_names_the_one_it_breaks(new_page, served, tmp_path):
    server = served(linked_project(tmp_path).path)
    page = new_page()
    page.goto(f"{server.url}/routes")
    board = page.frame_locator("iframe")
    expect(board.locator(".name")).to_have_text(["Alfa", "Beta", CRANE])
    expect(board.locator(".route-line").first).to_have_text("Line › Line/2")
    board.get_by_role("button", name=CRANE).click()
    expect(board.locator(".team.open")).to_contain_text("Comes from Depot")
    expect(board.locator("path.route.straight")).to_have_count(0)

    go(page, "Plan")
    open_tab(page, "Workload")
    open_view(page, "Equipment")
    expect(page.get_by_role("row").filter(has=page.get_by_role("link", name="Line"))).to_contain_text("Switch")
    open_view(page, "Works and deadlines")
    expect(page.get_by_text("Line · after Trees · Alfa", exact=True)).to_be_visible()

    page.locator('.mark-rect path[aria-label*="Work: Trees"]').click(position={"x": 3, "y": 8})
    expect(page.get_by_role("row", name="These wait for it")).to_contain_text("Line")
    press(page, "Set exactly")
    set_day(page, on(1))
    expect(page.get_by_role("cell", name="Waits for other work")).to_be_visible()

    tablet = open_link(new_page, server, moment=f"{on(-1)}T15:00:00Z")
    first, second = tablet.locator(".stop").nth(0), tablet.locator(".stop").nth(1)
    expect(first).to_contain_text("Start only once Trees is finished.")
    expect(second).to_contain_text("Do not restore power until all of them have finished.")
    expect(second).to_contain_text(f"Needs {CRANE}, which comes from Switch")
    for stop, node in ((first, "pole"), (second, "line")):
        assert f"{ROADS[node].lon:.4f}"[:-1] in stop.get_by_role("link", name="Navigate").get_attribute("href")
