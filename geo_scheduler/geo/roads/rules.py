"""What OpenStreetMap's tags mean for a vehicle: who may drive where, how fast, and how willingly."""

from collections.abc import Callable, Mapping
from enum import IntEnum
from math import inf
from typing import NamedTuple

from .units import duration_seconds, metres, speed_kph, tonnes
from .vehicles import CLASS_KPH, Vehicle

Tags = Mapping[str, str]


class Access(IntEnum):
    PUBLIC = 0
    LOCAL = 1  # tracks and service roads
    PRIVATE = 2  # also roads for residents and deliveries, and those signed against this vehicle
    CLOSED = 3


class Lane(NamedTuple):
    """One direction of a way. Routes are chosen as if it took `dislike` times as long as it does.

    `town_seconds` are lost to traffic on each km of it that is wholly built up.
    """

    access: Access
    kph: float
    dislike: float
    town_seconds: float = 0.0


class WayRule(NamedTuple):
    forward: Lane
    backward: Lane
    rank: int  # 0 for a main road to 3 for a minor one; FERRY for a ferry
    handicap: float  # metres by which it must be nearer than an ordinary road for a site to be put on it
    seconds: float  # the time for the whole way where a timetable gives it, else 0
    roundabout: bool
    track: bool
    street: bool  # many of these together make a town


class NodeRule(NamedTuple):
    access: Access
    forward_seconds: float
    backward_seconds: float


