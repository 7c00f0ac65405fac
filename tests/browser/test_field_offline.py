"""The field view with a weak signal, or none."""

import base64
import hashlib
import subprocess

from geo_scheduler.server.passwords import set_password
from tests.browser.tablet import PHONE, expect, open_link, progress, report, update, wait_until_kept
from tests.serving import OFFICE, PASSWORD, self_signed
from tests.small_utility import moved, publish, published_workspace


def test_with_the_server_stopped_it_opens_and_reports_arrive_once_later(new_page, served, tmp_path):
    workspace = published_workspace(tmp_path, roads=True)
    server = served(workspace.path)
    page = open_link(new_page, server)
    wait_until_kept(page)
    server.stop()

    page.clock.set_fixed_time("2041-02-05T20:00:00Z")
    page.reload()
    expect(page.locator("#status")).to_contain_text("No connection. Last updated 23 hours ago")
    page.get_by_role("link", name="Today").tap()
    expect(page.locator("#map .leg:not([stroke-dasharray])")).to_have_count(3)
    expect(page.locator("#map canvas")).to_be_visible()
    report(page, "Pole 17", "Done")
    report(page, "Feeder 4", "Partly done", hours="1,5", reason="Cable ran out")
    page.reload()
    expect(page.locator(".report")).to_contain_text(["DoneWaiting", "1 h 30 left · Cable ran outWaiting"])
    expect(page.locator("#status")).to_contain_text("Reports waiting to be sent: 2")

    server.start()
    page.evaluate("dispatchEvent(new Event('online'))")
    expect(page.get_by_text("Received by the office")).to_have_count(2)
    page.reload()
    expect(page.locator("#status")).to_contain_text("Updated just now")
    assert progress(workspace) == [("Pole 17", "done", "", ""), ("Feeder 4", "partly", "1.5", "Cable ran out")]

    office = new_page()
    office.goto(f"{server.url}/week")
    expect(office.get_by_text("Cable ran out")).to_have_count(1)


def test_a_bad_line_a_new_schedule_and_a_revoked_link(new_page, served, tmp_path):
    workspace = published_workspace(tmp_path)
    server = served(workspace.path)
    page = open_link(new_page, server, size=PHONE, service_workers="block")
    waiting = page.get_by_text("Waiting for a signal")

    for status, fields, words in [("Partly done", {"hours": "1:75"}, "Give the hours"), ("Not done", {}, "Say why")]:
        report(page, "Pole 17", status, **fields)
        expect(page.get_by_role("alert")).to_contain_text(words)
        page.get_by_role("button", name="Cancel").tap()

    # A hotspot answers in the server's place; then the report arrives, but the answer is lost.
    page.route("**/reports", lambda route: route.fulfill(json={}), times=1)
    with page.expect_response("**/days.json*"):
        report(page, "Pole 17", "Not done", reason="Rain")
    page.route("**/reports", lambda route: (route.fetch(), route.abort()), times=1)
    with page.expect_event("requestfailed", lambda request: request.url.endswith("/reports")):
        update(page)
    assert len(progress(workspace)) == 1
    expect(waiting).to_be_visible()
    update(page)
    expect(waiting).to_be_hidden()
    assert progress(workspace) == [("Pole 17", "not_done", "", "Rain")]

    publish(workspace, moved("Pole 17", 1, 2, "08:00", "10:00", schedule=moved("Feeder 4", 1, 1, "14:00", "17:00")))
    update(page)
    expect(page.locator(".changes a")).to_have_text(["Tue 5 Feb", "Wed 6 Feb"])
    expect(page.locator("#summary")).to_contain_text("Pole 17, phase 1, has moved to Wed 6 Feb.")
    expect(page.locator(".stop.changed")).to_contain_text("New time · was 13:00–16:00")

    # What was waiting when the link was revoked goes with the next link, though its work was deleted.
    workspace.revoke("Alfa")
    report(page, "Feeder 4", "Done")
    expect(page.locator("body")).to_contain_text("This link no longer works")
    assert "Calle Dos" not in page.content() + page.evaluate("JSON.stringify(localStorage)")
    for name in ("works", "phases"):
        workspace.update(lambda t, name=name: t.with_rows(name, [r for r in t.rows(name) if r["work"] != "Feeder 4"]))
    page.goto(f"{server.url}/field/{workspace.link('Alfa')}/")
    expect(page.locator(".stop", has_text="Feeder 4")).to_contain_text("Received by the office")
    assert ("Feeder 4", "done", "", "") in progress(workspace)

    # A report that the office does refuse is said so, until the lead has understood.
    refusal = {"refused": {"en": "The report could not be read.", "pt_BR": ""}}
    page.route("**/reports", lambda route: route.fulfill(status=422, json=refusal))
    report(page, "Feeder 4", "Not done", reason="Rock")
    expect(page.locator("#status")).to_contain_text("The report on Feeder 4 was not accepted. The report could not")
    page.get_by_role("button", name="Understood").tap()
    expect(page.locator("#status")).not_to_contain_text("not accepted")


def trusting(key):
    """Return the flag with which Chromium trusts the certificate of this one key."""
    public = subprocess.check_output(["openssl", "pkey", "-in", key, "-pubout", "-outform", "der"])
    return f"--ignore-certificate-errors-spki-list={base64.b64encode(hashlib.sha256(public).digest()).decode()}"


def test_from_another_device_over_https_it_reloads_with_the_server_stopped(launch, served, tmp_path):
    workspace, files = published_workspace(tmp_path, roads=True), self_signed(tmp_path)
    set_password(workspace, PASSWORD)
    server = served(workspace.path, **files)
    with launch(trusting(files["key"])) as browser:
        page = browser.new_page()
        page.goto(f"https://{OFFICE}:{server.port}/field/{workspace.link('Alfa')}/#day/2041-02-05")
        wait_until_kept(page)
        server.stop()
        page.reload()
        expect(page.locator("#status")).to_contain_text("No connection")
        expect(page.locator(".stop h3")).to_have_text(["Pole 17", "Feeder 4"])


def test_the_supervisor_sets_a_password_and_a_tablet_without_https_reopens_its_link(new_page, served, tmp_path):
    server = served(published_workspace(tmp_path).path)
    office, address = new_page(), f"http://{OFFICE}:{server.port}"
    office.goto(f"{server.url}/teams")
    office.get_by_text("From anywhere, with your IT").click()
    with office.expect_popup() as opened:
        office.get_by_role("link", name="Set the password").click()
    office.close()
    office = opened.value
    for field in office.get_by_label("New password").all():
        field.fill(PASSWORD)
    office.get_by_role("button").click()
    office.get_by_role("link", name="Sign out").click()
    office.get_by_role("button", name="Sign out").click()
    office.get_by_label("Password").wait_for()
    office.goto(address)
    office.get_by_label("Password").fill(PASSWORD)
    office.get_by_role("button", name="Sign in").click()
    office.get_by_role("link", name="Teams").click()
    link = office.locator("code", has_text=f"{address}/field/").filter(visible=True).first.inner_text()
    office.close()

    page = open_link(new_page, server, address=address)
    expect(page.locator(".stop")).to_have_count(2)
    assert page.url == link and not page.evaluate("isSecureContext")
    server.stop()
    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("#status")).to_contain_text("No connection")
    expect(page.locator(".stop")).to_have_count(2)
