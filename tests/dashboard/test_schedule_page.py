from datetime import time

import pytest

from geo_scheduler.dashboard import jobs, progress
from geo_scheduler.dashboard.words import md
from geo_scheduler.model import Schedule
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.moving import Edit
from geo_scheduler.tables.editing import with_settings
from tests.builders import case, phase, piece, work
from tests.dashboard.apps import click, open_page, sound
from tests.dashboard.project import ANA, BETO, LINE, POLE, on, published_project


@pytest.fixture
def workspace(tmp_path):
    return published_project(tmp_path)


def labelled(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


class Editor:
    """The Move or pin tab. `AppTest` forgets which tab is open, so it is opened before each run."""

    def __init__(self, monkeypatch, workspace, work, piece=0):
        self.app = open_page(monkeypatch, workspace, "schedule")
        self.run()
        self.set("selectbox", "Work", work)
        self.set("selectbox", "Piece", piece)

    def run(self):
        self.app.session_state["tab schedule en"] = "Move or pin"
        return sound(self.app.run())

    def set(self, kind, label, value):
        labelled(getattr(self.app, kind), label).set_value(value)
        return self.run()

    def press(self, label):
        return self.set("button", label, True)


PIN = "Pin it, so that new schedules keep this day and these teams"


@pytest.mark.parametrize(
    ("name", "number", "change", "verdict"),
    [
        (POLE, 0, ("date_input", "Day", on(5)), "This would break rule 6."),
        (POLE, 0, ("time_input", "Start", time(11)), "This would break rule 8."),
        (LINE, 1, ("date_input", "Day", on(3)), "This would break rule 5."),
        (LINE, 1, ("multiselect", "Teams", [ANA]), "This would break rule 2."),
    ],
)
def test_a_move_says_at_once_which_rule_it_breaks_and_saves_nothing(
    monkeypatch, workspace, name, number, change, verdict
):
    app = Editor(monkeypatch, workspace, name, number).set(*change)
    assert [error.value for error in app.error] == [verdict]
    assert len(workspace.schedules()) == 1


def test_a_move_past_the_deadline_is_valid_but_warned_of(monkeypatch, workspace):
    app = Editor(monkeypatch, workspace, POLE).set("date_input", "Day", on(8))
    assert app.success[0].value == "This breaks no rule."
    assert "would miss its deadline" in app.warning[0].value


def test_a_pinned_move_becomes_a_draft_and_a_pin_that_follows_the_piece_until_it_is_removed(monkeypatch, workspace):
    editor = Editor(monkeypatch, workspace, POLE)
    editor.set("date_input", "Day", on(1))
    editor.set("multiselect", "Teams", [ANA])
    editor.set("checkbox", PIN, True)
    editor.press("Save as a new draft")
    assert workspace.load(2).schedule.by_work[POLE][0].day == on(1)
    assert (workspace.published().schedule, workspace.load(1).schedule.by_work[POLE][0].day) == (1, on(0))
    assert not editor.run().warning  # the pin does not put its own draft out of date

    editor.set("selectbox", "Work", POLE)
    assert not editor.set("date_input", "Day", on(3)).error  # the old pin does not hold it back
    editor.press("Save as a new draft")
    assert workspace.tables().rows("pins") == ({"work": POLE, "phase": "1", "date": str(on(3)), "teams": ANA},)
    editor.run()
    editor.press("Unpin")
    assert workspace.tables().rows("pins") == ()


def test_fitting_the_rest_replans_from_the_edited_draft_with_its_pin(monkeypatch, workspace):
    asked = []
    monkeypatch.setattr(progress, "start_job", lambda *given, **options: asked.append((workspace.tables(), options)))
    editor = Editor(monkeypatch, workspace, POLE)
    assert labelled(editor.set("date_input", "Day", on(2)).button, "Save and fit the rest around it").disabled
    editor.set("checkbox", PIN, True)
    editor.press("Save and fit the rest around it")
    ((tables, options),) = asked
    assert (tables.rows("pins")[0]["date"], options["previous"]) == (str(on(2)), 2)


@pytest.mark.parametrize(
    ("number", "teams", "crews"),
    [
        (0, "T3", ["T3", "T3 T2"]),
        (0, "T2", ["T2", "T1 T2"]),
        (1, "T2 T3", ["T3", "T3 T2"]),
        (1, "T1 T3", ["T1", "T1 T3"]),
    ],
)
def test_a_team_that_takes_over_a_whole_work_steps_into_the_other_s_place(number, teams, crews):
    three = case(work("A", 2, phase(4, 2)), teams=3)
    pieces = piece("A", 1, 0, "T1", "08:00", "10:00"), piece("A", 2, 1, "T1 T2", "08:00", "10:00")
    edit = Edit(pieces[number], pieces[number].day, tuple(teams.split()), whole=True)
    moved = edit.on_schedule(three, Schedule(pieces))
    assert [" ".join(one.teams) for one in moved.by_work["A"]] == crews
    assert review(three, moved).breaches == ()


def test_a_draft_is_made_in_the_worker_and_shown_but_not_published(monkeypatch, workspace):
    app = open_page(monkeypatch, workspace, "schedule")
    app.button_group[0].set_value("classic").run()
    click(app, "Make a schedule")
    colleague = open_page(monkeypatch, workspace, "workload")
    jobs.find(workspace.path, "schedule").wait(120)
    assert sound(app.run()).subheader[0].value == "Draft \\#2"
    assert sound(colleague.run()).sidebar.selectbox[0].value == 1
    later = click(open_page(monkeypatch, workspace, "schedule"), "Open the newer draft, #2")
    assert later.subheader[0].value == "Draft \\#2"
    assert (workspace.schedules()[0].method, workspace.published().schedule) == ("classic", 1)


def test_a_new_schedule_does_not_repeat_the_work_of_the_days_gone_by(monkeypatch, tmp_path):
    workspace = published_project(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", f"{on(4)}T12:00")  # so POLE and LINE lie in the past
    app = open_page(monkeypatch, workspace, "schedule")
    app.button_group[0].set_value("classic").run()
    click(app, "Make a schedule")
    jobs.find(workspace.path, "schedule").wait(120)
    assert workspace.load(2).schedule.by_work[LINE] == workspace.load(1).schedule.by_work[LINE]


def test_faulty_tables_leave_the_saved_schedules_within_reach(monkeypatch, workspace):
    workspace.update(lambda tables: tables.adding("teams", [{"team": BETO + "2", "base": "Nowhere"}]))
    app = open_page(monkeypatch, workspace, "schedule")
    assert app.error[0].value == "No new schedule can be made until the data is mended."
    assert app.subheader[0].value == "Published \\#1"


def test_a_fault_that_only_the_worker_finds_is_shown(monkeypatch, workspace):
    workspace.update(lambda tables: with_settings(tables, {"study": True}))  # a live one blocks the work instead
    workspace.update(lambda tables: tables.adding("corrections", [{"site": POLE, "lat": "10", "lon": "10"}]))
    app = click(open_page(monkeypatch, workspace, "schedule"), "Make a schedule")
    jobs.find(workspace.path, "schedule").wait(120)
    assert sound(app.run()).error
    assert POLE in str(jobs.find(workspace.path, "schedule").faults[0])
    assert [error.value for error in click(app, "Dismiss").error] == [md("Works late: 0. Works blocked: 3.")]
    assert len(workspace.schedules()) == 1
