"""What a team must know of other teams' work at a stop: who shares its outage, what it waits for and what it needs."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from geo_scheduler.model import DAY, Phase, Piece, Result, Text, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.machines import Machine, Use, machines_of
from geo_scheduler.model.outages import sharing
from geo_scheduler.model.real_time import end_as_seen_from
from geo_scheduler.model.sites import known_phase
from geo_scheduler.model.wording import day_name, duration


class Note(NamedTuple):
    """`about` names the works, teams or machine concerned. While it stays the same, so does what the team must do."""

    kind: Literal["shared", "waits", "needs"]
    about: str
    words: Text


class StopNotes:
    """The notes of one result's stops. A stop with no links has none, and costs nothing."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.problem = result.case.problem

    def of(self, piece: Piece) -> list[Note]:
        phase = known_phase(self.problem, piece)
        if phase is None:
            return []
        return [*self._shared(piece, phase), *self._waits(piece, phase), *self._needs(piece, phase)]

    @cached_property
    def machines(self) -> list[Machine]:
        return machines_of(self.result.case, self.result.schedule)

    @cached_property
    def _uses(self) -> dict[Piece, list[tuple[Machine, Use]]]:
        uses = defaultdict(list)
        for machine in self.machines:
            for use in machine.uses:
                uses[use.piece].append((machine, use))
        return dict(uses)

    @cached_property
    def _settled(self) -> set[str]:
        """The works that nobody has to wait for any more."""
        return {own.work for own in self.result.review.states if own.state in ("done", "cancelled", "closed")}

    def _shared(self, piece: Piece, phase: Phase) -> Iterator[Note]:
        members = sharing(self.problem, piece, self.result.schedule) if phase.outage_group else []
        others = [other for other in members if (other.work, other.phase) != (piece.work, piece.phase)]
        if not others:
            return
        names = ", ".join(dict.fromkeys(f"{other.work} ({', '.join(other.teams)})" for other in others))
        words = Text(
            "Shared outage {group}, with {others}. Do not restore power until all of them have finished.",
            group=phase.outage_group,
            others=names,
        )
        ends = [end_as_seen_from(self.problem, member, piece) for member in members]
        if None not in ends:
            last = clock(max(filter(None, ends), default=0))
            words = Text("{words} The last is planned to end at {time}.", words=words, time=last)
        yield Note("shared", names, words)

    def _waits(self, piece: Piece, phase: Phase) -> Iterator[Note]:
        """Only a phase's first piece waits."""
        work = self.problem.works[piece.work]
        if not (work.after or phase.wait_days):
            return
        own = self.result.schedule.by_work.get(piece.work, [])
        if any(other.phase == piece.phase and other.when < piece.when for other in own):
            return
        if phase.number != work.phases[0].number:
            if phase.wait_days:
                yield Note("waits", "", Text("Days to wait after the phase before: {days}.", days=phase.wait_days))
            return
        for name in work.after:
            if name in self.problem.works and name not in self._settled:
                yield Note("waits", name, self._after(name, piece))
        if work.after and phase.wait_days:
            words = Text("Days to wait after {works}: {days}.", works=", ".join(work.after), days=phase.wait_days)
            yield Note("waits", "", words)

    def _after(self, name: str, piece: Piece) -> Text:
        words = Text("Start only once {work} is finished.", work=name)
        pieces = self.result.schedule.by_work.get(name)
        if not pieces or pieces[-1].phase != self.problem.works[name].phases[-1].number:
            return words
        last = pieces[-1]
        when = self._end(last, piece)
        return Text(
            "{words} Team {team} is planned to be on it until {when}.", words=words, team=_lead(last), when=when
        )

    def _needs(self, piece: Piece, phase: Phase) -> Iterator[Note]:
        for machine, use in self._uses.get(piece, ()) if phase.equipment else ():
            yield Note("needs", machine.name, self._coming(machine.name, use))

    def _coming(self, machine: str, use: Use) -> Text:
        before = use.before
        if before and use.is_clash:
            return Text(
                "Needs {machine}, which cannot be here in time: team {team} has it at {site} until {when}. "
                "Ask your supervisor.",
                machine=machine,
                team=_lead(before),
                site=use.origin,
                when=self._end(before, use.piece),
            )
        if not use.origin:
            return Text("Needs {machine}.", machine=machine)
        if use.origin == use.piece.site:
            words = Text("Needs {machine}, which is at this site.", machine=machine)
        else:
            origin = f"{use.origin} ({duration(use.drive)})" if use.drive else use.origin
            words = Text("Needs {machine}, which comes from {site}.", machine=machine, site=origin)
        if before is None or (before.teams == use.piece.teams and before.day == use.piece.day):
            return words
        when = self._end(before, use.piece)
        return Text("{words} Team {team} has it until {when}.", words=words, team=_lead(before), when=when)

    def _end(self, other: Piece, piece: Piece) -> str:
        """Say when another piece ends: by the clock if it is on this one's day, and else by its day too."""
        end = end_as_seen_from(self.problem, other, piece)
        if end is None or other.end is None:
            return day_name(other.day)
        if other.day == piece.day:
            return clock(end)
        return Text(
            "{day}, {time}", day=day_name(other.day + DAY * (other.end // MINUTES_A_DAY)), time=clock(other.end)
        )


def _lead(piece: Piece) -> str:
    """Of several teams, the lead is the one to ask."""
    return piece.teams[0]
