"""Opening a team's link as its lead would."""

TABLET, PHONE = (768, 1024), (360, 740)
MONDAY_EVENING = "2041-02-04T21:00:00Z"
TUESDAY_MORNING = "2041-02-05T11:05:00Z"  # 08:05 at the base
SMALL_TARGETS = """() => [
    ...document.querySelectorAll("a, button, summary, .choice, .pin, input:not([type=radio]), textarea"),
  ]
  .filter((target) => target.checkVisibility() && !target.closest(".leaflet-control-attribution"))
  .filter((target) => Math.min(target.offsetWidth, target.offsetHeight) < 48).map((target) => target.outerHTML)"""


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


def assert_fits_the_hand(page):
    assert page.evaluate(SMALL_TARGETS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def progress(workspace):
    rows = workspace.whole_tables().rows("progress")
    return [(row["work"], row["status"], row["hours_left"], row["reason"]) for row in rows]


def update(page):
    page.get_by_role("button", name="Update").tap()


def add_photos(page, *pictures):
    """Add photos to the open form, one at a time as a camera gives them."""
    page.get_by_text("Add a note, photos").tap()
    for picture in pictures:
        page.set_input_files("#photo", {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": picture})


def send(page):
    page.get_by_role("button", name="Send").tap()


def open_form(page, work):
    page.locator(".stop", has_text=work).get_by_role("button", name="report").tap()


def report(page, work, status, **fields):
    """Report on a stop; `fields` are such as `hours` and `reason`."""
    open_form(page, work)
    page.get_by_label(status, exact=True).tap()
    for name, value in fields.items():
        page.fill(f"#{name}", value)
    send(page)
