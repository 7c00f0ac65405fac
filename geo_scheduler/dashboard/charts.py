"""The charts of the Workload and Plan pages. Days and months are named here, so that they follow the language."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

import altair as alt
import pandas as pd

from geo_scheduler.maps import ink_on, team_colours
from geo_scheduler.maps.day_sheet import absence_words, times_of
from geo_scheduler.model import DAY, MonthLoad, Result, Team, Text, Work, clock, days_between, monday_of
from geo_scheduler.model.machines import Machine, minutes_of
from geo_scheduler.model.real_time import base_limits
from geo_scheduler.model.timeline import Timeline, idle_day, timeline_of
from geo_scheduler.model.wording import WEEKDAYS, day_name, duration, month_name, short_day

from .words import say, tr

Row = dict[str, Any]
OWN_COLOURS = {"scale": {"color": "independent"}}  # each layer has a colour scale of its own
NOTABLE_OVERTIME = 15  # minutes; less is within the error of any estimate, and is not flagged
MOST_NUMBERS = 130  # that fit side by side across a chart
INK, SOFT, RED, AMBER = "#1F2933", "#52606D", "#B3261E", "#E69F00"
NAMES = alt.Axis(
    title=None, labelLimit=260, labelColor=INK, ticks=False, domain=False, labelOverlap=False, labelFlush=False
)


def heat_map(result: Result, teams: Sequence[Team], days: Sequence[date]) -> alt.LayerChart:
    """Teams by days, shaded by load. A click selects a cell, as `cell`."""
    found = {(day.team, day.day): day for day in result.review.days}
    shades = _shades_of_load() | {
        tr("Overtime"): AMBER,
        tr("Over the limit"): RED,
        tr("Away"): "#C9C4BD",
        tr("On call"): "#D5E8D4",
    }
    rows = []
    for team in teams:
        for column, day in enumerate(days):
            own = found.get((team.name, day)) or idle_day(team, day)
            timeline = timeline_of(result.case.problem, own)
            rows.append(
                _cell(team.name, column, day, own.load, shades, _level(team, timeline))
                | {
                    "driving": duration(own.driving),
                    "reserve": duration(own.reserve),
                    "overtime": duration(own.overtime),
                    "pause": f"{clock(pause.start)}–{clock(pause.end)}" if (pause := timeline.pause) else "–",
                    "away": ", ".join(say(absence_words(*times)) for times in timeline.absences) or "–",
                    "works": ", ".join(dict.fromkeys(stop.work for stop in own.stops)) or "–",
                }
            )
    tips = _tips(
        team=tr("Team"),
        day=tr("Day"),
        works=tr("Works"),
        load=tr("Load"),
        driving=tr("Driving"),
        reserve=tr("Reserve"),
        overtime=tr("Overtime"),
        pause=tr("Break"),
        away=tr("Away"),
    )
    return _load_grid(rows, [team.name for team in teams], days, shades, tips)


def machine_map(result: Result, machines: Sequence[Machine], days: Sequence[date]) -> alt.LayerChart:
    """Machines by days, in the manner of `heat_map`. A day is as long as the working day of the base that it serves."""
    problem = result.case.problem
    shades = _shades_of_load() | {tr("Double-booked"): RED}
    rows = []
    for machine in machines:
        for column, day in enumerate(days):
            uses = machine.on(day)
            minutes = minutes_of(uses)
            level = 0
            if uses:
                share = minutes / max(1, base_limits(problem, problem.works[uses[0].piece.work].base, day).normal)
                level = -1 if any(use.is_clash for use in uses) else _level_of_share(share)
            rows.append(
                _cell(machine.name, column, day, minutes, shades, level)
                | {"works": ", ".join(dict.fromkeys(use.piece.work for use in uses)) or "–"}
            )
    tips = _tips(team=tr("Equipment"), day=tr("Day"), works=tr("Works"), load=tr("Load"))
    return _load_grid(rows, [machine.name for machine in machines], days, shades, tips)


def _shades_of_load() -> dict[str, str]:
    return {
        tr("Free"): "#F3F5F7",
        tr("Under half a day"): "#CFE1EC",
        tr("Most of a day"): "#8FB9D3",
        tr("Full day"): "#33709A",
    }


def _level_of_share(share: float) -> int:
    return 1 + (share >= 0.5) + (share >= 0.9)


def _cell(name: str, column: int, day: date, minutes: int, shades: Mapping[str, str], level: int) -> Row:
    shade = list(shades)[level]
    return {
        "team": name,
        "column": column,
        "level": shade,
        "ink": ink_on(shades[shade]),
        "hours": str((minutes + 30) // 60) if minutes else "",
        "day": say(day_name(day)),
        "load": duration(minutes),
    }


def _load_grid(
    rows: Sequence[Row], names: Sequence[str], days: Sequence[date], shades: Mapping[str, str], tips: list[alt.Tooltip]
) -> alt.LayerChart:
    firsts = {n for n, day in enumerate(days) if n == 0 or day.isocalendar().week != days[n - 1].isocalendar().week}
    if firsts & {1, 2} and len(days) > 20:  # the first date would run into the next
        firsts.remove(0)
    labels = [[say(short_day(day)) * (n in firsts), say(WEEKDAYS[day.weekday()])[0]] for n, day in enumerate(days)]
    axis = alt.Axis(
        title=None, orient="top", labelExpr=_lookup(labels), labelAngle=0, labelOverlap=False, labelPadding=18
    )
    grid = _chart(rows).encode(x=alt.X("column:O", axis=axis), y=_rows("team", names), tooltip=tips)
    cells = grid.mark_rect(stroke="white", strokeWidth=2, cornerRadius=3, cursor="pointer").encode(
        color=_colour("level", shades)
    )
    numbers = grid.mark_text(fontSize=11, cursor="pointer").encode(text="hours:N", color=alt.Color("ink:N", scale=None))
    picked = cells.add_params(alt.selection_point("cell", fields=["team", "column"]))
    layers = [picked, numbers]
    return alt.LayerChart(layer=layers, height=alt.Step(30 if len(names) <= 15 else 20), resolve=OWN_COLOURS)


def _level(team: Team, timeline: Timeline) -> int:
    day = timeline.day
    limits = timeline.limits
    if not day.load:
        return 0 if team.works_on(day.day) else 6
    if limits.is_exceeded_by(day.load):
        return 5
    if day.overtime >= NOTABLE_OVERTIME:
        return 4
    if timeline.is_on_call:
        return 7
    away = sum(limits.between(span.start, span.end) for span in timeline.spans if span.kind == "away")
    return _level_of_share(day.load / max(1, limits.normal - away))


def gantt(result: Result, works: Sequence[Work]) -> alt.LayerChart:
    """A row for each work: its visits in their lead team's colour, numbered by phase, and its deadline."""
    settings, by_work = result.case.problem.settings, result.schedule.by_work
    busy = [piece.day for work in works for piece in by_work.get(work.name, ())]
    busy += [min(max(work.deadline, settings.start), settings.schedule_until) for work in works if work.due]
    busy = busy or [settings.start]
    days = days_between(monday_of(min(busy)), monday_of(max(busy)) + 6 * DAY)
    late = {delay.work for delay in result.review.delays if delay.late}
    labels, deadlines = {}, []
    for work in works:
        pieces = by_work.get(work.name, [])
        crew = ", ".join(dict.fromkeys(team for piece in pieces for team in piece.teams))
        after = tr("after {works}", works=", ".join(work.after)) if work.after else ""
        labels[work.name] = " · ".join(filter(None, (work.name, after, crew or tr("not scheduled"))))
        due = (work.deadline - days[0]).days + 1
        kind = tr("Deadline missed") if work.name in late else tr("Deadline") if due <= len(days) else tr("Due later")
        deadlines.append(
            {
                "row": labels[work.name],
                "work": work.name,
                "kind": kind,
                "at": min(max(due, 0), len(days)),
                "finish": (pieces[-1].day - days[0]).days + 1 if pieces else len(days),
                "deadline": say(day_name(work.due, year=True)) if work.due else "–",
            }
        )
    mondays = [n for n, day in enumerate(days) if day.weekday() == 0]
    names = _lookup([say(short_day(day)) for day in [*days, days[-1] + DAY]])
    axis = alt.Axis(
        title=None, orient="top", values=mondays, labelExpr=names, labelAlign="left", labelOverlap=True, grid=True
    )
    scale, y = alt.Scale(domain=[0, len(days)], nice=False), _rows("row", list(labels.values()))
    off = [{"at": n, "to": n + 1} for n, day in enumerate(days) if not settings.calendar.is_workday(day)]
    kinds = {tr("Deadline"): INK, tr("Deadline missed"): RED, tr("Due later"): "#AAB3BD"}
    x = alt.X("at:Q", axis=axis, scale=scale)
    ends = _chart(deadlines).encode(x=x, y=y, tooltip=_tips(work=tr("Work"), deadline=tr("Deadline")))
    tips = _tips(work=tr("Work"), phase=tr("Phase"), when=tr("When"), teams=tr("Teams"), hours=tr("On site"))
    bars = _chart(list(_bars(result, labels, days))).encode(y=y, tooltip=tips)
    layers = [
        _chart(off).mark_rect(color="#F3F5F7").encode(x=x, x2="to:Q"),
        ends.mark_rule(strokeDash=[2, 3], color="#AAB3BD").encode(x2="finish:Q"),
        bars.mark_bar(height=16, cornerRadius=2, stroke="white", strokeWidth=0.5, cursor="pointer")
        .encode(x=x, x2="to:Q", color=alt.Color("colour:N", scale=None))
        .add_params(alt.selection_point("bar", fields=["work"])),
        bars.mark_text(fontSize=10).encode(x="middle:Q", text="number:N", color=alt.Color("ink:N", scale=None)),
        ends.mark_point(shape="diamond", filled=True, size=130, xOffset=5, opacity=1, stroke="white").encode(
            color=_colour("kind", kinds, symbol="diamond")
        ),
    ]
    return alt.LayerChart(layer=layers, height=alt.Step(22), resolve=OWN_COLOURS)


