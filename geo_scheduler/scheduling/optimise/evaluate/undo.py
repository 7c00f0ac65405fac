"""Keeping a move or undoing it, by copying what it changed between the current and the accepted solution."""

from ..compiling import kernel
from ..records import Changes, Data, Search, Solution
from ..records.index_set import clear


@kernel
def accept_move(search: Search) -> None:
    """Make the accepted solution the same as the current one. Assumes that `changes` lists all that differs."""
    _copy_changes(search.data, search.changes, search.current, search.accepted)


@kernel
def undo_move(search: Search) -> None:
    """Make the current solution the same as the accepted one. Assumes that `changes` lists all that differs."""
    _copy_changes(search.data, search.changes, search.accepted, search.current)


@kernel
def resume_from_best(search: Search) -> None:
    copy_solution(search.data, search.best, search.current)
    copy_solution(search.data, search.best, search.accepted)


@kernel
def copy_solution(data: Data, source: Solution, target: Solution) -> None:
    for slot in range(len(data.team_days)):
        _copy_route(data, source, target, slot)
    for work in range(len(data.works)):
        _copy_work(source, target, work)
    target.totals[0] = source.totals[0]


@kernel
def _copy_changes(data: Data, changes: Changes, source: Solution, target: Solution) -> None:
    for n in range(changes.slots.size[0]):
        _copy_route(data, source, target, changes.slots.items[n])
    for n in range(changes.works.size[0]):
        _copy_work(source, target, changes.works.items[n])
    target.totals[0] = source.totals[0]
    clear(changes.slots)
    clear(changes.works)


@kernel
def _copy_route(data: Data, source: Solution, target: Solution, slot: int) -> None:
    """Copy a route, and the sums that it is part of: its day's, its week's and its team's."""
    team_day = data.team_days[slot]
    target.routes[slot] = source.routes[slot]
    for position in range(source.routes[slot].count):
        target.stops[slot, position] = source.stops[slot, position]
    target.overruns[team_day.day] = source.overruns[team_day.day]

    target.weeks[team_day.week] = source.weeks[team_day.week]
    last_day = data.team_days[data.weeks[team_day.week].last_slot].day  # a week's overrun is charged to this day
    target.overruns[last_day] = source.overruns[last_day]

    team = team_day.team
    target.teams[team] = source.teams[team]
    for region in range(source.region_stops.shape[1]):
        target.region_stops[team, region] = source.region_stops[team, region]


@kernel
def _copy_work(source: Solution, target: Solution, work: int) -> None:
    target.outcomes[work] = source.outcomes[work]
    for index in range(source.outcomes[work].count):
        target.pieces[work, index] = source.pieces[work, index]
    for role in range(source.crews.shape[1]):
        target.crews[work, role] = source.crews[work, role]
