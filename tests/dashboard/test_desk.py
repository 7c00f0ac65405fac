"""A work's card, and making a schedule from the board."""

from datetime import time

import pytest

from geo_scheduler.dashboard import jobs, progress
from geo_scheduler.dashboard.words import md
from geo_scheduler.locale import LANGUAGES
from geo_scheduler.tables.editing import with_settings
from tests.actions.office import Office, day, job
from tests.dashboard.apps import click, html_of, labelled, open_card, open_page, sound
from tests.dashboard.project import ANA, BETO, FAR, LINE, POLE, on, published_project


@pytest.fixture
def workspace(tmp_path):
    return published_project(tmp_path)


def press(app, key):
    return sound(app.button(key).click().run())


def fill(app, kind, label, value):
    labelled(getattr(app, kind), label).set_value(value)
    return sound(app.run())


PIN = "Pin it, so that new schedules keep this day and these teams"


@pytest.mark.parametrize(
    ("name", "number", "change", "rule"),
    [
        (POLE, 0, ("date_input", "Day", on(5)), "Team away"),
        (POLE, 0, ("time_input", "Start", time(11)), "Hours of the day"),
        (LINE, 1, ("date_input", "Day", on(3)), "Its date or time"),
        (LINE, 1, ("multiselect", "Teams", [ANA]), "Teams together"),
    ],
)
def test_an_exact_move_says_at_once_which_rule_it_breaks_and_saves_nothing(
    monkeypatch, workspace, name, number, change, rule
):
    app = fill(press(open_card(monkeypatch, workspace, name), f"set {number}"), *change)
    assert [error.value for error in app.error] == ["The teams could not work this."]
    assert f">{rule}</td>" in html_of(app)
    assert len(workspace.schedules()) == 1


def test_a_move_past_the_deadline_is_valid_but_warned_of(monkeypatch, workspace):
    app = fill(press(open_card(monkeypatch, workspace, POLE), "set 0"), "date_input", "Day", on(8))
    assert app.success[0].value == "This breaks no rule."
    assert "would miss its deadline" in app.warning[0].value


def test_a_pinned_move_becomes_a_draft_and_a_pin_that_follows_the_visit_until_it_is_removed(monkeypatch, workspace):
    app = press(open_card(monkeypatch, workspace, POLE), "set 0")
    click(fill(fill(app, "date_input", "Day", on(1)), "checkbox", PIN, True), "Save as a new draft")
    assert workspace.load(2).schedule.by_work[POLE][0].day == on(1)
    assert (workspace.published().schedule, workspace.load(1).schedule.by_work[POLE][0].day) == (1, on(0))
    assert workspace.saved(2).basis == workspace.basis()  # the pin does not put its own draft out of date

    assert not fill(press(app, "set 0"), "date_input", "Day", on(3)).error  # the old pin does not hold it back
    click(app, "Save as a new draft")
    assert workspace.tables().rows("pins") == ({"work": POLE, "phase": "1", "date": str(on(3)), "teams": ANA},)
    click(sound(app.run()), "Unpin")
    assert workspace.tables().rows("pins") == ()


def test_fitting_the_rest_replans_from_the_edited_draft_with_its_pin(monkeypatch, workspace):
    asked = []
    monkeypatch.setattr(progress, "start_job", lambda *given, **options: asked.append((workspace.tables(), options)))
    app = fill(press(open_card(monkeypatch, workspace, POLE), "set 0"), "date_input", "Day", on(2))
    assert labelled(app.button, "Save and fit the rest around it").disabled
    click(fill(app, "checkbox", PIN, True), "Save and fit the rest around it")
    ((tables, options),) = asked
    assert (tables.rows("pins")[0]["date"], options["previous"]) == (str(on(2)), 2)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_card_gives_the_state_of_a_late_work_and_why(monkeypatch, workspace, language):
    app = open_card(monkeypatch, workspace, FAR, language)
    assert app.title[0].value == md(FAR)
    assert {"en": "materials", "pt_BR": "materiais"}[language] in app.error[0].value


def test_an_address_of_no_work_says_so(monkeypatch, workspace):
    assert "There is no work called" in open_card(monkeypatch, workspace, "Nothing").info[0].value


def test_a_work_that_is_cancelled_on_its_card_leaves_the_draft_and_undo_brings_it_back(monkeypatch, workspace, at_once):
    app = click(open_card(monkeypatch, workspace, POLE), "Cancel the work")
    (draft,) = at_once
    assert POLE not in workspace.load(draft).schedule.by_work
    app.session_state["shown"] = draft
    click(app.run(), "Undo")
    assert [saved.id for saved in workspace.schedules()] == [1]
    assert workspace.saved(1).basis == workspace.basis()
    assert "Scheduled" in "".join(badge.value for badge in sound(app.run()).markdown)


