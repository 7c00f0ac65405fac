"""One day's visit to a work: which pieces it may hold, how long each should be, and its price."""

from geo_scheduler.model import MIN_PIECE

from .basics import first_start
from .compiled import kernel
from .costs import RETIMING, was_on
from .gaps import stay
from .labels import label_index, offer, skips_workday, waited
from .records import AFTERNOON, MORNING, NEVER, NONE, WINDOW, Search
from .seating import arrival, assemble, latest_end, rooms, sit


@kernel
def next_fixed(s: Search, phase: int, progress: int) -> int:
    """Return the first fixed day still to be met."""
    step = s.steps[phase]
    return step.next_fixed if progress == step.begin else step.next_fixed_after


@kernel
def may_work(s: Search, phase: int, progress: int, last_day: int, day: int) -> bool:
    """Return whether a phase may have a piece on `day`; `last_day` is that of the piece before."""
    step = s.steps[phase]
    begun = progress > step.begin
    if day < step.first_day or (step.fixed_day != NONE and not begun and day != step.fixed_day):
        return False
    return not step.pinned or s.pins[phase, last_day + 1 if begun else 0] == s.pins[phase, day]


@kernel
def try_visit(s: Search, row: int, bucket: int, slot: int, gap: int) -> None:
    """Continue a label in one of its lead's gaps, through as many phases as the day can take."""
    label, visit = s.labels[row, bucket], s.visit
    _begin(s, row, bucket, slot, gap)
    step = s.steps[visit.phase]
    if step.fixed_day != NONE and visit.progress > step.begin and skips_workday(s, step.teams, label.day, visit.day):
        return
    while _work_on(s) and visit.progress < s.task.goal:
        if s.steps[visit.phase - 1].shift == AFTERNOON or s.steps[visit.phase].shift == MORNING:
            return
        if not may_work(s, visit.phase, visit.progress, visit.day, visit.day):
            return


@kernel
def _begin(s: Search, row: int, bucket: int, slot: int, gap: int) -> None:
    label, visit, seat, day = s.labels[row, bucket], s.visit, s.seats[0], s.duties[slot].day
    visit.day, visit.row, visit.bucket, visit.cost = day, row, bucket, waited(s, label, day)
    visit.phase, visit.progress, visit.allowed = label.phase, label.progress, label.allowed
    visit.length, visit.seated, visit.settled = 0, 1, label.settled
    visit.fixed = s.steps[label.phase].fixed_day != NONE or next_fixed(s, label.phase, label.progress) == day
    for role in range(label.settled):
        s.crew[role] = s.places[label_index(s, row, bucket), role].team
    seat.slot, seat.gap, seat.joins, seat.until = slot, gap, 0, 0
    sit(s, seat, label.spent * (label.week == s.duties[slot].week))
    visit.earliest, visit.latest = arrival(s, seat), NEVER
    if label.day == day - 1:
        visit.earliest = max(visit.earliest, label.spill + s.gaps[slot, gap].head)


