"""The rules of a valid schedule, one function each and one module a topic. No scheduler shares this code."""

from collections.abc import Sequence
from datetime import date

from geo_scheduler.model import Breach, Case, Schedule, TeamDay, Work

from ..duty import Duty
from ..roster import Roster
from . import breaks, crews, dates, equipment, hours, order, phases, reserves, rest, shared_outages, splitting
from .crews import changed_teams
from .dates import holds_pin, keeps_promise, open_promises
from .findings import Found
from .phases import is_done

__all__ = ["breaches", "changed_teams", "holds_pin", "is_done", "keeps_promise", "of_duty", "of_work", "open_promises"]


def breaches(case: Case, schedule: Schedule, days: Sequence[TeamDay], roster: Roster) -> list[Breach]:
    found: list[Breach] = []
    for name in schedule.by_work:
        found += of_work(case, schedule, roster, case.problem.works[name])
    for duty in roster.duties.values():
        found += of_duty(case, schedule, roster, duty)
    for day in days:
        found += hours.within_load(case, day)
    found += dates.pins_held(case, schedule)
    found += dates.promises_kept(case, schedule)
    found += shared_outages.in_one_window(case, schedule)
    found += equipment.enough_machines(roster, schedule)
    found += reserves.held(case, schedule, days)
    return sorted(dict.fromkeys(found), key=lambda breach: (breach.day or date.min, breach.rule))


def of_work(case: Case, schedule: Schedule, roster: Roster, work: Work) -> Found:
    pieces = schedule.by_work[work.name]
    yield from phases.in_order(roster, work, pieces)
    yield from crews.same_teams(case, work, pieces)
    yield from order.after_its_predecessors(roster, schedule, work)
    for phase in work.phases:
        if own := [piece for piece in pieces if piece.phase == phase.number]:
            yield from phases.right_length(roster, phase, own)
            yield from crews.all_together(phase, own)
            yield from dates.not_too_soon(case, work, phase, own)
            yield from dates.on_its_date(case, phase, own)
            yield from dates.in_its_shift(case, work, phase, own[0], pieces)
            yield from dates.on_working_days(case, phase, own)
            yield from order.after_its_wait(schedule, work, phase, own[0])
            yield from equipment.brought_in_time(roster, work, phase, own)
            yield from splitting.kept_whole(roster, work, phase, own)
            yield from breaks.taken_together(roster, own)


def of_duty(case: Case, schedule: Schedule, roster: Roster, duty: Duty) -> Found:
    yield from hours.clear_of_absences(duty)
    yield from hours.time_to_drive(duty)
    yield from hours.within_hours(case, schedule, duty)
    yield from breaks.one_whole_break(duty)
    yield from breaks.clear_of_stops(case, schedule, duty)
    yield from breaks.in_its_window(case, schedule, duty)
    yield from rest.rested(roster, duty)
    yield from rest.days_running(roster, duty)
