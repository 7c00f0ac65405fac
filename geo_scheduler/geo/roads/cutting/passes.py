"""Passes over a large .osm.pbf file, a block at a time, so that memory follows what is kept and not the file."""

import shutil
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import osmium

from geo_scheduler.geo.cache import Arrays, replacing

from ..area import Area
from ..osm import opened
from .cells import CellGrid, Cells, cells_at
from .pbf import FILE_HEAD, KINDS, Block, Flags, Frame, Kind, Numbers, blocks_at, frames_of

Tell = Callable[[float], None]  # is given the share that is done
_TOWN_KEYS = ("place", "admin_level")
_PRIME = 16_777_213


class Ids:
    """A set of ids. Most of those asked about are not in it, and a table of remainders says so at once."""

    def __init__(self, parts: Iterable[Numbers]) -> None:
        ids = np.concatenate([np.zeros(0, dtype=np.int64), *parts])
        ids.sort()
        is_new = np.ones(len(ids), dtype=bool)
        is_new[1:] = ids[1:] != ids[:-1]
        self.sorted = ids if is_new.all() else ids[is_new]
        self._perhaps = np.zeros(_PRIME, dtype=bool)
        self._perhaps[self.sorted % _PRIME] = True

    def hold(self, ids: Numbers) -> Flags:
        held: Flags = self._perhaps[ids % _PRIME]
        held[held] = self.sorted.take(np.searchsorted(self.sorted, ids[held]), mode="clip") == ids[held]
        return held

    def reach(self, low: int, high: int) -> bool:
        """Whether any of them lies in a range."""
        return bool(np.searchsorted(self.sorted, low) < np.searchsorted(self.sorted, high, side="right"))


def rewrite(source: Path, target: Path) -> None:
    """Write any OpenStreetMap file as a usual, compact .osm.pbf."""
    with replacing(target) as staged, osmium.SimpleWriter(osmium.io.File(staged, "pbf,add_metadata=false")) as writer:
        osmium.apply(opened(source), writer)


def index_of(path: Path, tell: Tell) -> Arrays:
    """Return a row for each kind of object in each block, so that later passes can leave blocks out.

    The ids of the places and the boundaries are noted on the way, as `town_nodes` and so on.
    """
    rows, boxes, has_roads = [], [], False
    towns = {kind: [np.zeros(0, dtype=np.int64)] for kind in KINDS}
    frames = frames_of(path)
    for done, (frame, block) in enumerate(zip(frames, blocks_at(path, frames), strict=True)):
        tell(done / len(frames))
        for kind in filter(block.has, KINDS):
            ids = block.ids(kind)
            rows.append((*frame, KINDS.index(kind), ids.min(), ids.max()))
            boxes.append(_box(*block.lons_and_lats()) if kind == "nodes" else (np.nan,) * 4)
            towns[kind].append(ids[block.tagged(kind, _TOWN_KEYS).owner])
        has_roads = has_roads or (block.has("ways") and len(block.tagged("ways", ["highway"]).owner) > 0)
    return {
        "blocks": np.array(rows, dtype=np.int64).reshape(-1, 5),
        "boxes": np.array(boxes).reshape(-1, 4),
        "has_roads": np.array(has_roads and any(kind == 0 for _, _, kind, _, _ in rows)),
    } | {f"town_{kind}": np.concatenate(ids) for kind, ids in towns.items()}


def _box(lons: np.ndarray, lats: np.ndarray) -> Area:
    return Area(*np.clip([lons.min(), lats.min(), lons.max(), lats.max()], [-180, -90] * 2, [180, 90] * 2))


