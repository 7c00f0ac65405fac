"""What is done on the board: moving a visit, making room for it, and pinning it. Each change is a new draft."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from geo_scheduler import pipeline
from geo_scheduler.model import InputError, Piece, Pin, Result, Schedule, Tables, Text, refusal
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.placing import Fit, Placer
from geo_scheduler.scheduling.placing.placer import fault_of
from geo_scheduler.workspace import ConflictError, Workspace

from .drafts import note_origin
from .mishaps import Mishap, record_change, undo_mishap
from .outages import outage_of
from .status import BEHIND, Standing, standing
from .surveying import present


@dataclass(frozen=True)
class Desk:
    """A saved schedule as it stands now, ready for places to be tried in it."""

    schedule: int
    now: Standing
    placer: Placer

    @property
    def result(self) -> Result:
        return self.placer.result


@dataclass(frozen=True)
class Step:
    """A change that is saved as a `draft`, or else one that needs a search, with these options for `replan`."""

    draft: int | None = None
    to_replan: Mapping[str, Any] | None = None


def open_desk(workspace: Workspace, schedule: int, now: Standing | None = None) -> Desk:
    now = now or standing(workspace, schedule)
    if now.result is None:
        raise InputError(now.faults)
    return Desk(schedule, now, Placer(now.result))


def is_whole(desk: Desk, fit: Fit, held: Piece) -> bool:
    """Whether a change leaves nothing for a search to place."""
    has_more = not held.teams and desk.placer.unplaced(held.work, fit.diary) is not None
    return not has_more and all(new for _, new in fit.put_off)


def move(workspace: Workspace, desk: Desk, held: Piece, fit: Fit, made_for: Sequence[Mishap] = ()) -> Step:
    """Put a visit where it fits. Its pins go with it. If anything is left to place, it is pinned there first."""
    _require_unchanged(workspace, desk)
    piece = fit.piece
    name = Text("{work} to {teams}, {day}", work=piece.work, teams=", ".join(piece.teams), day=day_name(piece.day))
    was_pinned = bool(held.teams and pins_of(desk, held))
    pinned = [piece] if was_pinned or not is_whole(desk, fit, held) else []
    loosened = [held] if was_pinned else []
    for other in desk.placer.diary.by_work.get(held.work, ()):  # which may have changed teams with it
        twins = (new for new in fit.diary.by_work[held.work] if (new.phase, new.day) == (other.phase, other.day))
        if other != held and pins_of(desk, other) and (twin := next(twins, None)) and twin.teams != other.teams:
            pinned.append(twin)
    mishaps = [*made_for, *_repinned(workspace, loosened, pinned)]
    schedule = desk.placer.schedule_of(fit)
    if not is_whole(desk, fit, held):
        return Step(to_replan={"name": name, "previous": schedule, "made_from": desk.schedule, "mishaps": mishaps})
    return Step(draft=_save(workspace, desk, schedule, name, mishaps))


def plan_around(workspace: Workspace, desk: Desk, held: Piece, teams: Sequence[str], day: date) -> Step:
    """Pin a visit where only a search can make room for it."""
    _require_unchanged(workspace, desk)
    name = Text("{work} to {teams}, {day}", work=held.work, teams=", ".join(teams), day=day_name(day))
    own = desk.placer.diary.by_work.get(held.work, ())
    loosened = [other for other in own if other == held or set(teams) != set(held.teams)]
    mishaps = _repinned(workspace, loosened, [replace(held, day=day, teams=tuple(teams))])
    return Step(to_replan={"name": name, "previous": desk.schedule, "mishaps": mishaps})


def pin(workspace: Workspace, desk: Desk, piece: Piece, *, pinned: bool) -> int:
    """Hold a visit to its day and teams, or let it go. Return the schedule to show; the teams' own needs no draft."""
    _require_unchanged(workspace, desk)
    mishaps = _repinned(workspace, [piece], [piece] * pinned)
    if workspace.saved(desk.schedule).published_at:
        return desk.schedule
    name = Text("{work} pinned", work=piece.work) if pinned else Text("{work} unpinned", work=piece.work)
    return _save(workspace, desk, desk.result.schedule, name, mishaps)


def pins_of(desk: Desk, piece: Piece) -> list[Pin]:
    stop = piece.work, piece.phase, piece.day
    return [pin for pin in desk.placer.problem.pins if (pin.work, pin.phase, pin.day) == stop]


def unpin(workspace: Workspace, pin: Pin) -> None:
    """Remove a pin, which need not be on a day that its phase has."""
    _repinned(workspace, [Piece(pin.work, pin.phase, pin.day, pin.teams, 0)], [])


def _require_unchanged(workspace: Workspace, desk: Desk) -> None:
    if workspace.basis() != desk.now.basis:
        raise ConflictError(["works"])


def _repinned(workspace: Workspace, loosened: Iterable[Piece], pinned: Sequence[Piece]) -> list[Mishap]:
    stops = {(piece.work, piece.phase, str(piece.day)) for piece in (*loosened, *pinned)}
    new = [{"work": p.work, "phase": str(p.phase), "date": str(p.day), "teams": ";".join(p.teams)} for p in pinned]

    def kept(rows: Iterable[Mapping[str, str]]) -> list[Mapping[str, str]]:
        return [row for row in rows if (*outage_of(row), row.get("date")) not in stops]

    def change(tables: Tables) -> Tables:
        rows = [*kept(tables.rows("pins")), *new]
        return tables.with_rows("pins", rows) if rows else tables.without("pins")

    rows = workspace.rows("pins")
    if not new and len(kept(rows)) == len(rows):
        return []
    return [record_change(workspace, Text("The pin of {work}", work=min(stops)[0]), change)]


def _save(workspace: Workspace, desk: Desk, schedule: Schedule, name: Text, mishaps: Sequence[Mishap]) -> int:
    """Have the whole checker judge a changed schedule, and save it. One that needed replanning still does."""
    now = present(workspace)
    before = desk.result
    case = replace(before.case, problem=replace(before.case.problem, pins=now.problem.pins))
    result = pipeline.assess(case, schedule, method=before.method)
    known = {fault_of(breach) for breach in before.review.breaches}
    if broken := [breach for breach in result.review.breaches if fault_of(breach) not in known]:
        for mishap in reversed(mishaps):
            undo_mishap(workspace, mishap)
        raise refusal(broken[0].message, Text("Nothing was changed. Choose another place."))
    result = replace(result, lost_outages=before.lost_outages, proposed_dates=before.proposed_dates)
    draft = workspace.save_schedule(result, now.tables, name, [*workspace.saved(desk.schedule).mishaps, *mishaps])
    note_origin(workspace, draft, desk.schedule)
    if desk.now.is_behind:
        with workspace.transaction(write=True) as db:
            db.execute("UPDATE schedules SET basis = ? WHERE id = ?", (BEHIND, draft))
    return draft
