"""What works need, and what the bases have or expect."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal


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
    """Stock at a base: in hand where `day` is None, else expected on that day."""

    item: str
    base: str
    quantity: Decimal
    day: date | None = None


@dataclass(frozen=True)
class Materials:
    """`needs` gives each work's quantity of each item."""

    items: Mapping[str, Item] = field(default_factory=dict)
    needs: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)
    supplies: tuple[Supply, ...] = ()
