"""What to make of a name in an import that belongs to a work which is over.

An office's list lags behind the field, so a finished work that is still on it is only noted. But a name that
comes back, or whose row now describes another job, may be a new job, and only the office can say.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from geo_scheduler.model import State, Status, Text, refusal
from geo_scheduler.workspace.archive import Rows
from geo_scheduler.workspace.register import Registered
from geo_scheduler.workspace.schedules import fingerprint

Answer: TypeAlias = Literal["new", "same"]
Verdict: TypeAlias = Literal["update", "pass", "ask"]
QUESTIONS = "import.questions"  # by name: the rows that wait for an answer, and how the earlier work ended
OVER = ("done", "cancelled", "closed")
WHAT_AND_WHERE = {"works": ("description", "address", "town", "lat", "lon", "type")}
HOW_MUCH_AND_WHEN = {"works": ("deadline", "hours", "estimated_hours", "fixed_date"), "phases": ("hours", "fixed_date")}


@dataclass(frozen=True)
class Earlier:
    """A work that the workspace has. `finished` is its last day, if all its days have gone by."""

    entry: Registered
    state: State | None
    finished: date | None
    rows: Rows


def job_of(rows: Rows) -> str:
    """Return a key to all in a work's rows that says which job it is."""
    columns = {table: (*WHAT_AND_WHERE.get(table, ()), *own) for table, own in HOW_MUCH_AND_WHEN.items()}
    return fingerprint([[_cell(row, c) for c in own] for table, own in columns.items() for row in rows.get(table, ())])


def _cell(row: Mapping[str, str], column: str) -> str:
    """A deadline's time of day does not make it another job, and earlier imports did not keep it."""
    text = row.get(column, "")
    return text.partition(" ")[0] if column == "deadline" else text


def _differs(earlier: Rows, new: Rows, columns: Mapping[str, tuple[str, ...]]) -> bool:
    """Whether a cell that both have filled differs. One that was only added says nothing of which job it is."""
    for table, names in columns.items():
        before = {row.get("phase", ""): row for row in earlier.get(table, ())}
        for row in new.get(table, ()):
            was = before.get(row.get("phase", ""), {})
            if any(row.get(name) and was.get(name) and _cell(row, name) != _cell(was, name) for name in names):
                return True
    return False


def verdict(earlier: Earlier, rows: Rows, status: Status | None) -> Verdict:
    """Say whether to take a known work's new rows, to pass over them, or to ask. `status` is what they say of it."""
    entry = earlier.entry
    is_elsewhere = _differs(earlier.rows, rows, WHAT_AND_WHERE)
    is_another = is_elsewhere or _differs(earlier.rows, rows, HOW_MUCH_AND_WHEN)
    was_answered = entry.same_job == job_of(rows)
    is_news = status is not None and status != (entry.listed_status or "open")
    if status in OVER:
        return "update" if is_news and earlier.state != status else "pass" if earlier.state in OVER else "update"
    if earlier.state == "cancelled" and is_news:
        return "update"
    if earlier.state in ("done", "cancelled"):
        if (is_another or not entry.listed) and not was_answered:
            return "ask"
        return "update" if is_news and entry.status == "done" else "pass"  # the office may take its own word back
    has_run_its_course = earlier.finished is not None and earlier.state in ("closed", "unconfirmed")
    is_doubtful = is_another if earlier.state == "closed" else is_elsewhere
    return "ask" if has_run_its_course and is_doubtful and not was_answered else "update"


def answers_from(new_jobs: Collection[str], same_jobs: Collection[str]) -> dict[str, Answer]:
    if both := ", ".join(sorted(set(new_jobs) & set(same_jobs))):
        raise refusal(Text("{works} cannot be both a new job and the same one.", works=both), Text("Say which it is."))
    answers: dict[str, Answer] = dict.fromkeys(new_jobs, "new")
    return answers | dict.fromkeys(same_jobs, "same")


def question(name: str, finished: date | None) -> Text:
    if finished is None:
        return Text("{work} was over, and is on the office's list again. Is it a new job?", work=name)
    return Text("{work} ended on {day}, and is on the office's list again. Is it a new job?", work=name, day=finished)
