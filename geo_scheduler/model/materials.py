"""What works need, and what the bases have or expect."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal, TypeAlias

Shelf: TypeAlias = tuple[str, str]  # an item and a base


@dataclass(frozen=True)
class Item:
    """Something to buy, or a kit if it has `contents`. `lot_size` is a quantity or a period in days."""

    name: str
    lead_days: int = 0
    lot_rule: Literal["lot_for_lot", "fixed_quantity", "fixed_period"] = "lot_for_lot"
    lot_size: Decimal = Decimal(0)
    unit: str = ""
    contents: Mapping[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True)
class Supply:
    """Stock at a base: in hand where `day` is None, else due on that day.

    A delivery is taken to come on its day, unless it is `awaited`: marked as ordered, and not yet as received.
    One that is `received` was marked so, on its `day`.
    """

    item: str
    base: str
    quantity: Decimal
    day: date | None = None
    awaited: bool = False
    received: bool = False


@dataclass(frozen=True)
class Count:
    """When a shelf was counted. It holds the deliveries up to `day`, and nothing drawn from `draws_from` on.

    Of what was marked received on that very day it holds only `received`, where that is known.
    """

    day: date = date.min
    draws_from: date = date.min
    received: Decimal | None = None


@dataclass(frozen=True)
class Materials:
    """`needs` gives each work's quantity of each item. A shelf that is not in `counts` is as on the first day."""

    items: Mapping[str, Item] = field(default_factory=dict)
    needs: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)
    supplies: tuple[Supply, ...] = ()
    counts: Mapping[Shelf, Count] = field(default_factory=dict)
