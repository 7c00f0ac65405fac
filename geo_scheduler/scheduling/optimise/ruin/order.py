"""The order in which ruined works go back. Those that go first get the best places, so the rule varies."""

from ..chance import chance, pick
from ..compiling import kernel
from ..evaluate.lookups import drive
from ..records import NEVER, Data, RuinSpace, Solution
from ..recreate.link_rules import put_predecessors_first
from .centre import needs_care

# A ruin draws one of the tickets, and each rule has those below its number.
BY_CHANCE = 4
LARGEST_FIRST = 7
FARTHEST_FIRST = 9
NEAREST_FIRST = 10
TICKETS = 11  # the rest go by deadline

CENTRE_FIRST = 0.7  # the chance that a centre which needs care goes before all the others
LEAST_SIZE_FACTOR = 0.5  # a work's size is blurred by a factor from this to 1 more

# Added to a work's rank; each outweighs those above it.
INNER_HOLE_RANK = -1e6
OPTIONAL_RANK = NEVER
CENTRE_RANK = -2 * NEVER


@kernel
def sort_queue(data: Data, solution: Solution, space: RuinSpace, centre: int) -> None:
    """Order the queue by a rule drawn by chance. Writes the holes' ranks. Assumes that the holes are open."""
    queue = space.queue.items
    ticket = pick(TICKETS)
    centre_first = needs_care(data, solution, centre) and chance() < CENTRE_FIRST
    for n in range(space.queue.size[0]):
        work = queue[n]
        rank = _rank_by_rule(data, work, ticket)
        # A hole between two pieces has the fewest ways to be filled, so with half the tickets it goes first.
        if ticket % 2 and space.holes[work].index < solution.outcomes[work].count:
            rank += INNER_HOLE_RANK
        tier = OPTIONAL_RANK if data.phases[data.works[work].first_phase].optional else 0
        if centre_first and work == centre:
            tier += CENTRE_RANK
        rank += tier
        space.holes[work].rank = rank

        place = n  # insertion sort
        while place and space.holes[queue[place - 1]].rank > rank:
            queue[place] = queue[place - 1]
            place -= 1
        queue[place] = work
    if data.base.has_ties:
        put_predecessors_first(data, space.queue)


@kernel
def _rank_by_rule(data: Data, work: int, ticket: int) -> float:
    first_phase = data.phases[data.works[work].first_phase]
    if ticket < BY_CHANCE:
        return chance()
    if ticket < LARGEST_FIRST:
        return -first_phase.labour * (LEAST_SIZE_FACTOR + chance())
    from_base = float(drive(data, data.team_days[data.works[work].first_team].base_site, first_phase.site))
    if ticket < FARTHEST_FIRST:
        return -from_base
    if ticket < NEAREST_FIRST:
        return from_base
    return data.works[work].pulled_deadline + chance()
