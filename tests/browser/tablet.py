"""Opening a team's link as its lead would."""

TABLET, PHONE = (768, 1024), (360, 740)
MONDAY_EVENING = "2041-02-04T21:00:00Z"


def expect(target):
    """Playwright's own, imported late so that tests are skipped, not broken, where it is missing."""
    from playwright.sync_api import expect

    return expect(target)


def open_link(new_page, server, team="Alfa", *, size=TABLET, moment=MONDAY_EVENING, address=None, **options):
    page = new_page(*size, has_touch=True, **options)
    page.clock.set_fixed_time(moment)
    page.goto(f"{address or server.url}/field/{server.workspace.link(team)}/")
    return page


def wait_until_kept(page):
    page.wait_for_selector("#map canvas")
    in_time = (
        "Promise.race([navigator.serviceWorker.ready, new Promise((end) => setTimeout(end, 30000))]).then(Boolean)"
    )
    assert page.evaluate(in_time)


def report(page, work, status, **fields):
    """Report on a stop; `fields` are `hours` and `reason`."""
    page.locator(".stop", has_text=work).get_by_role("button").tap()
    page.get_by_label(status, exact=True).tap()
    for name, value in fields.items():
        page.fill(f"#{name}", value)
    page.get_by_role("button", name="Send").tap()
