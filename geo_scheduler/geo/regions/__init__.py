"""Regions: localities that are close together and reached by the same roads."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from geo_scheduler.model import Position, Problem, Regions, Travel

from .changes import region_changes, towns_by_region
from .decisions import accepting, pinning, renaming
from .grouping import group_sites
from .outlines import outlines
from .proximity import proximity_of
from .settled import settled_regions
from .site_times import SiteTimes, with_places

if TYPE_CHECKING:
    from geo_scheduler.geo.roads import Roads

__all__ = [
    "accepting",
    "derive_regions",
    "outlines",
    "pinning",
    "region_changes",
    "renaming",
    "towns_by_region",
    "with_places",
]


def derive_regions(
    problem: Problem,
    positions: Mapping[str, Position],
    travel: Travel,
    roads: "Roads | None",
    *,
    count: int | None = None,
) -> Regions:
    """Give every site of work, located base and town of `problem.places` a region, and say which regions are near.

    A work's own `region` wins, then its town's pin, then `problem.regions`; the rest is derived. Without
    `count` or its setting the number is chosen, and no site of `problem.regions` moves. The count cannot
    be below the number of regions typed or pinned, nor above the number of distinct spots.
    """
    survey = SiteTimes(problem, positions, travel, roads)
    settled = settled_regions(problem, survey)
    of_site = group_sites(survey, settled, count or problem.settings.region_count)
    return Regions(
        {survey.sites[n].name: region for n, region in sorted(of_site.items())},
        proximity_of(survey, of_site, problem.proximity),
    )
