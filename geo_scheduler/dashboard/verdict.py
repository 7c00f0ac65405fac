"""A schedule's review on the screen: its figures, and the rules that it breaks."""

from collections.abc import Mapping, Sequence

import streamlit as st

from geo_scheduler.model import Breach, Figures, Result, Text
from geo_scheduler.model.text import Value
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.placing.obstacles import RULE_NAMES

from .widgets import show_table
from .words import say, tr


def _on_time(figures: Figures) -> Text:
    return Text("{count} of {total}", count=figures.works_on_time, total=figures.works_due)


def _hours(hours: float) -> Text:
    return Text("{hours} h", hours=float(hours))


def show_headline(result: Result) -> None:
    """Show the main figures. Driving and overtime never stand without the work done and the rules broken."""
    figures = result.review.figures
    tiles: dict[str, Value] = {
        tr("On time, of those due"): _on_time(figures),
        tr("Rules broken"): figures.rules_broken,
        tr("Work on site"): _hours(round(figures.work_hours)),
        tr("Driving"): _hours(figures.travel_hours),
        tr("Overtime"): _hours(figures.overtime_hours),
        tr("Normal hours used"): f"{figures.utilisation:.0%}",
    }
    for column, (label, value) in zip(st.columns(len(tiles)), tiles.items(), strict=True):
        column.metric(label, say(value), border=True)
    _explain_count(result)


def _explain_count(result: Result) -> None:
    """Say why fewer works are on time or late than the project has."""
    problem = result.case.problem
    words = tr(
        "As when the schedule was made. Of its {total} works, {due} are open or done and due by {day}.",
        total=len(problem.works),
        due=result.review.figures.works_due,
        day=day_name(problem.settings.schedule_until),
    )
    st.caption(words)


def show_figures(columns: Mapping[str, Figures], of: Result | None = None) -> None:
    """Show several schedules' figures side by side, in the order in which they matter."""
    measures = {title: _measures(figures) for title, figures in columns.items()}
    if any(figures.customer_hours for figures in columns.values()):
        for title, figures in columns.items():
            measures[title][tr("Customer-hours without power")] = round(figures.customer_hours)
    labels = next(iter(measures.values()))
    show_table([{"": label, **{title: own[label] for title, own in measures.items()}} for label in labels], height=700)
    if of:
        _explain_count(of)


def _measures(figures: Figures) -> dict[str, Value]:
    return {
        tr("Rules broken"): figures.rules_broken,
        tr("Fixed dates missed"): figures.fixed_missed,
        tr("On time, of those due"): _on_time(figures),
        tr("Days late"): figures.days_late,
        tr("Work on site"): _hours(figures.work_hours),
        tr("Work left unscheduled"): _hours(figures.unscheduled_hours),
        tr("Driving"): _hours(figures.travel_hours),
        tr("Overtime"): _hours(figures.overtime_hours),
        tr("Driving and overtime together"): _hours(figures.score),
        tr("Longest day"): _hours(figures.longest_day_hours),
        tr("Mean days from start to finish"): float(figures.mean_lead_days),
        tr("Short phases split"): figures.short_phases_split,
        tr("Phases left open for days"): figures.phases_left_open,
        tr("Normal hours used"): f"{figures.utilisation:.0%}",
    }


def show_breaches(breaches: Sequence[Breach]) -> None:
    rows = [{tr("Rule"): RULE_NAMES[breach.rule], tr("What is wrong"): breach.message} for breach in breaches]
    show_table(rows, height=320)
