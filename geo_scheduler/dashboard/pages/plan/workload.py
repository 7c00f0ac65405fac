"""Workload: teams' and machines' days, works against their deadlines, and why there is overtime or driving."""

from collections.abc import Sequence
from datetime import date
from math import ceil

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_scheduler.maps import team_colours
from geo_scheduler.maps.day_sheet import days_to_show, times_of
from geo_scheduler.model import Result, Team, TeamDay, Text, clock
from geo_scheduler.model.machines import Machine, Use, machines_of
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.effort import driving_by_work, overtime_cause

from ... import charts, navigation, state
from ...verdict import show_headline
from ...widgets import Row, WorkNames, choose_base, choose_view, need_schedule, show_table
from ...words import say, tr

WORKS_A_PAGE = 25
DAYS_A_CHART = 55


def show() -> None:
    result = need_schedule().result
    show_headline(result)
    views = {
        tr("Teams by day"): _teams_by_day,
        **({tr("Equipment"): _equipment} if result.case.problem.equipment else {}),
        tr("Works and deadlines"): _works,
        tr("Overtime"): _overtime,
        tr("Driving"): _driving,
    }
    choose_view("workload", tr("Show"), views)(result)


def _teams(result: Result, caption: str) -> list[Team]:
    """Show a view's caption beside the base chooser, and return that base's teams."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(caption)
        base = choose_base(result.case.problem)
    return [team for team in result.case.problem.teams.values() if base in ("", team.base)]


def _teams_by_day(result: Result) -> None:
    teams = _teams(result, tr("Each cell is a team's load for a day, in hours. Click one to see its route."))
    days = _choose_period(days_to_show(result))
    event = st.altair_chart(charts.heat_map(result, teams, days), width="stretch", on_select="rerun")
    for cell in event.selection.get("cell", []):
        st.session_state.update(day=days[cell["column"]], teams=[cell["team"]])
        st.switch_page(navigation.page("routes"))


def _equipment(result: Result) -> None:
    st.caption(tr("Each cell is a machine's hours on site and on the move. Click one to see that day's routes."))
    machines = machines_of(result.case, result.schedule)
    days = _choose_period(days_to_show(result))
    event = st.altair_chart(charts.machine_map(result, machines, days), width="stretch", on_select="rerun")
    for cell in event.selection.get("cell", []):
        st.session_state.update(day=days[cell["column"]], teams=[], base="")
        st.switch_page(navigation.page("routes"))
    show_table([_use_row(machine, use) for day in days for machine in machines for use in machine.on(day)], height=480)


def _use_row(machine: Machine, use: Use) -> Row:
    piece = use.piece
    move = duration(use.drive) if use.drive else ""
    if use.is_clash:
        move = Text("Cannot be there in time")
    elif use.drive and use.leaves is not None:
        move = Text("{drive}, leaving by {time}", drive=move, time=clock(use.leaves))
    return {
        tr("Day"): day_name(piece.day),
        tr("Equipment"): machine.name,
        tr("On site"): times_of(piece) or duration(piece.minutes),
        tr("Work"): WorkNames(piece.work),
        tr("Phase"): piece.phase,
        tr("Teams"): ", ".join(piece.teams),
        tr("Comes from"): use.origin,
        tr("Driving"): move,
    }


def _choose_period(days: list[date]) -> list[date]:
    """Return the days to chart. A long horizon is cut into equal periods, opening on today's."""
    size = ceil(len(days) / ceil(len(days) / DAYS_A_CHART))
    periods = [days[first : first + size] for first in range(0, len(days), size)]
    if len(periods) == 1:
        return days
    names = [" – ".join(say(day_name(day, year=True)) for day in (period[0], period[-1])) for period in periods]
    now = next((n for n, period in enumerate(periods) if period[-1] >= state.today()), 0)
    return periods[st.selectbox(tr("Period"), range(len(periods)), now, names.__getitem__, width=320)]


def _works(result: Result) -> None:
    problem, by_work = result.case.problem, result.schedule.by_work
    late = {delay.work for delay in result.review.delays if delay.late}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(tr("Bars have the lead team's colour and the phase's number. Click one for its card."))
        base = choose_base(problem)
    works = [
        work
        for name, work in problem.works.items()
        if (name in by_work or (name in result.case.in_scope and work.status == "open")) and base in ("", work.base)
    ]
    if not works:
        st.info(tr("There is no work to show."))
        return
    works.sort(
        key=lambda w: (w.name not in late, by_work[w.name][0].day if w.name in by_work else date.max, w.deadline)
    )
    chart, pages = st.container(), ceil(len(works) / WORKS_A_PAGE)
    first = (st.pagination(pages, key=f"works {base}") - 1) * WORKS_A_PAGE if pages > 1 else 0
    gantt = charts.gantt(result, works[first : first + WORKS_A_PAGE])
    for bar in chart.altair_chart(gantt, width="stretch", on_select="rerun").selection.get("bar", []):
        navigation.open_work(bar["work"])


def _overtime(result: Result) -> None:
    teams = _teams(result, tr("Every day that runs past normal hours, longest first."))
    days = sorted((day for day in _days_of(result, teams) if day.overtime), key=lambda day: -day.overtime)
    if not days:
        st.success(tr("There is no overtime."), icon=":material/check_circle:")
        return
    rows = [
        {
            tr("Day"): day_name(day.day),
            tr("Team"): day.team,
            tr("Overtime"): duration(day.overtime),
            tr("Why"): overtime_cause(result, day),
        }
        for day in days
    ]
    with _beside_totals(result, {t.name: sum(day.overtime for day in days if day.team == t.name) for t in teams}):
        show_table(rows, height=480)


def _driving(result: Result) -> None:
    teams = _teams(result, tr("Driving comes from works that are far away, or that take many visits."))
    days, case = _days_of(result, teams), result.case
    rows: list[Row] = []
    for name, visits, minutes in driving_by_work(days):
        work = case.problem.works[name]
        rows.append(
            {
                tr("Work"): WorkNames(name),
                tr("Region"): ", ".join(dict.fromkeys(case.regions.of_site.get(site, "") for site in work.sites)),
                tr("From the base"): ", ".join(duration(case.travel.between(work.base, site)) for site in work.sites),
                tr("Team visits"): visits,
                tr("Driving"): duration(minutes),
            }
        )
    with _beside_totals(result, {t.name: sum(day.driving for day in days if day.team == t.name) for t in teams}):
        show_table(rows, height=480)


def _days_of(result: Result, teams: Sequence[Team]) -> list[TeamDay]:
    names = {team.name for team in teams}
    return [day for day in result.review.days if day.team in names]


def _beside_totals(result: Result, minutes: dict[str, int]) -> DeltaGenerator:
    """Chart each team's total, and return the wider column beside it."""
    left, right = st.columns([1, 2], gap="medium")
    left.altair_chart(charts.team_bars(minutes, team_colours(result.case.problem.teams)), width="stretch")
    return right
