"""`streamlit run app.py [INPUT]` opens the dashboard and the field view; with no INPUT, on the example."""

import sys
from pathlib import Path

import streamlit as st

from geo_scheduler.actions.project import open_project
from geo_scheduler.server import DASHBOARD, app_parts

app = st.App(DASHBOARD, **app_parts(open_project(Path(sys.argv[1]) if sys.argv[1:] else None)))
