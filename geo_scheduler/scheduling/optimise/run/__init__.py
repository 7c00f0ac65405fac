"""Driving the compiled search from Python.

An `annealer` holds one search. A `base_search` has one or two of them, and `race` shares the cores among them all.
"""
