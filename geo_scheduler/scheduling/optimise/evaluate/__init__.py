"""Changing a solution, timing and pricing what has changed, and keeping or undoing it.

`moves` change routes, `timing` and `starts` give them clock times, and `route_costs` and `work_costs` bring the totals
up to date. `undo` keeps or reverts all that, and `audit` checks it. `clock` alone knows about the break.
"""