def test_editing_writes_only_what_was_changed_and_a_fault_saves_nothing(monkeypatch, workspace, at_once):
    before = workspace.tables()
    app = click(open_card(monkeypatch, workspace, POLE), "Edit")
    labelled(app.text_input, "Phase 1: hours").set_value("soon")
    assert click(app, "Save").error
    assert (workspace.tables(), at_once) == (before, [])
    labelled(app.text_input, "Phase 1: hours").set_value("2.5")
    labelled(app.text_input, "Notes").set_value("Loose dog")
    click(app, "Save")
    assert workspace.rows("works")[0] == before.rows("works")[0] | {"notes": "Loose dog"}
    assert [piece.minutes for piece in workspace.load(at_once[0]).schedule.by_work[POLE]] == [150]


def test_an_archived_work_keeps_its_card(monkeypatch, tmp_path):
    office = Office(tmp_path, job("Old", fixed_date=day(0), outage="false", notes="Loose dog"), job("New", due=40))
    office.publish()
    office.at(0).finish("Old")
    office.at(14).publish()
    assert "Old" not in {row["work"] for row in office.workspace.rows("works")}
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    app = open_card(monkeypatch, office.workspace, "Old")
    assert "Loose dog" in html_of(app)
    assert any("Mon 1 Mar" in text.value and "T" in text.value and "Done" in text.value for text in app.markdown)
    assert "Edit" not in [button.label for button in app.button]


def by_the_thesis(monkeypatch, workspace):
    return click(
        click(open_page(monkeypatch, workspace, "board"), "Thesis's method"), "Make a draft by the thesis's method"
    )


def test_the_thesis_method_is_one_click_from_the_board(monkeypatch, workspace):
    table = html_of(click(open_page(monkeypatch, workspace, "board"), "Thesis's method"))
    assert ">This schedule</th>" in table and ">The thesis&#x27;s method</th>" in table


def test_a_draft_is_made_in_the_worker_and_shown_but_not_published(monkeypatch, workspace):
    app = by_the_thesis(monkeypatch, workspace)
    colleague = open_page(monkeypatch, workspace, "plan")
    jobs.find(workspace.path, "schedule").wait(120)
    assert labelled(sound(app.run()).sidebar.selectbox, "Schedule shown").value == 2
    assert labelled(sound(colleague.run()).sidebar.selectbox, "Schedule shown").value == 1
    later = click(open_page(monkeypatch, workspace, "board"), "Open the newer draft, #2")
    assert labelled(later.sidebar.selectbox, "Schedule shown").value == 2
    assert (workspace.schedules()[0].method, workspace.published().schedule) == ("classic", 1)


def test_a_new_schedule_does_not_repeat_the_work_of_the_days_gone_by(monkeypatch, tmp_path):
    workspace = published_project(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", f"{on(4)}T12:00")  # so POLE and LINE lie in the past
    by_the_thesis(monkeypatch, workspace)
    jobs.find(workspace.path, "schedule").wait(120)
    assert workspace.load(2).schedule.by_work[LINE] == workspace.load(1).schedule.by_work[LINE]


def test_the_search_time_is_remembered(monkeypatch, workspace):
    fill(click(open_page(monkeypatch, workspace, "board"), "Replan…"), "button_group", "Search for up to", 120)
    again = click(open_page(monkeypatch, workspace, "board"), "Replan…")
    assert labelled(again.button_group, "Search for up to").value == 120


def test_faulty_tables_leave_the_saved_schedules_within_reach(monkeypatch, workspace):
    workspace.update(lambda tables: tables.adding("teams", [{"team": BETO + "2", "base": "Nowhere"}]))
    app = open_page(monkeypatch, workspace, "board")
    assert app.error[0].value == "No new schedule can be made until the data is mended."
    assert any("Published \\#1" in text.value for text in click(app, "Versions").markdown)


def test_a_fault_that_only_the_worker_finds_is_shown(monkeypatch, workspace):
    app = click(open_page(monkeypatch, workspace, "board"), "Replan…")
    workspace.update(lambda tables: with_settings(tables, {"study": True}))  # a live one blocks the work instead
    workspace.update(lambda tables: tables.adding("corrections", [{"site": POLE, "lat": "10", "lon": "10"}]))
    click(app, "Plan afresh")
    jobs.find(workspace.path, "schedule").wait(120)
    assert POLE in str(jobs.find(workspace.path, "schedule").faults[0])
    errors = len(sound(app.run()).error)
    assert len(click(app, "Dismiss").error) == errors - 1
    assert len(workspace.schedules()) == 1
