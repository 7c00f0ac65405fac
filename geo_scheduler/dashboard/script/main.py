"""The script that Streamlit runs. It stands apart, since Streamlit would run a `pages` folder beside it as scripts."""

from geo_scheduler.dashboard.shell import run

run()
