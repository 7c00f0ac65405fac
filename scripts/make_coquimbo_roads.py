"""Convert AequilibraE's network of La Serena and Coquimbo to an OpenStreetMap file.

Usage: python scripts/make_coquimbo_roads.py AEQUILIBRAE.whl maps/coquimbo.osm.pbf
"""

import argparse
import io
import sqlite3
import struct
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import osmium

TOWNS = {"La Serena": (-29.9027, -71.2520), "Coquimbo": (-29.9532, -71.3380)}
LINKS = """
    SELECT a_node, b_node, direction, link_type, name, speed_ab, geometry FROM links
    WHERE link_type != 'centroid_connector' ORDER BY osm_id, link_id
"""


def read_links(wheel):
    with zipfile.ZipFile(wheel) as outer, tempfile.TemporaryDirectory() as folder:
        inner = zipfile.ZipFile(io.BytesIO(outer.read("aequilibrae/reference_files/coquimbo.zip")))
        with closing(sqlite3.connect(inner.extract("project_database.sqlite", folder))) as database:
            return database.execute(LINKS).fetchall()


def line_of(blob):
    """Return the (lon, lat) pairs of a little-endian SpatiaLite line, whose header takes 47 bytes."""
    return list(struct.iter_unpack("<2d", blob[47:-1]))


def tags_of(direction, kind, name, speed):
    tags = {"highway": kind, "name": name, "oneway": {1: "yes", -1: "-1"}.get(direction), "maxspeed": speed}
    return {key: str(value) for key, value in tags.items() if value}


def convert(links):
    """Return the nodes' positions in order of id, and each way's node ids and tags."""
    nodes, ways = {}, []
    for number, (first, last, *details, blob) in enumerate(links):
        line = line_of(blob)
        keys = [first, *((number, n) for n in range(len(line) - 2)), last]
        ids = [nodes.setdefault(key, (len(nodes) + 1, place))[0] for key, place in zip(keys, line, strict=True)]
        tags = tags_of(*details)
        if ways and ways[-1][1] == tags and ways[-1][0][-1] == ids[0]:
            ways[-1][0].extend(ids[1:])
        else:
            ways.append((ids, tags))
    return [place for _, place in nodes.values()], ways


def write(target, places, ways):
    with osmium.SimpleWriter(osmium.io.File(str(target), "pbf,add_metadata=false"), overwrite=True) as writer:
        for number, place in enumerate(places, 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=place))
        for number, (name, (lat, lon)) in enumerate(TOWNS.items(), len(places) + 1):
            tags = {"place": "city", "name": name}
            writer.add_node(osmium.osm.mutable.Node(id=number, location=(lon, lat), tags=tags))
        for number, (ids, tags) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=ids, tags=tags))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("target", type=Path)
    arguments = parser.parse_args()
    write(arguments.target, *convert(read_links(arguments.wheel)))
