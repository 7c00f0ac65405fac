"""Between the model and the search's records, in plain Python.

A `scope` gives one base's things their indices. `works`, `team_days` and `previous` describe them, `allocation` makes
a search of it all, and `decoding` turns a solution back into pieces and holds.
"""
