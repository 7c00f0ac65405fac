"""Mending an upload's marked cells, each shown in its row of the sheet."""

import html
from collections.abc import Callable, Sequence
from datetime import date

import streamlit as st

from geo_scheduler.actions.mending import Mark
from geo_scheduler.model import Text
from geo_scheduler.tables import limits
from geo_scheduler.tables.editing import typed_in
from geo_scheduler.tables.words import listed, shown

from ...words import date_format, language, md, say, tr
from .columns import Asking
from .labels import label

AT_A_TIME = 25  # marks; the rest follow once these are mended
ROWS_SHOWN = 3
TELLING = ("work", "description", "town", "address")  # the columns by which a row is known
EMPTY, OUT, TOWNS, WORKS = "empty", "out", "towns", "works"


def ask_mends(asking: Asking, marks: Sequence[Mark], submit: Callable[[], bool]) -> bool:
    """Show a form with a field for each mark. `submit` draws its buttons. Return whether answers were just given."""
    key = f"marks {hash(repr(asking.answers))}"
    is_named = _has_several_sheets(asking)
    with st.form(key, border=False, enter_to_submit=False):
        given = [(mark, *_ask(mark, f"{key} {number}", is_named)) for number, mark in enumerate(marks[:AT_A_TIME])]
        if len(marks) > AT_A_TIME:
            st.caption(tr("After these, {count} more follow.", count=len(marks) - AT_A_TIME))
        if not submit():
            return False
    for mark, text, way in given:
        if way == OUT:
            mark.leave_out(asking.answers)
        elif way == TOWNS:
            mark.use_as_towns(asking.answers)
        elif way == WORKS:
            mark.keep_as_works(asking.answers)
        elif way == EMPTY or text:
            mark.mend(asking.answers, "" if way == EMPTY else text)
    asking.keep()
    return True


def _has_several_sheets(asking: Asking) -> bool:
    return sum(bool(sheet.columns) for sheet in asking.upload.sheets) > 1


def _ask(mark: Mark, key: str, is_named: bool) -> tuple[str, str | None]:
    """Return the clean text that was typed, and the other way that was chosen, if any."""
    with st.container(border=True):
        cells, answer = st.columns([3, 2], gap="medium")
    with cells.container(gap="xsmall"):
        st.markdown(f"**{md(mark.problem)}** {md(mark.sheet.label) if is_named else ''}")
        st.html(_excerpt(mark))
        if rest := mark.rows[ROWS_SHOWN:]:
            st.caption(tr("More rows like these: {rows}.", rows=listed(list(map(str, rest)), 30)))
    with answer.container(gap="xsmall"):
        text = _ask_text(mark, key)
        ways, proposed = _ways(mark)
        way = st.pills(
            tr("Or else"),
            list(ways),
            default=proposed,
            format_func=ways.__getitem__,
            key=f"{key} way",
            label_visibility="collapsed",
        )
        if advice := mark.proposal.why if mark.proposal else mark.cure:
            st.caption(md(advice))
    return text, None if way == proposed == EMPTY and text else way


def _ask_text(mark: Mark, key: str) -> str:
    if (column := mark.column) is None:
        return ""
    one = Text("{column}, in row {row}", column=label(column), row=mark.rows[0])
    title = say(
        one
        if len(mark.rows) == 1
        else Text("{column}, for these {count} rows", column=label(column), count=len(mark.rows))
    )
    proposed = mark.proposal.text if mark.proposal else ""
    if column.kind in ("date", "moment") and " " not in proposed:
        first, last = date(limits.YEARS[0], 1, 1), date(limits.YEARS[-1], 12, 31)
        day = date.fromisoformat(proposed) if proposed else None
        return str(st.date_input(title, day, first, last, key, format=date_format()) or "")
    if column.kind == "choice":
        choices = list(column.choices)
        words = {choice: column.choice_heading(choice, language()).replace("_", " ") for choice in choices}
        first_choice = choices.index(proposed) if proposed in choices else None
        return st.selectbox(title, choices, first_choice, words.__getitem__, key) or ""
    if column.kind in ("hours", "number") and language() == "pt_BR":
        proposed = proposed.replace(".", ",")
    return typed_in(column, st.text_input(title, proposed, key=key), language())


def _ways(mark: Mark) -> tuple[dict[str, str], str | None]:
    out = {OUT: tr("Leave this row out") if len(mark.rows) == 1 else tr("Leave these rows out")}
    if mark.are_titles:
        has_towns = any(column.column == "town" for column in mark.sheet.columns)
        towns = {} if has_towns else {TOWNS: tr("Each is the town of the rows below")}
        return out | towns | {WORKS: tr("Keep as works")}, TOWNS if towns and mark.are_towns else OUT
    empty = {EMPTY: tr("Leave it empty")} if mark.may_be_empty else {}
    return empty | out, EMPTY if empty and mark.proposal and not mark.proposal.text else None


def _excerpt(mark: Mark) -> str:
    """Return the first of the marked rows as a table, with the cells that tell which rows they are."""
    columns = mark.sheet.columns
    marked = next((n for n, one in enumerate(columns) if mark.column and one.column == mark.column.name), None)
    places = {n for n, one in enumerate(columns) if one.column in TELLING} or set(range(len(columns))[:3])
    if mark.are_titles:
        places |= {next(n for n, text in enumerate(mark.sheet.rows[row]) if text) for row in mark.rows[:ROWS_SHOWN]}
    order = sorted(places | ({marked} if marked is not None else set()))

    lacking = [label(mark.column)] if mark.column and marked is None else []  # the sheet has no such column

    def cell(place: int, text: str) -> str:
        is_marked = place == marked or (mark.are_titles and text)
        return f"<td{' class=marked' if is_marked else ''}>{html.escape(shown(text))}</td>"

    def line(row: int) -> str:
        cells = "".join(cell(place, mark.sheet.rows[row][place]) for place in order)
        return f"<tr><td class=row-number>{row}</td>{cells}{'<td class=marked></td>' * len(lacking)}</tr>"

    headings = (tr("Row"), *(columns[place].heading for place in order), *lacking)
    head = "".join(f"<th>{html.escape(text)}</th>" for text in headings)
    body = "".join(map(line, mark.rows[:ROWS_SHOWN]))
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="text-table excerpt" tabindex="0">{table}</div>'


def show_answered(asking: Asking) -> None:
    """Say what has been mended and left out, and offer to take that back."""
    answers = asking.answers
    if not (answers.mends or answers.left_out):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(" ".join(map(md, _answered(asking))), width="content")
        if st.button(tr("Undo the mends"), type="tertiary", icon=":material/undo:"):
            answers.mends, answers.left_out = {}, set()
            asking.keep()
            st.rerun()


def _answered(asking: Asking) -> list[Text]:
    lines = [Text("Cells mended: {count}.", count=len(asking.answers.mends))] if asking.answers.mends else []
    return [*lines, *asking.answers.said_of_left_out()]
