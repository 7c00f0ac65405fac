"""The office's Wi-Fi. Its listener is on loopback here, under a name that the browser takes for another computer's."""

import io
import json
import lzma
import shutil
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from PIL import Image

from geo_scheduler.actions import field_notes
from geo_scheduler.server import addresses, wifi
from geo_scheduler.server.pages import ASSETS, MEDIA_TYPES
from geo_scheduler.workspace import projects
from tests import small_utility
from tests.briefed import briefed_workspace, picture, send_to_an_emergency
from tests.browser.tablet import (
    TUESDAY_MORNING,
    add_photos,
    expect,
    open_form,
    progress,
    report,
    send,
    update,
)
from tests.serving import OFFICE, ask, eventually, is_listening, switch_on, wifi_port

ANDROID = "Mozilla/5.0 (Linux; Android 15) AppleWebKit/537.36 Chrome/140.0 Safari/537.36"


@pytest.fixture
def office(tmp_path, monkeypatch):
    """Give a workspace whose Wi-Fi listener is open, and Alfa's link on it."""
    monkeypatch.setenv(addresses.VARIABLE, "127.0.0.1")
    workspace = briefed_workspace(tmp_path, roads=True)
    yield workspace, f"{switch_on(workspace).replace('127.0.0.1', OFFICE)}/field/{workspace.link('Alfa')}/"
    wifi.close()


