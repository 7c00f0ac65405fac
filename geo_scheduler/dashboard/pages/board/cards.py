"""A schedule's days as the data that board.js draws. Every word is translated here, and is only ever drawn as text."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from geo_scheduler.actions.board import Desk, pins_of
from geo_scheduler.actions.consequences import about
from geo_scheduler.exports.stops import describe_stop
from geo_scheduler.maps import team_colours
from geo_scheduler.maps.day_sheet import absence_words, times_of
from geo_scheduler.model import Piece, Team, TeamDay, Text, WorkState, clock
from geo_scheduler.model.outages import group_of, is_outage, promised_window
from geo_scheduler.model.reports import OUTCOMES, by_stop, most_cautious
from geo_scheduler.model.timeline import Timeline, idle_day, timeline_of
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.changes import Change
from geo_scheduler.scheduling.checker.states import NAMES
from geo_scheduler.scheduling.placing.obstacles import RULE_NAMES

from ...charts import NOTABLE_OVERTIME
from ...navigation import address_of
from ...words import say

Data = dict[str, Any]
TRAY = ("blocked", "late", "unconfirmed", "on_hold", "later")
TRAY_LISTED = 40  # of each state
TONES = {"done": "good", "partly": "warn", "not_done": "bad"}


def card_id(piece: Piece, team: str) -> list[object]:
    """Return what the browser says to name a card. One in the tray has only its work."""
    return [piece.work, piece.phase, str(piece.day), piece.start, team] if piece.teams else [piece.work]


def piece_of(desk: Desk, card: Sequence[object]) -> tuple[Piece, str] | None:
    """Undo `card_id`. Return None if the schedule has no such visit ahead, as after someone else's change."""
    work = str(card[0])
    if len(card) == 1:
        unplaced = desk.placer.unplaced(work)
        return (unplaced, "") if unplaced else None
    own = ((piece, team) for piece in desk.placer.diary.by_work.get(work, ()) for team in piece.teams)
    return next((pair for pair in own if card_id(*pair) == list(card)), None)


