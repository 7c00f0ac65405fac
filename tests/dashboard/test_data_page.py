import io
import shutil
from datetime import date

import pandas as pd
import pytest

from geo_scheduler.actions import road_uploads
from geo_scheduler.dashboard.pages.data import roads
from geo_scheduler.dashboard.pages.data.frames import ROW, EditorGrid
from geo_scheduler.model import InputError, Point, Tables
from geo_scheduler.tables import faults_of, read_tables
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.projects import all_projects
from tests.builders import ELY, ROOT
from tests.dashboard.apps import open_page, sound
from tests.small_utility import published_workspace
from tests.tables.forms import folder

COQUIMBO = ROOT / "maps" / "coquimbo.osm.pbf"
TABS = {
    "en": ("Tables", "Import", "Settings", "Roads", "Sites", "Export"),
    "pt_BR": ("Tabelas", "Importar", "Configurações", "Estradas", "Locais", "Exportar"),
}


@pytest.fixture
def tables(tmp_path):
    return read_tables(folder(tmp_path / "input"))


@pytest.fixture
def workspace(tmp_path, tables):
    return Workspace.create(tmp_path / "project.sqlite", tables)


def on_tab(app, name, language="en"):
    """Run the page again with this tab open, which `AppTest` does not remember by itself."""
    app.session_state[f"tab data True {language}"] = name
    return sound(app.run())


def field(widgets, label):
    (widget,) = (widget for widget in widgets if widget.label == label)
    return widget


def press(app, tab, label):
    field(app.button, label).click()
    return on_tab(app, tab)


@pytest.mark.parametrize("language", TABS)
def test_every_view_opens(monkeypatch, tmp_path, language):
    app = open_page(monkeypatch, published_workspace(tmp_path, roads=False), "data", language)
    assert tuple(tab.label for tab in app.tabs) == TABS[language]
    for name in TABS[language]:
        assert field(on_tab(app, name, language).tabs, name).children


def test_editing_a_grid_changes_only_what_was_touched_and_follows_names(tables):
    grid = EditorGrid(tables, "works", ["work", "deadline", "town", "travel_hours", "base", "importance"], "pt_BR")
    frame = grid.frame()
    assert grid.edited(frame) == tables
    frame.loc[0, ["c0", "c4"]] = "008", "sede"
    new = pd.DataFrame([{ROW: None, "c0": " N ", "c1": pd.Timestamp(2027, 5, 6), "c3": 1.125}])
    edited = grid.edited(pd.concat([frame.drop(1), new]))
    assert [tuple(row.values()) for row in edited.rows("works")] == [
        ("008", "2027-03-15", "São João", "1.5", "Sede"),
        ("N", "2027-05-06", "", "1.125", ""),
    ]
    assert [row["work"] for row in edited.rows("phases")] == ["008", "008"]
    assert faults_of(edited) == ()


def test_a_name_blanked_by_mistake_keeps_its_phases(tables):
    grid = EditorGrid(tables, "works", tables.tables["works"].columns, "en")
    assert grid.edited(grid.frame().assign(c0=["", "B2"])).rows("phases") == tables.rows("phases")


def test_settings_are_checked_and_only_those_given_are_stored(monkeypatch, workspace):
    app = on_tab(open_page(monkeypatch, workspace, "data"), "Settings")
    field(app.text_input, "Country").set_value("Atlantis")
    assert "not saved" in press(app, "Settings", "Save settings").error[0].value
    assert workspace.tables().settings == {"start": "2027-02-01"}
    field(app.text_input, "Country").set_value("BR")
    field(app.text_input, "Hours a day").set_value("7:30")
    press(app, "Settings", "Save settings")
    assert workspace.tables().settings == {"start": "2027-02-01", "calendar": {"day_hours": 7.5, "country": "BR"}}


@pytest.mark.parametrize("language", TABS)
def test_saving_the_form_untouched_changes_no_setting(monkeypatch, tmp_path, language):
    given = {
        "roads.speeds.track": 12.5,
        "roads.file": "rs.osm.pbf",
        "weights.balance": 1.125,
        "schedule.stagger_reserves": True,
    }
    tables = with_settings(read_tables(ELY), given)
    workspace, tab = Workspace.create(tmp_path / "project.sqlite", tables), TABS[language][2]
    app = on_tab(open_page(monkeypatch, workspace, "data", language), tab, language)
    app.button[-1].click()
    assert on_tab(app, tab, language).toast
    assert workspace.tables().settings == tables.settings


def test_settings_changed_meanwhile_are_not_overwritten(monkeypatch, workspace):
    app = on_tab(open_page(monkeypatch, workspace, "data"), "Settings")
    workspace.update(lambda tables: with_settings(tables, {"name": "Theirs"}))
    field(app.date_input, "Start").set_value(date(2027, 3, 1))
    assert "Someone else" in press(app, "Settings", "Save settings").error[0].value
    assert workspace.tables().settings == {"start": "2027-02-01", "name": "Theirs"}


def test_an_example_opens_as_a_project_of_its_own(monkeypatch, workspace, tables):
    app = press(on_tab(open_page(monkeypatch, workspace, "data"), "Import"), "Import", "ely-2002")
    _, example = all_projects(workspace)
    assert (len(example.rows("works")), app.session_state["project"]) == (22, example.path)
    assert workspace.tables() == tables


