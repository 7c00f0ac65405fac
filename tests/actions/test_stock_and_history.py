from dataclasses import replace
from datetime import date

import geo_scheduler as gs
from geo_scheduler.actions import history, mishaps, stock
from geo_scheduler.planning.materials import purchases
from tests.actions.office import MONDAY, Office, day, job, tables_of
from tests.actions.test_weeks import EMERGENCIES, emergency, on, orders, poles

ITEMS = [{"item": "pole", "lead_days": 4}]


def test_an_order_is_placed_awaited_and_received(tmp_path):
    office = Office(tmp_path, job("A"), items=ITEMS, stock=[{"item": "pole", "quantity": 4}], needs=poles("A"))
    result = office.result(office.publish())
    (order,) = purchases(result.case, result.schedule).orders
    stock.place_order(office.workspace, order)
    assert (order.quantity, orders(office), office.days("A")) == (6, [], [4])
    (delivery,) = stock.deliveries(office.workspace.tables(), day(3))
    assert delivery.due == day(4)

    office.at(4).report(office.pieces("A")[0], "not_done")
    assert stock.deliveries(office.at(8).workspace.tables(), day(8)) == [delivery]  # overdue, and not taken as come
    stock.receive(office.workspace, delivery)
    office.publish()
    assert (stock.deliveries(office.workspace.tables(), day(8)), orders(office), office.days("A")[-1]) == ([], [], 9)

    office.send(stock=[{"item": "pole", "quantity": 9}])  # counted again that evening, with the delivery in it
    assert orders(office) == [("pole", 1)]


def test_a_kit_that_had_to_be_made_draws_its_contents(tmp_path):
    rows = {"items": [*ITEMS, {"item": "kit"}], "kits": [{"kit": "kit", "item": "pole", "quantity": 10}]}
    needs = [{"work": "A", "item": "kit", "quantity": 1}, *poles("B")]
    works = on(0, "A"), job("B", materials_date=day(14))
    office = Office(tmp_path, *works, stock=[{"item": "pole", "quantity": 15}], needs=needs, **rows)
    office.publish()
    office.at(0).finish("A")
    assert orders(office) == [("pole", 5)]


def test_in_files_a_dated_count_is_less_what_was_drawn_since_and_an_own_date_column_is_carried():
    def short(**counted):
        tables = tables_of(
            bases=[{"base": "Base"}],
            teams=[{"team": "T1", "base": "Base"}],
            works=[job("A"), job("B")],
            items=ITEMS,
            needs=poles("A", "B"),
            stock=[{"item": "pole", "quantity": 12, **counted}],
            progress=[{"date": day(-3), "work": "A", "phase": 1, "status": "done"}],
        )
        settings = {"start": str(MONDAY), "calendar": {"break_minutes": 60}}
        result = gs.schedule(replace(tables, settings=settings), method="classic")
        return sum(order.quantity for order in gs.purchases(result).orders), len(result.notes)

    assert [short(), short(date=day(-1)), short(Data="22/02/2027"), short(date="spring")] == [
        (0, 0),
        (0, 0),
        (8, 0),
        (0, 1),
    ]


def test_history_adds_up_by_month_base_team_and_type(tmp_path):
    works = [
        on(28, "Joint", 8, teams=2, type="MP"),
        on(29, "Long", 9.5, type="PT", lead_team="T1", outage="true"),
        on(30, "Wet", 3, type="PT", lead_team="T2", due=32),
        on(31, "Silent", 2, type="MP", lead_team="T1"),
    ]
    reserves = [{"type": "EM", "month": "2027-03", "hours": 10}]
    office = Office(tmp_path, *works, settings=EMERGENCIES, reserves=reserves)
    office.at(28, "06:00").publish()
    office.at(28).finish("Joint")
    office.at(29).report(office.pieces("Long")[0], "partly", left=90, reason="rock")
    mishaps.call_off_day(office.at(30, "08:00").workspace, day(30))
    office.at(31, "06:00").publish()
    office.at(31).report(office.pieces("Wet")[-1])
    office.report(office.pieces("Long")[-1])
    office.publish(emergency(office.at(32, "09:00"), "Wet", 1)[1])
    for later in (32, 60):  # the same once the works are archived
        office.at(later).publish()
        tallies = history.history(office.workspace)
        march, april = (history.grouped(tallies, "month")[date(2027, month, 1)] for month in (3, 4))
        assert (march.planned, march.reported, march.undone) == (480 + 570 + 180, 480 + 480, 90 + 180)
        assert (march.driving, march.overtime, march.reasons) == (240, 102, {"Rock": 1, "Rain": 1})
        assert (april.unreported, april.emergency, april.reserve) == (120 + 60, 120, 600)
        types = history.grouped(tallies, "type")
        assert [(types[kind].works_on_time, types[kind].works_done) for kind in ("MP", "PT")] == [(1, 1), (1, 2)]
        for by in ("base", "team", "type"):
            assert (
                sum(tally.planned for tally in history.grouped(tallies, by).values()) == march.planned + april.planned
            )
