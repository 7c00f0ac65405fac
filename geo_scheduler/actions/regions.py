"""Drawing the regions again, for the supervisor to accept or not."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from geo_scheduler import pipeline
from geo_scheduler.geo.regions import with_places
from geo_scheduler.geo.regions.decisions import accepting, anchors
from geo_scheduler.model import Case, Place, Regions, Tables
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace


@dataclass(frozen=True)
class Proposal:
    """Regenerated regions, and the tables that accepting them would save."""

    before: Regions
    after: Case
    tables: Tables
    based_on: Tables


def propose_regions(
    workspace: Workspace, before: Regions, towns: Sequence[Place], *, fresh: bool, count: int | None
) -> Proposal:
    """Draw the regions with these towns added. Unless `fresh`, they keep the names and members of `before`."""
    based_on = tables = workspace.tables()
    if towns:
        rows = [{"place": town.name, "lat": str(town.point.lat), "lon": str(town.point.lon)} for town in towns]
        tables = tables.adding("places", rows)
    if tables.settings.get("regions", {}).get("count"):  # or the old number would come back
        tables = replace(tables, settings={**tables.settings, "regions": {"count": count} if count else {}})
    problem = build_problem(tables, now=workspace.now())
    settings = replace(problem.settings, region_count=count)
    kept = (
        anchors(before, problem.region_pins, with_places(problem, pipeline.positions_of(problem))) if fresh else before
    )
    after = pipeline.prepare(replace(problem, settings=settings, regions=kept))
    return Proposal(before, after, accepting(tables, after.regions), based_on)
