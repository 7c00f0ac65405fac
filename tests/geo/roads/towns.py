"""An invented town: a grid of streets 125 m apart, which makes 16 km of street to the km²."""

from tests.geo.roads.tiny import TinyMap

BLOCK = 0.125  # km


def town(blocks=32, tiny=None, west=0.0, name="t", **middle):
    """Its middle street runs east along north = 0, with these tags. Corners are named like `t3_0`."""
    tiny = tiny or TinyMap()
    across = range(blocks + 1)
    up = range(-blocks // 2, blocks // 2 + 1)
    for x in across:
        for y in up:
            tiny.node(f"{name}{x}_{y}", (west + x * BLOCK, y * BLOCK))
    for x in across:
        tiny.way(" ".join(f"{name}{x}_{y}" for y in up), highway="residential")
    for y in up:
        tiny.way(" ".join(f"{name}{x}_{y}" for x in across), **({"highway": "residential"} if y else middle))
    return tiny


def town_and_country():
    """The town, 4 km across, with a road of 20 km that leads east from it."""
    return town().node("edge", (5, 0)).node("far", (24, 0)).way("t32_0 edge far")
