"""A valid solution to start from: what still stands of the previous schedule, and then all else that fits."""

from ..chance import reseed
from ..compiling import AUDIT, kernel
from ..evaluate.audit import audit_settled
from ..evaluate.route_costs import price_balance
from ..evaluate.undo import accept_move, resume_from_best, undo_move
from ..evaluate.work_costs import price_work
from ..records import NONE, Search, Solution
from ..records.index_set import clear
from ..recreate.insertion import insert
from ..recreate.link_rules import put_predecessors_first
from ..ruin.holes import stops_within_tied_phase
from .iteration import LEAST_PROGRESS_VALUE, NO_BUDGET, SAME_COST
from .restoring import restore

TARDINESS_PRICE = 100_000.0  # so high that no driving saved is worth a day late
LEADS = 12  # the teams tried as a work's lead
ATTEMPTS = 4  # at a work whose best path turns out not to be valid
PULL_MARGIN = 4  # days
RETRY_NOISE = 0.3
BLINK_PER_RETRY = 0.1


@kernel
def start_from_previous(search: Search) -> None:
    """Put back what still stands of the previous schedule, if there is one, and price every work.

    Also writes each work's least tardiness to `search.data`. Assumes that the current solution is empty, and that all
    the works are queued, the most urgent first.
    """
    put_predecessors_first(search.data, search.ruin.queue)
    for work in range(len(search.data.works)):
        _note_least_tardiness(search, work)
    restore(search)
    for work in range(len(search.data.works)):
        price_work(search.data, search.current, work)


@kernel
def _note_least_tardiness(search: Search, work: int) -> None:
    """Try a work alone in the empty solution. The tardiness that it has even there, no search need chase."""
    work_data = search.data.works[work]
    former_pieces = work_data.former_pieces
    work_data.former_pieces = 0  # so that the price of change does not hold it to its former days
    work_data.least_tardiness = _tardiness_alone(search, work, 1)
    if work_data.least_tardiness:
        work_data.least_tardiness = _tardiness_alone(search, work, search.data.base.teams)
    work_data.former_pieces = former_pieces
    search.data.base.least_tardiness += work_data.least_tardiness


@kernel
def _tardiness_alone(search: Search, work: int, leads: int) -> int:
    _set_plain_style(search, work, leads)
    search.insertion.style.ignores_links = True
    insert(search, work, 0, NO_BUDGET)
    tardiness = search.current.outcomes[work].tardiness if _is_valid(search.current) else 0
    undo_move(search)
    return tardiness


@kernel
def fill(search: Search) -> None:
    """Add as much more of each queued work as fits, and move nothing. The same solution always gets the same.

    Writes the current and the accepted solution. Assumes that they are the best one, just timed with no squeeze.
    """
    if not _is_valid(search.current) or search.current.totals[0].cost > search.best.totals[0].cost + SAME_COST:
        resume_from_best(search)  # its own times were found in a squeeze, and are the better ones
    queue = search.ruin.queue
    put_predecessors_first(search.data, queue)
    for n in range(queue.size[0]):
        work = queue.items[n]
        _fill_work(search, work, False)
        if search.data.base.has_breaks and search.data.works[work].has_window:
            _fill_work(search, work, True)


@kernel
def _fill_work(search: Search, work: int, displaces_break: bool) -> None:
    outcome = search.current.outcomes[work]
    count = outcome.count
    if outcome.finished or (count and stops_within_tied_phase(search.data, search.current, work, count)):
        return
    _set_plain_style(search, work, LEADS)
    style = search.insertion.style
    style.displaces_break = displaces_break
    tardiness = search.current.totals[0].tardiness
    for attempt in range(ATTEMPTS):
        style.noise = RETRY_NOISE if attempt else 0.0
        style.blink = BLINK_PER_RETRY * attempt
        insert(search, work, count, NO_BUDGET)
        price_balance(search.data, search.current)
        valid = _is_valid(search.current) and search.current.totals[0].tardiness <= tardiness
        if valid:
            accept_move(search)
        else:
            undo_move(search)
        if AUDIT:
            audit_settled(search)
        if valid:
            return


@kernel
def _is_valid(solution: Solution) -> bool:
    return solution.totals[0].time_warp == 0 and solution.totals[0].overrun == 0


@kernel
def _set_plain_style(search: Search, work: int, leads: int) -> None:
    """Make the next insertion look for the cheapest path, with draws that depend on the work alone."""
    clear(search.ruin.freed_teams)
    reseed(work)
    search.penalties.tardiness_price = TARDINESS_PRICE
    style = search.insertion.style
    style.leads = leads
    style.barred_day = NONE
    style.displaces_break = False
    style.ignores_links = False
    style.pull_margin = PULL_MARGIN
    style.group_floor = 0.0
    style.noise = 0.0
    style.blink = 0.0
    style.overtime_share = 1.0
    style.split_share = 0.0
    style.overrun_share = 0.0
    style.progress_value = LEAST_PROGRESS_VALUE
