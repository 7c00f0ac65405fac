"""Putting a work's missing pieces back where they cost least.

`insertion` looks for a shortest path over days and progress. Its nodes are `labels`, and its arcs are `visits`, each
made by `members` in `gaps` of their routes, as `phase_rules` and `link_rules` allow. `partners` sets a piece beside
other works' stops of its day. `stretching` afterwards evens out the pieces.
"""
