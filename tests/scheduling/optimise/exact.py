"""The least score of a tiny case, proved by CP-SAT.

It covers teams with the same hours, a few working days in a row, materials dates, fixed dates, afternoons, joint
phases and splits, each team's own break, the shift's end and rest, and the links of `exact_links`.
Every work must be on time.
A team's day is timed on its working clock, which stands still during its break.
"""

from itertools import pairwise, permutations
from math import ceil
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from geo_scheduler.model import MIN_PIECE, SHORT_PHASE
from geo_scheduler.model.calendar import LONGEST_UNBROKEN, MINUTES_A_DAY
from tests.scheduling.optimise.exact_links import add_equipment, add_order, add_sequence, add_shared_outages

EACH_IDLE_DAY = 0.1  # of `weights.split`, for a day on which a begun phase waits


class Piece(NamedTuple):
    """A phase's possible piece on one day. `start` and `end` are on the wall clock."""

    there: Any
    start: Any
    end: Any
    length: Any
    holds_break: Any
    break_start: Any


class Stop(NamedTuple):
    """One team's possible part in a piece."""

    site: str
    there: Any
    length: Any
    piece: Piece


class Route(NamedTuple):
    is_out: Any
    leaves: Any
    returns: Any
    score: Any


def least_score(case):
    """Return the least driving, overtime and price of splits and windows, or None if some work has to be late."""
    model = cp_model.CpModel()
    problem = case.problem
    calendar = problem.settings.calendar
    days = calendar.workdays_between(problem.settings.start, problem.settings.schedule_until)
    stops = {(team, day): [] for team in problem.teams for day in days}
    pieces = {
        (work.name, phase.number): {
            day: _piece(model, calendar, phase, day)
            for day in days
            if problem.earliest_day(work) <= day <= work.deadline
        }
        for work in problem.works.values()
        for phase in work.phases
    }
    roles, prices = zip(*(_add_work(model, case, work, pieces, stops) for work in problem.works.values()), strict=True)
    add_order(model, problem, pieces)
    add_equipment(model, case, pieces)
    windows = add_shared_outages(model, problem, pieces)
    model.add(roles[0][0] == 0)  # the teams are alike, so any of them may lead the first work
    routes = {key: _add_route(model, case, own) for key, own in stops.items()}
    for team in problem.teams:
        for before, after in pairwise(routes[team, day] for day in days):
            rest = MINUTES_A_DAY + after.leaves - before.returns
            model.add(rest >= calendar.rest_minutes).only_enforce_if(before.is_out, after.is_out)
    model.minimize(sum(route.score for route in routes.values()) + sum(prices) + windows)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


def split_prices(problem, phase):
    """Return the price of a further visit to a phase, and that of a day on which it is left open."""
    weight = problem.settings.weights.split
    return round(weight * (phase.on_site <= SHORT_PHASE)), round(weight * EACH_IDLE_DAY)


def _add_work(model, case, work, all_pieces, stops):
    """Add a work's pieces to the teams' possible stops. Return each team's role, and the price of its splits."""
    teams = list(case.problem.teams)
    calendar = case.problem.settings.calendar
    roles = [model.new_int_var(0, len(teams) - 1, "") for _ in teams]
    model.add_all_different(roles)
    pieces = [all_pieces[work.name, phase.number] for phase in work.phases]
    price = 0
    for phase, own in zip(work.phases, pieces, strict=True):
        model.add(sum(piece.length for piece in own.values()) == phase.on_site)
        price += _price_of_splits(model, case.problem, phase, [piece.there for piece in own.values()])
        if phase.kept_whole:
            fewest = ceil(phase.on_site / (calendar.longest - case.travel.round_trip("Base", work.site_of(phase))))
            model.add(sum(piece.there for piece in own.values()) <= fewest + (fewest > 1))
        for team, role in zip(teams, roles, strict=True):
            on_it = model.new_bool_var("")
            model.add(role < phase.teams).only_enforce_if(on_it)
            model.add(role >= phase.teams).only_enforce_if(~on_it)
            shares = []
            for day, piece in own.items():
                both = model.new_bool_var("")
                model.add_min_equality(both, [piece.there, on_it])
                shares.append(_share(model, both, piece.length, min(phase.on_site, calendar.longest)))
                stops[team, day].append(Stop(work.site_of(phase), both, shares[-1], piece))
            model.add(sum(shares) == phase.on_site * on_it)  # implied, but it gives the proof its lower bounds
    for (phase, before), (following, after) in pairwise(zip(work.phases, pieces, strict=True)):
        add_sequence(model, before, after, max(following.wait_days, phase.shift == "afternoon"))
    return roles, price


def _price_of_splits(model, problem, phase, visits):
    """Over three days, a phase can be left open only on the middle one."""
    assert len(visits) <= 3
    further_visit, idle_day = split_prices(problem, phase)
    is_left_open = model.new_bool_var("")
    if len(visits) == 3:
        model.add_bool_or(~visits[0], visits[1], ~visits[2], is_left_open)
    return further_visit * (sum(visits) - 1) + idle_day * is_left_open


