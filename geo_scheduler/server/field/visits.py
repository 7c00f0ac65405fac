"""A request under a team's link: whose link it is, in which project, and that its tablet has been in touch."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta

from starlette.requests import Request

from geo_scheduler.model import InputError, Result
from geo_scheduler.workspace import Publication, Workspace, tablets
from geo_scheduler.workspace.projects import project_files
from geo_scheduler.workspace.tablets import Contact, Sighting

from ..access import from_this_computer

THIS_COMPUTER = "this computer"  # the supervisor's own look at a page must not pass for its team's
A_MOMENT = timedelta(minutes=1)  # a tablet that asks again sooner is not noted again
KINDS = {"Android": "Android", "iPhone": "iPhone", "iPad": "iPad", "Macintosh": "iPad / Mac", "Windows": "Windows"}


@dataclass(frozen=True)
class Linked:
    """A team with a live link. `project` is the key of its workspace among the server's."""

    workspace: Workspace
    project: str
    team: str


@dataclass(frozen=True)
class Visit(Linked):
    """`body` is None if it was longer than its route allows."""

    request: Request
    body: bytes | None
    on_wifi: bool

    def published(self) -> tuple[Publication, Result] | None:
        publication = self.workspace.published()
        result = publication and self.workspace.load(publication.schedule)
        return (publication, result) if publication and result and self.team in result.case.problem.teams else None


def holder_of(home: Workspace, token: str) -> Linked | None:
    """Find a link in any project. If it may be in one that cannot be read just now, raise that `InputError`.

    A tablet erases its schedule when told that its link has gone, so that is said only when it is certain.
    """
    trouble = None
    for project, file in project_files(home).items():
        try:
            workspace = home if file == home.path else Workspace(file)
            if (team := workspace.team_of(token)) is not None:
                return Linked(workspace, project, team)
        except InputError as error:
            trouble = error
    if trouble:
        raise trouble
    return None


def note_contact(visit: Visit, publication: int) -> None:
    """Record that a tablet was given a publication, or 0 for none. This can wait for its next visit, if it must."""
    agent = visit.request.headers.get("user-agent", "")
    kind = next((name for mark, name in KINDS.items() if mark in agent), "")
    if from_this_computer(visit.request):
        kind = THIS_COMPUTER
    tablet = visit.request.query_params.get("tablet", "")[:32]
    contact = Contact(visit.team, tablet, kind, visit.on_wifi, publication, visit.workspace.now())
    with suppress(InputError):
        with visit.workspace.transaction() as db:
            earlier = tablets.contacts_of(db, visit.team)
        if any(last._replace(at=contact.at) == contact and abs(contact.at - last.at) < A_MOMENT for last in earlier):
            return
        with visit.workspace.transaction(write=True) as db:
            tablets.note_contact(db, contact)
            if publication:
                tablets.note_sighting(db, visit.team, Sighting(publication, "fetched", contact.at))
