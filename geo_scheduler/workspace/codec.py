"""The model's values as JSON, and back, so that a saved schedule loads without being validated again.

The names of these classes and of their fields belong to the file's format. A field may be added, with a
default; renaming or removing one takes a migration.
"""

import json
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from geo_scheduler import model
from geo_scheduler.model.outages import LostOutage, ProposedDate
from geo_scheduler.model.record import StatusSince
from geo_scheduler.model.text import Text, from_json, to_json

TAG = "$"
_NAMES = """Absence Announced Base Breach Break Calendar Count Delay Equipment Figures
            GeocodingSettings Hold Item Location
            Materials Phase Piece Pin Place Point Progress Promise Record Regions Reserve RoadSettings Settings Supply
            Team TeamDay WeekdayHours Weights Window Work WorkState WorkType"""
_CLASSES: dict[str, Any] = {name: getattr(model, name) for name in _NAMES.split()}
_CLASSES |= {kind.__name__: kind for kind in (LostOutage, ProposedDate, StatusSince)}
_READERS: dict[str, Any] = {
    "text": from_json,
    "moment": datetime.fromisoformat,
    "date": date.fromisoformat,
    "decimal": Decimal,
    "set": frozenset,
    "map": dict,
}


def packed(value: Any) -> Any:
    """Return a value ready for `json.dumps`. Fields at their default, and where a row was typed, are left out."""
    if value is None or type(value) in (str, int, float, bool):
        return value
    kind = type(value).__name__
    if kind in _CLASSES:
        given = ((name, getattr(value, name), default) for name, default in _defaults(_CLASSES[kind]))
        return {TAG: kind} | {name: packed(inner) for name, inner, default in given if inner != default}
    if isinstance(value, tuple | list):
        return [packed(inner) for inner in value]
    kind, inner = _tagged(value)
    return {TAG: kind, "value": inner}


def _tagged(value: Any) -> tuple[str, Any]:
    if isinstance(value, Text):
        return "text", json.dumps(to_json(value))
    if isinstance(value, date):
        return "moment" if isinstance(value, datetime) else "date", value.isoformat()
    if isinstance(value, Decimal):
        return "decimal", str(value)
    if isinstance(value, frozenset):
        return "set", packed(sorted(value))
    if isinstance(value, Mapping):
        return "map", packed(list(value.items()))
    raise TypeError(f"{type(value).__name__} cannot be saved")


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    if not is_dataclass(kind):
        return [(name, MISSING) for name in kind._fields]
    return [
        (field.name, field.default if field.default_factory is MISSING else field.default_factory())
        for field in fields(kind)
        if field.name != "origin"
    ]


def unpacked(stored: bytes) -> Any:
    return _frozen(json.loads(stored, object_hook=_value))


def _value(stored: dict[str, Any]) -> Any:
    kind = stored.pop(TAG)
    if kind in _CLASSES:
        return _CLASSES[kind](**{name: _frozen(inner) for name, inner in stored.items()})
    inner = json.loads(stored["value"]) if kind == "text" else _frozen(stored["value"])
    return _READERS[kind](inner)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if type(value) is list else value
