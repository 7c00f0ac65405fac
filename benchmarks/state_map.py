"""Make an invented map of a state's size, from shifted copies of a small OpenStreetMap extract.

    python benchmarks/state_map.py EXTRACT COPIES OUT.osm.pbf

The first copy stays where it is and keeps its names; copy 7 has "Q7 " before each. No road joins one copy to another.
The ids are spread as thinly as real ones, since that decides how much memory an index of nodes takes.
"""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

import osmium
from osmium.osm.mutable import Node, Relation, Way

EAST_STEP = 0.6  # degrees between copies
NORTH_STEP = 0.5
HIGHEST_ID = 12_000_000_000  # about that of OpenStreetMap's nodes


class Extract:
    """A map in memory, with its objects numbered from 1 within each kind: n, w or r."""

    def __init__(self, path: Path) -> None:
        self.nodes = []
        self.ways = []
        self.relations = []
        self.numbers: dict[str, dict[int, int]] = {"n": {}, "w": {}, "r": {}}
        for item in osmium.FileProcessor(path):
            tags = dict(item.tags)
            if item.is_node():
                self.nodes.append((self._number("n", item.id), tags, item.lon, item.lat))
            elif item.is_way():
                nodes = [self._number("n", node.ref) for node in item.nodes]
                self.ways.append((self._number("w", item.id), tags, nodes))
            else:
                members = [(member.type, self._number(member.type, member.ref), member.role) for member in item.members]
                self.relations.append((self._number("r", item.id), tags, members))
        self.relations.sort(key=lambda relation: relation[0])  # one may have been numbered as another's member

    def _number(self, kind: str, real_id: int) -> int:
        numbers = self.numbers[kind]
        return numbers.setdefault(real_id, len(numbers) + 1)


def copied(extract: Extract, copies: int) -> Iterator[Node | Way | Relation]:
    """Yield all the copies' nodes, then their ways, then their relations, as a map file has them."""
    ids_a_copy = max(len(numbers) for numbers in extract.numbers.values())
    spacing = max(1, HIGHEST_ID // (ids_a_copy * copies))
    copies_a_row = math.ceil(math.sqrt(copies))

    def new_id(number: int, copy: int) -> int:
        return (number + copy * ids_a_copy) * spacing

    for copy in range(copies):
        row, column = divmod(copy, copies_a_row)
        for number, tags, lon, lat in extract.nodes:
            location = (lon + EAST_STEP * column, lat + NORTH_STEP * row)
            yield Node(id=new_id(number, copy), tags=_renamed(tags, copy), location=location)
    for copy in range(copies):
        for number, tags, nodes in extract.ways:
            yield Way(id=new_id(number, copy), tags=_renamed(tags, copy), nodes=[new_id(node, copy) for node in nodes])
    for copy in range(copies):
        for number, tags, members in extract.relations:
            moved = [(kind, new_id(member, copy), role) for kind, member, role in members]
            yield Relation(id=new_id(number, copy), tags=_renamed(tags, copy), members=moved)


def _renamed(tags: dict[str, str], copy: int) -> dict[str, str]:
    if not copy:
        return tags
    return {key: f"Q{copy} {value}" if "name" in key or key == "addr:city" else value for key, value in tags.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("extract", type=Path)
    parser.add_argument("copies", type=int)
    parser.add_argument("out", type=Path)
    arguments = parser.parse_args()
    if arguments.copies < 1:
        parser.error("there must be at least one copy")
    extract = Extract(arguments.extract)
    with osmium.SimpleWriter(arguments.out, overwrite=True) as writer:
        for item in copied(extract, arguments.copies):
            writer.add(item)


if __name__ == "__main__":
    main()
