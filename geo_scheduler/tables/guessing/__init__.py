"""Guesses at what the reader would not dare: what a column holds, and what a faulty cell was meant to say.

A guess is only ever shown to someone, who confirms it. Commands that run unattended make none.
"""

from .cells import Proposal, order_shown, propose, says_nothing
from .clues import is_of_people
from .columns import Guess, guess_columns
from .contents import looks_like_a_work

__all__ = [
    "Guess",
    "Proposal",
    "guess_columns",
    "is_of_people",
    "looks_like_a_work",
    "order_shown",
    "propose",
    "says_nothing",
]
