"""A team's day gone by: what it was told, beside what it reported and the times that it tapped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from geo_scheduler.model import Break, Progress

# The tablet's own reasons for leaving a job, and their like in English, Portuguese and Spanish.
_HINDRANCE = re.compile(
    r"\b(rain|storm|weather|wind|chuv|chov|tempora|vent|lluvi|llov|torment|materia|access|acess|acces|emerg|"
    r"customer|client|sick|doen|enferm|vehic|ve[ií]cul|truck|caminh|cami[oó]n|broke|quebr|aver[ií])",
    re.IGNORECASE,
)
SHORTEST_SHARE = 0.15  # of a stop's planned length. In less, Arrived and Done were tapped together, afterwards
LONGEST_WAIT = 10  # planned minutes between two stops, beyond the drive; with more, a team has no cause to hurry
LONGEST_DRIVE = 240
NEAR_BREAK = 90  # minutes; a drive that begins so near the break may well hold it


@dataclass(frozen=True)
class Visit:
    """A stop of one team. Times are minutes after the day's midnight, and `work` is a work's lasting number.

    `driving` is the planned drive to it, and home from the day's last. `word` is the report that decides.
    Work cannot begin before `opens`, when an announced outage does.
    """

    work: int
    phase: int
    type: str
    minutes: int
    start: int
    end: int
    driving: int
    call_out: bool = False
    opens: int = 0
    site: str = ""  # what the name of its site adds to its work's
    word: Progress | None = None
    arrived: int | None = None
    done: int | None = None

    @property
    def status(self) -> str:
        return self.word.status if self.word else ""

    @property
    def was_hindered(self) -> bool:
        """Whether it was left partly done for a reason other than its size, such as rain."""
        return self.word is not None and self.status == "partly" and bool(_HINDRANCE.search(self.word.reason))


@dataclass(frozen=True)
class PastDay:
    """`visits` are in their planned order. `publication` is the one that gave the day."""

    day: date
    team: str
    base: str
    visits: tuple[Visit, ...]
    pause: Break | None = None
    drive_home: int = 0
    publication: int = 0

    def minutes_on_site(self, place: int) -> int | None:
        """Return the minutes that a visit really took, less the break, or None if its taps do not tell."""
        visit, left = self.visits[place], self._left_at(place)
        if visit.arrived is None or left is None:
            return None
        if any(other.arrived and visit.arrived < other.arrived < left for other in self.visits):
            return None  # Done was tapped when the team had long moved on
        begun = max(visit.arrived, visit.opens)
        minutes = left - begun - self._break_between(begun, left)
        return minutes if minutes >= SHORTEST_SHARE * visit.minutes else None

    def _left_at(self, place: int) -> int | None:
        """A stop that is left partly done has no time of leaving, so that is told from what followed."""
        visit, later = self.visits[place], self.visits[place + 1 :]
        if visit.status != "partly":
            return visit.done if visit.status == "done" else None
        if later and later[0].arrived is not None:
            return later[0].arrived - (later[0].start - visit.end)
        return self.visits[-1].end if all(other.status == "not_done" for other in later) else None

    def _break_between(self, first: int, last: int) -> int:
        """The break is taken to be at its planned time, unless the taps show it between two stops."""
        pause = self.pause
        if pause is None or not first < (pause.start + pause.end) / 2 < last:
            return 0
        length = pause.end - pause.start
        for before, after in pairwise(self.visits):
            if before.done is not None and after.arrived is not None:
                is_near = pause.start - 2 * NEAR_BREAK < before.done < pause.end + 2 * NEAR_BREAK
                if is_near and after.arrived - before.done - self._drive_to(after) > 0.75 * length:
                    return 0
        return length

    def _drive_to(self, visit: Visit) -> int:
        return visit.driving - self.drive_home * (visit is self.visits[-1])

    def drives(self) -> Iterator[tuple[Visit, Visit, int]]:
        """Yield each drive from a Done to the next stop's Arrived, with its minutes, that was surely nothing else.

        None is dropped for being slow, short of four hours, since that would make the roads look quick.
        """
        taps = [time for visit in self.visits for time in (visit.arrived, visit.done) if time is not None]
        for before, after in pairwise(self.visits):
            left, came = before.done, after.arrived
            if left is None or came is None or not 0 < came - left <= LONGEST_DRIVE:
                continue
            is_late_tap = any(_is_tapped_at_once(visit) for visit in (before, after))
            wait = after.start - before.end - self._drive_to(after)
            wait -= self.pause.within(before.end, after.start) if self.pause else 0
            near_break = self.pause and self.pause.start - NEAR_BREAK <= left <= self.pause.end + NEAR_BREAK / 2
            if not (is_late_tap or near_break or wait > LONGEST_WAIT or any(left < time < came for time in taps)):
                yield before, after, came - left


def _is_tapped_at_once(visit: Visit) -> bool:
    if visit.arrived is None or visit.done is None:
        return False
    return visit.done - visit.arrived < SHORTEST_SHARE * visit.minutes
