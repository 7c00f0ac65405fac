"""A lead's word that a whole job is finished, though the schedule has more of it to come."""

from dataclasses import replace
from typing import cast

from geo_scheduler.model import Status, Table, moment_of
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.tables.checking.latecomers import statuses
from geo_scheduler.workspace import field_entries, register, reports
from geo_scheduler.workspace.entries import Signature
from geo_scheduler.workspace.field_entries import TeamStop
from geo_scheduler.workspace.register import Registered
from geo_scheduler.workspace.session import Session

SOURCE = "tablet"


def finish(session: Session, stop: TeamStop, signed: Signature) -> None:
    """Make a work done as of a stop's day, unless another team on that stop says that it is not."""
    if _is_done_by_all(session, stop):
        that_day = replace(signed, local={"": moment_of(min(stop.day, signed.day), 0)})
        _set_status(session, register.with_id(session.db, stop.work), "done", that_day)


def reconsider(session: Session, work: int, signed: Signature) -> None:
    """Give a work back its status if the word that finished it was corrected or disputed. The office's own stays."""
    stops = [stop for stop, said in field_entries.of_works(session.db, [work]).items() if "whole job" in said]
    if not stops:
        return
    entry = register.with_id(session.db, work)
    *earlier, last = (event for event in register.events(session.db, entry.name) if event.what != "renamed")
    is_on_a_leads_word = (last.source, last.what) == (SOURCE, "done")
    if is_on_a_leads_word and not any(_still_stands(session, stop) for stop in stops):
        _set_status(session, entry, cast(Status, earlier[-1].what), signed)


def _still_stands(session: Session, stop: TeamStop) -> bool:
    return bool(field_entries.of_works(session.db, [stop.work])[stop]["whole job"]) and _is_done_by_all(session, stop)


def _is_done_by_all(session: Session, stop: TeamStop) -> bool:
    words = by_stop(reports.between(session.db, stop.day, stop.day, {stop.work: ""})).get(("", stop.phase, stop.day))
    return bool(words and most_cautious(words).status == "done")


def _set_status(session: Session, entry: Registered, status: Status, signed: Signature) -> None:
    """The tables are left alone unless the work's cell would overrule the record, so that no edit clashes with this."""
    register.set_status(session.db, entry, status, replace(signed, source=SOURCE))
    cell = statuses(session.tables(light=True).tables.get("works", Table())).get(entry.name, "open")
    if cell not in ("open", status):
        session.write(session.tables(), SOURCE, {entry.name: status})
