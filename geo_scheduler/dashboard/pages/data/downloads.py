"""Downloading the tables, a backup, and the schedule being shown. Each file is made when it is asked for."""

import tempfile
from collections.abc import Callable
from pathlib import Path, PureWindowsPath

import streamlit as st

from geo_scheduler import exports
from geo_scheduler.exports.names import file_names
from geo_scheduler.model import Result, Tables
from geo_scheduler.tables import csv_bytes, limits, tables_files
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import Workspace

from ... import state, versions
from ...words import language, md, say, tr
from .roads import ROAD_FILE


def show() -> None:
    project, schedule = st.columns(2, gap="large")
    with project:
        _project(state.tables(), state.workspace(), language())
    with schedule:
        st.subheader(tr("The schedule shown"), anchor=False)
        if shown := state.shown():
            st.caption(md(versions.title(shown.saved, state.live())))
            _schedule(shown.result, language())
            _team_day(shown.result, language())
        else:
            st.caption(tr("There is no schedule yet."))


def _offer(label: str, name: str, make: Callable[[], bytes]) -> None:
    st.download_button(label, make, name, icon=":material/download:", on_click="ignore")


def _project(tables: Tables, workspace: Workspace, language: str) -> None:
    st.subheader(tr("The tables and settings"), anchor=False)
    st.caption(tr("Edit them in your spreadsheet, and import them again."))

    def whole() -> Tables:
        """Return the tables with the archived works and the reports too, and the road file by its name alone."""
        everything = workspace.whole_tables()
        road_file = flatten(everything.settings).get(ROAD_FILE)
        return with_settings(everything, {ROAD_FILE: PureWindowsPath(road_file).name}) if road_file else everything

    if len(tables.rows("travel")) ** 2 < limits.SHEET_CELLS / 4:  # a larger one would not read back from a workbook
        _offer(tr("As a workbook"), "tables.xlsx", lambda: exports.tables_workbook(whole(), language))
    _offer(tr("As CSV files"), "tables.zip", lambda: exports.zip_bytes(tables_files(whole())))
    st.subheader(tr("Backup"), anchor=False)
    st.caption(tr("One file with the tables, every saved schedule and the teams' links. Keep it private."))
    _offer(tr("Download a backup"), f"backup-{state.today()}.sqlite", lambda: backup_bytes(workspace))


def backup_bytes(workspace: Workspace) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        workspace.backup(copy := Path(folder) / "backup.sqlite")
        return copy.read_bytes()


def _schedule(result: Result, language: str) -> None:
    def everything() -> bytes:
        return exports.zip_bytes(exports.result_files(result, None, language) | exports.crew_files(result, language))

    _offer(
        tr("Workbook, with a sheet for each team"), "schedule.xlsx", lambda: exports.result_workbook(result, language)
    )
    _offer(
        tr("Outages, for customer notices"),
        "outages.csv",
        lambda: csv_bytes(exports.outage_table(result.case, result.schedule)),
    )
    if result.case.positions:
        _offer(tr("Routes as a GeoPackage, for QGIS"), "routes.gpkg", lambda: exports.geopackage(result))
        _offer(tr("Routes as GeoJSON"), "routes.geojson", lambda: exports.routes_geojson(result))
    _offer(tr("Everything, with calendars and GPX"), "schedule.zip", everything)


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
