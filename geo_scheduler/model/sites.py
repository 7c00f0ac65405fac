"""Where a stop is. A phase may have a site of its own, and the problem has the last word on that.

A schedule that was read from a file names no sites, and an old one may name a site that has since gone.
"""

from collections.abc import Iterable
from dataclasses import replace

from .geography import Location
from .problem import Problem
from .schedule import Piece
from .works import Phase, Work


def known_phase(problem: Problem, piece: Piece) -> Phase | None:
    """Return a piece's phase, unless it has left the problem or an edited schedule made it up."""
    work = problem.works.get(piece.work)
    return next((phase for phase in (work.phases if work else ()) if phase.number == piece.phase), None)


def site_of(problem: Problem, piece: Piece) -> str:
    phase = known_phase(problem, piece)
    return (phase.site or piece.work) if phase else piece.site


def with_sites(problem: Problem, pieces: Iterable[Piece]) -> tuple[Piece, ...]:
    """Return the pieces, each with the `site` that its phase has in this problem."""
    return tuple(_with_site(problem, piece) for piece in pieces)


def _with_site(problem: Problem, piece: Piece) -> Piece:
    phase = known_phase(problem, piece)
    return replace(piece, own_site=phase.site) if phase and phase.site != piece.own_site else piece


def work_at(problem: Problem, site: str) -> Work | None:
    """Return the work that a site belongs to. A base's belongs to none."""
    if site in problem.works:
        return problem.works[site]
    work = problem.works.get(site.rpartition("/")[0])
    return work if work and site in work.sites else None


def location_of(problem: Problem, site: str) -> Location:
    """Return the location of a work's site, or of a phase's, as it was typed."""
    work = work_at(problem, site)
    if work is None:
        return Location()
    return next((phase.location for phase in work.phases if phase.site == site), work.location)
