"""The least score of a tiny case, proved by CP-SAT.

It covers teams with the same hours and no break, whole weeks' working days, materials dates, fixed dates,
shifts, joint phases and splits. Every work must be on time.
"""

from itertools import pairwise, permutations
from math import ceil

from ortools.sat.python import cp_model

from geo_scheduler.model import MIN_PIECE


def least_score(case):
    """Return the fewest minutes of driving and overtime, or None if some work has to be late."""
    model, problem = cp_model.CpModel(), case.problem
    calendar = problem.settings.calendar
    days = calendar.workdays_between(problem.settings.start, problem.settings.schedule_until)
    stops = {(team, day): [] for team in problem.teams for day in days}
    roles = [_add_work(model, case, work, days, stops) for work in problem.works.values()]
    model.add(roles[0][0] == 0)  # the teams are alike, so any of them may lead the first work
    model.minimize(sum(_add_route(model, case, own) for own in stops.values()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return round(solver.objective_value) if status == cp_model.OPTIMAL else None


def _add_work(model, case, work, days, stops):
    """Add a work's pieces to the teams' possible stops, and return each team's role."""
    teams, calendar = list(case.problem.teams), case.problem.settings.calendar
    roles = [model.new_int_var(0, len(teams) - 1, "") for _ in teams]  # each team's role
    model.add_all_different(roles)
    days = [day for day in days if case.problem.earliest_day(work) <= day <= work.deadline]
    pieces = [{day: _piece(model, calendar, phase, day) for day in days} for phase in work.phases]
    for phase, own in zip(work.phases, pieces, strict=True):
        model.add(sum(length for _, _, length in own.values()) == phase.on_site)
        if phase.kept_whole:
            fewest = ceil(phase.on_site / (calendar.longest - case.travel.round_trip("Base", work.name)))
            model.add(sum(there for there, _, _ in own.values()) <= fewest + (fewest > 1))
        for team, role in zip(teams, roles, strict=True):
            on_it = model.new_bool_var("")
            model.add(role < phase.teams).only_enforce_if(on_it)
            model.add(role >= phase.teams).only_enforce_if(~on_it)
            shares = []
            for day, (there, start, length) in own.items():
                both = model.new_bool_var("")
                model.add_min_equality(both, [there, on_it])
                shares.append(_share(model, both, length, min(phase.on_site, calendar.longest)))
                stops[team, day].append((work.name, both, start, shares[-1]))
            model.add(sum(shares) == phase.on_site * on_it)  # implied, but it gives the proof its lower bounds
    for (phase, before), (_, after) in pairwise(zip(work.phases, pieces, strict=True)):
        for day, (there, start, length) in before.items():
            for other, (later, begins, _) in after.items():
                if other < day or (other == day and phase.shift == "afternoon"):
                    model.add_bool_or(~there, ~later)
                elif other == day:
                    model.add(begins >= start + length).only_enforce_if(there, later)
    return roles


def _piece(model, calendar, phase, day):
    there, length = model.new_bool_var(""), model.new_int_var(0, phase.on_site, "")
    start = model.new_int_var(calendar.afternoon_start * (phase.shift == "afternoon"), 1440, "")
    model.add(length >= min(MIN_PIECE, phase.on_site)).only_enforce_if(there)
    model.add(length == 0).only_enforce_if(~there)
    if phase.fixed_date:
        model.add(there == (day == phase.fixed_date))
    return there, start, length


def _add_route(model, case, stops):
    """Return one team-day's driving and overtime."""
    calendar, drive = case.problem.settings.calendar, case.travel.between
    leaves, returns = (model.new_int_var(calendar.day_start, calendar.day_start + calendar.longest, "") for _ in "lr")
    arcs, driving = [(0, 0, model.new_bool_var(""))], 0
    for n, (site, there, start, length) in enumerate(stops, 1):
        first, last = model.new_bool_var(""), model.new_bool_var("")
        arcs += [(n, n, ~there), (0, n, first), (n, 0, last)]
        model.add_implication(there, ~arcs[0][2])
        model.add(start >= leaves + drive("Base", site)).only_enforce_if(first)
        model.add(returns >= start + length + drive(site, "Base")).only_enforce_if(last)
        driving += drive("Base", site) * first + drive(site, "Base") * last
    for (a, (site, _, start, length)), (b, (other, _, begins, _)) in permutations(enumerate(stops, 1), 2):
        arcs.append((a, b, follows := model.new_bool_var("")))
        model.add(begins >= start + length + drive(site, other)).only_enforce_if(follows)
        driving += drive(site, other) * follows
    model.add_circuit(arcs)
    overtime = model.new_int_var(0, calendar.overtime_minutes, "")
    model.add(overtime >= returns - leaves - calendar.day_minutes)
    model.add(returns - leaves >= driving + sum(length for *_, length in stops))
    return driving + overtime


def _share(model, there, length, most):
    """Return a team's minutes of a piece: all of them if it is there, and else none."""
    share = model.new_int_var(0, most, "")
    model.add(share == length).only_enforce_if(there)
    model.add(share <= most * there)
    return share
