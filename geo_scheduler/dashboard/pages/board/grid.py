"""The board in the browser, and the answers to what is done on it.

The board and its line are two components. The line reruns by itself, so a held card is answered without the page.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import streamlit as st

from geo_scheduler.actions import board
from geo_scheduler.actions.board import Desk
from geo_scheduler.actions.consequences import changes_from_published
from geo_scheduler.model import InputError, Piece, Text, clock, refusal
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.placing import Fit, Misfit, with_room

from ... import progress, state
from ...dialogs import close_dialog, open_dialog
from ...fits import cost_of, lateness_of, show_fit, signed
from ...widgets import attempt, notify
from ...words import language, md, say, tr
from .cards import Cards, Data, piece_of

ASSETS = Path(__file__).parents[2] / "assets"
FIRST_DAY = "board first day"
TO_HOLD = "board card to hold"  # set by another page, for the board to open with that card held
TURN = "board turn"  # when the last act was asked for, so that it is done once and the browser knows that it is


def show_grid(shown: state.Shown, desk: Desk, teams: Sequence[str], days: Sequence[date]) -> None:
    key = f"{state.key()} {shown.key} {state.live()}"
    cards = _cards(key, shown, desk)
    days = cards.days_in_use(teams, days)
    script = "\n".join((ASSETS / name).read_text("utf-8") for name in ("board_drawing.js", "board.js"))
    mount = st.components.v2.component("board", css=(ASSETS / "board.css").read_text("utf-8"), js=script)
    data = _board(key, language(), tuple(teams), tuple(days), cards)
    mount(key="board", data=data | {"words": _words(), "toHold": st.session_state.pop(TO_HOLD, None)})
    _line(shown, data["view"], teams, days)
    desk.placer.get_ready()


@st.cache_resource(max_entries=4, show_spinner=False)
def _cards(key: str, _shown: state.Shown, _desk: Desk) -> Cards:
    has_changes = not _shown.live and state.live() is not None
    return Cards(_desk, changes_from_published(state.workspace(), _desk.result) if has_changes else ())


@st.cache_resource(max_entries=8, show_spinner=False)
def _board(key: str, language: str, teams: tuple[str, ...], days: tuple[date, ...], _cards: Cards) -> Data:
    return _cards.board(teams, days) | {"schedule": key, "view": str(hash((language, teams, days)))}


def _words() -> dict[str, str]:
    return {
        "board": tr("Teams by days"),
        "smaller": tr("Small cards"),
        "larger": tr("Full cards"),
        "today": tr("Today"),
        "hint": tr("Drag a card to another day or team, or press its handle to see where it fits."),
        "handle": tr("Move or pin"),
        "looking": tr("Looking for its places…"),
        "choose": tr("It fits in the green places, each with the driving and overtime that it adds. Escape lets go."),
        "saving": tr("Saving the draft…"),
        "tray": tr("Waiting"),
        "emptyTray": tr("Nothing is blocked, late or waiting."),
        "best": tr("Best places"),
        "noPlace": tr(
            "It fits on none of these days as they are. Choose a dashed place to make room, or another week."
        ),
        "open": tr("Open its card"),
        "pin": tr("Pin it here"),
        "unpin": tr("Unpin"),
        "cancel": tr("Leave it where it is"),
    }


@st.fragment
def _line(shown: state.Shown, view: str, teams: Sequence[str], days: Sequence[date]) -> None:
    asked = st.session_state.get("board-line") or {}
    answer: Data = {}
    try:
        if (act := asked.get("act")) and act["asked"] != st.session_state.get(TURN):
            st.session_state[TURN] = act["asked"]
            _act(shown, act)
            st.rerun()
        elif hold := asked.get("hold"):
            answer = {**hold, "view": view, "places": _places(state.desk(shown), hold["card"], teams, days)}
    except InputError as error:
        answer["refusal"] = say(error.faults[0].reason)
    mount = st.components.v2.component("board_line", js=(ASSETS / "board_line.js").read_text("utf-8"))
    answer["turn"] = st.session_state.get(TURN, 0)
    mount(key="board-line", data=answer, on_hold_change=_nothing, on_act_change=_nothing)


def _nothing() -> None:
    """A component reports only the values that have a callback."""


def _places(desk: Desk, card: Sequence[object], teams: Sequence[str], days: Sequence[date]) -> list[list[Data]]:
    held, row = _held(desk, card)
    return [[_place(desk, held, row, team, day) for day in days] for team in teams]


def _held(desk: Desk, card: Sequence[object]) -> tuple[Piece, str]:
    if found := piece_of(desk, card):
        return found
    raise refusal(Text("That visit has changed meanwhile."), Text("Reload the page."))


def _place(desk: Desk, held: Piece, row: str, team: str, day: date) -> Data:
    if team in held.teams and day == held.day:
        return {"kind": "here", "label": tr("It is here"), "why": ""}
    found = desk.placer.place(held, desk.placer.crew_for(held, row, team, day), day)
    if isinstance(found, Misfit):
        why = Text("{why} Drop it here to make room.", why=found.why) if found.yields else found.why
        return {"kind": "yields" if found.yields else "no", "label": say(found.label), "why": say(why)}
    late = list(lateness_of(desk.placer, found))
    label = Text("Late · {cost}", cost=signed(found.cost)) if late else Text("Fits · {cost}", cost=signed(found.cost))
    start = Text("Starts at {time}", time=clock(found.piece.start or 0))
    why = " · ".join(map(say, (start, cost_of(found), *late)))
    return {"kind": "late" if late else "fits", "label": say(label), "why": why, "cost": found.cost}


def _act(shown: state.Shown, act: Mapping[str, Any]) -> None:
    if progress.is_running():
        raise refusal(Text("A schedule is being made already. Wait for it, or stop it."), "")
    workspace, desk = state.workspace(), state.desk(shown)
    held, row = _held(desk, act["card"])
    if "pinned" in act:
        state.choose(board.pin(workspace, desk, held, pinned=bool(act["pinned"])), unless_live=True)
        return
    day = date.fromisoformat(act["day"])
    crew = desk.placer.crew_for(held, row, act["team"], day)
    found = desk.placer.place(held, crew, day)
    if isinstance(found, Fit):
        progress.carry_out(board.move(workspace, desk, held, found))
        for words in lateness_of(desk.placer, found):
            notify(words)
    elif found.yields:
        open_dialog(Text("Make room?"), _offer_room, shown, held, crew, day, found)
    else:
        raise refusal(found.why, "")


def _offer_room(shown: state.Shown, held: Piece, crew: Sequence[str], day: date, misfit: Misfit) -> None:
    workspace, desk = state.workspace(), state.desk(shown)
    st.markdown(md(misfit.why))
    found = with_room(desk.placer, held, crew, day)
    with st.container(border=True):
        if isinstance(found, Fit):
            show_fit(desk.placer, found, is_new=not held.teams)
        else:
            words = Text(
                "The planner can pin {work} to {teams} on {day}, and move other work around it.",
                work=held.work,
                teams=", ".join(crew),
                day=day_name(day),
            )
            st.markdown(md(words))
    st.caption(tr("You get a draft to look at, and can undo it."))

    def make_room() -> None:
        if isinstance(found, Fit):
            progress.carry_out(board.move(workspace, desk, held, found))
        else:
            progress.carry_out(board.plan_around(workspace, desk, held, crew, day))

    if st.button(tr("Make room"), type="primary", disabled=progress.is_running()) and attempt(make_room):
        close_dialog()
