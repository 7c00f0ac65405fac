"""Adding one work: finding its place, offering it slots, and taking one. Nothing is saved until a slot is taken."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import count

from geo_scheduler.model import InputError, Piece, Point, Position, Tables, Text, refusal
from geo_scheduler.scheduling.fingerprint import digest
from geo_scheduler.scheduling.placing import Fit, Placer, best_slots, with_room
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.words import fold
from geo_scheduler.tables.writing import decimal_text
from geo_scheduler.workspace import ConflictError, Workspace, archive, register

from .board import Step, move, open_desk
from .mishaps import Mishap, record_change, undo_mishap
from .status import standing
from .surveying import Present, present


@dataclass(frozen=True)
class NewWork:
    """`hours` are those on site, with all its `teams` there at once. A `point` wins over the `place` as typed.

    An urgent work is due on the day that it is given. `drive` is in minutes from the base, where there are no roads.
    """

    description: str
    place: str
    hours: float
    teams: int = 1
    is_urgent: bool = False
    deadline: date | None = None
    is_outage: bool = False
    skills: tuple[str, ...] = ()
    name: str = ""
    contact: str = ""
    notes: str = ""
    point: Point | None = None
    drive: int | None = None
    base: str = ""


@dataclass(frozen=True)
class Offer:
    """Where a new work was found, and its best slots. With a `hindrance` it cannot be scheduled as it is."""

    work: NewWork
    basis: str
    schedule: int | None
    position: Position | None
    slots: tuple[Fit, ...] = ()
    hindrance: str = ""
    placer: Placer | None = None


def offer_slots(workspace: Workspace, schedule: int | None, work: NewWork) -> Offer:
    """Try a new work in a saved schedule, as if it were in the tables."""
    now = present(workspace)
    work = _named(workspace, now, _checked(work, now))
    tables = _with_work(now.tables, work)
    try:
        problem = build_problem(tables, now=workspace.now())
    except InputError as error:  # the row that is at fault is in no table yet
        raise InputError(replace(fault, file="", row=None, column="") for fault in error.faults) from error
    found = standing(workspace, schedule, Present(now.path, f"{now.basis} {digest(work)}", tables, problem))
    if found.result is None:
        return Offer(work, now.basis, schedule, None, hindrance=found.faults[0].reason)
    case = found.result.case
    offer = Offer(work, now.basis, schedule, case.positions.get(work.name), placer=Placer(found.result))
    assert offer.placer
    if work.name in offer.placer.problem.blocked:
        return replace(offer, hindrance=offer.placer.problem.blocked[work.name])
    piece = offer.placer.unplaced(work.name) if schedule else None
    return replace(offer, slots=tuple(best_slots(offer.placer, piece, is_urgent=work.is_urgent))) if piece else offer


def take_slot(workspace: Workspace, offer: Offer, slot: Fit) -> Step:
    """Add the work, and give it one of the slots that it was offered."""
    assert offer.schedule and offer.placer
    was_behind = standing(workspace, offer.schedule).is_behind
    is_all = offer.placer.unplaced(offer.work.name, slot.diary) is None
    due = _due_after(offer.placer, slot.piece, is_all=is_all) if offer.work.is_urgent else offer.work.deadline
    added = _add(workspace, offer, replace(offer.work, deadline=due))
    desk = open_desk(workspace, offer.schedule)
    desk = replace(desk, now=replace(desk.now, is_behind=was_behind))
    held = desk.placer.unplaced(offer.work.name)
    fit = held and with_room(desk.placer, held, slot.piece.teams, slot.piece.day)
    if held is None or not isinstance(fit, Fit) or _put_off(fit) != _put_off(slot):
        undo_mishap(workspace, added)
        raise refusal(Text("That slot has gone meanwhile, so nothing was added."), Text("Find the slots again."))
    return move(workspace, desk, held, fit, [added])


def leave_to_the_planner(workspace: Workspace, offer: Offer) -> Step:
    """Add the work with no slot, for a replan to place. An urgent one is only given the highest importance."""
    added = _add(workspace, offer, offer.work)
    name = Text("{work} added", work=offer.work.name)
    return Step(to_replan={"name": name, "previous": offer.schedule, "mishaps": [added]})


def _put_off(fit: Fit) -> set[Piece]:
    return {stop for stop, _ in fit.put_off}


def _due_after(placer: Placer, first: Piece, *, is_all: bool) -> date:
    """Return the day by which an urgent work is over, if it goes on from its first day with no pause."""
    calendar = placer.problem.teams[first.teams[0]].calendar
    day = first.day
    left = 0 if is_all else placer.problem.works[first.work].phases[0].on_site - first.minutes
    while left > 0:
        day = calendar.next_workday(day)
        left -= max(0, first.minutes - placer.check.reserve((first.teams[0], day))) or 1
    return day


def _add(workspace: Workspace, offer: Offer, work: NewWork) -> Mishap:
    if workspace.basis() != offer.basis:
        raise ConflictError(["works"])
    return record_change(workspace, Text("{work} added", work=work.name), lambda tables: _with_work(tables, work))


def _checked(work: NewWork, now: Present) -> NewWork:
    if not work.description.strip() and not work.name.strip():
        raise refusal(Text("The work has no description."), Text("Say in a few words what is to be done."))
    if work.hours <= 0:
        raise refusal(Text("The work has no hours."), Text("Say how long it takes on site."))
    if not (work.place.strip() or work.point or work.drive is not None):
        raise refusal(Text("The work has no place."), Text("Give an address, a town or coordinates."))
    if work.deadline and work.deadline < now.problem.settings.start:
        raise refusal(Text("That deadline has gone by."), Text("Give a later one, or call the work urgent."))
    return work


def _named(workspace: Workspace, now: Present, work: NewWork) -> NewWork:
    """Give a work a name of the day's, or see that its own is free. That of a closed work opens it again."""
    with workspace.transaction() as db:
        taken = {fold(name): name for name in (*register.all_names(db), *now.problem.bases)}
        name = " ".join(work.name.split())
        entry = register.find(db, [name]).get(name)
        was_closed = bool(entry and entry.archived and archive.look_up(db, entry.id)[0] == "closed")
    if not name:
        today = now.problem.settings.today
        name = next(name for n in count(1) if fold(name := f"N-{today:%y%m%d}-{n}") not in taken)
    elif fold(name) in taken and not was_closed:
        raise refusal(Text("“{name}” is there already.", name=taken[fold(name)]), Text("Type another name."))
    return replace(work, name=name)


def _with_work(tables: Tables, work: NewWork) -> Tables:
    row = {
        "work": work.name,
        "description": work.description.strip(),
        "address": work.place.strip(),
        "importance": "1" if work.is_urgent else "",
        "base": work.base,
        "skills": ";".join(work.skills),
        "contact": work.contact.strip(),
        "notes": work.notes.strip(),
        "travel_hours": "" if work.drive is None else decimal_text(work.drive / 60, 4),
    }
    if work.point:
        row |= {"lat": decimal_text(work.point.lat, 6), "lon": decimal_text(work.point.lon, 6)}
    row = {column: text for column, text in row.items() if text} | {"deadline": str(work.deadline or "")}
    phase = {"hours": decimal_text(work.hours * work.teams, 4)}
    if work.teams > 1 or work.is_outage:
        phase |= {"teams": str(work.teams), "outage": str(work.is_outage).lower()}
    if tables.rows("phases"):
        return tables.adding("works", [row]).adding("phases", [{"work": work.name, "phase": "1"} | phase])
    return tables.adding("works", [row | phase])
