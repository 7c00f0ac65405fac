"""Finding a work by any of its text: a street, a customer, a telephone number, part of its name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import Tables, WorkState
from geo_scheduler.tables.words import fold
from geo_scheduler.workspace import Workspace, archive

from .status import Standing

SEARCHED = ("works", "phases", "needs")
OVER = ("done", "cancelled", "closed")


@dataclass(frozen=True)
class Entry:
    """`text` has each of the work's cells with no case, accent, space or punctuation, so that those never matter."""

    state: WorkState
    cells: Mapping[str, str]
    text: str


def index_of(workspace: Workspace, tables: Tables, now: Standing) -> list[Entry]:
    """Return every work that the workspace has ever held. The town that a site was found in counts as its text."""
    rows: dict[str, list[Mapping[str, str]]] = defaultdict(list)
    for table in SEARCHED:
        for row in tables.rows(table):
            rows[row.get("work", "")].append(row)
    with workspace.transaction() as db:
        states = {state.work: state for state in (*archive.states(db), *now.states)}
        for entry, own in archive.everything(db):
            rows[entry.name] = [row for table in SEARCHED for row in own.get(table, ())]
    positions = now.result.case.positions if now.result else {}
    entries = []
    for name, state in states.items():
        town = positions[name].town if name in positions else ""
        texts = [name, town, *(text for row in rows[name] for text in row.values())]
        entries.append(Entry(state, next(iter(rows[name]), {}), " ".join(map(fold, filter(None, texts)))))
    return entries


def find(index: Iterable[Entry], sought: str) -> list[Entry]:
    """Return the works that have this phrase, or else all its words.

    One of just that name is first. Open works come next, the soonest first.
    """
    words = [word for word in map(fold, sought.split()) if word]
    whole = fold(sought)

    def rank(entry: Entry) -> tuple[object, ...]:
        state = entry.state
        is_over = state.state in OVER
        when = -(state.finished or date.min).toordinal() if is_over else (state.next_date or date.max).toordinal()
        return fold(state.work) != whole, is_over, when

    found = [entry for entry in index if words and all(word in entry.text for word in words)]
    return sorted([entry for entry in found if whole in entry.text] or found, key=rank)
