"""Where the past ends and a new schedule may begin."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, RECENT, Piece, Problem, Schedule, TeamDay, Text, moment_of, refusal
from geo_scheduler.model.record import first_open_days
from geo_scheduler.planning.accounts import counts


def first_open_day(problem: Problem, previous: Schedule) -> date:
    """Return the usual day to replan from.

    In a live workspace it is the first that has not begun. Otherwise it is today, or the day after the last report.
    """
    if problem.record:
        return min(map(problem.first_day, problem.bases))
    today = problem.settings.today
    last = today if today == problem.settings.clock_day else problem.settings.schedule_until
    reported = (report.day + DAY for report in problem.progress if report.day <= last)
    return max([today, previous.replanned_from or today, *reported])


def with_past_of(problem: Problem, previous: Schedule | None) -> Problem:
    """Return a workspace's problem with any past that is older than its record taken from a schedule.

    It is for a caller who names the schedule that was worked. A draft's days were never worked, so no action uses it.
    """
    record = problem.record
    if record is None or previous is None:
        return problem
    since = record.kept_since or date.max
    older = (p for p in previous.pieces if p.day < since and problem.has_begun(p.teams[0], p.day))
    return problem.with_record(replace(record, told=tuple(dict.fromkeys([*older, *record.told]))))


def from_now(problem: Problem) -> Problem:
    """Return a problem ready to be scheduled: one that names no first day starts on the first that has not begun."""
    settings = problem.settings
    if not settings.starts_now or not settings.now:
        return problem
    start = max(settings.start, *first_open_days(settings.now, problem.bases, problem.teams.values()).values())
    if start > settings.schedule_until:
        words = Text("The schedule's last day, {until}, has already begun.", until=settings.schedule_until)
        raise refusal(words, Text("Give a later schedule_until, or a start."))
    return replace(problem, settings=replace(settings, start=start))


def history_of(problem: Problem, previous: Schedule | None, day: date | None) -> Schedule | None:
    """Return `previous` marked with the day of replanning, or None where there is no past to keep."""
    start, until = problem.settings.start, problem.settings.schedule_until
    if problem.record:
        return _from_the_record(problem, previous, day)
    if previous is None and day is None and all(report.day < start for report in problem.progress):
        return None
    previous = previous or Schedule()
    day = _within_horizon(max(start, day or first_open_day(problem, previous)), until)
    if any(p.day == day and p.work in problem.works and problem.works[p.work].call_out for p in previous.pieces):
        day += DAY  # a day with a call-out is already under way
    status = {report.stop: report.status for report in problem.progress}
    ahead = [piece for piece in previous.pieces if piece.day >= day]
    to_do = {(p.work, p.phase) for p in ahead if status.get((p.work, p.phase, p.day)) != "done"}
    pieces = tuple(p for p in previous.pieces if p.day < day or (p.work, p.phase) in to_do)  # less what was done early
    return replace(previous, pieces=pieces, replanned_from=day)


def _within_horizon(day: date, until: date) -> date:
    if day > until + DAY:
        words = Text("There is nothing to replan from {day}: the schedule ends on {until}.", day=day, until=until)
        raise refusal(words, Text("Choose an earlier day, or a later schedule_until."))
    return day


def _from_the_record(problem: Problem, previous: Schedule | None, day: date | None) -> Schedule | None:
    """Return the record's last days, followed by the days of `previous` that have not begun."""
    record = problem.record
    assert record
    if previous is None and day is None and not record.told and not record.reports:
        return None
    previous = previous or Schedule()
    first = _within_horizon(max(first_open_day(problem, previous), day or date.min), problem.settings.schedule_until)
    shown_from = min(record.first_days.values()) - RECENT
    done_early = {(*report.stop, report.minutes) for report in problem.progress if report.status == "done"}

    def is_to_come(piece: Piece) -> bool:
        is_done = (piece.work, piece.phase, piece.day, piece.minutes) in done_early
        return not is_done and not problem.has_begun(piece.teams[0], piece.day)

    pieces = (*(p for p in record.told if p.day >= shown_from), *filter(is_to_come, previous.pieces))
    holds = (
        *(hold for hold in record.held if hold.day >= shown_from),
        *(hold for hold in previous.holds if not problem.has_begun(hold.team, hold.day)),
    )
    return Schedule(pieces, holds, first)


def missed_departures(problem: Problem, days: Iterable[TeamDay]) -> dict[str, date]:
    """Return the day to plan from, for each base where a team would have had to leave already: at dawn, say."""
    now, later = problem.settings.now, dict[str, date]()
    for day in days if now else ():
        if now and day.leaves is not None and not problem.has_begun(day.team, day.day):
            has_gone = moment_of(day.day, day.leaves) < problem.bases[day.base].calendar.local(now)
            if has_gone and day.day >= problem.settings.start:
                later[day.base] = day.day + DAY
    return later


def unheeded_reports(problem: Problem, schedule: Schedule) -> Iterator[str]:
    day = schedule.replanned_from or problem.settings.start
    waiting = (report.work for report in problem.progress if not problem.record and not counts(report, schedule, day))
    if works := ", ".join(dict.fromkeys(waiting)):
        yield Text(
            "Progress dated {day} or later only counts in a replan after its day: {works}.", day=day, works=works
        )
