"""Order between works, waits and shared outages. Their cells stay among the user's own, for the outputs."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from geo_scheduler.model import DAY, Fault, Phase, Table, Tables, Team, Text, Work, WorkState
from geo_scheduler.model.chains import freed_by
from geo_scheduler.model.contradictions import contradictions

from ..reading.cells import name_of
from ..reading.references import Names
from ..schema.tables import AFTER, OUTAGE_GROUP, WAIT_DAYS
from ..words import listed, shown, suggest, table_word
from .latecomers import candidates, heading_of, is_nothing, values_in
from .link_columns import Known, name_column
from .rows import SUGGESTED, Report

BOTH = ("works", "phases")


def with_waits(works: Mapping[str, Work], tables: Tables, notes: list[str]) -> dict[str, Work]:
    """Give each phase its own wait. One on a work's row is that of its first phase."""
    headings = {name: heading_of(tables.tables.get(name, Table()), WAIT_DAYS) or "" for name in BOTH}
    values = {name: values_in(tables, name, WAIT_DAYS, notes) for name in BOTH}
    if not any(values.values()):
        return dict(works)

    def given(table: str, cells: Mapping[str, str], otherwise: int = 0) -> int:
        return values[table].get(cells.get(headings[table], ""), otherwise)

    def waiting(work: Work, phase: Phase) -> Phase:
        of_work = given("works", work.extra) if phase is work.phases[0] else 0
        return replace(phase, wait_days=given("phases", phase.extra, of_work))

    return {name: replace(work, phases=tuple(waiting(work, p) for p in work.phases)) for name, work in works.items()}


def has_order(tables: Tables) -> bool:
    return any(candidates(tables.tables.get(name, Table()), AFTER) for name in BOTH)


def with_order(works: Mapping[str, Work], tables: Tables, report: Report, *, strict: bool) -> dict[str, Work]:
    """Give each work those that it waits for. Of one that has been archived, only its last day is left."""
    ordered = dict(works)
    if has_order(tables):
        order = _Order(works, tables, report)
        for name, work in works.items():
            if work.status in ("open", "on_hold"):
                with report.blocking(name, when=not strict):
                    ordered[name] = order.linked(work)
    idle = [name for name, work in ordered.items() if _waits_for_nothing(work) and work.status == "open"]
    if idle := [name for name in idle if name not in report.blocked and not _names_any(works[name], tables)]:
        words = Text(
            "A first phase waits only after the works in the column after, and these have none: {works}.",
            works=listed(idle),
        )
        report.notes.append(words)
    return ordered


def _waits_for_nothing(work: Work) -> bool:
    return bool(work.phases and work.phases[0].wait_days and not work.after and not work.phases[0].not_before)


def _names_any(work: Work, tables: Tables) -> bool:
    return any(work.extra.get(heading) for heading in candidates(tables.tables["works"], AFTER))


class _Order:
    """The column `after`. A sheet with a row for each phase may have left it among the phases."""

    def __init__(self, works: Mapping[str, Work], tables: Tables, report: Report) -> None:
        self.works = works
        self.report = report
        self.archived = _archived(tables)
        self.with_a_past = _with_a_past(tables)
        self.known = Known(dict.fromkeys([*works, *self.archived]))
        self.of_works, self.of_phases = (
            name_column(tables.tables.get(name, Table()), name, AFTER, self.known, self.known.is_a_slip, report.notes)
            for name in BOTH
        )

    def linked(self, work: Work) -> Work:
        names = list(dict.fromkeys(self._names(work)))
        if not names:
            return work
        work = replace(work, after=tuple(name for name in names if name in self.works))
        for ended in (self.archived[name] for name in names if name not in self.works):
            if ended.state != "cancelled":
                work = _after_day(work, ended)
            if work.status == "open" and work.name not in self.with_a_past:
                self.report.notes += freed_by(work, ended.work, ended.state, ended.finished)
        return work

    def _names(self, work: Work) -> Iterator[str]:
        cells = [(self.of_works, work.extra, work.origin)]
        cells += [(self.of_phases, phase.extra, phase.origin) for phase in work.phases]
        for column, extra, origin in cells:
            for name in column.names(extra):
                if name in self.known.names:
                    yield name
                    continue
                usual = Text("Correct the name or take it out. If this column is your own, give it another heading.")
                cure = suggest(name, self.works if len(self.report.faults) < SUGGESTED else (), usual)
                problem = Text('{work} waits for "{name}", which is no work.', work=work.name, name=shown(name))
                self.report.faults.append(origin.fault(column.header, problem, cure))
        first = {*self.of_works.names(work.extra), *(n for p in work.phases[:1] for n in self.of_phases.names(p.extra))}
        if any(not first.issuperset(self.of_phases.names(phase.extra)) for phase in work.phases[1:]):
            words = Text("A later phase of {work} names a work to wait for. The whole work waits.", work=work.name)
            self.report.notes.append(words)


