"""The morning's list: each matter that waits for the supervisor, with its action beside it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import groupby
from typing import TypeVar

import streamlit as st

from geo_scheduler.actions import field_notes, lessons, morning, outages, stock
from geo_scheduler.actions.consequences import about, when
from geo_scheduler.actions.morning import Morning, Notice
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import Piece, Problem, Progress, Schedule, Text
from geo_scheduler.model.outages import ANY_HOUR, announced_window, customers_of, window_name
from geo_scheduler.model.reports import OUTCOMES
from geo_scheduler.model.text import Value
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.operations.risk import Chance
from geo_scheduler.planning.materials import Order
from geo_scheduler.scheduling.checker.states import NAMES

from ... import navigation, state
from ...lost_outages import offer_dates
from ...replanning import say_if_behind
from ...summary import show_questions
from ...verdict import show_breaches
from ...widgets import attempt, md_link, show_faults
from ...words import md, say, tr
from .reports import settle

T = TypeVar("T")
LISTED = 6  # of each kind, until more are asked for


def show_morning(shown: state.Shown, published: state.Shown) -> None:
    """Customers and suppliers are dealt with by what the teams have; all else by the schedule shown."""
    now = state.standing(shown)
    if now.result is None:
        show_faults(now.faults)
        navigation.link("data", tr("Mend this on the Data page"))
        return
    problem = now.result.case.problem
    found = _morning(
        state.key(), published.key, str(state.workspace().recall(morning.NOTED)), state.standing(published)
    )
    with st.container(key="morning", gap="xsmall"):
        say_if_behind(shown)
        offer_dates(shown)
        show_questions(now.questions)
        counts = [
            len(now.questions) + len(now.lost_outages) + now.is_behind,
            _unconfirmed(problem, now.unconfirmed),
            _troubles(problem, found.troubles),
            _disputes(now),
            _notices(problem, found.notices if published.live else []),
            _works_at_fault(problem, now),
            _broken_rules(now),
            _orders(found.orders),
            _deliveries(problem),
            _sites(problem),
            _unseen(),
            _risks(problem, _at_risk(state.key(), shown.key, now)),
            _proposals(),
        ]
    if not any(counts):
        st.markdown(tr("Nothing waits for you this morning."))
    navigation.link("board", tr("See the week on the board"))


@st.cache_resource(max_entries=2, show_spinner=False)
def _morning(key: str, schedule: str, noted: str, _now: Standing) -> Morning:
    return morning.morning_of(state.workspace(), _now)


@st.cache_resource(max_entries=4, show_spinner=False)
def _at_risk(key: str, schedule: str, _now: Standing) -> list[Chance]:
    return morning.at_risk(_now)


def _listed(kind: str, title: str, matters: Sequence[T]) -> Iterator[T]:
    """Yield the first few matters of a kind, under their heading."""
    if not matters:
        return
    st.subheader(f"{title} ({len(matters)})", anchor=False)
    most = st.session_state.get(f"morning {kind}", LISTED)
    yield from matters[:most]
    if len(matters) > most:
        more = [f"morning {kind}", 4 * most]
        st.button(tr("Show more"), f"more {kind}", type="tertiary", on_click=st.session_state.__setitem__, args=more)


@contextmanager
def _matter(*lines: str) -> Iterator[None]:
    """Show a matter's lines of Markdown, and enter the place for its buttons."""
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown("  \n".join(filter(None, lines)), width="stretch")
        yield


def _work(problem: Problem, name: str) -> str:
    return f"**{md_link(name)}** {md(about(problem, name))}"


def _offer(label: str, key: object, action: Callable[[], object], done: str = "") -> None:
    if st.button(label, f"{label} {key}") and attempt(action, done or Text("Saved.")):
        st.rerun()


def _offer_card(name: str, kind: str) -> None:
    if st.button(tr("Open its card"), f"card {kind} {name}"):
        navigation.open_work(name)


def _unconfirmed(problem: Problem, stops: Sequence[Piece]) -> int:
    latest_first = sorted(stops, key=lambda stop: stop.day, reverse=True)
    days = {day: list(own) for day, own in groupby(latest_first, lambda stop: stop.day)}
    for stop in _listed("unconfirmed", tr("Stops with no report"), latest_first):
        own = days[stop.day]
        if stop is own[0] and len(own) > 1:
            with _matter(f"**{md(Text('{day}: all {count} stops', day=day_name(stop.day), count=len(own)))}**"):
                if st.button(tr("All were done"), f"all done {stop.day}", icon=":material/done_all:", type="primary"):
                    settle(own, "done")
                if st.button(tr("None was done"), f"none done {stop.day}"):
                    settle(own, "not_done")
        with _matter(
            _work(problem, stop.work), md(Text("{when} · {teams}", when=when(stop), teams=", ".join(stop.teams)))
        ):
            for status in ("done", "not_done"):
                if st.button(say(OUTCOMES[status]), f"{status} {stop.work} {stop.phase} {stop.when} {stop.teams}"):
                    settle([stop], status)
    return len(stops)


def _troubles(problem: Problem, reports: Sequence[Progress]) -> int:
    for report in _listed("troubles", tr("Reports of trouble"), reports):
        said = [day_name(report.day), report.team, OUTCOMES[report.status], report.reason]
        if report.minutes_left:
            said.append(Text("{time} left", time=duration(report.minutes_left)))
        with _matter(_work(problem, report.work), " · ".join(map(md, filter(None, said)))):
            _offer_card(report.work, f"trouble {report.stop}")
            _offer(tr("Noted"), report.stop, partial(morning.note_as_read, state.workspace(), report), Text("Noted."))
    return len(reports)


