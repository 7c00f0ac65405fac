"""Bringing the teams of a visit together, and how long they can stay."""

from geo_scheduler.model.calendar import MINUTES_A_DAY

from .basics import first_start, last_start
from .compiled import inlined, kernel
from .costs import was_on
from .gaps import gaps_in, may_deadlock, room_within, set_allowance, stay
from .records import ANY_TIME, NEVER, NONE, WINDOW, Search, Seat
from .timing import moves_day, night_ends

SHORTFALL = 0.6  # the price of a minute of the piece that a helper cannot stay for
DELAY = 0.1  # and of a minute that it makes the others wait


@inlined
def _hours_bind(s: Search, slot: int) -> bool:
    """Return False if the piece in hand has a start time that moves this team's day."""
    visit, step = s.visit, s.steps[s.visit.phase]
    return (
        step.shift != WINDOW or visit.progress != step.begin or not moves_day(s, slot, s.task.work, visit.phase, NEVER)
    )


@inlined
def arrival(s: Search, seat: Seat) -> int:
    """Return when a team can be on site for the piece in hand."""
    gap = s.gaps[seat.slot, seat.gap]
    if gap.position or _hours_bind(s, seat.slot):
        return gap.arrive
    return max(0, night_ends(s, seat.slot) + gap.head)


@inlined
def departure(s: Search, seat: Seat) -> int:
    """Return when a team must leave the piece in hand."""
    gap, following = s.gaps[seat.slot, seat.gap], seat.slot + s.terms.teams
    if gap.position < s.now.routes[seat.slot].count or _hours_bind(s, seat.slot):
        return gap.leave_by
    if following >= len(s.duties):
        return NEVER
    return s.now.routes[following].last_leave + MINUTES_A_DAY - s.pauses[s.visit.day].minutes - gap.tail


@kernel
def not_before(s: Search, minute: int) -> None:
    """Put off the piece in hand. The whole visit moves if it can, and the teams wait on site if not."""
    visit = s.visit
    visit.earliest = max(visit.earliest, minute - visit.length)
    if visit.earliest > visit.latest and visit.length:
        visit.length += visit.earliest - visit.latest
        visit.earliest = visit.latest


@kernel
def assemble(s: Search, wanted: int, least: int) -> bool:
    """Seat the teams of the piece in hand and apply its shift; return whether it can start."""
    visit, step = s.visit, s.steps[s.visit.phase]
    if step.shift != ANY_TIME and visit.progress == step.begin:
        not_before(s, first_start(s, visit.day, step.opens))
        visit.latest = min(visit.latest, last_start(s, visit.day, step.closes) - visit.length)
    for role in range(min(visit.seated, step.teams) if visit.length and step.shift == WINDOW else 0):
        if not _hours_bind(s, s.seats[role].slot):
            s.seats[role].closes = NEVER
    while visit.seated < step.teams and visit.earliest <= visit.latest:
        if not _seat_helper(s, wanted, least):
            return False
    return visit.earliest <= visit.latest


@inlined
def latest_end(s: Search, teams: int) -> int:
    end = NEVER
    for role in range(teams):
        end = min(end, departure(s, s.seats[role]))
    return end


@kernel
def rooms(s: Search, teams: int) -> tuple[int, int, int]:
    """Return the longest piece that the first `teams` seats allow: with no overtime, no overrun, and at all."""
    visit, free, most, alone = s.visit, NEVER, NEVER, NEVER
    for role in range(teams):
        seat = s.seats[role]
        free = min(free, room_within(s, seat, visit.earliest, seat.free))
        most = min(most, room_within(s, seat, visit.earliest, seat.most))
        alone = min(alone, seat.alone + seat.joins - visit.length)
    utmost = min(most + s.run.leeway, max(most, alone), latest_end(s, teams) - visit.earliest - visit.length)
    return min(free, most, utmost), min(most, utmost), utmost


@kernel
def sit(s: Search, seat: Seat, spent: int) -> None:
    """Work out a team's limits for the visit; `spent` is what earlier visits have added to its week."""
    set_allowance(s, seat, spent)
    if not _hours_bind(s, seat.slot):
        seat.closes = NEVER


@kernel
def _seat_helper(s: Search, wanted: int, least: int) -> bool:
    """Fill the next role with the team and the gap that look cheapest."""
    visit, role = s.visit, s.visit.seated
    seat, settled = s.seats[role], role < visit.settled
    _, most, utmost = rooms(s, role)
    if utmost < least:
        return False
    wanted = wanted if wanted <= utmost else max(least, most)
    best, best_slot, best_gap, end = float(NEVER), NONE, 0, latest_end(s, role)
    seat.joins = seat.until = visit.length
    for n in range(1 if settled else s.task.helpers):
        team = s.crew[role] if settled else s.candidates[n]
        seat.slot = visit.day * s.terms.teams + team
        count = gaps_in(s, seat.slot)
        if count and (settled or not _in_crew(s, team)) and _may_come(s, seat.slot):
            sit(s, seat, 0)
            for gap in range(count):
                seat.gap = gap
                price = _helper_price(s, seat, wanted, least, end, best)
                if price < best:
                    best, best_slot, best_gap = price, seat.slot, gap
    if best_slot == NONE:
        return False
    seat.slot, seat.gap, s.crew[role] = best_slot, best_gap, s.duties[best_slot].team
    sit(s, seat, 0)
    not_before(s, arrival(s, seat))
    seat.joins = seat.until = visit.length
    visit.seated += 1
    visit.settled = max(visit.settled, visit.seated)
    return True


@kernel
def _in_crew(s: Search, team: int) -> bool:
    found = False
    for role in range(s.visit.settled):
        found |= s.crew[role] == team
    return found


@kernel
def _may_come(s: Search, slot: int) -> bool:
    return s.duties[slot].workday or s.steps[s.visit.phase].fixed_day == s.visit.day


@kernel
def _helper_price(s: Search, seat: Seat, wanted: int, least: int, end: int, to_beat: float) -> float:
    visit, gap, work = s.visit, s.gaps[seat.slot, seat.gap], s.task.work
    price = gap.detour
    if s.jobs[work].former_pieces and not was_on(s, work, s.steps[visit.phase].teams, s.duties[seat.slot].team):
        price += s.terms.change
    if price >= to_beat:
        return NEVER
    earliest, end = max(visit.earliest, arrival(s, seat) - visit.length), min(end, departure(s, seat))
    minutes = min(wanted, end - earliest - visit.length, max(least, room_within(s, seat, earliest, seat.most)))
    if minutes < least or (earliest > visit.latest and not visit.length):
        return NEVER
    for role in range(visit.seated):
        other = s.gaps[s.seats[role].slot, s.seats[role].gap]
        if may_deadlock(s, gap, other) or may_deadlock(s, other, gap):
            return NEVER
    until = visit.length + minutes
    price += stay(s, seat, earliest, min(visit.latest, end - until), until)[1]
    return price + SHORTFALL * (wanted - minutes) + DELAY * (earliest - visit.earliest)
