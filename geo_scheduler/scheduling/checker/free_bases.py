"""Another base as the cure for a work whose own teams cannot do it in time."""

from geo_scheduler.model import Text, Work
from geo_scheduler.planning.neighbours import at_base, other_bases

from .cause import Cause
from .evidence import Evidence

OF_ITS_TEAMS = ("capacity", "teams", "skills", "rest", "conflict", "length")  # causes that another base may not have


def with_free_base(evidence: Evidence, work: Work, cause: Cause) -> Cause:
    """Return the cause, with the nearest base that is free at the head of its cure, if there is one."""
    base = _free_base(evidence, work) if cause.kind in OF_ITS_TEAMS else None
    if base is None:
        return cause
    cure = Text("The teams of {base} are free to do it in time: move it there. Or: {cure}", base=base, cure=cause.cure)
    return cause._replace(cure=cure)


def _free_base(evidence: Evidence, work: Work) -> str | None:
    """Spare hours say nothing of shifts or rest, so the work is also tried there.

    Nor do they tell whether a shared outage's other members would be free on the same day, so those get no base.
    """
    case = evidence.case
    chains = evidence.chains
    if any(chains.mates(work, phase) for phase in work.phases):
        return None
    for base in other_bases(case.problem, case.travel, work):
        there = at_base(case.problem, work, base)
        held = chains.held(there) if evidence.spare_hours.booking_for(there) else None
        if held and held.is_in_time(work.deadline):
            return base
    return None
