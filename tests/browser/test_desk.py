"""The supervisor's tasks on a laptop, each from the first screen and with its actions counted; and the board by
keyboard, by menu and by touch. Some names look like code."""

from datetime import timedelta

import pytest

from tests.browser.axe import serious_faults
from tests.browser.counting import LAPTOP, Hand, middle, settled
from tests.browser.looking import expect
from tests.browser.test_supervisor import press, shown
from tests.small_utility import ODD, ODD_TEAM, START, published_workspace

TEAMS = ["Alfa", "Bravo", ODD_TEAM]


@pytest.fixture
def server(tmp_path, served):
    return served(published_workspace(tmp_path, roads=True).path)


@pytest.fixture
def page(new_page):
    opened = new_page(**LAPTOP)
    opened.on("dialog", lambda dialog: pytest.fail(f"A name was run as code: {dialog.message}"))
    return opened


def button(page, name):
    return page.get_by_role("button", name=name).last


def cell(page, team, n):
    return page.locator(".grid tbody tr").nth(TEAMS.index(team)).locator("td").nth(n)


def card(within, work):
    return within.locator(".card").filter(has_text=work)


def placed(server, work):
    """Return where the newest schedule has a work."""
    result = server.workspace.load(server.workspace.schedules(1)[0].id)
    return [(piece.teams, (piece.day - START).days) for piece in result.schedule.by_work[work]]


def is_published(server):
    return server.workspace.published().schedule == server.workspace.schedules(1)[0].id > 1


def test_when_are_you_coming_is_answered_from_a_streets_name(server, page):
    page.goto(server.url)
    hand = Hand(page)
    hand.fill(page.get_by_label("Find a work"), "calle tres")
    found = page.get_by_role("list", name="Works found").get_by_role("link")
    expect(found).to_contain_text(["Mon 4 Feb, 08:30–11:30 · Alfa"])
    assert serious_faults(page) == []
    hand.click(found)
    expect(page.get_by_text("Next visit: Mon 4 Feb, 08:30–11:30 · Alfa")).to_be_visible()
    assert hand.actions <= 2

    page.get_by_label("Find a work").fill("alert(1)")
    expect(found).to_contain_text([f"{ODD} D {ODD} · A {ODD}"])
    found.click()
    expect(page.get_by_role("heading", level=1)).to_have_text(ODD)
    page.goto(page.url)  # the card has an address of its own
    expect(page.get_by_role("cell", name=f"A {ODD}")).to_be_visible()
    expect(page.frame_locator("iframe").get_by_text(ODD)).to_be_visible()
    assert serious_faults(page) == []


def test_an_urgent_work_is_added_and_published(server, page):
    page.goto(server.url)
    hand = Hand(page)
    hand.click(button(page, "Add a work"))
    hand.fill(page.get_by_label("What is to be done"), ODD)
    hand.fill(page.get_by_label("Where"), "Las Compañías")
    hand.fill(page.get_by_label("Hours on site"), "3")
    hand.click(page.get_by_role("radio", name="Urgent"))
    hand.click(button(page, "Find the best slots"))
    slots = page.get_by_role("button", name="Take this slot")
    expect(slots).to_have_count(3)
    expect(slots.last).to_be_in_viewport()
    expect(page.frame_locator("iframe").get_by_text("Las Compañías")).to_be_visible()
    expect(page.locator(".st-key-slot-0")).to_contain_text("Displaces nothing.")
    hand.click(slots.first)
    shown(page).to_have_value("Draft #2")
    hand.click(button(page, "Publish"))
    expect(page.locator(".lines li").filter(has_text="N-410204-1")).to_contain_text(f"{ODD} · Las Compañías")
    assert serious_faults(page) == []
    hand.click(button(page, "Publish to the teams"))
    shown(page).to_have_value("Published #2")
    assert hand.actions <= 9
    assert is_published(server) and placed(server, "N-410204-1")[0][1] == 0


def test_a_place_that_is_not_found_is_clicked_on_the_map(server, page):
    page.goto(server.url)
    press(page, "Add a work")
    page.get_by_label("What is to be done").fill("New meter")
    page.get_by_label("Where").fill("Behind the old mill")
    page.get_by_label("Hours on site").fill("2")
    press(page, "Find the best slots")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("Behind the old mill")
    expect(page.get_by_role("button", name="Take this slot")).to_have_count(0)
    settled(page)
    x, y = middle(page.frame_locator("iframe").get_by_text("La Serena"))
    page.mouse.click(x - 20, y + 25)
    page.get_by_role("button", name="Take this slot").first.click()
    shown(page).to_have_value("Draft #2")
    row = server.workspace.rows("works")[-1]
    assert (row["address"], row["deadline"]) == ("Behind the old mill", str(START + timedelta(14)))
    assert -30 < float(row["lat"]) < -29.85