def _piece(model, calendar, phase, day):
    there = model.new_bool_var("")
    length = model.new_int_var(0, phase.on_site, "")
    start = model.new_int_var(calendar.afternoon_start * (phase.shift == "afternoon"), MINUTES_A_DAY, "")
    model.add(length >= min(MIN_PIECE, phase.on_site)).only_enforce_if(there)
    model.add(length == 0).only_enforce_if(~there)
    if phase.fixed_date:
        model.add(there == (day == phase.fixed_date))
    if not calendar.break_minutes:
        return Piece(there, start, start + length, length, None, None)
    holds_break = model.new_bool_var("")
    break_start = model.new_int_var(*calendar.break_starts, "")
    model.add(start < break_start).only_enforce_if(holds_break)
    model.add(break_start < start + length).only_enforce_if(holds_break)
    if phase.outage:
        model.add(length > LONGEST_UNBROKEN).only_enforce_if(holds_break)
    return Piece(there, start, start + length + calendar.break_minutes * holds_break, length, holds_break, break_start)


def _add_route(model, case, stops):
    """Add one team's day."""
    calendar = case.problem.settings.calendar
    drive = case.travel.between
    closes = calendar.day_start + calendar.longest + calendar.break_minutes
    leaves = model.new_int_var(calendar.day_start, closes, "")
    returns = model.new_int_var(calendar.day_start, closes, "")
    starts, wall_leaves, wall_returns = _add_break(model, calendar, stops, leaves, returns)
    model.add(wall_returns <= closes)
    stays_in = model.new_bool_var("")
    arcs = [(0, 0, stays_in)]
    driving = 0
    for n, (stop, start) in enumerate(zip(stops, starts, strict=True), 1):
        first = model.new_bool_var("")
        last = model.new_bool_var("")
        arcs += [(n, n, ~stop.there), (0, n, first), (n, 0, last)]
        model.add_implication(stop.there, ~stays_in)
        model.add(start >= leaves + drive("Base", stop.site)).only_enforce_if(first)
        model.add(returns >= start + stop.length + drive(stop.site, "Base")).only_enforce_if(last)
        driving += drive("Base", stop.site) * first + drive(stop.site, "Base") * last
    for (a, stop), (b, other) in permutations(enumerate(stops), 2):
        arcs.append((a + 1, b + 1, follows := model.new_bool_var("")))
        model.add(starts[b] >= starts[a] + stop.length + drive(stop.site, other.site)).only_enforce_if(follows)
        driving += drive(stop.site, other.site) * follows
    model.add_circuit(arcs)
    model.add(returns - leaves >= driving + sum(stop.length for stop in stops))
    return Route(
        ~stays_in, wall_leaves, wall_returns, driving + _overtime(model, calendar, returns - leaves, wall_returns)
    )


def _add_break(model, calendar, stops, leaves, returns):
    """Return the stops' starts on the working clock, and when the team leaves and returns on the wall clock."""
    minutes = calendar.break_minutes
    if not minutes:
        return [stop.piece.start for stop in stops], leaves, returns
    is_taken = model.new_bool_var("")
    begins = model.new_int_var(*calendar.break_starts, "")
    model.add(returns - leaves <= LONGEST_UNBROKEN).only_enforce_if(~is_taken)

    def is_over_by(moment):
        over = model.new_bool_var("")
        model.add_implication(over, is_taken)
        model.add(begins <= moment).only_enforce_if(over)
        model.add(begins >= moment).only_enforce_if(is_taken, ~over)
        return over

    starts = []
    for _, there, length, piece in stops:
        start = model.new_int_var(0, MINUTES_A_DAY, "")
        is_after = is_over_by(start)
        model.add(piece.start == start + minutes * is_after).only_enforce_if(there)
        model.add_bool_and(is_taken, ~is_after).only_enforce_if(there, piece.holds_break)
        model.add(begins == piece.break_start).only_enforce_if(there, piece.holds_break)
        model.add(begins >= start + length).only_enforce_if(there, is_taken, ~is_after, ~piece.holds_break)
        starts.append(start)
    return starts, leaves + minutes * is_over_by(leaves), returns + minutes * is_over_by(returns)


def _overtime(model, calendar, away, returns):
    overtime = model.new_int_var(0, calendar.overtime_minutes, "")
    model.add(overtime >= away - calendar.day_minutes)
    if not calendar.flexible_start:
        shift_ends = calendar.day_start + calendar.day_minutes + calendar.break_minutes
        leaves_after_hours = model.new_bool_var("")
        model.add(overtime >= away).only_enforce_if(leaves_after_hours)
        model.add(overtime >= returns - shift_ends).only_enforce_if(~leaves_after_hours)
    return overtime


def _share(model, there, length, most):
    """Return a team's minutes of a piece: all of them if it is there, and else none."""
    share = model.new_int_var(0, most, "")
    model.add(share == length).only_enforce_if(there)
    model.add(share <= most * there)
    return share