@dataclass
class Passes:
    """One job on a file. `expected` is the number of its passes over nodes and ways, to tell how far it has got."""

    path: Path
    index: Arrays
    tell: Tell
    expected: int = 4
    done: int = 0

    def write_towns(self, target: Path) -> Arrays:
        """Write the places and the boundaries alone. Return the boundaries' ids, and the box around each."""
        self.expected = 2
        chosen = {kind: Ids([self.index[f"town_{kind}"]]) for kind in KINDS}
        self._write(target, chosen, whole=chosen["relations"])
        return _boundaries(target)

    def write_cut(self, target: Path, cells: Cells, boundaries: Arrays) -> None:
        """Write all that has a node in the cells, and the boundaries around them. Ways are kept whole."""
        grid = CellGrid(cells)
        near = self._blocks("nodes", lambda low, high, box: grid.meets(box))
        nodes = Ids(block.ids("nodes")[grid.holds(*block.lons_and_lats())] for block in near)
        ways = Ids(_ways_with(block, nodes) for block in self._blocks("ways"))
        whole = Ids([boundaries["ids"][[grid.meets(Area(*box)) for box in boundaries["boxes"]]]])
        touching = (_relations_with(block, nodes, ways) for block in self._blocks("relations"))
        self._write(target, {"nodes": nodes, "ways": ways, "relations": Ids([whole.sorted, *touching])}, whole)

    def cells_by_value(self, groups: Mapping[str, Collection[str]]) -> dict[str, dict[str, list[int]]]:
        """Return, for each group of keys, the cells in which each value is found. `name` is of roads alone."""
        self.expected = 2
        on_ways: dict[tuple[str, bytes], list[int]] = defaultdict(list)
        for block in self._blocks("ways"):
            for group, keys in groups.items():
                for text, node in _values_on_ways(block, keys, roads_only=group == "name"):
                    on_ways[group, text].append(node)
        wanted = Ids(np.array(nodes) for nodes in on_ways.values())
        cell_of = np.full(len(wanted.sorted), -1)
        found: dict[tuple[str, bytes], set[int]] = defaultdict(set)
        for block in self._blocks("nodes"):
            ids, cells = block.ids("nodes"), cells_at(*block.lons_and_lats())
            held = wanted.hold(ids)
            cell_of[np.searchsorted(wanted.sorted, ids[held])] = cells[held]
            for group in groups.keys() - {"name"}:
                tags = block.tagged("nodes", groups[group])
                for value, cell in zip(tags.values.tolist(), cells[tags.owner].tolist(), strict=True):
                    found[group, block.texts[value]].add(cell)
        for key, nodes in on_ways.items():
            found[key].update(cell_of[np.searchsorted(wanted.sorted, nodes)].tolist())
        listed: dict[str, dict[str, list[int]]] = {group: {} for group in groups}
        for (group, text), own in found.items():
            listed[group][text.decode(errors="replace")] = sorted(own - {-1})
        return listed

    def _write(self, target: Path, chosen: Mapping[Kind, Ids], whole: Ids) -> None:
        """Write the chosen objects, with the members of the relations that are to be `whole`, and all ways' nodes."""
        members = [_members(block, whole) for block in self._blocks("relations")]
        ways = Ids([chosen["ways"].sorted, *(ways for _, ways in members)])
        nodes = [chosen["nodes"].sorted, *(nodes for nodes, _ in members)]
        with TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, "draft.pbf")
            with Path(folder, "ways").open("w+b") as held_back, draft.open("wb") as file:
                for block, kept in self._holding("ways", ways):
                    owner, refs = block.refs("ways")
                    refs = refs[kept[owner]]
                    nodes.append(refs[~chosen["nodes"].hold(refs)])
                    held_back.write(block.with_only("ways", kept))
                file.write(FILE_HEAD)
                file.writelines(block.with_only("nodes", kept) for block, kept in self._holding("nodes", Ids(nodes)))
                held_back.seek(0)
                shutil.copyfileobj(held_back, file)
                relations = self._holding("relations", chosen["relations"])
                file.writelines(block.with_only("relations", kept) for block, kept in relations)
            rewrite(draft, target)

    def _holding(self, kind: Kind, ids: Ids) -> Iterator[tuple[Block, Flags]]:
        for block in self._blocks(kind, lambda low, high, box: ids.reach(low, high)):
            if (kept := ids.hold(block.ids(kind))).any():
                yield block, kept

    def _blocks(self, kind: Kind, matters: Callable[[int, int, Area], bool] | None = None) -> Iterator[Block]:
        """Yield the blocks that have objects of a kind. `matters` is told their range of ids, and their box."""
        rows = zip(self.index["blocks"].tolist(), self.index["boxes"].tolist(), strict=True)
        frames = [
            Frame(start, size)
            for (start, size, own_kind, low, high), box in rows
            if KINDS[own_kind] == kind and (matters is None or matters(low, high, Area(*box)))
        ]
        counts = kind != "relations"  # of which there are few
        for done, block in enumerate(blocks_at(self.path, frames)):
            self.tell(min(1, (self.done + counts * done / len(frames)) / self.expected))
            yield block
        self.done += counts


