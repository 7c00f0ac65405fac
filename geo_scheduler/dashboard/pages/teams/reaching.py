"""The two ways in which tablets reach this computer: on the office's Wi-Fi, and from anywhere."""

import re
from functools import partial
from urllib.parse import urlsplit

import streamlit as st

from geo_scheduler.model import InputError, Text
from geo_scheduler.server import RECIPE, wifi
from geo_scheduler.server.access import is_loopback
from geo_scheduler.server.addresses import local_addresses
from geo_scheduler.server.passwords import has_password
from geo_scheduler.workspace import Workspace, projects

from ...widgets import attempt, notify, show_faults
from ...words import language, md, tr

ADDRESS = "server.address"
WEB_ADDRESS = re.compile(r"https?://[\w.-]+(:\d{1,5})?", re.IGNORECASE | re.ASCII)
TROUBLE = "teams.wifi trouble"  # why the switch would not go on


def show_ways() -> str | None:
    """Show both ways. Return the address that the codes begin with, or None while no tablet could open one."""
    home = projects.home()
    with st.container(border=True):
        on_wifi = _office_wifi(home)
    from_anywhere = _anywhere(home)
    if not (on_wifi and from_anywhere):
        return on_wifi or from_anywhere
    names = {from_anywhere: tr("From anywhere"), on_wifi: tr("On the office's Wi-Fi")}
    return st.radio(tr("Show the codes that work"), list(names), format_func=names.__getitem__, horizontal=True)


def _office_wifi(home: Workspace) -> str | None:
    switch = wifi.switch_of(home)
    st.session_state["teams.wifi"] = switch.is_on
    st.toggle(tr("Let tablets on the office's Wi-Fi open their team's page"), key="teams.wifi", on_change=_flip)
    if faults := st.session_state.pop(TROUBLE, None):
        show_faults(faults)
    if not switch.is_on:
        st.caption(
            tr(
                "It needs no set-up, and shows a code for each team to scan. "
                "It is not encrypted, so use it only on a network that you trust."
            )
        )
        return None
    try:
        wifi.follow_switch(home)
    except InputError as error:
        show_faults(error.faults)
        _offer_other_addresses(home, switch)
        return None
    st.markdown(
        tr("Tablets reach this computer at {address}. Each scans its team's code once.", address=f"`{switch.url}`")
    )
    _what_to_expect()
    with st.expander(tr("If a tablet cannot open its page")):
        st.markdown(
            tr(
                "- The tablet must be on the same network as this computer. A guests' network will not do.\n"
                "- This computer must be awake, and its firewall must allow port {port}.\n"
                "- Ask whoever looks after the network to keep this computer's address fixed.",
                port=str(switch.port),
            )
        )
        _offer_other_addresses(home, switch)
    return switch.url


def _flip() -> None:
    try:
        (wifi.switch_on if st.session_state["teams.wifi"] else wifi.switch_off)(projects.home())
    except InputError as error:
        st.session_state[TROUBLE] = error.faults


def _what_to_expect() -> None:
    private, open_to_others, out_of_range = st.columns(3)
    private.caption(
        tr(
            "**Private:** the dashboard, your tables and your password are not offered at this address. "
            "A team's page opens only with its code."
        )
    )
    open_to_others.caption(
        tr(
            "**Not private:** nothing is encrypted. Someone on this network could read the stops, customers' phone "
            "numbers, notes and photos, and copy a team's link to report in its name."
        )
    )
    out_of_range.caption(
        tr(
            "**Out of range** the page still opens from its bookmark, but cannot be reloaded. Reports wait until it "
            "is opened here again. Changes and emergencies do not reach it: phone the team."
        )
    )


def _offer_other_addresses(home: Workspace, switch: wifi.Switch) -> None:
    others = [address for address in local_addresses() if address.ip != switch.ip]
    if others:
        st.caption(
            tr(
                "With another address, every tablet must scan its code again. Reports that are still waiting on a "
                "tablet can come only to the old one."
            )
        )
    for address in others:
        label = md(Text("Use {ip} ({adapter}) instead", ip=address.ip, adapter=address.adapter))
        if st.button(label) and attempt(partial(wifi.switch_on, home, address.ip)):
            st.rerun()


def _anywhere(home: Workspace) -> str | None:
    here = urlsplit(st.context.url or "http://localhost")
    own = f"{here.scheme}://{here.netloc}"
    guarded = has_password(home)
    address: str = home.recall(ADDRESS) or own
    is_local = is_loopback(urlsplit(address).hostname or "")
    with st.expander(tr("From anywhere, with your IT department's help"), icon=":material/public:"):
        st.markdown(tr("This way is encrypted, and changes and reports go through wherever there is a signal."))
        st.markdown(tr("**1. Set the supervisor's password.** Until then, no other device is let in."))
        label = tr("Change the password") if guarded else tr("Set the password")
        st.link_button(label, f"/password?lang={language()}", icon=":material/key:")
        st.markdown(tr("**2. Give your IT department the recipe.** It is one page, in English."))
        st.download_button(tr("Download the recipe"), RECIPE.read_bytes(), "geo-scheduler-from-anywhere.md")
        st.markdown(tr("**3. Give the address at which tablets reach it.** The links and codes below begin with it."))
        _address_form(home)
    if is_local:
        return None
    if not guarded:
        st.warning(md(Text("{address} lets nobody in until the password is set.", address=address)))
        return None
    if address.startswith("http:"):
        words = tr("Without HTTPS, others on the network can read the links, and a page may not open with no signal.")
        st.warning(words, icon=":material/no_encryption:")
    return address


def _address_form(home: Workspace) -> None:
    example = "https://crews.example.org"
    with st.form("address", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input(tr("Address for tablets"), home.recall(ADDRESS, ""), placeholder=example, width=420)
        sent = st.form_submit_button(tr("Save"))
    address = (typed or "").strip().rstrip("/")
    if sent and address and not WEB_ADDRESS.fullmatch(address):
        st.error(md(Text("Give an address such as {example}, with nothing after it.", example=example)))
    elif sent:
        home.remember(ADDRESS, address.lower() or None)
        notify(Text("Saved."))
        st.rerun()
