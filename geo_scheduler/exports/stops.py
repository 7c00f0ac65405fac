"""What every export says about a stop."""

from collections.abc import Iterable, Mapping

from geo_scheduler.model import Case, Phase, Piece, Point, Text, clock
from geo_scheduler.model.sites import known_phase, location_of, site_of, work_at

from .names import Extras

CREDIT = "Roads and places © OpenStreetMap contributors (ODbL)"
DESCRIBED = ("town", "address", "description")  # what `describe` returns


def point_of(case: Case, site: str) -> Point | None:
    position = case.positions.get(site)
    return position.point if position else None


def point_of_stop(case: Case, piece: Piece) -> Point | None:
    return point_of(case, site_of(case.problem, piece))


def phase_of(case: Case, piece: Piece) -> Phase:
    """Return a piece's phase, or an empty one where an edited schedule names a phase that does not exist."""
    return known_phase(case.problem, piece) or Phase(0, 0)


def describe(case: Case, site: str) -> tuple[str, str, str]:
    """Return a site's town and address, and the description of its work."""
    work = work_at(case.problem, site)
    if work is None:
        return "", "", ""
    location = location_of(case.problem, site)
    position = case.positions.get(site)
    return location.town or (position.town if position else ""), location.address, work.description


def describe_stop(case: Case, piece: Piece) -> tuple[str, str, str]:
    """Return `describe` of the site where a piece is done, which may not be its work's."""
    return describe(case, site_of(case.problem, piece))


def title(piece: Piece) -> Text:
    return Text("{work}, phase {phase}", work=piece.work, phase=piece.phase)


def time_text(minute: int | None) -> str:
    return "" if minute is None else clock(minute)


class StopExtras(Extras):
    """The unknown columns of works, phases and teams."""

    def __init__(self, case: Case, taken: Iterable[str]) -> None:
        self.works = {name: work.extra for name, work in case.problem.works.items()}
        self.teams = {name: team.extra for name, team in case.problem.teams.items()}
        self.phases: Mapping[tuple[str, str], Mapping[str, str]] = {
            (name, str(phase.number)): phase.extra for name, work in case.problem.works.items() for phase in work.phases
        }
        super().__init__(taken, self.works.values(), self.phases.values(), self.teams.values())

    def of(self, work: str, phase: int | str, team: str) -> list[str]:
        return self.cells(self.works.get(work, {}), self.phases.get((work, str(phase)), {}), self.teams.get(team, {}))