def _disputes(now: Standing) -> int:
    for words in _listed("disputes", tr("Teams that disagree"), now.disputes):
        advice = tr("The schedule goes by the word that leaves more to do. Report the stop yourself to settle it.")
        with _matter(md(now.words_on(words)), advice):
            if st.button(tr("Report a stop"), f"dispute {words[0].stop}"):
                navigation.go("today", Text("Reports"))
    return len(now.disputes)


def _notices(problem: Problem, notices: Sequence[Notice]) -> int:
    for pieces, due in _listed("notices", tr("Outages to announce"), notices):
        first = pieces[0]
        window = announced_window(problem, first, Schedule(tuple(pieces))) or ANY_HOUR
        said = [md(window_name(first.day, window))]
        if customers := customers_of(problem, pieces):
            said.append(tr("Customers: {count}", count=customers))
        if due and due < problem.today_at(problem.works[first.work].base):
            said.append(f":red[{tr('Notice was due by {day}', day=day_name(due))}]")
        elif due:
            said.append(tr("To announce by {day}", day=day_name(due)))
        works = (_work(problem, name) for name in dict.fromkeys(piece.work for piece in pieces))
        with _matter(*works, " · ".join(said)):
            mark = partial(outages.mark_announced, state.workspace(), problem, pieces)
            _offer(tr("Mark as announced"), (first.work, first.phase), mark)
    return len(notices)


def _works_at_fault(problem: Problem, now: Standing) -> int:
    found = [one for name in ("blocked", "late") for one in now.states if one.state == name]
    found = [one for one in found if one.work not in now.questions]
    for one in _listed("works", tr("Blocked and late works"), found):
        with _matter(_work(problem, one.work), f":red[**{md(NAMES[one.state])}.**] {md(one.reason)}"):
            _offer_card(one.work, "fault")
    return len(found)


def _broken_rules(now: Standing) -> int:
    breaches = now.result.review.breaches if now.result else ()
    if breaches:
        st.subheader(f"{tr('Rules broken')} ({len(breaches)})", anchor=False)
        show_breaches(breaches)
        navigation.link("board", tr("Replan, or move those visits, on the board"))
    return len(breaches)


def _orders(orders: Sequence[Order]) -> int:
    for order in _listed("orders", tr("Orders to place"), orders):
        what = f"**{md(order.item)}** × {md(f'{order.quantity:f}')} · {md(order.base)}"
        urgency = tr("Order it today.")
        if order.late:
            urgency = f":red[{tr('It should have been ordered by {day}.', day=day_name(order.order_date))}]"
        needed = tr("Needed on {day} for", day=day_name(order.need_date))
        with _matter(what, f"{urgency} {needed} {', '.join(map(md_link, order.works))}"):
            placing = partial(stock.place_order, state.workspace(), order)
            _offer(tr("Mark as placed"), (order.item, order.base, order.need_date), placing)
    return len(orders)


def _deliveries(problem: Problem) -> int:
    today = problem.today_at(next(iter(problem.bases)))
    overdue = [one for one in stock.deliveries(state.tables(), today) if one.due < today]
    for number, one in enumerate(_listed("deliveries", tr("Deliveries overdue"), overdue)):
        with _matter(
            f"**{md(one.item)}** × {md(one.quantity)} · {md(one.base)}", tr("It was due on {day}.", day=one.due)
        ):
            _offer(tr("Mark as received"), (number, one.item, one.due), partial(stock.receive, state.workspace(), one))
    return len(overdue)


def _sites(problem: Problem) -> int:
    workspace = state.workspace()
    notes = field_notes.open_site_reports(workspace)
    for note in _listed("sites", tr("Sites that are somewhere else"), notes):
        words = Text("{team} says that the site is not where the map has it. Its card shows both.", team=note.team)
        with _matter(_work(problem, note.work), md(words)):
            _offer(tr("Move the site"), note.stop, partial(field_notes.accept_site, workspace, note))
            _offer(tr("Leave it"), note.stop, partial(field_notes.dismiss_site, workspace, note))
    return len(notes)


def _unseen() -> int:
    teams = field_notes.unseen_changes(state.workspace())
    if teams:
        st.subheader(tr("Changes not seen yet"), anchor=False)
        with _matter(
            md(Text("These teams have not tapped “Seen” since their days changed: {teams}.", teams=", ".join(teams)))
        ):
            navigation.link("teams", tr("Send them their days"))
    return len(teams)


def _risks(problem: Problem, chances: Sequence[Chance]) -> int:
    for one in _listed("risks", tr("At risk"), chances):
        values: dict[str, Value] = {"chance": round(100 * one.chance), "day": day_name(one.day)}
        if one.phase is None:
            words = Text("Only {chance}% likely to be finished by {day}, if nothing is replanned.", **values)
        else:
            words = Text(
                "Only {chance}% likely to be ready for its outage of {day}, if nothing is replanned.", **values
            )
        with _matter(_work(problem, one.work), md(words)):
            _offer_card(one.work, f"risk {one.phase}")
    return len(chances)


def _proposals() -> int:
    count = lessons.waiting(state.workspace())
    if count:
        st.subheader(f"{tr('Corrections proposed')} ({count})", anchor=False)
        with _matter(tr("The days gone by suggest other hours, reserves or speeds. Nothing changes until you accept.")):
            if st.button(tr("Look at them")):
                navigation.go("plan", Text("Learning"))
    return count
