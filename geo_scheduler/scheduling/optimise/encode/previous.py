"""The previous schedule, as one base's search sees it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Piece, Schedule, Work

from ..records import NONE, FormerPiece, Rows, WorkRecord, new_rows
from .scope import Scope


class Former(NamedTuple):
    pieces: Rows[FormerPiece]  # by phase and day
    crews: NDArray[np.int64]  # by work and role
    stops: Counter[int]  # by slot, with those of works that have gone
    schedule: Schedule


def read_previous(scope: Scope, schedule: Schedule, works: Rows[WorkRecord]) -> Former:
    """Return the former pieces and crews, and note in `works` which of them may go back as they were."""
    former_pieces = new_rows(FormerPiece, len(scope.phases), len(scope.days))
    crews = np.full((len(scope.works), max(work.crew_size for work in scope.works)), NONE, np.int64)
    for index, work in enumerate(scope.works):
        work_data = works[index]
        phase_index = {phase.number: n for n, phase in enumerate(work.phases, work_data.first_phase)}
        pieces = [
            piece
            for piece in schedule.by_work.get(work.name, ())
            if piece.phase in phase_index and scope.covers(piece.day)
        ]
        if not pieces:
            continue
        crew = _former_crew(scope, work, pieces)
        crews[index, : len(crew)] = [scope.team_index.get(team, NONE) for team in crew]
        work_data.former_pieces = len(pieces)
        work_data.restorable = _is_restorable(scope, work, pieces, crew)
        for piece in pieces:
            former = former_pieces[phase_index[piece.phase], scope.day_index(piece.day)]
            former.minutes = piece.minutes
            former.start = NONE if piece.start is None else scope.calendar_of(work).steady(piece.day, piece.start)
    stops = Counter(
        scope.slot(team, piece.day)
        for piece in schedule.pieces
        for team in piece.teams
        if team in scope.team_index and scope.covers(piece.day)
    )
    return Former(former_pieces, crews, stops, schedule)


def _former_crew(scope: Scope, work: Work, pieces: Sequence[Piece]) -> list[str]:
    """Return the teams by role: those of the smallest pieces first, and among equals as the work now has them."""
    given = scope.given_crew(work)
    teams: list[str] = []
    for piece in sorted(pieces, key=lambda piece: len(piece.teams)):
        teams += [team for team in given if team in piece.teams]
        teams += piece.teams
    return list(dict.fromkeys(teams))[: work.crew_size]


def _is_restorable(scope: Scope, work: Work, pieces: Sequence[Piece], crew: Sequence[str]) -> bool:
    """Return whether the pieces keep rules 2 and 3, and have the form that the search can hold."""
    if not all(scope.is_able(work, team) for team in crew):
        return False
    if any(scope.team_index[team] != given for team, given in zip(crew, scope.given_roles(work), strict=False)):
        return False
    for piece in pieces:
        needed = work.phase(piece.phase).teams
        if len(piece.teams) != needed or sorted(piece.teams) != sorted(crew[:needed]):
            return False
    return len({(piece.phase, piece.day) for piece in pieces}) == len(pieces)  # a phase has one piece a day at most
