"""Time and memory from a road file to a 1,000 by 1,000 table, beside osmnx with networkx and beside OSRM.

Ours is the whole `geo-scheduler matrix` command. --grow repeats it on ten copies of the map, joined by main roads.
"""

import argparse
import os
import shutil
import tempfile
import time
from pathlib import Path

import osmium
from measure import measure_command, measure_function
from osmium.osm.mutable import Node, Relation, Way
from roads_common import read_points, run_osrm, seeded_points, write_points

SITES, SAMPLE = 1000, 25
DRIVE = "motorway trunk primary secondary tertiary".split()  # noqa: SIM905
DRIVE += [*(f"{kind}_link" for kind in DRIVE), "unclassified", "residential", "living_street"]


def matrix(road_file, sites, cache):
    out = sites.with_name("travel.csv")
    command = [shutil.which("geo-scheduler"), "matrix", sites, "--roads", road_file, "--profile", "car", "--out", out]
    return measure_command(command, {"GEO_SCHEDULER_CACHE": str(cache)})


def osmnx_seconds(road_file, sites):
    """Return the CPU seconds to build the graph of osmnx's `drive` classes, and for all rows, going by a sample."""
    import networkx as nx
    import osmnx as ox

    xml = sites.with_name("drive.osm")
    with osmium.BackReferenceWriter(xml, road_file, overwrite=True) as writer:
        nodes = osmium.FileProcessor(road_file).with_locations()
        for way in nodes.with_filter(osmium.filter.TagFilter(*(("highway", kind) for kind in DRIVE))):
            if way.is_way() and all(node.location.valid() for node in way.nodes):
                writer.add(way)
    start, points = time.process_time(), read_points(sites)
    graph = ox.add_edge_travel_times(ox.add_edge_speeds(ox.graph_from_xml(xml)))
    built, lonlat = time.process_time(), ox.graph_to_gdfs(graph, edges=False)[["x", "y"]]
    starts = [((lonlat - (lon, lat)) ** 2).sum(axis=1).idxmin() for lat, lon in points[:SAMPLE]]
    searching = time.process_time()
    for node in starts:
        nx.single_source_dijkstra_path_length(graph, node, weight="travel_time")
    return built - start, (time.process_time() - searching) * len(points) / SAMPLE


def write_tenfold(road_file, target):
    """Write five by two copies of the map, each joined to its neighbours by twenty roads. Return the shifts."""
    nodes, ways, relations = {}, [], []
    for item in osmium.FileProcessor(road_file):
        if item.is_node():
            nodes[item.id] = (item.lon, item.lat, dict(item.tags))
        elif item.is_way():
            ways.append((item.id, [node.ref for node in item.nodes], dict(item.tags)))
        elif item.tags.get("type") == "restriction":
            relations.append((item.id, [(m.type, m.ref, m.role) for m in item.members], dict(item.tags)))
    main = [ref for _, refs, tags in ways if tags.get("highway") in DRIVE[2:5] for ref in refs if ref in nodes]
    by_axis = [sorted(main, key=lambda ref, axis=axis: nodes[ref][axis]) for axis in (0, 1)]
    width, height = (nodes[refs[-1]][axis] - nodes[refs[0]][axis] for axis, refs in enumerate(by_axis))
    shifts, step = [(copy % 5 * width, copy // 5 * height) for copy in range(10)], 10**11
    with osmium.SimpleWriter(str(target)) as writer:
        for copy, (east, north) in enumerate(shifts):
            for ref, (lon, lat, tags) in nodes.items():
                writer.add_node(Node(id=ref + copy * step, location=(lon + east, lat + north), tags=tags))
        for copy in range(10):
            for way, refs, tags in ways:
                writer.add_way(Way(id=way + copy * step, nodes=[ref + copy * step for ref in refs], tags=tags))
        for way, refs in enumerate(_joins(by_axis, step), 10 * step):
            writer.add_way(Way(id=way, nodes=refs, tags={"highway": "primary"}))
        for copy in range(10):
            for relation, members, tags in relations:
                moved = [(kind, ref + copy * step, role) for kind, ref, role in members]
                writer.add_relation(Relation(id=relation + copy * step, members=moved, tags=tags))
    return shifts


def _joins(by_axis, step):
    pairs = [(0, copy, copy + 1) for copy in range(9) if copy != 4] + [(1, copy, copy + 5) for copy in range(5)]
    for axis, one, other in pairs:
        for inset in range(0, 2000, 100):
            yield [by_axis[axis][-1 - inset] + one * step, by_axis[axis][inset] + other * step]


def compare(road_file, points, scratch, osrm_python):
    sites = write_points(scratch / "sites.csv", points[:SITES])
    cold = matrix(road_file, sites, scratch / "cold")
    print(f"from cold: {cold}\nfrom the cache: {matrix(road_file, sites, scratch / 'cold')}")
    print(f"ten sites added: {matrix(road_file, write_points(scratch / 'more.csv', points), scratch / 'cold')}")
    peer = measure_function(osmnx_seconds, road_file, sites)
    build, rows = peer.result
    ratio = (build + rows) / cold.cpu_seconds
    print(f"osmnx and networkx: {build:.0f} + {rows:.0f} CPU s, {peer.megabytes:.0f} MB; {ratio:.0f} times ours")
    if osrm_python:
        peer = run_osrm(osrm_python, road_file, sites)
        print(f"OSRM: {peer}; ours takes {cold.cpu_seconds / peer.cpu_seconds:.2f} of its CPU time")


def grow(road_file, points, scratch):
    large = scratch / "tenfold.osm.pbf"
    shifts = measure_function(write_tenfold, road_file, large).result
    spread = [(lat + shifts[n % 10][1], lon + shifts[n % 10][0]) for n, (lat, lon) in enumerate(points[:SITES])]
    for name, some in (("sites all over", spread), ("sites in one tenth", points[:SITES])):
        sites = write_points(scratch / "sites.csv", some)
        for state in ("from cold", "from the cache"):
            print(f"ten times the map, {name}, {state}: {matrix(large, sites, scratch / name)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("road_file", type=Path)
    parser.add_argument("--osrm-python", help="a Python that has osrm-bindings")
    parser.add_argument("--grow", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GEO_SCHEDULER_CACHE"] = folder
        seeded = measure_function(seeded_points, arguments.road_file, SITES + 10).result
        if arguments.grow:
            grow(arguments.road_file, seeded, Path(folder))
        else:
            compare(arguments.road_file, seeded, Path(folder), arguments.osrm_python)