def test_uploaded_settings_cannot_name_another_file_of_the_server(workspace, tables, tmp_path):
    (tmp_path / "ours.osm.pbf").touch()
    for given, kept in (
        (str(tmp_path / "input" / "works.csv"), {}),
        ("C:\\maps\\ours.osm.pbf", {"file": "ours.osm.pbf"}),
    ):
        read = road_uploads.with_known_roads(with_settings(Tables(), {"roads.file": given}), workspace.path, tables)
        assert read.settings.get("roads", {}) == kept


def test_a_site_off_the_map_brings_an_offer_to_extend_it(monkeypatch, workspace):
    def move(tables):
        spots = [{"site": site, "lat": lat, "lon": "-71.25"} for site, lat in (("Sede", "-29.91"), ("B2", "-30.6"))]
        return with_settings(tables.with_rows("corrections", spots), {"roads.file": str(COQUIMBO)})

    workspace.update(move)
    started = []
    monkeypatch.setattr(roads, "start_job", lambda *args, **options: started.append(options))
    app = on_tab(open_page(monkeypatch, workspace, "data"), "Roads")
    assert "B2" in app.warning[0].value
    press(app, "Roads", "Extend the map")
    assert started == [{"place": "", "around": [Point(-29.91, -71.25), Point(-30.6, -71.25)]}]

    monkeypatch.setattr(road_uploads, "download_roads", lambda file, **_: shutil.copy(COQUIMBO, file))
    downloaded = road_uploads.download_and_use(workspace.path, **started[0])
    assert workspace.tables().settings["roads"] == {"file": downloaded.name}


def test_an_upload_that_is_no_map_is_not_left_behind(workspace):
    file = road_uploads.save_upload(workspace.path, "..\\maps\\state.osm.pbf", io.BytesIO(b"no map"))
    assert file == workspace.path.with_name("state.osm.pbf")
    with pytest.raises(InputError):
        road_uploads.use_new_file(workspace.path, file)
    assert (road_uploads.road_files(workspace.path), workspace.tables().settings.get("roads")) == ([], None)


def test_the_page_says_what_a_new_project_needs_next(monkeypatch, tmp_path):
    tables = Tables().with_rows("bases", [{"base": "B"}]).with_rows("teams", [{"team": "T", "base": "B"}])
    work = {"work": "A", "deadline": "2041-02-05", "hours": "2", "town": "Ordino"}
    workspace = Workspace.create(tmp_path / "new.sqlite", tables.with_rows("works", [work]))
    assert "needs a map" in open_page(monkeypatch, workspace, "data").info[0].value
    workspace.update(lambda now: now.with_rows("works", [work | {"travel_hours": "1"}]))
    assert any("No holidays are set" in caption.value for caption in open_page(monkeypatch, workspace, "data").caption)


def test_the_grid_keeps_and_takes_times_of_day(tmp_path):
    works = "work,deadline,materials_date\n007,2027-03-15 10:00,\nB2,2027-04-03,2027-02-03T12:00Z\n"
    grid = EditorGrid(read_tables(folder(tmp_path, works=works)), "works", ["work", "deadline", "materials_date"], "en")
    frame = grid.frame()
    assert grid.shows_times("deadline")
    assert grid.edited(frame) == grid.tables
    frame["c1"] += pd.to_timedelta(["1D", "90min"])
    assert [row["deadline"] for row in grid.edited(frame).rows("works")] == ["2027-03-16 10:00", "2027-04-03 01:30"]


@pytest.mark.parametrize(("days", "names"), [("sat", ["Z", "Z", "B"]), ("fri", ["A", "Z", "B"])])
def test_renaming_a_team_renames_its_other_days_but_not_a_duplicate(tmp_path, days, names):
    files = {
        "teams": f"team,base,workdays\nA,Sede,mon-fri\nA,Sede,{days}\nB,Sede,\n",
        "absences": "team,first_day,last_day\nA,2027-02-02,2027-02-02\n",
    }
    grid = EditorGrid(read_tables(folder(tmp_path, **files)), "teams", ["team", "base", "workdays"], "en")
    frame = grid.frame()
    assert len(grid.edited(frame.drop(1)).rows("absences")) == 1
    frame.loc[1, "c0"] = "Z"
    edited = grid.edited(frame)
    assert [row["team"] for row in edited.rows("teams")] == names
    assert edited.rows("absences")[0]["team"] == names[0]


def test_the_form_saves_a_break_window_a_forecast_and_a_weekdays_hours(monkeypatch, workspace):
    app = on_tab(open_page(monkeypatch, workspace, "data"), "Settings")
    for label, text in {
        "Lunch may start between": "11h to 14h",
        "Emergency forecast": "3,2,2,2,2",
        "Sat: hours a day": "4",
    }.items():
        field(app.text_input, label).set_value(text)
    field(app.selectbox, "Reserve").set_value("daily")
    press(app, "Settings", "Save settings")
    assert workspace.tables().settings == {
        "start": "2027-02-01",
        "calendar": {"break_window": "11:00-14:00", "sat": {"day_hours": 4}},
        "schedule": {"reserve": "daily", "emergency_forecast": [3, 2, 2, 2, 2]},
    }
