"""A work's days and teams, each with what can be done with it."""

from functools import partial

import streamlit as st

from geo_scheduler.actions import board
from geo_scheduler.actions.board import Desk
from geo_scheduler.actions.consequences import when
from geo_scheduler.actions.works import WorkFile
from geo_scheduler.model import DAY, Piece, Text
from geo_scheduler.model.outages import is_outage, promised_window, window_name
from geo_scheduler.model.reports import OUTCOMES, by_stop, most_cautious
from geo_scheduler.model.wording import day_name

from ... import navigation, progress, state
from ...dialogs import open_dialog
from ...widgets import attempt
from ...words import md, tr
from ..board.cards import card_id
from ..board.grid import FIRST_DAY, TO_HOLD
from ..today.reports import settle
from .exact_move import show_form


def show(file: WorkFile, shown: state.Shown | None) -> None:
    st.subheader(tr("Days and teams"), anchor=False)
    desk = state.desk(shown) if shown and state.standing(shown).result else None
    ahead = desk.placer.diary.by_work.get(file.name, ()) if desk else ()
    with st.container(key="visits", gap="xsmall"):
        for number, visit in enumerate(file.visits):
            with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(_words(file, visit, desk if visit in ahead else None), width="stretch")
                if shown and desk and visit in ahead:
                    _offer_changes(shown, desk, visit, number)
                elif visit in file.state.unconfirmed:
                    _offer_report(visit, number)
        if desk:
            _show_what_has_no_day(file, desk)
        elif not file.visits:
            st.caption(tr("It has no days."))


def _words(file: WorkFile, visit: Piece, desk: Desk | None) -> str:
    line = f"**{md(when(visit))}** · {md(', '.join(visit.teams))}"
    marks = [tr("Phase {phase}", phase=visit.phase)] if any(other.phase > 1 for other in file.visits) else []
    if said := by_stop(file.reports).get((visit.work, visit.phase, visit.day)):
        marks.append(md(OUTCOMES[most_cautious(said).status]))
    if desk and is_outage(desk.placer.problem, visit):
        window = promised_window(desk.placer.problem, visit)
        marks.append(
            tr("Outage, promised for {window}", window=window_name(visit.day, window)) if window else tr("Outage")
        )
    if desk and board.pins_of(desk, visit):
        marks.append(tr("Pinned"))
    return "  \n".join(filter(None, (line, " · ".join(marks))))


def _offer_changes(shown: state.Shown, desk: Desk, visit: Piece, number: int) -> None:
    is_busy = progress.is_running()
    if st.button(tr("Move"), f"move {number}", tr("Shows on the board where it fits."), disabled=is_busy):
        _hold_on_the_board(visit, visit.teams[0])
    title = Text("Set the day, teams or start of {work}", work=visit.work)
    setting = partial(open_dialog, title, show_form, shown, visit, width="medium")
    st.button(tr("Set exactly…"), f"set {number}", on_click=setting, disabled=is_busy)
    is_pinned = bool(board.pins_of(desk, visit))
    about = tr("New schedules keep a pinned visit on its day, with its teams.")

    def pin() -> None:
        state.choose(board.pin(state.workspace(), desk, visit, pinned=not is_pinned), unless_live=True)

    if st.button(tr("Unpin") if is_pinned else tr("Pin"), f"pin {number}", about, disabled=is_busy) and attempt(pin):
        st.rerun()


def _hold_on_the_board(piece: Piece, team: str) -> None:
    today = state.problem().settings.today
    st.session_state[FIRST_DAY] = today if piece.day < today + 6 * DAY else piece.day - 3 * DAY
    st.session_state[TO_HOLD] = card_id(piece, team)
    st.session_state.base = state.problem().teams[team].base if team else ""
    navigation.go("board")


def _offer_report(visit: Piece, number: int) -> None:
    for status in ("done", "not_done"):
        if st.button(md(OUTCOMES[status]), f"{status} {number}"):
            settle([visit], status)


def _show_what_has_no_day(file: WorkFile, desk: Desk) -> None:
    if unplaced := desk.placer.unplaced(file.name):
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            words = (
                tr("Phase {phase} has hours with no day.", phase=unplaced.phase)
                if file.visits
                else tr("It has no days.")
            )
            st.markdown(words, width="stretch")
            if st.button(tr("Find it a place"), disabled=progress.is_running()):
                _hold_on_the_board(unplaced, "")
    elif not file.visits:
        st.caption(tr("It has no days."))
    held = {(visit.phase, visit.day) for visit in file.visits}
    for pin in (pin for pin in desk.placer.problem.pins if pin.work == file.name and (pin.phase, pin.day) not in held):
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            words = tr("Phase {phase} is pinned to {day}, but is not there.", phase=pin.phase, day=day_name(pin.day))
            st.markdown(words, width="stretch")
            if st.button(tr("Unpin"), f"unpin {pin}") and attempt(partial(board.unpin, state.workspace(), pin)):
                st.rerun()
