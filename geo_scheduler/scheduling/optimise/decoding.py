"""A search's best state as pieces and holds."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from geo_scheduler.model import Calendar, Case, Hold, Piece, ReserveWeek

from .encoding import Scope
from .records import State, columns

Minutes = Mapping[tuple[str, date], int]  # by team and day


def pieces_of(scope: Scope, state: State) -> Iterator[Piece]:
    counts, stops = columns(state.routes)["count"], columns(state.stops)
    for slot in counts.nonzero()[0].tolist():
        day, team = scope.days[slot // len(scope.teams)], slot % len(scope.teams)
        pause = scope.case.problem.break_on(scope.base, day)
        for index, row, minutes, start in stops[slot, : counts[slot]][["work", "phase", "minutes", "start"]].tolist():
            if state.crews[index, 0] == team:
                work, phase = scope.phases[row]
                teams = tuple(scope.teams[role].name for role in state.crews[index, : phase.teams])
                ends = pause.to_clock(start + minutes, ending=True)
                yield Piece(work.name, phase.number, day, teams, minutes, pause.to_clock(start), ends)


def time_away(scope: Scope, state: State) -> dict[tuple[str, date], int]:
    keys = ((team.name, day) for day in scope.days for team in scope.teams)
    return dict(zip(keys, columns(state.routes).away.tolist(), strict=True))


def holds_for(case: Case, pieces: Sequence[Piece], away: Minutes, former: Sequence[Hold]) -> Iterator[Hold]:
    """Hold each week's reserve (rule 10), on the days that it had before if they still do as well."""
    works, before = case.problem.works, Counter[tuple[str, date]]()
    fixed = {(team, p.day) for p in pieces if works[p.work].phase(p.phase).fixed_date for team in p.teams}
    for hold in former:
        before[hold.team, hold.day] += hold.minutes
    for week in case.reserve_weeks:
        calendar = case.problem.teams[week.team].calendar
        loads = [away.get((week.team, day), 0) for day in week.days]
        firm = 0 if (week.team, week.days[0]) in fixed else min(week.minutes, calendar.day_minutes)
        held = _spread(week, calendar, loads, firm)
        kept = [before[week.team, day] for day in week.days]
        fits = kept[0] >= firm and all(load + more <= calendar.longest for load, more in zip(loads, kept, strict=True))
        if fits and sum(kept) == week.minutes:
            held = kept
        yield from (Hold(week.team, day, minutes) for day, minutes in zip(week.days, held, strict=True) if minutes)


def _spread(week: ReserveWeek, calendar: Calendar, loads: Sequence[int], firm: int) -> list[int]:
    """Fill idle normal hours first, and then overtime. A reserve day that is full takes overtime last."""
    held = [firm] + [0] * (len(loads) - 1)
    order = [*range(bool(firm), len(loads))]
    for limit, days in ((calendar.day_minutes, order), (calendar.longest, [*order, 0])):
        for n in days:
            held[n] += max(0, min(week.minutes - sum(held), limit - loads[n] - held[n]))
    return held
