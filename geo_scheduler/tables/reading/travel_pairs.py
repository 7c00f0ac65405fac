"""A `travel` table that is given as a list of from, to and minutes."""

from collections.abc import Iterator
from itertools import islice

from geo_scheduler.model import Table, Text

from .. import limits
from ..checking.geography import too_many_sites
from ..checking.rows import Report, checked_rows
from ..matrix import NOT_GIVEN, SEPARATOR, PackedRow
from ..schema.tables import TRAVEL_PAIRS
from ..writing import decimal_text
from .headers import find_header, meaning
from .references import Names
from .sheet import Sheet

_WIDEST = 50  # columns; anything wider is a square


def is_a_list_of_pairs(sheet: Sheet) -> bool:
    if any(len(row) > _WIDEST for row in islice(sheet.rows(), 5)):
        return False
    typed = find_header(sheet, TRAVEL_PAIRS, {}).typed
    return {"from", "to"} <= {meaning(text, TRAVEL_PAIRS, {})[1] for text in typed}


def as_a_square(pairs: Table, report: Report) -> Table:
    """Return the usual table. A time that is given one way only holds for both, and the rest are not given."""
    names = Names((), is_open=True)
    minutes = {}
    for row in checked_rows(pairs, TRAVEL_PAIRS, report):
        leg = names.proper(row.text("from")), names.proper(row.text("to"))
        hours = row.get("hours")
        if all(leg) and not row.bad:
            minutes[leg] = "" if hours is None else decimal_text(60 * float(row.text("hours")), 2)
    sites = list(dict.fromkeys(site for leg in minutes for site in leg))
    if len(sites) > limits.TRAVEL_SITES:
        report.faults.append(too_many_sites(pairs.file))
        sites = []
    if any((to, origin) not in minutes for origin, to in minutes):
        report.notes.append(Text("{file}: a time that is given one way only was taken for both.", file=pairs.file))

    def cells(origin: str) -> Iterator[str]:
        yield origin
        for to in sites:
            yield "0" if to == origin else minutes.get((origin, to), minutes.get((to, origin), NOT_GIVEN))

    index = {column: place for place, column in enumerate(["site", *sites])}
    return Table(tuple(index), tuple(PackedRow(index, SEPARATOR.join(cells(site))) for site in sites), pairs.file)
