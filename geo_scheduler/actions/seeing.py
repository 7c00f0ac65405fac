"""What each team has yet to see. A change stays marked on its tablet until its lead taps "Seen"."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from pathlib import Path

from geo_scheduler.model import DAY, days_between, monday_of
from geo_scheduler.workspace import Publication, Workspace, schedules, tablets
from geo_scheduler.workspace.tablets import Contact, How, Sighting

from .team_changes import Changes, DaysAsTold, changes_between, days_as_told

MOST_FETCHED = 8  # of the publications that a tablet has shown since the last "Seen", the latest that are compared
CLEAR_THE_MARKS: tuple[How, ...] = ("linked", "seen")
CLEAR_THE_LIST: tuple[How, ...] = ("linked", "seen", "told")  # a supervisor who has told a team needs no reminder


def unseen_changes(workspace: Workspace) -> list[str]:
    """Return the teams whose days, from today to the end of next week, have changed since they last tapped "Seen".

    Only a team with a link can tap it, and only what was published after its first link counts as a change.
    The supervisor can take a team off this list by saying that it was told.
    """
    return [team for team in workspace.links() if unseen_days(workspace, team)]


def unseen_days(workspace: Workspace, team: str) -> list[date]:
    """Return those changed days of one team. However busy the team is, its tablet holds them all."""
    publication = workspace.published()
    earlier = [known for known in known_to(workspace, team, CLEAR_THE_LIST) if known != publication]
    if publication is None or not earlier or team not in _days_of(workspace.path, publication):
        return []
    problem = workspace.load(publication.schedule).case.problem
    today = problem.teams[team].calendar.local(workspace.now()).date()
    last = monday_of(max(today, problem.settings.start)) + 13 * DAY
    days = days_between(today, min(last, problem.settings.schedule_until))
    return changes_since(workspace, team, earlier, publication, days).days


def known_to(workspace: Workspace, team: str, since: Sequence[How] = CLEAR_THE_MARKS) -> list[Publication]:
    """Return the publications that a team may be going by: the last that it took in, and those shown to it since.

    The others count too, since a lead may have read of a stop, tapped nothing, and then had it taken away again.
    """
    with workspace.transaction() as db:
        numbers = list(dict.fromkeys(sighting.publication for sighting in tablets.sightings_of(db, team, since)))
        if numbers and not numbers[0]:
            numbers[0] = db.execute("SELECT coalesce(min(number), 0) FROM publications").fetchone()[0]
        compared = [*numbers[:1], *numbers[:0:-1][:MOST_FETCHED]]
        return [publication for number in compared if (publication := schedules.numbered(db, number))]


def changes_since(
    workspace: Workspace, team: str, earlier: Sequence[Publication], latest: Publication, days: Sequence[date]
) -> Changes:
    """Return what differs on a team's days from any of some earlier publications. The first has the last word."""
    changes = Changes()
    for publication in earlier:
        then = None if publication == latest else _days_of(workspace.path, publication).get(team)
        if then is not None:
            now = _days_of(workspace.path, latest).get(team, {})
            changes = changes.joined_by(changes_between(then, now, days))
    return changes


@lru_cache(maxsize=32)
def _days_of(path: Path, publication: Publication) -> dict[str, DaysAsTold]:
    """A schedule that its own release could not read told nobody anything."""
    workspace = Workspace(path)
    with workspace.transaction() as db:
        is_readable = schedules.is_readable(db, publication.schedule)
    return days_as_told(workspace.load(publication.schedule)) if is_readable else {}


def note_seen(workspace: Workspace, team: str, publication: int, how: How = "seen") -> bool:
    """Record that a team knows of a publication. Returns False if there is none of that number."""
    with workspace.session(write=True) as session:
        if schedules.numbered(session.db, publication) is None:
            return False
        tablets.note_sighting(session.db, team, Sighting(publication, how, session.now))
    return True


def last_seen(workspace: Workspace, team: str) -> Sighting | None:
    """Return the last time that a team's lead tapped "Seen", or was told by the supervisor."""
    with workspace.transaction() as db:
        sightings = tablets.sightings_of(db, team, CLEAR_THE_LIST)
    return next((sighting for sighting in reversed(sightings) if sighting.how in ("seen", "told")), None)


def contacts_of(workspace: Workspace, team: str) -> list[Contact]:
    with workspace.transaction() as db:
        return tablets.contacts_of(db, team)
