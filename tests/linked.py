"""Cases whose works are linked or have several sites, on a map that is a straight road."""

from dataclasses import replace

import numpy as np

from geo_scheduler import pipeline
from geo_scheduler.model import Location, Point, Position, Schedule, Travel
from tests.builders import case


def elsewhere(one, site, town="", address=""):
    """Give a phase a site of its own."""
    return replace(one, site=site, location=Location(town=town, address=address))


def on_a_road(*works, places, **more):
    """`places` has each site's minutes along the road. Base is at 0."""
    at_one_site = [replace(w, phases=tuple(replace(p, site="", location=Location()) for p in w.phases)) for w in works]
    made = case(*at_one_site, **more)
    places = {"Base": 0} | places
    along = np.array(list(places.values()), np.float32)
    settled = {w.name: replace(made.problem.works[w.name], phases=w.phases) for w in works}
    return replace(
        made,
        problem=replace(made.problem, works=settled),
        travel=Travel(tuple(places), abs(along[:, None] - along)),
        positions={site: Position(Point(-30, -51 + far / 100), "coordinates") for site, far in places.items()},
    )


def assessed(made, *pieces):
    return pipeline.assess(made, Schedule(pieces))
