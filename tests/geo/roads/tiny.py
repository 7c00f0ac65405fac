"""Draw small road maps for tests. Positions are kilometres east and north of a spot in southern Brazil."""

from math import cos, radians

import osmium
from osmium.osm.mutable import Node, Relation, Way

from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import Point, RoadSettings

KM_IN_DEGREE = 111.195


def at(east, north):
    return Point(round(-30 + north / KM_IN_DEGREE, 7), round(-51 + east / KM_IN_DEGREE / cos(radians(30)), 7))


class TinyMap:
    """`TinyMap(a=(0, 0), b=(1, 0)).way("a b", oneway="yes").write(tmp_path / "map.osm")`

    In a tag's name, `__` stands for a colon. A way is a tertiary road (40 km/h by car) unless its tags say otherwise.
    """

    def __init__(self, **nodes):
        self.points = {name: at(*place) for name, place in nodes.items()}
        self.node_tags, self.ways, self.restrictions = {}, {}, []

    def __getitem__(self, name):
        return self.points[name]

    def node(self, name, place=None, /, **tags):
        """Add a node, or tag one."""
        if place:
            self.points[name] = at(*place)
        self.node_tags[name] = _tags(tags)
        return self

    def way(self, names, **tags):
        self.ways[names] = _tags({"highway": "tertiary"} | tags)
        return self

    def restriction(self, start, via, end, **tags):
        """`start` and `end` are ways, named by their nodes. `via` is a node, or a list of ways."""
        self.restrictions.append((start, via, end, _tags({"type": "restriction"} | tags)))
        return self

    def write(self, path, without=()):
        """Write in the format that the suffix names. The nodes in `without` are left out, as in a clipped extract."""
        node, way = ({name: n for n, name in enumerate(names, 1)} for names in (self.points, self.ways))
        with osmium.SimpleWriter(str(path), overwrite=True) as writer:
            for name, (lat, lon) in self.points.items():
                if name not in without:
                    writer.add_node(Node(id=node[name], location=(lon, lat), tags=self.node_tags.get(name, {})))
            for names, tags in self.ways.items():
                writer.add_way(Way(id=way[names], nodes=[node[name] for name in names.split()], tags=tags))
            for number, (start, via, end, tags) in enumerate(self.restrictions, 1):
                middle = [("n", node[via], "via")] if isinstance(via, str) else [("w", way[w], "via") for w in via]
                members = [("w", way[start], "from"), *middle, ("w", way[end], "to")]
                writer.add_relation(Relation(id=number, members=members, tags=tags))
        return path

    def open(self, folder, profile="car", around=(), **settings):
        return open_roads(self.write(folder / "tiny.osm"), RoadSettings(profile=profile, **settings), around)


def _tags(tags):
    return {key.replace("__", ":"): value for key, value in tags.items() if value is not None}
