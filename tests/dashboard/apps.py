"""Opening the dashboard's pages without a browser."""

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from geo_scheduler.server import DASHBOARD
from geo_scheduler.workspace import VARIABLE

PROGRAM_FAULT = ":material/bug_report:"


def open_page(monkeypatch, workspace, name, language="en"):
    """Run one page inside the shell, and return its `AppTest`."""
    monkeypatch.setenv(VARIABLE, str(workspace.path))
    app = AppTest.from_file(DASHBOARD, default_timeout=120)
    app.session_state["language"] = language
    app._page_hash = calc_hash(name)  # `switch_page` knows only pages that are scripts
    return sound(app.run())


def sound(app):
    """Return an app after checking that its last run ended in no exception, caught by the shell or not."""
    assert [error.value for error in app.exception] == []
    assert [error.value for error in app.error if error.icon == PROGRAM_FAULT] == []
    return app


def click(app, label):
    """Press the one button with this label."""
    (button,) = (button for button in app.button if button.label == label)
    return sound(button.click().run())


def tab(app, page, label):
    """Run with one of a page's tabs open. `AppTest` forgets which that is, so call it after each action."""
    app.session_state[f"tab {page} en"] = label
    return sound(app.run())


def html_of(app):
    return "".join(element.proto.body for element in app.get("html"))


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def open_card(monkeypatch, workspace, work, language="en"):
    app = open_page(monkeypatch, workspace, "work", language)
    app.query_params["name"] = work
    return sound(app.run())
