"""Every page, in every state that a project can be in."""

import pytest

from geo_scheduler import pipeline
from geo_scheduler.dashboard import state
from geo_scheduler.dashboard.navigation import PAGES
from geo_scheduler.locale import LANGUAGES, translate
from geo_scheduler.model import Tables
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace
from tests.builders import ELY
from tests.dashboard.apps import PROGRAM_FAULT, click, html_of, labelled, open_page, sound, tab
from tests.dashboard.project import project_tables, published_project

MINE = ["today", "board", "routes", "plan"]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    return published_project(tmp_path_factory.mktemp("published"))


@pytest.fixture(scope="module")
def states(tmp_path_factory):
    folder = tmp_path_factory.mktemp("states")
    tables, thesis = project_tables(folder), read_tables(ELY)
    made = {
        "empty": Tables(),
        "faulty": tables.adding("works", [{"work": "<b>X", "deadline": "soon"}]),
        "unscheduled": tables,
        "unlocated": thesis,
    }
    found = {name: Workspace.create(folder / f"{name}.sqlite", own) for name, own in made.items()}
    found["unlocated"].save_schedule(pipeline.solve(build_problem(thesis), method="classic"), thesis)
    return found


def each_tab(app, key, language="en"):
    for label in [one.label for one in app.tabs]:
        app.session_state[f"tab {key} {language}"] = label
        yield sound(app.run())


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", PAGES)
def test_every_page_opens_in_both_languages(monkeypatch, published, name, language):
    app = open_page(monkeypatch, published, name, language)
    assert [title.value for title in app.title] == [translate(PAGES[name][0], language)]


@pytest.mark.parametrize("kind", ["empty", "faulty", "unscheduled", "unlocated"])
@pytest.mark.parametrize("name", PAGES)
def test_every_page_opens_on_a_project_that_is_not_ready(monkeypatch, states, name, kind):
    app = open_page(monkeypatch, states[kind], name)
    assert len(app.title) == 1
    if name in MINE and kind == "empty":
        assert app.info[0].value == "This project has no works or teams yet."
    if name in MINE and kind == "faulty":
        assert ">deadline</td>" in html_of(app)


@pytest.mark.parametrize("name", ["today", "plan"])
def test_every_tab_opens_on_the_thesis_case(monkeypatch, states, name):
    shown = [html_of(app) + str(app.main) for app in each_tab(open_page(monkeypatch, states["unlocated"], name), name)]
    assert len(set(shown)) == len(shown) > 1


@pytest.mark.parametrize("name", ["Workload", "What if"])
def test_every_view_of_the_plan_opens_on_the_thesis_case(monkeypatch, states, name):
    app = tab(open_page(monkeypatch, states["unlocated"], "plan"), "plan", name)
    shown = []
    for view in labelled(app.button_group, "Show").options:
        labelled(app.button_group, "Show").set_value(view)
        shown.append(html_of(tab(app, "plan", name)) + str([caption.value for caption in app.caption]))
    assert len(set(shown)) == len(shown) > 1


def test_a_saved_schedule_can_be_looked_at_while_the_tables_are_faulty_and_the_roads_are_gone(monkeypatch, tmp_path):
    workspace = published_project(tmp_path)
    workspace.update(lambda tables: Tables(tables.adding("works", [{"work": "X"}]).tables))
    (tmp_path / "roads.osm").unlink()
    app = open_page(monkeypatch, workspace, "routes")
    assert not app.error
    assert any("Out of date" in badge.value for badge in app.markdown)


def test_the_day_steps_over_the_weekend_and_stops_at_the_ends(monkeypatch, published):
    app = open_page(monkeypatch, published, "routes")
    first = app.main.selectbox[0].value
    assert labelled(app.button, "Previous day").disabled
    for _ in range(5):
        click(app, "Next day")
    assert (app.main.selectbox[0].value - first).days == 7
    assert click(app, "Today").main.selectbox[0].value == first


def test_a_schedule_that_is_over_opens_on_its_first_day(monkeypatch, states):
    assert str(open_page(monkeypatch, states["unlocated"], "routes").main.selectbox[0].value) == "2001-01-02"


def test_the_plan_names_a_peak_and_the_hours_to_find(monkeypatch, tmp_path):
    tables = read_tables(ELY).adding("works", [{"work": "Huge", "deadline": "2001-01-31", "travel_hours": "1"}])
    tables = tables.adding("phases", [{"work": "Huge", "phase": "1", "hours": "900"}])
    peak = pipeline.prepare(build_problem(tables)).plan.months[0]
    app = open_page(monkeypatch, Workspace.create(tmp_path / "peak.sqlite", tables), "plan")
    assert peak.net < -60
    assert f"Jan 2001, Base: {round(-peak.net / 60)} h must be found." in app.warning[0].value.replace("\\", "")


def test_a_bug_reaches_the_supervisor_as_words_and_the_log_as_a_traceback(monkeypatch, published, caplog):
    app = open_page(monkeypatch, published, "plan")
    monkeypatch.setattr(state, "case", lambda: 1 / 0)
    assert [error.icon for error in app.run().error] == [PROGRAM_FAULT]
    assert not app.exception
    assert "Traceback" in caplog.text
