"""The schedule shown beside the other saved ones, and beside what the thesis's method makes of the same works."""

import streamlit as st

from ... import progress, state, versions
from ...dialogs import close_dialog
from ...verdict import show_figures
from ...widgets import need_schedule, show_table
from ...words import md, say, tr


def compare_with_the_thesis() -> None:
    shown = need_schedule()
    st.caption(
        tr(
            "Fabiane Ely's method of 2002 fills the days by fixed rules, with no search. "
            "It may overload a day, so weigh its driving together with the rules that it breaks."
        )
    )
    with st.spinner(tr("Running the thesis's method to compare…")):
        theirs = state.classic(shown).review.figures
    show_figures({tr("This schedule"): shown.result.review.figures, tr("The thesis's method"): theirs}, shown.result)
    if st.button(tr("Make a draft by the thesis's method"), disabled=progress.is_running()):
        progress.start_afresh(shown, method="classic")
        close_dialog()


def show_versions() -> None:
    shown, live = need_schedule(), state.live()
    st.caption(tr("Open a schedule to look at it on every page. An earlier one can then be restored."))
    most = st.session_state.get("versions", state.LISTED_SCHEDULES)
    listed = state.workspace().schedules(most, among=filter(None, [live, shown.saved.id]))
    for saved in listed:
        with st.container(horizontal=True, vertical_alignment="center", key=f"saved-{saved.id}"):
            is_opened = st.button(tr("Open"), key=f"open {saved.id}", disabled=saved.id == shown.saved.id)
            story = tr("Made {when}", when=versions.moment(saved.saved_at))
            if saved.published_at:
                story += " · " + tr("published {when}", when=versions.moment(saved.published_at))
            st.markdown(f"**{md(versions.title(saved, live))}** · {md(versions.origin(saved))}  \n{story}")
        if is_opened:
            state.choose(saved.id, unless_live=True)
            close_dialog()
    if len(listed) >= most:
        st.button(tr("Show earlier ones"), on_click=st.session_state.__setitem__, args=["versions", 4 * most])
    _show_figures(shown, live)


def _show_figures(shown: state.Shown, live: int | None) -> None:
    st.subheader(tr("In figures"), anchor=False)
    columns = {say(versions.title(shown.saved, live)): shown.result.review.figures}
    if live and not shown.live:
        columns[tr("Published")] = state.workspace().load(live).review.figures
    show_figures(columns, shown.result)
    show_table([{tr("Notes"): note} for note in shown.result.notes], height=240)
