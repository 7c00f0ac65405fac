"""What is drawn on a map: regions and sites, as folium layers."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any, Literal

import folium
import shapely
from folium.utilities import JsCode

from geo_scheduler.model import Point

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

SLATE = "#52606D"
# From Paul Tol's colour-blind-safe schemes.
REGION_COLOURS = (
    "#4477AA",
    "#CC6677",
    "#117733",
    "#CCBB44",
    "#AA4499",
    "#44AA99",
    "#997700",
    "#66CCEE",
    "#661100",
    "#999933",
)


@dataclass(frozen=True)
class Mark:
    """A site on a map. A `dot` shows its name and note when pointed at; a `base` and a `flag` are labelled."""

    name: str
    point: Point
    note: str = ""
    colour: str = SLATE
    kind: Literal["dot", "base", "flag"] = "dot"


def as_html(text: str) -> str:
    """Return text with all punctuation as entities, since folium passes it through Jinja, JavaScript and HTML."""
    return re.sub(r"[^\w ]|_", lambda found: f"&#{ord(found[0])};", text)


def site_layer(marks: Iterable[Mark]) -> folium.GeoJson:
    features = [
        _feature(
            shapely.Point(mark.point.lon, mark.point.lat),
            name=as_html(mark.name),
            note=as_html(mark.note),
            colour=mark.colour,
            kind=mark.kind,
        )
        for mark in marks
    ]
    return folium.GeoJson({"type": "FeatureCollection", "features": features}, point_to_layer=JsCode("siteMarker"))


def region_layer(outlines: "GeoDataFrame", colours: Mapping[str, str] | None = None) -> folium.GeoJson:
    """Draw and name the outlines, given by `region` and `geometry`; in grey where no colours are given."""
    features = [
        _feature(
            shapely.set_precision(shape, 1e-5),
            name=as_html(region),
            emphasis="strong" if colours else "faint",
            style={
                "color": (colours or {}).get(region, SLATE),
                "weight": 1.5 if colours else 1,
                "opacity": 0.8 if colours else 0.45,
                "fillOpacity": 0.16 if colours else 0.05,
                "dashArray": None if colours else "4 4",
            },
        )
        for region, shape in zip(outlines["region"], outlines.geometry, strict=True)
        if not shape.is_empty
    ]
    return folium.GeoJson(
        {"type": "FeatureCollection", "features": features},
        onEachFeature=JsCode("nameRegion"),  # folium 1.0 drops a semicolon before its own `on_each_feature`
        interactive=False,
        pane="regions",
    )


def region_colours(regions: Iterable[str]) -> dict[str, str]:
    """Return a colour for each region. None of them is a team's."""
    return dict(zip(regions, cycle(REGION_COLOURS)))


def _feature(shape: shapely.Geometry, **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "geometry": shapely.geometry.mapping(shape), "properties": properties}
