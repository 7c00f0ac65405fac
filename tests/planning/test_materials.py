from decimal import Decimal

from hypothesis import given, settings, strategies as st

from geo_scheduler.model import Item, Materials, Schedule, Supply, Team
from geo_scheduler.planning.materials import purchases
from tests.builders import START, case, day, phase, piece, work


def materials(items, needs, *supplies):
    """A supply is (item, quantity), with the day of its receipt and then its base if need be."""
    return Materials(
        {item.name: item for item in items},
        {name: {item: Decimal(quantity) for item, quantity in own.items()} for name, own in needs.items()},
        tuple(Supply(s[0], s[3] if s[3:] else "Base", Decimal(s[1]), day(s[2]) if s[2:] else None) for s in supplies),
    )


def dates(found):
    return {name: (one.materials_date - START).days for name, one in found.problem.works.items()}


def bought(found, **first_days):
    schedule = Schedule(tuple(piece(name, 1, n, "T1", "08:00", "09:00") for name, n in first_days.items()))
    return purchases(found, schedule)


def orders(result):
    return [
        (o.item, o.quantity, (o.order_date - START).days, (o.need_date - START).days, o.late) for o in result.orders
    ]


def test_stock_is_never_promised_twice():
    # 10 poles in stock, 5 more on day 4, and 14 days to buy. By deadline: A takes 8, leaving 2. B's 6 are those 2
    # and the receipt, so day 4, leaving 1. C's 3 must be bought: day 14.
    stock = materials(
        [Item("pole", 14)], {"A": {"pole": 8}, "B": {"pole": 6}, "C": {"pole": 3}}, ("pole", 10), ("pole", 5, 4)
    )
    assert dates(case(work("C", 1, due=22), work("B", 1, due=21), work("A", 1, due=20), materials=stock)) == {
        "A": 0,
        "B": 4,
        "C": 14,
    }


def test_a_work_that_waits_for_one_item_leaves_the_others_on_the_shelf():
    # A waits 20 days for its transformer, by when its poles (5 days) can be bought. So B gets the 4 in stock now.
    needs = {"A": {"pole": 4, "transformer": 1}, "B": {"pole": 4}}
    stock = materials([Item("pole", 5), Item("transformer", 20)], needs, ("pole", 4))
    assert dates(case(work("A", 1, due=21), work("B", 1, due=22), materials=stock)) == {"A": 20, "B": 0}


def test_each_base_has_its_own_stock():
    stock = materials([Item("pole", 9)], {"A": {"pole": 1}, "B": {"pole": 1}}, ("pole", 5, 0, "North"))
    teams = [Team("T1", "Base"), Team("T2", "North")]
    assert dates(case(work("A", 1), work("B", 1, base="North"), teams=teams, materials=stock)) == {"A": 9, "B": 0}


def test_kits_come_from_stock_and_then_from_their_contents():
    # A kit is 3 bolts and takes a day to make. A needs 3 kits; 1 is in stock, so 2 are made from 6 bolts. 2 bolts
    # are in stock, and the other 4 take 7 days: kits on day 8. Scheduled on day 10, the kits are begun on day 9,
    # and the 4 bolts ordered on day 2.
    items = [Item("bolt", 7), Item("kit", 1, contents={"bolt": Decimal(3)})]
    found = case(work("A", 1), materials=materials(items, {"A": {"kit": 3}}, ("kit", 1), ("bolt", 2)))
    assert dates(found) == {"A": 8}
    assert orders(bought(found, A=10)) == [("bolt", 4, 2, 9, False), ("kit", 2, 9, 10, False)]


def lots(rule, size=0):
    # 30, 40 and 25 metres are needed on days 7, 9 and 16. With 20 in stock, the shortfalls are 10, 40 and 25.
    needs = {"A": {"cable": 30}, "B": {"cable": 40}, "C": {"cable": 25}}
    stock = materials([Item("cable", 3, rule, Decimal(size))], needs, ("cable", 20))
    return orders(bought(case(work("A", 1), work("B", 1), work("C", 1), materials=stock), A=7, B=9, C=16))


