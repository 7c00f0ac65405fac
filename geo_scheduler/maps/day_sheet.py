"""One day of a result as the data that board.js draws: each team's and machine's timeline, and what needs attention."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

from geo_scheduler.locale import translate
from geo_scheduler.model import (
    Piece,
    Point,
    Progress,
    Result,
    Team,
    TeamDay,
    Text,
    clock,
    days_between,
    points_of,
)
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.machines import Machine, Use
from geo_scheduler.model.outages import announced_window, group_of, sharing
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.model.sites import location_of
from geo_scheduler.model.timeline import Timeline, idle_day, timeline_of
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.stop_notes import StopNotes

from .lines import pack
from .machine_row import machine_row
from .palette import ink_on, team_colours

Data = dict[str, Any]


class Sheets:
    """Makes the day sheets of one result, in one language. `reports` are any that came after it was made."""

    def __init__(self, result: Result, language: str, reports: Iterable[Progress] = ()) -> None:
        self.result, self.language = result, language
        self.problem = result.case.problem
        self.points = points_of(result.case.positions)
        self.colours = team_colours(self.problem.teams)
        self.delays = {delay.work: delay for delay in result.review.delays}
        self.reports = {stop: most_cautious(own) for stop, own in by_stop([*self.problem.progress, *reports]).items()}
        self.notes = StopNotes(result)
        self.days = days_to_show(result)
        self.by_day: dict[date, dict[str, TeamDay]] = defaultdict(dict)
        for team_day in result.review.days:
            self.by_day[team_day.day][team_day.team] = team_day

    def sheet(self, day: date, teams: Collection[str] | None = None) -> Data:
        chosen = [team for team in self.problem.teams.values() if teams is None or team.name in teams]
        return self.sheet_of(day, chosen, of_all=teams is None)

    def sheet_of(self, day: date, chosen: Sequence[Team], *, of_all: bool = True) -> Data:
        """Return a sheet with rows for the `chosen` teams. It speaks `of_all` where the others have nothing to do."""
        team_days = [found for team in chosen if (found := self.by_day.get(day, {}).get(team.name))]
        stops = {stop for team_day in team_days for stop in team_day.stops}
        summary = Text(
            "Teams out: {out} of {teams} · Stops: {stops} · Driving: {driving}",
            out=sum(bool(team_day.stops) for team_day in team_days),
            teams=len(self.problem.teams if of_all else chosen),
            stops=len(stops),
            driving=duration(sum(team_day.driving for team_day in team_days)),
        )
        return {
            "day": day.isoformat(),
            "title": self._say(day_name(day, year=True)),
            "summary": self._say(summary),
            "teams": [
                self._row(team, self.by_day.get(day, {}).get(team.name) or idle_day(team, day)) for team in chosen
            ],
            "machines": [
                self._machine(number, machine, machine.on(day))
                for number, machine in enumerate(self.notes.machines)
                if any(use.piece in stops for use in machine.on(day))
            ],
            "attention": [
                {"level": level, "words": self._say(words), "team": team}
                for level, words, team in self._attention(day, team_days, everyone=of_all)
            ],
        }

    def geography(self, sheets: Iterable[Data], more_rows: Iterable[Data] = ()) -> Data:
        """Return the sites and the road lines that these sheets use, each once. Legs with no line are left out."""
        routes = [row["route"] for sheet in sheets for row in (*sheet["teams"], *sheet["machines"])]
        routes += [row["route"] for row in more_rows]
        lines = self.result.lines
        legs = dict.fromkeys(leg for route in routes for leg in pairwise(route) if lines.get(leg))
        sites: dict[str, Point] = {site: self.points[site] for route in routes for site in route if site in self.points}
        return {"sites": list(sites.items()), "legs": [[*leg, pack(lines[leg])] for leg in legs]}

    def _say(self, text: str) -> str:
        return translate(text, self.language)

    def idle_row(self, team: Team, day: date) -> Data:
        return self._row(team, idle_day(team, day))

    def _row(self, team: Team, found: TeamDay) -> Data:
        timeline = timeline_of(self.problem, found)
        pause = timeline.pause
        colour = self.colours[team.name]
        return {
            "key": team.name,
            "name": team.name,
            "base": team.base,
            "route": list(found.sites) or [team.base],
            "colour": colour,
            "ink": ink_on(colour),
            "status": self._say(_status(team, timeline)),
            "load": duration(found.load) if found.load else "",
            "overtime": f"+{duration(found.overtime)}" if found.overtime else "",
            "shift": [timeline.limits.opens, timeline.limits.normal_end],
            "bars": list(_bars(timeline)),
            "pause": [pause.start, pause.end] if pause else None,
            "notes": [self._say(note) for note in _notes(timeline)],
            "stops": [self._stop(leg.stop, leg.minutes) for leg in timeline.legs if leg.stop],
            "home": duration(timeline.legs[-1].minutes) if found.stops else "",
            "reserve": duration(found.reserve) if found.reserve else "",
        }

    def _machine(self, number: int, machine: Machine, uses: list[Use]) -> Data:
        """Its key is a number, since a team may have its name."""
        stops = [self._stop(use.piece, use.drive) for use in uses]
        for stop, use in zip(stops, uses, strict=True):
            teams = self._say(Text("Teams: {teams}", teams=", ".join(use.piece.teams)))
            stop["details"] = " · ".join(filter(None, (self._place(use.piece), teams)))
            stop["notes"] = [self._say(Text("Cannot be there in time"))] if use.is_clash else []
        return {"key": number, **machine_row(self.problem, machine, uses, self.language), "stops": stops}

    def _stop(self, piece: Piece, drive: int) -> Data:
        work = self.problem.works[piece.work]
        details = [
            Text("Phase {phase} of {phases}", phase=piece.phase, phases=work.phases[-1].number),
            self._place(piece),
            self._window(piece),
            Text("Teams: {teams}", teams=", ".join(piece.teams)) if len(piece.teams) > 1 else "",
        ]
        return {
            "work": work.name,
            "site": piece.site,
            "times": duration(piece.minutes) if piece.start is None else times_of(piece),
            "drive": duration(drive) if drive else "",
            "details": " · ".join(self._say(detail) for detail in details if detail),
            "description": work.description,
            "notes": [self._say(note.words) for note in self.notes.of(piece)],
            "tags": [[level, self._say(words)] for level, words in self._tags(piece)],
        }

    def _window(self, piece: Piece) -> str:
        if window := announced_window(self.problem, piece, self.result.schedule):
            return Text("Window for customers: {first}–{last}", first=clock(window.start), last=clock(window.end))
        return ""

    def _place(self, piece: Piece) -> str:
        location = location_of(self.problem, piece.site)
        region = self.result.case.regions.of_site.get(piece.site, "")
        named = ", ".join(filter(None, (location.address, location.town)))
        return named or (region and self._say(Text("Region {region}", region=region)))

    def _is_outage(self, piece: Piece) -> bool:
        return any(phase.outage for phase in self.problem.works[piece.work].phases if phase.number == piece.phase)

    def _tags(self, piece: Piece) -> Iterator[tuple[str, Text]]:
        if self._is_outage(piece):
            yield "info", Text("Shared outage") if group_of(self.problem, piece) else Text("Outage")
        if (delay := self.delays.get(piece.work)) and delay.late:
            yield "bad", Text("Late")
        if report := self.reports.get((piece.work, piece.phase, piece.day)):
            yield {
                "done": ("good", Text("Done")),
                "partly": ("warn", Text("Partly done")),
                "not_done": ("bad", Text("Not done")),
            }[report.status]

    def _outage(self, piece: Piece) -> Text:
        group = group_of(self.problem, piece)
        if not group:
            return Text("Outage at {work} {times}", work=piece.work, times=times_of(piece))
        members = sharing(self.problem, piece, self.result.schedule)
        times = [time for member in members for time in (member.start, member.end) if time is not None]
        return Text(
            "Shared outage {group} at {works} {times}",
            group=group,
            works=", ".join(dict.fromkeys(member.work for member in members)),
            times=f"{clock(min(times))}–{clock(max(times))}" if times else "",
        )

    def _attention(self, day: date, team_days: list[TeamDay], *, everyone: bool) -> Iterator[tuple[str, str, str]]:
        """Yield each matter's level, its words and the team concerned, gravest first."""
        stops = {stop: team_day.team for team_day in reversed(team_days) for stop in team_day.stops}
        teams, works = {team_day.team for team_day in team_days}, {stop.work: team for stop, team in stops.items()}
        for breach in self.result.review.breaches:
            if breach.day == day and (everyone or breach.team in teams or breach.work in works):
                yield "bad", breach.message, breach.team or works.get(breach.work, "")
        for work, team in works.items():
            if (delay := self.delays.get(work)) and delay.late:
                yield "bad", Text("{work} is late. {cause}", work=work, cause=delay.cause), team
        for stop, team in stops.items():
            if (report := self.reports.get((stop.work, stop.phase, day))) and report.status != "done":
                yield "warn", Text("{work} was left unfinished. {reason}", work=stop.work, reason=report.reason), team
        outages: dict[str, str] = {}  # a shared one is told once
        for stop in sorted(filter(self._is_outage, stops), key=lambda stop: stop.when):
            outages.setdefault(self._outage(stop), stops[stop])
        yield from (("info", words, team) for words, team in outages.items())
        for team_day in sorted(team_days, key=lambda team_day: -team_day.overtime):
            if team_day.overtime:
                words = Text(
                    "Team {team} has {time} of overtime.", team=team_day.team, time=duration(team_day.overtime)
                )
                yield "warn", words, team_day.team


