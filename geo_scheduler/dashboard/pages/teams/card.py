"""One team's card: its day as a message, its week as a file, its code, and what is known of its tablets."""

import html
import io
import re
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

import segno
import streamlit as st

from geo_scheduler.actions import seeing
from geo_scheduler.model import Text
from geo_scheduler.model.wording import day_name
from geo_scheduler.server.field.briefing import Briefing
from geo_scheduler.server.field.message import day_message, whatsapp_link
from geo_scheduler.server.field.visits import THIS_COMPUTER
from geo_scheduler.server.field.week_file import week_file, week_file_name
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.tablets import Contact

from ... import state
from ...words import language, md, say, tr

LOOK_AGAIN_SECONDS = 20
MOST_DAYS_NAMED = 3


@dataclass(frozen=True)
class Card:
    """There is no `token` once its link is revoked, no `address` while no tablet can reach this computer,
    and no `briefing` or `day` while nothing is published.
    """

    workspace: Workspace
    team: str
    token: str | None
    address: str | None
    briefing: Briefing | None
    day: date | None

    def show(self, base: str, colour: str) -> None:
        style = f"border-left:6px solid {colour};padding-left:10px;overflow-wrap:anywhere"
        name = f'<b style="font-size:1.15rem">{html.escape(self.team)}</b>'
        st.html(f'<div style="{style}">{name}<br><span style="color:#52606d">{html.escape(base)}</span></div>')
        if self.briefing and self.day and self.team in self.briefing.result.case.problem.teams:
            self._to_send(self.briefing, self.day)
        if self.token:
            self._link(f"/field/{self.token}/")
            _in_touch(self.workspace, self.team)
        else:
            st.caption(tr("Its link was revoked."))
            if st.button(tr("Make a new link"), key=f"link {self.team}"):
                self.workspace.link(self.team)
                st.rerun()

    def _to_send(self, briefing: Briefing, day: date) -> None:
        message = day_message(briefing, self.team, day)
        with st.container(horizontal=True, gap="xsmall"):
            with st.popover(tr("Send the day"), icon=":material/chat:", width="stretch", key=f"send {self.team}"):
                st.link_button(tr("Share in WhatsApp"), whatsapp_link(message), type="primary")
                st.caption(tr("Or copy it with the button in its corner, and paste it into any chat."))
                st.code(message, language=None, wrap_lines=True, height=300)
            st.download_button(
                tr("Week as PDF"),
                partial(week_file, briefing, self.team, day),
                week_file_name(self.team, day),
                "application/pdf",
                key=f"week {self.team}",
                icon=":material/picture_as_pdf:",
                width="stretch",
                on_click="ignore",
            )

    def _link(self, path: str) -> None:
        """A code is shown only where a tablet could open it."""
        code = _code(self.address + path) if self.address else None
        with st.container(horizontal=True, gap="xsmall"):
            if code:
                st.image(code, width=150, output_format="PNG")
            with st.container(horizontal=not code, gap="xsmall"):
                button = partial(st.link_button, width="stretch")
                button(tr("Open"), f"{path}?lang={language()}")
                button(tr("Day sheet"), f"{path}sheet?day={self.day}&lang={language()}", disabled=not self.day)
                with st.popover(tr("More"), width="stretch", key=f"more {path}"):
                    self._more(path, code)
        if self.address:
            st.code(self.address + path, language=None)

    def _more(self, path: str, code: bytes | None) -> None:
        st.caption(tr("Calendar feed: subscribe to this address in a calendar app. Keep it as private as the link."))
        origin = self.address or "/".join((st.context.url or "http://localhost").split("/")[:3])
        st.code(f"{origin}{path}calendar.ics?lang={language()}", language=None)
        if code:
            name = re.sub(r"\W+", "-", self.team).strip("-") or "team"
            st.download_button(tr("Download the QR code"), code, f"{name}.png", "image/png", key=f"code {self.team}")
        st.caption(tr("If a tablet is lost, revoke the link. It stops working at once, and so does the calendar feed."))
        revoke = partial(self.workspace.revoke, self.team)
        st.button(tr("Revoke the link"), key=f"revoke {self.team}", icon=":material/link_off:", on_click=revoke)


def _code(link: str) -> bytes:
    image = io.BytesIO()
    segno.make(link, error="m").save(image, kind="png", scale=8, border=2)
    return image.getvalue()


@st.fragment(run_every=LOOK_AGAIN_SECONDS)
def _in_touch(workspace: Workspace, team: str) -> None:
    publication = workspace.published()
    latest = publication.number if publication else 0
    contacts = [contact for contact in seeing.contacts_of(workspace, team) if contact.kind != THIS_COMPUTER]
    st.caption("  \n".join(_contact(one, latest) for one in contacts) or tr("No tablet has been in touch yet."))
    if days := seeing.unseen_days(workspace, team):
        names = ", ".join(say(day_name(day)) for day in days[:MOST_DAYS_NAMED]) + "…" * (len(days) > MOST_DAYS_NAMED)
        st.warning(md(Text("Has not seen the changes to: {days}", days=names)), icon=":material/visibility_off:")
        if st.button(tr("I have told them myself"), key=f"told {team} {latest}"):
            seeing.note_seen(workspace, team, latest, "told")
            st.rerun()
    elif seen := seeing.last_seen(workspace, team):
        when = _when(seen.at)
        st.caption(
            tr('Tapped "Seen": {when}', when=when) if seen.how == "seen" else tr("Told by you: {when}", when=when)
        )


def _contact(contact: Contact, latest: int) -> str:
    words = Text("{tablet}, in touch {when}", tablet=contact.kind or Text("A tablet"), when=_when(contact.at))
    if contact.on_wifi:
        words = Text("{words}, on the office's Wi-Fi", words=words)
    if contact.publication < latest:
        return f"{md(words)}. **{tr('It does not have the latest schedule.')}**"
    return md(words)


def _when(moment: datetime) -> Text:
    local = state.local_time(moment)
    return Text("{day}, {time}", day=day_name(local.date()), time=f"{local:%H:%M}")
