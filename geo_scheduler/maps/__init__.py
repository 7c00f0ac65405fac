"""Maps that need no internet. Importing this package is light: folium loads when a map is drawn."""

from typing import TYPE_CHECKING

from geo_scheduler.model import Result

from .palette import ink_on, team_colours

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


__all__ = ["ink_on", "map_html", "team_colours"]


def map_html(result: Result, background: "GeoDataFrame | None", language: str = "en") -> str:
    """Return `map.html`: one self-contained page with every day's routes, stops and loads."""
    from .board import whole_board

    return whole_board(result, background, language)
