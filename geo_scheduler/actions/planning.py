"""Making a draft from now on, publishing it, and discarding it. None of these can change the past."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from geo_scheduler import pipeline
from geo_scheduler.model import QUIET, Problem, Result, Schedule, Text, Watch, refusal
from geo_scheduler.planning.accounts import accounts
from geo_scheduler.workspace import OvertakenError, Workspace
from geo_scheduler.workspace.store import is_overtaken

from .drafts import discard_steps_to, note_origin
from .outages import accept_dates, published_schedule
from .status import with_the_rest
from .surveying import present, survey_of

UPDATING_SECONDS = 15
ATTEMPTS = 3  # a day may begin during the search, but not during every one
PUBLISHED = -1  # stands for whichever schedule the teams see


def replan(
    workspace: Workspace | Path,
    *,
    name: str = "",
    method: str = "optimise",
    seconds: float = 30,
    seed: int = 1,
    iterations: int | None = None,
    previous: int | Schedule | None = PUBLISHED,
    replan_from: date | None = None,
    afresh: bool = False,
    mishaps: Sequence[Mapping[str, Any]] = (),
    made_from: int | None = None,
    watch: Watch = QUIET,
) -> int:
    """Make a draft from the first day that has not begun, or from a later one, and return its id.

    It moves as little as it can of `previous`, which is a saved schedule's id or a schedule; with `afresh` it
    keeps only the promises. Those are the published schedule's, whichever is `previous`; only a study can start
    again with none. `mishaps` are the changes that it is made for. Undoing it leads back to the saved schedule
    that it is `made_from`, which by default is `previous`.
    """
    workspace = workspace if isinstance(workspace, Workspace) else Workspace(workspace)
    if previous == PUBLISHED:
        previous = publication.schedule if (publication := workspace.published()) else None
    if isinstance(previous, int):
        made_from = made_from or previous
        previous = workspace.schedule_now(previous)
    if made_from:
        mishaps = [*workspace.saved(made_from).mishaps, *mishaps]
    now = present(workspace)
    result = pipeline.solve(
        survey_of(now, watch),
        method=method,
        seconds=seconds,
        seed=seed,
        iterations=iterations,
        previous=previous,
        published=published_schedule(workspace) if previous or workspace.is_live() else None,
        replan_from=replan_from,
        afresh=afresh,
        watch=watch,
    )
    watch.report(Text("Saving the draft…"), 1.0)
    draft = workspace.save_schedule(result, now.tables, name, mishaps)
    note_origin(workspace, draft, made_from)
    return draft


def from_scratch(workspace: Workspace) -> dict[str, Any]:
    """Return `replan`'s options for a schedule that owes the last one nothing but the past and its promises.

    A study has a past only where today lies within its horizon.
    """
    settings = present(workspace).problem.settings
    has_past = workspace.is_live() or settings.start < settings.today
    return {"afresh": True, "previous": PUBLISHED if has_past else None}


def accept_proposals(workspace: Workspace, works: Collection[str]) -> None:
    """Give these works the new fixed dates that the latest schedule proposes."""
    latest = workspace.schedules(1)
    proposed = (one for saved in latest for one in workspace.load(saved.id).proposed_dates)
    proposals = [one for one in proposed if any(work in works for work in one.works)]
    for work in works:
        if all(work not in one.works for one in proposals):
            words = Text("The latest schedule proposes no new date for {work}.", work=work)
            raise refusal(words, Text("Check the name, or replan first."))
    accept_dates(workspace, proposals)


def with_every_work(workspace: Workspace, schedule: int) -> Result:
    """Return a schedule that has just been made, with the states of the archived and the doubtful works too."""
    result = workspace.load(schedule)
    return replace(result, review=replace(result.review, states=with_the_rest(workspace, result.review.states)))


def is_out_of_date(workspace: Workspace, schedule: int) -> bool:
    """Whether the tables, the roads or a status have changed since a schedule was made."""
    return workspace.saved(schedule).basis != workspace.basis()


def needs_updating(workspace: Workspace, schedule: int) -> bool:
    """Whether things have moved on since a schedule was made: the data, the day, or what is left to do."""
    if not workspace.is_live():
        return False
    now, result = present(workspace), workspace.load(schedule)
    record = now.problem.record
    assert record
    if workspace.saved(schedule).basis != now.basis or is_overtaken(result, record.first_days, workspace.now()):
        return True
    return _left_to_do(result.case.problem) != _left_to_do(now.problem)


def _left_to_do(problem: Problem) -> dict[str, list[tuple[int, int]]]:
    found = accounts(problem, Schedule(), problem.settings.start)
    return {name: [(phase.number, phase.minutes) for phase in own.left.phases] for name, own in found.items()}


def bring_up_to_date(workspace: Workspace | Path, schedule: int, **options: Any) -> int:
    """Make a draft that moves as little of a saved schedule as things now allow. It takes `replan`'s options."""
    workspace = workspace if isinstance(workspace, Workspace) else Workspace(workspace)
    name = Text("#{number}, brought up to date", number=schedule)
    return replan(
        workspace, name=name, method=workspace.saved(schedule).method or "optimise", previous=schedule, **options
    )


def publish(
    workspace: Workspace | Path,
    schedule: int,
    *,
    replacing: int | None = None,
    seconds: float = UPDATING_SECONDS,
    iterations: int | None = None,
    watch: Watch = QUIET,
) -> int:
    """Show a saved schedule to the teams, and return the id of the one that they now see.

    A stale draft, or an earlier schedule that is being restored, is first brought up to date: the record
    stands for the days that have begun, and as little as possible of its other days moves.
    """
    workspace = workspace if isinstance(workspace, Workspace) else Workspace(workspace)
    saved = workspace.saved(schedule)
    is_stale = needs_updating(workspace, schedule)
    for attempts_left in reversed(range(ATTEMPTS)):
        current = schedule
        if is_stale:
            options: dict[str, Any] = {"seconds": seconds, "iterations": iterations, "watch": watch}
            current = bring_up_to_date(workspace, schedule, **options)
        try:
            workspace.publish(current, replacing=replacing)
            break
        except OvertakenError:
            is_stale = True
            if not attempts_left:
                raise
    if current != schedule and not saved.published_at:
        workspace.discard(schedule)
    with workspace.session(write=True) as session:
        session.archive_the_settled()
    return current


def publish_as_seen(workspace: Workspace, schedule: int, *, replacing: int) -> None:
    """Publish just what the supervisor has read, or nothing. The drafts that were only steps towards it go."""
    if needs_updating(workspace, schedule):
        raise refusal(Text("Things moved on while you were reading."), Text("Nothing was published. Look again."))
    workspace.publish(schedule, replacing=replacing)
    discard_steps_to(workspace, schedule)
    with workspace.session(write=True) as session:
        session.archive_the_settled()
