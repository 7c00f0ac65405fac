"""Choosing which works lose which days: those near the ruin's centre, in place or in time.

Marking writes the queue and each queued work's hole, and leaves the solution as it is. Strings of stops follow
Christiaens and Vanden Berghe's "slack induction by string removals".
"""

from ..chance import chance, pick
from ..compiling import kernel
from ..evaluate.lookups import position_of, slot_of
from ..records import NEVER, NONE, Data, RuinSpace, Solution
from ..records.index_set import add, clear
from .centre import needs_care

# A ruin's size is the effort of putting its works back, where a small work counts 1.
LEAST_EFFORT = 2
EFFORT_RANGE = 16
LARGE_WORK_EFFORT = 3
LABOUR_PER_EFFORT = 200  # making room for a late work may add 1 for each so many of its minutes

# Chances
MAKING_ROOM = 0.3  # that a late work gets a ruin as large as it needs
WITH_RELATIVES = 0.35  # that the works which chains and groups join to the centre go with it
WITH_RELATIVES_IN_NEED = 0.8  # if it needs care
STRINGS_FOR_SMALL = 0.9  # that a ruin around a small work takes strings, and not whole days
STRINGS_FOR_LARGE = 0.4
ANY_DAY = 0.5  # that strings come from any day of the horizon
SPARING = 0.5  # that a string spares some stops in its middle

LONGEST_STRING = 10  # stops
LEAST_REACH = 3  # days from the centre's, within which strings are otherwise taken
REACH_RANGE = 10
LEAST_SPAN = 2  # the days emptied by a ruin of whole days
SPAN_RANGE = 5
MOST_UNFINISHED = 3  # works that get another try


