"""Between the model and the search's records, in plain Python.

A `scope` gives one base's things their indices. `works`, `phase_times`, `links`, `slack`, `team_days` and `previous`
describe them, and `allocation` makes a search of it all. `decoding` turns a solution back into pieces and holds, once
`break_times` has given each break its minute.
"""
