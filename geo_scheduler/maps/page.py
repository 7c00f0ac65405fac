"""A folium map as one page that asks the internet for nothing but optional tiles."""

import html
import json
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import folium
from xstatic.pkg import leaflet

from geo_scheduler.locale import translate
from geo_scheduler.model import Point, Text

from .lines import Packed

ASSETS = Path(__file__).parent / "assets"
TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
PAGE = """<!DOCTYPE html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{styles}</style>
</head>
<body>
<div class="map" id="{name}"></div>
<script>{scripts}</script>
<script>{folium}</script>
<script>setUp({name}, {settings}); {then}</script>
</body>
</html>
"""


def map_page(
    layers: Iterable[folium.GeoJson],
    roads: Sequence[list[Packed]],
    around: Sequence[Point],
    language: str,
    *,
    title: str = "",
    assets: Sequence[str] = (),
    then: str = "",
) -> str:
    """Return the page of a map that shows the points `around`. The same map always gives the same text.

    `assets` names more styles and scripts to include, and `then` is JavaScript to run once the map stands.
    """
    name, script = _folium_script(layers)
    settings = {
        "roads": roads,
        "around": around,
        "credit": translate(Text("© OpenStreetMap contributors"), language),
        "zoomIn": translate(Text("Zoom in"), language),
        "zoomOut": translate(Text("Zoom out"), language),
    }
    return PAGE.format(
        language=language.replace("_", "-"),
        title=html.escape(title),
        styles=_joined(".css", ("map", *assets)),
        scripts=_joined(".js", ("map", *assets)),
        name=name,
        folium=script,
        settings=as_json(settings),
        then=then,
    )


def as_json(value: Any) -> str:
    """Return JSON that can stand inside a script element, whatever its strings hold."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _folium_script(layers: Iterable[folium.GeoJson]) -> tuple[str, str]:
    """Return the map's name and the script that builds it, with folium's random names numbered instead."""
    chart = folium.Map(tiles=None, control_scale=True, zoom_control=False, zoom_snap=0.25, max_zoom=19)
    folium.TileLayer(TILES, attr=" ", max_zoom=19, class_name="tiles").add_to(chart)
    for layer in layers:
        layer.add_to(chart)
    figure: Any = chart.get_root()
    figure.render()
    numbers: dict[str, int] = {}

    def numbered(text: str) -> str:
        return re.sub(r"(?<=_)[0-9a-f]{32}", lambda found: str(numbers.setdefault(found[0], len(numbers))), text)

    return numbered(chart.get_name()), numbered(figure.script.render())


@cache
def _joined(suffix: str, names: tuple[str, ...]) -> str:
    files = [Path(leaflet.BASE_DIR) / f"leaflet{suffix}", *(ASSETS / f"{name}{suffix}" for name in names)]
    text = "\n".join(file.read_text("utf-8") for file in files if file.exists())
    return re.sub(r"//# sourceMappingURL=\S+", "", text)
