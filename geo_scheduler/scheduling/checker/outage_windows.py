"""The windows that a schedule gives each shared outage. A valid one gives it no more than one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import Case, Piece, Schedule

from .roster import Roster, Stretch


@dataclass(frozen=True)
class OutageWindow:
    """The pieces of a shared outage that are on one day."""

    group: str
    day: date
    pieces: tuple[Piece, ...]

    def times(self, roster: Roster) -> dict[Piece, Stretch]:
        """Return the real times of the pieces that have any."""
        return {piece: times for piece in self.pieces if (times := roster.real_times(piece))}

    def minutes(self, roster: Roster) -> int:
        """Return the time from the first start to the last end. Without clock times it is the longest piece's."""
        times = self.times(roster).values()
        if not times:
            return max(piece.minutes for piece in self.pieces)
        return max(own.end for own in times) - min(own.start for own in times)

    def gaps(self, roster: Roster) -> Iterator[Stretch]:
        """Yield the parts of the window in which no piece is under way."""
        times = sorted(self.times(roster).values())
        for n, later in enumerate(times[1:], 1):
            busy_until = max(earlier.end for earlier in times[:n])
            if later.start > busy_until:
                yield Stretch(busy_until, later.start)


def outage_windows(case: Case, schedule: Schedule) -> Iterator[OutageWindow]:
    for group, members in case.problem.outage_groups.items():
        by_day = defaultdict(list)
        for work, phase in members:
            for piece in schedule.by_work.get(work.name, ()):
                if piece.phase == phase.number:
                    by_day[piece.day].append(piece)
        for day, pieces in sorted(by_day.items()):
            yield OutageWindow(group, day, tuple(pieces))
