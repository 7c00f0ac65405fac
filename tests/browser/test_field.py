"""The field lead's story: tomorrow's sites, on a tablet and on a phone."""

import pytest

from geo_scheduler.server.field.days import AGENDA_BYTES, MAP_BYTES
from tests.browser.tablet import MONDAY_EVENING, PHONE, TABLET, assert_fits_the_hand, expect, open_link
from tests.serving import Server, ask
from tests.small_utility import ODD, ODD_TEAM, published_workspace

SHARE_PAINTED = """(canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((value, n) => n % 4 === 3 && value).length / (data.length / 4);
}"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(published_workspace(tmp_path_factory.mktemp("field"), roads=True).path) as server:
        yield server


@pytest.mark.parametrize("size", [TABLET, PHONE], ids=["tablet", "phone"])
def test_a_lead_checks_tomorrows_sites(new_page, server, size):
    page = open_link(new_page, server, size=size)
    expect(page.locator("#tabs [aria-current=page]")).to_have_text("TomorrowTue 5 Feb")
    drive = server.workspace.load(1).case.travel.between("La Serena", "Pole 17")
    expect(page.locator(".leave")).to_have_text(f"Leave the base at 07:{60 - drive}")
    expect(page.locator(".stop h3")).to_have_text(["Pole 17", "Feeder 4"])
    feeder = page.locator(".stop").nth(1)
    for words in ("Calle Dos 4", "Phase 1 of 2", "13:00–16:00", "Outage", "Restring the feeder", "With Bravo"):
        expect(feeder).to_contain_text(words)
    assert [link.get_attribute("href") for link in feeder.get_by_role("link").all()] == [
        "https://www.google.com/maps/dir/?api=1&destination=-29.953000,-71.270000",
        "https://waze.com/ul?ll=-29.953000,-71.270000&navigate=yes",
    ]

    page.wait_for_selector("#map canvas")
    expect(page.locator("#map .pin")).to_have_text(["", "1", "2"])
    expect(page.locator("#map .leg:not([stroke-dasharray])")).to_have_count(3)
    page.evaluate("new Promise(requestAnimationFrame)")
    assert page.locator("#map canvas").evaluate(SHARE_PAINTED) > 0.03
    assert_fits_the_hand(page)
    page.locator("#map .pin").nth(2).tap()
    expect(feeder).to_be_in_viewport(ratio=0.9)

    feeder.get_by_role("button", name="Report progress").tap()
    page.get_by_label("Partly done").tap()
    assert_fits_the_hand(page)
    page.get_by_role("button", name="Cancel").tap()

    page.get_by_role("link", name="Today").tap()
    expect(page.locator(".stop h3")).to_have_text(["Meter 9"])
    page.get_by_role("link", name="Week", exact=True).tap()
    expect(page.locator(".day")).to_contain_text(["Meter 9", "Outage", "No stops", "Absent", "On call", "Day off"])
    assert_fits_the_hand(page)
    page.get_by_role("link", name="Later week").tap()
    page.get_by_role("link", name="Mon 11 Feb").tap()
    expect(page.locator(".stop")).to_contain_text("Phase 2 of 2")
    page.get_by_role("link", name="Day sheet").tap()
    expect(page.locator("article")).to_contain_text("08:00–10:00 · Feeder 4")
    assert page.outside == []


def test_it_weighs_under_500_kb_even_uncompressed(new_page, server):
    page, addresses = new_page(*TABLET), set()
    page.context.on("request", lambda request: addresses.add(request.url))
    page.goto(f"{server.url}/field/{server.workspace.link('Alfa')}/")
    page.wait_for_selector("#map canvas")
    addresses |= {page.url + "worker.js", page.url + "manifest.json"}
    sizes = {url: len(ask(url).text.encode()) for url in addresses if url.startswith("http")}
    own = sum(size for url, size in sizes.items() if "/map.json" in url or "/days.json" in url)
    assert 100_000 < own <= AGENDA_BYTES + MAP_BYTES
    assert sum(sizes.values()) - own + AGENDA_BYTES + MAP_BYTES < 500_000  # for any team, however busy


@pytest.mark.parametrize(
    ("moment", "shown"),
    [
        ("2041-02-05T02:59:00Z", "Tuesday 5 February"),  # a minute to midnight at the base
        ("2041-02-05T03:01:00Z", "Tuesday 5 February"),
        ("2041-02-05T20:30:00Z", "Tuesday 5 February"),  # overdue at the base, with nothing reported
        ("2041-02-05T21:30:00Z", "Wednesday 6 February"),
        ("2041-02-06T15:00:00Z", "Friday 8 February"),  # absent on Thursday
        ("2041-02-08T15:00:00Z", "Monday 11 February"),
    ],
)
def test_it_opens_on_today_until_the_day_is_over_by_the_bases_clock(new_page, server, moment, shown):
    page = open_link(new_page, server, moment=moment, timezone_id="Asia/Tokyo", service_workers="block")
    expect(page.locator("#summary h2")).to_have_text(shown)


def test_a_device_full_of_other_links_maps_makes_room(new_page, server):
    page = open_link(new_page, server, "Bravo", service_workers="block")
    page.wait_for_selector("#map canvas")
    page.evaluate("() => { try { for (let n = 0; ; n++) localStorage[`map /${n}/`] = 'x'.repeat(20000) } catch {} }")
    page.goto(f"{server.url}/field/{server.workspace.link('Alfa')}/")
    page.wait_for_selector("#map canvas")
    assert page.evaluate("`map ${location.pathname}` in localStorage")


def test_a_schedule_that_is_over_says_so(new_page, server):
    page = open_link(new_page, server, moment="2041-03-05T12:00:00Z", service_workers="block")
    expect(page.locator("#status")).to_contain_text("The published schedule ended on Friday 22 February")


def test_names_appear_as_typed_in_either_language(new_page, server):
    page = open_link(new_page, server, ODD_TEAM, size=PHONE, moment=MONDAY_EVENING, locale="pt-BR")
    page.get_by_role("link", name="Semana", exact=True).tap()
    page.locator(".day", has_text=ODD).tap()
    expect(page.locator("#summary h2")).to_have_text("Quarta-feira, 6 de fevereiro")
    expect(page).to_have_title(ODD_TEAM)
    expect(page.locator("#top h1, .stop h3, .description")).to_have_text([ODD_TEAM, ODD, f"D {ODD}"])
    expect(page.locator("#map .pin").last).to_have_attribute("title", ODD)
    assert_fits_the_hand(page)
    page.get_by_role("button", name="English").tap()
    page.goto(f"{server.url}/field/{server.workspace.link('Bravo')}/#day/2041-02-06")
    expect(page.locator(".partners")).to_have_text(f"With {ODD_TEAM} · lead team: {ODD_TEAM}")
