"""Whether it is a machine that a phase lacks on some days, and who has it then."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise

from geo_scheduler.model import MIN_PIECE, Equipment, Text

from .notes import listed
from .room import Room
from .roster import Stretch
from .rules.equipment import Use, machines_of


@dataclass(frozen=True)
class MachineRoom:
    """An estimate, like the `Room` that it adds to. It picks the words for a cause, and judges no rule."""

    room: Room
    uses: Mapping[Equipment, Sequence[Use]]

    def shortage(self, days: Sequence[date], minutes: int) -> tuple[Equipment, str] | None:
        """Return the kind that keeps the phase from so many minutes on site, with the works that have it."""
        room = self.room
        for kind in machines_of(room.roster.case, room.work, room.phase):
            hours = {day: own for day in days if (own := room.site_hours(day))}
            rivals = {day: self._rivals(kind, own) for day, own in hours.items()}
            free = {day: self._free(kind, own, rivals[day]) for day, own in hours.items()}
            if any(rivals.values()) and self._is_short(hours, free, minutes):
                return kind, _who_has_it([use for own in rivals.values() for use in own])
        return None

    def _is_short(self, hours: Mapping[date, Stretch], free: Mapping[date, int], minutes: int) -> bool:
        """Where the teams have the time, a machine that is mostly taken is to blame even if its gaps add up."""
        if sum(free.values()) < minutes <= sum(own.minutes for own in hours.values()):
            return True
        of_teams = {day: self.room.supply([day]) for day in hours}
        together = sum(min(free[day], of_teams[day]) for day in hours)
        is_mostly_taken = 2 * sum(free.values()) < sum(own.minutes for own in hours.values())
        return minutes <= sum(of_teams.values()) and (together < minutes or is_mostly_taken)

    def _rivals(self, kind: Equipment, hours: Stretch) -> list[Use]:
        others = (use for use in self.uses.get(kind, ()) if use.piece.work != self.room.work.name)
        return [use for use in others if use.times.within(*hours).minutes]

    def _free(self, kind: Equipment, hours: Stretch, rivals: Sequence[Use]) -> int:
        """Return the minutes of these hours in which some machine could be at the site for long enough."""
        phase = self.room.phase
        site = self.room.work.site_of(phase)
        drive = self.room.roster.case.travel.between
        away = [
            hours.within(use.times.start - drive(site, use.site), use.times.end + drive(use.site, site))
            for use in rivals
        ]
        parts = [Stretch(*ends) for ends in pairwise(sorted({*hours, *(end for own in away for end in own)}))]
        runs = groupby(parts, key=lambda part: sum(own.within(*part).minutes > 0 for own in away) < kind.count)
        lengths = [sum(part.minutes for part in run) for is_free, run in runs if is_free]
        least = min(phase.on_site if phase.kept_whole else MIN_PIECE, phase.on_site, hours.minutes)
        return sum(length for length in lengths if length >= least)


def _who_has_it(uses: Sequence[Use]) -> str:
    days: dict[str, list[date]] = {}
    for use in uses:
        days.setdefault(use.piece.work, []).append(use.piece.day)
    return listed([_has_it(work, min(own), max(own)) for work, own in days.items()])


def _has_it(work: str, first: date, last: date) -> Text:
    if first == last:
        return Text("{work} on {day}", work=work, day=first)
    return Text("{work} from {first} to {last}", work=work, first=first, last=last)