def _ways_with(block: Block, nodes: Ids) -> Numbers:
    owner, refs = block.refs("ways")
    return block.ids("ways")[np.unique(owner[nodes.hold(refs)])]


def _relations_with(block: Block, nodes: Ids, ways: Ids) -> Numbers:
    (owner, refs), kinds = block.refs("relations"), block.member_kinds()
    held = (kinds == KINDS.index("nodes")) & nodes.hold(refs) | (kinds == KINDS.index("ways")) & ways.hold(refs)
    found: Numbers = block.ids("relations")[np.unique(owner[held])]
    return found


def _members(block: Block, relations: Ids) -> tuple[Numbers, Numbers]:
    """Return the nodes and the ways of some relations."""
    (owner, refs), kinds = block.refs("relations"), block.member_kinds()
    held = relations.hold(block.ids("relations"))[owner]
    return refs[held & (kinds == KINDS.index("nodes"))], refs[held & (kinds == KINDS.index("ways"))]


def _values_on_ways(block: Block, keys: Collection[str], *, roads_only: bool) -> Iterator[tuple[bytes, int]]:
    """Yield each value of some keys with the first node of its way, and again with the last."""
    ways, _, values = block.tagged("ways", keys)
    if len(ways):
        owner, refs = block.refs("ways")
        kept = np.isin(ways, owner) & (not roads_only or np.isin(ways, block.tagged("ways", ["highway"]).owner))
        texts = [block.texts[value] for value in values[kept].tolist()]
        for places in (np.searchsorted(owner, ways[kept]), np.searchsorted(owner, ways[kept], side="right") - 1):
            yield from zip(texts, refs[places].tolist(), strict=True)


def _boundaries(towns: Path) -> Arrays:
    """Return the id of each relation in a file of towns, and the box around what the file has of it."""
    blocks = list(blocks_at(towns, frames_of(towns)))
    boxes = {kind: [(np.zeros(0, dtype=np.int64), np.zeros((0, 4)))] for kind in KINDS}
    boxes["nodes"] += [(b.ids("nodes"), np.column_stack(b.lons_and_lats() * 2)) for b in blocks if b.has("nodes")]
    for kind, made_of in zip(KINDS[1:], KINDS, strict=False):
        ids, known = map(np.concatenate, zip(*boxes.pop(made_of), strict=True))
        order = np.argsort(ids)
        ids, known = ids[order], known[order]
        for block in (block for block in blocks if block.has(kind) and len(ids)):
            owner, refs = block.refs(kind)
            places = np.searchsorted(ids, refs).clip(max=len(ids) - 1)
            found = (ids[places] == refs) & (kind == "ways" or block.member_kinds() == KINDS.index("ways"))
            owners, firsts = np.unique(owner[found], return_index=True)
            parts = known[places[found]]
            around = np.hstack([np.minimum.reduceat(parts[:, :2], firsts), np.maximum.reduceat(parts[:, 2:], firsts)])
            boxes[kind].append((block.ids(kind)[owners], around))
    return dict(zip(("ids", "boxes"), map(np.concatenate, zip(*boxes["relations"], strict=True)), strict=True))
