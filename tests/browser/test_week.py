"""A supervisor's bad morning: an emergency, sent and published, and then a what-if."""

from playwright.sync_api import expect

from tests.small_utility import published_workspace


def test_an_emergency_is_ranked_sent_and_published(tmp_path, served, page):
    server = served(published_workspace(tmp_path, roads=True).path)
    page.goto(f"{server.url}/week")
    page.get_by_role("tab", name="Emergency").click()
    page.get_by_label("Where").fill("Coquimbo")
    page.get_by_role("button", name="Rank the teams").click()
    expect(page.locator(".text-table tbody tr")).to_have_count(3)
    page.get_by_role("button", name="Send and replan").click()
    expect(page.get_by_role("heading", name="Draft: Emergency at Coquimbo")).to_be_visible(timeout=180_000)
    expect(page.get_by_role("cell", name="EM-20410204-1, phase 1: new on")).to_be_visible()
    page.get_by_role("button", name="Publish to the teams").click()
    expect(page.get_by_role("combobox", name="Schedule shown")).to_have_value("Published #2")
    published = server.workspace.published().schedule
    assert "EM-20410204-1" in server.workspace.load(published).schedule.by_work

    page.get_by_role("link", name="What if").click()
    page.get_by_role("button", name="Add").click()
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("columnheader", name="La Serena, teams +1")).to_be_visible(timeout=120_000)
    assert server.workspace.published().schedule == published
