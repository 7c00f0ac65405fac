"""Telling whether a schedule's input is still the one that it was made from."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass

import numpy as np

from geo_scheduler.model import Problem, Schedule, Travel

# Fields that no scheduler reads, or whose effect is in the travel times. Any other, a new one too, counts as input.
BESIDE_THE_POINT = {
    *("description", "extra", "notes"),
    *("roads", "geocoding", "places", "corrections", "location"),
    *("kept_since", "revision", "ids", "archived", "exported"),
}


def fingerprint(problem: Problem, travel: Travel, method: str, schedule: Schedule) -> str:
    """Return a key to an input, a method and their answer. The pieces count, since they may be edited in a file."""
    stops = sorted((p.work, p.phase, p.when, p.end or 0, p.teams) for p in schedule.pieces)
    return digest((problem, travel, method, stops))


def digest(value: object) -> str:
    """Return a short key to a value of the model, the same in every process."""
    return hashlib.sha256(repr(_plain(value)).encode()).hexdigest()[:16]


def _plain(value: object) -> object:
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, Set):
        return sorted(map(str, value))
    if isinstance(value, Mapping):
        return sorted((str(key), _plain(item)) for key, item in value.items())
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if is_dataclass(value):
        names = (field.name for field in fields(value) if field.compare and field.name not in BESIDE_THE_POINT)
        return [_plain(getattr(value, name)) for name in names]
    return str(value)
