"""GeoJSON, GeoPackages, KML, GPX and shapefiles as a sheet of sites."""

import io
import re
import struct
import warnings
from collections.abc import Iterator, Mapping
from pathlib import PurePath, PurePosixPath
from typing import Any, NamedTuple

from geo_scheduler.model import Text

from ..schema import SITES
from ..words import fold, listed
from .sheet import Cell, Sheet, refusal
from .workbooks import repacked

SPATIAL_SUFFIXES = (".geojson", ".json", ".gpkg", ".kml", ".kmz", ".gpx", ".shp")
SHAPEFILE_PARTS = (".dbf", ".shx", ".prj", ".cpg")
_SHAPEFILE = b"\x00\x00\x27\x0a"
_GEOPACKAGE = b"SQLite format 3"
_ROOT = re.compile(rb"(<\?.*?\?>|<!--.*?-->|\s)*+<(?:\w+:)?(kml|gpx)\b", re.DOTALL)
_OF_GPX = ("waypoints", "route_points", "tracks")  # the first that has anything holds the sites
_DRAWING = ("tessellate", "extrude", "visibility", "altitudeMode", "drawOrder", "icon")  # what GDAL adds to KML


class Layer(NamedTuple):
    name: str
    records: list[dict[str, Cell]]


def is_spatial(file: str, data: bytes, members: Mapping[str, bytes]) -> bool:
    names = _maps_among(members) if members else [file]
    return any(name.lower().endswith(SPATIAL_SUFFIXES) for name in names) or _format_of(data) in ("kml", "gpx")


def _maps_among(members: Mapping[str, bytes]) -> list[str]:
    names = (name for name in members if name.lower().endswith(SPATIAL_SUFFIXES) and "__MACOSX" not in name)
    return sorted((name for name in names if _format_of(members[name])), key=lambda name: name != "doc.kml")


def _format_of(data: bytes) -> str:
    """GDAL opens whatever the content suggests, and some of its formats point at other files or at servers."""
    top = data[:4000].lstrip(b"\xef\xbb\xbf \t\r\n")
    if b"OGRVRT" in top:
        return ""
    if root := _ROOT.match(top):
        return root[2].decode()
    if top[:1] == b"{" and b'"Feature' in data:
        return "geojson"
    return "gpkg" if data.startswith(_GEOPACKAGE) else "shp" if data.startswith(_SHAPEFILE) else ""


def spatial_sheet(file: str, data: bytes, members: Mapping[str, bytes]) -> Sheet:
    """Return the features of every layer, as `lat`, `lon` and their fields. A line or an area gives a point on it."""
    maps = {name: members[name] for name in _maps_among(members)} if members else {file: data}
    layers: list[Layer] = []
    unread: list[str] = []
    for name, content in maps.items():
        kind = _format_of(content)
        found = _layers(file, kind, _shapefile(file, name, members) if kind == "shp" else content)
        wanted = _wanted(found, kind)
        layers += wanted
        unread += [layer.name for layer in found if layer.records and layer not in wanted]
    records = [record for layer in layers for record in layer.records]
    names = list(dict.fromkeys(name for record in records for name, cell in record.items() if cell != ""))
    rows: list[list[Cell]] = [[*names], *([record.get(name, "") for name in names] for record in records)]
    notes = []
    if len(layers) > 1:
        notes.append(
            Text("{file}: these layers were read: {layers}.", file=file, layers=listed([one.name for one in layers]))
        )
    if unread:
        notes.append(Text("{file}: these layers were not read: {layers}.", file=file, layers=listed(unread)))
    return Sheet(file, PurePath(file).stem, file, lambda: rows, notes=tuple(notes))


def _wanted(layers: list[Layer], kind: str) -> list[Layer]:
    """Our own GeoPackage has routes beside its `sites`, and a GPX file has the way to its waypoints."""
    filled = [layer for layer in layers if layer.records]
    first = _OF_GPX if kind == "gpx" else ("sites",) if kind == "gpkg" else ()
    return next(([layer] for name in first for layer in filled if layer.name == name), filled)


