"""Priorities as offices give them: in words, in letters, or in numbers that run either way."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from geo_scheduler.model import Table, Text

from ..checking.rows import Report
from ..words import fold, shown, vocabulary, words_in
from .units import amounts_in

LOWEST = 10
_LEVELS = vocabulary(
    {
        "1": "urgente, urgent, urgência, muito urgente, muy urgente, very urgent, emergência, emergencial, emergency, "
        "imediata, imediato, inmediata, inmediato, immediate, crítica, crítico, critical, muito alta, muito alto, "
        "muito elevada, muito elevado, altíssima, muy alta, muy alto, muy elevado, very high, highest, máxima, top, a",
        "2": "alta, alto, elevada, elevado, high, importante, important, prioritária, prioritário, b",
        "3": "média, médio, medium, med, normal, moderada, moderado, moderate, regular, padrão, estándar, standard, "
        "rotina, rutina, routine, programada, programado, c",
        "4": "baixa, baixo, baja, bajo, low, minor, não urgente, no urgente, not urgent, d",
        "5": "muito baixa, muito baixo, baixíssima, muy baja, muy bajo, very low, lowest, mínima, e",
    }
)
_PADDING = ("p", "prio", "prioridade", "prioridad", "priority", "nivel", "level")
_LESS = ("menos", "menor", "less", "least", "baix", "baj", "low", "minim")
_MORE = ("mais", "mas", "maior", "mayor", "most", "more", "alt", "high", "urgen", "critic", "maxim", "top", "emerg")
_LARGER_IS_URGENT = re.compile(r"\b(maior|mayor|higher|larger|bigger)\b.*\b(mais|mas|more|most|maior|mayor|higher)\b")


class Priority(NamedTuple):
    """A cell's number and the level of its word. It has one or both."""

    number: int | None
    level: int | None


def priority_in(text: str) -> Priority | None:
    words = [word for word in words_in(text) if word not in _PADDING]
    numbers = [int(word) for word in words if word.isascii() and word.isdigit() and len(word) < 5]
    label = "".join(word for word in words if not word.isdigit())
    level = int(_LEVELS[label]) if label in _LEVELS else None
    if len(numbers) > 1 or text.startswith(("-", "#")) or amounts_in(text) or (level is None and not numbers):
        return None
    return Priority(numbers[0] if numbers else None, level)


def with_importance(table: Table, report: Report) -> Table:
    """Return the works with 1 as the most urgent, and say how their priorities were taken."""
    heading = table.headers.get("importance", "importance")
    cells = dict.fromkeys(row.get("importance", "") for row in table.rows)
    found = {text: priority for text in cells if (priority := priority_in(text))}
    if not found:
        return table
    ranks = _ranks(found, heading)
    words = {"file": table.file, "column": heading}
    if any(text != str(rank) for text, rank in ranks.items()):
        pairs = (f'"{shown(text)}" → {rank}' for text, rank in sorted(ranks.items(), key=lambda pair: pair[1])[:12])
        note = Text("{file}, column {column}: with 1 as the most urgent, {pairs}.", pairs=", ".join(pairs), **words)
        report.notes.append(note)
    elif fold(heading) not in ("importance", "importancia"):
        report.notes.append(
            Text(
                "{file}, column {column}: 1 is taken as the most urgent. If it is the least, say so in the heading, "
                'as in "Priority (5 = most urgent)".',
                **words,
            )
        )
    rows = ({**row, "importance": str(ranks.get(row["importance"], row["importance"]))} for row in table.rows)
    return replace(table, rows=tuple(rows))


def _ranks(found: Mapping[str, Priority], heading: str) -> dict[str, int]:
    numbers = {text: one.number for text, one in found.items() if one.number is not None}
    levels = {text: one.level for text, one in found.items() if one.level is not None}
    if levels.keys() - numbers.keys():  # some are words alone, so the words set the scale
        return _by_number(numbers, found.values(), heading) | levels
    return _by_number(numbers, found.values(), heading)


def _by_number(numbers: Mapping[str, int], found: Collection[Priority], heading: str) -> dict[str, int]:
    stated = [int(number) for number in re.findall(r"\b[0-9]{1,4}\b", heading)]
    if numbers and (_says_larger_is_urgent(heading) or _show_larger_is_urgent(found)):
        top = max(*numbers.values(), *stated, 1)
        step = math.ceil((top + 1 - min(*numbers.values(), 1)) / LOWEST)
        return {text: 1 + (top - number) // step for text, number in numbers.items()}
    starts_at_zero = 0 in stated or any(number == 0 and text != "0" for text, number in numbers.items())
    return {text: number + starts_at_zero for text, number in numbers.items()}


def _show_larger_is_urgent(found: Collection[Priority]) -> bool:
    """Cells such as `1-Baixa` and `3-Alta` show which way the numbers run. Alone, `5-Urgente` or `1-Baixa` does."""
    labelled = sorted({(one.number, one.level) for one in found if one.number is not None and one.level})
    if steps := [later[1] - earlier[1] for earlier, later in combinations(labelled, 2) if later[1] != earlier[1]]:
        return max(steps) < 0
    return any((number <= 1 and level >= 4) or (number >= 4 and level <= 2) for number, level in labelled)


def _says_larger_is_urgent(heading: str) -> bool:
    """Read a remark such as `(5 = mais urgente)`, `(1 low, 5 high)` or `(higher is more urgent)`."""
    words = words_in(heading)
    numbers = [place for place, word in enumerate(words) if word.isdigit()]
    if not numbers:
        return bool(_LARGER_IS_URGENT.search(" ".join(words)))
    is_number_last = numbers[-1] == len(words) - 1  # as in "alta = 5"
    ends = [-1, *numbers, len(words)]
    for before, place, after in zip(ends, numbers, ends[2:], strict=False):
        label = words[before + 1 : place] if is_number_last else words[place + 1 : after]
        is_first = words[place] in ("0", "1")
        if any(word.startswith(_LESS) for word in label):
            return is_first
        if any(word.startswith(_MORE) for word in label) and not (is_number_last and before < 0 and len(label) == 1):
            return not is_first
    return False
