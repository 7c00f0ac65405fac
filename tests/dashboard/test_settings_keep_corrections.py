from streamlit.testing.v1 import AppTest

from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import VARIABLE
from tests.actions.office import Office, job
from tests.dashboard.apps import click, sound

CORRECTIONS = {
    "types.MP.hours_factor": 1.3,
    "types.MP.optimistic_factor": 0.7,
    "types.MP.pessimistic_factor": 1.55,
    "reserves.MP 2027-04 Base.hours": 52,
    "reserves.MP 2027-05 Base.hours": 0,
    "roads.town_minutes_per_km": 0,
    "roads.trip_minutes": 1.5,
}


def test_saving_the_settings_keeps_every_correction(tmp_path, monkeypatch):
    office = Office(tmp_path, job("A", type="MP"), settings=CORRECTIONS)
    monkeypatch.setenv(VARIABLE, str(office.workspace.path))
    script = "from geo_scheduler.dashboard.pages.data import settings_form\nsettings_form.show()"
    app = click(sound(AppTest.from_string(script, default_timeout=60).run()), "Save settings")
    assert app.session_state["notices"] == ["Saved."]
    assert CORRECTIONS.items() <= flatten(office.workspace.tables().settings).items()
