"""The blocks of an .osm.pbf file, as arrays.

pyosmium can pick by place only with an index of every node in memory, or with a call into Python for each. Neither
suits a state. Here protobuf takes a block apart, and NumPy decodes its packed numbers all at once. The format is
described at https://wiki.openstreetmap.org/wiki/PBF_Format.
"""

import zlib
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Kind = Literal["nodes", "ways", "relations"]
KINDS: tuple[Kind, ...] = ("nodes", "ways", "relations")  # in the order of a file, and of the types of members
BLOCK_ERRORS = (DecodeError, zlib.error, ValueError, IndexError)
_LARGEST_HEADER, _LARGEST_BLOCK = 2**16, 2**25  # bytes, as the format lays down
# By a number's length less one. None in a map is longer than eight bytes.
_OWN_BITS = np.array([int.from_bytes(b"\x7f" * length) for length in range(1, 9)], dtype=np.uint64)
# To close the gaps between groups of 7 bits, then of 14, then of 28: the gap, the groups that stay, those that move.
_CLOSINGS = np.array(
    [
        (1, 0x007F007F007F007F, 0x7F007F007F007F00),
        (2, 0x00003FFF00003FFF, 0x3FFF00003FFF0000),
        (4, 0x000000000FFFFFFF, 0x0FFFFFFF00000000),
    ],
    dtype=np.uint64,
)

# A field is its name, its number and its type; a star repeats it. Packed numbers are read as plain bytes.
_SCHEMA = {
    "Header": "type 1 string, size 3 int32",
    "Blob": "raw 1 bytes, zlib 3 bytes",
    "Block": "strings 1 Strings, groups 2 *Group, granularity 17 int32, lat_offset 19 int64, lon_offset 20 int64",
    "Strings": "texts 1 *bytes",
    "Group": "loose_nodes 1 *bytes, nodes 2 Nodes, ways 3 *Way, relations 4 *Relation",
    "Nodes": "ids 1 bytes, lats 8 bytes, lons 9 bytes, tags 10 bytes",
    "NewNodes": "ids 1 *sint64, lats 8 *sint64, lons 9 *sint64, tags 10 *int32",
    "Way": "id 1 int64, keys 2 bytes, values 3 bytes, refs 8 bytes",
    "Relation": "id 1 int64, keys 2 bytes, values 3 bytes, refs 9 bytes, types 10 bytes",
}


def _message_classes() -> dict[str, Any]:
    file, field_type = (
        descriptor_pb2.FileDescriptorProto(name="osm", syntax="proto3"),
        descriptor_pb2.FieldDescriptorProto,
    )
    for message, fields in _SCHEMA.items():
        described = file.message_type.add(name=message)
        for name, number, written in map(str.split, fields.split(",")):
            kind = written.removeprefix("*")
            label = field_type.LABEL_OPTIONAL if kind == written else field_type.LABEL_REPEATED
            field = described.field.add(name=name, number=int(number), label=label)
            if kind in _SCHEMA:
                field.type, field.type_name = field_type.TYPE_MESSAGE, f".{kind}"
            else:
                field.type = getattr(field_type, f"TYPE_{kind.upper()}")
    return dict(message_factory.GetMessages([file], descriptor_pool.DescriptorPool()))


_MESSAGES = _message_classes()


class UnusualError(ValueError):
    """The file may well be sound, but is not written as nearly all are. osmium can write it anew."""


class Frame(NamedTuple):
    """Where a block's bytes are in the file."""

    start: int
    size: int


class Runs(NamedTuple):
    """Numbers that belong to a block's objects, end to end. `owner` is the place of each one's object."""

    owner: Numbers
    values: Numbers


class Tags(NamedTuple):
    """The tags of a block's objects. Keys and values are places in the block's `texts`."""

    owner: Numbers
    keys: Numbers
    values: Numbers


def frames_of(path: Path) -> list[Frame]:
    """Return the frame of each block of data. Raise `ValueError` if the file is cut short."""
    frames, start, end = [], 0, path.stat().st_size
    with path.open("rb") as file:
        while start < end:
            file.seek(start)
            length = int.from_bytes(file.read(4))
            if length > _LARGEST_HEADER:
                raise ValueError("invalid block header")
            header = _MESSAGES["Header"].FromString(file.read(length))
            frame = Frame(start + 4 + length, header.size)
            start = frame.start + frame.size
            if start > end or not 0 < frame.size <= _LARGEST_BLOCK:
                raise ValueError("unexpected end of file")
            if header.type == "OSMData":
                frames.append(frame)
    return frames


def framed(kind: str, content: bytes) -> bytes:
    """Return a block as a file holds it, not compressed."""
    blob: bytes = _MESSAGES["Blob"](raw=content).SerializeToString()
    header: bytes = _MESSAGES["Header"](type=kind, size=len(blob)).SerializeToString()
    return len(header).to_bytes(4) + header + blob


FILE_HEAD = framed("OSMHeader", b'"\x0eOsmSchema-V0.6"\nDenseNodes')  # the two features that a reader needs


