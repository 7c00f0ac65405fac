"""The door between Python and the compiled search. There is only one, so that each kernel is compiled once."""

from ..chance import reseed
from ..compiling import AUDIT, Program, by_reference, kernel
from ..evaluate.audit import audit
from ..evaluate.route_costs import price_balance
from ..evaluate.undo import copy_solution, resume_from_best
from ..records import ANNEAL, RESTORE, Search
from .cooling import set_squeeze
from .first_solution import fill, start_from_previous
from .iteration import iterate

BATCH = 16  # iterations that share a seed; a run may pause between batches without changing its course
SEED_MASK = 2**32 - 1


@Program
def advance(search: Search) -> None:
    """Carry out the stage that `search.run` names. Whatever it is, the result is in `search.best`."""
    _advance(by_reference(search))


@kernel
def _advance(search: Search) -> None:
    if search.run.stage == ANNEAL:
        _anneal(search)
        return
    resume_from_best(search)
    set_squeeze(search, False)
    if search.run.stage == RESTORE:
        start_from_previous(search)
    else:
        fill(search)
    price_balance(search.data, search.current)
    if AUDIT:
        audit(search)
    copy_solution(search.data, search.current, search.best)


@kernel
def _anneal(search: Search) -> None:
    """Iterate until it is time to pause, or patience runs out."""
    run = search.run
    while run.iteration < run.pause_at:
        if run.iteration % BATCH == 0:
            if run.iteration - run.improved_at >= run.patience:
                return
            reseed((run.seed + run.iteration // BATCH) & SEED_MASK)
        iterate(search)
        run.iteration += 1
