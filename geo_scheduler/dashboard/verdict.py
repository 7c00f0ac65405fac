"""A schedule's review on the screen: its figures, the rules that it breaks and its late works."""

from collections.abc import Mapping, Sequence

import streamlit as st

from geo_scheduler.model import NO_DEADLINE, Breach, Delay, Figures, Text
from geo_scheduler.model.text import Value, clock
from geo_scheduler.model.wording import day_name

from .widgets import show_table
from .words import say, tr


def _on_time(figures: Figures) -> Text:
    return Text("{count} of {total}", count=figures.works_on_time, total=figures.works_due)


def _hours(hours: float) -> Text:
    return Text("{hours} h", hours=float(hours))


def show_headline(figures: Figures) -> None:
    """Show the main figures. Driving and overtime never stand without the work done and the rules broken."""
    tiles: dict[str, Value] = {
        tr("Works on time"): _on_time(figures),
        tr("Rules broken"): figures.rules_broken,
        tr("Work on site"): _hours(round(figures.work_hours)),
        tr("Driving"): _hours(figures.travel_hours),
        tr("Overtime"): _hours(figures.overtime_hours),
        tr("Normal hours used"): f"{figures.utilisation:.0%}",
    }
    for column, (label, value) in zip(st.columns(len(tiles)), tiles.items(), strict=True):
        column.metric(label, say(value), border=True)


def show_figures(columns: Mapping[str, Figures]) -> None:
    """Show several schedules' figures side by side, in the order in which they matter."""
    measures = {title: _measures(figures) for title, figures in columns.items()}
    if any(figures.customer_hours for figures in columns.values()):
        for title, figures in columns.items():
            measures[title][tr("Customer-hours without power")] = round(figures.customer_hours)
    labels = next(iter(measures.values()))
    show_table([{"": label, **{title: own[label] for title, own in measures.items()}} for label in labels], height=700)


def _measures(figures: Figures) -> dict[str, Value]:
    return {
        tr("Rules broken"): figures.rules_broken,
        tr("Fixed dates missed"): figures.fixed_missed,
        tr("Works on time"): _on_time(figures),
        tr("Days late"): figures.days_late,
        tr("Work on site"): _hours(figures.work_hours),
        tr("Work left unscheduled"): _hours(figures.unscheduled_hours),
        tr("Driving"): _hours(figures.travel_hours),
        tr("Overtime"): _hours(figures.overtime_hours),
        tr("Score (driving plus overtime)"): _hours(figures.score),
        tr("Longest day"): _hours(figures.longest_day_hours),
        tr("Mean days from start to finish"): float(figures.mean_lead_days),
        tr("Short phases split"): figures.short_phases_split,
        tr("Phases left open for days"): figures.phases_left_open,
        tr("Normal hours used"): f"{figures.utilisation:.0%}",
    }


def show_breaches(breaches: Sequence[Breach]) -> None:
    show_table([{tr("Rule"): breach.rule, tr("What is wrong"): breach.message} for breach in breaches], height=320)


def show_delays(delays: Sequence[Delay]) -> None:
    show_table(
        [
            {
                tr("Work"): delay.work,
                tr("Outcome"): _outcome(delay),
                tr("Why"): delay.cause,
                tr("What would clear it"): delay.cure,
            }
            for delay in sorted(delays, key=lambda delay: not delay.late)
        ],
        height=480,
    )


def _outcome(delay: Delay) -> Text:
    if delay.deadline == NO_DEADLINE:
        return Text("Misses a fixed date")
    due = day_name(delay.deadline)
    if delay.deadline_time is not None:
        due = Text("{day} {time}", day=due, time=clock(delay.deadline_time))
    if delay.finish is None:
        return Text("Due {due}, left unfinished", due=due)
    if delay.late and delay.finish == delay.deadline:
        return Text("Due {due}, ends later that day", due=due)
    if delay.late:
        return Text("Due {due}, ends {day}", due=due, day=day_name(delay.finish))
    return Text("Misses a fixed date")
