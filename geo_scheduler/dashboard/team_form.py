"""The short form that adds teams, and the base that they leave from."""

from collections import Counter

import streamlit as st

from geo_scheduler.actions import staffing
from geo_scheduler.model import Location, Tables, Text

from . import state
from .widgets import attempt
from .words import tr

NEW_BASE = None


def show_team_form() -> None:
    """Show the form, and save what it adds. It proposes the bases and teams that works name and the project lacks."""
    tables = state.tables()
    staffed = staffing.teams_by_base(tables)
    turn = hash(repr(staffed))  # once something is added, the fields are new ones, and empty
    awaited = next(iter(staffing.lacking_bases(tables)), "")
    base = _choose_base([row.get("base", "") for row in tables.rows("bases")], bool(awaited), turn)
    with st.form(f"team form {turn} {base}", border=False):
        name, at = _ask_new_base(tables, awaited) if base is NEW_BASE else (base, None)
        teams = st.text_input(
            tr("The teams' names, with commas between them"),
            ", ".join(staffing.lacking_teams(tables, base or awaited)),
            placeholder=tr("Such as: Blue, Green, Red"),
        )
        needed = staffing.needed_skills(tables)
        skills = st.multiselect(tr("What these teams can do"), needed, needed) if needed else []
        label = tr("Add the base and its teams") if base is NEW_BASE else tr("Add the teams")
        pressed = st.form_submit_button(label, icon=":material/group_add:", type="secondary" if staffed else "primary")

    def add() -> None:
        staffing.add_teams(state.workspace(), name, staffing.typed_names(teams), at=at, skills=skills)

    if pressed and attempt(add, Text("Saved.")):
        st.rerun()


def _choose_base(bases: list[str], is_one_awaited: bool, turn: int) -> str | None:
    if not bases:
        return NEW_BASE
    names = [*bases, tr("A new base…")]
    first = len(bases) if is_one_awaited else 0
    place = st.selectbox(tr("Base"), range(len(names)), first, names.__getitem__, f"team form base {turn}", width=320)
    return bases[place] if place < len(bases) else NEW_BASE


def _ask_new_base(tables: Tables, awaited: str) -> tuple[str, Location]:
    towns = Counter(town for row in tables.rows("works") if (town := row.get("town")))
    example = tr("Such as: {town}", town=towns.most_common(1)[0][0]) if towns else ""
    with st.container(horizontal=True):
        town = st.text_input(tr("The base's town"), placeholder=example, max_chars=120)
        address = st.text_input(tr("Its street or coordinates (optional)"), max_chars=300)
        name = st.text_input(tr("Its name (optional)"), awaited, max_chars=80)
    town, address, name = (" ".join(text.split()) for text in (town, address, name))
    return name or tr("{town} base", town=town or address), Location(address=address, town=town)
