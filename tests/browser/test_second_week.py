"""A supervisor's second week: stops with no report, a sick team taken back, the office's list, History and an order."""

from playwright.sync_api import expect

from tests.actions.office import Office, day, job
from tests.actions.test_weeks import on, poles
from tests.browser.test_supervisor import go, open_tab, open_view, press, shown


def test_the_second_week(tmp_path, served, page, monkeypatch):
    works = [
        on(0, "Pole"),
        on(0, "Meter"),
        on(1, "Feeder", due=18),
        on(9, "Outage"),
        job("Dropped", materials_date=day(14)),
    ]
    office = Office(tmp_path, *works, items=[{"item": "pole", "lead_days": 1}], needs=poles("Outage"))
    office.publish()
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.at(7, "10:00").now.isoformat())
    server = served(office.workspace.path)

    page.goto(server.url)
    expect(page.locator(".states")).to_contain_text("3 Unconfirmed")
    page.get_by_role("button", name="Not done", exact=True).first.click()
    expect(page.get_by_text("Works late: 0. Works blocked: 1.")).to_be_visible()
    page.get_by_role("button", name="All were done").click()
    expect(page.locator(".states")).to_contain_text("2 Done")

    page.get_by_role("tab", name="Rain or absence").click()
    page.get_by_role("button", name="Record the absence and replan").click()
    expect(page.get_by_text("Draft #2: T1 off")).to_be_visible(timeout=180_000)
    page.get_by_role("button", name="Discard draft").click()
    expect(page.get_by_role("checkbox", name="Take that back too")).to_be_checked()
    page.get_by_role("button", name="Discard the draft").click()
    expect(page.get_by_text("Draft #2: T1 off")).to_be_hidden()
    assert server.workspace.rows("absences") == ()

    open_tab(page, "To do")
    press(page, "Replan")
    expect(page.get_by_text("Draft #3: Replanned")).to_be_visible(timeout=180_000)
    (tmp_path / "list.csv").write_text(
        "work,deadline\nFeeder,2027-03-19\nOutage,2027-03-10\nPole,2027-03-30\n", "utf-8"
    )
    page.get_by_role("link", name="Data").click()
    page.get_by_role("tab", name="Import").click()
    page.locator("input[type=file]").set_input_files(tmp_path / "list.csv")
    page.get_by_text("This is the whole list").click()
    expect(page.get_by_text("and so to be closed: Dropped.")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("button", name="Undo the last import")).to_be_visible()
    page.get_by_role("button", name="It is a new job").click()
    expect(page.get_by_text("The earlier one of that name is now Pole (2027-03-01).")).to_be_visible()

    press(page, "Publish")
    expect(page.get_by_text("so this schedule was brought up to date")).to_be_visible(timeout=180_000)
    press(page, "Publish to the teams")
    shown(page).to_have_value("Published #4")
    assert (office.state("Feeder"), office.state("Dropped")) == ("scheduled", "closed")

    go(page, "Plan")
    open_tab(page, "Materials")
    page.get_by_role("button", name="Mark as placed").click()
    expect(page.get_by_text("It is now under Deliveries.")).to_be_visible()
    open_view(page, "Deliveries")
    page.get_by_role("button", name="Mark as received").click()
    expect(page.get_by_text("No delivery is awaited.")).to_be_visible()

    open_tab(page, "History")
    expect(page.get_by_role("row").filter(has_text="Mar 2027")).to_contain_text("2 of 2")
    page.get_by_role("link", name="Routes").click()
    page.get_by_role("combobox", name="Day").fill("Mon 1 Mar")
    page.get_by_role("option", name="Mon 1 Mar 2027").click()
    expect(page.frame_locator("iframe").get_by_text("Meter").first).to_be_visible()