def test_from_the_switch_to_a_tablets_report_and_off_again(new_page, served, tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", TUESDAY_MORNING)
    workspace = briefed_workspace(tmp_path)
    port = wifi_port(workspace)
    desk = new_page()
    desk.goto(f"{served(workspace.path).url}/teams")
    with desk.expect_download() as saved:
        desk.get_by_role("button", name="Week as PDF").first.click()
    assert saved.value.suggested_filename == "Alfa-2041-02-04.pdf" and saved.value.path().read_bytes()[:4] == b"%PDF"
    desk.get_by_role("button", name="Send the day").first.click()
    assert "Loose%20dog" in desk.get_by_role("link", name="Share in WhatsApp").first.get_attribute("href")
    desk.keyboard.press("Escape")
    links = desk.locator("code", has_text="/field/").filter(visible=True)
    expect(links).to_have_count(0)
    assert not is_listening(port)

    switch = desk.get_by_text("Let tablets on the office's Wi-Fi")
    switch.click()
    expect(desk.get_by_text("nothing is encrypted")).to_be_visible()
    expect(desk.locator("[data-testid=stImage] img")).to_have_count(3)
    link = links.first.inner_text().replace("127.0.0.1", OFFICE)
    assert urlsplit(link).port == port

    send_to_an_emergency(workspace)
    tablet = new_page(768, 1024, has_touch=True, user_agent=ANDROID)
    tablet.clock.set_fixed_time(TUESDAY_MORNING)
    tablet.goto(link)
    report(tablet, "Pole 17", "Partly done", hours="1", minutes="30")
    expect(tablet.get_by_text("Received by the office")).to_be_visible()
    assert progress(workspace) == [("Pole 17", "partly", "1.5", "")]
    desk.reload()
    expect(desk.get_by_text("Android, in touch Tue 5 Feb, 08:05, on the office's Wi-Fi")).to_be_visible()
    expect(desk.get_by_text("Has not seen the changes to: Tue 5 Feb")).to_be_visible()
    tablet.get_by_role("button", name="Seen").tap()
    assert eventually(lambda: not field_notes.unseen_changes(workspace))
    desk.reload()
    expect(desk.get_by_text('Tapped "Seen": Tue 5 Feb, 08:05')).to_be_visible()

    other = new_page()
    for path in ("/", "/teams", "/sheets", "/sign-in", "/_stcore/health"):
        assert other.goto(f"http://{OFFICE}:{port}{path}").status == 404
    switch.click()
    expect(links).to_have_count(0)
    assert not is_listening(port)
    update(tablet)
    expect(tablet.locator("#status")).to_contain_text("Out of the office's range")


def test_a_day_out_of_range_with_a_reload_a_closed_tab_and_a_restart(browser, office, tmp_path):
    workspace, link = office

    def switched_on():
        """Start the tablet's browser, with all that it had on its disk."""
        flags = [f"--host-resolver-rules=MAP {OFFICE} 127.0.0.1, MAP * ~NOTFOUND", "--no-proxy-server"]
        path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        options = {"executable_path": path, "args": flags, "has_touch": True, "locale": "en-GB"}
        return browser.browser_type.launch_persistent_context(tmp_path / "tablet", **options)

    def opened(tablet, clock):
        page = tablet.new_page()
        page.clock.set_fixed_time(f"2041-02-05T{clock}-03:00")
        page.goto(link)
        return page

    with switched_on() as tablet:
        page = opened(tablet, "07:00")
        page.wait_for_selector("#map canvas")
        assert page.evaluate("[isSecureContext, 'serviceWorker' in navigator]") == [False, False]
        wifi.close()
        page.close()

        page = opened(tablet, "08:05")
        expect(page.locator("#status")).to_contain_text("Changes and emergencies cannot reach this page")
        page.get_by_role("button", name="Arrived").first.tap()
        asked = []
        page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
        with pytest.raises(Exception, match="ERR_CONNECTION_REFUSED"):
            page.reload()  # which plain HTTP cannot answer, so the page first asks whether to leave
        page.wait_for_url("chrome-error://**")
        page.go_back()
        expect(page.locator(".report")).to_contain_text("Arrived at 08:05")
        assert asked == ["beforeunload"]

        page.clock.set_fixed_time("2041-02-05T10:20-03:00")
        open_form(page, "Pole 17")
        page.get_by_label("Done", exact=True).tap()
        add_photos(page, picture(2400, 1800), picture(seed=2))
        page.fill("#note", "The dog is friendly")
        send(page)
        expect(page.locator(".report")).to_contain_text("DoneWaiting for the office's Wi-Fi")

    with switched_on() as tablet:
        page = opened(tablet, "15:00")
        expect(page.locator("#map .leg:not([stroke-dasharray])")).to_have_count(3)
        expect(page.locator(".report")).to_contain_text("Finished at 10:20 · Photos: 2")
        report(page, "Feeder 4", "Not done", reason="Wind")
        expect(page.locator("#status")).to_contain_text("Waiting to be sent: 5")
        assert progress(workspace) == []

        # In the evening, the first photo arrives but its answer is lost.
        def lose_the_answer(route):
            ask(route.request.url.replace(OFFICE, "127.0.0.1"), route.request.post_data_buffer)
            route.abort()

        page.route("**/photos?*", lose_the_answer, times=1)
        wifi.follow_switch(workspace)
        with page.expect_event("requestfailed", lambda request: "/photos" in request.url):
            update(page)
        update(page)
        expect(page.get_by_text("Received by the office")).to_have_count(2)

    assert progress(workspace) == [("Pole 17", "done", "", ""), ("Feeder 4", "not_done", "", "Wind")]
    (note,) = field_notes.notes_on(workspace, "Pole 17")
    assert (note.note, f"{note.arrived:%H:%M}", f"{note.done:%H:%M}") == ("The dog is friendly", "08:05", "10:20")
    large, small = (Image.open(io.BytesIO(photo)).size for photo in note.photos)
    assert small == (64, 48) and 600 < large[0] <= 1280 and len(note.photos[0]) <= 300_000


@contextmanager
def the_release(port, *, with_scripts):
    """Serve the released page as the release did, so that a browser caches it."""
    files = json.loads(lzma.decompress(Path(__file__).with_name("released_page.json.xz").read_bytes()))
    files |= {name: ASSETS[name].read_text("utf-8") for name in ("leaflet.js", "leaflet.css")}

    class Release(BaseHTTPRequestHandler):
        def do_GET(self):
            name = self.path.rpartition("/")[2]
            if name not in files or (name and not with_scripts):
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Type", MEDIA_TYPES.get(Path(name).suffix, "text/html"))
            self.send_header("Cache-Control", "private, max-age=2592000")
            self.end_headers()
            return self.wfile.write(files[name].encode())

    with ThreadingHTTPServer(("127.0.0.1", port), Release) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield
        finally:
            server.shutdown()


@pytest.mark.parametrize("with_scripts", [True, False])
def test_a_tablet_with_the_released_page_sends_what_was_waiting_and_gets_the_new_page(new_page, office, with_scripts):
    workspace, link = office
    page = new_page(768, 1024, has_touch=True)
    page.clock.set_fixed_time("2041-02-04T21:00:00Z")
    waiting = {"id": "from-before", "order": 1, "team": "Alfa", "publication": 1, "date": "2041-02-04"}
    waiting |= {"work": "Meter 9", "phase": 1, "status": "done", "minutes_left": 0, "reason": ""}
    wifi.close()
    with the_release(urlsplit(link).port, with_scripts=with_scripts):
        page.goto(link)
        page.evaluate("(report) => (localStorage['report from-before'] = JSON.stringify(report))", waiting)
        page.goto("about:blank")

    wifi.follow_switch(workspace)
    page.goto(link, wait_until="commit")
    report(page, "Pole 17", "Done")
    expect(page.get_by_text("Received by the office")).to_be_visible()
    expect(page.get_by_text("Loose dog")).to_have_count(0 if with_scripts else 1)
    assert [work for work, *_ in progress(workspace)] == ["Meter 9", "Pole 17"]

    page.goto("about:blank")
    wifi.close()
    page.goto(link)
    expect(page.get_by_text("Loose dog")).to_be_visible()


def test_waiting_reports_never_go_to_a_team_of_the_same_name_in_another_project(new_page, office):
    workspace, link = office
    other = projects.add_project(workspace, small_utility.tables())
    small_utility.publish(other)
    page = new_page(768, 1024, has_touch=True)
    page.clock.set_fixed_time(TUESDAY_MORNING)
    page.route("**/reports", lambda route: route.abort())
    page.goto(link)
    report(page, "Pole 17", "Done")
    expect(page.locator(".report")).to_contain_text("Waiting")
    page.goto(link.replace(workspace.link("Alfa"), other.link("Alfa")))
    page.unroute("**/reports")
    report(page, "Feeder 4", "Done")
    expect(page.locator(".report")).to_have_text(["Done✓ Received by the office"])
    page.goto(link)
    expect(page.locator(".report")).to_contain_text("Received")
    assert [[work for work, *_ in progress(one)] for one in (workspace, other)] == [["Pole 17"], ["Feeder 4"]]
