"""Put the emergency reserves, and then the parts, on days (sections 3.3.4 and 3.3.5)."""

from collections import Counter, defaultdict
from datetime import date

from geo_scheduler.model import DAY, Case, Hold, Piece, Team, days_between
from geo_scheduler.model.sites import with_sites
from geo_scheduler.model.timeline import limits_of

from .parts import Part
from .teams import Crews, Queues

FORGIVEN = 2  # minutes by which a day may pass its limit, as in the printed schedule


def hold_reserves(case: Case) -> list[Hold]:
    """Hold each week's reserve on its reserve day, and what is more than a day on the days before; or else daily."""
    holds = []
    for week in case.reserve_weeks:
        if week.shares:
            holds += [Hold(week.team, day, share) for day, share in zip(week.days, week.shares, strict=True) if share]
            continue
        left = week.minutes
        calendar = case.problem.teams[week.team].calendar
        for day in week.days:
            if minutes := left if day == week.days[-1] else min(left, calendar.on(day).day_minutes):
                holds.append(Hold(week.team, day, minutes))
                left -= minutes
    return holds


def place_on_days(case: Case, queues: Queues, crews: Crews, holds: list[Hold]) -> list[Piece]:
    """Return the pieces, still without clock times. A lead's part takes its partners' along."""
    board = _Board(case, crews, holds)
    weeks = [[[part for part in queue if part.role == 1] for queue in week.values()] for week in queues]
    for week in weeks:
        for part in (part for queue in week for part in queue if part.fixed):
            board.place(part, part.earliest)
        for queue in week:
            for n, part in enumerate(queue):
                if part.fixed:
                    board.place_before(part, [other for other in queue[:n] if other.work is part.work])
    for queue in (queue for week in weeks for queue in week):
        for part in queue:
            if part not in board.day_of:
                last = next(other for other in reversed(queue) if other.work is part.work and other.phase is part.phase)
                board.place_forwards(part, last)
    minutes: Counter[tuple[str, int, date, tuple[str, ...]]] = Counter()
    for part, day in board.day_of.items():
        minutes[part.work.name, part.phase.number, day, board.teams(part)] += part.minutes - part.round_trip
    return list(with_sites(case.problem, (Piece(*key, length) for key, length in minutes.items())))


class _Board:
    def __init__(self, case: Case, crews: Crews, holds: list[Hold]) -> None:
        self.problem, self.crews = case.problem, crews
        self.load = Counter({(hold.team, hold.day): hold.minutes for hold in holds})
        self.visited: dict[tuple[str, date], set[str]] = defaultdict(set)
        self.day_of: dict[Part, date] = {}
        self.reached: dict[str, date] = {}  # the day that each work has got to

    def teams(self, part: Part) -> tuple[str, ...]:
        return tuple(self.crews[part.work.name][role] for role in range(1, part.phase.teams + 1))

    def _added(self, part: Part, team: str, day: date) -> int:
        """Parts at one site on one day share one trip."""
        return part.minutes - part.round_trip * (part.site in self.visited[team, day])

    def _fits(self, part: Part, day: date, roles: int | None = None) -> bool:
        return all(
            team.works_on(day)
            and self.load[team.name, day] + self._added(part, team.name, day) <= self._room(team, day) + FORGIVEN
            for team in map(self.problem.teams.__getitem__, self.teams(part)[:roles])
        )

    def _room(self, team: Team, day: date) -> int:
        """Return the most minutes that a day may hold. An absence leaves the longest stretch beside it."""
        if not team.part_absences:
            return team.calendar.on(day).longest
        limits = limits_of(self.problem, team, day)
        return min(limits.longest, limits.between(*limits.longest_stretch))

    def place(self, part: Part, day: date) -> None:
        self.day_of[part] = day
        for team in self.teams(part):
            self.load[team, day] += self._added(part, team, day)
            self.visited[team, day].add(part.site)

    def place_before(self, fixed: Part, earlier: list[Part]) -> None:
        """Work backwards from a fixed part. What finds no room piles up on its earliest working day."""
        day = fixed.earliest - DAY * (fixed.phase.shift == "morning")
        for part in reversed(earlier):
            if part.fixed:
                return
            days = days_between(part.earliest, day)
            crew = [self.problem.teams[team] for team in self.teams(part)]
            first = next((d for d in days if all(team.works_on(d) for team in crew)), fixed.earliest)
            day = next((d for d in reversed(days) if self._fits(part, d)), min(first, max(day, part.earliest)))
            self.place(part, day)

    def place_forwards(self, part: Part, last: Part) -> None:
        """Take the first day with room. Where the lead has none, the phase's short last stage may go first."""
        name, until = part.work.name, self.problem.settings.schedule_until
        for day in days_between(max(part.earliest, self.reached.get(name, date.min)), until):
            if self._fits(part, day):
                self.place(part, day)
                self.reached[name] = day
                return
            if last not in self.day_of and not self._fits(part, day, roles=1) and self._fits(last, day):
                self.place(last, day)
        self.reached[name] = until + DAY
