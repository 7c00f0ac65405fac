"""What is left of each work on an emergency's day, and whether what it waits for is over."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from geo_scheduler.model import DAY, Phase, Piece, Progress, Result, Work
from geo_scheduler.model.real_time import end_as_seen_from
from geo_scheduler.model.sites import known_phase, with_sites
from geo_scheduler.model.timeline import ROUNDING
from geo_scheduler.planning.accounts import Account, account_of
from geo_scheduler.scheduling.remaining import earlier_pieces

DAYS_AHEAD = 7 * DAY  # how far ahead work is taken from


class Backlog:
    """What is left of each work as a day begins, and what the teams have on the days after it."""

    def __init__(self, result: Result, day: date) -> None:
        self.case = result.case
        self.problem = result.case.problem
        self.day = day
        self._schedule = result.schedule
        self._accounts: dict[str, Account] = {}
        self._reports: dict[str, list[Progress]] = defaultdict(list)
        for report in self.problem.progress:
            self._reports[report.work].append(report)
        self._pinned = {(pin.work, pin.phase) for pin in self.problem.pins}
        self.coming: dict[str, list[Piece]] = defaultdict(list)  # by team
        for piece in with_sites(self.problem, sorted(result.schedule.pieces, key=lambda piece: piece.when)):
            if day < piece.day <= day + DAYS_AHEAD and self._may_come_sooner(piece):
                self.coming[piece.teams[0]].append(piece)
        self.eve_and_morrow = [piece for piece in result.schedule.pieces if abs(piece.day - day) == DAY]

    def _may_come_sooner(self, piece: Piece) -> bool:
        """Whether nobody but its one team has been told of a piece's day."""
        phase = known_phase(self.problem, piece)
        if phase is None or phase.kept_whole or phase.notice_days or piece.took_over or len(piece.teams) > 1:
            return False
        return (piece.work, piece.phase) not in self._pinned and piece.work not in self.problem.blocked

    def left_of(self, name: str) -> Work:
        return self._account(name).left

    def _account(self, name: str) -> Account:
        if name not in self._accounts:
            past = [piece for piece in earlier_pieces(self.problem, self._schedule, name) if piece.day < self.day]
            reports = [report for report in self._reports[name] if report.day < self.day]
            self._accounts[name] = account_of(self.problem, self.problem.works[name], past, reports)
        return self._accounts[name]

    def is_in_doubt(self, piece: Piece) -> bool:
        """Whether a team has already reported on this phase, or on trouble before it, so that the plan is no guide."""
        return any(report.phase >= piece.phase or report.status != "done" for report in self._said_since(piece.work))

    def _said_since(self, name: str) -> list[Progress]:
        return [report for report in self._reports[name] if report.day >= self.day]

    def free_from(self, stop: Piece, today: Sequence[Piece]) -> int | None:
        """Return the time from which nothing that a stop waits for holds it back, or None if something does all day.

        `stop` is on the day, and `today` holds the pieces that all the teams now have on it.
        """
        account = self._account(stop.work)
        phase = account.left.phase(stop.phase)
        if phase.begun or any((piece.work, piece.phase) == (stop.work, stop.phase) for piece in today):
            return 0
        if (phase.not_before or self.day) > self.day:
            return None
        is_next = phase.number == account.left.phases[0].number
        if account.left.started or not is_next:
            is_over = is_next and self._has_waited(phase, max(account.days, default=None))
            return 0 if is_over or not phase.wait_days else None
        times = [self._finished_by(name, stop, phase, today) for name in account.left.after]
        return None if None in times else max(filter(None, times), default=0)

    def _finished_by(self, name: str, stop: Piece, phase: Phase, today: Sequence[Piece]) -> int | None:
        """Return `free_from` for one predecessor of a stop, whose `phase` is its work's first."""
        if name not in self.problem.works:  # it has been archived, so only its last day is unknown
            return None if phase.wait_days else 0
        account = self._account(name)
        work = account.left
        if work.status in ("cancelled", "closed"):
            return 0
        if work.status == "done" or account.is_complete:
            last_day = max(account.days, default=None) if account.is_complete else work.status_day
            return 0 if self._has_waited(phase, last_day) else None
        own = [piece for piece in today if piece.work == name]
        ends = [end_as_seen_from(self.problem, piece, stop) for piece in own]
        has_trouble = any(report.status != "done" for report in self._said_since(name))
        if phase.wait_days or work.status != "open" or has_trouble or not ends or None in ends:
            return None
        is_finished = all(still_to_do(other, own) <= ROUNDING for other in work.phases)
        return max(filter(None, ends), default=0) if is_finished else None

    def _has_waited(self, phase: Phase, since: date | None) -> bool:
        """A wait from a day that nobody knows is not taken to be over."""
        return not phase.wait_days or (since is not None and since + phase.wait_days * DAY <= self.day)


def still_to_do(phase: Phase, today: Sequence[Piece]) -> int:
    """Return the minutes on site that a phase has left after its work's pieces of the day."""
    return phase.on_site - sum(piece.minutes for piece in today if piece.phase == phase.number)
