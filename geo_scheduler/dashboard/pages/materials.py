"""Materials: what to order and when, for the schedule being shown."""

from datetime import date
from decimal import Decimal

import streamlit as st

from geo_scheduler.exports import zip_bytes
from geo_scheduler.maps.wording import day_name
from geo_scheduler.model import Case, Text
from geo_scheduler.outputs import purchase_files
from geo_scheduler.planning.materials import Purchases, purchases

from .. import navigation, state, versions
from ..widgets import heading, need_schedule, open_tab, show_table, stop_with
from ..words import tr


def show() -> None:
    top = heading(tr("Materials"), tr("What the schedule needs, less the stock in hand and the receipts expected."))
    shown, case = need_schedule(), state.case()  # the tables as they are now, so that a receipt counts at once
    if not case.problem.materials.needs:
        words = Text("No work lists its materials. Fill in the items, needs and stock tables, then make a schedule.")
        stop_with(words, "data", tr("Open the tables"))
    found = purchases(case, shown.result.schedule)
    with top:
        versions.badge(shown)
        st.space("stretch")
        navigation.link("data", tr("Update stock and receipts"))
        st.download_button(
            tr("Download"), lambda: zip_bytes(purchase_files(found)), "materials.zip", icon=":material/download:"
        )
    if late := sum(order.late for order in found.orders):
        advice = tr("Orders already late: {count}. Hurry the supplier, borrow the stock, or move the work.", count=late)
        st.error(advice, icon=":material/schedule:")
    else:
        st.success(tr("No order is late."), icon=":material/check_circle:")
    with open_tab("materials", {tr("Orders"): _orders, tr("By work"): _works, tr("Projected stock"): _stock}) as view:
        view(case, found)


def _number(quantity: Decimal) -> int | float:
    return int(quantity) if quantity == int(quantity) else float(quantity)


def _orders(case: Case, found: Purchases) -> None:
    rows = [
        {
            tr("Order by"): day_name(order.order_date),
            tr("Status"): Text("▲ {word}", word=Text("Late")) if order.late else Text("Assemble") if order.kit else "",
            tr("Item"): order.item,
            tr("Quantity"): _number(order.quantity),
            tr("Unit"): order.unit,
            tr("Base"): order.base,
            tr("Needed on"): day_name(order.need_date),
            tr("Works"): ", ".join(order.works),
        }
        for order in found.orders
    ]
    show_table(rows, height=520)


def _works(case: Case, found: Purchases) -> None:
    problem = case.problem
    rows = [
        {
            tr("Work"): name,
            tr("Materials can be there"): day_name(problem.earliest_day(problem.works[name])),
            tr("Needed on"): day_name(found.need_dates[name]) if name in found.need_dates else "–",
            tr("Deadline"): day_name(problem.works[name].deadline),
            tr("Needs"): ", ".join(
                f"{item} × {quantity:f}" for item, quantity in problem.materials.needs[name].items()
            ),
        }
        for name in sorted(problem.materials.needs, key=lambda name: found.need_dates.get(name, date.max))
    ]
    show_table(rows, height=520)


def _stock(case: Case, found: Purchases) -> None:
    item = st.selectbox(tr("Item"), sorted({balance.item for balance in found.balances}), width=360)
    st.caption(tr("At the end of each day, if every order goes out on its date, and the late ones today."))
    rows = [
        {
            tr("Base"): balance.base,
            tr("Day"): day_name(balance.day),
            tr("Quantity"): _number(balance.quantity),
            tr("Status"): Text("▲ {word}", word=Text("Short")) if balance.short else "",
        }
        for balance in found.balances
        if balance.item == item
    ]
    show_table(rows)