def days_to_show(result: Result) -> list[date]:
    """Return the horizon's working days, and any other day on which something happens."""
    problem = result.case.problem
    calendars = {team.calendar for team in problem.teams.values()}
    horizon = days_between(problem.settings.start, problem.settings.schedule_until)
    working = {day for day in horizon if any(calendar.is_workday(day) for calendar in calendars)}
    return sorted(working | {day.day for day in result.review.days if day.load}) or [problem.settings.start]


def times_of(piece: Piece) -> str:
    """Return a piece's start and end, or nothing if it has no clock times."""
    return "" if piece.start is None or piece.end is None else f"{clock(piece.start)}–{clock(piece.end)}"


def _bars(timeline: Timeline) -> Iterator[tuple[str, int, int, int]]:
    """Yield what is drawn of a day: the kind, the clock times of start and end, and a stop's number or else 0."""
    for span in timeline.spans:
        if span.kind in ("drive", "work", "reserve", "away"):
            yield span.kind, span.start, span.end, span.number if span.kind == "work" else 0


def _notes(timeline: Timeline) -> Iterator[Text]:
    if pause := timeline.pause:
        yield Text("Break {first}–{last}", first=clock(pause.start), last=clock(pause.end))
    for start, end in timeline.absences:
        yield absence_words(start, end)


def absence_words(start: int, end: int) -> Text:
    """Say when a team is away for part of a date."""
    if not start:
        return Text("Absent until {last}", last=clock(end))
    if end == MINUTES_A_DAY:
        return Text("Absent from {first}", first=clock(start))
    return Text("Absent {first}–{last}", first=clock(start), last=clock(end))


def _status(team: Team, timeline: Timeline) -> str:
    team_day = timeline.day
    if team_day.leaves is not None and team_day.returns is not None:
        return f"{clock(team_day.leaves)}–{clock(team_day.returns)}"
    if team_day.stops:
        return Text("Does not fit in the day")
    if timeline.is_on_call:
        return Text("On call")
    if team_day.day in team.absent:
        return Text("Absent")
    if timeline.absences and team.works_on(team_day.day):
        return absence_words(*timeline.absences[0])
    return Text("Free") if team.works_on(team_day.day) else Text("Day off")