def _bars(result: Result, labels: Mapping[str, str], days: Sequence[date]) -> Iterator[Row]:
    """Yield a bar for each piece. A work's pieces of one day share that day's width."""
    colours = team_colours(result.case.problem.teams)
    for work, label in labels.items():
        pieces = result.schedule.by_work.get(work, [])
        for piece in pieces:
            colour = colours.get(piece.teams[0], SOFT)  # the past may hold a team that has since gone
            shared = [other for other in pieces if other.day == piece.day]
            at = (piece.day - days[0]).days + shared.index(piece) / len(shared)
            yield {
                "row": label,
                "work": work,
                "phase": piece.phase,
                "number": str(piece.phase) if len(shared) * len(days) <= MOST_NUMBERS else "",
                "at": at,
                "middle": at + 0.5 / len(shared),
                "to": at + 1 / len(shared),
                "colour": colour,
                "ink": ink_on(colour),
                "when": f"{say(day_name(piece.day))} {times_of(piece)}",
                "teams": ", ".join(piece.teams),
                "hours": duration(piece.minutes),
            }


def team_bars(minutes: Mapping[str, int], colours: Mapping[str, str]) -> alt.LayerChart:
    """One bar of hours for each team, in its colour."""
    rows = [{"team": t, "hours": m / 60, "time": duration(m), "colour": colours[t]} for t, m in minutes.items()]
    scale = alt.Scale(domain=[0, 1.3 * max([1, *minutes.values()]) / 60], nice=False)
    chart = _chart(rows).encode(
        x=alt.X("hours:Q", axis=None, scale=scale),
        y=_rows("team", list(minutes)),
        tooltip=_tips(team=tr("Team"), time=tr("Hours")),
    )
    layers = [
        chart.mark_bar(height=16, cornerRadiusEnd=3).encode(color=alt.Color("colour:N", scale=None)),
        chart.mark_text(align="left", dx=5, color=SOFT).encode(text="time:N"),
    ]
    return alt.LayerChart(layer=layers, height=alt.Step(26))


