"""What a column's cells say of it: whether they could be a column of ours, and whether they look like nothing else."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from ..checking.latecomers import status_of
from ..reading.cells import name_of
from ..reading.contents import fits
from ..reading.priorities import priority_in
from ..reading.sheet import Cell
from ..schema import TABLES
from .cells import propose
from .clues import has_any, words_of

_WORKS = TABLES["works"].offered
_STREETS = "rua r av avda avenida travessa estrada rodovia praca alameda linha calle c carrer cl carrera cra camino "
_STREETS += "cami carretera ctra pasaje psje plaza placa paseo ruta km street st road rd lane ln avenue ave drive dr "
_STREETS += "close way highway hwy"
_DEEDS = "cambi* troca* substitu* sustitu* reemplaz* replac* chang* instal* repar* repair* fix poda* trim* prun* "
_DEEDS += "revis* inspe* manut* manten* mainten* tendido extens* ligacao religa* acometida* conex* connect* retir* "
_DEEDS += "remov* reloc* desloc* traslad* upgrad* renew* poste* pole* transform* trafo medidor* contador* meter* cabo* "
_DEEDS += "cable* luminaria* alumbrado ilumin* fus* isolador* aislador* empalme*"
_CREWS = "equipe equipo cuadrilla brigada turma crew team gang"
_DEGREES = re.compile(r"-?\d{1,3}[.,]\d{3,}")
_SPOT = re.compile(r"-?\d{1,2}[.,]\d{2,}[,; ]+-?\d{1,3}[.,]\d{2,}|https?://\S*(map|goo\.gl|osm)\S*|.*\d°.*\d°.*")
_HOURS_UNIT = re.compile(r"\d\s?(h|hs|hrs?|horas?|hours?|min\w*|d[ií]as?|days?)(\b|\d)", re.IGNORECASE)
_PHONE = re.compile(r"\+?\(?\d{2,5}\)?[ .-]\d{3,5}[ .-]?\d{3,4}")


def _is_date(cell: Cell) -> bool:
    """A bare number could be a spreadsheet's date, but is more likely an order's or a meter's."""
    if isinstance(cell, date):
        return cell.year > 1904
    return isinstance(cell, str) and not cell.strip().isdigit() and fits(_WORKS["deadline"], cell) and _has_digit(cell)


def _could_be_a_day(cell: Cell) -> bool:
    """Such as "15/01" or "end of March", for which a day can be proposed, whatever today is."""
    column = _WORKS["deadline"]
    return fits(column, cell) or propose(column, name_of(cell), date(2001, 1, 1)) is not None


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, name_of(cell)))


def _is_words(cell: Cell) -> bool:
    return len(re.findall(r"[^\W\d_]", name_of(cell))) > 2 and not _is_date(cell)


def _is_name(cell: Cell) -> bool:
    return len(name_of(cell)) <= 40 and not _is_date(cell)


def _is_code(cell: Cell) -> bool:
    text = name_of(cell)
    is_shaped = re.fullmatch(r"[A-Za-z]{0,5}[ ./#-]?\d[\d/-]*[A-Za-z]?", text) and len(text) >= 4
    return bool(is_shaped) and not (_is_date(cell) or _PHONE.fullmatch(text) or _HOURS_UNIT.search(text))


def _is_street(cell: Cell) -> bool:
    words = words_of(name_of(cell))
    telling = words if _has_digit(cell) else [*words[:1], *words[-1:]]
    return len(words) > 1 and has_any(telling, _STREETS)


def _could_be_a_town(cell: Cell) -> bool:
    return _is_words(cell) and not _has_digit(cell) and len(name_of(cell).split()) <= 6 and not _is_street(cell)


def _is_town(cell: Cell) -> bool:
    """Each longer word begins with a capital, and none is one of those that other columns have."""
    text = name_of(cell)
    is_proper = all(word[0].isupper() for word in text.split() if len(word) > 3)
    is_other = has_any(words_of(text), f"{_DEEDS} {_CREWS}") or _is_urgency(cell) or status_of(text) is not None
    return _could_be_a_town(cell) and is_proper and not is_other and not fits(_WORKS["outage"], cell)


def _is_urgency(cell: Cell) -> bool:
    priority = priority_in(name_of(cell))
    return _is_words(cell) and priority is not None and priority.level is not None


def _is_degrees(cell: Cell) -> bool:
    return bool(_DEGREES.fullmatch(name_of(cell)))


def _is_spot(cell: Cell) -> bool:
    return bool(_SPOT.fullmatch(name_of(cell)))


def _has_words(known: str) -> Callable[[Cell], bool]:
    return lambda cell: has_any(words_of(name_of(cell)), known)


def _has_status(cell: Cell) -> bool:
    return _is_words(cell) and status_of(name_of(cell)) is not None


# Under a heading that speaks for a column, cells need only pass the first test. With no such help, the second.
_COULD_BE: dict[str, Callable[[Cell], bool]] = {
    "work": _is_name,
    "description": lambda cell: _is_words(cell) and not _is_code(cell),
    "deadline": _could_be_a_day,
    "fixed_date": _is_date,
    "town": _could_be_a_town,
    "address": _is_words,
    "lat": lambda cell: _is_degrees(cell) or _is_spot(cell),
    "lon": _is_degrees,
    "status": _has_status,
    "lead_team": _is_name,
    "base": _is_name,
    "hours": lambda cell: not _is_date(cell) and (fits(_WORKS["hours"], cell) or _has_unit(cell)),
}
_LOOK_LIKE: dict[str, Callable[[Cell], bool]] = {
    "work": _is_code,
    "description": _has_words(_DEEDS),
    "deadline": _is_date,
    "hours": lambda cell: _has_unit(cell) and len(name_of(cell)) < 15,
    "town": _is_town,
    "address": _is_street,
    "lat": _is_spot,
    "status": _has_status,
    "importance": _is_urgency,
    "lead_team": lambda cell: _has_words(_CREWS)(cell) and len(name_of(cell).split()) < 4,
}


def _has_unit(cell: Cell) -> bool:
    return bool(_HOURS_UNIT.search(name_of(cell)))


def looks_like_a_work(headings: Sequence[str]) -> bool:
    """Whether what was taken for the headings is the first work of a list that has none."""
    return any(_is_date(text) or _is_code(text) or _is_degrees(text) for text in headings)


def could_be(column: str, cells: Sequence[Cell]) -> float:
    """Return the share of some filled cells that make sense in a column."""
    test = _COULD_BE.get(column, lambda cell: fits(_WORKS[column], cell))
    return _share(test, cells)


def looks_like(column: str, cells: Sequence[Cell]) -> float:
    """Return the share of some filled cells that point to a column by themselves."""
    return _share(_LOOK_LIKE[column], cells) if column in _LOOK_LIKE else 0


def _share(test: Callable[[Cell], bool], cells: Sequence[Cell]) -> float:
    return sum(map(test, cells)) / len(cells) if cells else 0
