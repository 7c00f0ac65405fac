"""What a stop tells its lead, and all that the lead can say of it."""

from types import SimpleNamespace

import pytest

from geo_scheduler.actions import field_notes
from geo_scheduler.model import Point
from geo_scheduler.server import addresses, wifi
from geo_scheduler.tables import build_problem
from tests.briefed import IN_TWO_PARTS, briefed_workspace, picture, send_to_an_emergency
from tests.browser.axe import serious_faults
from tests.browser.tablet import (
    PHONE,
    TABLET,
    TUESDAY_MORNING,
    add_photos,
    assert_fits_the_hand,
    expect,
    open_form,
    open_link,
    progress,
    report,
    send,
    update,
)
from tests.serving import OFFICE, ask, eventually, switch_on
from tests.small_utility import moved, publish

COUNT_POSITIONS = """window.positions = 0;
for (const name of ["getCurrentPosition", "watchPosition"]) {
  const real = navigator.geolocation[name].bind(navigator.geolocation);
  navigator.geolocation[name] = (...given) => (window.positions++, real(...given));
}"""


@pytest.fixture
def server(tmp_path, monkeypatch):
    """The teams' pages alone, which start at once. At 127.0.0.1 a browser allows them all that it does with HTTPS."""
    monkeypatch.setenv(addresses.VARIABLE, "127.0.0.1")
    workspace = briefed_workspace(tmp_path, roads=True)
    workspace.link("Alfa")
    yield SimpleNamespace(workspace=workspace, url=switch_on(workspace))
    wifi.close()


def at_work(new_page, server, **options):
    return open_link(new_page, server, **{"moment": TUESDAY_MORNING, "service_workers": "block"} | options)


def wait_until_sent(page):
    expect(page.locator("dialog")).to_be_hidden()
    expect(page.locator("#status")).not_to_contain_text("to be sent")


