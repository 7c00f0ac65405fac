"""Each region's colour, which it keeps when others come and go, and when it is renamed."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from geo_scheduler.maps.layers import REGION_COLOURS
from geo_scheduler.model import InputError, Regions
from geo_scheduler.workspace import Workspace

KEY = "regions.colours"


def colours_of(workspace: Workspace, present: Regions, *others: Regions) -> dict[str, str]:
    """Return a colour for each of the regions that are shown together, and remember those that are new."""
    known: dict[str, str] = workspace.recall(KEY, {})
    names = dict.fromkeys(name for each in (present, *others) for name in (*each.proximity, *each.of_site.values()))
    colours: dict[str, str] = {}
    for name in names:
        is_free = known.get(name) not in colours.values() or len(set(colours.values())) == len(REGION_COLOURS)
        if name in known and is_free:
            colours[name] = known[name]
    heirs = {new: old for other in others for new, old in _heirs(present, other).items()}
    for name in names:
        if name in heirs and heirs[name] in colours:
            colours[name] = colours[heirs[name]]
        elif name not in colours:
            colours[name] = min(REGION_COLOURS, key=Counter(colours.values()).__getitem__)
    if not colours.items() <= known.items():
        with suppress(InputError):  # a workspace that cannot be written can still be looked at
            workspace.remember(KEY, known | colours)
    return colours


def _heirs(before: Regions, after: Regions) -> Mapping[str, str]:
    """Return each new region that takes over most of the sites of one that is gone, with the name of that one."""
    old, new = Counter(before.of_site.values()), set(after.of_site.values())
    moved = Counter((before.of_site[site], name) for site, name in after.of_site.items() if site in before.of_site)
    return {
        heir: gone
        for (gone, heir), count in reversed(moved.most_common())
        if gone not in new and heir not in old and 2 * count > old[gone]
    }


def pass_colour_on(workspace: Workspace, old: str, new: str) -> None:
    known: dict[str, str] = workspace.recall(KEY, {})
    if old in known:
        workspace.remember(KEY, known | {new: known[old]})
