"""The field view: a light page for each team, which works with no signal."""

from .routes import field_routes

__all__ = ["field_routes"]
