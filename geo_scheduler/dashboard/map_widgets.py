"""Maps inside the dashboard. They work with no internet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import folium
import streamlit as st

from geo_scheduler.maps.lines import Packed, pack_roads
from geo_scheduler.maps.page import map_page
from geo_scheduler.model import Point

from .words import language, tr

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

ASSETS = Path(__file__).parent / "assets"
FRAME_STYLE = """
.holder { position: relative; box-sizing: border-box; overflow: hidden; background: #f5f6f7;
          border: 1px solid var(--st-border-color); border-radius: var(--st-base-radius); }
iframe { position: absolute; inset: 0; width: 100%; height: 100%; border: 0; }
"""


@dataclass(frozen=True)
class Click:
    """Where the user clicked, and the name of the mark there, if any."""

    point: Point
    site: str = ""


def show_map(
    key: str,
    layers: Iterable[folium.GeoJson],
    *,
    background: "GeoDataFrame | None",
    around: Sequence[Point] = (),
    height: int = 480,
    picking: bool = False,
) -> Click | None:
    """Show layers over the roads, framing the points `around`, or else the roads.

    With `picking`, a click is returned on the one run that follows it. The user's own view
    is kept through reruns, until `around` changes.
    """
    roads = _packed(id(background), background)[0]
    page = map_page(layers, roads, around, language())
    click = _frame(key, page, f"{height}px", around=str(hash(tuple(around))), picking=picking)
    return Click(Point(click["lat"], click["lon"]), click["site"]) if click else None


def show_board(page: str, day: dict[str, Any], height: str) -> None:
    """Show the route board's page, and feed it one day's sheet and geography."""
    _frame("board", page, height, around="", picking=False)
    st.components.v2.component("day_feed", js=(ASSETS / "feed.js").read_text("utf-8"))(key="day-feed", data=day)


@st.cache_resource(max_entries=4, show_spinner=False)
def _packed(identity: int, _background: "GeoDataFrame | None") -> tuple[list[list[Packed]], object]:
    """The roads are kept beside their packed form, so that no other object can take their identity."""
    return pack_roads(_background), _background


def _frame(key: str, page: str, height: str, *, around: str, picking: bool) -> Any:
    mount = st.components.v2.component(
        "map_frame", html='<div class="holder">\n</div>', css=FRAME_STYLE, js=(ASSETS / "frame.js").read_text("utf-8")
    )
    data = {"page": page, "title": tr("Map"), "height": height, "around": around, "picking": picking}
    return mount(key=key, data=data, on_click_change=lambda: None).click