@kernel
def _work_on(s: Search) -> bool:
    """Offer the sensible lengths for the piece in hand; return whether it ends its phase, and the visit goes on."""
    visit, phase = s.visit, s.visit.phase
    step = s.steps[phase]
    left = min(step.end, s.task.goal) - visit.progress
    unsplit = left < 2 * MIN_PIECE or (step.whole and s.terms.same_hours and _pieces_left(s, 1) == 1)
    least = left if unsplit else MIN_PIECE
    if not assemble(s, left, least) or not all_at_work(s):
        return False
    visit.allowed = _pieces_left(s, step.teams) if step.whole else NEVER
    free, most, utmost = rooms(s, step.teams)
    if step.optional:
        visit.forced = _forced_overtime(s, max(least, (left + visit.allowed - 1) // visit.allowed))
        free = most = utmost = min(most, free + visit.forced)
    later_pins = s.pins[phase, visit.day + 1] if step.pinned else 0
    if visit.allowed > 1 and (free < left or s.style.share or later_pins or s.terms.replanning):
        _offer_parts(s, left - MIN_PIECE * max(1, later_pins), free, most, utmost, left if not later_pins else NEVER)
    if left > utmost or later_pins or not _offer(s, left):
        return False
    visit.cost += _change_price(s, left)
    visit.length += left
    visit.latest = min(visit.latest, latest_end(s, step.teams) - visit.length)
    for role in range(step.teams):
        s.seats[role].until = visit.length
    visit.phase, visit.progress = phase + 1, visit.progress + left
    return True


@kernel
def _forced_overtime(s: Search, minutes: int) -> int:
    site, normal = s.task.work + 1, NEVER
    for role in range(s.steps[s.visit.phase].teams):
        normal = min(normal, s.duties[s.seats[role].slot].normal)
    return max(0, int(minutes + s.drives[0, site] + s.drives[site, 0] - normal))


@kernel
def all_at_work(s: Search) -> bool:
    """Return whether the piece's teams work that day; a fixed date calls them in on a day off."""
    step, working = s.steps[s.visit.phase], True
    for role in range(step.teams):
        duty = s.duties[s.visit.day * s.terms.teams + s.crew[role]]
        working &= duty.present and (duty.workday or step.fixed_day == s.visit.day)
    return working


@kernel
def _pieces_left(s: Search, teams: int) -> int:
    return s.visit.allowed if s.visit.progress > s.steps[s.visit.phase].begin else pieces_allowed(s, teams)


@kernel
def pieces_allowed(s: Search, teams: int) -> int:
    """Return the most pieces that rule 7 gives the phase in hand, going by the hours of its first teams."""
    step, site, opens, closes = s.steps[s.visit.phase], s.task.work + 1, 0, NEVER
    minutes, longest = step.end - step.begin, NEVER
    for role in range(teams):
        duty = s.duties[s.visit.day * s.terms.teams + s.crew[role]]
        longest = min(longest, duty.longest)
        opens, closes = max(opens, duty.opens + s.drives[0, site]), min(closes, duty.closes - s.drives[site, 0])
    if step.shift == WINDOW and minutes + s.drives[0, site] + s.drives[site, 0] <= longest:
        return 1
    asked = first_start(s, s.visit.day, step.opens)
    day = max(1, closes - (max(opens, asked) if asked + MIN_PIECE <= closes else opens))
    fewest = (minutes + day - 1) // day
    return fewest + (fewest > 1)


@kernel
def _offer_parts(s: Search, longest: int, free: int, most: int, utmost: int, left: int) -> None:
    """Offer pieces that leave some of the phase: to the end of normal hours, to the limit, and one other length."""
    visit = s.visit
    if s.terms.replanning and s.former[visit.phase, visit.day].minutes:
        other = s.former[visit.phase, visit.day].minutes
    elif s.style.share:
        other = MIN_PIECE + int(s.style.share * (min(most, longest) - MIN_PIECE))
    else:
        other = most + int(s.style.stretch * (utmost - most))
    offered = 0
    for room in (free, most, min(other, utmost)):
        minutes = min(room, longest)
        if minutes >= MIN_PIECE and minutes != offered and room < left and _rest_fits(s, minutes):
            _offer(s, minutes)
            offered = minutes


@kernel
def _rest_fits(s: Search, minutes: int) -> bool:
    visit, step, site = s.visit, s.steps[s.visit.phase], s.task.work + 1
    day = s.duties[s.seats[0].slot].longest - s.drives[0, site] - s.drives[site, 0]
    return not step.whole or step.end - visit.progress - minutes <= (visit.allowed - 1) * day


@kernel
def _change_price(s: Search, minutes: int) -> float:
    work, visit = s.task.work, s.visit
    if not s.jobs[work].former_pieces:
        return 0.0
    teams, same = s.steps[visit.phase].teams, s.former[visit.phase, visit.day].minutes > 0
    for role in range(teams):
        same &= was_on(s, work, teams, s.crew[role])
    return s.terms.change * (RETIMING * (minutes != s.former[visit.phase, visit.day].minutes) if same else 1.0)


@kernel
def _offer(s: Search, minutes: int) -> bool:
    """Price the visit as ending with a piece of this length, and offer it; return whether it is possible."""
    visit, step = s.visit, s.steps[s.visit.phase]
    until = visit.length + minutes
    latest = min(visit.latest, latest_end(s, step.teams) - until)
    cost, lead_away = visit.cost + _change_price(s, minutes), 0
    for role in range(visit.seated):
        seat = s.seats[role]
        away, price = stay(s, seat, visit.earliest, latest, until if role < step.teams else seat.until)
        if step.optional and away > seat.free + visit.forced:
            return False
        cost += s.gaps[seat.slot, seat.gap].detour + price
        lead_away = lead_away if role else away
    if cost + s.task.floor >= s.task.bound:
        return False
    if step.fixed_day != NONE or step.next_fixed != visit.day:  # else it counts on the fixed phase to follow
        offer(s, minutes, cost, lead_away, visit.earliest + until)
    return True
