"""Putting one visit exactly where the supervisor says, with the rules that it breaks said before anything is saved."""

from datetime import date, time

import streamlit as st

from geo_scheduler.actions.by_hand import first_day_to_edit, save_edit
from geo_scheduler.maps.day_sheet import times_of
from geo_scheduler.model import Case, Piece, Result, Review, Schedule, Text, clock, refusal
from geo_scheduler.model.timeline import timeline_of
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.moving import Edit, outages_lengthened, windows_broken

from ... import progress, state
from ...dialogs import close_dialog
from ...fits import signed
from ...verdict import show_breaches
from ...widgets import attempt, show_table
from ...words import date_format, md, say, tr


def show_form(shown: state.Shown, piece: Piece) -> None:
    """It changes the schedule as it was saved, so a visit that has been renamed since cannot be set here."""
    result = shown.result
    if piece not in result.schedule.pieces:
        raise refusal(Text("The data has changed since this schedule was made."), Text("Replan first."))
    first = first_day_to_edit(state.workspace(), shown.saved.id, result.case.problem.works[piece.work].base)
    saved = result.schedule.pieces[result.schedule.pieces.index(piece)]
    edit = _ask(result.case, result.schedule, saved, min(first, piece.day), key=f"{shown.saved.id} {hash(piece)}")
    if edit is None:
        return
    case = edit.on_case(result.case)
    schedule = edit.on_schedule(case, result.schedule)
    changed = edit.moves or set(case.problem.pins) != set(result.case.problem.pins)
    after = review(case, schedule) if changed else result.review
    if changed:
        _warn_of_windows(state.standing(shown).result or result, schedule, edit)
        for words in outages_lengthened(case.problem, result.schedule, schedule, edit.piece.work):
            st.warning(md(words), icon=":material/power_off:")
        _judge(review(result.case, result.schedule), after)
    _show_day(case, after, edit)
    if changed:
        _offer_saving(shown, edit)


def _ask(case: Case, schedule: Schedule, piece: Piece, first: date, key: str) -> Edit | None:
    problem, base = case.problem, case.problem.works[piece.work].base
    last = problem.settings.schedule_until
    left, right = st.columns(2)
    day = left.date_input(tr("Day"), piece.day, first, max(last, piece.day), key=f"day {key}", format=date_format())
    start: time | None = right.time_input(
        tr("Start"), None, key=f"start {key}", help=tr("Leave it empty for the first time that suits.")
    )
    offered = sorted(problem.teams, key=lambda team: problem.teams[team].base != base)
    teams = tuple(
        st.multiselect(
            tr("Teams"), offered, piece.teams, key=f"teams {key}", placeholder=tr("Choose a team"), select_all=False
        )
    )
    handover = (
        len(teams) == len(piece.teams) and set(teams) != set(piece.teams) and len(schedule.by_work[piece.work]) > 1
    )
    whole = handover and st.checkbox(tr("Hand over the rest of this work too"), True, key=f"whole {key}")
    held = any((pin.work, pin.phase, pin.day) == (piece.work, piece.phase, piece.day) for pin in problem.pins)
    pinned = st.checkbox(tr("Pin it, so that new schedules keep this day and these teams"), held, key=f"pin {key}")
    if not teams or day is None:
        st.info(tr("Choose a day and at least one team."))
        return None
    return Edit(piece, day, teams, None if start is None else start.hour * 60 + start.minute, whole, pinned)


def _warn_of_windows(result: Result, edited: Schedule, edit: Edit) -> None:
    """`result` is the schedule as it stands now, since an outage may have been announced after it was saved."""
    for piece, window in windows_broken(result.case.problem, result.schedule, edited, edit.piece.work):
        words = Text(
            "Customers have been told that the outage of {work} is on {day}, {first}–{last}. "
            "This change breaks that window, so they must be told again.",
            work=piece.work,
            day=day_name(piece.day),
            first=clock(window.start),
            last=clock(window.end),
        )
        st.warning(md(words), icon=":material/campaign:")


def _judge(before: Review, after: Review) -> None:
    """Say what the edit breaks and makes late. What was wrong already is not laid at its door.

    So `before` is judged afresh: a schedule that was saved long ago may be older than some of the rules.
    """
    known, late = set(before.breaches), {delay.work for delay in before.delays if delay.late}
    if broken := [breach for breach in after.breaches if breach not in known]:
        st.error(tr("The teams could not work this."), icon=":material/block:")
        show_breaches(broken)
    else:
        st.success(tr("This breaks no rule."), icon=":material/check_circle:")
    for delay in after.delays:
        if delay.late and delay.work not in late:
            st.warning(md(Text("{work} would miss its deadline, {day}.", work=delay.work, day=delay.deadline)))
    driving = sum(day.driving for day in after.days) - sum(day.driving for day in before.days)
    overtime = sum(day.overtime for day in after.days) - sum(day.overtime for day in before.days)
    st.caption(tr("Driving: {driving} · Overtime: {overtime}", driving=signed(driving), overtime=signed(overtime)))


def _show_day(case: Case, after: Review, edit: Edit) -> None:
    days = [day for day in after.days if day.day == edit.day and day.team in edit.teams]
    rows = [
        {
            tr("Team"): day.team,
            say(day_name(day.day)): "\n".join(f"{times_of(stop)}  {stop.site}" for stop in day.stops),
            tr("Break"): f"{clock(pause.start)}–{clock(pause.end)}"
            if (pause := timeline_of(case.problem, day).pause)
            else "–",
            tr("Load"): duration(day.load),
        }
        for day in days
    ]
    show_table(rows)


def _offer_saving(shown: state.Shown, edit: Edit) -> None:
    def save() -> None:
        state.choose(save_edit(state.workspace(), shown.saved.id, edit))

    with st.container(horizontal=True):
        saving = st.button(tr("Save as a new draft"), icon=":material/save:")
        fitting = st.button(
            tr("Save and fit the rest around it"),
            disabled=not edit.pinned or progress.is_running(),
            help=None if edit.pinned else tr("Pin the visit first."),
        )
    if (saving or fitting) and attempt(save, Text("Saved as a new draft.")):
        if fitting:
            name = Text("Fitted around {work}", work=edit.piece.work)
            progress.start_scheduling(name=name, seconds=progress.MENDING_SECONDS, previous=st.session_state.shown)
        close_dialog()
