"""Headers of more than one row: groups over their columns, headings broken in two, and a row of units."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from ..schema import Layout
from ..words import fold
from .units import BRACKETS, Unit, split_heading, unit_named

_HINT = re.compile(  # what a row of units holds beside units of time
    r"(dd?|mm?|aa|aaaa|yy|yyyy){3}|hh?mm(ss)?|data|date|fecha|texto?|km|m|kv|kva|un|und|unid|qtde?|n[o]?|r|us|usd|eur"
    r"|graus|grados|degrees|simnao|sn|sino|yesno|yn|"
)


def joined(
    upper: Sequence[str], lower: Sequence[str], *, above: bool, column_of: Callable[[str], str], layout: Layout
) -> list[str] | None:
    """Return the header that two rows make, or None if the one `above` (or below) the header is no part of it."""
    if not any(upper) or not any(lower):
        return None
    if not above and _is_of_units(lower):
        pairs = zip_longest(upper, lower, fillvalue="")
        return [f"{top} ({low.strip('()[]')})" if fold(low) and low != top else top for top, low in pairs]
    has_data = any(re.search(r"\d", text) for top, text in zip_longest(upper, lower, fillvalue="") if text != top)
    if has_data and not above:
        return None
    both = _headings(upper, lower, column_of, layout)

    def meanings(row: Sequence[str]) -> set[tuple[str, Unit | None]]:
        return {(name, _unit(typed, name, layout)) for typed in row if (name := column_of(typed))}

    alone = meanings(lower if above else upper)
    says_more = bool(meanings(both) - alone) and len(meanings(both)) >= len(alone)
    if above:
        return both if says_more and any(upper[1:]) else None  # a title has only its first cell
    return both if says_more or _is_the_lower_half(upper, lower, column_of) else None


def _unit(typed: str, name: str, layout: Layout) -> Unit | None:
    return (split_heading(typed)[1] or "hours") if layout.offered[name].kind == "hours" else None


def _is_of_units(row: Sequence[str]) -> bool:
    """A team may be called H, so the row must leave its first column empty, or show a hint that is no name."""
    words = [text for text in row if fold(text)]
    others = [text for text in words if not unit_named(text) and not _HINT.fullmatch(fold(text))]
    if 2 * len(others) >= len(words) or any(len(text) > 12 or re.search(r"\d", text) for text in others):
        return False
    if others:  # units that we do not know, such as kWh
        return not fold(row[0]) or row[0].startswith(("(", "["))
    return not fold(row[0]) or any(re.search(r"[(\[/:]", text) for text in words)


def _is_the_lower_half(upper: Sequence[str], lower: Sequence[str], column_of: Callable[[str], str]) -> bool:
    """Under the known headings it is empty or, where cells are merged, the same; and it divides some other one."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    under_known = [low in ("", top) for top, low in pairs if column_of(top)]
    is_merged = sum(low == top for top, low in pairs if column_of(top)) > 1
    divides = any(low and not top for top, low in pairs)
    return is_merged or (divides and sum(under_known) > 1 and under_known[0])


def _headings(upper: Sequence[str], lower: Sequence[str], column_of: Callable[[str], str], layout: Layout) -> list[str]:
    headings: list[str] = []
    group = ""
    taken = {""}
    for top, low in zip_longest(upper, lower, fillvalue=""):
        group = top or (group if low else "")
        if low in ("", top) or not group:
            headings.append(top or low)
        else:
            choices = (one for one in _wordings(group, low, column_of, layout) if column_of(one) not in taken)
            headings.append(next(choices, f"{group} {low}" if column_of(top) in taken else f"{top} ({low})"))
        taken.add(column_of(headings[-1]))
    return headings


def _wordings(group: str, low: str, column_of: Callable[[str], str], layout: Layout) -> list[str]:
    """Return what a heading under a group may stand for, the likeliest first. It takes the group's unit."""
    if unit_named(low):
        return [f"{group} ({low.strip('()[]')})", low]
    unit = next((remark for remark in BRACKETS.findall(group) if unit_named(remark)), "")
    bare = BRACKETS.sub("", group).strip()
    is_duration = bool(column_of(low)) and layout.offered[column_of(low)].kind == "hours"
    return [f"{bare} {low} {unit}".strip(), f"{low} {unit}".strip() if is_duration else low, f"{low} {unit}".strip()]