class Cards:
    """For one schedule as it stands. `changes` are those from the published schedule, which a draft shows in place."""

    def __init__(self, desk: Desk, changes: Sequence[Change]) -> None:
        self.desk = desk
        self.result = desk.result
        self.problem = desk.result.case.problem
        self.days = {(day.team, day.day): day for day in self.result.review.days}
        self.states = {state.work: state for state in desk.now.states}
        said = self.problem.record.reports if self.problem.record else self.problem.progress
        self.reports = {stop: most_cautious(words) for stop, words in by_stop(said).items()}
        self.ahead = set(desk.placer.future.pieces)
        self.changes = {change.after: change for change in changes if change.after}
        self.gone: dict[tuple[str, date], list[Change]] = defaultdict(list)
        for change in changes:
            before, after = change.before, change.after
            for team in before.teams if before else ():
                if before and not (after and after.day == before.day and team in after.teams):
                    self.gone[team, before.day].append(change)
        self.broken = defaultdict(list)
        for breach in self.result.review.breaches:
            self.broken[breach.team, breach.day].append(breach)

    def days_in_use(self, teams: Sequence[str], days: Sequence[date]) -> list[date]:
        """Leave out the days on which none of these teams works, or has anything to show."""

        def is_used(team: str, day: date) -> bool:
            is_workday = self.problem.teams[team].calendar.is_workday(day)
            return is_workday or (team, day) in self.days or (team, day) in self.gone

        return [day for day in days if any(is_used(team, day) for team in teams)]

    def board(self, teams: Sequence[str], days: Sequence[date]) -> Data:
        colours = team_colours(self.problem.teams)
        today = self.problem.settings.clock_day
        bases = {self.problem.teams[name].base for name in teams}
        return {
            "days": [{"date": str(day), "name": say(day_name(day)), "isToday": day == today} for day in days],
            "teams": [
                {
                    "name": name,
                    "base": self.problem.teams[name].base if len(bases) > 1 else "",
                    "colour": colours[name],
                    "cells": [self._cell(self.problem.teams[name], day) for day in days],
                }
                for name in teams
            ],
            "tray": list(self._tray(None if len(teams) == len(self.problem.teams) else bases)),
        }

    def _cell(self, team: Team, day: date) -> Data:
        own = self.days.get((team.name, day)) or idle_day(team, day)
        timeline = timeline_of(self.problem, own)
        notes: list[tuple[str, str]] = [("away", absence_words(*times)) for times in timeline.absences]
        if own.stops and day in team.absent:
            notes.append(("bad", Text("Absent")))
        if own.stops and own.reserve:
            notes.append(("reserve", Text("{time} for emergencies", time=duration(own.reserve))))
        if own.overtime >= NOTABLE_OVERTIME:
            notes.append(("warn", Text("{time} overtime", time=duration(own.overtime))))
        broken = [["bad", f"⚠ {say(RULE_NAMES[one.rule])}", say(one.message)] for one in self.broken[team.name, day]]
        return {
            "hours": say(_hours(team, timeline)),
            "share": round(min(1, own.load / max(1, timeline.limits.normal)), 2),
            "isOff": not team.works_on(day),
            "hasBegun": day < self.problem.first_day(team.base),
            "notes": [[tone, say(words)] for tone, words in notes] + broken,
            "cards": [self._card(stop, own) for stop in own.stops],
            "gone": [self._gone(change) for change in self.gone.get((team.name, day), ())],
        }

    def _card(self, piece: Piece, day: TeamDay) -> Data:
        town, address, description = describe_stop(self.result.case, piece)
        is_ahead = piece in self.ahead
        return {
            "id": card_id(piece, day.team) if is_ahead else None,
            "work": piece.work,
            "href": address_of(piece.work),
            "time": times_of(piece) or duration(piece.minutes),
            "what": description,
            "where": ", ".join(dict.fromkeys(filter(None, (address, town)))),
            "isOutage": is_outage(self.problem, piece),
            "isPinned": is_ahead and bool(pins_of(self.desk, piece)),
            "change": say(self._change(piece, day.team)),
            "marks": [[tone, say(words)] for tone, words in self._marks(piece, day.team)],
        }

    def _marks(self, piece: Piece, team: str) -> Iterator[tuple[str, str]]:
        state = self.states.get(piece.work)
        if report := self.reports.get((piece.work, piece.phase, piece.day)):
            yield TONES[report.status], OUTCOMES[report.status]
        elif state and piece in state.unconfirmed:
            yield "warn", Text("No report")
        if state and state.state in ("late", "blocked", "on_hold", "cancelled", "closed"):
            yield "bad", NAMES[state.state]
        if is_outage(self.problem, piece):
            if window := promised_window(self.problem, piece):
                yield "promise", Text("Promised {first}–{last}", first=clock(window.start), last=clock(window.end))
            yield "outage", Text("Shared outage") if group_of(self.problem, piece) else Text("Outage")
        if self.problem.works[piece.work].call_out:
            yield "bad", Text("Emergency")
        if piece in self.ahead and pins_of(self.desk, piece):
            yield "pin", Text("Pinned")
        if len(piece.teams) > 2:
            yield "plain", Text("{count} teams", count=len(piece.teams))
        elif partner := next((other for other in piece.teams if other != team), ""):
            yield "plain", Text("With {teams}", teams=partner)

    def _change(self, piece: Piece, team: str) -> str:
        change = self.changes.get(piece)
        if change is None:
            return ""
        before = change.before
        if before is None:
            return Text("New")
        if team not in before.teams:
            return Text("Was {day}, {teams}", day=day_name(before.day), teams=", ".join(before.teams))
        if before.day != piece.day:
            return Text("Was {when}", when=day_name(before.day))
        return Text("Was {when}", when=times_of(before)) if times_of(before) != times_of(piece) else ""

    def _gone(self, change: Change) -> Data:
        after = change.after
        words = Text("Taken off")
        if after:
            words = Text("To {day}, {teams}", day=day_name(after.day), teams=", ".join(after.teams))
        return {"work": change.work, "words": say(words)}

    def _tray(self, bases: set[str] | None) -> Iterator[Data]:
        works = self.problem.works
        states = [
            s for s in self.desk.now.states if bases is None or s.work not in works or works[s.work].base in bases
        ]
        for name in TRAY:
            own = [state for state in states if state.state == name]
            own.sort(key=lambda state: works[state.work].deadline if state.work in works else date.min)
            if own:
                yield {
                    "title": f"{say(NAMES[name])} ({len(own)})",
                    "tone": "bad" if name in ("blocked", "late") else "plain",
                    "cards": [self._waiting(state) for state in own[:TRAY_LISTED]],
                    "more": say(Text("And {count} more.", count=len(own) - TRAY_LISTED)) * (len(own) > TRAY_LISTED),
                }

    def _waiting(self, state: WorkState) -> Data:
        work = self.problem.works.get(state.work)
        unplaced = self.desk.placer.unplaced(state.work)
        due = [["plain", say(Text("Due {day}", day=day_name(work.due)))]] if work and work.due else []
        return {
            "id": unplaced and card_id(unplaced, ""),
            "work": state.work,
            "href": address_of(state.work),
            "time": duration(state.minutes_left) if state.minutes_left else "",
            "what": about(self.problem, state.work),
            "where": say(state.reason),
            "marks": due,
        }


def _hours(team: Team, timeline: Timeline) -> str:
    day = timeline.day
    if day.leaves is not None and day.returns is not None:
        return f"{clock(day.leaves)}–{clock(day.returns)} · {duration(day.load - day.reserve)}"
    if day.stops:
        return Text("Does not fit in the day")
    if day.day in team.absent:
        return Text("Absent")
    if timeline.is_on_call:
        return Text("On call · {time}", time=duration(day.reserve))
    return Text("Free") if team.works_on(day.day) else Text("Day off")
