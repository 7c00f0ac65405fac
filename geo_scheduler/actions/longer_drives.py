"""Telling the user that drives take longer than their schedule allowed, though they changed nothing.

A schedule made before trucks allowed for towns keeps its own times, and is not touched. Only a replan takes up the new.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from geo_scheduler.model import NO_ROAD, InputError, Problem, Result, Text, points_of
from geo_scheduler.pipeline import Survey
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import recall, remember

TOLD = "times.told_of_longer_drives"


def with_word_of_longer_drives(workspace: Workspace, survey: Survey) -> Survey:
    """Return the survey with a note, while the published schedule has the shorter times. The dashboard says it once."""
    publication = workspace.published() if survey.roads else None
    if publication is None:
        return survey
    try:
        then, now = _driving_ahead(workspace.load(publication.schedule), survey)
    except InputError:  # a schedule that cannot be read is reported by whoever opens it
        return survey
    if now <= then:
        return survey
    note = Text(
        "Driving in towns now takes longer, to allow for daytime traffic. The drives left in schedule #{number} need "
        "{minutes} minutes more, in all, than it gave them.",
        number=publication.schedule,
        minutes=now - then,
    )
    if not workspace.recall(TOLD):
        _tell(workspace, note)
    return replace(survey, problem=replace(survey.problem, notes=(*survey.problem.notes, note)))


def _tell(workspace: Workspace, note: Text) -> None:
    cure = Text(
        "Nothing that the teams or the customers were told has changed. Replan to use the new times: announced "
        "outages keep their windows, or you are warned. If you lowered the speed factor for traffic, raise it again."
    )
    with suppress(InputError), workspace.session(write=True) as session:  # a read-only copy still opens
        if not recall(session.db, TOLD):
            remember(session.db, TOLD, True)
            session.tell([Text("{problem} {cure}", problem=note, cure=cure)])


def _driving_ahead(saved: Result, survey: Survey) -> tuple[int, int]:
    """Return the minutes of the drives still to come, then and now, of those that no change of the user's bears on."""
    made, problem = saved.case, survey.problem
    if not _has_the_same_roads(made.problem, problem):
        return 0, 0
    unmoved = {site for site, _ in points_of(made.positions).items() & points_of(survey.positions).items()}
    unmoved -= {*_timed_otherwise(made.problem), *_timed_otherwise(problem)}
    days = (day for day in saved.review.days if day.day >= problem.settings.start)
    legs = [leg for day in days for leg in pairwise(day.sites) if unmoved.issuperset(leg)]
    given = problem.travel.index if problem.travel else {}
    legs = [leg for leg in legs if not all(site in given for site in leg)]
    minutes = [(made.travel.between(*leg), survey.travel.between(*leg)) for leg in legs]
    minutes = [pair for pair in minutes if max(pair) < NO_ROAD]
    return sum(then for then, _ in minutes), sum(now for _, now in minutes)


def _has_the_same_roads(then: Problem, now: Problem) -> bool:
    """A record's revision begins with its map's digest. An OSRM server's times may change on any day."""
    maps = {problem.record.revision.partition(" ")[0] for problem in (then, now) if problem.record}
    settings = [replace(problem.settings.roads, file=None) for problem in (then, now)]
    return len(maps) < 2 and settings[0] == settings[1] and not now.settings.roads.osrm_url


def _timed_otherwise(problem: Problem) -> Iterator[str]:
    for work in problem.works.values():
        if work.call_out or work.travel_minutes is not None:
            yield from work.sites