@pytest.mark.parametrize(("size", "locale"), [(TABLET, "en-GB"), (PHONE, "pt-BR")])
def test_every_view_fits_the_hand_and_a_screen_reader(new_page, server, size, locale):
    send_to_an_emergency(server.workspace)
    page = at_work(new_page, server, size=size, locale=locale)
    page.wait_for_selector("#map canvas")

    def check():
        assert_fits_the_hand(page)
        assert serious_faults(page) == []

    for summary in page.locator("summary").all():
        summary.tap()
    check()
    page.locator(".stop button").nth(1).tap()
    page.locator(".choice").nth(1).tap()
    page.locator("dialog summary").tap()
    page.set_input_files("#photo", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": picture()})
    page.locator(".more > .field > button").last.tap()
    page.locator(".chart").tap()
    expect(page.locator(".thumbnails button, .flag")).to_have_count(2)
    check()
    page.keyboard.press("Escape")
    page.locator("#tabs a").last.tap()
    expect(page.locator(".day .alarm")).to_be_visible()
    check()


def test_a_stop_has_its_contact_its_warning_and_its_place_in_the_job(new_page, server):
    page = at_work(new_page, server)
    expect(page.locator(".load li")).to_have_text(["Concrete pole 1 each", "Cable 312.5 m"])
    expect(page.locator(".facts")).to_contain_text("Break 12:00–12:45")
    pole, feeder = page.locator(".stop").all()
    for words in ("Loose dog", "Sra. Rojas", "Part 1 of 2", "Not the whole job. It continues on Wed 6 Feb."):
        expect(pole).to_contain_text(words)
    expect(pole.get_by_role("link", name="Call")).to_have_attribute("href", "tel:+56955500117")
    expect(feeder).to_contain_text("Window for customers: 13:00–16:30")

    report(page, "Pole 17", "The whole job is finished")
    wait_until_sent(page)
    assert build_problem(server.workspace.tables()).works["Pole 17"].status == "done"
    page.get_by_role("link", name="Tomorrow").tap()
    expect(page.locator(".stop")).to_contain_text("This whole job was reported finished")
    expect(page.get_by_role("button", name="Arrived")).to_have_count(0)

    page.get_by_text("Add to calendar").tap()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download the stops").tap()
    assert b"BEGIN:VEVENT" in saved.value.path().read_bytes()
    assert '"display":"standalone"' in ask(f"{page.url.partition('#')[0]}manifest.json").text


def test_an_emergency_heads_every_view_until_reported_and_marks_stay_until_seen(new_page, server):
    workspace = server.workspace
    page = at_work(new_page, server)
    page.get_by_role("link", name="Tomorrow").tap()
    send_to_an_emergency(workspace)
    update(page)
    page.get_by_role("link", name="Emergency: Fallen line, 10:30").tap()
    expect(page.locator(".stop.urgent")).to_be_in_viewport(ratio=0.9)

    publish(workspace, moved("Bravo's own", 1, 1, "09:00", "11:00", schedule=workspace.load(2).schedule))
    with page.expect_response("**/days.json*"):
        page.reload()
    page.wait_for_function("() => JSON.parse(localStorage[`days ${location.pathname}`]).agenda.publication === 3")
    expect(page.locator(".stop.changed h3")).to_have_text(["Fallen line"])
    page.context.set_offline(True)
    page.get_by_role("button", name="Seen").tap()
    expect(page.locator(".change, .changed")).to_have_count(0)
    assert field_notes.unseen_changes(workspace) == ["Alfa"]
    page.context.set_offline(False)
    wait_until_sent(page)
    assert field_notes.unseen_changes(workspace) == []
    expect(page.locator("a.alarm")).to_be_visible()
    report(page, "Fallen line", "Done")
    expect(page.locator("a.alarm")).to_have_count(0)


def test_arrived_and_done_take_a_tap_each_and_a_late_report_takes_no_time(new_page, server):
    page = at_work(new_page, server, timezone_id="Asia/Tokyo")
    page.get_by_role("button", name="Arrived").first.dblclick()
    wait_until_sent(page)
    assert progress(server.workspace) == []
    page.wait_for_timeout(1600)
    page.clock.set_fixed_time("2041-02-05T10:12-03:00")
    page.get_by_role("button", name="Done").tap()
    page.clock.set_fixed_time("2041-02-05T17:00-03:00")
    report(page, "Feeder 4", "Done")
    wait_until_sent(page)
    expect(page.locator("#summary h2")).to_have_text("Tuesday 5 February")

    def times():
        return [
            (t.work, f"{t.arrived:%d %H:%M}", f"{t.done:%d %H:%M}") for t in field_notes.real_times(server.workspace)
        ]

    assert times() == [("Pole 17", "05 08:05", "05 10:12")]
    report(page, "Pole 17", "Done", finished="07:30")
    expect(page.get_by_role("alert")).to_contain_text("must come after")
    page.fill("#arrived", "07:00")
    send(page)
    wait_until_sent(page)
    assert times() == [("Pole 17", "05 07:00", "05 07:30")]
    page.reload()
    expect(page.locator("#summary h2")).to_have_text("Wednesday 6 February")


def test_a_nights_work_stays_open_after_midnight_and_its_times_are_the_next_days(new_page, server):
    publish(server.workspace, moved("Meter 9", 1, 0, "23:00", "26:00", schedule=IN_TWO_PARTS))
    page = at_work(new_page, server, moment="2041-02-05T00:10-03:00")
    expect(page.locator(".stop h3")).to_have_text(["Meter 9"])
    report(page, "Meter 9", "Done", arrived="23:20", finished="00:05")
    wait_until_sent(page)
    (real,) = field_notes.real_times(server.workspace)
    assert (f"{real.arrived:%d %H:%M}", f"{real.done:%d %H:%M}") == ("04 23:20", "05 00:05")


def test_the_time_left_is_never_guessed(new_page, server):
    page = at_work(new_page, server, size=PHONE)
    open_form(page, "Pole 17")
    page.get_by_label("Partly done").tap()
    assert [box.get_attribute("placeholder") for box in page.locator("#hours, #minutes").all()] == [None, None]
    for hours, minutes, words in [
        ("", "", "Give the hours"),
        ("130", "", "Give the hours"),
        ("1.30", "", "Give the hours"),
        ("1", "75", "Give the hours"),
        ("45", "", "That is 45 h, far more than was planned"),
    ]:
        page.fill("#hours", hours)
        page.fill("#minutes", minutes)
        send(page)
        expect(page.get_by_role("alert")).to_contain_text(words)
    send(page)
    wait_until_sent(page)
    report(page, "Feeder 4", "Partly done", minutes="90")
    wait_until_sent(page)
    assert [left for _, _, left, _ in progress(server.workspace)] == ["45", "1.5"]


def test_the_form_refuses_what_is_no_picture_and_a_fifth_photo(new_page, server):
    page = at_work(new_page, server)
    open_form(page, "Pole 17")
    add_photos(page, b"Not a picture")
    expect(page.get_by_role("alert")).to_have_text("The file is not a photo that can be read.")
    page.get_by_text("Add a note, photos").tap()
    add_photos(page, *(picture(seed=n, kind="PNG") for n in range(5)))
    expect(page.get_by_role("alert")).to_have_text("A stop can have at most 4 photos.")
    page.get_by_role("button", name="Remove this photo").first.tap()
    send(page)
    wait_until_sent(page)
    assert [len(note.photos) for note in field_notes.notes_on(server.workspace, "Pole 17")] == [3]
    assert progress(server.workspace) == []


def test_the_position_is_read_only_at_the_leads_tap(new_page, server):
    standing = {"latitude": -29.8861, "longitude": -71.2442}
    page = at_work(new_page, server, permissions=["geolocation"], geolocation=standing | {"accuracy": 900})
    page.evaluate(f"() => {{ {COUNT_POSITIONS} }}")
    page.get_by_role("button", name="Arrived").first.tap()
    open_form(page, "Pole 17")
    add_photos(page)
    page.get_by_role("button", name="The site is really here").tap()
    assert page.evaluate("positions") == 0
    page.get_by_role("button", name="Use where I am standing").tap()
    expect(page.locator("dialog")).to_contain_text("not well enough")
    page.context.set_geolocation(standing | {"accuracy": 7.5})
    page.get_by_role("button", name="Use where I am standing").tap()
    expect(page.locator("dialog")).to_contain_text("to within 8 m")
    send(page)
    (note,) = eventually(lambda: field_notes.open_site_reports(server.workspace))
    assert (note.point, note.metres, page.evaluate("positions")) == (Point(-29.8861, -71.2442), 8, 2)


def test_without_https_the_site_is_marked_on_the_map(new_page, server):
    page = at_work(new_page, server, address=server.url.replace("127.0.0.1", OFFICE))
    open_form(page, "Pole 17")
    add_photos(page)
    page.get_by_role("button", name="The site is really here").tap()
    expect(page.locator("dialog")).to_contain_text("the browser cannot give this page your position")
    box = page.locator(".chart").bounding_box()
    page.locator(".chart").tap(position={"x": box["width"] / 2 + 100, "y": box["height"] / 2})
    send(page)
    (note,) = eventually(lambda: field_notes.open_site_reports(server.workspace))
    assert note.metres is None and note.point == pytest.approx((-29.8850, -71.2430 + 100 * 360 / 2**24), abs=1e-4)