FERRY = 4
FREE_NODE = NodeRule(Access.PUBLIC, 0.0, 0.0)
SHARE_OF_LIMIT = 0.8
GATE_SECONDS = 60.0
_WALKING_KPH = 10.0
_RANKS = {"motorway": 0, "trunk": 0, "primary": 0, "secondary": 1, "tertiary": 1, "unclassified": 2, "residential": 2}
_GRAPH_SPEEDS = ("travel_time", "speed_kph")  # not tags of OpenStreetMap, but what osmnx adds to an edge
_FERRIES = ("ferry", "shuttle_train")
_PATHS = ("pedestrian", "footway", "path", "cycleway", "bridleway", "busway")
_STREETS = {"primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "road"}
_TRAFFIC_SHARES = {"motorway": 0.25, "trunk": 0.5}  # of a street's delay, for roads with few crossings or none
_OPEN = {"yes", "permissive", "designated", "motorcar", "motor_vehicle", "vehicle"}
_PRIVATE = {"private", "destination", "delivery", "customers", "permit", "residents", "unknown"}
_FARM = {"agricultural", "forestry"}
_SHUT = {"no", "emergency", "psv", "bus", "taxi", "minibus", "foot", "military", "official", "restricted"} | _FARM
_PASSABLE = {"no", "arch", "border_control", "cattle_grid", "entrance", "height_restrictor", "sally_port", "toll_booth"}
_GATES = {"gate", "lift_gate", "swing_gate", "sliding_gate", "hampshire_gate", "bump_gate"}
_BACK_STREETS = {"alley", "driveway", "drive-through", "parking", "parking_aisle"}
_SURFACES = {
    80: ("cement", "compacted", "fine_gravel"),
    60: ("bricks", "metal", "paving_stones"),
    40: ("dirt", "grass", "grass_paver", "gravel", "ground", "pebblestone", "sett", "unpaved", "wood"),
    30: ("clay", "cobblestone", "snow", "unhewn_cobblestone"),
    20: ("earth", "ice", "rocky", "sand", "stone"),
    15: ("laterite",),
    10: ("mud",),
}
_TOP_KPH = {
    "surface": {surface: kph for kph, surfaces in _SURFACES.items() for surface in surfaces},
    "tracktype": {"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20},
    "smoothness": {"intermediate": 80, "bad": 40, "very_bad": 20, "horrible": 10, "very_horrible": 5},
}
_NEVER = {"area": "yes", "impassable": "yes", "status": "impassable", "smoothness": "impassable"}
_NEVER |= {"oneway": "reversible", "service": "emergency_access"}
# The rules read no way tag but these and their variants, such as `maxspeed:forward`.
WAY_KEYS = {"highway", "route", "access", "vehicle", "motor_vehicle", "motorcar", "hgv", "hov", "junction", "bridge"}
WAY_KEYS |= {"maxspeed", "maxheight", "maxwidth", "maxlength", "maxweight", "maxweightrating", "width", "lanes"}
WAY_KEYS |= {"lane_markings", "side_road", "priority", "tunnel", "duration", "construction", "source:maxspeed"}
WAY_KEYS |= {*_TOP_KPH, *_NEVER}


def way_rule(tags: Tags, vehicle: Vehicle) -> WayRule | None:
    """Return how the vehicle may use a way, or None if it may not."""
    ferry = tags.get("route") in _FERRIES
    kind = tags["route"] if ferry else tags.get("highway", "")
    if not _is_road(kind, tags, vehicle):
        return None
    forward, backward = (_lane(kind, _facing(tags, side), side, vehicle) for side in ("forward", "backward"))
    access = min(forward.access, backward.access)
    if access == Access.CLOSED:
        return None
    hidden = kind == "track" or kind in _PATHS or tags.get("tunnel", "no") != "no"
    hidden |= kind == "service" and _permission(tags, vehicle.modes) == "private"
    timed = ferry or tags.get("bridge") == "movable"
    return WayRule(
        forward,
        backward,
        rank=FERRY if ferry else _RANKS.get(kind.removesuffix("_link"), 3),
        handicap=inf if ferry else 40.0 * hidden + 2.0 * access,
        seconds=(duration_seconds(tags.get("duration", "")) or 0.0) if timed else 0.0,
        roundabout=tags.get("junction") in ("roundabout", "circular"),
        track=kind == "track",
        street=kind in _STREETS,
    )


def node_rule(tags: Tags, vehicle: Vehicle) -> NodeRule:
    """Return what a barrier, a signal or a sign on the road does to the vehicle."""
    waits = {
        "traffic_signals": vehicle.signal_seconds,
        "stop": 2 * vehicle.turn_factor,
        "give_way": vehicle.turn_factor,
    }
    wait = waits.get(tags.get("highway", ""), 0.0)
    facing = tags.get("traffic_signals:direction", tags.get("direction"))
    gate = GATE_SECONDS * (tags.get("barrier") in _GATES and not _permission(tags, vehicle.modes))
    return NodeRule(_passage(tags, vehicle), gate + wait * (facing != "backward"), gate + wait * (facing != "forward"))


def _passage(tags: Tags, vehicle: Vehicle) -> Access:
    barrier, permission = tags.get("barrier", "no"), _permission(tags, vehicle.modes)
    if _too_big(tags, vehicle) or _forbidden(tags, vehicle):
        return Access.CLOSED
    if permission in _PRIVATE | _SHUT or tags.get("locked") == "yes":
        return Access.PRIVATE
    harmless = tags.get("bollard") == "rising" or tags.get("kerb") in ("lowered", "flush")
    harmless |= barrier == "kerb" and tags.get("highway") == "crossing"
    return Access.PUBLIC if permission or harmless or barrier in _PASSABLE | _GATES else Access.CLOSED


def _is_road(kind: str, tags: Tags, vehicle: Vehicle) -> bool:
    if any(tags.get(key) == value for key, value in _NEVER.items()):
        return False
    if tags.get("construction", "no") not in ("no", "minor", "widening"):
        return False
    return kind in CLASS_KPH or (kind in _PATHS and any(tags.get(mode) in _OPEN | _PRIVATE for mode in vehicle.modes))


def _facing(tags: Tags, side: str) -> Tags:
    """Return the tags as they apply in one direction, in which `maxspeed:forward` may replace `maxspeed`."""
    return {**tags, **{key.removesuffix(f":{side}"): value for key, value in tags.items() if key.endswith(f":{side}")}}


def _lane(kind: str, tags: Tags, side: str, vehicle: Vehicle) -> Lane:
    open_side = _only_direction(tags, vehicle)
    access = Access.CLOSED if open_side not in (side, None) else _access(kind, tags, vehicle)
    dislike = _dislike(kind, tags, side, two_way=open_side is None)
    return Lane(access, _kph(kind, tags, vehicle), dislike, _town_seconds(kind, tags, vehicle))


def _only_direction(tags: Tags, vehicle: Vehicle) -> str | None:
    oneway = next((tags[key] for key in (*(f"oneway:{mode}" for mode in vehicle.modes), "oneway") if key in tags), "")
    if oneway in ("-1", "reverse"):
        return "backward"
    implied = tags.get("highway") == "motorway" or tags.get("junction") in ("roundabout", "circular")
    return "forward" if oneway in ("yes", "1", "true") or (implied and oneway not in ("no", "0", "false")) else None


def _permission(tags: Tags, modes: tuple[str, ...]) -> str:
    """Return the most specific access tag's value; of several values, the most generous."""
    values = next((tags[key] for key in (*modes, "access") if key in tags), "").replace(" ", "").split(";")
    return min(values, key=lambda value: (value in _SHUT, value in _PRIVATE))


def _access(kind: str, tags: Tags, vehicle: Vehicle) -> Access:
    permission = _permission(tags, vehicle.modes)
    if _too_big(tags, vehicle) or (metres(tags.get("width", "")) or inf) <= 1.9:
        return Access.CLOSED
    if _forbidden(tags, vehicle) or (kind in _FERRIES and permission in _SHUT):
        return Access.CLOSED
    if permission in _PRIVATE | _SHUT or _over_a_limit(tags, vehicle) or tags.get("hov") == "designated":
        return Access.PRIVATE
    return Access.LOCAL if kind in ("service", "track", *_PATHS) else Access.PUBLIC


def _forbidden(tags: Tags, vehicle: Vehicle) -> bool:
    """To reach its work, a utility's truck may pass a sign against lorries, and use a farm's road."""
    car_modes = tuple(mode for mode in vehicle.modes if mode != "hgv")
    return all(_permission(tags, modes) in _SHUT - _FARM for modes in (vehicle.modes, car_modes))


def _too_big(tags: Tags, vehicle: Vehicle) -> bool:
    sizes = {"maxheight": vehicle.height_metres, "maxwidth": vehicle.width_metres}
    return any(_strictest(tags, (key, f"{key}:physical"), metres, vehicle) < size for key, size in sizes.items())


def _over_a_limit(tags: Tags, vehicle: Vehicle) -> bool:
    too_heavy = _strictest(tags, ("maxweight", "maxweightrating"), tonnes, vehicle) < vehicle.tonnes
    return too_heavy or _strictest(tags, ("maxlength",), metres, vehicle) < vehicle.length_metres


def _strictest(tags: Tags, keys: tuple[str, ...], read: Callable[[str], float | None], vehicle: Vehicle) -> float:
    """Return the lowest of some limits, those for lorries included if the vehicle is one. All of them hold at once."""
    endings = ("", ":hgv") if "hgv" in vehicle.modes else ("",)
    return min(read(tags.get(key + ending, "")) or inf for key in keys for ending in endings)


def _kph(kind: str, tags: Tags, vehicle: Vehicle) -> float:
    chosen = dict(vehicle.class_kph).get(kind)
    if kind in _FERRIES:
        return chosen or CLASS_KPH[kind]
    keys = ("maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type")
    limit = next(filter(None, (speed_kph(tags[key]) for key in keys if key in tags)), inf)
    legal = min(limit, ("hgv" in vehicle.modes and speed_kph(tags.get("maxspeed:hgv", ""))) or inf)
    rough = min(top.get(tags.get(key, ""), inf) for key, top in _TOP_KPH.items())
    if chosen:
        return min(chosen, legal, rough) * vehicle.speed_factor
    usual = 5.0 if tags.get("bridge") == "movable" else CLASS_KPH.get(kind, _WALKING_KPH)
    if limit < inf and kind != "track":
        usual = limit * SHARE_OF_LIMIT
    return min(min(usual, legal * SHARE_OF_LIMIT, rough) * vehicle.pace, vehicle.top_kph) * vehicle.speed_factor


def _town_seconds(kind: str, tags: Tags, vehicle: Vehicle) -> float:
    """A speed that the user gave, for a class or for a graph's edge, is the speed driven, so it holds the traffic."""
    is_given = kind in dict(vehicle.class_kph) or any(speed_kph(tags.get(key, "")) for key in _GRAPH_SPEEDS)
    if is_given or kind in _FERRIES:
        return 0.0
    share = _TRAFFIC_SHARES.get(kind.removesuffix("_link"), 1.0)
    return 60 * vehicle.town_minutes_per_km * share / vehicle.speed_factor


def _dislike(kind: str, tags: Tags, side: str, *, two_way: bool) -> float:
    width = metres(tags.get("width", "")) or inf
    reasons = (
        (4.0, kind == "track" or kind in _PATHS),
        (2.5, tags.get("oneway") == "alternating"),
        (2.0, tags.get("service") in _BACK_STREETS),
        (2.0, two_way and (width <= 3 or tags.get("lanes") == "1")),
        (1 / 0.6, two_way and width < 4),
        (1 / 0.7, tags.get("priority") in {"forward", "backward"} - {side}),
        (1 / 0.75, two_way and (width < 5 or tags.get("lane_markings") == "no")),
        (1 / 0.8, (two_way and width < 6) or tags.get("side_road") in ("yes", "rotary")),
    )
    return next((factor for factor, applies in reasons if applies), 1.0)
