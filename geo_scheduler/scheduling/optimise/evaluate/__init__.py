"""Changing a solution, timing and pricing what has changed, and keeping or undoing it.

`moves` change routes. `timing` leads the rest: `measuring` sums a route up, `passes` and `starts` give it clock times,
`breaks` finds its break a place, and `rest` ties it to the next day. `ties` join it to other works' routes, for
`tied_starts` and `shared_outages`. `route_costs` and `work_costs` then bring the totals up to date. `undo` keeps or
reverts all that, and `audit` checks it. `clock` explains the times.
"""