def _archived(tables: Tables) -> dict[str, WorkState]:
    """A work that is being deleted is as good as closed, which saving the tables will make it."""
    if tables.record is None:
        return {}
    deleted = {name: WorkState(name, "closed") for name in tables.record.ids}
    return deleted | {state.work: state for state in (*tables.record.archived, *tables.ended)}


def _after_day(work: Work, ended: WorkState) -> Work:
    if not work.phases or not ended.finished or not work.phases[0].wait_days:
        return work
    first, *rest = work.phases
    day = ended.finished + first.wait_days * DAY
    return replace(work, phases=(replace(first, not_before=max(day, first.not_before or day)), *rest))


def with_groups(works: Mapping[str, Work], tables: Tables, notice_days: int, notes: list[str]) -> dict[str, Work]:
    """Put phases into their outage groups. One on a work's row takes its outages, or its only phase."""
    headings = {name: _group_heading(tables, name, notes) for name in BOTH}
    if not any(headings.values()):
        return dict(works)
    spelling = Names((), is_open=True)
    rows = (row for name in BOTH for row in tables.rows(name))
    with_notice = {(row.get("work"), row.get("phase") or "1") for row in rows if row.get("notice_days")}

    def given(table: str, cells: Mapping[str, str]) -> str:
        text = cells.get(headings[table], "") if headings[table] else ""
        return "" if is_nothing(text) else spelling.proper(name_of(text))

    def grouped(work: Work, phase: Phase) -> Phase:
        of_work = given("works", work.extra) if phase.outage or len(work.phases) == 1 else ""
        if not (group := given("phases", phase.extra) or of_work):
            return phase
        notice = phase.notice_days if (work.name, str(phase.number)) in with_notice else notice_days
        return replace(phase, outage_group=group, outage=True, notice_days=notice)

    found = {name: replace(work, phases=tuple(grouped(work, p) for p in work.phases)) for name, work in works.items()}
    named = (work for work in found.values() if given("works", work.extra) and work.status == "open")
    if unused := [work.name for work in named if not any(phase.outage_group for phase in work.phases)]:
        words = Text(
            "These have an outage group but no outage. Give the group on the phase that needs it: {works}.",
            works=listed(unused),
        )
        notes.append(words)
    sizes = Counter(phase.outage_group for work in found.values() for phase in work.phases if phase.outage_group)
    if tables.record is None and (lone := [group for group, size in sizes.items() if size == 1]):
        notes.append(Text("These outage groups have one phase only. Check their names: {names}.", names=listed(lone)))
    return found


def _group_heading(tables: Tables, name: str, notes: list[str]) -> str:
    table = tables.tables.get(name, Table())
    ours = heading_of(table, OUTAGE_GROUP) or ""
    for heading in candidates(table, OUTAGE_GROUP):
        cells = dict.fromkeys(text for row in table.rows if not is_nothing(text := row.get(heading, "")))
        if heading != ours and cells:
            words = Text(
                'In the column "{column}" of {table}, these are kept but not read as {meaning}: {cells}.',
                column=heading,
                table=table_word(name),
                meaning=Text("names of shared outages"),
                cells=listed([shown(text) for text in cells], 5),
            )
            notes.append(words)
    return ours


def _with_a_past(tables: Tables) -> set[str]:
    names = {row.get("work", "") for row in tables.rows("progress")}
    if record := tables.record:
        names |= {*record.told_by_work, *(said.work for said in record.reports)}
    return names


def link_faults(works: Mapping[str, Work], teams: Collection[Team], tables: Tables) -> list[Fault]:
    """Return links that cannot hold. Planning judges those of a work with a past, since it knows what is left."""
    past = _with_a_past(tables)
    fresh = {name: work for name, work in works.items() if work.status in ("open", "on_hold") and name not in past}
    return [found.origin.fault(found.column, found.problem, found.cure) for found in contradictions(fresh, teams)]
