"""Finding one visit a place in a schedule that otherwise stands, as the board does while a card is held.

| module | job |
|---|---|
| `diary` | The days ahead by team, and copies of them with a day changed |
| `laying` | Giving a day's stops their times again, so that they close up or make way |
| `obstacles` | What rules a place out, whatever else is on that day |
| `placer` | Trying a place, with the checker's verdict and the cost |
| `room` | Putting other stops off to make room, and the best slots for a new work |
"""

from .obstacles import Misfit
from .placer import Fit, Placer
from .room import best_slots, with_room

__all__ = ["Fit", "Misfit", "Placer", "best_slots", "with_room"]
