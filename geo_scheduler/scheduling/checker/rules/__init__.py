"""The rules of a valid schedule, one function each and one module a topic. No scheduler shares this code."""

from collections.abc import Sequence
from datetime import date

from geo_scheduler.model import Breach, Case, Schedule, TeamDay

from ..roster import Roster
from . import breaks, crews, dates, equipment, hours, order, phases, reserves, rest, shared_outages, splitting
from .crews import changed_teams
from .dates import holds_pin, keeps_promise, open_promises
from .phases import is_done

__all__ = ["breaches", "changed_teams", "holds_pin", "is_done", "keeps_promise", "open_promises"]


def breaches(case: Case, schedule: Schedule, days: Sequence[TeamDay], roster: Roster) -> list[Breach]:
    found: list[Breach] = []
    for name, pieces in schedule.by_work.items():
        work = case.problem.works[name]
        found += phases.in_order(roster, work, pieces)
        found += crews.same_teams(case, work, pieces)
        found += order.after_its_predecessors(roster, schedule, work)
        for phase in work.phases:
            if own := [piece for piece in pieces if piece.phase == phase.number]:
                found += phases.right_length(roster, phase, own)
                found += crews.all_together(phase, own)
                found += dates.not_too_soon(case, work, phase, own)
                found += dates.on_its_date(case, phase, own)
                found += dates.in_its_shift(case, work, phase, own[0], pieces)
                found += dates.on_working_days(case, phase, own)
                found += order.after_its_wait(schedule, work, phase, own[0])
                found += equipment.brought_in_time(roster, work, phase, own)
                found += splitting.kept_whole(roster, work, phase, own)
                found += breaks.taken_together(roster, own)
    for duty in roster.duties.values():
        found += hours.clear_of_absences(duty)
        found += hours.time_to_drive(duty)
        found += hours.within_hours(case, schedule, duty)
        found += breaks.one_whole_break(duty)
        found += breaks.clear_of_stops(case, schedule, duty)
        found += breaks.in_its_window(case, schedule, duty)
        found += rest.rested(roster, duty)
        found += rest.days_running(roster, duty)
    for day in days:
        found += hours.within_load(case, day)
    found += dates.pins_held(case, schedule)
    found += dates.promises_kept(case, schedule)
    found += shared_outages.in_one_window(case, schedule)
    found += equipment.enough_machines(roster, schedule)
    found += reserves.held(case, schedule, days)
    return sorted(dict.fromkeys(found), key=lambda breach: (breach.day or date.min, breach.rule))
