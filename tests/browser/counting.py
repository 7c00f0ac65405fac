"""Counting what a task asks of a supervisor. An action is a click, a drag, an upload or a filled field."""

from tests.browser.looking import expect

LAPTOP = {"width": 1366, "height": 768}


def settled(page):
    """Wait until the page has caught up with the last action."""
    expect(page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
    expect(page.locator('[data-stale="true"]')).to_have_count(0)


def middle(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Hand:
    """Does each action once the page is ready for it, and counts it."""

    def __init__(self, page):
        self.page = page
        self.actions = 0

    def _act(self):
        settled(self.page)
        self.actions += 1

    def click(self, locator, **options):
        self._act()
        locator.click(**options)

    def fill(self, locator, text):
        self._act()
        locator.fill(text)

    def upload(self, locator, path):
        self._act()
        locator.set_input_files(path)

    def drag(self, source, target):
        self._act()
        self.page.mouse.move(*middle(source))
        self.page.mouse.down()
        self.page.mouse.move(*middle(target), steps=8)
        self.page.mouse.up()
