"""Each month's demand against its capacity, from the tables as they are now."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import streamlit as st

from geo_scheduler import exports
from geo_scheduler.model import Case, MonthLoad, Text
from geo_scheduler.model.plan import Cover
from geo_scheduler.model.wording import day_name, month_name
from geo_scheduler.planning.demand import is_programmed

from ... import charts, navigation, state
from ...widgets import Row, WorkNames, choose_base, choose_view, show_table, tab_row
from ...words import excel_language, md, say, tr

MOST_PEAKS = 4  # that are put in words


def show() -> None:
    about = tr(
        "Demand against capacity, in team hours. Programmed works have their phases; forecast ones have only "
        "an estimate; reserved hours are held for work that is not yet known."
    )
    title_row = tab_row(about)
    case = state.case()
    with title_row:
        base = choose_base(case.problem)
        excel = excel_language()
        st.download_button(
            tr("Download"),
            lambda: exports.zip_bytes(exports.plan_files(case, excel)),
            "plan.zip",
            on_click="ignore",
            icon=":material/download:",
        )
    loads = [load for load in case.plan.months if base in ("", load.base)]
    peaks = [load for load in loads if load.net < 0]
    short = Counter[date]()
    for load in peaks:
        short[load.month] -= load.net
    st.altair_chart(charts.demand(_totals(loads), short), width="stretch")
    _say_peaks(case, peaks, any(load.extended for load in loads))
    choose_view("months", tr("Show"), {tr("Every month"): _months, tr("Works of a month"): _works})(case, loads)


def _totals(loads: Sequence[MonthLoad]) -> list[MonthLoad]:
    """Add up the bases of each month."""
    months = []
    for month in sorted({load.month for load in loads}):
        parts = [(m.capacity, m.programmed, m.forecast, m.reserved) for m in loads if m.month == month]
        capacity, programmed, forecast, reserved = map(sum, zip(*parts, strict=True))
        months.append(MonthLoad(month, "", capacity, programmed, forecast, reserved))
    return months


def _say_peaks(case: Case, peaks: Sequence[MonthLoad], extended: bool) -> None:
    if not peaks:
        st.success(tr("Every month's demand fits its capacity."), icon=":material/check_circle:")
    else:
        lines = [
            Text(
                "{month}, {base}: {hours} h must be found.",
                month=month_name(m.month),
                base=m.base,
                hours=_hours(-m.net),
            )
            for m in peaks
        ]
        more = [Text("The table lists {count} more.", count=len(lines) - MOST_PEAKS)] * (len(lines) > MOST_PEAKS)
        st.warning("  \n".join(map(md, [*lines[:MOST_PEAKS], *more])), icon=":material/warning:", title=tr("Peaks"))
        _say_covers(case, peaks[:MOST_PEAKS])
        if st.button(tr("Try another team, more overtime or a later deadline"), icon=":material/compare_arrows:"):
            navigation.go("plan", Text("What if"))
    if extended:
        months = case.problem.settings.planning_months
        st.caption(tr("The plan runs past the {count} months asked for, so that no work is left out.", count=months))


def _say_covers(case: Case, peaks: Sequence[MonthLoad]) -> None:
    if lines := [cover.message for peak in peaks for cover in _covers_of(case, peak)]:
        how = Text("To hand a work over, fill in that base for it in the works table. Check its stock first.")
        title = tr("A neighbouring base could help")
        st.info("  \n".join(map(md, [*lines, how])), icon=":material/handshake:", title=title)


def _covers_of(case: Case, load: MonthLoad) -> list[Cover]:
    return [cover for cover in case.plan.covers if (cover.month, cover.base) == (load.month, load.base)]


def _remark(case: Case, load: MonthLoad) -> str:
    if covers := _covers_of(case, load):
        bases = ", ".join(cover.neighbour for cover in covers)
        return Text("Peak; {bases} could take {hours} h", bases=bases, hours=_hours(sum(c.minutes for c in covers)))
    return Text("Peak") if load.net < 0 else ""


def _months(case: Case, loads: Sequence[MonthLoad]) -> None:
    rows: list[Row] = [
        {
            tr("Month"): month_name(load.month),
            tr("Base"): load.base,
            tr("Programmed"): _hours(load.programmed),
            tr("Forecast"): _hours(load.forecast),
            tr("Reserved"): _hours(load.reserved),
            tr("Capacity"): _hours(load.capacity),
            tr("Left"): _hours(load.net),
            "": _remark(case, load),
        }
        for load in sorted(loads, key=lambda load: load.month)
    ]
    show_table(rows)


def _works(case: Case, loads: Sequence[MonthLoad]) -> None:
    months, bases = sorted({load.month for load in loads}), {load.base for load in loads}
    month = st.selectbox(tr("Month"), months, format_func=lambda month: say(month_name(month)), width=190)
    planned = [(a, case.problem.works[a.work]) for a in case.plan.allocations if a.month == month and a.base in bases]
    if not planned:
        st.info(tr("No work is planned for this month."))
    covers = (cover for cover in case.plan.covers if cover.month == month and cover.base in bases)
    neighbours = {work: cover.neighbour for cover in covers for work in cover.works}
    rows: list[Row] = [
        {
            tr("Work"): WorkNames(work.name),
            tr("Description"): work.description,
            tr("Type"): work.type,
            tr("Base"): allocation.base,
            tr("Deadline"): day_name(work.due, year=True) if work.due else Text("Backlog"),
            tr("Demand"): Text("Programmed") if is_programmed(case.problem, work) else Text("Forecast"),
            tr("Hours"): _hours(allocation.minutes),
            **({tr("Could go to"): neighbours.get(work.name, "")} if neighbours else {}),
        }
        for allocation, work in planned
    ]
    show_table(rows)


def _hours(minutes: int) -> int:
    """Return whole hours; what is not nothing never shows as nothing."""
    return round(minutes / 60) or (minutes > 0) - (minutes < 0)
