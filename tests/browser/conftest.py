"""What the browser tests share: Chromium, cut off from everything but this computer, and served workspaces."""

import os
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.serving import OFFICE, Server

WAIT_MILLISECONDS = 45_000


@pytest.fixture(scope="session")
def launch():
    """Give a function that starts a Chromium, with any further flags."""

    def missing(what):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed, so no browser test can run")

    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        missing("Playwright")
    expect.set_options(timeout=WAIT_MILLISECONDS)
    with sync_playwright() as playwright:
        paths = [
            *map(shutil.which, ("chromium", "chromium-browser", "google-chrome")),
            playwright.chromium.executable_path,
        ]
        path = next((path for path in paths if path and Path(path).exists()), None) or missing("Chromium")
        # No name or address resolves but this computer's, for pages, frames and service workers alike.
        rules = f"--host-resolver-rules=MAP {OFFICE} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
        yield lambda *flags: playwright.chromium.launch(executable_path=path, args=[rules, "--no-proxy-server", *flags])


@pytest.fixture(scope="session")
def browser(launch):
    with launch() as chromium:
        yield chromium


@pytest.fixture
def new_page(browser):
    """Give a function that opens a page in a browser profile of its own; it takes `new_context`'s options.

    `page.outside` lists the blocked requests. A script error on any page fails the test.
    """
    contexts, errors = [], []

    def open_page(width=1440, height=900, **options):
        context = browser.new_context(**{"viewport": {"width": width, "height": height}, "locale": "en-GB", **options})
        contexts.append(context)
        context.set_default_timeout(WAIT_MILLISECONDS)
        context.on("weberror", lambda error: errors.append(str(error.error)))
        page = context.new_page()
        page.outside = []

        def note(request):
            url = urlsplit(request.url)
            if url.scheme in ("http", "https") and url.hostname not in ("127.0.0.1", "localhost", OFFICE):
                page.outside.append(request.url)

        context.on("request", note)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def served():
    """Give a function that serves a workspace file until the test ends, and returns its `Server`."""
    servers = []

    def serve(path, **options):
        servers.append(Server(path, **options))
        return servers[-1].start()

    yield serve
    for server in servers:
        server.stop()
