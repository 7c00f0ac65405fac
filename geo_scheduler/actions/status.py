"""Where every work stands now: by the tables and the record as they are, and by the days that a schedule gives it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from geo_scheduler.model import (
    Case,
    Delay,
    Fault,
    InputError,
    Piece,
    Problem,
    Progress,
    Result,
    Review,
    Schedule,
    State,
    Text,
    WorkState,
)
from geo_scheduler.model.outages import LostOutage, is_marked, lost_verdict
from geo_scheduler.model.reports import OUTCOMES, by_stop, disagree
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.checker.states import STATES, Level, count_states, verdict
from geo_scheduler.scheduling.lost_outages import lost_outages
from geo_scheduler.scheduling.past import history_of
from geo_scheduler.scheduling.placing.placer import fault_of
from geo_scheduler.scheduling.promises import outages_told, with_marks_kept, with_windows
from geo_scheduler.scheduling.remaining import case_ahead, split
from geo_scheduler.workspace import Workspace, archive, register

from .importing import questions
from .outages import has_only_marks_changed, published_schedule, still_applies
from .surveying import Present, present, survey_of

BEHIND = "behind"  # the basis of a schedule that was changed by hand while it needed replanning
RESERVES = 10  # the rule
OF_ITS_DAYS = (3, 4, 5, 6, 14, 15, 16)  # the rules on a work's teams, dates and links, which new data can break


@dataclass(frozen=True)
class Standing:
    """`states` are those of the works in the tables, and `archived` counts the rest.

    `result` is the schedule as it stands now, with the record for its past; None while the tables have `faults`.
    `disputes` has the words on each stop that teams report differently.
    """

    basis: str
    states: tuple[WorkState, ...]
    archived: Mapping[State, int]
    result: Result | None = None
    faults: tuple[Fault, ...] = ()
    questions: Mapping[str, str] = field(default_factory=dict)
    disputes: tuple[tuple[Progress, ...], ...] = ()
    rules_broken: int = 0  # by the schedule as it was made, on days still ahead
    needless_stops: int = 0  # that it has for works which have since been done, held, cancelled or closed
    is_behind: bool = False  # whether the data or the reports have moved on, so that it needs replanning

    @property
    def counts(self) -> dict[State, int]:
        own = count_states(self.states)
        return {state: own[state] + self.archived.get(state, 0) for state in STATES}

    @property
    def unconfirmed(self) -> list[Piece]:
        return sorted((stop for state in self.states for stop in state.unconfirmed), key=lambda stop: stop.when)

    @property
    def lost_outages(self) -> tuple[LostOutage, ...]:
        return self.result.lost_outages if self.result else ()

    @property
    def verdict(self) -> tuple[Level, Text]:
        """A lost outage comes before anything else."""
        return ("bad", lost_verdict(self.lost_outages)) if self.lost_outages else self.verdict_on_works

    @property
    def verdict_on_works(self) -> tuple[Level, Text]:
        return verdict(self.counts, len(self.unconfirmed), self.rules_broken, self.needless_stops)

    @property
    def stops(self) -> list[Piece]:
        """The stops that can be reported on: all that the works in the tables have had, and are to have."""
        if self.result is None:
            return []
        record = self.result.case.problem.record
        pieces = dict.fromkeys([*(record.told if record else ()), *self.result.schedule.pieces])
        return sorted(pieces, key=lambda piece: piece.when)

    @staticmethod
    def words_on(words: Sequence[Progress]) -> Text:
        """Return what each team says of a stop."""
        first, *others = map(_word, words)
        for other in others:
            first = Text("{one}; {other}", one=first, other=other)
        return Text(
            "{work}, phase {phase}, on {day}: {words}",
            work=words[0].work,
            phase=words[0].phase,
            day=words[0].day,
            words=first,
        )


def _word(report: Progress) -> Text:
    status = OUTCOMES[report.status]
    if report.minutes_left:
        status = Text("{status}, {hours} h left", status=status, hours=report.minutes_left / 60)
    said = Text("{team} says: {status}", team=report.team, status=status)
    return Text("{words} ({reason})", words=said, reason=report.reason) if report.reason else said


def schedule_in_use(workspace: Workspace) -> int | None:
    """Return the schedule that the teams see or, while none has been published, the latest draft."""
    if publication := workspace.published():
        return publication.schedule
    return next((saved.id for saved in workspace.schedules(1)), None)


def standing(workspace: Workspace, schedule: int | None = None, supposing: Present | None = None) -> Standing:
    """Account for every work, with the days of a saved schedule; by default, of the one in use.

    It goes by the tables as they are, unless it is `supposing` others that are not saved.
    """
    schedule = schedule or schedule_in_use(workspace)
    asked = questions(workspace)
    with workspace.transaction() as db:
        archived = archive.count_by_state(db)
        in_doubt = [entry for entry in register.find(db, asked).values() if entry.archived]
        archived -= Counter(archive.look_up(db, entry.id)[0] for entry in in_doubt)
    try:
        now = supposing or present(workspace)
        known = survey_of(now)
    except InputError as error:
        return Standing("", _asking(tuple(_held_up(workspace, error)), asked), archived, None, error.faults, asked)
    saved = workspace.load(schedule) if schedule else None
    given = workspace.schedule_now(schedule) if schedule else Schedule()
    kept_from = None if now.problem.record else given.replanned_from
    history = history_of(known.problem, given, kept_from) or given
    case = known.case(history)
    publication = workspace.published()
    is_published = publication is not None and publication.schedule == schedule
    is_bound = is_published or now.problem.record or given.replanned_from  # a study may start again with no promises
    ahead = case_ahead(case, history)
    told = outages_told(case, ahead, published_schedule(workspace) if is_bound else Schedule())
    lost = lost_outages(case.problem, told, history)
    if saved and schedule and (is_published or not workspace.saved(schedule).published_at):
        lost = _with_those_it_gave_up(lost, saved, ahead.problem, history, is_published=is_published)
    proposed = tuple(one for one in saved.proposed_dates if still_applies(ahead.problem, one)) if saved else ()
    case = with_marks_kept(case, told, history)
    history = with_windows(history, told, ahead.problem)
    found = review(case, history)
    basis = workspace.saved(schedule).basis if schedule else now.basis
    has_new_data = bool(schedule and basis != now.basis and not has_only_marks_changed(workspace, schedule))
    if saved:
        case, found = _without_drift(case, found, saved.review)
    searched = saved.review if saved else None
    if searched and basis == BEHIND:
        searched = replace(searched, states=())
    states = _asking(tuple(_explained(found, searched, case.problem.blocked)), asked)
    method = saved.method if saved else ""
    lines = saved.lines if saved else {}
    result = Result(case, history, replace(found, states=states), method, lines, (), lost, proposed)
    words = by_stop(now.tables.record.reports if now.tables.record else ()).values()
    disputes = tuple(tuple(own) for own in words if disagree(own))
    as_made = set(saved.review.breaches) if saved else set()
    to_do = {state.work for state in found.states if state.state in ("scheduled", "late", "later", "blocked")}
    needless = sum(piece.work not in to_do for piece in split(case.problem, history)[1].pieces)
    broken = sum(breach in as_made for breach in found.breaches)
    is_behind = has_new_data or bool(needless) or bool(saved and _has_slipped(saved.review, found))
    return Standing(now.basis, states, archived, result, (), asked, disputes, broken, needless, is_behind)


def _without_drift(case: Case, found: Review, as_made: Review) -> tuple[Case, Review]:
    """Do not hold a schedule to reserves that were not asked of it. Its next replan takes those in.

    Each day that passes shares the month's reserve out anew, and adds a day to the horizon.
    """
    known = {(breach.team, breach.day) for breach in as_made.breaches if breach.rule == RESERVES}
    drifted = {(breach.team, breach.day) for breach in found.breaches if breach.rule == RESERVES} - known
    weeks = (week for week in case.reserve_weeks if not any((week.team, day) in drifted for day in week.days))
    breaches = tuple(one for one in found.breaches if one.rule != RESERVES or (one.team, one.day) not in drifted)
    figures = replace(found.figures, rules_broken=len(breaches))
    return replace(case, reserve_weeks=tuple(weeks)), replace(found, breaches=breaches, figures=figures)


def _has_slipped(as_made: Review, now: Review) -> bool:
    """Whether reports or the passing days have left hours with no day, or have broken a rule."""
    is_broken = not {*map(fault_of, now.breaches)} <= {*map(fault_of, as_made.breaches)}
    planned = {state.work for state in as_made.states if state.state in ("scheduled", "late")}
    has_lost_days = any(state.work in planned for state in now.states if state.state in ("blocked", "later"))
    return is_broken or has_lost_days or now.figures.unscheduled_hours > as_made.figures.unscheduled_hours + 0.1


def _with_those_it_gave_up(
    lost: Sequence[LostOutage], saved: Result, ahead: Problem, schedule: Schedule, *, is_published: bool
) -> tuple[LostOutage, ...]:
    """Add the windows that a schedule lost when it was made.

    Once it is published, each is said until its day has gone by, or the outage's new window is marked as announced.
    """
    found = {(one.work, one.phase, one.day): one for one in lost}
    for one in saved.lost_outages:
        work = ahead.works.get(one.work)
        if work is None or all(phase.number != one.phase for phase in work.phases):
            continue
        pieces = [piece for piece in schedule.by_work.get(one.work, ()) if piece.phase == one.phase]
        is_settled = one.day < ahead.today_at(work.base) or any(is_marked(ahead, piece) for piece in pieces)
        if not (is_published and is_settled):
            found.setdefault((one.work, one.phase, one.day), one)
    return tuple(sorted(found.values(), key=lambda one: (one.day, one.window)))


def every_work(workspace: Workspace, now: Standing) -> list[WorkState]:
    """Return the state of every work that the workspace has ever held."""
    return list(with_the_rest(workspace, now.states))


def with_the_rest(workspace: Workspace, states: tuple[WorkState, ...]) -> tuple[WorkState, ...]:
    """Return these states, followed by those of the archived works and of the names that an import has asked about."""
    known = {state.work for state in states}
    with workspace.transaction() as db:
        archived = [state for state in archive.states(db) if state.work not in known]
    return _asking((*states, *archived), questions(workspace))


def _asking(states: tuple[WorkState, ...], asked: Mapping[str, str]) -> tuple[WorkState, ...]:
    """A name that may be a new job is blocked until someone says, so that it cannot pass for the old one's done."""
    waiting = (WorkState(name, "blocked", reason=words) for name, words in asked.items())
    return (*(state for state in states if state.work not in asked), *waiting)