def test_a_job_is_dragged_to_another_team_and_day_and_published(server, page):
    page.goto(server.url)
    hand = Hand(page)
    hand.click(page.get_by_test_id("stSidebarNav").get_by_role("link", name="Board"))
    expect(card(cell(page, "Alfa", 1), "Pole 17")).to_contain_text("Replace the poleCalle Uno 17")
    hand.drag(card(page, "Pole 17"), cell(page, "Bravo", 3))
    expect(card(cell(page, "Bravo", 3), "Pole 17")).to_contain_text("Was Tue 5 Feb, Alfa")
    expect(cell(page, "Alfa", 1).locator(".gone")).to_have_text("Pole 17 To Thu 7 Feb, Bravo")
    hand.click(button(page, "Publish"))
    expect(page.locator(".lines li")).to_contain_text(["No longer on Tue 5 Feb", "New on Thu 7 Feb"])
    hand.click(button(page, "Publish to the teams"))
    shown(page).to_have_value("Published #2")
    assert hand.actions <= 4
    assert is_published(server) and placed(server, "Pole 17") == [(("Bravo",), 3)]
    expect(page.locator(".gone, .card.changed")).to_have_count(0)


def test_a_held_card_shows_its_places_and_moves_by_keyboard_and_by_menu(server, page):
    page.goto(f"{server.url}/board")
    expect(page.get_by_role("rowheader")).to_have_text(TEAMS)
    expect(card(cell(page, "Bravo", 2), ODD)).to_contain_text(f"D {ODD}")
    expect(card(cell(page, "Alfa", 1), "Feeder 4")).to_contain_text("Outage")
    expect(cell(page, "Alfa", 3)).to_contain_text("Absent")
    settled(page)
    assert serious_faults(page) == []

    card(page, "Meter 9").locator(".handle").press("Enter")
    expect(cell(page, "Alfa", 3).locator(".place")).to_have_text("Team away")
    expect(cell(page, "Bravo", 0).locator(".place.fits")).to_contain_text("Fits")
    assert serious_faults(page) == []
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".status")).to_have_text("Alfa, Thu 7 Feb: Alfa is away that day.")
    assert len(server.workspace.schedules()) == 1
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(card(cell(page, "Bravo", 3), "Meter 9").locator(".handle")).to_be_focused()
    assert placed(server, "Meter 9") == [(("Bravo",), 3)]
    assert serious_faults(page) == []

    settled(page)
    card(page, "Pole 17").locator(".handle").click()
    page.locator(".menu").get_by_role("button", name="Pin it here").click()
    expect(card(page, "Pole 17")).to_contain_text("Pinned")
    settled(page)
    card(page, "Pole 17").locator(".handle").click()
    best = page.locator(".menu .best button").first
    name = best.inner_text().splitlines()[0]
    best.click()
    expect(page.locator(".st-key-draft-name")).to_contain_text(f"Pole 17 to {name}")
    for draft in ("Draft #3", "Draft #2", "Published #1"):
        press(page, "Undo")
        shown(page).to_have_value(draft)
    expect(card(cell(page, "Alfa", 0), "Meter 9")).to_be_visible()
    assert (len(server.workspace.schedules()), server.workspace.rows("pins")) == (1, ())


def test_a_new_work_is_dragged_from_the_tray_into_a_full_day_once_room_is_made(server, page):
    work = {"work": "Long", "deadline": "2041-02-22", "lat": "-29.93", "lon": "-71.24"}
    phase = {"work": "Long", "phase": "1", "hours": "8"}
    server.workspace.update(lambda tables: tables.adding("works", [work]).adding("phases", [phase]))
    page.goto(f"{server.url}/board")
    expect(card(page.locator(".tray"), "Long")).to_contain_text("Replan")
    Hand(page).drag(card(page.locator(".tray"), "Long"), cell(page, "Alfa", 0))
    expect(page.get_by_role("dialog")).to_contain_text("Moves Meter 9")
    press(page, "Make room")
    expect(card(cell(page, "Alfa", 0), "Long")).to_contain_text("New")
    assert placed(server, "Meter 9") != [(("Alfa",), 0)]


def test_the_board_works_by_touch(server, new_page):
    page = new_page(1180, 820, has_touch=True, is_mobile=True)
    page.goto(f"{server.url}/board")
    screen = page.context.new_cdp_session(page)

    def touch(kind, *point):
        points = [{"x": point[0], "y": point[1]}] if point else []
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    expect(card(page, "Pole 17")).to_be_visible()
    settled(page)
    (x, y), (to_x, to_y) = middle(card(page, "Pole 17")), middle(cell(page, "Bravo", 0))
    touch("touchStart", x, y)
    expect(cell(page, "Bravo", 0).locator(".place.fits")).to_be_visible()  # after a long press
    for step in range(1, 9):
        touch("touchMove", x + (to_x - x) * step / 8, y + (to_y - y) * step / 8)
    touch("touchEnd")
    expect(card(cell(page, "Bravo", 0), "Pole 17")).to_be_visible()

    settled(page)
    card(page, "Meter 9").locator(".handle").tap()
    cell(page, ODD_TEAM, 1).locator(".place.fits").tap()
    expect(card(cell(page, ODD_TEAM, 1), "Meter 9")).to_be_visible()
    assert (placed(server, "Pole 17"), placed(server, "Meter 9")) == ([(("Bravo",), 0)], [((ODD_TEAM,), 1)])
