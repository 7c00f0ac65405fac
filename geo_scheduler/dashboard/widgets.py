"""Small pieces that the pages share."""

import html
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn, Self, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_scheduler.model import Fault, InputError, Problem, Tables, Text
from geo_scheduler.model.text import Value

from . import navigation, state
from .words import language, md, say, tr

Row = Mapping[str, Value | None]
T = TypeVar("T")
SHORT = 16  # characters; a column of cells no longer than this never wraps


def heading(title: str, caption: str = "") -> DeltaGenerator:
    """Begin a page, with a line that says what it is for. Return the title's row, for a badge or for filters."""
    top = st.container(gap=None)
    row = top.container(horizontal=True, vertical_alignment="center")
    row.title(md(title), anchor=False, width="content")
    if caption:
        top.caption(md(caption))
    return row


@contextmanager
def open_tab(key: str, views: Mapping[str, T]) -> Iterator[T]:
    """Show a tab for each label, and enter the open one with its value. The others cost nothing."""
    if (wanted := st.session_state.get("tab wanted")) and wanted[0] == key:
        st.session_state[navigation.tab_key(key)] = st.session_state.pop("tab wanted")[1]
    tabs = st.tabs(list(views), key=navigation.tab_key(key), on_change="rerun")
    tab, view = next((tab, view) for tab, view in zip(tabs, views.values(), strict=True) if tab.open)
    with tab:
        yield view


def choose_one(
    label: str, names: Mapping[T, str], current: T, choose: Callable[[T], None], *, key: str, **options: Any
) -> None:
    """Show a drop-down list of a choice that is kept elsewhere, and that other things may change."""
    key = f"choice {key} {hash((*names.values(), current))}"  # a new widget whenever its labels or the choice change

    def changed() -> None:
        if (chosen := st.session_state.get(key, current)) != current:  # a browser may resend a widget that has gone
            choose(chosen)

    st.session_state[key] = current
    st.selectbox(label, list(names), format_func=names.__getitem__, key=key, on_change=changed, **options)


def choose_base(problem: Problem) -> str:
    """Return the base to look at, or "" for all. The choice holds from page to page."""
    base: str = st.session_state.get("base", "")
    if len(problem.bases) < 2:
        return ""
    names = {"": tr("All bases")} | {name: name for name in problem.bases}
    base = base if base in names else ""

    def choose(base: str) -> None:
        st.session_state.base = base

    choose_one(tr("Base"), names, base, choose, key="base", width=160, label_visibility="collapsed")
    return base


class WorkNames(str):
    """Works' names for a table's cell, where each is a link to its card."""

    names: tuple[str, ...]

    def __new__(cls, *names: str) -> Self:
        self = super().__new__(cls, ", ".join(names))
        self.names = names
        return self


def work_link(name: str) -> str:
    """Return HTML for a link to a work's card."""
    return f'<a href="{navigation.address_of(name)}">{html.escape(name)}</a>'


def md_link(name: str) -> str:
    """Return `work_link` as Markdown."""
    return f"[{md(name)}]({navigation.address_of(name)})"


def show_table(rows: Sequence[Row], *, height: int = 420) -> None:
    """Show rows, keyed by their headings, as text that wraps and is never read as Markdown.

    `Text`, dates and numbers are translated. For thousands of rows, or to sort them, use `st.dataframe`.
    """
    if not rows:
        return
    texts = [{name: "" if value is None else say(value) for name, value in row.items()} for row in rows]
    styles = {name: " class=short" if all(len(row[name]) <= SHORT for row in texts) else "" for name in rows[0]}
    styles |= {name: " class=number" for row in rows for name, value in row.items() if isinstance(value, int | float)}

    def cell(name: str, value: Value | None, text: str) -> str:
        content = ", ".join(map(work_link, value.names)) if isinstance(value, WorkNames) else html.escape(text)
        return f"<td{styles[name]}>{content}</td>"

    head = "".join(f"<th{styles[name]}>{html.escape(name)}</th>" for name in rows[0])
    cells = ("".join(cell(name, row[name], own[name]) for name in row) for row, own in zip(rows, texts, strict=True))
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    st.html(f'<div class="text-table" tabindex="0" style="max-height:{height}px">{table}</div>')


def show_faults(faults: Iterable[Fault], title: str = "") -> None:
    """Show what is wrong, where, and how to mend it."""
    faults = list(faults)
    if len(faults) == 1 and not (faults[0].row or faults[0].column):
        where = f"{md(faults[0].file)}: " if faults[0].file else ""
        st.error(f"{where}{md(faults[0].problem)} {md(faults[0].cure)}", icon=":material/error:", title=title or None)
        return
    st.error(title or tr("Faults to mend: {count}", count=len(faults)), icon=":material/error:")
    show_table(
        [
            {
                tr("Table"): fault.file,
                tr("Row"): fault.row,
                tr("Column"): fault.column,
                tr("What is wrong"): fault.problem,
                tr("What to do"): fault.cure,
            }
            for fault in faults
        ]
    )


def stop_with(message: str, page: str = "", label: str = "") -> NoReturn:
    """End a page that has nothing to show: say why, and link to the page that would help."""
    st.info(md(message), icon=":material/info:")
    if page:
        navigation.link(page, label)
    st.stop()


def need_schedule() -> state.Shown:
    """Return the schedule being shown, or end the page by saying how to get one."""
    if shown := state.shown():
        return shown
    state.problem()  # faulty tables are the first thing to mend
    stop_with(Text("There is no schedule yet."), "board", tr("Make a schedule"))


def choose_view(key: str, label: str, views: Mapping[str, T]) -> T:
    """Return one of several views within a tab, which cannot well have tabs of its own."""
    first = next(iter(views))
    options: dict[str, Any] = {"required": True, "label_visibility": "collapsed", "persist_state": "session"}
    return views[
        st.pills(label, list(views), default=first, key=f"view {key} {len(views)} {language()}", **options) or first
    ]


def notify(message: str) -> None:
    """Show a short message on the next run, so that it survives `st.rerun()`."""
    st.session_state.setdefault("notices", []).append(message)


def save_tables(edited: Tables, *, based_on: Tables) -> bool:
    """Save the tables that differ from `based_on`. If someone else changed them meanwhile, say so and return False."""
    return attempt(lambda: state.workspace().save(edited, based_on=based_on), Text("Saved."))


def attempt(action: Callable[[], object], done: str = "") -> bool:
    """Run an action and `notify` that it is done; or show its faults here, and return False."""
    try:
        action()
    except InputError as error:
        show_faults(error.faults)
        return False
    if done:
        notify(done)
    return True


def tab_row(caption: str) -> DeltaGenerator:
    """Begin a tab with a line that says what it is for. Return its row, for filters and buttons."""
    row = st.container(horizontal=True, vertical_alignment="center")
    row.caption(md(caption), width="stretch")
    return row
