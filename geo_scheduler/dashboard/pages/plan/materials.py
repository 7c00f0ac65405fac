"""Materials: what to order and when, for the schedule being shown."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import streamlit as st

from geo_scheduler.actions import stock, surveying
from geo_scheduler.exports import zip_bytes
from geo_scheduler.exports.outputs import purchase_files
from geo_scheduler.model import Case, Text
from geo_scheduler.model.wording import day_name
from geo_scheduler.planning.materials import Order, Purchases, purchases
from geo_scheduler.planning.work_bases import with_bases_of_teams

from ... import navigation, state
from ...widgets import WorkNames, attempt, choose_view, need_schedule, show_table, stop_with, tab_row
from ...words import excel_language, say, tr


def show() -> None:
    top = tab_row(tr("What the schedule needs, less the stock in hand and the receipts expected."))
    shown, case = need_schedule(), state.case()  # the tables as they are now, so that a receipt counts at once
    if not case.problem.materials.needs:
        words = Text("No work lists its materials. Fill in the items, needs and stock tables, then make a schedule.")
        stop_with(words, "data", tr("Open the tables"))
    today = case.problem.today_at(next(iter(case.problem.bases)))
    case, found = _purchases(state.key(), shown.key, shown.saved.id)
    with top:
        navigation.link("data", tr("Update stock and receipts"))
        excel = excel_language()
        st.download_button(
            tr("Download"), lambda: zip_bytes(purchase_files(found, excel)), "materials.zip", icon=":material/download:"
        )
    if late := sum(order.late for order in found.orders):
        advice = tr("Orders already late: {count}. Hurry the supplier, borrow the stock, or move the work.", count=late)
        st.error(advice, icon=":material/schedule:")
    overdue = [one for one in stock.deliveries(state.tables(), today) if one.due < today]
    if overdue:
        st.error(tr("Deliveries overdue: {count}. Mark them received, or chase them.", count=len(overdue)))
    if not late and not overdue:
        st.success(tr("No order is late."), icon=":material/check_circle:")
    views = {tr("Orders"): _orders, tr("Deliveries"): _deliveries, tr("By work"): _works, tr("Projected stock"): _stock}
    choose_view("materials", tr("Show"), views)(case, found)


@st.cache_resource(max_entries=2, show_spinner=False)
def _purchases(key: str, saved: str, schedule: int) -> tuple[Case, Purchases]:
    """A draft may have a work at another base than the publication has, and so draw on another stock."""
    case = state.case()
    shown = state.workspace().schedule_now(schedule)
    if with_bases_of_teams(case.problem, case.travel, shown) is not case.problem:
        case = surveying.survey_of(surveying.present(state.workspace())).case(placing=shown)
    return case, purchases(case, shown)


def _number(quantity: Decimal) -> int | float:
    return int(quantity) if quantity == int(quantity) else float(quantity)


def _order_name(order: Order) -> str:
    return f"{say(day_name(order.order_date))} · {order.item} × {say(_number(order.quantity))} · {order.base}"


def _offer_placing(orders: Sequence[Order]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = st.selectbox(tr("Order"), range(len(orders)), format_func=lambda n: _order_name(orders[n]), width=520)
        is_placed = st.button(tr("Mark as placed"), icon=":material/local_shipping:")
    if is_placed and attempt(
        lambda: stock.place_order(state.workspace(), orders[at]), Text("It is now under Deliveries.")
    ):
        st.rerun()


def _deliveries(case: Case, found: Purchases) -> None:
    today = case.problem.today_at(next(iter(case.problem.bases)))
    awaited = stock.deliveries(state.tables(), today)
    if not awaited:
        st.info(tr("No delivery is awaited."))
        return
    names = [f"{say(day_name(one.due))} · {one.item} × {one.quantity} · {one.base}" for one in awaited]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = st.selectbox(tr("Delivery"), range(len(awaited)), format_func=names.__getitem__, width=520)
        has_come = st.button(tr("Mark as received"), icon=":material/inventory:")
    if has_come and attempt(lambda: stock.receive(state.workspace(), awaited[at]), Text("It is in stock now.")):
        st.rerun()
    rows = [
        {
            tr("Due"): day_name(one.due),
            tr("Status"): Text("▲ {word}", word=Text("Late")) if one.due < today else "",
            tr("Item"): one.item,
            tr("Quantity"): _number(Decimal(one.quantity)),
            tr("Base"): one.base,
        }
        for one in awaited
    ]
    show_table(rows, height=460)


def _orders(case: Case, found: Purchases) -> None:
    if found.orders:
        _offer_placing(found.orders)
    rows = [
        {
            tr("Order by"): day_name(order.order_date),
            tr("Status"): Text("▲ {word}", word=Text("Late")) if order.late else Text("Assemble") if order.kit else "",
            tr("Item"): order.item,
            tr("Quantity"): _number(order.quantity),
            tr("Unit"): order.unit,
            tr("Base"): order.base,
            tr("Needed on"): day_name(order.need_date),
            tr("Works"): WorkNames(*order.works),
        }
        for order in found.orders
    ]
    show_table(rows, height=520)


def _works(case: Case, found: Purchases) -> None:
    problem = case.problem
    waiting = [name for name in problem.materials.needs if problem.works[name].status == "open"]
    rows = [
        {
            tr("Work"): WorkNames(name),
            tr("Materials can be there"): day_name(problem.earliest_day(problem.works[name])),
            tr("Needed on"): day_name(found.need_dates[name]) if name in found.need_dates else "–",
            tr("Deadline"): day_name(due) if (due := problem.works[name].due) else "–",
            tr("Needs"): ", ".join(
                f"{item} × {quantity:f}" for item, quantity in problem.materials.needs[name].items()
            ),
        }
        for name in sorted(waiting, key=lambda name: found.need_dates.get(name, date.max))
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
