"""The minutes of a drive from site to site: the roads' time, with what the roads alone cannot know."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Point, Position

if TYPE_CHECKING:
    from .roads import Roads

# A site that is known only by its town or street is put at the middle of it, together with all its like.
# In truth it is somewhere else, so no drive to it is shorter than this.
LEAST_MINUTES = {"town": 5.0, "locality": 3.0, "street": 2.0, "crossing": 0.1, "house": 0.1, "coordinates": 0.1}
EXACT = ("coordinates", "house", "crossing")  # two such sites at one point are one site


def drive_minutes(roads: "Roads", positions: Sequence[Position]) -> NDArray[np.float32]:
    """Return the minutes between every two of some sites that were found. Only a site is no minutes from itself."""
    points = [position.point for position in positions if position.point]
    minutes = roads.minutes(points) + np.float32(roads.settings.trip_minutes)
    least = np.array([LEAST_MINUTES.get(one.precision, LEAST_MINUTES["street"]) for one in positions], np.float32)
    np.maximum(minutes, least[:, None], out=minutes)
    np.maximum(minutes, least[None, :], out=minutes)
    spots: dict[Point | int | None, int] = {}
    keys = (one.point if one.precision in EXACT else number for number, one in enumerate(positions))
    spot = np.array([spots.setdefault(key, len(spots)) for key in keys])
    minutes[np.equal.outer(spot, spot) & np.isfinite(minutes)] = 0
    return minutes
