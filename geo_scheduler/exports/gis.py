"""Sites, stops, routes and regions as GeoJSON and as a GeoPackage."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

from geo_scheduler.model import Case, Point, Position, Result, TeamDay
from geo_scheduler.model.sites import work_at
from geo_scheduler.model.timeline import timeline_of

from .names import Extras
from .stops import CREDIT, DESCRIBED, StopExtras, describe, describe_stop, phase_of, point_of_stop, time_text

Feature: TypeAlias = dict[str, Any]
_RESERVED = ("layer", "fid", "geom", "geometry")


def positions_of(case: Case) -> Mapping[str, Position]:
    """Return the positions of the sites, and of the user's towns that have no work yet."""
    from geo_scheduler.geo.regions import with_places

    return with_places(case.problem, case.positions)


def site_extras(case: Case, taken: Iterable[str]) -> tuple[list[str], Mapping[str, list[str]]]:
    """Return the unknown columns of works and bases, and any site's cells in them."""
    own = {name: site.extra for sites in (case.problem.works, case.problem.bases) for name, site in sites.items()}
    own |= {site: work.extra for work in case.problem.works.values() for site in work.sites}
    extras = Extras(taken, own.values())
    return extras.columns, defaultdict(lambda: extras.cells({}), {name: extras.cells(own[name]) for name in own})


def _feature(geometry: Mapping[str, Any] | None, properties: Mapping[str, Any]) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _xy(point: Point) -> tuple[float, float]:
    return round(point.lon, 6), round(point.lat, 6)


def _regions(case: Case) -> Iterator[Feature]:
    positions = positions_of(case)
    if any(position.point for position in positions.values()):
        import shapely

        from geo_scheduler.geo.regions import outlines

        for row in outlines(case.regions, positions).itertuples():
            shape = shapely.multipolygons(shapely.get_parts(shapely.orient_polygons(row.geometry)))
            properties = {"region": row.region, "sites": int(row.sites), "towns": row.towns}
            yield _feature(shape.__geo_interface__, properties)


def _sites(case: Case) -> Iterator[Feature]:
    names = ("site", "kind", "base", "region", *DESCRIBED, "deadline", "precision")
    columns, extras = site_extras(case, names + _RESERVED)
    for site, found in case.positions.items():
        if found.point:
            work = work_at(case.problem, site)
            kind, base, deadline = ("work", work.base, work.due and str(work.due)) if work else ("base", site, None)
            region = case.regions.of_site.get(site, "")
            values = site, kind, base, region, *describe(case, site), deadline, found.precision, *extras[site]
            properties = dict(zip((*names, *columns), values, strict=True))
            yield _feature({"type": "Point", "coordinates": _xy(found.point)}, properties)


def _stops(result: Result) -> Iterator[Feature]:
    names = ("date", "team", "stop", "work", "phase", "start", "end", "hours", "outage", *DESCRIBED)
    extras = StopExtras(result.case, names + _RESERVED)
    for day in result.review.days:
        for number, stop in enumerate(day.stops, 1):
            if point := point_of_stop(result.case, stop):
                values = (
                    *(str(day.day), day.team, number, stop.work, stop.phase),
                    *(time_text(stop.start), time_text(stop.end), round(stop.minutes / 60, 2)),
                    phase_of(result.case, stop).outage,
                    *describe_stop(result.case, stop),
                    *extras.of(stop.work, stop.phase, day.team),
                )
                properties = dict(zip((*names, *extras.columns), values, strict=True))
                yield _feature({"type": "Point", "coordinates": _xy(point)}, properties)


def road_lines(result: Result, day: TeamDay) -> list[tuple[Point, ...]]:
    """Return a day's legs along the roads. A leg with no road line is left out, never drawn straight."""
    return [line for leg in pairwise(day.sites) if len(line := result.lines.get(leg, ())) > 1]


def _routes(result: Result) -> Iterator[Feature]:
    for day in result.review.days:
        if lines := road_lines(result, day):
            pause = timeline_of(result.case.problem, day).pause
            properties = {
                "date": str(day.day),
                "team": day.team,
                "base": day.base,
                "works": "; ".join(stop.work for stop in day.stops),
                "leaves": time_text(day.leaves),
                "returns": time_text(day.returns),
                "driving_hours": round(day.driving / 60, 2),
                "break_start": time_text(pause.start if pause else None),
                "break_end": time_text(pause.end if pause else None),
            }
            yield _feature(
                {"type": "MultiLineString", "coordinates": [list(map(_xy, line)) for line in lines]}, properties
            )


def _collection(features: Iterable[Feature]) -> bytes:
    collection = {"type": "FeatureCollection", "attribution": CREDIT, "features": list(features)}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode()


def regions_geojson(case: Case) -> bytes:
    return _collection(_regions(case))


def routes_geojson(result: Result) -> bytes:
    """Return each team's day as a line along the roads, and each stop as a point."""
    layers = {"route": _routes(result), "stop": _stops(result)}
    return _collection(
        feature | {"properties": {"layer": layer, **feature["properties"]}}
        for layer, features in layers.items()
        for feature in features
    )


def geopackage(result: Result) -> bytes:
    """Return the layers `regions`, `routes`, `stops` and `sites`. An empty one is left out, but for `sites`."""
    import geopandas

    case = result.case
    layers = {"regions": _regions(case), "routes": _routes(result), "stops": _stops(result), "sites": _sites(case)}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "routes.gpkg"
        for name, features in layers.items():
            if found := list(features):
                frame = geopandas.GeoDataFrame.from_features(found, crs=4326)
            elif name == "sites":
                frame = geopandas.GeoDataFrame(geometry=[], crs=4326)
            else:
                continue
            # Version 1.2 opens without a warning in the QGIS releases that offices still run.
            frame.to_file(file, layer=name, dataset_options={"VERSION": "1.2"}, layer_options={"DESCRIPTION": CREDIT})
        return file.read_bytes()
