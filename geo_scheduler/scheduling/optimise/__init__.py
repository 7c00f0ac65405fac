"""The optimiser: one search for teams, days, splits, the order of stops and clock times.

The folders are its steps:

- `encode` turns a base of a case into `records`, and the best solution back into pieces.
- `ruin` takes some pieces out of the solution.
- `recreate` puts them back where they cost least.
- `evaluate` times and prices what has changed, and can undo it.
- `anneal` makes a first solution, and then repeats those three while it cools.
- `run` drives the annealings of all the bases, on threads and against the clock.

`compiling` turns the middle four into machine code. docs/glossary.md explains the terms.
"""

from .solving import optimise
from .trial import first_solution
from .warming import warm_up

__all__ = ["first_solution", "optimise", "warm_up"]
