"""The one place for downloads: the tables, a backup and the schedule shown. Each is made when it is asked for."""

import tempfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath

import streamlit as st

from geo_scheduler import exports
from geo_scheduler.actions.road_uploads import ROAD_FILE
from geo_scheduler.exports.listings import full_schedule_table
from geo_scheduler.exports.names import file_names
from geo_scheduler.maps import map_html
from geo_scheduler.model import Result, Tables, Text
from geo_scheduler.tables import csv_bytes, limits, tables_files
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import Workspace

from ... import state, versions
from ...words import EXCEL, excel_language, language, md, say, tr


def show() -> None:
    excel = _ask_kind_of_csv()
    project, schedule = st.columns([2, 3], gap="large")
    with project:
        _project(state.tables(), state.workspace(), language(), excel)
    with schedule:
        st.subheader(tr("The schedule shown"), anchor=False)
        if shown := state.shown():
            st.caption(md(versions.title(shown.saved, state.live())))
            _schedule(shown, language(), excel)
            _team_day(shown.result, language())
        else:
            st.caption(tr("There is no schedule yet."))


def _ask_kind_of_csv() -> str:
    """Return the language of the Excel that CSV files are for, or "". A Brazilian Excel cannot open plain ones."""
    kinds = {"": tr("Other programs"), "en": tr("Excel in English"), "pt_BR": tr("Excel in Portuguese or Spanish")}
    first = list(kinds).index(excel_language())
    key = f"kind of csv {language()}"

    def keep() -> None:
        st.session_state[EXCEL] = st.session_state[key]

    label = tr("CSV files are to be opened with")
    return st.radio(label, list(kinds), first, kinds.__getitem__, key, on_change=keep, horizontal=True)


def _offer(label: str, name: str, make: Callable[[], bytes], about: str = "") -> None:
    """`make` runs outside the viewer's session, so it must hold its own project and language."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button(label, make, name, icon=":material/download:", on_click="ignore", width=190)
        if about:
            st.caption(about)


def _project(tables: Tables, workspace: Workspace, language: str, excel: str) -> None:
    st.subheader(tr("The tables and settings"), anchor=False)
    st.caption(tr("Edit them in your spreadsheet, and import them again."))

    def whole() -> Tables:
        """Return the tables with the archived works and the reports too, and the road file by its name alone."""
        everything = workspace.whole_tables()
        road_file = flatten(everything.settings).get(ROAD_FILE)
        return with_settings(everything, {ROAD_FILE: PureWindowsPath(road_file).name}) if road_file else everything

    if len(tables.rows("travel")) ** 2 < limits.SHEET_CELLS / 4:  # a larger one would not read back from a workbook
        _offer(tr("As a workbook"), "tables.xlsx", lambda: exports.tables_workbook(whole(), language))
    _offer(tr("As CSV files"), "tables.zip", lambda: exports.zip_bytes(tables_files(whole(), excel)))
    st.subheader(tr("Backup"), anchor=False)
    st.caption(tr("One file with the tables, every saved schedule and the teams' links. Keep it private."))
    _offer(tr("Download a backup"), f"backup-{state.today()}.sqlite", lambda: backup_bytes(workspace))
    st.caption(md(Text("It holds this project alone, whose own file is {file}.", file=str(workspace.path))))


def backup_bytes(workspace: Workspace) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        workspace.backup(copy := Path(folder) / "backup.sqlite")
        return copy.read_bytes()


def _schedule(shown: state.Shown, language: str, excel: str) -> None:
    result, roads = shown.result, state.background(shown.result.case)
    current = (state.standing(shown).result if shown.live else None) or result  # it knows what is announced by now

    def page() -> bytes:
        return map_html(result, roads, language).encode()

    def everything() -> bytes:
        files = exports.result_files(result, language=language, excel=excel) | exports.crew_files(result, language)
        return exports.zip_bytes(files | {"map.html": page()})

    about = tr("The plan, the workload, the warnings and a sheet for each team.")
    _offer(tr("Workbook"), "schedule.xlsx", lambda: exports.result_workbook(result, language), about)
    _offer(tr("Map"), "map.html", page, tr("Every day's routes in one page, which opens with no internet."))
    about = tr("By date and place, for the customers' notices.")
    _offer(
        tr("Outages"),
        "outages.csv",
        lambda: csv_bytes(exports.outage_table(current.case, current.schedule), excel),
        about,
    )
    about = tr("One row for each team at each stop.")
    _offer(
        tr("Schedule table"),
        "schedule.csv",
        lambda: csv_bytes(full_schedule_table(result.case, result.schedule), excel),
        about,
    )
    if any(found.point for found in result.case.positions.values()):
        about = tr("Routes, stops, sites and regions, for QGIS.")
        _offer("GeoPackage", "schedule.gpkg", lambda: exports.geopackage(result), about)
        _offer("GeoJSON", "routes.geojson", lambda: exports.routes_geojson(result), tr("The routes, for web maps."))
    about = tr("All of these, with the teams' calendars, GPX tracks and GeoJSON.")
    _offer(tr("Everything"), "schedule.zip", everything, about)


def _team_day(result: Result, language: str) -> None:
    teams = file_names(result.case.problem.teams)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        team = st.selectbox(tr("Team"), teams, width=200)
        _offer(tr("Calendar"), f"{teams[team]}.ics", lambda: exports.calendar_feed(result, team, language))
    days = {day.day: day for day in result.review.days if day.team == team and day.stops}
    if days and result.case.positions:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            upcoming = next((n for n, day in enumerate(days) if day >= state.today()), 0)
            day = st.selectbox(tr("Day"), days, upcoming, say, width=200)
            _offer("GPX", f"{teams[team]}-{day}.gpx", lambda: exports.gpx_day(result, days[day], language))
