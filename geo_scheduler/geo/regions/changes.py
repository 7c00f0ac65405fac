"""What regenerating changed, in words."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations

from geo_scheduler.model import Position, Regions, Text
from geo_scheduler.model.geography import NEAR

MOST_NAMED = 8


def region_changes(before: Regions, after: Regions) -> list[str]:
    """Return a line for each change: regions, then sites, then proximity. No change gives no lines."""
    renamed = _renamed(before, after)
    old = {site: renamed.get(region, region) for site, region in before.of_site.items()}
    old_names, new_names = dict.fromkeys(old.values()), dict.fromkeys(after.of_site.values())
    lines: list[str] = [Text("The region {old} is now called {new}.", old=a, new=b) for a, b in renamed.items()]
    lines += [Text("New region: {region}.", region=name) for name in new_names if name not in old_names]
    lines += [Text("The region {region} is gone.", region=name) for name in old_names if name not in new_names]
    moves = defaultdict(list)
    for site in {**old, **after.of_site}:
        moves[old.get(site), after.of_site.get(site)].append(site)
    lines += [_move(origin, target, sites) for (origin, target), sites in moves.items() if origin != target]
    return lines + _proximity_changes(before, after, renamed)


def towns_by_region(regions: Regions, positions: Mapping[str, Position]) -> dict[str, list[str]]:
    """Return each region's towns, in alphabetical order."""
    towns: dict[str, set[str]] = {region: set() for region in [*regions.proximity, *regions.of_site.values()]}
    for site, region in regions.of_site.items():
        if site in positions and positions[site].town:
            towns[region].add(positions[site].town)
    return {region: sorted(names, key=str.casefold) for region, names in towns.items()}


def _renamed(before: Regions, after: Regions) -> dict[str, str]:
    """A region was renamed if its name is gone, and a new name has just its sites."""
    sources, targets = defaultdict(set), defaultdict(set)
    for site, region in before.of_site.items():
        if site in after.of_site:
            targets[region].add(after.of_site[site])
            sources[after.of_site[site]].add(region)
    old_names, new_names = set(before.of_site.values()), set(after.of_site.values())
    pairs = [(old, new) for old, found in targets.items() for new in found if len(found) == len(sources[new]) == 1]
    return {old: new for old, new in pairs if old not in new_names and new not in old_names}


def _move(origin: str | None, target: str | None, sites: Sequence[str]) -> str:
    listed = ", ".join(sites[:MOST_NAMED])
    if len(sites) > MOST_NAMED:
        listed = Text("{sites} and {count} more", sites=listed, count=len(sites) - MOST_NAMED)
    if origin and target:
        return Text("Moved from {old} to {new}: {sites}.", old=origin, new=target, sites=listed)
    if target:
        return Text("Added to {region}: {sites}.", region=target, sites=listed)
    return Text("No longer in {region}: {sites}.", region=origin or "", sites=listed)


def _proximity_changes(before: Regions, after: Regions, renamed: Mapping[str, str]) -> list[str]:
    lines: list[str] = []
    for a, b in combinations(before.proximity, 2):
        one, other = renamed.get(a, a), renamed.get(b, b)
        was, now = before.proximity[a].get(b), after.proximity.get(one, {}).get(other)
        if now == NEAR and was != now:
            lines.append(Text("{one} and {other} are now near each other.", one=one, other=other))
        elif now is not None and was != now:
            lines.append(Text("{one} and {other} are now far from each other.", one=one, other=other))
    return lines
