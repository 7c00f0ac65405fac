"""A proposed change of settings, and the supervisor's say on it: accepting it, setting it aside and taking it back.

A proposal holds the values themselves and no change to them, so accepting it twice is accepting it once.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, TypeAlias

from geo_scheduler.model import Tables, Text, refusal
from geo_scheduler.model.text import Value, from_json, to_json
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import recall, remember

ACCEPTED, SET_ASIDE = "lessons.accepted", "lessons.set_aside"
SAME_SHARE = 0.1  # a proposal that was set aside comes back when its figures have moved by more than this
Kind: TypeAlias = Literal["hours", "speeds", "reserve", "spreads"]  # the weightiest first
Values: TypeAlias = Mapping[str, Any]  # by setting; None where it is not set


@dataclass(frozen=True)
class Proposal:
    """`title` says what would change, and `evidence` why. `months` has a reserve's hours, now and as proposed."""

    kind: Kind
    subject: str
    title: str
    evidence: str
    before: Values
    after: Values
    caution: str = ""
    months: tuple[tuple[date, float, float], ...] = ()

    @property
    def key(self) -> str:
        return f"{self.kind} {self.subject}"


@dataclass(frozen=True)
class Accepted:
    key: str
    title: Value
    day: date


def values_in(tables: Tables, keys: Values) -> dict[str, Any]:
    settings = flatten(tables.settings)
    return {key: settings.get(key) for key in keys}


def accept(workspace: Workspace, proposal: Proposal) -> None:
    """Make its settings the project's. No schedule changes until the next replan."""
    with workspace.session(write=True) as session:
        tables = session.tables()
        current = values_in(tables, proposal.after)
        if current == proposal.after:
            return
        if current != proposal.before:
            raise _changed_meanwhile()
        session.write(with_settings(tables, proposal.after))
        day = str(session.signed(tables, "supervisor").day)
        entry = {"title": to_json(proposal.title), "day": day, "before": current, "after": dict(proposal.after)}
        entries = recall(session.db, ACCEPTED, {})
        remember(session.db, ACCEPTED, entries | {proposal.key: [*entries.get(proposal.key, []), entry]})


def accepted(workspace: Workspace) -> list[Accepted]:
    """Return the corrections that are in force as they were accepted."""
    with workspace.session() as session:
        tables, entries = session.settings(), recall(session.db, ACCEPTED, {})
    latest = {key: own[-1] for key, own in entries.items() if own}
    return [
        Accepted(key, from_json(entry["title"]), date.fromisoformat(entry["day"]))
        for key, entry in latest.items()
        if values_in(tables, entry["after"]) == entry["after"]
    ]


def take_back(workspace: Workspace, correction: Accepted) -> None:
    """Put the settings back as they were before. The same proposal then counts as set aside."""
    with workspace.session(write=True) as session:
        tables, entries = session.tables(), recall(session.db, ACCEPTED, {})
        *earlier, entry = entries.get(correction.key) or [None]
        if (
            not entry
            or from_json(entry["title"]) != correction.title
            or values_in(tables, entry["after"]) != entry["after"]
        ):
            raise _changed_meanwhile()
        session.write(with_settings(tables, entry["before"]))
        remember(session.db, ACCEPTED, entries | {correction.key: earlier})
        remember(session.db, SET_ASIDE, recall(session.db, SET_ASIDE, {}) | {correction.key: entry["after"]})


def set_aside(workspace: Workspace, proposal: Proposal) -> None:
    with workspace.transaction(write=True) as db:
        remember(db, SET_ASIDE, recall(db, SET_ASIDE, {}) | {proposal.key: dict(proposal.after)})


def is_set_aside(proposal: Proposal, aside: Mapping[str, Values]) -> bool:
    """`aside` is what the workspace remembers under `SET_ASIDE`."""
    then = aside.get(proposal.key, {})
    pairs = [
        (then[key], value) for key, value in proposal.after.items() if value is not None and then.get(key) is not None
    ]
    moved = sum(abs(new - old) for old, new in pairs)
    return bool(pairs) and moved <= SAME_SHARE * sum(old for old, _ in pairs)


def _changed_meanwhile() -> Exception:
    return refusal(Text("These settings have been changed meanwhile, so nothing was done."), Text("Reload the page."))
