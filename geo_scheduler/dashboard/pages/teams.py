"""Teams: each team's link, QR code, calendar and day sheet, and who may open the dashboard."""

import html
import io
import re
from datetime import date
from functools import partial
from urllib.parse import urlsplit

import segno
import streamlit as st

from geo_scheduler.maps import team_colours
from geo_scheduler.model import Text
from geo_scheduler.server.access import is_loopback
from geo_scheduler.server.field.agenda import next_working_day, span_of
from geo_scheduler.server.passwords import has_password

from .. import navigation, state
from ..widgets import heading, notify
from ..words import date_format, language, md, tr

ADDRESS = "server.address"
WEB_ADDRESS = re.compile(r"https?://[\w.-]+(:\d{1,5})?", re.IGNORECASE | re.ASCII)
MOST_CARDS = 12  # with more teams, one base is shown at a time
COLUMNS = 3


def show() -> None:
    heading(tr("Teams"), tr("A team scans its code once. Its tablet then shows what you publish, and nothing else."))
    workspace = state.workspace()
    bases = {row.get("team", ""): row.get("base", "") for row in state.tables().rows("teams") if row.get("team")}
    workspace.give_links(bases)
    links = workspace.links()
    colours = team_colours(bases)
    bases |= {team: tr("No longer in the tables") for team in links if team not in bases}
    address = _access()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        base = st.selectbox(tr("Base"), dict.fromkeys(bases.values()), width=260) if len(bases) > MOST_CARDS else None
        day = _sheet_day()
    teams = [team for team in bases if base in (None, bases[team])]
    for first in range(0, len(teams), COLUMNS):
        for column, team in zip(st.columns(COLUMNS), teams[first : first + COLUMNS], strict=False):
            with column.container(border=True, height="stretch"):
                _name(team, bases[team], colours.get(team, "transparent"))
                if team in links:
                    _link(team, address, f"/field/{links[team]}/", day)
                else:
                    st.caption(tr("Its link was revoked."))
                    if st.button(tr("Make a new link"), key=f"link {team}"):
                        workspace.link(team)
                        st.rerun()


def _access() -> str:
    """Show how tablets reach this computer and who may sign in. Return the address that the links begin with."""
    workspace = state.workspace()
    here = urlsplit(st.context.url or "http://localhost")
    own, guarded = f"{here.scheme}://{here.netloc}", has_password(workspace)
    address: str = workspace.recall(ADDRESS) or own
    local = is_loopback(urlsplit(address).hostname or "")
    if local or not guarded:
        title = tr("These links open only on this computer. To use them on tablets…")
    else:
        title = tr("Address and password")
    with st.expander(title, icon=":material/lock:" if guarded else ":material/tablet:"):
        st.markdown(tr("**1. Set the supervisor's password.** Until then, no other device is let in."))
        label = tr("Change the password") if guarded else tr("Set the password")
        st.link_button(label, f"/password?lang={language()}", icon=":material/key:")
        st.markdown(
            tr(
                "**2. Put geo-scheduler on the network.** Start it with `--host 0.0.0.0`, or ask whoever "
                "looks after your network to serve it over HTTPS, as the manual's page on serving describes."
            )
        )
        st.markdown(tr("**3. Give the address at which tablets reach it.** The links and codes below begin with it."))
        _address_form(own)
    if not local and address.startswith("http:"):
        words = tr("Without HTTPS, others on the network can read the links, and a page may not open with no signal.")
        st.warning(words, icon=":material/no_encryption:")
    return address


def _address_form(own: str) -> None:
    workspace = state.workspace()
    with st.form("address", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input(tr("Address for tablets"), workspace.recall(ADDRESS, ""), placeholder=own, width=420)
        sent = st.form_submit_button(tr("Save"))
    address = (typed or "").strip().rstrip("/")
    if sent and address and not WEB_ADDRESS.fullmatch(address):
        st.error(
            md(Text("Give an address such as {example}, with nothing after it.", example="https://crews.example.org"))
        )
    elif sent:
        workspace.remember(ADDRESS, address.lower() or None)
        notify(Text("Saved."))
        st.rerun()


def _sheet_day() -> date | None:
    """Return the day chosen for the day sheets; with nothing published there are none."""
    workspace = state.workspace()
    if not (publication := workspace.published()):
        st.info(tr("Nothing is published yet, so the teams' pages are empty."), icon=":material/info:")
        navigation.link("schedule", tr("Make a schedule"))
        return None
    result = workspace.load(publication.schedule)
    usual = min(next_working_day(result, team, state.today()) for team in result.case.problem.teams)
    day = st.date_input(tr("Day sheets for"), usual, *span_of(result), format=date_format(), width=160)
    st.link_button(tr("Print all day sheets"), f"/sheets?day={day}&lang={language()}", icon=":material/print:")
    return day


def _name(team: str, base: str, colour: str) -> None:
    style = f"border-left:6px solid {colour};padding-left:10px;overflow-wrap:anywhere"
    name = f'<b style="font-size:1.15rem">{html.escape(team)}</b>'
    st.html(f'<div style="{style}">{name}<br><span style="color:#52606d">{html.escape(base)}</span></div>')


def _link(team: str, address: str, path: str, day: date | None) -> None:
    code = io.BytesIO()
    segno.make(address + path, error="m").save(code, kind="png", scale=8, border=2)
    with st.container(horizontal=True):
        st.image(code.getvalue(), width=150, output_format="PNG")
        with st.container(gap="xsmall"):
            button = partial(st.link_button, width="stretch")
            button(tr("Open"), f"{path}?lang={language()}", icon=":material/tablet:")
            button(
                tr("Day sheet"), f"{path}sheet?day={day}&lang={language()}", icon=":material/print:", disabled=not day
            )
            with st.popover(tr("More"), width="stretch", key=f"more {path}"):
                _more(team, f"{address}{path}calendar.ics?lang={language()}", code.getvalue())
    st.code(address + path, language=None)


def _more(team: str, feed: str, code: bytes) -> None:
    st.caption(tr("Calendar feed: subscribe to this address in a calendar app. Keep it as private as the link."))
    st.code(feed, language=None)
    name = re.sub(r"\W+", "-", team).strip("-") or "team"
    st.download_button(tr("Download the QR code"), code, f"{name}.png", "image/png", key=f"code {team}")
    st.caption(tr("If a tablet is lost, revoke the link. It stops working at once, and so does the calendar feed."))
    revoke = state.workspace().revoke
    st.button(tr("Revoke the link"), key=f"revoke {team}", icon=":material/link_off:", on_click=revoke, args=(team,))
