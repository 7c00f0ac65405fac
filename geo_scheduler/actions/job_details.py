"""What a lead is told of a job from the office's own columns: whom to call, the notes, and whatever else is chosen."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from geo_scheduler.model import Piece, Problem
from geo_scheduler.model.sites import known_phase
from geo_scheduler.tables.words import fold
from geo_scheduler.workspace import Workspace

CHOSEN = "field.columns"
CONTACT_HEADINGS = (
    "contact, contacts, contact name, contact phone, contact number, phone, phone number, telephone, tel, mobile, "
    "customer phone, whatsapp, contato, contatos, nome do contato, telefone, telefones, telefone de contato, "
    "telefone do cliente, fone, celular, contacto, contactos, persona de contacto, teléfono, teléfono de contacto, "
    "teléfono del cliente, fono, móvil"
)
NOTES_HEADINGS = (
    "notes, note, remarks, comments, comment, warning, warnings, hazards, notas, nota, observações, observação, obs, "
    "comentários, avisos, observaciones, observación, comentario"
)
_CONTACT = frozenset(map(fold, CONTACT_HEADINGS.split(",")))
_NOTES = frozenset(map(fold, NOTES_HEADINGS.split(",")))


class Details(NamedTuple):
    """`others` are the chosen columns, each as its heading and its cell."""

    contacts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    others: tuple[tuple[str, str], ...] = ()


def is_always_shown(heading: str) -> bool:
    return fold(heading) in _CONTACT | _NOTES


def own_columns(problem: Problem) -> list[str]:
    """Return the headings of works and phases that mean nothing to the scheduler, and have something in them."""
    works = problem.works.values()
    rows = [*(work.extra for work in works), *(phase.extra for work in works for phase in work.phases)]
    return list(dict.fromkeys(heading for heading, _ in _filled_cells(rows)))


def chosen_columns(workspace: Workspace) -> tuple[str, ...]:
    return tuple(workspace.recall(CHOSEN, ()))


def choose_columns(workspace: Workspace, headings: Iterable[str]) -> None:
    workspace.remember(CHOSEN, list(headings) or None)


def details_of(problem: Problem, piece: Piece, chosen: Sequence[str] = ()) -> Details:
    """Return the details of a stop: its work's, and then its phase's."""
    parts = (problem.works.get(piece.work), known_phase(problem, piece))
    cells = _filled_cells(part.extra for part in parts if part)
    return Details(
        contacts=tuple(dict.fromkeys(cell for heading, cell in cells if fold(heading) in _CONTACT)),
        notes=tuple(dict.fromkeys(cell for heading, cell in cells if fold(heading) in _NOTES)),
        others=tuple((heading, cell) for heading, cell in cells if heading in chosen and not is_always_shown(heading)),
    )


def _filled_cells(rows: Iterable[Mapping[str, str]]) -> list[tuple[str, str]]:
    return list(dict.fromkeys((heading, cell.strip()) for row in rows for heading, cell in row.items() if cell.strip()))
