"""Filling a team's day again after an emergency, with work of its own that is ready and that it can do alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain
from typing import NamedTuple

from geo_scheduler.model import MIN_PIECE, SHORT_PHASE, Phase, Piece, Team, Window, Work
from geo_scheduler.model.timeline import ANY_TIME, ROUNDING, Limits
from geo_scheduler.scheduling.break_places import Drive
from geo_scheduler.scheduling.machine_diary import MachineDiary

from .backlog import Backlog, still_to_do


class Offer(NamedTuple):
    """The `minutes` of a planned `piece` that are still to do: all of them, unless the team was called away from it."""

    piece: Piece
    minutes: int


class Taken(NamedTuple):
    """A new `stop` of the day, whose minutes come out of a `planned` piece."""

    stop: Piece
    planned: Piece


class Gap(NamedTuple):
    """The team is free at `site` from `start`, and is due at `next_site` by `end`."""

    site: str
    start: int
    next_site: str
    end: int


@dataclass(frozen=True)
class Refill:
    """One team's day, with its break already placed. Nothing is added that ends after the team is due `home_by`."""

    backlog: Backlog
    team: Team
    limits: Limits
    drive: Drive
    home_by: int

    def fill(self, gap: Gap, offers: list[Offer], today: Sequence[Piece]) -> Iterator[Taken]:
        """Yield stops for a gap, and take each off `offers`, which are in order of preference.

        `today` holds the pieces of all the teams, since another's may have to come first, or may have the machine.
        """
        today = list(today)
        while found := next(self._that_fit(gap, offers, today), None):
            offer, stop = found
            offers.remove(offer)
            today.append(stop)
            gap = gap._replace(site=stop.site, start=stop.end or 0)
            yield Taken(stop, offer.piece)

    def _that_fit(self, gap: Gap, offers: Sequence[Offer], today: Sequence[Piece]) -> Iterator[tuple[Offer, Piece]]:
        for offer in offers:
            if stop := self._stop(gap, offer, today):
                yield offer, stop

    def _stop(self, gap: Gap, offer: Offer, today: Sequence[Piece]) -> Piece | None:
        """Return as much of an offer as fits in a gap, once what it waits for is over and while it has its machines."""
        backlog = self.backlog
        own = [piece for piece in today if piece.work == offer.piece.work]
        work = backlog.left_of(offer.piece.work)
        phase = next((phase for phase in work.phases if phase.number == offer.piece.phase), None)
        if phase is None or not self._is_ready(work, phase, offer.piece, own):
            return None
        untimed = replace(offer.piece, day=backlog.day, breaks={})
        free_from = backlog.free_from(untimed, today)
        if free_from is None:
            return None
        window = self._window(work, phase, own)
        arrives = self.limits.later(gap.start, self.drive(gap.site, untimed.site))
        window = window._replace(earliest=max(window.earliest, arrives, free_from))
        machines = MachineDiary(backlog.case, untimed, chain(today, backlog.eve_and_morrow))
        for start, room in self._openings(gap, untimed.site, window, machines):
            if (minutes := self._minutes(gap, offer, still_to_do(phase, own), room)) > 0:
                stop = replace(
                    untimed, minutes=minutes, start=start, end=self.limits.later(start, minutes, ending=True)
                )
                if machines.allows(stop):
                    return stop
        return None

    def _openings(self, gap: Gap, site: str, window: Window, machines: MachineDiary) -> Iterator[tuple[int, int]]:
        """Yield the times at which a stop might start, each with the minutes that it might last. The best is first."""
        limits = self.limits
        times = {window.earliest, *(arrival for arrival in machines.arrivals if arrival > window.earliest)}
        departures = machines.departures
        for start in sorted(limits.later(time, 0) for time in times):
            room = min(
                limits.between(start, gap.end) - self.drive(site, gap.next_site),
                limits.between(start, self.home_by) - self.drive(site, self.team.base),
            )
            rooms = {room, *(min(room, limits.between(start, leaves)) for leaves in departures)}
            if start <= window.latest:
                yield from ((start, minutes) for minutes in sorted(rooms, reverse=True))

    def _is_ready(self, work: Work, phase: Phase, planned: Piece, today: Sequence[Piece]) -> bool:
        """An outage, shared or not, is never moved here: its customers have been told, or have yet to be."""
        if phase.outage or phase.outage_group:
            return False
        if planned.teams != (self.team.name,) or not work.skills <= self.team.skills:
            return False
        if work.status != "open" or (work.materials_date or date.min) > self.backlog.day:
            return False
        if self.backlog.is_in_doubt(planned) or any(piece.start is None for piece in today):
            return False
        earlier = [other for other in work.phases if other.number < phase.number]
        if earlier and phase.shift == "morning":
            return False
        return all(still_to_do(other, today) <= ROUNDING and other.shift != "afternoon" for other in earlier)

    def _window(self, work: Work, phase: Phase, today: Sequence[Piece]) -> Window:
        """Return the times between which a phase may start, or go on."""
        is_begun = any(piece.phase == phase.number for piece in today)
        shift = ANY_TIME if is_begun else self.limits.window_of(phase)
        materials = (work.materials_time or 0) if work.materials_date == self.backlog.day else 0
        return Window(max([shift.earliest, materials, *(piece.end or 0 for piece in today)]), shift.latest)

    def _minutes(self, gap: Gap, offer: Offer, left: int, room: int) -> int:
        """Return the minutes to do. Only a long phase is shortened, and then not to less than the drive is worth."""
        site = offer.piece.site
        whole = self.backlog.problem.works[offer.piece.work].phase(offer.piece.phase)
        wanted = min(offer.minutes, left)
        if wanted <= room and left - wanted <= ROUNDING:
            return wanted
        if whole.kept_whole or whole.on_site <= SHORT_PHASE:
            return wanted if wanted <= room and offer.piece.day == self.backlog.day else 0
        minutes = min(wanted, room, left - MIN_PIECE)
        detour = self.drive(gap.site, site) + self.drive(site, gap.next_site) - self.drive(gap.site, gap.next_site)
        return minutes if minutes >= max(MIN_PIECE, detour) else 0


def in_order_of_need(backlog: Backlog, offers: Sequence[Offer]) -> list[Offer]:
    """Put first what would be late tomorrow; then the rest as planned, which begins with the job that was left."""

    def need(offer: Offer) -> tuple[bool, tuple[date, int]]:
        work = backlog.problem.works[offer.piece.work]
        is_urgent = work.deadline <= backlog.day or work.phase(offer.piece.phase).fixed_date is not None
        return not is_urgent, offer.piece.when

    return sorted(offers, key=need)