class Block:
    """Some thousands of objects. Each part is decoded only when it is asked for."""

    def __init__(self, content: bytes) -> None:
        self._message = _MESSAGES["Block"].FromString(content)
        groups = self._message.groups
        if any(group.loose_nodes for group in groups):
            raise UnusualError("the nodes are not packed")
        self._decoded: dict[str, Numbers] = {}
        self._parts: dict[Kind, list[Any]] = {
            "nodes": [group.nodes for group in groups if group.HasField("nodes")],
            "ways": [way for group in groups for way in group.ways],
            "relations": [relation for group in groups for relation in group.relations],
        }

    def has(self, kind: Kind) -> bool:
        return bool(self._parts[kind])

    @cached_property
    def texts(self) -> list[bytes]:
        return list(self._message.strings.texts)

    def ids(self, kind: Kind) -> Numbers:
        if kind == "nodes":
            return self._of_nodes("ids")
        return np.array([item.id for item in self._parts[kind]], dtype=np.int64)

    def lons_and_lats(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        step = self._message.granularity or 100
        lons = (self._of_nodes("lons") * step + self._message.lon_offset) / 1e9
        lats = (self._of_nodes("lats") * step + self._message.lat_offset) / 1e9
        return lons, lats

    def refs(self, kind: Kind) -> Runs:
        """Return the nodes of the ways, or the members of the relations."""
        return _summed([item.refs for item in self._parts[kind]])

    def member_kinds(self) -> Numbers:
        """Return the place in `KINDS` of each member of the relations."""
        return _runs([relation.types for relation in self._parts["relations"]]).values

    def tags(self, kind: Kind) -> Tags:
        if kind == "nodes":
            owner, numbers = self._node_tags()
            owner, numbers = owner[numbers != 0], numbers[numbers != 0]
            return Tags(owner[::2], numbers[::2], numbers[1::2])
        items = self._parts[kind]
        return Tags(*_runs([item.keys for item in items]), _runs([item.values for item in items]).values)

    def tagged(self, kind: Kind, keys: Collection[str]) -> Tags:
        """Return the tags that have one of some keys."""
        wanted = {key.encode() for key in keys}
        if wanted.isdisjoint(self.texts):
            return Tags(*np.zeros((3, 0), dtype=np.int64))
        tags = self.tags(kind)
        chosen = np.array([text in wanted for text in self.texts])[tags.keys]
        return Tags(*(column[chosen] for column in tags))

    def with_only(self, kind: Kind, chosen: Flags) -> bytes:
        """Return a framed block of the chosen objects of one kind."""
        message = _MESSAGES["Block"]()
        message.strings.CopyFrom(self._message.strings)
        for name in ("granularity", "lat_offset", "lon_offset"):
            setattr(message, name, getattr(self._message, name))
        group = message.groups.add()
        if kind == "nodes":
            steps = {
                name: np.diff(self._of_nodes(name)[chosen], prepend=0).tolist() for name in ("ids", "lats", "lons")
            }
            owner, numbers = self._node_tags()
            nodes = _MESSAGES["NewNodes"](**steps, tags=numbers[chosen[owner]].tolist())
            group.nodes.MergeFromString(nodes.SerializeToString())
        else:
            getattr(group, kind).extend(compress(self._parts[kind], chosen))
        return framed("OSMData", message.SerializeToString())

    def _of_nodes(self, name: str) -> Numbers:
        if name not in self._decoded:
            steps = (_signed(_varints(getattr(nodes, name))[0]) for nodes in self._parts["nodes"])
            self._decoded[name] = np.concatenate([own.cumsum() for own in steps])
        return self._decoded[name]

    def _node_tags(self) -> Runs:
        """Each node has its keys and values by turns, and then a zero. A group with no tags may omit the zeros."""
        packed = (nodes.tags or bytes(len(_varints(nodes.ids)[0])) for nodes in self._parts["nodes"])
        numbers = _varints(b"".join(packed))[0].view(np.int64)
        is_end = numbers == 0
        return Runs(is_end.cumsum() - is_end, numbers)


def blocks_at(path: Path, frames: Sequence[Frame]) -> Iterator[Block]:
    with path.open("rb") as file:
        for frame in frames:
            file.seek(frame.start)
            blob = _MESSAGES["Blob"].FromString(file.read(frame.size))
            if not blob.raw and not blob.zlib:
                raise UnusualError("unknown compression")
            yield Block(blob.raw or zlib.decompress(blob.zlib))


def _varints(packed: bytes) -> tuple[NDArray[np.uint64], Numbers]:
    """Return the numbers, and where each one ends. A byte holds seven bits, lowest first, and the last is below 128."""
    ends = np.flatnonzero(np.frombuffer(packed, np.uint8) < 128)
    starts = np.concatenate([[0], ends + 1])[:-1]
    eight_bytes = np.ndarray(len(packed) + 1, "<u8", packed + bytes(8), strides=(1,))  # from each byte on
    values = eight_bytes[starts] & _OWN_BITS[ends - starts]
    for gap, low, high in _CLOSINGS:
        values = values & low | (values & high) >> gap
    return values, ends


def _signed(values: NDArray[np.uint64]) -> Numbers:
    """The lowest bit is the sign."""
    signed: Numbers = (values >> np.uint64(1)).view(np.int64) ^ -(values & np.uint64(1)).view(np.int64)
    return signed


def _runs(packed: Sequence[bytes]) -> Runs:
    values, ends = _varints(b"".join(packed))
    counts = np.diff(np.searchsorted(ends, np.cumsum([0, *map(len, packed)])))
    return Runs(np.repeat(np.arange(len(packed)), counts), values.view(np.int64))


def _summed(packed: Sequence[bytes]) -> Runs:
    """Decode runs in which each number is given as its difference from the one before."""
    owner, values = _runs(packed)
    sums = _signed(values.view(np.uint64)).cumsum()
    firsts = np.searchsorted(owner, np.arange(len(packed)))
    return Runs(owner, sums - np.concatenate([[0], sums])[firsts][owner])
