"""Which schedule each draft was made from, so that the last step towards a draft can be undone."""

from geo_scheduler.model import Text, refusal
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import recall, remember

from .mishaps import undo_mishap

ORIGINS = "drafts.made_from"


def note_origin(workspace: Workspace, draft: int, origin: int | None) -> None:
    with workspace.transaction(write=True) as db:
        query = "SELECT id FROM schedules WHERE id NOT IN (SELECT schedule FROM publications)"
        drafts = {str(number) for (number,) in db.execute(query)}
        known = recall(db, ORIGINS, {}) | ({str(draft): origin} if origin else {})
        remember(db, ORIGINS, {number: own for number, own in known.items() if number in drafts} or None)


def origin_of(workspace: Workspace, draft: int) -> int | None:
    """Return the schedule that a draft was made from, if that is still there."""
    origin = workspace.recall(ORIGINS, {}).get(str(draft))
    return origin if origin and workspace.schedules(0, among=[origin]) else None


def undo_last_step(workspace: Workspace, draft: int) -> int:
    """Discard a draft with what was changed for it alone, and return the schedule that it was made from."""
    origin = origin_of(workspace, draft)
    if origin is None:
        raise refusal(Text("There is no earlier step to go back to."), Text("Discard the draft instead."))
    earlier = workspace.saved(origin).mishaps
    own = [mishap for mishap in workspace.saved(draft).mishaps if mishap not in earlier]
    workspace.discard(draft)
    for mishap in reversed(own):
        undo_mishap(workspace, mishap)
    return origin


def steps_to(workspace: Workspace, draft: int) -> list[int]:
    """Return the drafts that a schedule was made by way of, the latest first."""
    steps = []
    while (origin := origin_of(workspace, draft)) and not workspace.saved(origin).published_at:
        steps.append(origin)
        draft = origin
    return steps


def discard_steps_to(workspace: Workspace, schedule: int) -> None:
    """Discard the drafts that led to a schedule, but for any that another draft is made from too."""
    for step in steps_to(workspace, schedule):
        made_from = workspace.recall(ORIGINS, {})
        others = (saved.id for saved in workspace.schedules() if not saved.published_at and saved.id != schedule)
        if any(made_from.get(str(other)) == step for other in others):
            return
        workspace.discard(step)
