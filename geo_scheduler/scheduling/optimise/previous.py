"""The previous schedule, as one base's search sees it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Piece, Schedule, Work

from .encoding import Scope, settled_roles
from .records import NONE, Former, Job, Rows, rows


class Previous(NamedTuple):
    pieces: Rows[Former]
    crews: NDArray[np.int64]
    most_stops: int  # in one team's day


def read_previous(scope: Scope, schedule: Schedule, jobs: Rows[Job]) -> Previous:
    """Return the former pieces and crews, and note in `jobs` which works may go back as they were."""
    former = rows(Former, len(scope.phases), len(scope.days))
    crews = np.full((len(scope.works), max(work.crew_size for work in scope.works)), NONE, np.int64)
    stops: Counter[object] = Counter()
    for index, work in enumerate(scope.works):
        job, rows_of = jobs[index], {phase.number: n for n, phase in enumerate(work.phases)}
        pieces = [piece for piece in schedule.by_work.get(work.name, ()) if piece.phase in rows_of]
        within = [piece for piece in pieces if 0 <= scope.day(piece.day) < len(scope.days)]
        if not within:
            continue
        crew = _crew(scope, work, within)
        crews[index, : len(crew)] = [scope.team_index.get(team, NONE) for team in crew]
        job.former_pieces, job.restorable = len(within), _is_restorable(scope, work, within, crew)
        for piece in within:
            entry = former[job.first_phase + rows_of[piece.phase], scope.day(piece.day)]
            pause = scope.case.problem.break_on(scope.base, piece.day)
            entry.minutes, entry.start = piece.minutes, NONE if piece.start is None else pause.to_working(piece.start)
            stops.update((team, piece.day) for team in piece.teams)
    return Previous(former, crews, max(stops.values(), default=0))


def _crew(scope: Scope, work: Work, pieces: Sequence[Piece]) -> list[str]:
    """Return the teams by role: those of the smallest pieces first, and among equals as the work now has them."""
    settled = scope.crew(work)

    def order(piece: Piece) -> list[str]:
        return [*(team for team in settled if team in piece.teams), *piece.teams]

    by_size = sorted(pieces, key=lambda piece: len(piece.teams))
    return list(dict.fromkeys(team for piece in by_size for team in order(piece)))[: work.crew_size]


def _is_restorable(scope: Scope, work: Work, pieces: Sequence[Piece], crew: Sequence[str]) -> bool:
    if not all(scope.is_able(work, team) for team in crew):
        return False
    settled = all(scope.team_index[team] == role for team, role in zip(crew, settled_roles(scope, work), strict=False))
    nested = all(
        sorted(p.teams) == sorted(crew[: len(p.teams)]) and len(p.teams) == work.phase(p.phase).teams for p in pieces
    )
    return settled and nested and len({(piece.phase, piece.day) for piece in pieces}) == len(pieces)
