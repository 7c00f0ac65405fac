"""Sending works that name no base to a neighbouring one, where that saves a deadline or a fixed date.

It is done around the optimiser, which keeps each work with the teams of one base. `moves` chooses what to try,
`rounds` tries it in the time that `clock` keeps, and `notes` tells the user what went where.
"""

from .clock import Clock
from .moves import has_movable_works
from .notes import notes_on_bases
from .rounds import with_neighbours

__all__ = ["Clock", "has_movable_works", "notes_on_bases", "with_neighbours"]
