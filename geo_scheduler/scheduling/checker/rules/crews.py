"""Rules 2 and 3: a piece has all its teams, and a work keeps them."""

from collections.abc import Sequence
from itertools import combinations

from geo_scheduler.model import Breach, Case, Phase, Piece, Text, Work
from geo_scheduler.planning.crews import nested

from .findings import Found, at_piece


def all_together(phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        if (count := len(set(piece.teams))) != phase.teams or count != len(piece.teams):
            yield at_piece(
                2, piece, Text("teams on site together: {count}; needed: {needed}.", count=count, needed=phase.teams)
            )


def same_teams(case: Case, work: Work, pieces: Sequence[Piece]) -> Found:
    crews = {frozenset(piece.teams): piece for piece in reversed(pieces)}
    for later, earlier in combinations(crews.values(), 2):
        if not nested(earlier.teams, later.teams):
            yield changed_teams(later, earlier.teams)
    for piece in crews.values():
        for name in work.crew[: len(piece.teams)]:
            if name not in piece.teams:
                yield at_piece(3, piece, Text("team {team} is set for this work, and is missing.", team=name))
        for team in (case.problem.teams[name] for name in piece.teams):
            if team.base != work.base:
                yield at_piece(
                    3, piece, Text("team {team} is not from base {base}.", team=team.name, base=work.base), team.name
                )
            if lacking := ", ".join(sorted(work.skills - team.skills)):
                yield at_piece(3, piece, Text("team {team} lacks {skills}.", team=team.name, skills=lacking), team.name)


def changed_teams(piece: Piece, before: Sequence[str]) -> Breach:
    old, new = ", ".join(before), ", ".join(piece.teams)
    return at_piece(3, piece, Text("the work changes teams, from {old} to {new}.", old=old, new=new))
