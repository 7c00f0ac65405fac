"""A supervisor's bad morning: an emergency, sent and published, and then a what-if that is adopted."""

from playwright.sync_api import expect

from tests.browser.test_supervisor import go, open_tab, press, shown
from tests.small_utility import published_workspace


def test_an_emergency_is_ranked_sent_and_published(tmp_path, served, page):
    server = served(published_workspace(tmp_path, roads=True).path)
    page.goto(server.url)
    open_tab(page, "Emergency")
    page.get_by_label("Where").fill("Coquimbo")
    press(page, "Rank the teams")
    expect(page.locator(".text-table tbody tr")).to_have_count(3)
    expect(page.frame_locator("iframe").get_by_text("Coquimbo")).to_be_visible()
    press(page, "Send and replan")
    expect(page.get_by_text("Draft #2: Emergency at Coquimbo")).to_be_visible(timeout=180_000)
    press(page, "Publish")
    expect(page.locator(".lines li").filter(has_text="EM-20410204-1")).to_contain_text("New on Mon 4 Feb")
    press(page, "Publish to the teams")
    shown(page).to_have_value("Published #2")
    published = server.workspace.published().schedule
    assert "EM-20410204-1" in server.workspace.load(published).schedule.by_work

    go(page, "Plan")
    open_tab(page, "What if")
    page.get_by_role("tabpanel").get_by_role("button", name="Add").click()
    expect(page.get_by_role("button", name="La Serena, teams +1").first).to_be_visible()
    press(page, "Compare")
    expect(page.get_by_text("No real difference")).to_be_visible(timeout=120_000)
    assert (server.workspace.published().schedule, len(server.workspace.rows("teams"))) == (published, 3)
    press(page, "Adopt, moving little")
    expect(page.get_by_text("Draft #3: Adopted: La Serena, teams +1")).to_be_visible(timeout=120_000)
    expect(page.get_by_role("rowheader", name="La Serena +1")).to_be_visible()
    press(page, "Undo")
    shown(page).to_have_value("Published #2")
    assert len(server.workspace.rows("teams")) == 3
