"""Schedule: make a draft, weigh it against the others, change it by hand, and publish it."""

from collections import Counter

import streamlit as st

from geo_scheduler.actions.planning import from_scratch
from geo_scheduler.maps.day_sheet import times_of
from geo_scheduler.model import InputError, Piece, Text
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.changes import Change, changes, first_shared_day

from .. import navigation, progress, publishing, state, versions
from ..downloads import offer_result
from ..lost_outages import offer_dates, show_lost
from ..move_form import show_editor
from ..summary import show_states, show_troubles
from ..verdict import show_breaches, show_figures
from ..widgets import Row, heading, open_tab, show_faults, show_table
from ..words import md, say, tr

SEARCH_SECONDS = {10: "10 s", 30: "30 s", 120: "2 min", 600: "10 min"}


def show() -> None:
    heading(tr("Schedule"), tr("A new schedule is a draft. The teams see it only once you publish it."))
    shown = state.shown()
    try:
        state.problem()
    except InputError as error:
        if shown is None:
            raise
        show_faults(error.faults, tr("No new schedule can be made until the data is mended."))
    else:
        if not progress.is_running():
            _offer_scheduling(first=shown is None)
    progress.follow_job(progress.SCHEDULING)
    if shown is None:
        return
    _standing(shown)
    show_lost(state.standing(shown).lost_outages)
    offer_dates(shown)
    views = {
        tr("Result"): _result,
        tr("Compare"): _compare,
        tr("Move or pin"): show_editor,
        tr("Versions"): _versions,
        tr("Downloads"): offer_result,
    }
    with open_tab("schedule", views) as view:
        view(shown)


def _offer_scheduling(*, first: bool) -> None:
    methods = {"optimise": tr("Optimised"), "classic": tr("Classic")}
    about = tr("Optimised keeps every rule and drives less. Classic is the thesis's method, and may overload a day.")
    options = from_scratch(state.workspace())
    with st.container(border=True, horizontal=True, vertical_alignment="bottom", gap="medium", key="scheduling"):
        method = st.segmented_control(
            tr("Method"), list(methods), default="optimise", required=True, format_func=methods.__getitem__, help=about
        )
        seconds = st.segmented_control(
            tr("Search for up to"),
            list(SEARCH_SECONDS),
            default=30,
            required=True,
            format_func=SEARCH_SECONDS.__getitem__,
            disabled=method == "classic",
        )
        st.button(
            tr("Make a schedule"),
            icon=":material/play_arrow:",
            type="primary" if first else "secondary",
            on_click=lambda: progress.start_scheduling(method=method, seconds=seconds, **options),
        )
        if state.live():
            navigation.link("week", tr("Or replan, moving as little as possible"))


def _standing(shown: state.Shown) -> None:
    """Name the schedule shown, and offer what can be done with it."""
    saved, live = shown.saved, state.live()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(md(versions.title(saved, live)), anchor=False, width="content")
        st.caption(f"{md(versions.origin(saved))} · {md(versions.moment(saved.saved_at))}")
        if not saved.published_at:
            publishing.offer_discarding(shown)
        newest = state.schedules()[0]
        if shown.live and newest.id > saved.id and not newest.published_at:
            label = tr("Open the newer draft, #{number}", number=newest.id)
            st.button(label, icon=":material/draft:", on_click=state.choose, args=[newest.id])
        if not shown.live:
            label = tr("Restore") if saved.published_at else tr("Publish")
            if st.button(label, icon=":material/publish:", type="primary"):
                st.dialog(tr("Show this schedule to the teams?"))(_confirm_publishing)(shown, live)
    if state.is_stale(shown):
        st.warning(tr("The data has changed since this schedule was made."), icon=":material/update:")


def _confirm_publishing(shown: state.Shown, live: int | None) -> None:
    result, workspace = shown.result, state.workspace()
    show_lost(state.standing(shown).lost_outages)
    if live:
        moved = [c for c in changes(workspace.load(live).schedule, result.schedule, state.today()) if c.moved]
        teams = {team for change in moved for team in change.teams}
        st.write(
            tr(
                "From today on, pieces that change day or team: {pieces}. Teams affected: {teams}.",
                pieces=len(moved),
                teams=len(teams),
            )
        )
        st.caption(tr("The schedule that it replaces stays among the versions, and can be restored."))
    else:
        st.write(tr("Each team will see its days on its own link."))
    if broken := result.review.figures.rules_broken:
        st.error(tr("Rules broken: {count}. The teams may not be able to work it.", count=broken))
    publishing.say_if_stale(shown)
    if st.button(tr("Publish to the teams"), type="primary"):
        publishing.publish(shown, live)


