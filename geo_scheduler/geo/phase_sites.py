"""Travel times for the sites of phases, where neither the roads nor the travel table give any."""

from collections.abc import Mapping

import numpy as np

from geo_scheduler.model import Position, Problem, Text, Travel, Work

LISTED = 20  # sites in a note


def stand_ins(
    problem: Problem, travel: Travel, positions: Mapping[str, Position], *, has_roads: bool
) -> dict[str, str]:
    """Return the sites with no time from any base, each with the site of the same work whose times it takes.

    Where there are roads, a site that is not found is a fault instead, unless its work has times of its own. If
    most are not found, the columns are taken to hold the user's own remarks.
    """
    spread = [work for work in problem.works.values() if work.sites != (work.name,)]
    own = {phase.site: phase.location for work in spread for phase in work.phases if phase.site}
    found = {location: bool(site in positions and positions[site].point) for site, location in own.items()}
    are_remarks = len(found) > 1 and 2 * sum(found.values()) < len(found)
    bases = [travel.index[base] for base in problem.bases]

    def is_untimed(site: str) -> bool:
        return bool(np.isnan(travel.minutes[bases, travel.index[site]]).all())

    chosen = {}
    for work in spread:
        first = work.sites[0]
        if is_untimed(work.name) and work.travel_minutes is None and work.name not in work.sites:
            chosen[work.name] = first
        if not has_roads or _has_times_given(problem, work) or (are_remarks and not is_untimed(work.name)):
            source = chosen.get(work.name, work.name)
            chosen |= {site: source for site in work.sites if site not in (source, work.name) and is_untimed(site)}
    return chosen


def _has_times_given(problem: Problem, work: Work) -> bool:
    return work.travel_minutes is not None or bool(problem.travel and work.name in problem.travel.index)


def fill_in(travel: Travel, chosen: Mapping[str, str]) -> None:
    """Give each of these sites the times of the one that stands in for it."""
    np.fill_diagonal(travel.minutes, 0)
    for minutes in (travel.minutes, travel.minutes.T):
        for site, source in chosen.items():
            row = minutes[travel.index[site]]
            np.copyto(row, minutes[travel.index[source]], where=np.isnan(row))


def stand_in_notes(problem: Problem, chosen: Mapping[str, str]) -> list[str]:
    sites = [site for site in chosen if site not in problem.works]
    if not sites:
        return []
    words = Text(
        "These phases have a location but no driving times, so each is taken to be where its work is: {sites}. "
        "Give them a location that the roads reach, or a row and a column in the travel table.",
        sites=", ".join(sites[:LISTED]) + (", ..." if len(sites) > LISTED else ""),
    )
    return [words]
