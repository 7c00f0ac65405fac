"""A supervisor's decisions on regions, as changes to the tables."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from geo_scheduler.model import Position, Regions, Table, Tables, Text, refusal

from ..geocoding.words import fold


def accepting(tables: Tables, regions: Regions) -> Tables:
    """Return the tables with these regions as the ones that regenerating starts from."""
    return tables.with_rows("regions", [{"site": site, "region": name} for site, name in regions.of_site.items()])


def pinning(tables: Tables, town: str, region: str) -> Tables:
    """Return the tables with a town pinned to a region, or with no region, unpinned."""
    others = [row for row in tables.rows("region_pins") if fold(row["town"]) != fold(town)]
    return tables.with_rows("region_pins", [*others, {"town": town, "region": region}] if region else others)


def anchors(before: Regions, pins: Mapping[str, str], positions: Mapping[str, Position]) -> Regions:
    """Return what a fresh start keeps: the main town of each region that another town is pinned to.

    Otherwise the region's name would go wherever the pinned town is, and be lost to the town that people mean by it.
    A region that is named after a town needs none, since the name finds the town.
    """
    towns = {site: found for site, found in positions.items() if found.town and site in before.of_site}
    pinned, named = set(map(fold, pins)), {fold(found.town) for found in towns.values()}
    kept: dict[str, str] = {}
    for region in {region for region in pins.values() if fold(region) not in named}:
        own = {site: at for site, at in towns.items() if before.of_site[site] == region and fold(at.town) not in pinned}
        if own:
            sites = Counter(at.town for at in own.values())
            main = max(own.values(), key=lambda at: (at.town_size + 1) ** 0.5 * sites[at.town]).town
            kept |= {site: region for site, at in own.items() if at.town == main}
    return Regions(kept)


def renaming(tables: Tables, regions: Regions, old: str, new: str) -> Tables:
    """Return the tables with these regions accepted, and one renamed wherever it is named. Raises `InputError`."""
    new = " ".join(new.split())
    if not new or fold(new) in {"region", *(fold(name) for name in regions.proximity if name != old)}:
        problem = Text("The name “{name}” is taken.", name=new) if new else Text("A region needs a name.")
        raise refusal(problem, Text("Type another name."))

    def renamed(text: str) -> str:
        return new if text == old else text

    tables = accepting(tables, regions)
    for name in ("regions", "region_pins", "works", "proximity"):
        if any(row.get("region") == old for row in tables.rows(name)):
            tables = tables.with_rows(name, [{**row, "region": renamed(row["region"])} for row in tables.rows(name)])
    if (matrix := tables.tables.get("proximity")) and old in matrix.columns[1:]:
        rows = tuple({renamed(column): cell for column, cell in row.items()} for row in matrix.rows)
        tables = replace(
            tables, tables={**tables.tables, "proximity": Table(tuple(map(renamed, matrix.columns)), rows)}
        )
    return tables
