"""The bases' solutions as one schedule of pieces and holds."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import Calendar, Case, Hold, Piece, ReserveWeek, Schedule

from ..records import Solution, columns
from .scope import Scope

TeamAndDay = tuple[str, date]


class BaseSchedule(NamedTuple):
    pieces: list[Piece]
    away: dict[TeamAndDay, int]  # minutes


def decode(scope: Scope, solution: Solution) -> BaseSchedule:
    """Return a solution's pieces, with their times on the wall clock, and each team's time away."""
    slots = [(team.name, day) for day in scope.days for team in scope.teams]
    away = dict(zip(slots, columns(solution.routes).away.tolist(), strict=True))
    return BaseSchedule(list(_pieces(scope, solution)), away)


def _pieces(scope: Scope, solution: Solution) -> Iterator[Piece]:
    counts = columns(solution.routes)["count"]
    stops = columns(solution.stops)[["work", "phase", "minutes", "start"]]
    for slot in counts.nonzero()[0].tolist():
        day_index, team = divmod(slot, len(scope.teams))
        day = scope.days[day_index]
        midday = scope.break_on(day)
        for work_index, phase_index, minutes, start in stops[slot, : counts[slot]].tolist():
            crew = solution.crews[work_index]
            if crew[0] == team:  # each piece is taken from its lead's route
                work, phase = scope.phases[phase_index]
                teams = tuple(scope.teams[member].name for member in crew[: phase.teams])
                end = midday.to_clock(start + minutes, ending=True)
                yield Piece(work.name, phase.number, day, teams, minutes, midday.to_clock(start), end)


def join_bases(case: Case, bases: Sequence[BaseSchedule], previous: Schedule) -> Schedule:
    """Return the whole schedule, with its reserves. A piece that has not changed stays the very piece that it was."""
    former = {_essence(piece): piece for piece in previous.pieces}
    pieces = [former.get(_essence(piece), piece) for base in bases for piece in base.pieces]
    away = {key: minutes for base in bases for key, minutes in base.away.items()}
    holds = list(_holds(case, pieces, away, previous.holds))
    if set(pieces) == set(previous.pieces) and set(holds) == set(previous.holds):
        return Schedule(previous.pieces, previous.holds)
    return Schedule(tuple(sorted(pieces, key=lambda piece: (piece.when, piece.teams))), tuple(holds))


def _essence(piece: Piece) -> tuple[object, ...]:
    return piece.work, piece.phase, piece.day, frozenset(piece.teams), piece.minutes, piece.start, piece.end


def _holds(
    case: Case, pieces: Sequence[Piece], away: Mapping[TeamAndDay, int], former: Sequence[Hold]
) -> Iterator[Hold]:
    """Hold each week's reserve (rule 10), on the days that it had before if they still do as well."""
    fixed = [piece for piece in pieces if case.problem.works[piece.work].phase(piece.phase).fixed_date]
    freed = {(team, piece.day) for piece in fixed for team in piece.teams}
    held_before: Counter[TeamAndDay] = Counter()
    for hold in former:
        held_before[hold.team, hold.day] += hold.minutes

    for week in case.reserve_weeks:
        calendar = case.problem.teams[week.team].calendar
        loads = [away.get((week.team, day), 0) for day in week.days]
        on_reserve_day = 0 if (week.team, week.days[0]) in freed else min(week.minutes, calendar.day_minutes)
        held = [held_before[week.team, day] for day in week.days]
        fits = all(load + minutes <= calendar.longest for load, minutes in zip(loads, held, strict=True))
        if not fits or held[0] < on_reserve_day or sum(held) != week.minutes:
            held = _spread(week, calendar, loads, on_reserve_day)
        yield from (Hold(week.team, day, minutes) for day, minutes in zip(week.days, held, strict=True) if minutes)


def _spread(week: ReserveWeek, calendar: Calendar, loads: Sequence[int], on_reserve_day: int) -> list[int]:
    """Fill idle normal hours first, and then overtime. A reserve day that holds its share takes overtime last."""
    held = [on_reserve_day] + [0] * (len(loads) - 1)
    open_days = range(1 if on_reserve_day else 0, len(loads))
    for limit, days in ((calendar.day_minutes, open_days), (calendar.longest, [*open_days, 0])):
        for n in days:
            held[n] += max(0, min(week.minutes - sum(held), limit - loads[n] - held[n]))
    return held
