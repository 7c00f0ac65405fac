"""Filling a team's day again after an emergency, with work of its own that is ready and that it can do alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import DAY, MIN_PIECE, SHORT_PHASE, Phase, Piece, Progress, Result, Team, Window, Work
from geo_scheduler.model.timeline import ANY_TIME, ROUNDING, Limits
from geo_scheduler.planning.accounts import account_of
from geo_scheduler.scheduling.break_places import Drive
from geo_scheduler.scheduling.remaining import earlier_pieces

DAYS_AHEAD = 7 * DAY  # how far ahead work is taken from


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


class Backlog:
    """What is left of each work as a day begins, and what the teams have on the days after it."""

    def __init__(self, result: Result, day: date) -> None:
        self.problem = result.case.problem
        self.day = day
        self._schedule = result.schedule
        self._left: dict[str, Work] = {}
        self._reports: dict[str, list[Progress]] = defaultdict(list)
        for report in self.problem.progress:
            self._reports[report.work].append(report)
        self._pinned = {(pin.work, pin.phase) for pin in self.problem.pins}
        self.coming: dict[str, list[Piece]] = defaultdict(list)  # by team
        for piece in sorted(result.schedule.pieces, key=lambda piece: piece.when):
            if day < piece.day <= day + DAYS_AHEAD and self._may_come_sooner(piece):
                self.coming[piece.teams[0]].append(piece)

    def _may_come_sooner(self, piece: Piece) -> bool:
        """Whether nobody but its one team has been told of a piece's day."""
        work = self.problem.works.get(piece.work)
        phase = next((phase for phase in work.phases if phase.number == piece.phase), None) if work else None
        if phase is None or phase.kept_whole or phase.notice_days or piece.took_over or len(piece.teams) > 1:
            return False
        return (piece.work, piece.phase) not in self._pinned and piece.work not in self.problem.blocked

    def left_of(self, name: str) -> Work:
        if name not in self._left:
            past = [piece for piece in earlier_pieces(self.problem, self._schedule, name) if piece.day < self.day]
            reports = [report for report in self._reports[name] if report.day < self.day]
            self._left[name] = account_of(self.problem, self.problem.works[name], past, reports).left
        return self._left[name]

    def is_in_doubt(self, piece: Piece) -> bool:
        """Whether a team has already reported on this phase, or on trouble before it, so that the plan is no guide."""
        said = (report for report in self._reports[piece.work] if report.day >= self.day)
        return any(report.phase >= piece.phase or report.status != "done" for report in said)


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

        `today` holds the pieces of all the teams, since another's may be the phase that must come first.
        """
        today = list(today)
        while found := next(self._that_fit(gap, offers, today), None):
            offer, stop = found
            offers.remove(offer)
            today.append(stop)
            gap = gap._replace(site=stop.work, start=stop.end or 0)
            yield Taken(stop, offer.piece)

    def _that_fit(self, gap: Gap, offers: Sequence[Offer], today: Sequence[Piece]) -> Iterator[tuple[Offer, Piece]]:
        for offer in offers:
            own = [piece for piece in today if piece.work == offer.piece.work]
            if stop := self._stop(gap, offer, own):
                yield offer, stop

    def _stop(self, gap: Gap, offer: Offer, today: Sequence[Piece]) -> Piece | None:
        """Return as much of an offer as fits in a gap. `today` holds its work's pieces."""
        planned = offer.piece
        work = self.backlog.left_of(planned.work)
        phase = next((phase for phase in work.phases if phase.number == planned.phase), None)
        if phase is None or not self._is_ready(work, phase, planned, today):
            return None
        window = self._window(work, phase, today)
        limits = self.limits
        start = limits.later(max(limits.later(gap.start, self.drive(gap.site, work.name)), window.earliest), 0)
        room = min(
            limits.between(start, gap.end) - self.drive(work.name, gap.next_site),
            limits.between(start, self.home_by) - self.drive(work.name, self.team.base),
        )
        minutes = self._minutes(gap, offer, _still_to_do(phase, today), room)
        if start > window.latest or minutes <= 0:
            return None
        end = limits.later(start, minutes, ending=True)
        return replace(planned, day=self.backlog.day, minutes=minutes, start=start, end=end, breaks={})

    def _is_ready(self, work: Work, phase: Phase, planned: Piece, today: Sequence[Piece]) -> bool:
        """An outage is never moved here: its customers have been told, or have yet to be."""
        if phase.outage or planned.teams != (self.team.name,) or not work.skills <= self.team.skills:
            return False
        if work.status != "open" or (work.materials_date or date.min) > self.backlog.day:
            return False
        if self.backlog.is_in_doubt(planned) or any(piece.start is None for piece in today):
            return False
        earlier = [other for other in work.phases if other.number < phase.number]
        if earlier and phase.shift == "morning":
            return False
        return all(_still_to_do(other, today) <= ROUNDING and other.shift != "afternoon" for other in earlier)

    def _window(self, work: Work, phase: Phase, today: Sequence[Piece]) -> Window:
        """Return the times between which a phase may start, or go on."""
        is_begun = any(piece.phase == phase.number for piece in today)
        shift = ANY_TIME if is_begun else self.limits.window_of(phase)
        materials = (work.materials_time or 0) if work.materials_date == self.backlog.day else 0
        return Window(max([shift.earliest, materials, *(piece.end or 0 for piece in today)]), shift.latest)

    def _minutes(self, gap: Gap, offer: Offer, left: int, room: int) -> int:
        """Return the minutes to do. Only a long phase is shortened, and then not to less than the drive is worth."""
        site = offer.piece.work
        whole = self.backlog.problem.works[site].phase(offer.piece.phase)
        wanted = min(offer.minutes, left)
        if wanted <= room and left - wanted <= ROUNDING:
            return wanted
        if whole.kept_whole or whole.on_site <= SHORT_PHASE:
            return wanted if wanted <= room and offer.piece.day == self.backlog.day else 0
        minutes = min(wanted, room, left - MIN_PIECE)
        detour = self.drive(gap.site, site) + self.drive(site, gap.next_site) - self.drive(gap.site, gap.next_site)
        return minutes if minutes >= max(MIN_PIECE, detour) else 0


def _still_to_do(phase: Phase, today: Sequence[Piece]) -> int:
    return phase.on_site - sum(piece.minutes for piece in today if piece.phase == phase.number)


def in_order_of_need(backlog: Backlog, offers: Sequence[Offer]) -> list[Offer]:
    """Put first what would be late tomorrow; then the rest as planned, which begins with the job that was left."""

    def need(offer: Offer) -> tuple[bool, tuple[date, int]]:
        work = backlog.problem.works[offer.piece.work]
        is_urgent = work.deadline <= backlog.day or work.phase(offer.piece.phase).fixed_date is not None
        return not is_urgent, offer.piece.when

    return sorted(offers, key=need)
