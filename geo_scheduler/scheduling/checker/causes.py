"""Which works are late, left out or bound to be, each with its cause."""

from collections.abc import Iterator

from geo_scheduler.model import DAY, Delay, Work

from .ample_time import has_ample_time
from .cause import Cause
from .deadlines import Finish
from .evidence import Evidence
from .free_bases import with_free_base
from .inquiry import Inquiry
from .missed_dates import missed_dates

FURTHEST = 730 * DAY  # beyond the horizon that an inquiry looks, since backlog has no deadline to stop it


def delays(evidence: Evidence) -> Iterator[Delay]:
    case = evidence.case
    until = case.problem.settings.schedule_until
    for name, work in sorted(case.in_scope.items(), key=lambda item: item[1].deadline):
        finish = evidence.finishes.get(name)
        missed = missed_dates(case, evidence.schedule, work)
        late = (finish or Finish(until + DAY)).days_late(work) > 0
        inquiry = Inquiry(evidence, work, until)
        if late or missed:
            found = inquiry.unskilled() or (inquiry.missed(*missed[0]) if missed else inquiry.late())
            found = with_free_base(evidence, work, found)
        elif work.due and not finish:
            found = inquiry.unskilled() or inquiry.wanted_now() or inquiry.late()
        else:
            continue
        last_day = finish.day if finish else None
        yield Delay(name, work.deadline, last_day, late, found.kind, found.cause, found.cure, work.deadline_time)
    for name, reason in case.problem.blocked.items():
        blocked = case.problem.works.get(name)
        if blocked and blocked.deadline <= until:
            yield Delay(name, blocked.deadline, None, True, "blocked", reason, "", blocked.deadline_time)


def hindrance(evidence: Evidence, work: Work) -> Cause | None:
    """Return why a work that is due after the horizon cannot just be left for later.

    Either another work needs it sooner, or something would stop it however far ahead one scheduled.
    """
    inquiry = Inquiry(evidence, work, evidence.case.problem.settings.schedule_until + FURTHEST)
    if cause := inquiry.unskilled() or inquiry.wanted_now():
        return cause
    if has_ample_time(evidence.chains, work):
        return None
    if unmet := inquiry.impossible_date():
        return inquiry.missed(*unmet)
    held = evidence.chains.held(work)
    if held and (not work.due or held.is_in_time(work.deadline)):
        return None
    return inquiry.late()
