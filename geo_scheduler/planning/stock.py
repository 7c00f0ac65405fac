"""What is on each shelf now: its count, with the deliveries since, less what works have drawn since."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from geo_scheduler.model import Count, Materials, Problem, Supply
from geo_scheduler.model.materials import Shelf

from .accounts import Account

ZERO = Decimal(0)


def drawn_on(account: Account) -> date | None:
    """Return the day on which a work drew its materials: its first, or the day on which the office called it done."""
    if account.days:
        return account.days[0]
    return account.left.status_day if account.left.status == "done" else None


def stock_on(problem: Problem, accounts: Mapping[str, Account], day: date) -> Materials:
    """Return the materials with each counted shelf as it is at the start of a day.

    Without a workspace's record, a shelf whose count has no date is taken to be as on the first day.
    """
    materials, record = problem.materials, problem.record
    supplies: dict[Shelf, list[Supply]] = defaultdict(list)
    for supply in materials.supplies:
        supplies[supply.item, supply.base].append(supply)
    counts = {shelf: materials.counts.get(shelf, Count()) for shelf in supplies} if record else materials.counts
    drawn = defaultdict(Decimal, record.drawn if record else {})
    for name, needs in materials.needs.items():
        base, drew = accounts[name].left.base, drawn_on(accounts[name])
        for item, quantity in needs.items() if drew else ():
            if drew and drew >= materials.counts.get((item, base), Count()).draws_from:
                drawn[item, base] += quantity
    shelves = {shelf: _delivered(own, counts.get(shelf), day) for shelf, own in supplies.items()}
    for shelf, quantity in _with_kits_made(problem, shelves, drawn).items():
        if shelf in counts and shelf in shelves:
            in_hand = shelves[shelf][0]
            shelves[shelf][0] = replace(in_hand, quantity=max(ZERO, in_hand.quantity - quantity))
    return replace(materials, supplies=tuple(supply for own in shelves.values() for supply in own))


def _delivered(supplies: Sequence[Supply], count: Count | None, day: date) -> list[Supply]:
    """Return a shelf's supplies, those in hand first and as one. An order that is overdue may still come today."""
    supplies = [replace(s, day=max(s.day, day)) if s.awaited and s.day else s for s in supplies]
    if count is None:
        return supplies
    in_hand = sum(_not_in_the_count(supplies, count, day), ZERO)
    ahead = [s for s in supplies if s.day and (s.awaited or (s.day >= day and s.day > count.day and not s.received))]
    return [Supply(supplies[0].item, supplies[0].base, in_hand), *ahead]


def _not_in_the_count(supplies: Sequence[Supply], count: Count, day: date) -> Iterator[Decimal]:
    """Yield the count itself, and what has come since."""
    for supply in supplies:
        if supply.day is None or (
            not supply.awaited and count.day < supply.day and (supply.day < day or supply.received)
        ):
            yield supply.quantity
    if count.received is not None:
        that_day = sum((s.quantity for s in supplies if s.received and s.day == count.day), ZERO)
        yield max(ZERO, that_day - count.received)


def _with_kits_made(
    problem: Problem, shelves: Mapping[Shelf, Sequence[Supply]], drawn: Mapping[Shelf, Decimal]
) -> dict[Shelf, Decimal]:
    """Return what was drawn, with the contents of the kits that were not in stock and so had to be made."""
    total: dict[Shelf, Decimal] = defaultdict(Decimal)

    def draw(item: str, base: str, quantity: Decimal) -> None:
        in_hand = sum((s.quantity for s in shelves.get((item, base), ()) if s.day is None), ZERO)
        made = quantity - max(ZERO, min(quantity, in_hand - total[item, base]))
        total[item, base] += quantity
        kit = problem.materials.items.get(item)
        for part, each in kit.contents.items() if kit and made else ():
            draw(part, base, each * made)

    for (item, base), quantity in drawn.items():
        draw(item, base, quantity)
    return total
