"""Mend a schedule from a given day on. The past stays, and so do started works' teams and announced outages."""

from collections.abc import Callable, Collection
from dataclasses import replace

from geo_scheduler.model import (
    DAY,
    Case,
    Piece,
    Pin,
    Review,
    Schedule,
    Window,
    Work,
)
from geo_scheduler.model.timeline import limits_of
from geo_scheduler.planning.crews import crew_of, current_crews, nested

from .checker.review import review
from .checker.rules import holds_pin
from .remaining import case_ahead, earlier_pieces, known_part, split

Search = Callable[[Case, Schedule | None, float], Schedule]  # a case, a schedule to keep to, a share of the time
MENDING, AFRESH, RETRY = 0.25, 0.7, 0.15  # shares of the time: few pieces move in mending, so it needs little
HOPELESS = ("overdue", "length", "materials", "notice", "blocked")  # causes of delay that other teams would not clear


def replan(case: Case, history: Schedule, search: Search, *, afresh: bool = False) -> Schedule:
    """Search with every promise kept. Only where that costs a date is a work handed over, or an outage moved."""
    ahead, (past, planned) = case_ahead(case, history), split(case.problem, history)
    planned = known_part(ahead, planned)
    announced = _announced(ahead, planned)
    start = planned if planned.pieces and not afresh else None

    def attempt(freed: Collection[str], held: list[Piece], share: float) -> tuple[Schedule, Review]:
        future = search(_bound(ahead, freed, held), start, share)
        pieces = [_with_handover(piece, past, ahead) for piece in future.pieces]
        schedule = Schedule((*past.pieces, *pieces), past.holds + future.holds, history.replanned_from)
        return schedule, review(case, schedule)

    def dropped(schedule: Schedule) -> list[Piece]:
        return [piece for piece in announced if not holds_pin(schedule, piece.work, piece.phase, piece.day, ())]

    def cost(schedule: Schedule, found: Review) -> tuple[int, int, int]:
        late = [delay for delay in found.delays if delay.late]
        return found.figures.fixed_missed + len(dropped(schedule)), len(late), found.figures.days_late

    best, freed = attempt((), announced, MENDING if start else AFRESH), set[str]()
    stuck = {d.work for d in best[1].delays if d.kind not in HOPELESS and (d.late or _is_dated(ahead, d.work))}
    if stuck := {n for n in stuck | {piece.work for piece in dropped(best[0])} if ahead.problem.works[n].started}:
        handed = attempt(stuck, announced, RETRY)
        best, freed = (handed, stuck) if cost(*handed) < cost(*best) else (best, freed)
    if lost := dropped(best[0]):
        best = attempt(freed, [piece for piece in announced if piece not in lost], RETRY)
    return best[0]


def _is_dated(case: Case, work: str) -> bool:
    return any(phase.fixed_date for phase in case.problem.works[work].phases) or any(
        pin.work == work for pin in case.problem.pins
    )


def _announced(case: Case, planned: Schedule) -> list[Piece]:
    """Return the first pieces of the undated outages that are so near that customers have been told."""
    first: dict[tuple[str, int], Piece] = {}
    for piece in sorted(planned.pieces, key=lambda piece: piece.when):
        first.setdefault((piece.work, piece.phase), piece)
    pinned = {(pin.work, pin.phase) for pin in case.problem.pins}

    def is_within_notice(piece: Piece) -> bool:
        work = case.problem.works[piece.work]
        phase = work.phase(piece.phase)
        return not phase.fixed_date and piece.day < case.problem.first_day(work.base) + phase.notice_days * DAY

    return [piece for key, piece in first.items() if key not in pinned and is_within_notice(piece)]


def _bound(case: Case, freed: Collection[str], announced: list[Piece]) -> Case:
    """Pin the announced outages to their day and time, and let the freed works take any teams."""
    works = {name: replace(work, crew=()) if name in freed else work for name, work in case.problem.works.items()}
    for piece in announced:
        work, phase = works[piece.work], works[piece.work].phase(piece.phase)
        told = replace(phase, notice_days=0, shift=_told_time(case, work, piece) or phase.shift)
        works[work.name] = replace(work, phases=tuple(told if other is phase else other for other in work.phases))
    pins = case.problem.pins + tuple(Pin(piece.work, piece.phase, piece.day) for piece in announced)
    return replace(case, problem=replace(case.problem, works=works, pins=pins))


def _told_time(case: Case, work: Work, piece: Piece) -> Window | None:
    """Return an outage's start as a start time, unless that would move the day of a team that may take it."""
    phase = work.phase(piece.phase)
    if piece.start is None or isinstance(phase.shift, str) or piece.minutes != phase.on_site:
        return None
    for team in case.problem.teams_for(work):
        limits = limits_of(case.problem, team, piece.day)
        leaves = limits.later(piece.start, -case.travel.between(work.base, work.name))
        returns = limits.later(piece.start, piece.minutes + case.travel.between(work.name, work.base))
        if not limits.allow(leaves, returns):
            return None
    return Window(piece.start, piece.start)


def _with_handover(piece: Piece, past: Schedule, ahead: Case) -> Piece:
    before = earlier_pieces(ahead.problem, past, piece.work) if ahead.problem.works[piece.work].started else []
    if all(nested(crew, piece.teams) for crew in current_crews(before)):
        return replace(piece, took_over={})
    crew = crew_of(before)[: len(piece.teams)]
    relieved, relief = [t for t in crew if t not in piece.teams], [t for t in piece.teams if t not in crew]
    return replace(piece, took_over=dict(zip(relief, relieved, strict=False)))