def demand(months: Sequence[MonthLoad], peaks: Mapping[date, int]) -> alt.LayerChart:
    """Each month's demand, stacked, against its capacity. `peaks` gives the minutes that a month is short of."""
    colours = {tr("Programmed"): "#1F5673", tr("Forecast"): "#7FB0CF", tr("Reserved"): "#D5DAE0"}
    parts, totals = list[Row](), list[Row]()
    for month in months:
        name, amounts = say(month_name(month.month)), (month.programmed, month.forecast, month.reserved)
        for order, (kind, minutes) in enumerate(zip(colours, amounts, strict=True)):
            parts.append({"month": name, "kind": kind, "order": order, "hours": minutes / 60, "time": _hours(minutes)})
        short = peaks.get(month.month)
        totals.append(
            {
                "month": name,
                "line": tr("Capacity"),
                "hours": month.capacity / 60,
                "time": _hours(month.capacity),
                "top": max(month.capacity, sum(amounts)) / 60,
                "peak": say(Text("▲ Peak +{hours}", hours=_hours(short))) if short else "",
            }
        )
    x = alt.X("month:N", title=None, scale=alt.Scale(domain=[row["month"] for row in totals], paddingInner=0.3))
    x = x.axis(labelAngle=0, labelOverlap=True, labelColor=INK)
    top = alt.Scale(domain=[0, 1.1 * max([1, *(row["top"] for row in totals)])], nice=False)
    y = alt.Y("hours:Q", title=tr("Hours"), axis=alt.Axis(format="d", tickCount=6), scale=top)
    layers = [
        _chart(parts)
        .mark_bar()
        .encode(x, y, _colour("kind", colours), order="order:Q", tooltip=_tips(kind=tr("Demand"), time=tr("Hours"))),
        _chart(totals)
        .mark_tick(thickness=3, opacity=1, orient="horizontal")
        .encode(x, y, _colour("line", {tr("Capacity"): "#D55E00"}), tooltip=_tips(time=tr("Capacity"))),
        _chart(totals).mark_text(dy=-11, color=RED, fontWeight=600, fontSize=12).encode(x, y="top:Q", text="peak:N"),
    ]
    return alt.LayerChart(layer=layers, height=340, resolve=OWN_COLOURS)


def _hours(minutes: int) -> str:
    return f"{max(round(minutes / 60), minutes > 0)} h"


def _chart(rows: Sequence[Row]) -> alt.Chart:
    return alt.Chart(pd.DataFrame(rows))


def _rows(field: str, names: Sequence[str]) -> alt.Y:
    return alt.Y(f"{field}:N", scale=alt.Scale(domain=names), axis=NAMES)


def _colour(field: str, colours: Mapping[str, str], symbol: str = "square") -> alt.Color:
    legend = alt.Legend(title=None, orient="top", symbolType=symbol, symbolOpacity=1, symbolSize=160, labelLimit=300)
    return alt.Color(f"{field}:N", scale=alt.Scale(domain=list(colours), range=list(colours.values())), legend=legend)


def _tips(**titles: str) -> list[alt.Tooltip]:
    return [alt.Tooltip(f"{field}:N", title=title) for field, title in titles.items()]


def _lookup(labels: Sequence[object]) -> str:
    """Return a Vega expression that names an axis's whole numbers. The labels are ours, never a user's."""
    return f"{json.dumps(labels, ensure_ascii=False)}[datum.value]"
