"""The days ahead, by team. A change makes a copy, so that any number of places can be tried from one schedule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from geo_scheduler.model import Break, Case, Piece, Schedule
from geo_scheduler.model.breaks import TeamAndDay, stops_by_day, with_breaks, with_breaks_said
from geo_scheduler.model.sites import with_sites


@dataclass(frozen=True)
class Diary:
    """`pauses` has the break of each day that was changed, and `changed_works` the works with a piece that was.

    `left_days` have lost a stop, and have not been closed up yet.
    """

    stops: Mapping[TeamAndDay, Sequence[Piece]]
    by_work: Mapping[str, Sequence[Piece]]
    pauses: Mapping[TeamAndDay, Break | None]
    changed_works: frozenset[str] = frozenset()
    left_days: frozenset[TeamAndDay] = frozenset()

    @classmethod
    def of(cls, case: Case, schedule: Schedule) -> Self:
        said = Schedule(with_sites(case.problem, with_breaks_said(case, schedule).pieces))
        return cls(stops_by_day(said.pieces), said.by_work, {})

    def on(self, key: TeamAndDay) -> Sequence[Piece]:
        return self.stops.get(key, ())

    def without(self, *pieces: Piece) -> "Diary":
        """Take pieces out of all their teams' days. The stops that are left keep their times and their break."""
        diary = self
        for piece in pieces:
            for team in piece.teams:
                key = team, piece.day
                stops = diary.on(key)
                if piece in stops:
                    pause = next((stop.breaks[team] for stop in stops if team in stop.breaks), None)
                    diary = diary.with_day(key, [stop for stop in stops if stop != piece], pause)
                    diary = replace(diary, left_days=diary.left_days | {key})
        return diary

    def with_day(self, key: TeamAndDay, stops: Sequence[Piece], pause: Break | None) -> "Diary":
        gone = [stop for stop in self.on(key) if stop not in stops]
        new = [stop for stop in stops if stop not in self.on(key)]
        works = {stop.work for stop in (*gone, *new)}
        by_work = dict(self.by_work)
        for name in works:
            kept = [piece for piece in by_work.get(name, ()) if piece not in gone]
            added = [piece for piece in new if piece.work == name and piece not in kept]
            by_work[name] = sorted([*kept, *added], key=lambda piece: (piece.phase, piece.when))
        return Diary(
            stops={**self.stops, key: with_breaks(stops, {key: pause})},
            by_work=by_work,
            pauses={**self.pauses, key: pause},
            changed_works=self.changed_works | works,
            left_days=self.left_days - {key},
        )

    @property
    def changed_days(self) -> dict[TeamAndDay, Sequence[Piece]]:
        return {key: self.stops[key] for key in self.pauses}

    def pieces(self, case: Case) -> tuple[Piece, ...]:
        """Return every piece, each with its teams' breaks. A team that takes no breaks has none said."""
        teams = case.problem.teams
        pauses = {key: pause for key, pause in self.pauses.items() if teams[key[0]].calendar.break_minutes}
        pieces = (piece for own in self.by_work.values() for piece in own)
        tidy = (replace(piece, breaks={t: p for t, p in piece.breaks.items() if t in piece.teams}) for piece in pieces)
        return with_breaks(tidy, pauses)