@kernel
def mark_around(data: Data, solution: Solution, space: RuinSpace, centre: int, day: int) -> None:
    """Queue the works near a work and a day, and note the days that each loses. Assumes that the queue is empty."""
    work_data = data.works[centre]
    effort = LEAST_EFFORT + pick(EFFORT_RANGE)
    late = solution.outcomes[centre].tardiness > work_data.least_tardiness
    strings = STRINGS_FOR_SMALL if work_data.small else STRINGS_FOR_LARGE
    if late and chance() < MAKING_ROOM:
        effort += pick(data.phases[work_data.first_phase].labour // LABOUR_PER_EFFORT + 1)
        _mark_days(data, solution, space, centre, day, effort, data.base.days)
    elif chance() < strings:
        _mark_strings(data, solution, space, centre, day, effort)
    else:
        _mark_days(data, solution, space, centre, day, effort, LEAST_SPAN + pick(SPAN_RANGE))

    if needs_care(data, solution, centre):
        _mark(data, space, centre, day)
        if not pick(2):
            space.holes[centre].first_day = 0
    if data.ties.relatives[centre, 0] != NONE:
        _mark_relatives(data, solution, space, centre)
    _mark_unfinished(data, solution, space)


@kernel
def _mark_relatives(data: Data, solution: Solution, space: RuinSpace, centre: int) -> None:
    """Sometimes take out the whole of a work and its nearest relatives, since each holds the others to their days."""
    if chance() >= (WITH_RELATIVES_IN_NEED if needs_care(data, solution, centre) else WITH_RELATIVES):
        return
    _mark(data, space, centre, 0)
    _mark(data, space, centre, data.base.days)
    known = data.ties.relatives.shape[1]
    for n in range(min(known, 2 + pick(known))):
        work = data.ties.relatives[centre, n]
        if work != NONE:
            _mark(data, space, work, 0)
            _mark(data, space, work, data.base.days)


@kernel
def _mark(data: Data, space: RuinSpace, work: int, day: int) -> int:
    """Widen a work's hole to a day. Return the effort that this adds, which is none if it was already queued."""
    hole = space.holes[work]
    if not add(space.queue, work):
        hole.first_day = min(hole.first_day, day)
        hole.last_day = max(hole.last_day, day)
        return 0
    hole.first_day = day
    hole.last_day = day
    return 1 if data.works[work].small else LARGE_WORK_EFFORT


@kernel
def _mark_strings(data: Data, solution: Solution, space: RuinSpace, centre: int, day: int, effort: int) -> None:
    """Take a string of stops from a route of each of the centre's neighbours, until the effort is spent."""
    longest = 1 + pick(LONGEST_STRING)
    reach = NEVER if chance() < ANY_DAY else LEAST_REACH + pick(REACH_RANGE)
    clear(space.cut_slots)
    for n in range(data.neighbours.shape[1]):
        work = data.neighbours[centre, n]
        count = solution.outcomes[work].count
        if not count or space.queue.has[work]:
            continue
        piece = solution.pieces[work, pick(count)]
        slot = slot_of(data, piece.day, solution.crews[work, pick(data.phases[piece.phase].teams)])
        related = work == centre or (abs(piece.day - day) <= reach and _could_swap(data, centre, day, work, piece.day))
        if related and add(space.cut_slots, slot):
            effort -= _mark_string(data, solution, space, slot, position_of(solution, slot, piece.phase), longest)
            if effort <= 0:
                return


@kernel
def _could_swap(data: Data, centre: int, centre_day: int, other: int, other_day: int) -> bool:
    """Return whether either work could go on the other's day."""
    centre_data = data.works[centre]
    other_data = data.works[other]
    if data.phases[centre_data.first_phase].first_day <= other_day <= max(centre_data.deadline, centre_day):
        return True
    return data.phases[other_data.first_phase].first_day <= centre_day <= other_data.deadline


@kernel
def _mark_string(data: Data, solution: Solution, space: RuinSpace, slot: int, position: int, longest: int) -> int:
    """Mark a run of stops that takes in one position, perhaps sparing some in its middle. Return its effort."""
    count = solution.routes[slot].count
    length = 1 + pick(min(count, longest))
    spared = 0
    if 1 < length < count and chance() < SPARING:
        spared = 1 + pick(count - length)
    spared_from = 1 + pick(length - 1)
    span = length + spared
    lowest = max(0, position - span + 1)
    highest = min(position, count - span)
    first = lowest + pick(highest - lowest + 1)
    effort = 0
    for k in range(span):
        if not spared_from <= k < spared_from + spared:
            effort += _mark(data, space, solution.stops[slot, first + k].work, data.team_days[slot].day)
    return effort


@kernel
def _mark_days(data: Data, solution: Solution, space: RuinSpace, centre: int, day: int, effort: int, span: int) -> None:
    """Empty a few teams' days, spreading out from one, until the effort is spent or `span` days are empty."""
    teams = space.freed_teams
    _draw_teams(data, solution, space, centre)
    horizon = data.base.days - 1
    first = day
    last = day
    for _ in range(span):
        for n in range(teams.size[0]):
            slot = slot_of(data, day, teams.items[n])
            for position in range(solution.routes[slot].count):
                effort -= _mark(data, space, solution.stops[slot, position].work, day)
        if effort <= 0:
            return
        if first and (last == horizon or pick(2)):
            first -= 1
            day = first
        else:
            last = min(last + 1, horizon)
            day = last


@kernel
def _draw_teams(data: Data, solution: Solution, space: RuinSpace, work: int) -> None:
    """Free one team of a work's last piece, a few others that could do it, and those that the user gave it."""
    work_data = data.works[work]
    count = solution.outcomes[work].count
    if count:
        last_phase = data.phases[solution.pieces[work, count - 1].phase]
        add(space.freed_teams, solution.crews[work, pick(last_phase.teams)])
    for _ in range(1 + pick(work_data.crew_size + 1)):
        team = work_data.first_team + pick(work_data.base_teams)
        if data.able[work, team]:
            add(space.freed_teams, team)
    for role in range(work_data.given_roles):
        add(space.freed_teams, solution.crews[work, role])


@kernel
def _mark_unfinished(data: Data, solution: Solution, space: RuinSpace) -> None:
    """Give a few unfinished works another try in the room that is made. Their holes lie after all their pieces."""
    works = len(data.works)
    wanted = pick(MOST_UNFINISHED + 1)
    if solution.totals[0].finished == works:
        return
    first = pick(works)
    for n in range(works):
        work = (first + n) % works
        if wanted and not solution.outcomes[work].finished:
            _mark(data, space, work, data.base.days)
            wanted -= 1