def test_lot_for_lot_orders_each_shortfall():
    # Three days ahead are days 4, 6 and 13. The last two are Sundays, so those orders go out on the Friday.
    assert lots("lot_for_lot") == [("cable", 10, 4, 7, False), ("cable", 40, 4, 9, False), ("cable", 25, 11, 16, False)]


def test_a_fixed_quantity_orders_whole_lots():
    # Lots of 18: one leaves 8; 32 short takes two and leaves 4; 21 short takes two.
    assert [quantity for _, quantity, *_ in lots("fixed_quantity", 18)] == [18, 36, 36]


def test_a_fixed_period_orders_for_all_its_days_at_once():
    # Seven days from day 7 cover days 7 and 9: 10 + 40. Day 16 opens another period.
    assert lots("fixed_period", 7) == [("cable", 50, 4, 7, False), ("cable", 25, 11, 16, False)]


def test_an_order_that_should_have_gone_out_is_late_and_the_stock_is_short_until_it_comes():
    # The user's date stands, but 10 days before day 3 is gone. Ordered today, the 2 poles come on day 10.
    found = case(work("A", 1, materials_date=day(3)), materials=materials([Item("pole", 10)], {"A": {"pole": 2}}))
    result = bought(found, A=3)
    assert dates(found) == {"A": 3}
    assert orders(result) == [("pole", 2, -7, 3, True)]
    assert [(b.day, b.quantity, b.short) for b in result.balances] == [(day(3), -2, True), (day(10), 0, False)]


def test_an_outage_left_out_for_want_of_materials_shows_its_late_order():
    stock = materials([Item("pole", 10)], {"A": {"pole": 2}})
    assert orders(bought(case(work("A", phase(1, fixed_date=day(4))), materials=stock))) == [("pole", 2, -6, 4, True)]


names = st.sampled_from(["a", "b", "kit"])
rules = st.tuples(
    st.integers(0, 12), st.sampled_from(["lot_for_lot", "fixed_quantity", "fixed_period"]), st.integers(1, 9)
)


@settings(max_examples=150)
@given(
    st.tuples(rules, rules, rules),
    st.lists(
        st.tuples(st.dictionaries(names, st.integers(1, 9), min_size=1), st.integers(-9, 9)), min_size=1, max_size=5
    ),
    st.lists(st.tuples(names, st.integers(1, 12), st.integers(0, 15)), max_size=5),
)
def test_projected_stock_never_goes_below_zero_unflagged(item_rules, works, supplies):
    contents = {"kit": {"a": Decimal(2), "b": Decimal(1)}}
    items = [
        Item(name, lead, rule, Decimal(size), contents=contents.get(name, {}))
        for name, (lead, rule, size) in zip(["a", "b", "kit"], item_rules, strict=True)
    ]
    needs, lead = {f"W{n}": own for n, (own, _) in enumerate(works)}, {item.name: item.lead_days for item in items}
    found = case(*(work(name, 1) for name in needs), materials=materials(items, needs, *supplies))
    days = {name: max(0, dates(found)[name] + slip) for name, (_, slip) in zip(needs, works, strict=True)}
    result = bought(found, **days)
    placed = [(order, max(0, (order.order_date - START).days)) for order in result.orders]
    for item in lead:
        moves = [(n, quantity) for name, quantity, n in supplies if name == item]
        moves += [(days[name], -own.get(item, 0)) for name, own in needs.items()]
        moves += [(max(n + lead[item], (o.need_date - START).days), o.quantity) for o, n in placed if o.item == item]
        moves += [(n, -order.quantity * contents["kit"].get(item, 0)) for order, n in placed if order.kit]
        for today in sorted({n for n, quantity in moves if quantity}):
            if (stock := sum(quantity for n, quantity in moves if n <= today)) < 0:
                assert any(o.item == item and o.late and o.need_date <= day(today) for o in result.orders)
                assert (item, day(today), stock, True) in [
                    (b.item, b.day, b.quantity, b.short) for b in result.balances
                ]
        assert sum(quantity for _, quantity in moves) >= 0
    if all(slip >= 0 for _, slip in works) and item_rules[2][1] == "lot_for_lot":
        assert not any(order.late for order in result.orders)  # the dates that were promised can be kept
