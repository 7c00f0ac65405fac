"""The pages for the week, the materials and what-ifs."""

from datetime import date

import pytest

from geo_scheduler.dashboard import jobs
from tests.dashboard.apps import click, open_page, sound
from tests.small_utility import published_workspace


@pytest.fixture
def workspace(tmp_path):
    return published_workspace(tmp_path)


@pytest.fixture
def at_once(monkeypatch):
    """Run jobs here and now. The worker process has tests of its own."""
    done = []
    monkeypatch.setattr(jobs, "start", lambda path, name, function, /, *args, **kw: done.append(function(*args, **kw)))
    return done


def tab(app, page, label):
    app.session_state[f"tab {page} en"] = label
    return sound(app.run())


def test_a_supervisor_enters_a_report(monkeypatch, workspace):
    app = open_page(monkeypatch, workspace, "week")
    app.radio[0].set_value("partly").run()
    click(app, "Save the report")
    (report,) = workspace.whole_tables().rows("progress")
    assert (report["work"], report["status"], report["hours_left"]) == ("Meter 9", "partly", "1")


def test_rain_is_one_action_and_its_draft_is_published_from_the_same_page(monkeypatch, workspace, at_once):
    app = tab(open_page(monkeypatch, workspace, "week"), "week", "Replan")
    click(app, "Call the day off and replan")
    (draft,) = at_once
    assert min(piece.day for piece in workspace.load(draft).schedule.pieces) > date(2041, 2, 4)
    assert workspace.published().schedule != draft
    app.session_state["shown"] = draft
    click(app.run(), "Publish to the teams")
    assert workspace.published().schedule == draft
