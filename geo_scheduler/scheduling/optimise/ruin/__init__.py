"""Taking pieces out of the solution, so that they can be put back in a better way.

`centre` draws where the ruin strikes, `marking` chooses the works and days around there, `holes` takes their pieces
out, and `order` decides which work goes back first.
"""

from .holes import ruin

__all__ = ["ruin"]
