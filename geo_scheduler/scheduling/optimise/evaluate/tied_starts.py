"""When a tied stop can start and must end, by the works before and after it and by its machines (rules 14 and 16).

The passes ask this as they go through a group's stops, handing each machine on from one use to the next.
"""

from ..compiling import inlined, kernel
from ..records import NEVER, NONE, Data, Solution, Stop, TimingSpace
from .clock import trial_end, trial_start
from .lookups import drive
from .ties import follows, share_equipment, tied_stop, waits_for


@kernel
def first_tied_start(data: Data, solution: Solution, space: TimingSpace, slot: int, stop: Stop) -> int:
    """Return when the works before a stop are over and its machines can be there, on its wall clock."""
    start = -NEVER
    for n in range(space.tied_count[0] if stop.begins_work else 0):
        other = tied_stop(solution, space, n)
        if follows(data, stop, other):
            start = max(start, trial_end(data, space.tied[n].slot, other))
    for kind in range(len(data.ties.equipment)):
        if data.phases[stop.phase].equipment >> kind & 1:
            start = max(start, _arrival(data, space, _best_machine(data, space, kind, stop.site, -NEVER), stop.site))
    return max(stop.night_opens, start + data.team_days[slot].zone)


@inlined
def _arrival(data: Data, space: TimingSpace, machine: int, site: int) -> int:
    state = space.machines[machine]
    return -NEVER if state.site == NONE else state.free_from + drive(data, state.site, site)


@kernel
def _best_machine(data: Data, space: TimingSpace, kind: int, site: int, start: int) -> int:
    """Return the last machine to reach a site by `start`, which leaves the others free; if none does, the first."""
    equipment = data.ties.equipment[kind]
    best = equipment.first_machine
    for machine in range(best + 1, best + equipment.count):
        arrives = _arrival(data, space, machine, site)
        to_beat = _arrival(data, space, best, site)
        if (start < to_beat and arrives < to_beat) or to_beat < arrives <= start:
            best = machine
    return best


@kernel
def take_machines(data: Data, space: TimingSpace, slot: int, stop: Stop) -> None:
    """Give a stop its machines, now that it has its trial start."""
    for kind in range(len(data.ties.equipment)):
        if data.phases[stop.phase].equipment >> kind & 1:
            machine = space.machines[_best_machine(data, space, kind, stop.site, trial_start(data, slot, stop))]
            machine.free_from = trial_end(data, slot, stop)
            machine.site = stop.site


@kernel
def last_tied_ends(data: Data, solution: Solution, space: TimingSpace, stop: Stop) -> tuple[int, int]:
    """Estimate when a stop must end for those that wait for it, and when it should if they are to need no overtime."""
    must_end = NEVER
    should_end = NEVER
    for n in range(space.tied_count[0]):
        other = tied_stop(solution, space, n)
        if not waits_for(data, other, stop):
            continue
        move = NONE
        for kind in range(len(data.ties.equipment)):
            if share_equipment(data, stop, other) >> kind & 1 and data.ties.equipment[kind].count == 1:
                move = drive(data, stop.site, other.site)
        if move != NONE or follows(data, other, stop):
            must_end = min(must_end, other.latest - max(0, move))
            should_end = min(should_end, other.latest_normal - max(0, move))
    return must_end, should_end
