"""GeoJSON, GeoPackage and KML as a sheet of sites."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from geo_scheduler.model import Text

from ..schema import SITES
from ..words import fold
from .sheet import Cell, Sheet, refusal
from .sources import read_file
from .workbooks import ZIP, unpack

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

SPATIAL_SUFFIXES = (".geojson", ".json", ".gpkg", ".kml", ".kmz")


def spatial_sheet(path: Path) -> Sheet:
    """Return the features of every layer, as `lat`, `lon` and their fields. A line or an area gives a point on it."""
    data = read_file(path)
    if data.startswith(ZIP):
        data = next((part for name, part in unpack(path.name, data).items() if name.lower().endswith(".kml")), b"")
    records = [record for layer in _layers(path.name, data) for record in _records(path.name, layer)]
    names = list(dict.fromkeys(name for record in records for name, cell in record.items() if cell != ""))
    rows: list[list[Cell]] = [[*names], *([record.get(name, "") for name in names] for record in records)]
    return Sheet(path.name, path.stem, path.name, lambda: rows)


def _layers(file: str, data: bytes) -> list["GeoDataFrame"]:
    import geopandas

    # GDAL opens whatever the content suggests, and some of its formats point at other files or at servers.
    top = data[:2000].lstrip(b"\xef\xbb\xbf \t\r\n")
    known = top.startswith(b"SQLite format 3") or (top[:1] == b"{" and b'"Feature' in data) or b"<kml" in top
    try:
        if not known or b"OGRVRT" in top:
            raise ValueError(file)
        with warnings.catch_warnings(action="ignore"):
            layers = geopandas.list_layers(io.BytesIO(data)).dropna()["name"].tolist()
            layers = ["sites"] if "sites" in layers else layers if len(layers) > 1 else [0]
            return [geopandas.read_file(io.BytesIO(data), layer=layer) for layer in layers]
    except (RuntimeError, ValueError, IndexError) as error:
        problem = Text("This is not GeoJSON, a GeoPackage or KML, or it is damaged.")
        raise refusal(file, problem, Text("Export it again from your GIS.")) from error


def _records(file: str, layer: "GeoDataFrame") -> list[dict[str, Cell]]:
    if "geometry" not in layer:
        return []
    points = layer.geometry.representative_point()
    points = points.to_crs(4326) if layer.crs else points
    ours = ("lat", "lon", "crs")
    fields = [name for name in layer.columns if name != "geometry" and SITES.spellings.get(fold(name)) not in ours]
    if (points.x.abs() > 180).any() or (points.y.abs() > 90).any():
        problem = Text("The coordinates are not degrees, and the file does not say what they are.")
        raise refusal(file, problem, Text("Export it again from your GIS, in EPSG:4326."))
    table = layer[fields].assign(lat=points.y.round(7), lon=points.x.round(7)).astype(object)
    return [
        {name: _cell(value) for name, value in row.items()} for row in table.where(table.notna(), "").to_dict("records")
    ]


def _cell(value: Any) -> Cell:
    return value if isinstance(value, float) else str(value)
