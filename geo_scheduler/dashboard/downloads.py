"""Download buttons. Each file is made only when its button is pressed."""

from collections.abc import Callable

import streamlit as st

from geo_scheduler import exports
from geo_scheduler.exports.listings import full_schedule_table
from geo_scheduler.maps import map_html
from geo_scheduler.model import Case
from geo_scheduler.tables import csv_bytes

from . import state
from .words import language, tr


def offer_plan(case: Case) -> None:
    _button(tr("Download"), "plan.zip", lambda: exports.zip_bytes(exports.plan_files(case)))


def offer_result(shown: state.Shown) -> None:
    result, words, roads = shown.result, language(), state.background(shown.result.case)
    case, schedule = result.case, result.schedule
    current = (state.standing(shown).result if shown.live else None) or result  # it knows what is announced by now

    def page() -> bytes:
        return map_html(result, roads, words).encode()

    def everything() -> bytes:
        files = exports.result_files(result, language=words) | exports.crew_files(result, words)
        return exports.zip_bytes(files | {"map.html": page()})

    offers: list[tuple[str, str, str, Callable[[], bytes]]] = [
        (
            tr("Workbook"),
            tr("The plan, the workload, the warnings and a sheet for each team."),
            "schedule.xlsx",
            lambda: exports.result_workbook(result, words),
        ),
        (tr("Map"), tr("Every day's routes in one page, which opens with no internet."), "map.html", page),
        (
            tr("Outages"),
            tr("By date and place, for the customers' notices."),
            "outages.csv",
            lambda: csv_bytes(exports.outage_table(current.case, current.schedule)),
        ),
        (
            tr("Schedule table"),
            tr("One row for each team on each piece."),
            "schedule.csv",
            lambda: csv_bytes(full_schedule_table(case, schedule)),
        ),
    ]
    if any(found.point for found in case.positions.values()):
        about = tr("Routes, stops, sites and regions, for QGIS.")
        offers.append(("GeoPackage", about, "schedule.gpkg", lambda: exports.geopackage(result)))
    about = tr("All of these, with the teams' calendars, GPX tracks and GeoJSON.")
    offers.append((tr("Everything"), about, "schedule.zip", everything))
    for label, about, name, make in offers:
        with st.container(horizontal=True, vertical_alignment="center"):
            _button(label, name, make, 220)
            st.caption(about)


def _button(label: str, name: str, make: Callable[[], bytes], width: int | None = None) -> None:
    st.download_button(label, make, name, on_click="ignore", icon=":material/download:", width=width or "content")
