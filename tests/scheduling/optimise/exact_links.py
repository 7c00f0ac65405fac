"""The links between a tiny case's works, for the CP-SAT model.

`pieces` gives each phase's possible piece on each day, by work and phase number.
"""

from collections import defaultdict
from itertools import combinations, product

from geo_scheduler.model.calendar import MINUTES_A_DAY


def add_order(model, problem, pieces):
    for work in problem.works.values():
        first = work.phases[0]
        for name in work.after:
            last = problem.works[name].phases[-1]
            add_sequence(model, pieces[name, last.number], pieces[work.name, first.number], first.wait_days)


def add_sequence(model, before, after, wait_days):
    """Keep all of one phase's pieces before all of another's, by so many days."""
    for (day, piece), (other, later) in product(before.items(), after.items()):
        if (other - day).days < wait_days:
            model.add_bool_or(~piece.there, ~later.there)
        elif other == day:
            model.add(later.start >= piece.end).only_enforce_if(piece.there, later.there)


def add_shared_outages(model, problem, pieces):
    """Return the price of the windows' minutes."""
    minutes = 0
    for members in problem.outage_groups.values():
        on = model.new_int_var(0, problem.settings.schedule_until.toordinal(), "")
        opens = model.new_int_var(0, MINUTES_A_DAY, "")
        length = model.new_int_var(max(phase.on_site for _, phase in members), MINUTES_A_DAY, "")
        for work, phase in members:
            own = pieces[work.name, phase.number]
            model.add_exactly_one(piece.there for piece in own.values())
            for day, piece in own.items():
                model.add(on == day.toordinal()).only_enforce_if(piece.there)
                model.add(opens <= piece.start).only_enforce_if(piece.there)
                model.add(piece.end <= opens + length).only_enforce_if(piece.there)
        minutes += length
    return round(problem.settings.weights.outage_window) * minutes


def add_equipment(model, case, pieces):
    """Give each piece one of the machines. The drives are short and straight, so a night is enough for any move."""
    problem = case.problem
    uses = defaultdict(list)
    for work in problem.works.values():
        for phase in work.phases:
            site = work.site_of(phase)
            for name, (day, piece) in product(phase.equipment, pieces[work.name, phase.number].items()):
                kind = problem.equipment_for(work, name)
                uses[kind, day].append((site, piece, model.new_int_var(1, kind.count, "")))
                if kind.base not in ("", work.base):
                    arrival = problem.bases[kind.base].calendar.day_start + case.travel.between(kind.base, site)
                    model.add(piece.start >= arrival).only_enforce_if(piece.there)
    for own in uses.values():
        for (here, piece, machine), (there, other, others_machine) in combinations(own, 2):
            apart, sooner, later = (model.new_bool_var("") for _ in range(3))
            model.add_bool_or(~piece.there, ~other.there, apart, sooner, later)
            model.add(machine != others_machine).only_enforce_if(apart)
            model.add(other.start >= piece.end + case.travel.between(here, there)).only_enforce_if(sooner)
            model.add(piece.start >= other.end + case.travel.between(there, here)).only_enforce_if(later)
