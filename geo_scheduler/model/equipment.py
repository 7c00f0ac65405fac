"""Machines that the teams share, such as a crane."""

from dataclasses import dataclass, field

from .faults import Origin


@dataclass(frozen=True)
class Equipment:
    """`count` machines of one kind, kept at `base` or, if that is empty, wherever they are needed."""

    name: str
    count: int = 1
    base: str = ""
    origin: Origin = field(default=Origin(), compare=False)
