"""How many customers each outage leaves without power."""

from collections.abc import Mapping
from dataclasses import replace

from geo_scheduler.model import Table, Tables, Text, Work

from ..schema.tables import CUSTOMERS
from ..words import listed
from .latecomers import heading_of, values_in


def with_customers(works: Mapping[str, Work], tables: Tables, notes: list[str]) -> dict[str, Work]:
    """Give each outage its phase's count, or else its work's. The cells stay among the user's own, for the outputs."""
    of_works = _Counts(tables, "works", notes)
    of_phases = _Counts(tables, "phases", notes)
    counted = dict(works)
    unused = []
    for name, work in works.items() if of_works.values or of_phases.values else ():
        shared = of_works.given(work.extra, 0)
        counts = [of_phases.given(phase.extra, shared) for phase in work.phases]
        phases = tuple(
            replace(phase, customers=count) if phase.outage else phase
            for phase, count in zip(work.phases, counts, strict=True)
        )
        counted[name] = replace(work, phases=phases)
        if any(counts) and not any(phase.customers for phase in phases):
            unused.append(name)
    if unused:
        words = Text(
            "Customers count only where outage is yes, so those of these works do not: {works}.", works=listed(unused)
        )
        notes.append(words)
    return counted


class _Counts:
    """The column of customers in one table."""

    def __init__(self, tables: Tables, name: str, notes: list[str]) -> None:
        self.heading = heading_of(tables.tables.get(name, Table()), CUSTOMERS) or ""
        self.values = values_in(tables, name, CUSTOMERS, notes)

    def given(self, cells: Mapping[str, str], otherwise: int) -> int:
        return self.values.get(cells.get(self.heading, ""), otherwise)
