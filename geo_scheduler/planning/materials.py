"""When each work's materials can be there, and what must be ordered when (thesis, figure 8).

Both take the stock as `stock.py` has it on the first day, when the works already started have drawn theirs.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from graphlib import TopologicalSorter
from itertools import accumulate
from math import ceil

from geo_scheduler.model import DAY, Calendar, Case, Item, Problem, Schedule, Work
from geo_scheduler.model.chains import chain_dates

from .progress import as_of

ZERO = Decimal(0)
Shelf = dict[str, tuple[tuple[date, Decimal], ...]]  # an item's unpromised supplies at one base, latest first


@dataclass(frozen=True)
class Order:
    """A purchase, or a kit to assemble. It is `late` if its `order_date` has already gone by."""

    item: str
    base: str
    quantity: Decimal
    unit: str
    order_date: date
    need_date: date
    late: bool
    kit: bool
    works: tuple[str, ...]


@dataclass(frozen=True)
class Balance:
    """The stock projected for the end of a day, with late orders placed today. Below zero it is `short`."""

    item: str
    base: str
    day: date
    quantity: Decimal

    @property
    def short(self) -> bool:
        return self.quantity < 0


@dataclass(frozen=True)
class Purchases:
    need_dates: Mapping[str, date]
    orders: tuple[Order, ...]
    balances: tuple[Balance, ...]


def materials_dates(problem: Problem) -> dict[str, date]:
    """Return the first day on which each work that needs materials can have them all.

    Works are served in order of urgency, after those whose date the user gave, which stands. A deadline counts for
    its whole chain. A work that must wait for one item leaves the stock of the others to works that can use
    it sooner.
    """
    start, needs, items = _first_order_day(problem), problem.materials.needs, problem.materials.items
    shelves: dict[str, Shelf] = {base: {} for base in problem.bases}
    for supply in sorted(problem.materials.supplies, key=lambda supply: supply.day or date.min):
        shelf = shelves[supply.base]
        shelf[supply.item] = ((supply.day or date.min, supply.quantity), *shelf.get(supply.item, ()))
    days = [start + n * DAY for n in range(sum(item.lead_days for item in items.values()) + 1)]

    def promise(work: Work, shelf: Shelf, day: date) -> bool:
        taken = [_take(problem, shelf, items[name], quantity, day) for name, quantity in needs[work.name].items()]
        return all(taken)

    def soonest(work: Work) -> date:
        return days[bisect_left(days, True, key=lambda day: promise(work, dict(shelves[work.base]), day))]

    dates = {}
    pulled = chain_dates(problem) if needs else {}
    waiting = (work for work in problem.works.values() if work.name in needs and not work.started)
    for work in sorted(waiting, key=lambda work: _urgency(work, pulled[work.name].deadline)):
        dates[work.name] = work.materials_date or soonest(work)
        promise(work, shelves[work.base], max(start, dates[work.name]))
    return dates


def _first_order_day(problem: Problem) -> date:
    """An order can still go out today, although today is too late to give a team new work."""
    return problem.whole.settings.start if problem.record and problem.whole else problem.settings.start


def _urgency(work: Work, deadline: date) -> tuple[bool, date, int]:
    due = min([deadline, *(phase.fixed_date for phase in work.phases if phase.fixed_date)])
    return work.materials_date is None, due, work.importance


def _take(problem: Problem, shelf: Shelf, item: Item, quantity: Decimal, day: date) -> bool:
    """Promise a quantity for a day: by buying if there is time, else from the latest supplies that will do."""
    begin = day - item.lead_days * DAY
    in_time = begin >= _first_order_day(problem)
    if in_time and not item.contents:
        return True
    left = []
    for arrives, amount in shelf.get(item.name, ()):
        taken = min(amount, quantity) if arrives <= day else ZERO
        quantity -= taken
        left.append((arrives, amount - taken))
    shelf[item.name] = tuple(left)
    parts = ((problem.materials.items[name], each * quantity) for name, each in item.contents.items())
    return not quantity or (in_time and all(_take(problem, shelf, part, amount, begin) for part, amount in parts))


def purchases(case: Case, schedule: Schedule, today: date | None = None) -> Purchases:
    """Net the schedule's needs against stock and receipts, kits before their contents.

    A work needs its materials on its first day. A schedule that does not cover today is judged as of its own first day.
    """
    problem, items = as_of(case.problem, schedule, case.problem.settings.start), case.problem.materials.items
    today = today or (case.problem.record and problem.settings.clock_day) or problem.settings.today
    dates = _need_dates(case, problem, schedule)
    wanted: dict[tuple[str, str], list[_Need]] = defaultdict(list)
    for work, day in dates.items():
        for name, quantity in problem.materials.needs[work].items():
            wanted[name, problem.works[work].base].append(_Need(day, quantity, (work,)))
    supplied = defaultdict(list)
    for supply in problem.materials.supplies:
        supplied[supply.item, supply.base].append(
            (max(supply.day or date.min, problem.settings.start), supply.quantity)
        )
    orders, balances = [], []
    for name in reversed(list(TopologicalSorter({n: item.contents for n, item in items.items()}).static_order())):
        for base in (base for base in problem.bases if wanted[name, base]):
            item, changes = items[name], supplied[name, base] + [(n.day, -n.quantity) for n in wanted[name, base]]
            for order in _orders(item, base, _running(changes), wanted[name, base], today):
                orders.append(_on_a_working_day(order, problem.bases[base].calendar, today))
                begins = max(order.order_date, today)
                changes.append((begins + item.lead_days * DAY, order.quantity))
                for part, each in item.contents.items():
                    wanted[part, base].append(_Need(begins, each * order.quantity, order.works))
            balances += [Balance(name, base, day, quantity) for day, quantity in _running(changes).items()]
    return Purchases(dates, tuple(sorted(orders, key=lambda order: order.order_date)), tuple(balances))


@dataclass(frozen=True)
class _Need:
    day: date
    quantity: Decimal
    works: tuple[str, ...]


def _need_dates(case: Case, left: Problem, schedule: Schedule) -> dict[str, date]:
    """A work that is left out of the schedule still needs its materials for its fixed date."""
    dates = {}
    for name, work in left.works.items():
        start = left.first_day(work.base)
        days = [piece.day for piece in schedule.by_work.get(name, ()) if piece.day >= start]
        if name in case.in_scope:
            days = days or [max(start, phase.fixed_date) for phase in work.phases if phase.fixed_date]
        if days and name in case.problem.materials.needs and not work.started:
            dates[name] = min(days)
    return dates


def _running(changes: list[tuple[date, Decimal]]) -> dict[date, Decimal]:
    """Return the sum of the changes up to the end of each of their days."""
    changes = sorted(changes)
    return dict(zip((day for day, _ in changes), accumulate(quantity for _, quantity in changes), strict=True))


def _orders(item: Item, base: str, stock: Mapping[date, Decimal], needs: list[_Need], today: date) -> list[Order]:
    """Cover each shortfall of the projected stock by the item's lot rule."""
    orders, ordered = [], ZERO
    period = max(1, int(item.lot_size)) if item.lot_rule == "fixed_period" else 1
    for day, balance in stock.items():
        if balance + ordered < 0:
            quantity = -min(left for later, left in stock.items() if 0 <= (later - day).days < period) - ordered
            if item.lot_rule == "fixed_quantity":
                quantity = ceil(quantity / item.lot_size) * item.lot_size
            works = dict.fromkeys(w for need in needs if 0 <= (need.day - day).days < period for w in need.works)
            release, kit = day - item.lead_days * DAY, bool(item.contents)
            orders.append(Order(item.name, base, quantity, item.unit, release, day, release < today, kit, tuple(works)))
            ordered += quantity
    return orders


def _on_a_working_day(order: Order, calendar: Calendar, today: date) -> Order:
    """Bring a purchase forward from a day off, where there is still a working day before it."""
    days = calendar.workdays_between(max(today, order.order_date - 14 * DAY), order.order_date)
    return replace(order, order_date=days[-1]) if days and not order.kit else order
