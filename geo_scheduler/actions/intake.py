"""Working out what an import would do, without doing any of it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from geo_scheduler.model import InputError, Status, Table, Tables, Text, refusal
from geo_scheduler.scheduling.checker.states import settled_state
from geo_scheduler.tables.checking.latecomers import status_column, statuses
from geo_scheduler.tables.checking.rows import missing_column
from geo_scheduler.tables.editing import followed_through, with_statuses
from geo_scheduler.tables.matching import Key
from geo_scheduler.tables.merging import disputed, key_columns, keyed, merged, without_rows
from geo_scheduler.tables.reading.references import match_names
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.words import listed
from geo_scheduler.workspace import archive, register
from geo_scheduler.workspace.database import recall
from geo_scheduler.workspace.session import Session

from .returning import OVER, Answer, Earlier, verdict

SENT = "import.sent"  # by table, the keys of the dated rows that imports have brought
DATED = {"absences": "last_day", "receipts": "date"}  # a row of these stays once its day has gone by


@dataclass(frozen=True)
class Options:
    """With `whole_list`, what the files lack has left the office's list. `since` are the same files as they were
    before: only what has changed in them is then taken, and with `overrule` it wins over changes made here.
    """

    whole_list: bool = False
    answers: Mapping[str, Answer] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    since: Tables | None = None
    overrule: bool = True
    still_listed: Collection[str] = ()  # works whose rows were left out of the files, and which are not to be closed


@dataclass(frozen=True)
class Imported:
    """What an import did, or would do, by the names of works. `asked` are those that wait for an answer."""

    added: tuple[str, ...] = ()
    updated: tuple[str, ...] = ()
    closed: tuple[str, ...] = ()
    reopened: tuple[str, ...] = ()
    asked: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    read: tuple[str, ...] = field(default=(), compare=False)  # which files, sheets and rows were taken


class Intake:
    """One import, worked out against a workspace as it is.

    `before` are its tables once renamed works have their names and the works that give way to new jobs are gone.
    `after` are the tables as the import would leave them.
    """

    def __init__(self, session: Session, files: Tables, options: Options) -> None:
        self.session, self.options, self.basis = session, options, session.basis()
        self.current = session.recorded(session.tables())
        self.today = session.signed(self.current, "import").day
        self.files = self._spelt_as_here(files)
        self.since = options.since and self._spelt_as_here(options.since)
        self.listed = {row.get("work", ""): None for row in self.files.rows("works")}
        self.words = statuses(self.files.tables.get("works", Table()))
        self.notes: list[str] = [*files.notes]
        self.statuses: dict[str, Status] = {}
        self.questions: dict[str, tuple[Earlier, archive.Rows]] = {}
        self.new_jobs: list[str] = []
        self.same_jobs: dict[str, archive.Rows] = {}
        self.brought_back: dict[str, register.Registered] = {}
        self.passed_over: list[str] = []
        self.unchanged: list[str] = []  # in followed files, since they were last taken in
        self.earlier = self._earlier_works()
        self.reported = register.find(session.db, {row.get("work", "") for row in self.files.rows("progress")})
        self.sent_before = {name: set(map(tuple, keys)) for name, keys in recall(session.db, SENT, {}).items()}
        self._sort_the_known()
        self.before = self._renamed(archive.without_works(self.current, self.new_jobs))
        self.unlisted = self._unlisted()
        self._close_the_unlisted()
        self.after = session.with_endings(self._merged())

    # Before merging

    def _spelt_as_here(self, files: Tables) -> Tables:
        for name, table in files.tables.items():
            keys = (column for column in key_columns(name) if column in TABLES[name].required)
            if table.rows and (lacking := [column for column in keys if column not in table.columns]):
                raise InputError(missing_column(table, TABLES[name], column) for column in lacking)
        known = {
            name: [row.get(TABLES[name].key[0], "") for row in self.current.rows(name)]
            for name in ("works", "teams", "bases", "items")
        }
        named = {row.get("work", "") for table in files.tables if table != "travel" for row in files.rows(table)}
        if named - {"", *known["works"]}:
            known["works"] = register.all_names(self.session.db)
        return match_names(files, known)

    def _earlier_works(self) -> dict[str, Earlier]:
        """Return the works in the tables, and the archived ones that the files name."""
        db, found = self.session.db, self.session.accounts(self.current)
        entries = register.in_the_tables(db)
        rows = archive.rows_by_work(self.current, entries)
        works = {}
        for name, entry in entries.items():
            state, finished = entry.status if entry.status != "open" else None, None
            if found and (account := found[1].get(name)) and (settled := settled_state(found[0], account)):
                finished = settled.finished or (account.days[-1] if account.is_complete and account.days else None)
                works[name] = Earlier(entry, settled.state, finished, rows[name])
            else:
                works[name] = Earlier(entry, state, finished, rows[name])
        named = {row.get(column, "") for table, column in archive.NAMED_IN.items() for row in self.files.rows(table)}
        for name, entry in register.find(db, sorted((named | self.options.renamed.keys()) - works.keys())).items():
            works[name] = Earlier(entry, *archive.look_up(db, entry.id))
        return works

    def _sort_the_known(self) -> None:
        """Decide, for each listed work that the workspace knows, whether its rows are taken."""
        names = [name for name in self.listed if name in self.earlier]
        rows = archive.rows_by_work(self.files, names)
        unchanged = archive.rows_by_work(self.since, names) if self.since else {}
        for name in names:
            earlier, word = self.earlier[name], self.words.get(name)
            if unchanged.get(name) == rows[name]:
                self.unchanged.append(name)
                continue
            decided = verdict(earlier, rows[name], word)
            answer = self.options.answers.get(name) if decided == "ask" else None
            if answer == "new":
                self.new_jobs.append(name)
                continue
            if answer == "same":
                self.same_jobs[name] = rows[name]
                decided = "pass" if earlier.state in ("done", "cancelled") else "update"
            if decided == "update":
                self._take(earlier, word)
            elif decided == "ask":
                self.questions[name] = earlier, rows[name]
            else:
                self.passed_over.append(name)
        self.statuses |= {n: word for n, word in self.words.items() if n not in self.earlier or n in self.new_jobs}

    def _take(self, earlier: Earlier, word: Status | None) -> None:
        """The list's status counts when it changes, so that its standing "open" does not undo a hold made here."""
        entry = earlier.entry
        if entry.archived:
            self.brought_back[entry.name] = entry
        if word is not None and word != (entry.listed_status or "open"):
            self.statuses[entry.name] = word
        elif entry.status == "closed" and word not in OVER:
            self.statuses[entry.name] = word or "open"
        else:
            self.statuses[entry.name] = entry.status

    def _renamed(self, tables: Tables) -> Tables:
        for old, new in self.options.renamed.items():
            if old not in self.earlier or old in self.listed:
                problem = Text("{old} cannot become {new}: it is no work here, or is still listed.", old=old, new=new)
                raise refusal(problem, Text("Check the two names."))
            entry = self.earlier[old].entry
            if entry.archived:
                self.brought_back[old] = entry
            rows = archive.rows_by_work(tables, [new])[new] or self.earlier[old].rows
            tables = archive.with_works(archive.without_works(tables, [old, new]), [(new, rows)])
            tables = followed_through(tables, "works", {old: new}, set())
            self.statuses[new] = self.words.get(new) or ("open" if entry.status == "closed" else entry.status)
        return tables

    def _unlisted(self) -> list[str]:
        """Return the works that have left the office's list. An emergency was never on it."""
        if "works" not in self.files.tables:
            return []
        if self.since:
            candidates = [row.get("work", "") for row in self.since.rows("works")]
        else:
            candidates = [*self.earlier, *register.listed_names(self.session.db)] if self.options.whole_list else []
        call_outs = {row.get("work") for row in self.current.rows("works") if row.get("call_out") == "true"}
        kept = {*self.listed, *call_outs, *self.options.renamed, *self.options.still_listed}
        return [name for name in dict.fromkeys(candidates) if name not in kept]

    def _close_the_unlisted(self) -> None:
        known = [name for name in self.unlisted if name in self.earlier and not self.earlier[name].entry.archived]
        self.statuses |= {name: "closed" for name in known if self.earlier[name].state in (None, "unconfirmed")}
        if held := [name for name in known if self.earlier[name].state == "on_hold"]:
            self.notes.append(Text("Not on the list, and left on hold: {works}.", works=listed(held)))

    # Merging

    def _taken(self) -> Tables:
        """Return the files without the works that are passed over, that wait for an answer or that stay archived."""
        archived = {name for name, earlier in self.earlier.items() if earlier.entry.archived}
        left_out = {*self.questions, *self.passed_over, *archived} - {*self.brought_back, *self.new_jobs}
        return archive.without_works(self.files, left_out)

    def _ours(self) -> Tables:
        back = [(name, self.earlier[name].rows) for name in self.brought_back if name not in self.options.renamed]
        return archive.with_works(self.before, back)

    def disputed(self) -> list[str]:
        return list(disputed(self._ours(), self._taken(), self.since)) if self.since else []

    def _merged(self) -> Tables:
        since = self.since and archive.without_works(self.since, self.new_jobs)
        tables = merged(self._ours(), self._taken(), since=since, overrule=self.options.overrule)
        for name, keys in self._dropped_rows(tables):
            tables = without_rows(tables, name, keys)
            if name == "teams" and (gone := {key[0] for key in keys} - {row.get("team") for row in tables.rows(name)}):
                tables = _without_absences(tables, gone)
                self.notes.append(Text("Teams removed, whose past is kept: {teams}.", teams=listed(sorted(gone))))
        return _keeping_origins(with_statuses(match_names(tables), self.statuses), tables)

    def _dropped_rows(self, tables: Tables) -> Iterator[tuple[str, Collection[Key]]]:
        """Yield the rows that the office has dropped from tables other than `works`."""
        taken = self._taken()
        for name in (self.since or self.files).tables.keys() - {"works", "progress", "travel", "proximity"}:
            ours = keyed(tables, name, tables)
            lacking = ours.keys() - keyed(self.files, name, tables).keys()
            if name in archive.NAMED_IN:  # a work that has left the list keeps all its rows
                spoken_of = {row.get("work", "") for table in ("works", name) for row in taken.rows(table)}
                sites = {row.get("base", "") for row in tables.rows("bases")}
                is_listed = spoken_of | sites if self.since else {row.get("work", "") for row in taken.rows(name)}
                lacking = {key for key in lacking if key[0] in is_listed}
            if name in DATED:
                lacking = {key for key in lacking if ours[key].get(DATED[name], "") >= str(self.today)}
            yield name, self._of_the_office(name, lacking, tables)

    def _of_the_office(self, name: str, lacking: set[Key], tables: Tables) -> set[Key]:
        """Of the rows that the files lack, return those that were theirs to drop. What was made here stays."""
        if self.since:
            return lacking & keyed(self.since, name, tables).keys()
        if not self.options.whole_list:
            if name == "phases" and lacking:
                works = listed(sorted({key[0] for key in lacking}))
                self.notes.append(Text("These have phases that the file lacks, which are kept: {works}.", works=works))
            return set()
        if name in DATED:
            return lacking & self.sent_before.get(name, set())
        return lacking if name in ("teams", "phases", "needs") else set()

    # What to say

    def outcome(self) -> Imported:
        was, now = (archive.rows_by_work(tables, self.listed) for tables in (self._ours(), self.after))
        added = [name for name in self.listed if not was[name] and now[name]]
        reopened = [n for n in self.listed if was[n] and self.statuses.get(n) == "open" and self._was(n) in OVER]
        others = self.listed.keys() - {*added, *reopened}
        updated = [name for name in self.listed if name in others and _filled(was[name]) != _filled(now[name])]
        closed = [name for name in self.unlisted if self.statuses.get(name) == "closed"]
        notes = (*self.notes, *self._remarks(added, closed))
        return Imported(tuple(added), tuple(updated), tuple(closed), tuple(reopened), tuple(self.questions), notes)

    def _was(self, name: str) -> str | None:
        return self.earlier[name].entry.status if name in self.earlier else None

    def _remarks(self, added: list[str], closed: list[str]) -> Iterator[str]:
        settled_now = {*self.questions, *self.new_jobs, *self.unchanged}
        still_open = [name for name in self.listed if self.words.get(name) not in OVER and name not in settled_now]
        states = {name: self.earlier[name].state for name in still_open if name in self.earlier}
        if done := [name for name in self.passed_over if states.get(name) == "done"]:
            yield Text("Done here, but still open on the list: {works}.", works=listed(done))
        if unsure := [name for name, state in states.items() if state == "unconfirmed"]:
            yield Text("Still open on the list, with days gone by and no report: {works}.", works=listed(unsure))
        rows = {row.get("work"): row for row in self.after.rows("works")}
        if backlog := [name for name in added if not rows[name].get("deadline")]:
            yield Text("With no deadline, these are backlog, and fill spare time: {works}.", works=listed(backlog))
        for old, new in self.likely_renamings(added, closed).items():
            yield Text("{new} looks like {old}, which was started. If it was renamed, say so.", old=old, new=new)

    def likely_renamings(self, added: Collection[str], closed: Collection[str]) -> dict[str, str]:
        """Return the started works that leave the list as another comes with the very same cells."""
        record = self.current.record
        started = {*record.told_by_work, *(report.work for report in record.reports)} if record else set()
        rows = archive.rows_by_work(self.after, [*added, *closed])
        heading = status_column(self.after.tables.get("works", Table())) or ""

        def cells(name: str) -> object:
            return _filled(rows[name], but=("work", "site", heading))

        twins = {old: [new for new in added if cells(new) == cells(old)] for old in closed if old in started}
        return {old: names[0] for old, names in twins.items() if len(names) == 1}

    def sent(self) -> dict[str, list[Key]]:
        """Return the dated rows that imports have brought, and that still lie ahead."""
        found = {}
        for name, column in DATED.items():
            ours = keyed(self.after, name, self.after)
            keys = {*self.sent_before.get(name, ()), *keyed(self.files, name, self.after)} & ours.keys()
            found[name] = sorted(key for key in keys if ours[key].get(column, "") >= str(self.today))
        return found


def _filled(rows: archive.Rows, but: Collection[str] = ()) -> object:
    return {
        table: [{column: text for column, text in row.items() if text and column not in but} for row in own]
        for table, own in rows.items()
    }


def _without_absences(tables: Tables, teams: Collection[str]) -> Tables:
    return without_rows(tables, "absences", {key for key in keyed(tables, "absences", tables) if key[0] in teams})


def _keeping_origins(tables: Tables, same_rows: Tables) -> Tables:
    """Writing statuses makes a new table, whose faults must still name the file and the row."""
    if "works" not in tables.tables:
        return tables
    was = same_rows.tables["works"]
    works = replace(was, columns=tables.tables["works"].columns, rows=tables.tables["works"].rows)
    return replace(tables, tables={**tables.tables, "works": works})
