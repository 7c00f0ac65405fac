"""The set dates that a schedule does not meet."""

from datetime import date

from geo_scheduler.model import Case, Phase, Schedule, Work

from .rules import holds_pin, is_done, open_promises


def missed_dates(case: Case, schedule: Schedule, work: Work) -> list[tuple[Phase, date]]:
    """Return the fixed and pinned dates within the horizon that the schedule does not meet.

    An announced day is among them where its phase is left out. One that has only moved is a broken rule instead.
    """
    dates = [(phase, phase.fixed_date, tuple[str, ...]()) for phase in work.phases if phase.fixed_date]
    dates += [(work.phase(pin.phase), pin.day, pin.teams) for pin in case.problem.pins if pin.work == work.name]
    set_already = {(phase.number, day) for phase, day, _ in dates}
    for promise in open_promises(case, work):
        phase = work.phase(promise.phase)
        if (phase.number, promise.day) not in set_already and not is_done(phase, schedule.by_work.get(work.name, ())):
            dates.append((phase, promise.day, ()))
    return [
        (phase, day)
        for phase, day, teams in sorted(dates, key=lambda found: found[0].number)
        if day <= case.problem.settings.schedule_until and not holds_pin(schedule, work.name, phase.number, day, teams)
    ]