def _shapefile(file: str, name: str, members: Mapping[str, bytes]) -> bytes:
    """Return a zip of one shapefile and nothing else."""
    stem = PurePosixPath(name.lower()).with_suffix("")
    paths = {PurePosixPath(member.lower()): content for member, content in members.items()}
    parts = {
        path.name: content
        for path, content in paths.items()
        if path.suffix in (".shp", *SHAPEFILE_PARTS) and path.with_suffix("") == stem
    }
    if lacking := [part for suffix in (".dbf", ".shx") if (part := stem.name + suffix) not in parts]:
        problem = Text("A shapefile is several files, and these are missing: {files}.", files=listed(lacking))
        raise refusal(file, problem, Text("Keep them all in one folder, or zip them together."))
    return repacked(parts)


def _layers(file: str, kind: str, data: bytes) -> list[Layer]:
    import pyogrio  # type: ignore[import-untyped]

    problem = Text("This is not GeoJSON, a GeoPackage, KML, GPX or a shapefile, or it is damaged.")
    damaged = refusal(file, problem, Text("Export it again from your GIS."))
    if not kind:
        raise damaged
    try:
        with warnings.catch_warnings(action="ignore"):
            listing = pyogrio.list_layers(io.BytesIO(data))
            found = [
                (name, pyogrio.raw.read(io.BytesIO(data), layer=place, force_2d=True, datetime_as_string=True))
                for place, (name, shape) in enumerate(listing)
                if shape and (kind != "gpx" or name in _OF_GPX)
            ]
    except (RuntimeError, ValueError, LookupError, OSError) as error:
        raise damaged from error
    return [Layer(name, list(_records(file, about, shapes, fields))) for name, (about, _, shapes, fields) in found]


def _records(file: str, about: Mapping[str, Any], shapes: Any, columns: Any) -> Iterator[dict[str, Cell]]:
    ours = ("lat", "lon", "crs")
    fields = {
        name: column.tolist()
        for name, column in zip(about["fields"], columns, strict=True)
        if SITES.spellings.get(fold(name)) not in ours and name not in _DRAWING
    }
    for place, (lon, lat) in enumerate(_points(file, shapes, about["crs"])):
        cells = {name: values[place] for name, values in fields.items()} | {"lat": lat, "lon": lon}
        yield {name: _cell(value) for name, value in cells.items()}


def _points(file: str, shapes: Any, crs: str | None) -> list[list[float]]:
    """Return a longitude and a latitude on each shape, or two NaNs where it has none."""
    import numpy as np
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    points = np.array([_point_on(shape) for shape in (() if shapes is None else shapes)], float).reshape(-1, 2)
    known = ~np.isnan(points).any(axis=1)
    try:
        if crs:
            points = np.column_stack(Transformer.from_crs(crs, 4326, always_xy=True).transform(*points.T.tolist()))
        are_degrees = (np.abs(points[known]) <= (180, 90)).all()
    except ProjError:
        are_degrees = False
    if not are_degrees:
        problem = Text("The coordinates are not degrees, and the file does not say what they are.")
        raise refusal(file, problem, Text("Export it again from your GIS, in EPSG:4326."))
    return list(np.where(known[:, None], points, np.nan).round(7).tolist())


def _point_on(wkb: bytes | None) -> tuple[float, float]:
    """A ring that is left open is closed. What is still no shape, such as a path of one point, gives its last point."""
    import shapely

    nowhere = (float("nan"), float("nan"))
    if wkb is None:
        return nowhere
    try:
        shape = shapely.from_wkb(wkb, on_invalid="fix")
        point = None if shape is None else shape.representative_point()
    except (shapely.errors.ShapelyError, NotImplementedError):
        point = None
    if point is not None:
        return nowhere if point.is_empty else (point.x, point.y)
    return struct.unpack("<2d" if wkb[0] else ">2d", wkb[-16:]) if len(wkb) > 20 else nowhere


def _cell(value: Any) -> Cell:
    if value is None or value != value:  # NaN, for an empty number
        return ""
    return value if isinstance(value, float) else str(value)
