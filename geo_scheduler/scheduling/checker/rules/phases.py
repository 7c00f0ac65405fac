"""Rule 1: a phase gets its hours, after the phase before it."""

from collections.abc import Sequence
from itertools import pairwise

from geo_scheduler.model import Phase, Piece, Text, Work

from ..roster import Roster, clocks_apart
from .findings import SLACK, Found, at_piece


def is_done(phase: Phase, pieces: Sequence[Piece]) -> bool:
    own = [piece.minutes for piece in pieces if piece.phase == phase.number]
    return bool(own) and sum(own) >= phase.on_site - SLACK * len(own)


def in_order(roster: Roster, work: Work, pieces: Sequence[Piece]) -> Found:
    for a, b in pairwise(pieces):
        if b.day < a.day or _ends_after_start(roster, a, b):
            words = Text("it starts before the visit of phase {phase} on {day} ends.", phase=a.phase, day=a.day)
            yield at_piece(1, b, words)
    undone = next((phase.number for phase in work.phases if not is_done(phase, pieces)), None)
    if undone and (early := next((piece for piece in pieces if piece.phase > undone), None)):
        yield at_piece(1, early, Text("it starts although phase {phase} is never finished.", phase=undone))


def _ends_after_start(roster: Roster, a: Piece, b: Piece) -> bool:
    if a not in roster.visits or b not in roster.visits:
        return False
    calendar = roster.case.problem.teams[a.teams[0]].calendar
    return roster.visits[a].end > clocks_apart(calendar, a.day, b.day) + roster.visits[b].start


def right_length(roster: Roster, phase: Phase, pieces: Sequence[Piece]) -> Found:
    """Teams whose breaks give one piece different lengths break rule 11, so here one of them is enough."""
    done = sum(piece.minutes for piece in pieces)
    if done > phase.on_site + SLACK * len(pieces):
        words = Text(
            "the phase gets {done} h on site, but needs {needed} h.", done=done / 60, needed=phase.on_site / 60
        )
        yield at_piece(1, pieces[-1], words)
    for piece in pieces:
        if visit := roster.visits.get(piece):
            lengths = [roster.duties[team, piece.day].working(visit.start, visit.end) for team in piece.teams]
            if all(abs(length - piece.minutes) > SLACK for length in lengths):
                words = Text(
                    "its clock times give {timed} h, not {hours} h.", timed=lengths[0] / 60, hours=piece.minutes / 60
                )
                yield at_piece(1, piece, words)
