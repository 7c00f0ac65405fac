"""Reports and rain, on the Today page."""

from datetime import date

import pytest

from tests.dashboard.apps import click, open_page, tab
from tests.small_utility import published_workspace


@pytest.fixture
def workspace(tmp_path):
    return published_workspace(tmp_path)


def test_a_supervisor_enters_a_report(monkeypatch, workspace):
    app = tab(open_page(monkeypatch, workspace, "today"), "today", "Reports")
    app.radio[0].set_value("partly")
    click(tab(tab(app, "today", "Reports"), "today", "Reports"), "Save the report")
    (report,) = workspace.whole_tables().rows("progress")
    assert (report["work"], report["status"], report["hours_left"]) == ("Meter 9", "partly", "1")


def test_rain_is_one_action_and_its_draft_is_published_from_the_same_page(monkeypatch, workspace, at_once):
    app = tab(open_page(monkeypatch, workspace, "today"), "today", "Rain or absence")
    click(app, "Call the day off and replan")
    (draft,) = at_once
    assert min(piece.day for piece in workspace.load(draft).schedule.pieces) > date(2041, 2, 4)
    assert workspace.published().schedule != draft
    app.session_state["shown"] = draft
    click(click(app.run(), "Publish"), "Publish to the teams")
    assert workspace.published().schedule == draft