def _result(shown: state.Shown) -> None:
    result, live = shown.result, state.live()
    columns = {say(versions.title(shown.saved, live)): result.review.figures}
    if live and not shown.live:
        columns[tr("Published")] = state.workspace().load(live).review.figures
    if result.method != "classic":
        with st.spinner(tr("Running the classic method to compare…")):
            columns[tr("Classic")] = state.classic(shown).review.figures
    figures, findings = st.columns(2, gap="medium")
    with figures:
        show_figures(columns)
        until = day_name(result.case.problem.settings.schedule_until)
        st.caption(
            tr(
                "These are as when it was made. Works on time are of those due by {day}, and not yet archived.",
                day=until,
            )
        )
    with findings:
        now = state.standing(shown)
        show_states(now)
        show_troubles(now)
        if result.review.breaches:
            st.error(tr("Rules broken: {count}", count=len(result.review.breaches)), icon=":material/block:")
            show_breaches(result.review.breaches)
        else:
            st.caption(tr("The checker finds no rule broken."))
        show_table([{tr("Notes"): note} for note in result.notes], height=240)


def _compare(shown: state.Shown) -> None:
    workspace, live = state.workspace(), state.live()
    others = {saved.id: saved for saved in state.schedules() if saved.id != shown.saved.id}
    if not others:
        st.info(tr("There is no other saved schedule to compare with."))
        return
    names = {n: f"{say(versions.title(saved, live))} · {say(versions.origin(saved))}" for n, saved in others.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = list(names).index(live) if live in names else 0
        number = st.selectbox(tr("Compare with"), list(names), at, names.__getitem__, width=380)
        retimed = st.toggle(tr("Also list changes of time alone"))
    other = workspace.load(number)
    before, after = say(versions.title(others[number], live)), say(versions.title(shown.saved, live))
    since = first_shared_day(other, shown.result)
    found = [change for change in changes(other.schedule, shown.result.schedule, since) if retimed or change.moved]
    figures, moves = st.columns([2, 3], gap="medium")
    with figures:
        show_figures({before: other.review.figures, after: shown.result.review.figures})
    with moves:
        _list_changes(found, before, after)


def _list_changes(found: list[Change], before: str, after: str) -> None:
    if not found:
        st.success(tr("Every piece is on the same day with the same teams."), icon=":material/check_circle:")
        return
    rows: list[Row] = [
        {tr("Work"): c.work, tr("Phase"): c.phase, before: _place(c.before), after: _place(c.after)} for c in found
    ]
    show_table(rows, height=440)
    teams = Counter(team for change in found for team in change.teams)
    affected = ", ".join(f"{team} ({count})" for team, count in teams.most_common())
    st.caption(md(Text("Changes: {count}. By team: {teams}", count=len(found), teams=affected)))


def _place(piece: Piece | None) -> str:
    return f"{say(day_name(piece.day))} {times_of(piece)}\n{', '.join(piece.teams)}" if piece else "–"


def _versions(shown: state.Shown) -> None:
    live = state.live()
    st.caption(tr("Open a schedule to look at it on every page. An earlier one can then be restored."))
    most = st.session_state.get("versions", state.LISTED_SCHEDULES)
    listed = state.workspace().schedules(most, among=filter(None, [live, shown.saved.id]))
    for saved in listed:
        with st.container(horizontal=True, vertical_alignment="center", key=f"saved-{saved.id}"):
            here = saved.id == shown.saved.id
            number = None if saved.id == live else saved.id
            st.button(tr("Open"), key=f"open {saved.id}", disabled=here, on_click=state.choose, args=[number])
            st.markdown(f"**{md(versions.title(saved, live))}**", width=190)
            st.text(say(versions.origin(saved)), width="stretch")
            story = tr("Made {when}", when=versions.moment(saved.saved_at))
            if saved.published_at:
                story += " · " + tr("published {when}", when=versions.moment(saved.published_at))
            st.caption(story, width="content")
    if len(listed) >= most:
        st.button(tr("Show earlier ones"), on_click=st.session_state.__setitem__, args=["versions", 4 * most])
