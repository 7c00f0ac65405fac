import pytest
from streamlit.testing.v1 import AppTest

from geo_scheduler.dashboard import jobs
from geo_scheduler.dashboard.pages.plan.lessons import FITTING
from geo_scheduler.workspace import VARIABLE
from tests.actions.office import Office, job
from tests.actions.taught import slow_drives, slow_week
from tests.dashboard.apps import click, open_page, sound


@pytest.fixture
def open_tab(monkeypatch):
    def open_tab(office, language="en"):
        monkeypatch.setenv(VARIABLE, str(office.workspace.path))
        monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
        app = AppTest.from_string(
            "from geo_scheduler.dashboard.pages.plan import lessons\nlessons.show()", default_timeout=60
        )
        app.session_state["language"] = language
        return sound(app.run())

    return open_tab


def settings(office, section):
    return office.workspace.tables().settings.get(section)


def test_a_proposal_is_set_aside_accepted_and_taken_back(tmp_path, open_tab):
    office = slow_week(tmp_path)
    app = open_tab(office)
    assert "50\\% more" in app.markdown[0].value
    click(app, "Not now")
    assert (app.expander[0].label, settings(office, "types")) == ("Set aside (1)", None)
    click(app, "Accept")
    assert settings(office, "types") == {"MP": {"hours_factor": 1.5}}
    click(app, "Take back")
    assert settings(office, "types") is None
    assert "Aceitar" in [button.label for button in open_tab(office, "pt_BR").button]


def test_a_new_project_has_nothing_to_propose(tmp_path, open_tab):
    app = open_tab(Office(tmp_path, job("A")))
    assert ([one.value for one in app.info], list(app.button)) == (["There is nothing to propose now."], [])


def test_the_speeds_are_fitted_on_asking_and_changed_on_accepting(tmp_path, open_tab):
    office = slow_drives(tmp_path)
    app = click(open_tab(office), "Fit the speeds to these drives")
    jobs.find(office.workspace.path, FITTING).wait(60)
    sound(app.run())
    assert list(settings(office, "roads")) == ["file"]
    click(app, "Accept")
    assert settings(office, "roads")["town_minutes_per_km"] > 1.2


def test_the_mornings_list_says_that_a_proposal_waits(tmp_path, monkeypatch):
    office = slow_week(tmp_path)
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    assert "Corrections proposed (1)" in [
        one.value for one in open_page(monkeypatch, office.workspace, "today").subheader
    ]
