"""Words on the screen: in the viewer's language, and with users' own text shown as typed."""

import re
from datetime import date

import streamlit as st

from geo_scheduler.locale import COOKIE, LANGUAGES, translate
from geo_scheduler.model import Text
from geo_scheduler.model.text import Value
from geo_scheduler.model.wording import day_name

# Inside each emoji code, link, address and arrow that Streamlit would find in text that Markdown has left alone.
SEAMS = re.compile(r"(?<=:)(?=[\w+-]+:|//)|(?<=\w@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
EXCEL = "excel"
PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def language() -> str:
    """Return the language chosen, else the one in the address, else the last one used, else the browser's."""
    if "language" not in st.session_state:
        asked = str(st.query_params.get("lang") or st.context.cookies.get(COOKIE) or st.context.locale)
        st.session_state.language = next((code for code in LANGUAGES if code[:2] == asked[:2].lower()), "en")
    chosen: str = st.session_state.language
    return chosen


def say(value: Value) -> str:
    """Return a `Text`, a date or a number in the viewer's language. A plain string is left alone."""
    return translate(_with_days_named(value) if isinstance(value, Text) else value, language())


def _with_days_named(value: Value) -> Value:
    """A sentence reads better with `Mon 1 Mar 2027` than with `2027-03-01`, which suits files and the terminal."""
    if isinstance(value, Text) and value.values:
        return Text(value.template, **{name: _with_days_named(inner) for name, inner in value.values.items()})
    return day_name(value, year=True) if type(value) is date else value


def tr(template: str, /, **values: Value) -> str:
    """Return a sentence in the viewer's language. Pass it through `md` if it holds users' text."""
    return say(Text(template, **values))


def md(value: Value) -> str:
    """Return `say(value)` for a place that reads Markdown: labels, headings, captions, alerts, toasts and help."""
    escaped = ":gray[]".join(PUNCTUATION.sub(r"\\\g<0>", part) for part in SEAMS.split(say(value).strip()))
    return re.sub(r"\s*\n\s*", "  \n", escaped)


def date_format() -> str:
    """Return the `format` for date inputs and date columns."""
    return "DD/MM/YYYY" if language() == "pt_BR" else "YYYY-MM-DD"


def excel_language() -> str:
    """Return the language of the Excel that CSV files are for, or "" for plain ones; at first, the viewer's."""
    chosen: str = st.session_state.get(EXCEL, language())
    return chosen
