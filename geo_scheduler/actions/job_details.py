"""What a lead is told of a job from the office's own columns: whom to call, the notes, and whatever else is chosen."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from geo_scheduler.model import Phase, Problem, Work
from geo_scheduler.tables.words import fold
from geo_scheduler.workspace import Workspace

CHOSEN = "field.columns"
CONTACT_HEADINGS = (
    "contact, contacts, contact name, contact number, contact no, contact person, site contact, mobile, "
    "contato, contatos, nome do contato, contato no local, contacto, contactos, persona de contacto, móvil"
)
PHONE_WORDS = "phone, phones, telephone, tel, whatsapp, telefone, telefones, fone, celular, teléfono, teléfonos, fono"
# Only these very headings: "Internal notes" are the office's own, and a "Nota" is often a work's number.
NOTES_HEADINGS = (
    "notes, note, remarks, comments, comment, warning, warnings, hazards, notas, observações, observação, obs, "
    "comentários, avisos, observaciones, observación, comentario"
)
_CONTACT = frozenset(map(fold, CONTACT_HEADINGS.split(",")))
_PHONE = frozenset(map(fold, PHONE_WORDS.split(",")))
_NOTES = frozenset(map(fold, NOTES_HEADINGS.split(",")))


class Details(NamedTuple):
    """`others` are the chosen columns, each as its heading and its cell."""

    contacts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    others: tuple[tuple[str, str], ...] = ()


def is_always_shown(heading: str) -> bool:
    return _is_contact(heading) or fold(heading) in _NOTES


def _is_contact(heading: str) -> bool:
    return fold(heading) in _CONTACT or not _PHONE.isdisjoint(map(fold, re.split(r"[\W\d_]+", heading)))


def own_columns(problem: Problem) -> list[str]:
    """Return the headings of works and phases that mean nothing to the scheduler, and have something in them."""
    works = problem.works.values()
    rows = [*(work.extra for work in works), *(phase.extra for work in works for phase in work.phases)]
    return list(dict.fromkeys(heading for heading, _ in _filled_cells(rows)))


def chosen_columns(workspace: Workspace) -> tuple[str, ...]:
    return tuple(workspace.recall(CHOSEN, ()))


def choose_columns(workspace: Workspace, headings: Iterable[str]) -> None:
    workspace.remember(CHOSEN, list(headings) or None)


def details_of(work: Work | None, phase: Phase | None = None, chosen: Sequence[str] = ()) -> Details:
    """Return a work's details, followed by those of one of its phases."""
    cells = _filled_cells(part.extra for part in (work, phase) if part)
    return Details(
        contacts=tuple(dict.fromkeys(cell for heading, cell in cells if _is_contact(heading))),
        notes=tuple(dict.fromkeys(cell for heading, cell in cells if fold(heading) in _NOTES)),
        others=tuple((heading, cell) for heading, cell in cells if heading in chosen and not is_always_shown(heading)),
    )


def _filled_cells(rows: Iterable[Mapping[str, str]]) -> list[tuple[str, str]]:
    return list(dict.fromkeys((heading, cell.strip()) for row in rows for heading, cell in row.items() if cell.strip()))
