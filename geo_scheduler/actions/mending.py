"""The cells of an upload that need an answer, with like ones together, and what is proposed for each."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain
from statistics import median_high

from geo_scheduler.model import Fault, Origin, Table, Tables, Text
from geo_scheduler.tables.checking.latecomers import status_column, status_of, statuses
from geo_scheduler.tables.checking.values import BadValue, value_of
from geo_scheduler.tables.guessing import Proposal, order_shown, propose, says_nothing
from geo_scheduler.tables.guessing.clues import has_any, words_of
from geo_scheduler.tables.guessing.sheets import SheetRead
from geo_scheduler.tables.reading.habits import DATE_ORDER
from geo_scheduler.tables.reading.ticks import status_meant
from geo_scheduler.tables.reading.units import split_heading
from geo_scheduler.tables.schema import TABLES, Column
from geo_scheduler.tables.schema.tables import PHASE_COLUMNS, STATUS
from geo_scheduler.tables.words import fold, shown
from geo_scheduler.tables.writing import decimal_text

from .office_habits import HOURS, IN_HOURS, IN_MINUTES, JOINT_HOURS, OF_EACH, UNIT, as_each_teams
from .uploading import Answers, Upload, name_for, rows_by_origin

MOST_KINDS = 12  # of work; with more, one answer for all the works that lack hours is kinder than one for each kind
TITLES_NEED = 3  # columns, for a row with one cell to stand out as a title

Row = Mapping[str, str]


@dataclass(frozen=True)
class Mark:
    """Cells of one sheet that one answer mends. With no `column`, whole rows are marked, and can only be left out."""

    sheet: SheetRead
    rows: tuple[int, ...]
    column: Column | None
    problem: str
    cure: str = ""
    proposal: Proposal | None = None
    are_titles: bool = False
    are_towns: bool = False  # titles, of which the first is a town of the project's works
    held_in: str = ""  # the clean table's name for the column, where that keeps the office's own heading

    @property
    def may_be_empty(self) -> bool:
        return self.column is not None and (self.column.may_be_empty or not self.column.required)

    def mend(self, answers: Answers, text: str) -> None:
        assert self.column
        answers.mends |= {(self.sheet.label, row, self.held_in or self.column.name): text for row in self.rows}
        if text and self.proposal and self.proposal.start:
            answers.mends |= {(self.sheet.label, row, "shift"): self.proposal.start for row in self.rows}

    def leave_out(self, answers: Answers) -> None:
        answers.left_out |= {(self.sheet.label, row) for row in self.rows}

    def keep_as_works(self, answers: Answers) -> None:
        """Take rows with a single cell for works after all, named by that cell."""
        answers.mends |= {
            (self.sheet.label, row, "work"): next(filter(None, self.sheet.rows[row])) for row in self.rows
        }

    def use_as_towns(self, answers: Answers) -> None:
        """Take titles such as "ORDINO" for the town of the rows under each."""
        town = ""
        for number, cells in self.sheet.rows.items():
            if number in self.rows:
                town = next(filter(None, cells))
            elif town:
                answers.mends[self.sheet.label, number, "town"] = town
        self.leave_out(answers)


class Marking:
    """Sorts an upload's faults into `marks`, which can be answered, and `others`, which lie in no row of a sheet.

    `faults` are what checking finds in its tables. `project` is what it would be taken into.
    """

    def __init__(self, upload: Upload, faults: Iterable[Fault], answers: Answers, project: Tables, today: date) -> None:
        self._upload, self._answers, self._today = upload, answers, today
        self._sheets = {sheet.label: sheet for sheet in upload.sheets}
        self._orders = {
            sheet.label: upload.habits.get(DATE_ORDER) or order_shown(chain.from_iterable(sheet.rows.values()))
            for sheet in upload.sheets
        }
        self._works = rows_by_origin(upload.tables, "works")
        self._rows: dict[Origin, Row] = {}
        for name in (name for name in upload.tables.tables if not TABLES[name].matrix):
            for origin, row in rows_by_origin(upload.tables, name).items():
                self._rows[origin] = {**self._rows.get(origin, {}), **row}
        is_of_each = upload.habits.get(JOINT_HOURS) == OF_EACH
        as_written: Callable[[Row], Row] = as_each_teams if is_of_each else dict
        self._known = {row.get("work", ""): as_written(row) for row in project.rows("works")}
        self._phased = {row.get("work") for tables in (project, upload.tables) for row in tables.rows("phases")}
        self._names = {row.get("work", "") for row in self._works.values()}
        self._usual_hours = _usual_hours([*self._known.values(), *map(as_written, self._works.values())])
        self._groups: dict[Hashable, Mark] = {}
        self._marked: set[tuple[Origin, str]] = set()
        self.others: list[Fault] = []
        titles = self._mark_titles()
        cells = []
        for fault in dict.fromkeys([*upload.faults, *faults]):
            if (origin := Origin(fault.file, fault.row)) not in self._rows or fault.file not in self._sheets:
                self.others.append(fault)
            elif origin not in titles:
                cells.append((origin, upload.column_at(fault), fault.problem, fault.cure))
        cells += [(origin, column, "", "") for origin, column in self._without_hours() if origin not in titles]
        cells += [cell for cell in self._of_estimates() if cell[0] not in titles]
        repeated = Text("An earlier row has the same name.")
        cells += [(origin, "work", repeated, "") for origin in self._repeated() if origin not in titles]
        self._has_few_kinds = len({_kind(self._rows[at]) for at, name, *_ in cells if name in HOURS}) <= MOST_KINDS
        for cell in cells:
            self._mark(*cell)
        self._mark_statuses()

    @property
    def marks(self) -> list[Mark]:
        return sorted(self._groups.values(), key=lambda mark: (list(self._sheets).index(mark.sheet.label), mark.rows))

    def _add(self, key: Hashable, mark: Mark) -> None:
        earlier = self._groups.get(key)
        self._groups[key] = replace(earlier, rows=(*earlier.rows, *mark.rows)) if earlier else mark

    def _mark_titles(self) -> set[Origin]:
        titles, towns = set(), {fold(row.get("town", "")) for row in self._known.values()}
        for origin, row in self._works.items():
            sheet = self._sheets.get(origin.file)
            if sheet and origin.row and len(sheet.columns) >= TITLES_NEED and row.get("work") not in self._known:
                cells = list(filter(None, sheet.rows.get(origin.row, ())))
                is_lone = len(cells) == 1
                is_kept = (origin.file, origin.row, "work") in self._answers.mends
                if is_lone and not is_kept and row.get("work") not in self._phased:
                    titles.add(origin)
                    problem = Text("A row with a single cell looks like a title or a remark, not a work.")
                    is_a_town = fold("".join(sheet.rows[origin.row])) in towns - {""}
                    mark = Mark(sheet, (origin.row,), None, problem, are_titles=True, are_towns=is_a_town)
                    self._add((sheet.label, "titles"), mark)
                elif not is_kept and _is_a_total(cells, sheet):
                    titles.add(origin)
                    problem = Text("This row looks like a total, not a work.")
                    self._add((sheet.label, "totals"), Mark(sheet, (origin.row,), None, problem, are_titles=True))
        return titles

    def _mark_statuses(self) -> None:
        """A status that is not understood counts as open, and would send a team to a work that is over."""
        name = status_column(self._upload.tables.tables.get("works", Table())) or ""
        for origin, row in self._works.items():
            typed = row.get(name, "")
            if status_of(typed) or origin.file not in self._sheets:
                continue
            before = status_of(self._known.get(row.get("work", ""), {}).get(name, ""))
            if meant := status_meant(typed):
                proposal = Proposal(meant, Text("Proposed from what is written."))
            elif before and before != "open":
                proposal = Proposal(before, Text("This is what the project has now."))
            else:
                proposal = Proposal("open", Text("Only open works get a team."))
            problem = Text('Is a work that is "{text}" still to be done?', text=shown(typed))
            mark = Mark(self._sheets[origin.file], (origin.row or 0,), STATUS, problem, proposal=proposal, held_in=name)
            self._add((origin.file, name, fold(typed), proposal.text), mark)

    def _repeated(self) -> Iterator[Origin]:
        """Checking tells rows by their numbers, and so misses a name that two sheets have in the same row."""
        firsts: dict[str, Origin] = {}
        for origin, row in self._works.items():
            if row.get("work") and firsts.setdefault(row["work"], origin) != origin and origin.file in self._sheets:
                yield origin

    def _of_estimates(self) -> Iterator[tuple[Origin, str, str, str]]:
        """Checking only blocks a work with estimated hours for a bad cell, and so reports no fault to mark."""
        for origin, row in self._works.items():
            if row.get("estimated_hours") and origin.file in self._sheets:
                for column in (column for column in PHASE_COLUMNS if row.get(column.name)):
                    try:
                        value_of(column, row[column.name])
                    except BadValue as error:
                        yield origin, column.name, error.args[0], error.args[1]

    def _without_hours(self) -> Iterator[tuple[Origin, str]]:
        """An empty cell is no fault, but a work with no hours would never be scheduled."""
        table = self._upload.tables.tables.get("works", Table())
        column = next((name for name in HOURS if name in table.columns), HOURS[0])
        states = statuses(table)
        for origin, row in self._works.items():
            name = row.get("work", "")
            merged = {**self._known.get(name, {}), **row}
            is_wanted = states.get(name, "open") in ("open", "on_hold") and name not in self._phased
            is_answered = (origin.file, origin.row, column) in self._answers.mends
            if is_wanted and not is_answered and not any(map(merged.get, HOURS)) and origin.file in self._sheets:
                yield origin, column

    def _mark(self, origin: Origin, name: str, problem: str, cure: str) -> None:
        if (origin, name) in self._marked:
            return
        self._marked.add((origin, name))
        sheet, row = self._sheets[origin.file], self._rows[origin]
        column = TABLES[sheet.table].offered.get(name) if sheet.table in TABLES else None
        mark = Mark(sheet, (origin.row or 0,), column, problem, cure)
        typed = row.get(name, "")
        if column is None:
            self._add((sheet.label, problem), mark)
        elif sheet.table == "works" and name == "work":
            self._add(origin, replace(mark, cure="", proposal=self._free_name(row)))
        elif (proposal := self._proposal(sheet, column, row)) is not None:
            self._add((sheet.label, name, fold(typed), proposal.text), replace(mark, proposal=proposal))
        elif name in HOURS and sheet.table == "works" and says_nothing(typed):
            self._mark_no_hours(mark, _kind(row) if self._has_few_kinds else "")
        else:
            self._add((sheet.label, name, " ".join(typed.casefold().split()), fold(problem)), mark)

    def _mark_no_hours(self, mark: Mark, kind: str) -> None:
        """Works of one kind take about as long, so each kind gets an answer of its own."""
        problem = Text("No hours are given for “{kind}”.", kind=shown(kind)) if kind else Text("No hours are given.")
        usual = self._usual_hours.get(fold(kind))
        proposal = Proposal(usual, Text("Proposed from your other works of this kind.")) if usual else None
        key = mark.sheet.label, "no hours", fold(kind)
        self._add(key, replace(mark, problem=problem, cure="", proposal=proposal))

    def _proposal(self, sheet: SheetRead, column: Column, row: Row) -> Proposal | None:
        """A day in figures, such as 4/9, may have moved since it was last mended, so it wins over the project's."""
        typed = row.get(column.name, "")
        written, known = self._from_text(sheet, column, typed), self._as_in_the_project(column, row)
        is_a_day = column.kind in ("date", "moment") and any(map(str.isdigit, typed))
        return (written or known) if is_a_day else (known or written)

    def _as_in_the_project(self, column: Column, row: Row) -> Proposal | None:
        """A cell that was mended last week comes as faulty again, since the office's own sheet was not."""
        if (known := self._known.get(row.get("work", ""))) is None or column.name not in known:
            return None
        text = known[column.name]
        was_cleared = not text and bool(column.refers)  # such as the name of a team that is none of the project's
        is_news = text != row.get(column.name, "") and (was_cleared or _is_sound(column, text))
        return Proposal(text, Text("This is what the project has now.")) if is_news else None

    def _from_text(self, sheet: SheetRead, column: Column, typed: str) -> Proposal | None:
        proposal = propose(column, typed, self._today, self._orders[sheet.label])
        if not proposal or column.kind != "hours" or re.search(r"\d\s*h", typed, re.IGNORECASE):
            return proposal
        heading = next((one.heading for one in sheet.columns if one.column == column.name), "")
        unit = split_heading(heading)[1] or self._upload.habits.get(UNIT, IN_HOURS)  # "30-45" may be minutes
        if unit == IN_MINUTES:
            return proposal._replace(text=decimal_text(float(proposal.text) / 60, 2))
        return proposal if unit == IN_HOURS else None

    def _free_name(self, row: Row) -> Proposal | None:
        """A name for a work that has none, or that shares its own with an earlier row."""
        if not (stem := row.get("work") or name_for(row)):
            return None
        numbered = (f"{stem} ({number})" for number in range(2, len(self._names) + 3))
        name = next(name for name in (stem, *numbered) if name not in self._names)
        self._names.add(name)
        return Proposal(name, Text("Give it a name of its own, or leave the row out."))


def _is_a_total(cells: Sequence[str], sheet: SheetRead) -> bool:
    """Whether a row is a phrase such as "Hours this month: 30" and some numbers, with most columns left empty."""
    has_only_sums = len(cells) > 1 and all(re.fullmatch(r"[^\w\s]* ?[0-9][0-9.,:]* ?h?", text) for text in cells[1:])
    is_labelled = has_only_sums and (":" in cells[0] or has_any(words_of(cells[0]), "total* subtotal* soma suma sum"))
    return is_labelled and 2 * len(cells) <= len(sheet.columns)


def _kind(row: Row) -> str:
    return row.get("description") or row.get("type", "")


def _is_sound(column: Column, text: str) -> bool:
    try:
        return bool(text) and value_of(column, text) is not None
    except BadValue:
        return False


def _usual_hours(works: Sequence[Row]) -> dict[str, str]:
    """Return the median hours of each kind of work."""
    hours = defaultdict(list)
    for row in works:
        text = row.get(HOURS[0]) or row.get(HOURS[1], "")
        if _kind(row) and _is_sound(TABLES["works"].by_name["hours"], text):
            hours[fold(_kind(row))].append(float(text))
    return {kind: f"{round(median_high(own), 2):g}" for kind, own in hours.items()}
