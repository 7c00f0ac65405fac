"""Phases that are done somewhere else than the rest of their work."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from geo_scheduler.model import Location, Phase, Table, Tables, Text, Work

from ..reading.cells import read_cell
from ..schema.tables import LOCATION
from ..words import fold, listed, shown, table_word
from .addresses import address_headings, whole_address
from .latecomers import candidates, heading_of, is_nothing


def with_phase_sites(
    works: Mapping[str, Work], tables: Tables, bases: Collection[str], notes: list[str]
) -> dict[str, Work]:
    """Give a site to each phase whose location is not merely its work's, said again."""
    table = tables.tables.get("phases", Table())
    headings = _headings(table, notes)
    if not headings:
        return dict(works)
    taken = {*works, *bases}
    typed_in = partial(_typed, headings=headings, parts=address_headings(table.columns))
    return {name: _sited(work, list(map(typed_in, work.phases)), taken) for name, work in works.items()}


def _headings(table: Table, notes: list[str]) -> dict[str, str]:
    headings = {}
    for column in LOCATION:
        if heading := heading_of(table, column):
            headings[column.name] = heading
        for other in candidates(table, column) if column.kind == "coordinate" else ():
            cells = dict.fromkeys(text for row in table.rows if not is_nothing(text := row.get(other, "")))
            if other != heading and cells:
                words = Text(
                    'In the column "{column}" of {table}, these are kept but not read as {meaning}: {cells}.',
                    column=other,
                    table=table_word("phases"),
                    meaning=Text("coordinates"),
                    cells=listed([shown(text) for text in cells], 5),
                )
                notes.append(words)
    return headings


def _typed(phase: Phase, headings: Mapping[str, str], parts: Mapping[str, str]) -> Location:
    cells = ((column, phase.extra.get(headings.get(column.name, ""), "")) for column in LOCATION)
    clean = {column.name: str(read_cell(column, text)) for column, text in cells if not is_nothing(text)}
    if "address" in clean or "town" in clean:
        clean["address"] = whole_address(clean.get("address", ""), clean.get("town", ""), phase.extra, parts)
    return Location(**clean, origin=phase.origin)


def _sited(work: Work, typed: Sequence[Location], taken: Collection[str]) -> Work:
    places = {_key(location): location for location in reversed(typed) if location}
    if not places:
        return work
    first = typed[0]
    if len(places) == 1 and first and not work.location:
        return replace(work, location=first)
    if len(places) == 1 and first and not _differs(first, work.location) and _detail(first) <= _detail(work.location):
        return work
    sites: dict[tuple[str, ...], str] = {}
    phases = []
    for phase, location in zip(work.phases, typed, strict=True):
        if location and not _repeats(location, work.location):
            site = sites.setdefault(_key(location), _free_name(f"{work.name}/{phase.number}", taken))
            phases.append(replace(phase, site=site, location=_completed(places[_key(location)], work.location)))
        else:
            phases.append(phase)
    return replace(work, phases=tuple(phases), location=work.location or first)


def _key(location: Location) -> tuple[str, ...]:
    """Coordinates win over an address, so they alone say where it is."""
    if location.lat and location.lon:
        return location.lat, location.lon
    return location.lat, location.lon, fold(location.address), fold(location.town), fold(location.state)


def _detail(location: Location) -> int:
    return 3 if location.lat else 2 if location.address else 1 if location.town else 0


def _cells(location: Location) -> tuple[str, ...]:
    return location.lat, location.lon, fold(location.address), fold(location.town)


def _differs(own: Location, of_work: Location) -> bool:
    return any(ours and theirs and ours != theirs for ours, theirs in zip(_cells(own), _cells(of_work), strict=True))


def _repeats(own: Location, of_work: Location) -> bool:
    pairs = zip(_cells(own), _cells(of_work), strict=True)
    return _key(own) == _key(of_work) or all(ours in ("", theirs) for ours, theirs in pairs)


def _completed(own: Location, of_work: Location) -> Location:
    """An address with no town is in the work's. The state and the system of coordinates are the work's too."""
    town = own.town or ("" if own.lat else of_work.town)
    return replace(own, town=town, state=own.state or of_work.state, crs=own.crs or of_work.crs)


def work_of_site(site: str) -> str:
    """Return the work that a name such as A/2 would be a site of, or an empty string."""
    return match[1] if (match := re.fullmatch(r"(.+)/\d+'*", site)) else ""


def _free_name(name: str, taken: Collection[str]) -> str:
    while name in taken:  # a work may itself be called 12/2
        name += "'"
    return name