def _held_up(workspace: Workspace, error: InputError) -> Iterator[WorkState]:
    reason = Text("Nothing can be scheduled until the data is mended. {fault}", fault=error.faults[0].reason)
    with workspace.transaction() as db:
        entries = register.in_the_tables(db)
    for name, entry in entries.items():
        yield WorkState(name, "blocked", reason=reason) if entry.status == "open" else WorkState(name, entry.status)


def _explained(found: Review, saved: Review | None, blocked: Mapping[str, str]) -> Iterator[WorkState]:
    """Tell what the search could not do from what it has not yet been asked to."""
    then = {state.work: state for state in saved.states} if saved else {}
    delays = {delay.work: delay for delay in found.delays}
    known = set(saved.breaches) if saved else set()
    broken = {b.work: b for b in reversed(found.breaches) if b.rule in OF_ITS_DAYS and b not in known}
    for state in found.states:
        was = then.get(state.work)
        is_as_it_was = was is not None and (was.state, was.minutes_left) == (state.state, state.minutes_left)
        if state.state in ("scheduled", "late", "later") and state.work in broken:
            reason = Text("Its days no longer hold. {why} Replan.", why=broken[state.work].message)
            yield replace(state, state="blocked", reason=reason)
        elif state.state == "blocked" and state.work in delays and state.work not in blocked and not is_as_it_was:
            yield replace(state, reason=_not_planned_yet(delays[state.work], saved))
        else:
            yield state


def _not_planned_yet(delay: Delay, saved: Review | None) -> Text:
    words = Text("The schedule does not have all its days yet. Replan.") if saved else Text("There is no schedule yet.")
    if delay.kind == "capacity":
        return words
    return Text("{problem} {cure}", problem=Text("{problem} {cure}", problem=delay.cause, cure=delay.cure), cure=words)
